//! A first curve within the bounds: a spline through some of the samples, refined wherever it fails.

use super::bounds::segment_holds;
use super::chain::{Chain, Ends, Link, Sample};
use super::joint::{self, Hold, Joint};
use super::stroke::Stroke;
use crate::base::parallel;
use crate::geometry::curve::{Cubic, Polynomial};
use crate::geometry::vector::Vector;

/// A segment is checked with this much to spare, and not again until it has moved by half of it.
const MARGIN: f64 = 0.02;
/// Enough to single out one sample of millions and then to tighten the curve around it.
const ROUNDS: usize = 100;
/// A knot's pull halves, at least, with each knot passed; after this many it is lost in rounding.
const INFLUENCE: usize = 56;

/// What a sample is to the curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Smooth,
    Corner,
    Pinned,
}

/// A sample at which the draft has a joint.
#[derive(Clone, Copy)]
struct Knot<V> {
    index: usize,
    role: Role,
    target: V,
    gamma: f64,
    /// The segment from here, as it was when last found within the bounds.
    checked: Option<Cubic<V>>,
}

pub(super) struct Draft<'a, V> {
    stroke: &'a Stroke<V>,
    knots: Vec<Knot<V>>,
}

impl<'a, V: Vector> Draft<'a, V> {
    /// Starts with as few knots as can be. Sample 0 is always one, so that no segment wraps.
    pub fn sparse(stroke: &'a Stroke<V>, roles: &[Role]) -> Self {
        let count = roles.len();
        let round = roles.iter().filter(|&&role| role != Role::Smooth).count() < 2;
        let wanted = |&index: &usize| {
            index == 0
                || !stroke.has_room
                || roles[index] != Role::Smooth
                || round && [0, count / 3, 2 * count / 3].contains(&index)
        };
        let knots = (0..count).filter(wanted).map(|index| Knot::new(stroke, index, roles[index]));
        Self { stroke, knots: knots.collect() }
    }

    /// The polygon through every sample, its smooth vertices rounded within a twentieth of their shorter
    /// edge: within the bounds by construction.
    pub fn taut(stroke: &'a Stroke<V>, roles: &[Role]) -> Chain<V> {
        let count = roles.len();
        let knots = (0..count).map(|index| {
            let [before, target, after, _] = joint::around(index, count).map(|other| stroke.point(other));
            let ratio = interval_ratio(before, target, after);
            Knot { index, role: roles[index], target, gamma: 0.05 * ratio.min(1.0 / ratio), checked: None }
        });
        let draft = Self { stroke, knots: knots.collect() };
        draft.chain(draft.interpolate(), &stroke.samples)
    }

    /// Adds knots, and tension where there is no sample left to add, until the bounds hold.
    pub fn refine(mut self) -> Option<Chain<V>> {
        let mut samples = self.stroke.samples.clone();
        for _ in 0..ROUNDS {
            let joints = self.interpolate();
            let failed = self.check(&joints, &mut samples);
            if failed.is_empty() {
                return Some(self.chain(joints, &samples));
            }
            self.mend(&failed);
        }
        None
    }

    /// The index of the sample after a segment's last.
    fn end_of(&self, segment: usize) -> usize {
        self.knots.get(segment + 1).map_or(self.stroke.samples.len(), |knot| knot.index)
    }

    fn chain(&self, joints: Vec<Joint<V>>, samples: &[Sample<V>]) -> Chain<V> {
        let link = |(at, joint): (usize, Joint<V>)| Link {
            joint,
            rail: None,
            samples: samples[self.knots[at].index..self.end_of(at)].to_vec(),
        };
        let ends = if self.stroke.closed { Ends::Closed } else { Ends::Open };
        Chain { links: joints.into_iter().enumerate().map(link).collect(), ends }
    }

    /// The handle of an end that has a direction. Tension shortens it.
    fn aimed_handle(&self, at: usize) -> Option<V> {
        let last = self.knots.len() - 1;
        let (aim, neighbour) = match at {
            0 => (self.stroke.aims[0]?, 1),
            _ if at == last => (self.stroke.aims[1]?, last - 1),
            _ => return None,
        };
        let Knot { target, gamma, .. } = self.knots[at];
        Some(target + aim * (gamma * (self.knots[neighbour].target - target).norm() / 3.0))
    }

    /// The centripetal nu-spline through the targets, with natural ends at the corners that have no direction.
    fn interpolate(&self) -> Vec<Joint<V>> {
        let (knots, count) = (&self.knots, self.knots.len());
        let ratio = |at: usize| {
            let [before, own, after, _] = joint::around(at, count).map(|other| knots[other].target);
            interval_ratio(before, own, after)
        };
        let ratios: Vec<f64> = parallel::each_among(count, 4096, &ratio);
        // A natural end divides its segment's line as a smooth joint with γ and ratio 1 does.
        let shares = |at: usize| match knots[at].role {
            Role::Smooth => (knots[at].gamma / ratios[at], knots[at].gamma * ratios[at]),
            _ if self.aimed_handle(at).is_some() => (0.0, 0.0),
            _ => (1.0, 1.0),
        };
        let row = |at: usize| {
            let [previous, _, next, _] = joint::around(at, count);
            let (trail, lead) = shares(at);
            let before = trail / ((shares(previous).1 + 1.0 + trail) * (1.0 + ratios[at]));
            let after = lead * ratios[at] / ((lead + 1.0 + shares(next).0) * (1.0 + ratios[at]));
            if knots[at].role == Role::Smooth { (before, after) } else { (0.0, 0.0) }
        };

        // Running on around a loop for a while does the work of a cyclic solver.
        let overlap = if self.stroke.closed { INFLUENCE } else { 0 };
        let mut rows = Vec::with_capacity(count + 2 * overlap);
        let (mut coupling, mut value) = (0.0, V::ZERO);
        for at in (0..count).cycle().skip(count - overlap % count).take(count + 2 * overlap) {
            let (before, after) = row(at);
            let scale = 1.0 / (1.0 - before - after - before * coupling);
            let target = self.aimed_handle(at).unwrap_or(knots[at].target);
            (coupling, value) = (after * scale, (target - value * before) * scale);
            rows.push((coupling, value));
        }
        for (coupling, own) in rows.iter_mut().rev() {
            value = *own - value * *coupling;
            *own = value;
        }

        let control = |at: usize| rows[overlap + at].1;
        let joint = |at: usize| {
            let (Knot { role, target: point, gamma, .. }, [previous, _, next, _]) =
                (knots[at], joint::around(at, count));
            let handle = |other: usize, share: f64| point + (control(other) - point) / (2.0 + share);
            if role == Role::Smooth {
                return Joint::Smooth { control: control(at), ratio: ratios[at], gamma };
            }
            if let Some(handle) = self.aimed_handle(at) {
                return Joint::Corner {
                    point,
                    before: handle,
                    after: handle,
                    hold: Hold::Aimed,
                    straight: false,
                };
            }
            let hold = if role == Role::Pinned { Hold::Pinned } else { Hold::Loose };
            let (before, after) = (handle(previous, shares(previous).1), handle(next, shares(next).0));
            Joint::Corner { point, before, after, hold, straight: false }
        };
        parallel::each_among(count, 4096, &joint)
    }

    /// Finds where the curve passes each sample, and returns the segments that leave the bounds.
    fn check(&mut self, joints: &[Joint<V>], samples: &mut [Sample<V>]) -> Vec<usize> {
        let (stroke, count) = (self.stroke, samples.len());
        let mut rest = samples;
        let owned: Vec<&mut [Sample<V>]> = (0..joints.len() - usize::from(!stroke.closed))
            .filter_map(|segment| rest.split_off_mut(..self.end_of(segment) - self.knots[segment].index))
            .collect();
        let check = |(segment, (knot, own)): (usize, &mut (&mut Knot<V>, &mut [Sample<V>]))| {
            let cubic = joint::cubic(joint::around(segment, joints.len()).map(|at| &joints[at]));
            let still = |old: Cubic<V>| {
                (0..4).all(|k| (old.0[k] - cubic.0[k]).norm_squared() < 0.25 * MARGIN * MARGIN)
            };
            if !knot.checked.is_some_and(still) {
                let before = &stroke.samples[(knot.index + count - 1) % count];
                let after = stroke.point((knot.index + own.len()) % count);
                let holds = follow(&cubic, own) && segment_holds(&cubic, (before, own, after), 1.0, MARGIN);
                knot.checked = holds.then_some(cubic);
            }
        };
        let least = (4096 * joints.len() / count).max(1);
        let mut segments: Vec<_> = self.knots.iter_mut().zip(owned).collect();
        parallel::parts_mut(&mut segments, least, &|first, part| (first..).zip(part).for_each(check));
        (0..segments.len()).filter(|&segment| segments[segment].0.checked.is_none()).collect()
    }

    fn mend(&mut self, failed: &[usize]) {
        let mut added = Vec::new();
        for &segment in failed {
            let (start, end) = (self.knots[segment].index, self.end_of(segment));
            if end - start > 1 {
                added.push((segment, self.apex(start, end)));
            } else {
                for at in [segment, (segment + 1) % self.knots.len()] {
                    self.knots[at].gamma *= 0.5;
                }
            }
        }
        // Inserting from the back moves each knot once.
        let mut end = self.knots.len();
        self.knots.resize(end + added.len(), self.knots[0]);
        for (earlier, &(segment, index)) in added.iter().enumerate().rev() {
            self.knots.copy_within(segment + 1..end, segment + earlier + 2);
            self.knots[segment + earlier + 1] = Knot::new(self.stroke, index, Role::Smooth);
            end = segment + 1;
        }
    }

    /// The sample farthest from the chord; one near the middle, so that the rounds are few.
    fn apex(&self, start: usize, end: usize) -> usize {
        let (from, to) = (self.stroke.point(start), self.stroke.point(end % self.stroke.samples.len()));
        let inset = ((end - start) / if end - start > 64 { 3 } else { 5 }).max(1);
        let heights =
            (start + inset..=end - inset).map(|at| (self.stroke.point(at).distance_to_edge(from, to), at));
        heights.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(start + 1, |(_, index)| index)
    }
}

impl<V: Vector> Knot<V> {
    fn new(stroke: &Stroke<V>, index: usize, role: Role) -> Self {
        let target = if role == Role::Smooth { stroke.steadied(index) } else { stroke.point(index) };
        Self { index, role, target, gamma: 1.0, checked: None }
    }
}

/// The ratio of the centripetal parameter intervals around a point.
fn interval_ratio<V: Vector>(before: V, point: V, after: V) -> f64 {
    let (back, ahead) = (before - point, after - point);
    let (behind, beyond) = (back.norm() + 1e-9, ahead.norm() + 1e-9);
    // An even turn straight back would stop dead at the joint, leaving it no tangent.
    let skew = if back.dot(ahead) > 0.999 * behind * beyond { 1.25 } else { 1.0 };
    skew * (behind / beyond).sqrt()
}

/// Walks along the cubic from sample to sample; false as soon as one is out of reach.
fn follow<V: Vector>(cubic: &Cubic<V>, samples: &mut [Sample<V>]) -> bool {
    let polynomial = Polynomial::new(cubic);
    let mut t = 0.0;
    samples[0].t = t;
    samples[1..].iter_mut().all(|sample| {
        sample.t = t;
        sample.project(&polynomial);
        t = sample.t;
        (polynomial.at(t) - sample.point).norm_squared() <= 1.0
    })
}
