//! DXF from R12 to 2018, as text or binary, by Autodesk's DXF reference.
//!
//! `groups` parts the bytes into records, `parser` sorts those into a `document` of layers, blocks and entities
//! with exact outlines, and `draw` places them in the scene. `lettering` sets text on the way.

mod blocks;
mod canvas;
mod clips;
mod curves;
mod document;
mod draw;
mod entity;
mod frame;
mod groups;
mod hatch;
mod lettering;
mod names;
mod outline;
mod parser;
mod polyline;
mod remarks;
mod shapes;
mod spline;
mod text;
mod text_style;

use std::borrow::Cow;

use encoding_rs::UTF_8;
use kurbo::{Affine, Size};

use self::document::Document;
use self::groups::{BINARY_SENTINEL, Stream};
use self::names::Names;
use super::decode::{self, Doubt};
use crate::base::accuracy::ARC_SHARE;
use crate::base::encoding::{self, Charset};
use crate::base::error::{Error, Result, Warning, counted};
use crate::base::number::Decimals;
use crate::model::{Input, Vertices};
use crate::options::Options;

/// Enough for the comments above the first section.
const HEAD_BYTES: usize = 1 << 14;
/// The United States' survey foot is 1200/3937 m.
const SURVEY_FOOT: f64 = 1_200_000.0 / 3937.0;
/// The millimetres in each unit of `$INSUNITS`, from 1: inch, foot, mile, mm, cm, m, km, microinch, mil, yard,
/// ångström, nm, µm, dm, dam, hm, Gm, astronomical unit, light year, parsec, and survey foot, inch, yard and mile.
#[rustfmt::skip]
const UNITS: [f64; 24] = [
    25.4, 304.8, 1_609_344.0, 1.0, 10.0, 1e3, 1e6, 25.4e-6, 25.4e-3, 914.4,
    1e-7, 1e-6, 1e-3, 100.0, 1e4, 1e5, 1e12, 1.495_978_707e14, 9.460_730_472_580_8e18, 3.085_677_581_491_367e19,
    SURVEY_FOOT, SURVEY_FOOT / 12.0, SURVEY_FOOT * 3.0, SURVEY_FOOT * 5280.0,
];

/// Whether the bytes are DXF, or DWG, which [`read`] refuses.
pub(super) fn recognises(bytes: &[u8]) -> bool {
    if is_dwg(bytes) || bytes.starts_with(BINARY_SENTINEL) {
        return true;
    }
    // The smallest files have entities and no section around them.
    const FIRST: [&[u8]; 7] = [b"SECTION", b"LINE", b"ARC", b"CIRCLE", b"POLYLINE", b"LWPOLYLINE", b"SPLINE"];
    let (head, _) = plain_bytes(&bytes[..bytes.len().min(HEAD_BYTES)]);
    matches!(Stream::new(&head).group(), Ok(Some(first)) if first.code == 0 && FIRST.contains(&first.text()))
}

/// It starts with the name of its release, such as `AC1032`, and a zero byte.
fn is_dwg(bytes: &[u8]) -> bool {
    matches!(bytes, [b'A', b'C', b'1' | b'2', b'0' | b'.', _, _, 0, ..])
}

pub(super) fn read(bytes: &[u8], options: &Options) -> Result<Input> {
    if is_dwg(bytes) {
        return Err(Error::input("this is a DWG drawing; save or convert it as DXF"));
    }
    let (bytes, marked) = plain_bytes(bytes);
    let document = parser::parse(&bytes, options.text)?;
    let chosen = marked.or(options.encoding.as_deref().map(encoding::named).transpose()?);
    let names = Names::new(&document.layer_names.join(&b'\n'), document.code_page, chosen);
    let prose = Names::new(&document.prose, document.code_page, chosen);
    let model = draw::Model::new(&document, &names, &prose, options)?;
    let unit = options
        .units
        .map(|unit| unit.millimetres_at(options.millimetres_per_pixel()))
        .or(stated_unit(&document));
    let error = ARC_SHARE * options.accuracy;
    let draw = |scale: f64| model.draw(unit.unwrap_or(1.0), error / scale);
    let (mut input, mut remarks) = draw(options.scale.unwrap_or(1.0))?;
    let size =
        input.scene.bounds().ok_or_else(|| remarks.nothing_to_draw(!document.paper.is_empty()))?.size();
    // How much `--fit` enlarges is known only now. Either side may become the page's longer one.
    let enlargement = options.fit.map(|page| page.max_side() / size.max_side());
    if let Some(scale) = enlargement.filter(|&scale| remarks.has_curves && scale > 1.0 && scale.is_finite()) {
        (input, remarks) = draw(scale)?;
    }
    input.file.written_as = Some("dxf");
    (input.file.vertices, input.file.is_in_pieces) = (Vertices::Exact, true);
    input.file.restated = Affine::scale(unit.unwrap_or(1.0) / stated_unit(&document).unwrap_or(1.0));
    input.report.spend_up_to(if remarks.has_curves { error } else { 0.0 });
    let doubts = [
        (unit.is_none() && options.fit.is_none()).then(|| unitless(size)),
        names.guess.and_then(|charset| Doubt::about(charset).warning(&input.scene.header.layers)),
        prose.guess.filter(|_| prose.guess != names.guess).map(guessed_text),
        (document.further_layouts > 0).then(|| {
            let layouts = counted(document.further_layouts, "further layout");
            Warning::left_out(format!(
                "the drawing is in paper space, and only its first layout is read; left out: {layouts}"
            ))
        }),
        document
            .has_more_after_end
            .then(|| Warning::left_out("a second drawing after the first one's EOF is left out")),
    ];
    input.report.warnings.extend(doubts.into_iter().flatten().chain(remarks.warnings()));
    Ok(input)
}

/// Text with line feeds and one byte for each ASCII character, and its code page if a mark settles that.
fn plain_bytes(bytes: &[u8]) -> (Cow<'_, [u8]>, Option<Charset>) {
    if bytes.starts_with(BINARY_SENTINEL) {
        return (bytes.into(), None);
    }
    let marked =
        encoding_rs::Encoding::for_bom(bytes).map(|(charset, _)| charset).or(decode::unmarked_utf16(bytes));
    let mut text: Cow<[u8]> = match marked {
        Some(charset) => charset.decode(bytes).0.into_owned().into_bytes().into(),
        None => bytes.into(),
    };
    // Classic Mac OS ends lines with a carriage return alone.
    if !text.trim_ascii_end().contains(&b'\n') {
        text.to_mut().iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    (text, marked.map(|_| UTF_8))
}

/// In millimetres, if the file states one.
fn stated_unit(document: &Document) -> Option<f64> {
    UNITS.get(usize::try_from(document.units).ok()?.checked_sub(1)?).copied()
}

fn guessed_text(charset: Charset) -> Warning {
    let name = charset.name();
    Warning::assumption(format!(
        "the code page of the DXF's text is taken to be {name}; --encoding names another"
    ))
    .advising("encoding")
}

fn unitless(size: Size) -> Warning {
    let [width, height] = [size.width, size.height].map(|side| Decimals::SETTING.text(side));
    Warning::assumption(format!(
        "the DXF states no unit, and is read as millimetres, which makes it {width} × {height} mm; --units in, cm or m says otherwise"
    )).advising("units")
}
