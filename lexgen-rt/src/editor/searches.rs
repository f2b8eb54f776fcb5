//! Remembers the searches that read far, as that of a `/*` which never closes does.
//!
//! The text is cut into [`stretch`]es, and each lists the states in which such searches enter it.
//! Searches that enter in the same state share one entry, however many they are. Relexing follows
//! the entries instead of the text.
//!
//! A lexeme then depends on the text only through the stretch of its last match. Beyond that it
//! relies on one entry, from which no match comes. An edit walks the entries of the edited stretch
//! again, until each meets a later entry or ends. Only if one has gained a match are the lexemes
//! that rely on it lexed again.

use alloc::{collections::BTreeMap, vec, vec::Vec};
use core::ops::Range;

use super::{
    chunks::{AnyChunks, View},
    edit::{Edit, EditError},
    stretch::{self, Entry, Stretch},
    tree::{Piece, Tree},
};
use crate::{
    item::Input,
    tables::Tables,
    walk::{Mark, Meter, SearchState, Walked},
};

/// A stretch has between half and twice as many bytes, unless it is the first.
const STRETCH: usize = 512;

/// How a search ends.
pub(super) struct Outcome {
    /// The last match that is still to come.
    pub(super) mark: Option<Mark>,
    /// Its lexeme must be lexed again after an edit before this offset.
    pub(super) reach: usize,
}

/// The stretches during one edit. Unless it is [committed](Self::commit), they are put back.
pub(super) struct Searches<'a, 't, I: Input + ?Sized> {
    stretches: &'a mut Tree<Stretch>,
    /// The indices of the stretches that were cut anew, and those that were there before.
    edited: Option<(Range<usize>, Vec<Stretch>)>,
    /// By index, what each stretch was before its first change since then.
    replaced: BTreeMap<usize, Stretch>,
    view: View<'t, I>,
    pub(super) steps: u64,
}

impl<'a, 't, I: Input + ?Sized> Searches<'a, 't, I> {
    pub(super) fn new(stretches: &'a mut Tree<Stretch>, text_len: usize) -> Self {
        Self {
            stretches,
            edited: None,
            replaced: BTreeMap::new(),
            view: View::new(text_len),
            steps: 0,
        }
    }

    pub(super) fn commit(mut self) {
        self.edited = None;
        self.replaced.clear();
    }

    /// Catches up with `edit`. It gives the offsets, in order and none past the edit's start, of
    /// the entries that were relied on and are lost: whatever reaches one must be lexed again.
    pub(super) fn edit(
        &mut self,
        tables: &Tables,
        chunks: &mut AnyChunks<'_, 't, I>,
        edit: &Edit,
    ) -> Result<Vec<usize>, EditError> {
        let (start, indices, blanks) = self.recut(edit);
        let entries = self.stretches.at(start).1.entries.clone();
        let failed: Vec<_> = entries.iter().map(|it| !self.matches(start, it.search)).collect();

        let (mut offset, mut merged) = (start, Vec::new());
        let blank = indices.start..indices.start + blanks.len();
        for stretch in &self.edited.insert((blank, self.stretches.splice(indices, blanks))).1 {
            let is_inner = start < offset && offset <= edit.old.start;
            if is_inner && stretch.entries.iter().any(|entry| entry.is_relied_on) {
                merged.push(offset);
            }
            offset += stretch.bytes;
        }

        let (mut lost, mut revived) = (Vec::new(), Vec::new());
        for (entry, failed) in entries.into_iter().zip(failed) {
            self.enter(tables, chunks, start, entry.search)?;
            if failed && self.matches(start, entry.search) {
                revived.push(entry.search);
                lost.extend(entry.is_relied_on.then_some(start));
            } else if entry.is_relied_on {
                self.rely_on(start, entry.search);
            }
        }
        self.forget_before(start, revived, &mut lost);
        Ok(lost.into_iter().rev().chain(merged).collect())
    }

    /// Finds out how the search that stands at `offset` ends.
    pub(super) fn follow(
        &mut self,
        tables: &Tables,
        chunks: &mut AnyChunks<'_, 't, I>,
        search: SearchState,
        offset: usize,
    ) -> Result<Outcome, EditError> {
        let (before, stretch) = self.stretches.at(offset);
        let mut end = before.bytes + stretch.bytes;
        let (Walked { mut mark, mut next }, mut reach) =
            self.walk(tables, chunks, search, offset..end)?;
        if let Some(search) = next {
            self.enter(tables, chunks, end, search)?;
            if let Some((start, search)) = stretch::last_match(self.stretches, end, search) {
                let stretch = self.stretches.at(start).1;
                let entry = stretch.entry(search).expect("the match is in an entry");
                mark = entry.mark.map(|mark| Mark { end: start + mark.end, ..mark });
                (next, end) = (entry.next, start + stretch.bytes);
                reach = reach.max(start + stretch.reach);
            }
        }
        if let Some(search) = next {
            self.rely_on(end, search);
        }
        Ok(Outcome { mark, reach })
    }

    fn matches(&mut self, start: usize, search: SearchState) -> bool {
        stretch::last_match(self.stretches, start, search).is_some()
    }

    /// Makes the entries that `search` lacks, from the stretch at `start` on.
    fn enter(
        &mut self,
        tables: &Tables,
        chunks: &mut AnyChunks<'_, 't, I>,
        start: usize,
        search: SearchState,
    ) -> Result<(), EditError> {
        let (mut changed, mut offset, mut going) = (Vec::new(), start, Some(search));
        while let Some(search) = going {
            let (_, stretch) = self.stretches.at(offset);
            if stretch.entry(search).is_some() {
                break;
            }
            let Stretch { bytes, reach, entries } = stretch.clone();
            let (Walked { mark, next }, walked_to) =
                self.walk(tables, chunks, search, offset..offset + bytes)?;
            let mark = mark.map(|mark| Mark { end: mark.end - offset, ..mark });
            let entries = [&entries[..], &[Entry { search, mark, next, is_relied_on: false }]];
            let (entries, reach) = (entries.concat(), reach.max(walked_to - offset));
            changed.push(Stretch { bytes, reach, entries });
            (offset, going) = (offset + bytes, next);
        }
        if !changed.is_empty() {
            self.replace(self.stretches.at(start).0.pieces, changed);
        }
        Ok(())
    }

    fn rely_on(&mut self, start: usize, search: SearchState) {
        if self.stretches.at(start).1.entry(search).is_some_and(|entry| !entry.is_relied_on) {
            self.change(start, |stretch| {
                stretch.entries.iter_mut().for_each(|it| it.is_relied_on |= it.search == search);
            });
        }
    }

    /// Walks `span`, which ends where a stretch does, and gives the reach too. That includes the
    /// next stretch's start if the search gets there.
    fn walk(
        &mut self,
        tables: &Tables,
        chunks: &mut AnyChunks<'_, 't, I>,
        search: SearchState,
        span: Range<usize>,
    ) -> Result<(Walked, usize), EditError> {
        let (mut meter, mut for_guards) = (Meter::default(), 0);
        let mut walked = loop {
            self.view.hold(chunks, span.start..span.end.saturating_add(for_guards))?;
            match search.walk(tables, &self.view.text().window(), span.clone(), &mut meter) {
                Ok(walked) => break walked,
                Err(_) => for_guards = 2 * for_guards + 16,
            }
        };
        if walked.next.is_some() {
            meter.looked_at(span.end);
        }
        walked.next = walked.next.filter(|_| span.end < chunks.len);
        self.steps += meter.steps;
        Ok((walked, meter.reach))
    }

    /// The start and the indices of the stretches that `edit` touches, and blank ones for their place.
    fn recut(&self, edit: &Edit) -> (usize, Range<usize>, Vec<Stretch>) {
        let (before, last) = self.stretches.at(edit.old.end);
        let after = before.then(last.extent());
        let end = after.bytes - edit.old.end + edit.new.end;
        let mut before = self.stretches.find(|through| through.reach > edit.old.start).0;
        if end - before.bytes < STRETCH / 2 {
            before = self.stretches.at(before.bytes.saturating_sub(1)).0;
        }
        let (len, count) = (end - before.bytes, ((end - before.bytes) / STRETCH).max(1));
        let mut blanks = vec![Stretch { bytes: STRETCH, ..Stretch::default() }; count];
        blanks[count - 1].bytes = len - (count - 1) * STRETCH;
        (before.bytes, before.pieces..after.pieces, blanks)
    }

    /// Removes the entries that lead to `revived` at `start`, and notes where any were relied on.
    fn forget_before(
        &mut self,
        mut start: usize,
        mut revived: Vec<SearchState>,
        lost: &mut Vec<usize>,
    ) {
        while start > 0 && !revived.is_empty() {
            start = self.stretches.at(start - 1).0.bytes;
            self.change(start, |stretch| {
                let leads_there = |it: &Entry| it.next.is_some_and(|it| revived.contains(&it));
                let gone: Vec<_>;
                (gone, stretch.entries) = stretch.entries.drain(..).partition(leads_there);
                lost.extend(gone.iter().any(|entry| entry.is_relied_on).then_some(start));
                revived = gone.iter().map(|entry| entry.search).collect();
            });
        }
    }

    fn change(&mut self, offset: usize, change: impl FnOnce(&mut Stretch)) {
        let (before, stretch) = self.stretches.at(offset);
        let mut stretch = stretch.clone();
        change(&mut stretch);
        self.replace(before.pieces, vec![stretch]);
    }

    /// Puts `new` in the place of as many stretches, from index `first` on.
    fn replace(&mut self, first: usize, new: Vec<Stretch>) {
        for (index, old) in (first..).zip(self.stretches.splice(first..first + new.len(), new)) {
            self.replaced.entry(index).or_insert(old);
        }
    }
}

/// Undoes an edit that was refused halfway, or in which an action panicked.
impl<I: Input + ?Sized> Drop for Searches<'_, '_, I> {
    fn drop(&mut self) {
        while let Some((index, old)) = self.replaced.pop_last() {
            self.stretches.splice(index..index + 1, vec![old]);
        }
        if let Some((indices, old)) = self.edited.take() {
            self.stretches.splice(indices, old);
        }
    }
}
