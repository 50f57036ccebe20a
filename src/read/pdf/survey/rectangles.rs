//! How dashed rectangles were drawn. hayro gives only their bounds, and dashes depend on the start and the direction.

use std::collections::HashMap;

use kurbo::{BezPath, PathEl, Point, Rect, Shape};

/// The points of the path in hand, as long as it may be a rectangle.
#[derive(Default)]
pub(super) struct Corners {
    /// The first may come again at the end.
    points: [Point; 5],
    count: usize,
}

impl Corners {
    pub fn add(&mut self, point: Point) {
        if let Some(next) = self.points.get_mut(self.count) {
            *next = point;
        }
        self.count += 1;
    }

    pub fn add_rectangle(&mut self, Point { x, y }: Point, width: f64, height: f64) {
        for corner in [(x, y), (x + width, y), (x + width, y + height), (x, y + height)] {
            self.add(corner.into());
        }
    }
}

/// Their corners in order, by the bits of their bounds.
#[derive(Default)]
pub(in crate::read::pdf) struct Rectangles(HashMap<[u64; 4], [Point; 4]>);

impl Rectangles {
    pub(super) fn add(&mut self, Corners { points: [a, b, c, d, _], count }: Corners, may_be_dashed: bool) {
        if may_be_dashed && matches!(count, 4 | 5) {
            let bounds = Rect::from_points(a, c);
            if bounds == Rect::from_points(b, d) {
                self.0.insert(key(bounds), [a, b, c, d]);
            }
        }
    }

    pub fn path(&self, bounds: Rect) -> BezPath {
        let Some(&[a, b, c, d]) = self.0.get(&key(bounds)) else { return bounds.to_path(0.0) };
        BezPath::from_vec(vec![
            PathEl::MoveTo(a),
            PathEl::LineTo(b),
            PathEl::LineTo(c),
            PathEl::LineTo(d),
            PathEl::ClosePath,
        ])
    }
}

fn key(Rect { x0, y0, x1, y1 }: Rect) -> [u64; 4] {
    [x0, y0, x1, y1].map(f64::to_bits)
}
