//! Writes the image that lexgen-rt reads, in the [`mod@format`] that both share.

use std::collections::HashMap;

use super::format::{self, ArmRecord, Arrays, Header, RuleRecord};
use super::format::{change, end, flag, lane, need, option, outcome};
use super::quick::{Conversions, Quick};
use super::{ByteClasses, Moves};
use crate::alphabet::Input;
use crate::arms::anchors::{Ends, StartKind};
use crate::dfa::Dfa;
use crate::ids::{RuleId, StateId};
use crate::rules::{Bom, ModeChange, Outcome, Recovery, Rule, RuleSet};

/// The bytes that stand before an array's elements.
const FRAME: usize = 5;

/// The bytes in an element of an array whose largest is `most`.
pub(super) fn width(most: u32) -> usize {
    match most {
        0..0x100 => 1,
        0x100..0x1_0000 => 2,
        _ => 4,
    }
}

#[derive(Clone, Copy)]
enum Array<'a> {
    Numbers(&'a [u32]),
    Bytes(&'a [u8]),
    /// As many bytes as align the next array.
    Padding,
    Checksum,
}

impl Array<'_> {
    fn append_to(self, image: &mut Vec<u8>) {
        let frame = |image: &mut Vec<u8>, width: usize, count: usize| {
            image.push(width as u8);
            image.extend((count as u32).to_le_bytes());
        };
        match self {
            Self::Numbers(values) => {
                let width = width(values.iter().fold(0, |bits, value| bits | value));
                frame(image, width, values.len());
                for value in values {
                    image.extend_from_slice(&value.to_le_bytes()[..width]);
                }
            }
            Self::Bytes(bytes) => {
                frame(image, 1, bytes.len());
                image.extend_from_slice(bytes);
            }
            Self::Padding => {
                let len = (image.len() + 2 * FRAME).wrapping_neg() % lane::ALIGNMENT;
                Self::Bytes(&[0; lane::ALIGNMENT][..len]).append_to(image);
            }
            Self::Checksum => {
                frame(image, 4, 1);
                image.extend(format::checksum(image).to_le_bytes());
            }
        }
    }
}

/// The image, and the error messages in it.
pub(super) fn write(
    dfa: &Dfa,
    conversions: Conversions<'_>,
    classes: &ByteClasses,
    moves: &Moves,
    quick: &Quick,
) -> (Vec<u8>, Vec<String>) {
    use Array::{Bytes, Numbers};

    let (rule_set, priors) = (dfa.rules(), dfa.rules().priors());
    let class_of: Vec<_> = (0..=u8::MAX).map(|byte| classes.get(byte) as u8).collect();
    let starts: Vec<_> = dfa.mode_starts().iter().map(|state| state.0).collect();
    let (accepts, choices) = accepts(dfa);
    let (rules, messages) = rules(rule_set, conversions);
    let ended = |message: &String| [message.as_bytes(), &[format::MESSAGE_END]].concat();
    let tokens = if priors.count() > 1 { rule_set.tokens().len() } else { 0 };
    let header = Header {
        version: format::VERSION,
        options: bit(rule_set.input() == Input::Bytes, option::BYTES)
            | bit(rule_set.bom() == Bom::Keep, option::KEEP_BOM),
        needs: needs(dfa, conversions, quick) | bit(priors.count() > 1, need::PRIORS),
        classes: classes.count() as u32,
        modes: rule_set.modes().len() as u32,
        priors: priors.count() as u32,
        word_seed: quick.words.seed,
        folds_words: quick.words.folds.into(),
        lane_reviewed: quick.lanes.reviewed,
        lane_first_review: quick.lanes.first_review,
    };
    let arrays = Arrays {
        header: Numbers(&header.into_fields()),
        step_classes: Bytes(&quick.step.classes),
        step_starts: Numbers(&quick.step.starts),
        step_firsts: Bytes(&quick.step.firsts),
        step_rows: Bytes(&quick.step.rows),
        reviews: Bytes(&quick.reviews),
        word_buckets: Bytes(&quick.words.buckets),
        word_slots: Bytes(&quick.words.slots),
        priors: Numbers(&Vec::from_iter((0..tokens).map(|token| priors.of_token(token) as u32))),
        rules: Numbers(&rules),
        classes: Bytes(&class_of),
        default: Numbers(&moves.default),
        base: Numbers(&moves.base),
        next: Numbers(&moves.next),
        check: Numbers(&moves.check),
        starts: Numbers(&starts),
        accepts: Numbers(&accepts),
        choices: Numbers(&choices),
        arms: Numbers(&arms(dfa)),
        eof: Numbers(&optional(rule_set.eof_rules())),
        fallback: Numbers(&optional(rule_set.fallback_rules())),
        messages: Bytes(&Vec::from_iter(messages.iter().flat_map(ended))),
        lane_starts: Bytes(&quick.lanes.starts),
        lane_modes: Bytes(&quick.lanes.modes),
        lane_columns: Bytes(&quick.lanes.columns),
        lane_padding: if quick.lanes.cells.is_empty() { Bytes(&[]) } else { Array::Padding },
        lane_cells: Bytes(&quick.lanes.cells),
        lane_loops: Bytes(&quick.lanes.loops),
        checksum: Array::Checksum,
    };
    let mut image = Vec::new();
    arrays.into_fields().into_iter().for_each(|array| array.append_to(&mut image));
    (image, messages)
}

fn bit(is_set: bool, bit: u32) -> u32 {
    if is_set { bit } else { 0 }
}

fn needs(dfa: &Dfa, conversions: Conversions<'_>, quick: &Quick) -> u32 {
    let rules = dfa.rules();
    let any = |has: fn(&Rule) -> bool, need| bit(rules.rules().iter().any(has), need);
    let differ = |states: &[StateId]| states.iter().any(|&state| state != states[0]);
    bit(rules.modes().len() > 1 || dfa.mode_starts().len() > StartKind::ALL.len(), need::STARTS)
        | bit(
            dfa.mode_starts().chunks(StartKind::ALL.len()).any(differ),
            need::STARTS | need::START_ANCHORS,
        )
        | any(|rule| rule.outcome == Outcome::More, need::MORE)
        | any(|rule| rule.has_action, need::ACTIONS)
        | bit(rules.iter().any(|(id, rule)| conversions.has(id, rule)), need::VALUES)
        | any(|rule| rule.max_len.is_some(), need::MAX_LEN)
        | any(|rule| rule.followed_by.is_some(), need::CONTEXTS)
        | any(Rule::is_fallback, need::FALLBACKS)
        | bit(rules.recovery() == Recovery::SkipOffending, need::SKIP_OFFENDING)
        | any(Rule::is_eof, need::EOF_RULES)
        | any(|rule| rule.change.is_some(), need::MODE_CHANGES)
        | bit(!quick.words.slots.is_empty(), need::WORDS)
        | bit(dfa.arms().ids().any(|arm| dfa.arms().get(arm).is_guarded()), need::GUARDS)
        | bit(!quick.lanes.cells.is_empty(), need::LANES)
}

/// Each state's offset into the lists, and the lists. A helper's list has no arms.
fn accepts(dfa: &Dfa) -> (Vec<u32>, Vec<u32>) {
    let (mut accepts, mut choices, mut offsets) =
        (vec![0; dfa.automaton.len()], vec![0, 0], Vec::new());
    for state in dfa.states().filter(|&state| dfa.automaton.accepts(state)) {
        let (label, arms) = (dfa.automaton.label(state).0 as usize, dfa.accepts(state));
        offsets.resize(offsets.len().max(label + 1), 0);
        if offsets[label] == 0 {
            offsets[label] = choices.len() as u32;
            let best = arms.first().map(|&arm| dfa.arms().get(arm));
            choices.push(best.filter(|arm| !arm.is_guarded()).map_or(0, |arm| arm.rule.0 + 1));
            choices.extend(arms.iter().map(|arm| arm.0 + 1).chain([0]));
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

/// The records, and the distinct error messages.
fn rules(rules: &RuleSet, conversions: Conversions<'_>) -> (Vec<u32>, Vec<String>) {
    let (mut records, mut messages, mut indices) = (Vec::new(), Vec::new(), HashMap::new());
    for (id, rule) in rules.iter() {
        let (outcome, subject) = match &rule.outcome {
            Outcome::Token(name) => (outcome::TOKEN, rules.token_index(name)),
            Outcome::Skip => (outcome::SKIP, 0),
            Outcome::Error(message) => {
                let index = *indices.entry(message).or_insert(messages.len());
                messages.extend((index == messages.len()).then(|| message.clone()));
                (outcome::ERROR, index)
            }
            Outcome::More => (outcome::MORE, 0),
        };
        let (change, mode) = match rule.change {
            None => (0, 0),
            Some(ModeChange::Begin(mode)) => (change::BEGIN, mode.0),
            Some(ModeChange::Push(mode)) => (change::PUSH, mode.0),
            Some(ModeChange::Pop) => (change::POP, 0),
        };
        let flags = outcome
            | change
            | bit(rule.has_action, flag::ACTION)
            | bit(conversions.has(id, rule), flag::VALUE)
            | bit(rule.looks_ahead(), flag::LOOKS_AHEAD)
            | bit(rule.followed_by.is_some(), flag::CONTEXT);
        let saved = rule.begun_before_push().map_or(0, |mode| mode.0 + 1);
        let max_len = rule.max_len.map_or(0, |max| max.saturating_add(1));
        let subject = subject as u32;
        records.extend(RuleRecord { flags, subject, mode, saved, max_len }.into_fields());
    }
    (records, messages)
}

fn optional(rules: Vec<Option<RuleId>>) -> Vec<u32> {
    rules.into_iter().map(|rule| rule.map_or(0, |rule| rule.0 + 1)).collect()
}
