//! Akima's surface: a quintic patch on each Delaunay triangle, joined with a continuous slope.

mod jet;
mod locate;
mod patch;

use kurbo::Vec2;

use super::{Field, Sample};
use crate::base::error::Result;
use crate::fit::surface::mesh::Mesh;
use crate::fit::surface::sites::Sites;
use crate::geometry::index::Points;
use jet::Jet;
use locate::Locator;

pub(super) struct Akima {
    mesh: Mesh,
    jets: Vec<Jet>,
    locator: Locator,
}

impl Akima {
    /// `triangles` are those of the sites alone.
    pub fn through(sites: &Sites, triangles: &Mesh, neighbours: &Points) -> Result<Self> {
        let (mut jets, spacings) = jet::estimate(triangles, &sites.heights);
        let mut places = sites.places.clone();
        for (place, site) in apron(triangles, neighbours, &spacings) {
            jets.push(jets[site].moved(place - places[site]));
            places.push(place);
        }
        let mesh = Mesh::delaunay(&places)?;
        Ok(Self { locator: Locator::new(&mesh), mesh, jets })
    }
}

impl Field for Akima {
    fn sample(&self, place: Vec2) -> Sample {
        let triangle = self.locator.find(&self.mesh, place);
        patch::sample(
            self.mesh.places(triangle),
            self.mesh.corners(triangle).map(|node| &self.jets[node]),
            place,
        )
    }
}

/// Places just outside the hull, each with the site whose shape it continues.
///
/// The hull's own triangles are slivers that join far sites past near ones, and patches on them are cliffs.
/// With these places added, the slivers lie outside the map.
fn apron(triangles: &Mesh, neighbours: &Points, spacings: &[f64]) -> Vec<(Vec2, usize)> {
    let mut apron = Vec::new();
    let mut along = 0.0;
    for edge in triangles.rim() {
        let (start, length) = (triangles.nodes[triangles.start(edge)], triangles.span(edge).length());
        let direction = triangles.span(edge) / length;
        while along < length {
            let foot = start + direction * along;
            let Some((site, distance)) = neighbours.by_distance(foot).next() else { break };
            let spacing = spacings[site];
            if distance < 2.0 * spacing {
                apron.push((foot - direction.turn_90() * (0.6 * spacing), site));
            }
            along += (0.8 * spacing).max(0.5 * distance);
        }
        along -= length;
    }
    apron
}
