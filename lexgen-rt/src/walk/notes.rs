//! What the general walk has learnt about places in the input.
//!
//! This is a hash table of its own, since a `BTreeMap` would add ten kilobytes to every program.

use alloc::{boxed::Box, vec::Vec};

use super::{Mark, context::Split};
use crate::tables::{ArmId, State};

/// What a note at some offset is about.
#[derive(Clone, Copy, PartialEq, Eq)]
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
    /// A power of two of them, of which at most half are taken.
    slots: Vec<Option<(usize, Topic, Note)>>,
    len: usize,
    /// No note up to this offset is needed any more.
    passed: usize,
}

impl Notes {
    pub(super) fn get(&mut self, offset: usize, topic: Topic) -> Option<&mut Note> {
        Some(&mut self.slot(offset, topic)?.as_mut()?.2)
    }

    #[inline(never)]
    pub(super) fn insert(&mut self, offset: usize, topic: Topic, note: Note) {
        if 2 * self.len >= self.slots.len() {
            self.make_room();
        }
        let old = self.slot(offset, topic).and_then(|slot| slot.replace((offset, topic, note)));
        self.len += usize::from(old.is_none());
    }

    /// Lets the notes up to `offset` go, when room is next needed.
    pub(super) fn forget_through(&mut self, offset: usize) {
        self.passed = offset;
    }

    fn make_room(&mut self) {
        let (old, passed) = (core::mem::take(&mut self.slots), core::mem::take(&mut self.passed));
        let kept = old.iter().flatten().filter(|note| note.0 > passed).count();
        self.slots.resize_with((3 * kept + 8).next_power_of_two(), || None);
        self.len = 0;
        for (offset, topic, note) in old.into_iter().flatten() {
            if offset > passed {
                self.insert(offset, topic, note);
            }
        }
    }

    /// The slot that has the note, or else where it would go.
    #[inline(never)]
    fn slot(&mut self, offset: usize, topic: Topic) -> Option<&mut Option<(usize, Topic, Note)>> {
        let (Topic::Scan(State(number))
        | Topic::Recovery { state: State(number), .. }
        | Topic::Split(ArmId(number))) = topic;
        let hash = (offset as u64 ^ u64::from(number) << 36).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mut index = hash.rotate_left(self.slots.len().trailing_zeros()) as usize;
        loop {
            index &= self.slots.len().wrapping_sub(1);
            match self.slots.get(index)? {
                Some(note) if (note.0, note.1) != (offset, topic) => index += 1,
                _ => return self.slots.get_mut(index),
            }
        }
    }
}
