//! Point lists: rows of numbers, airfoils, WKT and JSON.

mod airfoil;
mod columns;
mod geography;
mod json;
mod lengths;
mod pasted;
mod rows;
mod table;
mod wkt;

pub(super) use pasted::unwrapped;

use std::borrow::Cow;

use kurbo::{Affine, Rect};

use self::lengths::Lengths;
use crate::base::css::PIXEL;
use crate::base::error::{Result, Warning};
use crate::model::Input;
use crate::options::{InputFormat, Options, Unit};

/// What a list's own content says about its numbers.
#[derive(Clone, Copy, Default)]
struct Axes {
    unit: Option<Unit>,
    y_down: bool,
    /// In the list's own coordinates.
    page: Option<Rect>,
}

/// What the points are for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Paths,
    /// A third column is a height, whatever it is called.
    Heights,
}

pub(super) fn read(text: &str, format: InputFormat, purpose: Purpose, options: &Options) -> Result<Input> {
    let mut input = Input::default();
    let axes = match format {
        InputFormat::Json => json::read(text, options, &mut input)?,
        _ => match &*with_line_feeds(text) {
            text if options.columns.is_none() && wkt::recognises(text) => {
                wkt::read(text, options, &mut input)?;
                Axes::default()
            }
            text => table::read(text, purpose, options, &mut input)?,
        },
    };
    Ok(placed(input, axes, options))
}

/// Turns the line ends of classic Mac OS and of Unicode into line feeds.
fn with_line_feeds(text: &str) -> Cow<'_, str> {
    let bytes = text.as_bytes();
    let lone_return =
        memchr::memchr_iter(b'\r', bytes).any(|at| !matches!(bytes.get(at + 1), Some(b'\n' | b'\r')));
    let exotic = ['\u{85}', '\u{2028}', '\u{2029}'];
    if lone_return || (!text.is_ascii() && text.contains(exotic)) {
        return text.replace("\r\n", "\n").replace(|c| c == '\r' || exotic.contains(&c), "\n").into();
    }
    text.into()
}

/// Takes a caller's own numbers as a list's would be.
pub(super) fn placed_as_points(input: Input, options: &Options) -> Input {
    placed(input, Axes::default(), options)
}

/// Applies `--units` and `--y-down`.
fn placed(mut input: Input, axes: Axes, options: &Options) -> Input {
    let unit = Lengths::new(axes.unit, options).bare.millimetres_at(options.millimetres_per_pixel());
    if options.dpi.is_some() && options.units != Some(Unit::Px) {
        input.report.warn(
            Warning::assumption("--dpi changes nothing in a point list unless --units is px")
                .advising_value("units", "px"),
        );
    }
    let up = if options.y_down || axes.y_down { -1.0 } else { 1.0 };
    let frame = Affine::scale_non_uniform(unit, up * unit);
    let own_unit = axes.unit.unwrap_or(Unit::Mm).millimetres_at(PIXEL);
    input.file.restated =
        frame * Affine::scale_non_uniform(own_unit, if axes.y_down { -own_unit } else { own_unit }).inverse();
    input.scene.items.iter_mut().for_each(|item| item.frame = frame);
    input.scene.header.page = axes.page.map(|page| frame.transform_rect_bbox(page));
    input.file.page = input.scene.header.page;
    input
}

pub(super) fn recognise(text: &str) -> InputFormat {
    let mut marks = text.chars().filter(|mark| !mark.is_whitespace());
    match (marks.next(), marks.next()) {
        (Some('<'), Some(next)) if next.is_alphabetic() || matches!(next, '?' | '!') => InputFormat::Svg,
        // `[1, 2]` and `{1, 2}` start a row of a list.
        (Some('['), Some('[')) if is_printed_array(text) => InputFormat::Csv,
        (Some('{'), Some('"' | '\'' | '}' | '/')) | (Some('['), Some('[' | '{' | ']' | '/')) => {
            InputFormat::Json
        }
        _ => InputFormat::Csv,
    }
}

/// NumPy prints `2.` for 2.0, and may leave out the commas.
fn is_printed_array(text: &str) -> bool {
    let rows = text.trim_end();
    rows.ends_with("]]")
        && !rows.contains('"')
        && (!rows.contains(',') || [". ", ".,", ".]"].iter().any(|bare| rows.contains(bare)))
}
