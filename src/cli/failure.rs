//! Why a run ends badly, and its exit code.

use std::path::Path;

use crate::ErrorKind;

use super::report::{say, shown};

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// Exit 2.
    Usage(String),
    /// Bad input or I/O: exit 1.
    Run(String),
    /// A usage error, or the help, as clap words it.
    Clap(clap::Error),
}

pub fn usage<T>(message: impl Into<String>) -> Outcome<T> {
    Err(Failure::Usage(message.into()))
}

impl Failure {
    pub fn io(path: &Path, doing: &str, error: &std::io::Error) -> Self {
        let cause = error.to_string();
        let cause = cause.split(" (os error").next().unwrap_or_default().to_lowercase();
        Self::Run(format!("{}: cannot {doing}: {cause}", shown(path)))
    }

    /// Prints it, and returns the exit code.
    pub fn report(self) -> u8 {
        let (message, code) = match self {
            Self::Usage(message) => (message, 2),
            Self::Run(message) => (message, 1),
            Self::Clap(error) => {
                // A closed pipe is silent.
                let _ = error.print();
                return if error.use_stderr() { 2 } else { 0 };
            }
        };
        say(&format!("error: {message}"));
        code
    }
}

impl From<crate::Error> for Failure {
    fn from(error: crate::Error) -> Self {
        match error.kind() {
            ErrorKind::Usage => Self::Usage(error.to_string()),
            _ => Self::Run(error.to_string()),
        }
    }
}

impl From<clap::Error> for Failure {
    fn from(error: clap::Error) -> Self {
        Self::Clap(error)
    }
}
