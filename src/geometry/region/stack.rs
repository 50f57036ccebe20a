//! Many regions in order, of which any selection can be taken as one.

use kurbo::{Rect, Vec2};

use super::{Region, Sides, Spans, sides_along};
use crate::base::sort::Sort;
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::index::Boxes;

/// So many of the regions near a cubic are asked in the order of their promise.
const SORTED: usize = 24;

#[derive(Debug)]
pub(crate) struct Stack {
    regions: Vec<Region>,
    boxes: Boxes,
    slack: f64,
}

impl Stack {
    pub fn new(regions: Vec<Region>) -> Self {
        let boxes = Boxes::new(regions.iter().map(Region::bounds).collect());
        Self { slack: regions.iter().fold(0.0, |most, region| region.0.slack.max(most)), regions, boxes }
    }

    pub fn slack(&self) -> f64 {
        self.slack
    }

    /// The regions that may reach into a rectangle, with their indices, in no particular order.
    pub fn near(&self, area: Rect) -> impl Iterator<Item = (usize, &Region)> {
        self.boxes.near(area).map(|index| (index, &self.regions[index]))
    }

    /// On which sides of a curve the union of the regions whose index `counts` lies.
    pub fn sides(&self, curve: &Curve, counts: &dyn Fn(usize) -> bool) -> Spans<Sides> {
        sides_along(curve, self.slack, &|chain| self.sides_of(chain, counts))
    }

    pub(super) fn sides_of(&self, chain: &[Cubic<Vec2>], counts: &dyn Fn(usize) -> bool) -> Spans<Sides> {
        let mut sides = Spans::new();
        for (index, cubic) in chain.iter().enumerate() {
            sides.append(&self.sides_of_one(cubic, counts), index as f64, index as f64 + 1.0);
        }
        sides
    }

    #[inline(never)]
    fn sides_of_one(&self, cubic: &Cubic<Vec2>, counts: &dyn Fn(usize) -> bool) -> Spans<Sides> {
        let mut union = Spans::even(1, Sides::OUTSIDE);
        // Only what is not yet inside is looked at again, so a deep pile costs little more than its top.
        let (mut from, mut to, mut rest) = (0.0, 1.0, *cubic);
        let hull = cubic.hull();
        let mut near = self.near(hull).filter(|&(index, _)| counts(index)).map(|(_, region)| region);
        // One region often holds it all, and then no crossing has to be found.
        let mut first: Vec<&Region> = near.by_ref().take(SORTED).collect();
        first.order_by(|a, b| stray(hull, a.bounds()).total_cmp(&stray(hull, b.bounds())));
        for region in first.into_iter().chain(near) {
            if !region.bounds().overlaps(rest.hull()) {
                continue;
            }
            let sides = region.sides_of(&[rest]);
            if sides.any(|sides| sides != Sides::OUTSIDE) {
                let mut whole = Spans::new();
                whole.push(from, Sides::INSIDE);
                whole.append(&sides, from, to);
                whole.push(1.0, Sides::INSIDE);
                union = union.zip(&whole, Sides::or);
                let Some(open) = union.extent(|sides| sides != Sides::INSIDE) else { break };
                (from, to) = open;
                rest = cubic.part(from, to);
            }
        }
        union
    }
}

/// How far `inner` reaches from the middle of `outer`, squared, as a share of the latter's size.
fn stray(inner: Rect, outer: Rect) -> f64 {
    let offset = inner.center() - outer.center();
    let share = |offset: f64, own: f64, size: f64| (2.0 * offset.abs() + own) / size;
    Vec2::new(share(offset.x, inner.width(), outer.width()), share(offset.y, inner.height(), outer.height()))
        .hypot2()
}
