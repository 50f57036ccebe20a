//! A glyph's ink in pixels, and the questions that are put to it.

use kurbo::{Affine, Vec2};

use crate::base::quantile::quantile;
use crate::fit::centre::edge::Edge;
use crate::fit::centre::{FLATTENING, perimeter, twice_area};
use crate::fit::skeleton::graph::Graph;
use crate::fit::skeleton::line::angle;
use crate::geometry::curve::Curve;
use crate::geometry::region::{FillRule, Region};

/// In pixels: the glyph's mean width, at which the hairlines of most fonts are still several wide.
const MEAN_WIDTH: f64 = 20.0;
/// The fewest pixels to the em, for the hairlines of a heavy font, and the most, which will do for a font of hairlines.
const LEAST_EM: f64 = 400.0;
const MOST_EM: f64 = 1500.0;
/// In pixels. A longer edge gets larger pixels, which bounds the time and the memory.
const LONGEST_EDGE: f64 = 4e4;
/// The thick strokes of a letter are this quantile of its radii. Only junctions are above it.
const STEM_QUANTILE: f64 = 0.85;
/// In pixels: the step by which a ray is followed.
const STEP: f64 = 0.5;

/// The edge has a corner if it turns by this many degrees, over this many points to either side for each pixel of a
/// disc's radius.
const LEAST_CORNER: f64 = 30.0;
const CORNER_SPAN: f64 = 0.06;

pub(super) struct Ink {
    pub edge: Edge,
    /// In pixels.
    pub em: f64,
    /// The radius of the thick strokes, once it is measured.
    pub stem: f64,
}

/// For rings in ems: the outlines of their ink in pixels, with the ink on their left, and the size of the em.
pub(super) fn outlines(rings: &[&Curve], rule: FillRule) -> Option<(Vec<Vec<Vec2>>, f64)> {
    let length: f64 = rings.iter().map(|ring| ring.length()).sum();
    let width = 2.0 * rings.iter().map(|ring| ring.area()).sum::<f64>().abs() / length;
    let em = (MEAN_WIDTH / width).clamp(LEAST_EM, MOST_EM).min(LONGEST_EDGE / length);
    if !em.is_normal() {
        return None;
    }
    let mut scaled: Vec<Curve> = rings.iter().map(|&ring| ring.clone()).collect();
    for ring in &mut scaled {
        ring.transform(Affine::scale(em), 1.0);
    }
    Some((Region::filled(&scaled, rule, FLATTENING).rings().collect(), em))
}

pub(super) fn area(outlines: &[Vec<Vec2>]) -> f64 {
    outlines.iter().map(|ring| twice_area(ring)).sum::<f64>() / 2.0
}

/// The width of a long stroke that has as much ink and as much edge.
pub(super) fn mean_width(outlines: &[Vec<Vec2>]) -> f64 {
    2.0 * area(outlines) / outlines.iter().map(|ring| perimeter(ring)).sum::<f64>()
}

/// In degrees: how far a ring turns at each of its points, to the left and to the right alike.
pub(super) fn turns(ring: &[Vec2]) -> impl Iterator<Item = f64> {
    let side = |at: usize| ring[(at + 1) % ring.len()] - ring[at % ring.len()];
    (0..ring.len()).map(move |at| angle(side(at), side(at + 1)))
}

impl Ink {
    /// `None` if the outlines hold no ink.
    pub fn new(outlines: &[Vec<Vec2>], em: f64) -> Option<Self> {
        Some(Self { edge: Edge::new(outlines)?, em, stem: 0.0 })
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

    /// How far a ray goes, up to `most`, until it is `inset` short of the edge by which it leaves the ink.
    pub fn reach(&self, from: Vec2, direction: Vec2, inset: f64, most: f64) -> f64 {
        let mut depths = Vec::new();
        for step in 0..=(most / STEP) as usize {
            depths.push(self.depth(from + direction * (step as f64 * STEP)));
            if depths[step] == 0.0 {
                break;
            }
        }
        let last_at = |depth: f64| {
            let step = depths.iter().rposition(|&own| own >= depth)?;
            let beyond =
                depths.get(step + 1).map_or(0.0, |next| (depths[step] - depth) / (depths[step] - next));
            Some(STEP * (step as f64 + beyond))
        };
        // An ink trap may narrow the last part of a stem, so the depth is taken nearer the edge, and extrapolated.
        let [inner, outer] = [2.0, 1.0].map(|thirds| last_at(inset * thirds / 3.0));
        inner.zip(outer).map_or(0.0, |(inner, outer)| (2.0 * inner - outer).max(0.0))
    }

    /// Whether the edge has a corner within `reach` radii of the centre of a disc.
    pub fn has_corner(&self, place: Vec2, radius: f64, reach: f64) -> bool {
        let Edge { points, neighbours, .. } = &self.edge;
        let steps = (CORNER_SPAN * radius).ceil() as usize;
        let is_corner = |at: usize| {
            let [before, after] = [0, 1].map(|side| (0..steps).fold(at, |point, _| neighbours[point][side]));
            angle(points[at] - points[before], points[after] - points[at]) > LEAST_CORNER
        };
        self.edge.near(place, reach * radius).any(is_corner)
    }
}
