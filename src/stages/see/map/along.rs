//! Which coats lie beside a curve, and what follows from them.

use std::collections::BinaryHeap;

use kurbo::{Rect, Vec2};

use super::{Map, Pile};
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::index::NOWHERE;
use crate::geometry::region::{Sides, Spans};
use crate::geometry::vector::Vector;

/// In slacks: how far apart a finding that depends on the place is tried. That is a millimetre as a rule.
const STEP: f64 = 100.0;
/// The most tries on one segment, which bounds the work on a very large drawing.
const MOST_STEPS: f64 = 64.0;
/// How often the gap between two tries that disagree is halved.
const HALVINGS: usize = 5;

/// Under see-through coats that hide this much, nothing can make a difference that shows.
const MURKY: f64 = 0.99;

/// What the piles on the two sides of a curve mean for it.
pub(in crate::stages::see) struct Finding<T> {
    pub value: T,
    /// Whether it may be another further on, though the piles stay.
    pub is_local: bool,
}

/// Is told a coat's depth.
type Test<'a> = &'a dyn Fn(usize) -> bool;
/// Is told the piles to the left and right, a point of the curve, and its unit normal there.
type Judge<'a, T> = &'a dyn Fn([&Pile; 2], Vec2, Vec2) -> Finding<T>;

/// A pile that is being found from the top: its lowest link so far, if it has any.
#[derive(Clone, Copy, Default, PartialEq)]
struct Descent {
    lowest: Option<u32>,
    /// How much of what lies lower its coats hide.
    hidden: f64,
    is_done: bool,
}

/// One coat of a pile, and the link above it. Piles share their tops.
struct Link {
    depth: usize,
    above: Option<u32>,
}

impl Map {
    /// What `judge` finds all along a curve, among the coats whose depth `counts`.
    pub fn along<T: Copy + PartialEq>(&self, curve: &Curve, counts: Test, judge: Judge<T>) -> Spans<T> {
        self.along_until(curve, counts, &|_| false, judge)
    }

    /// The same, but both piles end where either has a coat that `decides`.
    #[inline(never)]
    pub fn along_until<T: Copy + PartialEq>(
        &self,
        curve: &Curve,
        counts: Test,
        decides: Test,
        judge: Judge<T>,
    ) -> Spans<T> {
        let (mut links, mut piles) = (Vec::new(), [Vec::new(), Vec::new()]);
        Spans::of_chains(curve, |chain| {
            links.clear();
            let mut found = Spans::new();
            for (from, to, descents) in self.descend(chain, counts, decides, &mut links).iter() {
                for (pile, descent) in piles.iter_mut().zip(descents) {
                    pile.clear();
                    let upward = std::iter::successors(descent.lowest, |&link| links[link as usize].above);
                    pile.extend(upward.map(|link| links[link as usize].depth));
                    pile.reverse();
                }
                let find = |place: f64| {
                    let index = (place as usize).min(chain.len() - 1);
                    let (cubic, t) = (&chain[index], place - index as f64);
                    judge(
                        [&piles[0], &piles[1]],
                        cubic.eval(t),
                        cubic.velocity(t).unit().unwrap_or_default().turn_90(),
                    )
                };
                match find(from.midpoint(to)) {
                    Finding { value, is_local: false } => found.push(to, value),
                    _ => self.try_all(chain, [from, to], &|place| find(place).value, &mut found),
                }
            }
            found
        })
    }

    /// The piles to the left and right of a chain of cubics.
    fn descend(
        &self,
        chain: &[Cubic<Vec2>],
        counts: Test,
        decides: Test,
        links: &mut Vec<Link>,
    ) -> Spans<[Descent; 2]> {
        let mut piles = Spans::even(chain.len(), [Descent::default(); 2]);
        // Only the segments on which some pile is not done are looked at, and the box of those parts.
        let (mut open, mut bounds) = (0..chain.len(), hull(chain, 0.0, chain.len() as f64));
        let mut near: BinaryHeap<usize> = self.near(bounds).filter(|&depth| counts(depth)).collect();
        let mut missed_from = usize::MAX;
        while let Some(depth) = near.pop() {
            let coat = &self.coats[depth];
            if depth >= missed_from || !coat.region.bounds().overlaps(bounds) {
                continue;
            }
            let sides_in = |depth: usize| self.coats[depth].region.sides_of(&chain[open.clone()]);
            let own = sides_in(depth);
            if own.all(Sides::OUTSIDE) {
                missed_from = self.nests.first_missed(depth, |depth| sides_in(depth).all(Sides::OUTSIDE));
                continue;
            }
            let mut sides = Spans::new();
            sides.push(open.start as f64, Sides::OUTSIDE);
            own.iter().for_each(|(_, to, value)| sides.push(open.start as f64 + to, value));
            sides.push(chain.len() as f64, Sides::OUTSIDE);
            let least_opacity = coat.least_opacity();
            let mut lower = |descent: Descent, is_inside: bool| {
                if descent.is_done || !is_inside {
                    return descent;
                }
                links.push(Link { depth, above: descent.lowest });
                let hidden = descent.hidden + (1.0 - descent.hidden) * least_opacity;
                Descent {
                    lowest: Some(links.len() as u32 - 1),
                    hidden,
                    is_done: coat.covers || hidden > MURKY,
                }
            };
            piles = piles.zip(&sides, |[left, right], sides| {
                let lowered = [lower(left, sides.left), lower(right, sides.right)];
                let is_decided = lowered != [left, right] && decides(depth);
                lowered.map(|descent| Descent { is_done: descent.is_done || is_decided, ..descent })
            });
            let Some((from, to)) = piles.extent(|[left, right]| !(left.is_done && right.is_done)) else {
                break;
            };
            (open, bounds) = (from as usize..to.ceil() as usize, hull(chain, from, to));
        }
        piles
    }

    /// Adds what is found at short steps between two places.
    #[inline(never)]
    fn try_all<T: Copy + PartialEq>(
        &self,
        chain: &[Cubic<Vec2>],
        [from, to]: [f64; 2],
        find: &dyn Fn(f64) -> T,
        found: &mut Spans<T>,
    ) {
        let mut last: Option<(f64, T)> = None;
        for (index, start, end) in stretches(from, to) {
            let steps = (chain[index].part(start, end).hull_length() / (STEP * self.slack))
                .ceil()
                .clamp(2.0, MOST_STEPS);
            for step in 0..steps as usize {
                let place = index as f64 + start + (end - start) * (step as f64 + 0.5) / steps;
                let value = find(place);
                if let Some((mut before, old)) = last.filter(|last| last.1 != value) {
                    let mut after = place;
                    for _ in 0..HALVINGS {
                        let middle = before.midpoint(after);
                        if find(middle) == old { before = middle } else { after = middle }
                    }
                    found.push(before.midpoint(after), old);
                }
                last = Some((place, value));
            }
        }
        if let Some((_, value)) = last {
            found.push(to, value);
        }
    }
}

/// Each segment between two places of a chain, with the `t` at which its part starts and ends.
fn stretches(from: f64, to: f64) -> impl Iterator<Item = (usize, f64, f64)> {
    (from as usize..to.ceil() as usize)
        .map(move |index| (index, (from - index as f64).max(0.0), (to - index as f64).min(1.0)))
}

fn hull(chain: &[Cubic<Vec2>], from: f64, to: f64) -> Rect {
    stretches(from, to)
        .fold(NOWHERE, |all, (index, start, end)| all.union(chain[index].part(start, end).hull()))
}
