//! `--hatch`: fills areas with parallel lines, on one grid for all of them.
//!
//! Each area's flattened rings are scanned row by row, and the lines are then cut where later fills cover them.

use std::sync::Arc;

use kurbo::{Affine, Point};

use super::areas::Areas;
use super::fills::Fills;
use super::hide;
use super::view::Division;
use crate::base::error::{Result, Warning};
use crate::base::{limits, parallel};
use crate::geometry::curve::Curve;
use crate::model::{Area, Ink, Line, Lines, Report, Role, Style};
use crate::options::Hatch;
use crate::stages::Settings;

pub(super) struct Hatching {
    pub hatch: Hatch,
    pub areas: Areas,
    pub fills: Fills,
}

impl Hatching {
    /// The edges of what shows of the areas, if size or place goes by them. A cropped fill has no line at its end.
    pub fn guides(&self, how: &Settings) -> Vec<Arc<Curve>> {
        if !how.goes_by_bounds() {
            return Vec::new();
        }
        let edges = parallel::map(&self.areas.inked, |(depth, area)| {
            let region = area.region(self.fills.error);
            if how.options.hide && self.fills.covers_near(region.bounds()).any(|cover| cover > *depth) {
                return hide::edge_that_shows(&area.rings, &region, *depth, &self.fills).kept;
            }
            area.rings.clone()
        });
        edges.concat()
    }

    /// Adds the lines on top of the others, since nothing covers them any more.
    pub fn draw(mut self, to: &mut Lines, sizing: Affine, how: &Settings, report: &mut Report) -> Result<()> {
        let (Hatch { spacing, angle, .. }, scale) = (self.hatch, sizing.determinant().abs().sqrt());
        self.areas.inked.retain(|(_, area)| area.style.is_chosen());
        let length: f64 =
            self.areas.inked.iter().flat_map(|(_, area)| &area.rings).map(|ring| ring.length()).sum();
        limits::check_points((2.0 * length * scale / spacing) as usize)?;
        // In the grid, rows are level and at whole numbers. They miss 0, where drawings have their edges.
        let grid =
            Affine::rotate(angle.to_radians()) * Affine::scale(spacing) * Affine::translate((0.0, 0.5));
        let hatched = parallel::map(&self.areas.inked, |(depth, area)| {
            // Without `--hide`, only blank fills and those of the area's own operation cover its lines.
            let operation = Some(to.header.operation(area.style));
            let covers = |cover: usize| {
                let other = self.fills.at(cover).map(|other| to.header.operation(other.area.style));
                cover > *depth
                    && (how.options.hide || other == operation || self.areas.blank.contains(&cover))
            };
            let rows = scan(area, sizing.inverse() * grid, how.error() / scale, how.error() / spacing);
            let style = Style { ink: Ink::Hatch, ..area.style };
            let kept = Division::of(&rows, |line| self.fills.divide(line, &covers)).kept;
            kept.into_iter().map(|curve| Line { curve, style, role: Role::Engraving }).collect::<Vec<_>>()
        });
        if hatched.iter().all(Vec::is_empty) {
            report.warn(Warning::geometry(
                "--hatch drew no lines: it fills shapes that have a fill, and closed paths of point lists, if they are wider than its spacing",
            ));
        }
        to.lines.extend(hatched.into_iter().flatten());
        Ok(())
    }
}

/// The stretches of the grid's rows that lie in an area. Every other row runs backward, as a pen would take them.
///
/// They end within `error` of its edge. None, and no gap, is shorter than `least` of the grid's units.
fn scan(area: &Area, grid: Affine, error: f64, least: f64) -> Vec<Arc<Curve>> {
    // Each crossing's row, its x, and whether the ring goes up or down there.
    let (to_grid, mut crossings) = (grid.inverse(), Vec::<(i64, f64, i32)>::new());
    for ring in &area.rings {
        let points: Vec<Point> = ring.flatten(error).iter().map(|point| to_grid * point.to_point()).collect();
        for edge in points.windows(2) {
            let (low, high, rise) =
                if edge[0].y < edge[1].y { (edge[0], edge[1], 1) } else { (edge[1], edge[0], -1) };
            for row in low.y.ceil() as i64..high.y.ceil() as i64 {
                crossings.push((
                    row,
                    low.x + (high.x - low.x) * ((row as f64 - low.y) / (high.y - low.y)),
                    rise,
                ));
            }
        }
    }
    crossings.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut lines = Vec::new();
    for crossings in crossings.chunk_by(|a, b| a.0 == b.0) {
        let (row, mut winding, mut spans) = (crossings[0].0, 0, Vec::<[f64; 2]>::new());
        for pair in crossings.windows(2) {
            winding += pair[0].2;
            match spans.last_mut() {
                _ if !area.rule.fills(winding) => {}
                Some(last) if pair[0].1 - last[1] <= least => last[1] = pair[1].1,
                _ => spans.push([pair[0].1, pair[1].1]),
            }
        }
        spans.retain(|[from, to]| to - from > least);
        if row % 2 != 0 {
            spans.as_flattened_mut().reverse();
        }
        for span in spans {
            lines.push(Arc::new(Curve::polyline(
                &span.map(|x| (grid * Point::new(x, row as f64)).to_vec2()),
                false,
            )));
        }
    }
    lines
}
