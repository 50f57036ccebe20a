//! A pen drawing, as strokes and solid areas in the scene.

use std::sync::Arc;

use kurbo::Vec2;

use super::sheet::Sheet;
use crate::base::colour::Colour;
use crate::base::error::{Error, Result, Warning};
use crate::fit::skeleton::Line;
use crate::fit::spline::Nodes;
use crate::fit::trace::pen::{Failure, LeftOut, Mark, Page, Settings};
use crate::geometry::region::FillRule;
use crate::model::{DEFAULT_LAYER, Fill, Ink, Input, Paint, Path, Scene};
use crate::options::{Options, Trace};

/// `speck` is in pixels.
pub(super) fn settings(options: &Options, speck: Option<f64>) -> Settings {
    Settings {
        strokes: options.trace != Trace::Outline,
        solids: options.trace != Trace::Centre,
        threshold: options.threshold,
        speck,
    }
}

/// `corner` is where in the picture the page starts.
pub(super) fn trace(
    page: &Page,
    sheet: &Sheet,
    corner: Vec2,
    how: Settings,
    input: &mut Input,
) -> Result<()> {
    let tracing = page.trace(how).map_err(refusal)?;
    if tracing.is_ruled {
        let message = "faint, evenly spaced lines are taken for the paper's ruling, and left out; --threshold 0.1 keeps all that is darker";
        input.report.warn(Warning::left_out(message).advising_value("threshold", 0.1));
    }
    input.report.warnings.extend(tracing.left_out.iter().copied().map(warning));
    let colours: Vec<Colour> = tracing.inks.iter().copied().map(Colour).collect();
    for mark in &tracing.marks {
        let colour = colours[mark.ink];
        let layer = if colours.len() == 1 { DEFAULT_LAYER.to_owned() } else { colour.to_string() };
        add(mark, colour, &layer, sheet, corner, input);
    }
    Ok(())
}

/// A clean picture may be a logo in thin letters, which a cutter would follow along their middles.
pub(super) fn doubt(page: &Page, scene: &Scene, options: &Options) -> Option<Warning> {
    let has_strokes = scene.items.iter().any(|item| item.pen.is_some());
    let kind = if options.rules().cuts { Warning::assumption } else { Warning::hint };
    let message =
        "this is traced as a drawing, along the middle of its lines; --trace outline gives a logo's shapes";
    (options.trace == Trace::Auto && has_strokes && page.is_clean())
        .then(|| kind(message).advising_value("trace", "outline"))
}

fn add(mark: &Mark, colour: Colour, layer: &str, sheet: &Sheet, corner: Vec2, input: &mut Input) {
    let pixel = sheet.pixel_at(mark.lines[0].points[0] + corner);
    let path = |Line { points, corners, is_closed }: &Line| {
        let points: Vec<Vec2> = points.iter().map(|&point| sheet.place_within(point + corner)).collect();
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

fn warning(left_out: LeftOut) -> Warning {
    let (message, option) = match left_out {
        LeftOut::Rim => {
            return Warning::left_out(
                "a dark line along the very edge is taken for a shadow, and left out; if it was drawn, leave paper round it",
            );
        }
        LeftOut::Surroundings => (
            "what reaches in from the picture's edge is taken for a desk or a hand, and left out; --region chooses what is traced",
            "region",
        ),
        LeftOut::FaintMarks => (
            "lines that are far fainter than the rest are left out; a low --threshold, such as 0.1, keeps them",
            "threshold",
        ),
        LeftOut::LightMarks => {
            ("marks that are lighter than their ground are left out; --invert traces those instead", "invert")
        }
        LeftOut::DarkMarks => (
            "marks that are darker than their ground are left out; --no-invert traces those instead",
            "no-invert",
        ),
    };
    Warning::left_out(message).advising(option)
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
