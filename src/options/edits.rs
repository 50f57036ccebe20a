//! Changes that were made by hand, each to a few paths. docs/edits.md describes the file.

use std::sync::Arc;

use serde::{Deserialize, Deserializer};

use crate::base::error::{Error, Place, Result};
use crate::base::limits::{self, MAX_COORDINATE};
use crate::fit::anchors::{Anchor, Anchors};
use crate::fit::{Family, Smoothing, Tension};
use crate::geometry::vector::reach_of;
use crate::model::PathName;

const VERSION: u32 = 1;

/// Paths that are deleted, reshaped, added or smoothed in their own way, as the studio saves them.
///
/// ```
/// use fairline::{Drawing, Edits, Options};
///
/// let mut options = Options::default();
/// options.edits = Edits::from_json(r#"{"version": 1, "edits": [{"paths": [{"box": [0, 0, 9, 0], "ends": [0, 0, 9, 0]}], "remove": true}]}"#)?;
/// let drawing = Drawing::from_points([[(0.0, 0.0), (9.0, 0.0)], [(0.0, 5.0), (20.0, 5.0)]], &options)?;
/// assert_eq!(drawing.paths().len(), 1);
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Edits(pub(crate) Arc<[Edit]>);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: u32,
    edits: Vec<Edit>,
}

/// Read first, since a later version may have keys that this one refuses.
#[derive(Deserialize)]
struct Head {
    version: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Edit {
    /// What it changes. With none, it adds a path.
    pub paths: Vec<PathName>,
    pub remove: bool,
    /// Of the one path that takes the place of the others.
    points: Vec<Anchor>,
    closed: bool,
    #[serde(deserialize_with = "family")]
    pub curve: Option<Family>,
    /// 0 is none, whatever the drawing has.
    tolerance: Option<f64>,
    tension: Option<f64>,
}

fn family<'de, D: Deserializer<'de>>(from: D) -> std::result::Result<Option<Family>, D::Error> {
    match String::deserialize(from)?.as_str() {
        "nu" => Ok(Some(Family::Nu)),
        "hobby" => Ok(Some(Family::Hobby)),
        "linear" => Ok(Some(Family::Linear)),
        _ => Err(serde::de::Error::custom("the curve of an edit is nu, hobby or linear")),
    }
}

impl Edits {
    /// Reads the text of a file of edits. An unknown key is an error.
    pub fn from_json(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let Head { version } = serde_json::from_str(text).map_err(unreadable)?;
        if version != VERSION {
            return Err(Error::usage(format!(
                "these edits are of version {version}, and this fairline reads version {VERSION}; update it"
            )));
        }
        let File { edits, .. } = serde_json::from_str(text).map_err(unreadable)?;
        limits::check_points(edits.iter().map(|edit| edit.points.len()).sum())?;
        for (index, edit) in edits.iter().enumerate() {
            if let Some(fault) = edit.fault() {
                return Err(Error::usage(fault).at(Place::Json(format!("/edits/{index}"))));
            }
        }
        Ok(Self(edits.into()))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

fn unreadable(error: serde_json::Error) -> Error {
    let text = error.to_string();
    let cause =
        text.rsplit_once(" at line ").map_or(&*text, |(cause, _)| cause).replace(char::is_control, " ");
    Error::usage(format!("this is no file of edits: {cause}")).at(Place::Line(error.line()))
}

impl Edit {
    pub fn anchors(&self) -> Option<Anchors> {
        (!self.points.is_empty()).then(|| Anchors { list: self.points.clone(), closed: self.closed })
    }

    /// The drawing's smoothing, with what this edit says instead. One of its millimetres is `scale` of the piece's, so
    /// that a path keeps its shape at any size.
    pub fn smoothing(&self, usual: &Smoothing, scale: f64) -> Smoothing {
        // Points that a hand has placed are not left as a polygon because the rest is kept as drawn.
        let inherited = if usual.curve == Family::Hobby { Family::Hobby } else { Family::Nu };
        Smoothing {
            curve: self.curve.unwrap_or(inherited),
            tolerance: self
                .tolerance
                .map(|own| own * scale)
                .or(usual.tolerance)
                .filter(|&tolerance| tolerance > 0.0),
            tension: self.tension.map(Tension::Fraction).or(usual.tension),
            corners: usual.corners,
            closure: usual.closure.filter(|_| self.points.is_empty()),
            error: usual.error,
            ..Smoothing::default()
        }
    }

    fn fault(&self) -> Option<String> {
        let vectors = self.points.iter().flat_map(|anchor| [Some(anchor.point), anchor.before, anchor.after]);
        let reach = reach_of(&vectors.flatten().collect::<Vec<_>>(), std::iter::empty());
        let is_tolerance = |length: f64| length == 0.0 || (1e-12..=MAX_COORDINATE).contains(&length);
        let faults = [
            (
                self.paths.is_empty() && self.points.is_empty(),
                "an edit needs paths to change, or points to add",
            ),
            (self.remove && !self.points.is_empty(), "an edit that removes its paths takes no points"),
            (!self.tolerance.is_none_or(is_tolerance), "the tolerance of an edit is from 0 to 1e9"),
            (reach > MAX_COORDINATE, "a coordinate is beyond the limit of 1e9 mm"),
        ];
        if let Some((_, fault)) = faults.into_iter().find(|&(is_so, _)| is_so) {
            return Some(fault.to_owned());
        }
        let tensions = self.points.iter().filter_map(|anchor| anchor.tension);
        tensions.chain(self.tension.map(Tension::Fraction)).find_map(Tension::fault)
    }
}
