//! Finds open cuts that would be an outline but for gaps too wide for a bridge.
//!
//! Each end is paired with the nearest that is free, however far. A chain that closes so is an outline if its gaps
//! are narrow for its size, or if it holds what would otherwise be parts.

use kurbo::Vec2;

use super::outline::{Survey, UNSEEN_GAP, WIDEST_BRIDGE};
use crate::geometry::curve::{Builder, Curve};
use crate::geometry::index::Points;
use crate::model::{Choice, Line, Nesting, Role};

/// An end is compared with no more than this many others.
const MOST_RIVALS: usize = 6;
/// A rectangle with a side missing has gaps of less than this share of what is drawn.
const MOST_OPEN: f64 = 0.5;

pub(super) struct Unclosed {
    /// The widest.
    pub gap: [Vec2; 2],
    /// How many outlines lie directly in it.
    pub held: usize,
    pub is_in_part: bool,
}

/// Open cuts with straight lines across their gaps.
struct Chain {
    line: Line,
    widest: [Vec2; 2],
    is_chosen: bool,
}

/// Those that hold a chosen outline, or are chosen themselves.
pub(super) fn find(survey: &Survey) -> Vec<Unclosed> {
    let counts = |line: &&Line| line.style.choice != Choice::Skipped;
    let open = survey.rests.iter().filter(|rest| !rest.divides).map(|rest| &rest.line).filter(counts);
    let chains = chains(&open.filter(|line| line.curve.length() > WIDEST_BRIDGE).collect::<Vec<_>>());
    if chains.is_empty() {
        return Vec::new();
    }
    let outlines: Vec<&Line> = survey.outlines.iter().map(|outline| &outline.line).filter(counts).collect();
    let nesting = Nesting::of(chains.iter().map(|chain| &chain.line).chain(outlines.iter().copied()));
    let mut held = vec![0; chains.len()];
    for (at, outline) in (chains.len()..).zip(&outlines) {
        if let Some(count) = nesting.parent(at).and_then(|parent| held.get_mut(parent)) {
            *count += usize::from(outline.style.is_chosen());
        }
    }
    let mut found = Vec::new();
    for (at, (Chain { line, widest, is_chosen }, held)) in chains.iter().zip(held).enumerate() {
        let mut around = std::iter::successors(nesting.parent(at), |&outer| nesting.parent(outer));
        let outer = around.find_map(|outer| outlines.get(outer.checked_sub(chains.len())?));
        let is_in_part = outer.is_some_and(|outer| outer.role == Role::Outline);
        // The area over the length is half the width of a strip, such as that between two slits of a hinge.
        let is_narrow = (widest[1] - widest[0]).length() * line.curve.length() < line.curve.area().abs();
        if (is_narrow && (*is_chosen || held > 0)) || (held > 0 && !is_in_part) {
            found.push(Unclosed { gap: *widest, held, is_in_part });
        }
    }
    found
}

/// Ends are numbered 2i at the start of line i, and 2i + 1 at its end.
#[inline(never)]
fn chains(open: &[&Line]) -> Vec<Chain> {
    let ends: Vec<Vec2> = open.iter().flat_map(|line| [line.curve.start(), line.curve.end()]).collect();
    let partners = partners(&ends);
    let (mut chains, mut is_seen) = (Vec::new(), vec![false; open.len()]);
    for first in 0..open.len() {
        let (mut builder, mut entry) = (Builder::new(ends[2 * first]), Some(2 * first));
        let (mut gaps, mut drawn, mut is_chosen) = (Vec::new(), 0.0, false);
        while let Some(end) = entry.filter(|end| !std::mem::replace(&mut is_seen[end / 2], true)) {
            let Line { curve, style, .. } = open[end / 2];
            builder.append(&if end % 2 == 0 { Curve::clone(curve) } else { curve.reversed() });
            (drawn, is_chosen, entry) =
                (drawn + curve.length(), is_chosen || style.is_chosen(), partners[end ^ 1]);
            if let Some(next) = entry {
                builder.line_to(ends[next]);
                gaps.push([ends[end ^ 1], ends[next]]);
            }
        }
        let width = |gap: &[Vec2; 2]| (gap[1] - gap[0]).length();
        let is_closed = entry == Some(2 * first) && gaps.iter().map(width).sum::<f64>() <= MOST_OPEN * drawn;
        let widest = gaps.into_iter().max_by(|a, b| width(a).total_cmp(&width(b)));
        if let Some(widest) = widest.filter(|gap| is_closed && width(gap) > UNSEEN_GAP) {
            chains.push(Chain { line: open[first].with(builder.finish(true)), widest, is_chosen });
        }
    }
    chains
}

fn partners(ends: &[Vec2]) -> Vec<Option<usize>> {
    let mut partners = vec![None; ends.len()];
    for (_, one, other) in Points::nearest_pairs(ends, MOST_RIVALS, f64::INFINITY) {
        if partners[one].is_none() && partners[other].is_none() {
            (partners[one], partners[other]) = (Some(other), Some(one));
        }
    }
    partners
}
