//! Splits a `followed_by` match into its longest head and a context.
//!
//! The reversed context's automaton runs back from the end to find where a context may start, and
//! the head's runs forward to find the last of those that also ends a head. Many lexemes can share
//! one long context, so both results are kept until the lexer passes its end.

use alloc::{
    collections::{BTreeMap, BTreeSet},
    vec::Vec,
};

use super::{Mark, Meter, guards, memo};
use crate::{
    automaton::{Accept, ArmId, Automaton, Context, RuleId, State},
    window::{NeedMoreInput, Window},
};

#[derive(Default)]
pub(super) struct Splits {
    /// By the end of the match.
    long: BTreeMap<(usize, ArmId), Split>,
    /// Reused for every short match.
    short: Split,
}

/// What is known of one arm's matches that end at one offset.
#[derive(Default)]
struct Split {
    /// Whether the context matches the last `i` bytes.
    fits: Vec<bool>,
    /// The reversed automaton's state, once it has read the bytes that `fits` covers.
    state: State,
    /// Checkpoints from which the head's automaton finds no split.
    hopeless: BTreeSet<(usize, State)>,
}

impl Splits {
    /// Where the longest head ends, among the arms of `rule` that match from `begin` to `mark`.
    pub(super) fn head_end(
        &mut self,
        automaton: &Automaton,
        window: &Window<'_>,
        begin: usize,
        mark: Mark,
        rule: RuleId,
        meter: &mut Meter,
    ) -> Result<usize, NeedMoreInput> {
        memo::forget_through(&mut self.long, begin);
        let mut longest = None;
        for (id, arm) in automaton.choices(mark.state).filter(|(_, arm)| arm.rule == rule) {
            if !guards::passes(automaton, window, arm, mark.end, meter)? {
                continue;
            }
            let Some(context) = arm.context else {
                return Ok(mark.end);
            };
            let split = if mark.end - begin > memo::FREE_RESCAN {
                self.long.entry((mark.end, id)).or_default()
            } else {
                self.short.fits.clear();
                self.short.hopeless.clear();
                &mut self.short
            };
            let text = window.between(begin, mark.end);
            split.find_contexts(automaton, context, text, meter);
            longest = longest.max(split.longest_head(automaton, context, text, begin, meter));
        }
        Ok(longest.unwrap_or(mark.end))
    }
}

impl Split {
    fn find_contexts(
        &mut self,
        automaton: &Automaton,
        context: Context,
        text: &[u8],
        meter: &mut Meter,
    ) {
        if self.fits.is_empty() {
            self.state = context.reversed;
            self.fits.push(automaton.accept(self.state) != Accept::Nothing);
        }
        while self.state != State::DEAD && self.fits.len() < text.len() {
            self.state = automaton.step(self.state, text[text.len() - self.fits.len()]);
            self.fits.push(automaton.accept(self.state) != Accept::Nothing);
            meter.steps += 1;
        }
    }

    fn longest_head(
        &mut self,
        automaton: &Automaton,
        context: Context,
        text: &[u8],
        begin: usize,
        meter: &mut Meter,
    ) -> Option<usize> {
        let (mut state, mut longest, mut since_longest) = (context.head, None, Vec::new());
        for (len, &byte) in (1..).zip(text) {
            let at = begin + len;
            state = automaton.step(state, byte);
            meter.steps += 1;
            let is_noted = memo::is_checkpoint(at) && text.len() > memo::FREE_RESCAN;
            if state == State::DEAD || (is_noted && self.hopeless.contains(&(at, state))) {
                break;
            }
            let fits = self.fits.get(text.len() - len) == Some(&true);
            if fits && automaton.accept(state) != Accept::Nothing {
                longest = Some(at);
                since_longest.clear();
            } else if is_noted {
                since_longest.push((at, state));
            }
        }
        self.hopeless.extend(since_longest);
        longest
    }
}
