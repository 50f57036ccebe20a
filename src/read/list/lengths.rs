//! Cells that carry a unit, such as `12 mm` or `0.5"`.

use crate::options::{Options, Unit};

/// The units that a cell or a heading may name and `--units` cannot, in millimetres.
const OTHER_UNITS: [(&[&str], f64); 7] = [
    (&["\"", "″", "”"], 25.4),
    (&["ft", "feet", "′"], 304.8),
    (&["yd"], 914.4),
    (&["km"], 1e6),
    (&["um", "µm", "μm"], 1e-3),
    (&["nm"], 1e-6),
    (&["mil"], 0.0254),
];

/// Converts to the unit that a list's bare numbers have.
#[derive(Clone, Copy)]
pub(super) struct Lengths {
    pub bare: Unit,
    millimetres_per_pixel: f64,
}

impl Lengths {
    pub fn new(stated: Option<Unit>, options: &Options) -> Self {
        let bare = options.units.or(stated).unwrap_or(Unit::Mm);
        Self { bare, millimetres_per_pixel: options.millimetres_per_pixel() }
    }

    /// How many bare units make one of the named.
    pub fn factor(self, symbol: &str) -> Option<f64> {
        let size = |unit: Unit| unit.millimetres_at(self.millimetres_per_pixel);
        Some(other_unit(symbol).or_else(|| symbol.parse().ok().map(size))? / size(self.bare))
    }
}

/// The millimetres in a unit that `--units` lacks.
pub(super) fn other_unit(symbol: &str) -> Option<f64> {
    OTHER_UNITS.iter().find(|(symbols, _)| symbols.contains(&symbol)).map(|&(_, size)| size)
}

pub(super) fn is_unit(word: &str) -> bool {
    other_unit(word).is_some() || word.parse::<Unit>().is_ok()
}

/// The text of the number and that of the unit, if the cell ends in one.
pub(super) fn split_unit(cell: &str) -> Option<(&str, &str)> {
    let number = cell.trim_end_matches(|c: char| !c.is_ascii_digit() && c != '.');
    let unit = cell[number.len()..].trim();
    (!number.is_empty() && !unit.is_empty() && is_unit(unit)).then_some((number, unit))
}
