//! Notes what smoothing has changed in an SVG's elements, so that its own text can be patched.

use std::collections::HashMap;
use std::ops::Range;

use kurbo::{Cap, Vec2};

use super::Copies;
use super::fit::Fit;
use crate::base::colour::Colour;
use crate::base::error::Warning;
use crate::base::parallel;
use crate::fit::Family;
use crate::geometry::curve::{Cubic, Curve};
use crate::model::svg::{Counts, LetterPaint, Lettering, NewStroke, Rewrite, Rewrites};
use crate::model::{Ink, Item, Path, Scene};
use crate::options::TextMode;
use crate::stages::Settings;

/// How an item's paint differs from its element's. Its paths are then new throughout.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Repaint {
    /// Its stroke has another width.
    Width,
    /// It is stroked with what filled it.
    Stroke,
    /// The same for a part of this element, whose rest is still filled.
    StrokeBeside(Option<usize>),
}

/// By the items' indices.
pub(super) type Repaints = HashMap<usize, Repaint>;

/// `None` unless the scene is the first page of one SVG, and that text could show the result.
#[inline(never)]
pub(super) fn of(
    scene: &Scene,
    fits: &[Vec<Fit>],
    repaints: &Repaints,
    added: &[usize],
    copies: &Copies,
    how: &Settings,
) -> Option<Rewrites> {
    let [file] = &scene.header.files[..] else { return None };
    let document = file
        .document
        .clone()
        .filter(|document| document.is_first_page && !document.has_copied_text && !how.redraws())?;
    let mut elements = Vec::new();
    for index in copies.originals() {
        let (item, repaint) = (&scene.items[index], repaints.get(&index).copied());
        let element =
            if let Some(Repaint::StrokeBeside(element)) = repaint { element } else { item.source.element };
        let is_changed = repaint.is_some() || !fits[index].iter().all(|fit| fit.change.is_kept());
        if let Some(element) = element.filter(|_| is_changed) {
            let changes = fits[index].iter().map(|fit| fit.change.clone()).collect();
            let stroke = repaint.zip(item.pen.as_ref()).map(|(repaint, pen)| NewStroke {
                width: pen.width / item.frame.determinant().abs().sqrt(),
                is_round: pen.cap == Cap::Round,
                fill: item.style.colour.filter(|_| repaint != Repaint::Width),
                is_beside: matches!(repaint, Repaint::StrokeBeside(_)),
            });
            elements.push(Rewrite { element, changes, scale: copies.stretch(index) * how.scale, stroke });
        }
    }
    let fault = "nothing was smoothed: shapes, text, curves and two-point lines are kept as drawn";
    let idle = match (how.spline.tolerance, how.options.join) {
        (None, None) => {
            Warning::geometry(format!("{fault}; --tolerance refits curves, and --join chains separate lines"))
                .advising("tolerance")
                .advising("join")
        }
        _ => Warning::geometry(fault),
    };
    let is_for_smoothing = how.smooths(file)
        && how.spline.curve != Family::Linear
        && how.options.text.is_none()
        && how.options.edits.is_empty();
    let letterings = scene.items.iter().filter_map(|item| lettering(item, how)).collect();
    let drops_text = how.options.text == Some(TextMode::None);
    let addition = |&item: &usize| {
        Some((fits[item][0].change.curve()?.clone(), scene.items[item].style.colour.unwrap_or(Colour::BLACK)))
    };
    let additions = added.iter().filter_map(addition).collect();
    Some(Rewrites {
        document,
        elements,
        letterings,
        additions,
        drops_text,
        if_idle: is_for_smoothing.then_some(idle),
        counts: counts(scene, fits),
    })
}

/// Leaves out markers, and text that stays text.
fn counts(scene: &Scene, fits: &[Vec<Fit>]) -> Counts {
    let is_shape = |item: &Item| item.markers.is_none() && !item.is_background() && !item.stays_text;
    let shapes = scene.items.iter().zip(fits).filter(|(item, _)| is_shape(item));
    let curves: Vec<&Curve> =
        shapes.flat_map(|(_, fits)| fits).filter_map(|fit| Some(&**fit.change.curve()?)).collect();
    let straight = |part: Range<usize>| {
        curves[part].iter().flat_map(|curve| curve.cubics::<Vec2>()).filter(Cubic::is_line).count()
    };
    let lines: usize = parallel::parts(curves.len(), 1, &straight).into_iter().sum();
    let segments: usize = curves.iter().map(|curve| curve.segment_count()).sum();
    Counts { paths: curves.len(), cubics: segments - lines, lines }
}

/// `None` unless the item takes the place of text.
fn lettering(item: &Item, how: &Settings) -> Option<Lettering> {
    let element = item.text.clone()?;
    let colour = item.style.colour.unwrap_or(Colour::BLACK);
    let paint = if item.style.ink == Ink::Letter {
        LetterPaint::Lines(colour)
    } else {
        let pen = item.pen.as_ref().filter(|pen| pen.width > 0.0);
        let fill = item.fill.as_ref().map(|fill| fill.colour.unwrap_or(colour));
        LetterPaint::Outlines { fill, stroke: pen.map(|pen| (colour, pen.width * how.scale)) }
    };
    let scale = how.scale * (item.frame.determinant() / element.from_paths.determinant()).abs().sqrt();
    let curves = item.paths.iter().filter_map(Path::curve).cloned().collect();
    Some(Lettering { element, curves, scale, paint })
}
