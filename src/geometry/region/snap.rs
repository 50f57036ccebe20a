//! Closed curves as polygons that agree exactly wherever the curves nearly coincide.
//!
//! Two shapes that share an edge seldom flatten to the same points, and the cracks between them would survive a
//! union. So each vertex moves onto a vertex of another ring nearby, or else is added to the edges that pass it,
//! as in the snapping noder of the JTS Topology Suite.

use std::sync::Arc;

use kurbo::{Rect, Vec2};

use crate::geometry::curve::Curve;
use crate::geometry::index::{Boxes, around};
use crate::geometry::vector::Vector;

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

    fn bounds(&self) -> Rect {
        Rect::from_points(self.ends[0].to_point(), self.ends[1].to_point())
    }
}

/// The chords of all rings, in order. They are true to the rings only inside `window`.
pub(super) fn chords(rings: &[Arc<Curve>], window: Rect, slack: f64) -> Vec<Chord> {
    let mut chords = Vec::new();
    for (index, ring) in rings.iter().enumerate() {
        flatten(ring, index, window, slack / 2.0, &mut chords);
    }
    if rings.len() < 2 {
        return chords;
    }
    // A chord's ends move by up to the slack before the vertices that pass it are sought.
    let boxes =
        Boxes::new(chords.iter().map(|chord| chord.bounds().inflate(2.0 * slack, 2.0 * slack)).collect());
    let vertices = merge_vertices(&mut chords, &boxes, slack);
    let mut passed: Vec<(usize, f64, Vec2)> = Vec::new();
    for (ring, vertex) in vertices {
        for index in boxes.near(around(vertex, 0.0)).filter(|&index| chords[index].ring != ring) {
            let [start, end] = chords[index].ends;
            let share = vertex.share_along(start, end);
            if share > 0.0 && share < 1.0 && (start.mix(end, share) - vertex).norm() <= slack {
                passed.push((index, share, vertex));
            }
        }
    }
    passed.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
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

fn flatten(curve: &Curve, ring: usize, window: Rect, error: f64, chords: &mut Vec<Chord>) {
    // Around what the last chord stands for, if all of that is outside the window.
    let mut detour: Option<Rect> = None;
    for (index, segment) in curve.exact_segments().enumerate() {
        let bounds = segment.cubic.hull();
        detour = detour.map(|detour| detour.union(bounds)).filter(|detour| !detour.overlaps(window));
        if let Some(last) = chords.last_mut().filter(|_| detour.is_some()) {
            (last.ends[1], last.places[1]) = (segment.end(), index as f64 + 1.0);
            continue;
        }
        detour = Some(bounds).filter(|bounds| !bounds.overlaps(window));
        let steps = if detour.is_some() { 1 } else { segment.cubic.flat_steps(error) };
        let (mut start, mut from) = (segment.start(), index as f64);
        for t in (1..=steps).map(|step| step as f64 / steps as f64) {
            let (end, to) = (segment.point(t), index as f64 + t);
            chords.push(Chord { ring, ends: [start, end], places: [from, to] });
            (start, from) = (end, to);
        }
    }
}

/// Moves each vertex onto one of an earlier ring within the slack. Gives those that stay, with their rings.
fn merge_vertices(chords: &mut [Chord], boxes: &Boxes, slack: f64) -> Vec<(usize, Vec2)> {
    let mut staying = Vec::new();
    for index in 0..chords.len() {
        let Chord { ring, ends: [vertex, _], .. } = chords[index];
        let earlier =
            boxes.near(around(vertex, 0.0)).map(|other| &chords[other]).filter(|other| other.ring < ring);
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
