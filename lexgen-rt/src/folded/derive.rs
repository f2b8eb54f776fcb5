//! Derives the folded table from the automaton, a row for each of its [`Node`]s.

use alloc::{sync::Arc, vec, vec::Vec};

use super::{
    Cell, Cells, Ending, Folded, FoldedState, LoopSet, ModeTag, Packing,
    checks::Checks,
    likeness::Likeness,
    loops,
    modes::{self, ModeFacts},
    nodes::{KINDS, Node, Nodes},
    outcomes,
    tentative::Tentatives,
};
use crate::{
    automaton::{Accept, Automaton, Code, Mode, Recovery, StartKind, State},
    item::Encoding,
};

pub(super) fn fold(automaton: &Arc<Automaton>) -> Option<Folded> {
    let packing = Packing::for_modes(automaton.mode_count())?;
    let (nodes, reached) = Nodes::find(automaton)?;
    let modes = || (0..automaton.mode_count() as u32).map(Mode);
    let restart_row = |mode, after| {
        nodes
            .bytes
            .iter()
            .map(|&byte| nodes.number(mode, nodes.restart(mode, after, byte)))
            .collect()
    };
    let mut rows = Rows {
        automaton,
        nodes: &nodes,
        packing,
        facts: modes::facts(automaton, &reached),
        restarts: modes()
            .map(|mode| StartKind::ALL.map(|after| restart_row(mode, after)))
            .collect(),
        checks: Checks::new(automaton),
        tentatives: Tentatives::after(nodes.nodes.len()),
        row: Vec::with_capacity(nodes.bytes.len()),
    };

    let height = rows.tentatives.height();
    let mut cells = vec![0; height * nodes.bytes.len()];
    let (mut loops, mut last_endings) = (Vec::with_capacity(height), Vec::with_capacity(height));
    for (number, &(mode, node)) in nodes.nodes.iter().enumerate() {
        last_endings.push(rows.make(mode, node));
        let (row, stay) = (&rows.row, Cell::new(FoldedState(number), Ending::NONE));
        let stays = |byte: u8| row[usize::from(nodes.column_of[usize::from(byte)])] == stay;
        loops.push(if row.contains(&stay) { LoopSet::new(&stays) } else { LoopSet::EMPTY });
        let places = cells[number..].iter_mut().step_by(height);
        places.zip(row).for_each(|(place, cell)| *place = cell.0);
    }

    cells.chunks_mut(height).for_each(|column| rows.tentatives.complete(column));
    loops.resize(height, LoopSet::EMPTY);
    last_endings.resize(height, packing.pack(Code::UNKNOWN, ModeTag::LOST));

    let limit = |(id, rule)| Some((outcomes::plain_code(rule, id)?, rule.max_len?));
    let limits: Vec<_> = automaton.rules().filter_map(limit).collect();
    let starts = |mode| StartKind::ALL.map(|after| nodes.number(mode, Node::Start(after)));
    Some(Folded {
        automaton: automaton.clone(),
        cells: Cells::new(cells, &nodes.column_of, loops.into(), nodes.nodes.len()),
        packing,
        starts: modes().map(starts).collect(),
        guesses: modes().map(|mode| nodes.number(mode, Node::Guess)).collect(),
        may_leave: rows.facts.iter().map(|facts| facts.has_begin || facts.uses_stack).collect(),
        last_endings,
        lowest_limit: limits.iter().map(|&(_, limit)| limit).min().unwrap_or(usize::MAX),
        limits,
        highest_check: rows.checks.highest_code(),
        checks: rows.checks,
        likeness: Likeness::new(automaton, &rows.facts),
    })
}

/// Makes the table's rows, one at a time.
struct Rows<'a> {
    automaton: &'a Automaton,
    nodes: &'a Nodes<'a>,
    packing: Packing,
    facts: Vec<ModeFacts>,
    /// For each mode, [`StartKind`] and column, the state after a lexeme's first byte.
    restarts: Vec<[Vec<FoldedState>; KINDS]>,
    checks: Checks,
    tentatives: Tentatives,
    /// The row last made.
    row: Vec<Cell>,
}

impl Rows<'_> {
    /// Makes the node's row, and gives its ending at the end of input.
    fn make(&mut self, mode: Mode, node: Node) -> Ending {
        let lost = self.packing.pack(Code::UNKNOWN, ModeTag::LOST);
        let number = |node| self.nodes.number(mode, node);
        let (stray, start) = (number(Node::Stray), number(Node::Start(StartKind::Other)));
        match node {
            Node::Start(after) => self.restart(mode, after, |next| Cell::new(next, Ending::NONE)),
            Node::Guess => self.restart(mode, StartKind::LineFeed, |next| {
                Cell::new(if next == stray { start } else { next }, Ending::NONE)
            }),
            Node::Stray => match self.facts[mode.index()].resync_state {
                Some(resync) => {
                    self.restart(mode, StartKind::Other, |next| Cell::new(next, lost));
                    self.add_moves(mode, resync, lost, None);
                }
                None => return self.make_stray(mode),
            },
            Node::Inside(state, after) => return self.make_inside(mode, state, after),
        }
        if node == Node::Stray { lost } else { Ending::NONE }
    }

    fn make_stray(&mut self, mode: Mode) -> Ending {
        let Self { automaton, nodes, packing, .. } = *self;
        let facts = &self.facts[mode.index()];
        let is_just_an_error = automaton.recovery == Recovery::SkipFirst
            && automaton.fallback(mode).is_none()
            && !(automaton.tracks_lines(mode) || facts.has_more || facts.is_begun_by_more);
        let ending = match is_just_an_error {
            true => packing.pack(Code::STRAY, ModeTag::of(mode)),
            false => self.unknown(mode),
        };
        self.restart(mode, StartKind::Other, |next| Cell::new(next, ending));
        // An error is one character. The exact driver gets a whole run, which may be a fallback's.
        let stray = nodes.number(mode, Node::Stray);
        for (cell, &byte) in self.row.iter_mut().zip(&nodes.bytes) {
            if cell.state() == stray && (!is_just_an_error || automaton.encoding.continues(byte)) {
                *cell = Cell::new(stray, Ending::NONE);
            }
        }
        ending
    }

    fn make_inside(&mut self, mode: Mode, state: State, after: StartKind) -> Ending {
        let Self { automaton, nodes, packing, .. } = *self;
        let (last_ending, next_mode) = self.ending(mode, state, after, None);
        self.restart(next_mode, after, |next| Cell::new(next, last_ending));
        if automaton.accept(state) == Accept::Guarded {
            for (column, &byte) in nodes.bytes.iter().enumerate() {
                let (ending, next_mode) = self.ending(mode, state, after, Some(byte));
                self.row[column] =
                    Cell::new(self.restarts[next_mode.index()][after as usize][column], ending);
            }
        }
        // A check can stand for a lexeme that is sure to be an entry, and leaves the mode as it is.
        let may_check = matches!(automaton.accept(state), Accept::Rule(rule) if automaton.rule(rule).change.is_none())
            && last_ending != Ending::NONE
            && !self.facts[mode.index()].is_begun_by_more
            && !self.facts[mode.index()].has_more
            && ![Code::SKIP, Code::UNKNOWN].contains(&packing.code(last_ending));
        self.add_moves(mode, state, Ending::NONE, may_check.then(|| packing.code(last_ending)));
        if automaton.encoding == Encoding::Utf8
            && after == StartKind::Other
            && loops::loops_outside_ascii(automaton, state)
        {
            let stay = Cell::new(nodes.number(mode, Node::Inside(state, after)), Ending::NONE);
            self.row[nodes.bytes.partition_point(u8::is_ascii)..].fill(stay);
        }
        last_ending
    }

    /// Makes a row that begins a lexeme on every byte.
    #[inline]
    fn restart(&mut self, mode: Mode, after: StartKind, cell: impl Fn(FoldedState) -> Cell) {
        self.row.clear();
        self.row.extend(self.restarts[mode.index()][after as usize].iter().map(|&next| cell(next)));
    }

    /// The ending in `state` before `next`, and the mode to restart in.
    fn ending(
        &self,
        mode: Mode,
        state: State,
        after: StartKind,
        next: Option<u8>,
    ) -> (Ending, Mode) {
        if self.automaton.accept(state) == Accept::Nothing {
            return (self.unknown(mode), mode);
        }
        let winner = outcomes::winner(self.automaton, state, after, next);
        let (code, next_mode) = outcomes::outcome(self.automaton, &self.facts, mode, winner);
        (
            code.map_or(Ending::NONE, |code| self.packing.pack(code, ModeTag::of(next_mode))),
            next_mode,
        )
    }

    /// The ending where nothing has matched. Such a node does not remember a line end, so in a mode
    /// with `^` its restart may be wrong, and is tagged as lost.
    fn unknown(&self, mode: Mode) -> Ending {
        let is_unsure = self.automaton.tracks_lines(mode);
        self.packing.pack(Code::UNKNOWN, if is_unsure { ModeTag::LOST } else { ModeTag::of(mode) })
    }

    /// Writes the moves of `state` over the row's restarts. If `checked` has the lexeme's code, a
    /// move into a trailing context stays a restart, and ends the lexeme with a check.
    fn add_moves(&mut self, mode: Mode, state: State, ending: Ending, checked: Option<Code>) {
        let (nodes, mut moves) = (self.nodes, [State::DEAD; 256]);
        let moves = self.automaton.row(state, &mut moves);
        let is_accepting = self.automaton.accept(state) != Accept::Nothing;
        for (cell, &byte) in self.row.iter_mut().zip(&nodes.bytes) {
            let next = moves[usize::from(self.automaton.classes[usize::from(byte)])];
            if let Some(code) = checked.filter(|_| self.checks.cuts_before(next)) {
                let check = self.packing.pack(self.checks.add(state, code), ModeTag::of(mode));
                *cell = Cell::new(cell.state(), check);
            } else if next != State::DEAD {
                let longer = nodes.number(mode, nodes.entered(next, byte));
                let may_back_up = is_accepting
                    && byte.is_ascii()
                    && self.automaton.accept(next) == Accept::Nothing
                    && cell.ending() != Ending::NONE
                    && self.packing.code(cell.ending()) != Code::UNKNOWN
                    && nodes.nodes[cell.state().index()].1 != Node::Stray;
                *cell = match may_back_up
                    .then(|| self.tentatives.state([longer, cell.state()]))
                    .flatten()
                {
                    Some(both) => Cell::new(both, cell.ending()),
                    None => Cell::new(longer, ending),
                };
            }
        }
    }
}
