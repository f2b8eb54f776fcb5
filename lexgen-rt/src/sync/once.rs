//! A value made at first use.

#[cfg(feature = "std")]
pub(crate) use std::sync::OnceLock as Once;

#[cfg(not(feature = "std"))]
pub(crate) use racing::Once;

#[cfg(not(feature = "std"))]
mod racing {
    use alloc::boxed::Box;
    use core::{
        ptr::null_mut,
        sync::atomic::{AtomicPtr, Ordering},
    };

    /// Never blocks: threads that race each make the value, and the first one's is kept.
    pub(crate) struct Once<T: Send + Sync>(AtomicPtr<T>);

    impl<T: Send + Sync> Once<T> {
        pub(crate) const fn new() -> Self {
            Self(AtomicPtr::new(null_mut()))
        }

        pub(crate) fn get(&self) -> Option<&T> {
            // SAFETY: a stored pointer is a box that is never replaced, and freed only by `drop`.
            unsafe { self.0.load(Ordering::Acquire).as_ref() }
        }

        pub(crate) fn get_or_init(&self, make: impl FnOnce() -> T) -> &T {
            let mut kept = self.0.load(Ordering::Acquire);
            if kept.is_null() {
                kept = Box::into_raw(Box::new(make()));
                let swap =
                    self.0.compare_exchange(null_mut(), kept, Ordering::AcqRel, Ordering::Acquire);
                if let Err(first) = swap {
                    // SAFETY: our box lost the race, so no one else has seen it.
                    drop(unsafe { Box::from_raw(kept) });
                    kept = first;
                }
            }
            // SAFETY: a stored pointer is a box that is never replaced, and freed only by `drop`.
            unsafe { &*kept }
        }
    }

    impl<T: Send + Sync> Drop for Once<T> {
        fn drop(&mut self) {
            let kept = *self.0.get_mut();
            if !kept.is_null() {
                // SAFETY: the pointer came from `Box::into_raw`, and `&mut self` ends all borrows.
                drop(unsafe { Box::from_raw(kept) });
            }
        }
    }
}
