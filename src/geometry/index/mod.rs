//! The two general spatial indexes: [`Boxes`] for what overlaps, and [`Points`] for what is nearest.

mod boxes;
mod points;

pub(crate) use boxes::{Boxes, NOWHERE, is_somewhere};
pub(crate) use points::Points;

use kurbo::{Rect, Vec2};

/// The square that reaches `distance` from a point on every side.
pub(crate) fn around(point: Vec2, distance: f64) -> Rect {
    Rect::new(point.x - distance, point.y - distance, point.x + distance, point.y + distance)
}
