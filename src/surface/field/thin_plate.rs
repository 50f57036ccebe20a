//! The thin-plate spline: a weighted sum of r² log r around the sites, plus a plane.

use faer::Mat;
use faer::linalg::solvers::Solve;
use kurbo::Vec2;
use rayon::prelude::*;

use super::{Field, Sample, too_many_for};
use crate::error::{Error, Result};
use crate::surface::sites::{Neighbours, Sites};

const MAX_SITES: usize = 5000;
/// The most that the solved surface may miss a site, as a fraction of the range of heights.
const MAX_RESIDUAL: f64 = 1e-6;

pub(super) struct ThinPlate {
    places: Vec<Vec2>,
    weights: Vec<f64>,
    /// The plane, at the origin.
    plane: Sample,
    residual: f64,
}

impl ThinPlate {
    pub fn through(sites: &Sites, neighbours: &Neighbours) -> Result<Self> {
        let (places, count) = (&sites.places, sites.places.len());
        if count > MAX_SITES {
            return Err(too_many_for("thin-plate", count, MAX_SITES));
        }
        let system = Mat::from_fn(count + 3, count + 3, |row, column| match (row.min(column), row.max(column)) {
            (i, j) if j < count => {
                let squared = (places[i] - places[j]).hypot2();
                squared * log(squared)
            }
            (i, j) if i < count => [1.0, places[i].x, places[i].y][j - count],
            _ => 0.0,
        });
        let heights = Mat::from_fn(count + 3, 1, |row, _| sites.heights.get(row).copied().unwrap_or(0.0));
        let solution = system.partial_piv_lu().solve(&heights);
        let (weights, plane) = solution.col_as_slice(0).split_at(count);
        let plane = Sample { height: plane[0], slope: Vec2::new(plane[1], plane[2]) };
        let surface = Self { places: places.clone(), weights: weights.to_vec(), plane, residual: 0.0 };

        let miss = |(&place, height): (&Vec2, &f64)| (surface.sample(place).height - height).abs();
        match places.par_iter().zip(&sites.heights).map(miss).max_by(f64::total_cmp) {
            Some(residual) if residual <= MAX_RESIDUAL => Ok(Self { residual, ..surface }),
            _ => Err(ill_conditioned(sites, neighbours)),
        }
    }
}

impl Field for ThinPlate {
    fn sample(&self, place: Vec2) -> Sample {
        let Sample { mut height, mut slope } = self.plane;
        height += slope.dot(place);
        for (&site, &weight) in self.places.iter().zip(&self.weights) {
            let offset = place - site;
            let squared = offset.hypot2();
            let weighted = weight * log(squared);
            height += weighted * squared;
            slope += offset * (2.0 * (weighted + weight));
        }
        Sample { height, slope }
    }

    fn noise(&self) -> f64 {
        self.residual
    }
}

/// Finite at zero, where it is only ever multiplied by zero.
fn log(squared: f64) -> f64 {
    (squared + f64::MIN_POSITIVE).ln()
}

fn ill_conditioned(sites: &Sites, neighbours: &Neighbours) -> Error {
    let gaps = sites.places.iter().filter_map(|&place| Some((neighbours.around(place).nth(1)?.1, place)));
    let (gap, place) = gaps.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    let place = sites.frame.to_world() * place.to_point();
    Error::input(format!(
        "the thin-plate system is ill-conditioned: two points near ({:.3}, {:.3}) are only {:.1e} apart; \
         merge points that close, or use --surface akima",
        place.x,
        place.y,
        gap * sites.frame.size
    ))
}
