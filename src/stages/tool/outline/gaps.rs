//! Links each free end to what it nearly meets. A link counts later only if it helps to enclose something.

use std::f64::consts::PI;
use std::sync::Arc;

use kurbo::Vec2;

use crate::base::sets::Sets;
use crate::base::sort::Sort;
use crate::geometry::curve::Curve;
use crate::geometry::index::{Points, around};
use crate::geometry::network::{Network, Sides};
use crate::geometry::vector::{Vector, meeting};

/// In millimetres. A gap this narrow looks closed on a screen, and is meant to be.
pub(crate) const UNSEEN_GAP: f64 = 0.1;
/// In millimetres. A gap up to this wide is left on purpose, to hold a part.
pub(crate) const WIDEST_BRIDGE: f64 = 1.0;
/// A gap that was drawn exactly at one of these limits is within it.
const ROUNDING: f64 = 1.0001;
/// In millimetres. A line that sticks out no farther has overshot, and is not on its way to anything.
const LONGEST_SPUR: f64 = 2.0;
/// In radians: the most that a line turns on its way over a bridge. Two slits side by side would turn by π.
const SHARPEST_BRIDGE: f64 = 2.9;
/// In radians: how far from straight ahead a bridge may lead to the side of another line.
const WIDEST_AIM: f64 = 0.5;
/// In radians. A gap that leads back to a line's own side turns by no more, since that side lies behind its end.
const ABEAM: f64 = 1.75;
/// In radians. Lines that part from one end by less are a line and its copy, and their end is still free.
const ALONGSIDE: f64 = 0.05;
/// An end is compared with no more than this many others.
const MOST_RIVALS: usize = 8;

pub(super) struct FreeEnd {
    pub point: Vec2,
    pub curve: usize,
    pub is_spur: bool,
    outward: Vec2,
    /// Those that end here.
    edges: Vec<usize>,
}

pub(super) struct Link {
    pub points: [Vec2; 2],
    /// The two free ends that it links, or one twice if it leads to the side of a line.
    pub ends: [usize; 2],
    pub is_bridge: bool,
}

pub(super) fn free_ends(network: &Network) -> Vec<FreeEnd> {
    let mut ends = Vec::new();
    for (&point, leaving) in network.nodes.iter().zip(&network.leaving) {
        // Snapping may have turned the very first side.
        let heading = |&half: &usize| {
            let inner = network.points(half).find(|&inner| (inner - point).norm() > UNSEEN_GAP / 2.0);
            inner.unwrap_or(network.nodes[network.start(half ^ 1)]) - point
        };
        let Some((half, others)) = leaving.split_first() else { continue };
        let (edge, inward) = (&network.edges[half / 2], heading(half));
        // The sharp tip of a loop is no end.
        let mut curves = edge.stretches.iter().map(|&stretch| network.stretches[stretch].curve);
        let curve = curves.find(|&curve| !network.curves[curve].is_closed());
        if let Some(curve) =
            curve.filter(|_| others.iter().all(|other| heading(other).angle_to(inward) < ALONGSIDE))
        {
            let is_spur = edge.length <= LONGEST_SPUR && network.leaving[network.start(half ^ 1)].len() > 2;
            ends.push(FreeEnd {
                point,
                curve,
                is_spur,
                outward: -inward,
                edges: leaving.iter().map(|half| half / 2).collect(),
            });
        }
    }
    ends
}

/// For each curve, whether it has an end that misses another by a gap which is closed. The lines may touch elsewhere.
pub(super) fn are_loose(curves: &[Arc<Curve>], slack: f64, closes: f64) -> Vec<bool> {
    let ends =
        |curve: &Curve| [curve.start(), curve.end()].into_iter().take(if curve.is_closed() { 0 } else { 2 });
    let points = Points::new(&curves.iter().flat_map(|curve| ends(curve)).collect::<Vec<_>>());
    let is_missed = |end: Vec2| {
        let mut near = points.within(around(end, closes)).take(MOST_RIVALS);
        near.any(|(_, other)| (slack..=closes).contains(&(other - end).norm()))
    };
    curves.iter().map(|curve| ends(curve).any(is_missed)).collect()
}

/// Narrow gaps come before bridges, and in each case a link between two ends before one to the side of a line.
#[inline(never)]
pub(super) fn links(network: &Network, ends: &[FreeEnd], closes: f64) -> Vec<Link> {
    if ends.is_empty() {
        return Vec::new();
    }
    let sides = Sides::new(network, 0..network.edges.len());
    let mut linker = Linker { ends, sides, is_linked: vec![false; ends.len()], links: Vec::new() };
    let points: Vec<Vec2> = ends.iter().map(|end| end.point).collect();
    let mut pairs = Points::nearest_pairs(&points, MOST_RIVALS, ROUNDING * closes.max(WIDEST_BRIDGE));
    pairs.retain(|&(_, one, other)| one < other);
    let (gaps, mut bridges): (Vec<_>, Vec<_>) =
        pairs.into_iter().partition(|pair| pair.0 <= ROUNDING * closes);
    // More than two ends may be meant to meet, and each is linked to the others by the shortest way.
    let mut junctions = Sets::new(ends.len());
    for (_, one, other) in gaps {
        if junctions.root(one) != junctions.root(other) {
            junctions.unite(one, other);
            linker.add([one, other], ends[other].point, false);
        }
    }
    linker.lead_to_sides(ROUNDING * closes, false);
    bridges.retain_mut(|(cost, one, other)| {
        let (one, other) = (&ends[*one], &ends[*other]);
        let turn = one.aim(other.point) + other.aim(one.point);
        *cost *= 1.0 + turn;
        turn <= SHARPEST_BRIDGE && !(one.is_spur && other.is_spur && turn > WIDEST_AIM)
    });
    bridges.order_by(|a, b| a.0.total_cmp(&b.0));
    for (_, one, other) in bridges {
        if !linker.is_linked[one] && !linker.is_linked[other] {
            linker.add([one, other], ends[other].point, true);
        }
    }
    linker.lead_to_sides(ROUNDING * WIDEST_BRIDGE, true);
    linker.links
}

impl FreeEnd {
    /// How far a line turns at this end to head for a point.
    fn aim(&self, point: Vec2) -> f64 {
        self.outward.angle_to(point - self.point)
    }
}

struct Linker<'a> {
    ends: &'a [FreeEnd],
    /// Of all edges.
    sides: Sides,
    is_linked: Vec<bool>,
    links: Vec<Link>,
}

impl Linker<'_> {
    fn add(&mut self, ends: [usize; 2], to: Vec2, is_bridge: bool) {
        ends.iter().for_each(|&end| self.is_linked[end] = true);
        self.links.push(Link { points: [self.ends[ends[0]].point, to], ends, is_bridge });
    }

    /// Links each end that is still free to the nearest line ahead of it.
    fn lead_to_sides(&mut self, reach: f64, is_bridge: bool) {
        for (number, end) in self.ends.iter().enumerate() {
            if self.is_linked[number] || (is_bridge && end.is_spur) {
                continue;
            }
            let mut best: Option<(f64, Vec2)> = None;
            for (edge, [from, to]) in self.sides.near(end.point, reach) {
                let widest_aim = match is_bridge {
                    true => WIDEST_AIM,
                    false if end.edges.contains(&edge) => ABEAM,
                    false => PI,
                };
                let straight_on = meeting(from - end.point, end.outward, to - from)[1].clamp(0.0, 1.0);
                for point in [end.point.share_along(from, to), straight_on].map(|share| from.mix(to, share)) {
                    let distance = (point - end.point).norm();
                    if distance > 0.0 && distance <= reach && end.aim(point) <= widest_aim {
                        let cost = distance * (1.0 + end.aim(point));
                        best = best.filter(|best| best.0 <= cost).or(Some((cost, point)));
                    }
                }
            }
            if let Some((_, point)) = best {
                self.add([number; 2], point, is_bridge);
            }
        }
    }
}
