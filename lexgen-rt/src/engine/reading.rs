//! The lexemes that need no exact driver: what has been read ahead, applied to the engine's place.

use super::Engine;
use crate::{
    ahead::{Hint, Site},
    automaton::{Automaton, Code, RuleId},
    folded::ModeTag,
    tables::Tables,
    window::{Edge, Window},
};

/// What [`Engine::read_ahead`] found. The first three are passed, and lie at [`Engine::span`].
#[derive(Clone, Copy)]
pub(crate) enum Reading {
    /// A token, a skip or a conversion.
    Plain(Code),
    /// The rule's light action must run now.
    Light(RuleId),
    /// An error that needs nothing more: this rule's, or else that of a stray character.
    Error(Option<RuleId>),
    /// The rule has won, and [`Engine::step`] must conclude its lexeme.
    Won(RuleId),
    /// [`Engine::step`] must find out.
    Unknown,
    /// The queue has a new block, and is open.
    Queued,
    /// The input has ended, with nothing more to give.
    End,
}

impl Engine {
    /// Passes the front of the queue if its rule has a light action, and gives that rule.
    #[inline(always)]
    pub(crate) fn pop_light(&mut self, automaton: &Automaton, edge: Edge) -> Option<RuleId> {
        let queue = &mut self.ahead.queue;
        let entry = *queue.front();
        let rule = RuleId(entry.code().rule()?);
        is_light(automaton, rule, edge).then(|| {
            (self.span, self.place.modes.current) = (queue.span(&entry), entry.before.mode());
            queue.pop();
            rule
        })
    }

    /// Looks for the next lexeme without the exact driver. It may pass over skips.
    #[inline(always)]
    pub(crate) fn read_ahead(&mut self, tables: &Tables, window: &Window<'_>) -> Reading {
        let queue = &mut self.ahead.queue;
        let code = queue.front().code();
        let rule = code.rule().map(RuleId);
        if code == Code::STRAY || rule.is_some_and(|rule| tables.automaton.rule(rule).only_fails())
        {
            self.span = queue.span(queue.front());
            queue.pop();
            Reading::Error(rule)
        } else if queue.is_aside() {
            self.read_aside(tables, window)
        } else {
            self.read_on(tables, window)
        }
    }

    #[inline(never)]
    fn read_aside(&mut self, tables: &Tables, window: &Window<'_>) -> Reading {
        match self.ahead.aside(tables, window, self.place.at, self.place.modes.current) {
            Some(hint) => self.apply(&tables.automaton, window.edge, hint, false),
            None => self.read_on(tables, window),
        }
    }

    #[inline(never)]
    fn read_on(&mut self, tables: &Tables, window: &Window<'_>) -> Reading {
        if let Some((at, mode)) = self.ahead.close() {
            self.place.move_to(at, mode);
        }
        let (automaton, place) = (&*tables.automaton, &self.place);
        let (at, mode, has_kept) = (place.at, place.modes.current, place.kept != place.at);
        if self.is_acting() || self.exact.is_engaged() || place.rejected().is_some() {
            return Reading::Unknown;
        }
        if at >= window.end() {
            if window.edge != Edge::End || has_kept || automaton.eof_rule(mode).is_some() {
                return Reading::Unknown;
            }
            self.exact.meter.looked_at(at);
            self.place.ended = true;
            return Reading::End;
        }
        if self.is_at_bom(automaton, window)
            || (has_kept && automaton.has_length_limits)
            || automaton.mode_count() > ModeTag::MOST_MODES
            || mode.index() >= automaton.mode_count()
        {
            return Reading::Unknown;
        }
        let site = &mut Site { window, at, mode, origin: place.origin(), has_kept };
        let Some(hint) = self.ahead.hint(tables, site) else { return Reading::Queued };
        self.apply(automaton, window.edge, hint, has_kept)
    }

    /// Moves to the hinted lexeme, and past it if the lexer can do the rest.
    #[inline(always)]
    fn apply(&mut self, automaton: &Automaton, edge: Edge, hint: Hint, has_kept: bool) -> Reading {
        let (code, span, place) = (hint.entry.code(), hint.span(), &mut self.place);
        self.span = if has_kept { place.kept } else { span.start }..span.end;
        // A conversion must know how much text was kept.
        let reading = match (code.rule().or(code.value().filter(|_| has_kept)).map(RuleId), code) {
            (None, Code::UNKNOWN) => Reading::Unknown,
            (None, Code::STRAY) if has_kept => Reading::Unknown,
            (None, _) => {
                place.move_to(span.end, hint.entry.after.mode());
                return if code == Code::STRAY {
                    Reading::Error(None)
                } else {
                    Reading::Plain(code)
                };
            }
            (Some(rule), _) if !has_kept && is_light(automaton, rule, edge) => {
                place.move_to(span.end, hint.entry.before.mode());
                return Reading::Light(rule);
            }
            (Some(rule), _) => Reading::Won(rule),
        };
        (place.kept, place.at, place.modes.current) =
            (self.span.start, span.start, hint.entry.before.mode());
        self.ahead.queue.close();
        reading
    }
}

#[inline(always)]
fn is_light(automaton: &Automaton, rule: RuleId, edge: Edge) -> bool {
    let rule = automaton.rule(rule);
    rule.light_action.is_some() && !(edge == Edge::More && rule.looks_ahead)
}
