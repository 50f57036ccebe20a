//! The parts of a glyph that are no strokes: dots and slivers.

use std::f64::consts::FRAC_PI_8;

use kurbo::Vec2;

use super::ink::Ink;
use crate::base::portable::Portable;
use crate::fit::centre::{perimeter, twice_area};
use crate::fit::skeleton::graph::Graph;
use crate::geometry::curve::{Builder, Curve};
use crate::geometry::vector::bounds_of;

/// A patch is a dot if the square of its perimeter is at most this many times its area. A circle has 12.6, a square
/// 16, and a hyphen half as high as it is long 18.
const COMPACT: f64 = 17.2;
/// It is at most this many times as long as it is wide. A quotation mark is longer, upright or aslant.
const MOST_ELONGATION: f64 = 1.5;
/// In ems: the radius of the largest dot that stands alone, and of the largest that is part of a heavy letter.
const LARGEST_LONE_DOT: f64 = 0.12;
const LARGEST_DOT: f64 = 0.19;
/// A dot is drawn as a ring of this share of its radius. A pen fills that in, and a laser marks it, which it does not
/// do for a point.
const RING: f64 = 0.3;
/// In radii: how near that ring's cubics are to a circle.
const RING_ERROR: f64 = 0.01;
/// In pixels: the radius of a sliver.
const SLIVER: f64 = 0.5;

/// Takes the dots out of the outlines, and gives what is drawn for them. `None` if one is so large as to be a picture.
#[inline(never)]
pub(super) fn take_dots(outlines: &mut Vec<Vec<Vec2>>, em: f64) -> Option<Vec<Curve>> {
    let holes: Vec<Vec2> =
        outlines.iter().filter(|ring| twice_area(ring) < 0.0).map(|ring| ring[0]).collect();
    let is_dot = |ring: &mut Vec<Vec2>| {
        let bounds = bounds_of(&*ring).unwrap_or_default();
        2.0 * perimeter(ring).powi(2) < COMPACT * twice_area(ring)
            && bounds.size().max_side() < MOST_ELONGATION * bounds.size().min_side()
            && elongation(ring, bounds.center().to_vec2()) < MOST_ELONGATION
            && !holes.iter().any(|hole| bounds.contains(hole.to_point()))
    };
    let dots: Vec<Vec<Vec2>> = outlines.extract_if(.., is_dot).collect();
    let largest = if outlines.is_empty() { LARGEST_LONE_DOT } else { LARGEST_DOT };
    let mut rings = Vec::new();
    for dot in dots {
        let radius = twice_area(&dot) / perimeter(&dot);
        if radius > largest * em {
            return None;
        }
        rings.push(ring(bounds_of(&dot)?.center().to_vec2(), RING * radius));
    }
    Some(rings)
}

/// How many times as far a ring reaches from its centre in one direction as square to that.
fn elongation(ring: &[Vec2], centre: Vec2) -> f64 {
    let spokes = ring.iter().map(|&point| point - centre);
    let longest = spokes.clone().max_by(|a, b| a.hypot2().total_cmp(&b.hypot2())).unwrap_or_default();
    longest.hypot2() / spokes.map(|spoke| spoke.cross(longest).abs()).fold(0.0, f64::max)
}

/// Points of the edge that are in line, such as the feet of two serifs, make flat triangles that pass for ink.
pub(super) fn drop_slivers(graph: &mut Graph, ink: &Ink) {
    for branch in graph.living().collect::<Vec<_>>() {
        if graph.branches[branch].points.iter().all(|&point| ink.depth(point) < SLIVER) {
            graph.remove(branch);
        }
    }
    graph.fuse();
}

pub(super) fn ring(centre: Vec2, radius: f64) -> Curve {
    let mut spoke = Vec2::new(radius, 0.0);
    let mut builder = Builder::new(centre + spoke);
    for _ in 0..4 {
        spoke = spoke.turn_90();
        builder.arc_to(centre + spoke, FRAC_PI_8.tangent(), RING_ERROR * radius);
    }
    builder.finish(true)
}
