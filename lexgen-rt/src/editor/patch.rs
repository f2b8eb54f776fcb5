//! New runs for those that an edit reaches, and which items they change.

use alloc::vec::Vec;
use core::ops::Range;

use super::{
    edit::{ChangedItems, Edit, EditError},
    reader::{Read, Reader},
    run::{DocumentItem, Run},
    tree::{Extent, Piece, Tree},
};
use crate::language::Language;

/// New runs, and the old ones whose place they take.
pub(super) struct Patch<L: Language> {
    /// The old runs before those that go, and before the next that stays.
    pub(super) old: Range<Extent>,
    pub(super) runs: Vec<Run<L>>,
}

impl<L: Language<State: Clone + PartialEq>> Patch<L> {
    /// Relexes each run that reaches the edit or one of the earlier offsets in `lost`, and on from
    /// there until the lexer is in step with the old runs. The last patch holds the edit.
    pub(super) fn all(
        reader: &mut Reader<'_, '_, L>,
        old: &Tree<Run<L>>,
        edit: &Edit,
        lost: Vec<usize>,
    ) -> Result<Vec<Self>, EditError> {
        let (mut patches, mut from) = (Vec::new(), 0);
        for offset in lost.into_iter().chain([edit.old.start]) {
            while let Some((before, run)) =
                old.first_reaching(from, offset).filter(|(before, _)| before.bytes <= offset)
            {
                reader.resume(run, before.bytes)?;
                let patch = Self::read(reader, old, edit, before)?;
                from = patch.old.end.pieces;
                patches.push(patch);
            }
        }
        Ok(patches)
    }

    fn read(
        reader: &mut Reader<'_, '_, L>,
        old: &Tree<Run<L>>,
        edit: &Edit,
        before: Extent,
    ) -> Result<Self, EditError> {
        let (mut runs, mut near) = (Vec::<Run<L>>::new(), old.at(before.bytes));
        loop {
            let (start, session) = (reader.offset(), &reader.session);
            let mut run = Run::new(session.place().modes, session.state.clone());
            let after = loop {
                let (read, reach) = reader.next()?;
                let offset = reader.offset();
                (run.bytes, run.reach) = (offset - start, run.reach.max(reach - start));
                match read {
                    Read::Item(item) => run.push(item, start),
                    Read::Skipped => {}
                    Read::End => break Some(old.total()),
                }
                if let Some(offset) = edit.unaffected(offset).filter(|_| offset > before.bytes) {
                    if !(near.0.bytes..near.0.bytes + near.1.bytes).contains(&offset) {
                        near = old.at(offset);
                    }
                    if near.0.bytes == offset && is_in_step(reader, near.1) {
                        break Some(near.0);
                    }
                }
                if run.is_full() && reader.is_between_lexemes() {
                    break None;
                }
            };
            match runs.last_mut() {
                Some(last) if last.should_absorb(&run) => last.absorb(run),
                _ => runs.push(run),
            }
            if let Some(after) = after {
                return Ok(Self { old: before..after, runs });
            }
        }
    }
}

/// Whether the lexer, which stands at the start of `run`, would give its items.
fn is_in_step<L: Language<State: Clone + PartialEq>>(
    reader: &Reader<'_, '_, L>,
    run: &Run<L>,
) -> bool {
    let session = &reader.session;
    reader.is_between_lexemes() && session.place().modes == run.modes && session.state == run.state
}

impl<L: Language> Patch<L> {
    fn old_indices(&self) -> Range<usize> {
        self.old.start.items..self.old.end.items
    }

    fn len(&self) -> usize {
        self.runs.iter().map(Run::len).sum()
    }

    fn items(&self) -> impl DoubleEndedIterator<Item = DocumentItem<L::Kind>> {
        let starts = self
            .runs
            .iter()
            .scan(self.old.start.bytes, |end, run| Some(core::mem::replace(end, *end + run.bytes)));
        let runs = self.runs.iter().zip(starts.collect::<Vec<_>>());
        runs.flat_map(|(run, start)| (0..run.len()).map(move |index| run.item(index, start)))
    }
}

/// The items that `patches` change, without those at both ends that are the same.
pub(super) fn changed_items<L: Language>(
    old: &Tree<Run<L>>,
    patches: &[Patch<L>],
    edit: &Edit,
) -> ChangedItems {
    let (last, earlier) = patches.split_last().expect("an edit reaches the run that it is in");
    let is_same = |patch: &&Patch<L>| patch.items().eq(items(old, patch.old_indices()));
    let patches = &patches[earlier.iter().take_while(is_same).count()..];
    let (start, old_end) = (patches[0].old.start.items, last.old.end.items);
    let new_end = patches.iter().fold(old_end, |end, it| end - it.old_indices().len() + it.len());

    let new = patches.iter().enumerate().flat_map(|(index, patch)| {
        let next = patches.get(index + 1).map_or(old_end, |next| next.old.start.items);
        patch.items().chain(items(old, patch.old.end.items..next))
    });
    let forward = items(old, start..old_end).zip(new);
    let start = start + forward.take_while(|(old, new)| edit.leaves(old, new)).count();
    let backward = items(old, start..old_end).rev().zip(last.items().rev().take(new_end - start));
    let moved = backward.take_while(|(old, new)| edit.moves(old, new)).count();
    ChangedItems { removed: start..old_end - moved, inserted: start..new_end - moved }
}

/// The items with these indices, all of which exist.
pub(super) fn items<L: Language>(
    runs: &Tree<Run<L>>,
    indices: Range<usize>,
) -> impl DoubleEndedIterator<Item = DocumentItem<L::Kind>> {
    let mut near = runs.find(|through| through.items > indices.start);
    indices.map(move |index| {
        if !(near.0.items..near.0.then(near.1.extent()).items).contains(&index) {
            near = runs.find(|through| through.items > index);
        }
        let (before, run) = near;
        run.item(index - before.items, before.bytes)
    })
}
