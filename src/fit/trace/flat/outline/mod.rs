//! From the points along a border to the lines, arcs and curves that a designer drew.
//!
//! [`pieces`] describes the border by lines and arcs. [`joints`] tells where those meet at corners, and puts each
//! corner where its sides cross, since pixels blunt it. [`tips`] finds the corners that are not quite sharp.
//! [`draw`] keeps the true lines and arcs, and has the sketch
//! fitter draw the rest.

mod draw;
mod joints;
mod moments;
mod pieces;
pub(super) mod roughness;
mod tips;

use kurbo::{Rect, Vec2};

use super::cracks::Cell;
use crate::base::quantile::median;
use crate::fit::Corners;
use crate::fit::primitives::Circle;
use crate::fit::sketch::{self, Fitting};
use crate::geometry::curve::Curve;
use joints::Joint;
pub(super) use joints::meeting_place;
use pieces::{Piece, Trail};

/// A sound curve is as long as the polygon through its samples, within this share.
const MOST_CHANGE: f64 = 0.3;

/// A measured point of a border.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub point: Vec2,
    /// How far off it usually is, in pixels.
    pub doubt: f64,
    /// The pixels on its left and its right, on the screen.
    pub sides: [Cell; 2],
}

/// What holds for all borders of a picture.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub frame: Rect,
    /// How much more than a pixel's own width blunts the corners.
    pub blur: f64,
    /// How far the curves may leave the borders in a clean picture.
    pub tolerance: f64,
    /// How much of a pixel has the paint of the second of two others.
    pub share: &'a (dyn Fn(Vec2, [Cell; 2]) -> f64 + Sync),
}

pub(super) struct Outline<'a> {
    trail: Trail,
    /// The number of the given sample with which the trail starts.
    first: usize,
    pieces: Vec<Piece>,
    /// The one that each piece starts with. An open outline's first is its start.
    joints: Vec<Joint>,
    is_ring: bool,
    /// That of most samples.
    doubt: f64,
    setting: Setting<'a>,
}

impl<'a> Outline<'a> {
    /// Takes at least one sample.
    pub fn of(samples: &[Sample], is_ring: bool, setting: Setting<'a>) -> Self {
        let doubt = median(samples.iter().map(|sample| sample.doubt));
        let mut trail = Trail::new(samples.to_vec(), is_ring);
        let (mut pieces, mut first) = (trail.pieces(), 0);
        // A ring's first point is a break by chance, so it starts again from a true one.
        if is_ring && pieces.len() > 1 {
            first = joints::sharpest(&trail, &pieces);
            trail = Trail::new([&samples[first..], &samples[..first]].concat(), is_ring);
            pieces = trail.pieces();
        }
        let mut outline = Self { trail, first, pieces, joints: Vec::new(), is_ring, doubt, setting };
        outline.square_up();
        outline.drop_blunt_tips();
        outline.round_tips();
        outline.joints = outline.find_joints();
        outline
    }

    /// The line or circle at a sample, and how long that piece is.
    pub fn course(&self, sample: usize) -> (Circle, f64) {
        let count = self.trail.samples.len();
        let sample = (sample + count - self.first) % count;
        let index =
            self.pieces.partition_point(|piece| piece.points.end <= sample).min(self.pieces.len() - 1);
        (self.pieces[index].circle, self.trail.length(&self.pieces[index].points))
    }

    /// `ends` are those of an open outline.
    pub fn curve(&self, ends: [Vec2; 2]) -> Curve {
        let (curve, polygon) = (self.draw(ends), self.polygon((!self.is_ring).then_some(ends)));
        // Pieces of a few points each can be fitted in absurd ways, such as by a hairpin that meets far away.
        let reach = 2.0 * joints::MOST_TIP_REACH;
        let is_sound = polygon.bounds().inflate(reach, reach).contains_rect(curve.bounds())
            && (curve.length() - polygon.length()).abs() < MOST_CHANGE * polygon.length() + reach
            && (!self.is_ring || curve.area() * polygon.area() > 0.0);
        if is_sound {
            return curve;
        }
        let mut points: Vec<Vec2> = polygon.controls().iter().copied().step_by(3).collect();
        points.dedup();
        points.truncate(points.len() - usize::from(self.is_ring && points.len() > 1));
        sketch::freehand(&points, self.is_ring, Fitting::new(self.tolerance(), Corners::Auto))
    }

    /// Through the samples.
    fn polygon(&self, ends: Option<[Vec2; 2]>) -> Curve {
        let mut points: Vec<Vec2> = self.trail.samples.iter().map(|sample| sample.point).collect();
        if let Some([start, end]) = ends {
            let last = points.len() - 1;
            (points[0], points[last]) = (start, end);
        }
        Curve::polyline(&points, self.is_ring)
    }
}
