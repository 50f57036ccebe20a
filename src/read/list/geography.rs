//! Longitude and latitude as a map with true shapes.

use kurbo::Vec2;

use crate::base::error::{Error, Result, Warning};
use crate::base::portable::Portable;
use crate::geometry::vector::bounds_of;
use crate::options::Options;

const EARTH_RADIUS_METRES: f64 = 6_371_008.8;
/// Mercator's map has no poles.
const LATITUDE_CAP: f64 = 85.0;

/// Projects by Mercator, in metres at the middle latitude and from the south-west corner. Returns what to say.
pub(super) fn project(mut points: Vec<&mut Vec2>, options: &Options) -> Result<Warning> {
    if let Some(point) = points.iter().find(|point| point.x.abs() > 360.0 || point.y.abs() > 90.0) {
        return Err(Error::input(format!(
            "{}, {} is not a longitude and a latitude; if the numbers are projected already, give --columns 1,2",
            point.x, point.y
        )));
    }
    let extent = |points: &[&mut Vec2]| bounds_of(points.iter().map(|point| **point)).unwrap_or_default();
    // A region across the date line is whole when counted eastward from Greenwich.
    if extent(&points).width() > 180.0 && points.iter().all(|point| point.x.abs() > 90.0) {
        points.iter_mut().for_each(|point| point.x = point.x.rem_euclid(360.0));
    }
    let extent = extent(&points);
    let capped = |latitude: f64| latitude.clamp(-LATITUDE_CAP, LATITUDE_CAP).to_radians();
    let northing = |latitude: f64| libm::asinh(capped(latitude).tangent());
    let radius = EARTH_RADIUS_METRES * capped(extent.center().y).cosine();
    for point in points {
        *point =
            Vec2::new((point.x - extent.x0).to_radians(), northing(point.y) - northing(extent.y0)) * radius;
    }
    if options.fit.is_some() || options.scale.is_some() {
        return Ok(Warning::hint("degrees are projected (Mercator) with a metre on the ground as one unit"));
    }
    Ok(Warning::assumption(
        "degrees are projected (Mercator) with a metre on the ground as one unit; --fit or --scale sets the size",
    ).advising("fit").advising("scale"))
}
