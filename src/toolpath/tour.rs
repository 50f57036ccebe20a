//! A short route through stops: nearest neighbours first, then 2-opt and 3-opt among near ends.

use std::collections::VecDeque;

use kurbo::Vec2;
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::vector::Vector;

const NEIGHBOURS: usize = 7;
/// The most hops that one change may span, which keeps the time near-linear.
const REACH: usize = 3000;

/// A name for a way in, and where it is.
type Entry = (usize, Vec2);

pub(super) enum Stop {
    /// Entered at one end and left at the other.
    Line([Entry; 2]),
    /// Left where it was entered.
    Loop(Vec<Entry>),
}

impl Stop {
    fn entries(&self) -> &[Entry] {
        match self {
            Self::Line(ends) => ends,
            Self::Loop(entries) => entries,
        }
    }
}

/// Each stop's index and the name of its entry, in order from `home`.
pub(super) fn shortest(stops: &[Stop], home: Vec2) -> Vec<(usize, usize)> {
    let greedy = nearest_first(stops, home);
    let ends = greedy.iter().flat_map(|(_, ends)| ends.map(|(_, point)| point));
    let mut tour = Tour::new(std::iter::once(home).chain(ends).collect());
    tour.improve();
    let entered = tour.order[1..tour.order.len() - 1].iter().step_by(2);
    entered.map(|&end| (greedy[(end - 1) / 2].0, greedy[(end - 1) / 2].1[(end - 1) % 2].0)).collect()
}

/// A tree's key for a point, nudged by its number since many equal keys make a tree slow.
fn key(point: Vec2, number: usize) -> [f64; 2] {
    let nudge = |step: f64| 1e-5 * (number as f64 * step).fract();
    [point.x + nudge(0.754_877_666_246_692_7), point.y + nudge(0.569_840_290_998_053_2)]
}

/// Each stop with the entries by which it is entered and left.
fn nearest_first(stops: &[Stop], mut at: Vec2) -> Vec<(usize, [Entry; 2])> {
    let items = |stop: usize| {
        let entries = stops[stop].entries().iter().enumerate();
        entries.map(move |(entry, &(_, point))| GeomWithData::new(key(point, 16 * stop + entry), (stop, entry)))
    };
    let mut tree = RTree::bulk_load((0..stops.len()).flat_map(items).collect());
    let mut route = Vec::with_capacity(stops.len());
    while let Some((stop, entry)) = tree.nearest_neighbor([at.x, at.y]).map(|found| found.data) {
        items(stop).for_each(|item| drop(tree.remove(&item)));
        let ends = match &stops[stop] {
            Stop::Line(ends) => [ends[entry], ends[1 - entry]],
            Stop::Loop(entries) => [entries[entry]; 2],
        };
        at = ends[1].1;
        route.push((stop, ends));
    }
    route
}

/// Home, the two ends of each stop, and a last end that is near everything. Hop h is from place 2h to 2h + 1.
struct Tour {
    points: Vec<Vec2>,
    order: Vec<usize>,
    places: Vec<usize>,
}

/// The two stretches between three hops, rearranged: whether each is reversed, and whether they swap.
#[derive(Clone, Copy)]
struct Change {
    hops: [usize; 3],
    reversed: [bool; 2],
    swapped: bool,
}

impl Tour {
    fn new(points: Vec<Vec2>) -> Self {
        let order: Vec<usize> = (0..=points.len()).collect();
        Self { points, places: order.clone(), order }
    }

    fn distance(&self, a: usize, b: usize) -> f64 {
        self.points.get(a).zip(self.points.get(b)).map_or(0.0, |(&a, &b)| (a - b).norm())
    }

    fn partner(&self, end: usize) -> usize {
        self.order[self.places[end] ^ 1]
    }

    fn improve(&mut self) {
        let tree = RTree::bulk_load(self.points.iter().enumerate().map(|(end, &point)| GeomWithData::new(key(point, end), end)).collect());
        let near = |(end, &point): (usize, &Vec2)| {
            let mut others = tree.nearest_neighbor_iter(key(point, end)).map(|found| found.data).filter(|&other| other.div_ceil(2) != end.div_ceil(2));
            std::array::from_fn(|_| others.next().unwrap_or(end))
        };
        let neighbours: Vec<[usize; NEIGHBOURS]> = self.points.par_iter().enumerate().map(near).collect();
        let mut pending: VecDeque<usize> = (0..self.points.len()).collect();
        let mut is_pending = vec![true; self.order.len()];
        while let Some(end) = pending.pop_front() {
            is_pending[end] = false;
            if let Some(change) = self.best_change(end, &neighbours) {
                let touched = change.hops.map(|hop| [self.order[2 * hop], self.order[2 * hop + 1]]);
                pending.extend(touched.into_iter().flatten().filter(|&end| !std::mem::replace(&mut is_pending[end], true)));
                self.apply(change);
            }
        }
    }

    /// Tries hops from `end` to a near end, and from that one's old partner to a third.
    fn best_change(&self, end: usize, neighbours: &[[usize; NEIGHBOURS]]) -> Option<Change> {
        let hop = |end: usize| self.places[end] / 2;
        let (mut best, mut most) = (None, 1e-6);
        let old = self.distance(end, self.partner(end));
        let last = self.points.len();
        for second in neighbours[end].into_iter().chain([last]) {
            let saved = old - self.distance(end, second);
            if saved <= 0.0 || hop(second) == hop(end) {
                continue;
            }
            let loose = self.partner(second);
            let budget = saved + self.distance(second, loose);
            let thirds = neighbours.get(loose).into_iter().flatten().filter(|&&third| self.distance(loose, third) < budget);
            for &third in thirds.chain([&second]) {
                let mut hops = [hop(end), hop(second), hop(third)];
                hops.sort_unstable();
                if hops[2] - hops[0] <= REACH {
                    let (gain, change) = self.rearranged(hops);
                    if gain > most {
                        (best, most) = (Some(change), gain);
                    }
                }
            }
        }
        best
    }

    fn rearranged(&self, hops: [usize; 3]) -> (f64, Change) {
        let [[a, b], [c, d], [e, f]] = hops.map(|hop| [self.order[2 * hop], self.order[2 * hop + 1]]);
        let link = |from, to| self.distance(from, to);
        if hops[0] == hops[1] || hops[1] == hops[2] {
            let change = Change { hops: [hops[0], hops[2], hops[2]], reversed: [true, false], swapped: false };
            return (link(a, b) + link(e, f) - link(a, e) - link(b, f), change);
        }
        let old = link(a, b) + link(c, d) + link(e, f);
        let ways = [
            (link(a, c) + link(b, e) + link(d, f), [true, true], false),
            (link(a, d) + link(e, b) + link(c, f), [false, false], true),
            (link(a, d) + link(e, c) + link(b, f), [true, false], true),
            (link(a, e) + link(d, b) + link(c, f), [false, true], true),
        ];
        let (new, reversed, swapped) = ways.into_iter().fold(ways[0], |best, way| if way.0 < best.0 { way } else { best });
        (old - new, Change { hops, reversed, swapped })
    }

    fn apply(&mut self, Change { hops, reversed, swapped }: Change) {
        let [start, middle, end] = hops.map(|hop| 2 * hop + 1);
        for (stretch, reversed) in [start..middle, middle..end].into_iter().zip(reversed) {
            if reversed {
                self.order[stretch].reverse();
            }
        }
        if swapped {
            self.order[start..end].rotate_left(middle - start);
        }
        (start..end).for_each(|place| self.places[self.order[place]] = place);
    }
}
