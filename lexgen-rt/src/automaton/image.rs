//! Reads the image that `lexgen-core` writes, and checks every index in it.
//!
//! An image is a run of integer arrays, each a width in bytes, a 32-bit count and its elements,
//! all little-endian. [`decode`] names them in order.

use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};
use core::{fmt, ops::Range};

use super::{moves::Arrays, *};
use crate::item::Fault;

const FORMAT: u32 = 1;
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

fn all_below(values: &[u32], limit: usize) -> bool {
    values.iter().max().is_none_or(|&most| (most as usize) < limit)
}

/// Converts `values` in records of `N`.
fn records<const N: usize, T>(
    values: &[u32],
    convert: impl FnMut([u32; N]) -> Option<T>,
) -> Option<Vec<T>> {
    let (records, []) = values.as_chunks() else {
        return None;
    };
    records.iter().copied().map(convert).collect()
}

fn take_array(bytes: &mut &[u8]) -> Option<Vec<u32>> {
    let (&[width, count @ ..], rest) = bytes.split_first_chunk::<5>()?;
    let len = (u32::from_le_bytes(count) as usize).checked_mul(width.into())?;
    let (body, rest) = rest.split_at_checked(len)?;
    *bytes = rest;
    Some(match width {
        1 => body.iter().map(|&byte| byte.into()).collect(),
        2 => body.as_chunks().0.iter().map(|&cell| u16::from_le_bytes(cell).into()).collect(),
        4 => body.as_chunks().0.iter().map(|&cell| u32::from_le_bytes(cell)).collect(),
        _ => return None,
    })
}

pub(super) fn decode(parts: &[&[u8]]) -> Result<Automaton> {
    let mut arrays = Vec::new();
    for mut part in parts.iter().copied() {
        while !part.is_empty() {
            arrays.push(need(take_array(&mut part), "array")?);
        }
    }
    if *need(arrays.first().and_then(|header| header.first()), "header")? != FORMAT {
        return Err(ImageError(Flaw::Format));
    }
    let [
        header,
        classes,
        default,
        base,
        next,
        check,
        starts,
        accepts,
        choices,
        arms,
        rules,
        eof,
        messages,
        message_ends,
    ] = need(<&[_; 14]>::try_from(&arrays[..]).ok(), "number of arrays")?;
    let header = need(Header::read(header, accepts.len(), eof.len()), "header")?;
    let Header { states, .. } = header;

    let messages = need(read_messages(messages, message_ends), "message")?;
    let mut rules = need(records(rules, |rule| header.rule(rule, &messages)), "rule")?;
    let arms = need(records(arms, |arm| read_arm(arm, states, &mut rules)), "arm")?;
    let choice_ranges = need(choice_ranges(accepts, choices, arms.len()), "accept list")?;
    let choices: Vec<_> = choices.iter().map(|choice| ArmId(choice.saturating_sub(1))).collect();
    let accept = |(range, &list): (&Range<u32>, &u32)| match range.clone().next() {
        _ if list == 0 => Accept::Nothing,
        Some(best) => match &arms[choices[best as usize].index()] {
            arm if arm.is_guarded() => Accept::Guarded,
            arm => Accept::Rule(arm.rule),
        },
        None => Accept::Guarded,
    };
    let start_states = |mode: [u32; 4]| all_below(&mode, states).then(|| mode.map(State));
    let starts = records(starts, start_states).filter(|starts| starts.len() == header.modes);
    let eof_rule =
        |[rule]: [u32; 1]| Some(below(rule, rules.len() + 1)?.checked_sub(1).map(RuleId));
    let mut automaton = Automaton {
        encoding: header.encoding,
        recovery: header.recovery,
        classes: need(header.classes(classes), "byte class")?,
        moves: need(header.moves(Arrays { default, base, next, check }), "move")?,
        starts: need(starts, "start state")?,
        accepts: choice_ranges.iter().zip(accepts).map(accept).collect(),
        eof_rules: need(records(eof, eof_rule), "eof rule")?,
        may_fold: header.layout == Layout::Fast,
        choice_ranges,
        choices,
        arms,
        rules,
        codes: Vec::new(),
    };
    automaton.derive_codes();
    Ok(automaton)
}

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Fast,
    Dense,
    RowDisplacement,
    FourArray,
}

struct Header {
    layout: Layout,
    encoding: Encoding,
    recovery: Recovery,
    states: usize,
    classes: usize,
    modes: usize,
    tokens: usize,
}

impl Header {
    fn read(values: &[u32], states: usize, modes: usize) -> Option<Self> {
        let values = <[u32; 8]>::try_from(values).ok()?.map(|value| value as usize);
        let [_, layout, input, recovery, state_count, classes, mode_count, tokens] = values;
        let layouts = [Layout::Fast, Layout::Dense, Layout::RowDisplacement, Layout::FourArray];
        let agrees = (state_count, mode_count) == (states, modes) && states > 0 && modes > 0;
        (agrees && (1..=256).contains(&classes)).then_some(Self {
            layout: *layouts.get(layout)?,
            encoding: *[Encoding::Utf8, Encoding::Bytes].get(input)?,
            recovery: *[Recovery::SkipFirst, Recovery::SkipOffending].get(recovery)?,
            states,
            classes,
            modes,
            tokens,
        })
    }

    fn classes(&self, values: &[u32]) -> Option<Box<[u8; 256]>> {
        let classes = records(values, |[class]| Some(below(class, self.classes)? as u8))?;
        classes.try_into().ok()
    }

    fn moves(&self, arrays: Arrays<'_>) -> Option<Moves> {
        let Self { states, classes, .. } = *self;
        if !all_below(arrays.next, states) {
            return None;
        }
        let no_defaults = vec![0; states];
        let arrays = match self.layout {
            Layout::Dense => {
                let complete = Some(arrays.next.len()) == states.checked_mul(classes);
                return complete.then(|| Moves::dense(arrays.next, classes));
            }
            Layout::RowDisplacement => Arrays { default: &no_defaults, ..arrays },
            Layout::Fast | Layout::FourArray => arrays,
        };
        let chain_ends = |&first: &u32| {
            core::iter::successors(Some(first), |&state| Some(arrays.default[state as usize]))
                .take(MAX_DEFAULT_CHAIN)
                .any(|state| state == 0)
        };
        let sound = [arrays.default.len(), arrays.base.len()] == [states; 2]
            && arrays.next.len() == arrays.check.len()
            && all_below(arrays.check, states)
            && all_below(arrays.default, states)
            && arrays.default[1..].iter().all(chain_ends);
        sound.then(|| match self.layout {
            Layout::Fast => Moves::unpacked(&arrays, classes),
            _ => Moves::packed(&arrays),
        })
    }

    fn rule(&self, record: [u32; 6], messages: &[Arc<Fault>]) -> Option<Rule> {
        let [outcome, subject, change, mode, max_len, flags] = record;
        let mode = below(mode, self.modes).map(Mode);
        Some(Rule {
            outcome: match outcome {
                0 => Outcome::Token(below(subject, self.tokens.min(i32::MAX as usize))?),
                1 => Outcome::Skip,
                2 => Outcome::Error(messages.get(subject as usize)?.clone()),
                3 => Outcome::More,
                _ => return None,
            },
            change: match change {
                0 => None,
                1 => Some(Change::Begin(mode?)),
                2 => Some(Change::Push(mode?)),
                3 => Some(Change::Pop),
                _ => return None,
            },
            max_len: (max_len as usize).checked_sub(1),
            has_action: flags & 1 != 0,
            has_value: flags & 2 != 0,
            has_context: false,
        })
    }
}

fn read_messages(text: &[u32], ends: &[u32]) -> Option<Vec<Arc<Fault>>> {
    let text = records(text, |[byte]| u8::try_from(byte).ok())?;
    let mut start = 0;
    records(ends, |[end]| {
        let message = text.get(core::mem::replace(&mut start, end as usize)..end as usize)?;
        Some(Arc::new(Fault::Rule(core::str::from_utf8(message).ok()?.into())))
    })
}

fn read_arm(record: [u32; 5], states: usize, rules: &mut [Rule]) -> Option<Arm> {
    let [rule, ends, forbidden, head, reversed] = record;
    rules.get_mut(rule as usize)?.has_context |= head != 0;
    all_below(&[forbidden, head, reversed], states).then_some(Arm {
        rule: RuleId(rule),
        ends: Ends { line: ends & 1 != 0, line_feed: ends & 2 != 0, input: ends & 4 != 0 },
        forbidden: (forbidden != 0).then_some(State(forbidden)),
        context: (head != 0).then_some(Context { head: State(head), reversed: State(reversed) }),
    })
}

/// Finds where each state's zero-terminated list of arms ends.
fn choice_ranges(accepts: &[u32], choices: &[u32], arms: usize) -> Option<Vec<Range<u32>>> {
    if !all_below(choices, arms + 1) || accepts[0] != 0 || choices.first() != Some(&0) {
        return None;
    }
    records(accepts, |[start]| {
        let len = choices.get(start as usize..)?.iter().position(|&choice| choice == 0)?;
        Some(start..start + len as u32)
    })
}
