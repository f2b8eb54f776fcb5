//! Simulates a tagged NFA, all paths at once, as Pike's machine does.
//!
//! A *thread* is a state followed by a value for each slot. Lists of them have the best first.

use core::mem;

use super::{image::Image, with_scratch};

/// Whether the NFA accepts `text`. If so, sets the slots.
#[inline(always)]
pub(super) fn fill(image: &Image<'_>, text: &[u8], slots: &mut [usize]) -> bool {
    let [groups, _, start, states, most_threads, most_pending] = image.header();
    let width = 1 + 2 * groups;
    let room = width.saturating_mul(most_threads.max(1));
    with_scratch(room.saturating_mul(2).saturating_add(states + 2 * most_pending), |scratch| {
        let (visited, rest) = scratch.split_at_mut(states);
        let (pending, rest) = rest.split_at_mut(2 * most_pending);
        let (threads, moved) = rest.split_at_mut(room);
        threads[0] = start;
        let mut threads = Stack { items: threads, len: width };
        let [moved, pending] = [moved, pending].map(|items| Stack { items, len: 0 });
        let mut search = Search { image, visited, pending, moved };
        let mut at = 0;
        while at <= text.len() {
            let symbol = (at < text.len()).then(|| image.symbol(text, at));
            for thread in threads.items[..mem::take(&mut threads.len)].chunks_exact_mut(width) {
                search.advance(thread, at, symbol.map(|(symbol, _)| symbol));
            }
            mem::swap(&mut threads, &mut search.moved);
            at += symbol.map_or(1, |(_, len)| len);
        }
        let best = threads.items[..threads.len].get(1..width);
        best.map(|best| slots.iter_mut().zip(best).for_each(|(slot, &at)| *slot = at)).is_some()
    })
}

struct Search<'a> {
    image: &'a Image<'a>,
    /// For each state, the last position at which it was visited.
    visited: &'a mut [usize],
    /// Pairs of an index in the thread and its new value: a state to visit, or a tag to undo.
    pending: Stack<'a>,
    moved: Stack<'a>,
}

impl Search<'_> {
    /// Moves a thread over `symbol` in every way, or if there is none, to the accepting state 0.
    #[inline(always)]
    fn advance(&mut self, thread: &mut [usize], at: usize, symbol: Option<usize>) {
        let words = self.image.words;
        self.pending.push(&[0, thread[0]]);
        while let Some([index, value]) = self.pending.pop() {
            thread[index] = value;
            let visited = self.visited.get_mut(value).filter(|_| index == 0);
            if visited.is_none_or(|last| mem::replace(last, at) == at) {
                continue;
            }
            let [set, tag, next] = self.image.body(value);
            if value == 0 || set != 0 {
                let moves = match symbol {
                    Some(symbol) => set != 0 && words.list(set).count_up_to(symbol) % 2 == 1,
                    None => value == 0,
                };
                if moves {
                    thread[0] = next;
                    self.moved.push(thread);
                }
            } else if (1..thread.len()).contains(&tag) {
                self.pending.push(&[tag, mem::replace(&mut thread[tag], at), 0, next]);
            } else {
                let choices = words.list(next);
                for index in (0..choices.len()).rev() {
                    self.pending.push(&[0, choices.get(index)]);
                }
            }
        }
    }
}

/// The image says how much room it needs. Only a damaged one overfills it, and then loses items.
struct Stack<'a> {
    items: &'a mut [usize],
    len: usize,
}

impl Stack<'_> {
    #[inline]
    fn push(&mut self, items: &[usize]) {
        if let Some(room) = self.items.get_mut(self.len..self.len + items.len()) {
            room.copy_from_slice(items);
            self.len += items.len();
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<[usize; 2]> {
        self.len = self.len.checked_sub(2)?;
        self.items[self.len..].first_chunk().copied()
    }
}
