//! A drag knife, whose tip trails its holder like a castor.
//!
//! The tip moves toward the holder, so the holder must be one offset ahead along the tangent. That turns a line
//! into a line, an arc into a concentric one of the same sweep, and a corner into a swivel round the resting tip.

use std::f64::consts::FRAC_PI_2;

use kurbo::Vec2;

use super::Moves;
use super::precision::Precision;
use crate::geometry::approximation::Bounds;
use crate::geometry::arc::{Arc, turned};
use crate::geometry::curve::{Curve, Measure, Ruler};
use crate::geometry::track::Track;
use crate::geometry::vector::Vector;
use crate::options::Segments;

/// A closed curve that goes on for `length` past its start, at most once more round.
pub(super) fn with_overcut(curve: &Curve, length: f64) -> Curve {
    let ruler = Ruler::new(curve, Measure::Length);
    curve.part(0.0, curve.segment_count() as f64 + ruler.place(length.min(ruler.length())))
}

/// The tip's arcs get half of the error, and the rest is for the holder's lines and skipped swivels.
pub(super) fn bounds_for_tip(precision: Precision) -> Bounds {
    Bounds { error: precision.bounds.error / 2.0, ..precision.bounds }
}

pub(super) struct Knife {
    offset: f64,
    bounds: Bounds,
    has_arcs: bool,
    /// The way the blade points, which lifting it does not change. The first cut takes it to point along that cut.
    heading: Option<Vec2>,
}

impl Knife {
    pub fn new(offset: f64, precision: Precision) -> Option<Self> {
        let has_arcs = precision.segments == Segments::Arcs;
        (offset > 0.0).then(|| Self { offset, bounds: bounds_for_tip(precision), has_arcs, heading: None })
    }

    /// The holder's moves that take the tip along a track, with the blade as the last one left it.
    pub fn holder_for(&mut self, tip: &Moves) -> Moves {
        let Moves::Track(tip) = tip else { return tip.clone() };
        let moves = || tip.arcs().filter_map(|arc| Some((arc, arc.directions()?)));
        self.heading = self.heading.or_else(|| moves().next().map(|(_, [leaving, _])| leaving));
        let start = tip.points[0] + self.heading.unwrap_or_default() * self.offset;
        let mut holder = Track { points: vec![start], heights: None, bulges: Vec::new(), closed: false };
        for (arc, [leaving, arriving]) in moves() {
            self.swivel(arc.from, leaving, &mut holder);
            self.push(arc.to + arriving * self.offset, arc.bulge, &mut holder);
            self.heading = Some(arriving);
        }
        if holder.points.len() == 1 {
            self.push(start, 0.0, &mut holder);
        }
        Moves::Track(holder.into())
    }

    fn swivel(&self, tip: Vec2, onward: Vec2, holder: &mut Track) {
        let heading = self.heading.unwrap_or(onward);
        let turn = heading.cross(onward).atan2(heading.dot(onward));
        if turn.abs() * self.offset <= self.bounds.error / 2.0 {
            return;
        }
        // Toward a half circle, rounding moves an arc's centre most.
        let count = if turn.abs() > 1.5 * FRAC_PI_2 { 2 } else { 1 };
        let sweep = turn / f64::from(count);
        for step in 1..=count {
            let arm = turned(heading, Vec2::from_angle(sweep * f64::from(step))) * self.offset;
            self.push(tip + arm, (sweep / 4.0).tan(), holder);
        }
    }

    /// Adds an arc, or lines along it where the output has no arcs or a controller could stumble.
    fn push(&self, to: Vec2, bulge: f64, holder: &mut Track) {
        let arc = Arc { from: holder.points[holder.points.len() - 1], to, bulge };
        let is_safe = self.has_arcs && self.bounds.is_safe(arc);
        let sagitta = bulge.abs() * arc.chord().norm() / 2.0;
        if !is_safe && sagitta > self.bounds.error / 2.0 {
            return arc.halves().into_iter().for_each(|half| self.push(half.to, half.bulge, holder));
        }
        holder.points.push(to);
        holder.bulges.push(if is_safe { bulge } else { 0.0 });
    }
}
