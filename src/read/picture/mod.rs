//! Scans and photos: decodes one, has it traced, and gives the strokes their size.

mod chunks;
mod decode;
mod directory;
mod metadata;
mod refusal;
mod samples;
mod sheet;
mod tiff;

use std::sync::Arc;

use kurbo::Vec2;

use crate::base::colour::Colour;
use crate::base::error::{Error, Result, Warning};
use crate::fit::skeleton::Line;
use crate::fit::spline::Nodes;
use crate::fit::trace::pen::{self, Failure, Mark, Page};
use crate::geometry::region::FillRule;
use crate::model::{DEFAULT_LAYER, Fill, Ink, Input, Paint, Path};
use crate::options::{Options, Trace};
use sheet::Sheet;

pub(super) fn read(bytes: &[u8], options: &Options) -> Result<Input> {
    let format = decode::format(bytes)?;
    let mut picture = decode::decode(bytes, format)?;
    let mut input = Input::default();
    let page = Page::new(std::mem::take(&mut picture.photo), options.invert);
    let sheet = Sheet::new(&page, &picture, options, &mut input.report)?;
    let scale =
        options.fit.map_or(options.scale.unwrap_or(1.0), |fit| fit.max_side() / sheet.size.max_side());
    let settings = pen::Settings {
        strokes: options.trace != Trace::Outline,
        solids: options.trace != Trace::Centre,
        threshold: options.threshold,
        speck: options.speck.map(|speck| speck / scale / sheet.pixel_at(page.middle())),
    };
    let tracing = page.trace(settings).map_err(refusal)?;
    if tracing.is_ruled {
        input.report.warn(
            Warning::hint("the paper's ruling is left out; --threshold keeps all that is darker")
                .advising("threshold"),
        );
    }
    let colours: Vec<Colour> = tracing.inks.iter().copied().map(Colour).collect();
    for mark in &tracing.marks {
        let colour = colours[mark.ink];
        let layer = if colours.len() == 1 { DEFAULT_LAYER.to_owned() } else { colour.to_string() };
        add(mark, colour, &layer, &sheet, &mut input);
    }
    input.report.warnings.extend(picture.warning);
    input.file.states_fills = true;
    (input.scene.header.page, input.scene.header.backdrop) =
        (Some(sheet.size.to_rect()), Some(sheet.backdrop(&page)));
    Ok(input)
}

fn add(mark: &Mark, colour: Colour, layer: &str, sheet: &Sheet, input: &mut Input) {
    let pixel = sheet.pixel_at(mark.lines[0].points[0]);
    let path = |Line { points, corners, is_closed }: &Line| {
        let points: Vec<Vec2> = points.iter().map(|&point| sheet.place(point)).collect();
        let mut nodes = Nodes::new(points, *is_closed);
        corners.iter().for_each(|&corner| nodes.make_corner(corner));
        Path::Traced { nodes: Arc::new(nodes), tolerance: mark.tolerance * pixel, meets: mark.meets }
    };
    let item = input.add_item(mark.lines.iter().map(path).collect(), Some(layer));
    item.style.colour = Some(colour);
    item.style.ink = mark.width.map_or(Ink::Solid, |width| Ink::Width(width * pixel));
    if mark.width.is_none() {
        // Whatever was traced showed, so no area hides anything.
        let fill = Fill { paint: Paint::Unstated, ..Fill::solid(FillRule::EvenOdd, Some(colour)) };
        (item.pen, item.fill) = (None, Some(fill));
    }
}

fn refusal(failure: Failure) -> Error {
    Error::input(match failure {
        Failure::Blank => {
            "the picture looks blank: no ink stands out from the paper; if it is very faint, try --threshold 0.05"
        }
        Failure::Speckled => {
            "the picture has over 100,000 separate marks, as a halftone or a photo of a scene does; \
             --threshold or --speck keeps only the darker or larger ones"
        }
    })
}
