//! What looks wrong about a drawing as a whole.

use kurbo::Rect;

use crate::base::error::{Error, Result, Warning};
use crate::base::limits;
use crate::model::{Header, Report, Selection, Shape};

/// In millimetres. Anything smaller was probably in other units.
const SMALLEST_LIKELY_SIZE: f64 = 2.0;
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

pub(super) fn run(selection: &Selection, report: &mut Report) -> Result<()> {
    let Rect { x0, y0, x1, y1 } = selection.bounds;
    [x0, y0, x1, y1].into_iter().try_for_each(limits::check_coordinate)?;
    let size = selection.bounds.size().max_side();
    if size < SMALLEST_LIKELY_SIZE {
        report.warn(Warning::geometry(format!(
            "the result is only {size:.3} mm across; set its size with --units, --scale or --fit"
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

fn overrun(bounds: Rect, page: Rect) -> f64 {
    (page.x0 - bounds.x0).max(page.y0 - bounds.y0).max(bounds.x1 - page.x1).max(bounds.y1 - page.y1)
}
