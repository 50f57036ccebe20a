//! Says so where smoothing leaves the drawn lines by more than its user would expect.

use kurbo::{Point, Vec2};

use super::smooth;
use crate::base::error::Warning;
use crate::fit::Family;
use crate::fit::spline::Nodes;
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::vector::Vector;
use crate::scene::{Kind, Report, Scene};

/// In millimetres: about a fine pen's width, and more than a joint of a cut part forgives.
const VISIBLE: f64 = 0.25;
/// In a small drawing, this share of its size shows too.
const VISIBLE_SHARE: f64 = 0.005;
/// A sketch has the odd long edge where the pen hurried. A path is straight-sided if this share of it swings…
const SWINGING_SHARE: f64 = 0.2;
/// …or if one edge swings by this many times what is visible.
const GLARING: f64 = 4.0;
/// How many tolerances a fit may leave an edge by, to find the curve that a coarse polygon samples.
const MOST_TOLERANCES: f64 = 3.0;
/// How many of a path's longest edges are measured against its fit, each in a time that grows with the fit.
const EDGES_MEASURED: usize = 32;
/// Enough of a list to tell a box from a sketch.
const SEGMENTS_SAMPLED: usize = 2000;

/// Where a curve is farthest from the lines that it was made of.
#[derive(Clone, Copy)]
pub(super) struct Departure {
    /// In finished millimetres.
    distance: f64,
    /// In the path's coordinates.
    at: Point,
}

pub(super) struct Watch {
    how: smooth::Settings,
    /// Of the finished drawing.
    size: f64,
}

impl Watch {
    pub fn new(scene: &Scene, how: &smooth::Settings) -> Self {
        let is_measured = how.spline.tolerance.is_none() && how.spline.curve != Family::Linear;
        let bounds = is_measured.then(|| scene.bounds_of(&|_| true)).flatten();
        Self { how: *how, size: bounds.map_or(0.0, |bounds| bounds.size().max_side() * how.scale) }
    }

    /// One unit of the path is `scale` finished millimetres.
    pub fn measure(&self, kind: &Kind, nodes: &Nodes, curve: &Curve, scale: f64) -> Option<Departure> {
        let spline = &self.how.spline;
        let (distance, at) = match (kind, spline.tolerance) {
            (Kind::Svg(_) | Kind::Dxf, Some(tolerance)) => from_fit(nodes, curve, tolerance / scale),
            (Kind::Svg(_), None) if !self.how.is_asked => {
                swing(curve, VISIBLE.min(VISIBLE_SHARE * self.size) / scale)
            }
            // Whoever set tensions has chosen the corners already.
            (Kind::List, None)
                if spline.corners.is_none() && !spline.curve.is_one_piece() && !nodes.has_tensions() =>
            {
                swing_at_sharp_turns(curve).filter(|(distance, _)| distance * scale > 0.01 * self.size)
            }
            _ => None,
        }?;
        Some(Departure { distance: distance * scale, at: at.to_point() })
    }

    /// Takes each departure with the index of its item.
    pub fn report(&self, scene: &Scene, departures: &[(usize, Departure)], report: &mut Report) {
        for (input, origin) in scene.origins.iter().enumerate() {
            let own = || departures.iter().filter(|(item, _)| scene.items[*item].source.input == input);
            let Some(&(item, Departure { distance, at })) =
                own().max_by(|a, b| a.1.distance.total_cmp(&b.1.distance))
            else {
                continue;
            };
            let (item, others) = (&scene.items[item], own().count() - 1);
            let Point { x, y } = item.frame * at;
            let others = if others > 0 { format!(" (and {others} more by less)") } else { String::new() };
            let moves = format!("moves a straight line by {distance:.2} mm near X {x:.1} Y {y:.1}{others}");
            let warning = match (&origin.kind, self.how.spline.tolerance) {
                (Kind::List, _) => {
                    // A rounded part wastes material, so there it is more than a hint.
                    let remark = if self.how.is_for_cutting { Warning::geometry } else { Warning::hint };
                    report.warn(remark(format!(
                        "smoothing swings up to {distance:.1} mm from lines with sharp turns; --corners 45 keeps those sharp, and --curve linear only converts"
                    )).within(&origin.name));
                    continue;
                }
                (_, Some(_)) => format!(
                    "--tolerance takes a polygon for a curve, and {moves}; --corners 10 keeps its corners"
                ),
                (_, None) => format!(
                    "smoothing {moves}; fairline plot and fairline cut take shapes as drawn, --corners 45 keeps sharp turns, and --curve nu smooths without this warning"
                ),
            };
            let place = scene.place(item).into_iter();
            report.warn(place.fold(Warning::geometry(warning), Warning::at).within(&origin.name));
        }
    }
}

type Farthest = Option<(f64, Vec2)>;

fn farthest(places: impl Iterator<Item = (f64, Vec2)>) -> Farthest {
    places.max_by(|a, b| a.0.total_cmp(&b.0))
}

/// How far a cubic leaves its chord.
fn bow(cubic: &Cubic<Vec2>) -> (f64, Vec2) {
    let measured = |point: Vec2| (point.distance_to_edge(cubic.0[0], cubic.0[3]), point);
    farthest([0.2, 0.35, 0.5, 0.65, 0.8].into_iter().map(|t| measured(cubic.eval(t)))).unwrap_or_default()
}

/// Of a spline through the corners of a straight-sided shape; nothing for a dense sketch.
fn swing(curve: &Curve, visible: f64) -> Farthest {
    let chord = |cubic: &Cubic<Vec2>| (cubic.0[3] - cubic.0[0]).norm();
    let (mut worst, mut swinging) = ((0.0, Vec2::ZERO), 0.0);
    for cubic in curve.cubics::<Vec2>().filter(|cubic| !cubic.is_straight(visible)) {
        let bow = bow(&cubic);
        swinging += if bow.0 > visible { chord(&cubic) } else { 0.0 };
        worst = if bow.0 > worst.0 { bow } else { worst };
    }
    let is_common = || swinging > SWINGING_SHARE * curve.cubics().map(|cubic| chord(&cubic)).sum::<f64>();
    (worst.0 > GLARING * visible || (worst.0 > visible && is_common())).then_some(worst)
}

/// A fit is near every point, so only a long edge can be far from it.
fn from_fit(nodes: &Nodes, curve: &Curve, tolerance: f64) -> Farthest {
    let (points, allowed) = (&nodes.points, MOST_TOLERANCES * tolerance);
    let edges = points.iter().zip(points.iter().skip(1).chain(points.first().filter(|_| nodes.closed)));
    let mut long: Vec<(f64, Vec2, Vec2)> = edges.map(|(&from, &to)| ((to - from).norm(), from, to)).collect();
    long.retain(|&(length, ..)| length > allowed);
    long.sort_by(|a, b| b.0.total_cmp(&a.0));
    let probes =
        long.iter().take(EDGES_MEASURED).flat_map(|&(_, from, to)| [0.3, 0.5, 0.7].map(|t| from.mix(to, t)));
    farthest(probes.map(|probe| (curve.nearest(probe.to_point()).distance, probe)))
        .filter(|worst| worst.0 > allowed)
}

fn swing_at_sharp_turns(curve: &Curve) -> Farthest {
    let pairs = curve.cubics::<Vec2>().zip(curve.cubics::<Vec2>().skip(1)).take(SEGMENTS_SAMPLED);
    let sharp = pairs.filter(|(a, b)| {
        let (before, after) = (a.0[3] - a.0[0], b.0[3] - b.0[0]);
        // The signed square of the cosine, for a turn of about 75° or more.
        before.dot(after) * before.dot(after).abs() < 0.067 * before.norm_squared() * after.norm_squared()
    });
    farthest(sharp.flat_map(|(a, b)| [bow(&a), bow(&b)]))
}
