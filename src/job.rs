//! A drawing planned for one output.

use std::fmt;
use std::sync::OnceLock;

use kurbo::{Point, Vec2};

use crate::base::colour::Colour;
use crate::base::error::Result;
use crate::drawing::Drawing;
use crate::geometry::curve::Curve;
use crate::model::Lines;
use crate::model::svg::{Counts, Rewrites};
use crate::options::{Cutter, Format, Options};
use crate::plan::{Plan, Planned, Settings, Stats, TabPlaces};
use crate::stages;
use crate::write::{self, Output};

/// A [`Drawing`] on its way to one format. The file, its preview and its statistics share one plan of the moves.
///
/// ```
/// use fairline::{Drawing, Format, Options};
///
/// let options = Options::default();
/// let drawing = Drawing::from_points([[(0.0, 0.0), (30.0, 40.0)]], &options)?;
/// let job = drawing.job(Format::Gcode, &options)?;
/// assert_eq!(job.stats()?.drawn_length, 50.0);
/// assert!(job.write()?.into_bytes().ends_with(b"M2\n"));
/// # Ok::<(), fairline::Error>(())
/// ```
pub struct Job<'a> {
    drawing: &'a Drawing,
    settings: Settings,
    cutter: Option<Cutter>,
    /// Made on first use, since patching an SVG needs none.
    plan: OnceLock<Result<Plan>>,
}

/// One stretch of a [`Job`] with the tool on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct JobPath<'a> {
    /// The moves as they are written, in their direction. [`Curve::segment_arc`] gives its arcs.
    pub curve: Curve,
    /// The name of its layer.
    pub layer: &'a str,
    /// Its colour, if the input gave one.
    pub colour: Option<Colour>,
}

impl Job<'_> {
    /// The file.
    ///
    /// One SVG written as SVG is edited in place, unless kerf, hatching, arcs, lines or a new order replace its
    /// shapes.
    pub fn write(&self) -> Result<Output> {
        match self.rewrites() {
            Some(rewrites) => write::patched(rewrites, &self.drawing.selection.whole, &self.settings),
            None => write::planned(self.plan()?, self.drawing.omissions()),
        }
    }

    /// If the file is the input's own text with new geometry: that geometry.
    pub(crate) fn rewrites(&self) -> Option<&Rewrites> {
        let Drawing { selection, shared } = self.drawing;
        let rewrites =
            shared.rewrites.as_ref().filter(|_| !selection.is_part && self.settings.keeps_shapes())?;
        rewrites.can_show(&selection.whole).then_some(rewrites)
    }

    /// An SVG picture: for a machine the order, travel and tabs, else the points, handles and curvature.
    pub fn preview(&self) -> Result<Output> {
        Ok(write::preview(self.plan()?, &self.drawing.selection))
    }

    /// Counts and measures what [`write`](Self::write) writes.
    pub fn stats(&self) -> Result<Stats> {
        self.drawing.stats_of(std::slice::from_ref(self))
    }

    /// The paths of one pass, in the order that they are drawn. The tool travels from each to the next.
    ///
    /// With [`Options::frame`] these are the paths that the frame goes round.
    pub fn paths(&self) -> Result<Vec<JobPath<'_>>> {
        let plan = self.plan()?;
        let describe = |Planned { moves, style, .. }: &Planned| JobPath {
            curve: moves.curve(plan.decimals.resolution()).into_owned(),
            layer: &plan.header.layers[style.layer].name,
            colour: style.colour,
        };
        Ok(plan.first_pass().map(describe).collect())
    }

    /// The middle of each tab.
    pub fn tabs(&self) -> Result<Vec<Point>> {
        Ok(self.plan()?.tabs.values().copied().map(Vec2::to_point).collect())
    }

    /// Whether the file is in the format of the drawing that this input, counted from 0, is.
    #[cfg(feature = "cli")]
    pub(crate) fn can_stand_in_for(&self, input: usize) -> bool {
        let file = self.drawing.selection.whole.header.files.get(input);
        file.is_some_and(|file| file.written_as == Some(self.settings.format.extension()))
    }

    pub(crate) fn plan(&self) -> Result<&Plan> {
        // Not get_or_init: it blocks, and a rayon thread that waits inside it may pick up a task that asks again.
        let plan = self.plan.get().unwrap_or_else(|| {
            let plan = self.make_plan();
            self.plan.get_or_init(|| plan)
        });
        plan.as_ref().map_err(Clone::clone)
    }

    #[inline(never)]
    fn make_plan(&self) -> Result<Plan> {
        let Drawing { selection, shared } = self.drawing;
        let spent = shared.report.spent;
        let Some(cutter) = &self.cutter else {
            return Plan::new(selection, &TabPlaces::default(), spent, &self.settings);
        };
        if self.cutter == shared.cutter {
            return Plan::new(selection, &shared.tabs, spent, &self.settings);
        }
        // The drawing was made for other tabs or another machine, which may engrave other layers.
        let whole = &selection.whole;
        if whole.lines.iter().all(|line| line.is_cut() == stages::is_cut(cutter, &whole.header, line.style)) {
            return Plan::new(selection, &TabPlaces::new(whole, Some(cutter)), spent, &self.settings);
        }
        let mut whole = Lines::clone(whole);
        stages::decide_sides(&mut whole, cutter);
        let tabs = TabPlaces::new(&whole, Some(cutter));
        Plan::new(&selection.within(whole), &tabs, spent, &self.settings)
    }
}

impl fmt::Debug for Job<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Job").field("format", &self.settings.format).finish_non_exhaustive()
    }
}

impl Drawing {
    /// Prepares the drawing for `format`, as the options from `segments` on say.
    ///
    /// Refuses an option that the format or the machine cannot do, and one that comes too late: an earlier option,
    /// such as `kerf` or `fit`, must be as the drawing was made with it, or be left at its default.
    pub fn job(&self, format: Format, options: &Options) -> Result<Job<'_>> {
        options.check()?;
        options.check_in_time(&self.shared.options, self.shared.report.spent)?;
        let settings = Settings::new(format, options)?;
        Ok(Job { drawing: self, settings, cutter: options.cutter(), plan: OnceLock::new() })
    }

    /// The figures of this drawing as these jobs write it: one job for all of it, or one for each of its parts.
    pub(crate) fn stats_of(&self, jobs: &[Job]) -> Result<Stats> {
        let stats = Stats::new(&self.selection, &jobs.iter().map(Job::plan).collect::<Result<Vec<_>>>()?);
        // A patched SVG keeps its dashes, clips, markers and text, which the lines have spelled out.
        Ok(match jobs.first().and_then(Job::rewrites).map(|rewrites| rewrites.counts) {
            Some(Counts { paths, cubics, lines }) => Stats { paths, cubics, lines, ..stats },
            None => stats,
        })
    }

    /// Short for [`Job::write`].
    pub fn write(&self, format: Format, options: &Options) -> Result<Output> {
        self.job(format, options)?.write()
    }

    /// Short for [`Job::preview`].
    pub fn preview(&self, format: Format, options: &Options) -> Result<Output> {
        self.job(format, options)?.preview()
    }

    /// Short for [`Job::stats`].
    pub fn stats(&self, format: Format, options: &Options) -> Result<Stats> {
        self.job(format, options)?.stats()
    }
}
