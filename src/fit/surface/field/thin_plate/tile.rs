//! The thin-plate sum over one square, where two short power series stand for all the distant sites.
//!
//! With the place u and a site d as complex numbers from the square's centre,
//! r² log r² = 2 Re[(ū − d̄)(u − d) log(u − d)], and the last two factors are a power series in u / d.

use kurbo::Vec2;

use super::kernel;
use crate::fit::surface::field::Sample;
use crate::geometry::arc::{conjugate, turned};

/// A site is distant beyond this many times the square's radius.
const DISTANT: f64 = 3.0;
/// Term k is under `DISTANT`⁻ᵏ / k², so the terms left out are below rounding.
const TERMS: usize = 27;

pub(super) struct Tile {
    centre: Vec2,
    /// The sites that are summed one by one, with their weights.
    near: Vec<(Vec2, f64)>,
    /// The coefficients of φ and ψ; the distant sites add up to Re[ū φ(u) + ψ(u)].
    series: [[Vec2; 2]; TERMS],
}

impl Tile {
    pub fn new(centre: Vec2, radius: f64, sites: &[(Vec2, f64)]) -> Self {
        let mut tile = Self { centre, near: Vec::new(), series: [[Vec2::ZERO; 2]; TERMS] };
        for &(site, weight) in sites {
            let offset = site - centre;
            if offset.hypot2() < (DISTANT * radius).powi(2) {
                tile.near.push((site, weight));
                continue;
            }
            let (log, inverse) = (offset.hypot2().ln() / 2.0, conjugate(offset) / offset.hypot2());
            let mut power = -offset * (2.0 * weight);
            for (k, [phi, psi]) in tile.series.iter_mut().enumerate() {
                let factor = match k {
                    0 => log,
                    1 => -log - 1.0,
                    _ => 1.0 / (k * (k - 1)) as f64,
                };
                *phi += power * factor;
                *psi -= turned(power * factor, conjugate(offset));
                power = turned(power, inverse);
            }
        }
        tile
    }

    pub fn sample(&self, place: Vec2) -> Sample {
        let u = place - self.centre;
        let [mut phi, mut psi, mut phi_rate, mut psi_rate] = [Vec2::ZERO; 4];
        for [phi_term, psi_term] in self.series.iter().rev() {
            (phi_rate, psi_rate) = (turned(phi_rate, u) + phi, turned(psi_rate, u) + psi);
            (phi, psi) = (turned(phi, u) + *phi_term, turned(psi, u) + *psi_term);
        }
        let slope = phi + conjugate(turned(conjugate(u), phi_rate) + psi_rate);
        let mut sum = Sample { height: u.dot(phi) + psi.x, slope };
        for &(site, weight) in &self.near {
            let term = kernel(place - site);
            sum.height += weight * term.height;
            sum.slope += weight * term.slope;
        }
        sum
    }
}
