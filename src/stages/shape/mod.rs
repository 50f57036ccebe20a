//! From a scene to its painting: what a screen would show of the input, once that is smoothed.
//!
//! [`letters`] depends on neither size nor place, so it runs once, before the stages that may run again.

mod borders;
mod centre;
mod choose;
mod clip;
mod copies;
mod dash;
mod departure;
mod drag;
mod edits;
mod fit;
mod join;
mod junctions;
pub(super) mod letters;
mod markers;
mod paint;
mod patterns;
mod pressure;
mod rewrites;
mod smooth;

use std::sync::Arc;

use super::{Settings, remarks};
use crate::base::error::Result;
use crate::model::{Painting, Report, Scene};
use copies::Copies;
use edits::Targets;
use patterns::Tiler;

pub(super) fn run(mut scene: Scene, how: &Settings, report: &mut Report) -> Result<Painting> {
    let mut copies = Copies::of(&scene);
    choose::run(&mut scene, &copies, how)?;
    let mut repaints = centre::run(&mut scene, &copies, how, report);
    if !repaints.is_empty() {
        copies = Copies::of(&scene);
    }
    let targets = Targets::find(&mut scene, &copies, &repaints, how, report);
    if !targets.added.is_empty() {
        copies = Copies::of(&scene);
    }
    pressure::run(&mut scene, &copies, &targets, how, &mut repaints, report);
    if let Some(distance) = how.join {
        join::run(&mut scene, &copies, &targets, distance / how.scale, how);
    }
    if let Some((placing, _)) = how.settled {
        drag::run(&mut scene, &copies, placing, how)?;
    }
    let mut fits = smooth::run(&scene, &copies, how, report)?;
    junctions::run(&scene, &mut fits);
    departure::warn(&scene, &fits, &copies, &targets, how, report);
    targets.apply(&mut scene, &mut fits, &copies, how)?;
    let rewrites = rewrites::of(&scene, &fits, &repaints, &targets.added, &copies, how);
    let editables = targets.editables(&scene, &fits, &copies, how);
    let points = smooth::points(&scene, &fits, &copies);

    let items = Tiler::new(&scene.header, how, report).expand(smooth::finished(scene.items, fits))?;
    let shapes = paint::run(items, &scene.header, how)?;
    remarks::refuse_empty_file(&shapes, &scene.header)?;
    Ok(Painting { header: Arc::new(scene.header), shapes, points, editables, rewrites })
}
