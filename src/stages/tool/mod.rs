//! From the lines that are seen to those that the tool follows, in the millimetres of the finished piece.

mod chain;
mod close;
mod kerf;
mod once;
mod place;
pub(crate) mod sides;
pub(super) mod size;

use kurbo::Affine;

use super::Settings;
use crate::base::error::Result;
use crate::geometry::chains::Loops;
use crate::model::{Lines, Report};

/// `sizing` is from [`size::transform`].
pub(super) fn run(mut lines: Lines, sizing: Affine, how: &Settings, report: &mut Report) -> Result<Lines> {
    lines.transform(sizing)?;
    if let Some(cutter) = &how.cutter {
        close::run(&mut lines, how, report);
        sides::run(&mut lines, cutter, report);
        kerf::run(&mut lines, cutter.kerf, how.error(), report)?;
    }
    if how.options.once {
        once::run(&mut lines, how);
    }
    if let Some(distance) = how.join {
        // A pen lifts less often if a loop becomes a detour of a line that touches it.
        let loops = if how.options.once && how.cutter.is_none() { Loops::Spliced } else { Loops::Apart };
        chain::run(&mut lines, distance, loops);
    }
    place::run(&mut lines, how)?;
    Ok(lines)
}
