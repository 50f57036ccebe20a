//! `--mirror`, `--rotate`, `--scale` and `--fit`, as one transform. They go by all lines, chosen or not.

use kurbo::{Affine, Rect, Vec2};

use crate::base::error::Result;
use crate::base::portable::unit_at;
use crate::model::Lines;
use crate::options::{Axis, Options};
use crate::stages::remarks::nothing_left;

/// From the inputs' millimetres to those of the piece. The page, or else the drawing, keeps its bottom left corner
/// as it turns.
pub(in crate::stages) fn transform(lines: &Lines, options: &Options) -> Result<Affine> {
    let turn = turn(options);
    let shift = match lines.page {
        _ if turn == Affine::IDENTITY => Vec2::ZERO,
        Some(page) => page.origin() - turn.transform_rect_bbox(page).origin(),
        None => extent(lines, Affine::IDENTITY)?.origin() - extent(lines, turn)?.origin(),
    };
    let fitted = options.fit.map(|_| extent(lines, turn)).transpose()?;
    let scale = fitted.map_or(options.scale.unwrap_or(1.0), |bounds| scale_for(bounds, options));
    Ok(turn.then_translate(shift).then_scale(scale))
}

/// The scale for a drawing that has these bounds before it is turned. It may be too small at a slant.
pub(in crate::stages) fn estimate(bounds: Rect, options: &Options) -> f64 {
    scale_for(turn(options).transform_rect_bbox(bounds), options)
}

/// The bounds that the lines and guides have under a turn.
pub(super) fn extent(lines: &Lines, turn: Affine) -> Result<Rect> {
    lines.extent(turn).ok_or_else(nothing_left)
}

fn scale_for(bounds: Rect, options: &Options) -> f64 {
    let Some(page) = options.fit else { return options.scale.unwrap_or(1.0) };
    // The kerf makes the drawing grow after it is scaled.
    let lost = 2.0 * options.margin.unwrap_or(0.0) + options.kerf().unwrap_or(0.0);
    let scale = ((page.width - lost) / bounds.width()).min((page.height - lost) / bounds.height());
    // A dot has no size to fit.
    if scale.is_finite() { scale } else { 1.0 }
}

/// The mirror, and then the rotation.
pub(in crate::stages) fn turn(options: &Options) -> Affine {
    let degrees = options.rotate.unwrap_or(0.0);
    let Vec2 { x: cos, y: sin } = unit_at(degrees.rem_euclid(360.0).to_radians());
    // Quarter turns are exact, so that what was level or on the page's edge stays so.
    let (cos, sin) = if degrees % 90.0 == 0.0 { (cos.round(), sin.round()) } else { (cos, sin) };
    let mirror = match options.mirror {
        Some(Axis::X) => Affine::FLIP_X,
        Some(Axis::Y) => Affine::FLIP_Y,
        None => Affine::IDENTITY,
    };
    Affine::new([cos, sin, -sin, cos, 0.0, 0.0]) * mirror
}
