//! Gives flat ground a slope, so that a level at its very height has a line.
//!
//! A smooth surface ripples between the sites of a sea or a terrace, and the level line of those ripples
//! is a maze. Such a level is traced on a second surface, on which the plateau leans away from its edge.

use kurbo::Vec2;

use super::levels::Target;
use super::mesh::{Mesh, next};
use super::sites::SAME_HEIGHT;
use crate::base::parallel;
use crate::geometry::index::Points;

/// What the triangles around a site show.
#[derive(Clone, Copy, Default)]
struct Surroundings {
    /// It is on the rim, or next to a site of another height.
    exposed: bool,
    /// It is next to ground on the other side of its level's line, which therefore passes through it.
    on_line: bool,
}

/// The sites at one level, and the sums over the edges that lead from them to other heights.
#[derive(Clone, Default)]
struct Terrace {
    sites: Vec<usize>,
    has_flat_cell: bool,
    steps: usize,
    rise: f64,
    run: f64,
}

/// Tilts the plateaus at the ascending `targets`, and marks the targets that have any.
/// `mesh` has a node for each of the `heights` and no others.
#[inline(never)]
pub(super) fn tilt(mesh: &Mesh, heights: &mut [f64], targets: &mut [Target]) {
    let (terraces, around) = survey(mesh, heights, targets);
    for (target, terrace) in targets.iter_mut().zip(&terraces) {
        // A flat triangle is no sign of a plateau: any three points of one contour line make one.
        let is_flat = terrace.has_flat_cell || terrace.sites.iter().any(|&site| !around[site].exposed);
        target.tilted = is_flat && terrace.steps > 0;
    }
    let chosen: Vec<_> = targets.iter().zip(&terraces).filter(|(target, _)| target.tilted).collect();
    for (index, (target, terrace)) in chosen.iter().enumerate() {
        // Each plateau keeps clear of the next, because they share one surface.
        let room = chosen.get(index + 1).map_or(1.0, |(above, _)| above.height - target.height);
        let rise = (terrace.rise / terrace.steps as f64).min(0.7 * room);
        let rise = if target.ground_is_above { rise } else { -rise };
        let run = terrace.run / terrace.steps as f64;

        let on_line = terrace.sites.iter().filter(|&&site| around[site].on_line);
        let edge = Points::new(&on_line.map(|&site| mesh.nodes[site]).collect::<Vec<Vec2>>());
        let lift = |&site: &usize| {
            let inland =
                edge.by_distance(mesh.nodes[site]).next().map_or(f64::INFINITY, |(_, distance)| distance);
            (site, rise * (inland / run).tanh())
        };
        let lifts: Vec<_> = parallel::map(&terrace.sites, lift);
        lifts.into_iter().for_each(|(site, lift)| heights[site] += lift);
    }
}

fn survey(mesh: &Mesh, heights: &[f64], targets: &[Target]) -> (Vec<Terrace>, Vec<Surroundings>) {
    let target_at = |&height: &f64| {
        let index = targets.partition_point(|target| target.height < height - SAME_HEIGHT);
        targets.get(index).is_some_and(|target| target.height <= height + SAME_HEIGHT).then_some(index)
    };
    let levels: Vec<Option<usize>> = heights.iter().map(target_at).collect();
    let mut terraces = vec![Terrace::default(); targets.len()];
    let mut around = vec![Surroundings::default(); heights.len()];
    for edge in 0..3 * mesh.triangle_count() {
        let (site, ends) = (mesh.start(edge), [mesh.end(edge), mesh.end(next(edge))]);
        let Some(level) = levels[site] else { continue };
        around[site].exposed |= mesh.twin(edge).is_none();
        let is_level_half = |edge: usize| {
            is_diagonal(mesh, edge) && mesh.corners(edge / 3).iter().all(|&node| levels[node] == Some(level))
        };
        terraces[level].has_flat_cell |= is_level_half(edge) && mesh.twin(edge).is_some_and(is_level_half);
        for (other, side) in ends.into_iter().zip([edge, next(next(edge))]) {
            if levels[other] == Some(level) {
                continue;
            }
            around[site].exposed = true;
            // The diagonal of a rectangular cell could as well be the other one.
            if !is_diagonal(mesh, side) {
                let (terrace, rise) = (&mut terraces[level], heights[other] - heights[site]);
                around[site].on_line |= (rise < 0.0) == targets[level].ground_is_above;
                terrace.steps += 1;
                terrace.rise += rise.abs();
                terrace.run += mesh.span(side).length();
            }
        }
    }
    for (site, level) in levels.into_iter().enumerate() {
        if let Some(level) = level {
            terraces[level].sites.push(site);
        }
    }
    (terraces, around)
}

fn is_diagonal(mesh: &Mesh, edge: usize) -> bool {
    mesh.span(next(edge)).dot(mesh.span(next(next(edge)))) == 0.0
}
