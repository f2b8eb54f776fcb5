//! What the exact driver has learnt about places in the input.
//!
//! All kinds share one type of map, since each further type adds ten kilobytes to every program.

use alloc::{boxed::Box, collections::BTreeMap};

use super::{Mark, context::Split};
use crate::automaton::{ArmId, State};

/// What a note at some offset is about.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Topic {
    /// A scan that comes there in this state.
    Scan(State),
    /// A recovery that comes there in this state, with a match so far or without.
    Recovery { state: State, has_match: bool },
    /// The matches of this arm that end there.
    Split(ArmId),
}

pub(super) enum Note {
    /// Nothing further comes of it.
    Hopeless,
    /// This is the last mark beyond.
    Mark(Mark),
    Split(Box<Split>),
}

#[derive(Default)]
pub(super) struct Notes {
    map: BTreeMap<(usize, Topic), Note>,
    /// How many were left when some were last forgotten.
    survivors: usize,
}

impl Notes {
    #[inline(never)]
    pub(super) fn get(&mut self, offset: usize, topic: Topic) -> Option<&mut Note> {
        self.map.get_mut(&(offset, topic))
    }

    #[inline(never)]
    pub(super) fn insert(&mut self, offset: usize, topic: Topic, note: Note) {
        self.map.insert((offset, topic), note);
    }

    /// Forgets the notes up to `offset`, once there are enough new ones to pay for a pass over all.
    pub(super) fn forget_through(&mut self, offset: usize) {
        if self.map.len() > 2 * self.survivors + 2 {
            for ((at, topic), note) in core::mem::take(&mut self.map) {
                if at > offset {
                    self.insert(at, topic, note);
                }
            }
            self.survivors = self.map.len();
        }
    }
}
