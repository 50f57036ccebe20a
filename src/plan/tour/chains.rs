//! Shortens a route by chains of exchanges among near ends.
//!
//! The chains are Lin and Kernighan's ("An effective heuristic algorithm for the traveling-salesman problem", 1973),
//! searched best first, so they include every 2-opt and Or-opt move among neighbours. An end is looked at again only
//! when one of its hops has changed, as with Bentley's don't-look bits (1992).

use std::collections::{BinaryHeap, VecDeque};

use kurbo::Vec2;

use super::tree::Tree;
use crate::base::{parallel, progress};
use crate::geometry::vector::Vector;

/// How many near ends each end may be linked to. Good routes seldom use any but the nearest few.
const NEIGHBOURS: usize = 7;
/// The most hops that one change may span, which keeps the time near-linear.
const LONGEST_SPAN: usize = 5000;
/// In hops.
const LONGEST_CHAIN: usize = 12;
/// In millimetres. Smaller gains could be rounding, and go round in circles.
const LEAST_GAIN: f64 = 1e-4;

/// An end's nearest, the nearest first. Where there are too few, the end itself fills the rest.
type Neighbours = [u32; NEIGHBOURS];

/// Home, the two ends of each stop, and a last end that is near everything. Hop h is from place 2h to 2h + 1.
pub(super) struct Tour {
    points: Vec<Vec2>,
    /// The end at each place of the route, and the place of each end.
    order: Vec<usize>,
    places: Vec<usize>,
}

/// A step of a chain of exchanges: the chain's loose end is linked to `taken`, which leaves its partner loose.
#[derive(Clone, Copy)]
struct Link {
    /// The step before, by its index in the search.
    before: usize,
    taken: usize,
    loose: usize,
    /// The length of the hops broken so far, less that of those made.
    saved: f64,
    length: usize,
}

/// What a search keeps, to be used again by the next.
#[derive(Default)]
struct Search {
    effort: usize,
    links: Vec<Link>,
    /// By what closing the chain would save, in micrometres.
    promising: BinaryHeap<(i64, usize)>,
    /// For each end, the last search that took it.
    taken_in: Vec<usize>,
    number: usize,
    /// Of the last chain that was tried, in pairs.
    ends: Vec<usize>,
}

impl Tour {
    pub fn new(points: Vec<Vec2>) -> Self {
        let order: Vec<usize> = (0..=points.len()).collect();
        Self { points, places: order.clone(), order }
    }

    fn distance(&self, a: usize, b: usize) -> f64 {
        self.points.get(a).zip(self.points.get(b)).map_or(0.0, |(&a, &b)| (a - b).norm())
    }

    /// The other end of an end's hop.
    fn partner(&self, end: usize) -> usize {
        self.order[self.places[end] ^ 1]
    }

    fn neighbours(&self) -> Vec<Neighbours> {
        let tree = Tree::new(self.points.iter().copied().enumerate());
        parallel::each(self.points.len(), &|end| {
            let near = tree.around(end, self.points[end], |other| other.div_ceil(2) != end.div_ceil(2));
            near.map(|other| other.unwrap_or(end) as u32)
        })
    }

    /// The end at each place of a shorter route. `effort` is how many chains one search extends.
    #[inline(never)]
    pub fn improved(mut self, effort: usize) -> Vec<usize> {
        let neighbours = self.neighbours();
        let mut search = Search { effort, taken_in: vec![0; self.order.len()], ..Search::default() };
        let mut pending: VecDeque<usize> = (0..self.points.len()).collect();
        let mut is_pending = vec![true; self.order.len()];
        while let Some(end) = pending.pop_front() {
            is_pending[end] = false;
            if self.improve_at(end, &neighbours, &mut search) {
                pending.extend(
                    search.ends.iter().filter(|&&end| !std::mem::replace(&mut is_pending[end], true)),
                );
            }
            progress::advance(usize::from(search.number < self.points.len()));
        }
        self.order
    }

    /// Makes the first chain of exchanges from `end` that shortens the tour, if there is one.
    fn improve_at(&mut self, end: usize, neighbours: &[Neighbours], search: &mut Search) -> bool {
        let (anchor, last) = (self.partner(end), self.points.len());
        search.number += 1;
        search.links.clear();
        search.promising.clear();
        search.links.push(Link {
            before: 0,
            taken: anchor,
            loose: end,
            saved: self.distance(end, anchor),
            length: 1,
        });
        search.promising.push((0, 0));
        (search.taken_in[end], search.taken_in[anchor]) = (search.number, search.number);
        for _ in 0..search.effort {
            let Some((_, before)) = search.promising.pop() else { break };
            let from = search.links[before];
            let near = neighbours.get(from.loose).map_or(&[][..], |near| &near[..]);
            for at in 0..=near.len() {
                let taken = near.get(at).map_or(last, |&taken| taken as usize);
                let rest = from.saved - self.distance(from.loose, taken);
                if rest <= 0.0
                    || taken == from.taken
                    || std::mem::replace(&mut search.taken_in[taken], search.number) == search.number
                {
                    continue;
                }
                let loose = self.partner(taken);
                let link = Link {
                    before,
                    taken,
                    loose,
                    saved: rest + self.distance(taken, loose),
                    length: from.length + 1,
                };
                let gain = link.saved - self.distance(loose, anchor);
                search.links.push(link);
                if gain > LEAST_GAIN {
                    let chain = std::iter::successors(Some(link), |link| {
                        (link.length > 1).then(|| search.links[link.before])
                    });
                    search.ends.clear();
                    chain.for_each(|link| search.ends.extend([link.loose, link.taken]));
                    if self.relink(&search.ends) {
                        return true;
                    }
                }
                if link.length < LONGEST_CHAIN {
                    search.promising.push(((gain * 1e3) as i64, search.links.len() - 1));
                }
            }
        }
        false
    }

    /// Breaks the hop between each pair of `ends` and links each pair to the next, if that leaves one route.
    fn relink(&mut self, ends: &[usize]) -> bool {
        let count = ends.len();
        // Each end's place, and its index among the ends.
        let cuts = &mut [(0, 0); 2 * LONGEST_CHAIN][..count];
        (0..count).for_each(|index| cuts[index] = (self.places[ends[index]], index));
        cuts.sort_unstable();
        if cuts[count - 1].0 - cuts[0].0 > 2 * LONGEST_SPAN
            || cuts.windows(2).any(|pair| pair[0].0 == pair[1].0)
        {
            return false;
        }
        let mut cut_of = [0; 2 * LONGEST_CHAIN];
        (0..count).for_each(|cut| cut_of[cuts[cut].1] = cut);
        let linked = |cut: usize| match cuts[cut].1 {
            0 => cut_of[count - 1],
            index if index == count - 1 => cut_of[0],
            index if index % 2 == 1 => cut_of[index + 1],
            index => cut_of[index - 1],
        };
        // The stretches that stay whole lie between cuts 1 and 2, 3 and 4, and so on.
        let across = |cut: usize| if cut % 2 == 1 { cut + 1 } else { cut - 1 };
        let entries = std::iter::successors(Some(linked(0)), |&entry| {
            (entry < count - 1).then(|| linked(across(entry)))
        });
        let entries = entries.take_while(|&entry| entry < count - 1);
        if entries.clone().count() < count / 2 - 1 {
            return false;
        }
        let mut stretch = Vec::with_capacity(cuts[count - 1].0 - cuts[0].0);
        for (from, to) in entries.map(|entry| (cuts[entry].0, cuts[across(entry)].0)) {
            match from < to {
                true => stretch.extend(&self.order[from..=to]),
                false => stretch.extend(self.order[to..=from].iter().rev()),
            }
        }
        for (place, end) in (cuts[0].0 + 1..).zip(stretch) {
            (self.order[place], self.places[end]) = (end, place);
        }
        true
    }
}
