//! SVG: usvg says which shapes are drawn, where and how; their geometry comes from the source text in f64.

mod canvas;
mod clip;
mod definitions;
mod effects;
#[cfg(feature = "cli")]
pub(crate) mod embedded;
mod fonts;
mod gradient;
mod guard;
mod layers;
mod lengths;
mod letters;
mod line_runs;
mod markers;
mod mask;
mod modern_css;
mod omissions;
mod page;
mod paint;
mod path_data;
mod proxy;
mod shapes;
mod source;
mod texts;
mod walk;

use std::sync::Arc;

use kurbo::{Affine, Point, Rect};
use roxmltree::Node;
use simplecss::StyleSheet;

use canvas::Canvas;
use lengths::UserUnits;
use line_runs::LineRun;
use proxy::Proxy;
use source::Source;
use walk::Walk;

use crate::base::accuracy::ARC_SHARE;
use crate::base::css::PIXEL;
use crate::base::encoding::Encoding;
use crate::base::error::{Error, Place, Result, Warning, quoted};
use crate::base::parallel;
use crate::base::stack::with_room;
use crate::base::text::line_at;
use crate::base::xml::{self, style_sheets, svg_tag};
use crate::model::svg::{Background, Document, Element, Page};
use crate::model::{File, Input, Vertices};
use crate::options::Options;

pub(super) fn read(text: String, encoding: Encoding, options: &Options) -> Result<Input> {
    let depth = guard::check(&text)?;
    // A `<line>` that may be changed in the text must be known by its element.
    let changes_lines = options.join.is_some() && !options.once || !options.edits.is_empty();
    let runs = if changes_lines { Vec::new() } else { line_runs::find(&text) };
    let mut unparsed: Vec<_> = runs.iter().map(|run| run.rest.clone()).collect();
    let shortened = xml::blanked(&text, &unparsed);
    let mut tree = xml::parse(&shortened, depth)?;
    if !runs.is_empty() && proxy::neighbours_matter(&tree, &style_sheets(&tree)) {
        unparsed.clear();
        tree = xml::parse(&text, depth)?;
    }
    let Resolved { mut input, page, elements, backgrounds, has_copied_text } =
        resolve(&tree, &runs[..unparsed.len()], depth, options)?;
    drop(tree);
    if options.units.is_some() || options.y_down || options.columns.is_some() {
        input.report.warn(Warning::assumption(
            "--units, --y-down and --columns apply to point lists only; size an SVG with --dpi or --scale",
        ).advising("dpi").advising("scale"));
    }
    input.scene.header.page = Some(page.size.to_rect());
    let (is_resized, is_first_page) = (options.dpi.is_some(), options.page.is_none_or(|number| number == 1));
    let document = Document {
        text,
        encoding,
        depth,
        unparsed,
        page,
        elements,
        backgrounds,
        is_resized,
        is_first_page,
        has_copied_text,
    };
    let document = Some(Arc::new(document));
    input.file = File {
        document,
        restated: Affine::scale(if page.in_pixels { options.millimetres_per_pixel() / PIXEL } else { 1.0 }),
        vertices: Vertices::Sketched,
        written_as: Some("svg"),
        has_pages: true,
        has_paper: true,
        states_fills: true,
        ..input.file
    };
    Ok(input)
}

/// A scene, and what patching needs to know of the document that it came from.
struct Resolved {
    input: Input,
    page: Page,
    elements: Vec<Element>,
    backgrounds: Vec<Background>,
    has_copied_text: bool,
}

#[inline(never)]
fn resolve(
    document: &roxmltree::Document,
    runs: &[LineRun],
    depth: usize,
    options: &Options,
) -> Result<Resolved> {
    let root = document.root_element();
    if svg_tag(root) != "svg" {
        let tag = quoted(root.tag_name().name());
        return Err(Error::input(format!(
            "this is XML but not SVG: its root is {tag}; export the drawing as SVG"
        )));
    }
    let (css, pixel) = (style_sheets(document), options.millimetres_per_pixel());
    let sheet = StyleSheet::parse(&css);
    let stated = Page::of(root, &sheet, pixel).map_err(|error| error.at(place(root)))?;
    let first = stated.unwrap_or(Page::unstated(pixel));
    let number = options.page.unwrap_or(1);
    let mut page = first.numbered(number, &first.all(root))?;
    let mut other_pages = page.all(root);
    let page_count = other_pages.len();
    other_pages.drain(number - 1..number.min(page_count));

    let units = UserUnits::new(root, &sheet, &page);
    let proxy = with_room(depth, |_| Ok(Proxy::new(document, &css, units, options.text)))?;
    let mut parsed: Vec<_> = parallel::map(&proxy.shapes, |&node| shapes::geometry(node, units).ok());
    // Each link can nest the document within itself once more.
    let (mut input, elements, backgrounds, has_copied_text) =
        with_room(depth.saturating_mul(1 + proxy.links), |room| {
            let (tree, font_warnings) = fonts::resolve(&proxy.text, units.pixel, &options.fonts, room)?;
            let mut canvas =
                Canvas::new(&proxy, stated.map(|_| page.size.to_rect()), other_pages.clone(), options);
            canvas.input.scene.header.background = page::colour(root, &sheet);
            let walk =
                Walk::new(Source::new(&proxy, units, runs, options), canvas, std::mem::take(&mut parsed));
            let mut canvas = walk.tree(&tree, page.to_millimetres)?;
            canvas.settle_off_page();
            let Canvas { mut input, elements, backgrounds, omissions, has_arcs, has_copied_text, .. } =
                canvas;
            input.report.omissions.extend(omissions.into_warnings().chain(font_warnings));
            input.report.spend_up_to(if has_arcs { ARC_SHARE * options.accuracy } else { 0.0 });
            Ok((input, elements, backgrounds, has_copied_text))
        })?;

    let report = &mut input.report;
    report.omissions.extend(omissions::in_source(document, options.text));
    if page_count > 1 && options.page.is_none() {
        report.omissions.push(super::page::more_pages(page_count));
    }
    report.warnings.extend(proxy.css.warnings());
    // Under `--fit` the size of a pixel makes no difference.
    if options.dpi.is_none() && options.fit.is_none() {
        if stated.is_none() && options.scale.is_none() {
            let message = "the SVG states no size, so its units are taken as pixels; set the size with --fit, --scale or --dpi";
            report.warn(Warning::assumption(message).advising("fit").advising("scale").advising("dpi"));
        }
        report.warnings.extend(page::doubt_about_pixels(root).filter(|_| page.in_pixels));
    }
    if stated.is_none() {
        page = around_drawing(&mut input, page);
    }
    Ok(Resolved { input, page, elements, backgrounds, has_copied_text })
}

/// The page that holds both the drawing and the origin of its coordinates, with the drawing moved onto it.
fn around_drawing(input: &mut Input, page: Page) -> Page {
    let area = input.scene.bounds().unwrap_or_default().union(Rect::ZERO);
    let shift = Affine::translate(Point::ZERO - area.origin());
    input.scene.items.iter_mut().for_each(|item| item.transform(shift));
    page.moved_to(area)
}

fn place(node: Node) -> Place {
    Place::Element {
        line: line_at(node.document().input_text(), node.range().start),
        tag: node.tag_name().name().to_owned(),
        id: node.attribute("id").map(str::to_owned),
    }
}
