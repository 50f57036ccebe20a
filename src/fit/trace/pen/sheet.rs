//! Finds the corners of a sheet in a photo that also shows a desk.

use kurbo::Vec2;

use super::hough::{self, EDGE, Side};
use crate::base::portable::{Portable, angle_of};
use crate::base::sort::Sort;
use crate::fit::trace::raster::{Photo, Raster, brightness};

/// The sheet is sought in cells, about this many along the picture.
const CELLS: usize = 500;
/// Lines up to twice this many cells wide are ink, and have no say.
const INK_RADIUS: usize = 5;
/// A blur of this many cells lets an edge's gradient point any way, not only along rows and columns.
const BLUR: f64 = 0.7;
/// This much of 255 is added to a shade before its logarithm is taken, so that noise in black makes no edges.
const BLACK_LEVEL: f64 = 16.0;
/// The least sine of a corner's angle, which is 37 degrees and allows any slant from which a page can be read.
const LEAST_SINE: f64 = 0.6;
/// The frame may cut this share of the diagonal off a corner.
const CUT_CORNER: f64 = 0.04;
/// The least share of the picture that a sheet takes.
const LEAST_AREA: f64 = 0.12;
/// The share of each of a sheet's sides that shows as an edge; a thumb or glare may hide the rest.
const SUPPORT: f64 = 0.6;
/// That is probed at this many places, within this many cells, since paper curls. There the gradient faces inward to
/// this cosine.
const PROBES: u8 = 50;
const CURL: i32 = 2;
const FACING: f64 = 0.9;
/// The area counts with this power, so that it decides only between outlines that show equally well.
const AREA_POWER: f64 = 0.1;
/// A drawn frame is probed at this many places a side. At this share of them the paper, as it is this many cells inside,
/// comes back within this many cells outside, to this share of each channel.
const FRAME_PROBES: u8 = 10;
const FRAME_SHARE: f64 = 0.8;
const INSIDE: f64 = 5.0;
const BROADEST_FRAME: u8 = 40;
const SAME_PAPER: f64 = 0.05;

/// A small copy of the picture.
pub(super) struct View {
    /// As it is, and without its lines.
    pub marked: Photo,
    pub cells: Photo,
    /// The side of a cell, in pixels.
    pub cell: usize,
}

/// Equal steps of this are equal ratios of light, in sun and in shade.
pub(super) fn logarithm(shade: u8) -> f64 {
    (f64::from(shade) + BLACK_LEVEL).logarithm()
}

impl View {
    /// If the paper `is_dark`, the view is a negative.
    pub fn of(photo: &Photo, is_dark: bool) -> Self {
        let cell = photo.longer_side().div_ceil(CELLS);
        let mut marked = photo.reduced(cell);
        if is_dark {
            marked = marked.map(|pixel| pixel.map(|shade| !shade));
        }
        Self { cells: marked.by_channel(&|cells| cells.closed(INK_RADIUS).blurred(BLUR)), marked, cell }
    }

    /// The corners, clockwise, of the best four straight edges that enclose something lighter than its surroundings.
    #[inline(never)]
    pub fn corners(&self) -> Option<[Vec2; 4]> {
        let gradients = self.gradients();
        let mut sides = hough::straight_edges(&gradients);
        sides.order_by(|a, b| angle_of(a.inward).total_cmp(&angle_of(b.inward)));
        let mut best: Option<(f64, [Vec2; 4])> = None;
        // Each bit stands for a side.
        for set in (0..1_u32 << sides.len()).filter(|set| set.count_ones() == 4) {
            let chosen: Vec<Side> =
                (0..sides.len()).filter(|i| set >> i & 1 == 1).map(|i| sides[i]).collect();
            if let Some(found) = outline(&chosen, &gradients)
                && best.is_none_or(|best| found.0 > best.0)
            {
                best = Some(found);
            }
        }
        let (_, corners) = best?;
        if self.is_drawn(corners) {
            return None;
        }
        let half = Vec2::new(0.5, 0.5);
        Some(corners.map(|corner| (corner + half) * self.cell as f64 - half))
    }

    /// Towards the lighter side, in the channel that changes most.
    fn gradients(&self) -> Raster<Vec2> {
        let logs: Vec<f64> = (0..=u8::MAX).map(logarithm).collect();
        let cells = self.cells.map(|pixel| pixel.map(|shade| logs[usize::from(shade)]));
        Raster::from_fn(cells.width, cells.height, |x, y| {
            let [left, right, above, below] = cells.beside(y * cells.width + x).map(|i| cells.pixels[i]);
            let channels = (0..3).map(|c| Vec2::new(right[c] - left[c], below[c] - above[c]));
            channels.fold(Vec2::ZERO, |a, b| if b.hypot2() > a.hypot2() { b } else { a })
        })
    }

    /// Whether the paper goes on all round these corners, which makes them those of a broad frame that is drawn on it.
    fn is_drawn(&self, corners: [Vec2; 4]) -> bool {
        let mut count = 0;
        for side in 0..4 {
            let (from, to) = (corners[side], corners[(side + 1) % 4]);
            let outward = -(to - from).normalize().turn_90();
            for point in probes(from, to, FRAME_PROBES) {
                count += u8::from(self.paper_comes_back(point, outward));
            }
        }
        f64::from(count) >= FRAME_SHARE * f64::from(4 * FRAME_PROBES)
    }

    /// Whether something of half the paper's brightness lies beyond an edge, and beyond that the same paper again.
    fn paper_comes_back(&self, edge: Vec2, outward: Vec2) -> bool {
        let (paper, mut is_beyond_ink) = (self.cells.nearest(edge - outward * INSIDE), false);
        for step in 1..BROADEST_FRAME {
            let pixel = self.marked.nearest(edge + outward * f64::from(step));
            is_beyond_ink |= brightness(pixel) <= brightness(paper) / 2;
            let is_paper =
                (0..3).all(|c| f64::from(pixel[c].abs_diff(paper[c])) < SAME_PAPER * f64::from(paper[c]));
            if is_beyond_ink && is_paper {
                return true;
            }
        }
        false
    }
}

/// How well four sides, in the order of their directions, make a sheet, and its corners.
#[inline(never)]
fn outline(sides: &[Side], gradients: &Raster<Vec2>) -> Option<(f64, [Vec2; 4])> {
    let corners: [Vec2; 4] = std::array::from_fn(|i| sides[i].meet(sides[(i + 1) % 4]));
    for i in 0..4 {
        let is_corner = sides[i].inward.cross(sides[(i + 1) % 4].inward) > LEAST_SINE
            && sides[(i + 2) % 4].depth(corners[i]) > 0.0
            && gradients.holds(corners[i].lerp(corners[(i + 2) % 4], CUT_CORNER));
        if !is_corner {
            return None;
        }
    }
    let area = (corners[2] - corners[0]).cross(corners[3] - corners[1]) / 2.0;
    if area < LEAST_AREA * gradients.pixels.len() as f64 {
        return None;
    }
    let mut score = 1.0;
    for i in 0..4 {
        let places = probes(corners[(i + 3) % 4], corners[i], PROBES);
        let share = places.filter(|&place| shows(place, sides[i].inward, gradients)).count() as f64
            / f64::from(PROBES);
        if share < SUPPORT {
            return None;
        }
        score *= share;
    }
    Some((score * area.power(AREA_POWER), corners))
}

/// The middles of `count` equal parts of a side.
fn probes(from: Vec2, to: Vec2, count: u8) -> impl Iterator<Item = Vec2> {
    (0..count).map(move |probe| from.lerp(to, (f64::from(probe) + 0.5) / f64::from(count)))
}

/// Whether there is an edge near a place that gets lighter inward.
fn shows(place: Vec2, inward: Vec2, gradients: &Raster<Vec2>) -> bool {
    let mut across = (-CURL..=CURL).map(|step| gradients.nearest(place + inward * f64::from(step)));
    across.any(|rise| rise.dot(inward) > EDGE.max(FACING * rise.hypot()))
}
