use super::Refusal;
use crate::{
    item::MAX_MODE_DEPTH,
    sync::Shared,
    tables::{Change, Mode, Prior},
};

/// How many saved modes a frame holds.
const FRAME: usize = 3;

/// The current mode and the saved ones. The last few are held in place, so that shallow nesting
/// allocates nothing. Copies share the others, so a checkpoint costs the same at any depth.
#[derive(Clone, Default)]
pub(crate) struct ModeStack {
    pub(crate) current: Mode,
    /// What the last token was, which picks the start state as the mode does.
    pub(crate) prior: Prior,
    top: Frame,
}

/// The mode saved at depth `d`, counted from 0, is at `d % FRAME`. Unused places hold the default.
#[derive(Clone, Default)]
struct Frame {
    modes: [Mode; FRAME],
    /// How many are saved here and below. It takes the room that would be padding.
    depth: u32,
    below: Option<Shared<Sunk>>,
}

struct Sunk(Frame);

impl ModeStack {
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.top.depth as usize
    }

    /// Makes the change, or leaves the stack as it was.
    #[inline(always)]
    pub(crate) fn apply(&mut self, change: Change) -> Result<(), Refusal> {
        let depth = self.depth();
        self.current = match change {
            Change::Begin(mode) => mode,
            Change::Push { .. } if depth == MAX_MODE_DEPTH => return Err(Refusal::TooDeep),
            Change::Push { mode, saved } => {
                if depth > 0 && depth % FRAME == 0 {
                    self.top.sink();
                }
                (self.top.modes[depth % FRAME], self.top.depth) =
                    (saved.unwrap_or(self.current), depth as u32 + 1);
                mode
            }
            Change::Pop => {
                self.top.depth = self.top.depth.checked_sub(1).ok_or(Refusal::NothingToPop)?;
                let mode = core::mem::take(&mut self.top.modes[(depth - 1) % FRAME]);
                if depth > 1 && (depth - 1) % FRAME == 0 {
                    self.top.raise();
                }
                mode
            }
        };
        Ok(())
    }
}

impl Frame {
    /// Puts this full frame below an empty one.
    #[inline(never)]
    fn sink(&mut self) {
        self.below = Some(Shared::new(Sunk(core::mem::take(self))));
    }

    /// Replaces this empty frame with the one below it.
    #[inline(never)]
    fn raise(&mut self) {
        if let Some(below) = self.below.take() {
            self.clone_from(&below.0);
        }
    }
}

/// Stops at the first frame that both share.
impl PartialEq for ModeStack {
    fn eq(&self, other: &Self) -> bool {
        let (mut ours, mut theirs) = (&self.top, &other.top);
        let key = |stack: &Self| (stack.current, stack.prior, stack.top.depth);
        while key(self) == key(other) && ours.modes == theirs.modes {
            match (&ours.below, &theirs.below) {
                (Some(a), Some(b)) if !Shared::ptr_eq(a, b) => (ours, theirs) = (&a.0, &b.0),
                _ => return true,
            }
        }
        false
    }
}

/// Frees the frames in a loop; the derived way would recurse once for each.
impl Drop for Sunk {
    fn drop(&mut self) {
        while let Some(mut shared) = self.0.below.take().and_then(Shared::into_inner) {
            self.0.below = shared.0.below.take();
        }
    }
}
