//! Scratch space that is kept between calls, beside tables that all threads share.

#[cfg(feature = "std")]
pub(super) use locking::Pool;
#[cfg(not(feature = "std"))]
pub(super) use swapping::Pool;

#[cfg(feature = "std")]
mod locking {
    use alloc::{boxed::Box, vec::Vec};
    use std::sync::Mutex;

    /// Keeps as many values as were ever in use at once.
    pub(crate) struct Pool<T>(Mutex<Vec<Box<T>>>);

    impl<T> Pool<T> {
        pub(crate) fn new() -> Self {
            Self(Mutex::new(Vec::new()))
        }

        pub(crate) fn take(&self) -> Option<Box<T>> {
            self.0.lock().ok()?.pop()
        }

        pub(crate) fn put(&self, value: Box<T>) {
            if let Ok(mut values) = self.0.lock() {
                values.push(value);
            }
        }
    }
}

#[cfg(not(feature = "std"))]
mod swapping {
    use alloc::boxed::Box;
    use core::{
        ptr::null_mut,
        sync::atomic::{AtomicPtr, Ordering},
    };

    /// Keeps one value, and never blocks.
    pub(crate) struct Pool<T: Send>(AtomicPtr<T>);

    impl<T: Send> Pool<T> {
        pub(crate) fn new() -> Self {
            Self(AtomicPtr::new(null_mut()))
        }

        pub(crate) fn take(&self) -> Option<Box<T>> {
            self.replace(None)
        }

        pub(crate) fn put(&self, value: Box<T>) {
            self.replace(Some(value));
        }

        fn replace(&self, value: Option<Box<T>>) -> Option<Box<T>> {
            let old = self.0.swap(value.map_or(null_mut(), Box::into_raw), Ordering::AcqRel);
            // SAFETY: a stored pointer came from `Box::into_raw`, and the swap gave it to us alone.
            (!old.is_null()).then(|| unsafe { Box::from_raw(old) })
        }
    }

    impl<T: Send> Drop for Pool<T> {
        fn drop(&mut self) {
            self.take();
        }
    }
}
