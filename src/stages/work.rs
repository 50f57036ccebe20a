//! Runs the stages: once, or again where a stage needs to know what a later one decides.

use std::sync::Arc;

use kurbo::{Affine, Rect};

use super::remarks::{self, nothing_left, nothing_to_draw};
use super::tool::{self, place::Placement, size};
use super::{Settings, finish, shape};
use crate::base::error::Result;
use crate::base::limits;
use crate::geometry::curve::Curve;
use crate::model::lines::{self, Line, Lines, Record, Role};
use crate::model::{Choice, Selection, Style, svg::Edits};
use crate::options::Options;
use crate::scene::{Input, Removal, Report, Scene, union};

/// Under `--fit`, smoothing assumes this much more than the scale expected, since it changes the bounds a little.
const HEADROOM: f64 = 1.02;
/// Each try nearly settles the scale, so a later one would gain nothing.
const MOST_TRIES: usize = 3;

type Stage<S> = fn(&mut Scene, S, &mut Report) -> Result<()>;

#[derive(Clone)]
pub(super) struct Work {
    scene: Scene,
    report: Report,
}

impl Work {
    /// A stage that leaves an SVG's elements as they are, or does to them what a viewer does anyway.
    pub fn stage<S>(&mut self, run: Stage<S>, settings: Option<S>) -> Result<()> {
        settings.map_or(Ok(()), |settings| run(&mut self.scene, settings, &mut self.report))
    }

    /// A stage after which the items are no longer an SVG's elements, so that its text cannot be patched.
    pub fn redraw<S>(&mut self, run: Stage<S>, settings: Option<S>) -> Result<()> {
        self.scene.edits.take_if(|_| settings.is_some());
        self.stage(run, settings)
    }

    fn extent(&self) -> Result<Rect> {
        union(self.scene.bounds_of(&|_| true), self.scene.extent).ok_or_else(nothing_to_draw)
    }
}

/// The finished lines of the inputs.
pub(crate) fn run(inputs: Vec<Input>, options: &Options) -> Result<(Selection, Option<Edits>, Report)> {
    let (scene, report) = Input::merge(inputs);
    let name = if let [origin] = &scene.origins[..] { origin.name.clone() } else { String::new() };
    let (selection, edits, mut report) =
        draw(Work { scene, report }, options).map_err(|error| error.within(&name))?;
    report.name(&name);
    Ok((selection, edits, report))
}

fn draw(mut read: Work, options: &Options) -> Result<(Selection, Option<Edits>, Report)> {
    check_limits(&mut read.scene)?;
    let mut how = Settings::new(options, &read.scene);
    let again = (!options.drag.is_empty()).then(|| read.clone());
    let mut work = shaped(read, &mut how)?;
    let sizing = size::transform(&lines(&work.scene), options)?;
    let (mut lines, mut placement) = tooled(&mut work, sizing, None, &how)?;
    if let Some(read) = again {
        how.settled = Some(lines.placing);
        work = read;
        shape(&mut work, &how)?;
        (lines, placement) = tooled(&mut work, sizing, Some(placement), &how)?;
    }
    let _ = placement;
    let selection = Selection::chosen(lines).ok_or_else(nothing_left)?;
    remarks::run(&selection, &mut work.report)?;
    let is_redrawn = options.once
        || options.kerf.is_some_and(|kerf| kerf > 0.0)
        || size::turn(options) != Affine::IDENTITY;
    Ok((selection, work.scene.edits.filter(|_| !is_redrawn).and_then(Arc::into_inner), work.report))
}

fn tooled(
    work: &mut Work,
    sizing: Affine,
    settled: Option<Placement>,
    how: &Settings,
) -> Result<(Lines, Placement)> {
    work.scene.transform(sizing)?;
    finish(work, how)?;
    let mut lines = lines(&work.scene);
    let placement = tool::run(&mut lines, Affine::IDENTITY, settled, how, &mut work.report)?;
    Ok((lines, placement))
}

fn lines(scene: &Scene) -> Lines {
    let mut lines = Vec::new();
    for item in scene.items.iter().filter(|item| item.is_drawn) {
        lines.extend(item.curves().map(|curve| Line {
            curve: curve.clone(),
            style: item.style,
            role: Role::Engraving,
        }));
    }
    let removed = scene.removed.iter().map(|(why, curve)| match why {
        Removal::Hidden => (lines::Removal::Hidden, curve.clone()),
        Removal::Doubled => (lines::Removal::Doubled, curve.clone()),
        Removal::Cropped => (lines::Removal::Cropped, curve.clone()),
        Removal::Welded | Removal::Skipped => (lines::Removal::Welded, curve.clone()),
    });
    let record = Record { points: scene.points.clone(), removed: removed.collect(), welds: scene.welds };
    let style = Style { choice: Choice::Unchosen, ..Style::default() };
    let skipped = scene.removed.iter().filter(|(why, _)| *why == Removal::Skipped);
    lines.extend(skipped.clone().map(|(_, curve)| Line {
        curve: curve.clone(),
        style,
        role: Role::Engraving,
    }));
    let extent = scene.header().extent.filter(|_| skipped.count() == 0);
    let guides = Vec::from_iter(extent.map(|extent| Arc::new(Curve::rectangle(extent))));
    Lines {
        header: Arc::new(scene.header()),
        lines,
        loops: None,
        guides,
        page: scene.header().page,
        placing: scene.placing,
        record,
    }
}

/// Shapes the scene, and settles the scale.
fn shaped(mut read: Work, how: &mut Settings) -> Result<Work> {
    if how.options.fit.is_none() {
        return shape(&mut read, how).map(|()| read);
    }
    how.scale = how.scale_for(read.extent()?) * HEADROOM;
    if !how.shapes_by_size() {
        shape(&mut read, how)?;
        how.scale = how.scale_for(read.extent()?);
        return Ok(read);
    }
    let mut tries = 0;
    loop {
        let mut work = read.clone();
        shape(&mut work, how)?;
        let wanted = how.scale_for(work.extent()?);
        tries += 1;
        // Enlarging beyond what smoothing assumed would enlarge its error beyond the bound.
        if wanted <= how.scale || tries == MOST_TRIES {
            how.scale = how.scale.min(wanted);
            return Ok(work);
        }
        how.scale = wanted * HEADROOM;
    }
}

fn check_limits(scene: &mut Scene) -> Result<()> {
    let paths = scene.items.iter().flat_map(|item| &item.paths);
    limits::check_points(paths.map(|path| path.points().len()).sum())?;
    scene.for_each(&|_, item| {
        let stretch = item.frame.spectral_norm();
        item.paths.iter().try_for_each(|path| limits::check_coordinate(path.reach() * stretch))
    })
}
