//! Makes each outline of a cutting job one closed line, which is what sides, kerf and tabs go by.
//!
//! Doubled open pieces go first, since they would lead a chain astray. The rest are chained, and a loop that
//! repeats another from end to end is dropped. An edge that two loops share stays in both until after the kerf.

use kurbo::Vec2;

use super::{chain, once};
use crate::base::error::Warning;
use crate::geometry::chains::{self, Loops};
use crate::geometry::curve::Curve;
use crate::geometry::overlap;
use crate::model::Report;
use crate::model::lines::{Lines, Removal};
use crate::stages::Settings;

/// In millimetres. A loop with gaps up to this wide looks closed on a screen.
const UNSEEN_GAP: f64 = 0.1;

pub(super) fn run(lines: &mut Lines, how: &Settings, report: &mut Report) {
    if how.options.once {
        once::trim(lines, how, |curve| !curve.is_closed());
    }
    if let Some(distance) = how.join {
        chain::run(lines, distance, Loops::Apart);
    }
    if let Some(Vec2 { x, y }) = nearly_closed(lines) {
        report.warn(Warning::geometry(format!(
            "open paths near X {x:.1} Y {y:.1} make a loop that is not closed, so it gets no kerf and may be cut \
             before its holes; --join {UNSEEN_GAP} closes it"
        )));
    }
    if how.options.once {
        drop_twins(lines, how.options.accuracy);
    }
}

/// A point of the first chosen loop that has only unseen gaps.
fn nearly_closed(lines: &Lines) -> Option<Vec2> {
    let groups = lines.by_operation(|curve| !curve.is_closed());
    groups.iter().filter(|group| lines.lines[group[0]].style.is_chosen()).find_map(|group| {
        let curves = lines.curves(group);
        let chain =
            chains::of_curves(&curves, UNSEEN_GAP, Loops::Apart).into_iter().find(|chain| chain.closed)?;
        Some(curves[chain.links[0].0].start())
    })
}

fn drop_twins(lines: &mut Lines, tolerance: f64) {
    let mut replacements = Vec::new();
    for group in lines.by_operation(Curve::is_closed) {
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
