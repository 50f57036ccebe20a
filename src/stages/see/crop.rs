//! `--crop`: cuts each file's lines off at the edge of its own page.

use std::sync::Arc;

use kurbo::Rect;

use super::view::{Division, Drawn, View};
use crate::base::error::Warning;
use crate::base::parallel;
use crate::geometry::curve::Curve;
use crate::geometry::region::{FillRule, Region, Sides};
use crate::model::{File, Header, Removal, Report};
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

pub(super) fn run(view: &mut View, how: &Settings, report: &mut Report) {
    let pages = Page::of_each(&view.header, how);
    let divisions = parallel::map(&view.drawn, |drawn| {
        cropped(drawn, pages[drawn.source.file].as_ref(), how.input_error())
    });
    let mut lost = vec![0.0; pages.len()];
    for (drawn, division) in view.drawn.iter().zip(&divisions).filter(|(drawn, _)| drawn.style.is_chosen()) {
        lost[drawn.source.file] += division.lost.iter().map(|part| part.length()).sum::<f64>();
    }
    for (file, length) in
        view.header.files.iter().zip(lost).filter(|&(_, length)| length > ROUNDING.max(how.input_accuracy()))
    {
        let message = format!("{length:.1} mm of line beyond the page's edge is cut off; --no-crop keeps it");
        report.warn(Warning::left_out(message).advising("no-crop").within(&file.name));
    }
    view.divide(divisions, Removal::Cropped);
}

fn cropped(Drawn { curves, is_edge, .. }: &Drawn, page: Option<&Page>, error: f64) -> Division {
    let Some(page) = page.filter(|page| curves.iter().any(|curve| page.is_overrun(curve.bounds()))) else {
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
