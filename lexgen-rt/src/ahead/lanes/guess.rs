//! The state that a lane starts from, learnt from what earlier blocks had to mend.

/// How far back a lane looks for the start of its line.
const LONGEST_LINE: usize = 160;
/// For how many blocks lanes do so, after one where it would have helped.
const BLOCKS_BY_LINE: u8 = 24;

pub(super) struct Guess {
    state: u16,
    /// The state between lexemes, in the mode that this guess is for.
    entry: u16,
    blocks_by_line: u8,
}

impl Guess {
    #[inline(always)]
    pub(super) fn new(entry: u16) -> Self {
        Self { state: entry, entry, blocks_by_line: 0 }
    }

    /// Keeps what was learnt only while blocks start in one mode.
    #[inline(always)]
    pub(super) fn enter(&mut self, entry: u16) {
        if entry != self.entry {
            *self = Self::new(entry);
        }
    }

    #[inline(always)]
    pub(super) fn state(&self) -> u16 {
        self.state
    }

    /// For a lexeme that has filled a whole block, and may fill the next.
    pub(super) fn stay_in(&mut self, state: u16) {
        self.state = state;
    }

    /// Whether [`Self::after`] is worth its time. A lane that starts inside a string would read
    /// strings as code and code as strings; the start of its line is far more often outside.
    #[inline(always)]
    pub(super) fn reads_lines(&self) -> bool {
        self.blocks_by_line > 0
    }

    /// A guess at the state after `text`, from its last line.
    pub(super) fn after(&self, step: &impl Fn(usize, u8) -> u16, text: &[u8]) -> u16 {
        let len = text.iter().rev().take(LONGEST_LINE).position(|&byte| byte == b'\n');
        let line = &text[text.len() - len.unwrap_or(0)..];
        line.iter().fold(self.state, |state, &byte| step(state.into(), byte))
    }

    /// Notes that `mended` bytes of a block of `len` were guessed wrong. The longest mend began
    /// after the given text, in the given state.
    #[inline(always)]
    pub(super) fn learn(
        &mut self,
        step: &impl Fn(usize, u8) -> u16,
        len: usize,
        mended: usize,
        (text, state): (&[u8], u16),
    ) {
        self.blocks_by_line = self.blocks_by_line.saturating_sub(1);
        if mended < (len / 32).max(LONGEST_LINE * 2) {
            return;
        }
        if self.after(step, text) == state {
            self.blocks_by_line = BLOCKS_BY_LINE;
        } else if mended > len / 4 {
            self.state = state;
        }
    }
}
