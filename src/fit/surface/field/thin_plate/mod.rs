//! The thin-plate spline: a weighted sum of r² log r around the sites, plus a plane.

mod tile;
mod weights;

use kurbo::{Rect, Vec2};

use super::{Field, Sample, too_many_for};
use crate::base::error::{Error, Result};
use crate::base::parallel;
use crate::fit::surface::sites::Sites;
use crate::geometry::index::Points;
use crate::geometry::vector::bounds_of;
use tile::Tile;

/// The matrix for this many takes 100 MB.
const MAX_SITES: usize = 5000;
/// The most that the solved surface may miss a site, as a fraction of the range of heights.
const MAX_RESIDUAL: f64 = 1e-6;
const SITES_PER_TILE: f64 = 4.0;

pub(super) struct ThinPlate {
    tiles: Tiles,
    /// The plane, at the origin.
    plane: Sample,
    residual: f64,
}

impl ThinPlate {
    pub fn through(sites: &Sites, neighbours: &Points) -> Result<Self> {
        let (places, count) = (&sites.places, sites.places.len());
        if count > MAX_SITES {
            return Err(too_many_for("thin-plate", count, MAX_SITES));
        }
        let Some((weighted, plane)) = weights::solve(places, &sites.heights) else {
            return Err(ill_conditioned(sites, neighbours));
        };
        let surface = Self { tiles: Tiles::new(&weighted), plane, residual: 0.0 };

        let miss = |(&place, height): (&Vec2, &f64)| (surface.sample(place).height - height).abs();
        match places.iter().zip(&sites.heights).map(miss).max_by(f64::total_cmp) {
            Some(residual) if residual <= MAX_RESIDUAL => Ok(Self { residual, ..surface }),
            _ => Err(ill_conditioned(sites, neighbours)),
        }
    }
}

impl Field for ThinPlate {
    fn sample(&self, place: Vec2) -> Sample {
        let Sample { height, slope } = self.tiles.under(place).sample(place);
        Sample {
            height: height + self.plane.height + self.plane.slope.dot(place),
            slope: slope + self.plane.slope,
        }
    }

    fn noise(&self) -> f64 {
        self.residual
    }
}

/// Squares that cover the sites, row by row.
struct Tiles {
    area: Rect,
    side: f64,
    columns: usize,
    rows: usize,
    tiles: Vec<Tile>,
}

impl Tiles {
    fn new(sites: &[(Vec2, f64)]) -> Self {
        let area = bounds_of(sites.iter().map(|&(place, _)| place)).unwrap_or_default();
        let side = (area.area() * SITES_PER_TILE / sites.len() as f64).sqrt();
        let [columns, rows] = [area.width(), area.height()].map(|length| (length / side) as usize + 1);
        let tile = |index: usize| {
            let centre = Vec2::new((index % columns) as f64 + 0.5, (index / columns) as f64 + 0.5);
            Tile::new(area.origin().to_vec2() + centre * side, side * 0.5f64.sqrt(), sites)
        };
        Self { area, side, columns, rows, tiles: parallel::each(columns * rows, &tile) }
    }

    fn under(&self, place: Vec2) -> &Tile {
        let Vec2 { x, y } = (place - self.area.origin().to_vec2()) / self.side;
        &self.tiles[(y as usize).min(self.rows - 1) * self.columns + (x as usize).min(self.columns - 1)]
    }
}

/// r² log r², which is twice the textbook's kernel and needs no square root.
fn kernel(offset: Vec2) -> Sample {
    let squared = offset.hypot2();
    // Finite at the site itself, where it is multiplied by zero.
    let log = (squared + f64::MIN_POSITIVE).ln();
    Sample { height: squared * log, slope: offset * (2.0 * (log + 1.0)) }
}

fn ill_conditioned(sites: &Sites, neighbours: &Points) -> Error {
    let gaps =
        sites.places.iter().filter_map(|&place| Some((neighbours.by_distance(place).nth(1)?.1, place)));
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
