//! How a curve came about: its points, its handles and a comb of its curvature.

use kurbo::Vec2;

use super::INK;
use super::canvas::{Canvas, Look};
use crate::base::portable::Portable;
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::vector::{Vector, transformed};
use crate::model::Selection;
use crate::plan::Plan;

const COMB: Look = Look::line("curvature", "#39b29a", 0.6);
const HANDLES: Look = Look::line("handles", "#2a7de1", 0.8);
const TIPS: Look = Look::dot("handle tips", HANDLES.colour, 3.0).unlisted();
const NODES: Look = Look::dot("nodes", INK, 3.5).unlisted();
const POINTS: Look = Look::dot("points", "#e4572e", 5.5);
/// A curve that is fitted has many more points than nodes.
const FITTED_POINTS: Look = Look { width: 2.0, ..POINTS };

/// Beyond these counts, marks would only hide the curve.
const MOST_POINTS: usize = 50_000;
const MOST_HANDLES: usize = 3_000;
const MOST_TEETH: f64 = 40_000.0;
/// In pixels: between teeth, and of one at the usual curvature.
const TOOTH_GAP: f64 = 4.0;
const TOOTH_LENGTH: f64 = 22.0;
/// How many usual lengths the teeth level off at.
const LONGEST_TOOTH: f64 = 1.5;

/// Each list is `None` if it is too long to show.
pub(super) struct Construction {
    bends: Option<Vec<Cubic<Vec2>>>,
    points: Option<Vec<Vec2>>,
    is_fitted: bool,
}

impl Construction {
    pub fn new(plan: &Plan, selection: &Selection) -> Self {
        let cubics = selection.lines().flat_map(|line| line.curve.cubics::<Vec2>());
        let bends: Vec<_> = cubics.filter(|cubic| !cubic.is_line()).take(MOST_HANDLES + 1).collect();
        let points = selection
            .record()
            .points
            .iter()
            .flat_map(|(nodes, placed)| nodes.points.iter().map(|&point| transformed(point, *placed)));
        let points: Vec<_> = points.take(MOST_POINTS + 1).collect();
        Self {
            bends: (bends.len() <= MOST_HANDLES).then_some(bends),
            points: (points.len() <= MOST_POINTS).then_some(points),
            is_fitted: plan.settings.options.tolerance.is_some() || plan.header.backdrop.is_some(),
        }
    }

    /// From each joint to its handle's tip.
    fn handles(&self) -> impl Iterator<Item = (Vec2, Vec2)> {
        self.bends.iter().flatten().flat_map(|&Cubic([a, b, c, d])| [(a, b), (d, c)])
    }

    pub fn under(&self, canvas: &mut Canvas) {
        canvas.lines(COMB, &mut comb(self.bends.as_deref().unwrap_or_default(), canvas.scale));
        canvas.lines(HANDLES, &mut self.handles());
    }

    /// Returns whether every mark is shown.
    pub fn over(&self, canvas: &mut Canvas) -> bool {
        canvas.dots(TIPS, &mut self.handles().map(|(_, tip)| tip));
        canvas.dots(NODES, &mut self.handles().map(|(joint, _)| joint));
        canvas.dots(
            if self.is_fitted { FITTED_POINTS } else { POINTS },
            &mut self.points.iter().flatten().copied(),
        );
        self.bends.is_some() && self.points.is_some()
    }
}

/// Teeth on the outside of each bend. Their length follows the curvature, and levels off for the sharpest tenth.
fn comb(cubics: &[Cubic<Vec2>], scale: f64) -> impl Iterator<Item = (Vec2, Vec2)> + use<> {
    let gap = (TOOTH_GAP / scale).max(cubics.iter().map(Cubic::hull_length).sum::<f64>() / MOST_TEETH);
    let mut teeth = Vec::new();
    for run in cubics.chunk_by(|one, next| one.0[3] == next.0[0]) {
        let length: f64 = run.iter().map(Cubic::hull_length).sum();
        teeth.extend(Curve::from_cubics(run.iter().copied(), false).comb((length / gap) as usize + 2));
    }
    let mut curvatures: Vec<f64> = teeth.iter().map(|(_, bend)| bend.norm()).collect();
    curvatures.sort_by(f64::total_cmp);
    let usual = curvatures.get(curvatures.len() * 9 / 10).map_or(1.0, |curvature| curvature.max(1e-12));
    teeth.into_iter().filter_map(move |(foot, bend)| {
        let length = LONGEST_TOOTH * (bend.norm() / usual / LONGEST_TOOTH).hyperbolic_tangent();
        Some((foot.to_vec2(), foot.to_vec2() - bend.unit()? * (length * TOOTH_LENGTH / scale)))
    })
}
