//! The least-squares problem of a window: its cost, and the Gauss–Newton step that lowers it.

use super::joint::{self, Freedom};
use super::misfit::{Misfit, Target};
use super::window::Window;
use crate::fit::linear::Symmetric;
use crate::geometry::curve::{Cubic, Polynomial};
use crate::geometry::vector::Vector;

/// The cost of the squared logarithm of γ. Extremes make a smooth joint look like a corner.
const GAMMA_COST: f64 = 2.0;
/// The same for the ratio of a joint's parameter intervals, which unevenly spaced joints need.
const RATIO_COST: f64 = 0.5;
/// Positions act linearly, and logarithms do not. Damping these by this share of the cost leaves the first
/// steps from a bad start to the positions.
const LOGARITHM_DAMPING: f64 = 0.25;
/// The most that a logarithm changes in a step: its number doubles or halves.
const LONGEST_STEP: f64 = 0.7;
/// Damping mostly resists sliding along the samples. This share of it is Marquardt's, on the diagonal.
const DIAGONAL_DAMPING: f64 = 0.05;
/// Keeps the matrix definite where a freedom shapes nothing.
const LEAST_DIAGONAL: f64 = 1e-12;

/// The weight with which a freedom is held to 0.
fn prior<V>(freedom: Freedom<V>) -> f64 {
    match freedom {
        Freedom::LogGamma => GAMMA_COST,
        Freedom::LogRatio => RATIO_COST,
        _ => 0.0,
    }
}

/// What stays fixed while a window is optimised.
pub(super) struct Problem<V> {
    /// The unknowns, each with its joint.
    freedoms: Vec<(usize, Freedom<V>)>,
    /// Of the live segments.
    pub lengths: Vec<f64>,
}

impl<V: Vector> Problem<V> {
    pub fn new(window: &Window<V>) -> Self {
        Self { freedoms: window.freedoms(), lengths: window.cubics.iter().map(Cubic::hull_length).collect() }
    }

    fn target<'a>(&self, window: &'a Window<V>, segment: usize) -> Target<'a, V> {
        let owned = window.owned(segment);
        Target {
            samples: &window.samples[owned.start - 1..=owned.end],
            starts_at_corner: window.joints[segment].is_corner(),
            length: self.lengths[segment - window.live.start],
            fairness: if segment == window.centre { window.centre_fairness } else { 1.0 },
        }
    }

    pub fn misfit(&self, window: &Window<V>) -> Misfit {
        let mut sum = Misfit::default();
        for (_, index, freedom) in self.logarithms() {
            sum.cost += prior(freedom) * window.joints[index].logarithm(freedom).powi(2);
        }
        for (segment, cubic) in window.live.clone().zip(&window.cubics) {
            let Misfit { cost, worst } = self.target(window, segment).misfit(&Polynomial::new(cubic));
            sum = Misfit { cost: sum.cost + cost, worst: sum.worst.max(worst) };
        }
        sum
    }

    /// Makes a share of a step.
    pub fn shift(&self, window: &mut Window<V>, step: &[f64], share: f64) {
        for (&(index, freedom), amount) in self.freedoms.iter().zip(step) {
            window.joints[index].shift(freedom, share * amount);
        }
        window.project();
    }

    /// The change of each freedom that solves the damped normal equations.
    #[inline(never)]
    pub fn step(&self, window: &Window<V>, cost: f64, damping: f64) -> Option<Vec<f64>> {
        let mut matrix = Symmetric::zero(self.freedoms.len());
        let mut step = vec![0.0; self.freedoms.len()];
        for (row, index, freedom) in self.logarithms() {
            matrix.row_mut(row)[row] = prior(freedom) + LOGARITHM_DAMPING * cost;
            step[row] = -prior(freedom) * window.joints[index].logarithm(freedom);
        }
        let mut slopes = Vec::with_capacity(step.len());
        for (segment, cubic) in window.live.clone().zip(&window.cubics) {
            let quadratic = self.target(window, segment).quadratic(&Polynomial::new(cubic), damping.min(1.0));
            self.differentiate(window, segment, cubic, &mut slopes);
            for (place, (row, slope)) in slopes.iter().enumerate() {
                let (force, entries) = (quadratic.times(slope), matrix.row_mut(*row));
                step[*row] -= slope.dot(&quadratic.gradient);
                for (column, other) in &slopes[..=place] {
                    entries[*column] += other.dot(&force);
                }
            }
        }
        for row in 0..step.len() {
            let diagonal = &mut matrix.row_mut(row)[row];
            *diagonal += DIAGONAL_DAMPING * damping * *diagonal + LEAST_DIAGONAL;
        }
        matrix.cholesky()?.solve(&mut step);
        let longest = self.logarithms().map(|(row, ..)| step[row].abs()).fold(LONGEST_STEP, f64::max);
        step.iter_mut().for_each(|amount| *amount *= LONGEST_STEP / longest);
        Some(step)
    }

    /// The freedoms that are logarithms, each with its row and its joint.
    fn logarithms(&self) -> impl Iterator<Item = (usize, usize, Freedom<V>)> {
        let all = self.freedoms.iter().enumerate().map(|(row, &(index, freedom))| (row, index, freedom));
        all.filter(|&(.., freedom)| prior(freedom) > 0.0)
    }

    /// How a segment's coefficients move with each freedom that shapes it, by finite differences.
    fn differentiate(
        &self,
        window: &Window<V>,
        segment: usize,
        cubic: &Cubic<V>,
        slopes: &mut Vec<(usize, Polynomial<V>)>,
    ) {
        let shapers = joint::around(segment, window.joints.len());
        slopes.clear();
        for (row, &(index, freedom)) in self.freedoms.iter().enumerate() {
            if !shapers.contains(&index) {
                continue;
            }
            if let Freedom::Axis(_, axis @ 1..) = freedom {
                // Every axis acts as the one before it does.
                if let Some((_, Polynomial(before))) = slopes.last().filter(|(last, _)| last + 1 == row) {
                    slopes.push((
                        row,
                        Polynomial(before.map(|rate| {
                            V::from_fn(|other| if other == axis { rate.get(axis - 1) } else { 0.0 })
                        })),
                    ));
                }
                continue;
            }
            // Positions act linearly, so a long step is exact and rounds less.
            let step = if prior(freedom) > 0.0 { 1e-3 } else { 1.0 };
            let mut moved = window.joints[index];
            moved.shift(freedom, step);
            let shifted =
                joint::cubic(shapers.map(|at| if at == index { &moved } else { &window.joints[at] }));
            if shifted != *cubic {
                let rates = std::array::from_fn(|k| (shifted.0[k] - cubic.0[k]) * (1.0 / step));
                slopes.push((row, Polynomial::new(&Cubic(rates))));
            }
        }
    }
}
