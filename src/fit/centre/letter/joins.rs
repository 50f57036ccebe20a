//! Leads each arm on through its junction.

use std::collections::HashMap;

use kurbo::Vec2;

use super::ink::Ink;
use super::junction::{Arm, Junction};
use crate::base::portable::Portable;
use crate::base::sort::Sort;
use crate::fit::skeleton::graph::End;
use crate::fit::skeleton::joins::bend;
use crate::fit::skeleton::line::{self, angle, rays_meet};
use crate::geometry::vector::meeting;

/// A stroke ends this many radii short of its ink. Level strokes are about so much thinner than stems, so that the
/// stems of an H end level with the arms of an E.
const INSET: f64 = 0.85;
/// An arm is followed for at most this many of the junction's radii beyond its middle.
const FARTHEST: f64 = 8.0;
/// An arm that goes this many radii beyond a corner passes it by.
const OVERSHOOT: f64 = 0.6;
/// Two arms tilt alike, from the upright or from the level, unless the sines differ by this.
const OTHER_TILT: f64 = 0.15;
/// In degrees: the least turn of a corner between straight arms, and between others.
const STRAIGHT_CORNER: f64 = 15.0;
const CORNER: f64 = 50.0;
/// The most that it may cost to take two arms for one stroke; about the degrees by which that turns.
const WORST_PAIR: f64 = 75.0;
/// The same for a second stroke, which must cross the first. The arms of a K land on its stem instead.
const WORST_CROSSING: f64 = 55.0;
/// It must come within this many of the junction's radii of the first.
const MEETING: f64 = 0.5;
/// What a degree costs by which the stroke must swerve and come back, and one arm being e times as wide as the other.
const SWERVE: f64 = 1.0;
const OTHER_WIDTH: f64 = 20.0;
/// The factor on a turn's cost for each arm that bends the same way already, and for each that bends against it.
const WITH_BEND: f64 = 0.6;
const AGAINST_BEND: f64 = 1.7;
/// A way is in the ink if it is this share of its thinner arm's radius deep.
const INKED: f64 = 0.4;
/// An arm goes this many times as far ahead as aside to land on a stroke.
const ASIDE: f64 = 4.0;
/// On the way it keeps this share of its curvature.
const KEPT_BEND: f64 = 0.7;
/// Two arms that land within this many of the junction's radii of each other are one stroke, and so are two
/// that cross first and land within this many.
const SAME_LANDING: f64 = 0.8;
const CROSSED_LANDING: f64 = 2.3;

/// What follows an arm.
#[derive(Clone, Default)]
pub(super) struct Way {
    /// How many of the branch's points are dropped.
    pub cut: usize,
    /// From there on: to the stroke's end, or to where the next arm's way takes over.
    pub points: Vec<Vec2>,
    pub next: Option<End>,
    /// Whether the last point is a corner between the two.
    pub is_corner: bool,
    /// Whether the last point is on another stroke.
    pub lands: bool,
}

pub(super) type Ways = HashMap<End, Way>;

pub(super) fn all(junctions: &[Junction], ink: &Ink) -> Ways {
    let mut ways = Ways::new();
    for junction in junctions {
        Joiner { junction, ink, ways: &mut ways, drawn: Vec::new() }.join();
    }
    ways
}

struct Joiner<'a> {
    junction: &'a Junction,
    ink: &'a Ink,
    ways: &'a mut Ways,
    /// The points of the ways so far, on which the other arms can land.
    drawn: Vec<Vec2>,
}

impl Joiner<'_> {
    #[inline(never)]
    fn join(mut self) {
        let (passing, mut free): (Vec<Arm>, Vec<Arm>) =
            self.junction.arms.iter().partition(|arm| arm.stub.is_some());
        for &arm in &passing {
            self.finish(arm);
        }
        match free[..] {
            [only] if passing.is_empty() => return self.finish(only),
            [a, b] if passing.is_empty() => return self.turn(a, b),
            _ => {}
        }
        while let Some((a, b)) = self.best_pair(&free) {
            free.retain(|arm| arm.end != a.end && arm.end != b.end);
            self.pass(a, b);
        }
        self.land(&free);
    }

    /// How far an arm goes straight on until it is `inset` short of the ink's end.
    fn reach(&self, arm: Arm, inset: f64) -> f64 {
        let most = (self.junction.place - arm.place).hypot() + FARTHEST * self.junction.radius;
        self.ink.reach(arm.place, arm.inward, inset, most)
    }

    /// Where a serif was, a stroke ends on that serif's own centre line.
    fn inset(&self, radius: f64) -> f64 {
        (INSET * radius).min(self.junction.serif.unwrap_or(f64::INFINITY))
    }

    fn end_of(&self, arm: Arm) -> Vec2 {
        arm.ahead(self.reach(arm, self.inset(arm.radius.min(arm.stub.unwrap_or(self.junction.radius)))))
    }

    /// Ends an arm's stroke where its ink does.
    fn finish(&mut self, arm: Arm) {
        self.put(arm, Way { points: line::resampled(&[arm.place, self.end_of(arm)]), ..Way::default() });
    }

    /// For two arms that meet alone.
    fn turn(&mut self, a: Arm, b: Arm) {
        let is_sharp = self.junction.is_sharp(self.ink);
        let [to_a, to_b] = meeting(b.place - a.place, a.inward, b.inward);
        for (arm, other, distance) in [(a, b, to_a), (b, a, to_b)] {
            if is_sharp && self.overshoots(arm, other, distance) {
                self.finish(arm);
                return self.land(&[other]);
            }
        }
        if !(is_sharp && is_corner(a, b) && to_a >= 0.0 && to_b >= 0.0) {
            return self.flow(a, b);
        }
        // The sides of a V with a blunt point would meet beyond the ink.
        let inset = self.inset(a.radius.min(b.radius));
        let ends =
            [(a, to_a), (b, to_b)].map(|(arm, distance)| arm.ahead(distance.min(self.reach(arm, inset))));
        // The stem of an N stays upright and the bar of a 4 level, and their diagonals give way.
        let tilt = |arm: Arm| arm.inward.x.abs().min(arm.inward.y.abs());
        let share = match tilt(a) - tilt(b) {
            more if more < -OTHER_TILT => 0.0,
            more if more > OTHER_TILT => 1.0,
            _ => 0.5,
        };
        self.corner(a, b, ends[0].lerp(ends[1], share));
    }

    /// Whether an arm goes well beyond where it meets another, `distance` ahead, as the stem of a bold n does.
    fn overshoots(&self, arm: Arm, other: Arm, distance: f64) -> bool {
        let radius = arm.radius.max(other.radius);
        let inset = if arm.radius > other.radius { self.inset(radius) } else { INSET * radius };
        // The arm of an E does not go on into the serif that was dropped.
        arm.is_straight
            && (arm.radius > other.radius || self.junction.serif.is_none())
            && angle(arm.inward, -other.inward) > STRAIGHT_CORNER
            && distance > -self.junction.radius
            && self.reach(arm, inset) > distance + OVERSHOOT * radius
    }

    /// For two arms that are one stroke among others.
    fn pass(&mut self, a: Arm, b: Arm) {
        match rays_meet(a.ray(), b.ray()).filter(|_| a.is_straight && b.is_straight && is_corner(a, b)) {
            Some((distance, _)) => self.corner(a, b, a.ahead(distance)),
            None => self.flow(a, b),
        }
    }

    fn corner(&mut self, a: Arm, b: Arm, corner: Vec2) {
        for (arm, next) in [(a, b), (b, a)] {
            let points = bend(arm.place, arm.inward, corner, None);
            self.put(arm, Way { points, next: Some(next.end), is_corner: true, ..Way::default() });
        }
    }

    /// A fair bend if that stays in the ink, and else a corner in the junction's middle.
    fn flow(&mut self, a: Arm, b: Arm) {
        let Some(points) = self.bend(a, b) else { return self.corner(a, b, self.junction.place) };
        self.put(a, Way { points, next: Some(b.end), ..Way::default() });
        self.put(b, Way { points: vec![b.place], next: Some(a.end), ..Way::default() });
    }

    fn bend(&self, a: Arm, b: Arm) -> Option<Vec<Vec2>> {
        let points = bend(a.place, a.inward, b.place, Some(-b.inward));
        self.ink.holds(&points, INKED * a.radius.min(b.radius)).then_some(points)
    }

    /// The two arms that continue each other best, if any do.
    fn best_pair(&self, arms: &[Arm]) -> Option<(Arm, Arm)> {
        let (mut best, mut least) = (None, if self.drawn.is_empty() { WORST_PAIR } else { WORST_CROSSING });
        for (index, &a) in arms.iter().enumerate() {
            for &b in &arms[index + 1..] {
                let cost = cost(a, b);
                if cost < least && self.bend(a, b).is_some_and(|points| self.meets_drawn(&points)) {
                    (best, least) = (Some((a, b)), cost);
                }
            }
        }
        best
    }

    /// Whether a way is the first or touches an earlier one. The arms of a black k would turn short of its stem.
    fn meets_drawn(&self, points: &[Vec2]) -> bool {
        let is_near = |point: &Vec2| {
            self.drawn.iter().any(|drawn| (*drawn - *point).hypot() < MEETING * self.junction.radius)
        };
        self.drawn.is_empty() || points.iter().any(is_near)
    }

    /// Ends these arms on what is drawn, or in the junction's middle. The nearest goes first, so the leg of a K can
    /// land on its arm.
    fn land(&mut self, arms: &[Arm]) {
        let mut arms = arms.to_vec();
        let distance = |arm: &Arm| (self.landing(*arm) - arm.place).hypot();
        arms.order_by(|a, b| distance(b).total_cmp(&distance(a)));
        while let Some(arm) = arms.pop() {
            let place = self.landing(arm);
            if let Some(index) = arms.iter().position(|&other| self.lands_with(arm, place, other)) {
                let other = arms.remove(index);
                self.corner(arm, other, place.lerp(self.landing(other), 0.5));
            } else {
                let points = bend(arm.place, arm.inward, place, None);
                self.put(arm, Way { points, lands: true, ..Way::default() });
            }
        }
    }

    /// Whether another arm would land so near the `place` of the first that they are one stroke.
    fn lands_with(&self, arm: Arm, place: Vec2, other: Arm) -> bool {
        let crosses =
            rays_meet(arm.ray(), other.ray()).is_some_and(|(to, _)| to < (place - arm.place).hypot());
        let radii = if crosses { CROSSED_LANDING } else { SAME_LANDING };
        (self.landing(other) - place).hypot() < radii * self.junction.radius
    }

    fn landing(&self, arm: Arm) -> Vec2 {
        let effort = |point: Vec2| {
            let way = point - arm.place;
            way.hypot()
                + ASIDE * (arm.inward.cross(way) - KEPT_BEND * arm.curvature * way.hypot2() / 2.0).abs()
        };
        let nearest = self.drawn.iter().copied().min_by(|&a, &b| effort(a).total_cmp(&effort(b)));
        let Some(nearest) = nearest else { return self.junction.place };
        // The points are a pixel apart, and a bar must not tilt by that much.
        let ahead = arm.ahead((nearest - arm.place).dot(arm.inward));
        if (ahead - nearest).hypot() < 1.0 { ahead } else { nearest }
    }

    fn put(&mut self, arm: Arm, way: Way) {
        if arm.is_straight && !way.lands {
            // A shallow join lands before the junction.
            self.drawn.extend(line::resampled(&[arm.place, arm.ahead(-self.junction.radius)]));
        }
        self.drawn.extend(&way.points);
        self.ways.insert(arm.end, Way { cut: arm.cut, ..way });
    }
}

fn is_corner(a: Arm, b: Arm) -> bool {
    angle(a.inward, -b.inward) > if a.is_straight && b.is_straight { STRAIGHT_CORNER } else { CORNER }
}

fn cost(a: Arm, b: Arm) -> f64 {
    let (chord, turn) = (b.place - a.place, angle(a.inward, -b.inward));
    let swerve = angle(a.inward, chord) + angle(chord, -b.inward) - turn;
    let mut weight = 1.0;
    for (arm, other) in [(a, b), (b, a)].into_iter().filter(|(arm, _)| !arm.is_straight) {
        let agrees = arm.curvature * arm.inward.cross(-other.inward) > 0.0;
        weight *= if agrees { WITH_BEND } else { AGAINST_BEND };
    }
    weight * turn + SWERVE * swerve + OTHER_WIDTH * (a.radius / b.radius).logarithm().abs()
}
