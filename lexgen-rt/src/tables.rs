//! All that the lexers of one spec share.

use alloc::sync::Arc;
use core::sync::atomic::{AtomicUsize, Ordering};

use crate::{
    automaton::Automaton,
    block::Instructions,
    folded::{FURTHEST_CHECK, Folded},
    sync::Once,
};

/// An automaton, and the folded table that is derived from it once that is worth the time.
pub struct Tables {
    pub(crate) automaton: Arc<Automaton>,
    /// The best that the processor has, and the table.
    folded: Once<Option<(Instructions, Arc<Folded>)>>,
    /// About how many bytes this process has lexed without the folded table.
    lexed: AtomicUsize,
}

impl Tables {
    pub(crate) fn new(automaton: Automaton) -> Self {
        Self { automaton: Arc::new(automaton), folded: Once::new(), lexed: AtomicUsize::new(0) }
    }

    /// The folded table, if it has been derived.
    #[inline(always)]
    pub(crate) fn folded(&self) -> Option<(Instructions, &Arc<Folded>)> {
        let (instructions, table) = self.folded.get()?.as_ref()?;
        Some((*instructions, table))
    }

    /// How many bytes past its end a lexeme may depend on, if the exact driver has not seen it.
    #[inline]
    pub(crate) fn look_ahead(&self) -> usize {
        if self.automaton.has_contexts { FURTHEST_CHECK } else { 1 }
    }

    /// Derives the folded table, unless the layout or the automaton's size forbids it.
    #[cold]
    pub(crate) fn fold(&self) {
        self.folded.get_or_init(|| {
            let table = self.automaton.may_fold.then(|| Folded::derive(&self.automaton))??;
            Some((Instructions::detect(), Arc::new(table)))
        });
    }

    /// Notes that `len` bytes were lexed without the folded table, with `left` to come.
    ///
    /// Folding costs about what it saves on some tens of kilobytes, and a few bytes for each cell.
    /// So a short run never pays
    /// for it, and nor does one that takes a few tokens of a long text.
    #[inline]
    pub(crate) fn note_progress(&self, len: usize, left: usize) {
        const BYTES_A_CELL: usize = 2;
        const SETTING_UP: usize = 48 << 10;
        /// A lexer is taken to go on for this many times what has been lexed.
        const FORESIGHT: usize = 64;

        if self.automaton.may_fold && self.folded.get().is_none() {
            // A count that a race loses only puts folding off a little.
            let lexed = self.lexed.load(Ordering::Relaxed).saturating_add(len);
            self.lexed.store(lexed, Ordering::Relaxed);
            let cells = self.automaton.state_count().saturating_mul(self.automaton.class_count);
            let expected = lexed.saturating_add(left.min(lexed.saturating_mul(FORESIGHT)));
            if expected.saturating_sub(SETTING_UP) / BYTES_A_CELL > cells {
                self.fold();
            }
        }
    }
}

/// The arrays of a generated module, decoded at first use.
pub struct LazyTables {
    arrays: &'static [&'static [u8]],
    tables: Once<Tables>,
}

impl LazyTables {
    /// Takes the image's arrays, in order.
    pub const fn new(arrays: &'static [&'static [u8]]) -> Self {
        Self { arrays, tables: Once::new() }
    }

    /// The decoded tables.
    ///
    /// # Panics
    ///
    /// If the generated module was edited so that its arrays no longer agree.
    #[inline]
    pub fn get(&self) -> &Tables {
        self.tables.get().unwrap_or_else(|| self.decode())
    }

    #[cold]
    fn decode(&self) -> &Tables {
        self.tables.get_or_init(|| match Automaton::from_image(self.arrays) {
            Ok(automaton) => Tables::new(automaton),
            Err(error) => panic!("the generated lexer module is damaged: {error}"),
        })
    }
}
