//! Ctrl-C while hidden files are being written: the command removes them, and then ends by that signal as usual.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// A program that only borrows the command's way of writing files keeps its own handlers.
static IS_IN_CHARGE: AtomicBool = AtomicBool::new(false);

static SIGNALS: LazyLock<Signals> = LazyLock::new(|| {
    let signals = Signals { may_end: Arc::new(true.into()), caught: Arc::default(), delays: Mutex::new(0) };
    for signal in [SIGINT, SIGTERM].into_iter().filter(|_| IS_IN_CHARGE.load(SeqCst)) {
        // Without a handler the signal still ends the command, only less tidily.
        if flag::register_conditional_default(signal, signals.may_end.clone()).is_ok() {
            let _ = flag::register_usize(signal, signals.caught.clone(), signal as usize);
        }
    }
    signals
});

struct Signals {
    may_end: Arc<AtomicBool>,
    /// The signal's number, or 0.
    caught: Arc<AtomicUsize>,
    /// How many there are of [`Delay`].
    delays: Mutex<usize>,
}

pub fn take_charge() {
    IS_IN_CHARGE.store(true, SeqCst);
}

/// A signal takes effect only once all of these are dropped.
pub struct Delay(());

impl Delay {
    pub fn new() -> Self {
        let mut delays = SIGNALS.delays.lock().unwrap_or_else(PoisonError::into_inner);
        *delays += 1;
        SIGNALS.may_end.store(false, SeqCst);
        Self(())
    }
}

impl Drop for Delay {
    fn drop(&mut self) {
        let mut delays = SIGNALS.delays.lock().unwrap_or_else(PoisonError::into_inner);
        *delays -= 1;
        if *delays == 0 {
            SIGNALS.may_end.store(true, SeqCst);
            if let signal @ 1.. = SIGNALS.caught.load(SeqCst) {
                let _ = low_level::emulate_default_handler(signal as i32);
            }
        }
    }
}

/// Fails as soon as a signal has come.
pub struct Interruptible<W>(pub W);

impl<W: Write> Write for Interruptible<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if SIGNALS.caught.load(SeqCst) == 0 {
            self.0.write(bytes)
        } else {
            Err(io::Error::other("interrupted"))
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
