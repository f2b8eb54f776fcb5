//! Writes the image that lexgen-rt reads, in the [`mod@format`] that both share.

use std::collections::HashMap;

use super::format::{self, ArmRecord, Arrays, Header, RuleRecord, Starts};
use super::format::{change, end, flag, option, outcome};
use super::{ByteClasses, Layout, Moves};
use crate::alphabet::Input;
use crate::arms::anchors::Ends;
use crate::dfa::Dfa;
use crate::ids::{RuleId, StateId};
use crate::rules::{Bom, ModeChange, Outcome, Recovery, RuleSet};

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
    let starts = starts(dfa);
    let (accepts, choices) = accepts(dfa);
    let mut messages = Messages::default();
    let rules = rules(dfa.rules(), &mut messages);
    let header = header(dfa, layout, classes).into_fields();
    let [eof, fallback] = [dfa.rules().eof_rules(), dfa.rules().fallback_rules()].map(optional);
    let arrays: Arrays<(&str, &[u32])> = Arrays {
        header: ("The format, the options and the counts.", &header),
        classes: ("The class of each byte.", &class_of),
        default: ("For each state, the state that has the moves it lacks.", &moves.default),
        base: ("For each state, where its row starts in `NEXT`.", &moves.base),
        next: ("The target of each move.", &moves.next),
        check: ("The state that owns each cell of `NEXT`.", &moves.check),
        starts: ("Each mode's start states, by what comes before the lexeme.", &starts),
        accepts: ("For each state, where its list starts in `CHOICES`.", &accepts),
        choices: ("Lists of the arms that a state accepts, best first.", &choices),
        arms: ("Each alternative of a rule, with its conditions.", &arms(dfa)),
        rules: ("Each rule's outcome, mode change and length limit.", &rules),
        eof: ("Each mode's rule for the end of input.", &eof),
        fallback: ("Each mode's rule for text that no other matches.", &fallback),
        messages: ("The text of the error messages.", &messages.text),
        message_ends: ("Where each error message ends.", &messages.ends),
    };
    let parts = Arrays::<()>::NAMES.into_iter().zip(arrays.into_fields());
    parts.map(|(name, (description, values))| array(name, description, values)).collect()
}

fn bit(is_set: bool, bit: u32) -> u32 {
    if is_set { bit } else { 0 }
}

fn header(dfa: &Dfa, layout: Layout, classes: &ByteClasses) -> Header {
    let rules = dfa.rules();
    Header {
        version: format::VERSION,
        layout: match layout {
            Layout::Fast => format::layout::FAST,
            Layout::Dense => format::layout::DENSE,
            Layout::RowDisplacement => format::layout::ROW_DISPLACEMENT,
            Layout::FourArray => format::layout::FOUR_ARRAY,
        },
        options: bit(rules.input() == Input::Bytes, option::BYTES)
            | bit(rules.recovery() == Recovery::SkipOffending, option::SKIP_OFFENDING)
            | bit(rules.bom() == Bom::Keep, option::KEEP_BOM),
        states: dfa.automaton.len() as u32,
        classes: classes.count() as u32,
        modes: rules.modes().len() as u32,
        tokens: rules.tokens().len() as u32,
    }
}

/// The automaton keeps a mode's start states in the order of `StartKind::ALL`.
fn starts(dfa: &Dfa) -> Vec<u32> {
    let record = |states: &[StateId; 4]| {
        let [input, line_feed, carriage_return, other] = states.map(|state| state.0);
        Starts { input, line_feed, carriage_return, other }.into_fields()
    };
    dfa.mode_starts().as_chunks().0.iter().flat_map(record).collect()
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
        let ends = bit(arm.ends.has(Ends::LINE), end::LINE)
            | bit(arm.ends.has(Ends::LF_LINE), end::LINE_FEED)
            | bit(arm.ends.has(Ends::INPUT), end::INPUT);
        let (rule, forbidden, head, reversed) = (arm.rule.0, forbidden.0, head.0, reversed.0);
        ArmRecord { rule, ends, forbidden, head, reversed }.into_fields()
    };
    dfa.arms().ids().flat_map(record).collect()
}

fn rules<'a>(rules: &'a RuleSet, messages: &mut Messages<'a>) -> Vec<u32> {
    let mut records = Vec::new();
    for rule in rules.rules() {
        let (outcome, subject) = match &rule.outcome {
            Outcome::Token(name) => (outcome::TOKEN, rules.token_index(name) as u32),
            Outcome::Skip => (outcome::SKIP, 0),
            Outcome::Error(message) => (outcome::ERROR, messages.index(message)),
            Outcome::More => (outcome::MORE, 0),
        };
        let (change, mode) = match rule.change {
            None => (change::NONE, 0),
            Some(ModeChange::Begin(mode)) => (change::BEGIN, mode.0),
            Some(ModeChange::Push(mode)) => (change::PUSH, mode.0),
            Some(ModeChange::Pop) => (change::POP, 0),
        };
        let max_len = rule.max_len.map_or(0, |max| max.saturating_add(1));
        let flags = bit(rule.has_action, flag::ACTION)
            | bit(rule.has_value, flag::VALUE)
            | bit(rule.looks_ahead(), flag::LOOKS_AHEAD)
            | bit(rule.has_captures(), flag::CAPTURES);
        records.extend(RuleRecord { outcome, subject, change, mode, max_len, flags }.into_fields());
    }
    records
}

fn optional(rules: Vec<Option<RuleId>>) -> Vec<u32> {
    rules.into_iter().map(|rule| rule.map_or(0, |rule| rule.0 + 1)).collect()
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
