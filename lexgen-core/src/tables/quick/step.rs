//! The step scanner's tables: a row for each state that is near a start, without the keywords.

use std::collections::HashMap;

use super::super::Layout;
use super::super::format::step::*;
use super::endings::{Code, Ending, Reviews, WordSet};
use super::moves::{Move, Reduced, Starter};
use crate::arms::anchors::StartKind;
use crate::ids::{RuleId, StateId};

/// The most rows, which caps the tables' size. A lexeme that needs a further one takes a walk.
const MOST_ROWS: usize = 200;
/// The same in the packed layouts, which then stay smaller than flex's smallest tables: with 12,
/// JSON's took 2,353 bytes against flex's 2,300.
const MOST_PACKED_ROWS: usize = 10;
/// The most starts that get their own first cells, which take half a kilobyte.
const MOST_STARTS: usize = 128;
/// The first byte of a byte-order mark, which only a walk looks for.
const BOM_START: u8 = 0xEF;

pub(in crate::tables) struct StepTables {
    pub(in crate::tables) classes: Vec<u8>,
    pub(in crate::tables) starts: Vec<u32>,
    pub(in crate::tables) firsts: Vec<u8>,
    pub(in crate::tables) rows: Vec<u8>,
}

/// What has a row.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    State(StateId),
    /// The run of a fallback rule, which a match from any of these starts ends.
    Fallback(RuleId, [StateId; 4]),
}

#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Go(Node),
    End(Ending),
    /// The fallback's run ends here if a rule matches.
    Probe(Node),
}

const UNKNOWN: Cell = Cell::End(Ending::UNKNOWN);

/// A start state, and the fallback that goes with it.
type Start = (StateId, Option<Node>);

struct Builder<'a> {
    reduced: &'a Reduced<'a>,
    /// In the layouts that are not packed. A sign then takes one route, whether it can go on or not.
    has_room: bool,
    /// Each node's cells for the columns, and last that for the end of input.
    rows: Vec<(Node, Vec<Cell>)>,
    offsets: HashMap<Node, u16>,
}

impl StepTables {
    pub(super) fn new(reduced: &Reduced<'_>, layout: Layout, reviews: &mut Reviews) -> Self {
        let (situations, _) = reduced.dfa.mode_starts().as_chunks::<{ StartKind::ALL.len() }>();
        let (mut distinct, mut numbers) = (Vec::new(), Vec::new());
        for (states, fallback) in situations.iter().zip(reduced.dfa.rules().fallback_rules()) {
            for start in states.map(|it| (it, fallback.map(|rule| Node::Fallback(rule, *states)))) {
                let known = distinct.iter().position(|&other| other == start);
                numbers.push(known.unwrap_or(distinct.len()));
                distinct.extend((known.is_none() && distinct.len() < MOST_STARTS).then_some(start));
            }
        }
        let has_room = matches!(layout, Layout::Fast | Layout::Dense);
        let mut builder = Builder { reduced, has_room, rows: Vec::new(), offsets: HashMap::new() };
        builder.explore(&distinct);
        let (classes, rows) = builder.write_rows(reviews);

        // All starts past the limit share one that knows nothing.
        distinct.extend(numbers.contains(&MOST_STARTS).then_some((StateId::DEAD, None)));
        let firsts = Vec::from_iter(distinct.iter().flat_map(|&start| builder.firsts(start)));
        let len = firsts.len() / distinct.len();
        Self { classes, starts: numbers.iter().map(|it| (it * len) as u32).collect(), firsts, rows }
    }
}

impl Builder<'_> {
    /// Gives rows to the nodes, nearest first.
    fn explore(&mut self, starts: &[Start]) {
        let columns = &self.reduced.columns;
        let most = if self.has_room { MOST_ROWS } else { MOST_PACKED_ROWS };
        let most = most.min(usize::from(u16::MAX) / row_len(columns.len()) - 1);
        let firsts = |&start: &Start| columns.iter().map(move |&byte| (start, byte));
        let cells = starts.iter().flat_map(firsts).map(|(start, byte)| self.first(start, byte));
        let fallbacks = starts.iter().filter_map(|start| start.1);
        let mut open = Vec::from_iter(fallbacks.chain(cells.filter_map(Cell::target)));
        open.retain(|&node| self.has_room || self.last_code(node).is_none());
        // Names, strings and blanks gain the most from a row.
        open.sort_by_key(|&node| !self.loops(node));
        let mut done = 0;
        while let Some(&node) = open.get(done).filter(|_| self.rows.len() < most) {
            done += 1;
            if self.offsets.insert(node, 0).is_none() {
                let bytes = columns.iter().copied().map(Some).chain([None]);
                let row = Vec::from_iter(bytes.map(|byte| self.cell(node, byte)));
                let mut targets = Vec::from_iter(row.iter().filter_map(|cell| cell.target()));
                targets.dedup();
                open.extend(targets.into_iter().filter(|&it| self.last_code(it).is_none()));
                self.rows.push((node, row));
            }
        }
    }

    fn first(&self, (start, fallback): Start, byte: u8) -> Cell {
        match self.reduced.first(start, byte) {
            _ if byte == BOM_START && self.reduced.is_text() => UNKNOWN,
            Move::To(next) => self.go(next),
            Move::Blocked => fallback.map_or(UNKNOWN, Cell::Go),
            Move::Unsure => UNKNOWN,
        }
    }

    fn go(&self, state: StateId) -> Cell {
        match self.reduced.is_inside_character(state) {
            true => UNKNOWN,
            false => Cell::Go(Node::State(self.reduced.keywords.name_for(state))),
        }
    }

    fn cell(&self, node: Node, next: Option<u8>) -> Cell {
        let Reduced { endings, keywords, .. } = self.reduced;
        let state = match node {
            Node::State(state) => state,
            Node::Fallback(rule, starts) => {
                return match next.map(|byte| self.reduced.starter(&starts, byte)) {
                    Some(Starter::Never) => Cell::Go(node),
                    Some(Starter::Perhaps) => Cell::Probe(node),
                    Some(Starter::Always) | None => Cell::End(endings.of_rule(rule)),
                };
            }
        };
        let ending = match next.map_or(Move::Blocked, |byte| self.reduced.next(state, byte)) {
            _ if next.is_some_and(|byte| keywords.doubts(state, byte)) => return UNKNOWN,
            Move::Unsure => return UNKNOWN,
            Move::To(target) => match endings.before_context(state, target) {
                Some(ending) => ending,
                None => return self.go(target),
            },
            Move::Blocked => {
                endings.winner(state, next).map_or(Ending::UNKNOWN, |rule| endings.of_rule(rule))
            }
        };
        // Any set will do: the scanner takes that of its start.
        Cell::End(ending.among(WordSet(keywords.has_shadows(state).into())))
    }

    fn loops(&self, node: Node) -> bool {
        match node {
            Node::State(state) => self.reduced.loops(state),
            Node::Fallback(_, starts) => self
                .reduced
                .columns
                .iter()
                .any(|&it| self.reduced.starter(&starts, it) == Starter::Never),
        }
    }

    /// The node's code, if nothing can follow in it.
    fn last_code(&self, node: Node) -> Option<Code> {
        let (Node::State(state), endings) = (node, self.reduced.endings) else { return None };
        let is_final = self.reduced.dfa.automaton.edges(state).is_empty();
        endings.of_rule(is_final.then(|| endings.sure_winner(state))??).bare()
    }

    /// Lays the rows out, with one class for the columns that all of them treat alike.
    fn write_rows(&mut self, reviews: &mut Reviews) -> (Vec<u8>, Vec<u8>) {
        let Reduced { columns, column_of, .. } = self.reduced;
        let is_like = |a: usize, b: usize| {
            columns[a].is_ascii() == columns[b].is_ascii()
                && self.rows.iter().all(|(_, row)| row[a] == row[b])
        };
        let mut leaders = Vec::new();
        let class_of = Vec::from_iter((0..columns.len()).map(|column| {
            leaders.iter().position(|&leader| is_like(leader, column)).unwrap_or_else(|| {
                leaders.push(column);
                leaders.len() - 1
            })
        }));
        // No row lies at 0, which stands for none.
        let (mut bytes, len) = (vec![0; 1 << ROUTE_BITS], row_len(leaders.len()));
        for (index, (node, _)) in self.rows.iter().enumerate() {
            self.offsets.insert(*node, (bytes.len() + index * len) as u16);
        }
        for (node, row) in &self.rows {
            let end = bytes.len() + len;
            bytes.extend(ranges(&column_of.map(|column| row[column] == Cell::Go(*node))));
            for &column in [columns.len()].iter().chain(&leaders) {
                let is_whole = columns.get(column).is_none_or(u8::is_ascii);
                bytes.extend(self.encode(row[column], is_whole, reviews).to_le_bytes());
            }
            bytes.resize(end, 0);
        }
        (column_of.iter().map(|&column| class_of[column] as u8).collect(), bytes)
    }

    /// `is_whole` says that no more of its character can follow the cell's byte.
    fn encode(&self, cell: Cell, is_whole: bool, reviews: &mut Reviews) -> u16 {
        let fits =
            |code: &Code| *code != Code::UNKNOWN && code.0 << ROUTE_BITS >> ROUTE_BITS == code.0;
        let with = |route, code: Code| route | (code.0 << ROUTE_BITS).cast_unsigned();
        match cell {
            UNKNOWN => WALK,
            Cell::Probe(node) => WALK | self.offsets[&node],
            Cell::End(ending) => match ending.bare().filter(fits) {
                Some(code) => with(END, code),
                None => u16::try_from(reviews.index(ending) << ROUTE_BITS)
                    .map_or(WALK, |it| REVIEW | it),
            },
            Cell::Go(node) => match (self.last_code(node).filter(fits), self.offsets.get(&node)) {
                (Some(code), _) if is_whole => with(LAST, code),
                (_, Some(row)) if self.loops(node) => RUN | row,
                (_, Some(row)) => SIGN | row,
                (_, None) => WALK,
            },
        }
    }

    fn firsts(&self, start: Start) -> Vec<u8> {
        let Reduced { columns, column_of, endings, keywords, .. } = self.reduced;
        let cells = Vec::from_iter(columns.iter().map(|&byte| self.first(start, byte)));
        let row = |node: Option<Node>| self.offsets.get(&node?).copied();
        let is_skip = |&node: &Node| {
            let code = |state| endings.sure_winner(state).map(|rule| endings.of_rule(rule).code);
            matches!(node, Node::State(state) if code(state) == Some(Code::SKIP))
        };
        let blank = cells[column_of[usize::from(b' ')]].target().filter(is_skip);
        let width = |&node: &Node| {
            column_of[..0x80].iter().filter(|&&column| cells[column] == Cell::Go(node)).count()
        };
        let mut words = Vec::from_iter(cells.iter().filter_map(|cell| cell.target()));
        words.retain(|&node| Some(node) != blank && self.loops(node));
        words.dedup();
        let word = words.into_iter().max_by_key(width);

        let encode = |(&cell, byte): (&Cell, &u8)| {
            let plain = self.encode(cell, byte.is_ascii(), &mut Reviews::default());
            match row(cell.target()) {
                Some(row) if cell.target() == blank => BLANK | row,
                Some(row) if cell.target() == word => WORD | row,
                Some(row) if plain & ROUTE == LAST => SIGN | row,
                _ => plain,
            }
        };
        let cells = Vec::from_iter(cells.iter().zip(columns).map(encode));
        let rows = [blank, word, start.1].map(|node| row(node).unwrap_or(0));
        let tail = [keywords.set_of(&[start.0]).0.into()].into_iter().chain(rows);
        column_of.iter().map(|&it| cells[it]).chain(tail).flat_map(u16::to_le_bytes).collect()
    }
}

impl Cell {
    fn target(self) -> Option<Node> {
        if let Self::Go(node) = self { Some(node) } else { None }
    }
}

fn row_len(classes: usize) -> usize {
    (CELLS_AT + 2 * classes).next_multiple_of(1 << ROUTE_BITS)
}

/// The four likeliest ranges of `bytes`. A range may wrap around, so `[^"\n]` has only two.
fn ranges(bytes: &[bool; 256]) -> [u8; END_OF_INPUT_AT] {
    let has = |byte: u8| bytes[usize::from(byte)];
    let from = |first: u8| (0..=u8::MAX).map(move |step| first.wrapping_add(step));
    let firsts = (0..=u8::MAX).filter(|&byte| has(byte) && !has(byte.wrapping_sub(1)));
    let mut all = Vec::from_iter(firsts.map(|it| (it, from(it).take_while(|&it| has(it)).count())));
    let weight = |byte: u8| match byte {
        b' ' | b'_' | b'\n' => 200,
        _ if byte.is_ascii_graphic() => 100,
        _ => 1,
    };
    all.sort_by_cached_key(|&(first, len)| -from(first).take(len).map(weight).sum::<i32>());
    // With none, the row is never leapt in, or else loops on every byte.
    all.extend(all.is_empty().then_some((0, 256)));
    std::array::from_fn(|index| match all[index / 2 % all.len()] {
        (first, _) if index % 2 == 0 => 0x80_u8.wrapping_sub(first),
        (_, len) => (len - 1) as u8 ^ 0x80,
    })
}
