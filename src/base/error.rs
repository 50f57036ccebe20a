//! Errors and warnings, each with its place in the input.

use std::fmt;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Why no result was made. Displays as `input, place: cause and what to do`.
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    kind: ErrorKind,
    remark: Box<Remark>,
}

/// What an [`Error`] blames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The options are out of range or have no meaning together.
    Usage,
    /// The input is malformed, ambiguous or has nothing to draw.
    Input,
    /// The input or the result is larger than a documented limit.
    Limit,
    /// The job is unsafe for the machine, or its profile is malformed.
    Machine,
}

/// Something that the result's user should know. Displays like an [`Error`].
#[derive(Clone, Debug, PartialEq)]
pub struct Warning {
    kind: WarningKind,
    remark: Remark,
    advice: Vec<Advice>,
}

/// An option that a [`Warning`] advises.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Advice {
    /// Its flag without the leading `--`, such as `fit` or `no-crop`.
    pub option: &'static str,
    /// Its value as on the command line; `None` for a switch, or if only the user can say.
    pub value: Option<String>,
}

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// Part of the input is not in the result.
    LeftOut,
    /// The input could be read another way.
    Assumption,
    /// The size, place or shape may not be what was meant.
    Geometry,
    /// The result is right, and an option might suit better.
    Hint,
}

/// Where in an input something is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A line of text, counted from 1.
    Line(usize),
    /// An SVG element.
    #[non_exhaustive]
    Element {
        /// The line on which it starts, counted from 1.
        line: usize,
        /// Its tag name.
        tag: String,
        /// Its `id`, if it has one.
        id: Option<String>,
    },
    /// A path, counted from 1 in input order.
    Path(usize),
    /// A value in a JSON document, as a JSON pointer.
    Json(String),
}

#[derive(Clone, Debug, PartialEq)]
struct Remark {
    input: Option<String>,
    place: Option<Place>,
    message: String,
}

impl Remark {
    fn new(message: impl Into<String>) -> Self {
        Self { input: None, place: None, message: message.into() }
    }

    fn name_input(&mut self, name: &str) {
        if self.input.is_none() && !name.is_empty() {
            self.input = Some(name.to_owned());
        }
    }
}

impl Error {
    fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, remark: Box::new(Remark::new(message)) }
    }

    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn machine(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Machine, message)
    }

    /// Adds a place, unless a more exact one is known already.
    pub(crate) fn at(mut self, place: Place) -> Self {
        self.remark.place.get_or_insert(place);
        self
    }

    pub(crate) fn moved_to(mut self, place: Place) -> Self {
        self.remark.place = Some(place);
        self
    }

    pub(crate) fn within(mut self, input: &str) -> Self {
        self.remark.name_input(input);
        self
    }

    /// What is to blame.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Where the fault is, if it has one place.
    pub fn place(&self) -> Option<&Place> {
        self.remark.place.as_ref()
    }

    /// The name of the input that is at fault, if one is.
    pub fn input_name(&self) -> Option<&str> {
        self.remark.input.as_deref()
    }

    /// The cause and what to do, without the place.
    pub fn message(&self) -> &str {
        &self.remark.message
    }
}

impl Warning {
    fn new(kind: WarningKind, message: impl Into<String>) -> Self {
        Self { kind, remark: Remark::new(message), advice: Vec::new() }
    }

    pub(crate) fn advising(mut self, option: &'static str) -> Self {
        self.advice.push(Advice { option, value: None });
        self
    }

    pub(crate) fn advising_value(mut self, option: &'static str, value: impl ToString) -> Self {
        self.advice.push(Advice { option, value: Some(value.to_string()) });
        self
    }

    pub(crate) fn left_out(message: impl Into<String>) -> Self {
        Self::new(WarningKind::LeftOut, message)
    }

    pub(crate) fn assumption(message: impl Into<String>) -> Self {
        Self::new(WarningKind::Assumption, message)
    }

    pub(crate) fn geometry(message: impl Into<String>) -> Self {
        Self::new(WarningKind::Geometry, message)
    }

    pub(crate) fn hint(message: impl Into<String>) -> Self {
        Self::new(WarningKind::Hint, message)
    }

    pub(crate) fn at(mut self, place: Place) -> Self {
        self.remark.place.get_or_insert(place);
        self
    }

    pub(crate) fn within(mut self, input: &str) -> Self {
        self.remark.name_input(input);
        self
    }

    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// Where it applies, if it has one place.
    pub fn place(&self) -> Option<&Place> {
        self.remark.place.as_ref()
    }

    /// The name of the input that it is about, if it is about one.
    pub fn input_name(&self) -> Option<&str> {
        self.remark.input.as_deref()
    }

    /// The options that the text advises, the likeliest first. Any one of them is enough.
    pub fn advice(&self) -> &[Advice] {
        &self.advice
    }

    /// The text, without the place.
    pub fn message(&self) -> &str {
        &self.remark.message
    }
}

impl std::error::Error for Error {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.remark.fmt(f)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.remark.fmt(f)
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (&self.input, &self.place) {
            (Some(input), Some(place)) => write!(f, "{input}, {place}: ")?,
            (Some(input), None) => write!(f, "{input}: ")?,
            (None, Some(place)) => write!(f, "{place}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.message)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Element { line, tag, id: Some(id) } => write!(f, "line {line}, <{tag} id={}>", quoted(id)),
            Self::Element { line, tag, id: None } => write!(f, "line {line}, <{tag}>"),
            Self::Path(number) => write!(f, "path {number}"),
            Self::Json(pointer) => write!(f, "at {}", pointer.escape_debug()),
        }
    }
}

/// A user's text for a message: quoted, shortened, and unable to act on a terminal.
pub(crate) fn quoted(text: &str) -> String {
    let start: String = text.chars().take(40).collect();
    let rest = if start.len() < text.len() { "…" } else { "" };
    format!("{start:?}{rest}")
}

/// A message about one thing, of which there are so many more.
pub(crate) fn and_more(message: &str, more: usize) -> String {
    if more > 0 { format!("{message} (and {more} more like it)") } else { message.to_owned() }
}

/// A count with its noun, as in "1 path" and "2 paths".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
