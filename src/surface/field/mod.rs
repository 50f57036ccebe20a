//! The five surfaces, as functions of the place, and the choice among them.

mod akima;
mod cardinal;
mod grid;
mod thin_plate;

use kurbo::Vec2;

use super::lattice::Lattice;
use super::mesh::Mesh;
use super::sites::{Neighbours, Sites};
use super::{Contouring, Surface};
use crate::error::{Error, Result};
use akima::Akima;
use grid::Bicubic;
use thin_plate::ThinPlate;

/// Beyond this many scattered points the default is a local surface, because a dense one is slow.
const MOST_FOR_DENSE_DEFAULT: usize = 2000;

/// A surface with a continuous slope, in the frame of its sites.
pub(super) trait Field: Sync {
    fn sample(&self, place: Vec2) -> Sample;

    /// The most that rounding may change a height.
    fn noise(&self) -> f64 {
        0.0
    }
}

/// A surface's height and gradient at one place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub height: f64,
    pub slope: Vec2,
}

impl Sample {
    /// How far the height is outside those of the sites, which run from 0 to 1.
    pub fn overshoot(&self) -> f64 {
        (self.height - 0.5).abs() - 0.5
    }
}

/// The surface that `how` asks for, and triangles over the ground on which it is known.
pub(super) fn fit(sites: &Sites, how: &Contouring) -> Result<(Box<dyn Field>, Mesh)> {
    let on_lattice = |lattice: Lattice, surface: fn(&Lattice) -> Bicubic| -> (Box<dyn Field>, Mesh) {
        (Box::new(surface(&lattice)), Mesh::rectangular(&lattice.xs, &lattice.ys))
    };
    sites.require_area()?;
    let surface = match (how.surface, Lattice::find(sites)) {
        (None | Some(Surface::Grid), Some(lattice)) => return Ok(on_lattice(lattice, Bicubic::through)),
        (Some(Surface::Bspline), Some(lattice)) => return Ok(on_lattice(lattice, Bicubic::near)),
        (Some(surface), _) => surface,
        (None, None) if sites.places.len() <= MOST_FOR_DENSE_DEFAULT => Surface::ThinPlate,
        (None, None) => Surface::Akima,
    };
    let neighbours = Neighbours::new(&sites.places);
    let mut mesh = Mesh::delaunay(&sites.places)?;
    let field: Box<dyn Field> = match surface {
        Surface::ThinPlate => Box::new(ThinPlate::through(sites, &neighbours)?),
        Surface::Akima => Box::new(Akima::through(sites, &mesh, &neighbours)?),
        Surface::Cardinal => {
            Box::new(cardinal::through(sites, &mesh, &neighbours, how.criterion.unwrap_or_default())?)
        }
        Surface::Grid | Surface::Bspline => {
            return Err(Error::input(
                "the points do not form a rectangular mesh, with a height at every pair of an x and a y; \
                 fill the gaps, or use --surface thin-plate or akima",
            ));
        }
    };
    mesh.match_density(&neighbours);
    Ok((field, mesh))
}

fn too_many_for(surface: &str, count: usize, limit: usize) -> Error {
    Error::limit(format!(
        "--surface {surface} solves a dense system and takes up to {limit} points, not {count}; \
         use --surface akima"
    ))
}
