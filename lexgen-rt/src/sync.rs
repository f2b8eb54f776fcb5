//! Sharing, with or without `std`, and on cores without compare-and-swap.

#[cfg(not(target_has_atomic = "ptr"))]
pub(crate) use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
pub(crate) use alloc::sync::Arc as Shared;

/// A lock around a cache: something whose loss costs only time.
#[cfg(feature = "std")]
#[derive(Default)]
pub(crate) struct Lock<T>(std::sync::Mutex<T>);

#[cfg(feature = "std")]
impl<T: Default> Lock<T> {
    pub(crate) fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        work(&mut self.0.lock().unwrap_or_else(std::sync::PoisonError::into_inner))
    }
}

#[cfg(not(any(feature = "std", target_has_atomic = "ptr")))]
#[derive(Default)]
pub(crate) struct Lock<T>(core::cell::RefCell<T>);

#[cfg(not(any(feature = "std", target_has_atomic = "ptr")))]
impl<T> Lock<T> {
    pub(crate) fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        work(&mut self.0.borrow_mut())
    }
}

#[cfg(all(not(feature = "std"), target_has_atomic = "ptr"))]
pub(crate) use never_waiting::Lock;

#[cfg(all(not(feature = "std"), target_has_atomic = "ptr"))]
mod never_waiting {
    use core::{
        cell::UnsafeCell,
        sync::atomic::{AtomicBool, Ordering},
    };

    /// Whoever finds it taken works on an empty value: an interrupt handler could wait for ever.
    #[derive(Default)]
    pub(crate) struct Lock<T> {
        is_taken: AtomicBool,
        value: UnsafeCell<T>,
    }

    // SAFETY: only the thread that set `is_taken` reaches the value.
    unsafe impl<T: Send> Sync for Lock<T> {}

    impl<T: Default> Lock<T> {
        pub(crate) fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
            if self.is_taken.swap(true, Ordering::Acquire) {
                return work(&mut T::default());
            }
            // SAFETY: this call set `is_taken`, and clears it only after the borrow has ended.
            let result = work(unsafe { &mut *self.value.get() });
            self.is_taken.store(false, Ordering::Release);
            result
        }
    }
}
