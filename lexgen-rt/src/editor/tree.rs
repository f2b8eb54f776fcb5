//! The pieces of a text in a treap, so that finding and replacing some takes logarithmic time.

use alloc::{boxed::Box, vec::Vec};
use core::{cmp::Ordering, ops::Range};

/// What is known about a part of the text, in offsets that count from its own start.
pub(super) trait Piece {
    /// What is remembered of a whole subtree until that changes.
    type Cache: Default;

    fn extent(&self) -> Extent;
}

/// The size of some neighbouring pieces.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub(super) pieces: usize,
    pub(super) items: usize,
    pub(super) bytes: usize,
    /// One past the furthest byte that they depend on, from their start. The end of input counts as
    /// a byte.
    pub(super) reach: usize,
}

impl Extent {
    #[inline]
    pub(super) fn then(self, next: Self) -> Self {
        Self {
            pieces: self.pieces + next.pieces,
            items: self.items + next.items,
            bytes: self.bytes + next.bytes,
            reach: self.reach.max(self.bytes + next.reach),
        }
    }
}

pub(super) struct Tree<P: Piece> {
    pub(super) root: Link<P>,
    /// A xorshift generator, for priorities.
    random: u32,
}

pub(super) type Link<P> = Option<Box<Node<P>>>;

pub(super) struct Node<P: Piece> {
    pub(super) piece: P,
    /// No less than its children's.
    priority: u32,
    /// Of its whole subtree.
    pub(super) extent: Extent,
    pub(super) cache: P::Cache,
    pub(super) left: Link<P>,
    pub(super) right: Link<P>,
}

impl<P: Piece> Tree<P> {
    pub(super) fn new(piece: P) -> Self {
        let mut tree = Self { root: None, random: 0x9E37_79B9 };
        tree.splice(0..0, alloc::vec![piece]);
        tree
    }

    pub(super) fn total(&self) -> Extent {
        extent(&self.root)
    }

    /// The first piece with which the pieces so far are `enough`, or else the last piece; and the extent
    /// of those before it.
    pub(super) fn find(&self, enough: impl Fn(Extent) -> bool) -> (Extent, &P) {
        let mut node = self.root.as_ref().expect("even an empty text has a piece");
        let mut skipped = Extent::default();
        loop {
            let before = skipped.then(extent(&node.left));
            let through = before.then(node.piece.extent());
            match (&node.left, &node.right) {
                (Some(left), _) if enough(before) => node = left,
                (_, Some(right)) if !enough(through) => (skipped, node) = (through, right),
                _ => return (before, &node.piece),
            }
        }
    }

    /// The piece that holds the byte at `offset`, or else the last.
    pub(super) fn at(&self, offset: usize) -> (Extent, &P) {
        self.find(|through| through.bytes > offset)
    }

    /// The first piece from index `from` on that depends on the byte at `offset` or a later one.
    pub(super) fn first_reaching(&self, from: usize, offset: usize) -> Option<(Extent, &P)> {
        first_reaching(&self.root, Extent::default(), from, offset)
    }

    /// Puts `pieces` in the place of those with the given indices, and gives those back.
    pub(super) fn splice(&mut self, indices: Range<usize>, pieces: Vec<P>) -> Vec<P> {
        if indices.len() == pieces.len() {
            return indices
                .zip(pieces)
                .map(|(at, piece)| swap(&mut self.root, at, piece))
                .collect();
        }
        let (front, back) = split(self.root.take(), indices.end);
        let (front, middle) = split(front, indices.start);
        let front = pieces.into_iter().fold(front, |front, piece| {
            self.random ^= self.random << 13;
            self.random ^= self.random >> 17;
            self.random ^= self.random << 5;
            let (priority, extent, cache) = (self.random, piece.extent(), P::Cache::default());
            let node = Node { piece, priority, extent, cache, left: None, right: None };
            join(front, Some(Box::new(node)))
        });
        self.root = join(front, back);
        let mut removed = Vec::with_capacity(indices.len());
        drain(middle, &mut removed);
        removed
    }
}

fn first_reaching<P: Piece>(
    link: &Link<P>,
    skipped: Extent,
    from: usize,
    offset: usize,
) -> Option<(Extent, &P)> {
    let reaches = |before: Extent, it: Extent| {
        before.pieces + it.pieces > from && before.bytes + it.reach > offset
    };
    let node = link.as_ref().filter(|node| reaches(skipped, node.extent))?;
    let (before, own) = (skipped.then(extent(&node.left)), node.piece.extent());
    first_reaching(&node.left, skipped, from, offset)
        .or_else(|| reaches(before, own).then_some((before, &node.piece)))
        .or_else(|| first_reaching(&node.right, before.then(own), from, offset))
}

/// Puts `piece` in the place of the one at `index`, which leaves the tree's shape alone.
fn swap<P: Piece>(link: &mut Link<P>, index: usize, piece: P) -> P {
    let mut node = link.take().expect("the index is that of a piece");
    let own = extent(&node.left).pieces;
    let old = match index.cmp(&own) {
        Ordering::Less => swap(&mut node.left, index, piece),
        Ordering::Equal => core::mem::replace(&mut node.piece, piece),
        Ordering::Greater => swap(&mut node.right, index - own - 1, piece),
    };
    *link = measured(node);
    old
}

fn drain<P: Piece>(link: Link<P>, pieces: &mut Vec<P>) {
    if let Some(node) = link {
        drain(node.left, pieces);
        pieces.push(node.piece);
        drain(node.right, pieces);
    }
}

pub(super) fn extent<P: Piece>(link: &Link<P>) -> Extent {
    link.as_ref().map_or(Extent::default(), |node| node.extent)
}

fn measured<P: Piece>(mut node: Box<Node<P>>) -> Link<P> {
    node.extent = extent(&node.left).then(node.piece.extent()).then(extent(&node.right));
    node.cache = P::Cache::default();
    Some(node)
}

/// The first `count` pieces, and the others.
fn split<P: Piece>(link: Link<P>, count: usize) -> (Link<P>, Link<P>) {
    let Some(mut node) = link else { return (None, None) };
    let other;
    if let Some(count) = count.checked_sub(extent(&node.left).pieces + 1) {
        (node.right, other) = split(node.right.take(), count);
        (measured(node), other)
    } else {
        (other, node.left) = split(node.left.take(), count);
        (other, measured(node))
    }
}

fn join<P: Piece>(front: Link<P>, back: Link<P>) -> Link<P> {
    match (front, back) {
        (Some(mut front), Some(back)) if front.priority >= back.priority => {
            front.right = join(front.right.take(), Some(back));
            measured(front)
        }
        (front @ Some(_), Some(mut back)) => {
            back.left = join(front, back.left.take());
            measured(back)
        }
        (front, back) => front.or(back),
    }
}
