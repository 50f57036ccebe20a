//! Finds a stroke's middle, width and ends finer than a pixel, from the darkness across it.

use kurbo::Vec2;

use super::ink::Ink;
use crate::base::quantile::{median, quantile};
use crate::fit::skeleton::graph::{Branch, Graph};
use crate::fit::skeleton::line::{self, unit};

/// Where a stroke measures this many times its usual width, something else touches it.
const SWOLLEN: f64 = 1.45;

pub(super) fn run(graph: &mut Graph, ink: &Ink) {
    let rings: Vec<bool> = (graph.branches.iter())
        .map(|branch| branch.nodes[0] == branch.nodes[1] && graph.nodes[branch.nodes[0]].ends.len() == 2)
        .collect();
    for (branch, is_ring) in
        graph.branches.iter_mut().zip(rings).filter(|(branch, _)| branch.points.len() > 2)
    {
        centre(branch, is_ring, ink);
    }
}

/// How far from a point the darkness falls to `level`, if it does within `reach`.
pub(super) fn fall(ink: &Ink, from: Vec2, direction: Vec2, level: f64, reach: f64) -> Option<f64> {
    let step = (reach / 24.0).max(0.5);
    let mut before = ink.darkness.sample(from);
    (1..=(reach / step) as usize).find_map(|i| {
        let shade = ink.darkness.sample(from + direction * (i as f64 * step));
        let high = std::mem::replace(&mut before, shade);
        (shade <= level && high > level).then(|| step * (i as f64 - (level - shade) / (high - shade)))
    })
}

fn centre(branch: &mut Branch, is_ring: bool, ink: &Ink) {
    let guide = line::smoothed(&branch.points, (0.35 * branch.width).max(1.0), is_ring);
    let last = guide.len() - 1;
    let across = |i: usize| {
        let normal = unit(guide[(i + 1).min(last)] - guide[i.saturating_sub(1)]).turn_90();
        let point = branch.points[i];
        let peak =
            [-0.25, 0.0, 0.25].map(|share| ink.darkness.sample(point + normal * (share * branch.width)));
        let level = peak.into_iter().fold(0.0, f64::max) / 2.0;
        let [left, right] =
            [normal, -normal].map(|way| fall(ink, point, way, level, 1.3 * branch.width + 2.0));
        Some((normal * ((left? - right?) / 2.0), left? + right?))
    };
    let sections: Vec<Option<(Vec2, f64)>> = (0..=last).map(across).collect();
    let widths = || sections.iter().flatten().map(|section| section.1);
    if widths().count() * 3 < last {
        return;
    }
    let usual = median(widths());
    branch.width = quantile(widths(), 0.4);
    for (point, section) in branch.points.iter_mut().zip(&sections) {
        *point +=
            section.filter(|section| section.1 < SWOLLEN * usual).map_or(Vec2::ZERO, |section| section.0);
    }
    if is_ring {
        branch.points[last] = branch.points[0];
    }
    branch.points = line::resampled(&line::smoothed(&branch.points, 1.0, is_ring));
}

/// Puts the last point where the pen was lifted: half a width short of where the ink stops.
pub(super) fn finish(points: &mut Vec<Vec2>, width: f64, ink: &Ink) {
    // Thinning bends a line's last pixels towards a corner of its end.
    let hook = ((0.6 * width) as usize).min(points.len().saturating_sub(2) / 3);
    points.truncate(points.len() - hook);
    let last = points[points.len() - 1];
    let direction = unit(last - points[points.len().saturating_sub(width as usize + 3)]);
    let level = ink.darkness.sample(last) / 2.0;
    let reach =
        fall(ink, last, direction, level, 2.0 * width + 2.0).map_or(hook as f64, |edge| edge - width / 2.0);
    if reach > 0.2 {
        points.push(last + direction * reach);
    }
}

/// The centre of the darkness around a dot.
pub(super) fn dot(place: Vec2, width: f64, ink: &Ink) -> (Vec2, f64) {
    let level = ink.darkness.sample(place) / 2.0;
    let rim: Vec<Vec2> = (0..16)
        .map(|k| Vec2::from_angle(f64::from(k) * std::f64::consts::TAU / 16.0))
        .map(|way| way * fall(ink, place, way, level, 1.5 * width + 2.0).unwrap_or(width / 2.0))
        .collect();
    // Rays from off the centre reach the rim half as far off, on average.
    let shift = rim.iter().fold(Vec2::ZERO, |sum, &point| sum + point) / 8.0;
    (place + shift, 2.0 * median(rim.iter().map(|&point| (point - shift).hypot())))
}
