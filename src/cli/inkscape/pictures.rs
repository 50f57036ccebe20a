//! The effect on an embedded picture: its strokes are laid over it, as a group.

use std::fmt::Write;

use crate::kurbo::{Affine, Rect, Size};
use crate::{Drawing, Format, Options, Source, Unit, Warning};
use base64::Engine;
use roxmltree::{Document, Node, ParsingOptions};
use svgtypes::{Length, LengthUnit, Transform, ViewBox};

use crate::cli::failure::{Failure, Outcome};

pub struct Traced {
    pub document: String,
    /// Of the pictures.
    pub ids: Vec<String>,
    pub warnings: Vec<Warning>,
}

/// `None` if no picture is selected.
pub fn trace(text: &str, selected: &[&str], options: &Options) -> Outcome<Option<Traced>> {
    let parsing = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    // What is wrong with the document is for its reader to say.
    let Ok(document) = Document::parse_with_options(text, parsing) else { return Ok(None) };
    let (mut traced, mut copied) =
        (Traced { document: String::new(), ids: Vec::new(), warnings: Vec::new() }, 0);
    for image in document.descendants().filter(|node| node.has_tag_name("image")) {
        let Some(id) = image.attribute("id").filter(|id| selected.contains(id)) else { continue };
        let Some(before) = text.get(copied..image.range().end) else { continue };
        traced.document += before;
        traced.document += &group(image, id, options, &mut traced.warnings)?;
        traced.ids.push(id.to_owned());
        copied = image.range().end;
    }
    traced.document += &text[copied..];
    Ok(Some(traced).filter(|traced| !traced.ids.is_empty()))
}

fn group(image: Node, id: &str, options: &Options, warnings: &mut Vec<Warning>) -> Outcome<String> {
    let bytes = embedded(image).ok_or_else(|| {
        Failure::Run("the selected picture is only linked; right-click it and choose Embed Image".into())
    })?;
    let number = |name| image.attribute(name).and_then(|text| text.parse::<Length>().ok()).map(pixels);
    let size = number("width").zip(number("height")).map(Size::from).filter(|size| size.area() > 0.0);
    let size = size.ok_or_else(|| Failure::Run("the selected picture has no width and height".into()))?;
    let frame = Rect::from_origin_size((number("x").unwrap_or(0.0), number("y").unwrap_or(0.0)), size);

    // A tolerance is in the document's millimetres, so the picture is traced at the size that it has there.
    let to_page = image.ancestors().fold(Affine::IDENTITY, |inner, node| transform(node) * inner);
    let millimetres = to_page.determinant().abs().sqrt() * unit(image.document().root_element());
    let mut options = options.clone();
    options.dpi = Some(25.4);
    let pixel_count = imagesize::blob_size(&bytes).map_or(1.0, |size| size.width as f64 * size.height as f64);
    options.scale = Some(millimetres * (size.area() / pixel_count).sqrt());
    let drawing = Drawing::new(&[Source::new(id, &bytes)], &options)?;
    let svg = String::from_utf8_lossy(&drawing.write(Format::Svg, &options)?.into_bytes()).into_owned();
    warnings.extend_from_slice(drawing.warnings());

    let page = drawing.page().unwrap_or(drawing.bounds()).size();
    let (across, down) = (size.width / page.width, size.height / page.height);
    let [across, down] = match image.attribute("preserveAspectRatio") {
        Some("none") => [across, down],
        Some(how) if how.ends_with("slice") => [across.max(down); 2],
        _ => [across.min(down); 2],
    };
    let centred = Affine::translate(frame.center().to_vec2())
        * Affine::scale_non_uniform(across, down)
        * Affine::translate(-page.to_vec2() / 2.0);
    let [a, b, c, d, e, f] = (transform(image) * centred).as_coeffs();
    let mut group = format!(
        "\n<g xmlns=\"http://www.w3.org/2000/svg\" transform=\"matrix({a} {b} {c} {d} {e} {f})\" fill=\"none\" \
         stroke=\"#000000\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n"
    );
    svg.lines().filter(|line| line.starts_with("<path")).for_each(|path| _ = writeln!(group, "{path}"));
    Ok(group + "</g>")
}

fn embedded(image: Node) -> Option<Vec<u8>> {
    let link = image.attributes().find(|attribute| attribute.name() == "href")?.value();
    let (_, data) = link.strip_prefix("data:")?.split_once(";base64,")?;
    let digits: Vec<u8> = data.bytes().filter(|byte| !byte.is_ascii_whitespace()).collect();
    base64::engine::general_purpose::STANDARD.decode(digits).ok()
}

fn transform(node: Node) -> Affine {
    let stated = node.attribute("transform").and_then(|text| text.parse().ok());
    stated.map_or(Affine::IDENTITY, |Transform { a, b, c, d, e, f }| Affine::new([a, b, c, d, e, f]))
}

fn pixels(length: Length) -> f64 {
    let unit = match length.unit {
        LengthUnit::Mm => Unit::Mm,
        LengthUnit::Cm => Unit::Cm,
        LengthUnit::In => Unit::In,
        LengthUnit::Pt => Unit::Pt,
        _ => Unit::Px,
    };
    length.number * unit.millimetres() / Unit::Px.millimetres()
}

/// The millimetres of one of the document's own units.
fn unit(root: Node) -> f64 {
    let width = root.attribute("width").and_then(|text| text.parse::<Length>().ok());
    let width = width.filter(|width| width.unit != LengthUnit::Percent).map(pixels);
    let view = root.attribute("viewBox").and_then(|text| text.parse::<ViewBox>().ok());
    Unit::Px.millimetres() * width.zip(view).map_or(1.0, |(width, view)| width / view.w)
}
