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
mod tips;

use kurbo::{Rect, Vec2};

use super::cracks::Cell;
use crate::base::quantile::median;
use crate::fit::primitives::Circle;
use crate::geometry::curve::Curve;
use joints::Joint;
pub(super) use joints::meeting_place;
use pieces::{Piece, Trail};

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
    pub fn of(mut samples: Vec<Sample>, is_ring: bool, setting: Setting<'a>) -> (Self, usize) {
        let doubt = median(samples.iter().map(|sample| sample.doubt));
        let mut trail = Trail::new(samples.clone(), is_ring);
        let (mut pieces, mut first) = (trail.pieces(), 0);
        // A ring's first point is a break by chance, so it starts again from a true one.
        if is_ring && pieces.len() > 1 {
            first = joints::sharpest(&trail, &pieces);
            samples.rotate_left(first);
            trail = Trail::new(samples, is_ring);
            pieces = trail.pieces();
        }
        let mut outline = Self { trail, pieces, joints: Vec::new(), is_ring, doubt, setting };
        outline.square_up();
        outline.drop_blunt_tips();
        outline.round_tips();
        outline.joints = outline.find_joints();
        (outline, first)
    }

    /// The line or circle at a sample, and how long that piece is.
    pub fn course(&self, sample: usize) -> (Circle, f64) {
        let index =
            self.pieces.partition_point(|piece| piece.points.end <= sample).min(self.pieces.len() - 1);
        (self.pieces[index].circle, self.trail.length(&self.pieces[index].points))
    }

    /// `ends` are those of an open outline.
    pub fn curve(&self, ends: [Vec2; 2]) -> Curve {
        self.draw(ends)
    }
}
