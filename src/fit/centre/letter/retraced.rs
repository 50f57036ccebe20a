//! An engraving font's lines. A font can only hold closed contours, so each runs out and comes back the same way.

use super::marks;
use crate::geometry::chains::{self, Junctions};
use crate::geometry::curve::Curve;
use crate::geometry::overlap;

/// In ems. The two ways are nearer each other than this, and the thinnest hairline fonts are twice as wide.
const WIDEST: f64 = 0.003;
/// Of a contour that comes back the same way, half is left, and a little more at its turns.
const MOST_LEFT: f64 = 0.6;
/// In ems: the radius of the ring for a dot, about that of a full stop in other fonts.
const DOT: f64 = 0.015;

/// Whether a contour holds no area to speak of.
pub(super) fn is_line(contour: &Curve) -> bool {
    // A figure of eight has no area in sum either, so most of the contour must also be doubled.
    let length = contour.length();
    2.0 * contour.area().abs() <= WIDEST * length
        && once(&[contour]).iter().map(Curve::length).sum::<f64>() <= MOST_LEFT * length
}

/// What is drawn for the contours that are too short for a line. A single point only anchors an accent.
pub(super) fn dots(contours: &[&Curve]) -> Vec<Curve> {
    let is_dot = |contour: &&&Curve| contour.length() > 0.0 && once(&[contour]).is_empty();
    contours.iter().filter(is_dot).map(|dot| marks::ring(dot.start(), DOT)).collect()
}

/// The contours' lines, each once, in as few strokes as chaining finds.
pub(super) fn once(contours: &[&Curve]) -> Vec<Curve> {
    let segments = contours.iter().flat_map(|contour| contour.exact_segments());
    let mut whole: Vec<Curve> = segments.map(|segment| Curve::from_segments(&[segment], false)).collect();
    whole.retain(|piece| piece.length() > WIDEST);
    let trimmed = overlap::trim(&whole.iter().collect::<Vec<_>>(), WIDEST);
    let mut pieces = Vec::new();
    for (piece, trimmed) in whole.into_iter().zip(trimmed) {
        pieces.extend(trimmed.map_or(vec![piece], |trimmed| trimmed.kept));
    }
    let pieces: Vec<&Curve> = pieces.iter().collect();
    let (mut strokes, mut is_chained) = (Vec::new(), vec![false; pieces.len()]);
    for chain in chains::of_curves(&pieces, 2.0 * WIDEST, Junctions::Straightest) {
        for &(piece, _) in &chain.links {
            is_chained[piece] = true;
        }
        strokes.push(chain.curve(&pieces));
    }
    let single = pieces.into_iter().zip(is_chained).filter(|(_, is_chained)| !is_chained);
    strokes.extend(single.map(|(piece, _)| piece.clone()));
    strokes
}
