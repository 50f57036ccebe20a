//! From a draft to few, fair cubics, by local changes that each keep the bounds.

use super::chain::{Chain, Ends, Link};
use super::effort::Effort;
use super::joint::{self, Hold, Joint};
use super::search::{RADIUS, Search};
use super::window::Window;
use crate::base::{parallel, progress};
use crate::geometry::curve::Cubic;
use crate::geometry::vector::Vector;

/// Longer chains are cut into blocks of about this many links, which are simplified in parallel.
const BLOCK: usize = 256;
/// The work allowed for any stroke, and for each of its samples; only very long strokes run out of it.
const BASE_WORK: usize = 10_000_000;
const SAMPLE_WORK: usize = 50;
/// The share of the work that pruning leaves for lines and fairness.
const FINISHING_SHARE: f64 = 0.2;
/// The loss of closeness and fairness that being rid of a doubtful corner is worth.
const CORNER_WORTH: f64 = 10.0;
/// The two next joints can make up for one that is needed less than this.
const SLIGHT_NEED: f64 = 3.0;
/// A corner is doubtful if the fitted curve turns there by fewer degrees.
const LEAST_TURN: f64 = 22.0;
/// A hook turns by this many degrees within the first quarter of a segment, on a handle of under this share.
const HOOK_TURN: f64 = 15.0;
const HOOK_HANDLE: f64 = 0.2;
/// The weights of fairness that are tried against a hook.
const HOOK_STIFFNESS: [f64; 2] = [5.0, 25.0];

/// Simplifies the chain. If its corners are `guessed`, those that prove to be none are smoothed.
#[inline(never)]
pub(super) fn simplify<V: Vector>(chain: &mut Chain<V>, effort: Effort, guessed: bool) {
    let samples = sample_count(&chain.links);
    let mut allowance = BASE_WORK + SAMPLE_WORK * samples;
    // Each pass cuts in other places, to reach the joints that the last one froze.
    for pass in 0..4 {
        let count = chain.links.len();
        if count <= 2 * BLOCK {
            Search { chain, effort, work: 0, allowance }.run(guessed);
            return;
        }
        let mut links = std::mem::take(&mut chain.links).into_iter();
        let mut blocks = Vec::new();
        let mut size = BLOCK - pass * BLOCK / 4;
        while links.len() > 0 {
            blocks.push((Chain { links: links.by_ref().take(size).collect(), ends: Ends::Cut }, 0));
            size = BLOCK;
        }
        let share = allowance as f64 / samples as f64 * 0.75;
        let detail = progress::Detail::new(blocks.len());
        let simplify_block = |(chain, work): &mut (Chain<V>, usize)| {
            let allowance = (share * sample_count(&chain.links) as f64) as usize;
            *work = Search { chain, effort, work: 0, allowance }.run(guessed);
            detail.advance();
        };
        parallel::parts_mut(&mut blocks, 1, &|_, part| part.iter_mut().for_each(simplify_block));
        allowance = allowance.saturating_sub(blocks.iter().map(|(_, work)| work).sum());
        chain.links = blocks.into_iter().flat_map(|(block, _)| block.links).collect();
        if pass > 0 && chain.links.len() > count - count / 8 {
            return;
        }
    }
}

fn starts_with_hook<V: Vector>(cubic: &Cubic<V>) -> bool {
    let handle = cubic.0[1] - cubic.0[0];
    handle.norm() < HOOK_HANDLE * cubic.hull_length()
        && handle.angle_to(cubic.velocity(0.25)).to_degrees() > HOOK_TURN
}

fn sample_count<V>(links: &[Link<V>]) -> usize {
    links.iter().map(|link| link.samples.len()).sum()
}

impl<V: Vector> Search<'_, V> {
    /// Returns the work done.
    fn run(mut self, guessed: bool) -> usize {
        let finishing = (FINISHING_SHARE * self.allowance as f64) as usize;
        self.allowance -= finishing;
        let mut has_runs = self.has_runs();
        self.prune(has_runs);
        self.allowance += finishing;
        if guessed && self.round_off() {
            has_runs = self.has_runs();
            self.prune(has_runs);
        }
        // A run that was hemmed in by its neighbours' spare joints gets another chance once they are gone.
        for _ in 0..2 {
            if !has_runs || !self.straighten_runs() {
                break;
            }
            self.polish();
            self.prune(has_runs);
        }
        self.polish();
        self.unhook();
        self.straighten_sides();
        self.work
    }

    /// Removes smooth joints, the least needed first.
    fn prune(&mut self, has_runs: bool) {
        let mut needs: Vec<f64> = (0..self.chain.links.len()).map(|index| self.need(index)).collect();
        while !self.is_spent() && needs.len() > self.fewest_joints() {
            let open = needs.iter().enumerate().filter(|&(_, &need)| need < self.effort.hopeless_need);
            let Some((index, &need)) = open.min_by(|a, b| a.1.total_cmp(b.1)) else { break };
            needs[index] = f64::INFINITY;
            // Beside a line, a joint that is out of place for good would keep it from being straightened.
            let radius = if need < SLIGHT_NEED && !has_runs { 1 } else { self.effort.radius };
            if self.attempt(index, radius, Some(self.effort.joint_worth), Window::remove_centre) {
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
            let Joint::Corner { hold: Hold::Loose, point, .. } = self.chain.links[index].joint else {
                continue;
            };
            let previous = joint::around(index, self.chain.links.len())[0];
            let (arriving, leaving) = (self.chain.cubic(previous), self.chain.cubic(index));
            let (back, ahead) = (point - arriving.0[2], leaving.0[1] - point);
            let beside_line = [previous, index].iter().any(|&at| self.chain.links[at].joint.starts_line());
            let slight = back.angle_to(ahead).to_degrees() < LEAST_TURN;
            if slight && !beside_line && self.chain.links.len() > 2 {
                let ratio = ((back.norm() + 1.0) / (ahead.norm() + 1.0)).clamp(0.25, 4.0);
                let smooth = Joint::Smooth { control: point, ratio, gamma: 0.5 };
                changed |=
                    self.attempt(index, RADIUS, Some(CORNER_WORTH), |window| window.replace_centre(smooth));
            }
        }
        changed
    }

    /// Irons out the curls with which a segment would trace the blunt tip of a corner or the flick of a pen.
    fn unhook(&mut self) {
        for index in 0..self.chain.segment_count() {
            for factor in HOOK_STIFFNESS {
                let is_corner = |step: isize| self.chain.link(index as isize + step).joint.is_corner();
                let cubic = self.chain.cubic(index);
                if is_corner(0) && starts_with_hook(&cubic)
                    || is_corner(1) && starts_with_hook(&cubic.reversed())
                {
                    self.attempt(index, RADIUS, None, |window| {
                        window.centre_fairness = factor;
                        Some(())
                    });
                }
            }
        }
    }

    /// Spends the room left in the bounds on fairness and closeness.
    fn polish(&mut self) {
        for index in 0..self.chain.links.len() {
            let is_corner = |step: isize| self.chain.link(index as isize + step).joint.is_corner();
            let wanted = if is_corner(0) { is_corner(1) } else { is_corner(-1) || index % 2 == 0 };
            if wanted && index < self.chain.segment_count() {
                self.attempt(index, RADIUS, None, |_| Some(()));
            }
        }
    }
}
