//! What is left of a graph's lines once the redrawn outlines have taken their share.

use std::collections::HashMap;
use std::f64::consts::TAU;
use std::sync::Arc;

use kurbo::{Rect, Vec2};

use super::rings::Found;
use super::{Graph, Kind, Survey, WIDEST_BRIDGE};
use crate::geometry::curve::Curve;
use crate::geometry::index::{Boxes, around};
use crate::geometry::vector::Vector;
use crate::model::Line;

/// A cut that is on no redrawn outline.
pub(crate) struct Rest {
    pub line: Line,
    /// The index of the line that it is, or is a part of.
    pub home: usize,
    /// Whether it parts two areas, as a shared edge or a bend line does.
    pub divides: bool,
    /// For its start and its end: the redrawn outline that it lies on, and whether it leads into that.
    pub ends: [Option<(usize, bool)>; 2],
}

/// `first_outline` is the index in the survey of the first ring's outline.
pub(super) fn add(
    graph: &Graph,
    found: &Found,
    is_taken: &[bool],
    first_outline: usize,
    survey: &mut Survey,
) {
    let network = &graph.network;
    let redrawn = Redrawn::new(graph, found, first_outline, survey);
    let closes_gaps = graph.rules.moves || graph.rules.joins;
    for (curve, &kind) in graph.kinds.iter().enumerate() {
        let (own, line, home) = (network.stretches_of(curve), graph.line(curve), graph.homes[curve]);
        let is_whole = !own.clone().any(|stretch| is_taken[stretch]);
        let is_link = matches!(kind, Kind::Gap | Kind::Bridge);
        if (is_whole && graph.is_loop(curve)) || (is_link && !found.encloses(graph, curve)) {
            continue;
        }
        survey.replaced.extend((!is_link).then_some(home));
        let mut stretches: Vec<usize> = own.collect();
        if graph.is_loop(curve) {
            let first_taken = stretches.iter().position(|&stretch| is_taken[stretch]).unwrap_or(0);
            stretches.rotate_left(first_taken);
        }
        for run in stretches.split(|&stretch| is_taken[stretch]).filter(|run| is_whole || !run.is_empty()) {
            let parts = match is_whole {
                true => vec![network.curves[curve].clone()],
                false => network
                    .parts(&run.iter().map(|&at| (at, false)).collect::<Vec<_>>())
                    .into_iter()
                    .map(Arc::new)
                    .collect(),
            };
            let halves: Vec<usize> = run.iter().map(|&stretch| network.stretches[stretch].half).collect();
            for line in parts.into_iter().map(|part| line.with(part)) {
                if kind == Kind::Bridge || (kind == Kind::Gap && !closes_gaps) {
                    survey.bridges.push(line);
                } else if redrawn.covers(&line.curve, graph) {
                    survey.doubled.extend((!is_link).then_some(line));
                } else {
                    let outward = [halves.first().copied(), halves.last().map(|last| last ^ 1)];
                    let ends = outward.map(|half| redrawn.left_by(half?, graph));
                    let divides = halves.iter().any(|half| found.divides[half / 2]);
                    survey.rests.push(Rest { line, home, divides, ends });
                }
            }
        }
    }
}

/// The redrawn outlines of a graph.
struct Redrawn {
    /// For each node on one: its index, and the half-edges by which it comes and goes.
    turns: HashMap<usize, (usize, usize, usize)>,
    /// Of their edges that are cut.
    sides: Vec<[Vec2; 2]>,
    boxes: Boxes,
}

impl Redrawn {
    fn new(graph: &Graph, found: &Found, first_outline: usize, survey: &Survey) -> Self {
        let (mut turns, mut sides) = (HashMap::new(), Vec::new());
        for (outline, ring) in (first_outline..).zip(&found.rings) {
            for (into, out) in ring.cycle.turns().filter(|_| !survey.outlines[outline].sections.is_empty()) {
                turns.entry(graph.network.start(out)).or_insert((outline, into, out));
                if !graph.is_bridge(out / 2) {
                    sides.extend(
                        graph.network.edges[out / 2].points.windows(2).map(|side| [side[0], side[1]]),
                    );
                }
            }
        }
        let boxes =
            sides.iter().map(|[from, to]| Rect::from_points(from.to_point(), to.to_point())).collect();
        Self { turns, sides, boxes: Boxes::new(boxes) }
    }

    /// The outline that a half-edge leaves, and whether it leads into it.
    fn left_by(&self, half: usize, graph: &Graph) -> Option<(usize, bool)> {
        let &(outline, into, out) = self.turns.get(&graph.network.start(half))?;
        let round_to = |half: usize| (graph.network.angle(half) - graph.network.angle(out)).rem_euclid(TAU);
        Some((outline, round_to(half) < round_to(into ^ 1)))
    }

    /// Whether a curve only repeats an outline, or sticks out of it by less than a gap that is closed.
    fn covers(&self, curve: &Curve, graph: &Graph) -> bool {
        const PROBES: [f64; 5] = [0.5, 0.0, 1.0, 0.19, 0.83];
        let reach = graph.rules.closes;
        let is_near = |point: Vec2| {
            let mut sides = self.boxes.near(around(point, reach)).map(|side| self.sides[side]);
            sides.any(|[from, to]| point.distance_to_edge(from, to) <= reach)
        };
        curve.cubics::<Vec2>().all(|cubic| PROBES.iter().all(|&t| is_near(cubic.eval(t))))
            && (graph.rules.once || curve.length() <= WIDEST_BRIDGE)
    }
}
