//! From a painting to the lines that show of it, still in the inputs' millimetres.
//!
//! Each shape starts as its stroke's centre line, or else its fill's edge. Under `--hide` one rule replaces those.
//! The picture is a [`map`] in which every place has the paint that shows there, and a pen draws two things: the
//! centre line of each stroke where it shows ([`strokes`]), and each border between two different paints that no
//! stroke covers ([`borders`]). Hatching fills the same map. Curves are cut where they truly cross, and are never
//! flattened.

mod borders;
mod covered;
mod crop;
mod fills;
mod hatch;
mod hide;
mod map;
mod paper;
mod pens;
mod screen;
mod strokes;
mod unstyled;
mod view;
mod weld;

use kurbo::Affine;

use super::{Settings, Survey, remarks};
use crate::base::error::Result;
use crate::model::svg::Rewrites;
use crate::model::{Lines, Painting, Palette, Report};
use crop::Losses;
use hatch::Hatching;
use pens::PenSet;
use screen::Screen;
use view::View;

/// All lines but the hatching, which needs the size that the others decide.
pub(super) struct Seen {
    pub lines: Lines,
    /// The painting's.
    pub rewrites: Option<Rewrites>,
    hatching: Option<Hatching>,
    losses: Losses,
}

pub(super) fn run(mut painting: Painting, how: &Settings, report: &mut Report) -> Seen {
    if how.options.hide {
        unstyled::settle(&mut painting, how);
        paper::settle(&mut painting, how, report);
    }
    if how.options.weld {
        unstyled::warn_of_overlaps(&painting, how, report);
    }
    let rewrites = painting.rewrites.take();
    let mut view = View::of(&mut painting, how);
    let hatching = how.options.hatch.map(|hatch| Hatching::new(hatch, &painting, how, report));
    if how.options.weld {
        weld::run(&mut view, &painting.shapes, how, report);
    }
    if how.options.hide {
        let screen = Screen::of(&painting, &view, how);
        hide::run(&mut view, &painting.shapes, &screen, how, report);
    } else if how.rules.warns_of_hidden {
        covered::warn(&view, &painting.shapes, &Screen::of(&painting, &view, how), how, report);
    }
    let losses =
        if how.options.crop { crop::run(&mut view, &painting.shapes, how) } else { Losses::default() };
    drop(painting);
    let mut lines = view.into_lines();
    paper::warn_of_register(&lines, how, report);
    if let Some(hatching) = hatching.as_ref().filter(|_| how.goes_by_bounds()) {
        lines.guides.extend(hatching.guides());
    }
    Seen { lines, rewrites, hatching, losses }
}

impl Seen {
    /// With the hatching, and with the user's pens. `sizing` takes the lines to the finished piece, in which
    /// hatching has its spacing and angle.
    pub fn inked(mut self, sizing: Affine, how: &Settings, report: &mut Report) -> Result<Lines> {
        self.losses.report(&self.lines.header, sizing.determinant().abs().sqrt(), how, report);
        let used = || {
            let areas = self.hatching.iter().flat_map(|hatching| hatching.colours(sizing));
            pens::used_colours(&self.lines, areas.collect())
        };
        let pens =
            how.options.pens.as_ref().map(|pens| PenSet::new(pens, &used, self.lines.header.paper(), how));
        let mut palette =
            (how.survey == Survey::Colours).then(|| pens::palette(&used(), pens.as_ref(), &self.lines));
        if let Some(hatching) = self.hatching {
            hatching.draw(&mut self.lines, pens.as_ref(), sizing, how, report)?;
        }
        remarks::unplotted_layers(&self.lines, report);
        if let Some(pens) = pens {
            let pens = pens.assign(&mut self.lines, how);
            palette = palette.map(|palette| Palette { pens, ..palette });
        }
        self.lines.record.palette = palette;
        Ok(self.lines)
    }
}
