//! The automaton with its restarts folded in.
//!
//! Where a state has no move on a byte, its cell has the start state's move on that byte, and says
//! what the lexeme before it gives. So one loop, with no branch on the input, cuts a whole text.

use super::super::endings::{Code, Ending};
use super::super::moves::{Move, Reduced, Starter};
use super::modes::ModeFacts;
use crate::arms::anchors::StartKind;
use crate::ids::{ModeId, RuleId, StateId};
use crate::rules::{ModeChange, Outcome, Recovery};

/// A state of the folded automaton.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Node {
    /// The mode in which the open lexeme is read.
    pub(super) mode: ModeId,
    pub(super) place: Place,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Place {
    /// Between two lexemes.
    Start(StartKind),
    /// Where a lane starts. It forgives a first byte that starts no lexeme, as the `.` of `1.5`.
    Guess,
    /// In a character that starts no lexeme.
    Stray,
    /// In a lexeme that the table has no state for.
    Lost,
    Fallback(RuleId),
    /// Within a lexeme, after a byte of this kind. The table does not follow the last token, so
    /// these are the distinct states that the priors' starts have led to.
    Inside(Vec<StateId>, StartKind),
    /// In this name, or in one of its shadows.
    Word(StateId),
    /// After `1.`, the automaton cannot know whether `1` was a lexeme. The table ends it all the
    /// same, and stands for both the longer reading and the new lexeme. If the next byte carries the
    /// longer on, as in `1.5`, it cancels the ending.
    Tentative(Box<[Node; 2]>),
}

/// What a move says of the lexeme before its byte.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Event {
    None,
    Cancel,
    End(Ending),
}

const UNKNOWN: Event = Event::End(Ending::UNKNOWN);

pub(super) type Cell = (Node, Event);

pub(super) struct Folded<'a> {
    pub(super) reduced: &'a Reduced<'a>,
    pub(super) facts: Vec<ModeFacts>,
    /// For each byte, whether a keyword may have it.
    pub(super) alphabet: [bool; 256],
}

impl Folded<'_> {
    pub(super) fn next(&self, node: &Node, byte: u8) -> Cell {
        let (mode, facts) = (node.mode, &self.facts[node.mode.index()]);
        let restart = |event| (self.restart(mode, StartKind::Other, byte), event);
        match node.place {
            Place::Start(after) => (self.restart(mode, after, byte), Event::None),
            Place::Guess => match self.restart(mode, StartKind::LineFeed, byte) {
                Node { place: Place::Stray, .. } => {
                    (self.start(mode, StartKind::Other), Event::None)
                }
                next => (next, Event::None),
            },
            Place::Stray | Place::Lost if self.reduced.continues(byte) => {
                (node.clone(), Event::None)
            }
            Place::Stray => match facts.resync_state.and_then(|it| self.go(mode, &[it], byte)) {
                Some(inside) => (inside, UNKNOWN),
                None if self.is_stray_an_error(facts) => {
                    restart(Event::End(Ending::of(Code::STRAY)))
                }
                None => restart(UNKNOWN),
            },
            Place::Lost => restart(UNKNOWN),
            Place::Fallback(rule) => match self.reduced.starter(&facts.starts, byte) {
                Starter::Never => (node.clone(), Event::None),
                Starter::Always => self.end(mode, Some(rule), StartKind::Other, byte),
                Starter::Perhaps => restart(UNKNOWN),
            },
            Place::Inside(ref states, after) => self.inside(mode, states, after, byte),
            Place::Word(name) => self.word(node, name, byte),
            Place::Tentative(ref readings) => match self.next(&readings[0], byte) {
                (longer, Event::None) => (longer, Event::Cancel),
                _ => self.next(&readings[1], byte),
            },
        }
    }

    pub(super) fn start(&self, mode: ModeId, after: StartKind) -> Node {
        let starts = self.facts[mode.index()].starts.chunks(StartKind::ALL.len());
        let is_plain =
            starts.into_iter().all(|it| it[after.index()] == it[StartKind::Other.index()]);
        Node { mode, place: Place::Start(if is_plain { StartKind::Other } else { after }) }
    }

    /// Whether a line end matters in any mode, which the next lexeme may be read in.
    fn tracks_lines(&self) -> bool {
        self.facts.iter().any(|facts| facts.tracks_lines)
    }

    fn is_stray_an_error(&self, facts: &ModeFacts) -> bool {
        self.reduced.dfa.rules().recovery() == Recovery::SkipFirst
            && !(facts.tracks_lines || facts.may_merge() || facts.resync_state.is_some())
    }

    /// Where `byte` leads when it begins a lexeme.
    fn restart(&self, mode: ModeId, after: StartKind, byte: u8) -> Node {
        let facts = &self.facts[mode.index()];
        // No line starts inside `\r\n`.
        let is_inside = after == StartKind::CarriageReturn && byte == b'\n';
        let kind = if is_inside { StartKind::Other } else { after }.index();
        let starts = Vec::from_iter(facts.starts.chunks(StartKind::ALL.len()).map(|it| it[kind]));
        let next = (!self.reduced.continues(byte)).then(|| self.go(mode, &starts, byte));
        next.flatten().unwrap_or_else(|| {
            let place = match facts.fallbacks[..] {
                [None] => Place::Stray,
                [Some(rule)] if !self.tracks_lines() => Place::Fallback(rule),
                _ => Place::Lost,
            };
            Node { mode, place }
        })
    }

    /// Where `byte` leads from `states`, unless it blocks them all.
    fn go(&self, mode: ModeId, states: &[StateId], byte: u8) -> Option<Node> {
        let (Reduced { dfa, keywords, .. }, mut targets) = (self.reduced, Vec::new());
        let mut is_blocked = true;
        for &state in states {
            let next = self.reduced.next(state, byte);
            is_blocked &= next == Move::Blocked;
            if let Move::To(target) = next {
                targets.push(target);
            }
        }
        if targets.len() < states.len() {
            return (!is_blocked).then_some(Node { mode, place: Place::Lost });
        }
        targets.sort_unstable();
        targets.dedup();
        // It remembers a line end only where a lexeme may end, so a comment loops across lines.
        let remembers =
            self.tracks_lines() && targets.iter().any(|&state| dfa.automaton.accepts(state));
        let after = match byte {
            b'\n' if remembers => StartKind::LineFeed,
            b'\r' if remembers => StartKind::CarriageReturn,
            _ => StartKind::Other,
        };
        let name = keywords.name_for(targets[0]);
        let is_word = targets.len() > 1 && targets.iter().all(|&it| keywords.name_for(it) == name);
        let node = Node { mode, place: Place::Inside(targets, after) };
        Some(if is_word { self.by_hash(&node) } else { node })
    }

    /// The node that stands in for one whose states all shadow a name, or are that name.
    pub(super) fn by_hash(&self, node: &Node) -> Node {
        let place = match &node.place {
            Place::Inside(states, StartKind::Other) => {
                Place::Word(self.reduced.keywords.name_for(states[0]))
            }
            _ => Place::Lost,
        };
        Node { mode: node.mode, place }
    }

    fn word(&self, node: &Node, name: StateId, byte: u8) -> Cell {
        let mode = node.mode;
        if self.reduced.keywords.doubts(name, byte) {
            return (Node { mode, place: Place::Lost }, Event::None);
        }
        match self.inside(mode, &[name], StartKind::Other, byte) {
            (next, Event::End(ending)) => {
                (next, Event::End(ending.among(self.facts[mode.index()].words)))
            }
            // A byte that no keyword has spares the lexeme its review.
            (next, event) => match &next.place {
                Place::Inside(states, _)
                    if *states == [name] && self.alphabet[usize::from(byte)] =>
                {
                    (self.by_hash(&next), event)
                }
                _ => (next, event),
            },
        }
    }

    fn inside(&self, mode: ModeId, states: &[StateId], after: StartKind, byte: u8) -> Cell {
        let Reduced { dfa, endings, .. } = self.reduced;
        let accepts = |states: &[StateId]| states.iter().any(|&state| dfa.automaton.accepts(state));
        let end = || {
            let winner = endings.winner(states[0], Some(byte));
            let agree = states[1..].iter().all(|&it| endings.winner(it, Some(byte)) == winner);
            self.end(mode, winner.filter(|_| agree), after, byte)
        };
        let Some(longer) = self.go(mode, states, byte) else { return end() };
        let Place::Inside(targets, _) = &longer.place else { return (longer, Event::None) };
        if let (&[state], &[target]) = (states, &targets[..])
            && !self.facts[mode.index()].may_merge()
            && let Some(ending) = endings.before_context(state, target)
        {
            return (self.restart(mode, after, byte), Event::End(ending));
        }
        if byte.is_ascii() && accepts(states) && !accepts(targets) {
            let (new, event) = end();
            if ![Event::None, UNKNOWN].contains(&event) && new.place != Place::Stray {
                let mode = new.mode;
                return (Node { mode, place: Place::Tentative(Box::new([longer, new])) }, event);
            }
        }
        (longer, Event::None)
    }

    /// Ends a lexeme that `winner` has won, and begins the next with `byte`.
    fn end(&self, mode: ModeId, winner: Option<RuleId>, after: StartKind, byte: u8) -> Cell {
        let Some(id) = winner else { return (self.restart(mode, after, byte), UNKNOWN) };
        let (endings, here) = (self.reduced.endings, &self.facts[mode.index()]);
        let rule = endings.rule(id);
        let (next_mode, is_followed) = match rule.change {
            None => (mode, true),
            Some(ModeChange::Begin(next)) => (next, true),
            Some(ModeChange::Push(next)) => (next, false),
            Some(ModeChange::Pop) => (here.pop_target.unwrap_or(mode), false),
        };
        // A `more` is merged with the next lexeme, whose entry then has only the whole span and the
        // mode at its start. That is enough for a rule that does not mind kept text and, if the mode
        // changed on the way, for a plain one.
        let (next, duties) = (&self.facts[next_mode.index()], (rule.max_len, &rule.followed_by));
        let is_merged = rule.outcome == Outcome::More
            && is_followed
            && !rule.has_action
            && matches!(duties, (None, None))
            && (next.takes_merged() || next_mode == mode && !next.minds_kept_text);
        let event = match endings.plain(id).filter(|_| is_followed) {
            _ if is_merged => Event::None,
            Some(plain) => Event::End(plain),
            None if here.is_begun_by_more && here.takes_merged() => UNKNOWN,
            None => Event::End(endings.of_rule(id)),
        };
        (self.restart(next_mode, after, byte), event)
    }
}
