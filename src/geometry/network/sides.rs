//! Finds the edges of a network that pass near a point.

use kurbo::{Rect, Vec2};

use super::Network;
use crate::geometry::index::{Boxes, around};

/// The straight sides of some edges.
pub(crate) struct Sides {
    /// Each after its edge.
    sides: Vec<(usize, [Vec2; 2])>,
    boxes: Boxes,
}

impl Sides {
    pub fn new(network: &Network, edges: impl Iterator<Item = usize>) -> Self {
        let mut sides = Vec::new();
        for edge in edges {
            sides.extend(network.edges[edge].points.windows(2).map(|side| (edge, [side[0], side[1]])));
        }
        let boxes =
            sides.iter().map(|(_, [from, to])| Rect::from_points(from.to_point(), to.to_point())).collect();
        Self { sides, boxes: Boxes::new(boxes) }
    }

    /// Those that may be within `reach` of a point, each after its edge.
    pub fn near(&self, point: Vec2, reach: f64) -> impl Iterator<Item = (usize, [Vec2; 2])> {
        self.boxes.near(around(point, reach)).map(|side| self.sides[side])
    }
}
