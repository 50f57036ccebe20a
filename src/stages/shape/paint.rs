//! Turns each smoothed item into the stroke and the area that a screen shows: in one frame, dashed and clipped.

use std::sync::Arc;

use kurbo::{Affine, Cap, Vec2};

use super::{clip, dash};
use crate::base::accuracy::ARC_SHARE;
use crate::base::error::Result;
use crate::base::{limits, progress};
use crate::geometry::curve::Curve;
use crate::geometry::vector::Vector;
use crate::model::{Area, Fill, Header, Item, Shape, Stroke, Style};
use crate::stages::Settings;

#[inline(never)]
pub(super) fn run(items: Vec<Item<Arc<Curve>>>, header: &Header, how: &Settings) -> Result<Vec<Shape>> {
    progress::begin("painting", 0);
    let (mut shapes, mut clips, mut dash_count) = (Vec::with_capacity(items.len()), Vec::new(), 0.0);
    for Item { mut paths, frame, style, pen, dashes, fill, clip, source, .. } in items {
        if frame != Affine::IDENTITY {
            for curve in &mut paths {
                Arc::make_mut(curve).transform(frame, frame.determinant().abs().sqrt());
                limits::check_coordinate(curve.reach()).map_err(|error| header.blame(source, error))?;
            }
        }
        // A designer wants a circle's four cubics, but the stages that cut curves take a cubic for its arc.
        if how.spline.tolerance.is_some() && (how.redraws() || how.cutter.is_some()) {
            for curve in &mut paths {
                if let Some(refined) = curve.refined(ARC_SHARE * how.input_accuracy()) {
                    *curve = Arc::new(refined);
                }
            }
        }
        // A fill under a stroke has no line of its own.
        let area = fill.filter(|_| pen.is_none() || how.needs_areas()).map(|fill| area(&paths, fill, style));
        let mut stroke = pen.map(|pen| Stroke { curves: stroked(paths, pen.cap), style, pen, clip: None });
        if let Some((stroke, dashes)) = stroke.as_mut().zip(dashes) {
            dash::apply(stroke, &dashes, &mut dash_count)?;
        }
        shapes.push(Shape { stroke, area, source });
        clips.push(clip);
    }
    clip::apply(&mut shapes, &clips, how.input_error());
    Ok(shapes)
}

fn area(curves: &[Arc<Curve>], Fill { rule, colour, paint, kind, choice, .. }: Fill, style: Style) -> Area {
    let rings = curves.iter().filter(|curve| !is_collinear(curve.controls())).map(Curve::closed).collect();
    Area { rings, rule, style: Style { colour, choice, ..style }, paint, kind, is_clipped: false }
}

/// `M x y z` is a dot, which only its caps make visible.
fn stroked(mut curves: Vec<Arc<Curve>>, cap: Cap) -> Vec<Arc<Curve>> {
    curves.retain_mut(|curve| {
        let start = curve.start();
        let is_dot =
            curve.is_closed() && !curve.is_spatial() && curve.controls().iter().all(|&point| point == start);
        if is_dot {
            *curve = Arc::new(Curve::polyline(&[start], false));
        }
        !is_dot || cap != Cap::Butt
    });
    curves
}

fn is_collinear(points: &[Vec2]) -> bool {
    let offsets = || points.iter().map(|&point| point - points[0]);
    let longest = offsets().max_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared())).unwrap_or_default();
    let rounding = 1e-12 * (longest.norm() + points[0].norm());
    offsets().all(|offset| offset.cross(longest).abs() <= rounding * longest.norm())
}
