//! Estimates the first and second derivatives at each site from the sites around it.

use kurbo::Vec2;

use crate::base::parallel;
use crate::base::sort::Sort;
use crate::fit::linear::{Symmetric, add_scaled};
use crate::fit::surface::mesh::{Mesh, next};

/// Bounds the work at a site that is joined to very many others.
const MAX_ADJACENT: usize = 12;
/// Holds each term of the fitted cubic toward zero, so that few or lopsided neighbours give a calm shape.
const RESTRAINT: [f64; 9] = [1e-13, 1e-13, 2e-3, 2e-3, 2e-3, 5e-2, 5e-2, 5e-2, 5e-2];
/// An edge runs past a nearer site if the way by that site turns by an angle with a cosine above this.
const BYPASS: f64 = 0.95;
/// How often derivatives are blended, and over what fraction of the spacing.
const BLENDS: usize = 6;
const BLEND_REACH: f64 = 0.25;

/// A height with its first and second derivatives.
#[derive(Clone, Copy)]
pub(super) struct Jet {
    pub height: f64,
    pub slope: Vec2,
    /// The rows of the Hessian.
    bend: [Vec2; 2],
}

impl Jet {
    /// The change of the slope over `step`.
    pub fn turn(&self, step: Vec2) -> Vec2 {
        Vec2::new(self.bend[0].dot(step), self.bend[1].dot(step))
    }

    /// The same quadratic, seen from `step` away.
    pub fn moved(&self, step: Vec2) -> Self {
        let turn = self.turn(step);
        Self { height: self.height + (self.slope + turn / 2.0).dot(step), slope: self.slope + turn, ..*self }
    }
}

/// Each site's jet, and its usual distance to the sites next to it.
#[inline(never)]
pub(super) fn estimate(mesh: &Mesh, heights: &[f64]) -> (Vec<Jet>, Vec<f64>) {
    let adjacent = adjacent_sites(mesh);
    let at_site = |site: usize| {
        // Two rings of Delaunay neighbours surround a site even where the nearest all lie on one track.
        let ring = &adjacent[site];
        let mut around: Vec<usize> =
            ring.iter().flat_map(|&other| &adjacent[other]).chain(ring).copied().collect();
        around.sort_unstable();
        around.dedup();
        let offset = |other: usize| mesh.nodes[other] - mesh.nodes[site];
        // The outer ring sets the scale, because the jet has to hold across the site's long triangles too.
        around.order_by(|&a, &b| offset(a).hypot2().total_cmp(&offset(b).hypot2()));
        let outer = around.get(around.len() * 4 / 5).filter(|&&other| other != site);
        let spacing = outer.map_or(1.0, |&other| 0.45 * offset(other).length());
        let rises = around.iter().map(|&other| (offset(other) / spacing, heights[other] - heights[site]));
        let [x, y, xx, xy, yy] = fit_cubic(rises);
        let bend = [Vec2::new(2.0 * xx, xy), Vec2::new(xy, 2.0 * yy)].map(|row| row / (spacing * spacing));
        (Jet { height: heights[site], slope: Vec2::new(x, y) / spacing, bend }, spacing)
    };
    let (mut jets, spacings): (Vec<Jet>, Vec<f64>) =
        parallel::each(heights.len(), &at_site).into_iter().unzip();
    for _ in 0..BLENDS {
        let blended = |site: usize| blend(mesh, &jets, &spacings, site, &adjacent[site]);
        jets = parallel::each(jets.len(), &blended);
    }
    (jets, spacings)
}

/// The mean of a site's derivatives and those of very close sites. A thin triangle magnifies any
/// disagreement between the ends of its short side into a streak.
fn blend(mesh: &Mesh, jets: &[Jet], spacings: &[f64], site: usize, ring: &[usize]) -> Jet {
    let (mut sum, mut total) = (jets[site], 1.0);
    for &other in ring {
        let (step, spacing) = (mesh.nodes[site] - mesh.nodes[other], spacings[site].min(spacings[other]));
        let closeness = (1.0 + step.hypot2() / (BLEND_REACH * spacing).powi(2)).powi(-3);
        // A jet from within a cluster knows nothing of the wider ground.
        let (jet, weight) = (jets[other].moved(step), closeness * (spacing / spacings[site]).powi(4));
        sum.slope += jet.slope * weight;
        sum.bend = [0, 1].map(|row| sum.bend[row] + jet.bend[row] * weight);
        total += weight;
    }
    Jet { height: sum.height, slope: sum.slope / total, bend: sum.bend.map(|row| row / total) }
}

/// For each site those that share an edge with it, nearest first.
fn adjacent_sites(mesh: &Mesh) -> Vec<Vec<usize>> {
    let mut adjacent = vec![Vec::new(); mesh.nodes.len()];
    // Edges along the hull join sites that are far apart, and would make the data look sparse there.
    let bypasses = |edge: usize| {
        let (onward, back) = (mesh.span(next(edge)), mesh.span(next(next(edge))));
        onward.dot(back) > BYPASS * onward.length() * back.length()
    };
    for edge in 0..3 * mesh.triangle_count() {
        let twin = mesh.twin(edge);
        if bypasses(edge) || twin.is_some_and(bypasses) {
            continue;
        }
        adjacent[mesh.start(edge)].push(mesh.end(edge));
        if twin.is_none() {
            adjacent[mesh.end(edge)].push(mesh.start(edge));
        }
    }
    parallel::parts_mut(&mut adjacent, 256, &|first, rings| {
        for (ring, &place) in rings.iter_mut().zip(&mesh.nodes[first..]) {
            let distance = |&other: &usize| (mesh.nodes[other] - place).hypot2();
            ring.order_by(|a, b| distance(a).total_cmp(&distance(b)));
            ring.truncate(MAX_ADJACENT);
        }
    });
    adjacent
}

/// The linear and quadratic terms of the cubic through the origin that best fits the nearer `rises`.
fn fit_cubic(rises: impl Iterator<Item = (Vec2, f64)>) -> [f64; 5] {
    let mut normal = Symmetric::from_fn(9, |i, j| if i == j { RESTRAINT[i] } else { 0.0 });
    let mut sums = [0.0; 9];
    for (Vec2 { x, y }, rise) in rises {
        let terms = [x, y, x * x, x * y, y * y, x * x * x, x * x * y, x * y * y, y * y * y];
        // A cubic's error grows with the fourth power of the distance.
        let weight = (0.5 + x * x + y * y).powi(-4);
        add_scaled(&mut sums, weight * rise, &terms);
        for (row, term) in terms.iter().enumerate() {
            add_scaled(normal.row_mut(row), weight * term, &terms);
        }
    }
    let Some(factor) = normal.cholesky() else { return [0.0; 5] };
    factor.solve(&mut sums);
    std::array::from_fn(|term| sums[term])
}
