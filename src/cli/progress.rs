//! One line on a terminal, which shows how far the work has come.

use std::io::Write;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::base::progress;

/// Work that ends sooner shows no line.
const TICK: Duration = Duration::from_millis(250);

pub struct Progress(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    done: usize,
    /// Of the line on the screen.
    width: usize,
    is_over: bool,
}

impl Progress {
    pub fn start(jobs: usize) -> Self {
        progress::watch();
        let (shared, start) = (Arc::new(Mutex::new(State::default())), Instant::now());
        let progress = Self(Arc::clone(&shared));
        let tick = move || {
            loop {
                std::thread::sleep(TICK);
                let mut state = lock(&shared);
                if state.is_over {
                    break;
                }
                let what = match progress::now() {
                    _ if jobs > 1 => format!("{} of {jobs} files", state.done),
                    (stage, Some(share)) => format!("{stage} {share}%"),
                    (stage, None) => stage.to_owned(),
                };
                let line = format!("{what}, {} s", start.elapsed().as_secs());
                state.width = state.width.max(line.len());
                let _ = write!(std::io::stderr(), "\r{line:0$}", state.width);
            }
        };
        // Without a thread to spare, the work goes on unseen.
        let _ = std::thread::Builder::new().spawn(tick);
        progress
    }

    pub fn advance(&self) {
        lock(&self.0).done += 1;
    }

    pub fn clear(&self) {
        let mut state = lock(&self.0);
        state.is_over = true;
        if state.width > 0 {
            let _ = write!(std::io::stderr(), "\r{}\r", " ".repeat(std::mem::take(&mut state.width)));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}
