//! A copy of a few successive joints and their samples, to try a change on.

use std::ops::Range;

use super::bounds::segment_holds;
use super::chain::{Chain, Ends, Link, Sample};
use super::joint::{self, Freedom, Hold, Joint, Part};
use super::rail::{Rail, Track};
use crate::geometry::curve::{Cubic, Polynomial};
use crate::geometry::vector::Vector;

/// A cut chain leaves this many joints alone at each end, since a joint shapes two segments on each side.
const FROZEN: isize = 3;
/// This many samples are enough to shape a segment.
const ENOUGH_SAMPLES: usize = 16;

#[derive(Clone)]
pub(super) struct Window<V> {
    pub joints: Vec<Joint<V>>,
    /// The rail of the segment after each joint.
    pub rails: Vec<Option<Rail<V>>>,
    /// The joints that may move.
    pub free: Range<usize>,
    /// The segments that they shape.
    pub live: Range<usize>,
    /// Those segments, as of the last [`Self::shape`].
    pub cubics: Vec<Cubic<V>>,
    /// The samples of those, between one of each neighbour's.
    pub samples: Vec<Sample<V>>,
    /// Where each live segment's samples start, and where the last one's end.
    pub starts: Vec<usize>,
    /// The index in the chain of the first joint, which may lie before the chain's start.
    offset: isize,
    /// Whether it holds all of a closed chain.
    is_whole: bool,
    /// The joint that the window was opened around.
    pub centre: usize,
    /// How many joints it had then.
    opened_with: usize,
    /// How many times its usual weight the bending of the segment after the centre has.
    pub centre_fairness: f64,
}

impl<V: Vector> Window<V> {
    /// Frees a joint and up to `radius` on each side of it, as far as the next corner.
    /// `None` if its neighbours may not move.
    pub fn open(chain: &Chain<V>, centre: usize, radius: isize) -> Option<Self> {
        let (centre, count) = (centre as isize, chain.links.len() as isize);
        let is_corner = |index: isize| chain.link(index).joint.is_corner();
        let (lowest, highest) = match chain.ends {
            Ends::Closed => (centre - radius, centre + radius),
            Ends::Open => (0, count - 1),
            Ends::Cut if centre > FROZEN && centre < count - 1 - FROZEN => (FROZEN, count - 1 - FROZEN),
            Ends::Cut => return None,
        };
        let reach = |step: isize| (1..radius).find(|k| is_corner(centre + k * step)).unwrap_or(radius);
        let (low, high) = ((centre - reach(-1)).max(lowest), (centre + reach(1)).min(highest));
        let shaped = |index: isize| match chain.link(index).joint {
            corner @ Joint::Corner { .. } => isize::from(!corner.is_pinned()),
            Joint::Smooth { .. } => 2,
        };
        let (mut first, mut end) = (low - shaped(low), high + shaped(high));
        if chain.ends != Ends::Closed {
            (first, end) = (first.max(0), end.min(count - 1));
        }

        let is_whole = chain.ends == Ends::Closed && end - first + 3 > count;
        let (taken, free, live) = if is_whole {
            let all = centre - count / 2..centre - count / 2 + count;
            (all.clone(), all.clone(), all)
        } else {
            (first - 1..end + 2, low..high + 1, first..end)
        };
        let owned: usize = live.clone().map(|index| chain.link(index).samples.len()).sum();
        let (mut samples, mut starts) =
            (Vec::with_capacity(owned + 2), Vec::with_capacity(taken.clone().count()));
        samples.push(*chain.link(live.start - 1).samples.last()?);
        starts.push(1);
        for index in live.clone() {
            samples.extend_from_slice(&chain.link(index).samples);
            starts.push(samples.len());
        }
        samples.push(*chain.link(live.end).samples.first()?);
        let local = |index: isize| (index - taken.start) as usize;
        let mut window = Self {
            cubics: Vec::with_capacity(live.clone().count()),
            joints: taken.clone().map(|index| chain.link(index).joint).collect(),
            rails: taken.clone().map(|index| chain.link(index).rail).collect(),
            free: local(free.start)..local(free.end),
            live: local(live.start)..local(live.end),
            samples,
            starts,
            offset: taken.start,
            is_whole,
            centre: local(centre),
            opened_with: taken.len(),
            centre_fairness: 1.0,
        };
        window.shape();
        Some(window)
    }

    /// Writes the window back.
    pub fn commit(self, chain: &mut Chain<V>) {
        let centre = chain.wrap(self.offset + self.centre as isize);
        if self.joints.len() < self.opened_with {
            chain.links.remove(centre);
        }
        for _ in self.opened_with..self.joints.len() {
            chain.links.insert(centre, Link { joint: self.joints[0], rail: None, samples: Vec::new() });
        }
        for local in self.live.start..self.joints.len().min(self.live.end + 1) {
            let index = chain.wrap(self.offset + local as isize);
            let link = &mut chain.links[index];
            (link.joint, link.rail) = (self.joints[local], self.rails[local]);
            if local < self.live.end {
                link.samples.clear();
                link.samples.extend_from_slice(&self.samples[self.owned(local)]);
            }
        }
    }

    /// The control points that may move, each with its joint.
    pub fn movable_parts(&self) -> Vec<(usize, Part)> {
        let mut parts = Vec::with_capacity(3 * self.free.len());
        for index in self.free.clone() {
            let mut add = |wanted: bool, part: Part| parts.extend(wanted.then_some((index, part)));
            if let Joint::Corner { hold, straight, .. } = self.joints[index] {
                let ends_line = self.joints[joint::around(index, self.joints.len())[0]].starts_line();
                add(!ends_line && (self.is_whole || index > self.free.start), Part::Before);
                add(hold == Hold::Loose, Part::Position);
                add(!straight && (self.is_whole || index + 1 < self.free.end), Part::After);
            } else {
                add(true, Part::Position);
            }
        }
        parts
    }

    pub fn track(&self, index: usize, part: Part) -> Track<V> {
        Track::of(&self.joints, &self.rails, index, part)
    }

    /// The numbers that may change, each with its joint.
    pub fn freedoms(&self) -> Vec<(usize, Freedom<V>)> {
        let mut freedoms = Vec::with_capacity(3 * V::DIM * self.free.len());
        for (index, part) in self.movable_parts() {
            match self.track(index, part) {
                Track::Anywhere => match self.joints[index].aim(part) {
                    Some(handle) => {
                        freedoms.extend(handle.unit().map(|way| (index, Freedom::Along(part, way))))
                    }
                    None => freedoms.extend((0..V::DIM).map(|axis| (index, Freedom::Axis(part, axis)))),
                },
                Track::On(rail) => freedoms.push((index, Freedom::Along(part, rail.direction))),
                Track::Crossing(..) => {}
            }
            // Far from the change, a joint's position makes up for nearly all that its other numbers could.
            let is_near = self.is_whole || (self.centre - 1..=self.centre).contains(&index);
            let is_inner = index > self.free.start && index + 1 < self.free.end;
            if !self.joints[index].is_corner() && (is_near || is_inner) {
                freedoms.extend([(index, Freedom::LogRatio), (index, Freedom::LogGamma)]);
            }
        }
        freedoms
    }

    pub fn cubic(&self, segment: usize) -> Cubic<V> {
        joint::cubic(joint::around(segment, self.joints.len()).map(|index| &self.joints[index]))
    }

    /// Which samples belong to a live segment.
    pub fn owned(&self, segment: usize) -> Range<usize> {
        self.starts[segment - self.live.start]..self.starts[segment - self.live.start + 1]
    }

    /// Brings the cubics up to date with the joints.
    pub fn shape(&mut self) {
        self.cubics.clear();
        for segment in self.live.clone() {
            self.cubics.push(self.cubic(segment));
        }
    }

    /// Shapes the cubics, and moves each sample's place to their nearest point, across smooth joints too.
    pub fn project(&mut self) {
        self.shape();
        let cubics = &self.cubics;
        for (segment, cubic) in self.live.clone().zip(cubics) {
            let (owned, polynomial) = (self.owned(segment), Polynomial::new(cubic));
            let tip = usize::from(self.joints[segment].is_corner());
            self.samples[owned][tip..].iter_mut().for_each(|sample| sample.project(&polynomial));
        }
        for border in 1..cubics.len() {
            if self.joints[self.live.start + border].is_corner() {
                continue;
            }
            let (start, end) = (self.starts[border - 1], self.starts[border + 1]);
            let (before, after) = self.samples[start..end].split_at_mut(self.starts[border] - start);
            let ahead = before[1..].iter_mut().rev().take_while(|sample| sample.t == 1.0);
            let forward = hand_over(ahead, &cubics[border], 0.0);
            self.starts[border] -= forward;
            if let (0, [movable @ .., _]) = (forward, after) {
                let behind = movable.iter_mut().take_while(|sample| sample.t == 0.0);
                self.starts[border] += hand_over(behind, &cubics[border - 1], 1.0);
            }
        }
    }

    /// Whether the cubics keep the bounds.
    pub fn holds(&self) -> bool {
        self.live.clone().zip(&self.cubics).all(|(segment, cubic)| {
            let owned = self.owned(segment);
            let (before, after) = (&self.samples[owned.start - 1], self.samples[owned.end].point);
            segment_holds(cubic, (before, &self.samples[owned], after), 1.0, 0.0)
        })
    }

    /// The window with some of its samples standing in for the rest, if that leaves far fewer.
    pub fn thinned(&self) -> Option<Self> {
        if self.samples.len() < 2 * ENOUGH_SAMPLES * self.live.len() {
            return None;
        }
        let (mut samples, mut starts) = (vec![self.samples[0]], vec![1]);
        for segment in self.live.clone() {
            let owned = &self.samples[self.owned(segment)];
            samples.extend(owned.chunks(owned.len().div_ceil(ENOUGH_SAMPLES)).map(|group| Sample {
                weight: group.iter().map(|sample| sample.weight).sum(),
                // The chords between groups are no edges of the stroke.
                leeway: f64::INFINITY,
                ..group[0]
            }));
            starts.push(samples.len());
        }
        samples.push(*self.samples.last()?);
        let (joints, rails) = (self.joints.clone(), self.rails.clone());
        Some(Self {
            joints,
            rails,
            cubics: self.cubics.clone(),
            samples,
            starts,
            free: self.free.clone(),
            live: self.live.clone(),
            ..*self
        })
    }

    /// Copies what an optimiser's step changes, without allocating.
    pub fn copy_state(&mut self, other: &Self) {
        self.joints.copy_from_slice(&other.joints);
        self.samples.copy_from_slice(&other.samples);
        self.starts.copy_from_slice(&other.starts);
    }
}

/// Places samples on a neighbouring cubic, entering it at `t`, and counts them.
fn hand_over<'a, V: Vector>(
    samples: impl Iterator<Item = &'a mut Sample<V>>,
    cubic: &Cubic<V>,
    mut t: f64,
) -> usize {
    let mut count = 0;
    for sample in samples {
        sample.t = t;
        sample.project(&Polynomial::new(cubic));
        (t, count) = (sample.t, count + 1);
    }
    count
}
