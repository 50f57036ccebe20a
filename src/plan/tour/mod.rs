//! A short route through stops: nearest neighbours first, then [`chains`] of exchanges among near ends.

mod chains;
mod tree;

use kurbo::Vec2;

use crate::base::{parallel, progress};
use chains::Tour;
use tree::Tree;

/// More stops than this take seconds, so they are routed in districts that fit in the cache and share the threads.
const MOST_AT_ONCE: usize = 200_000;
const DISTRICT: usize = 4000;
/// How many chains one search extends, in a whole turn and in a district. Among so many stops, lifting the pen takes
/// far longer than the hops between them.
const EFFORT: usize = 24;
const EFFORT_IN_DISTRICTS: usize = 6;
/// The most ways into one stop.
pub(super) const MOST_ENTRIES: usize = 16;

/// A stop is reached, and then each of its ends is looked at.
pub(super) const STEPS: usize = 3;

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
///
/// Each stop is [`STEPS`] steps of the stage.
pub(super) fn shortest(stops: &[Stop], home: Vec2) -> Vec<(usize, usize)> {
    let districts = districts(stops);
    let effort = if districts.len() > 1 { EFFORT_IN_DISTRICTS } else { EFFORT };
    let route = |number: usize| {
        let members = &districts[number];
        let own: Vec<&Stop> = members.iter().map(|&stop| &stops[stop]).collect();
        let start = if number == 0 { home } else { own[0].entries()[0].1 };
        within(&own, start, effort)
            .into_iter()
            .map(|(stop, entry)| (members[stop], entry))
            .collect::<Vec<_>>()
    };
    parallel::each(districts.len(), &route).concat()
}

/// Karp's partition (1977): columns of districts with equal numbers of stops, up one column and down the next.
fn districts(stops: &[Stop]) -> Vec<Vec<usize>> {
    if stops.len() <= MOST_AT_ONCE {
        return vec![(0..stops.len()).collect()];
    }
    let mut all: Vec<(Vec2, usize)> = stops.iter().map(|stop| stop.entries()[0].1).zip(0..).collect();
    let across = (stops.len() as f64 / DISTRICT as f64).sqrt().ceil() as usize;
    all.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
    let mut districts = Vec::new();
    for (number, column) in all.chunks_mut(stops.len().div_ceil(across)).enumerate() {
        column.sort_by(|a, b| a.0.y.total_cmp(&b.0.y));
        if number % 2 == 1 {
            column.reverse();
        }
        for district in column.chunks(column.len().div_ceil(across)) {
            districts.push(district.iter().map(|&(_, stop)| stop).collect());
        }
    }
    districts
}

fn within(stops: &[&Stop], home: Vec2, effort: usize) -> Vec<(usize, usize)> {
    let greedy = nearest_first(stops, home);
    let ends = greedy.iter().flat_map(|(_, ends)| ends.map(|(_, point)| point));
    let order = Tour::new(std::iter::once(home).chain(ends).collect()).improved(effort);
    let visit = |&end: &usize| {
        let (stop, entries) = greedy[(end - 1) / 2];
        (stop, entries[(end - 1) % 2].0)
    };
    order[1..order.len() - 1].iter().step_by(2).map(visit).collect()
}

/// Each stop with the entries by which it is entered and left.
#[inline(never)]
fn nearest_first(stops: &[&Stop], mut at: Vec2) -> Vec<(usize, [Entry; 2])> {
    let items = |stop: usize| {
        let entries = stops[stop].entries().iter().enumerate();
        entries.map(move |(entry, &(_, point))| (MOST_ENTRIES * stop + entry, point))
    };
    let mut tree = Tree::new((0..stops.len()).flat_map(items));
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
        progress::advance(1);
    }
    route
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn districts_hold_each_stop_once_and_neighbour_each_other() {
        let place = tree::spread;
        let stops: Vec<Stop> =
            (0..=MOST_AT_ONCE).map(|number| Stop::Loop(vec![(0, place(number))])).collect();
        let districts = districts(&stops);
        let mut all = districts.concat();
        all.sort_unstable();
        assert!(districts.len() > 25 && all.into_iter().eq(0..stops.len()));
        assert!(
            districts
                .windows(2)
                .all(|pair| (place(pair[0][pair[0].len() - 1]) - place(pair[1][0])).hypot() < 0.4)
        );
    }
}
