//! `--crop`: cuts each file's lines off at the edge of its own page.

use std::sync::Arc;

use kurbo::Rect;

use super::view::{Division, Drawn, View};
use crate::base::error::Warning;
use crate::base::parallel;
use crate::geometry::curve::Curve;
use crate::geometry::region::{FillRule, Region, Sides};
use crate::model::{File, Header, Removal, Report, Shape};
use crate::stages::Settings;

/// In millimetres. Editors round a page that they fit to its drawing, and an edge this near is meant to be on it.
const ROUNDING: f64 = 0.1;

#[derive(Clone)]
pub(super) struct Page {
    region: Region,
    /// The page and its rounding.
    limits: Rect,
}

impl Page {
    /// For each file, the page that it is cropped to, if it is.
    pub fn of_each(header: &Header, how: &Settings) -> Vec<Option<Self>> {
        let of_file = |file: &File| {
            let page = file.page.filter(|page| how.options.crop && page.area() > 0.0)?;
            let rounding = (ROUNDING / how.scale).min(0.01 * page.size().min_side());
            let region = Region::filled([&Curve::rectangle(page)], FillRule::NonZero, how.input_error());
            Some(Self { region, limits: page.inflate(rounding, rounding) })
        };
        header.files.iter().map(of_file).collect()
    }

    /// What of a region lies on the page.
    pub fn crop(&self, region: Region) -> Region {
        if self.is_overrun(region.bounds()) { region.intersection(&self.region) } else { region }
    }

    fn is_overrun(&self, bounds: Rect) -> bool {
        !self.limits.contains_rect(bounds)
    }
}

/// How much line each file has lost, in the inputs' millimetres.
#[derive(Default)]
pub(super) struct Losses(Vec<Loss>);

#[derive(Clone, Copy, Default)]
struct Loss {
    length: f64,
    /// How much of that was strokes. A fill that runs off the page is nearly always meant to.
    of_strokes: f64,
}

pub(super) fn run(view: &mut View, shapes: &[Shape], how: &Settings) -> Losses {
    let pages = Page::of_each(&view.header, how);
    let divisions = parallel::map(&view.drawn, |drawn| {
        let Shape { area, source, .. } = &shapes[drawn.shape];
        let is_clipped = drawn.is_edge && area.as_ref().is_some_and(|area| area.is_clipped);
        cropped(drawn, is_clipped, pages[source.file].as_ref(), how.input_error())
    });
    let mut losses = vec![Loss::default(); pages.len()];
    for (drawn, division) in view.drawn.iter().zip(&divisions).filter(|(drawn, _)| drawn.style.is_chosen()) {
        let loss = &mut losses[shapes[drawn.shape].source.file];
        let length: f64 = division.lost.iter().map(|part| part.length()).sum();
        loss.length += length;
        loss.of_strokes += if drawn.is_edge { 0.0 } else { length };
    }
    view.divide(divisions, Removal::Cropped);
    Losses(losses)
}

impl Losses {
    /// `scale` takes them to the finished piece.
    pub fn report(&self, header: &Header, scale: f64, how: &Settings, report: &mut Report) {
        let least = ROUNDING.max(how.options.accuracy) / scale;
        for (file, loss) in header.files.iter().zip(&self.0).filter(|(_, loss)| loss.length > least) {
            let remark = if loss.of_strokes > least || how.cutter.is_some() {
                Warning::left_out
            } else {
                Warning::hint
            };
            let message = format!(
                "{:.1} mm of line beyond the page's edge is cut off; --no-crop keeps it",
                loss.length * scale
            );
            report.warn(remark(message).advising("no-crop").within(&file.name));
        }
    }
}

/// A fill that `is_clipped` may have run off the page before, since editors clip to the page.
fn cropped(
    Drawn { curves, is_edge, .. }: &Drawn,
    is_clipped: bool,
    page: Option<&Page>,
    error: f64,
) -> Division {
    let runs_off = |page: &&Page| is_clipped || curves.iter().any(|curve| page.is_overrun(curve.bounds()));
    let Some(page) = page.filter(runs_off) else {
        return Division { kept: curves.clone(), lost: Vec::new() };
    };
    let mut division = Division::of(curves, |curve| {
        if *is_edge || page.is_overrun(curve.bounds()) {
            page.region.divide(curve)
        } else {
            vec![(curve.clone(), true)]
        }
    });
    if *is_edge {
        // A fill that runs off the page has no edge along the page's own.
        let inside = |part: &Arc<Curve>| {
            page.region.sides(part).map(|sides| sides == Sides::INSIDE).divide(part, error)
        };
        division.kept = Division::of(&division.kept, inside).kept;
    }
    division
}
