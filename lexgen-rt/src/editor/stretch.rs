//! A few hundred bytes of the text, with what becomes of the long searches that enter them.

use alloc::vec::Vec;

use super::tree::{self, Extent, Link, Piece, Tree};
use crate::walk::{Mark, SearchState};

/// Its offsets count from its own start.
#[derive(Clone, Default)]
pub(super) struct Stretch {
    pub(super) bytes: usize,
    /// One past the furthest byte that its entries depend on.
    pub(super) reach: usize,
    pub(super) entries: Vec<Entry>,
}

/// All the searches that enter a stretch in one state.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) search: SearchState,
    /// Their last match in this stretch.
    pub(super) mark: Option<Mark>,
    /// Their entry in the next stretch, which always exists, unless they end in this one.
    pub(super) next: Option<SearchState>,
    /// Whether some lexeme counts, or once counted, on there being no match from here on.
    pub(super) is_relied_on: bool,
}

/// A search's way through several stretches.
#[derive(Clone, Copy)]
pub(super) struct Passage {
    /// The start of the last stretch in which it matches, and its entry there.
    last_match: Option<(usize, SearchState)>,
    next: Option<SearchState>,
}

impl Piece for Stretch {
    type Cache = Vec<(SearchState, Passage)>;

    #[inline]
    fn extent(&self) -> Extent {
        Extent { pieces: 1, items: 0, bytes: self.bytes, reach: self.reach.max(self.bytes) }
    }
}

impl Stretch {
    pub(super) fn entry(&self, search: SearchState) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.search == search)
    }

    fn passage(&self, search: SearchState) -> Passage {
        let entry = self.entry(search).expect("an entry leads to another");
        Passage { last_match: entry.mark.map(|_| (0, search)), next: entry.next }
    }
}

impl Passage {
    /// Goes on, if the search does, through the stretches at `start`.
    fn then(self, start: usize, go_on: impl FnOnce(SearchState) -> Self) -> Self {
        let Some(Self { last_match, next }) = self.next.map(go_on) else { return self };
        let last_match = last_match.map(|(offset, search)| (start + offset, search));
        Self { last_match: last_match.or(self.last_match), next }
    }
}

/// Follows the entry for `search` from the stretch at `start`, and gives the start of the last
/// stretch in which it matches, and its entry there.
///
/// Each subtree remembers the way through it, so that this takes logarithmic time after an edit.
pub(super) fn last_match(
    stretches: &mut Tree<Stretch>,
    start: usize,
    search: SearchState,
) -> Option<(usize, SearchState)> {
    passage(&mut stretches.root, start, search).last_match
}

fn passage(link: &mut Link<Stretch>, start: usize, search: SearchState) -> Passage {
    let Some(node) = link.as_mut().filter(|node| start < node.extent.bytes) else {
        return Passage { last_match: None, next: Some(search) };
    };
    let is_whole = start == 0;
    if let Some((_, known)) = node.cache.iter().find(|known| is_whole && known.0 == search) {
        return *known;
    }
    let own = tree::extent(&node.left).bytes;
    let right = own + node.piece.bytes;
    let mut way = passage(&mut node.left, start, search);
    if start <= own {
        way = way.then(own, |search| node.piece.passage(search));
    }
    way = way.then(right, |search| passage(&mut node.right, start.saturating_sub(right), search));
    if is_whole {
        node.cache.reserve_exact(1);
        node.cache.push((search, way));
    }
    way
}
