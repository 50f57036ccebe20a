//! Sweeps the rows of a grid across the map's flattened rings, and tells which coats lie on each stretch.

use kurbo::{Affine, Point, Vec2};

use crate::base::parallel;
use crate::geometry::region::FillRule;
use crate::stages::see::map::{Map, Pile};

/// A coat's flattened rings, and the rule by which they fill.
pub(super) type Polygons = (Vec<Vec<Vec2>>, FillRule);

/// Where a ring crosses a row.
struct Crossing {
    row: i64,
    x: f64,
    depth: u32,
    rise: i32,
}

/// The rows that meet any ring. In the grid they are level, and at whole numbers.
pub(super) struct Scan<'a> {
    map: &'a Map,
    polygons: &'a [Polygons],
    /// By row, and then from the left.
    crossings: Vec<Crossing>,
}

/// Is told a row, the two ends of a stretch of it and the pile there, from the left.
type Visit<'a, T> = &'a (dyn Fn(&mut T, i64, [f64; 2], &Pile) + Sync);

impl<'a> Scan<'a> {
    /// `grid` takes the grid's coordinates to the map's.
    pub fn new(map: &'a Map, polygons: &'a [Polygons], grid: Affine) -> Self {
        let (to_grid, mut crossings) = (grid.inverse(), Vec::new());
        for (depth, (rings, _)) in (0..).zip(polygons) {
            for edge in rings.iter().flat_map(|ring| ring.windows(2)) {
                let [from, to]: [Point; 2] = [0, 1].map(|end| to_grid * edge[end].to_point());
                let (low, high, rise) = if from.y < to.y { (from, to, 1) } else { (to, from, -1) };
                for row in low.y.ceil() as i64..high.y.ceil() as i64 {
                    let x = low.x + (high.x - low.x) * ((row as f64 - low.y) / (high.y - low.y));
                    crossings.push(Crossing { row, x, depth, rise });
                }
            }
        }
        crossings
            .sort_unstable_by(|a, b| a.row.cmp(&b.row).then(a.x.total_cmp(&b.x)).then(a.depth.cmp(&b.depth)));
        Self { map, polygons, crossings }
    }

    /// What is gathered of each batch of rows, in order. Stretches of up to `least` are passed over.
    pub fn sweep<T: Default + Send>(&self, least: f64, visit: Visit<T>) -> Vec<T> {
        let rows: Vec<&[Crossing]> = self.crossings.chunk_by(|a, b| a.row == b.row).collect();
        parallel::parts(rows.len(), 1, &|batch| {
            // Closed rings leave each winding at 0, and no coat inside, at the end of a row.
            let (mut windings, mut inside, mut pile) = (vec![0; self.polygons.len()], Vec::new(), Vec::new());
            let mut gathered = T::default();
            for row in &rows[batch] {
                for (index, &Crossing { row: number, x, depth, rise }) in row.iter().enumerate() {
                    let depth = depth as usize;
                    windings[depth] += rise;
                    match (inside.binary_search(&depth), self.polygons[depth].1.fills(windings[depth])) {
                        (Err(place), true) => inside.insert(place, depth),
                        (Ok(place), false) => _ = inside.remove(place),
                        _ => {}
                    }
                    if let Some(next) =
                        row.get(index + 1).filter(|next| next.x - x > least && !inside.is_empty())
                    {
                        pile.clear();
                        pile.extend(self.map.pile_of(inside.iter().rev().copied()));
                        visit(&mut gathered, number, [x, next.x], &pile);
                    }
                }
            }
            gathered
        })
    }
}
