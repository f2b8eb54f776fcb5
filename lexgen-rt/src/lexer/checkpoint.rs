//! Going back in a slice: checkpoints and clones. Neither touches the heap, unless items wait.

use alloc::boxed::Box;
use core::{fmt, ops::Range};

use super::{Lexer, Skips, WithoutSkipped, found::Backlog, peeked::PeekedItems, session::Session};
use crate::{engine::Place, language::Language};

/// A point in the input that a [`Lexer`] can [`rewind`](Lexer::rewind) to, with its mode stack.
///
/// ```
/// use lexgen_rt::{Lexer, Scanner};
///
/// /// Whether the next `count` items are all tokens. It takes them only if so.
/// fn try_take(lexer: &mut Lexer<'_, &Scanner>, count: usize) -> bool {
///     let checkpoint = lexer.checkpoint();
///     let all = (0..count).all(|_| matches!(lexer.next(), Some(Ok(_))));
///     if !all {
///         lexer.rewind(checkpoint);
///     }
///     all
/// }
/// ```
pub struct Checkpoint<'s, L: Language, S: Skips = WithoutSkipped> {
    source: &'s L::Input,
    place: Place,
    span: Range<usize>,
    backlog: Option<Box<Backlog<L>>>,
    peeked: Option<Box<PeekedItems<'s, L, S>>>,
}

impl<'s, L: Language, S: Skips> Lexer<'s, L, S> {
    /// Saves the place in the input and the mode stack, but not the [`state`](Self::state).
    ///
    /// It copies the items that have been peeked at and not taken, as does a clone.
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint<'s, L, S>
    where
        // `Token<'static>: Clone` is all that is needed, but Rust 1.89 then mistakes `'s` for it.
        for<'any> L::Token<'any>: Clone,
        S::Token<L::Token<'s>>: Clone,
    {
        Checkpoint {
            source: self.source,
            place: self.session.place(),
            span: self.span(),
            backlog: self.session.backlog().cloned().map(Box::new),
            peeked: (!self.peeked.is_empty()).then(|| Box::new(self.peeked.clone())),
        }
    }

    /// Goes back, or forward, to `checkpoint`. Actions run again for the items read again.
    ///
    /// # Panics
    ///
    /// If the checkpoint was taken on another source.
    #[inline]
    pub fn rewind(&mut self, checkpoint: Checkpoint<'s, L, S>) {
        assert!(core::ptr::eq(self.source, checkpoint.source), "checkpoint of another source");
        self.session.engine.rewind(checkpoint.place);
        self.session.engine.span = checkpoint.span;
        self.session.backlog = checkpoint.backlog;
        self.peeked = checkpoint.peeked.map_or_else(PeekedItems::new, |peeked| *peeked);
    }
}

/// The copy has its own state. It is cheap: a few dozen words.
impl<'s, L, S> Clone for Lexer<'s, L, S>
where
    L: for<'any> Language<Token<'any>: Clone, State: Clone> + Clone,
    S: Skips<Token<L::Token<'s>>: Clone>,
{
    #[inline(always)]
    fn clone(&self) -> Self {
        // Built in one go where nothing waits, the copy is never moved, which took half the time.
        if self.has_peeked() || self.session.backlog().is_some() {
            self.clone_with_items()
        } else {
            self.clone_without_items()
        }
    }
}

impl<'s, L, S> Lexer<'s, L, S>
where
    L: for<'any> Language<Token<'any>: Clone, State: Clone> + Clone,
    S: Skips<Token<L::Token<'s>>: Clone>,
{
    #[inline(always)]
    fn clone_without_items(&self) -> Self {
        let Session { language, engine, state, .. } = &self.session;
        let (language, state) = (language.clone(), state.clone());
        let engine = engine.fork(language.tables());
        Self::from_parts(Session::new(language, engine, state), self.source, PeekedItems::new())
    }

    #[inline(never)]
    fn clone_with_items(&self) -> Self {
        let mut copy = self.clone_without_items();
        copy.session.backlog = self.session.backlog().cloned().map(Box::new);
        copy.peeked = self.peeked.clone();
        copy
    }
}

impl<'s, L, S> Clone for Checkpoint<'s, L, S>
where
    L: for<'any> Language<Token<'any>: Clone>,
    S: Skips<Token<L::Token<'s>>: Clone>,
{
    fn clone(&self) -> Self {
        let Self { source, place, span, backlog, peeked } = self;
        Self {
            source,
            place: place.clone(),
            span: span.clone(),
            backlog: backlog.clone(),
            peeked: peeked.clone(),
        }
    }
}

impl<L: Language, S: Skips> fmt::Debug for Checkpoint<'_, L, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Checkpoint").finish_non_exhaustive()
    }
}
