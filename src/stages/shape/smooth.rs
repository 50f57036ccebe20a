//! Fits a curve to every path: through its points, near them under a tolerance, or just as it was drawn.

use std::borrow::Cow;
use std::sync::Arc;

use kurbo::{Affine, Vec2};

use super::fit::{Fit, Fits};
use super::{Copies, borders};
use crate::base::error::Result;
use crate::base::{limits, parallel};
use crate::fit::sketch::Fitting;
use crate::fit::spline::{self, Nodes};
use crate::fit::{Corners, Family, Smoothing, sketch};
use crate::geometry::curve::Curve;
use crate::geometry::vector::Vector;
use crate::model::svg::Change;
use crate::model::{Item, Path, Report, Scene, Spot};
use crate::stages::Settings;

pub(super) fn run(scene: &Scene, copies: &Copies, how: &Settings, report: &mut Report) -> Result<Fits> {
    let smooths: Vec<bool> = scene.header.files.iter().map(|file| how.smooths(file)).collect();
    let shared = borders::run(scene, copies, how)?;
    // One element may hold every path of a drawing, so threads share paths and not items.
    let paths: Vec<Spot> = copies
        .originals()
        .flat_map(|item| (0..scene.items[item].paths.len()).map(move |path| (item, path)))
        .collect();
    let results = parallel::stage("smoothing", &paths, |&(item, path)| -> Result<Fit> {
        if let Some(fit) = shared.get(&(item, path)) {
            return Ok(fit.clone());
        }
        let (source, path) = (scene.items[item].source, &scene.items[item].paths[path]);
        // Nobody drew the points of what was traced.
        let smooths = smooths[source.file] || matches!(path, Path::Traced { .. });
        let spline = if smooths { how.spline } else { Smoothing { curve: Family::Linear, ..how.spline } };
        let fit = fit(path, &spline, copies.stretch(item), how)
            .map_err(|error| scene.header.blame(source, error))?;
        Ok(Fit { points: fit.points.filter(|_| smooths), ..fit })
    });
    let (mut results, mut fits) = (results.into_iter(), Fits::with_capacity(scene.items.len()));
    for (index, item) in scene.items.iter().enumerate() {
        let mut own = Vec::with_capacity(item.paths.len());
        if let Some(original) = fits.get(copies.original(index)) {
            own.clone_from(original);
        } else {
            for result in results.by_ref().take(item.paths.len()) {
                own.push(result?);
            }
        }
        fits.push(own);
    }
    if how.spline.curve.is_one_piece() {
        report.spend_up_to(how.spline.error);
    }
    Ok(fits)
}

/// Each list of points that was smoothed, with its transform into the scene.
pub(super) fn points(scene: &Scene, fits: &[Vec<Fit>], copies: &Copies) -> Vec<(Arc<Nodes>, Affine)> {
    let mut points = Vec::new();
    for (index, (item, fits)) in scene.items.iter().zip(fits).enumerate() {
        // The markers on a shape are no further drawing of its points.
        if item.markers.is_none() || copies.original(index) == index {
            points.extend(fits.iter().filter_map(|fit| Some((fit.points.clone()?, item.frame))));
        }
    }
    points
}

/// The items with their curves in place of their paths.
pub(super) fn finished(items: Vec<Item>, fits: Fits) -> Vec<Item<Arc<Curve>>> {
    let curves =
        fits.into_iter().map(|fits| fits.iter().filter_map(|fit| fit.change.curve().cloned()).collect());
    items.into_iter().zip(curves).map(|(item, curves)| item.finished(curves)).collect()
}

/// One unit of the path is at most `stretch` millimetres of the scene.
pub(super) fn fit(path: &Path, spline: &Smoothing, stretch: f64, how: &Settings) -> Result<Fit> {
    let scale = how.scale * stretch;
    let given = match path {
        Path::Points(nodes) | Path::Edited(nodes) | Path::Traced { nodes, .. } => nodes,
        Path::Curved(curve) => return Ok(Fit { change: refitted(curve, spline, scale), points: None }),
        _ => return Ok(Fit { change: path.as_drawn().map_or(Change::Removed, Change::Kept), points: None }),
    };
    let nodes = match spline::settle(given, spline) {
        Cow::Owned(settled) => Arc::new(settled),
        Cow::Borrowed(_) => given.clone(),
    };
    let curve = Arc::new(match *path {
        Path::Traced { tolerance, .. } if spline.tolerance.is_none() => {
            traced(&nodes, tolerance, spline, scale)?
        }
        _ => spline::fit(&nodes, spline, scale)?,
    });
    // Tangents and uneven spacing can throw handles far beyond the points.
    limits::check_coordinate(curve.reach() * stretch / 4.0)?;
    let edges = (nodes.len() - usize::from(!nodes.closed)).max(1);
    let is_linear = spline.curve == Family::Linear && spline.tolerance.is_none();
    let is_new = matches!(path, Path::Edited(_) | Path::Traced { .. })
        || (spline.closure.is_some() && nodes.closed != given.closed)
        || curve.segment_count() != edges
        || !(is_linear || curve.is_polyline());
    let change = if is_new { Change::New(curve) } else { Change::Kept(curve) };
    Ok(Fit { change, points: Some(nodes) })
}

fn refitted(curve: &Arc<Curve>, spline: &Smoothing, scale: f64) -> Change {
    let corners = spline.corners.unwrap_or(Corners::Auto);
    match spline
        .tolerance
        .and_then(|tolerance| sketch::refit(curve, Fitting::new(tolerance / scale, corners)))
    {
        Some(new) => Change::New(Arc::new(new)),
        None => Change::Kept(curve.clone()),
    }
}

/// A spline through every pixel would be all jitter, so one that is asked for passes through points of the fit.
#[inline(never)]
fn traced(nodes: &Nodes, tolerance: f64, spline: &Smoothing, scale: f64) -> Result<Curve> {
    let near =
        Smoothing { tolerance: Some(tolerance * scale), corners: spline.corners, ..Smoothing::default() };
    let fitted = spline::fit(nodes, &near, scale)?;
    if (Smoothing { corners: None, closure: None, error: 0.0, ..*spline }) == Smoothing::default() {
        return Ok(fitted);
    }
    let mut few = Nodes::new(vec![fitted.start()], fitted.is_closed());
    let mut arriving = fitted.cubics::<Vec2>().next_back().and_then(|last| last.end_direction());
    for cubic in fitted.cubics::<Vec2>() {
        if arriving.zip(cubic.start_direction()).is_some_and(|(before, after)| before.angle_to(after) > 0.01)
        {
            few.make_corner(few.len() - 1);
        }
        let steps = cubic.flat_steps(tolerance);
        (1..=steps).for_each(|step| few.push(cubic.eval(step as f64 / steps as f64).to_point().into()));
        arriving = cubic.end_direction();
    }
    spline::fit(&spline::settle(&few, spline), spline, scale)
}
