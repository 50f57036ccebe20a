//! The areas that a network's edges bound.

use kurbo::Vec2;

use super::Network;

/// Half-edges that each start where the one before ends, and the last of which ends at the start.
#[derive(Clone)]
pub(crate) struct Cycle {
    pub halves: Vec<usize>,
    /// Positive anticlockwise.
    pub area: f64,
}

impl Network {
    /// The boundary of each face among the edges that `count`, with the face on its left.
    ///
    /// It takes the sharpest left turn at every node. Only that around the outside of a connected part runs clockwise.
    pub fn faces(&self, counts: &dyn Fn(usize) -> bool) -> Vec<Cycle> {
        let mut next = vec![None; 2 * self.edges.len()];
        for around in &self.leaving {
            let counted = || around.iter().copied().filter(|half| counts(half / 2));
            for (half, following) in counted().zip(counted().cycle().skip(1)) {
                next[following ^ 1] = Some(half);
            }
        }
        let mut faces = Vec::new();
        for first in 0..2 * self.edges.len() {
            let (mut halves, mut half) = (Vec::new(), first);
            while let Some(following) = next[half].take() {
                halves.push(half);
                half = following;
            }
            if !halves.is_empty() {
                faces.push(self.cycle(halves));
            }
        }
        faces
    }

    /// The same, parted wherever a boundary is back at a node, and without the spurs that it goes out and back along.
    ///
    /// Each edge that encloses anything is then in two cycles, one for each of its sides.
    pub fn simple_cycles(&self, counts: &dyn Fn(usize) -> bool) -> Vec<Cycle> {
        let (mut cycles, mut positions) = (Vec::new(), vec![None; self.nodes.len()]);
        for face in self.faces(counts) {
            let mut open = Vec::new();
            for half in face.halves {
                positions[self.start(half)] = Some(open.len());
                open.push(half);
                if let Some(first) = positions[self.start(half ^ 1)] {
                    let halves = open.split_off(first);
                    halves.iter().for_each(|&half| positions[self.start(half)] = None);
                    if !matches!(halves[..], [out, back] if out == back ^ 1) {
                        cycles.push(self.cycle(halves));
                    }
                }
            }
        }
        cycles
    }

    /// The cycle that a closed curve runs along.
    pub fn cycle_of(&self, curve: usize) -> Cycle {
        self.cycle(self.stretches[self.stretches_of(curve)].iter().map(|stretch| stretch.half).collect())
    }

    pub fn cycle(&self, halves: Vec<usize>) -> Cycle {
        let origin = halves.first().map_or(Vec2::ZERO, |&half| self.nodes[self.start(half)]);
        let twice_area = |&half: &usize| {
            let sides = self.edges[half / 2].points.windows(2);
            let forward: f64 = sides.map(|side| (side[0] - origin).cross(side[1] - origin)).sum();
            if half.is_multiple_of(2) { forward } else { -forward }
        };
        Cycle { area: halves.iter().map(twice_area).sum::<f64>() / 2.0, halves }
    }

    pub fn length(&self, halves: &[usize]) -> f64 {
        halves.iter().map(|half| self.edges[half / 2].length).sum()
    }
}

impl Cycle {
    /// Each half-edge after the one that leads to it.
    pub fn turns(&self) -> impl Iterator<Item = (usize, usize)> {
        self.halves.last().into_iter().chain(&self.halves).copied().zip(self.halves.iter().copied())
    }

    pub fn reversed(&self) -> Self {
        Self { halves: self.halves.iter().rev().map(|half| half ^ 1).collect(), area: -self.area }
    }
}
