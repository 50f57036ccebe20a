//! `--hatch`: fills the map with parallel lines.
//!
//! All areas of one tone share one grid, so a line runs on through neighbours of the same paint. A lighter tone
//! first drops the further angles of cross-hatching, and then has a wider grid.

mod areas;
mod rows;
mod scan;
mod shade;
mod zigzag;

use std::collections::BTreeSet;
use std::sync::Arc;

use kurbo::{Affine, Vec2};

use super::map::{Finding, Map};
use super::pens::PenSet;
use crate::base::colour::Colour;
use crate::base::error::{Result, Warning};
use crate::base::portable::rotation;
use crate::base::{limits, parallel, progress};
use crate::geometry::curve::Curve;
use crate::geometry::region::FillRule;
use crate::model::{Choice, Header, Line, Lines, Painting, Report, Role, union};
use crate::options::Hatch;
use crate::stages::Settings;
use rows::{Rows, Set};
use scan::{Polygons, Scan};
use shade::{Shader, density};

/// How many rows are enough to tell how much there is of each colour.
const SURVEY_ROWS: f64 = 200.0;
/// In those rows: how long a stretch one colour of a gradient stands for.
const SURVEY_STRETCH: f64 = 8.0;

pub(super) struct Hatching {
    hatch: Hatch,
    header: Arc<Header>,
    map: Map,
    /// Each coat's rings, with their rule.
    fillings: Vec<(Vec<Arc<Curve>>, FillRule)>,
    hides: bool,
}

impl Hatching {
    pub fn new(hatch: Hatch, painting: &Painting, how: &Settings, report: &mut Report) -> Self {
        progress::begin("hatching", 0);
        let (header, error) = (painting.header.clone(), how.input_accuracy());
        let coats = areas::coats(painting, how, report);
        let fillings = parallel::map(&coats, |coat| coat.region.filling());
        let map = Map::new(coats, header.paper().into(), error);
        Self { hatch, header, map, fillings, hides: how.options.hide }
    }

    fn shader<'a>(&'a self, pens: Option<&'a PenSet>) -> Shader<'a> {
        Shader { map: &self.map, header: &self.header, pens, hides: self.hides }
    }

    /// The edges of what is hatched, for size and place to go by. A cropped fill has no line at its end.
    pub fn guides(&self) -> Vec<Arc<Curve>> {
        let shader = self.shader(None);
        let of_coat = |depth: usize| {
            let (rings, mut guides) = (&self.fillings[depth].0, Vec::new());
            for ring in rings {
                let found = self.map.along(ring, &|_| true, &|piles, point, _| {
                    let own = || piles.into_iter().filter(|pile| pile.contains(&depth));
                    // A gradient that has faded at its edge may still be hatched inside that.
                    let value =
                        own().any(|pile| shader.is_graded(pile) || !shader.colours(pile, point).is_empty());
                    Finding { value, is_local: false }
                });
                let parts = found.divide(ring, self.map.slack).into_iter();
                guides.extend(parts.filter_map(|(part, is_inked)| is_inked.then_some(part)));
            }
            guides
        };
        parallel::each(self.fillings.len(), &of_coat).concat()
    }

    fn polygons(&self, error: f64) -> Vec<Polygons> {
        parallel::map(&self.fillings, |(rings, rule)| {
            (rings.iter().map(|ring| ring.flatten(error)).collect(), *rule)
        })
    }

    /// The colours that are hatched, each with about the length of its full hatching in the inputs' millimetres.
    pub fn colours(&self, sizing: Affine) -> Vec<(Colour, f64)> {
        let rings = self.fillings.iter().flat_map(|(rings, _)| rings);
        let Some(bounds) = union(rings.map(|ring| ring.bounds())) else { return Vec::new() };
        let (pitch, shader) = (bounds.size().max_side() / SURVEY_ROWS, self.shader(None));
        let (polygons, spacing) =
            (self.polygons(pitch / 4.0), self.hatch.spacing / sizing.determinant().abs().sqrt());
        let scan = Scan::new(&self.map, &polygons, Affine::scale(pitch));
        let batches = scan.sweep(0.0, &|colours: &mut Vec<_>, row, [from, to], pile| {
            let parts = ((to - from) / SURVEY_STRETCH).ceil();
            for part in 0..parts as usize {
                let point = Vec2::new(from + (to - from) * (part as f64 + 0.5) / parts, row as f64) * pitch;
                let seen = shader
                    .colours(pile, point)
                    .into_iter()
                    .filter(|(_, style)| style.choice != Choice::Skipped);
                colours
                    .extend(seen.map(|(colour, _)| (colour, (to - from) / parts * pitch * pitch / spacing)));
            }
        });
        batches.concat()
    }

    /// Adds the lines on top of the others, since nothing covers them any more.
    #[inline(never)]
    pub fn draw(
        self,
        to: &mut Lines,
        pens: Option<&PenSet>,
        sizing: Affine,
        how: &Settings,
        report: &mut Report,
    ) -> Result<()> {
        let (spacing, scale) = (self.hatch.spacing, sizing.determinant().abs().sqrt());
        let angles = distinct(self.hatch);
        let length: f64 = self.fillings.iter().flat_map(|(rings, _)| rings).map(|ring| ring.length()).sum();
        limits::check_points((2.0 * length * scale / spacing * angles.len() as f64) as usize)?;
        let (polygons, shader, before) =
            (self.polygons(how.error() / scale), self.shader(pens), to.lines.len());
        // The full grid meets the other steps, as it is the finest.
        let (mut steps, mut step) = (BTreeSet::from([0]), 0);
        while let Some(&next) = steps.range(step..).next() {
            let fullness = density(next) * angles.len() as f64;
            let used = (fullness - 1e-9).ceil();
            let pitch = spacing * used / fullness;
            for degrees in angles.iter().take(used as usize) {
                // The rows miss 0, where drawings have their edges, and a grid twice as wide has every other one.
                let rows = rotation(degrees.to_radians())
                    * Affine::translate((0.0, spacing / 2.0))
                    * Affine::scale(pitch);
                let grid = sizing.inverse() * rows;
                let set = Set { grid, step: next, least: how.error() / pitch };
                let found = Rows::of(&Scan::new(&self.map, &polygons, grid), &shader, set);
                steps.extend(found.steps);
                for (likeness, dashes) in found.dashes {
                    let lines = if how.options.zigzag {
                        zigzag::linked(dashes, likeness, &shader, grid)
                    } else {
                        zigzag::apart(&dashes, grid)
                    };
                    to.lines.extend(lines.into_iter().map(|(curve, style)| Line {
                        curve: curve.into(),
                        style,
                        role: Role::Engraving,
                    }));
                }
            }
            step = next + 1;
        }
        if to.lines.len() == before {
            report.warn(Warning::geometry(
                "--hatch drew no lines, since the drawing has no fill that is wider than its spacing; in an SVG, give a fill to what should be hatched",
            ));
        }
        Ok(())
    }
}

/// The angles, without any that would draw the lines of an earlier one again.
fn distinct(hatch: Hatch) -> Vec<f64> {
    let mut angles: Vec<f64> = Vec::new();
    for angle in hatch.angles() {
        if angles.iter().all(|other| (angle - other) % 180.0 != 0.0) {
            angles.push(angle);
        }
    }
    angles
}
