//! From a draft to few, fair cubics, by local changes that each keep the bounds.

use rayon::prelude::*;

use super::chain::{Chain, Ends, Link};
use super::joint::{self, Joint};
use super::optimise::{Goal, cost, optimise};
use super::window::Window;
use crate::curve::Cubic;
use crate::vector::Vector;

/// Longer chains are cut into blocks of about this many links, which are simplified in parallel.
const BLOCK: usize = 256;
/// The work allowed for any stroke, and for each of its samples. Work is counted, not timed, so that the
/// result is the same on every machine; only very long strokes run out of it.
const BASE_WORK: usize = 20_000_000;
const SAMPLE_WORK: usize = 80;
/// How many joints on each side may move to make up for a change.
const RADIUS: f64 = 2.0;
/// The loss of closeness and fairness that being rid of a joint is worth, and of a doubtful corner.
const JOINT_WORTH: f64 = 2.5;
const CORNER_WORTH: f64 = 10.0;
/// A segment between corners is meant as a line if it bows by less than this,
const LINE_BOW: f64 = 0.75;
/// and by less than this share of its length.
const LINE_BOW_SHARE: f64 = 0.03;

/// Simplifies the chain. `least_turn` is the angle in degrees under which a corner was a mistake.
pub(super) fn simplify<V: Vector>(chain: &mut Chain<V>, least_turn: f64) {
    let samples = sample_count(&chain.links);
    let mut allowance = BASE_WORK + SAMPLE_WORK * samples;
    // Each pass cuts in other places, to reach the joints that the last one froze.
    for pass in 0..4 {
        let count = chain.links.len();
        if count <= 2 * BLOCK {
            Simplifier { chain, work: 0, allowance, least_turn }.run();
            return;
        }
        let mut links = std::mem::take(&mut chain.links).into_iter();
        let mut blocks = Vec::new();
        let mut size = BLOCK - pass * BLOCK / 4;
        while links.len() > 0 {
            blocks.push(Chain { links: links.by_ref().take(size).collect(), ends: Ends::Cut });
            size = BLOCK;
        }
        let share = allowance as f64 / samples as f64 * 0.75;
        let simplify_block = |chain: &mut Chain<V>| {
            let allowance = (share * sample_count(&chain.links) as f64) as usize;
            Simplifier { chain, work: 0, allowance, least_turn }.run()
        };
        allowance = allowance.saturating_sub(blocks.par_iter_mut().map(simplify_block).sum());
        chain.links = blocks.into_iter().flat_map(|block| block.links).collect();
        if pass > 0 && chain.links.len() > count - count / 8 {
            return;
        }
    }
}

fn sample_count<V>(links: &[Link<V>]) -> usize {
    links.iter().map(|link| link.samples.len()).sum()
}

struct Simplifier<'a, V> {
    chain: &'a mut Chain<V>,
    work: usize,
    allowance: usize,
    least_turn: f64,
}

impl<V: Vector> Simplifier<'_, V> {
    /// Returns the work done.
    fn run(mut self) -> usize {
        self.prune();
        if self.round_off() {
            self.prune();
        }
        self.polish();
        self.straighten();
        self.work
    }

    /// Tries a change around a joint, and keeps it if the bounds can be met. With a `worth`, the first such
    /// fit that costs no more than that extra will do; without, the best is sought.
    fn attempt(&mut self, index: usize, worth: Option<f64>, change: impl FnOnce(&mut Window<V>)) -> bool {
        let Some(mut window) = Window::open(self.chain, index, RADIUS as isize) else { return false };
        let goal = worth.map_or(Goal::Fair, |worth| Goal::Fit(cost(&window) + worth));
        change(&mut window);
        optimise(window, goal, &mut self.work).map(|window| window.commit(self.chain)).is_some()
    }

    /// Removes smooth joints, the least needed first.
    fn prune(&mut self) {
        let mut needs: Vec<f64> = (0..self.chain.links.len()).map(|index| self.need(index)).collect();
        while self.work < self.allowance && needs.len() > self.fewest_joints() {
            let open = needs.iter().enumerate().filter(|(_, need)| need.is_finite());
            let Some((index, _)) = open.min_by(|a, b| a.1.total_cmp(b.1)) else { break };
            needs[index] = f64::INFINITY;
            if self.attempt(index, Some(JOINT_WORTH), Window::remove_centre) {
                needs.remove(index);
                for step in -2..2 {
                    let near = self.chain.wrap(index as isize + step);
                    if needs[near].is_finite() || step == -1 || step == 0 {
                        needs[near] = self.need(near);
                    }
                }
            }
        }
    }

    fn fewest_joints(&self) -> usize {
        let links = &self.chain.links;
        if links.len() <= 3 && links.iter().any(|link| link.joint.is_corner()) { 2 } else { 3 }
    }

    /// About how far the curve would move without a joint; infinite for a corner.
    fn need(&self, index: usize) -> f64 {
        let Joint::Smooth { ratio, .. } = self.chain.links[index].joint else { return f64::INFINITY };
        let previous = joint::around(index, self.chain.links.len())[0];
        let (Cubic([start, first, _, middle]), Cubic([_, _, second, end])) =
            (self.chain.cubic(previous), self.chain.cubic(index));
        let share = ratio / (1.0 + ratio);
        let merged =
            Cubic([start, start + (first - start) / share, end + (second - end) / (1.0 - share), end]);
        (merged.eval(share) - middle).norm()
    }

    /// Smooths the corners that turned out to be hardly any; true if there were some.
    fn round_off(&mut self) -> bool {
        let mut changed = false;
        for index in 0..self.chain.links.len() {
            let Joint::Corner { pinned: false, point, .. } = self.chain.links[index].joint else { continue };
            let previous = joint::around(index, self.chain.links.len())[0];
            let (arriving, leaving) = (self.chain.cubic(previous), self.chain.cubic(index));
            let (back, ahead) = (point - arriving.0[2], leaving.0[1] - point);
            let beside_line = [previous, index].iter().any(|&at| self.chain.links[at].joint.starts_line());
            let slight = back.angle_to(ahead).to_degrees() < self.least_turn;
            if slight && !beside_line && self.chain.links.len() > 2 && self.work < self.allowance {
                let ratio = ((back.norm() + 1.0) / (ahead.norm() + 1.0)).clamp(0.25, 4.0);
                let smooth = Joint::Smooth { control: point, ratio, gamma: 0.5 };
                changed |=
                    self.attempt(index, Some(CORNER_WORTH), |window| window.joints[window.centre] = smooth);
            }
        }
        changed
    }

    /// Spends the room left in the bounds on fairness and closeness.
    fn polish(&mut self) {
        for index in 0..self.chain.links.len() {
            let is_corner = |step: isize| self.chain.link(index as isize + step).joint.is_corner();
            let wanted = if is_corner(0) { is_corner(1) } else { is_corner(-1) || index % 2 == 0 };
            if wanted && index < self.chain.segment_count() && self.work < self.allowance {
                self.attempt(index, None, |_| {});
            }
        }
    }

    /// Makes lines of the segments between corners that are nearly so.
    fn straighten(&mut self) {
        for index in 0..self.chain.segment_count() {
            let (from, to) = (self.chain.links[index].joint, self.chain.link(index as isize + 1).joint);
            let (Joint::Corner { point, before, after, pinned, straight: false }, true) =
                (from, to.is_corner())
            else {
                continue;
            };
            let cubic = self.chain.cubic(index);
            let end = cubic.0[3];
            let bow = [0.25, 0.5, 0.75].map(|t| cubic.eval(t).distance_to_edge(point, end));
            let limit = LINE_BOW.min(LINE_BOW_SHARE * (end - point).norm());
            if bow.iter().all(|&bow| bow <= limit) && self.work < self.allowance {
                let line = Joint::Corner { point, before, after, pinned, straight: true };
                self.attempt(index, None, |window| window.joints[window.centre] = line);
            }
        }
    }
}
