//! An output that names a file which the run reads.
//!
//! It may replace a drawing in its own format. A photo, a list or a file of settings would be lost.

use std::path::{Path, PathBuf};

use crate::Job;

use super::failure::{Outcome, usage};
use super::files::{is_standard, resolved};
use super::report::shown;
use super::request::{Request, is_built_in};

/// Also sees through `< FILE`, where the system tells which file that is.
fn is_same(input: &Path, output: &Path) -> bool {
    let input = if is_standard(input) { Path::new("/dev/stdin") } else { input };
    !is_standard(output) && output.is_file() && resolved(input) == resolved(output)
}

fn refuse<T>(output: &Path) -> Outcome<T> {
    usage(format!(
        "the output would replace the input {}, and cannot stand in for it; write somewhere else",
        shown(output)
    ))
}

/// Refuses an output that is one of the files.
pub fn spare<'a>(files: impl IntoIterator<Item = &'a PathBuf>, output: &Path) -> Outcome {
    if files.into_iter().any(|file| is_same(file, output)) { refuse(output) } else { Ok(()) }
}

pub fn spare_settings(request: &Request, output: &Path) -> Outcome {
    let profile = request.machine.iter().filter(|machine| !is_built_in(machine));
    spare(request.config.iter().chain(profile).chain(&request.edits).chain(&request.fonts), output)
}

/// A warning if a job's file replaces one of its inputs. An SVG that is only patched loses nothing else, and gets none.
pub fn check(job: &Job, inputs: &[PathBuf], output: &Path) -> Outcome<Option<String>> {
    match inputs.iter().position(|input| is_same(input, output)) {
        None => Ok(None),
        Some(input) if !job.can_stand_in_for(input) => refuse(output),
        Some(_) => Ok(job.rewrites().is_none().then(|| {
            format!(
                "{}: the job's lines replace this drawing; give -o another name to keep an original",
                shown(output)
            )
        })),
    }
}
