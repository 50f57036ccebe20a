//! What lies at the very tip of a corner, where the samples cannot follow the border: a point, a rounding of a pixel
//! or two, or the flat end of a thin line.

use std::f64::consts::FRAC_PI_4;

use kurbo::Vec2;

use super::Outline;
use super::pieces::Piece;
use crate::base::portable::Portable;
use crate::fit::primitives::Circle;
use crate::geometry::vector::Vector;

/// A corner is compared with one from which a rounding takes this area, in pixels. That of a right angle has a
/// radius of 1.9. Blur rounds too, and asks for the second more for each pixel of it.
const ROUNDED_AREA: f64 = 0.8;
const AREA_PER_BLUR: f64 = 3.0;
/// With more doubt than this, in pixels, one pixel says nothing.
const MOST_DOUBT: f64 = 0.2;
/// A rounding is judged by the pixels this near the tip, each drawn with this many points across.
const NEARBY: isize = 2;
const POINTS_ACROSS: usize = 5;
/// A wedge is still this wide where its samples end, at most, in pixels. A wider one was cut off.
const WIDEST_POINT: f64 = 0.8;
/// A tip's samples are this many on either side of the break.
const TIP_SAMPLES: usize = 3;

/// A corner, and the same rounded off.
struct Wedge {
    sides: [Circle; 2],
    tip: Vec2,
    /// 1 if the outline turns towards its circles' left, and else -1.
    sense: f64,
    fillet: Circle,
    /// How far from the tip the fillet leaves the sides.
    reach: f64,
}

impl Wedge {
    fn new(sides: [Circle; 2], tip: Vec2, area: f64) -> Option<Self> {
        let [arriving, leaving] = sides.map(|side| side.direction_at(tip));
        let (half, sense) = (arriving.angle_to(leaving) / 2.0, arriving.cross(leaving).signum());
        let radius = (area / (half.tangent() - half)).sqrt();
        let reach = radius * half.tangent();
        let fillet = Circle::new(tip - arriving * reach, arriving, sense / radius);
        (2.0 * half > FRAC_PI_4 && reach.is_finite() && radius > 0.0).then_some(Self {
            sides,
            tip,
            sense,
            fillet,
            reach,
        })
    }

    /// How much of a pixel is inside the corner, and inside the rounded one.
    fn cover(&self, pixel: Vec2) -> [f64; 2] {
        let (mut counts, centre) = ([0.0; 2], self.fillet.centre());
        let step = |number: usize| (number as f64 + 0.5) / POINTS_ACROSS as f64 - 0.5;
        for number in 0..POINTS_ACROSS * POINTS_ACROSS {
            let point = pixel + Vec2::new(step(number % POINTS_ACROSS), step(number / POINTS_ACROSS));
            if self.sides.iter().all(|side| self.sense * side.offset(point) > 0.0) {
                let [before, after] =
                    self.sides.map(|side| (point - centre).dot(side.direction_at(self.tip)));
                let is_cut = before > 0.0 && after < 0.0 && self.sense * self.fillet.offset(point) < 0.0;
                counts = [counts[0] + 1.0, counts[1] + f64::from(!is_cut)];
            }
        }
        counts.map(|count| count / (POINTS_ACROSS * POINTS_ACROSS) as f64)
    }
}

impl Outline<'_> {
    /// Puts an arc in place of each corner whose pixels show it to be round.
    #[inline(never)]
    pub(super) fn round_tips(&mut self) {
        let (count, mut fillets) = (self.pieces.len(), Vec::new());
        for index in (usize::from(!self.is_ring)..count).filter(|_| self.doubt < MOST_DOUBT && count > 1) {
            let (before, after) = (&self.pieces[(index + count - 1) % count], &self.pieces[index]);
            let joint = self.joint(before, after);
            let area = ROUNDED_AREA + AREA_PER_BLUR * self.setting.blur;
            let wedge = Wedge::new([before.circle, after.circle], joint.places[0], area);
            if let Some(wedge) = wedge.filter(|_| joint.is_corner && joint.places[0] == joint.places[1])
                && self.is_round(&wedge, after.points.start)
            {
                fillets.push((index, wedge));
            }
        }
        for (index, Wedge { tip, fillet, reach, .. }) in fillets.into_iter().rev() {
            let (count, trail) = (self.pieces.len(), &self.trail);
            let is_near = |sample: &usize| (trail.point(*sample) - tip).norm() < reach;
            let before = &mut self.pieces[(index + count - 1) % count].points;
            let old_end = before.end;
            before.end -= before.clone().skip(1).rev().take_while(is_near).count();
            let (start, after) = (before.end, &mut self.pieces[index].points);
            let old_start = after.start;
            after.start += (after.start..after.end - 1).take_while(is_near).count();
            // A piece's samples follow each other, so a ring's first fillet keeps those on one side of the start.
            let (place, points) = match index {
                0 if after.start > old_start => (0, 0..after.start),
                0 => (count, start..old_end),
                _ => (index, start..after.start),
            };
            if !points.is_empty() {
                self.pieces.insert(place, Piece { points, circle: fillet, is_fillet: true });
            }
        }
    }

    fn is_round(&self, wedge: &Wedge, sample: usize) -> bool {
        let (mut errors, sides) = ([0.0; 2], self.trail.samples[sample].sides);
        let inner = usize::from(wedge.sense > 0.0);
        for (x, y) in (-NEARBY..=NEARBY).flat_map(|y| (-NEARBY..=NEARBY).map(move |x| (x, y))) {
            let pixel = wedge.tip.round() + Vec2::new(x as f64, y as f64);
            let covers = wedge.cover(pixel);
            if covers[0] != covers[1] {
                let seen = (self.setting.share)(pixel, [sides[1 - inner], sides[inner]]);
                errors = [0, 1].map(|which| errors[which] + (covers[which] - seen).powi(2));
            }
        }
        errors[1] < errors[0]
    }

    /// The two corners of the flat end between two pieces that turn back, if they are not a point.
    pub(super) fn flat_end(&self, before: &Piece, after: &Piece, guess: Vec2) -> Option<[Vec2; 2]> {
        let [arriving, leaving] = [before, after].map(|piece| piece.circle.direction_at(guess));
        let outward = (arriving - leaving).unit().filter(|_| arriving.dot(leaving) < -FRAC_PI_4.cosine())?;
        let count = self.trail.samples.len();
        let between = (after.points.start + count - before.points.end) % count;
        let samples = (0..between + 2 * TIP_SAMPLES)
            .map(|step| (before.points.end + TIP_SAMPLES * (count - 1) + step) % count);
        let samples = samples
            .filter(|&index| self.is_ring || index.abs_diff(after.points.start) <= between + TIP_SAMPLES);
        let end = samples
            .map(|index| self.trail.point(index))
            .max_by(|a, b| a.dot(outward).total_cmp(&b.dot(outward)))?;
        let corners = [before, after].map(|piece| piece.circle.nearest(end));
        // Sides that hardly close in never come to a point, however near each other they are.
        let widest = (WIDEST_POINT + self.setting.blur + 2.0 * self.doubt)
            .min(super::joints::MOST_TIP_REACH * (arriving + leaving).norm());
        ((corners[0] - corners[1]).norm() > widest.max(4.0 * self.setting.tolerance / 3.0)).then_some(corners)
    }
}
