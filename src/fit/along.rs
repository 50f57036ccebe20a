//! Few points whose spline follows a finished curve, so that the curve can be edited by them.
//!
//! It starts from the curve's joints, and halves each stretch from which the spline strays.

use kurbo::{CubicBez, ParamCurve, ParamCurveNearest, Vec2};

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::fit::anchors::CORNER_DEGREES;
use crate::fit::spline::{Nodes, fit};
use crate::fit::{Family, Smoothing};
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::vector::Vector;

/// Each stretch is compared with its spline at the ends of this many equal steps.
const STEPS: u32 = 8;

/// The share of the distance that those places may use. The rest is for what lies between them.
const MEASURED_SHARE: f64 = 0.9;

/// Each halving at least quarters a smooth stretch's error, so this is never reached above rounding.
const MOST_ROUNDS: usize = 30;

/// A part of the curve between two of the points.
#[derive(Clone, Copy)]
struct Stretch {
    cubic: CubicBez,
    starts_at_corner: bool,
}

impl Stretch {
    fn halves(self) -> [Self; 2] {
        let (first, second) = self.cubic.subdivide();
        [Self { cubic: first, ..self }, Self { cubic: second, starts_at_corner: false }]
    }

    /// Whether the stretch and its part of the spline each stay near the other.
    fn is_followed_by(&self, spline: CubicBez, within: f64) -> bool {
        let stays_near = |from: CubicBez, to: CubicBez| {
            let mut places = (1..STEPS).map(|step| from.eval(f64::from(step) / f64::from(STEPS)));
            places.all(|place| to.nearest(place, within / 100.0).distance_sq <= within * within)
        };
        stays_near(self.cubic, spline) && stays_near(spline, self.cubic)
    }
}

/// Points whose spline, fitted as `how` says, stays `within` of `curve`.
pub(crate) fn along(curve: &Curve, within: f64, how: &Smoothing) -> Result<Nodes> {
    if how.curve != Family::Nu || how.tolerance.is_some() {
        return Err(Error::usage("only a nu-spline without a tolerance can follow a curve"));
    }
    if !within.is_finite() || within <= 0.0 {
        return Err(Error::usage(format!("the distance from the curve must be above 0, not {within}")));
    }
    if curve.is_spatial() {
        return Err(Error::input("only a plane curve can be followed"));
    }
    let mut stretches = stretches_of(curve, within / 100.0);
    if stretches.is_empty() {
        return Ok(Nodes::new(vec![curve.start()], false));
    }
    for _ in 0..MOST_ROUNDS {
        limits::check_points(stretches.len())?;
        let nodes = nodes_of(&stretches, curve.is_closed());
        let spline = fit(&nodes, how, 1.0)?;
        let mut finer = Vec::new();
        for (stretch, segment) in stretches.iter().zip(spline.segments()) {
            match stretch.is_followed_by(segment, MEASURED_SHARE * within) {
                true => finer.push(*stretch),
                false => finer.extend(stretch.halves()),
            }
        }
        if finer.len() == stretches.len() {
            return Ok(nodes);
        }
        stretches = finer;
    }
    Err(Error::limit(format!("the curve cannot be followed within {within}; allow more")))
}

/// One stretch for each cubic that is longer than `least`, and two for one that returns to its start.
fn stretches_of(curve: &Curve, least: f64) -> Vec<Stretch> {
    let cubics: Vec<Cubic<Vec2>> = curve.cubics().filter(|cubic| cubic.hull_length() > least).collect();
    let mut before = cubics.last().filter(|_| curve.is_closed());
    let mut stretches = Vec::new();
    for cubic in &cubics {
        let directions = before.and_then(Cubic::end_direction).zip(cubic.start_direction());
        let starts_at_corner = directions.is_some_and(|(a, b)| a.angle_to(b) > CORNER_DEGREES.to_radians());
        let stretch = Stretch { cubic: cubic.top_view(), starts_at_corner };
        match stretch.cubic.p0.distance(stretch.cubic.p3) > least {
            true => stretches.push(stretch),
            false => stretches.extend(stretch.halves()),
        }
        before = Some(cubic);
    }
    stretches
}

fn nodes_of(stretches: &[Stretch], closed: bool) -> Nodes {
    let starts = stretches.iter().map(|stretch| stretch.cubic.p0);
    let end = stretches.last().filter(|_| !closed).map(|stretch| stretch.cubic.p3);
    let mut nodes = Nodes::new(starts.chain(end).map(|point| point.to_vec2()).collect(), closed);
    for (index, stretch) in stretches.iter().enumerate() {
        if stretch.starts_at_corner {
            nodes.make_corner(index);
        }
    }
    // A list that ends on its start is read as closed, and this corner then keeps its shape.
    if !closed && nodes.points.first() == nodes.points.last() {
        nodes.make_corner(0);
    }
    nodes
}
