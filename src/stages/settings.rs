//! `Options` taken apart: each stage's own settings, or none if it does not run.

use kurbo::{Affine, Rect};

use super::{chain, choose, clip, crop, drag, hatch, join, kerf, once, paper, place, smooth, turn, weld};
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
    pub settled: Option<(Affine, Option<Rect>)>,
    has_cad_input: bool,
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
        let (scale, paper) = (options.scale.unwrap_or(1.0), scene.paper());
        Self { options, choose, scale, settled: None, has_cad_input, paper }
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

    pub fn kerf(&self) -> Option<kerf::Settings<'a>> {
        let width = self.options.kerf.filter(|&width| width > 0.0)?;
        Some(kerf::Settings { width, error: self.error(), machine: &self.options.machine })
    }

    pub fn once(&self) -> Option<once::Settings> {
        let is_joined = self.joining_distance().is_some();
        self.options.once.then_some(once::Settings { tolerance: self.options.accuracy, is_joined })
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

    /// How near the ends that are joined may be. CAD programs export outlines in pieces.
    fn joining_distance(&self) -> Option<f64> {
        let is_implied = self.has_cad_input && self.options.rules().joins_pieces;
        if is_implied { self.options.join.or(Some(USUAL_JOIN)) } else { self.options.join }
    }

    /// Chaining that keeps each outline whole and apart.
    pub fn outlines(&self) -> Option<chain::Settings> {
        Some(chain::Settings { distance: self.joining_distance()?, loops: Loops::Apart })
    }

    /// The last chaining, after which a pen lifts as seldom as it can.
    pub fn chain(&self) -> Option<chain::Settings> {
        let loops = if self.options.once && !self.is_for_cutting() { Loops::Spliced } else { Loops::Apart };
        Some(chain::Settings { loops, ..self.outlines()? })
    }

    pub fn join(&self) -> Option<join::Settings> {
        Some(join::Settings { distance: self.joining_distance()? / self.scale, smooth: self.smooth() })
    }

    pub fn drag(&self) -> Option<drag::Settings<'a>> {
        let (placing, _) = self.settled?;
        Some(drag::Settings {
            drags: &self.options.drag,
            placing,
            snap: self.options.accuracy,
            smooth: self.smooth(),
        })
    }

    pub fn turn(&self) -> Option<turn::Settings> {
        let (mirror, degrees) = (self.options.mirror, self.options.rotate.unwrap_or(0.0));
        (mirror.is_some() || degrees % 360.0 != 0.0).then_some(turn::Settings { mirror, degrees })
    }

    pub fn place(&self) -> place::Settings {
        let Options { scale, fit, margin, origin, kerf, .. } = *self.options;
        place::Settings { scale, fit, margin, origin, kerf: kerf.unwrap_or(0.0), settled: self.settled }
    }

    /// The scale for a drawing with these bounds, before it is turned.
    pub fn scale_for(&self, bounds: Rect) -> f64 {
        self.place().scale_for(self.turn().map_or(bounds, |turn| turn.linear().transform_rect_bbox(bounds)))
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
