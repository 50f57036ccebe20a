//! A short route through stops: nearest neighbours first, then chains of exchanges among near ends.
//!
//! The chains are Lin and Kernighan's ("An effective heuristic algorithm for the traveling-salesman problem", 1973),
//! searched best first, so they include every 2-opt and Or-opt move among neighbours. An end is looked at again only
//! when one of its hops has changed, as with Bentley's don't-look bits (1992).

use std::collections::{BinaryHeap, VecDeque};

use kurbo::Vec2;

use crate::base::parallel;
use crate::geometry::index::Points;
use crate::geometry::vector::Vector;

/// How many near ends each end may be linked to. Good routes seldom use any but the nearest few.
const NEIGHBOURS: usize = 7;
/// The most hops that one change may span, which keeps the time near-linear.
const LONGEST_SPAN: usize = 5000;
/// More stops than this take many seconds, so they are routed in districts that fit in the cache and share the threads.
const MOST_AT_ONCE: usize = 200_000;
const DISTRICT: usize = 8000;
/// How many chains one search extends, and how long they may grow.
const EFFORT: usize = 24;
const LONGEST_CHAIN: usize = 12;
/// In millimetres. Smaller gains could be rounding, and go round in circles.
const LEAST_GAIN: f64 = 1e-4;
/// In millimetres: too little to change a route by anything that matters.
const NUDGE: f64 = 1e-5;
/// Steps of the R2 sequence (Roberts, 2018), whose multiples spread evenly over a square.
const R2: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];

/// The most ways into one stop.
pub(super) const MOST_ENTRIES: usize = 16;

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
    let districts = districts(stops);
    let route = |number: usize| {
        let members = &districts[number];
        let own: Vec<&Stop> = members.iter().map(|&stop| &stops[stop]).collect();
        let start = if number == 0 { home } else { own[0].entries()[0].1 };
        within(&own, start).into_iter().map(|(stop, entry)| (members[stop], entry)).collect::<Vec<_>>()
    };
    parallel::each(districts.len(), &route).concat()
}

/// Karp's partition (1977): columns of districts with equal numbers of stops, up one column and down the next.
fn districts(stops: &[Stop]) -> Vec<Vec<usize>> {
    let mut all: Vec<usize> = (0..stops.len()).collect();
    if stops.len() <= MOST_AT_ONCE {
        return vec![all];
    }
    let places: Vec<Vec2> = stops.iter().map(|stop| stop.entries()[0].1).collect();
    let across = (stops.len() as f64 / DISTRICT as f64).sqrt().ceil() as usize;
    all.sort_by(|&a, &b| places[a].x.total_cmp(&places[b].x));
    let mut districts = Vec::new();
    for (number, column) in all.chunks_mut(stops.len().div_ceil(across)).enumerate() {
        column.sort_by(|&a, &b| places[a].y.total_cmp(&places[b].y));
        if number % 2 == 1 {
            column.reverse();
        }
        districts.extend(column.chunks(column.len().div_ceil(across)).map(<[usize]>::to_vec));
    }
    districts
}

fn within(stops: &[&Stop], home: Vec2) -> Vec<(usize, usize)> {
    let greedy = nearest_first(stops, home);
    let ends = greedy.iter().flat_map(|(_, ends)| ends.map(|(_, point)| point));
    let mut tour = Tour::new(std::iter::once(home).chain(ends).collect());
    tour.improve();
    let visit = |&end: &usize| {
        let (stop, entries) = greedy[(end - 1) / 2];
        (stop, entries[(end - 1) % 2].0)
    };
    tour.order[1..tour.order.len() - 1].iter().step_by(2).map(visit).collect()
}

/// A tree's key for a point, nudged by its number since many equal keys make a tree slow.
fn key(point: Vec2, number: usize) -> Vec2 {
    let nudge = |step: f64| NUDGE * (number as f64 * step).fract();
    point + Vec2::new(nudge(R2[0]), nudge(R2[1]))
}

/// Each stop with the entries by which it is entered and left.
fn nearest_first(stops: &[&Stop], mut at: Vec2) -> Vec<(usize, [Entry; 2])> {
    let items = |stop: usize| {
        let entries = stops[stop].entries().iter().enumerate();
        let number = move |entry: usize| MOST_ENTRIES * stop + entry;
        entries.map(move |(entry, &(_, point))| (number(entry), key(point, number(entry))))
    };
    let mut tree = Points::numbered((0..stops.len()).flat_map(items));
    let mut route = Vec::with_capacity(stops.len());
    while let Some(number) = tree.nearest(at) {
        let (stop, entry) = (number / MOST_ENTRIES, number % MOST_ENTRIES);
        for (number, point) in items(stop) {
            tree.remove(number, point);
        }
        let ends = match stops[stop] {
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
struct Search {
    links: Vec<Link>,
    /// By what closing the chain would save, in micrometres.
    promising: BinaryHeap<(i64, usize)>,
    /// For each end, the last search that took it.
    taken_in: Vec<usize>,
    number: usize,
}

impl Tour {
    fn new(points: Vec<Vec2>) -> Self {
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

    fn neighbours(&self) -> Vec<[usize; NEIGHBOURS]> {
        let tree =
            Points::numbered(self.points.iter().enumerate().map(|(end, &point)| (end, key(point, end))));
        parallel::each(self.points.len(), &|end| {
            let near = tree.by_distance(key(self.points[end], end)).map(|(other, _)| other);
            let mut others = near.filter(|&other| other.div_ceil(2) != end.div_ceil(2));
            std::array::from_fn(|_| others.next().unwrap_or(end))
        })
    }

    fn improve(&mut self) {
        let neighbours = self.neighbours();
        let mut search = Search {
            links: Vec::new(),
            promising: BinaryHeap::new(),
            taken_in: vec![0; self.order.len()],
            number: 0,
        };
        let mut pending: VecDeque<usize> = (0..self.points.len()).collect();
        let mut is_pending = vec![true; self.order.len()];
        while let Some(end) = pending.pop_front() {
            is_pending[end] = false;
            let touched = self.improve_at(end, &neighbours, &mut search).unwrap_or_default();
            pending.extend(touched.into_iter().filter(|&end| !std::mem::replace(&mut is_pending[end], true)));
        }
    }

    /// Makes the first chain of exchanges from `end` that shortens the tour, and returns the ends that it touched.
    fn improve_at(
        &mut self,
        end: usize,
        neighbours: &[[usize; NEIGHBOURS]],
        search: &mut Search,
    ) -> Option<Vec<usize>> {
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
        for _ in 0..EFFORT {
            let before = search.promising.pop()?.1;
            let from = search.links[before];
            for &taken in neighbours.get(from.loose).into_iter().flatten().chain([&last]) {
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
                    let ends: Vec<usize> = chain.flat_map(|link| [link.loose, link.taken]).collect();
                    if self.relink(&ends) {
                        return Some(ends);
                    }
                }
                if link.length < LONGEST_CHAIN {
                    search.promising.push(((gain * 1e3) as i64, search.links.len() - 1));
                }
            }
        }
        None
    }

    /// Breaks the hop between each pair of `ends` and links each pair to the next, if that leaves one route.
    fn relink(&mut self, ends: &[usize]) -> bool {
        let count = ends.len();
        let mut cuts: Vec<(usize, usize)> =
            ends.iter().enumerate().map(|(index, &end)| (self.places[end], index)).collect();
        cuts.sort_unstable();
        if cuts[count - 1].0 - cuts[0].0 > 2 * LONGEST_SPAN
            || cuts.windows(2).any(|pair| pair[0].0 == pair[1].0)
        {
            return false;
        }
        let linked = |cut: usize| {
            let other = if cuts[cut].1 % 2 == 1 {
                (cuts[cut].1 + 1) % count
            } else {
                (cuts[cut].1 + count - 1) % count
            };
            cuts.partition_point(|&(place, _)| place < self.places[ends[other]])
        };
        // The stretches that stay whole lie between cuts 1 and 2, 3 and 4, and so on.
        let across = |cut: usize| if cut % 2 == 1 { cut + 1 } else { cut - 1 };
        let entries = std::iter::successors(Some(linked(0)), |&entry| {
            (entry < count - 1).then(|| linked(across(entry)))
        });
        let entries: Vec<usize> = entries.take_while(|&entry| entry < count - 1).collect();
        if entries.len() < count / 2 - 1 {
            return false;
        }
        let mut stretch = Vec::with_capacity(cuts[count - 1].0 - cuts[0].0);
        for (from, to) in entries.into_iter().map(|entry| (cuts[entry].0, cuts[across(entry)].0)) {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn districts_hold_each_stop_once_and_neighbour_each_other() {
        let place = |number: usize| key(Vec2::ZERO, number) / NUDGE;
        let stops: Vec<Stop> =
            (0..=MOST_AT_ONCE).map(|number| Stop::Loop(vec![(0, place(number))])).collect();
        let districts = districts(&stops);
        let mut all = districts.concat();
        all.sort_unstable();
        assert!(districts.len() > 25 && all.into_iter().eq(0..stops.len()));
        assert!(
            districts
                .windows(2)
                .all(|pair| (place(pair[0][pair[0].len() - 1]) - place(pair[1][0])).norm() < 0.4)
        );
    }
}
