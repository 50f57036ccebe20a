//! Where each border lies between the pixels.
//!
//! Take the two pixels beside a crack. If the border runs more along the crack than across it, the shares that
//! they have of each other's paint add up to exactly how far it is from the crack.

use kurbo::{Rect, Vec2};

use super::cracks::{Cell, Chain, Crack, Map, WAYS, moved};
use super::outline::Sample;
use super::pixels::{Coverage, Shade};
use crate::base::portable::Portable;

/// How far a point of a clean edge is off, in pixels, since programs round the coverage each in its own way.
const CLEAN: f64 = 0.05;
/// How far the middle of a crack is off, which is all that an edge without antialiasing gives.
const JAGGED: f64 = 0.29;
/// The edge of a block is on its cracks.
const BLOCKY: f64 = 0.01;
/// A level of noise, or of rounding, moves an edge by this many pixels over the contrast across it.
const PER_NOISE: f64 = 2.0;
/// Each pixel of blur adds this share to that.
const PER_BLUR: f64 = 0.5;
/// A picture is jagged if less than this share of the cracks at its borders' turns have a mixed pixel beside them.
const LEAST_MIXED: f64 = 0.25;
/// But if less than this share of the turns are steps of one pixel, its blocks are meant, as a QR code's are.
const LEAST_STAIRS: f64 = 0.1;
/// A pixel is mixed if it has more than this share of the other side's paint.
const MIXED: f32 = 0.1;
/// A shade counts for the other side if it is this much nearer to that than the two sides are to each other.
const SAME_SIDE: f32 = 0.35;
/// The way that a border runs is taken from this many cracks before and after.
const COURSE: usize = 2;
/// Beside a line one pixel wide, a share this small says little about which side of that pixel it lies on.
const FAINT: f32 = 0.03;
/// The steepest rise over a pixel that is not blurred, as a share of the contrast, and the least that is believed.
const SHARP_RISE: f32 = 0.5;
const LEAST_RISE: f32 = 0.2;

pub(super) struct Edges<'a> {
    map: &'a Map<'a>,
    coverage: &'a Coverage,
    /// That of what is beyond the frame, if a paint is.
    outside: Option<Shade>,
    frame: Rect,
    blur: f64,
    pub is_jagged: bool,
    is_blocky: bool,
}

impl<'a> Edges<'a> {
    pub fn new(
        map: &'a Map<'a>,
        coverage: &'a Coverage,
        outside: Option<Shade>,
        chains: &[Chain],
        frame: Rect,
        blur: f64,
    ) -> Self {
        let mut edges = Self { map, coverage, outside, frame, blur, is_jagged: false, is_blocky: false };
        let (mut turns, mut stairs, mut mixed) = (0.0, 0.0, 0.0);
        for run in chains.iter().flat_map(|chain| chain.cracks.chunk_by(|a, b| a.way == b.way)) {
            let [left, right] = run[0].sides();
            turns += 1.0;
            stairs += f64::from(run.len() == 1);
            mixed += f64::from(edges.share(left, right).max(edges.share(right, left)) > MIXED);
        }
        if mixed < LEAST_MIXED * turns {
            edges.is_jagged = stairs > LEAST_STAIRS * turns;
            edges.is_blocky = !edges.is_jagged && mixed == 0.0 && coverage.noise == 0.0;
        }
        edges
    }

    /// At least one.
    pub fn samples(&self, Chain { cracks, is_ring }: &Chain) -> Vec<Sample> {
        let (count, mut samples) = (cracks.len(), Vec::new());
        let contrast =
            cracks.iter().map(|&crack| f64::from(self.contrast(crack))).sum::<f64>() / count as f64;
        let noise = PER_NOISE * (f64::from(self.coverage.noise) + 0.5) / contrast;
        let doubt = if self.is_jagged {
            JAGGED
        } else if self.is_blocky {
            BLOCKY
        } else {
            (CLEAN.hypotenuse(noise) * (1.0 + PER_BLUR * self.blur)).min(JAGGED)
        };
        for (index, &crack) in cracks.iter().enumerate() {
            let [before, after] = match is_ring {
                true => [index + count - COURSE, index + COURSE].map(|other| other % count),
                false => [index.saturating_sub(COURSE), (index + COURSE).min(count - 1)],
            };
            let (course, way) = (cracks[after].middle() - cracks[before].middle(), vector(WAYS[crack.way]));
            if self.is_jagged || course.dot(way).abs() >= course.cross(way).abs() || count <= 2 * COURSE {
                let point = crack.middle() + way.turn_90() * f64::from(self.offset(crack));
                let point = Vec2::new(point.x.min(self.frame.x1), point.y.min(self.frame.y1));
                let is_on_frame = crack.sides().iter().any(|&pixel| self.map.index(pixel).is_none());
                let doubt = if is_on_frame && self.outside.is_none() { CLEAN } else { doubt };
                samples.push(Sample { point, doubt, sides: crack.sides() });
            }
        }
        if samples.is_empty() {
            samples.push(Sample { point: cracks[0].middle(), doubt: JAGGED, sides: cracks[0].sides() });
        }
        samples
    }

    /// How much of a pixel has the shade of the second of two others, and not the first's.
    pub fn share_of_second(&self, pixel: Vec2, sides: [Cell; 2]) -> f64 {
        let (pixel, shades) = ([pixel.x as isize, pixel.y as isize], sides.map(|side| self.shade(side)));
        let likeness = |shade: Option<Shade>| match (shade, shades) {
            (Some(shade), [Some(first), Some(second)]) => shade.unmix(first, second).0,
            _ => f32::from(shade.is_some() == shades[1].is_some()),
        };
        let Some(index) = self.map.index(pixel) else { return likeness(self.outside).into() };
        let mix = self.coverage.mixes.pixels[index];
        let [own, other] =
            [mix.own, mix.other].map(|shade| likeness(Some(self.coverage.shades[usize::from(shade)])));
        (own + (other - own) * f32::from(mix.share) / 255.0).into()
    }

    /// How far to the right of a crack the border is.
    fn offset(&self, crack: Crack) -> f32 {
        let [left, right] = crack.sides();
        let (in_left, in_right) = (self.share(left, right), self.share(right, left));
        let shares =
            [(left, right, in_left, 3), (right, left, in_right, 1)].map(|(own, other, share, turns)| {
                let beyond = moved(own, WAYS[(crack.way + turns) % 4]);
                if self.map.paint(beyond) != self.map.paint(other) {
                    return share;
                }
                // A line that is one pixel wide lies towards the neighbour that has more of it.
                let (near, far) = (self.share(other, own), self.share(beyond, own));
                share * (far + FAINT) / (near + far + 2.0 * FAINT)
            });
        // A blur spreads the rise over more pixels, and the border is where it passes a half.
        let is_plain = shares == [in_left, in_right] && in_left.max(in_right) <= 0.5;
        let rise =
            if is_plain { (1.0 - in_left - in_right).clamp(LEAST_RISE, SHARP_RISE) } else { SHARP_RISE };
        (shares[1] - shares[0]) * SHARP_RISE / rise
    }

    fn shade(&self, pixel: Cell) -> Option<Shade> {
        let Some(index) = self.map.index(pixel) else { return self.outside };
        Some(self.coverage.shades[usize::from(self.coverage.mixes.pixels[index].own)])
    }

    /// How much of a pixel has the paint of one beside it.
    fn share(&self, pixel: Cell, beside: Cell) -> f32 {
        let (Some(index), Some(wanted)) = (self.map.index(pixel), self.shade(beside)) else { return 0.0 };
        let mix = self.coverage.mixes.pixels[index];
        let [own, other] = [mix.own, mix.other].map(|shade| self.coverage.shades[usize::from(shade)]);
        if other.distance(wanted) < SAME_SIDE * own.distance(wanted) { mix.share_of(mix.other) } else { 0.0 }
    }

    fn contrast(&self, crack: Crack) -> f32 {
        match crack.sides().map(|pixel| self.shade(pixel)) {
            [Some(left), Some(right)] if left != right => left.distance(right),
            _ => u8::MAX.into(),
        }
    }
}

fn vector([x, y]: Cell) -> Vec2 {
    Vec2::new(x as f64, y as f64)
}
