//! What arcs and lines must keep to, and the one rule for which arcs a controller can be given.

use kurbo::Rect;

use crate::geometry::arc::Arc;
use crate::geometry::vector::Vector;

/// LinuxCNC refuses radii under 0.00127 mm.
const LEAST_RADIUS: f64 = 0.004;
/// Beyond this, f32 places a centre more coarsely than a micrometre.
const MOST_RADIUS: f64 = 8000.0;
/// GRBL turns a sweep near zero into a full circle.
const LEAST_BULGE: f64 = 2.5e-5;
/// In steps of rounding. The ends of a shorter arc could swap, which makes it a full circle.
const SHORTEST_CHORD: f64 = 20.0;
/// GRBL refuses an arc whose radii to its two ends differ by more than both 0.005 mm and a thousandth.
/// Each rounding to f32 may use a fifth of either.
const HARMLESS_NOISE: f64 = 0.001;
const HARMLESS_SHARE: f64 = 0.0002;

/// About 140°. Toward a half circle, an arc given by its radius is ill-conditioned.
pub(crate) const MOST_BULGE: f64 = 0.7;
/// A half circle, and a degree or two that rounding may add. An arc given by its centre or its bulge is sound there.
pub(crate) const HALF_CIRCLE_BULGE: f64 = 1.02;

pub(crate) const OPEN_FIELD: Rect = Rect::new(f64::MIN, f64::MIN, f64::MAX, f64::MAX);

#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    /// The most that they may leave the curve, before rounding.
    pub error: f64,
    /// The last decimal place that is written.
    pub resolution: f64,
    /// Whether a controller computes with them in f32.
    pub single_precision: bool,
    /// The most that one move of an exact arc may bulge.
    pub most_bulge: f64,
    /// What they stay inside, so that a drawing on the edge of the bed does not leave it.
    pub fence: Rect,
}

impl Bounds {
    /// Whether a controller neither refuses the arc nor takes it for a full circle.
    pub fn is_safe(&self, arc: Arc) -> bool {
        let (radius, chord) = (arc.radius(), arc.chord().norm());
        let is_safe_as_written = arc.bulge.abs() >= LEAST_BULGE
            && radius >= LEAST_RADIUS
            && chord >= SHORTEST_CHORD * self.resolution;
        let noise = (arc.from.x.abs().max(arc.from.y.abs()) + radius) * f64::from(f32::EPSILON);
        let is_safe_in_f32 = radius <= MOST_RADIUS
            && chord >= SHORTEST_CHORD * noise
            && (noise <= HARMLESS_NOISE || noise <= HARMLESS_SHARE * radius);
        is_safe_as_written && (is_safe_in_f32 || !self.single_precision)
    }
}
