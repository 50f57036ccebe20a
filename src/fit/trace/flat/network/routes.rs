//! Chains that go on from each other through junctions, and are fitted as one.

use std::collections::BTreeMap;

use kurbo::Vec2;

use crate::fit::trace::flat::cracks::{Cell, Chain, Step, corner_place};
use crate::fit::trace::flat::outline::Sample;
use crate::geometry::vector::Vector;

/// Two borders are one if it turns by less than this many degrees at their junction.
const MOST_TURN: f64 = 35.0;
/// A border's direction at a junction is taken over this many samples.
const HEADING: usize = 7;
/// The doubt of the sample next to a junction, where three paints mix, and of the junction's own corner, in pixels.
const BESIDE_JUNCTION: f64 = 0.3;
const OF_JUNCTION: f64 = 1.0;

pub(super) struct Route {
    pub steps: Vec<Step>,
    pub is_ring: bool,
    pub samples: Vec<Sample>,
    /// The junction at which each step starts, and an open route's end, with the number of the sample there. A
    /// ring that meets nothing has none.
    pub stops: Vec<(Cell, usize)>,
}

/// Takes the samples of each chain.
#[inline(never)]
pub(super) fn all(chains: &[Chain], samples: &[Vec<Sample>]) -> Vec<Route> {
    let steps =
        || (0..chains.len()).flat_map(|chain| [false, true].map(|is_backward| Step { chain, is_backward }));
    let mut leaving = BTreeMap::<Cell, Vec<Step>>::new();
    for step in steps().filter(|step| !chains[step.chain].is_ring) {
        leaving.entry(step.start(chains)).or_default().push(step);
    }
    // What follows the step that arrives where this one leaves.
    let mut onward = BTreeMap::<Step, Step>::new();
    for (&corner, steps) in &leaving {
        if let Some((one, other)) = straightest(corner, steps, samples) {
            onward.extend([(one, other), (other, one)]);
        }
    }
    let (mut routes, mut is_taken) = (Vec::new(), vec![false; chains.len()]);
    // What is left after the open routes is rings.
    for first in steps().filter(|step| !onward.contains_key(step)).chain(steps()) {
        let (mut steps, mut next) = (Vec::new(), Some(first));
        while let Some(step) = next.filter(|step| !std::mem::replace(&mut is_taken[step.chain], true)) {
            steps.push(step);
            next = onward.get(&step.reversed()).copied();
        }
        if !steps.is_empty() {
            routes.push(Route::new(steps, chains[first.chain].is_ring || next.is_some(), chains, samples));
        }
    }
    routes
}

/// The two of the steps from a junction that go on from each other best, if any do.
fn straightest(corner: Cell, steps: &[Step], samples: &[Vec<Sample>]) -> Option<(Step, Step)> {
    let headings: Vec<Vec2> = steps.iter().map(|&step| heading(corner, step, &samples[step.chain])).collect();
    let (mut least, mut best) = (MOST_TURN.to_radians(), None);
    for (one, other) in (0..steps.len()).flat_map(|other| (0..other).map(move |one| (one, other))) {
        let turn = (-headings[one]).angle_to(headings[other]);
        if turn < least {
            (least, best) = (turn, Some((steps[one], steps[other])));
        }
    }
    best
}

fn heading(corner: Cell, step: Step, samples: &[Sample]) -> Vec2 {
    let at = |index: usize| samples[if step.is_backward { samples.len() - 1 - index } else { index }].point;
    let far = HEADING.min(samples.len() - 1);
    at(far) - if far > 2 { at(1) } else { corner_place(corner) }
}

impl Route {
    fn new(steps: Vec<Step>, is_ring: bool, chains: &[Chain], of_chains: &[Vec<Sample>]) -> Self {
        let (mut samples, mut stops) = (Vec::new(), Vec::new());
        for &step in &steps {
            let mut own = of_chains[step.chain].clone();
            if step.is_backward {
                own.reverse();
                own.iter_mut().for_each(|sample| sample.sides.reverse());
            }
            if !chains[step.chain].is_ring {
                stops.push((step.start(chains), samples.len()));
                for end in [0, own.len() - 1] {
                    own[end].doubt = own[end].doubt.max(BESIDE_JUNCTION);
                }
            }
            samples.extend(own);
        }
        if !is_ring {
            let last = steps[steps.len() - 1].reversed().start(chains);
            // One sample has no direction.
            if let [only] = samples[..] {
                let [from, to] = [stops[0].0, last].map(|corner| Sample {
                    point: corner_place(corner),
                    doubt: OF_JUNCTION,
                    ..only
                });
                samples = vec![from, only, to];
            }
            stops.push((last, samples.len() - 1));
        }
        Self { steps, is_ring, samples, stops }
    }
}
