//! How broad or thin all that is not paper is.

use kurbo::Vec2;

use crate::fit::trace::flat::pixels::Canvas;
use crate::fit::trace::raster::{Mask, Raster};

/// No pen is broader than a square whose side is this share of the picture's mean side.
const BROAD: f64 = 0.04;
/// In a tiny picture, it is at least this many pixels from that square's middle to its side.
const LEAST_RADIUS: usize = 2;
/// Every so many pixels are enough to measure a share.
pub(super) const SKIP: usize = 7;
/// The width is measured at about so many points.
const POINTS: f64 = 2000.0;
/// An edge disturbs the pixels this far inside it.
const UNSETTLED: usize = 2;

pub(super) struct Ink {
    mask: Mask,
    /// The part that is too broad for a pen.
    broad: Mask,
    pub area: f64,
    pub broad_share: f64,
    /// The share of its edge that is not the broad part's.
    pub thin_edges: f64,
}

impl Ink {
    pub fn of(mask: Mask) -> Self {
        let radius = broad_radius(&mask);
        let broad = mask.eroded(radius).dilated(radius);
        let edge = mask.zip(&mask.eroded(1), |is_ink, is_inner| is_ink && !is_inner);
        let thin = edge.zip(&broad.dilated(radius), |is_edge, is_near| is_edge && !is_near);
        let (area, thin_edges) = (mask.count() as f64, thin.count() as f64 / edge.count().max(1) as f64);
        Self { area, broad_share: broad.count() as f64 / area, thin_edges, mask, broad }
    }

    pub fn mean_side(&self) -> f64 {
        mean_side(&self.mask)
    }

    /// Of the broad part, away from its edge.
    pub fn calm_share(&self, canvas: &Canvas) -> f64 {
        let (inner, limit) = (self.broad.eroded(UNSETTLED), canvas.calm());
        let calm = inner.zip(&canvas.steps, |is_inner, step| is_inner && step <= limit);
        (calm.count() as f64 + 1.0) / (inner.count() as f64 + 1.0)
    }

    /// At points all over the ink: the shortest run of it through each, in four directions.
    pub fn widths(&self) -> Vec<f64> {
        let inked = (0..self.mask.pixels.len()).filter(|&index| self.mask.pixels[index]);
        let mut widths = Vec::new();
        for from in inked.step_by((self.area / POINTS) as usize | 1).map(|index| self.mask.place(index)) {
            let ways = [(1.0, 0.0), (0.0, 1.0), (1.0, 1.0), (1.0, -1.0)].map(Vec2::from);
            let runs = ways.map(|way| (self.run(from, way) + self.run(from, -way) + 1.0) * way.hypot());
            widths.push(runs.into_iter().fold(f64::MAX, f64::min));
        }
        widths
    }

    /// How many steps stay in the ink.
    fn run(&self, from: Vec2, step: Vec2) -> f64 {
        let points = (1..u16::MAX).map(|count| from + step * f64::from(count));
        points.take_while(|&point| self.mask.holds(point) && self.mask.nearest(point)).count() as f64
    }
}

/// The share of the pixels at any paints' borders that are far from a broad area of their own paint.
pub(super) fn thin_edges_of_all(paints: &Raster<u8>) -> f64 {
    let radius = broad_radius(paints);
    let (inner, cores) = (all_alike(paints, 1), all_alike(paints, radius / 2));
    let (mut thin, mut all) = (0.0, 0.0_f64);
    for index in (0..inner.pixels.len()).filter(|&index| !inner.pixels[index]).step_by(SKIP) {
        let own = paints.pixels[index];
        thin += f64::from(
            !paints.square(index, radius).any(|next| cores.pixels[next] && paints.pixels[next] == own),
        );
        all += 1.0;
    }
    thin / all.max(1.0)
}

/// The pixels that have one paint within a square of this radius.
fn all_alike(paints: &Raster<u8>, radius: usize) -> Mask {
    paints.dilated(radius).zip(&paints.eroded(radius), |most, least| most == least)
}

fn mean_side<T>(raster: &Raster<T>) -> f64 {
    (raster.pixels.len() as f64).sqrt()
}

fn broad_radius<T>(raster: &Raster<T>) -> usize {
    ((BROAD * mean_side(raster) / 2.0).round() as usize).max(LEAST_RADIUS)
}
