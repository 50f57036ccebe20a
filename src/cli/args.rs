//! The commands, and which flags each takes.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;
use std::sync::LazyLock;

use crate::{Flag, FlagGroup, FlagKind, Preset};
use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, ArgAction, Command, ValueHint, value_parser};

use super::flags::{self, FileFlag, Takes};
use super::help;

/// What a command that reads inputs does with them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Task {
    Convert(Preset),
    Contour,
    Nearest,
    Sample,
}

/// Each with its name, what it is for, and an example.
const TASKS: [(Task, &str, &str, &str); 5] = [
    (
        Task::Convert(Preset::Plot),
        "plot",
        "Draw with a pen: what the screen shows, each line once, as G-code",
        "art.svg --fit A4 -o 'pen-{colour}.gcode'",
    ),
    (
        Task::Convert(Preset::Cut),
        "cut",
        "Cut with a laser or knife: whole outlines, inner ones first, as G-code",
        "part.dxf --kerf 0.15mm --tabs 3 -o part.gcode",
    ),
    (
        Task::Contour,
        "contour",
        "Draw the contour lines of a list of x, y and z",
        "heights.csv --interval 10 --fit A4 -o map.svg",
    ),
    (
        Task::Nearest,
        "nearest",
        "Print the curve's nearest point to a point, as CSV",
        "points.csv --point 40,25",
    ),
    (Task::Sample, "sample", "Print points at equal steps along each path, as CSV", "points.csv --step 2mm"),
];

impl Task {
    pub const SMOOTH: Self = Self::Convert(Preset::Smooth);

    pub fn named(name: &str) -> Option<Self> {
        TASKS.iter().find(|task| task.1 == name).map(|task| task.0)
    }

    pub fn is_query(self) -> bool {
        matches!(self, Self::Nearest | Self::Sample)
    }

    pub fn takes(self, flag: &Flag) -> bool {
        match (flag.name(), flag.group()) {
            ("point", _) => self == Self::Nearest,
            ("count", _) => matches!(self, Self::Contour | Self::Sample),
            (_, FlagGroup::Queries) => self == Self::Sample,
            (_, FlagGroup::Levels) => self == Self::Contour,
            (_, FlagGroup::Curve | FlagGroup::Drawn | FlagGroup::Pictures) => self != Self::Contour,
            (_, FlagGroup::Output | FlagGroup::Machine) => !self.is_query(),
            _ => true,
        }
    }

    pub fn file_flags(self) -> impl Iterator<Item = &'static FileFlag> {
        flags::READING.iter().chain(if self.is_query() { flags::QUERYING } else { flags::WRITING })
    }

    /// The flags in the order of the help: the task's own first, then group by group.
    fn arguments(self) -> Vec<Arg> {
        use FlagGroup::{Curve, Drawn, Input, Levels, Machine, Output, Pictures, Place, Queries};
        let mut arguments = Vec::new();
        for group in [Levels, Queries, Curve, Input, Drawn, Pictures, Place, Output, Machine] {
            let own = self.file_flags().filter(|flag| flag.group == group).map(file_argument);
            let shared = Flag::all().filter(|flag| flag.group() == group && self.takes(flag));
            for mut argument in own.chain(shared.map(argument)) {
                argument = argument.help_heading(group.heading());
                if self == Self::Sample && argument.get_id() == "count" {
                    let help = "How many points, both ends included [default: 100]";
                    argument = argument.help(help).help_heading(Queries.heading());
                }
                arguments.extend(with_opposite(argument));
            }
        }
        arguments
    }
}

/// The whole command line. The commands in `left_out` are names like any other.
pub fn command(left_out: &[&str]) -> Command {
    let mut command = Command::new("fairline")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Smooths drawings, point lists and pictures, and writes SVG, DXF, G-code, HPGL or JSON")
        .before_help(help::EXAMPLES)
        .after_long_help(help::NOTES)
        .max_term_width(100)
        .args_conflicts_with_subcommands(true)
        .args_override_self(true)
        .args(Task::SMOOTH.arguments());
    for (task, name, about, example) in TASKS.into_iter().filter(|task| !left_out.contains(&task.1)) {
        let example = format!("Example:\n  fairline {name} {example}");
        let subcommand = Command::new(name).about(about).before_help(example).after_long_help(help::NOTES);
        command = command.subcommand(subcommand.args(task.arguments()));
    }
    let action =
        Arg::new("action").value_name("ACTION").required(true).value_parser(["install", "uninstall"]);
    let folder = Arg::new("dir")
        .long("dir")
        .value_name("FOLDER")
        .value_parser(value_parser!(PathBuf))
        .value_hint(ValueHint::DirPath)
        .help("Inkscape's folder of user extensions, if it is not the usual one");
    let shell = Arg::new("shell")
        .value_name("SHELL")
        .required(true)
        .value_parser(value_parser!(clap_complete::Shell));
    command.subcommands([
        Command::new("machines")
            .about("List the built-in machines, or print one as TOML to start from")
            .arg(Arg::new("name").value_name("NAME").help("The machine to print")),
        Command::new("inkscape").about("Install or uninstall the Inkscape extensions").args([action, folder]),
        Command::new("completions").about("Print a completion script for a shell").arg(shell),
        Command::new("man").about("Print the man page"),
    ])
}

fn argument(flag: &'static Flag) -> Arg {
    let argument = described(flag.name(), flag.help()).long(flag.name());
    if flag.kind() == FlagKind::Switch {
        return argument.action(ArgAction::SetTrue);
    }
    let argument = argument
        .value_name(flag.value_name())
        .value_parser(Unparsed(flag.choices().collect()))
        .action(if flag.is_repeatable() { ArgAction::Append } else { ArgAction::Set });
    match (flag.name(), flag.kind()) {
        ("machine" | "edits", _) => argument.value_hint(ValueHint::AnyPath),
        (_, FlagKind::SwitchOrLength) => argument.num_args(0..=1).require_equals(true),
        (_, FlagKind::Choice) => argument,
        _ => argument.allow_hyphen_values(true),
    }
}

fn file_argument(flag: &FileFlag) -> Arg {
    let argument = described(flag.name, flag.help).short(flag.short);
    let paths =
        |argument: Arg, name, hint| argument.value_name(name).value_hint(hint).value_parser(Unparsed(vec![]));
    let named = argument.clone().long(flag.name);
    match flag.takes {
        Takes::Inputs => {
            paths(argument, "INPUT", ValueHint::FilePath).num_args(1..).action(ArgAction::Append)
        }
        Takes::File => paths(named, "FILE", ValueHint::AnyPath),
        Takes::Files => paths(named, "FILE", ValueHint::AnyPath).action(ArgAction::Append),
        Takes::Folder => paths(named, "FOLDER", ValueHint::DirPath),
        Takes::Nothing => named.action(ArgAction::SetTrue),
        Takes::Form => named
            .value_name("FORM")
            .value_parser(Unparsed(vec![("text", ""), ("json", "")]))
            .num_args(0..=1)
            .require_equals(true),
    }
}

fn described(name: &'static str, help: &'static str) -> Arg {
    match help.split_once("\n\n") {
        Some((line, _)) => Arg::new(name).help(line).long_help(help),
        None => Arg::new(name).help(help),
    }
}

/// The argument, and for a switch its `--no-` form. Of the two, the last on the command line counts.
fn with_opposite(argument: Arg) -> Vec<Arg> {
    // clap wants names that last.
    static OPPOSITES: LazyLock<Vec<String>> = LazyLock::new(|| {
        let names = Flag::all().map(Flag::name).chain(Task::SMOOTH.file_flags().map(|flag| flag.name));
        names.map(|name| format!("no-{name}")).collect()
    });
    let is_switch = !argument.get_action().takes_values() || argument.is_require_equals_set();
    let name = OPPOSITES.iter().find(|name| is_switch && name.strip_prefix("no-") == argument.get_long());
    let opposite = name.map(|name| {
        let opposite = Arg::new(name.as_str()).long(name.as_str()).action(ArgAction::SetTrue);
        opposite.overrides_with(argument.get_id().clone()).hide(true)
    });
    std::iter::once(argument).chain(opposite).collect()
}

/// Leaves a value for the library to judge, and only tells the help and the shells of its choices.
#[derive(Clone)]
struct Unparsed(Vec<(&'static str, &'static str)>);

impl TypedValueParser for Unparsed {
    type Value = OsString;

    fn parse_ref(&self, _: &Command, _: Option<&Arg>, value: &OsStr) -> Result<OsString, clap::Error> {
        Ok(value.to_owned())
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let possible = |&(name, help): &(&'static str, &'static str)| match help {
            "" => PossibleValue::new(name),
            _ => PossibleValue::new(name).help(help),
        };
        (!self.0.is_empty()).then(|| Box::new(self.0.iter().map(possible)) as _)
    }
}
