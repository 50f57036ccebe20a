//! How badly one cubic serves its samples, and how that changes with its coefficients.
//!
//! The cost is the sum of the squared distances to the samples, a penalty near the bounds, and the bending
//! energy. Its matrix counts only distance across the curve, as in the tangent distance minimisation of Wang,
//! Pottmann and Liu, which converges far faster than pulling on fixed points of the curve.

use super::chain::Sample;
use crate::geometry::curve::Polynomial;
use crate::geometry::vector::Vector;

/// Beyond this share of its bound a distance is penalised, which steers least squares towards minimax.
const COMFORT: f64 = 0.8;
/// The same for the curve between samples, which jitter does not push outward.
const GAP_COMFORT: f64 = 0.85;
/// The penalty's weight: a distance at its bound costs about twice what its square does.
const PENALTY: f64 = 30.0;
/// A curve that is worth drawing cannot leave an edge and come back in less than this.
const PROBE_SPACING: f64 = 3.0;
/// A cubic has at most two humps beside one edge, which this many probes find.
const MOST_PROBES: u32 = 4;
/// The weight of a corner's own sample, which keeps a tip from being blunted.
const TIP_WEIGHT: f64 = 1.5;
/// The weight of bending and of uneven speed, which show as hooks and wobbles.
const FAIRNESS: f64 = 0.5;
/// Added to a segment's squared length, so that a tiny one is not infinitely hard to bend.
const LEAST_SQUARED_LENGTH: f64 = 4.0;

/// What a segment is measured against.
pub(super) struct Target<'a, V> {
    /// Its own samples, between one of each neighbour's.
    pub samples: &'a [Sample<V>],
    pub starts_at_corner: bool,
    /// Its rough length, held fixed so that growing is no way to look fair.
    pub length: f64,
    /// How many times its usual weight the bending energy has.
    pub fairness: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Misfit {
    pub cost: f64,
    /// The largest distance as a share of its bound, where that is penalised.
    pub worst: f64,
}

/// One term of the cost: `weight` × the squared distance, and the penalty on what exceeds `comfort`.
struct Residual<V> {
    t: f64,
    /// To the curve from where it should be.
    offset: V,
    weight: f64,
    bound: f64,
    comfort: f64,
}

impl<V: Vector> Residual<V> {
    /// The distance as a share of its bound, if it is penalised.
    fn penalised(&self) -> Option<f64> {
        let squared = self.offset.norm_squared();
        (squared > (self.comfort * self.bound).powi(2)).then(|| squared.sqrt() / self.bound)
    }
}

/// The gradient and the Gauss–Newton matrix of a cost by a cubic's coefficients, both halved.
pub(super) struct Quadratic<V> {
    pub gradient: [V; 4],
    /// The block of the coefficients of tⁱ and tʲ depends only on i + j. Each is given by its rows.
    moments: [[V; 3]; 7],
    bending_weight: f64,
}

impl<V: Vector> Target<'_, V> {
    pub fn misfit(&self, cubic: &Polynomial<V>) -> Misfit {
        let bending = bending(cubic);
        let energy = bending[2].dot(cubic.0[2]) + bending[3].dot(cubic.0[3]);
        let mut misfit = Misfit { cost: self.bending_weight() * energy, worst: 0.0 };
        self.visit(cubic, |residual| {
            misfit.cost += residual.weight * residual.offset.norm_squared();
            if let Some(share) = residual.penalised() {
                misfit.cost += PENALTY * (share - residual.comfort).powi(2);
                misfit.worst = misfit.worst.max(share);
            }
        });
        misfit
    }

    /// Sliding along the samples is free only to first order, so it keeps the share `drag` of its cost.
    #[inline(never)]
    pub fn quadratic(&self, cubic: &Polynomial<V>, drag: f64) -> Quadratic<V> {
        let bending_weight = self.bending_weight();
        let mut gradient = bending(cubic).map(|force| force * bending_weight);
        let mut moments = [[V::ZERO; 3]; 7];
        self.visit(
            cubic,
            #[inline(always)]
            |residual| {
                let Residual { t, offset, weight, bound, comfort } = residual;
                let (mut pull, mut rows) = (weight, [V::ZERO; 3]);
                let mut add_outer = |vector: V, factor: f64| {
                    (0..V::DIM)
                        .for_each(|axis| rows[axis] = rows[axis] + vector * (factor * vector.get(axis)));
                };
                if let Some(share) = residual.penalised() {
                    let (scale, inside) = (PENALTY / (bound * bound), comfort / share);
                    pull += scale * (1.0 - inside);
                    add_outer(offset, scale * inside / offset.norm_squared());
                }
                if t > 0.0 && t < 1.0 {
                    let velocity = cubic.velocity(t);
                    add_outer(velocity, pull * (drag - 1.0) / (velocity.norm_squared() + f64::EPSILON));
                }
                let (square, cube) = (t * t, t * t * t);
                let powers = [1.0, t, square, cube, square * square, square * cube, cube * cube];
                for axis in 0..V::DIM {
                    let row = rows[axis] + V::from_fn(|other| if other == axis { pull } else { 0.0 });
                    for k in 0..7 {
                        moments[k][axis] = moments[k][axis] + row * powers[k];
                    }
                }
                for k in 0..4 {
                    gradient[k] = gradient[k] + offset * pull * powers[k];
                }
            },
        );
        Quadratic { gradient, moments, bending_weight }
    }

    fn bending_weight(&self) -> f64 {
        self.fairness * FAIRNESS / (self.length * self.length + LEAST_SQUARED_LENGTH)
    }

    /// Gives each sample's residual, and those of the probes that have left the edges between them.
    #[inline(always)]
    fn visit(&self, cubic: &Polynomial<V>, mut take: impl FnMut(Residual<V>)) {
        let (last, probe_rate) = (self.samples.len() - 2, self.length / PROBE_SPACING);
        let mut start = 0.0;
        for (index, pair) in self.samples.windows(2).enumerate() {
            let (previous, sample) = (&pair[0], &pair[1]);
            let end = if index == last { 1.0 } else { sample.t };
            let room = (end - start).abs() * probe_rate;
            if room >= 1.0 {
                let probes = (room as u32).min(MOST_PROBES);
                let (edge, step) = (sample.point - previous.point, (end - start) / f64::from(probes + 1));
                let along = edge / (edge.norm_squared() + f64::MIN_POSITIVE);
                for t in (1..probes + 1).map(|probe| start + step * f64::from(probe)) {
                    let offset = cubic.at(t) - previous.point;
                    let offset = offset - edge * offset.dot(along).clamp(0.0, 1.0);
                    if offset.norm_squared() > (GAP_COMFORT * previous.leeway).powi(2) {
                        take(Residual {
                            t,
                            offset,
                            weight: 0.0,
                            bound: previous.leeway,
                            comfort: GAP_COMFORT,
                        });
                    }
                }
            }
            if index < last {
                let weight = if index == 0 && self.starts_at_corner { TIP_WEIGHT } else { sample.weight };
                let offset = cubic.at(end) - sample.point;
                take(Residual { t: end, offset, weight, bound: sample.reach(previous), comfort: COMFORT });
            }
            start = end;
        }
    }
}

/// Half the gradient of ∫|2c + 6dt|² dt = 4c² + 12cd + 12d², the energy of a + bt + ct² + dt³.
fn bending<V: Vector>(&Polynomial([_, _, c, d]): &Polynomial<V>) -> [V; 4] {
    [V::ZERO, V::ZERO, c * 4.0 + d * 6.0, c * 6.0 + d * 12.0]
}

impl<V: Vector> Quadratic<V> {
    /// The matrix times a change of the coefficients.
    pub fn times(&self, change: &Polynomial<V>) -> [V; 4] {
        let mut product = bending(change).map(|force| force * self.bending_weight);
        for j in 0..4 {
            for axis in 0..V::DIM {
                let amount = change.0[j].get(axis);
                if amount != 0.0 {
                    for (sum, moment) in product.iter_mut().zip(&self.moments[j..]) {
                        *sum = *sum + moment[axis] * amount;
                    }
                }
            }
        }
        product
    }
}
