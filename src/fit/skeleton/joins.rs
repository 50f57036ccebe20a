//! Pairs the arms of one junction, and draws the ways between them.

use std::collections::{HashMap, VecDeque};

use kurbo::{CubicBez, ParamCurve, Vec2};

use super::Depth;
use super::arms::Arm;
use super::graph::{End, Graph};
use super::line::{self, angle, rays_meet};
use crate::base::portable::Portable;

/// A junction with more ends than this is a scribble. Every pairing is tried, so the further ends stay single.
pub(super) const MOST_ENDS: usize = 8;
/// The most that a pairing may cost; about the degrees by which the stroke turns.
const WORST_PAIR: f64 = 125.0;
/// A degree by which a stroke must swerve and come back costs this much, since the arms' places are less sure than
/// their directions. One arm being e times as wide as the other costs this many.
const SWERVE: f64 = 0.7;
const OTHER_WIDTH: f64 = 25.0;
/// A single arm goes this many times as far ahead as aside to land on a stroke.
const ASIDE: f64 = 2.5;
/// Two arms that turn by this many degrees meet in a corner, unless the way round that is this many times the chord.
const CORNER: f64 = 55.0;
const LONGEST_CORNER: f64 = 3.0;
/// The skeleton, where it must serve as the way, is smoothed over this many widths.
const SKELETON_SMOOTHING: f64 = 0.5;
/// A way is in the ink if that is this many pens deep all along, give or take this many pixels: half as deep as a line's.
const INKED: f64 = 0.25;
const DEPTH_ERROR: f64 = 0.3;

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

pub(super) type Continuations = HashMap<End, Continuation>;

pub(super) struct Joins<'a> {
    pub graph: &'a Graph,
    pub depth: Depth<'a>,
    /// What it costs, in degrees, that two branches are of different inks.
    pub mismatch: &'a dyn Fn(usize, usize) -> f64,
}

impl Joins<'_> {
    /// Gives each arm its continuation. `is_inner` says which branches lie inside junctions.
    pub fn pair(&self, arms: &[Arm], is_inner: &[bool], continuations: &mut Continuations) {
        let costs: Vec<Vec<f64>> =
            arms.iter().map(|&a| arms.iter().map(|&b| self.cost(a, b)).collect()).collect();
        let (mut through, mut is_paired) = (Vec::new(), vec![false; arms.len()]);
        for (a, b) in matching(&costs, (1 << arms.len().min(MOST_ENDS)) - 1).1 {
            let way = line::resampled(&self.way(arms[a], arms[b], is_inner));
            through.extend(&way);
            link(continuations, arms[a], arms[b], way);
            (is_paired[a], is_paired[b]) = (true, true);
        }
        if through.is_empty() {
            through.push(self.graph.nodes[self.graph.node(arms[0].end)].place);
        }
        for (arm, _) in arms.iter().zip(is_paired).filter(|(_, is_paired)| !is_paired) {
            let landing = through.iter().copied().min_by(|&a, &b| effort(arm, a).total_cmp(&effort(arm, b)));
            let points = bend(arm.place, arm.inward, landing.unwrap_or(arm.place), None);
            continuations.insert(arm.end, Continuation { cut: arm.cut, points, next: None, meets: true });
        }
    }

    fn cost(&self, a: Arm, b: Arm) -> f64 {
        let (chord, turn) = (b.place - a.place, angle(a.inward, -b.inward));
        // A short chord's direction says little.
        let trust = (chord.hypot() / (a.width + b.width)).min(1.0);
        let swerve = angle(a.inward, chord) + angle(chord, -b.inward) - turn;
        turn + SWERVE * trust * swerve
            + OTHER_WIDTH * (a.width / b.width).logarithm().abs()
            + (self.mismatch)(a.end.branch, b.end.branch)
    }

    /// From one arm to another: a corner or a fair bend if that stays in the ink, and else the skeleton.
    fn way(&self, a: Arm, b: Arm, is_inner: &[bool]) -> Vec<Vec2> {
        let pen = a.width.min(b.width);
        if let Some(corner) = corner(a, b)
            && self.is_inked(&corner, pen)
        {
            return corner;
        }
        let fair = bend(a.place, a.inward, b.place, Some(-b.inward));
        if self.is_inked(&fair, pen) {
            return fair;
        }
        let mut points: Vec<Vec2> = (0..=a.cut).rev().map(|step| self.graph.point(a.end, step)).collect();
        points.extend(self.route(self.graph.node(a.end), self.graph.node(b.end), is_inner));
        points.extend((0..=b.cut).map(|step| self.graph.point(b.end, step)));
        line::smoothed(&points, SKELETON_SMOOTHING * a.width, false)
    }

    pub fn is_inked(&self, points: &[Vec2], pen: f64) -> bool {
        points.iter().all(|&point| (self.depth)(point) > INKED * pen - DEPTH_ERROR)
    }

    /// The skeleton between two nodes of one junction, whose inner branches are a tree.
    fn route(&self, from: usize, to: usize, is_inner: &[bool]) -> Vec<Vec2> {
        let graph = self.graph;
        let mut queue = VecDeque::from([(from, None, Vec::new())]);
        while let Some((node, came, points)) = queue.pop_front() {
            if node == to {
                return points;
            }
            for &end in &graph.nodes[node].ends {
                if is_inner[end.branch] && came != Some(end.branch) {
                    let mut longer = points.clone();
                    longer.extend(
                        (0..graph.branches[end.branch].points.len()).map(|step| graph.point(end, step)),
                    );
                    queue.push_back((graph.node(end.other()), Some(end.branch), longer));
                }
            }
        }
        Vec::new()
    }
}

/// What it takes an arm to land on a point: least straight ahead.
fn effort(arm: &Arm, point: Vec2) -> f64 {
    (point - arm.place).hypot() + ASIDE * (point - arm.place).cross(arm.inward).abs()
}

fn corner(a: Arm, b: Arm) -> Option<Vec<Vec2>> {
    let (first, second) = rays_meet((a.place, a.inward), (b.place, b.inward))?;
    let is_corner =
        angle(a.inward, -b.inward) > CORNER && first + second < LONGEST_CORNER * (b.place - a.place).hypot();
    is_corner.then(|| line::resampled(&[a.place, a.place + a.inward * first, b.place]))
}

pub(super) fn link(continuations: &mut Continuations, a: Arm, b: Arm, points: Vec<Vec2>) {
    let back = points.iter().rev().copied().collect();
    continuations.insert(a.end, Continuation { cut: a.cut, points, next: Some(b.end), meets: false });
    continuations.insert(b.end, Continuation { cut: b.cut, points: back, next: Some(a.end), meets: false });
}

/// A cubic that leaves and, if that is given, arrives in a direction.
pub(crate) fn bend(from: Vec2, leaving: Vec2, to: Vec2, arriving: Option<Vec2>) -> Vec<Vec2> {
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
