//! Errors and warnings as JavaScript gets them.

use fairline::{Advice, Error, ErrorKind, Place, Warning, WarningKind};
use serde::Serialize;
use serde_json::{Value, json};

use crate::order::Fault;

pub type Result<T> = std::result::Result<T, Remark>;

#[derive(Serialize)]
pub struct Remark {
    kind: &'static str,
    /// With the input's name and the place.
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    place: Option<Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    advice: Vec<Value>,
}

impl Remark {
    pub fn usage(message: String) -> Self {
        Self { kind: "usage", message, place: None, advice: Vec::new() }
    }

    /// A fault in the caller's path of this number.
    pub fn in_path(number: usize, cause: &str) -> Self {
        let path = Place::Path(number);
        Self { kind: "input", message: format!("{path}: {cause}"), place: place(&path), advice: Vec::new() }
    }
}

impl From<Fault> for Remark {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Library(error) => error.into(),
            Fault::Usage(message) => Self::usage(message),
        }
    }
}

impl From<Error> for Remark {
    fn from(error: Error) -> Self {
        let kind = match error.kind() {
            ErrorKind::Usage => "usage",
            ErrorKind::Limit => "limit",
            ErrorKind::Machine => "machine",
            _ => "input",
        };
        Self { kind, message: error.to_string(), place: error.place().and_then(place), advice: Vec::new() }
    }
}

impl From<&Warning> for Remark {
    fn from(warning: &Warning) -> Self {
        let kind = match warning.kind() {
            WarningKind::LeftOut => "left-out",
            WarningKind::Assumption => "assumption",
            WarningKind::Hint => "hint",
            _ => "geometry",
        };
        let advice = warning.advice().iter().map(advice).collect();
        Self { kind, message: warning.to_string(), place: warning.place().and_then(place), advice }
    }
}

fn advice(Advice { option, value, .. }: &Advice) -> Value {
    match value {
        Some(value) => json!({ "option": option, "value": value }),
        None => json!({ "option": option }),
    }
}

fn place(place: &Place) -> Option<Value> {
    Some(match place {
        Place::Line(line) => json!({ "line": line }),
        Place::Element { line, tag, id: Some(id), .. } => json!({ "line": line, "tag": tag, "id": id }),
        Place::Element { line, tag, .. } => json!({ "line": line, "tag": tag }),
        Place::Path(path) => json!({ "path": path }),
        Place::Json(pointer) => json!({ "pointer": pointer }),
        _ => return None,
    })
}
