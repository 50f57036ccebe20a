//! Finds a letter's corners on its axis.
//!
//! Round a bend, however tight, the axis is smooth. At a corner the disc touches both outer sides at once, and there
//! the axis has a kink of about half the corner's turn.

use kurbo::Vec2;

use super::ink::Ink;
use crate::fit::skeleton::graph::Graph;
use crate::fit::skeleton::line::angle;

/// The turn is taken over this many radii to either side, and at least this many pixels, which evens out the sampling.
const SPAN: f64 = 0.25;
const LEAST_SPAN: usize = 3;
/// In degrees: the least turn of a kink. That of a diagonal which is cut off level may be little more.
const LEAST_KINK: f64 = 13.0;
/// A kink turns this many times as much as the axis does just before it and just after it, on average.
const SUDDEN: f64 = 2.0;
/// A disc touches what is within this many radii of its centre.
const TOUCHING: f64 = 1.1;

/// Gives each kink a node.
pub(super) fn split(graph: &mut Graph, ink: &Ink) {
    for branch in graph.living().collect::<Vec<_>>() {
        let kinks = find(&graph.branches[branch].points, ink);
        if kinks.is_empty() {
            continue;
        }
        let whole = graph.remove(branch);
        let (mut node, mut start) = (whole.nodes[0], 0);
        for kink in kinks {
            let next = graph.add_node(whole.points[kink]);
            graph.add_branch([node, next], whole.points[start..=kink].to_vec(), whole.width);
            (node, start) = (next, kink);
        }
        graph.add_branch([node, whole.nodes[1]], whole.points[start..].to_vec(), whole.width);
    }
}

/// Their indices, in order.
fn find(points: &[Vec2], ink: &Ink) -> Vec<usize> {
    let turn = |at: usize, span: usize| match (at.checked_sub(span), points.get(at + span)) {
        (Some(before), Some(&after)) => angle(points[at] - points[before], after - points[at]),
        _ => 0.0,
    };
    let spans: Vec<usize> =
        points.iter().map(|&point| ((SPAN * ink.depth(point)) as usize).max(LEAST_SPAN)).collect();
    let turns: Vec<f64> = (0..points.len()).map(|at| turn(at, spans[at])).collect();
    let mut kinks = Vec::new();
    for (at, (&own, &span)) in turns.iter().zip(&spans).enumerate() {
        let (before, after) = (at.saturating_sub(2 * span), (at + 2 * span).min(points.len() - 1));
        let is_sharpest = (before..=after).all(|other| (turns[other], other) <= (own, at));
        let beside = (turn(before, span) + turn(after, span)) / 2.0;
        // Round the notch of a bold W the axis bends so tightly that it hides the kink.
        let touches_corner = || ink.has_corner(points[at], ink.depth(points[at]), TOUCHING);
        if own > LEAST_KINK && is_sharpest && (own > SUDDEN * beside || touches_corner()) {
            kinks.push(at);
        }
    }
    kinks
}
