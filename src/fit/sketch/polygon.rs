//! Reading the points as a polygon: which vertices were drawn as corners, and which edges are chords of a curve.
//!
//! A program draws a side as one edge or as many in line, and turns a corner at one vertex. Jitter never
//! does either for long, so these corners can be trusted at sizes at which those of [`corners`] cannot.
//!
//! [`corners`]: super::corners

use super::joint;
use super::runs::SHORTEST_RUN;
use crate::base::portable::Portable;
use crate::fit::Corners;
use crate::fit::turns::SHARP_TURN;
use crate::geometry::vector::Vector;

/// A side goes on past vertices that turn by less than this share of its corner's turn.
const CALM_SHARE: f64 = 0.25;
/// In radians, 11°: and by less than this, however sharp the corner.
const CALM_TURN: f64 = 0.2;
/// Rounding off a corner of a clean stroke must cost one tolerance for it to count, and of a shaky one this many.
const SHAKY_SAGITTA: f64 = 3.0;
/// Shorter sides may be the steps of a pixel staircase.
const SHORTEST_SIDE: f64 = 2.5;
/// A side this long makes a corner of a sharp turn however short the next side is, as in hatching.
const LONG_SIDE: f64 = 5.0;
/// In radians, 2°: slighter turns may be the rounding of coordinates.
const SLIGHT_TURN: f64 = 0.035;
/// A stroke is clean if it wobbles from left to right at no more than this share of its turns. A hand does at a third.
const WOBBLE_SHARE: f64 = 0.05;
/// In radians, 120°: the stroke doubles back, and its two sides would merge if they shared one corner.
const HAIRPIN_TURN: f64 = 2.1;
/// The sagittas of neighbouring chords of one curve differ by less than this factor, and so do their lengths.
const LIKENESS: f64 = 4.0;
/// The curve may bow this many times as far as the circle through the points would,
const BOW_MARGIN: f64 = 1.5;
/// up to this share of the edge, which is inside the quarter that is promised.
const MOST_BOW: f64 = 0.22;
/// A line that flows into a curve is cut into this many parts, so that its core has the points of a run.
const LINE_PARTS: u32 = 12;

struct Vertex<V> {
    /// The change of the unit tangent, which points to the inside of the turn.
    bend: V,
    /// In radians; 0 at the ends of an open stroke.
    turn: f64,
    /// Of the edges that arrive and leave; 0 where there is none.
    lengths: [f64; 2],
}

impl<V: Vector> Vertex<V> {
    /// How far a circle that turns as the vertex does would leave the shorter edge.
    fn sagitta(&self) -> f64 {
        sagitta(self.turn, self.lengths[0].min(self.lengths[1]))
    }

    fn is_end(&self) -> bool {
        self.lengths.contains(&0.0)
    }
}

/// The height of a shallow arc over its chord.
fn sagitta(turn: f64, chord: f64) -> f64 {
    turn * chord / 8.0
}

pub(super) struct Polygon<V> {
    vertices: Vec<Vertex<V>>,
    /// For each vertex, as much of its sagitta as its neighbours bear out.
    curved: Vec<f64>,
    /// Whether it is free of jitter, so that its small features were meant.
    is_clean: bool,
}

impl<V: Vector> Polygon<V> {
    /// Lengths are measured in `unit`s, of which the tolerance is one.
    pub fn new(points: &[V], closed: bool, unit: f64, corners: Corners) -> Self {
        let count = points.len();
        let edge = |from: usize| {
            let step = edge(points, closed, from) / unit;
            (step.unit().unwrap_or(V::ZERO), step.norm())
        };
        let mut arriving = edge(count - 1);
        let vertex = |index: usize| {
            let ((before, behind), (after, ahead)) = (arriving, edge(index));
            arriving = (after, ahead);
            let bend = if behind > 0.0 && ahead > 0.0 { after - before } else { V::ZERO };
            Vertex { bend, turn: 2.0 * (0.5 * bend.norm()).min(1.0).arcsine(), lengths: [behind, ahead] }
        };
        let vertices: Vec<Vertex<V>> = (0..count).map(vertex).collect();

        let sharp = match corners {
            Corners::Auto => SHARP_TURN,
            Corners::Angle(degrees) => degrees.to_radians(),
            Corners::Off => f64::INFINITY,
        };
        // Any one turn, or two, may be a roof. Three alike in a row are samples of a curve.
        let mut curved = vec![0.0_f64; count];
        for middle in 0..count {
            let [previous, _, next, _] = joint::around(middle, count);
            let three = [previous, middle, next].map(|index| &vertices[index]);
            if three.iter().all(|vertex| vertex.turn < sharp && vertex.bend.dot(three[1].bend) > 0.0) {
                let least = three.iter().map(|vertex| vertex.sagitta()).fold(f64::INFINITY, f64::min);
                for index in [previous, middle, next] {
                    curved[index] = curved[index].max(vertices[index].sagitta().min(LIKENESS * least));
                }
            }
        }
        let wobbles = |&from: &usize| {
            let (start, end) = (&vertices[from], &vertices[joint::around(from, count)[2]]);
            let (slighter, length) = (start.turn.min(end.turn), start.lengths[1]);
            start.bend.dot(end.bend) < 0.0
                && slighter > SLIGHT_TURN
                && (length < SHORTEST_SIDE || slighter < SHARP_TURN && sagitta(slighter, length) < 1.0)
        };
        let turning = vertices.iter().filter(|vertex| vertex.turn > SLIGHT_TURN).count();
        let is_clean = (0..count).filter(wobbles).count() as f64 <= WOBBLE_SHARE * turning as f64;
        Self { vertices, curved, is_clean }
    }

    /// The lengths of the edges before and after a vertex.
    pub fn lengths(&self, index: usize) -> [f64; 2] {
        self.vertices[index].lengths
    }

    /// How far the curve may leave the edge from a vertex: the tolerance, or more if it is a chord of a curve.
    pub fn leeway(&self, from: usize) -> f64 {
        let (length, to) = (self.lengths(from)[1], joint::around(from, self.vertices.len())[2]);
        let shown_by = |index: usize, far_side: usize| {
            let is_alike = length < LIKENESS * self.lengths(index)[far_side];
            if is_alike { self.curved[index] } else { 0.0 }
        };
        (BOW_MARGIN * shown_by(from, 0).max(shown_by(to, 1))).min(MOST_BOW * length).max(1.0)
    }

    /// Whether a vertex was drawn as a corner. `wide_turn` gives the turn there at the scale of the tolerance,
    /// at which a small step aside is none.
    pub fn is_corner(&self, index: usize, wide_turn: impl FnOnce() -> f64) -> bool {
        let Vertex { turn, .. } = self.vertices[index];
        if turn == 0.0 {
            return false;
        }
        let is_sharp = turn > SHARP_TURN;
        let is_side = |&(length, ends_sharply): &(f64, bool)| {
            sagitta(turn, length) > if self.is_clean { 1.0 } else { SHAKY_SAGITTA }
                || self.is_clean && is_sharp && ends_sharply && length > SHORTEST_SIDE
        };
        let sides = [0, 1].map(|way| self.side(index, way, (CALM_SHARE * turn).min(CALM_TURN)));
        let is_on_curve = self.curved[index] > 0.5 * self.vertices[index].sagitta();
        if sides.iter().all(is_side) && !is_on_curve {
            return true;
        }
        let long = if self.is_clean { LONG_SIDE } else { SHORTEST_RUN };
        [0, 1].iter().any(|&way| self.side(index, way, (CALM_SHARE * turn).min(SLIGHT_TURN)).0 > long)
            && wide_turn() > if is_sharp { SHARP_TURN } else { HAIRPIN_TURN }
    }

    /// How far the stroke runs calmly back from a vertex (`way` 0) or on from it (1), and whether it then
    /// turns sharply or ends. A vertex is passed only from one that turns far more, so all walks together are short.
    fn side(&self, mut index: usize, way: usize, calm: f64) -> (f64, bool) {
        let mut length = 0.0;
        loop {
            length += self.lengths(index)[way];
            index = joint::around(index, self.vertices.len())[2 * way];
            let vertex = &self.vertices[index];
            if vertex.is_end() || vertex.turn >= calm || vertex.turn.is_nan() {
                return (length, vertex.is_end() || vertex.turn > SHARP_TURN);
            }
        }
    }
}

/// The step from a point to the next; none from the last of an open stroke.
fn edge<V: Vector>(points: &[V], closed: bool, from: usize) -> V {
    match points.get(from + 1) {
        Some(&next) => next - points[from],
        None if closed => points[0] - points[from],
        None => V::ZERO,
    }
}

/// Adds points along the long edges that flow into short ones, which were meant as lines, so that joints
/// can stand on them. Returns the points and the new indices of the pinned ones. A curve that keeps its bounds
/// to the parts of an edge keeps them to the whole.
pub(super) fn divide_lines<V: Vector>(
    points: &[V],
    closed: bool,
    pinned: &[usize],
    tolerance: f64,
) -> (Vec<V>, Vec<usize>) {
    let (mut divided, mut moved) = (Vec::with_capacity(points.len()), Vec::with_capacity(pinned.len()));
    for (index, &point) in points.iter().enumerate() {
        if pinned.get(moved.len()) == Some(&index) {
            moved.push(divided.len());
        }
        divided.push(point);
        let [previous, _, next, _] = joint::around(index, points.len());
        let own = edge(points, closed, index);
        let flows_into = |neighbour: usize| {
            let other = edge(points, closed, neighbour);
            other != V::ZERO && LIKENESS * other.norm() < own.norm() && other.angle_to(own) < SHARP_TURN
        };
        if own.norm() > SHORTEST_RUN * tolerance && (flows_into(previous) || flows_into(next)) {
            let share = |part: u32| f64::from(part) / f64::from(LINE_PARTS);
            divided.extend((1..LINE_PARTS).map(|part| point + own * share(part)));
        }
    }
    (divided, moved)
}
