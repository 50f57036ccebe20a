//! From the lines that are seen to those that the tool follows, in the millimetres of the finished piece.

mod chain;
mod close;
pub(super) mod cut;
mod doubts;
mod kerf;
mod material;
mod nests;
mod once;
mod outline;
mod place;
mod redraw;
mod sheet;
mod sides;
pub(super) mod size;
mod unclosed;

use kurbo::Affine;

use super::Settings;
use crate::base::error::Result;
use crate::geometry::chains::Junctions;
use crate::model::{Ink, Lines, Report};

/// `sizing` is from [`size::transform`].
pub(super) fn run(mut lines: Lines, sizing: Affine, how: &Settings, report: &mut Report) -> Result<Lines> {
    lines.transform(sizing)?;
    if let Some(cutter) = &how.cutter {
        material::unite(&mut lines, cutter, how);
        cut::run(&mut lines, cutter, how, report)?;
    }
    if how.options.once {
        // No hatch line is made twice.
        once::trim(&mut lines, how, |line| line.style.ink != Ink::Hatch);
    }
    if let Some(distance) = how.join {
        // A pen lifts less often if a loop becomes a detour of a line that touches it.
        let splices = how.options.once && how.cutter.is_none();
        chain::run(&mut lines, distance, if splices { Junctions::Spliced } else { Junctions::Straightest });
    }
    if how.cutter.is_some() {
        doubts::about_cuts(&lines, how, report);
    }
    place::run(&mut lines, how)?;
    Ok(lines)
}
