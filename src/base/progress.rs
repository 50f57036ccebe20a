//! Which stage is running, and how far it has come.
//!
//! The stages only leave notes here, and only once the command has asked for them. So there is one set of notes for
//! the whole process, which means something only while it runs one job.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

static IS_WATCHED: AtomicBool = AtomicBool::new(false);
/// The stage, and its number of steps.
static STAGE: Mutex<(&str, usize)> = Mutex::new(("", 0));
static DONE: AtomicUsize = AtomicUsize::new(0);

/// Starts a stage of so many steps; 0 if they cannot be counted.
pub(crate) fn begin(stage: &'static str, steps: usize) {
    if IS_WATCHED.load(Relaxed) {
        let mut current = STAGE.lock().unwrap_or_else(PoisonError::into_inner);
        DONE.store(0, Relaxed);
        *current = (stage, steps);
    }
}

pub(crate) fn advance(steps: usize) {
    if IS_WATCHED.load(Relaxed) {
        DONE.fetch_add(steps, Relaxed);
    }
}

#[cfg(feature = "cli")]
pub(crate) fn watch() {
    IS_WATCHED.store(true, Relaxed);
    begin("reading", 0);
}

/// The stage, and the percentage of it that is done.
#[cfg(feature = "cli")]
pub(crate) fn now() -> (&'static str, Option<usize>) {
    let (stage, steps) = *STAGE.lock().unwrap_or_else(PoisonError::into_inner);
    (stage, (steps > 1).then(|| (100 * DONE.load(Relaxed) / steps).min(99)))
}
