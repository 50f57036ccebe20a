//! Paths that are filled, stroked or clipped to.
//!
//! hayro gives a shape that is filled and stroked as two paths, and many programs write it so. They become one item.

use std::sync::Arc;

use hayro_interpret::{DrawMode, DrawProps, StrokeProps};
use kurbo::{Affine, BezPath, Join, PathEl, Point, Rect};

use super::Painter;
use super::paint::fill_rule;
use crate::base::error::Result;
use crate::base::limits;
use crate::base::portable::Portable;
use crate::geometry::region::Region;
use crate::model::{Item, Path, Style};
use crate::read::pdf::omissions::Cause;
use crate::read::pdf::page::{DEVICE_UNITS, to_millimetres};
use crate::read::subpath::{Fidelity, Subpath};

/// In millimetres. A stroke is often written in other coordinates than its fill, and rounded in those.
const SAME_POINT: f64 = 0.01;
/// What hayro adds to x where a line has no length.
const NUDGE: f64 = 0.0001;

/// A path in millimetres, without what does not change its fill.
pub(super) enum Outline {
    /// It has lost its start and its direction.
    Rectangle(Rect),
    Points(Vec<Point>),
    /// A line, which has nothing to fill.
    Flat(Rect),
}

impl Outline {
    fn of(path: &BezPath, transform: Affine) -> Self {
        if let Some(bounds) = upright_rectangle(path, transform) {
            return Self::Rectangle(bounds);
        }
        let (mut points, mut start) = (Vec::with_capacity(path.elements().len()), None);
        for element in path.elements() {
            match transform * *element {
                PathEl::MoveTo(to) => start = Some(to),
                PathEl::LineTo(to) if start.is_some_and(|start| is_same(start, to)) => {}
                PathEl::LineTo(to) => points.extend(start.into_iter().chain([to])),
                PathEl::QuadTo(control, to) => points.extend([control, to]),
                PathEl::CurveTo(first, second, to) => points.extend([first, second, to]),
                PathEl::ClosePath => {}
            }
        }
        Self::Points(points)
    }

    fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Rectangle(a), Self::Rectangle(b)) => is_same_rectangle(*a, *b),
            (Self::Points(a), Self::Points(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| is_same(a, b))
            }
            _ => false,
        }
    }
}

impl Painter<'_> {
    /// A rectangle is kept as drawn, like an SVG's.
    pub(super) fn path(
        &mut self,
        path: &BezPath,
        is_rectangle: bool,
        props: &DrawProps,
        mode: &DrawMode,
    ) -> Result<()> {
        let transform = to_millimetres() * props.transform;
        let bounds = || transform.transform_rect_bbox(path.control_box());
        if matches!(mode, DrawMode::Stroke(pen) if is_flat_fill(pen, path, transform)) {
            if bounds().size().max_side() > SAME_POINT
                && self.colour(&props.paint).is_some_and(|own| own.alpha > 0.0)
            {
                self.omissions.note(Cause::NoArea);
                self.canvas.last_fill = Some(Outline::Flat(bounds()));
            }
            return Ok(());
        }
        let mut item = Item::new(paths(path, transform), Style::default());
        if is_rectangle {
            item.paths.iter_mut().for_each(Path::freeze);
        }
        if !self.apply(&mut item, props, mode)? {
            return Ok(());
        }
        let (is_stroke, last_fill) = (item.pen.is_some(), self.canvas.last_fill.take());
        if !self.put(item)? {
            return Ok(());
        }
        match last_fill {
            _ if !is_stroke => self.canvas.last_fill = Some(Outline::of(path, transform)),
            Some(Outline::Flat(line)) if is_same_rectangle(line, bounds()) => {
                self.omissions.withdraw(Cause::NoArea)
            }
            Some(fill) if fill.is_like(&Outline::of(path, transform)) => self.merge(1),
            _ => {}
        }
        Ok(())
    }

    /// Gives each of the last strokes the fill that lies as many items before it, if they are in one layer.
    pub(super) fn merge(&mut self, count: usize) {
        let items = &mut self.canvas.items;
        let Some(first) = items.len().checked_sub(2 * count) else { return };
        let (fills, strokes) = items[first..].split_at_mut(count);
        if !fills.iter().zip(&*strokes).all(|(fill, stroke)| belong_together(fill, stroke)) {
            return;
        }
        for (fill, stroke) in fills.iter_mut().zip(strokes) {
            stroke.fill = fill.fill.take();
            stroke.names =
                stroke.names.take().filter(|names| !names.classes.is_empty()).or(fill.names.take());
        }
        items.drain(first..first + count);
    }

    /// The path is in hayro's units.
    pub(super) fn push_clip(&mut self, path: &BezPath, rule: hayro_interpret::FillRule) -> Result<()> {
        if let Some(window) = upright_rectangle(path, to_millimetres()) {
            self.push_window(window);
            return Ok(());
        }
        let curves: Vec<_> = paths(path, to_millimetres()).iter().filter_map(Path::as_drawn).collect();
        curves.iter().try_for_each(|curve| limits::check_coordinate(curve.reach()))?;
        self.canvas.clips.push_shape(&Arc::new(Region::within(&curves, fill_rule(rule), self.error)))
    }
}

/// The stroke's clip will count for both, so it must leave the fill as its own does.
fn belong_together(fill: &Item, stroke: &Item) -> bool {
    let is_whole = |item: &Item| match (&item.clip, item.bounds()) {
        (Some(clip), Some(bounds)) => !clip.borders(bounds) && clip.contains(bounds.center().to_vec2()),
        _ => true,
    };
    let shares_clip = fill.clip.as_ref().zip(stroke.clip.as_ref()).is_some_and(|(a, b)| Arc::ptr_eq(a, b));
    fill.pen.is_none()
        && (fill.frame, fill.style.layer, fill.is_letter)
            == (stroke.frame, stroke.style.layer, stroke.is_letter)
        && (shares_clip || fill.clip.is_none() || is_whole(fill) && is_whole(stroke))
}

fn paths(path: &BezPath, transform: Affine) -> Vec<Path> {
    let mut at = Point::ZERO;
    let elements = path.iter().map(|element| match element {
        PathEl::LineTo(to) if to == Point::new(at.x + NUDGE, at.y) => PathEl::LineTo(at),
        _ => {
            at = element.end_point().unwrap_or(at);
            element
        }
    });
    Subpath::all(elements).into_iter().map(|subpath| subpath.into_path(transform, Fidelity::EXACT)).collect()
}

/// Whether this is the stroke that hayro draws for a fill without area.
fn is_flat_fill(pen: &StrokeProps, path: &BezPath, transform: Affine) -> bool {
    let [a, b, c, d, ..] = transform.as_coeffs();
    let width = f64::from(pen.line_width) * a.hypotenuse(b).max(c.hypotenuse(d)) * DEVICE_UNITS;
    pen.line_join == Join::Bevel && path.elements().len() == 2 && (width - 1.0).abs() < 1e-6
}

fn upright_rectangle(path: &BezPath, transform: Affine) -> Option<Rect> {
    let [PathEl::MoveTo(a), PathEl::LineTo(b), PathEl::LineTo(c), PathEl::LineTo(d), rest @ ..] =
        path.elements()
    else {
        return None;
    };
    let closes = |element: &PathEl| {
        matches!(element, PathEl::ClosePath)
            || matches!(element, PathEl::LineTo(to) | PathEl::MoveTo(to) if to == a)
    };
    let [a, b, c, d] = [a, b, c, d].map(|&corner| transform * corner);
    let is_upright =
        (a.y, b.x, c.y, d.x) == (b.y, c.x, d.y, a.x) || (a.x, b.y, c.x, d.y) == (b.x, c.y, d.x, a.y);
    (is_upright && rest.iter().all(closes)).then(|| Rect::from_points(a, c))
}

fn is_same(a: Point, b: Point) -> bool {
    a.distance_squared(b) <= SAME_POINT * SAME_POINT
}

fn is_same_rectangle(a: Rect, b: Rect) -> bool {
    is_same(a.origin(), b.origin()) && is_same(Point::new(a.x1, a.y1), Point::new(b.x1, b.y1))
}
