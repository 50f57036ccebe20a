//! Lays a pattern's tiles over the smoothed shape that it fills, which then clips them.

use std::sync::Arc;

use kurbo::{Affine, Rect, Vec2};

use super::{clip, markers};
use crate::base::error::{Result, Warning};
use crate::geometry::curve::Curve;
use crate::geometry::region::{FillRule, Region};
use crate::model::{self, Header, Pattern, Report, Source, union};
use crate::stages::Settings;

type Item = model::Item<Arc<Curve>>;

/// The most segments that one fill's tiles may have. A finer pattern is a texture, which no tool could follow.
const MOST_SEGMENTS: f64 = 1e6;
/// The same for the whole drawing.
const MOST_IN_ALL: f64 = 10.0 * MOST_SEGMENTS;
/// About the work of an item, counted in segments.
const SEGMENTS_PER_ITEM: usize = 4;

pub(super) struct Tiler<'a> {
    header: &'a Header,
    how: &'a Settings<'a>,
    report: &'a mut Report,
    segments: f64,
}

impl<'a> Tiler<'a> {
    pub fn new(header: &'a Header, how: &'a Settings, report: &'a mut Report) -> Self {
        Self { header, how, report, segments: 0.0 }
    }

    /// The items with their markers and tiles as items of their own, and with every clip sized.
    pub fn expand(&mut self, items: Vec<Item>) -> Result<Vec<Item>> {
        let mut items = markers::run(items)?;
        clip::size_boxes(&mut items);
        if items.iter().all(|item| item.fill.as_ref().is_none_or(|fill| fill.pattern.is_none())) {
            return Ok(items);
        }
        let mut expanded = Vec::new();
        for mut host in items {
            if let Some(fill) = &mut host.fill
                && let (Some(pattern), rule) = (fill.pattern.take(), fill.rule)
                && let Some(tiles) = self.tiles(&host, &pattern, rule)?
            {
                expanded.extend(tiles);
                host.fill = None;
                if host.pen.is_none() && self.how.cutter.is_some() {
                    self.warn(
                        host.source,
                        "a shape has a pattern and no stroke, so its outline is not cut; give it a stroke",
                    );
                }
            }
            expanded.push(host);
        }
        Ok(expanded)
    }

    fn warn(&mut self, source: Source, message: &str) {
        if !self.report.omissions.iter().any(|known| known.message() == message) {
            self.report.omissions.push(self.header.point_out(source, Warning::left_out(message)));
        }
    }

    /// `None` if there would be too many.
    #[inline(never)]
    fn tiles(&mut self, host: &Item, pattern: &Pattern, rule: FillRule) -> Result<Option<Vec<Item>>> {
        let (grid, error) = (pattern.grid, self.how.input_error());
        let to_grid = grid.inverse() * host.frame;
        let cells =
            union(host.paths.iter().map(|curve| curve.bounds_under(to_grid))).unwrap_or_default().expand();
        let content = self.first_tile(pattern)?;
        let segments_of = |item: &Item| item.paths.iter().map(|curve| curve.segment_count()).sum::<usize>();
        let segments = cells.width().max(1.0)
            * cells.height().max(1.0)
            * content.iter().map(|item| segments_of(item) + SEGMENTS_PER_ITEM).sum::<usize>().max(1) as f64;
        if !(segments <= MOST_SEGMENTS && self.segments + segments <= MOST_IN_ALL && cells.is_finite()) {
            self.warn(
                host.source,
                "a pattern is too fine to draw, so only the outline of its shape is; enlarge its tiles",
            );
            return Ok(None);
        }
        self.segments += segments;
        let shape =
            Region::within(&host.paths, rule, error / host.frame.spectral_norm()).transformed(host.frame);
        let shape = Arc::new(host.clip.as_ref().map_or(shape.clone(), |clip| shape.intersection(clip)));
        let mut tiles = Vec::new();
        for row in 0..cells.height() as usize {
            for column in 0..cells.width() as usize {
                let cell = cells.origin() + Vec2::new(column as f64, row as f64);
                let shift = Affine::translate(grid * cell - grid * kurbo::Point::ZERO);
                for item in &content {
                    let mut copy = Item { source: Source { element: None, ..host.source }, ..item.clone() };
                    copy.transform(shift);
                    copy.clip_to(&shape);
                    tiles.push(copy);
                }
            }
        }
        Ok(Some(tiles))
    }

    /// The pattern's content, cut off at the edge of its tile.
    fn first_tile(&mut self, Pattern { grid, items }: &Pattern) -> Result<Vec<Item>> {
        let unit = Rect::new(0.0, 0.0, 1.0, 1.0);
        let mut edge = Curve::rectangle(unit);
        edge.transform(*grid, 1.0);
        let tile = Arc::new(Region::filled([&edge], FillRule::NonZero, self.how.input_error()));
        let mut content = self.expand(items.clone())?;
        for item in &mut content {
            let to_grid = grid.inverse() * item.frame;
            if item.pen.is_some()
                || item.paths.iter().any(|curve| !unit.contains_rect(curve.bounds_under(to_grid)))
            {
                item.clip_to(&tile);
            }
        }
        Ok(content)
    }
}
