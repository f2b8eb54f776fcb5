//! Remembers the searches that ran far past their lexeme and failed, as that of a `/*` which never
//! closes does.
//!
//! Such a lexeme depends on all that its search read, yet few edits change it. So the text is cut
//! into stretches, and each lists the states in which failing searches enter it. Searches that
//! enter in the same state share one entry, however many they are. A lexeme then depends only on
//! the text up to the first stretch that its search enters, and on its entry there.
//!
//! An edit walks the entries of the edited stretch again, until each meets a later entry or fails.
//! Only if one now matches are the lexemes behind it lexed again.

use alloc::{collections::BTreeMap, vec, vec::Vec};
use core::ops::Range;

use super::{
    chunks::{AnyChunks, View},
    edit::{Edit, EditError},
    tree::{Extent, Piece, Tree},
};
use crate::{
    automaton::Automaton,
    exact::{Meter, Overshoot, Walked},
    item::Input,
};

/// A stretch has between half and twice as many bytes, unless it is the first.
const STRETCH: usize = 512;

#[derive(Clone, Default)]
pub(super) struct Stretch {
    bytes: usize,
    /// How far the walks of its entries looked, from its start.
    reach: usize,
    entries: Vec<Entry>,
}

/// A search that enters a stretch and never matches again.
#[derive(Clone, Copy)]
struct Entry {
    search: Overshoot,
    /// Its entry in the next stretch, unless it ends in this one.
    next: Option<Overshoot>,
    /// Whether this is, or once was, the first entry of some lexeme's search.
    is_first: bool,
}

impl Piece for Stretch {
    fn extent(&self) -> Extent {
        Extent { pieces: 1, items: 0, bytes: self.bytes, reach: self.reach.max(self.bytes) }
    }
}

impl Stretch {
    fn entry(&self, search: Overshoot) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.search == search)
    }
}

/// How a search goes on.
pub(super) enum Outlook {
    /// It has a match that ends here.
    Matches(usize),
    /// It never matches again. Its lexeme must be lexed again after an edit before `reach`.
    Fails { reach: usize },
}

/// The stretches during one edit. Unless it is [committed](Self::commit), they are put back.
pub(super) struct Overshoots<'a, 't, I: Input + ?Sized> {
    stretches: &'a mut Tree<Stretch>,
    /// The indices of each change, and the stretches that were there.
    undo: Vec<(Range<usize>, Vec<Stretch>)>,
    /// Where searches match, by the stretch that they enter. Many may share one long way there.
    matches: BTreeMap<(usize, Overshoot), usize>,
    view: View<'t, I>,
    pub(super) steps: u64,
}

impl<'a, 't, I: Input + ?Sized> Overshoots<'a, 't, I> {
    pub(super) fn new(stretches: &'a mut Tree<Stretch>, text_len: usize) -> Self {
        let view = View::new(text_len);
        Self { stretches, undo: Vec::new(), matches: BTreeMap::new(), view, steps: 0 }
    }

    pub(super) fn commit(mut self) {
        self.undo.clear();
    }

    /// Catches up with `edit`. It gives the offsets, in order and none past the edit's start, at
    /// which lexemes' first entries are gone: whatever reaches one must be lexed again.
    pub(super) fn edit(
        &mut self,
        automaton: &Automaton,
        chunks: &mut AnyChunks<'_, 't, I>,
        edit: &Edit,
    ) -> Result<Vec<usize>, EditError> {
        let (start, old) = self.recut(edit);
        let (mut lost, mut revived) = (Vec::new(), Vec::new());
        for entry in &old[0].entries {
            if self.enter(automaton, chunks, start, entry.search, entry.is_first)?.is_some() {
                revived.push(entry.search);
                lost.extend(entry.is_first.then_some(start));
            }
        }
        self.forget_before(start, revived, &mut lost);
        lost.reverse();

        let mut offset = start + old[0].bytes;
        for stretch in &old[1..] {
            if offset <= edit.old.start && stretch.entries.iter().any(|entry| entry.is_first) {
                lost.push(offset);
            }
            offset += stretch.bytes;
        }
        Ok(lost)
    }

    /// Finds out how the search that stands at `offset` goes on, and remembers it if it fails.
    pub(super) fn follow(
        &mut self,
        automaton: &Automaton,
        chunks: &mut AnyChunks<'_, 't, I>,
        search: Overshoot,
        offset: usize,
    ) -> Result<Outlook, EditError> {
        let (before, stretch) = self.stretches.at(offset);
        let end = before.bytes + stretch.bytes;
        Ok(match self.walk(automaton, chunks, search, offset..end)? {
            (Walked::Matches(end), _) => Outlook::Matches(end),
            (Walked::Fails, reach) => Outlook::Fails { reach },
            (Walked::GoesOn(search), reach) => self
                .enter(automaton, chunks, end, search, true)?
                .map_or(Outlook::Fails { reach }, Outlook::Matches),
        })
    }

    /// Follows a search from the stretch at `start`. It gives where that matches, or else makes the
    /// entries that are missing.
    fn enter(
        &mut self,
        automaton: &Automaton,
        chunks: &mut AnyChunks<'_, 't, I>,
        start: usize,
        search: Overshoot,
        is_first: bool,
    ) -> Result<Option<usize>, EditError> {
        let (mut trail, mut offset, mut going) = (Vec::<(_, Entry, _)>::new(), start, Some(search));
        while let Some(search) = going {
            let stretch = self.stretches.at(offset).1;
            if stretch.entry(search).is_some() {
                break;
            }
            let span = offset..offset + stretch.bytes;
            let (walked, reach) = match self.matches.get(&(offset, search)) {
                Some(&end) => (Walked::Matches(end), end),
                None => self.walk(automaton, chunks, search, span.clone())?,
            };
            going = match walked {
                Walked::Matches(end) => {
                    self.matches.extend(trail.iter().map(|(at, it, _)| ((*at, it.search), end)));
                    return Ok(Some(end));
                }
                Walked::Fails => None,
                Walked::GoesOn(next) => Some(next),
            };
            trail.push((offset, Entry { search, next: going, is_first: false }, reach));
            offset = span.end;
        }
        for (offset, entry, reach) in trail {
            self.change(offset, |stretch| {
                stretch.entries.push(entry);
                stretch.reach = stretch.reach.max(reach - offset);
            });
        }
        if is_first && self.stretches.at(start).1.entry(search).is_some_and(|it| !it.is_first) {
            self.change(start, |stretch| {
                stretch.entries.iter_mut().for_each(|it| it.is_first |= it.search == search);
            });
        }
        Ok(None)
    }

    /// Walks `span`, which ends where a stretch does. The reach includes the next stretch's start
    /// if the search gets there.
    fn walk(
        &mut self,
        automaton: &Automaton,
        chunks: &mut AnyChunks<'_, 't, I>,
        search: Overshoot,
        span: Range<usize>,
    ) -> Result<(Walked, usize), EditError> {
        let (mut meter, mut for_guards) = (Meter::default(), 0);
        let mut walked = loop {
            self.view.hold(chunks, span.start..span.end.saturating_add(for_guards))?;
            match search.walk(automaton, &self.view.text().window(), span.clone(), &mut meter) {
                Ok(walked) => break walked,
                Err(_) => for_guards = 2 * for_guards + 16,
            }
        };
        if let Walked::GoesOn(_) = walked {
            meter.looked_at(span.end);
            if span.end == chunks.len {
                walked = Walked::Fails;
            }
        }
        self.steps += meter.steps;
        Ok((walked, meter.reach))
    }

    /// Puts blank stretches in the place of those that `edit` touches, and gives where the old
    /// ones started and what they were.
    fn recut(&mut self, edit: &Edit) -> (usize, Vec<Stretch>) {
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
        (before.bytes, self.replace(before.pieces..after.pieces, blanks).to_vec())
    }

    /// Removes the entries that lead to `revived` at `start`, and notes where first ones were.
    fn forget_before(
        &mut self,
        mut start: usize,
        mut revived: Vec<Overshoot>,
        lost: &mut Vec<usize>,
    ) {
        while start > 0 && !revived.is_empty() {
            start = self.stretches.at(start - 1).0.bytes;
            self.change(start, |stretch| {
                let leads_there = |it: &mut Entry| it.next.is_some_and(|it| revived.contains(&it));
                let gone: Vec<_> = stretch.entries.extract_if(.., leads_there).collect();
                lost.extend(gone.iter().any(|entry| entry.is_first).then_some(start));
                revived = gone.iter().map(|entry| entry.search).collect();
            });
        }
    }

    fn change(&mut self, offset: usize, change: impl FnOnce(&mut Stretch)) {
        let (before, stretch) = self.stretches.at(offset);
        let mut stretch = stretch.clone();
        change(&mut stretch);
        self.replace(before.pieces..before.pieces + 1, vec![stretch]);
    }

    fn replace(&mut self, indices: Range<usize>, new: Vec<Stretch>) -> &[Stretch] {
        let changed = indices.start..indices.start + new.len();
        self.undo.push((changed, self.stretches.splice(indices, new)));
        &self.undo[self.undo.len() - 1].1
    }
}

/// Undoes an edit that was refused halfway, or in which an action panicked.
impl<I: Input + ?Sized> Drop for Overshoots<'_, '_, I> {
    fn drop(&mut self) {
        while let Some((indices, old)) = self.undo.pop() {
            self.stretches.splice(indices, old);
        }
    }
}
