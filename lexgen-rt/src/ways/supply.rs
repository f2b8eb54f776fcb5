//! Where a lexer's blocks come from.

use alloc::vec::Vec;

use crate::{
    lanes::{self, Block, Stretch, Vector},
    tables::Tables,
};

/// The first block after a pause. With 2 KiB and a lower `MISS_COST`, in one run, Lua's headers were
/// a tenth slower and a new process no quicker.
const FIRST_SIZE: usize = 4 << 10;

#[derive(Default)]
pub(crate) struct Supply {
    /// Blocks that other threads have made, the first last.
    pub(crate) ready: Vec<Block>,
    /// The bytes of the blocks that have paid since the last that did not.
    pub(super) served: usize,
    /// How many bytes the step scanner must have read before the next block. A wait counts from when
    /// the last was made.
    pub(super) lanes_from: u64,
    /// Whether the lexer may still use the block, and how many of its lexemes it could not.
    pub(super) is_live: bool,
    pub(super) misses: usize,
    /// How many bytes have been read, for tests.
    pub(super) work: u64,
}

impl Supply {
    /// Takes the ready block that holds `at`, if there is one.
    pub(super) fn adopt(&mut self, block: &mut Block, at: usize) -> bool {
        while self.ready.last().is_some_and(|next| next.span.start <= at) {
            if let Some(next) = self.ready.pop().filter(|next| next.span.end > at) {
                *block = next;
                self.note(block);
                return true;
            }
        }
        false
    }

    /// Makes a block of the stretch, whose length is the most that there is.
    pub(super) fn make(
        &mut self,
        block: &mut Block,
        vector: Vector,
        tables: &Tables,
        stretch: Stretch<'_>,
    ) {
        // Memory grows only as it proves to be of use: a page's first touch costs as much as lexing it.
        let size = (self.served / 3).clamp(FIRST_SIZE, lanes::LARGEST);
        // A little more is better than a scrap for the next block.
        let len = if stretch.len <= size + FIRST_SIZE { stretch.len } else { size };
        block.fill(vector, tables, &Stretch { len, ..stretch });
        self.note(block);
    }

    fn note(&mut self, block: &Block) {
        (self.is_live, self.misses) = (true, 0);
        self.work += (block.ordered + block.mended) as u64;
    }
}
