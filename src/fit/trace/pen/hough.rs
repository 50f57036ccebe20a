//! Finds long straight edges, by a Hough transform in which each cell votes near its own direction.

use std::f64::consts::{PI, TAU};

use kurbo::Vec2;

use crate::base::portable::{angle_of, unit_at};
use crate::fit::trace::raster::Raster;

/// An edge changes the logarithm of some channel by this much over two cells, which soft light does not.
pub(super) const EDGE: f64 = 0.05;
/// The directions of the transform, and how many of them a cell's gradient may be off.
const ANGLES: usize = 360;
const ANGLE_DOUBT: usize = 8;
/// Lines are told apart in steps of this many cells, which a degree's error takes up over half a sheet.
const OFFSET_STEP: usize = 2;
/// A strong edge has up to this many votes, so that it counts for more than the grain of a desk.
const MOST_VOTES: f64 = 3.0;
/// A line needs as many votes as this part of the picture's width and height together.
const LEAST_PART: usize = 20;
/// Every four lines are tried for a sheet, so their number is bounded.
const MOST_LINES: usize = 14;
/// A line is fitted to the crests within so many cells of it, ever closer. Those of the first round are then used up.
const NEAR: [f64; 3] = [3.0, 2.0, 1.5];
/// A crest of a line faces its way to this cosine, which is 18 degrees.
const FACING: f64 = 0.95;

/// The points whose product with `inward` is `offset`.
#[derive(Clone, Copy)]
pub(super) struct Side {
    /// Towards the lighter side.
    pub inward: Vec2,
    offset: f64,
}

impl Side {
    pub fn depth(self, point: Vec2) -> f64 {
        self.inward.dot(point) - self.offset
    }

    pub fn meet(self, other: Self) -> Vec2 {
        (self.inward.turn_90() * other.offset - other.inward.turn_90() * self.offset)
            / self.inward.cross(other.inward)
    }

    fn has(self, crest: Crest, within: f64) -> bool {
        self.depth(crest.place).abs() < within && crest.rise.normalize().dot(self.inward) > FACING
    }

    /// The least-squares line through points that are near this one.
    fn fitted(self, points: &[Vec2]) -> Self {
        let centre = points.iter().fold(Vec2::ZERO, |sum, &point| sum + point) / points.len() as f64;
        let along = self.inward.turn_90();
        let (mut spread, mut lean) = (0.0, 0.0);
        for &point in points {
            let distance = (point - centre).dot(along);
            spread += distance * distance;
            lean += distance * (point - centre).dot(self.inward);
        }
        let inward = (self.inward - along * (lean / spread)).normalize();
        if inward.is_finite() { Self { inward, offset: inward.dot(centre) } } else { self }
    }
}

/// A cell in which an edge is at its steepest.
#[derive(Clone, Copy)]
struct Crest {
    place: Vec2,
    rise: Vec2,
}

/// The votes for each direction, and within that for each offset.
struct Votes {
    counts: Vec<i32>,
    normals: Vec<Vec2>,
    /// No offset is larger.
    reach: usize,
}

impl Votes {
    fn new(reach: usize) -> Self {
        let normals = (0..ANGLES).map(|angle| unit_at(angle as f64 * TAU / ANGLES as f64 - PI)).collect();
        Self { counts: vec![0; ANGLES * Self::offsets(reach)], normals, reach }
    }

    fn offsets(reach: usize) -> usize {
        2 * reach / OFFSET_STEP + 1
    }

    /// A `sign` of -1 takes the votes back.
    fn cast(&mut self, Crest { place, rise }: Crest, sign: i32) {
        let own = ((angle_of(rise) + PI) / TAU * ANGLES as f64).round() as usize + ANGLES;
        let weight = (rise.hypot() / EDGE).min(MOST_VOTES) as i32;
        for angle in (own - ANGLE_DOUBT..=own + ANGLE_DOUBT).map(|angle| angle % ANGLES) {
            let offset = (self.normals[angle].dot(place) + self.reach as f64) / OFFSET_STEP as f64;
            self.counts[angle * Self::offsets(self.reach) + offset as usize] += sign * weight;
        }
    }

    /// Takes out the line with the most votes, if it has enough.
    fn winner(&mut self) -> Option<Side> {
        let (peak, &count) = self.counts.iter().enumerate().max_by_key(|(_, count)| **count)?;
        if count <= (self.reach / LEAST_PART) as i32 {
            return None;
        }
        self.counts[peak] = 0;
        let (angle, step) = (peak / Self::offsets(self.reach), peak % Self::offsets(self.reach));
        let offset = (step as f64 + 0.5) * OFFSET_STEP as f64 - self.reach as f64;
        Some(Side { inward: self.normals[angle], offset })
    }
}

/// The longest first.
#[inline(never)]
pub(super) fn straight_edges(gradients: &Raster<Vec2>) -> Vec<Side> {
    let mut crests = crests(gradients);
    let mut votes = Votes::new(gradients.width + gradients.height);
    for &crest in &crests {
        votes.cast(crest, 1);
    }
    let mut sides = Vec::new();
    while sides.len() < MOST_LINES
        && let Some(mut side) = votes.winner()
    {
        for within in NEAR {
            let near: Vec<Vec2> =
                crests.iter().filter(|&&crest| side.has(crest, within)).map(|crest| crest.place).collect();
            side = side.fitted(&near);
        }
        for crest in crests.extract_if(.., |crest| side.has(*crest, NEAR[0])) {
            votes.cast(crest, -1);
        }
        sides.push(side);
    }
    sides
}

fn crests(gradients: &Raster<Vec2>) -> Vec<Crest> {
    let mut crests = Vec::new();
    for (index, &rise) in gradients.pixels.iter().enumerate().filter(|(_, rise)| rise.hypot2() > EDGE * EDGE)
    {
        let (place, across) = (gradients.place(index), rise.normalize());
        if [place + across, place - across]
            .iter()
            .all(|&next| rise.hypot2() >= gradients.nearest(next).hypot2())
        {
            crests.push(Crest { place, rise });
        }
    }
    crests
}
