//! One set of parallel lines: those of one angle and one tone.

use std::collections::{BTreeMap, BTreeSet};

use kurbo::{Affine, Point};

use super::scan::Scan;
use super::shade::{Likeness, Shader};
use crate::model::Style;

/// The most tries of a gradient along one stretch. They are a spacing apart if that is enough.
const MOST_TRIES: f64 = 256.0;

/// A hatch line, in the coordinates of its grid.
#[derive(Clone, Copy)]
pub(super) struct Dash {
    pub row: i64,
    /// The lesser first.
    pub ends: [f64; 2],
    /// Whether each end is where a gradient changes its shade, and not at an edge.
    pub is_soft: [bool; 2],
    pub style: Style,
}

#[derive(Default)]
pub(super) struct Rows {
    /// By row, and then from the left.
    pub dashes: BTreeMap<Likeness, Vec<Dash>>,
    /// The steps of all shades that were met.
    pub steps: BTreeSet<u8>,
}

/// Which lines are wanted.
#[derive(Clone, Copy)]
pub(super) struct Set {
    /// Takes the grid's coordinates to the map's.
    pub grid: Affine,
    pub step: u8,
    /// No line, and no gap, is shorter than this in the grid.
    pub least: f64,
}

impl Rows {
    pub fn of(scan: &Scan, shader: &Shader, set: Set) -> Self {
        let batches = scan.sweep(set.least, &|rows: &mut Self, row, [from, to], pile| {
            let tries = if shader.is_graded(pile) { (to - from).ceil().min(MOST_TRIES) as usize } else { 1 };
            let x = |number: usize| {
                if number == tries { to } else { from + (to - from) * number as f64 / tries as f64 }
            };
            for number in 0..tries {
                let (ends, is_soft) = ([x(number), x(number + 1)], [number > 0, number + 1 < tries]);
                let point = set.grid * Point::new(ends[0].midpoint(ends[1]), row as f64);
                for shade in
                    shader.shades(pile, point.to_vec2()).into_iter().filter(|shade| shade.style.is_chosen())
                {
                    rows.steps.insert(shade.step);
                    if shade.step == set.step {
                        let dashes = rows.dashes.entry(shader.likeness(shade)).or_default();
                        add(dashes, Dash { row, ends, is_soft, style: shade.style }, set.least);
                    }
                }
            }
        });
        let mut all = Self::default();
        for Self { dashes, steps } in batches {
            dashes
                .into_iter()
                .for_each(|(likeness, dashes)| all.dashes.entry(likeness).or_default().extend(dashes));
            all.steps.extend(steps);
        }
        all
    }
}

fn add(dashes: &mut Vec<Dash>, dash: Dash, least: f64) {
    match dashes.last_mut() {
        Some(last) if last.row == dash.row && dash.ends[0] - last.ends[1] <= least => {
            (last.ends[1], last.is_soft[1]) = (dash.ends[1], dash.is_soft[1]);
        }
        _ => dashes.push(dash),
    }
}
