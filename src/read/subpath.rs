//! One subpath in a file's own coordinates: points, with the curves and arcs between them.

use std::sync::Arc;

use kurbo::{Affine, PathEl, Point, Vec2};

use crate::base::portable::Portable;
use crate::fit::spline::Nodes;
use crate::geometry::curve::{Cubic, Curve, Segment};
use crate::geometry::vector::{Vector, transformed};
use crate::model::Path;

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

impl Fidelity {
    /// For subpaths that have no arcs.
    pub const EXACT: Self = Self { millimetres: 0.0, share_of_radius: 0.0 };
}

impl Subpath {
    pub fn straight(points: Vec<Vec2>, closed: bool) -> Self {
        Self { points, bends: Vec::new(), closed }
    }

    /// Those of a path that have more than a point.
    pub fn all(path: impl IntoIterator<Item = PathEl>) -> Vec<Self> {
        let mut subpaths: Vec<Self> = Vec::new();
        for element in path {
            if let PathEl::MoveTo(to) = element {
                subpaths.push(Self::straight(vec![to.to_vec2()], false));
                continue;
            }
            // What follows a close without a move starts where the closed subpath did.
            if let Some(last) = subpaths.last().filter(|last| last.closed) {
                subpaths.push(Self::straight(vec![last.points[0]], false));
            }
            let Some(subpath) = subpaths.last_mut() else { continue };
            match element {
                PathEl::LineTo(to) => subpath.points.push(to.to_vec2()),
                PathEl::QuadTo(control, to) => subpath.quadratic_to(control.to_vec2(), to.to_vec2()),
                PathEl::CurveTo(first, second, to) => {
                    subpath.curve_to(first.to_vec2(), second.to_vec2(), to.to_vec2())
                }
                PathEl::MoveTo(_) | PathEl::ClosePath => subpath.closed = true,
            }
        }
        subpaths.retain(|subpath| subpath.points.len() > 1);
        subpaths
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
                let bulge = (arc.sweep_angle / (segments.len() - start) as f64 / 4.0).tangent();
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
    #[inline(never)]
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
