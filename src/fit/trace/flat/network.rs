//! The curves of all borders. A border that passes a junction is fitted as one, so that it stays straight or fair
//! there, and the borders that end on it are brought onto it.

use std::collections::BTreeMap;

use kurbo::{ParamCurveNearest, Vec2};

use super::cracks::{Cell, Chain, corner_place};
use super::outline::{Outline, Sample, Setting, meeting_place};
use crate::base::parallel;
use crate::geometry::curve::{Builder, Curve, Segment};
use crate::geometry::vector::Vector;

/// Two borders are one if it turns by less than this many degrees at their junction.
const MOST_TURN: f64 = 35.0;
/// A border's direction at a junction is taken over this many samples.
const HEADING: usize = 7;
/// The doubt of the sample next to a junction, where three paints mix, and of the junction's own corner, in pixels.
const BESIDE_JUNCTION: f64 = 0.3;
const OF_JUNCTION: f64 = 1.0;
/// A piece this long tells its course as well as any, in pixels.
const TELLING: f64 = 5.0;
/// How far a junction may be from its corner of pixels.
const REACH: f64 = 2.0;
/// A junction this near a node of the border that passes it is at that node.
const AT_NODE: f64 = 0.6;
/// Moving a border's end moves the junctions on it a little. This many rounds settle them.
const ROUNDS: usize = 3;
/// To which the nearest place on a cubic is found.
const ACCURACY: f64 = 1e-9;

/// A chain, and whether it is taken from its end to its start.
pub(super) type Step = (usize, bool);

/// Chains that go on from each other.
struct Route {
    steps: Vec<Step>,
    is_ring: bool,
}

pub(super) struct Network {
    /// One for each route.
    curves: Vec<Curve>,
    /// For each chain.
    spans: Vec<Span>,
}

/// A part of a route's curve.
#[derive(Clone, Copy, Default)]
struct Span {
    route: usize,
    places: [f64; 2],
    /// The junctions at those, which on a ring may be anywhere.
    ends: Option<[Vec2; 2]>,
    /// Whether its chain runs against the route.
    is_backward: bool,
}

/// The corner at which a step starts.
pub(super) fn start(chains: &[Chain], (chain, is_backward): Step) -> Cell {
    let cracks = &chains[chain].cracks;
    if is_backward { cracks[cracks.len() - 1].to() } else { cracks[0].from }
}

pub(super) fn reversed((chain, is_backward): Step) -> Step {
    (chain, !is_backward)
}

impl Network {
    pub fn of(chains: &[Chain], samples: &[Vec<Sample>], setting: Setting) -> Self {
        let routes = routes(chains, samples);
        let outlines = parallel::map(&routes, |route| outline(route, chains, samples, setting));
        let mut courses = BTreeMap::<Cell, Vec<_>>::new();
        for (corner, outline, sample) in outlines
            .iter()
            .flat_map(|(outline, stops)| stops.iter().map(move |stop| (stop.0, outline, stop.1)))
        {
            let (circle, length) = outline.course(sample);
            courses.entry(corner).or_default().push((circle, (length / TELLING).min(1.0).powi(4)));
        }
        let mut junctions: BTreeMap<Cell, Vec2> = courses
            .iter()
            .map(|(&corner, courses)| (corner, meeting_place(courses, corner_place(corner), REACH)))
            .collect();
        let ends = |route: &Route, junctions: &BTreeMap<Cell, Vec2>| {
            [route.steps[0], reversed(route.steps[route.steps.len() - 1])]
                .map(|step| junctions.get(&start(chains, step)).copied().unwrap_or_default())
        };
        let mut curves =
            parallel::each(routes.len(), &|index| outlines[index].0.curve(ends(&routes[index], &junctions)));

        let mut spans = vec![Span::default(); chains.len()];
        for _ in 0..ROUNDS {
            for (index, route) in routes.iter().enumerate() {
                if !route.is_ring {
                    curves[index] = with_ends(&curves[index], ends(route, &junctions));
                }
                let places = places(route, &curves[index], chains, &mut junctions);
                for (&(chain, is_backward), pair) in route.steps.iter().zip(places.windows(2)) {
                    spans[chain] = Span { route: index, places: [pair[0], pair[1]], ends: None, is_backward };
                }
            }
        }
        for (chain, span) in spans.iter_mut().enumerate().filter(|(chain, _)| !chains[*chain].is_ring) {
            span.ends = Some(
                [span.is_backward, !span.is_backward]
                    .map(|is_backward| junctions[&start(chains, (chain, is_backward))]),
            );
        }
        Self { curves, spans }
    }

    /// The closed curve of steps that lead back to their start. It has no node where it only passes a junction.
    pub fn ring(&self, steps: &[Step]) -> Curve {
        let is_against = |(chain, is_backward): Step| is_backward != self.spans[chain].is_backward;
        let goes_on = |&before: &Step, &after: &Step| {
            let [one, other] = [before, after].map(|step| self.spans[step.0]);
            let [end, start] = if is_against(before) {
                [one.places[0], other.places[1]]
            } else {
                [one.places[1], other.places[0]]
            };
            let curve = &self.curves[one.route];
            let is_lap =
                curve.is_closed() && ((end - start).abs() - curve.segment_count() as f64).abs() < ACCURACY;
            one.route == other.route && is_against(before) == is_against(after) && (end == start || is_lap)
        };
        let count = steps.len();
        let Some(first) =
            (0..count).find(|&index| !goes_on(&steps[(index + count - 1) % count], &steps[index]))
        else {
            let whole = &self.curves[self.spans[steps[0].0].route];
            return if is_against(steps[0]) { whole.reversed() } else { whole.clone() };
        };
        let turned = [&steps[first..], &steps[..first]].concat();
        let mut builder = None;
        for run in turned.chunk_by(goes_on) {
            let mut spans: Vec<Span> = run.iter().map(|step| self.spans[step.0]).collect();
            if is_against(run[0]) {
                spans.reverse();
            }
            let part = self.part(&spans);
            let part = if is_against(run[0]) { part.reversed() } else { part };
            let builder = builder.get_or_insert_with(|| Builder::new(part.start()));
            if part.controls().iter().any(|&point| point != part.start()) {
                builder.append(&part);
            }
        }
        builder.unwrap_or_else(|| Builder::new(Vec2::ZERO)).finish(true)
    }

    /// Takes spans that follow each other along a route.
    fn part(&self, spans: &[Span]) -> Curve {
        let (first, last) = (spans[0], spans[spans.len() - 1]);
        let curve = &self.curves[first.route];
        let (from, mut to) = (first.places[0], last.places[1]);
        if spans.windows(2).any(|pair| pair[1].places[0] < pair[0].places[1]) {
            to += curve.segment_count() as f64;
        }
        match first.ends.zip(last.ends) {
            Some(([start, _], [_, end])) if from < to => with_ends(&curve.part(from, to), [start, end]),
            Some(([start, _], [_, end])) => Curve::polyline(&[start, end], false),
            None => curve.clone(),
        }
    }
}

/// At each junction, the two chains that go on from each other best are one.
fn routes(chains: &[Chain], samples: &[Vec<Sample>]) -> Vec<Route> {
    let mut leaving = BTreeMap::<Cell, Vec<Step>>::new();
    let steps = || (0..chains.len()).flat_map(|chain| [(chain, false), (chain, true)]);
    for step in steps().filter(|step| !chains[step.0].is_ring) {
        leaving.entry(start(chains, step)).or_default().push(step);
    }
    // What follows the step that arrives where this one leaves.
    let mut onward = BTreeMap::<Step, Step>::new();
    for (&corner, steps) in &leaving {
        let heading = |(chain, is_backward): Step| {
            let own = &samples[chain];
            let at = |index: usize| own[if is_backward { own.len() - 1 - index } else { index }].point;
            let far = HEADING.min(own.len() - 1);
            at(far) - if far > 2 { at(1) } else { corner_place(corner) }
        };
        let pairs = steps
            .iter()
            .flat_map(|&one| steps.iter().filter(move |&&other| one < other).map(move |&other| (one, other)));
        let turns =
            pairs.map(|(one, other)| ((-heading(one)).angle_to(heading(other)).to_degrees(), one, other));
        if let Some((_, one, other)) =
            turns.filter(|turn| turn.0 < MOST_TURN).min_by(|a, b| a.0.total_cmp(&b.0))
        {
            onward.extend([(one, other), (other, one)]);
        }
    }
    let (mut routes, mut is_taken) = (Vec::new(), vec![false; chains.len()]);
    // What is left after the open routes is rings.
    for first in steps().filter(|step| !onward.contains_key(step)).chain(steps()) {
        let (mut steps, mut next) = (Vec::new(), Some(first));
        while let Some(step) = next.filter(|step| !std::mem::replace(&mut is_taken[step.0], true)) {
            steps.push(step);
            next = onward.get(&reversed(step)).copied();
        }
        if !steps.is_empty() {
            routes.push(Route { steps, is_ring: chains[first.0].is_ring || next.is_some() });
        }
    }
    routes
}

/// With each junction on the way and the number of its sample.
fn outline<'a>(
    route: &Route,
    chains: &[Chain],
    samples: &[Vec<Sample>],
    setting: Setting<'a>,
) -> (Outline<'a>, Vec<(Cell, usize)>) {
    let (mut all, mut stops) = (Vec::new(), Vec::new());
    for &step in &route.steps {
        let mut own = samples[step.0].clone();
        if step.1 {
            own.reverse();
 own.iter_mut().for_each(|sample| sample.sides.reverse());
        }
        if !chains[step.0].is_ring {
            stops.push((start(chains, step), all.len()));
            for end in [0, own.len() - 1] {
                own[end].doubt = own[end].doubt.max(BESIDE_JUNCTION);
            }
        }
        all.extend(own);
    }
    if !route.is_ring {
        let last = start(chains, reversed(route.steps[route.steps.len() - 1]));
        // One sample has no direction.
        if all.len() == 1 {
            let of_corner = |corner: Cell| Sample { point: corner_place(corner), doubt: OF_JUNCTION, ..all[0] };
all = vec![of_corner(stops[0].0), all[0], of_corner(last)];
        }
        stops.push((last, all.len() - 1));
    }
    let count = all.len();
    let (outline, first) = Outline::of(all, route.is_ring, setting);
    stops.iter_mut().for_each(|stop| stop.1 = (stop.1 + count - first) % count);
    (outline, stops)
}

/// Where on a route's curve each of its steps starts, and the last ends. It puts the junctions that it passes there.
fn places(route: &Route, curve: &Curve, chains: &[Chain], junctions: &mut BTreeMap<Cell, Vec2>) -> Vec<f64> {
    let count = curve.segment_count() as f64;
    if chains[route.steps[0].0].is_ring {
        return vec![0.0, count];
    }
    let mut places = if route.is_ring { Vec::new() } else { vec![0.0] };
    for (number, &step) in route.steps.iter().enumerate().skip(places.len()) {
        let Some(junction) = junctions.get_mut(&start(chains, step)) else { continue };
        let from = places.last().copied().unwrap_or(0.0);
        let to = if route.is_ring { places.first().map_or(count, |first| first + count) } else { count };
        let reach = number.checked_sub(1).map_or(f64::INFINITY, |before| chains[route.steps[before].0].cracks.len() as f64);
        let place = nearest_place(curve, *junction, [from, to], reach);
        *junction = curve.point_at(if place > count { place - count } else { place });
        places.push(place);
    }
    places.push(if route.is_ring { places[0] + count } else { count });
    places
}

/// The nearest place to a point between two. A curve may pass it again, so the length of the `cracks` up to it tells
/// how far along to look: at most as far, and for a diagonal 1/√2 of that.
fn nearest_place(curve: &Curve, point: Vec2, [from, to]: [f64; 2], cracks: f64) -> f64 {
    let (mut best, mut done) = ((f64::INFINITY, from), 0.0);
    for (lap, (index, start, end)) in (from as u32..).zip(curve.stretches(from, to)) {
        if done > cracks + 2.0 * REACH {
            break;
        }
        let cubic = curve.cubic::<Vec2>(index).part(start, end);
        let found = cubic.top_view().nearest(point.to_point(), ACCURACY);
        let (length, mut t) = (cubic.rough_length(), start + (end - start) * found.t);
        if start == 0.0 && (cubic.0[0] - point).norm() < AT_NODE {
            t = 0.0;
        } else if end == 1.0 && (cubic.0[3] - point).norm() < AT_NODE {
            t = 1.0;
        }
        let too_soon = if cracks.is_finite() { cracks / 2.0 - REACH - done - length } else { 0.0 };
        let cost = found.distance_sq.sqrt() + too_soon.max(0.0);
        if cost < best.0 {
            best = (cost, f64::from(lap) + t);
        }
        done += length;
    }
    best.1.clamp(from, to)
}

fn with_ends(curve: &Curve, [start, end]: [Vec2; 2]) -> Curve {
    let mut segments: Vec<Segment> = curve.exact_segments().collect();
    let last = segments.len() - 1;
    segments[0] = segments[0].starting_from(start);
    segments[last] = segments[last].reversed().starting_from(end).reversed();
    Curve::from_segments(&segments, false)
}
