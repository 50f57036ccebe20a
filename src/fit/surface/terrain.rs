//! A surface sampled on triangles so small that each level crosses each of them in one simple arc.

use kurbo::Vec2;

use super::field::{Field, Sample, overshoot};
use super::mesh::Mesh;
use super::sites::SAME_HEIGHT;
use crate::base::parallel;
use crate::geometry::vector::extent;

/// The largest triangle of a map with few sites, where one patch of the surface holds a whole landform.
const LARGEST_TRIANGLE: f64 = 1.0 / 32.0;
const FEW_SITES: usize = 10_000;
/// The cosine of the most that the slope may turn between a triangle's centre and a corner.
const STEADY_SLOPE: f64 = 0.7;

pub(super) struct Terrain<'a> {
    pub field: &'a dyn Field,
    pub mesh: Mesh,
    /// The surface at each node.
    pub samples: Vec<Sample>,
    pub accuracy: f64,
    /// Whether splitting stopped before every level was clear.
    pub too_rough: bool,
}

impl<'a> Terrain<'a> {
    pub fn new(field: &'a dyn Field, mesh: Mesh, accuracy: f64) -> Self {
        let mut samples = Vec::new();
        sample_new_nodes(field, &mesh, &mut samples);
        Self { field, mesh, samples, accuracy, too_rough: false }
    }

    pub fn height(&self, node: usize) -> f64 {
        self.samples[node].height
    }

    /// How far the surface leaves the range of the given heights, in multiples of that range.
    pub fn overshoot(&self) -> f64 {
        self.samples.iter().map(|sample| overshoot(sample.height)).fold(0.0, f64::max)
    }

    /// Splits triangles around the peaks, pits, saddles and grazed edges that come near the ascending
    /// `levels`.
    pub fn resolve(&mut self, levels: &[f64]) {
        let Self { field, mesh, samples, accuracy, too_rough } = self;
        *too_rough = !mesh.refine_while(|mesh, triangles| {
            sample_new_nodes(*field, mesh, samples);
            let unclear = |&triangle: &usize| {
                let size = mesh.size(triangle);
                let corners = mesh.corners(triangle).map(|node| samples[node]);
                (size > LARGEST_TRIANGLE && mesh.site_count < FEW_SITES)
                    || (size > *accuracy / 2.0
                        && hides_detail(*field, mesh.places(triangle), corners, levels))
            };
            parallel::filter(triangles, &unclear)
        });
        sample_new_nodes(*field, mesh, samples);
    }
}

fn sample_new_nodes(field: &dyn Field, mesh: &Mesh, samples: &mut Vec<Sample>) {
    let new = &mesh.nodes[samples.len()..];
    samples.extend(parallel::map(new, |&place| field.sample(place)));
}

/// Whether a level may do more inside the triangle than the heights of its corners show.
fn hides_detail(field: &dyn Field, places: [Vec2; 3], corners: [Sample; 3], levels: &[f64]) -> bool {
    let profiles =
        [(0, 1), (1, 2), (2, 0)].map(|(a, b)| Profile::new(corners[a], corners[b], places[b] - places[a]));
    let centre = field.sample((places[0] + places[1] + places[2]) / 3.0);

    // The cubic patch with these edges lies within its control heights, and the centre shows how far the
    // surface is from that patch.
    let corner_mean = corners.iter().map(|corner| corner.height).sum::<f64>() / 3.0;
    let handle_mean = profiles.iter().map(|profile| profile.0[1] + profile.0[2]).sum::<f64>() / 6.0;
    let misfit = (centre.height - handle_mean).abs();
    let controls = profiles.iter().flat_map(|profile| profile.0);
    let (low, high) = extent(controls.chain([1.5 * handle_mean - 0.5 * corner_mean]));
    let margin = 4.0 * misfit + 0.5 * profiles.iter().map(Profile::bulge).fold(0.0, f64::max);
    if !any_between(levels, low - margin, high + margin) {
        return false;
    }

    let turns = |corner: &Sample| {
        corner.slope.dot(centre.slope) <= STEADY_SLOPE * corner.slope.length() * centre.slope.length()
    };
    corners.iter().any(turns)
        || misfit > 0.03 * (high - low)
        || profiles.iter().any(|profile| profile.may_cross_twice(levels, misfit))
}

/// The control heights of the cubic that has the surface's height and slope at both ends of an edge.
pub(super) struct Profile([f64; 4]);

impl Profile {
    pub fn new(from: Sample, to: Sample, span: Vec2) -> Self {
        let (leaving, arriving) = (from.slope.dot(span) / 3.0, to.slope.dot(span) / 3.0);
        Self([from.height, from.height + leaving, to.height - arriving, to.height])
    }

    /// The height and its derivative at `t`, from 0 to 1.
    pub fn at(&self, t: f64) -> (f64, f64) {
        let mix = |a: f64, b: f64| a + (b - a) * t;
        let [a, b, c, d] = self.0;
        let (early, late) = (mix(mix(a, b), mix(b, c)), mix(mix(b, c), mix(c, d)));
        (mix(early, late), 3.0 * (late - early))
    }

    /// How far the handles are from a straight slope.
    fn bulge(&self) -> f64 {
        let [a, b, c, d] = self.0;
        (b - (2.0 * a + d) / 3.0).abs().max((c - (a + 2.0 * d) / 3.0).abs())
    }

    fn may_cross_twice(&self, levels: &[f64], misfit: f64) -> bool {
        let [a, b, c, d] = self.0;
        let (least_rise, most_rise) = extent([b - a, c - b, d - c]);
        if least_rise > 2.0 * misfit || most_rise < -2.0 * misfit {
            return false;
        }
        let (low, high) = extent(self.0);
        // A level that runs along the edge would have it split without end.
        if high - low <= SAME_HEIGHT {
            return false;
        }
        let margin = 2.0 * misfit + 0.25 * self.bulge();
        // An edge that bends one way crosses the levels between its ends once.
        match (a - 2.0 * b + c, b - 2.0 * c + d) {
            (first, second) if first.min(second) > misfit => any_between(levels, low - margin, a.min(d)),
            (first, second) if first.max(second) < -misfit => any_between(levels, a.max(d), high + margin),
            _ => any_between(levels, low - margin, high + margin),
        }
    }
}

pub(super) fn any_between(ascending: &[f64], low: f64, high: f64) -> bool {
    ascending.get(ascending.partition_point(|&value| value < low)).is_some_and(|&value| value <= high)
}
