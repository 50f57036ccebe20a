//! `--join` on finished curves: chains those whose ends meet, such as the lines and arcs of one outline.

use crate::base::progress;
use crate::geometry::chains::{self, Junctions};
use crate::model::{Ink, Lines};

/// Each chain takes the place, and the layer, of its earliest piece. Hatching keeps its spacing.
pub(super) fn run(lines: &mut Lines, distance: f64, junctions: Junctions) {
    progress::begin("joining", 0);
    let mut replacements = Vec::new();
    for group in lines.by_operation(|line| !line.curve.is_closed() && line.style.ink != Ink::Hatch) {
        let curves = lines.curves(&group);
        for chain in chains::of_curves(&curves, distance, junctions) {
            let first = chain.first();
            if lines.keeps_direction(&lines.lines[group[first]]) && chain.links.iter().any(|link| link.1) {
                continue;
            }
            for &(piece, _) in &chain.links {
                let line = &lines.lines[group[piece]];
                let new = if piece == first { vec![line.with(chain.curve(&curves))] } else { Vec::new() };
                replacements.push((group[piece], new));
            }
        }
    }
    lines.replace(replacements);
}
