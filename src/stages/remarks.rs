//! What looks wrong about a drawing as a whole.

use std::collections::BTreeSet;

use kurbo::Rect;

use super::Settings;
use crate::base::error::{Error, Result, Warning, quoted};
use crate::base::limits;
use crate::model::{Header, Lines, Report, Selection, Shape};
use crate::options::Options;

/// In millimetres. Anything smaller was probably in other units.
const SMALLEST_LIKELY_SIZE: f64 = 2.0;
/// In millimetres. Few machines are larger.
const LARGEST_LIKELY_JOB: f64 = 2000.0;
/// In millimetres.
const UNSEEN_OVERRUN: f64 = 0.1;

pub(super) fn nothing_to_draw() -> Error {
    Error::input("there is nothing to draw: no points, and no visible shape with a stroke or a fill")
}

pub(super) fn nothing_left() -> Error {
    Error::input("there is nothing to draw: --only, --skip, --hide, --crop or --kerf has removed every line")
}

pub(super) fn refuse_empty_file(shapes: &[Shape], header: &Header) -> Result<()> {
    let mut is_empty = vec![true; header.files.len()];
    for shape in shapes {
        is_empty[shape.source.file] &= shape.traced().is_none_or(|(curves, _)| curves.is_empty());
    }
    match is_empty.iter().position(|&is_empty| is_empty) {
        Some(file) => Err(nothing_to_draw().within(&header.files[file].name)),
        None => Ok(()),
    }
}

pub(super) fn run(selection: &Selection, how: &Settings, report: &mut Report) -> Result<()> {
    let Rect { x0, y0, x1, y1 } = selection.bounds;
    [x0, y0, x1, y1].into_iter().try_for_each(limits::check_coordinate)?;
    let size = selection.bounds.size().max_side();
    if size < SMALLEST_LIKELY_SIZE {
        report.warn(Warning::geometry(format!(
            "the result is only {size:.3} mm across; set its size with --units, --scale or --fit"
        )));
    }
    let Options { fit, scale, units, bed, ref machine, .. } = *how.options;
    let is_sized = fit.is_some() || scale.is_some() || units.is_some() || bed.or(machine.bed).is_some();
    if size >= LARGEST_LIKELY_JOB && !is_sized && (how.rules.is_for_machine || how.cutter.is_some()) {
        report.warn(Warning::geometry(format!(
            "the job is {:.1} m across; if the file's unit is wrong, set the size with --units, --scale or --fit; if it \
             is right, state the machine's --bed",
            size / 1000.0
        )));
    }
    let over =
        selection.page.filter(|page| page.area() > 0.0).map_or(0.0, |page| overrun(selection.bounds, page));
    if over > UNSEEN_OVERRUN {
        report.warn(Warning::geometry(format!(
            "the drawing runs {over:.1} mm over the edge of its page, and is not cropped; --fit puts it on one, and --crop cuts it off"
        )));
    }
    Ok(())
}

pub(super) fn unplotted_layers(Lines { header, lines, .. }: &Lines, report: &mut Report) {
    let chosen = lines.iter().filter(|line| line.style.is_chosen()).map(|line| line.style.layer);
    let unplotted: BTreeSet<usize> = chosen.filter(|&layer| !header.layers[layer].is_plotted).collect();
    for name in unplotted.into_iter().map(|layer| &header.layers[layer].name) {
        let message = format!(
            "layer {0} is marked as not plotted, but is drawn like any other; --skip {0} leaves it out",
            quoted(name)
        );
        report.warn(Warning::assumption(message).advising_value("skip", name));
    }
}

fn overrun(bounds: Rect, page: Rect) -> f64 {
    (page.x0 - bounds.x0).max(page.y0 - bounds.y0).max(bounds.x1 - page.x1).max(bounds.y1 - page.y1)
}
