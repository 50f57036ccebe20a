//! The five surfaces, as functions of the place, and the choice among them.

mod akima;
mod cardinal;
mod grid;
mod thin_plate;

use std::cell::LazyCell;

use kurbo::Vec2;

use super::lattice::Lattice;
use super::mesh::Mesh;
use super::sites::Sites;
use super::{Contouring, Criterion, Surface};
use crate::base::error::{Error, Result};
use crate::geometry::index::Points;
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

    /// Whether the surface is known to have large hills and hollows that its sites do not call for.
    fn is_bumpy(&self) -> bool {
        false
    }
}

/// A surface's height and gradient at one place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub height: f64,
    pub slope: Vec2,
}

/// How far a height is outside those of the sites, which run from 0 to 1.
pub(super) fn overshoot(height: f64) -> f64 {
    (height - 0.5).abs() - 0.5
}

/// The sites, and the kind of surface that they get.
pub(super) struct Model {
    pub sites: Sites,
    /// Triangles over the ground on which the surface is known. Their nodes are the sites, in order.
    pub mesh: Mesh,
    method: Method,
}

enum Method {
    Grid(Lattice),
    Bspline(Lattice),
    ThinPlate,
    Akima,
    Cardinal(Criterion),
}

impl Model {
    /// Takes the surface that `how` asks for, or the one that suits the sites.
    #[inline(never)]
    pub fn choose(mut sites: Sites, how: &Contouring) -> Result<Self> {
        let method = match how.surface {
            Some(Surface::ThinPlate) => Method::ThinPlate,
            Some(Surface::Akima) => Method::Akima,
            Some(Surface::Cardinal) => Method::Cardinal(how.criterion.unwrap_or_default()),
            None | Some(Surface::Grid | Surface::Bspline) => match Lattice::find(&sites) {
                Some((lattice, heights)) => {
                    let mesh = Mesh::rectangular(&lattice.xs, &lattice.ys);
                    (sites.places, sites.heights) = (mesh.nodes.clone(), heights);
                    let smoothed = how.surface == Some(Surface::Bspline);
                    let method = if smoothed { Method::Bspline(lattice) } else { Method::Grid(lattice) };
                    return Ok(Self { sites, mesh, method });
                }
                None if how.surface.is_some() => {
                    return Err(Error::input(
                        "the points do not form a rectangular mesh, with a height at every pair of an x and \
                         a y; fill the gaps, or use --surface thin-plate or akima",
                    ));
                }
                None if sites.places.len() <= MOST_FOR_DENSE_DEFAULT => Method::ThinPlate,
                None => Method::Akima,
            },
        };
        Ok(Self { mesh: Mesh::delaunay(&sites.places)?, sites, method })
    }

    /// Whether the surface passes through the sites, and so may ripple between them.
    pub fn interpolates(&self) -> bool {
        !matches!(self.method, Method::Bspline(_))
    }

    /// The surface, and triangles that are nowhere much larger than its features.
    pub fn fit(&self) -> Result<(Box<dyn Field>, Mesh)> {
        let (sites, mut mesh) = (&self.sites, self.mesh.clone());
        let neighbours = LazyCell::new(|| Points::new(&sites.places));
        let field: Box<dyn Field> = match self.method {
            Method::Grid(ref lattice) => {
                return Ok((Box::new(Bicubic::through(lattice, &sites.heights)), mesh));
            }
            Method::Bspline(ref lattice) => {
                return Ok((Box::new(Bicubic::near(lattice, &sites.heights)), mesh));
            }
            Method::ThinPlate => Box::new(ThinPlate::through(sites, &neighbours)?),
            Method::Akima => Box::new(Akima::through(sites, &mesh, &neighbours)?),
            Method::Cardinal(criterion) => Box::new(cardinal::through(sites, &mesh, &neighbours, criterion)?),
        };
        mesh.match_density(&neighbours);
        Ok((field, mesh))
    }
}

fn too_many_for(surface: &str, count: usize, limit: usize) -> Error {
    Error::limit(format!(
        "--surface {surface} solves a dense system and takes up to {limit} points, not {count}; \
         use --surface akima"
    ))
}
