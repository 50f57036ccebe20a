//! What is left of a graph's lines once the redrawn outlines have taken their share.

use std::collections::BTreeMap;
use std::sync::Arc;

use kurbo::Vec2;

use super::rings::Found;
use super::{Graph, Kind, Outline, Survey, WIDEST_BRIDGE};
use crate::geometry::curve::Curve;
use crate::geometry::network::Sides;
use crate::geometry::offset::LARGEST_CURL;
use crate::geometry::region::{FillRule, Region};
use crate::geometry::vector::Vector;
use crate::model::Line;

/// Where each side of an edge is tested for being near an outline.
const PROBES: [f64; 5] = [0.5, 0.0, 1.0, 0.19, 0.83];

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

/// What becomes of a stretch.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    /// An outline's section stands for it.
    Taken,
    /// It only repeats an outline, or sticks out of it by less than a gap that is closed.
    Doubled,
    Stays,
}

/// `first_outline` is the index in the survey of the first ring's outline.
#[inline(never)]
pub(super) fn add(
    graph: &Graph,
    found: &Found,
    is_taken: &[bool],
    first_outline: usize,
    survey: &mut Survey,
) {
    let (network, rules) = (&graph.network, graph.rules);
    let redrawn = Redrawn::new(graph, found, first_outline, &survey.outlines);
    for (curve, &kind) in graph.kinds.iter().enumerate() {
        let (own, line, home) = (network.stretches_of(curve), graph.line(curve), graph.homes[curve]);
        let is_link = graph.is_link(curve);
        let is_untouched = graph.is_loop(curve) && !own.clone().any(|stretch| is_taken[stretch]);
        if is_untouched || (is_link && !found.encloses(graph, curve)) {
            continue;
        }
        survey.replaced.extend((!is_link).then_some(home));
        if own.is_empty() {
            // A speck, or shading.
            if line.curve.controls().iter().all(|&point| redrawn.near(point).is_some()) {
                survey.doubled.push(line.clone());
            } else {
                survey.rests.push(Rest { line: line.clone(), home, divides: false, ends: [None; 2] });
            }
            continue;
        }
        let is_uncut = kind == Kind::Bridge || (kind == Kind::Gap && !(rules.moves || rules.joins));
        let may_go = !is_uncut && (rules.moves || !is_link);
        let mut fates =
            fates(graph, curve, is_taken, &|edge| may_go && redrawn.covers(&network.edges[edge].points));
        if graph.is_loop(curve) {
            let first_taken = fates.iter().position(|&(_, fate)| fate == Fate::Taken).unwrap_or(0);
            fates.rotate_left(first_taken);
        }
        for run in fates.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1 != Fate::Taken) {
            let steps: Vec<_> = run.iter().map(|&(stretch, _)| (stretch, false)).collect();
            let parts: Vec<Arc<Curve>> = if run.len() == own.len() {
                vec![network.curves[curve].clone()]
            } else {
                network.parts(&steps).into_iter().map(Arc::new).collect()
            };
            let halves: Vec<usize> = steps.iter().map(|&step| network.half(step)).collect();
            let ends = [halves[0], halves[halves.len() - 1] ^ 1].map(|half| redrawn.left_by(half, graph));
            let divides = halves.iter().any(|half| found.divides[half / 2]);
            for line in parts.into_iter().map(|part| line.with(part)) {
                let is_curl = rules.moves
                    && !divides
                    && !ends.contains(&None)
                    && line.curve.bounds().size().max_side() < LARGEST_CURL;
                if is_uncut {
                    survey.bridges.push(line);
                } else if run[0].1 == Fate::Doubled || is_curl {
                    survey.doubled.extend((!is_link).then_some(line));
                } else {
                    survey.rests.push(Rest { line, home, divides, ends });
                }
            }
        }
    }
}

/// Each stretch of a curve with its fate.
fn fates(
    graph: &Graph,
    curve: usize,
    is_taken: &[bool],
    is_covered: &dyn Fn(usize) -> bool,
) -> Vec<(usize, Fate)> {
    let (network, mut fates) = (&graph.network, Vec::new());
    for stretch in network.stretches_of(curve) {
        let edge = network.stretches[stretch].half / 2;
        let may_go = graph.rules.once || network.edges[edge].length <= WIDEST_BRIDGE;
        let fate = if is_taken[stretch] {
            Fate::Taken
        } else if may_go && is_covered(edge) {
            Fate::Doubled
        } else {
            Fate::Stays
        };
        fates.push((stretch, fate));
    }
    // Only a kerf leads a shared edge on to its outline again. Without one, a line stays whole if any of it stays.
    for run in fates.split_mut(|&(_, fate)| fate == Fate::Taken).filter(|_| !graph.rules.moves) {
        if run.iter().any(|&(_, fate)| fate == Fate::Stays) {
            run.iter_mut().for_each(|(_, fate)| *fate = Fate::Stays);
        }
    }
    fates
}

/// The redrawn outlines of a graph.
struct Redrawn {
    /// For each of their edges: the outline's index in the survey, and what it encloses.
    outlines: BTreeMap<usize, (usize, Region)>,
    sides: Sides,
    reach: f64,
}

impl Redrawn {
    #[inline(never)]
    fn new(graph: &Graph, found: &Found, first_outline: usize, all: &[Outline]) -> Self {
        let mut outlines = BTreeMap::new();
        for (index, ring) in
            (first_outline..).zip(&found.rings).filter(|(at, _)| !all[*at].sections.is_empty())
        {
            let curve = std::slice::from_ref(&all[index].line.curve);
            let inside = Region::within(curve, FillRule::NonZero, graph.rules.slack / 4.0);
            outlines.extend(ring.cycle.halves.iter().map(|half| (half / 2, (index, inside.clone()))));
        }
        Self {
            sides: Sides::new(&graph.network, outlines.keys().copied()),
            outlines,
            reach: graph.rules.closes,
        }
    }

    /// Their nearest edge, if a point is within a gap that is closed of it.
    fn near(&self, point: Vec2) -> Option<usize> {
        let distances = self
            .sides
            .near(point, self.reach)
            .map(|(edge, [from, to])| (point.distance_to_edge(from, to), edge));
        let nearest = distances.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))?;
        (nearest.0 <= self.reach).then_some(nearest.1)
    }

    fn covers(&self, polyline: &[Vec2]) -> bool {
        polyline
            .windows(2)
            .all(|side| PROBES.iter().all(|&share| self.near(side[0].mix(side[1], share)).is_some()))
    }

    /// The outline that a half-edge starts on, and whether it leads into it. No edge crosses an outline.
    fn left_by(&self, half: usize, graph: &Graph) -> Option<(usize, bool)> {
        let (outline, inside) = &self.outlines[&self.near(graph.network.nodes[graph.network.start(half)])?];
        let points = &graph.network.edges[half / 2].points;
        let middle = points[(points.len() - 1) / 2].mix(points[points.len() / 2], 0.5);
        Some((*outline, inside.contains(middle)))
    }
}
