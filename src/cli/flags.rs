//! The flags about files and messages. All others are the library's, in [`crate::Flag`].

use crate::FlagGroup::{self, Input, Output};

pub struct FileFlag {
    pub name: &'static str,
    pub short: Option<char>,
    pub takes: Takes,
    pub group: FlagGroup,
    pub help: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Takes {
    /// Files, without a flag before them.
    Inputs,
    File,
    Files,
    Folder,
    Nothing,
    /// Nothing, or the form of the statistics.
    Form,
}

pub const READING: &[FileFlag] = &[
    flag(
        "input",
        Takes::Inputs,
        Input,
        "SVG, PDF, DXF, pictures, point lists or JSON; none, or -, is standard input",
    ),
    flag(
        "config",
        Takes::File,
        Input,
        "Take options from a TOML file, each under its flag's name; flags win",
    ),
    flag("font", Takes::Files, Input, "Draw text in this font file, and in none of the system's; repeatable"),
    flag("quiet", Takes::Nothing, Input, "Print errors only").short('q'),
];

pub const WRITING: &[FileFlag] = &[
    flag("output", Takes::Files, Output, OUTPUT_HELP).short('o'),
    flag(
        "out-dir",
        Takes::Folder,
        Output,
        "Convert each input on its own into this folder, in each format of --to",
    ),
    flag("preview", Takes::File, Output, "Picture the curve, or a job's order, travel and tabs, as SVG"),
    flag("stats", Takes::Form, Output, "Print size, counts and a time estimate; also json"),
    flag("check", Takes::Nothing, Output, "Write nothing, and exit 1 if an output is missing or stale"),
    flag("watch", Takes::Nothing, Output, "Convert again whenever an input changes"),
];

pub const QUERYING: &[FileFlag] =
    &[flag("output", Takes::File, Output, "Write to a file instead of standard output").short('o')];

const OUTPUT_HELP: &str =
    "Write a .svg .dxf .gcode .hpgl or .json; repeatable. {layer} or {colour} gives a file for each";

/// Pairs that cannot both be given.
const RIVALS: [[&str; 2]; 2] = [["output", "out-dir"], ["check", "watch"]];

pub fn rival(name: &str) -> Option<&'static str> {
    RIVALS.into_iter().find(|pair| pair.contains(&name))?.into_iter().find(|&other| other != name)
}

const fn flag(name: &'static str, takes: Takes, group: FlagGroup, help: &'static str) -> FileFlag {
    FileFlag { name, short: None, takes, group, help }
}

impl FileFlag {
    const fn short(self, letter: char) -> Self {
        Self { short: Some(letter), ..self }
    }
}
