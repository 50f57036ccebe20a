//! Turns what hayro draws into items.

mod letters;
mod masks;
mod paint;
mod paths;

use std::collections::HashMap;
use std::sync::Arc;

use hayro_interpret::font::GlyphRun;
use hayro_interpret::hayro_syntax::object::Dict;
use hayro_interpret::{BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, SoftMask};
use kurbo::{BezPath, Rect};

use super::clips::{self, Clips};
use super::layers::{Layer, Layers};
use super::omissions::Omissions;
use super::page::{Page, to_millimetres};
use super::picture::Picture;
use super::survey::Survey;
use crate::base::accuracy::ARC_SHARE;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::geometry::region::Region;
use crate::model::{Group, Item, Names, Pattern};
use crate::options::{Options, TextMode};
use crate::read::glyph::Glyph;
use crate::read::mask::Likeness;

/// In place of the number of one of the page's layers.
pub(super) const NO_LAYER: usize = usize::MAX;
/// Patterns, masks and drawn glyphs within each other. Each level takes much of the stack.
const MOST_NESTING: usize = 16;

/// All that a page shows.
pub(super) struct Drawn {
    /// In paint order. Their layers are numbers among `layers`.
    pub items: Vec<Item>,
    pub pictures: Vec<Picture>,
    pub layers: Vec<Layer>,
    pub omissions: Omissions,
    /// The first characters of its text, without spaces.
    pub opening_text: String,
}

/// What is painted on: the page, a pattern's tile, a mask or a drawn glyph.
#[derive(Default)]
struct Canvas {
    items: Vec<Item>,
    pictures: Vec<Picture>,
    clips: Clips,
    /// The opacities of the see-through groups that are open.
    groups: Vec<Group>,
    /// For each open group, how many of those were there before it.
    group_starts: Vec<usize>,
    /// The outline of the last item, if a stroke along it would belong to it.
    last_fill: Option<paths::Outline>,
}

pub(super) struct Painter<'s> {
    survey: &'s Survey,
    page: Rect,
    /// How near a clip's edge a point is on it.
    error: f64,
    /// Whether an option chooses by name.
    keeps_names: bool,
    /// Whether the page's own text is left out. That of a mask or a pattern stays.
    drops_text: bool,
    canvas: Canvas,
    pub layers: Layers,
    omissions: Omissions,
    opening_text: String,
    /// Each by hayro's key for it.
    glyphs: HashMap<u128, Glyph>,
    drawn_glyphs: HashMap<(u128, u128), Arc<letters::DrawnGlyph>>,
    patterns: HashMap<u128, Option<Arc<Pattern>>>,
    masks: HashMap<u128, (Arc<Region>, Likeness)>,
    points: usize,
    depth: usize,
    /// hayro cannot be stopped, so after this all that it draws is ignored.
    failure: Option<Error>,
}

impl<'s> Painter<'s> {
    pub fn new(page: &Page, survey: &'s Survey, options: &Options) -> Self {
        let scale = options
            .fit
            .map_or(options.scale.unwrap_or(1.0), |fit| fit.max_side() / page.area.size().min_side());
        let (canvas, layers, omissions, opening_text, glyphs, drawn_glyphs, patterns, masks) =
            Default::default();
        Self {
            survey,
            page: page.area,
            error: ARC_SHARE * options.accuracy / scale,
            keeps_names: options.needs_names(),
            drops_text: options.text == Some(TextMode::None),
            canvas,
            layers,
            omissions,
            opening_text,
            glyphs,
            drawn_glyphs,
            patterns,
            masks,
            points: 0,
            depth: 0,
            failure: None,
        }
    }

    pub fn finish(self) -> Result<Drawn> {
        let Self { canvas: Canvas { items, pictures, .. }, layers, omissions, opening_text, failure, .. } =
            self;
        failure.map_or(Ok(Drawn { items, pictures, layers: layers.all, omissions, opening_text }), Err)
    }

    /// Does one piece of work, unless an earlier one has failed.
    fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) {
        if self.failure.is_none()
            && let Err(error) = work(self)
        {
            self.failure.get_or_insert(error);
        }
    }

    /// The same for painting, under its own mask and blend mode.
    fn paint(&mut self, props: &DrawProps, work: impl FnOnce(&mut Self) -> Result<()>) {
        if self.layers.is_hidden() {
            return;
        }
        if props.soft_mask.is_none() && props.blend_mode == BlendMode::Normal {
            return self.attempt(work);
        }
        self.attempt(|painter| {
            painter.open_group(1.0, props.soft_mask.as_ref(), props.blend_mode)?;
            work(painter)?;
            painter.close_group();
            Ok(())
        });
    }

    /// What some content paints on a canvas of its own.
    fn aside(&mut self, draw: impl FnOnce(&mut Self)) -> Result<Canvas> {
        limits::check_depth(self.depth + 1, MOST_NESTING, "patterns and masks")?;
        let outer = std::mem::take(&mut self.canvas);
        self.depth += 1;
        draw(self);
        self.depth -= 1;
        Ok(std::mem::replace(&mut self.canvas, outer))
    }

    /// Adds an item under the clips, groups and layers that are in force. Returns whether any of it may show.
    fn put(&mut self, mut item: Item) -> Result<bool> {
        self.canvas.last_fill = None;
        self.points += item.paths.iter().map(|path| path.points().len()).sum::<usize>();
        self.points +=
            item.fill.as_ref().and_then(|fill| fill.pattern.as_ref()).map_or(0, |own| own.items.len());
        limits::check_points(self.points)?;
        let Some(bounds) = item.bounds() else { return Ok(false) };
        [bounds.x0, bounds.y0, bounds.x1, bounds.y1].into_iter().try_for_each(limits::check_coordinate)?;
        let width = item.pen.as_ref().map_or(0.0, |pen| pen.width / 2.0);
        let painted = bounds.inflate(width, width);
        if self.canvas.clips.hide(painted) {
            return Ok(false);
        }
        if let Some(clip) = self.canvas.clips.region(painted, self.error) {
            item.clip_to(&clip);
        }
        masks::veil(&mut item, &self.canvas.groups);
        item.style.layer = self.layers.current().unwrap_or(NO_LAYER);
        if self.keeps_names {
            let layers = std::iter::successors(self.layers.current(), |&layer| self.layers.all[layer].parent);
            let layers = layers.map(|layer| self.layers.all[layer].name.clone()).collect();
            let classes = item.names.take().map(|names| names.classes.clone()).unwrap_or_default();
            item.names = Some(Arc::new(Names { layers, classes, ..Names::default() }));
        }
        self.canvas.items.push(item);
        Ok(true)
    }

    fn push_window(&mut self, window: Rect) {
        // The page's own edge is left to `--crop`, so that a part that overhangs it is not cut open in silence.
        if self.depth == 0 && clips::holds(window, self.page) {
            self.canvas.clips.push_nothing();
        } else {
            self.canvas.clips.push_window(window);
        }
    }
}

impl<'a> Device<'a> for Painter<'_> {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        self.paint(&props, |painter| painter.path(path, false, &props, mode));
    }

    fn draw_rect(&mut self, bounds: &Rect, props: DrawProps<'a>, mode: &DrawMode) {
        let path = self.survey.rectangles.path(*bounds);
        self.paint(&props, |painter| painter.path(&path, true, &props, mode));
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        self.paint(&props, |painter| painter.letters(run, &props, mode));
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let Canvas { items, pictures, clips, groups, .. } = &mut self.canvas;
        let mut picture = Picture::of(&image, props.transform, items.len());
        (picture.shown, picture.clip) = (clips.narrowed(picture.shown), clips.shapes());
        picture.is_opaque &= groups.is_empty() && picture.clip.is_none();
        if self.depth == 0 {
            picture.shown = picture.shown.intersect(self.page);
        }
        if picture.shown.area() > 0.0 && !self.layers.is_hidden() {
            pictures.push(picture);
        }
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.attempt(|painter| painter.push_clip(&clip.path, clip.fill));
    }

    fn push_clip_rect(&mut self, window: &Rect) {
        self.push_window(to_millimetres().transform_rect_bbox(*window));
    }

    fn pop_clip(&mut self) {
        self.canvas.clips.pop();
    }

    fn push_transparency_group(
        &mut self,
        opacity: f32,
        mask: Option<SoftMask<'a>>,
        mode: BlendMode,
        _: bool,
        _: bool,
    ) {
        self.attempt(|painter| painter.open_group(opacity.into(), mask.as_ref(), mode));
    }

    fn pop_transparency_group(&mut self) {
        self.close_group();
    }

    fn begin_marked_content(&mut self, tag: &[u8], properties: Option<&Dict>) {
        self.layers.begin(tag, properties);
    }

    fn end_marked_content(&mut self) {
        self.layers.end();
    }
}
