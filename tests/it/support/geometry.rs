//! Comparing shapes, with kurbo's flattening and none of the crate's own.

use fairline::kurbo::{BezPath, PathEl, Point, Rect, flatten};
use fairline::{Curve, Drawing};
use rstar::primitives::Line;
use rstar::{PointDistance, RTree};

pub type Polyline = Vec<Point>;

/// How far the polylines made here may be from their curves.
pub const FLATNESS: f64 = 1e-4;

pub fn flat_path(path: &BezPath) -> Vec<Polyline> {
    let mut lines: Vec<Polyline> = Vec::new();
    flatten(path.iter(), FLATNESS, |element| match (element, lines.last_mut()) {
        (PathEl::MoveTo(point), _) => lines.push(vec![point]),
        (PathEl::LineTo(point), Some(line)) => line.push(point),
        (_, Some(line)) => line.push(line[0]),
        (_, None) => {}
    });
    lines
}

/// In equal steps, since kurbo's flattening cuts short a curve that doubles back along itself.
pub fn flat(curve: &Curve) -> Polyline {
    let points = curve.segments().enumerate().flat_map(|(index, cubic)| {
        let bend = ((cubic.p2 - cubic.p1) - (cubic.p1 - cubic.p0))
            .hypot()
            .max(((cubic.p3 - cubic.p2) - (cubic.p2 - cubic.p1)).hypot());
        let steps = (0.75 * bend / FLATNESS).sqrt() as usize + 1;
        (0..=steps).map(move |step| curve.eval(index, step as f64 / steps as f64).unwrap())
    });
    points.collect()
}

pub fn outlines(drawing: &Drawing) -> Vec<Polyline> {
    drawing.paths().map(|path| flat(path.curve)).collect()
}

/// The ends of the segments.
pub fn joints(curve: &Curve) -> Polyline {
    curve.segments().map(|cubic| cubic.p0).chain(curve.segments().next_back().map(|cubic| cubic.p3)).collect()
}

pub fn line(points: &[(f64, f64)]) -> Polyline {
    points.iter().map(|&point| point.into()).collect()
}

pub fn circle(centre: (f64, f64), radius: f64) -> Polyline {
    let angles = (0..=4000).map(|step| f64::from(step) / 4000.0 * std::f64::consts::TAU);
    angles.map(|angle| Point::new(centre.0 + radius * angle.cos(), centre.1 + radius * angle.sin())).collect()
}

pub fn bounds(lines: &[Polyline]) -> Rect {
    lines
        .iter()
        .flatten()
        .fold(Rect::from_points(lines[0][0], lines[0][0]), |all, &point| all.union_pt(point))
}

pub fn total_length(lines: &[Polyline]) -> f64 {
    lines.iter().flat_map(|line| line.windows(2)).map(|edge| edge[0].distance(edge[1])).sum()
}

/// What has no edge, or is not a number, would seem to be at no distance from anything.
#[track_caller]
fn assert_measurable(lines: &[Polyline]) {
    assert!(!lines.is_empty(), "there are no lines to measure");
    for line in lines {
        assert!(line.len() > 1, "a line has no edge: {line:?}");
        assert!(line.iter().all(|point| point.is_finite()), "a line is not finite: {line:?}");
    }
}

/// The largest distance from `from` to `to`.
#[track_caller]
pub fn farthest(from: &[Polyline], to: &[Polyline]) -> f64 {
    assert_measurable(from);
    assert_measurable(to);
    // An edge of no length has no nearest point for rstar.
    let edge = |pair: &[Point]| {
        Line::new(
            [pair[0].x, pair[0].y],
            [pair[1].x + if pair[0] == pair[1] { 1e-9 } else { 0.0 }, pair[1].y],
        )
    };
    let tree = RTree::bulk_load(to.iter().flat_map(|line| line.windows(2).map(edge)).collect());
    let probes = from
        .iter()
        .flat_map(|line| line.windows(2).flat_map(|pair| [pair[0], pair[0].midpoint(pair[1]), pair[1]]));
    probes
        .map(|point| [point.x, point.y])
        .map(|point| tree.nearest_neighbor(point).unwrap().distance_2(&point))
        .fold(0.0, f64::max)
        .sqrt()
}

#[track_caller]
pub fn assert_same_shape(got: &[Polyline], wanted: &[Polyline], within: f64) {
    let distance = farthest(got, wanted).max(farthest(wanted, got));
    assert!(distance <= within + 2.0 * FLATNESS, "the shapes are {distance} apart, and {within} is allowed");
}

#[track_caller]
pub fn assert_same_points(got: &[Point], wanted: &[Point], within: f64) {
    assert!(!wanted.is_empty(), "there are no points to compare");
    let agree = got.len() == wanted.len() && got.iter().zip(wanted).all(|(a, b)| a.distance(*b) <= within);
    assert!(agree, "got {got:?}\nwanted {wanted:?}");
}

pub fn controls(curve: &Curve) -> Vec<Point> {
    curve.segments().flat_map(|cubic| [cubic.p0, cubic.p1, cubic.p2, cubic.p3]).collect()
}

#[track_caller]
pub fn assert_near(got: f64, wanted: f64, within: f64) {
    assert!((got - wanted).abs() <= within, "got {got}, wanted {wanted} within {within}");
}
