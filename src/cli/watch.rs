//! `--watch`. It polls, which also follows editors that save by renaming, and network folders.

use std::path::PathBuf;
use std::thread::sleep;
use std::time::Duration;

use super::failure::{Failure, Outcome, usage};
use super::files::is_standard;
use super::jobs;
use super::report::say;
use super::request::Request;

const POLL: Duration = Duration::from_millis(100);

/// The files to watch.
pub fn files(request: &Request) -> Outcome<Vec<PathBuf>> {
    if request.inputs.is_empty() || request.inputs.iter().any(|input| is_standard(input)) {
        return usage("--watch needs input files, not standard input");
    }
    jobs::plan(request)?;
    let others = [&request.config, &request.machine, &request.edits].into_iter().flatten();
    Ok(request.inputs.iter().chain(&request.fonts).chain(others).cloned().collect())
}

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
