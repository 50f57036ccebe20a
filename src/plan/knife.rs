//! A drag knife, whose tip trails its holder like a castor.
//!
//! The tip moves toward the holder, so the holder must be one offset ahead along the tangent. That turns a line
//! into a line, an arc into a concentric one of the same sweep, and a corner into a swivel round the resting tip.

use std::f64::consts::FRAC_PI_2;
use std::ops::Range;

use kurbo::Vec2;

use super::precision::Precision;
use super::{HPGL_UNITS_PER_MILLIMETRE, Moves};
use crate::base::portable::{Portable, unit_at};
use crate::geometry::approximation::{Bounds, lines};
use crate::geometry::arc::{Arc, turned};
use crate::geometry::curve::{Curve, Measure, Ruler};
use crate::geometry::track::Track;
use crate::geometry::vector::{Vector, signed_angle};
use crate::options::{Format, Segments};

/// In radians. A blade takes a smaller turn at any depth, as it does along a curve.
const SHARP_TURN: f64 = 0.35;
/// The share of the error for turning the holder's arcs into cubics, on their way to lines.
const CUBIC_SHARE: f64 = 0.05;

/// A closed curve that goes on for `length` past its start, at most once more round.
pub(super) fn with_overcut(curve: &Curve, length: f64) -> Curve {
    let ruler = Ruler::new(curve, Measure::Length);
    curve.part(0.0, curve.segment_count() as f64 + ruler.place(length.min(ruler.length())))
}

/// The tip's arcs get part of the error. The rest is for the holder's lines, and for swivels that are skipped.
pub(super) fn bounds_for_tip(precision: Precision) -> Bounds {
    let share = if precision.segments == Segments::Arcs { 0.5 } else { 0.2 };
    Bounds { error: share * precision.bounds.error, ..precision.bounds }
}

pub(super) struct Knife {
    offset: f64,
    /// For the holder.
    bounds: Bounds,
    has_arcs: bool,
    /// A swivel that moves the holder no farther is skipped.
    least_swivel: f64,
    /// The way the blade points, which lifting it does not change. The first cut takes it to point along that cut.
    heading: Option<Vec2>,
}

impl Knife {
    pub fn new(offset: f64, precision: Precision, format: Format) -> Option<Self> {
        let bounds =
            Bounds { error: precision.bounds.error - bounds_for_tip(precision).error, ..precision.bounds };
        // HPGL cannot write less than its unit.
        let least_swivel =
            if format == Format::Hpgl { 1.0 / HPGL_UNITS_PER_MILLIMETRE } else { bounds.error / 2.0 };
        let has_arcs = precision.segments == Segments::Arcs;
        (offset > 0.0).then_some(Self { offset, bounds, has_arcs, least_swivel, heading: None })
    }

    /// The holder's moves that take the tip along a track, with the blade as the last one left it. Also which of
    /// them swivel round a sharp corner.
    #[inline(never)]
    pub fn holder_for(&mut self, tip: &Moves) -> (Moves, Vec<Range<usize>>) {
        let Some(tip) = tip.track() else { return (tip.clone(), Vec::new()) };
        let moves = || tip.arcs().filter_map(|arc| Some((arc, arc.directions()?)));
        self.heading = self.heading.or_else(|| moves().next().map(|(_, [leaving, _])| leaving));
        let start = tip.points[0] + self.heading.unwrap_or_default() * self.offset;
        let mut track = Track { points: vec![start], heights: None, bulges: Vec::new(), closed: false };
        let (mut swivels, mut leg) = (Vec::new(), Vec::new());
        for (arc, [leaving, arriving]) in moves() {
            let heading = self.heading.unwrap_or(leaving);
            let turn = signed_angle(heading, leaving);
            if turn.abs() > SHARP_TURN {
                self.follow(&std::mem::take(&mut leg), &mut track);
                let first = track.bulges.len();
                self.follow(&self.swivel(arc.from, heading, turn), &mut track);
                swivels.push(first..track.bulges.len());
            } else {
                leg.extend(self.swivel(arc.from, heading, turn));
            }
            leg.push((arc.to + arriving * self.offset, arc.bulge));
            self.heading = Some(arriving);
        }
        if track.points.len() == 1 && leg.is_empty() {
            leg.push((start, 0.0));
        }
        self.follow(&leg, &mut track);
        swivels.retain(|swivel| !swivel.is_empty());
        (Moves::Track(track.into()), swivels)
    }

    /// The end and the bulge of each arc that turns the blade about its tip.
    fn swivel(&self, tip: Vec2, heading: Vec2, turn: f64) -> Vec<(Vec2, f64)> {
        if turn.abs() * self.offset <= self.least_swivel {
            return Vec::new();
        }
        // Toward a half circle, rounding moves an arc's centre most.
        let count = if turn.abs() > 1.5 * FRAC_PI_2 { 2 } else { 1 };
        let sweep = turn / f64::from(count);
        let arm = |step: i32| turned(heading, unit_at(sweep * f64::from(step))) * self.offset;
        (1..=count).map(|step| (tip + arm(step), (sweep / 4.0).tangent())).collect()
    }

    /// Adds arcs, or as few lines along them as will do where the output has no arcs.
    fn follow(&self, arcs: &[(Vec2, f64)], track: &mut Track) {
        if self.has_arcs || arcs.is_empty() {
            return arcs.iter().for_each(|&(to, bulge)| self.push(to, bulge, track));
        }
        let points = track.points.last().copied().into_iter().chain(arcs.iter().map(|arc| arc.0)).collect();
        let exact =
            Track { points, heights: None, bulges: arcs.iter().map(|arc| arc.1).collect(), closed: false };
        let bounds = Bounds { error: (1.0 - CUBIC_SHARE) * self.bounds.error, ..self.bounds };
        track
            .points
            .extend(&lines::fit(&exact.to_curve(CUBIC_SHARE * self.bounds.error), bounds).points[1..]);
        track.bulges.resize(track.points.len() - 1, 0.0);
    }

    /// Adds an arc, or lines along it where a controller could stumble.
    fn push(&self, to: Vec2, bulge: f64, track: &mut Track) {
        let arc = Arc { from: track.points[track.points.len() - 1], to, bulge };
        let is_safe = self.bounds.is_safe(arc);
        let sagitta = bulge.abs() * arc.chord().norm() / 2.0;
        if !is_safe && sagitta > self.bounds.error / 2.0 {
            return arc.halves().into_iter().for_each(|half| self.push(half.to, half.bulge, track));
        }
        track.points.push(to);
        track.bulges.push(if is_safe { bulge } else { 0.0 });
    }
}
