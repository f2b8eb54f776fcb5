//! Writes the image that lexgen-rt reads.
//!
//! It is a run of integer arrays, each a width in bytes, a 32-bit count and its elements, all
//! little-endian. Where an index may be absent, it is stored as one more, with 0 for none.

use std::collections::HashMap;

use super::{ByteClasses, Layout, Moves};
use crate::{Dfa, Input, ModeChange, Outcome, Recovery, RuleSet};

const FORMAT: u32 = 1;

/// One part of the image of some [`Tables`](crate::Tables).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Array {
    /// A name in snake case, unlike that of any other part.
    pub name: &'static str,
    /// One sentence on what it holds.
    pub description: &'static str,
    /// The part, in a format that may change with any version.
    pub bytes: Vec<u8>,
}

/// The bytes in an element of an array whose largest is `most`.
pub(super) fn width(most: u32) -> usize {
    match most {
        0..0x100 => 1,
        0x100..0x1_0000 => 2,
        _ => 4,
    }
}

fn array(name: &'static str, description: &'static str, values: &[u32]) -> Array {
    let width = width(values.iter().fold(0, |bits, value| bits | value));
    let mut bytes = vec![width as u8];
    bytes.extend((values.len() as u32).to_le_bytes());
    for value in values {
        bytes.extend_from_slice(&value.to_le_bytes()[..width]);
    }
    Array { name, description, bytes }
}

pub(super) fn arrays(
    dfa: &Dfa,
    layout: Layout,
    classes: &ByteClasses,
    moves: &Moves,
) -> Vec<Array> {
    let class_of: Vec<_> = (0..=u8::MAX).map(|byte| classes.get(byte) as u32).collect();
    let starts: Vec<_> = dfa.mode_starts().iter().map(|state| state.0).collect();
    let (accepts, choices) = accepts(dfa);
    let mut messages = Messages::default();
    let rules = rules(dfa.rules(), &mut messages);
    vec![
        array("header", "The format, the options and the counts.", &header(dfa, layout, classes)),
        array("classes", "The class of each byte.", &class_of),
        array("default", "For each state, the state that has the moves it lacks.", &moves.default),
        array("base", "For each state, where its row starts in `NEXT`.", &moves.base),
        array("next", "The target of each move.", &moves.next),
        array("check", "The state that owns each cell of `NEXT`.", &moves.check),
        array("starts", "Each mode's start states, by what comes before the lexeme.", &starts),
        array("accepts", "For each state, where its list starts in `CHOICES`.", &accepts),
        array("choices", "Lists of the arms that a state accepts, best first.", &choices),
        array("arms", "Each alternative of a rule, with its conditions.", &arms(dfa)),
        array("rules", "Each rule's outcome, mode change and length limit.", &rules),
        array("eof", "Each mode's rule for the end of input.", &eof(dfa.rules())),
        array("messages", "The text of the error messages.", &messages.text),
        array("message_ends", "Where each error message ends.", &messages.ends),
    ]
}

fn header(dfa: &Dfa, layout: Layout, classes: &ByteClasses) -> [u32; 8] {
    let rules = dfa.rules();
    let layout = match layout {
        Layout::Fast => 0,
        Layout::Dense => 1,
        Layout::RowDisplacement => 2,
        Layout::FourArray => 3,
    };
    [
        FORMAT,
        layout,
        (rules.input() == Input::Bytes).into(),
        (rules.recovery() == Recovery::SkipOffending).into(),
        dfa.automaton.len() as u32,
        classes.count() as u32,
        rules.modes().len() as u32,
        rules.tokens().len() as u32,
    ]
}

/// Each state's offset into the lists, and the lists, which end in 0. A helper's list is empty.
fn accepts(dfa: &Dfa) -> (Vec<u32>, Vec<u32>) {
    let (mut accepts, mut choices, mut offsets) =
        (vec![0; dfa.automaton.len()], vec![0], Vec::new());
    for state in dfa.states().filter(|&state| dfa.automaton.accepts(state)) {
        let label = dfa.automaton.label(state).0 as usize;
        offsets.resize(offsets.len().max(label + 1), 0);
        if offsets[label] == 0 {
            offsets[label] = choices.len() as u32;
            choices.extend(dfa.accepts(state).iter().map(|arm| arm.0 + 1).chain([0]));
        }
        accepts[state.index()] = offsets[label];
    }
    (accepts, choices)
}

fn arms(dfa: &Dfa) -> Vec<u32> {
    let record = |id| {
        let (arm, [forbidden, head, reversed]) = (dfa.arms().get(id), dfa.helpers(id));
        [arm.rule.0, arm.ends.0.into(), forbidden.0, head.0, reversed.0]
    };
    dfa.arms().ids().flat_map(record).collect()
}

fn rules<'a>(rules: &'a RuleSet, messages: &mut Messages<'a>) -> Vec<u32> {
    let mut records = Vec::new();
    for rule in rules.rules() {
        records.extend(match &rule.outcome {
            Outcome::Token(name) => [0, rules.token_index(name) as u32],
            Outcome::Skip => [1, 0],
            Outcome::Error(message) => [2, messages.index(message)],
            Outcome::More => [3, 0],
        });
        records.extend(match rule.change {
            None => [0, 0],
            Some(ModeChange::Begin(mode)) => [1, mode.0],
            Some(ModeChange::Push(mode)) => [2, mode.0],
            Some(ModeChange::Pop) => [3, 0],
        });
        records.push(rule.max_len.map_or(0, |max| max.saturating_add(1)));
        records.push(u32::from(rule.has_action) | u32::from(rule.has_value) << 1);
    }
    records
}

fn eof(rules: &RuleSet) -> Vec<u32> {
    rules.eof_rules().into_iter().map(|rule| rule.map_or(0, |rule| rule.0 + 1)).collect()
}

#[derive(Default)]
struct Messages<'a> {
    text: Vec<u32>,
    ends: Vec<u32>,
    indices: HashMap<&'a str, u32>,
}

impl<'a> Messages<'a> {
    fn index(&mut self, message: &'a str) -> u32 {
        *self.indices.entry(message).or_insert_with(|| {
            self.text.extend(message.bytes().map(u32::from));
            self.ends.push(self.text.len() as u32);
            self.ends.len() as u32 - 1
        })
    }
}
