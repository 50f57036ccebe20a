//! The primitives that have too few points, or too coarse ones, to show what they are, but are tangent to others.

use super::joints::{Joint, Meeting};
use super::outline::Outline;
use super::run::{Kind, LEAST_HEIGHT, Run};
use super::runs;
use super::search::Search;
use crate::base::quantile::median;

/// A line beside an arc is straight to within this many times what the arc's own points miss it by,
const MISS_FACTOR: f64 = 3.0;
/// and this share of the arc's height, since a few points may happen to miss it by nothing.
const HEIGHT_SHARE: f64 = 1e-3;

/// The runs, and those that follow on from them.
#[inline(never)]
pub(super) fn with_tangent_runs(outline: &Outline, mut runs: Vec<Run>) -> Vec<Run> {
    // A few points may happen to miss their circle by far less than their rounding, which the other runs show.
    let usual = median(runs.iter().filter(|run| run.last - run.first > 1).map(|run| run.miss));
    runs.iter_mut().for_each(|run| run.miss = run.miss.max(usual));

    runs.dedup_by(|next, run| merged(outline, run, next).map(|both| *run = both).is_some());
    if let [first, .., last] = runs[..]
        && outline.closed
        && let Some(both) = merged(outline, &last, &first.shifted(outline.count()))
    {
        runs.remove(0);
        runs.pop();
        runs.push(both);
    }
    // A lap on, there is room to count backward.
    let lap = if outline.closed { outline.count() } else { 0 };
    let mut all: Vec<Run> = runs.iter().map(|run| run.shifted(lap)).collect();
    let count = all.len();
    let mut added = Vec::new();
    // Gap `index` is before that run. On a closed path, the gap after the last is the one before the first.
    for index in usize::from(outline.closed)..=count {
        let before = index.checked_sub(1).map(|previous| all[previous]);
        let after =
            all.get(index).copied().or(all.first().filter(|_| outline.closed).map(|run| run.shifted(lap)));
        let mut gap = Gap { outline, before, after };
        if let Some(run) = gap.lengthen(true) {
            all[index - 1].last = run.last;
        }
        if let Some(run) = gap.lengthen(false) {
            all[index % count].first = run.first - if index == count { lap } else { 0 };
        }
        while let Some(run) = gap.fill(true).or_else(|| gap.fill(false)) {
            added.push(run);
        }
    }
    all.extend(added);
    runs::in_order(outline, all)
}

/// One run for two that are parts of it.
fn merged(outline: &Outline, run: &Run, next: &Run) -> Option<Run> {
    let miss = run.miss.max(next.miss);
    let is_alike = run.circle.is_line() == next.circle.is_line() && next.last - run.first <= outline.count();
    let is_near = run.circle.offset(outline.point(next.first)).abs() < outline.tolerance;
    let is_parted =
        |vertex: usize| outline.is_break(vertex) || !run.circle.is_line() && outline.is_long_edge(vertex);
    if !is_alike || !is_near || (run.last.min(next.first)..=run.last.max(next.first)).any(is_parted) {
        return None;
    }
    let kind = if run.circle.is_line() { Kind::Line } else { Kind::Arc };
    let both = Run::fit(outline, kind, run.first, next.last).filter(|both| both.miss < MISS_FACTOR * miss)?;
    Some(Run { miss: both.miss.max(miss), ..both })
}

/// The vertices between two runs, or between a run and an end of the path.
struct Gap<'a> {
    outline: &'a Outline<'a>,
    before: Option<Run>,
    after: Option<Run>,
}

impl Gap<'_> {
    /// Lets the run before the gap, or else the one after, take the points in it that are on its circle too.
    fn lengthen(&mut self, forward: bool) -> Option<Run> {
        let (known, (first, last)) = (if forward { self.before? } else { self.after? }, self.room(forward)?);
        let (outline, within) = (self.outline, MISS_FACTOR * known.miss);
        let is_on = |&vertex: &usize| {
            let edge = if forward { vertex - 1 } else { vertex };
            known.circle.offset(outline.point(vertex)).abs() <= within && !outline.is_long_edge(edge)
        };
        if outline.is_break(if forward { first } else { last }) {
            return None;
        }
        let run = match forward {
            true => Run { last: (first + 1..=last).take_while(is_on).last()?, ..known },
            false => Run { first: (first..last).rev().take_while(is_on).last()?, ..known },
        };
        *(if forward { &mut self.before } else { &mut self.after }) = Some(run);
        Some(run)
    }

    /// The vertices from the gap's start if `forward`, and else to its end, as far as the next break. `None` if the
    /// runs on its two sides meet.
    fn room(&self, forward: bool) -> Option<(usize, usize)> {
        let first = self.before.map_or(0, |run| run.last);
        let last = self.after.map_or(self.outline.count() - 1, |run| run.first);
        let joint = self.before.zip(self.after).and_then(|(before, after)| self.joint(&before, &after, true));
        // Where two runs only cross, a short line that touches both is likelier.
        if first >= last || joint.is_some_and(|joint| joint.meeting != Meeting::Crossing) {
            return None;
        }
        let is_stop = |&vertex: &usize| self.outline.is_break(vertex);
        Some(match forward {
            true => (first, (first + 1..last).find(is_stop).unwrap_or(last)),
            false => ((first + 1..last).rfind(is_stop).unwrap_or(first), last),
        })
    }

    /// Takes a new run from the gap's start if `forward`, and else from its end.
    fn fill(&mut self, forward: bool) -> Option<Run> {
        let (known, other) = if forward { (self.before?, self.after) } else { (self.after?, self.before) };
        let (first, last) = self.room(forward)?;
        // Equal steps may have passed the joint by.
        let skips = [(first, last), if forward { (first + 1, last) } else { (first, last - 1) }];
        let run = skips.into_iter().filter(|(first, last)| last > first).find_map(|(first, last)| {
            let line = self.line(&known, (first, last), forward);
            line.or_else(|| self.arc(&known, other, (first, last), forward))
        })?;
        *(if forward { &mut self.before } else { &mut self.after }) = Some(run);
        Some(run)
    }

    /// Of a run with the one that follows it in the direction of filling.
    fn joint(&self, run: &Run, next: &Run, forward: bool) -> Option<Joint> {
        if forward {
            Joint::between(self.outline, run, next)
        } else {
            Joint::between(self.outline, next, run)
        }
    }

    fn touches(&self, run: &Run, next: &Run, forward: bool) -> bool {
        self.joint(run, next, forward).is_some_and(|joint| joint.meeting == Meeting::Tangent)
    }

    /// The line that leaves a known arc, if it stops clearly or fills the room.
    fn line(&self, known: &Run, (first, last): (usize, usize), forward: bool) -> Option<Run> {
        let within = MISS_FACTOR * known.miss + HEIGHT_SHARE * known.height;
        let reach = Search { outline: self.outline, kind: Kind::Line, first, last }.reach(forward, within);
        let (from, to) = if forward { (first, reach) } else { (reach, last) };
        let run = Run::fit(self.outline, Kind::Line, from, to)?;
        let stops = (from, to) == (first, last)
            || Run { miss: run.miss.max(known.miss), ..run }.stops(self.outline, forward);
        (stops && self.touches(known, &run, forward)).then_some(run)
    }

    /// The arc that fills the room, if its points and tangents together are two more than any circle would meet.
    fn arc(
        &self,
        known: &Run,
        other: Option<Run>,
        (first, last): (usize, usize),
        forward: bool,
    ) -> Option<Run> {
        if last - first < 2 || (first..last).any(|from| self.outline.is_long_edge(from)) {
            return None;
        }
        let run = Run::fit(self.outline, Kind::Arc, first, last)
            .filter(|run| run.height >= LEAST_HEIGHT * run.miss)?;
        let touches_other = other.is_some_and(|other| self.touches(&run, &other, forward));
        let is_enough = touches_other || last - first > 2 && run.stops(self.outline, forward);
        (is_enough && self.touches(known, &run, forward)).then_some(run)
    }
}
