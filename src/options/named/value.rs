//! The plain values that config files and other languages have.

use super::values::Parsed;
use super::{Flag, FlagKind, Given};

/// A value for [`Settings::set`](super::Settings::set).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// Turns a switch on or off.
    Bool(bool),
    /// A length is in millimetres, and an angle in degrees.
    Number(f64),
    /// As it would follow the flag on the command line.
    Text(String),
    /// The values of a repeatable flag, or the parts of one value.
    List(Vec<Value>),
}

impl Value {
    pub(super) fn given_to(self, flag: &Flag) -> Parsed<Given> {
        let gap = if matches!(flag.name, "fit" | "paper" | "bed") { "x" } else { "," };
        match (self, flag.kind) {
            (Self::Bool(true), FlagKind::Switch | FlagKind::SwitchOrLength) => Ok(Given::On),
            (Self::Bool(false), FlagKind::Switch | FlagKind::SwitchOrLength) => Ok(Given::Off),
            (_, FlagKind::Switch) => Err("expected true or false".into()),
            (Self::List(items), _) if flag.is_repeatable() => words(&items, gap).map(Given::Words),
            (value, _) => words(&[value], gap).map(Given::Words),
        }
    }
}

fn words(values: &[Value], gap: &str) -> Parsed<Vec<String>> {
    let word = |value: &Value| match value {
        Value::Bool(on) => Err(format!("expected text or a number, not {on}")),
        Value::Number(number) => Ok(number.to_string()),
        Value::Text(text) => Ok(text.clone()),
        // A list of points is a drag.
        Value::List(parts) if matches!(parts[..], [Value::List(_), ..]) => Ok(words(parts, ",")?.join(":")),
        Value::List(parts) => Ok(words(parts, ",")?.join(gap)),
    };
    values.iter().map(word).collect()
}

impl From<bool> for Value {
    fn from(on: bool) -> Self {
        Self::Bool(on)
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}
