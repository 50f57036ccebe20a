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
/// In millimetres. An icon is smaller at its own size, and few people mean that.
const SMALL: f64 = 10.0;
/// In millimetres. Few machines are larger.
const LARGEST_LIKELY_JOB: f64 = 2000.0;
/// In millimetres.
const UNSEEN_OVERRUN: f64 = 0.1;
/// A curve that is traced along a picture's edge passes it by up to this share of the page, which nobody drew.
const TRACED_OVERRUN: f64 = 0.003;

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
    let doubts = [too_small(selection, how), too_large(selection, how), off_page(selection, how)];
    doubts.into_iter().flatten().for_each(|doubt| report.warn(doubt));
    Ok(())
}

/// `--units` would not help an SVG or a PDF.
fn resizing(warning: fn(String) -> Warning, fault: &str, header: &Header) -> Warning {
    if header.files.iter().all(|file| file.has_pages) {
        return warning(format!("{fault} with --fit or --scale")).advising("fit").advising("scale");
    }
    warning(format!("{fault} with --fit, --scale or --units"))
        .advising("fit")
        .advising("scale")
        .advising("units")
}

fn too_small(selection: &Selection, how: &Settings) -> Option<Warning> {
    let (size, header) = (selection.bounds.size().max_side(), &selection.whole.header);
    let Options { fit, scale, units, .. } = *how.options;
    let fault = |digits: usize| format!("the result is only {size:.digits$} mm across; set its size");
    if fit.is_some() {
        None
    } else if size < SMALLEST_LIKELY_SIZE {
        Some(resizing(Warning::geometry, &fault(3), header))
    } else {
        (size < SMALL && scale.is_none() && units.is_none())
            .then(|| resizing(Warning::hint, &fault(1), header))
    }
}

fn too_large(selection: &Selection, how: &Settings) -> Option<Warning> {
    let (Options { fit, scale, units, bed, machine, .. }, size) =
        (how.options, selection.bounds.size().max_side());
    let is_sized = fit.is_some() || scale.is_some() || units.is_some() || bed.or(machine.bed).is_some();
    if size < LARGEST_LIKELY_JOB || is_sized || !(how.rules.is_for_machine || how.cutter.is_some()) {
        return None;
    }
    let fault = format!(
        "the job is {:.1} m across; if that is right, state the machine's --bed, and if not, set the size",
        size / 1000.0
    );
    Some(resizing(Warning::geometry, &fault, &selection.whole.header).advising("bed"))
}

fn off_page(selection: &Selection, how: &Settings) -> Option<Warning> {
    let page = selection.page.filter(|page| page.area() > 0.0)?;
    let over = overrun(selection.bounds, page);
    if selection.whole.header.backdrop.is_some() && over < TRACED_OVERRUN * page.size().max_side() {
        return None;
    }
    let fault = format!("the drawing runs {over:.1} mm over the edge of its page");
    (over > UNSEEN_OVERRUN.max(how.options.accuracy)).then(|| match how.options {
        Options { fit: Some(_), .. } => {
            Warning::geometry(format!("{fault}; --margin leaves room")).advising("margin")
        }
        options if options.kerf().is_some_and(|kerf| over <= kerf / 2.0 + UNSEEN_OVERRUN) => {
            Warning::geometry(format!("with its kerf, {fault}; --margin leaves room")).advising("margin")
        }
        Options { crop: true, .. } => {
            Warning::geometry(format!("{fault}; --fit puts it on one")).advising("fit")
        }
        _ => Warning::geometry(format!(
            "{fault}, and is not cropped; --fit puts it on one, and --crop cuts it off"
        ))
        .advising("fit")
        .advising("crop"),
    })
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
