//! What an operator checks: what is a part and what a hole, where each path starts, which way it goes, in what order,
//! and what is left uncut.

use kurbo::Vec2;

use super::canvas::{Canvas, Look};
use crate::geometry::vector::Vector;
use crate::model::{Line, Lines, Role};
use crate::plan::{Plan, Planned};

const STARTS: Look = Look::dot("start and order", "#0b7a53", 5.0);
const ARROWS: Look = Look::line("direction", STARTS.colour, 1.4).unlisted();
const TABS: Look = Look::dot("tabs", "#f08c00", 9.0);
const BRIDGES: Look = Look::dot("bridges", "#8a5a00", 7.0);
const OPEN_ENDS: Look = Look::dot("open ends", "#e0103a", 8.0);
const PARTS: Look = Look::area("parts", "#cfe6fb");
const HOLES: Look = Look::area("holes", "#ffd9a8");
/// More marks than this would hide the lines, so only every few paths get one.
const MOST_STARTS: usize = 80;
/// In pixels: an arrow's length, and how far its barbs reach back and aside.
const ARROW: f64 = 14.0;
const BARB: Vec2 = Vec2::new(5.0, 3.5);

/// Tints what the cuts free, each on top of what lies around it.
pub(super) fn cutouts(lines: &Lines, canvas: &mut Canvas) {
    for Line { curve, role, .. } in lines.freed() {
        canvas.curves(if *role == Role::Hole { HOLES } else { PARTS }, &mut std::iter::once(curve));
    }
}

/// Returns whether every path got its mark.
pub(super) fn marks(plan: &Plan, lines: &Lines, canvas: &mut Canvas) -> bool {
    let paths: Vec<&Planned> = plan.first_pass().collect();
    let (every, scale) = (paths.len().div_ceil(MOST_STARTS), canvas.scale);
    let marked =
        || paths.iter().enumerate().filter(|(index, _)| index % every == 0 || index + 1 == paths.len());
    let barbs = |path: &Planned| {
        let (tip, direction) = arrow(path, scale)?;
        let barb =
            |side: f64| (tip, tip - (direction * BARB.x + direction.turn_90() * (side * BARB.y)) / scale);
        Some([barb(1.0), barb(-1.0)])
    };
    canvas.dots(TABS, &mut plan.tabs.values().copied());
    canvas.lines(ARROWS, &mut marked().filter_map(|(_, path)| barbs(path)).flatten());
    canvas.dots(STARTS, &mut marked().map(|(_, path)| path.moves.start()));
    marked().for_each(|(index, path)| canvas.number(STARTS, index + 1, path.moves.start()));
    let bridges = lines.bridges.iter().filter(|bridge| bridge.style.is_chosen());
    canvas.dots(BRIDGES, &mut bridges.map(|bridge| bridge.curve.start().mix(bridge.curve.end(), 0.5)));
    canvas.dots(OPEN_ENDS, &mut lines.record.open_ends.iter().copied());
    every == 1
}

/// The first point of a path that is an arrow's length from its start, and its direction there.
fn arrow(path: &Planned, scale: f64) -> Option<(Vec2, Vec2)> {
    /// In pixels.
    const FLATNESS: f64 = 0.2;
    let points = path.moves.curve(FLATNESS / scale).flatten(FLATNESS / scale);
    let distance = |point: Vec2| (point - points[0]).norm() * scale;
    let edge = points.windows(2).find(|edge| distance(edge[1]) > ARROW)?;
    let share = (ARROW - distance(edge[0])) / (distance(edge[1]) - distance(edge[0]));
    Some((edge[0].mix(edge[1], share), (edge[1] - edge[0]).unit()?))
}
