//! The lanes' tables: those states of the [folded](fold) automaton that fit, a row for each.

mod fold;
mod modes;

use std::collections::{HashMap, HashSet, VecDeque};

use self::fold::{Cell, Event, Folded, Node, Place};
use super::super::format::lane::{self, CELLS_UNIT, LOOP_LEN};
use super::endings::{Code, Ending, Reviews};
use super::moves::Reduced;
use crate::arms::anchors::StartKind;

/// A state is a byte, so there are no more rows than this.
const MOST_ROWS: usize = 256;
/// With more, the states that each mode needs before its first lexeme would fill the table.
const MOST_MODES: usize = 24;

#[derive(Default)]
pub(in crate::tables) struct LaneTables {
    pub(in crate::tables) starts: Vec<u8>,
    pub(in crate::tables) modes: Vec<u8>,
    pub(in crate::tables) columns: Vec<u8>,
    pub(in crate::tables) cells: Vec<u8>,
    pub(in crate::tables) loops: Vec<u8>,
    /// The first ending that stands for a review, and the index of that review.
    pub(in crate::tables) reviewed: u32,
    pub(in crate::tables) first_review: u32,
}

/// The order in which nodes get a row.
#[derive(Clone, Copy)]
enum Rank {
    Ordinary,
    /// Keywords could all be left to the hash, but each first letter spares many names a review.
    Shadow,
    InsideCharacter,
}

/// The most rows of each [`Rank`]. Against no shadows, 24 lex Lua's sources a tenth faster for 6 KB
/// of table. All that fit would take 21 KB more, for a twentieth on C and a loss on SQL.
const ALLOWANCES: [usize; 3] = [MOST_ROWS, 24, 64];

struct Table<'a> {
    folded: Folded<'a>,
    /// Each node's cell for each column.
    rows: Vec<(Node, Vec<Cell>)>,
    numbers: HashMap<Node, u8>,
}

impl LaneTables {
    pub(super) fn new(reduced: &Reduced<'_>, reviews: &mut Reviews) -> Option<Self> {
        if reduced.dfa.rules().modes().len() > MOST_MODES {
            return None;
        }
        let (facts, alphabet) = (modes::facts(reduced), reduced.keywords.alphabet());
        let folded = Folded { reduced, facts, alphabet };
        let mut table = Table { folded, rows: Vec::new(), numbers: HashMap::new() };
        table.explore();
        Some(table.write(reviews))
    }
}

impl Table<'_> {
    /// A mode's nodes for each [`StartKind`], and then its guess and the one for lost lexemes.
    fn first_nodes(&self) -> impl Iterator<Item = [Node; 6]> {
        self.folded.reduced.dfa.rules().modes().map(|(mode, _)| {
            let [a, b, c, d] = StartKind::ALL.map(|after| self.folded.start(mode, after));
            [a, b, c, d, Node { mode, place: Place::Guess }, Node { mode, place: Place::Lost }]
        })
    }

    fn explore(&mut self) {
        let mut open = [VecDeque::from_iter(self.first_nodes().flatten()), [].into(), [].into()];
        let (mut allowances, mut seen) = (ALLOWANCES, HashSet::new());
        while self.rows.len() < MOST_ROWS
            && let Some((rank, node)) =
                (0..3).find_map(|rank| Some((rank, open[rank].pop_front()?)))
        {
            if self.numbers.contains_key(&node) {
                continue;
            } else if allowances[rank] == 0 {
                open[Rank::Ordinary as usize].push_back(self.substitute(&node));
                continue;
            }
            allowances[rank] -= 1;
            let columns = &self.folded.reduced.columns;
            let row = Vec::from_iter(columns.iter().map(|&byte| self.folded.next(&node, byte)));
            for ((next, _), &byte) in row.iter().zip(columns) {
                if !seen.contains(next)
                    && let Some(rank) = self.rank(&node, byte, next)
                {
                    seen.insert(next.clone());
                    open[rank as usize].push_back(next.clone());
                    // A shadow may get no row, so the node that stands in for it must.
                    if matches!(rank, Rank::Shadow) {
                        open[Rank::Ordinary as usize].push_back(self.substitute(next));
                    }
                }
            }
            self.numbers.insert(node.clone(), self.rows.len() as u8);
            self.rows.push((node, row));
        }
    }

    /// The rank of the node that `byte` leads to. Of the many states inside characters, only those
    /// of names in alphabets and in East Asian scripts have one.
    fn rank(&self, node: &Node, byte: u8, next: &Node) -> Option<Rank> {
        let (reduced, Place::Inside(states, _)) = (self.folded.reduced, &next.place) else {
            return Some(Rank::Ordinary);
        };
        if reduced.is_inside_character(states[0]) {
            let is_in_name = match &node.place {
                Place::Inside(states, _) => reduced.loops(states[0]),
                place => matches!(place, Place::Start(_) | Place::Word(_)),
            };
            let is_common = matches!(byte, 0xC2..=0xD9 | 0xE3..=0xED);
            return (is_in_name && is_common).then_some(Rank::InsideCharacter);
        }
        let is_shadow = states.iter().any(|&state| reduced.keywords.name_for(state) != state);
        Some(if is_shadow { Rank::Shadow } else { Rank::Ordinary })
    }

    /// The node to take where this one has no row.
    fn substitute(&self, node: &Node) -> Node {
        let is_shadow = |state| self.folded.reduced.keywords.name_for(state) != state;
        match &node.place {
            Place::Inside(states, _) if states.len() == 1 && is_shadow(states[0]) => {
                self.folded.by_hash(node)
            }
            _ => Node { mode: node.mode, place: Place::Lost },
        }
    }

    /// The cell's state and event, given which nodes have a row.
    fn settle(&self, node: &Node, event: Event) -> (u8, Event) {
        match (self.numbers.get(node), &node.place) {
            (Some(&number), _) => (number, event),
            (None, Place::Tentative(readings)) => self.settle(&readings[0], Event::None),
            (None, _) => self.settle(&self.substitute(node), event),
        }
    }

    fn write(&self, reviews: &mut Reviews) -> LaneTables {
        let settle = |row: &[Cell]| Vec::from_iter(row.iter().map(|it| self.settle(&it.0, it.1)));
        let rows = Vec::from_iter(self.rows.iter().map(|(_, row)| settle(row)));
        let (reviewed, own) = reviewed_endings(&rows);
        let ending = |event| match event {
            Event::None => lane::NONE,
            Event::Cancel => lane::CANCEL,
            Event::End(ending) => direct(ending, reviewed)
                .or_else(|| Some(reviewed + own.iter().position(|&it| it == ending)?))
                .or(direct(Ending::UNKNOWN, reviewed))
                .unwrap_or_default() as u8,
        };
        let column_of = &self.folded.reduced.column_of;
        // Most bytes that the whole automaton tells apart are alike in these rows.
        let (mut cells, mut numbers) = (Vec::new(), HashMap::new());
        let merged = Vec::from_iter((0..self.folded.reduced.columns.len()).map(|column| {
            let cell = |row: &Vec<(u8, Event)>| [ending(row[column].1), row[column].0];
            let next = numbers.len() as u8;
            *numbers.entry(Vec::from_iter(rows.iter().map(cell))).or_insert_with_key(|column| {
                cells.extend_from_slice(column.as_flattened());
                next
            })
        }));
        cells.resize(cells.len().next_multiple_of(CELLS_UNIT), 0);
        let (columns, mut loops) = (column_of.map(|column| merged[column]).to_vec(), Vec::new());
        for (row, number) in rows.iter().zip(0..=u8::MAX) {
            let stays = Vec::from_iter(row.iter().map(|&cell| cell == (number, Event::None)));
            loops.extend(loop_set(&column_of.map(|column| stays[column])));
        }

        let facts = &self.folded.facts;
        let starts = self.first_nodes().zip(facts).flat_map(|(nodes, facts)| {
            let mut record = nodes.map(|node| self.numbers[&node]);
            record[lane::MAY_LEAVE_AT] = (facts.has_begin || facts.uses_stack).into();
            record
        });
        let modes = self.rows.iter().map(|(Node { mode, .. }, _)| {
            let facts = &facts[mode.index()];
            let is_unsure = facts.tracks_lines || facts.resync_state.is_some();
            mode.0 as u8 | if is_unsure { lane::UNSURE } else { 0 }
        });
        let first_review = reviews.0.len() as u32;
        reviews.0.extend(own);
        let (starts, modes, reviewed) = (starts.collect(), modes.collect(), reviewed as u32);
        LaneTables { starts, modes, columns, cells, loops, reviewed, first_review }
    }
}

/// The byte for an ending that needs no review, if it is below `reviewed`.
fn direct(ending: Ending, reviewed: usize) -> Option<usize> {
    let code = ending.bare().filter(|&code| code >= Code::SKIP)?;
    Some((i32::from(code.0) + lane::BIAS) as usize).filter(|&byte| byte < reviewed)
}

/// The first byte that stands for a review, and the endings of it and of those after it.
fn reviewed_endings(rows: &[Vec<(u8, Event)>]) -> (usize, Vec<Ending>) {
    let (mut all, mut seen, mut last) = (Vec::new(), HashSet::new(), Event::None);
    for &(_, event) in rows.iter().flatten() {
        if let Event::End(ending) = event
            && std::mem::replace(&mut last, event) != event
            && seen.insert(ending)
        {
            all.push(ending);
        }
    }
    let (mut reviewed, least) = (256, lane::BIAS as usize);
    loop {
        let mut own = all.clone();
        own.retain(|&ending| direct(ending, reviewed).is_none());
        if reviewed + own.len() <= 256 || reviewed == least {
            own.truncate(256 - reviewed);
            return (reviewed, own);
        }
        reviewed = 256_usize.saturating_sub(own.len()).max(least);
    }
}

/// A set of bytes, as two tables that a byte shuffle can look up by the halves of a byte.
///
/// A byte is in the set if `high[byte >> 4]` has a bit that `low[byte & 15]` lacks. Outside ASCII
/// the shuffle gives 0 for `low`, so such bytes are in the set sixteen at a time, or not at all.
fn loop_set(has: &[bool; 256]) -> [u8; LOOP_LEN] {
    std::array::from_fn(|index| match index {
        0..16 => (0..8).map(|high| u8::from(!has[high << 4 | index]) << high).sum(),
        16..24 => 1 << (index - 16),
        _ => has[(index - 16) << 4..][..16].iter().all(|&is_in| is_in).into(),
    })
}
