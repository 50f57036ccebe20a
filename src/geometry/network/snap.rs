//! Leads each curve through the vertices that lie within the slack of it.

use std::sync::Arc;

use kurbo::Vec2;

use super::chords::{Chord, Polygons};
use crate::base::parallel;
use crate::base::sort::Sort;
use crate::geometry::curve::Curve;
use crate::geometry::index::{Boxes, around};
use crate::geometry::vector::Vector;

/// In slacks. A curve that is back at a vertex after a shorter way has never left it.
const LEAST_LOOP: f64 = 4.0;

/// Where a curve passes a vertex.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    pub vertex: usize,
    pub place: f64,
    /// The length of the polygon up to here. It goes on past the ends of chords, and so orders the vertices there.
    along: f64,
    /// How far the vertex is from the polygon.
    gap: f64,
}

/// The vertices, and the path of each curve through them. A closed curve's path ends where it starts, and one that
/// never leaves a vertex has none.
#[inline(never)]
pub(super) fn paths(
    curves: &[Arc<Curve>],
    polygons: &Polygons,
    slack: f64,
) -> (Vec<Vec2>, Vec<Vec<Contact>>) {
    let (chords, mut vertices) = (&polygons.chords, vertices(polygons, slack));
    let mut starts = Vec::with_capacity(chords.len());
    let mut lengths = vec![0.0; curves.len()];
    for chord in chords {
        starts.push(lengths[chord.curve]);
        lengths[chord.curve] += (chord.ends[1] - chord.ends[0]).norm();
    }
    let parts = parallel::parts(vertices.len(), 1, &|part| {
        let mut found = Vec::new();
        for vertex in part {
            for near in polygons.boxes.near(around(vertices[vertex], 0.0)) {
                let ([from, to], [first, last]) = (chords[near].ends, chords[near].places);
                let share = vertices[vertex].share_along(from, to);
                let gap = (from.mix(to, share) - vertices[vertex]).norm();
                if gap <= slack {
                    let place = if share < 1.0 { first + share * (last - first) } else { last };
                    let along =
                        starts[near] + (vertices[vertex] - from).dot((to - from).unit().unwrap_or_default());
                    found.push((chords[near].curve, Contact { vertex, place, along, gap }));
                }
            }
        }
        found
    });
    let mut contacts = vec![Vec::new(); curves.len()];
    parts.into_iter().flatten().for_each(|(curve, contact)| contacts[curve].push(contact));
    for (at, chord) in chords.iter().enumerate().filter(|&(at, _)| ends_in_the_clear(chords, at)) {
        contacts[chord.curve].push(Contact {
            vertex: vertices.len(),
            place: chord.places[1],
            along: starts[at + 1],
            gap: 0.0,
        });
        vertices.push(chord.ends[1]);
    }
    parallel::parts_mut(&mut contacts, 1, &|first, part| {
        for (curve, contacts) in (first..).zip(part) {
            *contacts = path(std::mem::take(contacts), &curves[curve], lengths[curve], LEAST_LOOP * slack);
        }
    });
    (vertices, contacts)
}

/// Whether a chord ends at a corner that nothing else is near, and which so needs no search.
fn ends_in_the_clear(chords: &[Chord], at: usize) -> bool {
    matches!(&chords[at..], [own, next, ..] if own.is_clear && next.is_clear && own.leads_to(next))
}

/// The polygons' ends, other corners and crossings. Ends come first, and so stay where they are.
fn vertices(Polygons { chords, crossings, .. }: &Polygons, slack: f64) -> Vec<Vec2> {
    let polygons = chords.chunk_by(|a, b| a.curve == b.curve);
    let mut points: Vec<Vec2> =
        polygons.flat_map(|own| [own[0].ends[0], own[own.len() - 1].ends[1]]).collect();
    points
        .extend((0..chords.len()).filter(|&at| !ends_in_the_clear(chords, at)).map(|at| chords[at].ends[1]));
    points.extend(crossings);
    distinct(&points, slack)
}

/// The points that are not within the slack of an earlier one.
pub(super) fn distinct(points: &[Vec2], slack: f64) -> Vec<Vec2> {
    let boxes = Boxes::new(points.iter().map(|&point| around(point, 0.0)).collect());
    let (mut is_merged, mut vertices) = (vec![false; points.len()], Vec::new());
    for (index, &point) in points.iter().enumerate() {
        if !is_merged[index] {
            for other in boxes.near(around(point, slack)) {
                // A little less than the slack, so that rounding cannot part a chord from its own end.
                is_merged[other] |= (points[other] - point).norm() < 0.99 * slack;
            }
            vertices.push(point);
        }
    }
    vertices
}

/// One contact, the nearest, for each time that the curve passes a vertex.
fn path(mut contacts: Vec<Contact>, curve: &Curve, length: f64, least_loop: f64) -> Vec<Contact> {
    contacts.order_by(|a, b| {
        a.place.total_cmp(&b.place).then(a.along.total_cmp(&b.along)).then(a.vertex.cmp(&b.vertex))
    });
    let mut path: Vec<Contact> = Vec::with_capacity(contacts.len() / 2 + 1);
    for contact in contacts {
        let recent = (0..path.len()).rev();
        let mut recent =
            recent.take_while(|&at| at + 1 == path.len() || contact.along - path[at].along < least_loop);
        match recent.find(|&at| path[at].vertex == contact.vertex) {
            Some(at) if path[at].gap <= contact.gap => continue,
            Some(at) => _ = path.remove(at),
            None => {}
        }
        path.push(contact);
    }
    let lap = curve.segment_count() as f64;
    if curve.is_closed() {
        let head: Vec<Contact> = path.iter().copied().take_while(|first| first.along < least_loop).collect();
        let is_in_head = |last: &Contact| {
            let repeats = |first: &Contact| first.vertex == last.vertex && first.place < last.place;
            head.iter().any(|first| repeats(first) && first.along + length - last.along < least_loop)
        };
        path.retain(|contact| !is_in_head(contact));
        path.extend(head.first().map(|&first| Contact { place: first.place + lap, ..first }));
    }
    let end = path.last().map(|last| last.place);
    path.dedup_by_key(|contact| contact.vertex);
    let [first, .., last] = &mut path[..] else { return Vec::new() };
    (first.place, last.place) =
        if curve.is_closed() { (first.place, end.unwrap_or(lap)) } else { (0.0, lap) };
    path
}
