//! `-o 'pen-{layer}.gcode'`: one file for each layer or colour.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::Drawing;
use crate::options::Split;

const LAYER: &str = "{layer}";
const COLOURS: [&str; 2] = ["{colour}", "{color}"];
/// In bytes. File systems allow 255 for the whole name.
const LONGEST_NAME: usize = 100;

/// What an output's name tells apart, if anything.
pub fn split(pattern: &Path) -> Option<Split> {
    let text = pattern.to_str()?;
    match (text.contains(LAYER), COLOURS.iter().any(|mark| text.contains(mark))) {
        (true, true) => Some(Split::LayerAndColour),
        (true, false) => Some(Split::Layer),
        (false, true) => Some(Split::Colour),
        (false, false) => None,
    }
}

/// The files that an output's name stands for, each with its part of the drawing.
pub fn files_of(pattern: &Path, drawing: &Drawing) -> Vec<(PathBuf, Drawing)> {
    let Some(by) = split(pattern) else { return vec![(pattern.to_owned(), drawing.clone())] };
    let (mut files, mut taken) = (Vec::new(), HashSet::new());
    for part in drawing.parts(by) {
        let Some(first) = part.paths().next() else { continue };
        let (colour, layer) = (first.colour.unwrap_or_default().to_string(), safe(first.layer));
        let text = COLOURS
            .iter()
            .fold(pattern.to_string_lossy().into_owned(), |text, mark| text.replace(mark, &colour[1..]));
        let (mut name, mut number) = (text.replace(LAYER, &layer), 1);
        // Names that differ only in case are one file on macOS and Windows.
        while !taken.insert(name.to_lowercase()) {
            number += 1;
            name = text.replace(LAYER, &format!("{layer}-{number}"));
        }
        files.push((name.into(), part));
    }
    files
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
