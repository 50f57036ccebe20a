//! Subpaths in an element's own coordinates, and the grammar of `d` and `points`.

use std::sync::Arc;

use kurbo::{Affine, Point, SvgArc, Vec2};
use svgtypes::PathSegment;

use crate::base::error::{Error, Result, quoted};
use crate::base::number::leading_number;
use crate::fit::spline::Nodes;
use crate::geometry::curve::{Cubic, Curve, Segment};
use crate::geometry::vector::{Vector, transformed};
use crate::model::Path;

#[derive(Clone, Debug, Default)]
pub(super) struct Geometry {
    pub subpaths: Vec<Subpath>,
    /// For each move command: how many subpaths come before it, and where it moves to.
    pub moves: Vec<(usize, Point)>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Subpath {
    pub points: Vec<Vec2>,
    /// The edges that are not straight, each with the index of the point that it leaves.
    bends: Vec<(usize, Bend)>,
    pub closed: bool,
}

#[derive(Clone, Copy, Debug)]
enum Bend {
    Handles(Vec2, Vec2),
    Arc(kurbo::Arc),
}

/// How closely cubics follow an elliptical arc: within both bounds.
#[derive(Clone, Copy)]
pub(super) struct Fidelity {
    pub millimetres: f64,
    pub share_of_radius: f64,
}

impl Subpath {
    pub fn straight(points: Vec<Vec2>, closed: bool) -> Self {
        Self { points, bends: Vec::new(), closed }
    }

    pub fn curve_to(&mut self, first: Vec2, second: Vec2, end: Vec2) {
        self.bend_to(Some(Bend::Handles(first, second)), end);
    }

    pub fn quadratic_to(&mut self, control: Vec2, end: Vec2) {
        let from = self.points.last().copied().unwrap_or(Vec2::ZERO);
        self.curve_to(from.lerp(control, 2.0 / 3.0), end.lerp(control, 2.0 / 3.0), end);
    }

    pub fn arc_to(&mut self, arc: Option<kurbo::Arc>, end: Vec2) {
        // Beyond these radii, cutting the arc into cubics would underflow or overflow.
        let is_sound = |arc: &kurbo::Arc| (1e-100..1e100).contains(&arc.radii.x.max(arc.radii.y));
        self.bend_to(arc.filter(is_sound).map(Bend::Arc), end);
    }

    fn bend_to(&mut self, bend: Option<Bend>, end: Vec2) {
        self.bends.extend(bend.map(|bend| (self.points.len().saturating_sub(1), bend)));
        self.points.push(end);
    }

    pub fn is_line(&self) -> bool {
        self.points.len() == 2 && self.bends.is_empty()
    }

    pub fn has_arcs(&self) -> bool {
        self.bends.iter().any(|(_, bend)| matches!(bend, Bend::Arc(_)))
    }

    pub fn into_path(self, to_millimetres: Affine, fidelity: Fidelity) -> Path {
        if let [dot] = self.points[..] {
            return Path::Fixed(Arc::new(Curve::new(vec![transformed(dot, to_millimetres)], true)));
        }
        if !self.bends.is_empty() {
            return Path::Curved(Arc::new(self.curve(to_millimetres, fidelity)));
        }
        let mut nodes = Nodes::new(self.points, self.closed);
        nodes.transform(to_millimetres);
        Path::Points(Arc::new(nodes))
    }

    pub fn curve(&self, to_millimetres: Affine, fidelity: Fidelity) -> Curve {
        self.chained(to_millimetres, |arc, mut from, segments| {
            let radius = arc.radii.x.max(arc.radii.y);
            let error = (fidelity.millimetres / to_millimetres.spectral_norm())
                .min(fidelity.share_of_radius * radius);
            let start = segments.len();
            arc.to_cubic_beziers(error.max(1e-13 * radius), |first, second, end| {
                segments.push(Cubic([from, first.to_vec2(), second.to_vec2(), end.to_vec2()]).into());
                from = end.to_vec2();
            });
            if (arc.radii.x - arc.radii.y).abs() <= 1e-12 * radius {
                let bulge = (arc.sweep_angle / (segments.len() - start) as f64 / 4.0).tan();
                segments[start..].iter_mut().for_each(|segment| segment.bulge = bulge);
            }
        })
    }

    /// One cubic for each command, true only at its ends and in its directions there.
    pub fn skeleton(&self, to_millimetres: Affine) -> Curve {
        self.chained(to_millimetres, |arc, from, segments| {
            let mut controls = vec![from];
            arc.to_cubic_beziers(arc.radii.x, |first, second, end| {
                controls.extend([first, second, end].map(Point::to_vec2))
            });
            if let [_, first, .., second, end] = controls[..] {
                segments.push(Cubic([from, first, second, end]).into());
            }
        })
    }

    /// `push_arc` adds the segments of an arc from a point.
    fn chained(
        &self,
        to_millimetres: Affine,
        push_arc: impl Fn(&kurbo::Arc, Vec2, &mut Vec<Segment>),
    ) -> Curve {
        let mut bends = self.bends.iter().peekable();
        let mut segments: Vec<Segment> = Vec::new();
        for (index, edge) in self.points.windows(2).enumerate() {
            let (from, to) = (edge[0], edge[1]);
            match bends.next_if(|(leaving, _)| *leaving == index) {
                Some(&(_, Bend::Handles(first, second))) => {
                    segments.push(Cubic([from, first, second, to]).into())
                }
                Some((_, Bend::Arc(arc))) => {
                    push_arc(arc, from, &mut segments);
                    if let Some(last) = segments.last_mut() {
                        last.cubic.0[3] = to;
                    }
                }
                None if from != to => segments.push(Cubic::line(from, to).into()),
                None => {}
            }
        }
        let start = self.points.first().copied().unwrap_or(Vec2::ZERO);
        let reach = self.points.iter().fold(0.0, |most: f64, point| most.max(point.norm()));
        let closed = match segments.last_mut().map(|last| &mut last.cubic.0[3]) {
            None => {
                segments.push(Cubic([start; 4]).into());
                false
            }
            // Relative commands arrive back with rounding error.
            Some(end) if (*end - start).norm() <= 1e-12 * reach => {
                *end = start;
                true
            }
            Some(&mut end) => {
                segments.extend(self.closed.then(|| Segment::from(Cubic::line(end, start))));
                self.closed
            }
        };
        let mut curve = Curve::from_segments(&segments, closed);
        curve.transform(to_millimetres, 1.0);
        curve
    }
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
