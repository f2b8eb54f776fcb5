//! Makes items: attaches the text to what was found, and runs conversions.

use core::ops::Range;

use super::{
    Item, Session, Skips,
    found::{Content, Found},
};
use crate::{
    engine::Margins,
    item::{Cause, Fault, LexError, Lexeme},
    language::Language,
    tables::Code,
    window::Text,
};

impl<L: Language> Session<L> {
    /// The fastest path: the next token's number and span, if the queue has one that needs no user
    /// code. [`Self::take_token`] must follow.
    #[inline(always)]
    pub(super) fn pop_token(&mut self) -> Option<(u32, Range<usize>)> {
        let queue = &mut self.engine.ways.queue;
        if !self.language.tables().needs.lanes || queue.front().code as u32 >= L::TOKEN_COUNT {
            return None;
        }
        let popped = (queue.front().code as u32, queue.span(queue.front()));
        queue.pop();
        Some(popped)
    }

    /// Passes the queue's front if it is a conversion, or a skip that the user asked for.
    #[inline(always)]
    pub(super) fn pop_other<S: Skips>(&mut self) -> Option<Code> {
        let queue = &mut self.engine.ways.queue;
        let code = queue.front().code();
        if !(self.language.tables().needs.lanes && code.0 < 0 && Self::is_item::<S>(code)) {
            return None;
        }
        self.engine.span = queue.span(queue.front());
        queue.pop();
        Some(code)
    }

    /// Makes the token's item, which is now the last taken.
    #[inline(always)]
    pub(super) fn take_token<'s, S: Skips>(
        &mut self,
        number: u32,
        span: Range<usize>,
        input: &Text<'s, L::Input>,
    ) -> Item<'s, L, S> {
        let Range { start, end } = span;
        let item = token_item::<L, S>(number, start..end, input);
        self.engine.note_token(self.language.tables(), number);
        // This must come last. If nothing follows the `match` in `L::token`, the optimiser joins it
        // to the caller's branches, and makes it a jump for each token in place of a look-up.
        self.engine.span = start..end;
        item
    }

    /// The item of a lexeme whose code [is all that it needs](Self::is_item).
    #[inline(always)]
    pub(super) fn plain_item<'s, S: Skips>(
        &mut self,
        code: Code,
        margins: Margins,
        span: Range<usize>,
        input: &Text<'s, L::Input>,
    ) -> Item<'s, L, S> {
        let text = input.part(&span);
        let token = if L::HAS_VALUES && code.is_value() {
            let matched = input.part(&margins.own_match(&span));
            match L::value(code.rule().0, text, matched, span.start, &mut self.state) {
                Ok(token) => self.noted::<S>(token),
                Err(cause) => return Err(LexError::new(self.value_fault(code, cause), span)),
            }
        } else if let Some(number) = code.token(L::TOKEN_COUNT) {
            self.engine.note_token(self.language.tables(), number);
            S::token(L::token(number, text))
        } else if let Some(skipped) = S::skipped().filter(|_| code == Code::SKIP) {
            skipped
        } else {
            return Err(LexError::new(Fault::ForeignTables, span));
        };
        Ok(Lexeme { token, span, text })
    }

    #[inline(always)]
    pub(super) fn item<'s, S: Skips>(
        &mut self,
        found: Found<L>,
        input: &Text<'s, L::Input>,
    ) -> Item<'s, L, S> {
        let token = match found.content {
            Content::Plain(code, margins) => {
                return self.plain_item::<S>(code, margins, found.span, input);
            }
            Content::Token(token) => L::shorten(token),
            Content::Borrowing(make) => make(input.part(&found.span)),
            Content::Error(error) => return Err(error),
        };
        Ok(Lexeme {
            token: self.noted::<S>(token),
            text: input.part(&found.span),
            span: found.span,
        })
    }

    /// A token that user code has made, which is now the last one.
    #[inline(always)]
    fn noted<'s, S: Skips>(&mut self, token: L::Token<'s>) -> S::Token<L::Token<'s>> {
        self.engine.note_token(self.language.tables(), L::number(&token));
        S::token(token)
    }

    #[cold]
    #[inline(never)]
    fn value_fault(&self, code: Code, cause: Cause) -> Fault {
        let tables = self.language.tables();
        tables.rule(code.rule()).fault_of(tables, cause)
    }
}

#[inline(always)]
pub(super) fn token_item<'s, L: Language, S: Skips>(
    number: u32,
    span: Range<usize>,
    input: &Text<'s, L::Input>,
) -> Item<'s, L, S> {
    let text = input.part(&span);
    Ok(Lexeme { token: S::token(L::token(number, text)), span, text })
}
