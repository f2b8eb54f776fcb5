//! A document's runs in a treap, so that finding and replacing some takes logarithmic time.

use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

use super::run::Run;
use crate::language::Language;

/// The size of some neighbouring runs. `reach` counts from their start.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub(super) runs: usize,
    pub(super) items: usize,
    pub(super) bytes: usize,
    pub(super) reach: usize,
}

impl Extent {
    pub(super) fn then(self, next: Self) -> Self {
        Self {
            runs: self.runs + next.runs,
            items: self.items + next.items,
            bytes: self.bytes + next.bytes,
            reach: self.reach.max(self.bytes + next.reach),
        }
    }
}

pub(super) struct Tree<L: Language> {
    root: Link<L>,
    /// A xorshift generator, for priorities.
    random: u32,
}

type Link<L> = Option<Box<Node<L>>>;

struct Node<L: Language> {
    run: Run<L>,
    /// No less than its children's.
    priority: u32,
    /// Of its whole subtree.
    extent: Extent,
    left: Link<L>,
    right: Link<L>,
}

impl<L: Language> Default for Tree<L> {
    fn default() -> Self {
        Self { root: None, random: 0x9E37_79B9 }
    }
}

impl<L: Language> Tree<L> {
    pub(super) fn total(&self) -> Extent {
        extent(&self.root)
    }

    /// The first run with which the runs so far are `enough`, or else the last run; and the extent
    /// of those before it.
    pub(super) fn find(&self, enough: impl Fn(Extent) -> bool) -> (Extent, &Run<L>) {
        let mut node = self.root.as_ref().expect("even an empty text has a run");
        let mut skipped = Extent::default();
        loop {
            let before = skipped.then(extent(&node.left));
            let through = before.then(node.run.extent());
            match (&node.left, &node.right) {
                (Some(left), _) if enough(before) => node = left,
                (_, Some(right)) if !enough(through) => (skipped, node) = (through, right),
                _ => return (before, &node.run),
            }
        }
    }

    /// Puts `runs` in the place of those with the given indices.
    pub(super) fn splice(&mut self, indices: Range<usize>, runs: Vec<Run<L>>) {
        let (front, back) = split(self.root.take(), indices.end);
        let front = runs.into_iter().fold(split(front, indices.start).0, |front, run| {
            self.random ^= self.random << 13;
            self.random ^= self.random >> 17;
            self.random ^= self.random << 5;
            let (priority, extent) = (self.random, run.extent());
            join(front, Some(Box::new(Node { run, priority, extent, left: None, right: None })))
        });
        self.root = join(front, back);
    }
}

fn extent<L: Language>(link: &Link<L>) -> Extent {
    link.as_ref().map_or(Extent::default(), |node| node.extent)
}

fn measured<L: Language>(mut node: Box<Node<L>>) -> Link<L> {
    node.extent = extent(&node.left).then(node.run.extent()).then(extent(&node.right));
    Some(node)
}

/// The first `count` runs, and the others.
fn split<L: Language>(link: Link<L>, count: usize) -> (Link<L>, Link<L>) {
    let Some(mut node) = link else { return (None, None) };
    let other;
    if let Some(count) = count.checked_sub(extent(&node.left).runs + 1) {
        (node.right, other) = split(node.right.take(), count);
        (measured(node), other)
    } else {
        (other, node.left) = split(node.left.take(), count);
        (other, measured(node))
    }
}

fn join<L: Language>(front: Link<L>, back: Link<L>) -> Link<L> {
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
