//! The paper, and paint in its colour, with which a designer erases.
//!
//! There is no pen for such paint. It is drawn after all if its file has no other that is chosen, or if `--only`
//! names it.

use std::collections::HashSet;
use std::sync::Arc;

use super::map::Look;
use crate::base::colour::{Colour, Rgba};
use crate::base::error::Warning;
use crate::model::{Choice, FillKind, Lines, Paint, Painting, Report, Shape, Style, union};
use crate::options::Pens;
use crate::read::is_of_background;
use crate::stages::Settings;

pub(super) struct Paper {
    pub colour: Colour,
    /// The files that have paper, and their layers, in which paint of another colour is chosen.
    files: HashSet<usize>,
    layers: HashSet<usize>,
    has_only: bool,
    /// Whether `--only` names the colour.
    is_wanted: bool,
}

impl Paper {
    pub fn of(Painting { header, shapes, .. }: &Painting, how: &Settings) -> Self {
        let (colour, only) = (header.paper(), &how.options.only);
        let (mut files, mut layers) = (HashSet::new(), HashSet::new());
        for Shape { stroke, area, source } in
            shapes.iter().filter(|shape| header.files[shape.source.file].has_paper)
        {
            let area =
                area.iter().filter(|area| area.kind != FillKind::Background || !is_like(area.style, colour));
            let mut styles = stroke.iter().map(|stroke| stroke.style).chain(area.map(|area| area.style));
            if let Some(style) = styles.find(|&style| style.is_chosen() && !is_like(style, colour)) {
                files.insert(source.file);
                layers.insert(style.layer);
            }
        }
        Self { colour, files, layers, has_only: !only.is_empty(), is_wanted: names(only, colour) }
    }

    /// Whether paint of this style, in this file, only erases.
    pub fn erases(&self, style: Style, file: usize) -> bool {
        // Naming a layer does not name the masks among its lines.
        let is_named =
            self.has_only && style.is_chosen() && (self.is_wanted || !self.layers.contains(&style.layer));
        is_like(style, self.colour) && self.files.contains(&file) && !is_named
    }

    /// How a stroke or a fill looks. A background is never drawn against paper of its own colour.
    pub fn look(&self, style: Style, paint: &Paint, file: usize, is_background: bool) -> Look {
        let is_paper = self.erases(style, file) || (is_background && is_like(style, self.colour));
        let own = style.colour.filter(|_| is_paper || !is_like(style, self.colour));
        let colour = own.map_or_else(|| self.contrast(), Rgba::from);
        let opacity = match paint {
            Paint::Solid => 1.0,
            Paint::Unstated => 0.0,
            Paint::Blended(blend) => {
                blend.opacity * blend.gradient.as_ref().map_or(1.0, |own| own.mean().alpha)
            }
        };
        Look { paint: paint.clone(), colour: colour.faded(opacity), is_paper, is_contrast: own.is_none() }
    }

    /// For paint that must show against any other: darker than black, or lighter than white.
    fn contrast(&self) -> Rgba {
        let is_light = Rgba::from(self.colour).oklab()[0] > 0.5;
        Rgba { channels: [if is_light { -1.0 } else { 2.0 }; 3], alpha: 1.0 }
    }
}

pub(super) fn is_like(style: Style, colour: Colour) -> bool {
    style.colour.is_some_and(|own| own.looks_like(colour))
}

/// Whether one of an option's terms is this colour.
pub(super) fn names(terms: &[String], colour: Colour) -> bool {
    terms.iter().any(|term| term.parse().ok() == Some(colour))
}

/// A picture that is hatched with the user's pens is drawn on white, background and all. With a white pen among
/// them, or a background that is skipped, the sheet must have that colour already.
pub(super) fn settle(painting: &mut Painting, how: &Settings, report: &mut Report) {
    let has_dark_sheet = match &how.options.pens {
        Some(Pens::Colours(pens)) => pens.iter().any(|pen| pen.looks_like(Colour::WHITE)),
        Some(Pens::Count(_)) => false,
        None => return,
    };
    let is_painted = painting.shapes.iter().filter_map(|shape| shape.area.as_ref()).any(|area| {
        area.kind == FillKind::Background
            && area.style.colour == painting.header.background
            && area.style.choice != Choice::Skipped
    });
    if is_painted && !has_dark_sheet && how.options.hatch.is_some() {
        Arc::make_mut(&mut painting.header).background = None;
        for warnings in [&mut report.warnings, &mut report.omissions] {
            warnings.retain(|warning| !is_of_background(warning));
        }
    }
}

/// Says so if `--only` draws paper-coloured paint that moves or shrinks the drawing, which in other runs it does not.
pub(super) fn warn_of_register(Lines { header, lines, .. }: &Lines, how: &Settings, report: &mut Report) {
    if !(how.options.hide
        && how.goes_by_bounds()
        && !how.options.only.is_empty()
        && header.files.iter().any(|file| file.has_paper))
    {
        return;
    }
    let paper = header.paper();
    let (own, others): (Vec<_>, Vec<_>) = lines.iter().partition(|line| is_like(line.style, paper));
    if let Some(others) = union(others.iter().map(|line| line.curve.bounds()))
        && own.iter().any(|line| line.style.is_chosen() && !others.contains_rect(line.curve.bounds()))
    {
        report.warn(Warning::geometry(format!(
            "paint in the paper's colour reaches beyond the rest, so this run has another size or place than \
             those that do not draw it; --skip '{paper}' in those lines them up"
        )).advising_value("skip", paper));
    }
}
