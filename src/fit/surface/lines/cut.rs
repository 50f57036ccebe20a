//! Settles what a level means where the ground is exactly at it.

use std::collections::HashMap;

use crate::fit::surface::levels::Target;
use crate::fit::surface::mesh::edges;
use crate::fit::surface::terrain::{Terrain, any_between};
use crate::geometry::vector::extent;

/// A cut is this far from its level, as a fraction of the range of heights, so that rounding cannot put a
/// site on the wrong side of it.
const CLEARANCE: f64 = 1e-12;
/// The same for a level with flat ground, off which the surface rises too slowly to trace it any closer.
const FLAT_CLEARANCE: f64 = 1e-8;

/// The height at which a level is traced.
pub(super) struct Cut {
    pub height: f64,
    /// Whether ground exactly at the level is above the cut.
    ground_is_above: bool,
    has_plateau: bool,
}

impl Cut {
    /// One cut for each of the ascending `targets`, in the same order.
    pub fn plan(terrain: &Terrain, targets: &[Target]) -> Vec<Self> {
        let noise = CLEARANCE.max(4.0 * terrain.field.noise());
        let flats = flat_heights(terrain, noise);
        let mut floor = f64::NEG_INFINITY;
        let cut = |&Target { height, ground_is_above, tilted, .. }: &Target| {
            let is_flat = any_between(&flats, height - noise, height + noise);
            let clearance = if is_flat { noise.max(FLAT_CLEARANCE) } else { noise };
            floor = floor.max(if ground_is_above { height - clearance } else { height + clearance });
            Self { height: floor, ground_is_above, has_plateau: tilted }
        };
        targets.iter().map(cut).collect()
    }
}

/// The heights of flat triangles, ascending.
fn flat_heights(terrain: &Terrain, noise: f64) -> Vec<f64> {
    let mut heights: Vec<f64> = (0..terrain.mesh.triangle_count())
        .map(|triangle| extent(terrain.mesh.corners(triangle).map(|node| terrain.height(node))))
        .filter_map(|(low, high)| (high - low <= noise).then_some(low))
        .collect();
    heights.sort_unstable_by(f64::total_cmp);
    heights
}

/// Beside a cliff, even a tilted plateau ripples. A ripple is a region across the cut from the
/// plateau that holds no site, so that nothing in the data calls for it.
pub(super) struct Ripples<'a> {
    terrain: &'a Terrain<'a>,
    cut: &'a Cut,
    /// The search that first came to a triangle, as an index into `verdicts`.
    searched: HashMap<usize, usize>,
    verdicts: Vec<bool>,
}

impl<'a> Ripples<'a> {
    pub fn new(terrain: &'a Terrain, cut: &'a Cut) -> Self {
        Self { terrain, cut, searched: HashMap::new(), verdicts: Vec::new() }
    }

    /// Whether the corners of `triangle` that are across the cut from the plateau lie in a ripple.
    pub fn reach(&mut self, triangle: usize) -> bool {
        self.cut.has_plateau && {
            let verdict = self.search(triangle);
            self.verdicts.push(verdict);
            verdict
        }
    }

    fn search(&mut self, start: usize) -> bool {
        let (mesh, search) = (&self.terrain.mesh, self.verdicts.len());
        let across = |node: usize| (self.terrain.height(node) >= self.cut.height) != self.cut.ground_is_above;
        let mut pending = vec![start];
        while let Some(triangle) = pending.pop() {
            match self.searched.get(&triangle) {
                Some(&earlier) if earlier < search => return self.verdicts[earlier],
                Some(_) => continue,
                None => self.searched.insert(triangle, search),
            };
            if mesh.corners(triangle).into_iter().any(|node| node < mesh.site_count && across(node)) {
                return false;
            }
            let inside = |&edge: &usize| across(mesh.start(edge)) || across(mesh.end(edge));
            pending.extend(
                edges(triangle).into_iter().filter(inside).filter_map(|edge| Some(mesh.twin(edge)? / 3)),
            );
        }
        true
    }
}
