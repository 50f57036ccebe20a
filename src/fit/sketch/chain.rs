//! The curve being fitted: its joints, each with the samples that the next segment answers for.

use super::joint::{self, Joint};
use super::rail::Rail;
use crate::geometry::curve::{Cubic, Polynomial};
use crate::geometry::vector::Vector;

/// An input point, in units of the tolerance.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample<V> {
    pub point: V,
    /// Which of the input's points it is.
    pub index: usize,
    /// Where its segment passes it. A corner's own sample stays at 0.
    pub t: f64,
    /// How far the curve may leave the edge from here to the next sample.
    pub leeway: f64,
    /// Its say in the shape, so that a slow pen counts no more than a fast one.
    pub weight: f64,
}

impl<V: Vector> Sample<V> {
    /// How near the curve must pass it. That is the tolerance, unless an edge beside it has less room.
    #[inline]
    pub fn reach(&self, previous: &Self) -> f64 {
        let least = |a: f64, b: f64| if a < b { a } else { b };
        least(least(self.leeway, previous.leeway), 1.0)
    }

    /// Moves `t` to the nearest point of the cubic, by Newton's method.
    #[inline]
    pub fn project(&mut self, cubic: &Polynomial<V>) {
        /// Longer steps of the parameter may jump to another part of a loop.
        const LONGEST_STEP: f64 = 0.3;
        /// A squared step this short leaves an error of a few thousandths of the tolerance.
        const CONVERGED: f64 = 0.1;
        /// The start is near, so more steps are needed only where the fit is failing anyway.
        const STEPS: usize = 6;
        for _ in 0..STEPS {
            let (offset, velocity) = (self.point - cubic.at(self.t), cubic.velocity(self.t));
            let speed = velocity.norm_squared();
            // Near the centre of a bend the true derivative vanishes, and would send the step far off.
            let rate = (speed - offset.dot(cubic.acceleration(self.t))).max(0.5 * speed) + f64::EPSILON;
            let t =
                (self.t + (offset.dot(velocity) / rate).clamp(-LONGEST_STEP, LONGEST_STEP)).clamp(0.0, 1.0);
            if (t - std::mem::replace(&mut self.t, t)).powi(2) * speed < CONVERGED {
                break;
            }
        }
    }
}

/// A joint and the samples from there to the next, of which there is at least one.
#[derive(Clone, Debug)]
pub(super) struct Link<V> {
    pub joint: Joint<V>,
    /// The line that the segment keeps to.
    pub rail: Option<Rail<V>>,
    pub samples: Vec<Sample<V>>,
}

/// How a chain ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ends {
    Closed,
    /// In two pinned corners; the last link has no segment.
    Open,
    /// In the middle of a longer chain, whose other parts must not be disturbed.
    Cut,
}

#[derive(Clone, Debug)]
pub(super) struct Chain<V> {
    pub links: Vec<Link<V>>,
    pub ends: Ends,
}

impl<V: Vector> Chain<V> {
    pub fn segment_count(&self) -> usize {
        self.links.len() - usize::from(self.ends != Ends::Closed)
    }

    pub fn cubic(&self, segment: usize) -> Cubic<V> {
        joint::cubic(joint::around(segment, self.links.len()).map(|index| &self.links[index].joint))
    }

    /// The link at an index that may have run off either end.
    pub fn link(&self, index: isize) -> &Link<V> {
        &self.links[self.wrap(index)]
    }

    /// The link that has the sample with this index.
    pub fn owner(&self, index: usize) -> Option<usize> {
        self.links.iter().position(|link| {
            let (first, last) = (link.samples[0].index, link.samples[link.samples.len() - 1].index);
            // One link of a loop may run over the end of the input.
            if first <= last { first <= index && index <= last } else { first <= index || index <= last }
        })
    }

    pub fn wrap(&self, index: isize) -> usize {
        index.rem_euclid(self.links.len() as isize) as usize
    }
}
