//! Making lines of the parts of a chain that were meant as lines.

use super::chain::{Chain, Ends};
use super::edit::RunEnd;
use super::joint::Joint;
use super::rail::Rail;
use super::runs;
use super::search::{RADIUS, Search};
use crate::base::portable::Portable;
use crate::geometry::curve::Cubic;
use crate::geometry::vector::Vector;

/// A segment between corners is meant as a line if it bows by less than this,
const LINE_BOW: f64 = 0.75;
/// and by less than this share of its length.
const LINE_BOW_SHARE: f64 = 0.03;
/// The loss of closeness and fairness that a straight run is worth.
const RUN_WORTH: f64 = 15.0;
/// A run with more joints than this waits until they are pruned.
const MOST_RUN_JOINTS: usize = 8;

impl<V: Vector> Search<'_, V> {
    /// Makes lines of the segments between corners that are nearly so.
    pub fn straighten_sides(&mut self) {
        for index in 0..self.chain.segment_count() {
            let (from, to) = (self.chain.links[index].joint, self.chain.link(index as isize + 1).joint);
            let (Joint::Corner { point, before, after, hold, straight: false }, true) =
                (from, to.is_corner())
            else {
                continue;
            };
            if !from.is_aimed() && !to.is_aimed() && is_nearly_line(&self.chain.cubic(index)) {
                let line = Joint::Corner { point, before, after, hold, straight: true };
                self.attempt(index, RADIUS, None, |window| window.replace_centre(line));
            }
        }
    }

    /// Whether some straight run flows into a curve.
    pub fn has_runs(&self) -> bool {
        !find_runs(self.chain).is_empty()
    }

    /// Makes lines of the straight runs that flow into curves; true if there were some.
    pub fn straighten_runs(&mut self) -> bool {
        if self.is_spent() {
            return false;
        }
        let mut changed = false;
        for (rail, ends) in find_runs(self.chain) {
            let [Some(first), Some(last)] = ends.map(|end| self.chain.owner(end.outer())) else { continue };
            let joints = self.chain.wrap(last as isize - first as isize);
            let centre = self.chain.wrap((first + joints / 2) as isize);
            if joints <= MOST_RUN_JOINTS && self.chain.links[centre].rail.is_none() {
                let radius = RADIUS + joints.div_ceil(2);
                changed |= self.attempt(centre, radius, Some(RUN_WORTH), |window| window.lay(rail, ends));
            }
        }
        changed
    }
}

fn is_nearly_line<V: Vector>(cubic: &Cubic<V>) -> bool {
    let Cubic([start, _, _, end]) = *cubic;
    let limit = LINE_BOW.min(LINE_BOW_SHARE * (end - start).norm());
    [0.25, 0.5, 0.75].iter().all(|&t| cubic.eval(t).distance_to_edge(start, end) <= limit)
}

/// The runs between each corner and the next, but for those that are one whole segment.
fn find_runs<V: Vector>(chain: &Chain<V>) -> Vec<(Rail<V>, [RunEnd; 2])> {
    let first = if chain.ends == Ends::Closed { loop_start(chain) } else { 0 };
    let links: Vec<isize> = (first..first + chain.segment_count()).map(|index| index as isize).collect();
    let mut found = Vec::new();
    for stretch in links.chunk_by(|_, &next| !chain.link(next).joint.is_corner()) {
        let (head, tail) = (chain.link(stretch[0]), chain.link(stretch[stretch.len() - 1] + 1));
        let samples = stretch.iter().flat_map(|&index| &chain.link(index).samples).chain(&tail.samples[..1]);
        let (points, indices): (Vec<V>, Vec<usize>) =
            samples.map(|sample| (sample.point, sample.index)).unzip();
        for run in runs::find(&points) {
            let end = |inner: usize, outer: usize, limit: usize, is_corner: bool| {
                if is_corner && outer == limit {
                    RunEnd::Corner(indices[limit])
                } else {
                    RunEnd::Bend { inner: indices[inner], outer: indices[outer] }
                }
            };
            let ends = [
                end(run.core.start, run.reach.start, 0, head.joint.is_corner()),
                end(run.core.end - 1, run.reach.end - 1, points.len() - 1, tail.joint.is_corner()),
            ];
            if stretch.len() > 1 || !matches!(ends, [RunEnd::Corner(_), RunEnd::Corner(_)]) {
                found.push((run.rail, ends));
            }
        }
    }
    found
}

/// A joint of a loop that no run passes: a corner, or else the tightest bend.
fn loop_start<V: Vector>(chain: &Chain<V>) -> usize {
    let bend = |index: usize| {
        let cubic = chain.cubic(index);
        let (velocity, acceleration) = (cubic.velocity(0.0), cubic.acceleration(0.0));
        velocity.angle_to(acceleration).sine() * acceleration.norm() / velocity.norm_squared()
    };
    let corner = chain.links.iter().position(|link| link.joint.is_corner());
    corner.or_else(|| (0..chain.links.len()).max_by(|&a, &b| bend(a).total_cmp(&bend(b)))).unwrap_or(0)
}
