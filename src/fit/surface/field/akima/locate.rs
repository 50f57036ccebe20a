//! Finds the triangle under a place: down a tree of cuts to one nearby, then across its neighbours.
//!
//! Starting from the nearest centre in the general index makes a whole map a quarter slower on scattered points,
//! and a third or more on survey tracks.

use kurbo::Vec2;

use crate::base::sort::Sort;
use crate::fit::surface::mesh::{Mesh, edges};
use crate::geometry::vector::bounds_of;

/// A triangle is a needle if its area is below this fraction of the square on its longest edge.
const NEEDLE: f64 = 0.02;

/// A tree in preorder: each cut is followed by those behind it, then by those in front of it.
pub(super) struct Locator(Vec<Cut>);

/// A line through the centre of a triangle.
#[derive(Clone, Copy)]
struct Cut {
    triangle: usize,
    centre: Vec2,
    normal: Vec2,
    behind: usize,
}

impl Cut {
    fn has_behind(&self, place: Vec2) -> bool {
        (place - self.centre).dot(self.normal) < 0.0
    }
}

impl Locator {
    pub fn new(mesh: &Mesh) -> Self {
        let cut = |triangle| {
            let [a, b, c] = mesh.places(triangle);
            Cut { triangle, centre: (a + b + c) / 3.0, normal: Vec2::ZERO, behind: 0 }
        };
        let mut cuts: Vec<_> = (0..mesh.triangle_count()).map(cut).collect();
        arrange(mesh, &mut cuts);
        Self(cuts)
    }

    /// For a place outside the mesh, a triangle on the rim.
    pub fn find(&self, mesh: &Mesh, place: Vec2) -> usize {
        let (mut range, mut triangle) = (self.0.as_slice(), 0);
        while let Some((cut, rest)) = range.split_first() {
            let (behind, in_front) = rest.split_at(cut.behind);
            (range, triangle) = (if cut.has_behind(place) { behind } else { in_front }, cut.triangle);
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

fn arrange(mesh: &Mesh, cuts: &mut [Cut]) {
    if cuts.len() < 2 {
        return;
    }
    let area = bounds_of(cuts.iter().map(|cut| cut.centre)).unwrap_or_default();
    let axis = if area.width() > area.height() { Vec2::new(1.0, 0.0) } else { Vec2::new(0.0, 1.0) };
    let middle = cuts.len() / 2;
    cuts.select_nth_unstable_by(middle, |a, b| a.centre.dot(axis).total_cmp(&b.centre.dot(axis)));
    cuts.swap(0, middle);
    let Some((first, rest)) = cuts.split_first_mut() else { return };
    (first.normal, first.behind) = (axis, middle);

    // Between survey tracks lie bundles of needles, and only a cut along one keeps the walk across them short.
    let [a, b, c] = mesh.places(first.triangle);
    if (b - a).cross(c - a) / 2.0 < NEEDLE * mesh.size(first.triangle).powi(2) {
        let tip = [a, b, c].map(|corner| corner - first.centre);
        let tip = tip.into_iter().max_by(|a, b| a.hypot2().total_cmp(&b.hypot2())).unwrap_or(axis);
        let along = Cut { normal: tip.turn_90(), ..*first };
        let behind = rest.iter().filter(|cut| along.has_behind(cut.centre)).count();
        if behind.min(rest.len() - behind) >= rest.len() / 5 {
            rest.order_by_key(|cut| !along.has_behind(cut.centre));
            *first = Cut { behind, ..along };
        }
    }
    let (behind, in_front) = rest.split_at_mut(first.behind);
    arrange(mesh, behind);
    arrange(mesh, in_front);
}
