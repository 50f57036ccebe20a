//! Decides which branches are one stroke, and redraws the strokes where the ink runs together.
//!
//! Thinning bends every line near a junction, and splits a shallow crossing into two forks with a stem between.
//! So branches are cut back to where they are clear of each other, paired by how well they continue each other,
//! and joined afresh.

use std::collections::{HashMap, VecDeque};

use kurbo::{CubicBez, ParamCurve, Vec2};

use super::Depth;
use super::graph::{End, Graph};
use super::line::{self, angle, rays_meet, unit};
use crate::base::quantile::median;
use crate::base::sets::Sets;

/// Two branches that part by less than this many degrees are a fork.
const FORK: f64 = 75.0;
/// The longest stem that two strokes are taken to share, in pens.
const LONGEST_STEM: f64 = 12.0;
/// The most that a pairing may cost; about the degrees by which the stroke turns.
const WORST_PAIR: f64 = 125.0;
/// A knot with more ends than this is a scribble, and is not made larger.
const MOST_ENDS: usize = 8;

/// What follows an end of a branch.
#[derive(Clone, Debug, Default)]
pub(super) struct Continuation {
    /// How many of the branch's points are dropped.
    pub cut: usize,
    /// The way on from there.
    pub points: Vec<Vec2>,
    pub next: Option<End>,
    /// Whether it stops on another stroke.
    pub meets: bool,
}

/// A branch where it comes clear of a junction.
#[derive(Clone, Copy)]
struct Arm {
    end: End,
    cut: usize,
    place: Vec2,
    inward: Vec2,
    width: f64,
}

pub(super) struct Junctions<'a> {
    pub graph: &'a Graph,
    pub depth: Depth<'a>,
    /// What it costs, in degrees, that two branches are of different inks.
    pub mismatch: &'a dyn Fn(usize, usize) -> f64,
}

impl Junctions<'_> {
    /// A continuation for each end at a junction, and for each branch whether a junction has swallowed it.
    pub fn resolve(&self) -> (HashMap<End, Continuation>, Vec<bool>) {
        let graph = self.graph;
        let (mut continuations, mut is_inner) = (HashMap::new(), vec![false; graph.branches.len()]);
        let mut sets = Sets::new(graph.nodes.len());
        let mut degrees: Vec<usize> = graph.nodes.iter().map(|node| node.ends.len()).collect();
        let mut stems: Vec<usize> = graph.living().filter(|&branch| self.is_shared(branch)).collect();
        stems.sort_by_key(|&branch| graph.branches[branch].points.len());
        for branch in stems {
            let [a, b] = graph.branches[branch].nodes.map(|node| sets.root(node));
            let is_short = graph.branches[branch].points.len() as f64 <= graph.branches[branch].width + 2.0;
            if a != b && degrees[a] + degrees[b] - 2 <= if is_short { MOST_ENDS } else { 4 } {
                sets.unite(a, b);
                (degrees[sets.root(a)], is_inner[branch]) = (degrees[a] + degrees[b] - 2, true);
            }
        }
        let mut knots = vec![Vec::new(); graph.nodes.len()];
        for (index, node) in graph.nodes.iter().enumerate().filter(|(_, node)| node.ends.len() > 1) {
            knots[sets.root(index)].extend(node.ends.iter().filter(|end| !is_inner[end.branch]));
        }
        for ends in knots.iter().filter(|ends| !ends.is_empty()) {
            if let [a, b] = ends[..] {
                for (from, to) in [(a, b), (b, a)] {
                    continuations.insert(from, Continuation { next: Some(to), ..Continuation::default() });
                }
            } else if let Some((tail, [a, b], way)) = self.tip(ends) {
                is_inner[tail] = true;
                link(&mut continuations, a, b, way);
            } else {
                self.pair(&self.arms(ends), &is_inner, &mut continuations);
            }
        }
        (continuations, is_inner)
    }

    /// The pen of the branches at a node, going by the longer ones, which are not swollen by their neighbours.
    fn pen(&self, ends: &[End]) -> f64 {
        let branches = || ends.iter().map(|end| &self.graph.branches[end.branch]);
        let longest = branches().map(|branch| branch.points.len()).max().unwrap_or(0) as f64;
        median(branches().filter(|b| b.points.len() as f64 >= longest.min(4.0 * b.width)).map(|b| b.width))
    }

    /// The two other branches at this end's node and the angle between them, if they are a fork with it as stem.
    fn fork(&self, stem: End) -> Option<([Arm; 2], f64)> {
        let ends = &self.graph.nodes[self.graph.node(stem)].ends;
        let others: Vec<End> = ends.iter().copied().filter(|&end| end != stem).collect();
        let [a, b] = self.arms(&others)[..] else { return None };
        let along = self.graph.point(stem, (3.0 * a.width) as usize) - self.graph.point(stem, 0);
        let opening = angle(a.inward, b.inward);
        (angle(a.inward + b.inward, along) < 50.0).then_some(([a, b], opening))
    }

    /// Whether a branch between two junctions is only where strokes overlap.
    fn is_shared(&self, branch: usize) -> bool {
        let ends = [0, 1].map(|side| End { branch, side });
        if ends.iter().any(|&end| self.graph.degree(end) < 3) {
            return false;
        }
        let length = line::length(&self.graph.branches[branch].points);
        let radii: f64 = ends.iter().map(|&end| (self.depth)(self.graph.point(end, 0))).sum();
        if length < 0.9 * radii + 1.0 {
            return true;
        }
        let [Some((arms, first)), Some((_, second))] = ends.map(|end| self.fork(end)) else { return false };
        let pen = self.pen(&arms.map(|arm| arm.end));
        let expected = overlap(pen, first) + overlap(pen, second);
        first.max(second) < 100.0 && length < (1.6 * expected + pen).min(LONGEST_STEM * pen)
    }

    /// A fork whose stem ends about where its sides would meet is one stroke with a sharp tip.
    fn tip(&self, ends: &[End]) -> Option<(usize, [Arm; 2], Vec<Vec2>)> {
        let graph = self.graph;
        let tails = ends.iter().filter(|&&end| ends.len() == 3 && graph.degree(end.other()) == 1);
        tails.copied().find_map(|tail| {
            let ([a, b], opening) = self.fork(tail)?;
            let (pen, length) = (self.pen(&[a.end, b.end]), graph.branches[tail.branch].points.len());
            if opening > FORK + 15.0
                || length as f64 > (1.5 * overlap(pen, opening) + pen).min(LONGEST_STEM * pen)
            {
                return None;
            }
            // The skeleton may run on into the pen's round end.
            let steps = (0..length).rev().find(|&step| (self.depth)(graph.point(tail, step)) > 0.4 * pen);
            let steps = steps.unwrap_or(length - 1);
            let tip = graph.point(tail, steps);
            let side = |arm: Arm| {
                let fresh = bend(arm.place, arm.inward, tip, None);
                if self.is_inked(&fresh, pen) {
                    return fresh;
                }
                std::iter::once(arm.place).chain((0..=steps).map(|step| graph.point(tail, step))).collect()
            };
            Some((tail.branch, [a, b], side(a).into_iter().chain(side(b).into_iter().rev()).collect()))
        })
    }

    fn arms(&self, ends: &[End]) -> Vec<Arm> {
        let graph = self.graph;
        let arm = |&end: &End| {
            let branch = &graph.branches[end.branch];
            let (width, last) = (branch.width, branch.points.len() - 1);
            let room = if graph.degree(end.other()) == 1 { last * 2 / 3 } else { last.saturating_sub(1) / 2 };
            let is_clear = |&step: &usize| {
                let gap = |other: End| (graph.point(other, step) - graph.point(end, step)).hypot();
                let mut rivals =
                    ends.iter().filter(|&&other| other != end && graph.node(other) == graph.node(end));
                rivals.all(|&other| gap(other) > 0.6 * (width + graph.branches[other.branch].width) + 1.0)
            };
            let least = (1.2 * (self.depth)(graph.point(end, 0)) + 1.0) as usize;
            let most = least + (3.0 * width) as usize;
            let cut = (least..most).find(is_clear).unwrap_or(most).min(room);
            let (place, span) = (graph.point(end, cut), (1.5 * width + 2.0) as usize);
            let from = graph.point(end, cut.min(last.saturating_sub(span)));
            Arm { end, cut, place, inward: unit(from - graph.point(end, cut + span)), width }
        };
        ends.iter().map(arm).collect()
    }

    fn cost(&self, a: Arm, b: Arm) -> f64 {
        let (chord, turn) = (b.place - a.place, angle(a.inward, -b.inward));
        // A short chord's direction says little.
        let trust = (chord.hypot() / (a.width + b.width)).min(1.0);
        let swerve = angle(a.inward, chord) + angle(chord, -b.inward) - turn;
        turn + 0.7 * trust * swerve
            + 25.0 * (a.width / b.width).ln().abs()
            + (self.mismatch)(a.end.branch, b.end.branch)
    }

    fn pair(&self, arms: &[Arm], is_inner: &[bool], continuations: &mut HashMap<End, Continuation>) {
        let costs: Vec<Vec<f64>> =
            arms.iter().map(|&a| arms.iter().map(|&b| self.cost(a, b)).collect()).collect();
        let pairs = matching(&costs, (1 << arms.len().min(MOST_ENDS)) - 1).1;
        let mut through = Vec::new();
        for &(a, b) in &pairs {
            let way = line::resampled(&self.way(arms[a], arms[b], is_inner));
            through.extend(&way);
            link(continuations, arms[a], arms[b], way);
        }
        if through.is_empty() {
            through.push(self.graph.nodes[self.graph.node(arms[0].end)].place);
        }
        for (_, arm) in arms.iter().enumerate().filter(|&(i, _)| pairs.iter().all(|&(a, b)| a != i && b != i))
        {
            // Straight ahead if a stroke is there, and else nearby.
            let effort = |point: &Vec2| {
                (*point - arm.place).hypot() + 2.5 * (*point - arm.place).cross(arm.inward).abs()
            };
            let landing =
                through.iter().copied().min_by(|a, b| effort(a).total_cmp(&effort(b))).unwrap_or(arm.place);
            let points = bend(arm.place, arm.inward, landing, None);
            continuations.insert(arm.end, Continuation { cut: arm.cut, points, next: None, meets: true });
        }
    }

    /// From one arm to another: a fair bend or a corner if that stays in the ink, and else the skeleton.
    fn way(&self, a: Arm, b: Arm, is_inner: &[bool]) -> Vec<Vec2> {
        let fair = bend(a.place, a.inward, b.place, Some(-b.inward));
        let corner = rays_meet((a.place, a.inward), (b.place, b.inward))
            .filter(|&(s, t)| angle(a.inward, -b.inward) > 55.0 && s + t < 3.0 * (b.place - a.place).hypot())
            .map(|(s, _)| line::resampled(&[a.place, a.place + a.inward * s, b.place]));
        let mut fresh = corner.into_iter().chain([fair]);
        fresh.find(|way| self.is_inked(way, a.width.min(b.width))).unwrap_or_else(|| {
            let stub = |arm: Arm| (0..=arm.cut).map(move |step| self.graph.point(arm.end, step));
            let inner = self.route(self.graph.node(a.end), self.graph.node(b.end), is_inner);
            let points: Vec<Vec2> = stub(a).rev().chain(inner).chain(stub(b)).collect();
            line::smoothed(&points, 0.5 * a.width, false)
        })
    }

    fn is_inked(&self, points: &[Vec2], pen: f64) -> bool {
        points.iter().all(|&point| (self.depth)(point) > 0.25 * pen - 0.3)
    }

    /// The skeleton between two nodes of one knot, whose inner branches are a tree.
    fn route(&self, from: usize, to: usize, is_inner: &[bool]) -> Vec<Vec2> {
        let mut queue = VecDeque::from([(from, None, Vec::new())]);
        while let Some((node, came, points)) = queue.pop_front() {
            if node == to {
                return points;
            }
            for &end in self.graph.nodes[node]
                .ends
                .iter()
                .filter(|end| is_inner[end.branch] && came != Some(end.branch))
            {
                let more =
                    (0..self.graph.branches[end.branch].points.len()).map(|step| self.graph.point(end, step));
                queue.push_back((
                    self.graph.node(end.other()),
                    Some(end.branch),
                    points.iter().copied().chain(more).collect(),
                ));
            }
        }
        Vec::new()
    }
}

/// How far from their crossing two lines that part by this angle come clear of each other.
fn overlap(pen: f64, opening: f64) -> f64 {
    pen / 2.0 / (opening.max(1.0) / 2.0).to_radians().sin()
}

fn link(continuations: &mut HashMap<End, Continuation>, a: Arm, b: Arm, points: Vec<Vec2>) {
    let back = points.iter().rev().copied().collect();
    continuations.insert(a.end, Continuation { cut: a.cut, points, next: Some(b.end), meets: false });
    continuations.insert(b.end, Continuation { cut: b.cut, points: back, next: Some(a.end), meets: false });
}

/// A cubic that leaves and, if that is given, arrives in a direction.
fn bend(from: Vec2, leaving: Vec2, to: Vec2, arriving: Option<Vec2>) -> Vec<Vec2> {
    let third = (to - from).hypot() / 3.0;
    let first = from + leaving * third;
    let second = arriving.map_or(first.lerp(to, 0.5), |arriving| to - arriving * third);
    let cubic = CubicBez::new(from.to_point(), first.to_point(), second.to_point(), to.to_point());
    let steps = (3.0 * third) as usize + 1;
    (0..=steps).map(|step| cubic.eval(step as f64 / steps as f64).to_vec2()).collect()
}

/// The pairs among the arms in the set `free` that save the most against leaving arms single, and that saving.
fn matching(costs: &[Vec<f64>], free: u32) -> (f64, Vec<(usize, usize)>) {
    if free == 0 {
        return (0.0, Vec::new());
    }
    let (first, rest) = (free.trailing_zeros() as usize, free & (free - 1));
    let mut best = matching(costs, rest);
    for other in (0..MOST_ENDS).filter(|&other| rest >> other & 1 == 1 && costs[first][other] < WORST_PAIR) {
        let (mut saving, mut pairs) = matching(costs, rest & !(1 << other));
        saving += WORST_PAIR - costs[first][other];
        if saving > best.0 {
            pairs.push((first, other));
            best = (saving, pairs);
        }
    }
    best
}
