//! One element of a file: its paths, and how they are to be painted.

use std::sync::Arc;

use kurbo::{Affine, Rect};

use super::Path;
use crate::base::colour::Colour;
use crate::geometry::curve::Curve;
use crate::geometry::region::{FillRule, Region};
use crate::model::svg::TextElement;
use crate::model::{Choice, FillKind, Paint, Pen, Source, Style, union};

/// Smoothing turns an `Item<Path>` into an `Item<Arc<Curve>>`.
#[derive(Clone, Debug)]
pub(crate) struct Item<P = Path> {
    pub paths: Vec<P>,
    /// From the paths' coordinates to the scene's.
    pub frame: Affine,
    /// Its colour and its choice are the stroke's, or else the fill's.
    pub style: Style,
    pub pen: Option<Pen>,
    pub dashes: Option<Arc<Dashes>>,
    pub fill: Option<Fill>,
    pub clip: Option<Arc<Region>>,
    pub box_clips: Vec<BoxClip>,
    /// With these, the item stands for the markers on its paths and for nothing else.
    pub markers: Option<Arc<Markers>>,
    /// An SVG's are kept only where something is chosen by name.
    pub names: Option<Arc<Names>>,
    /// Whether it is one letter of a text. Its paths are then in ems, and all letters of one glyph share their curves.
    pub is_letter: bool,
    /// Whether it outlines text that a patched SVG keeps as text.
    pub stays_text: bool,
    /// Whether a list calls it a polygon. Its points are then corners that somebody meant, and no mere samples.
    pub is_polygon: bool,
    /// The SVG `<text>` element whose place it can take.
    pub text: Option<Arc<TextElement>>,
    pub source: Source,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dashes {
    /// From the scene's coordinates to those in which the pattern is measured.
    pub frame: Affine,
    /// Dashes and gaps in turn, an even number.
    pub pattern: Vec<f64>,
    pub offset: f64,
    /// The length that the pattern takes the paths to have, if not their own.
    pub stated_length: Option<f64>,
}

/// An open path is filled as if a straight edge closed it.
#[derive(Clone, Debug)]
pub(crate) struct Fill {
    pub rule: FillRule,
    pub colour: Option<Colour>,
    pub paint: Paint,
    /// With this, it is filled with tiles and not with its own colour.
    pub pattern: Option<Arc<Pattern>>,
    pub kind: FillKind,
    pub choice: Choice,
}

/// SVG's pattern, whose tiles are laid once the curve is known.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    /// Takes the unit square to the first tile, in the scene's coordinates.
    pub grid: Affine,
    /// As they are drawn in that tile, not yet cut off at its edge.
    pub items: Vec<Item<Arc<Curve>>>,
}

/// What an element and the groups around it are called.
#[derive(Debug, Default)]
pub(crate) struct Names {
    pub ids: Vec<String>,
    pub classes: Vec<String>,
    pub layers: Vec<String>,
    /// In lower case. It is a CAD entity's class, in any letter case.
    pub line_type: Option<String>,
}

impl Names {
    /// Whether a term of `--select`, `--only` or `--skip` is one of them.
    pub fn holds(&self, term: &str) -> bool {
        let is = |name: &str, mark: char| name == term || term.strip_prefix(mark) == Some(name);
        self.ids.iter().any(|id| is(id, '#'))
            || self.classes.iter().any(|class| is(class, '.'))
            || self.layers.iter().any(|layer| layer == term)
            || term.strip_prefix('.').is_some_and(|class| self.line_type == Some(class.to_lowercase()))
    }
}

/// A clip in shares of the bounding box of all the items that hold it, which is known once they are smoothed.
#[derive(Clone, Debug)]
pub(crate) struct BoxClip {
    /// Shared by those items, and by no others.
    pub region: Arc<Region>,
    /// From the axes of that box to the scene's.
    pub user_space: Affine,
}

/// SVG's markers, such as arrowheads, which are placed once the curve is known.
#[derive(Clone, Debug)]
pub(crate) struct Markers {
    /// From the element's own coordinates to the scene's.
    pub user_space: Affine,
    /// For the first vertex, the inner ones and the last.
    pub at: [Option<Marker>; 3],
}

#[derive(Clone, Debug)]
pub(crate) struct Marker {
    /// As they would be drawn, unturned, at the origin of the element's coordinates.
    pub items: Vec<Item<Arc<Curve>>>,
    pub orient: Orient,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Orient {
    Auto,
    AutoStartReverse,
    Radians(f64),
}

impl Fill {
    pub fn solid(rule: FillRule, colour: Option<Colour>) -> Self {
        Self {
            rule,
            colour,
            paint: Paint::Solid,
            pattern: None,
            kind: FillKind::Plain,
            choice: Choice::Chosen,
        }
    }
}

impl Item {
    /// Plain lines.
    pub fn new(paths: Vec<Path>, style: Style) -> Self {
        let (frame, dashes, fill, clip, box_clips, markers, names, source) = Default::default();
        Self {
            paths,
            frame,
            style,
            pen: Some(Pen::default()),
            dashes,
            fill,
            clip,
            box_clips,
            markers,
            names,
            is_letter: false,
            stays_text: false,
            is_polygon: false,
            text: None,
            source,
        }
    }

    /// In the scene's coordinates, before clipping.
    pub fn bounds(&self) -> Option<Rect> {
        let own = union(self.paths.iter().filter_map(Path::bounds))?;
        Some(if self.frame == Affine::IDENTITY { own } else { self.frame.transform_rect_bbox(own) })
    }

    pub fn is_background(&self) -> bool {
        self.fill.as_ref().is_some_and(|fill| fill.kind == FillKind::Background)
    }

    /// Whether some path ends elsewhere than it starts, and is not closed.
    pub fn is_open(&self) -> bool {
        let is_closed = |path: &Path| path.nodes().is_some_and(|nodes| nodes.closed);
        self.paths.iter().any(|path| !is_closed(path) && path.points().first() != path.points().last())
    }

    pub fn finished(self, paths: Vec<Arc<Curve>>) -> Item<Arc<Curve>> {
        Item {
            paths,
            frame: self.frame,
            style: self.style,
            pen: self.pen,
            dashes: self.dashes,
            fill: self.fill,
            clip: self.clip,
            box_clips: self.box_clips,
            markers: self.markers,
            names: self.names,
            is_letter: self.is_letter,
            stays_text: self.stays_text,
            is_polygon: self.is_polygon,
            text: self.text,
            source: self.source,
        }
    }
}

impl<P> Item<P> {
    /// Moves the item with its paint, dashes, clips and markers. Its pen keeps its width.
    pub fn transform(&mut self, transform: Affine) {
        self.frame = transform * self.frame;
        self.clip = self.clip.as_ref().map(|clip| Arc::new(clip.transformed(transform)));
        if let Some(dashes) = &mut self.dashes {
            Arc::make_mut(dashes).frame *= transform.inverse();
        }
        if let Some(pen) = &mut self.pen {
            pen.paint.transform(transform);
        }
        if let Some(fill) = &mut self.fill {
            fill.paint.transform(transform);
            if let Some(pattern) = fill.pattern.as_mut().map(Arc::make_mut) {
                pattern.grid = transform * pattern.grid;
                pattern.items.iter_mut().for_each(|item| item.transform(transform));
            }
        }
        for clip in &mut self.box_clips {
            clip.user_space = transform * clip.user_space;
        }
        if let Some(markers) = self.markers.as_mut().map(Arc::make_mut) {
            markers.user_space = transform * markers.user_space;
            for item in markers.at.iter_mut().flatten().flat_map(|marker| &mut marker.items) {
                item.transform(transform);
            }
        }
    }

    /// Gives its stroke and its fill one choice.
    pub fn choose(&mut self, choice: Choice) {
        self.style.choice = choice;
        if let Some(fill) = &mut self.fill {
            fill.choice = choice;
        }
    }

    pub fn clip_to(&mut self, region: &Arc<Region>) {
        region.narrow(&mut self.clip);
    }
}
