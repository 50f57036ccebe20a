//! The outline of each paint.
//!
//! Shapes that only abut let the paper show through their seam on a screen. So paints can be stacked, as vinyl is:
//! each goes on under the later faces that it touches. Every edge is still one of the picture's borders.

use std::collections::BTreeMap;

use super::cracks::{Cell, Chain, Map, Step};
use super::pixels::{Faces, Shade};
use crate::base::sets::Sets;

/// Faces that touch over no more cracks than this have no seam to speak of.
const LONGEST_TOUCH: usize = 2;

/// A repeated edge that does not show still costs nodes, as much as one that is this unlike its sides, of 255.
const UNSEEN: f32 = 16.0;

/// The faces, of which the last stands for the ground and all that is beyond the frame.
pub(super) struct Layers<'a> {
    chains: &'a [Chain],
    /// The faces on each chain's left and right.
    sides: Vec<[usize; 2]>,
    /// That of each face.
    paints: Vec<u8>,
    /// How many cracks each face has round it.
    perimeters: Vec<usize>,
}

impl<'a> Layers<'a> {
    pub fn new(map: &Map, chains: &'a [Chain]) -> Self {
        let faces = Faces::of(map.paints);
        let ground = faces.values.len();
        let face = |pixel: Cell| {
            map.index(pixel)
                .filter(|_| map.paint(pixel) != map.outside)
                .map_or(ground, |index| faces.at(index))
        };
        let sides: Vec<[usize; 2]> = chains.iter().map(|chain| chain.cracks[0].sides().map(face)).collect();
        let mut perimeters = vec![0; ground + 1];
        for (chain, sides) in chains.iter().zip(&sides) {
            sides.iter().for_each(|&face| perimeters[face] += chain.cracks.len());
        }
        Self { chains, sides, perimeters, paints: faces.values.into_iter().chain([map.outside]).collect() }
    }

    /// The rings of just the faces that have a paint.
    pub fn apart(&self, paint: u8) -> Vec<Vec<Step>> {
        self.rings(&self.paints.iter().map(|&own| own == paint).collect::<Vec<_>>())
    }

    /// The paints with their rings, from the bottom. Each is the one that repeats the least of the others' edges,
    /// or else the first in `left`.
    pub fn stacked(&self, mut left: Vec<u8>, shades: &[Shade]) -> Vec<(u8, Vec<Vec<Step>>)> {
        // For each chain, whether a layer lies under both its sides.
        let (mut layers, mut is_backed) = (Vec::new(), vec![false; self.chains.len()]);
        loop {
            let mut is_later = [false; 256];
            left.iter().for_each(|&paint| is_later[usize::from(paint)] = true);
            let covers = left.iter().map(|&paint| (paint, self.cover(paint, &is_later, &is_backed)));
            let Some((paint, cover)) =
                covers.min_by_key(|(paint, cover)| self.repeated(*paint, cover, shades))
            else {
                return layers;
            };
            for (is_backed, &[left, right]) in is_backed.iter_mut().zip(&self.sides) {
                *is_backed |= cover[left] && cover[right];
            }
            layers.push((paint, self.rings(&cover)));
            left.retain(|&other| other != paint);
        }
    }

    /// For each face, whether a paint lies on or under it.
    fn cover(&self, paint: u8, is_later: &[bool; 256], is_backed: &[bool]) -> Vec<bool> {
        let is_later = |face: usize| is_later[usize::from(self.paints[face])];
        let mut cover: Vec<bool> = self.paints.iter().map(|&own| own == paint).collect();
        let mut seams = vec![0; cover.len()];
        for ((chain, &[left, right]), &is_backed) in self.chains.iter().zip(&self.sides).zip(is_backed) {
            for (own, other) in [(left, right), (right, left)] {
                if self.paints[own] == paint && is_later(other) {
                    seams[other] += chain.cracks.len();
                    // Where no paper can show anyway, a short seam is better than a long edge repeated.
                    cover[other] |= !is_backed && chain.cracks.len() > LONGEST_TOUCH
                        || 2 * seams[other] > self.perimeters[other];
                }
            }
        }
        // A hole that later paints fill completely is not needed.
        let mut holes = Sets::new(cover.len());
        for &[left, right] in self.sides.iter().filter(|sides| !cover[sides[0]] && !cover[sides[1]]) {
            holes.unite(left, right);
        }
        let mut shows = vec![false; cover.len()];
        for face in (0..cover.len()).filter(|&face| !is_later(face)) {
            shows[holes.root(face)] = true;
        }
        (0..cover.len()).map(|face| !shows[holes.root(face)]).collect()
    }

    /// How much of a cover's edge is not its paint's own. A screen shows a trace of the paint there, so each length
    /// counts by how unlike that is to both sides.
    fn repeated(&self, paint: u8, cover: &[bool], shades: &[Shade]) -> usize {
        let mut sum = 0.0;
        for (chain, sides) in self.chains.iter().zip(&self.sides) {
            let paints = sides.map(|face| self.paints[face]);
            if cover[sides[0]] != cover[sides[1]] && !paints.contains(&paint) {
                let [left, right] = paints.map(|side| shades.get(usize::from(side)).copied());
                let (one, other) = (left.or(right).unwrap_or_default(), right.or(left).unwrap_or_default());
                sum += chain.cracks.len() as f32 * (UNSEEN + shades[usize::from(paint)].unmix(one, other).1);
            }
        }
        sum as usize
    }

    /// The edge of some faces, with them on its right.
    fn rings(&self, cover: &[bool]) -> Vec<Vec<Step>> {
        let (mut rings, mut leaving) = (Vec::new(), BTreeMap::<Cell, Vec<Step>>::new());
        for (chain, &[left, right]) in
            self.sides.iter().enumerate().filter(|(_, sides)| cover[sides[0]] != cover[sides[1]])
        {
            let step = Step { chain, is_backward: cover[left] && !cover[right] };
            if self.chains[chain].is_ring {
                rings.push(vec![step]);
            } else {
                leaving.entry(step.start(self.chains)).or_default().push(step);
            }
        }
        while let Some(&first) = leaving.keys().next() {
            let (mut ring, mut corner) = (Vec::new(), first);
            while let Some(steps) = leaving.get_mut(&corner).filter(|_| ring.is_empty() || corner != first) {
                let (step, is_last) = (steps.swap_remove(0), steps.is_empty());
                if is_last {
                    leaving.remove(&corner);
                }
                ring.push(step);
                corner = step.reversed().start(self.chains);
            }
            rings.push(ring);
        }
        rings
    }
}
