//! Turns every path into its curve, and notes what that changes in an SVG's elements.

use std::borrow::Cow;
use std::sync::Arc;

use kurbo::Vec2;

use super::copies::Copies;
use super::departure::{Departure, Watch};
use crate::base::error::{Result, Warning};
use crate::base::limits;
use crate::base::parallel;
use crate::fit::spline::{self, Nodes};
use crate::fit::{Corners, Family, Smoothing, sketch};
use crate::geometry::curve::Curve;
use crate::geometry::vector::Vector;
use crate::model::svg::{Change, Edit, Edits};
use crate::scene::{Kind, Path, Report, Scene};

#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub spline: Smoothing,
    /// Finished millimetres to one of the scene's.
    pub scale: f64,
    /// Whether a curve option was given.
    pub is_asked: bool,
    pub smooths_svg_unasked: bool,
    pub is_joined: bool,
    pub is_for_cutting: bool,
}

impl Settings {
    /// Whether an input's shapes are taken as drawn.
    pub fn keeps(&self, kind: &Kind) -> bool {
        match kind {
            Kind::Svg(_) => !self.is_asked && !self.smooths_svg_unasked,
            Kind::Dxf => !self.is_asked,
            Kind::List | Kind::Picture => false,
        }
    }
}

/// What became of one path.
struct Smoothed {
    change: Change,
    /// The points that were smoothed.
    nodes: Option<Arc<Nodes>>,
    departure: Option<Departure>,
}

pub(super) fn run(scene: &mut Scene, how: Settings, report: &mut Report) -> Result<()> {
    let (copies, watch) = (Copies::of(scene), Watch::new(scene, &how));
    // One element may hold every path of a drawing, so threads share paths and not items.
    let originals = (0..scene.items.len()).filter(|&item| copies.original(item) == item);
    let tasks: Vec<(usize, &Path)> =
        originals.flat_map(|item| scene.items[item].paths.iter().map(move |path| (item, path))).collect();
    let smooth = |&(item, path): &(usize, &Path)| {
        let (kind, stretch) = (&scene.origin(&scene.items[item]).kind, copies.stretch(item));
        let mut done =
            smoothed(path, &how, how.keeps(kind), stretch).map_err(|error| scene.blame(item, error))?;
        if let (Some(nodes), Change::New(curve)) = (&done.nodes, &done.change) {
            done.departure = watch.measure(kind, nodes, curve, stretch * how.scale);
        }
        Ok(done)
    };
    let mut results = parallel::map(&tasks, smooth).into_iter();

    let is_patchable =
        matches!(&scene.origins[..], [origin] if matches!(&origin.kind, Kind::Svg(svg) if svg.is_first_page));
    let (mut edits, mut departures) = (Vec::new(), Vec::new());
    // For each item, where its points start in the scene's list.
    let mut firsts = Vec::with_capacity(scene.items.len());
    for index in 0..scene.items.len() {
        let (original, frame) = (copies.original(index), scene.items[index].frame);
        firsts.push(scene.points.len());
        if original != index {
            scene.items[index].paths = scene.items[original].paths.clone();
            if scene.items[index].markers.is_none() {
                scene.points.extend_from_within(firsts[original]..firsts[original + 1]);
                scene.points[firsts[index]..].iter_mut().for_each(|(_, placed)| *placed = frame);
            }
            continue;
        }
        let (item, mut changes) = (&mut scene.items[index], Vec::new());
        for result in results.by_ref().take(item.paths.len()) {
            let Smoothed { change, nodes, departure } = result?;
            scene.points.extend(nodes.map(|nodes| (nodes, frame)));
            departures.extend(departure.map(|departure| (index, departure)));
            changes.push(change);
        }
        item.paths.clear();
        item.paths.extend(changes.iter().filter_map(Change::curve).cloned().map(Path::Fixed));
        if let Some(element) =
            item.source.element.filter(|_| is_patchable && !changes.iter().all(Change::is_kept))
        {
            edits.push(Edit { element, changes, scale: copies.stretch(index) * how.scale });
        }
    }
    watch.report(scene, &departures, report);
    if let (true, Kind::Svg(document)) = (is_patchable, &scene.origins[0].kind) {
        scene.edits =
            Some(Arc::new(Edits { document: document.clone(), elements: edits, if_idle: if_idle(&how) }));
    }
    if how.spline.curve.is_one_piece() {
        report.spend_up_to(how.spline.error);
    }
    Ok(())
}

/// One unit of the path is at most `stretch` millimetres of the scene.
fn smoothed(path: &Path, how: &Settings, is_kept: bool, stretch: f64) -> Result<Smoothed> {
    let spline = if is_kept { Smoothing { curve: Family::Linear, ..how.spline } } else { how.spline };
    let scale = how.scale * stretch;
    let without_points = |change| Ok(Smoothed { change, nodes: None, departure: None });
    let given = match path {
        Path::Points(nodes) | Path::Edited(nodes) | Path::Traced(nodes, _) => nodes,
        Path::Line(ends) => return without_points(Change::Kept(Arc::new(Curve::polyline(ends, false)))),
        Path::Curved(curve) => {
            let corners = spline.corners.unwrap_or(Corners::Auto);
            let refitted =
                spline.tolerance.and_then(|tolerance| sketch::refit(curve, tolerance / scale, corners));
            return without_points(
                refitted.map_or(Change::Kept(curve.clone()), |new| Change::New(Arc::new(new))),
            );
        }
        Path::Fixed(curve) => return without_points(Change::Kept(curve.clone())),
        Path::Joined => return without_points(Change::Removed),
    };
    let nodes = match spline::settle(given, &spline) {
        Cow::Owned(settled) => Arc::new(settled),
        Cow::Borrowed(_) => given.clone(),
    };
    let curve = Arc::new(match *path {
        Path::Traced(_, tolerance) if spline.tolerance.is_none() => {
            traced(&nodes, tolerance, &spline, scale)?
        }
        _ => spline::fit(&nodes, &spline, scale)?,
    });
    // Tangents and uneven spacing can throw handles far beyond the points.
    limits::check_coordinate(curve.reach() * stretch / 4.0)?;
    let edges = (nodes.len() - usize::from(!nodes.closed)).max(1);
    let is_new = matches!(path, Path::Edited(_))
        || (spline.closure.is_some() && nodes.closed != given.closed)
        || curve.segment_count() != edges
        || !curve.is_polyline();
    let change = if is_new { Change::New(curve) } else { Change::Kept(curve) };
    Ok(Smoothed { change, nodes: Some(nodes).filter(|_| !is_kept), departure: None })
}

/// A spline through every pixel would be all jitter, so one that is asked for passes through points of the fit.
fn traced(nodes: &Nodes, tolerance: f64, spline: &Smoothing, scale: f64) -> Result<Curve> {
    let near = Smoothing { tolerance: Some(tolerance * scale), corners: spline.corners, ..Smoothing::PLAIN };
    let fitted = spline::fit(nodes, &near, scale)?;
    if (Smoothing { corners: None, closure: None, error: 0.0, ..*spline }) == Smoothing::PLAIN {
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

fn if_idle(how: &Settings) -> Option<Warning> {
    let advice = match (how.spline.tolerance, how.is_joined) {
        (None, false) => "; --tolerance refits curves, and --join chains separate lines",
        _ => "",
    };
    let message =
        format!("nothing was smoothed: shapes, text, curves and two-point lines are kept as drawn{advice}");
    (how.spline.curve != Family::Linear && (how.is_asked || how.smooths_svg_unasked))
        .then(|| Warning::geometry(message))
}
