//! The options as the stages need them.

use kurbo::{Affine, Rect};

use super::tool::size;
use crate::base::accuracy::CONVERSION_SHARE;
use crate::fit::Smoothing;
use crate::model::{File, Header, Vertices};
use crate::options::{Cutter, Options, Rules, USUAL_JOIN};

/// What the stages note for the studio, beside the lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Survey {
    Nothing,
    /// Each path that can be edited.
    Paths,
    /// The colours, and their pens.
    Colours,
}

pub(super) struct Settings<'a> {
    pub survey: Survey,
    pub options: &'a Options,
    pub rules: Rules,
    pub spline: Smoothing,
    pub cutter: Option<Cutter>,
    /// How near the ends that are joined may be, in finished millimetres.
    pub join: Option<f64>,
    /// Finished millimetres to one of the inputs'. Under `--fit` it is a little more than that.
    pub scale: f64,
    /// How a run without the drags placed the drawing, and on what page. They are applied only once that is known.
    pub settled: Option<(Affine, Option<Rect>)>,
}

impl<'a> Settings<'a> {
    pub fn new(options: &'a Options, header: &Header, survey: Survey) -> Self {
        let rules = options.rules();
        let has_pieces = rules.joins_pieces && header.files.iter().any(|file| file.is_in_pieces);
        let join = options.join.or(has_pieces.then_some(USUAL_JOIN));
        let (spline, cutter) = (options.smoothing(), options.cutter());
        Self {
            survey,
            options,
            rules,
            spline,
            cutter,
            join,
            scale: options.scale.unwrap_or(1.0),
            settled: None,
        }
    }

    /// The most that a stage may leave the exact curves, in finished millimetres.
    pub fn error(&self) -> f64 {
        CONVERSION_SHARE * self.options.accuracy
    }

    /// The same in the inputs' millimetres, for the stages before sizing.
    pub fn input_error(&self) -> f64 {
        self.error() / self.scale
    }

    /// How near each other two lines are one, in the inputs' millimetres.
    pub fn input_accuracy(&self) -> f64 {
        self.options.accuracy / self.scale
    }

    pub fn has_curve_option(&self) -> bool {
        let plain =
            Smoothing { closure: self.spline.closure, error: self.spline.error, ..Smoothing::default() };
        self.spline != plain
            || self.options.smooth
            || !self.options.drag.is_empty()
            || !self.options.select.is_empty()
    }

    /// Whether a file's polylines are smoothed. If not, they are taken as drawn.
    pub fn smooths(&self, file: &File) -> bool {
        match file.vertices {
            Vertices::Samples => true,
            Vertices::Sketched => self.rules.smooths_sketches || self.has_curve_option(),
            Vertices::Exact => self.has_curve_option(),
        }
    }

    /// Whether `--only` or `--skip` is given.
    pub fn chooses(&self) -> bool {
        !(self.options.only.is_empty() && self.options.skip.is_empty())
    }

    /// Whether size or place depends on the drawing's bounds.
    pub fn goes_by_bounds(&self) -> bool {
        self.options.fit.is_some() || self.options.origin.is_some() || self.options.margin.is_some()
    }

    /// Whether what is hidden is left out or warned of.
    pub fn finds_hidden(&self) -> bool {
        self.options.hide || self.rules.warns_of_hidden
    }

    /// Whether fills matter as areas, and not only by their edges.
    pub fn needs_areas(&self) -> bool {
        self.finds_hidden() || self.options.weld || self.options.hatch.is_some()
    }

    /// Whether the lines differ from the painting by more than size and place, which is all that an SVG's own
    /// text can be patched to show.
    pub fn redraws(&self) -> bool {
        let Options { crop, once, sheet, .. } = *self.options;
        let is_turned = size::turn(self.options) != Affine::IDENTITY;
        self.needs_areas()
            || self.chooses()
            || crop
            || once
            || sheet
            || self.options.pens.is_some()
            || is_turned
            || self.options.kerf().is_some_and(|kerf| kerf > 0.0)
    }
}
