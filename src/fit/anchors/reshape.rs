//! What a hand does to a curve's anchors. Each change keeps smooth joints smooth, corners sharp and lines straight.
//!
//! To move an anchor, Hobby's spline is drawn through it and two neighbours on each side, before the move and after.
//! Each handle then turns and stretches as Hobby's did. So a move of nothing changes nothing, however unlike Hobby's
//! the curve is, and a long move bends it as fairly as Hobby's bends. But no handle's tip moves much further than the
//! anchor, or a long segment would swing out because its short neighbour has turned.

use std::f64::consts::PI;

use kurbo::Vec2;

use super::{Anchor, Anchors};
use crate::base::portable::{angle_of, unit_at};
use crate::fit::spline::{self, Nodes};
use crate::fit::{Family, Smoothing, Tension};
use crate::geometry::arc::{conjugate, turned};
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::vector::Vector;

/// How many segments on each side follow a moved anchor.
const REACH: usize = 2;
/// A handle's tip swings by at most these shares of the move: at the moved anchor, and at another.
const OWN_SWING: f64 = 0.8;
const OTHERS_SWING: f64 = 0.35;
/// A handle under this share of another length is only rounding.
const NO_LENGTH: f64 = 1e-6;
/// A gap under this share of the segments beside it is closed by making its ends one node,
const SLIGHT_GAP: f64 = 0.02;
/// and so is a gap under this share, if its ends have passed each other.
const OVERSHOOT: f64 = 0.25;
/// Joined ends that turn by less than this many degrees were meant to run on smoothly.
const RUNNING_ON: f64 = 45.0;
/// Where an anchor is taken out, the handles beside it grow to at most this share of the length that they span.
const LONGEST_HANDLE: f64 = 0.75;

impl Anchors {
    pub fn move_anchor(&mut self, index: usize, to: Vec2) {
        if to == self.list[index].point {
            return;
        }
        self.bend_short_lines(index);
        let (first, count) = if self.closed {
            let count = self.list.len().min(2 * REACH);
            ((index + self.list.len() - count / 2) % self.list.len(), count)
        } else {
            let first = index.saturating_sub(REACH);
            (first, (index + REACH).min(self.segment_count()) - first)
        };
        for step in 0..count {
            self.draw_out_handles((first + step) % self.list.len(), (to - self.list[index].point).norm());
        }
        let old = self.clone();
        self.list[index].point = to;
        let mut run = vec![first];
        for step in 1..=count {
            let joint = (first + step) % self.list.len();
            run.push(joint);
            if step == count || !old.is_smooth(joint) || old.is_beside_line(joint) {
                self.follow(&old, &run, index);
                run = vec![joint];
            }
        }
    }

    /// A line that is shorter than the handle that continues it is only a link in a curve, and must not steer that.
    fn bend_short_lines(&mut self, index: usize) {
        for segment in [self.previous(index), index] {
            let ends = [segment, self.next(segment)];
            if segment < self.segment_count()
                && ends
                    .iter()
                    .any(|&end| self.is_smooth(end) && self.longest_handle(end) > self.chord(segment).norm())
            {
                self.bend(segment);
            }
        }
    }

    /// A handle of no length has the direction of the other one, and would kink its joint once that has moved.
    fn draw_out_handles(&mut self, segment: usize, distance: f64) {
        let (cubic, next) = (self.cubic(segment), self.next(segment));
        let length = OTHERS_SWING * distance.min(self.chord(segment).norm() / 2.0);
        let lacks = |joint: usize, handle: Option<Vec2>| {
            !self.is_straight(segment)
                && self.is_smooth(joint)
                && handle.unwrap_or_default().norm() <= NO_LENGTH * length
        };
        let [at_start, at_end] =
            [lacks(segment, self.list[segment].after), lacks(next, self.list[next].before)];
        if at_start {
            self.list[segment].after = cubic.start_direction().map(|direction| direction * length);
        }
        if at_end {
            self.list[next].before = cubic.end_direction().map(|direction| direction * -length);
        }
    }

    fn longest_handle(&self, index: usize) -> f64 {
        let Anchor { before, after, .. } = self.list[index];
        before.unwrap_or_default().norm().max(after.unwrap_or_default().norm())
    }

    /// Changes the handles between these joints as Hobby's have changed since `old`, in which one anchor has `moved`.
    fn follow(&mut self, old: &Self, joints: &[usize], moved: usize) {
        let distance = (self.list[moved].point - old.list[moved].point).norm();
        let changed = |joint: usize, handle: Option<Vec2>, was: Vec2, is: Vec2| {
            let (handle, change) = (handle?, turned(is, conjugate(was)) / was.norm_squared());
            let (length, is_smooth) = (handle.norm(), old.is_smooth(joint));
            if length == 0.0 || !change.is_finite() {
                return Some(handle);
            }
            // Both handles of a smooth joint get one limit, and one that a line steers gets none.
            let arm = if is_smooth { old.longest_handle(joint) } else { length };
            let is_steered = is_smooth && old.is_beside_line(joint);
            let swing = if joint == moved { OWN_SWING } else { OTHERS_SWING };
            let most = if is_steered { PI } else { swing * distance / arm };
            let growth = change.norm().min(1.0 + OWN_SWING * distance / length);
            Some(turned(handle, unit_at(angle_of(change).clamp(-most, most))) * growth)
        };
        let Some((was, is)) = old.hobby(old, joints).zip(self.hobby(old, joints)) else { return };
        if was == is {
            return;
        }
        for ((pair, Cubic(was)), Cubic(is)) in
            joints.windows(2).zip(was.cubics::<Vec2>()).zip(is.cubics::<Vec2>())
        {
            let [start, end] = [pair[0], pair[1]];
            self.list[start].after = changed(start, old.list[start].after, was[1] - was[0], is[1] - is[0]);
            self.list[end].before = changed(end, old.list[end].before, was[2] - was[3], is[2] - is[3]);
        }
    }

    /// Hobby's spline through these joints. An end that was smooth in `old` keeps its direction, or its line's.
    fn hobby(&self, old: &Self, joints: &[usize]) -> Option<Curve> {
        let (first, last) = (joints[0], joints[joints.len() - 1]);
        if joints[..joints.len() - 1].iter().any(|&segment| self.chord(segment) == Vec2::ZERO) {
            return None;
        }
        let (before, after) = (old.previous(first), last);
        let beyond = |segment: usize| if old.is_straight(segment) { self } else { old };
        let leaving = beyond(before).cubic(before).end_direction().filter(|_| old.is_smooth(first));
        let arriving = beyond(after).cubic(after).start_direction().filter(|_| old.is_smooth(last));
        let [start_tangent, end_tangent] = [leaving, arriving].map(|way| way.map(|way| [way.x, way.y, 0.0]));
        let how = Smoothing { curve: Family::Hobby, start_tangent, end_tangent, ..Smoothing::default() };
        let points = joints.iter().map(|&joint| self.list[joint].point).collect();
        spline::fit(&Nodes::new(points, false), &how, 1.0).ok()
    }

    /// Adds an anchor on a segment, which keeps its shape, and returns the anchor's index.
    pub fn split(&mut self, segment: usize, t: f64) -> usize {
        let (Cubic(first), Cubic(second)) = self.cubic(segment).split(t);
        let (mut added, next) = (Anchor::at(second[0]), self.next(segment));
        if !self.is_straight(segment) {
            (added.before, added.after) = (Some(first[2] - first[3]), Some(second[1] - second[0]));
            self.list[segment].after = self.list[segment].after.map(|handle| handle * t);
            self.list[next].before = self.list[next].before.map(|handle| handle * (1.0 - t));
        }
        self.list.insert(segment + 1, added);
        segment + 1
    }

    /// Takes out an anchor, unless it is the only one. This undoes [`Self::split`].
    pub fn remove(&mut self, index: usize) {
        if self.list.len() == 1 {
            return;
        }
        let (previous, next) = (self.previous(index), self.next(index));
        if !(self.is_end(index) || self.is_straight(previous) && self.is_straight(index)) {
            let (first, second) = (self.cubic(previous), self.cubic(index));
            let lengths = [first.rough_length(), second.rough_length()];
            let arms = [(first.0[3] - first.0[2]).norm(), (second.0[1] - second.0[0]).norm()];
            // A split leaves its handles in the ratio at which it was made.
            let [near, far] = if self.is_smooth(index) && !arms.contains(&0.0) { arms } else { lengths };
            let longest = LONGEST_HANDLE * (lengths[0] + lengths[1]);
            let grown = |handle: Vec2, own: f64| {
                let growth = ((near + far) / own).min(longest / handle.norm());
                Some(if growth.is_finite() { handle * growth } else { handle })
            };
            self.list[previous].after =
                grown(self.list[previous].after.unwrap_or(first.0[1] - first.0[0]), near);
            self.list[next].before = grown(self.list[next].before.unwrap_or(second.0[2] - second.0[3]), far);
        }
        self.list.remove(index);
        if !self.closed || self.list.len() == 1 {
            self.open();
        }
    }

    /// Makes a smooth anchor a corner, and a corner smooth.
    pub fn toggle_corner(&mut self, index: usize) {
        let is_sharp = self.is_corner(index);
        self.list[index].tension = (!is_sharp).then_some(Tension::CORNER);
        if is_sharp && !self.is_end(index) && !self.is_smooth(index) {
            self.align(index);
        }
    }

    /// Gives an inner anchor one direction, halfway between the two that it has.
    fn align(&mut self, index: usize) {
        let previous = self.previous(index);
        let (arriving, leaving) = (self.cubic(previous).end_direction(), self.cubic(index).start_direction());
        let Some((arriving, leaving)) = arriving.zip(leaving) else { return };
        let direction = (arriving + leaving).unit().unwrap_or(arriving.turn_90());
        let length = |handle: Option<Vec2>, segment: usize| {
            handle.map(Vec2::norm).filter(|&length| length > 0.0).unwrap_or(self.chord(segment).norm() / 3.0)
        };
        let lengths = [length(self.list[index].before, previous), length(self.list[index].after, index)];
        self.bend(previous);
        self.bend(index);
        (self.list[index].before, self.list[index].after) =
            (Some(-direction * lengths[0]), Some(direction * lengths[1]));
    }

    /// Gives a straight segment handles along itself.
    fn bend(&mut self, segment: usize) {
        if self.is_straight(segment) {
            let (third, next) = (self.chord(segment) / 3.0, self.next(segment));
            (self.list[segment].after, self.list[next].before) = (Some(third), Some(-third));
        }
    }

    /// Takes out the segment from the last anchor to the first.
    pub fn open(&mut self) {
        let last = self.list.len() - 1;
        (self.closed, self.list[0].before, self.list[last].after) = (false, None, None);
    }

    /// Adds the segment from the last anchor to the first, and returns its index.
    pub fn close(&mut self) -> usize {
        self.closed = self.list.len() > 1;
        self.list.len() - 1
    }

    /// Adds another open curve by the two ends that are nearest, and returns the index of the segment between them.
    pub fn join(&mut self, mut other: Self) -> usize {
        let end = |anchors: &Self, is_last: bool| {
            anchors.list[if is_last { anchors.list.len() - 1 } else { 0 }].point
        };
        let gap = |&(own, others): &(bool, bool)| (end(self, own) - end(&other, others)).norm();
        let pairs = [(true, false), (true, true), (false, true), (false, false)];
        let (is_own_last, is_others_last) =
            pairs.into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or_default();
        if is_own_last == is_others_last {
            other.reverse();
        }
        // The first curve keeps its direction, which its markers and dashes go by.
        if !is_own_last {
            std::mem::swap(self, &mut other);
        }
        let segment = self.list.len() - 1;
        self.list.append(&mut other.list);
        segment
    }

    fn reverse(&mut self) {
        self.list.reverse();
        for anchor in &mut self.list {
            std::mem::swap(&mut anchor.before, &mut anchor.after);
        }
    }

    /// Makes a segment that was added across a gap run on from the curves at its ends.
    pub fn bridge(&mut self, segment: usize) {
        let (previous, next) = (self.previous(segment), self.next(segment));
        if self.list.len() < 3 || self.is_end(segment) || self.is_end(next) {
            return;
        }
        let (before, after, gap) = (self.cubic(previous), self.cubic(next), self.chord(segment));
        let Some((arriving, leaving)) = before.end_direction().zip(after.start_direction()) else { return };
        let are_lines = self.is_straight(previous) && self.is_straight(next);
        let have_passed = gap.dot(arriving).min(gap.dot(leaving)) < 0.0;
        let share = if have_passed { OVERSHOOT } else { SLIGHT_GAP };
        if gap.norm() <= share * before.rough_length().min(after.rough_length()) {
            self.list[segment].point += gap / 2.0;
            self.list[segment].after = self.list[next].after;
            self.list.remove(next);
            let joint = if next == 0 { segment - 1 } else { segment };
            if !are_lines && arriving.angle_to(leaving) < RUNNING_ON.to_radians() {
                self.align(joint);
            }
        } else if !are_lines {
            let handle = |direction: Vec2| {
                let runs_on = direction.angle_to(gap) < RUNNING_ON.to_radians();
                (if runs_on { direction * gap.norm() } else { gap }) / 3.0
            };
            (self.list[segment].after, self.list[next].before) =
                (Some(handle(arriving)), Some(-handle(leaving)));
        }
    }
}
