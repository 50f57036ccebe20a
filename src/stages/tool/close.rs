//! Puts a cutting job's pieces together where there is no doubt, which leaves most outlines as single loops.
//!
//! Doubled open pieces go first. The rest are chained where exactly two ends meet, and a loop that repeats another
//! from end to end is dropped. Junctions are left alone, since a chain could take a wrong turn there.

use super::{chain, once};
use crate::geometry::chains::Junctions;
use crate::geometry::overlap;
use crate::model::{Lines, Removal};
use crate::stages::Settings;

pub(super) fn run(lines: &mut Lines, how: &Settings) {
    if how.options.once {
        once::trim(lines, how, |line| !line.curve.is_closed());
    }
    if let Some(distance) = how.join {
        chain::run(lines, distance, Junctions::Unjoined);
    }
    if how.options.once {
        drop_twins(lines, how.options.accuracy);
    }
}

fn drop_twins(lines: &mut Lines, tolerance: f64) {
    let mut replacements = Vec::new();
    for group in lines.by_operation(|line| line.curve.is_closed()) {
        for (&index, is_twin) in group.iter().zip(overlap::twins(&lines.curves(&group), tolerance)) {
            if is_twin {
                let line = &lines.lines[index];
                lines.record.note(Removal::Doubled, line.style, [line.curve.clone()]);
                replacements.push((index, Vec::new()));
            }
        }
    }
    lines.replace(replacements);
}
