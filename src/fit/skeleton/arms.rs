//! Where the branches at a junction come clear of each other, and which way they point there.

use kurbo::Vec2;

use super::Depth;
use super::graph::{End, Graph};
use super::line::unit;

/// Two branches are clear of each other this share of their two widths apart, and a pixel: a little more than touching.
const CLEAR: f64 = 0.6;
/// Thinning bends a branch within this many radii of a junction, and a pixel.
const BENT: f64 = 1.2;
/// It is cut back by at most this many widths more, however shallow the crossing.
const MOST_CUT: f64 = 3.0;
/// Its direction is taken over this many widths and pixels, which evens out the jitter and still follows a bend.
const SPAN_WIDTHS: f64 = 1.5;
const SPAN_PIXELS: f64 = 2.0;

/// A branch where it comes clear of a junction.
#[derive(Clone, Copy)]
pub(super) struct Arm {
    pub end: End,
    /// How many of the branch's points lie before it.
    pub cut: usize,
    pub place: Vec2,
    pub inward: Vec2,
    pub width: f64,
}

/// One for each of the ends that meet at a junction.
pub(super) fn of(ends: &[End], graph: &Graph, depth: Depth) -> Vec<Arm> {
    let mut arms = Vec::new();
    for &end in ends {
        let branch = &graph.branches[end.branch];
        let (width, last) = (branch.width, branch.points.len() - 1);
        // A free end keeps a third of the branch, and another junction gets its half.
        let room = if graph.degree(end.other()) == 1 { last * 2 / 3 } else { last.saturating_sub(1) / 2 };
        let least = (BENT * depth(graph.point(end, 0)) + 1.0) as usize;
        let most = least + (MOST_CUT * width) as usize;
        let cut = (least..most).find(|&step| is_clear(end, step, ends, graph)).unwrap_or(most).min(room);
        let span = (SPAN_WIDTHS * width + SPAN_PIXELS) as usize;
        let inward =
            unit(graph.point(end, cut.min(last.saturating_sub(span))) - graph.point(end, cut + span));
        arms.push(Arm { end, cut, place: graph.point(end, cut), inward, width });
    }
    arms
}

/// Whether a branch has left the others of its node behind after so many steps.
fn is_clear(end: End, step: usize, ends: &[End], graph: &Graph) -> bool {
    for &other in ends.iter().filter(|&&other| other != end && graph.node(other) == graph.node(end)) {
        let widths = graph.branches[end.branch].width + graph.branches[other.branch].width;
        if (graph.point(other, step) - graph.point(end, step)).hypot() <= CLEAR * widths + 1.0 {
            return false;
        }
    }
    true
}
