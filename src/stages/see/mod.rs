//! From a painting to the lines that show of it, still in the inputs' millimetres.
//!
//! Each shape gives its stroke's centre line, or else its fill's edge. The stages then cut those curves where
//! other paint covers them. Curves are cut where they truly cross, and are never flattened.

mod areas;
mod crop;
mod fills;
mod hatch;
mod hide;
mod paper;
mod view;
mod weld;

use kurbo::Affine;

use super::Settings;
use crate::base::error::Result;
use crate::model::svg::Edits;
use crate::model::{Lines, Painting, Report};
use hatch::Hatching;
use view::View;

/// All lines but the hatching, which needs the size that the others decide.
pub(super) struct Seen {
    pub lines: Lines,
    /// The painting's.
    pub edits: Option<Edits>,
    hatching: Option<Hatching>,
}

pub(super) fn run(mut painting: Painting, how: &Settings, report: &mut Report) -> Seen {
    if how.finds_hidden() {
        paper::run(&mut painting, how, report);
    }
    let edits = painting.edits.take();
    let (mut view, fills) = View::of(painting, how);
    let to_hatch = how.options.hatch.map(|hatch| (hatch, areas::find(&view, &fills, how, report)));
    if how.options.weld {
        weld::run(&mut view, &fills, how, report);
    }
    if how.options.hide {
        hide::run(&mut view, &fills, how, report);
    } else if how.rules.warns_of_hidden {
        hide::warn(&view, &fills, how, report);
    }
    if how.options.crop {
        crop::run(&mut view, how, report);
    }
    let mut lines = view.into_lines();
    paper::warn_of_register(&lines, how, report);
    let hatching = to_hatch.map(|(hatch, areas)| Hatching { hatch, areas, fills });
    lines.guides.extend(hatching.iter().flat_map(|hatching| hatching.guides(how)));
    Seen { lines, edits, hatching }
}

impl Seen {
    /// `sizing` takes the lines to the finished piece, in which hatching has its spacing and angle.
    pub fn hatched(mut self, sizing: Affine, how: &Settings, report: &mut Report) -> Result<Lines> {
        if let Some(hatching) = self.hatching {
            hatching.draw(&mut self.lines, sizing, how, report)?;
        }
        Ok(self.lines)
    }
}
