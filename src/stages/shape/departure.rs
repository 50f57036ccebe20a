//! Says so where smoothing leaves the drawn lines by more than its user would expect.
//!
//! A spline rounds the corners of a box as readily as those of a sketch. So each new curve is measured against the
//! straight lines between its points, and the worst case of each file gets one warning. A list's polygons are
//! judged as a designer's are, apart from its other paths.

use kurbo::{Point, Vec2};

use super::Copies;
use super::edits::Targets;
use super::fit::Fit;
use crate::base::error::Warning;
use crate::base::parallel;
use crate::base::sort::Sort;
use crate::fit::spline::Nodes;
use crate::fit::{Corners, Family};
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::vector::Vector;
use crate::model::svg::Change;
use crate::model::{Path, Report, Scene, Vertices};
use crate::stages::Settings;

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

#[inline(never)]
pub(super) fn warn(
    scene: &Scene,
    fits: &[Vec<Fit>],
    copies: &Copies,
    targets: &Targets,
    how: &Settings,
    report: &mut Report,
) {
    let mut smoothed = Vec::new();
    for index in copies.originals() {
        for (number, (path, fit)) in scene.items[index].paths.iter().zip(&fits[index]).enumerate() {
            // Nobody drew the lines between a picture's pixels.
            if let (Some(nodes), Change::New(curve)) = (&fit.points, &fit.change)
                && !matches!(path, Path::Traced { .. })
                && targets.edit_of((index, number)).is_none()
            {
                smoothed.push((index, nodes, curve));
            }
        }
    }
    let needs_size =
        !smoothed.is_empty() && how.spline.tolerance.is_none() && how.spline.curve != Family::Linear;
    let size = if needs_size {
        scene.bounds().map_or(0.0, |bounds| bounds.size().max_side() * how.scale)
    } else {
        0.0
    };
    let departures = parallel::map(&smoothed, |&(index, nodes, curve)| {
        let (item, scale) = (&scene.items[index], copies.stretch(index) * how.scale);
        let is_sampled =
            scene.header.files[item.source.file].vertices == Vertices::Samples && !item.is_polygon;
        let (distance, at) = measure(nodes, curve, is_sampled, size, scale, how)?;
        Some((distance * scale, item.frame * at.to_point(), item.source, is_sampled))
    });
    // An angle that is given already, and misses these corners, would not help.
    let corners = |usual: f64| match how.spline.corners {
        Some(Corners::Angle(given)) if given <= usual => (given / 2.0).floor(),
        _ => usual,
    };
    let (sharp, slight) = (corners(45.0), corners(10.0));
    let files = scene.header.files.iter().enumerate();
    for ((number, file), is_sampled) in files.flat_map(|file| [(file, false), (file, true)]) {
        let own = departures
            .iter()
            .flatten()
            .filter(|&&(.., source, kind)| source.file == number && kind == is_sampled);
        let Some(&(distance, Point { x, y }, source, _)) = own.clone().max_by(|a, b| a.0.total_cmp(&b.0))
        else {
            continue;
        };
        if is_sampled {
            // A rounded part wastes material, so there it is more than a hint.
            let remark = if how.cutter.is_some() { Warning::geometry } else { Warning::hint };
            let advice = format!("--corners {sharp} keeps those sharp, and --curve linear only converts");
            let message =
                format!("smoothing swings up to {distance:.1} mm from lines with sharp turns; {advice}");
            report.warn(
                remark(message)
                    .advising_value("corners", sharp)
                    .advising_value("curve", "linear")
                    .within(&file.name),
            );
            continue;
        }
        let others = own.count() - 1;
        let others = if others > 0 { format!(" (and {others} more by less)") } else { String::new() };
        let moves = format!("moves a straight line by {distance:.2} mm near X {x:.1} Y {y:.1}{others}");
        let warning = if how.spline.tolerance.is_some() {
            Warning::geometry(format!(
                "--tolerance takes a polygon for a curve, and {moves}; --corners {slight} keeps its corners"
            ))
            .advising_value("corners", slight)
        } else {
            // A list is smoothed under every preset.
            let (as_drawn, curve) = match file.vertices {
                Vertices::Samples => ("--curve linear takes", "linear"),
                _ => ("fairline plot and fairline cut take", "nu"),
            };
            let message = format!(
                "smoothing {moves}; {as_drawn} shapes as drawn, --corners {sharp} keeps sharp turns, and --curve nu \
                 smooths without this warning"
            );
            Warning::geometry(message).advising_value("corners", sharp).advising_value("curve", curve)
        };
        report.warn(scene.header.point_out(source, warning));
    }
}

/// `size` is that of the finished drawing, in which one unit of the path is `scale` millimetres.
#[inline(never)]
fn measure(
    nodes: &Nodes,
    curve: &Curve,
    is_sampled: bool,
    size: f64,
    scale: f64,
    how: &Settings,
) -> Farthest {
    let spline = &how.spline;
    // Whoever set tensions has chosen the corners already.
    let has_corners = spline.corners.is_some() || nodes.has_tensions();
    match (is_sampled, spline.tolerance) {
        (true, None) if !has_corners && !spline.curve.is_one_piece() => {
            swing_at_sharp_turns(curve).filter(|(distance, _)| distance * scale > 0.01 * size)
        }
        (true, _) => None,
        (_, Some(tolerance)) => from_fit(nodes, curve, tolerance / scale),
        (_, None) if !how.has_curve_option() && !nodes.has_tensions() => {
            swing(curve, VISIBLE.min(VISIBLE_SHARE * size) / scale)
        }
        (_, None) => None,
    }
}

/// The distance at which a curve is farthest from its lines, and the place, in the path's own units.
type Farthest = Option<(f64, Vec2)>;

fn farthest(places: impl Iterator<Item = (f64, Vec2)>) -> Farthest {
    places.max_by(|a, b| a.0.total_cmp(&b.0))
}

/// How far a cubic leaves its chord.
fn bow(cubic: &Cubic<Vec2>) -> (f64, Vec2) {
    let points = [0.2, 0.35, 0.5, 0.65, 0.8].map(|t| cubic.eval(t)).into_iter();
    farthest(points.map(|point| (point.distance_to_edge(cubic.0[0], cubic.0[3]), point))).unwrap_or_default()
}

/// Of a spline through the corners of a straight-sided shape; nothing for a dense sketch.
fn swing(curve: &Curve, visible: f64) -> Farthest {
    let (mut worst, mut swinging, mut length) = ((0.0, Vec2::ZERO), 0.0, 0.0);
    for cubic in curve.cubics::<Vec2>() {
        let chord = (cubic.0[3] - cubic.0[0]).norm();
        length += chord;
        if !cubic.is_straight(visible) {
            let bow = bow(&cubic);
            swinging += if bow.0 > visible { chord } else { 0.0 };
            worst = if bow.0 > worst.0 { bow } else { worst };
        }
    }
    (worst.0 > GLARING * visible || swinging > SWINGING_SHARE * length).then_some(worst)
}

/// A fit is near every point, so only a long edge can be far from it.
fn from_fit(nodes: &Nodes, curve: &Curve, tolerance: f64) -> Farthest {
    let (points, allowed) = (&nodes.points, MOST_TOLERANCES * tolerance);
    let edges = points.iter().zip(points.iter().skip(1).chain(points.first().filter(|_| nodes.closed)));
    let mut long: Vec<(f64, Vec2, Vec2)> = edges.map(|(&from, &to)| ((to - from).norm(), from, to)).collect();
    long.retain(|&(length, ..)| length > allowed);
    long.order_by(|a, b| b.0.total_cmp(&a.0));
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
