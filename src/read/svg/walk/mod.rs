//! Walks the resolved tree, turning each painted path into an item.

mod clips;
mod repeats;
mod text;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use kurbo::{Affine, Cap, Vec2};
use roxmltree::Node;

use super::canvas::{Canvas, Spot};
use super::effects::Effects;
use super::letters::Glyphs;
use super::line_runs::LineRun;
use super::markers::Instance;
use super::omissions::Cause;
use super::paint::{Look, affine};
use super::path_data::Geometry;
use super::source::Source;
use super::{place, shapes};
use crate::base::error::Result;
use crate::base::limits;
use crate::base::xml::svg_tag;
use crate::geometry::curve::Curve;
use crate::geometry::region::Region;
use crate::geometry::vector::transformed;
use crate::model::{BoxClip, Item, Names, Path, Style};
use crate::read::mask::Likeness;

/// The most lines of a run in one item. Stages pass over an item by its bounds, and threads share items.
const LINES_PER_ITEM: usize = 64;
/// About the memory of an item of a marker or a pattern, counted in points.
const POINTS_PER_CONTENT: usize = 64;

/// A clip path or a mask, with the bits of the transform under which it is used.
type Placed<T> = (*const T, [u64; 6]);

/// What a node takes from the groups around it.
#[derive(Clone, Default)]
struct Context<'a> {
    transform: Affine,
    clip: Option<Arc<Region>>,
    box_clips: Vec<BoxClip>,
    layers: Vec<&'a str>,
    ids: Vec<&'a str>,
    effects: Effects,
    is_in_marker: bool,
}

pub(super) struct Walk<'a> {
    source: Source<'a>,
    canvas: Canvas<'a>,
    /// The geometry of each shape that has no fault and is not yet drawn.
    parsed: Vec<Option<Geometry>>,
    /// The paths of shapes that may be drawn again, in the millimetres of their first drawing.
    drawn: HashMap<usize, Vec<Path>>,
    clipping_shapes: HashSet<usize>,
    clips: HashMap<Placed<usvg::ClipPath>, Arc<Region>>,
    masks: HashMap<Placed<usvg::Mask>, (Arc<Region>, Likeness)>,
    /// While the content of a marker or a pattern is read, its items.
    content: Option<Vec<Item<Arc<Curve>>>>,
    points: usize,
    glyphs: Glyphs,
}

impl<'a> Walk<'a> {
    pub fn new(source: Source<'a>, canvas: Canvas<'a>, parsed: Vec<Option<Geometry>>) -> Self {
        let (drawn, clipping_shapes, clips, masks, glyphs) = Default::default();
        Self {
            source,
            canvas,
            parsed,
            drawn,
            clipping_shapes,
            clips,
            masks,
            content: None,
            points: 0,
            glyphs,
        }
    }

    pub fn tree(mut self, tree: &'a usvg::Tree, transform: Affine) -> Result<Canvas<'a>> {
        self.group(tree.root(), &Context { transform, ..Context::default() })?;
        // Smoothing these would also change what they let through.
        self.canvas.freeze(&self.clipping_shapes);
        Ok(self.canvas)
    }

    fn group(&mut self, group: &'a usvg::Group, outer: &Context<'a>) -> Result<()> {
        let transform = outer.transform * affine(group.transform());
        self.children(group, Context { transform, ..outer.clone() })
    }

    /// The context has the group's transform already.
    fn children(&mut self, group: &'a usvg::Group, mut context: Context<'a>) -> Result<()> {
        if group.opacity().get() == 0.0 || !context.transform.inverse().is_finite() {
            return Ok(());
        }
        let proxy = self.source.proxy;
        context.ids.extend(Some(group.id()).filter(|id| !id.is_empty()));
        context.layers.extend(proxy.layers.name(group.id()));
        if proxy.layers.name(group.id()).is_some_and(|name| self.source.leaves_out(name)) {
            self.canvas.omissions.note(Cause::Notes, proxy.layers.node(group.id()));
            return Ok(());
        }
        context.effects.enter(group, context.transform, self.canvas.size());
        if let Some(clip) = group.clip_path() {
            self.clip(clip, &mut context)?;
        }
        for mask in std::iter::successors(group.mask(), |mask| mask.mask()) {
            self.mask(mask, &mut context)?;
        }
        if proxy.has_markers
            && group.children().first().and_then(|first| Instance::of(first, proxy)).is_some()
        {
            return self
                .markers(group.children().iter().filter_map(|child| Instance::of(child, proxy)), &context);
        }
        for child in group.children() {
            match child {
                usvg::Node::Group(inner) => self.group(inner, &context)?,
                usvg::Node::Text(text) => self.text(text, &context)?,
                usvg::Node::Path(path) => self.path(path, &context)?,
                usvg::Node::Image(_) => self.canvas.omissions.note(Cause::Image, None),
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn path(&mut self, path: &'a usvg::Path, context: &Context<'a>) -> Result<()> {
        let proxy = self.source.proxy;
        let Some(look) = Look::of(path, context.transform) else { return Ok(()) };
        let Some(run) = proxy.run_of(path) else {
            let item = self.as_resolved(path, &look, context)?;
            return self.add(item, None, &look, context);
        };
        let names = self.names(Some(proxy.shapes[run.start]), "", context);
        let effects = context.effects.of_shape(proxy.shapes[run.start], self.source.units);
        for shape in run {
            let node = proxy.shapes[shape];
            match svg_tag(node) {
                "image" => self.canvas.omissions.note(Cause::Image, Some(node)),
                "marker" => {}
                _ => {
                    let mut item = self.drawing(shape, context, names.clone())?;
                    look.apply(&mut item, Some(node), &effects, proxy);
                    item.fill.take_if(|_| self.canvas.elements[shape].is_thin && item.pen.is_some());
                    self.tile(&mut item, &look, context)?;
                    if is_meant_as_dot(&item, node) {
                        self.canvas.omissions.note(Cause::NoRadius, Some(node));
                    }
                    let run = self.source.run_from(node).map(|run| (run, item.clone()));
                    self.add(item, Some(node), &look, context)?;
                    if let Some((run, first)) = run {
                        self.rest_of(run, first, node, &look, context)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// The item of a path that has geometry of its own, and is no stand-in.
    fn as_resolved(&mut self, path: &usvg::Path, look: &Look<'a>, context: &Context<'a>) -> Result<Item> {
        let mut paths = self.paths(shapes::resolved(path.data()), context.transform);
        paths.iter_mut().for_each(Path::freeze);
        let mut item = Self::item(paths, context, self.names(None, path.id(), context));
        look.apply(&mut item, None, &context.effects, self.source.proxy);
        self.tile(&mut item, look, context)?;
        Ok(item)
    }

    /// Adds the lines of a run that follow its first, which look like it.
    #[inline(never)]
    fn rest_of(
        &mut self,
        run: &LineRun,
        mut like: Item,
        node: Node<'a, 'a>,
        look: &Look,
        context: &Context,
    ) -> Result<()> {
        (like.frame, like.source.element) = (Affine::IDENTITY, None);
        for lines in run.lines.chunks(LINES_PER_ITEM) {
            let paths: Vec<Path> = lines.iter().map(|&ends| line(ends, context.transform)).collect();
            let reach = paths.iter().map(Path::reach).fold(0.0, f64::max);
            limits::check_coordinate(reach).map_err(|error| error.at(place(node)))?;
            // One that is off the page is left out alone.
            let together =
                if paths.iter().filter_map(Path::bounds).all(|bounds| self.canvas.is_on_page(bounds)) {
                    paths.len()
                } else {
                    1
                };
            for paths in paths.chunks(together) {
                self.add(Item { paths: paths.to_vec(), ..like.clone() }, Some(node), look, context)?;
            }
        }
        Ok(())
    }

    fn names(&self, node: Option<Node>, own_id: &str, context: &Context) -> Option<Arc<Names>> {
        let lineage = node.into_iter().flat_map(|node| node.ancestors());
        let ids = lineage.clone().filter_map(|node| node.attribute("id")).chain(context.ids.iter().copied());
        let classes = lineage.filter_map(|node| node.attribute("class")).flat_map(str::split_whitespace);
        self.source.keeps_names.then(|| {
            Arc::new(Names {
                line_type: None,
                ids: ids.chain([own_id]).filter(|id| !id.is_empty()).map(str::to_owned).collect(),
                classes: classes.map(str::to_owned).collect(),
                layers: context.layers.iter().map(|&layer| layer.to_owned()).collect(),
            })
        })
    }

    fn item(paths: Vec<Path>, context: &Context, names: Option<Arc<Names>>) -> Item {
        let (clip, box_clips) = (context.clip.clone(), context.box_clips.clone());
        Item { clip, box_clips, names, ..Item::new(paths, Style::default()) }
    }

    /// One drawing of a shape, not yet painted.
    fn drawing(&mut self, shape: usize, context: &Context, names: Option<Arc<Names>>) -> Result<Item> {
        let paths = match self.drawn.get(&shape) {
            Some(paths) => paths.clone(),
            None => self.first_paths(shape, context.transform)?,
        };
        let mut item = Self::item(paths, context, names);
        let first = self.canvas.elements[shape].to_paths;
        if first != context.transform {
            item.frame = context.transform * first.inverse();
        }
        item.source.element = Some(shape);
        Ok(item)
    }

    fn first_paths(&mut self, shape: usize, transform: Affine) -> Result<Vec<Path>> {
        let node = self.source.proxy.shapes[shape];
        // A fault matters only in a shape that is drawn, so it is found again here.
        let mut geometry = self.parsed[shape].take().map_or_else(|| self.source.geometry(shape), Ok)?;
        let element = &mut self.canvas.elements[shape];
        (element.to_paths, element.moves) = (transform, std::mem::take(&mut geometry.moves).into());
        element.is_thin = geometry.subpaths.iter().all(|subpath| subpath.is_line());
        let mut paths = match (svg_tag(node), &geometry.subpaths[..]) {
            ("line", [only]) => vec![line([only.points[0], only.points[1]], transform)],
            _ => self.paths(geometry, transform),
        };
        for path in &mut paths {
            limits::check_coordinate(path.reach()).map_err(|error| error.at(place(node)))?;
            if matches!(svg_tag(node), "rect" | "circle" | "ellipse") {
                path.freeze();
            }
        }
        if self.source.proxy.reuses {
            self.drawn.insert(shape, paths.clone());
        }
        Ok(paths)
    }

    fn paths(&mut self, geometry: Geometry, transform: Affine) -> Vec<Path> {
        self.canvas.has_arcs |= geometry.subpaths.iter().any(|subpath| subpath.has_arcs());
        geometry
            .subpaths
            .into_iter()
            .map(|subpath| subpath.into_path(transform, self.source.fidelity))
            .collect()
    }

    fn add(
        &mut self,
        mut item: Item,
        node: Option<Node<'a, 'a>>,
        look: &Look,
        context: &Context,
    ) -> Result<()> {
        self.points += item.paths.iter().map(|path| path.points().len()).sum::<usize>();
        // Patterns within patterns multiply their items.
        self.points += if self.content.is_some() { POINTS_PER_CONTENT } else { 0 };
        limits::check_points(self.points)?;
        let has_lost_pattern =
            look.stroke.is_some_and(|stroke| matches!(stroke.paint(), usvg::Paint::Pattern(_)))
                || look.fill.zip(item.fill.as_ref()).is_some_and(|(stated, fill)| {
                    matches!(stated.paint(), usvg::Paint::Pattern(_)) && fill.pattern.is_none()
                });
        let spot = Spot {
            node,
            layer: context.layers.last().copied(),
            causes: [context.effects.lost, has_lost_pattern.then_some(Cause::Pattern)],
            is_stroked: look.stroke.is_some(),
        };
        if self.content.is_some() {
            self.canvas.adopt(&mut item, &spot);
            self.put(item, node);
        } else {
            self.canvas.add(item, &spot);
        }
        Ok(())
    }

    /// Adds an item that has its layer.
    fn put(&mut self, item: Item, node: Option<Node<'a, 'a>>) {
        let Some(content) = &mut self.content else { return self.canvas.put(item, node) };
        let curves = item.paths.iter().filter_map(Path::as_drawn).collect();
        content.push(item.finished(curves));
    }
}

/// Some programs write a dot as a circle of no radius with round caps, of which a browser shows nothing.
fn is_meant_as_dot(item: &Item, node: Node) -> bool {
    item.paths.is_empty()
        && matches!(svg_tag(node), "circle" | "ellipse")
        && item.pen.as_ref().is_some_and(|pen| pen.cap == Cap::Round)
}

fn line(ends: [Vec2; 2], transform: Affine) -> Path {
    Path::Line(ends.map(|end| transformed(end, transform)))
}
