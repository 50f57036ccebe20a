//! `Options` taken apart: each stage's own settings, or none if it does not run.

use kurbo::{Affine, Rect};

use super::{chain, choose, clip, crop, drag, hatch, join, paper, smooth, weld};
use crate::base::accuracy::CONVERSION_SHARE;
use crate::base::colour::Colour;
use crate::fit::{Family, Smoothing};
use crate::geometry::chains::Loops;
use crate::options::{Options, Split, USUAL_JOIN};
use crate::scene::{Kind, Scene};

pub(super) struct Settings<'a> {
    pub options: &'a Options,
    pub choose: choose::Settings<'a>,
    /// Finished millimetres to one of the input's. Under `--fit` it is an estimate until the scene is shaped.
    pub scale: f64,
    /// Where a run without `--drag` put the scene, and on what page. The drags are given there.
    pub settled: Option<Affine>,
    pub join: Option<f64>,
    pub cutter: Option<crate::options::Cutter>,
    paper: Colour,
}

impl<'a> Settings<'a> {
    pub fn new(options: &'a Options, scene: &Scene) -> Self {
        let pools = options.rules().merges_groups && options.split.is_none_or(|by| by == Split::Colour);
        let choose = choose::Settings {
            select: &options.select,
            only: &options.only,
            skip: &options.skip,
            pool_all_but: pools.then(|| options.machine.layers.keys().map(String::as_str).collect()),
        };
        let has_cad_input = scene.origins.iter().any(|origin| matches!(origin.kind, Kind::Dxf));
        let join =
            options.join.or(Some(USUAL_JOIN).filter(|_| has_cad_input && options.rules().joins_pieces));
        let (scale, paper) = (options.scale.unwrap_or(1.0), scene.paper());
        Self { options, choose, scale, settled: None, join, cutter: options.cutter(), paper }
    }

    /// The most that a stage may leave the exact curves, in finished millimetres.
    pub fn error(&self) -> f64 {
        CONVERSION_SHARE * self.options.accuracy
    }

    pub fn is_for_cutting(&self) -> bool {
        self.options.machine.cutter || self.options.kerf.is_some() || self.options.rules().cuts
    }

    pub fn warns_of_hidden(&self) -> bool {
        self.options.rules().warns_of_hidden && !self.options.hide
    }

    /// The colours that `--only` names.
    fn named_colours(&self) -> Vec<Colour> {
        self.options.only.iter().filter_map(|term| term.parse().ok()).collect()
    }

    pub fn paper(&self) -> Option<paper::Settings> {
        (self.options.hide || self.warns_of_hidden()).then(|| paper::Settings {
            error: self.error() / self.scale,
            leaves_out: self.options.hide,
            named: self.named_colours(),
            skips: self.choose.skips(),
        })
    }

    pub fn clip(&self) -> clip::Settings {
        let keeps_fills = self.options.hide || self.warns_of_hidden() || self.options.hatch.is_some();
        clip::Settings { error: self.error() / self.scale, keeps_fills }
    }

    pub fn crop(&self) -> Option<crop::Settings> {
        let is_hatched = self.options.hatch.is_some();
        self.options.crop.then_some(crop::Settings { error: self.error(), scale: self.scale, is_hatched })
    }

    pub fn weld(&self) -> Option<weld::Settings> {
        self.options.weld.then_some(weld::Settings { error: self.error(), keeps_depth: self.options.hide })
    }

    pub fn hatch(&self) -> Option<hatch::Settings> {
        let blank = if self.options.hide { self.paper } else { Colour::WHITE };
        let blank = Some(blank).filter(|blank| !self.named_colours().contains(blank));
        Some(hatch::Settings {
            lines: self.options.hatch?,
            error: self.error(),
            hides: self.options.hide,
            blank,
        })
    }

    pub fn smooth(&self) -> smooth::Settings {
        let (options, spline) = (self.options, self.options.smoothing());
        let plain = Smoothing { closure: spline.closure, error: spline.error, ..Smoothing::PLAIN };
        let is_asked =
            spline != plain || options.smooth || !options.drag.is_empty() || !options.select.is_empty();
        smooth::Settings {
            spline,
            scale: self.scale,
            is_asked,
            smooths_svg_unasked: options.rules().smooths_sketches,
            is_joined: options.join.is_some(),
            is_for_cutting: self.is_for_cutting(),
        }
    }

    /// Chaining that keeps each outline whole and apart.
    pub fn outlines(&self) -> Option<chain::Settings> {
        Some(chain::Settings { distance: self.join?, loops: Loops::Apart })
    }

    pub fn join(&self) -> Option<join::Settings> {
        Some(join::Settings { distance: self.join? / self.scale, smooth: self.smooth() })
    }

    pub fn drag(&self) -> Option<drag::Settings<'a>> {
        let placing = self.settled?;
        Some(drag::Settings {
            drags: &self.options.drag,
            placing,
            snap: self.options.accuracy,
            smooth: self.smooth(),
        })
    }

    /// The scale for a drawing with these bounds, before it is turned.
    pub fn scale_for(&self, bounds: Rect) -> f64 {
        super::tool::size::estimate(bounds, self.options)
    }

    /// Whether the curves themselves depend on the finished size.
    pub fn shapes_by_size(&self) -> bool {
        self.options.tolerance.is_some() || self.options.curve.is_one_piece()
    }
}

impl Smoothing {
    /// What no curve option gives.
    pub(super) const PLAIN: Self = Self {
        curve: Family::Nu,
        tension: None,
        spacing: None,
        closure: None,
        ends: None,
        start_tangent: None,
        end_tangent: None,
        corners: None,
        tolerance: None,
        error: 0.0,
    };
}
