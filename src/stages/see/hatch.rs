//! `--hatch`: fills areas with parallel lines, on one grid for all of them.
//!
//! Each area's flattened rings are scanned row by row, and the lines are then cut where later fills cover them.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use kurbo::{Affine, Point};

use super::crop::Page;
use super::fills::Fills;
use super::view::{Division, View};
use super::{hide, paper};
use crate::base::colour::Colour;
use crate::base::error::{Result, Warning, counted};
use crate::base::{limits, parallel};
use crate::geometry::chains::{self, Loops};
use crate::geometry::curve::Curve;
use crate::geometry::region::FillRule;
use crate::model::lines::{Line, Role};
use crate::model::painting::Area;
use crate::model::{FillKind, Header, Ink, Report, Style};
use crate::options::{Hatch, Options};
use crate::stages::Settings;

pub(super) struct Hatching {
    pub hatch: Hatch,
    pub areas: Areas,
    pub fills: Fills,
}

pub(super) struct Areas {
    /// Each with its depth, and cropped to its page.
    inked: Vec<(usize, Area)>,
    /// The depths of the fills that stay blank, and so cover the lines of every colour.
    blank: HashSet<usize>,
}

pub(super) fn areas(view: &View, fills: &Fills, how: &Settings, report: &mut Report) -> Areas {
    let blank_colour = if how.options.hide { view.header.paper() } else { Colour::WHITE };
    let blank_colour = Some(blank_colour).filter(|&colour| !paper::is_named(colour, how));
    let (mut inked, mut blank, mut missed) = (Vec::new(), HashSet::new(), 0);
    for (depth, filled) in fills.all() {
        let (area, file) = (&filled.area, &view.header.files[view.drawn[depth].source.file]);
        if area.kind == FillKind::Paper
            || (file.has_paper && blank_colour.is_some() && area.style.colour == blank_colour)
        {
            blank.insert(depth);
            missed += usize::from(area.kind != FillKind::Paper && area.style.is_chosen());
        } else {
            inked.push((depth, area.clone()));
        }
    }
    if missed > 0 {
        report.warn(Warning::left_out(format!(
            "--hatch leaves white fills blank: {}",
            counted(missed, "shape")
        )));
    }
    inked.extend(loops(view, fills, how));
    let (pages, error) = (Page::of_each(&view.header, how), how.input_error());
    parallel::parts_mut(&mut inked, 1, &|_, areas| {
        for (depth, area) in areas {
            let page = pages[view.drawn[*depth].source.file].as_ref();
            if let Some(page) =
                page.filter(|page| area.rings.iter().any(|ring| page.is_overrun(ring.bounds())))
            {
                area.clip(&page.region, error);
            }
        }
    });
    Areas { inked, blank }
}

/// In a file that need not state its fills, and has none, each layer's loops are an area with its holes.
fn loops(view: &View, fills: &Fills, how: &Settings) -> impl Iterator<Item = (usize, Area)> {
    let has_fills: HashSet<usize> = fills.all().map(|(depth, _)| view.drawn[depth].source.file).collect();
    let mut operations = BTreeMap::new();
    for (depth, drawn) in view.drawn.iter().enumerate() {
        if !view.header.files[drawn.source.file].states_fills && !has_fills.contains(&drawn.source.file) {
            let (_, curves) =
                operations.entry(view.header.operation(drawn.style)).or_insert((depth, Vec::new()));
            curves.extend(&drawn.curves);
        }
    }
    let mut layers = BTreeMap::new();
    for (depth, curves) in operations.into_values() {
        let (mut rings, open): (Vec<_>, Vec<_>) =
            curves.into_iter().cloned().partition(|curve| curve.is_closed());
        if let Some(distance) = how.join {
            let open: Vec<&Curve> = open.iter().map(|curve| &**curve).collect();
            let chains = chains::of_curves(&open, distance / how.scale, Loops::Apart);
            rings
                .extend(chains.iter().filter(|chain| chain.closed).map(|chain| Arc::new(chain.curve(&open))));
        }
        if !rings.is_empty() {
            let style = view.drawn[depth].style;
            let (first, all) = layers.entry((style.layer, style.choice)).or_insert((depth, Vec::new()));
            *first = depth.min(*first);
            all.append(&mut rings);
        }
    }
    layers.into_values().map(|(depth, rings)| {
        let style = view.drawn[depth].style;
        (depth, Area { rings, rule: FillRule::EvenOdd, style, is_opaque: false, kind: FillKind::Plain })
    })
}

impl Hatching {
    /// The edges of what shows of the areas, if size or place goes by them. A cropped fill has no line at its end.
    pub fn guides(&self, how: &Settings) -> Vec<Arc<Curve>> {
        let (Options { fit, origin, margin, hide, .. }, error) = (how.options, how.input_error());
        if fit.is_none() && origin.is_none() && margin.is_none() {
            return Vec::new();
        }
        let edges = parallel::map(&self.areas.inked, |(depth, area)| {
            let region = area.region(error);
            if *hide && self.fills.covers_near(region.bounds()).any(|cover| cover > *depth) {
                return hide::edge_that_shows(&area.rings, &region, *depth, &self.fills, error).kept;
            }
            area.rings.clone()
        });
        edges.concat()
    }

    pub fn lines(
        mut self,
        header: &Header,
        sizing: Affine,
        how: &Settings,
        report: &mut Report,
    ) -> Result<Vec<Line>> {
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
            let covers = |cover: usize| {
                let is_alike = || {
                    self.fills.at(cover).is_some_and(|other| {
                        header.operation(other.area.style) == header.operation(area.style)
                    })
                };
                cover > *depth && (how.options.hide || self.areas.blank.contains(&cover) || is_alike())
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
        Ok(hatched.into_iter().flatten().collect())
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
