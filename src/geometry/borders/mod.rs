//! The runs that paths share, and the junctions between them, as in a map's topology.
//!
//! [`nodes`] makes one node of all vertices that are within the slack of each other, and [`steps`] leads each path through
//! every node that it passes as near. What runs together then takes the same edges. A node at which the paths that
//! pass do not all take the same two edges is a junction, and from one junction to the next is a run.

mod nodes;
mod steps;

use std::collections::HashMap;

use kurbo::Vec2;

use super::curve::Curve;
use super::vector::Vector;
use steps::{Step, Steps};

/// Two curves of some size that merely touch stay within the slack for up to this many times √(size × slack).
const GRAZE: f64 = 6.0;

/// A part of a path, from one junction or end to the next, or a whole loop that has neither.
pub(crate) struct Stretch {
    pub run: usize,
    /// Whether it goes against the run's direction.
    pub is_backward: bool,
    /// The places on the path of its vertices and of its neighbours', in order. On a loop they count on round.
    pub places: Vec<f64>,
    /// Where it starts and ends, if that is a junction.
    pub junctions: [Option<Vec2>; 2],
}

pub(crate) struct Borders {
    /// For each path, its stretches in order.
    pub paths: Vec<Vec<Stretch>>,
    /// For each run, the most that its stretches may be apart.
    pub gaps: Vec<f64>,
}

/// Takes plane paths, and the least and the most slack. It is more than the least only if their rounding needs it.
#[inline(never)]
pub(crate) fn find(paths: &[&Curve], slacks: [f64; 2]) -> Borders {
    let steps = Steps::new(paths, slacks);
    let is_shared = shared_edges(paths, &steps);
    let junctions = Junctions::new(paths, &steps, &is_shared);
    let (mut borders, mut runs) = (Borders { paths: Vec::new(), gaps: Vec::new() }, HashMap::new());
    for (path, curve) in paths.iter().enumerate() {
        let mut stretches = Vec::new();
        for (taken, cuts) in junctions.split(path, curve, &steps.paths[path]) {
            let key = taken.iter().min_by_key(|step| step.edge).filter(|step| is_shared[step.edge]);
            let run =
                key.map_or(borders.gaps.len(), |step| *runs.entry(step.edge).or_insert(borders.gaps.len()));
            borders.gaps.resize(borders.gaps.len().max(run + 1), 0.0);
            let ends = [taken.first().map(|step| step.nodes[0]), taken.last().map(|step| step.nodes[1])];
            let ends = [0, 1].map(|side| ends[side].filter(|_| cuts[side]));
            let shared = taken.iter().filter(|_| key.is_some());
            let gaps = shared
                .map(|step| steps.gap(step))
                .chain(ends.iter().flatten().map(|&node| steps.spreads[node]));
            borders.gaps[run] = gaps.fold(borders.gaps[run], f64::max);
            stretches.push(Stretch {
                run,
                is_backward: key.is_some_and(|step| step.is_backward),
                places: places(curve, &taken, cuts),
                junctions: ends.map(|node| node.map(|node| steps.nodes[node])),
            });
        }
        borders.paths.push(stretches);
    }
    borders
}

/// Every vertex and node along some steps. Without a cut at an end, they go on to the path's own.
fn places(curve: &Curve, steps: &[Step], [is_cut_before, is_cut_after]: [bool; 2]) -> Vec<f64> {
    let count = curve.segment_count() as f64;
    let mut places = vec![steps.first().filter(|_| is_cut_before).map_or(0.0, |step| step.places[0])];
    let mut lap = 0.0;
    let rest = (!is_cut_after).then_some([count; 2]);
    for [from, to] in steps.iter().map(|step| step.places).chain(rest) {
        let done = places[places.len() - 1];
        lap = if from + lap < done { count } else { lap };
        // Vertices that are one node make no step.
        places.extend((done as usize + 1..(to + lap).ceil() as usize).map(|vertex| vertex as f64));
        places.extend(Some(to + lap).filter(|&to| to > done));
    }
    places
}

/// For each edge, whether it is taken several times, and not only because paths graze each other there.
fn shared_edges(paths: &[&Curve], steps: &Steps) -> Vec<bool> {
    let mut is_shared = vec![false; steps.edges.len()];
    for (curve, own) in paths.iter().zip(&steps.paths) {
        let is_common = |step: &Step| steps.edges[step.edge].is_repeated;
        let longest_graze = GRAZE * (curve.bounds().size().max_side() * steps.slack).sqrt();
        let is_corner = |place: f64| {
            let is_end = !curve.is_closed() && (place == 0.0 || place == curve.segment_count() as f64);
            is_end || place.fract() == 0.0 && curve.turns_sharply(place as usize)
        };
        for common in own.chunk_by(|a, b| is_common(a) == is_common(b)).filter(|chunk| is_common(&chunk[0])) {
            let length: f64 = common
                .iter()
                .map(|step| (steps.nodes[step.nodes[1]] - steps.nodes[step.nodes[0]]).norm())
                .sum();
            let ends = [common[0].places[0], common[common.len() - 1].places[1]];
            if length > longest_graze || common.len() == own.len() || ends.into_iter().any(is_corner) {
                common.iter().for_each(|step| is_shared[step.edge] = true);
            }
        }
    }
    is_shared
}

struct Junctions {
    /// For each node.
    is_junction: Vec<bool>,
    /// For each path, whether it has a border or a junction, and so is cut at the junctions that it passes.
    is_cut: Vec<bool>,
}

impl Junctions {
    fn new(paths: &[&Curve], steps: &Steps, is_shared: &[bool]) -> Self {
        let has_border = |own: &Vec<Step>| own.iter().any(|step| is_shared[step.edge]);
        let mut is_cut: Vec<bool> = steps.paths.iter().map(has_border).collect();
        let mut is_junction = vec![false; steps.nodes.len()];
        // For each node, the first path that passed it and the two edges that it took.
        let mut passages: Vec<Option<(usize, [usize; 2])>> = vec![None; steps.nodes.len()];
        let mut is_end = vec![false; steps.nodes.len()];
        for (path, own) in steps.paths.iter().enumerate() {
            if let (Some(first), Some(last), false) = (own.first(), own.last(), paths[path].is_closed()) {
                for (node, edge) in [(first.nodes[0], first.edge), (last.nodes[1], last.edge)] {
                    is_end[node] = true;
                    is_junction[node] |= is_shared[edge];
                }
            }
            for (arriving, leaving) in joints(paths[path], own).filter(|_| is_cut[path]) {
                let (node, edges) =
                    (leaving.nodes[0], [arriving.edge.min(leaving.edge), arriving.edge.max(leaving.edge)]);
                let is_on_border = edges.iter().any(|&edge| is_shared[edge]);
                // A vertex that happens to lie on another path's edge is no junction.
                if is_on_border || leaving.places[0].fract() == 0.0 {
                    let (first, taken) = *passages[node].get_or_insert((path, edges));
                    let were_on_border = taken.iter().any(|&edge| is_shared[edge]);
                    is_junction[node] |= taken != edges && (first != path || is_on_border || were_on_border);
                    is_junction[node] |= is_on_border && edges[0] == edges[1] && own.len() > 1;
                }
            }
        }
        // An open path that ends on a vertex of an outline goes on meeting it.
        for (path, own) in steps.paths.iter().enumerate().filter(|&(path, _)| paths[path].is_closed()) {
            for step in own.iter().filter(|step| is_end[step.nodes[0]] && step.places[0].fract() == 0.0) {
                (is_junction[step.nodes[0]], is_cut[path]) = (true, true);
            }
        }
        Self { is_junction, is_cut }
    }

    /// The steps of each stretch of a path, and whether it starts and ends at a junction.
    fn split(&self, path: usize, curve: &Curve, steps: &[Step]) -> Vec<(Vec<Step>, [bool; 2])> {
        let is_cut = |node: usize| self.is_cut[path] && self.is_junction[node];
        let mut steps = steps.to_vec();
        match steps.iter().position(|step| is_cut(step.nodes[0])) {
            Some(first) if curve.is_closed() => steps.rotate_left(first),
            None if steps.last().is_none_or(|step| !is_cut(step.nodes[1])) => {
                return vec![(steps, [false; 2])];
            }
            _ => {}
        }
        let stretch = |taken: &[Step]| {
            (taken.to_vec(), [is_cut(taken[0].nodes[0]), is_cut(taken[taken.len() - 1].nodes[1])])
        };
        steps.chunk_by(|_, next| !is_cut(next.nodes[0])).map(stretch).collect()
    }
}

/// The steps before and after each node that a path passes through.
fn joints<'a>(curve: &Curve, steps: &'a [Step]) -> impl Iterator<Item = (&'a Step, &'a Step)> + use<'a> {
    steps.iter().zip(steps.iter().skip(1).chain(steps.first().filter(|_| curve.is_closed())))
}
