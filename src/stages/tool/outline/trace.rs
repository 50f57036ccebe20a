//! From a ring of a graph to its true curve, and to the sections in which that is cut.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::holding::Part;
use super::rings::Ring;
use super::{Face, Graph, Kind, Outline, Section};
use crate::geometry::curve::{Curve, Segment};
use crate::geometry::network::Step;
use crate::model::{Line, Operation, Role};

/// One of the cuts along an edge: its operation and which copy it is; `None` for a bridge.
type Cut = Option<(Operation, usize)>;

/// The cuts along an edge, each with the index of its line.
type Cuts = BTreeMap<Cut, usize>;

/// Marks the stretches that the outline's sections stand for as taken.
pub(super) fn outline(graph: &Graph, ring: &Ring, is_apart: &[bool], is_taken: &mut [bool]) -> Outline {
    let network = &graph.network;
    let curve_of = |stretch: usize| network.stretches[stretch].curve;
    let own = |half: usize, is_taken: &[bool]| -> Vec<usize> {
        let is_own = |&stretch: &usize| match ring.drawn {
            Some(drawn) => {
                curve_of(stretch) == drawn || !(graph.is_loop(curve_of(stretch)) || is_taken[stretch])
            }
            None => !is_apart[curve_of(stretch)],
        };
        network.edges[half / 2].stretches.iter().copied().filter(is_own).collect()
    };
    let stretches: Vec<Vec<usize>> = ring.cycle.halves.iter().map(|&half| own(half, is_taken)).collect();
    let curves = || stretches.iter().flatten().map(|&stretch| curve_of(stretch));
    let is_in_pieces = curves().any(|curve| !graph.is_loop(curve));
    let lead =
        curves().min_by_key(|&curve| (graph.line(curve).style.choice, graph.homes[curve])).unwrap_or(0);

    let cuts =
        ring.cycle.halves.iter().zip(&stretches).map(|(&half, own)| (half, cuts(graph, half / 2, own)));
    let (curve, mut sections) = sections(graph, cuts.collect(), ring.drawn);
    let is_loose = curves().any(|curve| graph.is_loose[curve]);
    // Drawing a slit once would open its outline, so the two are parted first.
    let has_slit =
        ring.drawn.is_some_and(|curve| network.stretches_of(curve).len() > ring.cycle.halves.len());
    if graph.rules.moves || (graph.rules.joins && is_loose) || (graph.rules.once && has_slit) {
        stretches.iter().flatten().for_each(|&stretch| is_taken[stretch] = true);
    } else {
        sections.clear();
    }
    let along = |halves: &[usize], closed| {
        Arc::new(Curve::from_segments(&segments(graph, &steps(graph, halves, None)), closed))
    };
    let face = |Part { cycle, anchors }: &Part| Face {
        edge: along(&cycle.halves, true),
        anchors: anchors.iter().map(|run| along(run, false)).collect(),
    };
    Outline {
        line: Line { curve, style: graph.line(lead).style, role: Role::Outline },
        home: graph.homes[lead],
        sections,
        faces: ring.parts.iter().map(face).collect(),
        is_bridged: ring.cycle.halves.iter().any(|half| graph.is_bridge(half / 2)),
        is_scrap: ring.is_scrap,
        is_in_pieces,
    }
}

/// What some of an edge's stretches cut.
#[inline(never)]
fn cuts(graph: &Graph, edge: usize, stretches: &[usize]) -> Cuts {
    let curves = || stretches.iter().map(|&stretch| graph.network.stretches[stretch].curve);
    if graph.is_bridge(edge) {
        return curves().take(1).map(|curve| (None, graph.homes[curve])).collect();
    }
    let mut drawn: Vec<usize> = curves().filter(|&curve| !graph.is_link(curve)).collect();
    if drawn.is_empty() {
        drawn.extend(curves().find(|&curve| graph.kinds[curve] == Kind::Gap));
    }
    let (mut cuts, mut copies) = (Cuts::new(), BTreeMap::<Operation, usize>::new());
    for curve in drawn {
        let operation = graph.lines.header.operation(graph.line(curve).style);
        let copy = copies.entry(operation).or_default();
        cuts.entry(Some((operation, *copy))).or_insert(graph.homes[curve]);
        *copy += usize::from(!graph.rules.once);
    }
    cuts
}

/// The closed curve along half-edges, and the longest sections of it that each cut makes.
#[inline(never)]
fn sections(
    graph: &Graph,
    mut halves: Vec<(usize, Cuts)>,
    drawn: Option<usize>,
) -> (Arc<Curve>, Vec<Section>) {
    let is_alike = |a: &(usize, Cuts), b: &(usize, Cuts)| a.1.keys().eq(b.1.keys());
    let change = halves.windows(2).position(|pair| !is_alike(&pair[0], &pair[1]));
    halves.rotate_left(change.map_or(0, |at| at + 1));
    let (mut all, mut runs) = (Vec::new(), BTreeMap::<Cut, Vec<Section>>::new());
    let mut whole = None;
    for run in halves.chunk_by(is_alike) {
        let steps = steps(graph, &run.iter().map(|&(half, _)| half).collect::<Vec<_>>(), drawn);
        let first = all.len();
        whole = change.map_or_else(|| whole_loop(graph, &steps), |_| None);
        all.extend(whole.map_or_else(|| segments(graph, &steps), |curve| curve.exact_segments().collect()));
        for (&cut, &line) in run[0].1.iter().filter(|_| all.len() > first) {
            let sections = runs.entry(cut).or_default();
            match sections.last_mut() {
                Some(last) if last.segments.end == first => last.segments.end = all.len(),
                _ => sections.push(Section { line: cut.map(|_| line), segments: first..all.len() }),
            }
        }
    }
    for sections in runs.values_mut() {
        if let [first, .., last] = &mut sections[..]
            && (first.segments.start, last.segments.end) == (0, all.len())
        {
            last.segments.end += first.segments.end;
            sections.remove(0);
        }
    }
    let curve = whole.map_or_else(|| Arc::new(Curve::from_segments(&all, true)), Arc::clone);
    (curve, runs.into_values().flatten().collect())
}

/// A stretch for each half-edge. They stay on one curve for as long as they can, and on the `drawn` one always.
fn steps(graph: &Graph, halves: &[usize], drawn: Option<usize>) -> Vec<Step> {
    let (network, mut current) = (&graph.network, drawn);
    let mut steps = Vec::with_capacity(halves.len());
    for &half in halves {
        let rank = |&stretch: &usize| {
            let curve = network.stretches[stretch].curve;
            (Some(curve) != current, !graph.is_loop(curve), curve)
        };
        if let Some(stretch) = network.edges[half / 2].stretches.iter().copied().min_by_key(rank) {
            current = Some(network.stretches[stretch].curve);
            steps.push(network.step(stretch, half));
        }
    }
    steps
}

/// The loop that the steps go once round, if they do.
fn whole_loop<'a>(graph: &'a Graph, steps: &[Step]) -> Option<&'a Arc<Curve>> {
    let curve = graph.network.stretches[steps.first()?.0].curve;
    let own = graph.network.stretches_of(curve);
    let is_whole =
        graph.is_loop(curve) && own.len() == steps.len() && steps.iter().all(|step| own.contains(&step.0));
    is_whole.then(|| &graph.network.curves[curve])
}

/// Without the crumbs that a cut next to a joint leaves.
fn segments(graph: &Graph, steps: &[Step]) -> Vec<Segment> {
    let mut segments = Vec::new();
    for part in graph.network.parts(steps) {
        let last = part.segment_count() - 1;
        let is_crumb = |at: usize, segment: &Segment| {
            (at == 0 || at == last) && segment.cubic.hull_length() < graph.rules.slack / 2.0
        };
        let kept = part.exact_segments().enumerate().filter(|(at, segment)| !is_crumb(*at, segment));
        segments.extend(kept.map(|(_, segment)| segment));
    }
    segments
}
