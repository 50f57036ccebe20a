//! Finds the triangle under a place: down a k-d tree to one nearby, then across its neighbours.

use kurbo::Vec2;

use crate::surface::mesh::{Mesh, edges};
use crate::vector::Vector;

/// The centres of the triangles. The middle of every range splits it, by x and by y in turn.
pub(super) struct Locator(Vec<(Vec2, usize)>);

impl Locator {
    pub fn new(mesh: &Mesh) -> Self {
        let centre = |triangle| {
            let [a, b, c] = mesh.places(triangle);
            ((a + b + c) / 3.0, triangle)
        };
        let mut centres: Vec<_> = (0..mesh.triangle_count()).map(centre).collect();
        arrange(&mut centres, 0);
        Self(centres)
    }

    /// For a place outside the mesh, a triangle on the rim.
    pub fn find(&self, mesh: &Mesh, place: Vec2) -> usize {
        let (mut range, mut axis, mut triangle) = (self.0.as_slice(), 0, 0);
        while let Some(&(centre, nearby)) = range.get(range.len() / 2) {
            let (before, after) = range.split_at(range.len() / 2);
            range = if place.get(axis) < centre.get(axis) { before } else { &after[1..] };
            (axis, triangle) = (1 - axis, nearby);
        }
        // On Delaunay triangles this walk never returns to one that it left.
        for _ in 0..mesh.triangle_count() {
            let beyond = |&edge: &usize| {
                let (span, offset) = (mesh.span(edge), place - mesh.nodes[mesh.start(edge)]);
                span.cross(offset) < -1e-15 * (span.hypot2() + offset.hypot2())
            };
            match edges(triangle).into_iter().filter(beyond).find_map(|edge| mesh.twin(edge)) {
                Some(twin) => triangle = twin / 3,
                None => break,
            }
        }
        triangle
    }
}

fn arrange(centres: &mut [(Vec2, usize)], axis: usize) {
    if centres.len() > 1 {
        let (before, _, after) =
            centres.select_nth_unstable_by(centres.len() / 2, |a, b| a.0.get(axis).total_cmp(&b.0.get(axis)));
        arrange(before, 1 - axis);
        arrange(after, 1 - axis);
    }
}
