//! What is known about one flag.

use super::choices::Words;
use super::table::FLAGS;
use super::values::Parsed;
use super::{Given, Settings};
use crate::base::error::{Error, Result, quoted};

/// How alike, by Jaro and Winkler's measure, a name must be to be suggested. Unrelated words stay below it.
const LIKENESS: f64 = 0.8;

/// One option, as the help, a form or a type definition needs it.
///
/// ```
/// use fairline::Flag;
///
/// assert_eq!(Flag::named("yDown")?.name(), "y-down");
/// assert!(Flag::named("tenson").unwrap_err().message().contains("tension"));
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Flag {
    pub(super) name: &'static str,
    pub(super) value_name: &'static str,
    pub(super) help: &'static str,
    pub(super) group: FlagGroup,
    pub(super) kind: FlagKind,
    pub(super) choices: &'static [Words],
    pub(super) rivals: &'static [&'static str],
    pub(super) setter: Setter,
}

/// Puts a value in its place, or changes nothing and says what is wrong with it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Setter {
    Switch(fn(&mut Settings, bool)),
    /// On, off, or a word.
    Optional(fn(&mut Settings, bool, Option<&str>) -> Parsed<()>),
    One(fn(&mut Settings, &str) -> Parsed<()>),
    Many(fn(&mut Settings, &[String]) -> Parsed<()>),
}

/// What a [`Flag`] takes. Text, as on the command line, suits all but a switch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FlagKind {
    /// True or false.
    Switch,
    /// True, false or a length.
    SwitchOrLength,
    /// A number.
    Number,
    /// Millimetres, or text with a unit.
    Length,
    /// One of [`Flag::choices`].
    Choice,
    /// Text in the form of [`Flag::value_name`], or a number or a list that stands for it.
    Text,
}

/// What a [`Flag`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FlagGroup {
    /// The spline.
    Curve,
    /// Reading.
    Input,
    /// Which lines are drawn.
    Drawn,
    /// Tracing.
    Pictures,
    /// Size and place.
    Place,
    /// Formats.
    Output,
    /// Pens, lasers and knives.
    Machine,
    /// Contour maps only, but for `count`, which also counts samples.
    Levels,
    /// Samples and nearest points only.
    Queries,
}

impl FlagGroup {
    /// Its heading in the help.
    pub fn heading(self) -> &'static str {
        match self {
            Self::Curve => "Curve",
            Self::Input => "Input",
            Self::Drawn => "What is drawn",
            Self::Pictures => "Pictures",
            Self::Place => "Size and place",
            Self::Output => "Output",
            Self::Machine => "Machine",
            Self::Levels => "Levels",
            Self::Queries => "Points on the curve",
        }
    }
}

impl Flag {
    /// Every flag, group by group. Those about files, such as `--output`, are the command's own.
    pub fn all() -> impl Iterator<Item = &'static Flag> {
        FLAGS.iter().copied().flatten()
    }

    /// The flag of a name such as `y-down`, `y_down` or `yDown`, or of a switch's opposite such as `no-hide`.
    /// The error suggests the nearest name, spelled the same way.
    pub fn named(name: &str) -> Result<&'static Flag> {
        find(name).map(|(flag, _)| flag)
    }

    /// Its name on the command line, without the leading `--`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What the help calls its value, such as `LENGTH`; empty for a switch.
    pub fn value_name(&self) -> &'static str {
        self.value_name
    }

    /// One line, perhaps with more after an empty one.
    pub fn help(&self) -> &'static str {
        self.help
    }

    /// What it is about.
    pub fn group(&self) -> FlagGroup {
        self.group
    }

    /// What it takes.
    pub fn kind(&self) -> FlagKind {
        self.kind
    }

    /// Whether it takes a list of values.
    pub fn is_repeatable(&self) -> bool {
        matches!(self.setter, Setter::Many(_))
    }

    /// For a [`FlagKind::Choice`], each name with its help, which may be empty.
    pub fn choices(&self) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
        self.choices.iter().map(|words| (words.name, words.help))
    }

    /// The other words for its choices, such as `center`, which a type definition has to accept too.
    #[doc(hidden)]
    pub fn aliases(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.choices.iter().flat_map(|words| words.aliases).copied()
    }

    /// The names of the flags that cannot be given with it.
    pub fn rivals(&self) -> &'static [&'static str] {
        self.rivals
    }

    pub(super) fn apply(&self, settings: &mut Settings, given: &Given) -> Parsed<()> {
        let words = if let Given::Words(words) = given { &words[..] } else { &[] };
        let (on, word) = (*given != Given::Off, words.first().map(String::as_str));
        match self.setter {
            Setter::Switch(set) => set(settings, on),
            Setter::Optional(set) => set(settings, on, word)?,
            Setter::One(set) => set(settings, word.unwrap_or_default())?,
            Setter::Many(set) => set(settings, words)?,
        }
        Ok(())
    }
}

/// The flag, and whether the name is that of its opposite.
pub(super) fn find(name: &str) -> Result<(&'static Flag, bool)> {
    let hyphenated = hyphenated(name);
    let opposite = hyphenated.strip_prefix("no-");
    let is_switch = |flag: &Flag| matches!(flag.kind, FlagKind::Switch | FlagKind::SwitchOrLength);
    let found =
        Flag::all().find(|flag| flag.name == hyphenated || (Some(flag.name) == opposite && is_switch(flag)));
    found.map(|flag| (flag, opposite.is_some())).ok_or_else(|| {
        let advice = match nearest(opposite.unwrap_or(&name.to_lowercase())) {
            Some(near) => format!("did you mean {}?", spelled_like(name, near)),
            None => "use a flag's name from fairline --help".to_owned(),
        };
        Error::usage(format!("{} is not an option; {advice}", quoted(name)))
    })
}

fn hyphenated(name: &str) -> String {
    let mut result = String::with_capacity(name.len());
    for letter in name.chars() {
        match letter {
            '_' => result.push('-'),
            'A'..='Z' => result.extend(['-', letter.to_ascii_lowercase()]),
            _ => result.push(letter),
        }
    }
    result
}

fn nearest(name: &str) -> Option<&'static str> {
    let scores = Flag::all().map(|flag| (strsim::jaro_winkler(name, flag.name), flag.name));
    scores.filter(|(score, _)| *score >= LIKENESS).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, name)| name)
}

fn spelled_like(model: &str, name: &str) -> String {
    match name.split_once('-') {
        Some((first, second)) if model.contains(char::is_uppercase) => {
            format!("{first}{}{}", second[..1].to_uppercase(), &second[1..])
        }
        // Config files take an underscore too, and Python takes nothing else.
        _ if !model.contains('-') => name.replace('-', "_"),
        _ => name.to_owned(),
    }
}
