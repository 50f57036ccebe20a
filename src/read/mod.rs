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

pub(crate) use decode::is_picture;
pub(crate) use fonts::NO_FONT;
pub(crate) use list::Purpose;
pub(crate) use page::is_of_background;

#[cfg(feature = "pdf")]
use pdf::read as read_pdf;
#[cfg(feature = "pictures")]
use picture::read as read_picture;

use kurbo::{Affine, PathEl};

use crate::base::error::{Error, Place, Result};
use crate::fit::spline;
use crate::geometry::node::Node;
use crate::model::{Input, Vertices};
use crate::options::{InputFormat, Options};
use subpath::{Fidelity, Subpath};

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
    let mut input = read_bytes(source.bytes, purpose, options)
        .map_err(|error| misnamed(source).unwrap_or(error).within(source.name))?;
    if options.page.is_some_and(|number| number > 1) && !input.file.has_pages {
        return Err(Error::input(
            "--page chooses among a PDF's or Inkscape's pages, and this input has only one",
        )
        .within(source.name));
    }
    input.file.name = source.name.to_owned();
    Ok(input)
}

/// A failed download leaves a web page or a pointer under a PDF's name, and no other reader's words would help.
fn misnamed(Source { name, bytes }: Source) -> Option<Error> {
    let (_, extension) = name.rsplit_once('.')?;
    let is_named_pdf = ["pdf", "ai"].iter().any(|own| extension.eq_ignore_ascii_case(own));
    let is_stand_in =
        bytes.trim_ascii_start().starts_with(b"<") || bytes.starts_with(b"version https://git-lfs");
    (is_named_pdf && is_stand_in && !decode::is_pdf(bytes)).then(|| {
        Error::input("this is no PDF, but a web page or a Git LFS pointer; download the file itself")
    })
}

fn read_bytes(bytes: &[u8], purpose: Purpose, options: &Options) -> Result<Input> {
    let bytes = decode::inflated(bytes)?;
    if options.from.map_or_else(|| dxf::recognises(&bytes), |from| from == InputFormat::Dxf) {
        return dxf::read(&bytes, options);
    }
    // `--from picture` asks for the pictures on a PDF's page.
    let may_be_pdf = matches!(options.from, None | Some(InputFormat::Picture));
    if options.from == Some(InputFormat::Pdf) || may_be_pdf && decode::is_pdf(&bytes) {
        decode::refuse_postscript(&bytes)?;
        return match purpose {
            Purpose::Paths => read_pdf(&bytes, options),
            Purpose::Heights => Err(Error::input("this is a PDF; contours need a list of x, y and z")),
        };
    }
    if options.from.map_or_else(|| decode::is_picture(&bytes), |from| from == InputFormat::Picture) {
        return match purpose {
            Purpose::Paths => read_picture(&bytes, options),
            Purpose::Heights => Err(Error::input("this is a picture; contours need a list of x, y and z")),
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
    let mut input = Input::default();
    for (points, number) in paths.into_iter().zip(1..) {
        input.add_points(spline::checked(points).map_err(|error| error.at(Place::Path(number)))?, None);
    }
    Ok(list::placed_as_points(input, options))
}

/// A caller's own Bézier paths, in the units of a list.
pub(crate) fn from_elements(paths: Vec<Vec<PathEl>>, options: &Options) -> Result<Input> {
    let mut input = Input::default();
    for (path, number) in paths.into_iter().zip(1..) {
        let fault = |message| Err(Error::input(message).at(Place::Path(number)));
        if !path.iter().all(PathEl::is_finite) {
            return fault("a coordinate is not a finite number");
        } else if !matches!(path.first(), None | Some(PathEl::MoveTo(_))) {
            return fault("the path does not start with a move");
        }
        let subpaths = Subpath::all(path).into_iter();
        input.add_item(
            subpaths.map(|subpath| subpath.into_path(Affine::IDENTITY, Fidelity::EXACT)).collect(),
            None,
        );
    }
    input.file.vertices = Vertices::Exact;
    Ok(list::placed_as_points(input, options))
}
