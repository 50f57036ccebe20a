//! Puts SVG's markers on the vertices of the smoothed curves, as SVG 2's "Rendering markers" says.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use kurbo::{Affine, Point, Vec2};

use crate::base::error::Result;
use crate::base::limits;
use crate::base::portable::{angle_of, rotation};
use crate::geometry::curve::Curve;
use crate::geometry::region::Region;
use crate::model::{self, Orient, Source};

type Item = model::Item<Arc<Curve>>;

/// About the memory of an item, counted in points.
const POINTS_PER_ITEM: usize = 16;

/// Replaces each item that stands for markers by those markers.
#[inline(never)]
pub(super) fn run(items: Vec<Item>) -> Result<Vec<Item>> {
    if items.iter().all(|item| item.markers.is_none()) {
        return Ok(items);
    }
    let (mut expanded, mut points) = (Vec::new(), 0);
    for host in items {
        let Some(markers) = &host.markers else {
            expanded.push(host);
            continue;
        };
        let (user_space, back) = (markers.user_space, markers.user_space.inverse());
        let vertices: Vec<_> =
            host.paths.iter().flat_map(|curve| vertices(curve, back * host.frame)).collect();
        let last = vertices.len().saturating_sub(1);
        for (kind, (marker, places)) in markers.at.iter().zip([0..1, 1..last, last..last + 1]).enumerate() {
            let (Some(marker), Some(places)) = (marker, vertices.get(places)) else { continue };
            let controls: usize =
                marker.items.iter().flat_map(|item| &item.paths).map(|curve| curve.controls().len()).sum();
            points += places.len() * (controls + POINTS_PER_ITEM * marker.items.len());
            limits::check_points(points)?;
            for &(point, heading) in places {
                let angle = match marker.orient {
                    Orient::AutoStartReverse if kind == 0 => heading + PI,
                    Orient::Auto | Orient::AutoStartReverse => heading,
                    Orient::Radians(angle) => angle,
                };
                let placed = user_space * rotation(angle).then_translate(point.to_vec2()) * back;
                expanded.extend(marker.items.iter().map(|item| instance(item, placed, &host)));
            }
        }
    }
    Ok(expanded)
}

/// Each joint, with the angle halfway between the curve's directions there.
fn vertices(curve: &Curve, to_user: Affine) -> impl Iterator<Item = (Point, f64)> {
    let count = curve.segment_count();
    let angle = move |direction: Vec2| {
        angle_of((to_user.with_translation(Vec2::ZERO) * direction.to_point()).to_vec2())
    };
    (0..=count).map(move |joint| {
        let before =
            (joint > 0 || curve.is_closed()).then(|| curve.cubic::<Vec2>((joint + count - 1) % count));
        let after = (joint < count || curve.is_closed()).then(|| curve.cubic::<Vec2>(joint % count));
        let arriving = before.and_then(|cubic| cubic.end_direction()).map(angle);
        let heading = match (arriving, after.and_then(|cubic| cubic.start_direction()).map(angle)) {
            (Some(arriving), Some(leaving)) => {
                arriving + ((leaving - arriving + PI).rem_euclid(TAU) - PI) / 2.0
            }
            (arriving, leaving) => arriving.or(leaving).unwrap_or(0.0),
        };
        (to_user * curve.control::<Vec2>(3 * joint).to_point(), heading)
    })
}

fn instance(item: &Item, placed: Affine, host: &Item) -> Item {
    let mut copy = Item { source: Source { element: None, ..host.source }, ..item.clone() };
    copy.transform(placed);
    copy.choose(host.style.choice);
    if let Some(outer) = &host.clip {
        copy.clip_to(outer);
    }
    // Each instance has a bounding box of its own.
    copy.box_clips.iter_mut().for_each(|clip| clip.region = Arc::new(Region::clone(&clip.region)));
    copy
}
