//! From bytes to an [`Input`]: recognises the format and hands over to its reader.

mod airfoil;
mod columns;
mod decode;
mod geography;
mod json;
mod literal;
mod rows;
mod selection;
mod svg;
mod table;

use kurbo::Affine;

pub use columns::Columns;
pub(crate) use decode::Encoding;
use selection::Selection;
pub(crate) use svg::{Page, Shape, SvgSource, percentage_of, pixels, place, read_edited};

use crate::error::{Error, Result, Warning};
use crate::input::Input;
use crate::options::{InputFormat, Options, Unit};
use crate::spline;

/// The bytes of one input, with the name by which messages call it.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    name: &'a str,
    bytes: &'a [u8],
}

impl<'a> Source<'a> {
    /// The name is only text: no file is opened.
    pub fn new(name: &'a str, bytes: &'a [u8]) -> Self {
        Self { name, bytes }
    }
}

/// What a list's own content says about its numbers.
#[derive(Clone, Copy, Default)]
struct Axes {
    unit: Option<Unit>,
    y_down: bool,
}

/// What the points are for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Paths,
    /// A third column is a height, whatever it is called.
    Heights,
}

pub(crate) fn read(source: Source, purpose: Purpose, options: &Options) -> Result<Input> {
    let mut input = read_bytes(source.bytes, purpose, options).map_err(|error| error.within(source.name))?;
    input.name = source.name.to_owned();
    Ok(input)
}

fn read_bytes(bytes: &[u8], purpose: Purpose, options: &Options) -> Result<Input> {
    let (text, encoding) = decode::text(bytes)?;
    if text.trim_start().is_empty() {
        return Err(Error::input("the input is empty, so there is nothing to draw"));
    }
    let text = literal::unwrapped(text);
    let mut input = Input::default();
    let axes = match options.from.unwrap_or_else(|| recognise(&text)) {
        InputFormat::Svg => return svg::read(text.into_owned(), encoding, options),
        InputFormat::Json => json::read(&text, options, &mut input)?,
        InputFormat::Csv | InputFormat::Airfoil => table::read(&text, purpose, options, &mut input)?,
    };
    finish_list(input, axes, options)
}

/// A caller's own points, taken as a list's would be.
pub(crate) fn from_points(
    paths: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<spline::Node>>>,
    options: &Options,
) -> Result<Input> {
    let mut input = Input::default();
    for (index, points) in paths.into_iter().enumerate() {
        input.add_points(
            spline::checked(points).map_err(|error| error.at(crate::Place::Path(index + 1)))?,
            None,
        );
    }
    finish_list(input, Axes::default(), options)
}

fn recognise(text: &str) -> InputFormat {
    let mut marks = text.chars().filter(|mark| !mark.is_whitespace());
    match (marks.next(), marks.next()) {
        (Some('<'), Some(next)) if next.is_alphabetic() || matches!(next, '?' | '!') => InputFormat::Svg,
        // `[1, 2]` and `{1, 2}` start a row of a list.
        (Some('['), Some('[')) if is_printed_array(text) => InputFormat::Csv,
        (Some('{'), Some('"' | '}')) | (Some('['), Some('[' | '{' | ']')) => InputFormat::Json,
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

/// Applies `--units`, `--y-down` and `--select`.
fn finish_list(mut input: Input, axes: Axes, options: &Options) -> Result<Input> {
    let unit = match options.units.or(axes.unit).unwrap_or(Unit::Mm) {
        Unit::Px => options.millimetres_per_pixel(),
        unit => unit.millimetres(),
    };
    if options.dpi.is_some() && options.units != Some(Unit::Px) {
        input.warn(Warning::assumption("--dpi changes nothing in a point list unless --units is px"));
    }
    let up = if options.y_down || axes.y_down { -1.0 } else { 1.0 };
    let mut selection = Selection::new(&options.select);
    for placement in &mut input.placements {
        placement.transform = Affine::scale_non_uniform(unit, up * unit);
        let layer = input.layers.names()[placement.style.layer].as_str();
        if !selection.takes([], [], [layer], placement.style.colour) {
            input.outlines[placement.outlines.start].freeze();
        }
    }
    selection.check()?;
    Ok(input)
}

/// The line, counted from 1, of a byte offset.
pub(crate) fn line_at(text: &str, offset: usize) -> usize {
    let before = &text.as_bytes()[..offset.min(text.len())];
    let ends = memchr::memchr2_iter(b'\n', b'\r', before);
    1 + ends.filter(|&at| before[at] == b'\n' || before.get(at + 1) != Some(&b'\n')).count()
}
