//! The parts of a glyph that are no strokes: dots, and solid pictures.

use std::f64::consts::FRAC_PI_8;

use kurbo::Vec2;

use super::ink::Ink;
use crate::fit::skeleton::graph::{Branch, Graph};
use crate::fit::skeleton::line;
use crate::geometry::curve::{Builder, Curve};

/// In radii. A patch whose axis is shorter is a dot.
const LONGEST_DOT: f64 = 0.9;
/// In ems: the radius of the largest full stop, and of the largest disc where heavy strokes meet.
const LARGEST_DOT: f64 = 0.128;
const LARGEST_JUNCTION: f64 = 0.2;
/// A dot is drawn as a ring of this share of its radius. A pen fills that in, and a laser marks it, which it does not
/// do for a point.
const RING: f64 = 0.3;
/// In pixels: how near that ring's cubics are to a circle.
const RING_ERROR: f64 = 0.1;

/// Whether some of the ink is too broad for any stroke or dot.
pub(super) fn is_picture(graph: &Graph, ink: &Ink) -> bool {
    graph.living().any(|branch| {
        let largest = if is_dot(branch, graph, ink) { LARGEST_DOT } else { LARGEST_JUNCTION };
        radius(&graph.branches[branch], ink) > largest * ink.em
    })
}

/// Takes the dots out of the graph, and gives what is drawn for them.
pub(super) fn take_dots(graph: &mut Graph, ink: &Ink) -> Vec<Curve> {
    let dots: Vec<usize> = graph.living().filter(|&branch| is_dot(branch, graph, ink)).collect();
    let mut rings = Vec::new();
    for dot in dots {
        let branch = graph.remove(dot);
        let centre = branch.points[0].lerp(branch.points[branch.points.len() - 1], 0.5);
        rings.push(ring(centre, RING * radius(&branch, ink)));
    }
    rings
}

fn radius(branch: &Branch, ink: &Ink) -> f64 {
    branch.points.iter().map(|&point| ink.depth(point)).fold(0.0, f64::max)
}

fn is_dot(branch: usize, graph: &Graph, ink: &Ink) -> bool {
    let branch = &graph.branches[branch];
    branch.nodes.iter().all(|&node| graph.nodes[node].ends.len() == 1)
        && line::length(&branch.points) < LONGEST_DOT * radius(branch, ink)
}

fn ring(centre: Vec2, radius: f64) -> Curve {
    let mut spoke = Vec2::new(radius, 0.0);
    let mut builder = Builder::new(centre + spoke);
    for _ in 0..4 {
        spoke = spoke.turn_90();
        builder.arc_to(centre + spoke, FRAC_PI_8.tan(), RING_ERROR);
    }
    builder.finish(true)
}
