//! Derives the lane table from the automaton.
//!
//! A lane state is an automaton state together with all that a restart needs to know: the mode and,
//! if any rule has a start anchor, whether the last byte ended a line.

use alloc::{boxed::Box, vec, vec::Vec};

use super::{LaneTable, Shape};
use crate::automaton::{Accept, Automaton, Change, Code, Mode, StartKind, State, Step, with_moves};

/// The most cells a narrow table may have. Beyond it, cache misses cost more than lanes gain.
const MAX_CELLS: usize = 1 << 22;

#[derive(Clone, Copy)]
struct Key {
    /// The dead state stands for "between lexemes", or if `fresh` for a byte that starts none.
    state: State,
    after: StartKind,
    /// A lexeme began with the last byte.
    fresh: bool,
}

impl Key {
    const PER_STATE: usize = StartKind::ALL.len() * 2;

    fn slot(self) -> usize {
        self.state.index() * Self::PER_STATE + self.after as usize * 2 + usize::from(self.fresh)
    }
}

struct Folder<'t> {
    automaton: &'t Automaton,
    /// One byte of each column: the byte classes, with `\n` and `\r` set apart.
    bytes: Vec<u8>,
    columns: Box<[u16; 256]>,
    tracks_lines: bool,
    /// For each mode, the lane states that can be reached in it.
    keys: Vec<Vec<Key>>,
}

pub(super) fn fold(automaton: &Automaton) -> Option<LaneTable> {
    let mut folder = Folder::new(automaton);
    let mut count = 0;
    let mut seen = vec![false; automaton.state_count() * Key::PER_STATE];
    for mode in folder.modes() {
        let keys = folder.reachable(mode, &mut seen);
        count += keys.len();
        if count >= usize::from(u16::MAX) || count * folder.bytes.len() > MAX_CELLS {
            return None;
        }
        folder.keys.push(keys);
    }
    Some(folder.build(count))
}

impl<'t> Folder<'t> {
    fn new(automaton: &'t Automaton) -> Self {
        let (mut bytes, mut columns) = (Vec::new(), Box::new([0; 256]));
        let mut known = [[None; StartKind::ALL.len()]; 256];
        for (byte, &class) in (0..=u8::MAX).zip(automaton.classes.iter()) {
            let column = &mut known[usize::from(class)][StartKind::after(byte) as usize];
            columns[usize::from(byte)] = *column.get_or_insert_with(|| {
                bytes.push(byte);
                bytes.len() as u16 - 1
            });
        }
        let mut folder = Self { automaton, bytes, columns, tracks_lines: false, keys: Vec::new() };
        folder.tracks_lines = folder.modes().any(|mode| automaton.tracks_lines(mode));
        folder
    }

    fn modes(&self) -> impl Iterator<Item = Mode> + use<> {
        (0..self.automaton.mode_count() as u32).map(Mode)
    }

    fn key(&self, state: State, byte: u8, fresh: bool) -> Key {
        let after = if self.tracks_lines { StartKind::after(byte) } else { StartKind::Other };
        Key { state, after, fresh }
    }

    /// Where `byte` leads when it begins a lexeme.
    fn restart(&self, mode: Mode, after: StartKind, byte: u8) -> Key {
        self.key(
            self.automaton.step(self.automaton.start(mode, after.before(byte)), byte),
            byte,
            true,
        )
    }

    /// Visits each column on which `state` has a move, with the move's target.
    fn each_move(&self, state: State, mut visit: impl FnMut(usize, Key)) {
        with_moves!(self.automaton, |moves| for (column, &byte) in self.bytes.iter().enumerate() {
            let next = moves.step(state, self.automaton.classes[usize::from(byte)]);
            if next != State::DEAD {
                visit(column, self.key(next, byte, false));
            }
        });
    }

    /// The first keys are the mode's entries, in the order of [`StartKind::ALL`].
    fn reachable(&self, mode: Mode, seen: &mut [bool]) -> Vec<Key> {
        let mut keys = Vec::new();
        let mut add = |keys: &mut Vec<Key>, key: Key| {
            if !core::mem::replace(&mut seen[key.slot()], true) {
                keys.push(key);
            }
        };
        for after in StartKind::ALL {
            add(&mut keys, Key { state: State::DEAD, after, fresh: false });
        }
        for after in StartKind::ALL {
            self.bytes.iter().for_each(|&byte| add(&mut keys, self.restart(mode, after, byte)));
        }
        let mut done = 0;
        while let Some(&key) = keys.get(done) {
            self.each_move(key.state, |_, next| add(&mut keys, next));
            done += 1;
        }
        if let Some(haven) = self.haven(&keys) {
            self.each_move(haven, |_, next| add(&mut keys, Key { fresh: true, ..next }));
        }
        keys.iter().for_each(|key| seen[key.slot()] = false);
        keys
    }

    /// Where to go after a byte that starts no lexeme. Most likely a lane guessed wrong and is
    /// inside a string or a comment, so take the state that loops on the most; but only one that
    /// ends with the line, so that a bad guess does not last.
    fn haven(&self, keys: &[Key]) -> Option<State> {
        let loops = |state, byte| self.automaton.step(state, byte) == state;
        let width = |state| (0..0x80).filter(|&byte| loops(state, byte)).count();
        keys.iter()
            .map(|key| key.state)
            .filter(|&state| state != State::DEAD && loops(state, b' ') && !loops(state, b'\n'))
            .map(|state| (width(state), state))
            .max()
            .filter(|&(width, _)| width > 0x40)
            .map(|(_, state)| state)
    }

    fn change(&self, state: State) -> Option<Change> {
        let Accept::Rule(rule) = self.automaton.accept(state) else {
            return None;
        };
        self.automaton.rule(rule).change
    }

    fn code(&self, state: State) -> Code {
        self.automaton.codes()[state.index()]
    }

    /// For each mode, a guess at where `pop` leads: the first other mode that pushes it.
    fn pop_targets(&self) -> Vec<Option<Mode>> {
        let mut targets = vec![None; self.keys.len()];
        for (mode, keys) in self.modes().zip(&self.keys) {
            for key in keys {
                if let Some(Change::Push(pushed)) = self.change(key.state)
                    && pushed != mode
                {
                    targets[pushed.index()].get_or_insert(mode);
                }
            }
        }
        targets
    }

    /// Numbers the keys of each mode in the five runs, `spacing` apart, and gives each run's start.
    fn number(&self, spacing: usize) -> (Vec<Vec<u16>>, [u16; 5]) {
        let run = |key: &Key| match (self.code(key.state), key.fresh) {
            (Code::SKIP, false) => 0,
            (Code::SKIP, true) => 1,
            (_, true) => 2,
            (Code::SLOW, false) => 4,
            (_, false) => 3,
        };
        let mut next = [0; 5];
        for key in self.keys.iter().flatten() {
            next[run(key) + 1..].iter_mut().for_each(|start| *start += spacing);
        }
        let starts = next.map(|start| start as u16);
        let mut id = |key: &Key| {
            next[run(key)] += spacing;
            (next[run(key)] - spacing) as u16
        };
        (self.keys.iter().map(|keys| keys.iter().map(&mut id).collect()).collect(), starts)
    }

    fn build(self, count: usize) -> LaneTable {
        // Rows a little wider than their 256 cells spread over all the sets of the cache.
        let fits = |spacing: &usize| count * spacing <= 1 << 16;
        let (shape, spacing, cells) = match [72, 64].into_iter().find(fits) {
            Some(spacing) => (Shape::Wide, spacing, count * spacing * Shape::UNIT),
            None => {
                let columns = Box::new(self.columns.map(|column| u32::from(column) * count as u32));
                (Shape::Narrow { columns, height: count }, 1, count * self.bytes.len())
            }
        };
        let (ids, [_, first_fresh, first_unskipped, fresh_end, first_slow]) = self.number(spacing);
        let slots = if matches!(shape, Shape::Wide) { Shape::WIDE_STATES } else { count };
        let mut table = LaneTable {
            first_slow: usize::from(first_slow >> shape.shift()),
            shape,
            cells: vec![0; cells].into_boxed_slice(),
            fresh: first_fresh..fresh_end,
            first_unskipped,
            entries: ids.iter().map(|ids| [ids[0], ids[1], ids[2], ids[3]]).collect(),
            codes: vec![Code::SLOW; slots],
            exact_states: vec![State::DEAD; slots],
        };
        self.each_row(&ids, |key, id, row| {
            let slot = usize::from(id >> table.shape.shift());
            (table.codes[slot], table.exact_states[slot]) = (self.code(key.state), key.state);
            match table.shape {
                Shape::Wide => (table.cells[usize::from(id) * Shape::UNIT..].iter_mut())
                    .zip(self.columns.iter())
                    .for_each(|(cell, &column)| *cell = row[usize::from(column)]),
                Shape::Narrow { .. } => (table.cells[id.into()..].iter_mut().step_by(count))
                    .zip(row)
                    .for_each(|(cell, &next)| *cell = next),
            }
        });
        table
    }

    /// Visits each lane state with its row: its own moves, over the restarts of the next mode.
    fn each_row(&self, ids: &[Vec<u16>], mut visit: impl FnMut(Key, u16, &[u16])) {
        let mut id_of = vec![0; self.automaton.state_count() * Key::PER_STATE];
        let enter = |mode: Mode, id_of: &mut [u16]| {
            let numbered = self.keys[mode.index()].iter().zip(&ids[mode.index()]);
            numbered.for_each(|(key, &id)| id_of[key.slot()] = id);
        };
        let restart_rows = |mode| {
            enter(mode, &mut id_of);
            let id = |after, &byte| id_of[self.restart(mode, after, byte).slot()];
            StartKind::ALL.map(|after| self.bytes.iter().map(|byte| id(after, byte)).collect())
        };
        let restarts: Vec<[Vec<u16>; 4]> = self.modes().map(restart_rows).collect();
        let pop_targets = self.pop_targets();
        let mut row = Vec::new();
        for (mode, keys) in self.modes().zip(&self.keys) {
            enter(mode, &mut id_of);
            for (&key, &id) in keys.iter().zip(&ids[mode.index()]) {
                let next_mode = match self.change(key.state) {
                    Some(Change::Begin(next) | Change::Push(next)) => next,
                    Some(Change::Pop) => pop_targets[mode.index()].unwrap_or(mode),
                    None => mode,
                };
                row.clone_from(&restarts[next_mode.index()][key.after as usize]);
                let is_stray = key.fresh && key.state == State::DEAD;
                let haven = is_stray.then(|| self.haven(keys)).flatten();
                self.each_move(haven.unwrap_or(key.state), |column, next| {
                    row[column] = id_of[Key { fresh: is_stray, ..next }.slot()];
                });
                visit(key, id, &row);
            }
        }
    }
}
