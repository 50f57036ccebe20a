//! Which column of a list holds what, by its header or by `--columns`.

use super::lengths;
use crate::base::error::{Error, Result, Warning, quoted};
use crate::geometry::node::Node;
pub(super) use crate::options::columns::Role;
use crate::options::columns::{Columns, Heading, NAMES};
use crate::options::{Tension, Unit};

/// What a cell holds.
pub(super) enum Cell {
    Number(f64),
    /// A number with a unit, and the factor that converts it to the unit of bare numbers.
    Length(f64, f64),
    Empty,
}

/// Which kinds of coordinate a list has had. With both, the bare ones may be meant in the others' unit.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct UnitUse {
    /// Without a unit, and not zero.
    pub has_bare: bool,
    /// In a unit other than that of bare numbers.
    pub has_other: bool,
}

impl UnitUse {
    pub fn doubt(self, bare: Unit) -> Option<Warning> {
        (self.has_bare && self.has_other).then(|| {
            Warning::assumption(format!(
                "some numbers have a unit, and those without are read as {}; --units gives them another",
                bare.symbol()
            ))
            .advising("units")
        })
    }
}

/// The column of each role.
#[derive(Clone, Debug, Default)]
pub(super) struct Roles {
    columns: [Option<usize>; NAMES.len()],
    /// Whether x and y are longitude and latitude.
    pub geographic: bool,
}

impl Roles {
    pub fn positional(columns: &[usize]) -> Self {
        let mut roles = Self::default();
        for (slot, &column) in roles.columns.iter_mut().zip(columns) {
            *slot = Some(column);
        }
        roles
    }

    /// Whether the headings name both an x and a y.
    pub fn names_axes(headings: &[String]) -> bool {
        !matches!(Self::from_header(headings), Ok(None))
    }

    pub fn from_header(texts: &[String]) -> Result<Option<Self>> {
        let headings: Vec<Heading> = texts.iter().map(|text| Heading::new(text)).collect();
        let all =
            |test: &dyn Fn(&Heading) -> bool| (0..headings.len()).filter(|&i| test(&headings[i])).collect();
        let exact = |names: &[&str]| {
            names.iter().map(|name| all(&|h| h.name == *name)).find(|found: &Vec<_>| !found.is_empty())
        };
        let loose = exact(NAMES[0].1).is_none();
        let found = NAMES.map(|(role, names)| {
            let axis = matches!(role, Role::X | Role::Y) || (role == Role::Z && loose);
            exact(names).unwrap_or_else(|| all(&|heading| axis && heading.mentions(names[0])))
        });
        if found[0].is_empty() || found[1].is_empty() || found[0] == found[1] {
            return Ok(None);
        }
        let mut roles = Self::default();
        for (columns, (role, _)) in found.iter().zip(NAMES) {
            if let [first, second, ..] = columns[..] {
                return Err(Error::input(format!(
                    "columns {} and {} could both be {}; choose with --columns",
                    first + 1,
                    second + 1,
                    role.name()
                )));
            }
            roles.columns[role as usize] = columns.first().copied();
        }
        Ok(Some(roles.noting_degrees(texts)))
    }

    fn noting_degrees(self, headings: &[String]) -> Self {
        let is = |role: Role, names: &[&str]| {
            self.column(role)
                .and_then(|column| headings.get(column))
                .is_some_and(|text| names.contains(&Heading::new(text).name.as_str()))
        };
        Self {
            geographic: is(Role::X, &["lon", "lng", "long", "longitude"])
                && is(Role::Y, &["lat", "latitude"]),
            ..self
        }
    }

    pub fn chosen(Columns(terms): &Columns, headings: &[String]) -> Result<Self> {
        let find = |column: &str| {
            let by_text = || headings.iter().position(|heading| heading.eq_ignore_ascii_case(column));
            let name = Heading::new(column).name;
            let by_name =
                || headings.iter().position(|heading| !name.is_empty() && Heading::new(heading).name == name);
            column
                .parse::<usize>()
                .ok()
                .and_then(|number| number.checked_sub(1))
                .or_else(by_text)
                .or_else(by_name)
        };
        let skips = |column: &str| matches!(column, "_" | "-" | "");
        // Headings win over roles of the same name, so that `--columns x,z` is a side view.
        let in_turn = terms
            .iter()
            .all(|(role, column)| role.is_none() && (skips(column) || Role::named(column).is_some()))
            && terms.iter().any(|(_, column)| skips(column) || find(column).is_none());
        let mut roles = Self::default();
        for (position, (role, column)) in terms.iter().enumerate() {
            let (role, index) = match role {
                Some(role) => (Some(*role), find(column)),
                None if in_turn => (Role::named(column), Some(position)),
                None => {
                    let extra = Role::named(column).filter(|&role| position > 1 && role as usize > 2);
                    let role = extra.or(NAMES[..3].get(position).map(|&(role, _)| role));
                    let unnamed =
                        || Error::usage("--columns: give a fourth column its role, as in tension=4");
                    (Some(role.ok_or_else(unnamed)?), find(column))
                }
            };
            let missing =
                || Error::input(format!("--columns: no column is headed {}; use its number", quoted(column)));
            if let Some(role) = role {
                roles.columns[role as usize] = Some(index.ok_or_else(missing)?);
            }
        }
        if roles.columns[..2].contains(&None) {
            return Err(Error::usage("--columns must give both x and y"));
        }
        Ok(roles.noting_degrees(headings))
    }

    /// Takes as z the column headed like a height, or the only column of numbers that has no role.
    pub fn find_heights(&mut self, numeric: &[usize], headings: &[String]) {
        const NAMES: [&str; 8] = ["height", "elevation", "elev", "ele", "altitude", "alt", "depth", "h"];
        let spare: Vec<usize> =
            numeric.iter().copied().filter(|&column| !self.columns.contains(&Some(column))).collect();
        let is_height = |&column: &usize| {
            headings.get(column).is_some_and(|text| NAMES.contains(&Heading::new(text).name.as_str()))
        };
        let only = spare.first().copied().filter(|_| spare.len() == 1);
        let height = &mut self.columns[Role::Z as usize];
        *height = height.or(spare.iter().copied().find(is_height)).or(only);
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.columns[role as usize]
    }

    /// Whether the first two columns are x and y, and there is nothing else.
    pub fn is_plain(&self) -> bool {
        self.columns == Self::positional(&[0, 1]).columns
    }

    /// A warning if the headings state a unit other than the one in force.
    pub fn unit_conflict(&self, headings: &[String], units: Option<Unit>) -> Option<Warning> {
        let used = units.unwrap_or(Unit::Mm);
        let axes = self.columns[..2].iter().filter_map(|&column| headings.get(column?));
        let foreign = |text: &&String| {
            Heading::new(text).words.iter().skip(1).any(|word| lengths::other_unit(word).is_some())
        };
        if let Some(heading) = axes.clone().find(foreign) {
            let message = format!(
                "the heading {} names a unit that --units lacks, and the numbers are read as {}; --scale converts them",
                quoted(heading),
                used.symbol()
            );
            return Some(Warning::assumption(message).advising("scale"));
        }
        let (heading, stated) =
            axes.filter_map(|text| Some((text, Heading::new(text).unit?))).find(|&(_, unit)| unit != used)?;
        Some(Warning::assumption(format!(
            "the heading {} says {stated}, but the numbers are read as {}; --units {stated} follows the heading",
            quoted(heading),
            used.symbol(),
            stated = stated.symbol()
        )).advising_value("units", stated.symbol()))
    }

    /// One row's node. `cell` gives a column's content, or why that is not a number.
    pub fn node(&self, cell: impl Fn(usize) -> Result<Cell>, units: &mut UnitUse) -> Result<Node> {
        let mut optional = |role: Role| match self.column(role).map(&cell).transpose()? {
            Some(Cell::Number(number)) => {
                units.has_bare |= number != 0.0 && matches!(role, Role::X | Role::Y | Role::Z);
                Ok(Some(number))
            }
            Some(Cell::Length(..)) if matches!(role, Role::Tension | Role::Nu) => {
                Err(Error::input(format!("{} is not a length; remove its unit", role.name())))
            }
            Some(Cell::Length(number, factor)) => {
                units.has_other |= factor != 1.0;
                Ok(Some(number * factor))
            }
            Some(Cell::Empty) | None => Ok(None),
        };
        let mut required = |role: Role| {
            optional(role)?.ok_or_else(|| {
                Error::input(format!("{} is missing; fill it in or remove the row", role.name()))
            })
        };
        let mut node = Node::new(required(Role::X)?, required(Role::Y)?);
        node.z = self.column(Role::Z).map(|_| required(Role::Z)).transpose()?;
        node.tension = match (optional(Role::Tension)?, optional(Role::Nu)?) {
            (Some(_), Some(_)) => {
                return Err(Error::input("tension and nu both set how tight the point is; give one"));
            }
            (tension, nu) => tension.map(Tension::Fraction).or(nu.map(Tension::Nu)),
        };
        if let Some(fault) = node.tension.and_then(Tension::fault) {
            return Err(Error::input(fault));
        }
        if let (Some(dx), Some(dy)) = (optional(Role::Dx)?, optional(Role::Dy)?) {
            node.tangent = Some([dx, dy, optional(Role::Dz)?.unwrap_or(0.0)]);
        }
        Ok(node)
    }
}
