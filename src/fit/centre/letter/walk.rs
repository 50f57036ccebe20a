//! Follows the branches and the ways between them from end to end, and fits each stroke with lines and cubics.

use kurbo::Vec2;

use super::ink::Ink;
use super::joins::Ways;
use crate::base::quantile::median;
use crate::fit::Corners;
use crate::fit::skeleton::graph::{End, Graph};
use crate::fit::skeleton::line;
use crate::fit::sketch::{self, Fitting};
use crate::geometry::curve::{Builder, Curve};
use crate::geometry::vector::Vector;

/// In ems: how near the fit stays to the centre line. In a light font it is this share of a stem's radius.
const TOLERANCE: f64 = 0.004;
const TOLERANCE_RADII: f64 = 0.25;
/// In tolerances: how far apart the points are that are fitted. More would only take longer.
const SPACING: f64 = 3.0;
/// In a stem's radii: the ripples that are smoothed away. A change of width leaves them on the axis.
const SMOOTHING: f64 = 0.8;
/// In a stem's radii: a run is a line if its axis is this near its own chord, and this near the line between its ends.
const BOW: f64 = 0.25;
const LEAN: f64 = 2.3;
/// In ems: how far its middle may be from that line. In a black letter, a whole bowl is within those radii.
const MOST_ASIDE: f64 = 0.06;
/// A short run may bow by no more than this share of its length.
const BOW_SHARE: f64 = 0.025;

/// The least share of a run that its axis can speak for.
const LEAST_MEASURED: f64 = 0.25;
/// A line is squared up if half its axis is within this many pixels of one height, and its tilt has at most this sine.
const ON_LINE: f64 = 0.6;
const MOST_TILT: f64 = 0.12;

/// A part of a stroke from one corner or end to the next.
#[derive(Default)]
struct Run {
    points: Vec<Vec2>,
    /// Those that are on the axis, and not made up in a junction.
    measured: Vec<Vec2>,
}

struct Stroke {
    runs: Vec<Run>,
    is_closed: bool,
    /// Whether it is closed and has no corner.
    is_round: bool,
    /// Whether its start and its end are on another stroke.
    lands: [bool; 2],
}

#[inline(never)]
pub(super) fn strokes(graph: &Graph, ways: &Ways, ink: &Ink) -> Vec<Curve> {
    let mut is_done = vec![false; graph.branches.len()];
    let loose = graph.ends().filter(|end| ways[end].next.is_none());
    let corners = graph.ends().filter(|end| ways[end].is_corner);
    let mut strokes = Vec::new();
    // What is left after the open strokes is closed, and starts at a corner if it has one.
    for start in loose.chain(corners).chain(graph.ends()) {
        if !is_done[start.branch] {
            strokes.push(follow(start, graph, ways, &mut is_done));
        }
    }
    for stroke in &mut strokes {
        square_up(stroke, ink);
    }
    let mut curves: Vec<Curve> = strokes.iter().map(|stroke| fitted(stroke, ink)).collect();
    for (index, stroke) in strokes.iter().enumerate() {
        for lands in stroke.lands {
            if lands {
                land_exactly(&mut curves, index, ink);
            }
            curves[index] = curves[index].reversed();
        }
    }
    curves
}

/// Marks its branches as done.
fn follow(start: End, graph: &Graph, ways: &Ways, is_done: &mut [bool]) -> Stroke {
    let (mut runs, mut run) = (Vec::new(), Run::default());
    let (mut next, mut last) = (Some(start), &ways[&start]);
    while let Some(end) = next
        && !is_done[end.branch]
    {
        is_done[end.branch] = true;
        let (before, after) = (&ways[&end], &ways[&end.other()]);
        let steps = before.cut..graph.branches[end.branch].points.len() - after.cut;
        let body = steps.map(|step| graph.point(end, step));
        run.points.extend(
            before.points.iter().rev().copied().chain(body.clone()).chain(after.points.iter().copied()),
        );
        run.measured.extend(body);
        if after.is_corner {
            runs.push(std::mem::take(&mut run));
        }
        (next, last) = (after.next, after);
    }
    let is_closed = next.is_some();
    let is_round = is_closed && runs.is_empty();
    if !last.is_corner {
        runs.push(run);
    }
    Stroke { runs, is_closed, is_round, lands: [ways[&start].lands, last.lands] }
}

/// Makes lines exactly level or upright if most of their axis is. A beak or a bracket has only tilted their ends.
fn square_up(stroke: &mut Stroke, ink: &Ink) {
    let count = stroke.runs.len();
    for index in 0..count {
        let run = &stroke.runs[index];
        let Some([from, to]) = squared(run).filter(|_| !stroke.is_round && is_line(run, ink)) else {
            continue;
        };
        stroke.runs[index].points = vec![from, to];
        if stroke.is_closed || index > 0 {
            let before = &mut stroke.runs[(index + count - 1) % count].points;
            before.pop();
            before.push(from);
        }
        if stroke.is_closed || index + 1 < count {
            stroke.runs[(index + 1) % count].points[0] = to;
        }
    }
}

/// The ends of a run on the level or upright line that most of its axis lies on, if there is one.
fn squared(Run { points, measured }: &Run) -> Option<[Vec2; 2]> {
    let ends = [points[0], points[points.len() - 1]];
    let chord = ends[1] - ends[0];
    let across = if chord.x.abs() > chord.y.abs() { Vec2::new(0.0, 1.0) } else { Vec2::new(1.0, 0.0) };
    let level = median(measured.iter().map(|point| point.dot(across)));
    let on_it = measured.iter().filter(|point| (point.dot(across) - level).abs() < ON_LINE).count();
    let is_square = 2 * on_it > measured.len() && chord.dot(across).abs() < MOST_TILT * chord.hypot();
    is_square.then(|| ends.map(|end| end.across(across) + across * level))
}

fn fitted(stroke: &Stroke, ink: &Ink) -> Curve {
    let how = Fitting::new((TOLERANCE * ink.em).min(TOLERANCE_RADII * ink.stem.max(1.0)), Corners::Off);
    let mut builder = Builder::new(stroke.runs[0].points[0]);
    for run in &stroke.runs {
        let end = run.points[run.points.len() - 1];
        if !stroke.is_round && is_line(run, ink) {
            builder.line_to(end);
            continue;
        }
        let sigma = (SMOOTHING * ink.stem).max(1.0);
        let dense = line::faired(&line::resampled(&run.points), sigma, stroke.is_round);
        let (last, steps) =
            (dense.len() - 1, (dense.len() as f64 / (SPACING * how.tolerance)).ceil() as usize);
        let mut points: Vec<Vec2> = (0..=steps).map(|step| dense[step * last / steps]).collect();
        points.dedup();
        if stroke.is_round {
            points.pop();
            return sketch::fit(&points, true, &[], how);
        }
        builder.append(&sketch::fit(&points, false, &[], how));
    }
    builder.finish(stroke.is_closed)
}

fn is_line(Run { points, measured }: &Run, ink: &Ink) -> bool {
    let length = line::length(points);
    // Between heavy junctions too little of the axis may be left to go by.
    let judged = if (measured.len() as f64) < LEAST_MEASURED * length { points } else { measured };
    let farthest = |ends: &[Vec2]| {
        let distances = judged.iter().map(|point| point.distance_to_edge(ends[0], ends[ends.len() - 1]));
        distances.fold(0.0, f64::max)
    };
    // A hairline has less room to lean in than a stem.
    let middle = points[points.len() / 2];
    let aside = middle.distance_to_edge(points[0], points[points.len() - 1]);
    aside < (LEAN * ink.depth(middle).max(1.0)).min(MOST_ASIDE * ink.em)
        && farthest(judged) < (BOW * ink.stem).min(BOW_SHARE * length)
        && farthest(points) < LEAN * ink.stem
}

/// Fitting has moved the strokes a little, so puts the start of one back on the stroke that it landed on.
fn land_exactly(curves: &mut [Curve], index: usize, ink: &Ink) {
    let start = curves[index].start();
    let others = curves.iter().enumerate().filter(|&(other, _)| other != index);
    let places = others.map(|(_, curve)| curve.nearest(start.to_point()));
    let nearest = places.min_by(|a, b| a.distance.total_cmp(&b.distance));
    let Some(nearest) = nearest.filter(|nearest| nearest.distance < ink.stem) else { return };
    let mut segments: Vec<_> = curves[index].exact_segments().collect();
    if let Some(first) = segments.first_mut() {
        *first = first.starting_from(nearest.at.point.to_vec2());
        curves[index] = Curve::from_segments(&segments, false);
    }
}
