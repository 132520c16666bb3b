//! The handle through which long work reports how far it is, and is told to stop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

/// The work was stopped through its [`Progress`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the work was cancelled")]
pub struct Cancelled;

/// Shared between long work and whoever waits for it. Clones are the same handle.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    shared: Arc<Shared>,
    is_silent: bool,
}

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    status: Mutex<(&'static str, f32)>,
}

impl Progress {
    /// A handle for work that has not begun.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the work to stop soon.
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Ordering::Relaxed);
    }

    /// What the work is doing, and how much of that is done, from 0 to 1.
    pub fn status(&self) -> (&'static str, f32) {
        *self.shared.status.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A handle for a part of the work: it is cancelled with the whole, and what it reports is dropped.
    pub(crate) fn silent(&self) -> Self {
        Self { shared: Arc::clone(&self.shared), is_silent: true }
    }

    pub(crate) fn report(&self, doing: &'static str, fraction: f32) {
        if self.is_silent {
            return;
        }
        *self.shared.status.lock().unwrap_or_else(PoisonError::into_inner) = (doing, fraction);
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<(), Cancelled> {
        if self.shared.cancelled.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
    }
}
