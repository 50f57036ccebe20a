//! The curves of all borders. A border that passes a junction is fitted as one of the [`routes`], so that it stays
//! straight or fair there. The borders that end on it are brought to their [`places`] on it.

mod places;
mod routes;

use std::collections::BTreeMap;

use kurbo::Vec2;

use super::cracks::{Cell, Chain, Step, corner_place};
use super::outline::{Outline, Sample, Setting, meeting_place};
use crate::base::parallel;
use crate::geometry::curve::{Builder, Curve, Segment};
use places::Track;
use routes::Route;

/// A piece this long tells its course as well as any, in pixels. A shorter one soon counts for little.
const TELLING: f64 = 5.0;
/// How far a junction may be from its corner of pixels.
const REACH: f64 = 2.0;
/// Moving a border's end moves the junctions on it a little. This many rounds settle them.
const ROUNDS: usize = 3;

/// Samples are further apart than this along their curve, in pixels.
const LEAST_SPACING: f64 = 0.4;

/// Places that are nearer than this differ only by rounding.
const ROUNDING: f64 = 1e-9;

type Junctions = BTreeMap<Cell, Vec2>;

pub(super) struct Network {
    /// One for each route, with its number of steps.
    curves: Vec<(Curve, usize)>,
    /// One for each chain.
    spans: Vec<Span>,
}

/// A chain's part of a route's curve.
#[derive(Clone, Copy, Default)]
struct Span {
    route: usize,
    /// Its step's number in the route, and whether the chain runs against that.
    number: usize,
    is_backward: bool,
    /// The place at which it starts, and how far on it ends.
    from: f64,
    extent: f64,
    ends: [Vec2; 2],
}

impl Network {
    pub fn of(chains: &[Chain], samples: &[Vec<Sample>], setting: Setting) -> Self {
        let routes = routes::all(chains, samples);
        let outlines = parallel::stage("tracing outlines", &routes, |route| {
            Outline::of(&route.samples, route.is_ring, setting)
        });
        let mut junctions = junctions(&routes, &outlines);
        let mut curves =
            parallel::each(routes.len(), &|index| outlines[index].curve(ends(&routes[index], &junctions)));
        let mut places = vec![Vec::new(); routes.len()];
        for _ in 0..ROUNDS {
            for (index, route) in routes.iter().enumerate() {
                if !route.is_ring {
                    curves[index] = with_ends(&curves[index], ends(route, &junctions));
                }
                places[index] = settle(route, &outlines[index], &curves[index], &mut junctions);
            }
        }
        let mut spans = vec![Span::default(); chains.len()];
        for (index, (route, places)) in routes.iter().zip(places).enumerate() {
            let extents = extents(route, &curves[index], &places);
            for (number, &Step { chain, is_backward }) in route.steps.iter().enumerate() {
                spans[chain] = Span { route: index, number, is_backward, ..Span::default() };
                if let Some(&from) = places.get(number) {
                    let ends =
                        [number, number + 1].map(|stop| junctions[&route.stops[stop % route.stops.len()].0]);
                    spans[chain] = Span { from, extent: extents[number], ends, ..spans[chain] };
                }
            }
        }
        Self { curves: curves.into_iter().zip(routes.iter().map(|route| route.steps.len())).collect(), spans }
    }

    /// The closed curve of steps that lead back to their start. It has no node where it only passes a junction.
    pub fn ring(&self, steps: &[Step]) -> Curve {
        let count = steps.len();
        let Some(first) =
            (0..count).find(|&index| !self.goes_on(steps[(index + count - 1) % count], steps[index]))
        else {
            let (whole, _) = &self.curves[self.spans[steps[0].chain].route];
            return if self.is_against(steps[0]) { whole.reversed() } else { whole.clone() };
        };
        let turned = [&steps[first..], &steps[..first]].concat();
        let parts: Vec<Curve> = turned
            .chunk_by(|&before, &after| self.goes_on(before, after))
            .map(|run| self.part(run))
            .collect();
        let mut builder = Builder::new(parts[0].start());
        for part in parts.iter().filter(|part| part.controls().iter().any(|&point| point != part.start())) {
            builder.append(part);
        }
        builder.finish(true)
    }

    fn is_against(&self, step: Step) -> bool {
        step.is_backward != self.spans[step.chain].is_backward
    }

    fn goes_on(&self, before: Step, after: Step) -> bool {
        let [first, second] = if self.is_against(before) { [after, before] } else { [before, after] }
            .map(|step| self.spans[step.chain]);
        let (curve, steps) = &self.curves[first.route];
        let next = if curve.is_closed() { (first.number + 1) % steps } else { first.number + 1 };
        first.route == second.route
            && self.is_against(before) == self.is_against(after)
            && second.number == next
    }

    /// Takes steps that go on from each other.
    fn part(&self, run: &[Step]) -> Curve {
        let mut spans: Vec<Span> = run.iter().map(|step| self.spans[step.chain]).collect();
        if self.is_against(run[0]) {
            spans.reverse();
        }
        let (first, extent) = (spans[0], spans.iter().map(|span| span.extent).sum::<f64>());
        let ends = [first.ends[0], spans[spans.len() - 1].ends[1]];
        // Rounding must not start a segment of no length.
        let to = first.from + extent;
        let to = if (to - to.round()).abs() < ROUNDING { to.round() } else { to };
        let part = if to > first.from {
            with_ends(&self.curves[first.route].0.part(first.from, to), ends)
        } else {
            Curve::polyline(&ends, false)
        };
        if self.is_against(run[0]) { part.reversed() } else { part }
    }
}

/// Each is where the borders at it would meet.
fn junctions(routes: &[Route], outlines: &[Outline]) -> Junctions {
    let mut courses = BTreeMap::<Cell, Vec<_>>::new();
    for (route, outline) in routes.iter().zip(outlines) {
        for &(corner, sample) in &route.stops {
            let (circle, length) = outline.course(sample);
            courses.entry(corner).or_default().push((circle, (length / TELLING).min(1.0).powi(4)));
        }
    }
    courses
        .iter()
        .map(|(&corner, courses)| (corner, meeting_place(courses, corner_place(corner), REACH)))
        .collect()
}

fn ends(route: &Route, junctions: &Junctions) -> [Vec2; 2] {
    [route.stops.first(), route.stops.last()].map(|stop| stop.map_or(Vec2::ZERO, |stop| junctions[&stop.0]))
}

/// The place of each of a route's stops. The junctions that it passes are moved there.
#[inline(never)]
fn settle(route: &Route, outline: &Outline, curve: &Curve, junctions: &mut Junctions) -> Vec<f64> {
    let (track, mut places) = (Track::new(curve), Vec::new());
    for (number, &(corner, sample)) in route.stops.iter().enumerate() {
        if !route.is_ring && (number == 0 || number == route.steps.len()) {
            places.push(if number == 0 { 0.0 } else { curve.segment_count() as f64 });
            continue;
        }
        let junction = junctions[&corner];
        let margins = [sample, route.samples.len() - sample]
            .map(|count| if route.is_ring { 0.0 } else { LEAST_SPACING * count as f64 });
        places.push(track.passing(junction, outline.course(sample).0.direction_at(junction), margins));
        junctions.insert(corner, curve.point_at(places[number]));
    }
    places
}

/// How far on each step ends from where it starts.
fn extents(route: &Route, curve: &Curve, places: &[f64]) -> Vec<f64> {
    if !route.is_ring {
        return places.windows(2).map(|pair| pair[1] - pair[0]).collect();
    }
    let (track, count, mut extents) = (Track::new(curve), route.samples.len(), Vec::new());
    for (number, &(_, sample)) in route.stops.iter().enumerate() {
        let samples = route.stops.get(number + 1).map_or(count, |next| next.1) - sample;
        extents.push(track.step_round(
            places[number],
            places[(number + 1) % places.len()],
            samples as f64 / count as f64,
        ));
    }
    extents
}

fn with_ends(curve: &Curve, [start, end]: [Vec2; 2]) -> Curve {
    let mut segments: Vec<Segment> = curve.exact_segments().collect();
    let last = segments.len() - 1;
    segments[0] = segments[0].starting_from(start);
    segments[last] = segments[last].reversed().starting_from(end).reversed();
    Curve::from_segments(&segments, false)
}
