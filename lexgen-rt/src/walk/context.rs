//! Splits a `followed_by` match into its longest head and a context.
//!
//! The reversed context's automaton runs back from the end to find where a context may start, and
//! the head's runs forward to find the last of those that also ends a head. Many lexemes can share
//! one long context, so both results are kept until the lexer passes its end.

use alloc::{boxed::Box, vec::Vec};

use super::{
    Mark, Meter, Walk, guards, memo,
    notes::{Note, Notes, Topic},
};
use crate::{
    tables::{Accept, Context, RuleId, State, Tables},
    window::{NeedMoreInput, Window},
};

/// What is known of one arm's matches that end at one offset.
#[derive(Default)]
pub(super) struct Split {
    /// Whether the context matches the last `i` bytes.
    fits: Vec<bool>,
    /// The reversed automaton's state, once it has read the bytes that `fits` covers.
    state: State,
    /// Checkpoints from which the head's automaton finds no split.
    hopeless: Notes,
}

impl Walk {
    /// Where the longest head ends, among the arms of `rule` that match from `begin` to `mark`.
    pub(super) fn head_end(
        &mut self,
        tables: &Tables,
        window: &Window<'_>,
        begin: usize,
        mark: Mark,
        rule: RuleId,
    ) -> Result<usize, NeedMoreInput> {
        let (text, meter, mut longest) = (window.between(begin, mark.end), &mut self.meter, None);
        for (id, arm) in tables.choices(mark.state).filter(|(_, arm)| arm.rule == rule) {
            if !guards::passes(tables, window, &arm, mark.end, meter)? {
                continue;
            }
            let Some(context) = arm.context else {
                return Ok(mark.end);
            };
            longest = longest.max(if text.len() <= memo::FREE_RESCAN {
                meter.steps += 2 * text.len() as u64;
                short_head(tables, context, text).map(|len| begin + len)
            } else {
                self.records.forget_through(begin);
                self.records.write(|records| {
                    let (notes, topic) = (&mut records.notes, Topic::Split(id));
                    if notes.get(mark.end, topic).is_none() {
                        notes.insert(mark.end, topic, Note::Split(Box::default()));
                    }
                    let Some(Note::Split(split)) = notes.get(mark.end, topic) else { return None };
                    split.find_contexts(tables, context, text, meter);
                    split.longest_head(tables, context, text, begin, meter)
                })
            });
        }
        Ok(longest.unwrap_or(mark.end))
    }
}

/// The length of the longest head of a text so short that nothing need be kept.
fn short_head(tables: &Tables, context: Context, text: &[u8]) -> Option<usize> {
    let accepts = |state| tables.accept(state) != Accept::Nothing;
    // A bit for each length of head that leaves a context.
    let (mut state, mut len, mut fits) = (context.reversed, text.len(), 0_u128);
    while len > 0 && state != State::DEAD {
        fits |= u128::from(accepts(state)) << len;
        len -= 1;
        state = tables.step(state, text[len]);
    }
    let (mut state, mut longest) = (context.head, None);
    for (len, &byte) in (1..).zip(text).take_while(|(len, _)| fits >> len != 0) {
        state = tables.step(state, byte);
        if fits >> len & 1 == 1 && accepts(state) {
            longest = Some(len);
        }
    }
    longest
}

impl Split {
    fn find_contexts(&mut self, tables: &Tables, context: Context, text: &[u8], meter: &mut Meter) {
        if self.fits.is_empty() {
            self.state = context.reversed;
            self.fits.push(tables.accept(self.state) != Accept::Nothing);
        }
        while self.state != State::DEAD && self.fits.len() < text.len() {
            self.state = tables.step(self.state, text[text.len() - self.fits.len()]);
            self.fits.push(tables.accept(self.state) != Accept::Nothing);
            meter.steps += 1;
        }
    }

    fn longest_head(
        &mut self,
        tables: &Tables,
        context: Context,
        text: &[u8],
        begin: usize,
        meter: &mut Meter,
    ) -> Option<usize> {
        let (mut state, mut longest, mut since_longest) = (context.head, None, Vec::new());
        for (len, &byte) in (1..).zip(text) {
            let at = begin + len;
            state = tables.step(state, byte);
            meter.steps += 1;
            let is_noted = memo::is_checkpoint(at);
            if state == State::DEAD
                || (is_noted && self.hopeless.get(at, Topic::Scan(state)).is_some())
            {
                break;
            }
            let fits = self.fits.get(text.len() - len) == Some(&true);
            if fits && tables.accept(state) != Accept::Nothing {
                longest = Some(at);
                since_longest.clear();
            } else if is_noted {
                since_longest.push((at, state));
            }
        }
        for (at, state) in since_longest {
            self.hopeless.insert(at, Topic::Scan(state), Note::Hopeless);
        }
        longest
    }
}
