//! Makes each outline of a cutting job one closed line, which is what sides, kerf and tabs go by.
//!
//! Doubled open pieces go first, since they would lead a chain astray. The rest are chained, and a loop that
//! repeats another from end to end is dropped. An edge that two loops share stays in both until after the kerf.

use kurbo::Point;

use super::{chain, once};
use crate::base::error::Warning;
use crate::geometry::chains::{self, Loops};
use crate::geometry::curve::Curve;
use crate::geometry::overlap;
use crate::model::{Ink, Lines, Removal, Report};
use crate::options::Cutter;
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
    warn_of_open_loop(lines, how, report);
    if how.options.once {
        drop_twins(lines, how.options.accuracy);
    }
}

/// Points out the first loop of chosen lines that looks closed and is not.
fn warn_of_open_loop(lines: &Lines, how: &Settings, report: &mut Report) {
    let mut groups = lines.by_operation(|curve| !curve.is_closed());
    groups.retain(|group| {
        lines.lines[group[0]].style.is_chosen() && lines.lines[group[0]].style.ink != Ink::Hatch
    });
    let needs_sides = groups.len() > 1 && how.cutter.as_ref().is_some_and(Cutter::needs_sides);
    if let Some(place) = groups.iter().find_map(|group| first_loop(lines, group)) {
        report.warn(Warning::geometry(format!(
            "open paths near {place} make a loop that is not closed, so it gets no kerf and may be cut before its \
             holes; --join {UNSEEN_GAP} closes it"
        )));
    } else if needs_sides && let Some(place) = first_loop(lines, &groups.concat()) {
        report.warn(Warning::geometry(format!(
            "open paths near {place} make a loop out of several layers, groups or colours, so it gets no kerf or \
             tabs, and its holes are taken for parts; if it is an outline, put all of it in one"
        )));
    }
}

/// Where in the input some of these lines make a loop that has only unseen gaps.
fn first_loop(lines: &Lines, indices: &[usize]) -> Option<String> {
    let curves = lines.curves(indices);
    let chain =
        chains::of_curves(&curves, UNSEEN_GAP, Loops::Apart).into_iter().find(|chain| chain.closed)?;
    let Point { x, y } = lines.placing.inverse() * curves[chain.links[0].0].start().to_point();
    Some(format!("X {x:.1} Y {y:.1}"))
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
