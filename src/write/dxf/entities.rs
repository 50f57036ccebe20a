//! One path as a SPLINE, a polyline, a CIRCLE or a POINT.

use std::collections::HashMap;
use std::ops::Range;

use kurbo::Vec2;

use super::group;
use super::names::{Layers, index_of};
use super::skeleton::{MODEL_SPACE, hex};
use crate::base::colour::Colour;
use crate::base::error::Warning;
use crate::base::number::Decimals;
use crate::geometry::curve::Curve;
use crate::geometry::track::Track;
use crate::options::DxfVersion;
use crate::plan::{Moves, Plan, Planned};

/// A SPLINE of n cubics counts its 3n + 5 knots in a signed 16-bit number.
const MOST_CUBICS: usize = (i16::MAX as usize - 5) / 3;
/// The share of the accuracy by which the arcs of a CIRCLE may differ in centre.
const CIRCLE_SHARE: f64 = 0.1;

/// A path, or a stretch of a long spline.
struct Entity<'a> {
    path: &'a Planned,
    steps: Range<usize>,
    handle: usize,
}

pub(super) struct Entities<'a> {
    plan: &'a Plan,
    layers: &'a Layers,
    modern: bool,
    entities: Vec<Entity<'a>>,
    pub next_handle: usize,
    colours: HashMap<Option<Colour>, u8>,
}

impl<'a> Entities<'a> {
    pub fn new(plan: &'a Plan, layers: &'a Layers, version: DxfVersion, mut next_handle: usize) -> Self {
        let (mut entities, mut colours) = (Vec::with_capacity(plan.paths.len()), HashMap::new());
        for path in plan.paths.iter() {
            let count = path.moves.len();
            let (longest, parts) = match &path.moves {
                Moves::Cubics(_) | Moves::CubicsAndArcs(..) => (MOST_CUBICS, 0),
                // A 3D polyline's vertices and its end are objects of their own.
                Moves::Track(track) => (count, if track.heights.is_some() { count + 2 } else { 0 }),
                Moves::Line(_) => (1, 0),
            };
            for first in (0..count).step_by(longest) {
                entities.push(Entity { path, steps: first..count.min(first + longest), handle: next_handle });
                next_handle += 1 + parts;
            }
            colours.entry(path.style.colour).or_insert_with(|| index_of(path.style.colour));
        }
        Self { plan, layers, modern: version == DxfVersion::R2000, entities, next_handle, colours }
    }

    /// The number of steps of each entity.
    pub fn lengths(&self) -> impl Iterator<Item = usize> {
        self.entities.iter().map(|entity| entity.steps.len())
    }

    pub fn remark(&self) -> Option<Warning> {
        let message = format!("a SPLINE holds {MOST_CUBICS} cubics, so a longer path is several, end to end");
        (self.entities.len() > self.plan.paths.len()).then(|| Warning::hint(message))
    }

    /// Writes some steps of an entity, counted from its own first.
    pub fn write(&self, index: usize, steps: Range<usize>, out: &mut Vec<u8>) {
        let entity = &self.entities[index];
        match &entity.path.moves {
            moves if moves.is_dot() => {
                self.open("POINT", &["AcDbPoint"], entity, 0, out);
                self.point(moves.start(), moves.height(0).unwrap_or(0.0), out);
            }
            Moves::Cubics(curve) | Moves::CubicsAndArcs(curve, _) => self.spline(entity, curve, steps, out),
            Moves::Track(track) => self.track(entity, track, steps, out),
            Moves::Line(ends) => self.track(entity, &Track::line(*ends), steps, out),
        }
    }

    fn track(&self, entity: &Entity, track: &Track, steps: Range<usize>, out: &mut Vec<u8>) {
        match track.circle(CIRCLE_SHARE * self.plan.settings.options.accuracy) {
            Some(_) if steps.start > 0 => {}
            Some(circle) => {
                self.open("CIRCLE", &["AcDbCircle"], entity, 0, out);
                self.point(circle.center.to_vec2(), 0.0, out);
                Self::number(b" 40\n", self.plan.decimals, circle.radius, out);
            }
            None if self.modern && track.heights.is_none() => self.light_polyline(entity, track, steps, out),
            None => self.polyline(entity, track, steps, out),
        }
    }

    /// Starts an entity, or with `part` above 0 an object that it owns.
    fn open(&self, kind: &str, classes: &[&str], entity: &Entity, part: usize, out: &mut Vec<u8>) {
        let style = entity.path.style;
        group(0, kind, out);
        if self.modern {
            group(5, hex(entity.handle + part), out);
            group(330, hex(if part == 0 { MODEL_SPACE } else { entity.handle }), out);
            group(100, "AcDbEntity", out);
        }
        group(8, &self.layers[&style.layer].name, out);
        if part == 0 {
            group(62, self.colours[&style.colour], out);
        }
        classes.iter().filter(|_| self.modern).for_each(|class| group(100, class, out));
    }

    fn number(code: &[u8; 4], decimals: Decimals, value: f64, out: &mut Vec<u8>) {
        out.extend_from_slice(code);
        decimals.short(value, out);
        out.push(b'\n');
    }

    fn plane_point(&self, point: Vec2, out: &mut Vec<u8>) {
        Self::number(b" 10\n", self.plan.decimals, point.x, out);
        Self::number(b" 20\n", self.plan.decimals, point.y, out);
    }

    fn point(&self, point: Vec2, height: f64, out: &mut Vec<u8>) {
        self.plane_point(point, out);
        Self::number(b" 30\n", self.plan.decimals, height, out);
    }

    /// A loop repeats its first point and never has the closed flag, on which readers disagree.
    fn spline(&self, entity: &Entity, curve: &Curve, steps: Range<usize>, out: &mut Vec<u8>) {
        let (count, first) = (entity.steps.len(), 3 * entity.steps.start);
        if steps.start == 0 {
            self.open("SPLINE", &["AcDbSpline"], entity, 0, out);
            let planar =
                if curve.is_spatial() { &[(70, 0)][..] } else { &[(210, 0), (220, 0), (230, 1), (70, 8)] };
            let sizes = [(71, 3), (72, 3 * count + 5), (73, 3 * count + 1), (74, 0)];
            planar.iter().chain(&sizes).for_each(|&(code, value)| group(code, value, out));
            let knots = [0].into_iter().chain((0..=count).flat_map(|knot| [knot; 3])).chain([count]);
            knots.for_each(|knot| Self::number(b" 40\n", Decimals::NONE, knot as f64, out));
        }
        for index in first + 3 * steps.start + usize::from(steps.start > 0)..=first + 3 * steps.end {
            self.point(curve.controls()[index], curve.heights().map_or(0.0, |heights| heights[index]), out);
        }
    }

    /// The vertices that go with a range of steps. A closed polyline does not repeat its first.
    fn vertices(track: &Track, steps: &Range<usize>) -> Range<usize> {
        steps.start..steps.end + usize::from(steps.end + 1 == track.points.len() && !track.closed)
    }

    fn bulge(track: &Track, index: usize, out: &mut Vec<u8>) {
        let bulge = track.bulges.get(index).copied().unwrap_or(0.0);
        if bulge != 0.0 {
            Self::number(b" 42\n", Decimals::FINE, bulge, out);
        }
    }

    fn light_polyline(&self, entity: &Entity, track: &Track, steps: Range<usize>, out: &mut Vec<u8>) {
        if steps.start == 0 {
            self.open("LWPOLYLINE", &["AcDbPolyline"], entity, 0, out);
            group(90, track.points.len() - usize::from(track.closed), out);
            group(70, u8::from(track.closed), out);
        }
        for index in Self::vertices(track, &steps) {
            self.plane_point(track.points[index], out);
            Self::bulge(track, index, out);
        }
    }

    fn polyline(&self, entity: &Entity, track: &Track, steps: Range<usize>, out: &mut Vec<u8>) {
        let spatial = u8::from(track.heights.is_some());
        if steps.start == 0 {
            self.open("POLYLINE", &["AcDb3dPolyline"], entity, 0, out);
            group(66, 1, out);
            self.point(Vec2::ZERO, 0.0, out);
            group(70, 8 * spatial + u8::from(track.closed), out);
        }
        for index in Self::vertices(track, &steps) {
            self.open("VERTEX", &["AcDbVertex", "AcDb3dPolylineVertex"], entity, index + 1, out);
            self.point(
                track.points[index],
                track.heights.as_ref().map_or(0.0, |heights| heights[index]),
                out,
            );
            Self::bulge(track, index, out);
            group(70, 32 * spatial, out);
        }
        if steps.end + 1 == track.points.len() {
            self.open("SEQEND", &[], entity, track.points.len() + 1, out);
        }
    }
}
