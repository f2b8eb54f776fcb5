//! Reads the image that `lexgen-core` writes, and checks every index in it.

use alloc::{boxed::Box, vec::Vec};
use core::{fmt, ops::Range};

use super::{
    array::Array,
    format::{self, ArmRecord, Arrays, Header, RuleRecord, Starts},
    *,
};
use crate::item::{Fault, Report};

/// A table of so few cells takes no time to unpack.
const UNPACKED_AT_ONCE: usize = 4096;
/// Longer chains of default states than any packer makes; it also rules out cycles.
const MAX_DEFAULT_CHAIN: usize = 64;

/// Why bytes are not tables that this runtime can run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ImageError(Flaw);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Flaw {
    Format,
    Damaged(&'static str),
    Input(Encoding),
}

impl ImageError {
    pub(crate) fn made_for(encoding: Encoding) -> Self {
        Self(Flaw::Input(encoding))
    }
}

impl fmt::Display for ImageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Flaw::Format => f.write_str("the tables come from another version of lexgen"),
            Flaw::Damaged(part) => write!(f, "the tables are damaged: bad {part}"),
            Flaw::Input(Encoding::Utf8) => f.write_str("the tables read text: use `Scanner<str>`"),
            Flaw::Input(Encoding::Bytes) => {
                f.write_str("the tables read bytes: use `Scanner<[u8]>`")
            }
        }
    }
}

impl core::error::Error for ImageError {}

type Result<T> = core::result::Result<T, ImageError>;

fn need<T>(value: Option<T>, part: &'static str) -> Result<T> {
    value.ok_or(ImageError(Flaw::Damaged(part)))
}

fn below(value: u32, limit: usize) -> Option<u32> {
    ((value as usize) < limit).then_some(value)
}

fn split<'a>(parts: &[&'a [u8]]) -> Result<Arrays<Array<'a>>> {
    let mut arrays = Vec::with_capacity(Arrays::<()>::NAMES.len());
    for mut part in parts.iter().copied() {
        while !part.is_empty() {
            arrays.push(need(Array::take(&mut part), "array")?);
        }
    }
    if need(arrays.first().and_then(|header| header.iter().next()), "header")? != format::VERSION {
        return Err(ImageError(Flaw::Format));
    }
    need(arrays.try_into().ok().map(Arrays::from_fields), "number of arrays")
}

pub(super) fn decode(parts: &[&[u8]]) -> Result<Automaton> {
    let arrays = split(parts)?;
    let header = need(read_header(&arrays), "header")?;
    let (states, modes) = (header.states as usize, header.modes as usize);
    let has = |option| header.options & option != 0;

    let messages = need(read_messages(arrays.messages, arrays.message_ends), "message")?;
    let rule = |fields| read_rule(RuleRecord::from_fields(fields), &header, &messages);
    let mut rules = need(arrays.rules.records(rule), "rule")?;
    let arm = |fields| read_arm(ArmRecord::from_fields(fields), states, &mut rules);
    let arms = need(arrays.arms.records(arm), "arm")?;
    let choice_ranges = need(choice_ranges(&arrays, arms.len()), "accept list")?;
    let choices: Vec<_> = arrays.choices.iter().map(|arm| ArmId(arm.saturating_sub(1))).collect();
    let accept = |(range, list): (&Range<u32>, u32)| match range.clone().next() {
        _ if list == 0 => Accept::Nothing,
        Some(best) => match &arms[choices[best as usize].index()] {
            arm if arm.is_guarded() => Accept::Guarded,
            arm => Accept::Rule(arm.rule),
        },
        None => Accept::Guarded,
    };
    let start_states = |fields: [u32; 4]| {
        let Starts { input, line_feed, carriage_return, other } = Starts::from_fields(fields);
        let is_sound = fields.iter().all(|&state| state < header.states);
        is_sound.then(|| [input, line_feed, carriage_return, other].map(State))
    };
    let starts = arrays.starts.records(start_states).filter(|starts| starts.len() == modes);
    let optional_rule = |[rule]: [u32; 1]| Some(below(rule, rules.len() + 1)?.checked_sub(1));
    let eof = need(arrays.eof.records(optional_rule), "eof rule")?;
    let fallback = need(arrays.fallback.records(optional_rule), "fallback rule")?;
    let mode = |((starts, eof), fallback): ((_, Option<u32>), Option<u32>)| ModeRules {
        starts,
        eof: eof.map(RuleId),
        fallback: fallback
            .map(|rule| Fallback { rule: RuleId(rule), starters: Box::new([true; 256]) }),
    };
    let is_bytes = has(format::option::BYTES);
    let skips_offending = has(format::option::SKIP_OFFENDING);
    let mut automaton = Automaton {
        encoding: if is_bytes { Encoding::Bytes } else { Encoding::Utf8 },
        recovery: if skips_offending { Recovery::SkipOffending } else { Recovery::SkipFirst },
        skips_bom: !is_bytes && !has(format::option::KEEP_BOM),
        has_length_limits: rules.iter().any(|rule| rule.max_len.is_some()),
        has_contexts: rules.iter().any(|rule| rule.has_context),
        may_fold: header.layout == format::layout::FAST,
        classes: need(read_classes(arrays.classes, &header), "byte class")?,
        class_count: header.classes as usize,
        moves: need(read_moves(&arrays, &header), "move")?,
        modes: need(starts, "start state")?.into_iter().zip(eof).zip(fallback).map(mode).collect(),
        accepts: choice_ranges.iter().zip(arrays.accepts.iter()).map(accept).collect(),
        choice_ranges,
        choices,
        arms,
        rules,
        codes: Vec::new(),
    };
    automaton.derive_codes();
    automaton.derive_starters();
    Ok(automaton)
}

fn read_header(arrays: &Arrays<Array<'_>>) -> Option<Header> {
    let header = Header::from_fields(arrays.header.iter().collect::<Vec<_>>().try_into().ok()?);
    let (states, modes) = (header.states as usize, header.modes as usize);
    let agrees =
        [arrays.accepts.len(), arrays.eof.len(), arrays.fallback.len()] == [states, modes, modes];
    (agrees && states > 0 && modes > 0 && (1..=256).contains(&header.classes)).then_some(header)
}

fn read_classes(classes: Array<'_>, header: &Header) -> Option<Box<[u8; 256]>> {
    classes.records(|[class]| Some(below(class, header.classes as usize)? as u8))?.try_into().ok()
}

fn read_moves(arrays: &Arrays<Array<'_>>, header: &Header) -> Option<Moves> {
    let Arrays { default, base, next, check, .. } = *arrays;
    let (states, classes) = (header.states as usize, header.classes as usize);
    let defaults = match header.layout {
        _ if !next.all_below(states) => return None,
        format::layout::DENSE => {
            let is_complete = Some(next.len()) == states.checked_mul(classes);
            return is_complete.then(|| Moves::dense(next, classes));
        }
        format::layout::ROW_DISPLACEMENT => 0,
        format::layout::FAST | format::layout::FOUR_ARRAY => states,
        _ => return None,
    };
    let chain_ends = |first: u32| {
        core::iter::successors(Some(first), |&state| Some(default.at(state as usize)))
            .take(MAX_DEFAULT_CHAIN)
            .any(|state| state == 0)
    };
    let is_sound = [default.len(), base.len(), next.len()] == [defaults, states, check.len()]
        && check.all_below(states)
        && default.all_below(states)
        && default.iter().skip(1).all(chain_ends);
    let moves = is_sound.then(|| Moves::packed(arrays))?;
    let most_cells = if header.layout == format::layout::FAST { UNPACKED_AT_ONCE } else { 0 };
    Some(moves.unpacked(classes, most_cells).unwrap_or(moves))
}

fn read_rule(record: RuleRecord, header: &Header, messages: &[Fault]) -> Option<Rule> {
    let RuleRecord { outcome, subject, change, mode, max_len, flags } = record;
    let mode = below(mode, header.modes as usize).map(Mode);
    let tokens = header.tokens.min(i32::MAX.cast_unsigned()) as usize;
    Some(Rule {
        outcome: match outcome {
            format::outcome::TOKEN => Outcome::Token(below(subject, tokens)?),
            format::outcome::SKIP => Outcome::Skip,
            format::outcome::ERROR => Outcome::Error(messages.get(subject as usize)?.clone()),
            format::outcome::MORE => Outcome::More,
            _ => return None,
        },
        change: match change {
            format::change::NONE => None,
            format::change::BEGIN => Some(Change::Begin(mode?)),
            format::change::PUSH => Some(Change::Push(mode?)),
            format::change::POP => Some(Change::Pop),
            _ => return None,
        },
        max_len: (max_len as usize).checked_sub(1),
        has_action: flags & format::flag::ACTION != 0,
        has_value: flags & format::flag::VALUE != 0,
        has_captures: flags & format::flag::CAPTURES != 0,
        looks_ahead: flags & format::flag::LOOKS_AHEAD != 0,
        has_context: false,
        light_action: None,
    })
}

fn read_messages(text: Array<'_>, ends: Array<'_>) -> Option<Vec<Fault>> {
    let text = text.records(|[byte]| u8::try_from(byte).ok())?;
    let mut start = 0;
    ends.records(|[end]| {
        let message = text.get(core::mem::replace(&mut start, end as usize)..end as usize)?;
        Some(Report::Rule(core::str::from_utf8(message).ok()?.into()).into())
    })
}

fn read_arm(record: ArmRecord, states: usize, rules: &mut [Rule]) -> Option<Arm> {
    let ArmRecord { rule, ends, forbidden, head, reversed } = record;
    rules.get_mut(rule as usize)?.has_context |= head != 0;
    let [line, line_feed, input] =
        [format::end::LINE, format::end::LINE_FEED, format::end::INPUT].map(|end| ends & end != 0);
    below(forbidden.max(head).max(reversed), states).map(|_| Arm {
        rule: RuleId(rule),
        ends: Ends { line, line_feed, input },
        forbidden: (forbidden != 0).then_some(State(forbidden)),
        context: (head != 0).then_some(Context { head: State(head), reversed: State(reversed) }),
    })
}

/// Finds where each state's zero-terminated list of arms ends.
fn choice_ranges(arrays: &Arrays<Array<'_>>, arms: usize) -> Option<Vec<Range<u32>>> {
    let Arrays { accepts, choices, .. } = *arrays;
    if !choices.all_below(arms + 1) || accepts.at(0) != 0 || choices.iter().next() != Some(0) {
        return None;
    }
    accepts.records(|[start]| {
        let end = (start as usize..choices.len()).find(|&index| choices.at(index) == 0)?;
        Some(start..end as u32)
    })
}
