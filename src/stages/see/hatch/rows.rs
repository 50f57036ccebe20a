//! One set of parallel lines: those of one angle and one tone.

use std::collections::{BTreeMap, BTreeSet};

use kurbo::{Affine, Point};

use super::scan::Scan;
use super::shade::{Likeness, Shade, Shader};
use crate::model::Style;
use crate::stages::see::map::Pile;

/// The most tries of a gradient along one stretch. They are a spacing apart if that is enough.
const MOST_TRIES: f64 = 256.0;

/// A hatch line, in the coordinates of its grid.
#[derive(Clone, Copy)]
pub(super) struct Dash {
    pub row: i64,
    /// The lesser first.
    pub ends: [f64; 2],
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
        let batches = scan.sweep(set.least, &|rows: &mut Self, row, ends, pile| {
            for shade in shader.shades(pile).into_iter().filter(|shade| shade.style.is_chosen()) {
                rows.steps.insert(shade.step);
                if shade.step != set.step {
                    continue;
                }
                let dashes = rows.dashes.entry(shader.likeness(shade)).or_default();
                let dash = Dash { row, ends, style: shade.style };
                if shade.is_graded {
                    add_graded(dashes, dash, shade, pile, shader, set)
                } else {
                    add(dashes, dash, set)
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

fn add(dashes: &mut Vec<Dash>, dash: Dash, set: Set) {
    match dashes.last_mut() {
        Some(last) if last.row == dash.row && dash.ends[0] - last.ends[1] <= set.least => {
            last.ends[1] = dash.ends[1]
        }
        _ => dashes.push(dash),
    }
}

/// Adds the parts of a stretch on which the gradient is strong enough for this row.
fn add_graded(dashes: &mut Vec<Dash>, dash: Dash, shade: Shade, pile: &Pile, shader: &Shader, set: Set) {
    let [from, to] = dash.ends;
    let tries = (to - from).ceil().min(MOST_TRIES);
    let x = |number: f64| from + (to - from) * number / tries;
    for number in (0..tries as usize).map(|number| number as f64) {
        let point = set.grid * Point::new(x(number + 0.5), dash.row as f64);
        if shader.has_line(shade, pile, dash.row, point.to_vec2()) {
            add(dashes, Dash { ends: [x(number), x(number + 1.0)], ..dash }, set);
        }
    }
}
