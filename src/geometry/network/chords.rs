//! Curves as polygons, and where those cross.
//!
//! n lines can cross n² times, as string art and shading do. Such lines bound no parts, so they are set aside, which
//! keeps the work in proportion to the drawing.

use std::sync::Arc;

use kurbo::{Rect, Vec2};

use crate::base::parallel;
use crate::geometry::curve::Curve;
use crate::geometry::index::Boxes;
use crate::geometry::vector::{Vector, meeting};

/// In slacks. Two polygons of one curve must pass within the slack of each other's corners.
const FLATNESS: f64 = 0.5;
/// The most chords of all curves together. Each takes about 300 bytes on the way.
const MOST_CHORDS: usize = 1 << 21;
/// A chord is compared with no more than this many others at a time.
const MOST_NEIGHBOURS: usize = 512;
/// There may be this many more crossings than chords, which is enough for a grid of 180 by 180.
const SPARE_CROSSINGS: usize = 1 << 15;
/// Where there are too many, a curve with more than this is shading.
const FEW_CROSSINGS: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Chord {
    pub curve: usize,
    pub ends: [Vec2; 2],
    pub places: [f64; 2],
    /// Whether nothing is near it but the chords before and after it, as with most.
    pub is_clear: bool,
}

pub(super) struct Polygons {
    /// Curve by curve, without those of the shading.
    pub chords: Vec<Chord>,
    pub boxes: Boxes,
    pub crossings: Vec<Vec2>,
    pub shading: Vec<usize>,
}

struct Crossing {
    curves: [usize; 2],
    point: Vec2,
    /// Whether a chord ends within the slack of the other, as it does all along curves that run together.
    is_graze: bool,
}

impl Chord {
    pub fn leads_to(&self, next: &Self) -> bool {
        self.curve == next.curve && self.places[1] == next.places[0]
    }

    fn bounds(&self, slack: f64) -> Rect {
        Rect::from_points(self.ends[0].to_point(), self.ends[1].to_point()).inflate(slack, slack)
    }

    fn crossing(&self, other: &Self, slack: f64) -> Option<Crossing> {
        let ([a, b], [c, d]) = (self.ends, other.ends);
        let shares = meeting(c - a, b - a, d - c);
        if b == c || a == d || !shares.iter().all(|share| (0.0..=1.0).contains(share)) {
            return None;
        }
        let is_near = |point: Vec2, [from, to]: [Vec2; 2]| point.distance_to_edge(from, to) <= slack;
        Some(Crossing {
            curves: [self.curve, other.curve],
            point: a.mix(b, shares[0]),
            is_graze: is_near(a, [c, d]) || is_near(b, [c, d]) || is_near(c, [a, b]) || is_near(d, [a, b]),
        })
    }
}

impl Polygons {
    #[inline(never)]
    pub fn new(curves: &[Arc<Curve>], slack: f64) -> Self {
        let count = |curve: &Arc<Curve>| -> usize {
            curve.cubics::<Vec2>().map(|cubic| cubic.flat_steps(FLATNESS * slack)).sum()
        };
        let mut is_shading =
            vec![parallel::map(curves, count).iter().sum::<usize>() > MOST_CHORDS; curves.len()];
        let mut chords = Vec::new();
        for (number, curve) in curves.iter().enumerate().filter(|&(number, _)| !is_shading[number]) {
            push_chords(number, curve, FLATNESS * slack, &mut chords);
        }
        let mut boxes = index(&chords, slack);
        let (mut crossings, crowded) = crossings(&mut chords, &boxes, slack);
        let clean = || crossings.iter().filter(|crossing| !crossing.is_graze);
        if !crowded.is_empty() || clean().count() > SPARE_CROSSINGS + chords.len() {
            let mut counts = vec![0; curves.len()];
            clean().flat_map(|crossing| crossing.curves).for_each(|curve| counts[curve] += 1);
            is_shading = counts.into_iter().map(|count| count > FEW_CROSSINGS).collect();
            crowded.iter().for_each(|chord| is_shading[chord.curve] = true);
            chords.retain(|chord| !is_shading[chord.curve]);
            crossings.retain(|crossing| crossing.curves.iter().all(|&curve| !is_shading[curve]));
            boxes = index(&chords, slack);
        }
        Self {
            chords,
            boxes,
            crossings: crossings.into_iter().map(|crossing| crossing.point).collect(),
            shading: (0..curves.len()).filter(|&curve| is_shading[curve]).collect(),
        }
    }
}

fn push_chords(number: usize, curve: &Curve, flatness: f64, chords: &mut Vec<Chord>) {
    let (mut point, mut place) = (curve.start(), 0.0);
    for (index, segment) in curve.exact_segments().enumerate() {
        // Even a straight cubic takes several if its pace is uneven, so that a share of a chord gives a place.
        let steps = segment.cubic.flat_steps(flatness);
        for t in (1..=steps).map(|step| step as f64 / steps as f64) {
            let chord = Chord {
                curve: number,
                ends: [point, segment.point(t)],
                places: [place, index as f64 + t],
                is_clear: false,
            };
            (point, place) = (chord.ends[1], chord.places[1]);
            chords.push(chord);
        }
    }
}

fn index(chords: &[Chord], slack: f64) -> Boxes {
    Boxes::new(chords.iter().map(|chord| chord.bounds(slack)).collect())
}

/// The crossings, and the chords that lie too thick to be compared with each other.
///
/// A long slanting chord has many short ones in its box. Those find it from their side, and so it need only be
/// compared with the other long ones, in a further round.
fn crossings(chords: &mut [Chord], boxes: &Boxes, slack: f64) -> (Vec<Crossing>, Vec<Chord>) {
    let parts = parallel::parts(chords.len(), 1, &|part| {
        let (mut counts, mut found, mut near) = (Vec::new(), Vec::new(), Vec::new());
        for own in part {
            let is_next = |other: usize| {
                other == own
                    || (other.abs_diff(own) == 1 && chords[own.min(other)].leads_to(&chords[own.max(other)]))
            };
            near.clear();
            near.extend(
                boxes.near(chords[own].bounds(slack)).filter(|&other| !is_next(other)).take(MOST_NEIGHBOURS),
            );
            counts.push(near.len());
            for &other in near.iter().filter(|_| near.len() < MOST_NEIGHBOURS) {
                found.extend(
                    chords[own].crossing(&chords[other], slack).map(|crossing| (own, other, crossing)),
                );
            }
        }
        (counts, found)
    });
    let (counts, found): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
    let counts = counts.concat();
    let is_crowded = |chord: usize| counts[chord] == MOST_NEIGHBOURS;
    // Each is found from both its chords, unless one of them is crowded.
    let once = found.into_iter().flatten().filter(|&(own, other, _)| own < other || is_crowded(other));
    let mut found: Vec<Crossing> = once.map(|(.., crossing)| crossing).collect();
    let mut crowded: Vec<Chord> =
        (0..chords.len()).filter(|&at| is_crowded(at)).map(|at| chords[at]).collect();
    chords.iter_mut().zip(&counts).for_each(|(chord, &count)| chord.is_clear = count == 0);
    if !crowded.is_empty() && crowded.len() <= chords.len() / 2 {
        let boxes = index(&crowded, slack);
        let further;
        (further, crowded) = crossings(&mut crowded, &boxes, slack);
        found.extend(further);
    }
    (found, crowded)
}
