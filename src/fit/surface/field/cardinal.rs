//! Brunet's method: of the grid surfaces through scattered points, the one nearest to a first guess.

use kurbo::Vec2;

use super::grid::{Bicubic, CardinalSplines};
use super::{Field, Sample, overshoot, too_many_for};
use crate::base::error::{Error, Result};
use crate::fit::linear::{Cholesky, add_scaled, dot, normalise};
use crate::fit::surface::Criterion;
use crate::fit::surface::lattice::Lattice;
use crate::fit::surface::mesh::Mesh;
use crate::fit::surface::sites::Sites;
use crate::geometry::index::Points;
use crate::geometry::vector::{bounds_of, extent};

const MAX_SITES: usize = 1000;
const MAX_NEIGHBOURS: usize = 64;
const MAX_CONDITION: f64 = 1e9;
/// Enough for the first digit of the condition number.
const POWER_STEPS: usize = 10;
/// A surface that leaves the range of the heights by this many times that range is no map of them.
const MAX_OVERSHOOT: f64 = 3.0;
/// One that leaves the heights nearby by this fraction of it shows hills that are not there.
const MILD_SWING: f64 = 0.3;
/// Three points are passed over if their triangle is lower than this fraction of its longest side.
const SLENDER: f64 = 0.1;
/// With no better three, a plane on a triangle this low is wild if it also overshoots.
const COLLINEAR: f64 = 0.02;

pub(super) struct Cardinal {
    surface: Bicubic,
    swing: f64,
}

impl Field for Cardinal {
    fn sample(&self, place: Vec2) -> Sample {
        self.surface.sample(place)
    }

    fn is_bumpy(&self) -> bool {
        self.swing > MILD_SWING
    }
}

#[inline(never)]
pub(super) fn through(
    sites: &Sites,
    triangles: &Mesh,
    neighbours: &Points,
    criterion: Criterion,
) -> Result<Cardinal> {
    let count = sites.places.len();
    if count > MAX_SITES {
        return Err(too_many_for("cardinal", count, MAX_SITES));
    }
    let (xs, ys) = mesh_lines(&sites.places);
    let nodes: Vec<Vec2> = ys.iter().flat_map(|&y| xs.iter().map(move |&x| Vec2::new(x, y))).collect();
    let (across, up) = (CardinalSplines::new(&xs), CardinalSplines::new(&ys));
    let row = |place: &Vec2| -> Vec<f64> {
        let (across, up) = (across.at(place.x), up.at(place.y));
        up.iter().flat_map(|y| across.iter().map(move |x| x * y)).collect()
    };
    let system = Underdetermined::new(sites.places.iter().map(row).collect());
    let condition = system.condition();
    if condition.is_nan() {
        return Err(ill_conditioned("has no solution"));
    } else if condition > MAX_CONDITION {
        return Err(ill_conditioned(&format!("has the condition number {condition:.0e}")));
    }

    let mut heights = match criterion {
        Criterion::Planes => {
            nodes.iter().map(|&node| local_plane(sites, neighbours, node)).collect::<Result<_>>()?
        }
        Criterion::Variance => {
            let level = system.least_norm(vec![1.0; count]);
            vec![dot(&level, &system.least_norm(sites.heights.clone())) / dot(&level, &level); nodes.len()]
        }
        Criterion::Norm => vec![sites.frame.height(0.0); nodes.len()],
    };
    let mut misses = sites.heights.clone();
    add_scaled(&mut misses, -1.0, &system.times(&heights));
    add_scaled(&mut heights, 1.0, &system.least_norm(misses));
    let surface = Bicubic::through(&Lattice { xs, ys }, &heights);

    let swing = swing(&surface, sites, triangles, neighbours);
    if swing > MAX_OVERSHOOT {
        let symptom = format!("gives a surface that overshoots the heights by {swing:.0} times their range");
        return Err(ill_conditioned(&symptom));
    }
    Ok(Cardinal { surface, swing })
}

/// A matrix B with more columns than rows, and its factors B = LQ.
struct Underdetermined {
    rows: Vec<Vec<f64>>,
    lower: Cholesky,
    orthonormal: Vec<Vec<f64>>,
}

impl Underdetermined {
    fn new(rows: Vec<Vec<f64>>) -> Self {
        let mut orthonormal = rows.clone();
        Self { rows, lower: Cholesky::orthonormalise(&mut orthonormal), orthonormal }
    }

    fn times(&self, vector: &[f64]) -> Vec<f64> {
        self.rows.iter().map(|row| dot(row, vector)).collect()
    }

    /// Bᵀ(BBᵀ)⁻¹z, in the form that is stable although Q is not quite orthogonal (Björck and Paige 1992).
    fn least_norm(&self, mut heights: Vec<f64>) -> Vec<f64> {
        self.lower.solve_lower(&mut heights);
        let mut solution = vec![0.0; self.rows[0].len()];
        for (row, wanted) in self.orthonormal.iter().zip(heights).rev() {
            let present = dot(row, &solution);
            add_scaled(&mut solution, wanted - present, row);
        }
        solution
    }

    /// The ratio of the extreme singular values, by power iteration on BBᵀ and on its inverse.
    fn condition(&self) -> f64 {
        let mut large: Vec<f64> = (0..self.rows.len()).map(|i| 1.0 / (i + 1) as f64).collect();
        let (mut small, mut squared) = (large.clone(), 0.0);
        for _ in 0..POWER_STEPS {
            let mut turned = vec![0.0; self.rows[0].len()];
            self.rows.iter().zip(&large).for_each(|(row, &share)| add_scaled(&mut turned, share, row));
            large = self.times(&turned);
            self.lower.solve(&mut small);
            squared = normalise(&mut large) * normalise(&mut small);
        }
        squared.sqrt()
    }
}

/// The most that the surface, between the sites, leaves the heights of those nearby.
fn swing(surface: &Bicubic, sites: &Sites, triangles: &Mesh, neighbours: &Points) -> f64 {
    let probes = (0..triangles.triangle_count()).flat_map(|triangle| {
        let [a, b, c] = triangles.places(triangle);
        [(a + b) / 2.0, (b + c) / 2.0, (c + a) / 2.0, (a + b + c) / 3.0]
    });
    let beyond = |place: Vec2| {
        let (low, high) = extent(neighbours.by_distance(place).take(8).map(|(site, _)| sites.heights[site]));
        let height = surface.sample(place).height;
        (low - height).max(height - high)
    };
    probes.map(beyond).fold(0.0, f64::max)
}

fn ill_conditioned(symptom: &str) -> Error {
    Error::input(format!(
        "the cardinal system is ill-conditioned for these points: it {symptom}; use --surface thin-plate"
    ))
}

/// An even mesh over p points with more than p nodes and, except for p = 4, fewer than 1.5p.
#[inline(never)]
fn mesh_lines(places: &[Vec2]) -> (Vec<f64>, Vec<f64>) {
    let (area, count) = (bounds_of(places).unwrap_or_default(), places.len());
    let most = (3 * count - 1) / 2;
    // Square cells and spare nodes both keep the surface calm.
    let flaw = |&(columns, rows): &(usize, usize)| {
        let stretch = (area.width() * (rows - 1) as f64) / (area.height() * (columns - 1) as f64);
        stretch.ln().abs() + 4.0 * (most as f64 / (columns * rows) as f64).ln()
    };
    let (columns, rows) = (2..=most / 2)
        .map(|columns| (columns, most / columns))
        .filter(|(columns, rows)| columns * rows > count)
        .min_by(|a, b| flaw(a).total_cmp(&flaw(b)))
        .unwrap_or((3, 2));
    let lines = |from: f64, to: f64, count: usize| {
        (0..count).map(|line| from + (to - from) * line as f64 / (count - 1) as f64).collect()
    };
    (lines(area.x0, area.x1, columns), lines(area.y0, area.y1, rows))
}

/// The height at `node` of the plane through the three nearest sites that are not nearly collinear.
fn local_plane(sites: &Sites, neighbours: &Points, node: Vec2) -> Result<f64> {
    let near: Vec<usize> = neighbours.by_distance(node).map(|(site, _)| site).take(MAX_NEIGHBOURS).collect();
    let offset = |site: usize| sites.places[site] - sites.places[near[0]];
    let plumpness = |&(b, c): &(usize, usize)| {
        let (u, v) = (offset(b), offset(c));
        u.cross(v).abs() / u.hypot2().max(v.hypot2()).max((u - v).hypot2())
    };
    let near = &near;
    let pairs = || (2..near.len()).flat_map(|far| (1..far).map(move |close| (near[close], near[far])));
    let pair = pairs()
        .find(|pair| plumpness(pair) >= SLENDER)
        .or_else(|| pairs().max_by(|a, b| plumpness(a).total_cmp(&plumpness(b))));
    let (origin, base) = (sites.places[near[0]], sites.heights[near[0]]);
    let height = pair.and_then(|(b, c)| {
        let (u, v, target) = (offset(b), offset(c), node - origin);
        let rise = (sites.heights[b] - base) * target.cross(v) + (sites.heights[c] - base) * u.cross(target);
        let height = base + rise / u.cross(v);
        (plumpness(&(b, c)) > COLLINEAR || overshoot(height) <= MAX_OVERSHOOT).then_some(height)
    });
    height.ok_or_else(|| {
        let place = sites.frame.to_world() * origin.to_point();
        Error::input(format!(
            "the points near ({:.3}, {:.3}) are nearly collinear and give a wild plane; \
             use --criterion variance or --surface thin-plate",
            place.x, place.y
        ))
    })
}
