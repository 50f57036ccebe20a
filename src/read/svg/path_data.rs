//! The grammar of `d` and `points`.

use kurbo::{Point, SvgArc, Vec2};
use svgtypes::PathSegment;

use crate::base::error::{Error, Result, quoted};
use crate::base::number::leading_number;
use crate::read::subpath::Subpath;

#[derive(Clone, Debug, Default)]
pub(super) struct Geometry {
    pub subpaths: Vec<Subpath>,
    /// For each move command: how many subpaths come before it, and where it moves to.
    pub moves: Vec<(usize, Point)>,
}

pub(super) fn points(text: &str) -> Result<Vec<Vec2>> {
    let mut rest = text.as_bytes();
    let mut next = || {
        while let [b' ' | b',' | b'\t' | b'\n' | b'\r', tail @ ..] = rest {
            rest = tail;
        }
        match leading_number(rest) {
            _ if rest.is_empty() => Ok(None),
            Some((number, length)) => {
                rest = &rest[length..];
                Ok(Some(number))
            }
            _ => Err(Error::input(format!(
                "the points stop being numbers at {}; mend them",
                quoted(&text[text.len() - rest.len()..])
            ))),
        }
    };
    let mut points = Vec::with_capacity(text.len() / 14);
    while let Some(x) = next()? {
        let y = next()?.ok_or_else(|| Error::input("the last of the points has an x but no y; mend it"))?;
        points.push(Vec2::new(x, y));
    }
    Ok(points)
}

/// A handle that the next smooth command mirrors.
#[derive(Clone, Copy)]
enum Handle {
    None,
    Cubic(Vec2),
    Quadratic(Vec2),
}

#[inline(never)]
pub(super) fn path(data: &str) -> Result<Geometry> {
    let mut geometry = Geometry::default();
    let (mut subpath, mut handle) = (Subpath::default(), Handle::None);
    let mut has_just_moved = false;
    for segment in svgtypes::PathParser::from(data) {
        let segment = segment
            .map_err(|error| Error::input(format!("the path data is not valid ({error}); mend it")))?;
        let at = subpath.points.last().copied().unwrap_or(Vec2::ZERO);
        let point = |x, y| if segment.is_abs() { Vec2::new(x, y) } else { at + Vec2::new(x, y) };
        let mut restart = |subpath: &mut Subpath, start: Vec2| {
            let finished = std::mem::replace(subpath, Subpath::straight(vec![start], false));
            if finished.points.len() > 1 || finished.closed {
                geometry.subpaths.push(finished);
            }
        };
        match (segment, std::mem::replace(&mut handle, Handle::None)) {
            (PathSegment::MoveTo { x, y, .. }, _) => {
                restart(&mut subpath, point(x, y));
                geometry.moves.push((geometry.subpaths.len(), point(x, y).to_point()));
            }
            (PathSegment::ClosePath { .. }, _) => {
                let start = subpath.points.first().copied().unwrap_or(at);
                // A close that follows another adds nothing, and one that follows a move is a dot.
                subpath.closed = subpath.points.len() > 1 || has_just_moved;
                restart(&mut subpath, start);
            }
            (PathSegment::LineTo { x, y, .. }, _) => subpath.points.push(point(x, y)),
            (PathSegment::HorizontalLineTo { x, .. }, _) => {
                subpath.points.push(Vec2::new(point(x, 0.0).x, at.y))
            }
            (PathSegment::VerticalLineTo { y, .. }, _) => {
                subpath.points.push(Vec2::new(at.x, point(0.0, y).y))
            }
            (PathSegment::CurveTo { x1, y1, x2, y2, x, y, .. }, _) => {
                subpath.curve_to(point(x1, y1), point(x2, y2), point(x, y));
                handle = Handle::Cubic(point(x2, y2));
            }
            (PathSegment::SmoothCurveTo { x2, y2, x, y, .. }, before) => {
                let first = if let Handle::Cubic(mirrored) = before { at * 2.0 - mirrored } else { at };
                subpath.curve_to(first, point(x2, y2), point(x, y));
                handle = Handle::Cubic(point(x2, y2));
            }
            (PathSegment::Quadratic { x1, y1, x, y, .. }, _) => {
                subpath.quadratic_to(point(x1, y1), point(x, y));
                handle = Handle::Quadratic(point(x1, y1));
            }
            (PathSegment::SmoothQuadratic { x, y, .. }, before) => {
                let control = if let Handle::Quadratic(mirrored) = before { at * 2.0 - mirrored } else { at };
                subpath.quadratic_to(control, point(x, y));
                handle = Handle::Quadratic(control);
            }
            (PathSegment::EllipticalArc { rx, ry, x_axis_rotation, large_arc, sweep, x, y, .. }, _) => {
                let (from, to, radii) = (at.to_point(), point(x, y).to_point(), Vec2::new(rx, ry));
                let arc =
                    SvgArc { from, to, radii, x_rotation: x_axis_rotation.to_radians(), large_arc, sweep };
                subpath.arc_to(arc_of(&arc)?, to.to_vec2());
            }
        }
        has_just_moved = matches!(segment, PathSegment::MoveTo { .. });
    }
    if subpath.points.len() > 1 {
        geometry.subpaths.push(subpath);
    }
    Ok(geometry)
}

/// `None` for an arc that the specification draws as a line.
fn arc_of(arc: &SvgArc) -> Result<Option<kurbo::Arc>> {
    // kurbo squares these and asserts on the result.
    let sizes = [arc.radii.x, arc.radii.y, arc.from.distance(arc.to)].map(f64::abs);
    if sizes.iter().any(|&size| size < 1e-30) {
        return Ok(None);
    }
    if !sizes.iter().all(|&size| size < 1e30) || !arc.x_rotation.is_finite() {
        return Err(Error::input("an arc of the path has a number that is far too large; mend it"));
    }
    Ok(kurbo::Arc::from_svg_arc(arc))
}
