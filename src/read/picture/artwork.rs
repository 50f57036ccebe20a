//! Logos and other flat artwork, as filled shapes in the scene.

use std::sync::Arc;

use kurbo::{Affine, Vec2};

use super::sheet::Sheet;
use crate::base::colour::Colour;
use crate::base::error::Warning;
use crate::fit::trace::flat::{Artwork, Limit, Settings, Shape, Surround};
use crate::geometry::region::FillRule;
use crate::model::{DEFAULT_LAYER, Fill, Ink, Input, Path, union};
use crate::options::{Options, Pens, Trace};

/// `speck` is in pixels.
pub(super) fn settings(options: &Options, speck: Option<f64>) -> Settings {
    // A plot keeps the borders between colours that share a pen, and hatching keeps their tones.
    let is_drawn = options.hide || options.hatch.is_some();
    let limit = options.pens.clone().filter(|_| !is_drawn).map(|pens| match pens {
        Pens::Count(count) => Limit::Count(count),
        Pens::Colours(colours) => Limit::Colours(colours),
    });
    Settings {
        wants_outlines: options.trace == Trace::Outline,
        // Edits are made to the shapes that a screen shows.
        is_stacked: options.stacks_paints() || !options.edits.is_empty(),
        is_ink_light: options.invert,
        threshold: options.threshold,
        speck,
        limit,
    }
}

/// `corner` is where in the picture the traced part starts.
#[inline(never)]
pub(super) fn add(artwork: Artwork, sheet: &Sheet, corner: Vec2, options: &Options, input: &mut Input) {
    let Artwork { shapes, surround, has_lost_shading } = artwork;
    let (is_guess, is_for_screen) = (options.invert.is_none(), options.stacks_paints());
    let left_out = surround.filter(|surround| !surround.is_kept);
    let background = left_out.filter(|_| is_for_screen && is_guess).map(|surround| surround.colour);
    input.scene.header.background = background;
    let is_unseen = background.is_none() && shapes.iter().all(|shape| shape.colour.looks_like(Colour::WHITE));
    // White would not show on the page that stands in for a dark ground, nor as a machine's lines.
    let is_blackened = is_unseen && (!is_guess || !is_for_screen);
    let (has_layers, placing) = (shapes.len() > 1, sheet.placing() * Affine::translate(corner));
    for Shape { colour, rings } in shapes {
        let colour = if is_blackened { Colour::BLACK } else { colour };
        let layer = if has_layers { colour.to_string() } else { DEFAULT_LAYER.to_owned() };
        let mut paths = Vec::new();
        for mut ring in rings {
            ring.transform(placing, 1.0);
            paths.push(Path::Curved(Arc::new(ring)));
        }
        let item = input.add_item(paths, Some(&layer));
        (item.style.colour, item.style.ink) = (Some(colour), Ink::Solid);
        (item.pen, item.fill) = (None, Some(Fill::solid(FillRule::EvenOdd, Some(colour))));
    }
    input.file.has_paper = true;
    input.scene.header.layers.iter_mut().for_each(|layer| layer.is_paint = has_layers);
    if !is_for_screen {
        // A curve that touches the frame may pass it by a hair, and must not be cut open for that.
        let header = &mut input.scene.header;
        header.page =
            union(header.page.into_iter().chain(input.scene.items.iter().filter_map(|item| item.bounds())));
    }

    let report = &mut input.report;
    if let Some(surround) = surround.filter(|_| is_guess && !is_for_screen) {
        report.warn(of_surround(surround));
    }
    if is_unseen && !is_blackened {
        report.warn(Warning::assumption("the artwork is white, so it shows only on a darker ground"));
    }
    if has_lost_shading {
        report.warn(Warning::left_out(
            "the picture's gradients and shadows become flat colours; check the result with --preview",
        ));
    }
    if options.trace != Trace::Outline {
        let hint =
            "this is traced as flat artwork, in outlines; --trace centre follows the middle of its lines";
        report.warn(Warning::hint(hint).advising_value("trace", "centre"));
    }
}

/// For a machine it matters whether the picture's edge is a line.
fn of_surround(Surround { colour, is_dark, is_kept }: Surround) -> Warning {
    let other = if is_dark == is_kept { "invert" } else { "no-invert" };
    let (guess, cure) = match is_kept {
        true => ("is taken for a part of the artwork, so its edge is a line too", "leaves it out"),
        false => ("is taken for the ground, and left out", "keeps it"),
    };
    Warning::assumption(format!("the {colour} all round the picture {guess}; --{other} {cure}"))
        .advising(other)
}
