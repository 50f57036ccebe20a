//! Strokes of a picture that met still meet: fitting moves each a little, so ends are put back on their bars.

use std::sync::Arc;

use kurbo::{Rect, Vec2};

use crate::base::error::Result;
use crate::geometry::curve::Curve;
use crate::geometry::index::Boxes;
use crate::scene::{Ink, Kind, Path, Report, Scene};

/// The ends of traced strokes are either points of another stroke, or well clear of it.
const ON_IT: f64 = 1e-6;

/// Takes the scene's points as smoothing has just noted them.
pub(super) fn run(scene: &mut Scene, (): (), _: &mut Report) -> Result<()> {
    if !scene.origins.iter().any(|origin| matches!(origin.kind, Kind::Picture)) {
        return Ok(());
    }
    let key = |point: Vec2| [point.x, point.y].map(|length| (length / ON_IT) as i64);
    let mut points: Vec<_> =
        scene.points.iter().flat_map(|(nodes, _)| &nodes.points).map(|&point| key(point)).collect();
    points.sort_unstable();
    let is_shared = |point: Vec2| {
        points.get(points.partition_point(|&other| other < key(point)) + 1) == Some(&key(point))
    };

    let mut segments = Vec::new();
    for (index, item) in
        scene.items.iter().enumerate().filter(|(_, item)| matches!(item.style.ink, Ink::Width(_)))
    {
        for curve in item.curves() {
            segments.extend(curve.cubics::<Vec2>().map(|cubic| (index, Curve::from_cubics([cubic], false))));
        }
    }
    let boxes = Boxes::new(segments.iter().map(|(_, segment)| segment.bounds()).collect());
    for (index, item) in scene.items.iter_mut().enumerate() {
        let (Ink::Width(width), [Path::Fixed(curve)]) = (item.style.ink, &mut item.paths[..]) else {
            continue;
        };
        let mut controls = curve.controls().to_vec();
        let last = controls.len() - 1;
        for (end, handle) in [(0, 1), (last, last - 1)].into_iter().filter(|_| !curve.is_closed()) {
            let place = controls[end];
            if !is_shared(place) {
                continue;
            }
            let around = Rect::from_center_size(place.to_point(), (4.0 * width, 4.0 * width));
            let near = boxes.near(around).map(|segment| &segments[segment]);
            let others = near
                .filter(|(owner, other)| *owner != index || ![other.start(), other.end()].contains(&place));
            let nearest = others
                .map(|(_, other)| other.nearest(place.to_point()))
                .min_by(|a, b| a.distance.total_cmp(&b.distance));
            if let Some(nearest) = nearest.filter(|nearest| nearest.distance < 2.0 * width) {
                let shift = nearest.at.point.to_vec2() - place;
                controls[end] += shift;
                controls[handle] += shift;
            }
        }
        if controls != curve.controls() && !curve.is_polyline() {
            *curve = Arc::new(Curve::new(controls, false));
        } else if controls != curve.controls() {
            *curve = Arc::new(Curve::polyline(&controls.into_iter().step_by(3).collect::<Vec<_>>(), false));
        }
    }
    Ok(())
}
