use alloc::sync::Arc;

use crate::{
    automaton::{Change, Mode},
    item::{Fault, MAX_MODE_DEPTH},
};

/// The current mode and the saved ones. Copies share their frames, so a checkpoint costs the same
/// at any depth.
#[derive(Clone, Default)]
pub(crate) struct ModeStack {
    current: Mode,
    saved: Option<Arc<Frame>>,
}

struct Frame {
    mode: Mode,
    depth: usize,
    below: Option<Arc<Frame>>,
}

impl ModeStack {
    #[inline]
    pub(crate) fn current(&self) -> Mode {
        self.current
    }

    /// Makes the change, or leaves the stack as it was.
    pub(crate) fn apply(&mut self, change: Change) -> Result<(), Fault> {
        self.current = match change {
            Change::Begin(mode) => mode,
            Change::Push(mode) => {
                let depth = self.saved.as_ref().map_or(0, |frame| frame.depth) + 1;
                if depth > MAX_MODE_DEPTH {
                    return Err(Fault::TooDeep);
                }
                let below = self.saved.take();
                self.saved = Some(Arc::new(Frame { mode: self.current, depth, below }));
                mode
            }
            Change::Pop => {
                let frame = self.saved.take().ok_or(Fault::NothingToPop)?;
                self.saved.clone_from(&frame.below);
                frame.mode
            }
        };
        Ok(())
    }
}

/// Stops at the first frame that both share.
impl PartialEq for ModeStack {
    fn eq(&self, other: &Self) -> bool {
        let (mut ours, mut theirs) = (&self.saved, &other.saved);
        while let (Some(a), Some(b)) = (ours, theirs)
            && !Arc::ptr_eq(a, b)
            && (a.mode, a.depth) == (b.mode, b.depth)
        {
            (ours, theirs) = (&a.below, &b.below);
        }
        let address = |frame: &Option<Arc<Frame>>| frame.as_ref().map(Arc::as_ptr);
        self.current == other.current && address(ours) == address(theirs)
    }
}

/// Frees the frames in a loop; the derived way would recurse once for each.
impl Drop for Frame {
    fn drop(&mut self) {
        while let Some(mut frame) = self.below.take().and_then(Arc::into_inner) {
            self.below = frame.below.take();
        }
    }
}
