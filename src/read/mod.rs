//! From bytes to an [`Input`]: recognises the format and hands over to its reader.

mod decode;
mod dxf;
mod fonts;
mod glyph;
mod list;
mod mask;
mod page;
#[cfg(feature = "pdf")]
mod pdf;
#[cfg(feature = "pictures")]
mod picture;
mod pnm;
mod subpath;
pub(crate) mod svg;
mod typeset;

pub(crate) use list::Purpose;

#[cfg(feature = "pdf")]
use pdf::read as read_pdf;
#[cfg(feature = "pictures")]
use picture::read as read_picture;

use crate::base::error::{Error, Place, Result};
use crate::fit::spline;
use crate::geometry::node::Node;
use crate::model::Input;
use crate::options::{InputFormat, Options};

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

pub(crate) fn read(source: Source, purpose: Purpose, options: &Options) -> Result<Input> {
    let mut input = read_bytes(source.bytes, purpose, options).map_err(|error| error.within(source.name))?;
    if options.page.is_some_and(|number| number > 1) && !input.file.has_pages {
        return Err(Error::input(
            "--page chooses among a PDF's or Inkscape's pages, and this input has only one",
        )
        .within(source.name));
    }
    input.file.name = source.name.to_owned();
    Ok(input)
}

fn read_bytes(bytes: &[u8], purpose: Purpose, options: &Options) -> Result<Input> {
    let bytes = decode::inflated(bytes)?;
    if options.from.map_or_else(|| dxf::recognises(&bytes), |from| from == InputFormat::Dxf) {
        return dxf::read(&bytes, options);
    }
    if options.from.map_or_else(|| decode::is_picture(&bytes), |from| from == InputFormat::Picture) {
        return match purpose {
            Purpose::Paths => read_picture(&bytes, options),
            Purpose::Heights => Err(Error::input("this is a picture; contours need a list of x, y and z")),
        };
    }
    if options.from.map_or_else(|| decode::is_pdf(&bytes), |from| from == InputFormat::Pdf) {
        decode::refuse_postscript(&bytes)?;
        return match purpose {
            Purpose::Paths => read_pdf(&bytes, options),
            Purpose::Heights => Err(Error::input("this is a PDF; contours need a list of x, y and z")),
        };
    }
    let decode::Decoded { text, encoding, doubt } = decode::decode(&bytes, options.encoding.as_deref())?;
    if text.trim_start().is_empty() {
        return Err(Error::input("the input is empty, so there is nothing to draw"));
    }
    let text = list::unwrapped(text);
    let mut input = match options.from.unwrap_or_else(|| list::recognise(&text)) {
        InputFormat::Svg => svg::read(text.into_owned(), encoding, options)?,
        format => list::read(&text, format, purpose, options)?,
    };
    input.report.warnings.extend(doubt.and_then(|doubt| doubt.warning(&input.scene.header.layers)));
    Ok(input)
}

#[cfg(not(feature = "pictures"))]
fn read_picture(_: &[u8], _: &Options) -> Result<Input> {
    Err(Error::input("this is a picture, and fairline was built without its feature `pictures`"))
}

#[cfg(not(feature = "pdf"))]
fn read_pdf(_: &[u8], _: &Options) -> Result<Input> {
    Err(Error::input("this is a PDF, and fairline was built without its feature `pdf`"))
}

/// A caller's own points, taken as a list's would be.
pub(crate) fn from_points(
    paths: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Node>>>,
    options: &Options,
) -> Result<Input> {
    let checked = |(points, number)| spline::checked(points).map_err(|error| error.at(Place::Path(number)));
    let paths = paths.into_iter().zip(1..).map(checked).collect::<Result<_>>()?;
    Ok(list::of_paths(paths, options))
}
