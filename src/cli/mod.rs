//! The command line: arguments, files and messages. All geometry is the library's.
//!
//! The binary and the Python package both run it, which is why it lives in the library. It is hidden, and no part
//! of the public interface: what it exports may change in any release.

mod args;
mod config;
mod convert;
mod failure;
mod files;
mod flags;
mod help;
mod inkscape;
mod interrupt;
mod jobs;
mod progress;
mod queries;
mod replacing;
mod report;
mod request;
mod watch;

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use crate::Machine;
use clap::ArgMatches;

pub use crate::drawing::parts::{files_of, split};
pub use args::Task;
pub use failure::Failure;
use failure::{Outcome, usage};
pub use files::{is_standard, name_of, read, write_all};
pub use report::shown;
use request::Request;
pub use request::{edits, profile};

/// Returns the exit code. `program` is the file that starts this command, if it is not the running executable.
pub fn run(arguments: &[OsString], program: Option<&Path>) -> u8 {
    interrupt::take_charge();
    let outcome = match inkscape::is_calling(arguments) {
        true => inkscape::serve(arguments),
        false => dispatch(&request::with_optional_values_attached(arguments), program),
    };
    outcome.map_or_else(Failure::report, |()| 0)
}

#[inline(never)]
fn dispatch(arguments: &[OsString], program: Option<&Path>) -> Outcome {
    if arguments.len() == 1 && std::io::stdin().is_terminal() {
        return usage(format!("name an input file, or pipe one in\n\n{}", help::short("").trim_end()));
    }
    let first = arguments.get(1).and_then(|first| first.to_str()).unwrap_or("");
    let left_out = if is_drawing_named_like_a_command(first, arguments) { &[first][..] } else { &[] };
    let matches = match args::command(left_out).try_get_matches_from(arguments) {
        Err(error) if !error.use_stderr() && wants_short_help(first, arguments) => {
            return files::print(help::short(first).as_bytes());
        }
        matches => matches?,
    };
    match matches.subcommand() {
        Some(("machines", own)) => machines(own.get_one::<String>("name")),
        Some(("inkscape", own)) => {
            let extensions = own.get_one::<PathBuf>("dir").cloned();
            match own.get_one::<String>("action") {
                Some(action) if action == "install" => inkscape::install(extensions, program),
                _ => inkscape::uninstall(extensions),
            }
        }
        Some(("completions", own)) => {
            let mut script = Vec::new();
            if let Some(&shell) = own.get_one::<clap_complete::Shell>("shell") {
                clap_complete::generate(shell, &mut args::command(&[]), "fairline", &mut script);
            }
            files::print(&script)
        }
        Some(("man", _)) => files::print(help::manual().as_bytes()),
        _ => match request(&matches)? {
            first if first.watch => watch::forever(watch::files(&first)?, || execute(&request(&matches)?)),
            only => execute(&only),
        },
    }
}

fn request(matches: &ArgMatches) -> Outcome<Request> {
    match matches.subcommand().and_then(|(name, own)| Some((Task::named(name)?, own))) {
        Some((task, own)) => Request::new(task, own),
        None => Request::new(Task::SMOOTH, matches),
    }
    .and_then(refuse_late_command)
}

/// After an option, a command's name would be taken for an input's.
fn refuse_late_command(request: Request) -> Outcome<Request> {
    let is_command = |input: &&PathBuf| input.to_str().and_then(Task::named).is_some() && !input.exists();
    match request.inputs.iter().find(is_command).map(|name| name.display()) {
        Some(name) => usage(format!(
            "there is no file {name}; a command comes first, as in: fairline {name} INPUT [OPTIONS]"
        )),
        None => Ok(request),
    }
}

fn execute(request: &Request) -> Outcome {
    match request.task {
        Task::Convert(_) | Task::Contour => convert::run(request),
        Task::Nearest => queries::nearest(request),
        Task::Sample => queries::sample(request),
    }
}

/// The three commands that convert have a short help.
fn wants_short_help(first: &str, arguments: &[OsString]) -> bool {
    let converts = matches!(first, "plot" | "cut") || args::command(&[]).find_subcommand(first).is_none();
    converts && arguments.iter().any(|argument| argument == "-h")
}

/// Scripts for version 0.1, which had no such commands, may have an input called `plot` or `cut`.
/// Any other file of that name, such as a shell script, is not meant.
fn is_drawing_named_like_a_command(first: &str, arguments: &[OsString]) -> bool {
    let read = || -> Outcome<bool> {
        let request = request(&args::command(&[first]).try_get_matches_from(arguments)?)?;
        convert::read_drawing(&[first.into()], &request.options()?).map(|_| request.quiet)
    };
    let is_file = matches!(first, "plot" | "cut") && Path::new(first).is_file();
    let Some(Ok(quiet)) = is_file.then(read) else { return false };
    if !quiet {
        report::say(&format!(
            "warning: {first} is read as an input, since there is a drawing of that name; \
             write ./{first} to say so, or rename it to use the command"
        ));
    }
    true
}

fn machines(name: Option<&String>) -> Outcome {
    if let Some(name) = name {
        return files::print(Machine::built_in_toml(name)?.as_bytes());
    }
    let mut list = String::new();
    for name in Machine::names() {
        list += &format!("{name:15}{}\n", Machine::built_in(name)?.description());
    }
    list += "\nStart your own with: fairline machines grbl-pen > my-plotter.toml\n";
    files::print(list.as_bytes())
}
