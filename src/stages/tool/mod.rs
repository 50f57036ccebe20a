//! From the lines that are seen to those that the tool follows, in the millimetres of the finished piece.

mod chain;
mod close;
mod kerf;
mod once;
pub(super) mod place;
pub(crate) mod sides;
pub(super) mod size;

use kurbo::Affine;

use super::Settings;
use crate::base::error::Result;
use crate::geometry::chains::Loops;
use crate::model::{Lines, Report};
use place::Placement;

/// `sizing` is from [`size::transform`]. `settled` is an earlier run's placement, to be kept.
pub(super) fn run(
    lines: &mut Lines,
    sizing: Affine,
    settled: Option<Placement>,
    how: &Settings,
    report: &mut Report,
) -> Result<Placement> {
    lines.transform(sizing)?;
    if let Some(cutter) = &how.cutter {
        close::run(lines, how, report);
        sides::run(lines, cutter, report);
        kerf::run(lines, cutter.kerf, how.error(), report)?;
    }
    if how.options.once {
        once::run(lines, how);
    }
    if let Some(distance) = how.join {
        // A pen lifts less often if a loop becomes a detour of a line that touches it.
        let loops = if how.options.once && how.cutter.is_none() { Loops::Spliced } else { Loops::Apart };
        chain::run(lines, distance, loops);
    }
    place::run(lines, settled, how)
}
