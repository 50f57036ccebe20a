//! Changes to the structure of a window. Each gives `None` if it cannot be made.

use super::joint::{self, Joint, Part};
use super::rail::{Rail, Track};
use super::window::Window;
use crate::geometry::vector::Vector;

/// A joint within this share of a segment serves in place of a new one.
const NEAR_JOINT: f64 = 0.1;

/// One end of a straight run, by the indices of its samples.
#[derive(Clone, Copy)]
pub(super) enum RunEnd {
    Corner(usize),
    /// The last sample that is surely on the line, and the last that is near it.
    Bend {
        inner: usize,
        outer: usize,
    },
}

impl RunEnd {
    pub fn outer(self) -> usize {
        let (Self::Corner(outer) | Self::Bend { outer, .. }) = self;
        outer
    }
}

impl<V: Vector> Window<V> {
    /// Puts another joint in place of the centre.
    pub fn replace_centre(&mut self, joint: Joint<V>) -> Option<()> {
        self.joints[self.centre] = joint;
        self.snap()
    }

    /// Takes out the smooth joint at the centre, as one takes a knot out of a B-spline.
    pub fn remove_centre(&mut self) -> Option<()> {
        let (centre, count) = (self.centre, self.joints.len());
        let Joint::Smooth { ratio, .. } = self.joints[centre] else { return None };
        let share = (ratio / (1.0 + ratio)).clamp(0.1, 0.9);
        let [second_last, last, _, next] = joint::around(centre - 1, count);
        let second_next = joint::around(centre, count)[3];
        self.joints[last] = self.joints[last].stretched(&self.joints[second_last], 1.0 / share);
        let beyond = self.joints[second_next].reversed();
        self.joints[next] = self.joints[next].reversed().stretched(&beyond, 1.0 / (1.0 - share)).reversed();

        for (segment, start, scale) in [(last, 0.0, share), (centre, share, 1.0 - share)] {
            let owned = self.owned(segment);
            self.samples[owned].iter_mut().for_each(|sample| sample.t = start + scale * sample.t);
        }
        self.joints.remove(centre);
        self.rails[last] = self.rails[last].or(self.rails[centre]);
        self.rails.remove(centre);
        self.starts.remove(centre - self.live.start);
        self.free.end -= 1;
        self.live.end -= 1;
        self.snap()
    }

    /// Makes a line of a run, with joints to spare for the bends at its ends.
    pub fn lay(&mut self, mut rail: Rail<V>, ends: [RunEnd; 2]) -> Option<()> {
        let mut borders = [0; 2];
        for (border, end) in borders.iter_mut().zip(ends) {
            let (RunEnd::Corner(inner) | RunEnd::Bend { inner, .. }) = end;
            *border = self.border_near(inner)?;
        }
        let [first, last] =
            borders.map(|border| self.live.start + self.starts.partition_point(|&at| at < border));
        if first >= last || self.rails[first..last].iter().any(Option::is_some) {
            return None;
        }
        for (index, way) in [(first, 1.0), (last % self.joints.len(), -1.0)] {
            let is_held = !matches!(self.track(index, Part::Position), Track::Anywhere);
            if let Joint::Corner { point, .. } = self.joints[index]
                && (self.joints[index].is_pinned() || is_held)
            {
                // Aiming beyond the run's middle shares out the corner's own error best.
                let aim = rail.at(-0.33 * rail.along(point));
                rail = Rail { origin: point, direction: (aim - point).unit()? * way };
            }
        }
        self.rails[first..last].fill(Some(rail));
        for end in ends {
            self.border_near(end.outer());
        }
        self.snap()
    }

    /// Where in the samples a segment starts at or near the one with this index; splits one if need be.
    fn border_near(&mut self, index: usize) -> Option<usize> {
        let place = 1 + self.samples[1..].iter().position(|sample| sample.index == index)?;
        let segment = self.live.start + self.starts.partition_point(|&start| start <= place) - 1;
        if self.starts.contains(&place) {
            return Some(place);
        }
        let (owned, t) = (self.owned(segment), self.samples[place].t);
        let next = joint::around(segment, self.joints.len())[2];
        if t < NEAR_JOINT && !self.joints[segment].is_corner() {
            Some(owned.start)
        } else if t > 1.0 - NEAR_JOINT && !self.joints[next].is_corner() {
            Some(owned.end)
        } else {
            self.split(segment, place).map(|()| place)
        }
    }

    /// Adds a smooth joint where the curve passes a sample, without changing the curve.
    fn split(&mut self, segment: usize, place: usize) -> Option<()> {
        let [previous, _, next, beyond] = joint::around(segment, self.joints.len());
        let t = self.samples[place].t.clamp(0.02, 0.98);
        if !(self.free.contains(&segment) && self.free.contains(&next)) || self.joints[segment].starts_line()
        {
            return None;
        }
        let (left, _) = self.cubic(segment).split(t);
        let ratio = t / (1.0 - t);
        let control = left.0[2] + (left.0[2] - left.0[1]) / ratio;
        let before = self.joints[segment].shortened(&self.joints[previous], t);
        let after = self.joints[next].reversed().shortened(&self.joints[beyond].reversed(), 1.0 - t);
        (self.joints[segment], self.joints[next]) = (before, after.reversed());

        let owned = self.owned(segment);
        for (range, start, scale) in [(owned.start..place, 0.0, t), (place..owned.end, t, 1.0 - t)] {
            for sample in &mut self.samples[range] {
                sample.t = ((sample.t - start) / scale).clamp(0.0, 1.0);
            }
        }
        self.joints.insert(segment + 1, Joint::Smooth { control, ratio, gamma: 1.0 });
        self.rails.insert(segment + 1, self.rails[segment]);
        self.starts.insert(segment + 1 - self.live.start, place);
        self.free.end += 1;
        self.live.end += 1;
        Some(())
    }

    /// Moves the control points onto the rails that they shape.
    fn snap(&mut self) -> Option<()> {
        if self.rails.iter().all(Option::is_none) {
            return Some(());
        }
        for index in self.live.clone() {
            let previous = joint::around(index, self.joints.len())[0];
            let differ = self.rails[previous].zip(self.rails[index]).is_some_and(|(a, b)| a != b);
            if differ && !self.joints[index].is_corner() {
                return None;
            }
        }
        for (index, part) in self.movable_parts() {
            let track = self.track(index, part);
            if self.joints[index].is_aimed() && !matches!(track, Track::Anywhere) {
                return None;
            }
            let moved = self.joints[index].part_mut(part);
            *moved = track.nearest(*moved)?;
        }
        Some(())
    }
}
