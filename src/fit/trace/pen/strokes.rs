//! From thinned ink to whole strokes.

use kurbo::Vec2;

use super::ink::Ink;
use super::inks::Tint;
use super::thinning::{self, Depth};
use super::{centre, gaps};
use crate::base::quantile::median;
use crate::fit::skeleton::{Line, Stroke, corners, line, walk};
use crate::fit::trace::raster::Mask;

/// Ends that touch `solid` stay there.
pub(super) fn follow(
    thin: &Mask,
    depth: &Depth,
    ink: &Ink,
    solid: Option<&Mask>,
    tint: &dyn Fn(&[Vec2]) -> Tint,
) -> Vec<Stroke> {
    let mut graph = thinning::graph(thin, depth);
    centre::run(&mut graph, ink);
    let pen =
        median(graph.branches.iter().flat_map(|branch| branch.points.iter().map(|_| branch.width))).max(1.0);
    gaps::bridge(&mut graph, ink, pen);
    gaps::shave(&mut graph, ink, pen);
    let tints: Vec<Tint> = graph.branches.iter().map(|branch| tint(&branch.points)).collect();
    let mismatch = |a: usize, b: usize| tints[a].mismatch(tints[b]);
    let (depth, mut strokes) = (|point: Vec2| depth.at(point), Vec::new());
    for Stroke { line: Line { mut points, is_closed, .. }, width, meets } in
        walk::strokes(&graph, &depth, &mismatch)
    {
        let is_on_solid = |point: Vec2| {
            solid.is_some_and(|solid| {
                (0..9).any(|k| {
                    solid.nearest(point + Vec2::new(f64::from(k % 3 - 1), f64::from(k / 3 - 1)) * 2.0)
                })
            })
        };
        if !is_closed && meets == [false; 2] && line::length(&points) < 0.6 * width.max(pen) {
            if !is_on_solid(points[0]) {
                let (place, width) = centre::dot(points[points.len() / 2], width, ink);
                strokes.push(Stroke {
                    line: Line { points: vec![place], corners: Vec::new(), is_closed },
                    width,
                    meets,
                });
            }
            continue;
        }
        if is_closed {
            points.push(points[0]);
        }
        for is_met in meets.into_iter().filter(|_| !is_closed) {
            points.reverse();
            if !is_met && !is_on_solid(points[points.len() - 1]) {
                points = line::resampled(&points);
                centre::finish(&mut points, width, ink);
            }
        }
        let (mut points, corners) = corners::sharpened(&points, is_closed, width, &depth);
        points.truncate(points.len() - usize::from(is_closed));
        strokes.push(Stroke { line: Line { points, corners, is_closed }, width, meets });
    }
    walk::meet_exactly(&mut strokes);
    strokes
}
