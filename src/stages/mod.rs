//! From the scene that was read to the scene that is drawn. This file lists the stages, in order.
//!
//! A stage takes the scene, its own few settings and the report. It runs if it is given settings.

mod chain;
mod choose;
mod clip;
mod contours;
mod copies;
mod covers;
mod crop;
mod dash;
mod departure;
mod drag;
mod hatch;
mod hide;
mod join;
mod land;
mod markers;
mod outline;
mod paper;
mod parts;
mod remarks;
mod settings;
mod slots;
mod smooth;
mod tool;
mod weld;
mod work;

pub(crate) use contours::contours;
use settings::Settings;
pub(crate) use tool::sides::run as decide_sides;
use work::Work;
pub(crate) use work::run;

use crate::base::error::Result;

/// What a viewer would show of the smoothed input, still in the input's millimetres.
fn shape(work: &mut Work, how: &Settings) -> Result<()> {
    work.stage(choose::run, Some(&how.choose))?;
    work.stage(join::run, how.join())?;
    work.stage(drag::run, how.drag())?;
    work.stage(smooth::run, Some(how.smooth()))?;
    work.stage(land::run, Some(()))?;
    work.stage(markers::run, Some(()))?;
    work.stage(outline::run, Some(()))?;
    work.stage(dash::run, Some(()))?;
    work.redraw(paper::run, how.paper())?;
    work.stage(clip::run, Some(how.clip()))?;
    work.stage(remarks::refuse_empty_input, Some(()))?;
    work.redraw(crop::run, how.crop())?;
    work.redraw(choose::skip, how.choose.skips().then_some(()))
}

/// What a machine makes of that, in the millimetres of the finished piece.
fn finish(work: &mut Work, how: &Settings) -> Result<()> {
    work.stage(chain::between_fills, how.outlines().filter(|_| how.options.hatch.is_some()))?;
    work.redraw(weld::run, how.weld())?;
    work.redraw(hatch::run, how.hatch())?;
    work.redraw(hide::run, how.options.hide.then(|| how.error()))?;
    work.stage(hide::warn, how.warns_of_hidden().then(|| how.error()))?;
    work.stage(crop::open, how.options.crop.then(|| how.error()))
}
