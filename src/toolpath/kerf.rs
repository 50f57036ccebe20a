//! `--kerf`: moves outlines out and holes in by half the beam's width.

use std::sync::Arc;

use cavalier_contours::polyline::{PlineSource, PlineSourceMut, Polyline, seg_closest_point};
use cavalier_contours::shape_algorithms::{Shape, ShapeOffsetOptions};
use kurbo::Vec2;
use rayon::prelude::*;

use super::nesting::Nesting;
use super::{Bounds, OPEN_FIELD, Track, arcs};
use crate::curve::Curve;
use crate::drawing::Stroke;
use crate::error::{Error, Result, Warning, counted};
use crate::region::{FillRule, Region};

/// The result stays within `error` of the true offset.
pub(crate) fn kerf(
    strokes: &[Stroke],
    width: f64,
    error: f64,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Stroke>> {
    if strokes.iter().any(|stroke| stroke.curve.is_spatial()) {
        return Err(Error::usage("--kerf works on plane paths, and this drawing has a z column"));
    }
    if !strokes.iter().any(|stroke| stroke.curve.is_closed()) {
        warnings.push(Warning::geometry(
            "--kerf changes only closed paths, and there are none; see --closed and --join",
        ));
    }
    super::check_size(strokes, error)?;
    let holes = Nesting::of(strokes).holes();
    let moved = |(stroke, &is_hole): (&Stroke, &bool)| match stroke.curve.is_closed() {
        true => offset(&stroke.curve, if is_hole { -width / 2.0 } else { width / 2.0 }, error),
        false => Offset { curves: vec![stroke.curve.clone()], loses_detail: false },
    };
    let offsets: Vec<Offset> = strokes.par_iter().zip(&holes).map(moved).collect();
    let mut report = |fate: &str, suffers: &dyn Fn(&Offset) -> bool| {
        let victims: Vec<_> = strokes.iter().zip(&offsets).filter(|(_, offset)| suffers(offset)).collect();
        if let Some((first, _)) = victims.first() {
            let size = first.curve.bounds().size();
            warnings.push(Warning::geometry(format!(
                "under a kerf of {width} mm, {fate} in {}, the first {:.2} by {:.2} mm",
                counted(victims.len(), "path"),
                size.width,
                size.height
            )));
        }
    };
    report("the whole shape vanishes", &|offset| offset.curves.is_empty());
    report("a narrow slot or neck vanishes", &|offset| offset.loses_detail && !offset.curves.is_empty());
    let restyled = strokes.iter().zip(offsets).flat_map(|(stroke, offset)| {
        offset.curves.into_iter().map(|curve| Stroke { curve, style: stroke.style })
    });
    Ok(restyled.collect())
}

struct Offset {
    curves: Vec<Arc<Curve>>,
    loses_detail: bool,
}

fn offset(curve: &Curve, outward: f64, error: f64) -> Offset {
    let fitted = arcs::fit(
        curve,
        Bounds { error: 0.8 * error, resolution: 1e-5, single_precision: false, fence: OPEN_FIELD },
    );
    let outline = polyline(fitted.arcs().map(|arc| (arc.from, arc.bulge)));
    let mut moved = if outline.vertex_count() > 1 && !outline.scan_for_self_intersect() {
        // A positive distance is to the left, which is inside an anticlockwise loop.
        outline.parallel_offset(-outward * outline.area().signum())
    } else {
        // A loop that crosses itself has no one side, so the edges of what it fills are moved.
        let area = Region::filled([curve], FillRule::NonZero, 0.8 * error);
        let rings = area.rings().map(|ring| polyline(ring.into_iter().map(|point| (point, 0.0))));
        let grown = Shape::from_plines(rings).parallel_offset(-outward, &ShapeOffsetOptions::new());
        grown.ccw_plines.into_iter().chain(grown.cw_plines).map(|ring| ring.polyline).collect()
    };
    moved.retain(|ring| ring.vertex_count() > 1);
    let curves: Vec<Arc<Curve>> =
        moved.iter().map(|ring| Arc::new(track(ring).to_curve(0.2 * error))).collect();
    Offset {
        loses_detail: moved.len() > 1
            || moved.first().is_some_and(|ring| strays(&outline, ring, outward.abs())),
        curves,
    }
}

fn polyline(vertices: impl Iterator<Item = (Vec2, f64)>) -> Polyline {
    let mut ring = Polyline::new_closed();
    vertices.for_each(|(point, bulge)| ring.add(point.x, point.y, bulge));
    ring.remove_repeat_pos(1e-4).unwrap_or(ring)
}

fn track(ring: &Polyline) -> Track {
    let vertices = || ring.iter_vertexes();
    let points = vertices()
        .chain(vertices().take(1).filter(|_| ring.is_closed()))
        .map(|vertex| Vec2::new(vertex.x, vertex.y));
    Track {
        points: points.collect(),
        heights: None,
        bulges: vertices().map(|vertex| vertex.bulge).collect(),
        closed: ring.is_closed(),
    }
}

/// Whether the beam misses part of the outline by more than it does in an ordinary inner corner.
fn strays(outline: &Polyline, moved: &Polyline, distance: f64) -> bool {
    let (index, reach) = (moved.create_aabb_index(), 4.0 * distance);
    outline.iter_vertexes().map(|vertex| vertex.pos()).any(|point| {
        let gap = |segment| {
            (seg_closest_point(moved.at(segment), moved.at(moved.next_wrapping_index(segment)), point, 1e-9)
                - point)
                .length()
        };
        index
            .query(point.x - reach, point.y - reach, point.x + reach, point.y + reach)
            .into_iter()
            .all(|segment| gap(segment) > reach)
    })
}
