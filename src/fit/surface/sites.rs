//! The given points, checked, freed of repeats and moved to a frame in which all numbers are near 1.

use kurbo::{Affine, Vec2};

use crate::base::error::{Error, Result, counted};
use crate::geometry::vector::{Vec3, Vector, bounds_of, extent};

const MAX_SITES: usize = 10_000_000;
/// Squares and products of numbers up to this, and down to its inverse, stay in range.
const LARGEST: f64 = 1e100;
/// Points this close, as a fraction of the map, are one site.
const SAME_PLACE: f64 = 1.0 / (1u64 << 32) as f64;
/// Heights this close, as a fraction of their range, are one height.
pub(super) const SAME_HEIGHT: f64 = 1e-12;
/// The heights of one site may differ by this fraction, as they do after rounding.
const AGREEING: f64 = 1e-7;
/// A band this narrow for its length is a line whose coordinates were rounded.
const LINE_WIDTH: f64 = 1e-4;

/// Centres the map and scales it to at most 1 across, and maps its heights to 0 to 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    centre: Vec2,
    /// A power of two, so that scaling is exact.
    pub size: f64,
    pub lowest: f64,
    pub highest: f64,
}

impl Frame {
    fn around(sites: &[Vec3]) -> Self {
        let bounds = bounds_of(sites.iter().map(|site| site.xy())).unwrap_or_default();
        let (lowest, highest) = extent(sites.iter().map(|site| site.z));
        Self {
            centre: bounds.center().to_vec2(),
            size: bounds.size().max_side().max(1.0 / LARGEST).log2().ceil().exp2(),
            lowest: lowest + 0.0,
            highest: highest + 0.0,
        }
    }

    pub fn place(&self, x: f64, y: f64) -> Vec2 {
        (Vec2::new(x, y) - self.centre) / self.size
    }

    pub fn height(&self, z: f64) -> f64 {
        (z - self.lowest) / (self.highest - self.lowest).max(1.0 / LARGEST)
    }

    pub fn to_world(self) -> Affine {
        Affine::scale(self.size).then_translate(self.centre)
    }
}

/// At least three distinct places with their heights, in an order that does not depend on the input's.
pub(super) struct Sites {
    pub places: Vec<Vec2>,
    pub heights: Vec<f64>,
    pub frame: Frame,
}

impl Sites {
    #[inline(never)]
    pub fn new(given: &[Vec3]) -> Result<Self> {
        if given.len() > MAX_SITES {
            return Err(Error::limit(format!(
                "there are {} points and the limit for contours is {MAX_SITES}; thin them out",
                given.len()
            )));
        }
        if let Some(index) = given.iter().position(|p| ![p.x, p.y, p.z].iter().all(|v| v.abs() < LARGEST)) {
            return Err(Error::input(format!(
                "point {} has a number beyond {LARGEST:e}; remove rows that stand for missing data",
                index + 1
            )));
        }
        let frame = Frame::around(given);
        let cell = |site: &Vec3| {
            let place = frame.place(site.x, site.y) / SAME_PLACE;
            (place.x.round() as i64, place.y.round() as i64)
        };
        let mut sorted: Vec<_> = given.iter().map(|site| (cell(site), *site)).collect();
        sorted.sort_unstable_by(|(a, p), (b, q)| {
            a.cmp(b).then_with(|| p.z.total_cmp(&q.z).then(p.x.total_cmp(&q.x)).then(p.y.total_cmp(&q.y)))
        });

        let mut sites = Self { places: Vec::new(), heights: Vec::new(), frame };
        for repeats in sorted.chunk_by(|a, b| a.0 == b.0) {
            let (Vec3 { x, y, z }, top) = (repeats[0].1, repeats[repeats.len() - 1].1.z);
            if frame.height(top) - frame.height(z) > AGREEING {
                return Err(Error::input(format!(
                    "the site ({x}, {y}) has two heights, {z} and {top}; keep one of them, or their mean"
                )));
            }
            sites.places.push(frame.place(x, y));
            sites.heights.push(frame.height(z));
        }
        if sites.places.len() < 3 {
            return Err(Error::input(format!(
                "a surface needs at least 3 points, and the input has {}; give one row of x, y, z for each",
                counted(sites.places.len(), "distinct point")
            )));
        }
        sites.require_area()?;
        Ok(sites)
    }

    fn require_area(&self) -> Result<()> {
        let [start, end] = far_apart(&self.places).map(|site| self.places[site]);
        let axis = end - start;
        if self.places.iter().all(|&place| axis.cross(place - start).abs() <= LINE_WIDTH * axis.hypot2()) {
            return Err(Error::input(
                "the points are collinear, and one line does not determine a surface; \
                 add points off that line, or check --columns",
            ));
        }
        Ok(())
    }
}

/// The indices of two places that are about as far apart as any.
pub(super) fn far_apart(places: &[Vec2]) -> [usize; 2] {
    let first = farthest(places, |place| (place - places[0]).hypot2());
    [first, farthest(places, |place| (place - places[first]).hypot2())]
}

pub(super) fn farthest(places: &[Vec2], distance: impl Fn(Vec2) -> f64) -> usize {
    (0..places.len()).max_by(|&i, &j| distance(places[i]).total_cmp(&distance(places[j]))).unwrap_or(0)
}
