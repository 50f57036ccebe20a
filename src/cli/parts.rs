//! `-o 'pen-{layer}.gcode'`: one file for each layer or colour.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::{Drawing, Split};

const LAYER: &str = "{layer}";
const COLOURS: [&str; 2] = ["{colour}", "{color}"];
/// In bytes. File systems allow 255 for the whole name.
const LONGEST_NAME: usize = 100;

/// What the outputs' names tell apart, if anything.
pub fn split<'a>(patterns: impl IntoIterator<Item = &'a PathBuf>) -> Option<Split> {
    let texts: Vec<&str> = patterns.into_iter().filter_map(|pattern| pattern.to_str()).collect();
    let has = |mark: &str| texts.iter().any(|text| text.contains(mark));
    match (has(LAYER), COLOURS.into_iter().any(has)) {
        (true, true) => Some(Split::LayerAndColour),
        (true, false) => Some(Split::Layer),
        (false, true) => Some(Split::Colour),
        (false, false) => None,
    }
}

/// The parts of a drawing with their files, or `None` if the name is that of one file.
pub fn named(pattern: &PathBuf, drawing: &Drawing) -> Option<Vec<(PathBuf, Drawing)>> {
    let (text, mut taken) = (pattern.to_str()?, HashSet::new());
    let name = |part: Drawing| {
        let first = part.paths().next()?;
        let colour = first.colour.unwrap_or_default().to_string();
        let with_colour = COLOURS.iter().fold(text.to_owned(), |text, mark| text.replace(mark, &colour[1..]));
        let layer = safe(first.layer);
        let numbered = (2..).map(|number| format!("{layer}-{number}"));
        let mut names =
            [layer.clone()].into_iter().chain(numbered).map(|layer| with_colour.replace(LAYER, &layer));
        // Names that differ only in case are one file on macOS and Windows.
        let free = names.find(|name| taken.insert(name.to_lowercase()))?;
        Some((Path::new(&free).to_owned(), part))
    };
    Some(drawing.parts(split([pattern])?).into_iter().filter_map(name).collect())
}

/// A layer's name as a part of a file's on any system, which no shell takes for a flag or a folder.
fn safe(layer: &str) -> String {
    let keep = |letter: char| if letter.is_alphanumeric() || "-_".contains(letter) { letter } else { '_' };
    let name: String = layer.chars().map(keep).collect();
    let name = name.trim_matches(['_', '-']);
    let name: String =
        name.char_indices().take_while(|&(at, _)| at < LONGEST_NAME).map(|(_, letter)| letter).collect();
    let device = name.trim_end_matches(|letter: char| letter.is_ascii_digit()).to_ascii_uppercase();
    match device.as_str() {
        _ if name.is_empty() => "layer".to_owned(),
        // Windows keeps these for devices, whatever the extension.
        "CON" | "PRN" | "AUX" | "NUL" | "COM" | "LPT" => name + "_",
        _ => name,
    }
}
