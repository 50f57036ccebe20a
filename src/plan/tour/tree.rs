//! A k-d tree of numbered points that can lose points (Bentley, "K-d trees for semidynamic point sets", 1990).
//!
//! A route asks for the nearest points of every end, and this answers several times as fast as an R*-tree.

use std::ops::Range;

use kurbo::{Rect, Vec2};

use crate::geometry::index::NOWHERE;
use crate::geometry::vector::{larger, smaller};

/// The most points in a leaf.
const LEAF: usize = 12;
/// In millimetres: too little to change a route by anything that matters.
const NUDGE: f64 = 1e-5;

pub(super) struct Tree {
    /// Each node holds a range of these, and its children hold its halves. One that is lost lies at infinity.
    points: Vec<(Vec2, usize)>,
    /// Around what is left in each node. The root is 1, and the children of n are 2n and 2n + 1.
    bounds: Vec<Rect>,
}

/// The nearest points so far, the nearest first, each after the square of its distance.
type Found<const N: usize> = [(f64, Option<usize>); N];

/// The R2 sequence (Roberts, 2018), which spreads numbers evenly over the unit square.
pub(super) fn spread(number: usize) -> Vec2 {
    let share = |step: f64| number as f64 * step - (number as f64 * step) as u64 as f64;
    Vec2::new(share(0.754_877_666_246_692_7), share(0.569_840_290_998_053_2))
}

/// Many equal points would make every search look at them all.
fn nudged(point: Vec2, number: usize) -> Vec2 {
    point + spread(number) * NUDGE
}

fn halves(node: usize, range: &Range<usize>) -> [(usize, Range<usize>); 2] {
    let middle = range.start + range.len() / 2;
    [(2 * node, range.start..middle), (2 * node + 1, middle..range.end)]
}

fn union(a: Rect, b: Rect) -> Rect {
    Rect::new(smaller(a.x0, b.x0), smaller(a.y0, b.y0), larger(a.x1, b.x1), larger(a.y1, b.y1))
}

fn bounds_of(points: &[(Vec2, usize)]) -> Rect {
    let left = points.iter().filter(|(point, _)| point.x < f64::INFINITY);
    left.fold(NOWHERE, |all, &(Vec2 { x, y }, _)| union(all, Rect::new(x, y, x, y)))
}

impl Tree {
    pub fn new(points: impl Iterator<Item = (usize, Vec2)>) -> Self {
        let points: Vec<_> = points.map(|(number, point)| (nudged(point, number), number)).collect();
        let bounds = vec![NOWHERE; 2 * points.len().div_ceil(LEAF).next_power_of_two()];
        let mut tree = Self { points, bounds };
        tree.build(1, 0..tree.points.len());
        tree
    }

    fn build(&mut self, node: usize, range: Range<usize>) {
        let own = &mut self.points[range.clone()];
        self.bounds[node] = bounds_of(own);
        if own.len() > LEAF {
            if self.bounds[node].width() > self.bounds[node].height() {
                own.select_nth_unstable_by(own.len() / 2, |a, b| a.0.x.total_cmp(&b.0.x));
            } else {
                own.select_nth_unstable_by(own.len() / 2, |a, b| a.0.y.total_cmp(&b.0.y));
            }
            halves(node, &range).into_iter().for_each(|(child, half)| self.build(child, half));
        }
    }

    pub fn remove(&mut self, number: usize, point: Vec2) {
        self.remove_from(1, 0..self.points.len(), (nudged(point, number), number));
    }

    fn remove_from(&mut self, node: usize, range: Range<usize>, entry: (Vec2, usize)) -> bool {
        if self.gap(node, entry.0) > 0.0 {
            return false;
        }
        if range.len() <= LEAF {
            let own = &mut self.points[range];
            let Some(lost) = own.iter_mut().find(|own| own.1 == entry.1) else { return false };
            lost.0.x = f64::INFINITY;
            self.bounds[node] = bounds_of(own);
            return true;
        }
        let is_found =
            halves(node, &range).into_iter().any(|(child, half)| self.remove_from(child, half, entry));
        self.bounds[node] = union(self.bounds[2 * node], self.bounds[2 * node + 1]);
        is_found
    }

    pub fn nearest(&self, place: Vec2) -> Option<usize> {
        let mut found = [(f64::INFINITY, None)];
        self.search(1, 0..self.points.len(), place, &|_| true, &mut found);
        found[0].1
    }

    /// Of the points that count, those nearest to one of the tree's own, the nearest first.
    pub fn around<const N: usize>(
        &self,
        number: usize,
        point: Vec2,
        counts: impl Fn(usize) -> bool,
    ) -> [Option<usize>; N] {
        let mut found = [(f64::INFINITY, None); N];
        self.search(1, 0..self.points.len(), nudged(point, number), &counts, &mut found);
        found.map(|(_, number)| number)
    }

    /// The square of the distance from a place to a node's bounds; infinite if the node is empty.
    fn gap(&self, node: usize, place: Vec2) -> f64 {
        let Rect { x0, y0, x1, y1 } = self.bounds[node];
        let outside = |low: f64, at: f64, high: f64| larger(larger(low - at, at - high), 0.0);
        Vec2::new(outside(x0, place.x, x1), outside(y0, place.y, y1)).hypot2()
    }

    fn search<const N: usize>(
        &self,
        node: usize,
        range: Range<usize>,
        place: Vec2,
        counts: &impl Fn(usize) -> bool,
        found: &mut Found<N>,
    ) {
        if range.len() > LEAF {
            let [first, second] = halves(node, &range).map(|half| (self.gap(half.0, place), half));
            for (gap, (child, half)) in if first.0 <= second.0 { [first, second] } else { [second, first] } {
                if gap < found[N - 1].0 {
                    self.search(child, half, place, counts, found);
                }
            }
            return;
        }
        for &(point, number) in &self.points[range] {
            let squared = (point - place).hypot2();
            if squared < found[N - 1].0 && counts(number) {
                let mut rank = N - 1;
                while rank > 0 && squared < found[rank - 1].0 {
                    found[rank] = found[rank - 1];
                    rank -= 1;
                }
                found[rank] = (squared, Some(number));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_what_a_search_of_all_points_finds_as_points_are_lost() {
        for count in [1, 2, LEAF, LEAF + 1, 2 * LEAF + 1, 300] {
            // On a coarse grid, so that many points are equal.
            let points: Vec<Vec2> =
                (0..count).map(|number| (spread(number * number) * 9.0).floor()).collect();
            let (mut tree, mut left) =
                (Tree::new(points.iter().copied().enumerate()), Vec::from_iter(0..count));
            for lost in 0..count {
                let distance =
                    |other: usize| (nudged(points[other], other) - nudged(points[lost], lost)).hypot2();
                left.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
                let found: [_; 3] = tree.around(lost, points[lost], |other| other != lost);
                let expected = [1, 2, 3].map(|rank| left.get(rank).copied());
                assert_eq!(found.map(|other| other.map(distance)), expected.map(|other| other.map(distance)));
                tree.remove(lost, points[lost]);
                left.remove(0);
            }
            assert_eq!(tree.nearest(Vec2::ZERO), None);
        }
    }
}
