//! Runs the binary in a folder of its own.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

pub const BINARY: &str = env!("CARGO_BIN_EXE_fairline");
pub const WAVE: &str = "x,y\n10,10\n30,40\n60,20\n90,45\n";

/// The bare command, `plot` and `cut`. Each is printed, so that a failure shows its own.
pub fn commands() -> impl Iterator<Item = &'static str> {
    ["", "plot", "cut"].into_iter().inspect(|command| println!("under `fairline {command}`"))
}

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
#[must_use = "a run that failed would go unnoticed"]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    /// Standard output, given success.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, 0, "{}", self.err);
        self.out
    }

    /// Standard output, given success and that there is some. Two runs that print nothing would agree.
    #[track_caller]
    pub fn printed(self) -> String {
        let out = self.ok();
        assert!(!out.is_empty(), "nothing was printed");
        out
    }

    /// Standard error, given success.
    #[track_caller]
    pub fn warnings(self) -> String {
        assert_eq!(self.code, 0, "{}", self.err);
        self.err
    }

    /// Asserts a failure that prints nothing but a message with these parts.
    #[track_caller]
    pub fn fails(self, code: i32, parts: &[&str]) {
        assert_eq!((self.code, self.out.as_str()), (code, ""), "{}", self.err);
        parts.iter().for_each(|part| super::assert_has(&self.err, part));
    }
}

pub fn finish(command: &mut Command, input: &str) -> Run {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    // A program that fails early does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let done = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Run { code: done.status.code().unwrap_or(-1), out: text(&done.stdout), err: text(&done.stderr) }
}

impl Folder {
    /// It starts with `wave.csv`.
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.save("wave.csv", WAVE);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn save(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self, folder: &str) -> Vec<String> {
        let mut names: Vec<_> = fs::read_dir(self.path(folder))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// Any program, at home in this folder.
    pub fn program(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).env("HOME", self.0.path());
        command.env_remove("XDG_CONFIG_HOME").env_remove("INKSCAPE_PROFILE_DIR").env_remove("COLUMNS");
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.pipe("", arguments)
    }

    pub fn pipe(&self, input: &str, arguments: &str) -> Run {
        finish(&mut self.program(BINARY, arguments), input)
    }
}
