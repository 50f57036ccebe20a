//! Which stroke explains which part of the ink's edge.
//!
//! A round pen that left a point of the edge had its middle half a width further in. So each such point is a witness
//! of one place on a stroke, also at ends, corners and junctions, where a skeleton is wrong.

use std::ops::Range;

use kurbo::Vec2;

use super::edges::{self, EdgePoint};
use super::ink::Ink;
use crate::base::parallel;
use crate::base::sort::Sort;
use crate::fit::skeleton::Stroke;
use crate::fit::trace::raster::{Mask, Patch};

/// A witness of a place more than this many widths from a stroke speaks of something else.
const REACH: f64 = 0.8;
/// A stroke is searched at this many points to its width, at least this many pixels apart. Finer steps would change
/// only which neighbour is found.
const PROBES_PER_WIDTH: f64 = 3.0;
const LEAST_STRIDE: usize = 2;
/// The edge is sampled this many times to a pen's width, since a pen draws nothing finer.
const SAMPLES_PER_PEN: f64 = 5.0;
/// The side of a cell of the index, in pens, which is about what one search covers; and its least in pixels.
const CELL: f64 = 1.5;
const LEAST_CELL: f64 = 8.0;

/// The points of the ink's edge, and an index of them in square cells, which is far quicker to search than a tree.
pub(super) struct Witnesses {
    pub points: Vec<EdgePoint>,
    /// In the order of their patches.
    pub rings: Vec<Ring>,
    /// How many pixels lie between one point and the next along the edge.
    pub spacing: f64,
    /// The numbers of the points, cell by cell and row by row.
    sorted: Vec<usize>,
    /// Where each cell starts in that list, and where the last one ends.
    starts: Vec<usize>,
    cell: f64,
    columns: usize,
    rows: usize,
}

/// The witnesses round a patch or round one of its holes.
pub(super) struct Ring {
    pub patch: usize,
    /// Whether the patch is a letter, a word or a sign, in which every stub counts.
    pub is_small: bool,
    pub points: Range<usize>,
}

/// The point of a stroke that is nearest to where a witness says that the pen was.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub stroke: usize,
    pub step: usize,
    /// How far the ink's edge lies beyond the stroke's.
    pub gap: f64,
    /// The square of the distance from that point to the pen's place.
    nearness: f64,
}

impl Witnesses {
    /// Those of the patches of ink, except where they are solid.
    #[inline(never)]
    pub fn of(patches: &[Patch], ink: &Ink, solid: Option<&Mask>) -> Self {
        let spacing = (ink.pen / SAMPLES_PER_PEN).round().max(1.0);
        let sampled: Vec<Vec<Vec<EdgePoint>>> = parallel::map(patches, |patch| {
            let outlines = edges::outlines(patch, &ink.mask, ink);
            outlines.into_iter().map(|outline| edges::sample(outline, spacing, solid)).collect()
        });
        let (mut points, mut rings) = (Vec::new(), Vec::new());
        for (patch, outlines) in sampled.into_iter().enumerate() {
            let is_small = ink.small.pixels[patches[patch].0[0].start];
            for outline in outlines {
                let numbers = points.len()..points.len() + outline.len();
                rings.push(Ring { patch, is_small, points: numbers });
                points.extend(outline);
            }
        }
        let cell = (CELL * ink.pen).max(LEAST_CELL);
        let [columns, rows] = [ink.mask.width, ink.mask.height].map(|side| (side as f64 / cell) as usize + 1);
        let (sorted, starts) = ((0..points.len()).collect(), vec![0; columns * rows + 1]);
        let mut witnesses = Self { points, rings, spacing, sorted, starts, cell, columns, rows };
        witnesses.sort();
        witnesses
    }

    fn sort(&mut self) {
        let mut cells = Vec::new();
        for point in &self.points {
            let (column, row) = self.column_and_row(point.place);
            cells.push(row * self.columns + column);
        }
        self.sorted.order_by_key(|&number| cells[number]);
        for cell in cells {
            self.starts[cell + 1] += 1;
        }
        for cell in 1..self.starts.len() {
            self.starts[cell] += self.starts[cell - 1];
        }
    }

    fn column_and_row(&self, place: Vec2) -> (usize, usize) {
        let (column, row) = ((place.x / self.cell) as usize, (place.y / self.cell) as usize);
        (column.min(self.columns - 1), row.min(self.rows - 1))
    }

    /// For each witness its match, if a stroke is within reach.
    pub fn matches(&self, strokes: &[Stroke]) -> Vec<Option<Match>> {
        let mut found = vec![None; self.points.len()];
        for (number, Stroke { line, width, .. }) in strokes.iter().enumerate() {
            let stride = ((width / PROBES_PER_WIDTH) as usize).max(LEAST_STRIDE);
            let last = line.points.len() - 1;
            for step in (0..last).step_by(stride).chain([last]).chain(line.corners.iter().copied()) {
                self.offer(line.points[step], *width, (number, step), &mut found);
            }
        }
        found
    }

    /// Makes a stroke's point the match of the witnesses that have no nearer one.
    fn offer(&self, point: Vec2, width: f64, (stroke, step): (usize, usize), found: &mut [Option<Match>]) {
        let reach = REACH * width;
        let around = Vec2::new(1.0, 1.0) * (reach + width / 2.0);
        let ((left, top), (right, bottom)) =
            (self.column_and_row(point - around), self.column_and_row(point + around));
        for row in top..=bottom {
            let range = self.starts[row * self.columns + left]..self.starts[row * self.columns + right + 1];
            for &number in &self.sorted[range] {
                let witness = self.points[number];
                let offset = witness.pen(width) - point;
                let nearness = offset.hypot2();
                if nearness < found[number].map_or(reach * reach, |best| best.nearness) {
                    found[number] = Some(Match { stroke, step, gap: offset.dot(witness.outward), nearness });
                }
            }
        }
    }
}
