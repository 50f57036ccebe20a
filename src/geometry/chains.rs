//! Finds the chains that open pieces make where their ends meet, the straightest way on first.
//!
//! At most one end stays free wherever ends meet, so there are as few open chains as there can be (Euler).

use std::ops::Range;

use kurbo::Vec2;

use super::curve::{Curve, Segment};
use super::index::{Boxes, around};
use super::vector::{Vec3, Vector};
use crate::base::parallel;
use crate::base::portable::angle_of;
use crate::base::sets::Sets;
use crate::base::sort::Sort;

/// An end is compared with no more than this many others, which keeps a starburst linear.
const MOST_RIVALS: usize = 16;
/// Fewer are not worth handing to another thread.
const LEAST_SEARCHES: usize = 1024;
/// Gaps that differ by less than this share of the joining distance count as equal, so that direction decides.
const EQUAL_GAPS: f64 = 0.125;
/// Likewise for the cosines of turns, so that order decides and a doubled piece is passed over at both its ends.
const EQUAL_TURNS: f64 = 1e-4;
/// Ends this close are one point, however far apart others may be joined.
const CROWD_CELL: f64 = 1e-3;

/// A piece's start and end, each with the direction that leads out of the piece there.
pub(crate) struct PieceEnds {
    pub ends: [(Vec3, Vec2); 2],
    /// Whether it is more than a short line, so that its own ends meeting makes a loop.
    pub may_close: bool,
}

pub(crate) struct Chain {
    /// Each piece's index, and whether it runs backward.
    pub links: Vec<(usize, bool)>,
    pub closed: bool,
}

/// What happens where more than two ends meet.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Junctions {
    /// All of them stay free.
    Unjoined,
    /// Each chain takes the straightest way on.
    Straightest,
    /// The same, but a chain that closes becomes a detour of one that it touches, which saves a stroke.
    Spliced,
}

/// Every chain that is more than one open piece. Ends meet if they are within `distance`.
pub(crate) fn find(pieces: &[PieceEnds], distance: f64) -> Vec<Chain> {
    Pairing::new(pieces, distance).chains()
}

/// The same for open plane curves.
pub(crate) fn of_curves(curves: &[&Curve], distance: f64, junctions: Junctions) -> Vec<Chain> {
    let piece = |curve: &&Curve| {
        let count = curve.segment_count();
        let leaving = curve.cubic::<Vec2>(0).start_direction().unwrap_or_default();
        let arriving = curve.cubic::<Vec2>(count - 1).end_direction().unwrap_or_default();
        let ends = [(curve.control(0), -leaving), (curve.control(3 * count), arriving)];
        PieceEnds { ends, may_close: curve.bounds().size().min_side() > 2.0 * distance }
    };
    let pieces: Vec<PieceEnds> = curves.iter().map(piece).collect();
    let mut pairing = Pairing::new(&pieces, distance);
    match junctions {
        Junctions::Unjoined => pairing.part_rivals(),
        Junctions::Straightest => {}
        Junctions::Spliced => pairing.splice_loops(distance),
    }
    pairing.chains()
}

impl Chain {
    /// The least index among its pieces.
    pub fn first(&self) -> usize {
        self.links.iter().map(|&(piece, _)| piece).min().unwrap_or(0)
    }

    /// The one curve that its links make, each moved to start where the one before ends.
    pub fn curve(&self, curves: &[&Curve]) -> Curve {
        let mut segments: Vec<Segment> = Vec::new();
        for &(link, backward) in &self.links {
            match backward {
                true => {
                    segments.extend(curves[link].exact_segments().rev().map(|segment| segment.reversed()))
                }
                false => segments.extend(curves[link].exact_segments()),
            }
        }
        Curve::from_segments(&segments, self.closed)
    }
}

/// Ends are numbered 2i at the start of piece i, and 2i + 1 at its end.
struct Pairing<'a> {
    pieces: &'a [PieceEnds],
    /// For each end, the end that it is joined to.
    partners: Vec<Option<usize>>,
    /// Ends that meet, and were not joined because one had a better partner.
    refused: Vec<[usize; 2]>,
}

impl<'a> Pairing<'a> {
    fn new(pieces: &'a [PieceEnds], distance: f64) -> Self {
        let mut pairing = Self { pieces, partners: vec![None; 2 * pieces.len()], refused: Vec::new() };
        // A nanometre keeps a distance of 0 from dividing.
        let step = EQUAL_GAPS * distance + 1e-9;
        let from_left = pairing.pair_crowds(step.min(CROWD_CELL));
        pairing.pair_within(&from_left, distance, step);
        pairing
    }

    fn point(&self, end: usize) -> Vec3 {
        self.pieces[end / 2].ends[end % 2].0
    }

    fn outward(&self, end: usize) -> Vec2 {
        self.pieces[end / 2].ends[end % 2].1
    }

    fn may_join(&self, one: usize, other: usize, distance: f64) -> bool {
        let rounding = 1e-12 * self.point(one).norm();
        (self.point(one) - self.point(other)).norm() <= distance + rounding
            && (one / 2 != other / 2 || self.pieces[one / 2].may_close)
    }

    fn join(&mut self, one: usize, other: usize) {
        (self.partners[one], self.partners[other]) = (Some(other), Some(one));
    }

    /// Where very many ends share a cell of this size, joins each to the one halfway round from it. Gives all ends
    /// from left to right.
    fn pair_crowds(&mut self, size: f64) -> Vec<usize> {
        let cell = |end: usize| [0, 1, 2].map(|axis| (self.point(end).get(axis) / size).round() as i64);
        let mut ends: Vec<([i64; 3], usize)> = (0..self.partners.len()).map(|end| (cell(end), end)).collect();
        ends.sort_unstable();
        for crowd in ends.chunk_by_mut(|a, b| a.0 == b.0).filter(|crowd| crowd.len() > MOST_RIVALS / 2) {
            crowd.order_by(|a, b| angle_of(self.outward(a.1)).total_cmp(&angle_of(self.outward(b.1))));
            let (first, second) = crowd.split_at(crowd.len() / 2);
            for (&(_, one), &(_, other)) in first.iter().zip(second).filter(|(a, b)| a.1 / 2 != b.1 / 2) {
                self.join(one, other);
                self.refused.push([crowd[0].1, one]);
            }
        }
        ends.iter().map(|&(_, end)| end).collect()
    }

    /// Joins free ends: the nearest first, to within `step`, and of those the straightest.
    fn pair_within(&mut self, from_left: &[usize], distance: f64, step: f64) {
        let free: Vec<usize> = (0..self.partners.len()).filter(|&end| self.partners[end].is_none()).collect();
        let index = Boxes::new(free.iter().map(|&end| around(self.point(end).xy(), 0.0)).collect());
        let offers_of = |one: usize, offers: &mut Vec<_>| {
            let near = |distance: f64| {
                let found =
                    index.near(around(self.point(one).xy(), distance + 1e-12 * self.point(one).norm()));
                let others = found.map(|found| free[found]).filter(|&other| other != one);
                others
                    .filter(|&other| self.may_join(one, other, distance))
                    .take(MOST_RIVALS)
                    .collect::<Vec<_>>()
            };
            let mut others = near(distance);
            if others.len() == MOST_RIVALS {
                // The nearest must not be among those left out.
                others.extend(near(step.min(distance)));
            }
            for other in others.into_iter().filter(|&other| other > one) {
                let gap = ((self.point(other) - self.point(one)).norm() / step) as i64;
                let turn = (self.outward(one).dot(self.outward(other)) / EQUAL_TURNS).round() as i64;
                offers.push((gap, turn, one, other));
            }
        };
        // Searches that follow each other in place find the index in the cache.
        let of_part = |part: Range<usize>| {
            let mut offers = Vec::new();
            for &one in from_left[part].iter().filter(|&&end| self.partners[end].is_none()) {
                offers_of(one, &mut offers);
            }
            offers
        };
        let mut offers = parallel::parts(from_left.len(), LEAST_SEARCHES, &of_part).concat();
        offers.sort_unstable();
        for (.., one, other) in offers {
            match (self.partners[one], self.partners[other]) {
                (None, None) => self.join(one, other),
                _ => self.refused.push([one, other]),
            }
        }
    }

    /// Frees each end that meets more than one other.
    fn part_rivals(&mut self) {
        for end in std::mem::take(&mut self.refused).into_iter().flatten() {
            if let Some(partner) = self.partners[end].take() {
                self.partners[partner] = None;
            }
        }
    }

    /// Hierholzer's step: where a loop touches another chain, the two swap partners and become one.
    fn splice_loops(&mut self, distance: f64) {
        // The pieces of each chain are a set, whose root knows whether the chain is closed.
        let mut chains = Sets::new(self.pieces.len());
        let mut is_closed = vec![false; self.pieces.len()];
        for Chain { links, closed } in self.chains() {
            links.iter().for_each(|&(piece, _)| chains.unite(piece, links[0].0));
            is_closed[chains.root(links[0].0)] = closed;
        }
        for [one, other] in std::mem::take(&mut self.refused) {
            let [a, b] = [one, other].map(|end| chains.root(end / 2));
            let left = self.partners[one].zip(self.partners[other]);
            let is_near = |(one, other)| self.may_join(one, other, distance);
            if a == b
                || !(is_closed[a] || is_closed[b])
                || !is_near((one, other))
                || !left.is_none_or(is_near)
            {
                continue;
            }
            for end in [self.partners[one], self.partners[other]].into_iter().flatten() {
                self.partners[end] = None;
            }
            self.join(one, other);
            left.into_iter().for_each(|(one, other)| self.join(one, other));
            chains.unite(a, b);
            is_closed[chains.root(a)] = is_closed[a] && is_closed[b];
        }
    }

    fn chains(&self) -> Vec<Chain> {
        let partners = &self.partners;
        let mut seen = vec![false; self.pieces.len()];
        let mut chains = Vec::new();
        for piece in 0..self.pieces.len() {
            if seen[piece] || partners[2 * piece..][..2] == [None; 2] {
                continue;
            }
            let mut first = 2 * piece;
            while let Some(before) = partners[first] {
                first = before ^ 1;
                if first == 2 * piece {
                    break;
                }
            }
            let next = |&entry: &usize| partners[entry ^ 1].filter(|&next| next != first);
            let entries = std::iter::successors(Some(first), next);
            let links: Vec<_> = entries.map(|entry| (entry / 2, entry % 2 == 1)).collect();
            links.iter().for_each(|&(piece, _)| seen[piece] = true);
            chains.push(Chain { links, closed: partners[first].is_some() });
        }
        chains
    }
}
