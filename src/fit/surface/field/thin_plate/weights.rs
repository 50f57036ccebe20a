//! Solves for the thin-plate spline's weights, in time that grows with the square of the number of sites.
//!
//! Three sites, the anchors, take up the plane. That leaves a positive definite system for the others
//! (Beatson, Light and Billings 2000), which conjugate gradients solve. The preconditioner is a sparse
//! inverse Cholesky factor over sites in coarse-to-fine order (Schäfer, Katzfuss and Owhadi 2021).

use kurbo::Vec2;

use super::kernel;
use crate::fit::linear::{Symmetric, add_scaled, dot};
use crate::fit::surface::field::Sample;
use crate::fit::surface::sites::{far_apart, farthest};

/// The entries in a row of the preconditioner. With this many, a step gains about a digit.
const NEIGHBOURS: usize = 40;
/// Added to the diagonal: just above rounding, so that sites which nearly coincide leave it definite.
const NUGGET: f64 = 4e-15;
/// The misses at which to stop, as a fraction of the range of heights. Rounding allows no less.
const CONVERGED: f64 = 1e-13;
/// Several times what a system needs that can be solved at all.
const MAX_STEPS: usize = 100;

/// Each site with its weight, and the plane at the origin. `None` if the system is singular.
#[inline(never)]
pub(super) fn solve(places: &[Vec2], heights: &[f64]) -> Option<(Vec<(Vec2, f64)>, Sample)> {
    let (corners, others) = coarse_to_fine(places);
    let anchors = Anchors(corners.map(|site| places[site]));
    let anchor_heights = corners.map(|site| heights[site]);
    let rest: Vec<Vec2> = others.iter().map(|&site| places[site]).collect();

    let above_plane =
        |&site: &usize| heights[site] - dot(&anchors.barycentric(places[site]), &anchor_heights);
    let matrix = anchors.reduced_matrix(&rest);
    let preconditioner = Preconditioner::new(&matrix, &rest)?;
    let weights = conjugate_gradients(&matrix, &preconditioner, others.iter().map(above_plane).collect());

    // The anchors' weights cancel the sum and the first moments of the others.
    let mut sites: Vec<(Vec2, f64)> = rest.into_iter().zip(weights).collect();
    let mut anchor_weights = [0.0; 3];
    for &(place, weight) in &sites {
        add_scaled(&mut anchor_weights, -weight, &anchors.barycentric(place));
    }
    sites.extend(anchors.0.into_iter().zip(anchor_weights));

    let sum_at =
        |at: Vec2| sites.iter().map(|&(site, weight)| weight * kernel(at - site).height).sum::<f64>();
    let left_over = corners.map(|site| heights[site] - sum_at(places[site]));
    let plane = |x, y| dot(&anchors.barycentric(Vec2::new(x, y)), &left_over);
    let height = plane(0.0, 0.0);
    let slope = Vec2::new(plane(1.0, 0.0) - height, plane(0.0, 1.0) - height);
    Some((sites, Sample { height, slope }))
}

/// Three sites that span a large triangle; then the others, each the farthest from all before it.
fn coarse_to_fine(places: &[Vec2]) -> ([usize; 3], Vec<usize>) {
    let [a, b] = far_apart(places);
    let c = farthest(places, |place| (place - places[a]).cross(places[b] - places[a]).abs());
    let corners = [a, b, c];

    let gap = |site: usize, to: usize| (places[site] - places[to]).hypot2();
    let mut waiting: Vec<(usize, f64)> = (0..places.len())
        .filter(|site| !corners.contains(site))
        .map(|site| (site, gap(site, a).min(gap(site, b))))
        .collect();
    let (mut order, mut last) = (Vec::new(), c);
    while !waiting.is_empty() {
        let (mut next, mut widest) = (0, 0.0);
        for (position, (site, least)) in waiting.iter_mut().enumerate() {
            *least = least.min(gap(*site, last));
            if *least > widest {
                (next, widest) = (position, *least);
            }
        }
        last = waiting.swap_remove(next).0;
        order.push(last);
    }
    (corners, order)
}

struct Anchors([Vec2; 3]);

impl Anchors {
    fn barycentric(&self, place: Vec2) -> [f64; 3] {
        let [a, b, c] = self.0;
        let area = (b - a).cross(c - a);
        [(b, c), (c, a), (a, b)].map(|(from, to)| (to - from).cross(place - from) / area)
    }

    /// The kernel between each two places, less in each argument the plane that it has on the anchors.
    #[inline(never)]
    fn reduced_matrix(&self, places: &[Vec2]) -> Symmetric {
        let to_anchors = |place: Vec2| self.0.map(|anchor| kernel(place - anchor).height);
        let among_anchors = self.0.map(to_anchors);
        let terms = |&place: &Vec2| {
            let (shares, mut kernels) = (self.barycentric(place), to_anchors(place));
            // Both corrections hold the term among the anchors, so each gives half of it back.
            add_scaled(&mut kernels, -0.5, &among_anchors.map(|row| dot(&row, &shares)));
            (shares, kernels)
        };
        let (shares, kernels): (Vec<[f64; 3]>, Vec<[f64; 3]>) = places.iter().map(terms).unzip();
        Symmetric::from_fn(places.len(), |i, j| {
            let planes = dot(&shares[i], &kernels[j]) + dot(&shares[j], &kernels[i]);
            kernel(places[i] - places[j]).height - planes + if i == j { NUGGET } else { 0.0 }
        })
    }
}

/// The rows of a sparse G, as columns and values, such that GᵀG is nearly the inverse of the matrix.
struct Preconditioner(Vec<(Vec<usize>, Vec<f64>)>);

impl Preconditioner {
    fn new(matrix: &Symmetric, places: &[Vec2]) -> Option<Self> {
        let mut rows = Vec::new();
        for site in 0..places.len() {
            let columns = nearest_earlier(places, site);
            let entry = |i: usize, j: usize| matrix.row(columns[i])[columns[j]];
            // The last row of the inverse factor of this small system.
            let mut values = vec![0.0; columns.len()];
            values[columns.len() - 1] = 1.0;
            Symmetric::from_fn(columns.len(), entry).cholesky()?.solve_upper(&mut values);
            rows.push((columns, values));
        }
        Some(Self(rows))
    }

    fn times(&self, vector: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; vector.len()];
        for (columns, values) in &self.0 {
            let entries = || columns.iter().zip(values);
            let share: f64 = entries().map(|(&column, value)| value * vector[column]).sum();
            entries().for_each(|(&column, value)| product[column] += share * value);
        }
        product
    }
}

/// The nearest of the sites before `site`, in their order, and then itself.
fn nearest_earlier(places: &[Vec2], site: usize) -> Vec<usize> {
    // The bits of a positive number are in the same order as its value.
    let gap = |other: usize| (places[other] - places[site]).hypot2().to_bits();
    let mut gaps: Vec<u64> = (0..=site).map(gap).collect();
    let radius = *gaps.select_nth_unstable(NEIGHBOURS.min(site)).1;
    (0..=site).filter(|&other| gap(other) <= radius).collect()
}

/// Hestenes and Stiefel's method. `residual` starts as the right-hand side.
fn conjugate_gradients(
    matrix: &Symmetric,
    preconditioner: &Preconditioner,
    mut residual: Vec<f64>,
) -> Vec<f64> {
    let mut solution = vec![0.0; residual.len()];
    let mut direction = preconditioner.times(&residual);
    let mut energy = dot(&direction, &residual);
    for _ in 0..MAX_STEPS {
        if residual.iter().all(|miss| miss.abs() <= CONVERGED) {
            break;
        }
        let change = matrix.times(&direction);
        let step = energy / dot(&direction, &change);
        add_scaled(&mut solution, step, &direction);
        add_scaled(&mut residual, -step, &change);

        let mut next = preconditioner.times(&residual);
        let next_energy = dot(&next, &residual);
        add_scaled(&mut next, next_energy / energy, &direction);
        (direction, energy) = (next, next_energy);
    }
    solution
}
