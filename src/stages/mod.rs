//! From the scene that was read to the lines that are drawn.
//!
//! ```text
//! Scene ─ shape ─▶ Painting ─ see ─▶ Lines ─ tool ─▶ Lines ─ choose ─▶ Selection
//! ```
//!
//! Each step's folder lists its stages in its `mod.rs`. This file runs the steps, and runs them again in the two
//! cases where an early one needs what only a later one can tell: the scale of `--fit`, and the place of `--drag`.

mod contours;
mod remarks;
mod see;
mod settings;
mod shape;
mod tool;

use kurbo::Affine;

pub(crate) use contours::contours;
use settings::Settings;
pub(crate) use settings::Survey;
pub(crate) use tool::cut::{again as decide_sides, is_cut};

use crate::base::error::Result;
use crate::base::{limits, parallel};
use crate::model::svg::Rewrites;
use crate::model::{Input, Path, Report, Scene, Selection, union};
use crate::options::Options;
use see::Seen;
use tool::size;

/// Under `--fit`, the first steps assume this much more than the scale expected, since they change the bounds.
const HEADROOM: f64 = 1.02;
/// Each try nearly settles the scale, so a later one would gain nothing.
const MOST_TRIES: usize = 3;

/// The chosen lines of the inputs, and the rewrites by which an SVG's own text can show them, if it can.
pub(crate) fn run(
    inputs: Vec<Input>,
    options: &Options,
    survey: Survey,
) -> Result<(Selection, Option<Rewrites>, Report)> {
    let (scene, mut report) = Scene::of(inputs);
    let name = if let [file] = &scene.header.files[..] { file.name.clone() } else { String::new() };
    let (selection, rewrites) =
        draw(scene, options, survey, &mut report).map_err(|error| error.within(&name))?;
    report.name(&name);
    Ok((selection, rewrites, report))
}

#[inline(never)]
fn draw(
    mut scene: Scene,
    options: &Options,
    survey: Survey,
    report: &mut Report,
) -> Result<(Selection, Option<Rewrites>)> {
    check_limits(&scene)?;
    shape::letters::run(&mut scene, options, report);
    let mut how = Settings::new(options, &scene.header, survey);
    let undragged = (!options.drag.is_empty()).then(|| (scene.clone(), report.clone()));
    let (mut seen, sizing) = sized(scene, &mut how, report)?;
    let mut rewrites = seen.rewrites.take();
    let mut lines = tool::run(seen.inked(sizing, &how, report)?, sizing, &how, report)?;
    // Drags are given where the drawing lies without them, and it stays there.
    if let Some((scene, as_read)) = undragged {
        (*report, how.settled) = (as_read, Some((lines.placing, lines.page)));
        let mut seen = see::run(shape::run(scene, &how, report)?, &how, report);
        rewrites = seen.rewrites.take();
        lines = tool::run(seen.inked(sizing, &how, report)?, sizing, &how, report)?;
    }
    let selection = Selection::chosen(lines).ok_or_else(remarks::nothing_left)?;
    remarks::run(&selection, &how, report)?;
    Ok((selection, rewrites))
}

/// What is seen, and its transform into the finished piece.
///
/// Tolerances are lengths of that piece, but `--fit` goes by what is seen. So this assumes a scale, and starts
/// again if the true one is larger, which would enlarge the errors beyond their bounds.
fn sized(scene: Scene, how: &mut Settings, report: &mut Report) -> Result<(Seen, Affine)> {
    if how.options.fit.is_none() {
        return look(scene, how, report);
    }
    // On an empty page, all that is drawn comes from edits.
    let bounds = union(scene.bounds().into_iter().chain(scene.header.extent))
        .or(scene.header.page)
        .ok_or_else(remarks::nothing_to_draw)?;
    let page = scene.header.page.filter(|page| how.options.crop && page.overlaps(bounds));
    how.scale = HEADROOM * size::estimate(page.map_or(bounds, |page| page.intersect(bounds)), how.options);
    let (as_read, mut tries) = (report.clone(), 1);
    loop {
        let (seen, sizing) = look(scene.clone(), how, report)?;
        let scale = sizing.determinant().abs().sqrt();
        if scale <= how.scale || tries == MOST_TRIES {
            return Ok((seen, sizing));
        }
        (*report, how.scale, tries) = (as_read.clone(), HEADROOM * scale, tries + 1);
    }
}

fn look(scene: Scene, how: &Settings, report: &mut Report) -> Result<(Seen, Affine)> {
    let seen = see::run(shape::run(scene, how, report)?, how, report);
    size::transform(&seen.lines, how.options).map(|sizing| (seen, sizing))
}

fn check_limits(scene: &Scene) -> Result<()> {
    let paths = scene.items.iter().flat_map(|item| &item.paths);
    limits::check_points(paths.map(|path| path.points().len()).sum())?;
    let reaches = parallel::map(&scene.items, |item| {
        item.paths.iter().map(Path::reach).fold(0.0, f64::max) * item.frame.spectral_norm()
    });
    for (item, reach) in scene.items.iter().zip(reaches) {
        limits::check_coordinate(reach).map_err(|error| scene.header.blame(item.source, error))?;
    }
    Ok(())
}
