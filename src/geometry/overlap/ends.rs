//! Finds the ends of segments that lie on a given segment and point along it.
//!
//! Where two segments overlap, one of them ends on the other, so ends are all that need an index. It is a k-d
//! tree over place and direction. Unlike a tree of the segments' boxes, it stays quick among long diagonals,
//! concentric circles and lines that share a point.

use std::f64::consts::PI;
use std::ops::Range;

use kurbo::Vec2;

use super::candidate::Candidate;
use crate::base::parallel::both;
use crate::base::portable::angle_of;
use crate::geometry::curve::Segment;
use crate::geometry::vector::Vector;

/// The most ends in a leaf of the tree.
const LEAF: usize = 8;
/// A line that stays within d of a circle meets it at an angle of at most this many d over its length.
const SKEW: f64 = 8.0;
/// In radians. A curve can leave its end at an angle to a neighbour that it then follows closely.
const CURVE_SKEW: f64 = 0.1;

/// A box of x, y and direction. A direction is an angle, and the same half a turn on.
#[derive(Clone, Copy, Default)]
struct Cell {
    low: [f64; 3],
    high: [f64; 3],
}

impl Cell {
    fn union(self, other: Self) -> Self {
        Self {
            low: std::array::from_fn(|axis| self.low[axis].min(other.low[axis])),
            high: std::array::from_fn(|axis| self.high[axis].max(other.high[axis])),
        }
    }

    fn middle(&self, axis: usize) -> f64 {
        (self.low[axis] + self.high[axis]) / 2.0
    }

    fn size(&self, axis: usize) -> f64 {
        self.high[axis] - self.low[axis]
    }
}

struct End {
    /// x, y and direction.
    at: [f64; 3],
    /// How far the direction may be from that of a segment which this one overlaps.
    skew: f32,
    /// 2i at the start of candidate i, and 2i + 1 at its end.
    number: u32,
}

impl End {
    fn cell(&self) -> Cell {
        let ([x, y, angle], skew) = (self.at, f64::from(self.skew));
        Cell { low: [x, y, angle - skew], high: [x, y, angle + skew] }
    }
}

pub(super) struct Ends {
    ends: Vec<End>,
    /// A complete binary tree: its root, then the tree of the first half of the ends, then that of the rest.
    cells: Vec<Cell>,
    tolerance: f64,
}

/// What a search leaves out, and where it stops.
pub(super) struct Limits {
    /// By [`End::number`].
    pub ignored: Range<usize>,
    pub most: usize,
}

impl Ends {
    pub fn new(candidates: &[Candidate], tolerance: f64) -> Self {
        let mut ends = Vec::with_capacity(2 * candidates.len());
        for candidate in candidates {
            let cubic = candidate.segment.cubic;
            let skew = skew(candidate.length, tolerance) + if candidate.is_line { 0.0 } else { CURVE_SKEW };
            let leaving = cubic.start_direction().map_or(0.0, angle);
            let arriving = if candidate.is_line { leaving } else { cubic.end_direction().map_or(0.0, angle) };
            for (point, angle) in [(cubic.0[0], leaving), (cubic.0[3], arriving)] {
                ends.push(End {
                    at: [point.x, point.y, angle],
                    skew: skew as f32,
                    number: ends.len() as u32,
                });
            }
        }
        let mean_length =
            candidates.iter().map(|candidate| candidate.length).sum::<f64>() / candidates.len() as f64;
        let mut cells = vec![Cell::default(); 2 * ends.len().div_ceil(LEAF).next_power_of_two() - 1];
        grow(&mut cells, &mut ends, mean_length);
        Self { ends, cells, tolerance }
    }

    /// Adds the index of each candidate that ends on `candidate`, some more than once.
    pub fn on(&self, candidate: &Candidate, limits: &Limits, found: &mut Vec<u32>) {
        let probe = Probe::new(candidate.segment, skew(candidate.length, self.tolerance), self.tolerance);
        search(&probe, &self.cells, &self.ends, limits, found);
    }
}

fn skew(length: f64, tolerance: f64) -> f64 {
    (SKEW * tolerance / length).min(PI)
}

/// From 0 to π.
fn angle(direction: Vec2) -> f64 {
    let angle = angle_of(direction);
    if angle < 0.0 { angle + PI } else { angle }
}

/// A radian counts as `length`, since it moves the far end of a typical segment by that much.
fn grow(cells: &mut [Cell], ends: &mut [End], length: f64) -> Cell {
    let Some((root, rest)) = cells.split_first_mut() else { return Cell::default() };
    *root = if rest.is_empty() {
        ends.iter().map(End::cell).reduce(Cell::union).unwrap_or_default()
    } else {
        let spread = ends.iter().map(|end| Cell { low: end.at, high: end.at }).reduce(Cell::union);
        let width =
            |axis: usize| spread.unwrap_or_default().size(axis) * if axis == 2 { length } else { 1.0 };
        let widest = (0..3).max_by(|&a, &b| width(a).total_cmp(&width(b))).unwrap_or(0);
        let half = ends.len() / 2;
        ends.select_nth_unstable_by(half, |a, b| a.at[widest].total_cmp(&b.at[widest]));
        let ((low_cells, high_cells), (low, high)) =
            (rest.split_at_mut(rest.len() / 2), ends.split_at_mut(half));
        let (low, high) = both(half, || grow(low_cells, low, length), || grow(high_cells, high, length));
        low.union(high)
    };
    *root
}

fn search(probe: &Probe, cells: &[Cell], ends: &[End], limits: &Limits, found: &mut Vec<u32>) {
    let (root, rest) = (&cells[0], &cells[1..]);
    if !probe.meets(root) || found.len() >= limits.most {
        return;
    }
    if rest.is_empty() {
        let wanted = ends.iter().filter(|end| !limits.ignored.contains(&(end.number as usize)));
        found.extend(wanted.filter(|end| probe.touches(&end.cell())).map(|end| end.number / 2));
    } else if probe.thickness > probe.tolerance.max(root.size(0) + root.size(1)) {
        probe.halves().iter().for_each(|half| search(half, cells, ends, limits, found));
    } else {
        let ((low_cells, high_cells), (low, high)) =
            (rest.split_at(rest.len() / 2), ends.split_at(ends.len() / 2));
        search(probe, low_cells, low, limits, found);
        search(probe, high_cells, high, limits, found);
    }
}

/// Part of a segment, as a strip along its chord with a range of directions.
struct Probe {
    segment: Segment,
    cell: Cell,
    /// The unit vector across the chord.
    across: Vec2,
    /// The most that the segment leaves its chord.
    thickness: f64,
    skew: f64,
    tolerance: f64,
}

impl Probe {
    fn new(segment: Segment, skew: f64, tolerance: f64) -> Self {
        let [a, b, c, d] = segment.cubic.0;
        let (chord, hull) = (d - a, segment.cubic.hull().inflate(tolerance, tolerance));
        // The directions of a cubic lie among those of its legs, and a tangent is more than its angle.
        let turn = |leg: Vec2| match chord.dot(leg) {
            _ if leg == Vec2::ZERO => 0.0,
            along if along > 0.0 => (chord.cross(leg).abs() / along).min(PI),
            _ => PI,
        };
        let (angle, spread) = (angle(chord), turn(b - a).max(turn(c - b)).max(turn(d - c)) + skew);
        // Halving cannot make a part thinner than the rounding of its coordinates.
        let rounding = 1e-14 * (a.x.abs() + a.y.abs());
        Self {
            segment,
            cell: Cell { low: [hull.x0, hull.y0, angle - spread], high: [hull.x1, hull.y1, angle + spread] },
            across: chord.unit().unwrap_or_default().turn_90(),
            thickness: (b.distance_to_edge(a, d).max(c.distance_to_edge(a, d)) - rounding).max(0.0),
            skew,
            tolerance,
        }
    }

    fn halves(&self) -> [Self; 2] {
        [(0.0, 0.5), (0.5, 1.0)]
            .map(|(from, to)| Self::new(self.segment.part(from, to), self.skew, self.tolerance))
    }

    /// Whether anything in a cell may lie on the segment.
    fn meets(&self, cell: &Cell) -> bool {
        if (0..2).any(|axis| cell.low[axis] > self.cell.high[axis] || cell.high[axis] < self.cell.low[axis]) {
            return false;
        }
        let turn = (cell.middle(2) - self.cell.middle(2)).abs();
        let aside = self.across.dot(Vec2::new(cell.middle(0), cell.middle(1)) - self.segment.start());
        let width = self.across.x.abs() * cell.size(0) + self.across.y.abs() * cell.size(1);
        turn.min((PI - turn).abs()) <= (cell.size(2) + self.cell.size(2)) / 2.0
            && aside.abs() <= width / 2.0 + self.thickness + self.tolerance
    }

    /// The same, asked of parts so small that the strip is hardly wider than the tolerance.
    fn touches(&self, cell: &Cell) -> bool {
        self.meets(cell)
            && (self.thickness <= self.tolerance || self.halves().iter().any(|half| half.touches(cell)))
    }
}
