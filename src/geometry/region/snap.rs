//! Closed curves as polygons that agree exactly wherever the curves nearly coincide.
//!
//! Two shapes that share an edge seldom flatten to the same points, and the cracks between them would survive a
//! union. So each vertex moves onto a vertex of another ring nearby, or else is added to the edges that pass it,
//! as in the snapping noder of the JTS Topology Suite.

use std::ops::Range;
use std::sync::Arc;

use kurbo::{Rect, Vec2};

use crate::base::parallel::{self, WORTH_A_THREAD};
use crate::base::sort::Sort;
use crate::geometry::curve::Curve;
use crate::geometry::index::{Boxes, NOWHERE, around};
use crate::geometry::vector::Vector;

/// How many chords of a ring share a box.
const RUN: usize = 16;

/// Whether anything in a rectangle matters.
pub(super) type Matters<'a> = &'a dyn Fn(Rect) -> bool;

/// One side of a polygon, and the stretch of a ring that it stands for.
#[derive(Clone, Copy)]
pub(super) struct Chord {
    pub ring: usize,
    pub ends: [Vec2; 2],
    /// Each end's segment plus `t`.
    pub places: [f64; 2],
}

impl Chord {
    /// The place on the ring next to a point of the chord.
    pub fn place(&self, point: Vec2) -> f64 {
        let share = point.share_along(self.ends[0], self.ends[1]);
        self.places[0] * (1.0 - share) + self.places[1] * share
    }
}

/// The chords of all rings, in order. They are true to the rings only in the rectangles that `matter`.
pub(super) fn chords(rings: &[Arc<Curve>], matters: Matters, slack: f64) -> Vec<Chord> {
    let mut chords = Vec::new();
    for (index, ring) in rings.iter().enumerate() {
        flatten(ring, index, matters, slack / 2.0, &mut chords);
    }
    if rings.len() < 2 {
        return chords;
    }
    // A chord's ends move by up to the slack before the vertices that pass it are sought.
    let runs = Runs::new(&chords, 2.0 * slack);
    let mut passed: Vec<(usize, f64, Vec2)> = Vec::new();
    for (ring, vertex) in merge_vertices(&mut chords, &runs, slack) {
        for index in runs.near(vertex, ring) {
            let [start, end] = chords[index].ends;
            let share = vertex.share_along(start, end);
            if share > 0.0 && share < 1.0 && (start.mix(end, share) - vertex).norm() <= slack {
                passed.push((index, share, vertex));
            }
        }
    }
    passed.order_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut passed = passed.into_iter().peekable();
    let mut divided = Vec::with_capacity(chords.len() + passed.len());
    for (index, chord) in chords.into_iter().enumerate() {
        let mut rest = chord;
        while let Some((_, _, vertex)) = passed.next_if(|passed| passed.0 == index) {
            let place = chord.place(vertex);
            divided.push(Chord { ends: [rest.ends[0], vertex], places: [rest.places[0], place], ..chord });
            (rest.ends[0], rest.places[0]) = (vertex, place);
        }
        divided.push(rest);
    }
    divided
}

fn flatten(curve: &Curve, ring: usize, matters: Matters, error: f64, chords: &mut Vec<Chord>) {
    // Around what the last chord stands for, if none of that matters.
    let mut detour: Option<Rect> = None;
    for (index, segment) in curve.exact_segments().enumerate() {
        let bounds = segment.cubic.hull();
        detour = detour.map(|detour| detour.union(bounds)).filter(|&detour| !matters(detour));
        if let Some(last) = chords.last_mut().filter(|_| detour.is_some()) {
            (last.ends[1], last.places[1]) = (segment.end(), index as f64 + 1.0);
            continue;
        }
        detour = Some(bounds).filter(|&bounds| !matters(bounds));
        let steps = if detour.is_some() { 1 } else { segment.cubic.flat_steps(error) };
        let (mut start, mut from) = (segment.start(), index as f64);
        for t in (1..=steps).map(|step| step as f64 / steps as f64) {
            let (end, to) = (segment.point(t), index as f64 + t);
            chords.push(Chord { ring, ends: [start, end], places: [from, to] });
            (start, from) = (end, to);
        }
    }
}

/// The chords, in runs that are looked up together, since most vertices are near no other ring.
struct Runs {
    runs: Vec<Run>,
    boxes: Boxes,
}

impl Runs {
    /// They find what is within `reach` of a chord.
    fn new(chords: &[Chord], reach: f64) -> Self {
        let mut runs: Vec<Run> = Vec::new();
        for run in chords.chunk_by(|a, b| a.ring == b.ring).flat_map(|ring| ring.chunks(RUN)) {
            runs.push(Run::new(run, runs.last().map_or(0, |last| last.indices.end), reach));
        }
        Self { boxes: Boxes::new(runs.iter().map(|run| run.bounds).collect()), runs }
    }

    fn of_other_rings(&self, area: Rect, ring: usize) -> impl Iterator<Item = &Run> {
        self.boxes.near(area).map(|index| &self.runs[index]).filter(move |run| run.ring != ring)
    }

    /// The chords of other rings that may pass near a point.
    fn near(&self, point: Vec2, ring: usize) -> impl Iterator<Item = usize> {
        let passing = self.of_other_rings(around(point, 0.0), ring).filter(move |run| run.may_pass(point));
        passing.flat_map(|run| run.indices.clone())
    }

    /// In order, the chords at whose start another ring may pass.
    fn touching(&self, chords: &[Chord]) -> Vec<usize> {
        let of_runs = |numbers: Range<usize>| {
            let mut touching = Vec::new();
            for run in &self.runs[numbers] {
                let mut touches = [false; RUN];
                for other in self.of_other_rings(run.bounds, run.ring) {
                    for (touches, chord) in touches.iter_mut().zip(&chords[run.indices.clone()]) {
                        *touches = *touches || other.may_pass(chord.ends[0]);
                    }
                }
                touching.extend(run.indices.clone().filter(|index| touches[index - run.indices.start]));
            }
            touching
        };
        parallel::parts(self.runs.len(), WORTH_A_THREAD / RUN, &of_runs).concat()
    }
}

/// Chords of one ring in a row.
struct Run {
    ring: usize,
    indices: Range<usize>,
    bounds: Rect,
    /// A unit vector or zero, and the least and the most of its product with any point that is near a chord.
    across: Vec2,
    strip: [f64; 2],
}

impl Run {
    fn new(chords: &[Chord], first: usize, reach: f64) -> Self {
        let across =
            (chords[chords.len() - 1].ends[1] - chords[0].ends[0]).unit().unwrap_or_default().turn_90();
        let (mut bounds, mut strip) = (NOWHERE, [f64::MAX, f64::MIN]);
        for point in chords.iter().map(|chord| chord.ends[1]).chain([chords[0].ends[0]]) {
            bounds = bounds.union(around(point, reach));
            strip = [strip[0].min(across.dot(point) - reach), strip[1].max(across.dot(point) + reach)];
        }
        Self { ring: chords[0].ring, indices: first..first + chords.len(), bounds, across, strip }
    }

    fn may_pass(&self, point: Vec2) -> bool {
        (self.strip[0]..=self.strip[1]).contains(&self.across.dot(point))
            && self.bounds.overlaps(around(point, 0.0))
    }
}

/// Moves each vertex onto one of an earlier ring within the slack. Gives those near another ring that stay, with their own.
fn merge_vertices(chords: &mut [Chord], runs: &Runs, slack: f64) -> Vec<(usize, Vec2)> {
    let mut staying = Vec::new();
    for index in runs.touching(chords) {
        let Chord { ring, ends: [vertex, _], .. } = chords[index];
        let earlier = runs.near(vertex, ring).map(|other| &chords[other]).filter(|other| other.ring < ring);
        match earlier.map(|other| other.ends[0]).find(|&other| (other - vertex).norm() <= slack) {
            Some(other) => chords[index].ends[0] = other,
            None => staying.push((ring, vertex)),
        }
    }
    for ring in chords.chunk_by_mut(|a, b| a.ring == b.ring) {
        for index in 0..ring.len() {
            ring[index].ends[1] = ring[(index + 1) % ring.len()].ends[0];
        }
    }
    staying
}
