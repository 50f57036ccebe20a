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

/// Counts the work on one long path. It shows only if that path is the stage's only step.
pub(crate) struct Detail(bool);

impl Detail {
    pub fn new(steps: usize) -> Self {
        if !IS_WATCHED.load(Relaxed) || steps < 2 {
            return Self(false);
        }
        let mut current = STAGE.lock().unwrap_or_else(PoisonError::into_inner);
        let is_alone = current.1 == 1 && DONE.load(Relaxed) == 0;
        if is_alone {
            current.1 = steps;
        }
        Self(is_alone)
    }

    pub fn advance(&self) {
        if self.0 {
            advance(1);
        }
    }
}

#[cfg(feature = "cli")]
pub(crate) fn watch() {
    IS_WATCHED.store(true, Relaxed);
    begin("reading", 0);
}

/// The stage, and the percentage of it that is done while it is counted.
#[cfg(feature = "cli")]
pub(crate) fn now() -> (&'static str, Option<usize>) {
    let (stage, steps) = *STAGE.lock().unwrap_or_else(PoisonError::into_inner);
    let done = DONE.load(Relaxed);
    (stage, (steps > 1 && done < steps).then(|| 100 * done / steps))
}
