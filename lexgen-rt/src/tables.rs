//! All that the lexers of one spec share.

use alloc::sync::Arc;
use core::sync::atomic::{AtomicUsize, Ordering};

use crate::{
    automaton::Automaton,
    block::Instructions,
    folded::{FURTHEST_CHECK, Folded},
    sync::Once,
};

/// An automaton, and the larger tables that are derived from it once that is worth the time.
pub struct Tables {
    pub(crate) automaton: Arc<Automaton>,
    derived: Once<Derived>,
    /// About how many bytes this process has lexed without them.
    lexed: AtomicUsize,
}

struct Derived {
    /// The same automaton, with a dense table if it has room for one.
    automaton: Arc<Automaton>,
    /// The best instructions that the processor has, and the table.
    folded: Option<(Instructions, Arc<Folded>)>,
}

impl Tables {
    pub(crate) fn new(automaton: Automaton) -> Self {
        Self { automaton: Arc::new(automaton), derived: Once::new(), lexed: AtomicUsize::new(0) }
    }

    /// The automaton in the quickest form that it has so far.
    #[inline(always)]
    pub(crate) fn quickest(&self) -> &Automaton {
        self.derived.get().map_or(&self.automaton, |derived| &derived.automaton)
    }

    /// The folded table, if it has been derived.
    #[inline(always)]
    pub(crate) fn folded(&self) -> Option<(Instructions, &Arc<Folded>)> {
        let (instructions, table) = self.derived.get()?.folded.as_ref()?;
        Some((*instructions, table))
    }

    /// How many bytes past its end a lexeme may depend on, if the exact driver has not seen it.
    #[inline]
    pub(crate) fn look_ahead(&self) -> usize {
        if self.automaton.has_contexts { FURTHEST_CHECK } else { 2 }
    }

    /// Derives the larger tables, as far as the layout and the automaton's size allow.
    #[cold]
    pub(crate) fn fold(&self) {
        if self.automaton.may_fold {
            self.derived.get_or_init(|| {
                let automaton =
                    self.automaton.unpacked().map_or_else(|| self.automaton.clone(), Arc::new);
                let folded = Folded::derive(&automaton)
                    .map(|table| (Instructions::detect(), Arc::new(table)));
                Derived { automaton, folded }
            });
        }
    }

    /// Notes that `len` bytes were lexed without the folded table, with `left` to come.
    ///
    /// Folding costs about what it saves on some tens of kilobytes, and a few bytes for each cell.
    /// So a short run never pays for it, and nor does one that takes a few tokens of a long text.
    #[inline]
    pub(crate) fn note_progress(&self, len: usize, left: usize) {
        const BYTES_A_CELL: usize = 2;
        const SETTING_UP: usize = 48 << 10;
        /// A lexer is taken to go on for this many times what has been lexed.
        const FORESIGHT: usize = 64;

        if self.automaton.may_fold && self.derived.get().is_none() {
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
    text_rules: &'static [u32],
    tables: Once<Tables>,
}

impl LazyTables {
    /// Takes the image's arrays, in order, and the rules whose value is just their text.
    pub const fn new(arrays: &'static [&'static [u8]], text_rules: &'static [u32]) -> Self {
        Self { arrays, text_rules, tables: Once::new() }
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
            Ok(mut automaton) => {
                automaton.forget_values(self.text_rules);
                Tables::new(automaton)
            }
            Err(error) => panic!("the generated lexer module is damaged: {error}"),
        })
    }
}
