//! The `fairline` command.

fn main() -> std::process::ExitCode {
    fairline::cli::run(&std::env::args_os().collect::<Vec<_>>(), None).into()
}
