//! Lexemes that a trailing context may yet turn into another rule's.
//!
//! With the rules `name` and `name` followed by ` *\(`, the automaton reads on past every name and
//! mostly has to back up. The table instead ends the lexeme at once, with a code that stands for a
//! *check*. Before the lexer sees it, the check reads on and puts the true code in its place.

use alloc::{vec, vec::Vec};

use super::outcomes;
use crate::automaton::{Accept, Automaton, Code, State};

/// How far a check reads before it leaves the lexeme to the exact driver.
pub(crate) const FURTHEST_CHECK: usize = 64;

#[derive(Default)]
pub(super) struct Checks {
    /// The number of rules. Check `n` has the code that a rule numbered `first + n` would have.
    first: u32,
    /// The state in which each lexeme ended, and its code if nothing longer matches.
    lexemes: Vec<(State, Code)>,
    /// For each state, whether all that can match from there has a trailing context.
    only_contexts: Vec<bool>,
}

impl Checks {
    pub(super) fn new(automaton: &Automaton) -> Self {
        let first = automaton.rules().count() as u32;
        if !automaton.has_contexts {
            return Self { first, ..Self::default() };
        }
        let (states, mut row) =
            ((0..automaton.state_count() as u32).map(State), [State::DEAD; 256]);
        let mut sources = vec![Vec::new(); automaton.state_count()];
        for state in states.clone() {
            for next in &automaton.row(state, &mut row)[..automaton.class_count] {
                if *next != State::DEAD && sources[next.index()].last() != Some(&state) {
                    sources[next.index()].push(state);
                }
            }
        }
        let mut only_contexts = vec![true; automaton.state_count()];
        let has_plain_match =
            |&state: &State| automaton.choices(state).any(|(_, arm)| arm.context.is_none());
        let mut others: Vec<_> = states.filter(has_plain_match).collect();
        while let Some(state) = others.pop() {
            if core::mem::take(&mut only_contexts[state.index()]) {
                others.extend(&sources[state.index()]);
            }
        }
        Self { first, lexemes: Vec::new(), only_contexts }
    }

    /// Whether only `followed_by` rules can match from `next`, so that a check replaces the move.
    pub(super) fn cuts_before(&self, next: State) -> bool {
        next != State::DEAD && self.only_contexts.get(next.index()) == Some(&true)
    }

    /// The code of a new check, for a lexeme that ends in `state` and otherwise gives `code`.
    pub(super) fn add(&mut self, state: State, code: Code) -> Code {
        if self.lexemes.last() != Some(&(state, code)) {
            self.lexemes.push((state, code));
        }
        Code::of_rule(self.first + self.lexemes.len() as u32 - 1)
    }

    /// No code above this is a check's.
    pub(super) fn highest_code(&self) -> Code {
        if self.lexemes.is_empty() { Code(i32::MIN) } else { Code::of_rule(self.first) }
    }

    /// The true code of the first `len` bytes of `text`, if `code` is a check's.
    #[inline(always)]
    pub(super) fn resolve(
        &self,
        automaton: &Automaton,
        code: Code,
        text: &[u8],
        len: usize,
    ) -> Code {
        let check =
            code.rule().and_then(|rule| self.lexemes.get(rule.checked_sub(self.first)? as usize));
        let Some(&(mut state, code)) = check else { return code };
        let (mut end, mut longest) = (len, None);
        while state != State::DEAD {
            if end > len && automaton.accept(state) != Accept::Nothing {
                longest = Some((state, end));
            }
            let Some(&byte) = text.get(end).filter(|_| end < len + FURTHEST_CHECK) else {
                return Code::UNKNOWN;
            };
            (state, end) = (automaton.step(state, byte), end + 1);
        }
        longest.map_or(code, |(state, end)| {
            with_context(automaton, state, &text[..end], len).unwrap_or(Code::UNKNOWN)
        })
    }
}

/// The code for `text`, which ends in `state`, if it is plain and the head can only be `len` bytes.
fn with_context(automaton: &Automaton, state: State, text: &[u8], len: usize) -> Option<Code> {
    let Accept::Rule(id) = automaton.accept(state) else { return None };
    let mut arms = automaton.choices(state).filter(|(_, arm)| arm.rule == id);
    let (Some((_, arm)), None) = (arms.next(), arms.next()) else { return None };
    // The rule has matched, so there is a split. It must be the one place where a context starts.
    let (mut state, mut head) = (arm.context?.reversed, text.len());
    while state != State::DEAD && head > 0 {
        if (automaton.accept(state) != Accept::Nothing && head != len)
            || head + FURTHEST_CHECK < len
        {
            return None;
        }
        head -= 1;
        state = automaton.step(state, text[head]);
    }
    outcomes::head_code(automaton.rule(id), id)
}
