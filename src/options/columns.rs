//! `--columns`, and the names by which a heading gives its column a role.

use std::str::FromStr;

use super::Unit;
use crate::base::error::{Error, Result, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    X,
    Y,
    Z,
    Tension,
    Nu,
    Dx,
    Dy,
    Dz,
    Layer,
    Path,
}

/// Each role with the names that stand for it, its own first and then by preference.
pub(crate) const NAMES: [(Role, &[&str]); 10] = [
    (Role::X, &["x", "points0", "easting", "lon", "lng", "long", "longitude"]),
    (Role::Y, &["y", "points1", "northing", "lat", "latitude"]),
    (Role::Z, &["z", "points2"]),
    (Role::Tension, &["tension"]),
    (Role::Nu, &["nu", "ν"]),
    (Role::Dx, &["dx"]),
    (Role::Dy, &["dy"]),
    (Role::Dz, &["dz"]),
    (Role::Layer, &["layer"]),
    (Role::Path, &["path", "pathid", "stroke", "strokeid", "shape", "shapeid", "origfid", "id", "fid"]),
];

impl Role {
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1[0]
    }

    pub fn named(name: &str) -> Option<Self> {
        let name = Heading::new(name).name;
        NAMES.iter().find(|(_, names)| names.contains(&name.as_str())).map(|&(role, _)| role)
    }
}

/// Which columns of a point list hold what. Parses from a list in one of three forms:
///
/// - `2,3` or `east,north,height`: the columns, by number from 1 or by heading, of x, y and z;
/// - `x=3,y=2,tension=t`: a column for each role;
/// - `_,x,y,path`: the role of each column in turn, `_` skipping one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns(pub(crate) Vec<(Option<Role>, String)>);

impl Columns {
    /// Whether it names x and y, and nothing else.
    pub(crate) fn is_top_view(&self) -> bool {
        let role = |(role, column): &(Option<Role>, String)| role.or(Role::named(column));
        matches!(&self.0[..], [x, y] if (role(x), role(y)) == (Some(Role::X), Some(Role::Y)))
    }
}

impl FromStr for Columns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let term = |term: &str| match term.split_once('=') {
            None => Ok((None, term.trim().to_owned())),
            Some((role, column)) => match Role::named(role) {
                Some(role) => Ok((Some(role), column.trim().to_owned())),
                None => Err(Error::usage(format!(
                    "{} is not a role; use x, y, z, tension, nu, dx, dy, dz, layer or path",
                    quoted(role)
                ))),
            },
        };
        let terms: Vec<_> = text.split(',').map(term).collect::<Result<_>>()?;
        if terms.len() < 2 || terms.iter().any(|(_, column)| column == "0") {
            return Err(Error::usage(
                "name at least the columns of x and y, counted from 1, as in 2,3 or x=east,y=north",
            ));
        }
        Ok(Self(terms))
    }
}

/// A heading such as `X [mm]`, taken apart.
pub(crate) struct Heading {
    pub words: Vec<String>,
    pub name: String,
    pub unit: Option<Unit>,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let mut words: Vec<String> = words.map(str::to_lowercase).collect();
        let unit = words.last().filter(|_| words.len() > 1).and_then(|word| word.parse().ok());
        words.truncate(words.len() - usize::from(unit.is_some()));
        Self { name: words.concat(), words, unit }
    }

    /// Whether it is something like `pos_x` or `x1`.
    pub fn mentions(&self, name: &str) -> bool {
        self.words.iter().any(|word| word.trim_end_matches(|c: char| c.is_ascii_digit()) == name)
    }
}
