//! Options by their flags' names: the one definition behind the command line, config files and plug-ins.

mod choices;
mod flag;
mod table;
mod value;
mod values;

pub(super) use choices::name_of;
pub use flag::{Flag, FlagGroup, FlagKind};
pub use value::Value;

use super::{Format, Options, Preset};
use crate::base::error::{Error, Result};
use crate::fit::surface::{Contouring, Levels};
use crate::geometry::curve::{Measure, Steps};
use crate::geometry::node::Node;

/// How many contours and samples there are unless `count` says.
const USUAL_LEVELS: usize = 10;
const USUAL_SAMPLES: usize = 100;

/// These stand in a command line for a profile and for edits, which are given as text.
const PROFILE_FILE: &str = "machine.toml";
const EDITS_FILE: &str = "edits.json";

/// Options set by their flags' names, as a config file or another language gives them. No file is opened.
///
/// ```
/// use fairline::{Format, Preset, Settings};
///
/// let mut settings = Settings::new(Preset::Plot);
/// settings.set("tolerance", "0.1in")?;
/// settings.set("hide", false)?;
///
/// assert_eq!(settings.options()?.tolerance, Some(2.54));
/// assert_eq!(settings.format(), Format::Gcode);
/// assert_eq!(settings.command_line(&["a.svg"]), "fairline plot a.svg --tolerance 0.1in --no-hide");
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Settings {
    options: Options,
    formats: Vec<Format>,
    contouring: Contouring,
    count: Option<usize>,
    step: Option<f64>,
    measure: Measure,
    points: Vec<Node>,
    given: Vec<(&'static Flag, Given)>,
}

/// A value as the command line would hold it.
#[derive(Clone, Debug, PartialEq)]
enum Given {
    On,
    Off,
    /// One for each time that the flag stands; never none.
    Words(Vec<String>),
}

impl Settings {
    /// The preset's defaults.
    pub fn new(preset: Preset) -> Self {
        Self {
            options: Options::new(preset),
            formats: Vec::new(),
            contouring: Contouring::new(Levels::Count(USUAL_LEVELS)),
            count: None,
            step: None,
            measure: Measure::default(),
            points: Vec::new(),
            given: Vec::new(),
        }
    }

    /// Sets an option, in place of any value that it had. After an error nothing has changed.
    ///
    /// The name is any that [`Flag::named`] knows, so that function tells an unknown name from a bad value.
    /// A list holds the values of a repeatable flag, or the parts of one value, as in `[200, 150]` for `fit`;
    /// an empty one sets nothing. `machine` is the name of a built-in profile, or a profile's TOML text, and
    /// `edits` is the JSON text of such a file.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<()> {
        let (flag, is_opposite) = flag::find(name)?;
        let in_flag = |cause: &str| Error::usage(format!("--{}: {cause}", flag.name));
        let given = match value.into().given_to(flag).map_err(|cause| in_flag(&cause))? {
            Given::Words(_) if is_opposite => return Err(in_flag("its opposite takes true or false")),
            Given::Words(words) if words.is_empty() => return Ok(()),
            Given::On if is_opposite => Given::Off,
            // Not to turn a switch off is not to turn it on.
            Given::Off if is_opposite => return Ok(()),
            given => given,
        };
        let mut in_force = self.given.iter().filter(|(_, other)| *other != Given::Off && given != Given::Off);
        if let Some((rival, _)) = in_force.find(|(other, _)| flag.rivals.contains(&other.name)) {
            let message = format!("--{} and --{} cannot both be given; choose one", rival.name, flag.name);
            return Err(Error::usage(message));
        }
        flag.apply(self, &given).map_err(|cause| in_flag(&cause))?;
        self.given.retain(|(other, _)| other.name != flag.name);
        self.given.push((flag, given));
        Ok(())
    }

    /// The options, once [`Options::check`] has passed them.
    pub fn options(&self) -> Result<Options> {
        self.options.check().map(|()| self.options.clone())
    }

    /// The formats that `to` names, if it is set.
    pub fn formats(&self) -> &[Format] {
        &self.formats
    }

    /// The first format of `to`, else the preset's: SVG for smoothing, and G-code for a machine.
    pub fn format(&self) -> Format {
        let usual = if self.options.preset == Preset::Smooth { Format::Svg } else { Format::Gcode };
        self.formats.first().copied().unwrap_or(usual)
    }

    /// What the flags of [`FlagGroup::Levels`] say.
    pub fn contouring(&self) -> Contouring {
        let levels = self.count.map_or_else(|| self.contouring.levels.clone(), Levels::Count);
        Contouring { levels, ..self.contouring }
    }

    /// What `by`, and `step` or `count`, say about sampling a curve.
    pub fn steps(&self) -> (Measure, Steps) {
        (self.measure, self.step.map_or(Steps::Count(self.count.unwrap_or(USUAL_SAMPLES)), Steps::Every))
    }

    /// The values of `point`, whose nearest points on a curve are wanted.
    pub fn points(&self) -> &[Node] {
        &self.points
    }

    /// The command that does the same, quoted for a POSIX shell.
    ///
    /// `arguments` stand before the flags: the input, `-o` and a file, or first a command such as `contour`.
    /// A profile that was given as text is called `machine.toml`, and edits are called `edits.json`.
    pub fn command_line(&self, arguments: &[&str]) -> String {
        let preset = Some(self.options.preset).filter(|&preset| preset != Preset::Smooth);
        let mut line = vec!["fairline".to_owned()];
        line.extend(preset.map(|preset| name_of(preset).to_owned()));
        line.extend(arguments.iter().map(|argument| for_shell(argument)));
        for (Flag { name, kind, .. }, given) in &self.given {
            let gap = if *kind == FlagKind::SwitchOrLength { '=' } else { ' ' };
            match given {
                Given::On => line.push(format!("--{name}")),
                Given::Off => line.push(format!("--no-{name}")),
                Given::Words(words) => line.extend(words.iter().map(|word| {
                    let word = match *name {
                        "machine" if values::is_profile(word) => PROFILE_FILE,
                        "edits" => EDITS_FILE,
                        _ => word,
                    };
                    format!("--{name}{gap}{}", for_shell(word))
                })),
            }
        }
        line.join(" ")
    }
}

fn for_shell(word: &str) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || "-_.,:/+".contains(letter);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
