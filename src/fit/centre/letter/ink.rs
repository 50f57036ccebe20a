//! A glyph's ink in pixels, and the questions that are put to it.

use kurbo::{Affine, Vec2};

use crate::base::quantile::quantile;
use crate::fit::centre::edge::Edge;
use crate::fit::centre::{FLATTENING, mean_width};
use crate::fit::skeleton::graph::Graph;
use crate::geometry::curve::Curve;
use crate::geometry::region::{FillRule, Region};

/// In pixels: the glyph's mean width, at which the hairlines of most fonts are still several wide.
const MEAN_WIDTH: f64 = 20.0;
/// The fewest pixels to the em, for the hairlines of a heavy font.
const LEAST_EM: f64 = 400.0;
/// In pixels. A longer edge gets larger pixels, which bounds the time and the memory.
const LONGEST_EDGE: f64 = 4e4;
/// The thick strokes of a letter are this quantile of its radii. Only junctions are above it.
const STEM_QUANTILE: f64 = 0.85;
/// In pixels: the step by which a ray is followed.
const STEP: f64 = 0.5;

pub(super) struct Ink {
    pub edge: Edge,
    /// In pixels.
    pub em: f64,
    /// The radius of the thick strokes, once it is measured.
    pub stem: f64,
}

impl Ink {
    /// Takes rings in ems. `None` if they hold no ink.
    pub fn new(rings: &[&Curve], rule: FillRule) -> Option<Self> {
        let length: f64 = rings.iter().map(|ring| ring.length()).sum();
        let em = (MEAN_WIDTH / mean_width(rings)).max(LEAST_EM).min(LONGEST_EDGE / length);
        if !em.is_normal() {
            return None;
        }
        let mut scaled: Vec<Curve> = rings.iter().map(|&ring| ring.clone()).collect();
        for ring in &mut scaled {
            ring.transform(Affine::scale(em), 1.0);
        }
        let outlines: Vec<Vec<Vec2>> = Region::filled(&scaled, rule, FLATTENING).rings().collect();
        Some(Self { edge: Edge::new(&outlines)?, em, stem: 0.0 })
    }

    pub fn measure_stem(&mut self, graph: &Graph) {
        let points = graph.living().flat_map(|branch| &graph.branches[branch].points);
        self.stem = quantile(points.map(|&point| self.depth(point)), STEM_QUANTILE);
    }

    /// The radius of the largest disc of ink around a place.
    pub fn depth(&self, place: Vec2) -> f64 {
        self.edge.depth(place)
    }

    /// Whether all these points are at least so deep in the ink.
    pub fn holds(&self, points: &[Vec2], depth: f64) -> bool {
        points.iter().all(|&point| self.depth(point) >= depth)
    }

    /// How far a ray goes, up to `most`, until it is for the last time `inset` deep before it leaves the ink.
    pub fn reach(&self, from: Vec2, direction: Vec2, inset: f64, most: f64) -> f64 {
        let (mut reach, mut before) = (0.0, self.depth(from));
        for step in 1..=(most / STEP) as usize {
            let distance = step as f64 * STEP;
            let depth = self.depth(from + direction * distance);
            if depth >= inset {
                reach = distance;
            } else if before >= inset {
                reach += STEP * (before - inset) / (before - depth);
            }
            if depth == 0.0 {
                break;
            }
            before = depth;
        }
        reach
    }
}
