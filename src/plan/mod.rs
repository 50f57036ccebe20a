//! From finished lines to the moves of one output: in what order, with which gaps, as which segments and how often.

mod bed;
mod knife;
mod mesh;
mod moves;
mod order;
mod paths;
mod precision;
mod settings;
mod stats;
mod tabs;
mod time;
mod tour;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use kurbo::{Rect, Vec2};

pub(crate) use bed::check_bed;
pub(crate) use moves::{Moves, Step};
pub(crate) use precision::HPGL_UNITS_PER_MILLIMETRE;
pub(crate) use settings::Settings;
pub use stats::Stats;
pub(crate) use tabs::TabPlaces;

use crate::base::error::{Result, Warning};
use crate::base::number::Decimals;
use crate::geometry::approximation::check_size;
use crate::model::{Header, Selection, Style};
use crate::options::machine::Setting;
use crate::options::{Format, Segments};
use knife::Knife;
use paths::{FirstPass, with_passes};
use precision::Precision;

/// All that a writer needs.
#[derive(Clone)]
pub(crate) struct Plan {
    pub settings: Settings,
    pub header: Arc<Header>,
    /// Of the exact curves, or of the moves of a knife's holder.
    pub bounds: Rect,
    pub page: Option<Rect>,
    /// Each stretch with the tool on, in order; never empty. Only G-code has further passes.
    pub paths: Arc<Vec<Planned>>,
    /// The middle of each tab that these paths leave, by its number in the whole job.
    pub tabs: BTreeMap<usize, Vec2>,
    pub decimals: Decimals,
    /// How far the controller may round a corner.
    pub blending: f64,
    pub warnings: Vec<Warning>,
}

#[derive(Clone)]
pub(crate) struct Planned {
    pub style: Style,
    pub setting: Arc<Setting>,
    pub moves: Moves,
    /// Counted from 0.
    pub pass: u32,
    /// Whether it is of the same line as the path before.
    follows_tab: bool,
    /// Behind one pointer, since a million paths may have none.
    swivels: Option<Arc<Vec<Range<usize>>>>,
}

impl Plan {
    /// `spent` is how far the lines may already be from the exact shapes.
    pub fn new(selection: &Selection, tabs: &TabPlaces, spent: f64, settings: &Settings) -> Result<Self> {
        let (header, machine) = (&selection.whole.header, &settings.machine);
        let mut warnings =
            Vec::from_iter(settings.idle_options().into_iter().chain(settings.foreign_script()));
        let is_spatial = selection.lines().any(|line| line.curve.is_spatial());
        let segments = precision::segments(is_spatial, settings, &mut warnings)?;
        let precision = Precision::new(segments, selection.bounds, spent, settings);
        if segments != Segments::Cubic {
            check_size(
                &selection.lines().map(|line| &*line.curve).collect::<Vec<_>>(),
                precision.bounds.error,
            )?;
        }
        warnings.extend(tabs.warning.clone());

        let mut lines = order::arrange(selection, settings, &mut warnings);
        if settings.format == Format::Svg {
            // The edges of an engraved fill become one element, and fills keep their paint order.
            lines.group_by(|style| style.ink.area_depth().unwrap_or(u32::MAX) as usize);
        }
        let FirstPass { mut paths, tabs } = FirstPass::of(&lines, header, tabs, precision, settings);
        let overridden = settings.overridden_engraving(&paths, header);
        warnings.extend(overridden.or_else(|| settings.engraving_that_cuts(&paths, header)));
        if settings.format == Format::Gcode {
            if machine.step_down > 0.0 && paths.iter().all(|path| path.setting.passes == 1) {
                warnings.push(
                    Warning::assumption("a step-down changes nothing in one pass; see --passes")
                        .advising("passes"),
                );
            }
            paths = with_passes(paths)?;
        }
        let mut bounds = selection.bounds;
        if let Some(mut knife) = Knife::new(machine.knife_offset, precision, settings.format) {
            for path in &mut paths {
                let (moves, swivels) = knife.holder_for(&path.moves);
                path.moves = moves;
                // A blade that turns deep in the material tears it, or breaks.
                if path.pass > 0 && machine.step_down > 0.0 {
                    path.swivels = Some(swivels.into());
                }
                bounds = bounds.union(path.moves.bounds());
            }
        }
        Ok(Self {
            settings: settings.clone(),
            header: header.clone(),
            bounds,
            page: selection.page,
            paths: Arc::new(paths),
            tabs,
            decimals: precision.decimals,
            blending: precision.blending,
            warnings,
        })
    }

    pub fn first_pass(&self) -> impl Iterator<Item = &Planned> + Clone {
        self.paths.iter().filter(|path| path.pass == 0)
    }

    /// The lowest and the highest Z of the space curves, if there are any.
    pub fn heights(&self) -> Option<(f64, f64)> {
        let all = self.first_pass().map(|path| &path.moves);
        let heights = all.flat_map(|moves| (0..=moves.len()).map_while(|joint| moves.height(joint)));
        heights.map(|z| (z, z)).reduce(|(lowest, highest), (z, _)| (lowest.min(z), highest.max(z)))
    }

    /// Where `--frame` goes: once round the bounds.
    pub fn frame(&self) -> Option<[Vec2; 5]> {
        let Rect { x0, y0, x1, y1 } = self.bounds;
        self.settings
            .options
            .frame
            .then(|| [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)].map(Vec2::from))
    }
}

impl Planned {
    /// The moves in which a drag knife swivels round a corner, if it rises for that.
    pub fn swivels(&self) -> &[Range<usize>] {
        self.swivels.as_ref().map_or(&[], |swivels| swivels)
    }

    /// Whether the move from the joint `index` is one of the [`Planned::swivels`].
    pub fn swivels_at(&self, index: usize) -> bool {
        let next = self.swivels().partition_point(|swivel| swivel.end <= index);
        self.swivels().get(next).is_some_and(|swivel| swivel.contains(&index))
    }

    /// The Z of the joint `index` for a tool on the Z axis: a step deeper in each pass, but for a knife's swivel.
    pub fn height(&self, index: usize, settings: &Settings) -> f64 {
        if self.swivels_at(index) {
            return self.setting.pen_down;
        }
        let step = settings.machine.step_down * settings.machine.lift().signum();
        self.moves.height(index).unwrap_or(self.setting.pen_down) - step * f64::from(self.pass)
    }
}
