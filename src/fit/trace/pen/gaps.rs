//! Carries strokes over faint stretches, and drops the whiskers of a rough pencil.

use std::collections::HashMap;

use kurbo::Vec2;

use super::ink::Ink;
use crate::base::quantile::quantile;
use crate::fit::skeleton::graph::{End, Graph};
use crate::fit::skeleton::line::{self, angle, unit};
use crate::geometry::index::{Points, around};

/// The longest gap, in pens, between two ends, and between an end and the side of a stroke.
const BETWEEN_ENDS: f64 = 8.0;
const TO_A_SIDE: f64 = 2.5;
/// How far, in degrees, an end may point away from the end that it joins.
const AIM: f64 = 40.0;
/// The blur of two marks that nearly touch reaches this share of their darkness between them.
const HALO: f64 = 0.2;

/// Some darkness must run through a gap, so a dashed line stays dashed and an i keeps its dot.
pub(super) fn bridge(graph: &mut Graph, ink: &Ink, pen: f64) {
    let is_veiled = |from: Vec2, to: Vec2, share: f64| {
        let aside = unit(to - from).turn_90() * (0.3 * pen);
        let darkest = |point: Vec2| {
            [point - aside, point, point + aside]
                .map(|p| ink.darkness.sample(p))
                .into_iter()
                .fold(0.0, f64::max)
        };
        let faintest = quantile(line::resampled(&[from, to]).into_iter().map(darkest), 0.05);
        faintest > ink.trail.max(share * darkest(from).min(darkest(to)))
    };
    let tips = free_ends(graph, pen);
    let places = Points::numbered(tips.iter().map(|tip| tip.place).enumerate());
    let mut pairs = Vec::new();
    for (index, a) in tips.iter().enumerate() {
        for (other, _) in
            places.within(around(a.place, BETWEEN_ENDS * pen)).filter(|&(other, _)| other > index)
        {
            let b = &tips[other];
            let chord = b.place - a.place;
            let (gap, aim) = (chord.hypot() / pen, angle(a.heading, chord).max(angle(b.heading, -chord)));
            let is_whole = a.end.branch == b.end.branch
                && graph.branches[a.end.branch].points.len() as f64 <= 3.0 * chord.hypot() + pen;
            if gap < BETWEEN_ENDS
                && aim < AIM + 40.0 / gap.max(1.0)
                && !is_whole
                && is_veiled(a.place, b.place, if gap < TO_A_SIDE { HALO } else { 0.0 })
            {
                pairs.push((gap + aim / 15.0, [a.node, b.node], [a.place, b.place]));
            }
        }
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (_, nodes, places) in pairs {
        if nodes.iter().all(|&node| graph.nodes[node].ends.len() == 1) {
            graph.add_branch(nodes, line::resampled(&places), pen);
        }
    }
    graph.fuse();

    let mut owners = HashMap::new();
    for branch in graph.living() {
        for (step, &point) in graph.branches[branch].points.iter().enumerate() {
            owners.insert(pixel(point), (branch, step));
        }
    }
    let mut landings = Vec::new();
    for tip in free_ends(graph, pen).iter().filter(|tip| tip.heading != Vec2::ZERO) {
        let own = graph.branches[tip.end.branch].points.len() - 1;
        let is_other = |&(branch, step): &(usize, usize)| {
            branch != tip.end.branch || step.abs_diff(own * tip.end.side) as f64 > 4.0 * pen
        };
        let ray = (2..(2.0 * TO_A_SIDE * pen) as usize).map(|k| tip.place + tip.heading * (k as f64 / 2.0));
        let mut hits = ray
            .flat_map(|point| [point, point + tip.heading.turn_90()])
            .filter_map(|point| owners.get(&pixel(point)).copied());
        if let Some((branch, step)) = hits.find(is_other)
            && is_veiled(tip.place, graph.branches[branch].points[step], HALO)
        {
            landings.push((branch, step, tip.node, tip.place));
        }
    }
    // From the far end of each branch, so that the steps of the part that is left stay right.
    landings.sort_by_key(|landing| std::cmp::Reverse((landing.0, landing.1)));
    for landings in landings.chunk_by(|a, b| a.0 == b.0) {
        let mut rest = graph.remove(landings[0].0);
        for &(_, step, tip, from) in landings {
            let place = rest.points[step];
            let node = match step {
                0 => rest.nodes[0],
                _ if step + 1 == rest.points.len() => rest.nodes[1],
                _ => {
                    let node = graph.add_node(place);
                    graph.add_branch([node, rest.nodes[1]], rest.points[step..].to_vec(), rest.width);
                    rest.points.truncate(step + 1);
                    rest.nodes[1] = node;
                    node
                }
            };
            graph.add_branch([tip, node], line::resampled(&[from, place]), pen);
        }
        graph.add_branch(rest.nodes, rest.points, rest.width);
    }
    graph.fuse();
}

fn pixel(point: Vec2) -> (i32, i32) {
    (point.x.round() as i32, point.y.round() as i32)
}

struct Tip {
    end: End,
    node: usize,
    place: Vec2,
    /// Outwards; zero for a dot.
    heading: Vec2,
}

fn free_ends(graph: &Graph, pen: f64) -> Vec<Tip> {
    let ends = graph.living().flat_map(|branch| [0, 1].map(|side| End { branch, side }));
    let tip = |end: End| {
        let place = graph.point(end, 0);
        Tip {
            end,
            node: graph.node(end),
            place,
            heading: unit(place - graph.point(end, (2.0 * pen) as usize + 2)),
        }
    };
    ends.filter(|&end| graph.degree(end) == 1).map(tip).collect()
}

/// Removes short side branches that are much fainter than the stroke that they leave.
pub(super) fn shave(graph: &mut Graph, ink: &Ink, pen: f64) {
    for Tip { end, .. } in free_ends(graph, pen) {
        let points = &graph.branches[end.branch].points;
        if points.is_empty() || graph.degree(end.other()) < 3 {
            continue;
        }
        let own = quantile(points.iter().map(|&point| ink.darkness.sample(point)), 0.4);
        let share = own / ink.darkness.sample(graph.point(end.other(), 0)).max(1.0);
        if (points.len() as f64) < pen * (7.0 - 9.0 * share) {
            graph.remove(end.branch);
        }
    }
    graph.fuse();
}
