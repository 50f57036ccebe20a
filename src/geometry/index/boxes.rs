//! Finds which of many rectangles overlap another.

use cavalier_contours::static_aabb2d_index::{StaticAABB2DIndex, StaticAABB2DIndexBuilder};
use kurbo::Rect;

/// Up to this many, looking at each is quicker than a tree.
const FEW: usize = 24;

/// A rectangle that overlaps none, and that adds nothing to a union.
pub(crate) const NOWHERE: Rect = Rect::new(f64::MAX, f64::MAX, f64::MIN, f64::MIN);

#[derive(Debug)]
pub(crate) enum Boxes {
    Few(Vec<Rect>),
    /// A packed Hilbert R-tree.
    Many(StaticAABB2DIndex<f64>),
}

impl Boxes {
    pub fn new(boxes: Vec<Rect>) -> Self {
        if boxes.len() <= FEW {
            return Self::Few(boxes);
        }
        let mut builder = StaticAABB2DIndexBuilder::new(boxes.len());
        // The tree takes no empty rectangle. Finding one too many does no harm.
        let stand_in = boxes.iter().copied().find(|&area| is_somewhere(area)).unwrap_or_default();
        for &area in &boxes {
            let corner = Rect::from_origin_size(stand_in.origin(), (0.0, 0.0));
            let Rect { x0, y0, x1, y1 } = if is_somewhere(area) { area } else { corner };
            builder.add(x0, y0, x1, y1);
        }
        builder.build().map_or(Self::Few(boxes), Self::Many)
    }

    /// The index of each rectangle that overlaps or touches `area`, in no particular order.
    pub fn near(&self, area: Rect) -> impl Iterator<Item = usize> + '_ {
        let (few, mut many) = match self {
            Self::Few(boxes) => (&boxes[..], None),
            Self::Many(tree) => (&[][..], Some(tree.query_iter(area.x0, area.y0, area.x1, area.y1))),
        };
        let mut few = (0..few.len()).filter(move |&index| few[index].overlaps(area));
        std::iter::from_fn(move || many.as_mut().map_or_else(|| few.next(), Iterator::next))
    }
}

pub(crate) fn is_somewhere(area: Rect) -> bool {
    area.x0 <= area.x1 && area.y0 <= area.y1
}
