//! `--watch`. It polls, which also follows editors that save by renaming, and network folders.

use std::path::PathBuf;
use std::thread::sleep;
use std::time::Duration;

use super::failure::{Failure, Outcome};
use super::report::say;

const POLL: Duration = Duration::from_millis(100);

pub fn forever(files: Vec<PathBuf>, convert: impl Fn() -> Outcome) -> Outcome {
    let look = || -> Vec<_> {
        files
            .iter()
            .map(|file| file.metadata().ok().map(|facts| (facts.modified().ok(), facts.len())))
            .collect()
    };
    let mut converted = look();
    loop {
        // A half-finished drawing fails; the next save may mend it.
        let state = convert().map_err(Failure::report).map_or("not converted", |()| "up to date");
        say(&format!("watching for changes ({state}); Ctrl-C stops"));
        let mut seen = converted.clone();
        // A file that is still being written differs from one look to the next.
        converted = loop {
            sleep(POLL);
            let now = look();
            if now == seen && now != converted {
                break now;
            }
            seen = now;
        };
    }
}
