//! Layer names and colours as DXF allows them.

use std::collections::{BTreeMap, HashSet};

use crate::base::colour::Colour;
use crate::base::error::{Warning, quoted};
use crate::options::DxfVersion;
use crate::plan::Plan;

/// By their numbers in the drawing.
pub(super) type Layers = BTreeMap<usize, Layer>;

pub(super) struct Layer {
    pub name: String,
    pub colour: u8,
}

impl Layer {
    /// One for each layer that holds a path, coloured like its first path.
    #[inline(never)]
    pub fn all(plan: &Plan, version: DxfVersion, warnings: &mut Vec<Warning>) -> Layers {
        let mut colours = BTreeMap::new();
        for path in plan.paths.iter() {
            colours.entry(path.style.layer).or_insert(path.style.colour);
        }
        // CAD programs never plot what lies on Defpoints.
        let (mut layers, mut taken) = (BTreeMap::new(), HashSet::from(["defpoints".to_owned()]));
        for (number, colour) in colours {
            let given = &plan.header.layers[number].name;
            let base = allowed(given, version);
            let mut names =
                std::iter::once(base.clone()).chain((2..).map(|number| format!("{base}_{number}")));
            let name = names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default();
            if name.to_lowercase() != given.to_lowercase() && !given.starts_with('#') {
                warnings.push(Warning::hint(format!(
                    "the layer {} is called {} in DXF",
                    quoted(given),
                    quoted(&name)
                )));
            }
            layers.insert(number, Self { name: in_ascii(&name), colour: index_of(colour) });
        }
        layers
    }
}

/// Leaves room for a number that tells equal names apart.
fn allowed(name: &str, version: DxfVersion) -> String {
    let name = name.trim();
    let kept: String = match version {
        DxfVersion::R12 => {
            let keep = |c: char| {
                if c.is_ascii_alphanumeric() || "$_-".contains(c) { c.to_ascii_uppercase() } else { '_' }
            };
            name.chars().map(keep).take(26).collect()
        }
        DxfVersion::R2000 => {
            // A caret starts an escape in any DXF string, and \U+ has only four digits.
            let keep = |c: char| {
                if c.is_control() || c > '\u{ffff}' || "<>/\\\":;?*=,|`^".contains(c) { '_' } else { c }
            };
            // Of 255 bytes, of which a character beyond ASCII takes seven.
            let mut room = 240_usize;
            let fits = |c: &char| {
                room.checked_sub(if c.is_ascii() { 1 } else { 7 }).inspect(|&left| room = left).is_some()
            };
            name.chars().map(keep).take_while(fits).collect()
        }
    };
    if kept.is_empty() { "_".to_owned() } else { kept }
}

fn in_ascii(name: &str) -> String {
    name.chars().map(|c| if c.is_ascii() { c.to_string() } else { format!("\\U+{:04X}", c as u32) }).collect()
}

/// The nearest of AutoCAD's indexed colours. Black and white are both 7.
pub(super) fn index_of(colour: Option<Colour>) -> u8 {
    let Some(Colour(wanted)) = colour else { return 7 };
    let distance =
        |Colour(rgb)| rgb.into_iter().zip(wanted).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum::<u32>();
    let palette = (1..=254).map(|index| (index, Colour::indexed(index))).chain([(7, Colour::BLACK)]);
    palette.min_by_key(|&(_, colour)| distance(colour)).map_or(7, |(index, _)| index)
}
