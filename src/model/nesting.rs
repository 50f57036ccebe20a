//! Which paths lie inside which closed ones.
//!
//! A best-first search of a k-d tree offers the loops around a path from the smallest up. Once one is found to
//! hold it, whole branches of loops around that one are passed over, so deep nests cost no more than flat ones.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::OnceLock;

use kurbo::{Rect, Vec2};

use super::lines::Line;
use crate::base::parallel;
use crate::base::sort::Sort;
use crate::geometry::curve::Curve;
use crate::geometry::region::{FillRule, Region};

/// How many places along a path must be inside for it to count as inside.
const PROBES: usize = 5;
/// Where in its share of the path a probe is: off the joints and middles, where paths tend to touch.
const PROBE_PHASE: f64 = 0.37;
/// In millimetres. What is this near a loop is inside it, and two loops this near each other are twins.
const SLACK: f64 = 0.002;

pub(crate) struct Nesting {
    /// For each path, the closed paths directly around it, the smallest first.
    pub containers: Vec<Vec<usize>>,
}

impl Nesting {
    /// Only closed cuts hold others, and only those of their own level.
    pub fn of<'a>(lines: impl IntoIterator<Item = &'a Line>) -> Self {
        let lines = &Vec::from_iter(lines);
        let sizes: Vec<Size> = lines.iter().map(|line| Size::of(&line.curve)).collect();
        let sheet = |&index: &usize| lines[index].style.level.map(f64::to_bits);
        let is_loop = |&index: &usize| lines[index].is_cut() && lines[index].curve.is_closed();
        let mut loops: Vec<usize> = (0..lines.len()).filter(is_loop).collect();
        loops.order_by_key(sheet);
        let (mut branches, mut roots) = (Vec::with_capacity(2 * loops.len()), Vec::new());
        for loops in loops.chunk_by_mut(|a, b| sheet(a) == sheet(b)) {
            roots.push((sheet(&loops[0]), grow(&mut branches, loops, &sizes)));
        }
        let interiors = lines.iter().map(|_| OnceLock::new()).collect();
        let forest = Forest { lines, sizes, branches, interiors };
        let containers_of = |inner: usize| match roots.binary_search_by_key(&sheet(&inner), |root| root.0) {
            Ok(found) => forest.containers_of(inner, roots[found].1),
            Err(_) => Vec::new(),
        };
        Self { containers: parallel::each(lines.len(), &containers_of) }
    }

    /// The smallest closed path around a path.
    pub fn parent(&self, index: usize) -> Option<usize> {
        self.containers[index].first().copied()
    }

    /// Each path with each closed path directly around it.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        let containers = self.containers.iter().enumerate();
        containers.flat_map(|(inner, outers)| outers.iter().map(move |&outer| (inner, outer)))
    }

    /// For each path, whether it lies inside an odd number of others.
    pub fn holes(&self) -> Vec<bool> {
        let mut known: Vec<Option<bool>> = vec![None; self.containers.len()];
        for start in 0..known.len() {
            let outward = std::iter::successors(Some(start), |&index| self.parent(index));
            let unknown: Vec<usize> = outward.take_while(|&index| known[index].is_none()).collect();
            for index in unknown.into_iter().rev() {
                known[index] = Some(self.parent(index).is_some_and(|outer| known[outer] == Some(false)));
            }
        }
        known.into_iter().map(|hole| hole == Some(true)).collect()
    }
}

#[derive(Clone, Copy)]
struct Size {
    bounds: Rect,
    area: f64,
}

impl Size {
    fn of(curve: &Curve) -> Self {
        Self { bounds: curve.bounds(), area: if curve.is_closed() { curve.area().abs() } else { 0.0 } }
    }

    /// [`SLACK`], but less for a speck, and more than rounding far from the origin.
    fn slack(self) -> f64 {
        let Rect { x0, y0, x1, y1 } = self.bounds;
        let rounding = 1e-13 * (x0.abs() + y0.abs() + x1.abs() + y1.abs()) + f64::MIN_POSITIVE;
        SLACK.min(1e-3 * self.bounds.size().max_side()).max(rounding)
    }

    /// Whether it is large enough. It must be clearly larger, so that a loop is not inside its twin.
    fn may_hold(self, inner: Self) -> bool {
        let margin = inner.slack() * (inner.bounds.width() + inner.bounds.height());
        self.bounds.inflate(SLACK, SLACK).contains_rect(inner.bounds)
            && self.area > inner.area + margin.min(inner.area / 2.0)
    }
}

/// Some loops, with a size that none exceeds and one that none falls short of.
struct Branch {
    most: Size,
    least: Size,
    content: Content,
}

enum Content {
    Loop(usize),
    Branches([usize; 2]),
}

/// Adds a tree of at least one loop, and gives its root.
fn grow(branches: &mut Vec<Branch>, loops: &mut [usize], sizes: &[Size]) -> usize {
    let (mut most, mut least) = (sizes[loops[0]], sizes[loops[0]]);
    for &index in &*loops {
        let Size { bounds, area } = sizes[index];
        most = Size { bounds: most.bounds.union(bounds), area: most.area.max(area) };
        // Unlike `Rect::intersect`, this turns inside out where the loops share nothing.
        let Rect { x0, y0, x1, y1 } = least.bounds;
        let shared = Rect::new(x0.max(bounds.x0), y0.max(bounds.y0), x1.min(bounds.x1), y1.min(bounds.y1));
        least = Size { bounds: shared, area: least.area.min(area) };
    }
    let content = if let [only] = loops {
        Content::Loop(*only)
    } else {
        let side =
            |size: Size, side: usize| [size.bounds.x0, size.bounds.y0, size.bounds.x1, size.bounds.y1][side];
        let spread = |index: usize| (side(most, index) - side(least, index)).abs();
        let widest = (0..4).max_by(|&a, &b| spread(a).total_cmp(&spread(b))).unwrap_or(0);
        let half = loops.len() / 2;
        loops
            .select_nth_unstable_by(half, |&a, &b| side(sizes[a], widest).total_cmp(&side(sizes[b], widest)));
        let (low, high) = loops.split_at_mut(half);
        Content::Branches([grow(branches, low, sizes), grow(branches, high, sizes)])
    };
    branches.push(Branch { most, least, content });
    branches.len() - 1
}

/// A tree of loops for each sheet.
struct Forest<'a> {
    lines: &'a [&'a Line],
    sizes: Vec<Size>,
    branches: Vec<Branch>,
    interiors: Vec<OnceLock<Region>>,
}

impl Forest<'_> {
    fn containers_of(&self, inner: usize, root: usize) -> Vec<usize> {
        // Areas are never negative, so they order as their bits do.
        let offer = |index: usize| {
            let branch = &self.branches[index];
            branch.most.may_hold(self.sizes[inner]).then_some(Reverse((branch.least.area.to_bits(), index)))
        };
        let mut queue = BinaryHeap::from_iter(offer(root));
        let mut found: Vec<usize> = Vec::new();
        while let Some(Reverse((_, index))) = queue.pop() {
            let branch = &self.branches[index];
            // Asking only the first and the last keeps a stack of copies linear.
            let mut nearer = found.first().into_iter().chain(found.last());
            match branch.content {
                _ if nearer.any(|&outer| branch.least.may_hold(self.sizes[outer])) => {}
                Content::Branches(both) => queue.extend(both.into_iter().filter_map(offer)),
                Content::Loop(outer) => found.extend(self.holds(outer, inner).then_some(outer)),
            }
        }
        found
    }

    fn holds(&self, outer: usize, inner: usize) -> bool {
        let interior = self.interiors[outer].get_or_init(|| {
            Region::within(
                std::slice::from_ref(&self.lines[outer].curve),
                FillRule::NonZero,
                self.sizes[outer].slack(),
            )
        });
        let curve = &self.lines[inner].curve;
        (0..PROBES).all(|probe| {
            let along = (probe as f64 + PROBE_PHASE) / PROBES as f64 * curve.segment_count() as f64;
            let point = curve.cubic::<Vec2>(along as usize).eval(along.fract());
            interior.contains(point)
        })
    }
}
