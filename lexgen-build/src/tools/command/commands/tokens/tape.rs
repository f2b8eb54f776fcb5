//! A copy of the input that is still to be listed, since an error item carries no text.

use std::cell::{Cell, Ref, RefCell};
use std::io::{self, Read};
use std::ops::Range;

use crate::terminal::Terminal;

#[derive(Default)]
pub(super) struct Tape {
    bytes: RefCell<Vec<u8>>,
    /// The offset in the input of the first of `bytes`.
    base: Cell<usize>,
    /// No item to come starts before this offset.
    passed: Cell<usize>,
}

impl Tape {
    pub(super) fn record<'a>(
        &'a self,
        input: Box<dyn Read>,
        terminal: &'a Terminal,
    ) -> impl Read + 'a {
        Recorder { tape: self, input, terminal }
    }

    pub(super) fn text(&self, span: &Range<usize>) -> Ref<'_, [u8]> {
        let base = self.base.get();
        Ref::map(self.bytes.borrow(), |bytes| &bytes[span.start - base..span.end - base])
    }

    /// Lets go of an item's text, unless `SkipOffending` dropped it from a lexeme still to come.
    pub(super) fn pass(&self, span: &Range<usize>) {
        if span.start == self.passed.get() {
            self.passed.set(span.end);
        }
    }

    fn append(&self, read: &[u8]) {
        let mut bytes = self.bytes.borrow_mut();
        bytes.drain(..self.passed.get() - self.base.replace(self.passed.get()));
        bytes.extend_from_slice(read);
    }
}

struct Recorder<'a> {
    tape: &'a Tape,
    input: Box<dyn Read>,
    terminal: &'a Terminal,
}

impl Read for Recorder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // The read may wait, and all that is certain should be seen by then.
        self.terminal.flush().map_err(|_| io::Error::other("the output is closed"))?;
        let count = self.input.read(buffer)?;
        self.tape.append(&buffer[..count]);
        Ok(count)
    }
}
