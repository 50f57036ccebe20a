//! Walks the resolved tree, turning each painted path into an item.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use kurbo::{Affine, Vec2};
use roxmltree::Node;

use super::canvas::{Canvas, Spot};
use super::clip::Clipper;
use super::line_runs::LineRun;
use super::markers::Instance;
use super::omissions::Cause;
use super::paint::{Paint, affine};
use super::path_data::Geometry;
use super::proxy::Vertex;
use super::source::Source;
use super::{place, shapes};
use crate::base::error::Result;
use crate::base::limits;
use crate::base::xml::svg_tag;
use crate::geometry::curve::Curve;
use crate::geometry::region::Region;
use crate::geometry::vector::transformed;
use crate::model::{BoxClip, Item, Marker, Markers, Names, Path, Style};

/// The most lines of a run in one item. Stages pass over an item by its bounds, and threads share items.
const LINES_PER_ITEM: usize = 64;

/// What a node takes from the groups around it.
#[derive(Clone, Default)]
struct Context<'a> {
    transform: Affine,
    clip: Option<Arc<Region>>,
    box_clips: Vec<BoxClip>,
    layers: Vec<&'a str>,
    ids: Vec<&'a str>,
    effect: Option<Cause>,
    is_see_through: bool,
}

pub(super) struct Walk<'a> {
    source: Source<'a>,
    canvas: Canvas<'a>,
    /// The geometry of each shape that has no fault and is not yet drawn.
    parsed: Vec<Option<Geometry>>,
    /// The paths of shapes that may be drawn again, in the millimetres of their first drawing.
    drawn: HashMap<usize, Vec<Path>>,
    clipping_shapes: HashSet<usize>,
    clips: HashMap<(*const usvg::ClipPath, [u64; 6]), Arc<Region>>,
    /// While a marker's content is read, its items.
    in_marker: Option<Vec<Item<Arc<Curve>>>>,
    points: usize,
}

impl<'a> Walk<'a> {
    pub fn new(source: Source<'a>, canvas: Canvas<'a>, parsed: Vec<Option<Geometry>>) -> Self {
        let (drawn, clipping_shapes, clips) = Default::default();
        Self { source, canvas, parsed, drawn, clipping_shapes, clips, in_marker: None, points: 0 }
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
        let effect = group.mask().map(|_| Cause::Mask).or(group.filters().first().map(|_| Cause::Filter));
        context.effect = effect.or(context.effect);
        context.is_see_through |= effect.is_some()
            || !Paint::is_opaque(group.opacity())
            || group.blend_mode() != usvg::BlendMode::Normal;
        if let Some(clip) = group.clip_path() {
            self.clip(clip, &mut context)?;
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
                usvg::Node::Text(text) => self.group(text.flattened(), &context)?,
                usvg::Node::Path(path) => self.path(path, &context)?,
                usvg::Node::Image(_) => self.canvas.omissions.note(Cause::Image, None),
            }
        }
        Ok(())
    }

    fn clip(&mut self, clip: &usvg::ClipPath, context: &mut Context) -> Result<()> {
        let used = &mut self.clipping_shapes;
        for clip in std::iter::successors(Some(clip), |clip| clip.clip_path()) {
            if self.source.proxy.box_clips.contains(clip.id()) {
                let mut clipper = Clipper { source: self.source.for_shares(), used };
                let region = clipper.own_region(clip, Affine::IDENTITY)?;
                context.box_clips.push(BoxClip { region: Arc::new(region), user_space: context.transform });
                continue;
            }
            let key = (std::ptr::from_ref(clip), context.transform.as_coeffs().map(f64::to_bits));
            let own = match self.clips.get(&key) {
                Some(known) => known.clone(),
                None => Arc::new(Clipper { source: self.source, used }.own_region(clip, context.transform)?),
            };
            self.clips.insert(key, own.clone());
            context.clip =
                Some(context.clip.as_ref().map_or(own.clone(), |outer| Arc::new(outer.intersection(&own))));
        }
        Ok(())
    }

    fn path(&mut self, path: &'a usvg::Path, context: &Context<'a>) -> Result<()> {
        let proxy = self.source.proxy;
        let Some(paint) = Paint::of(path, context.transform, context.is_see_through) else { return Ok(()) };
        let Some(run) = proxy.run_of(path) else {
            let mut paths = self.paths(shapes::resolved(path.data()), context.transform);
            paths.iter_mut().for_each(Path::freeze);
            let mut item = Self::item(paths, context, self.names(None, path.id(), context));
            paint.apply(&mut item, None, proxy.css.states_paint);
            return self.add(item, None, &paint, context);
        };
        let names = self.names(Some(proxy.shapes[run.start]), "", context);
        for shape in run {
            let node = proxy.shapes[shape];
            match svg_tag(node) {
                "image" => self.canvas.omissions.note(Cause::Image, Some(node)),
                "marker" => {}
                _ => {
                    let mut item = self.drawing(shape, context, names.clone())?;
                    paint.apply(&mut item, Some(node), proxy.css.states_paint);
                    item.fill.take_if(|_| self.canvas.elements[shape].is_thin && item.pen.is_some());
                    let run = self.source.run_from(node).map(|run| (run, item.clone()));
                    self.add(item, Some(node), &paint, context)?;
                    if let Some((run, first)) = run {
                        self.rest_of(run, first, node, &paint, context)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Adds the lines of a run that follow its first, which look like it.
    fn rest_of(
        &mut self,
        run: &LineRun,
        mut like: Item,
        node: Node<'a, 'a>,
        paint: &Paint,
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
                self.add(Item { paths: paths.to_vec(), ..like.clone() }, Some(node), paint, context)?;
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
        paint: &Paint,
        context: &Context,
    ) -> Result<()> {
        self.points += item.paths.iter().map(|path| path.points().len()).sum::<usize>();
        limits::check_points(self.points)?;
        let spot = Spot {
            node,
            layer: context.layers.last().copied(),
            causes: [context.effect, paint.has_pattern.then_some(Cause::Pattern)],
            is_stroked: paint.pen.is_some(),
        };
        match &mut self.in_marker {
            Some(items) => {
                self.canvas.adopt(&mut item, &spot);
                let curves = item.paths.iter().filter_map(Path::as_drawn).collect();
                items.push(item.finished(curves));
            }
            None => self.canvas.add(item, &spot),
        }
        Ok(())
    }

    /// Adds an item that stands for the markers on one shape.
    fn markers(
        &mut self,
        instances: impl Iterator<Item = Instance<'a>>,
        context: &Context<'a>,
    ) -> Result<()> {
        let (mut at, mut host): ([Option<Marker>; 3], _) = Default::default();
        // usvg draws no markers within markers.
        for instance in instances.filter(|_| self.in_marker.is_none()).collect::<Vec<_>>() {
            let kind = match instance.vertex {
                Vertex::First => 0,
                Vertex::FirstAndLast if at.iter().all(Option::is_none) => 0,
                Vertex::Inner => 1,
                Vertex::Last | Vertex::FirstAndLast => 2,
            };
            if at[kind].is_none() {
                let transform = context.transform * instance.transform(self.source.units)?;
                self.in_marker = Some(Vec::new());
                self.children(
                    instance.group,
                    Context { transform, clip: None, box_clips: Vec::new(), ..context.clone() },
                )?;
                at[kind] = self.in_marker.take().map(|items| Marker { items, orient: instance.orient() });
            }
            host = Some(instance.shape);
        }
        let Some(shape) = host else { return Ok(()) };
        let node = self.source.proxy.shapes[shape];
        let mut item = self.drawing(shape, context, self.names(Some(node), "", context))?;
        let geometry = self.source.geometry(shape)?;
        // The joints between the cubics of one arc are no vertices.
        if geometry.subpaths.iter().any(|subpath| subpath.has_arcs()) {
            let skeletons =
                geometry.subpaths.iter().map(|subpath| Arc::new(subpath.skeleton(context.transform)));
            item.paths = skeletons.map(Path::Fixed).collect();
            (item.frame, item.source.element) = (Affine::IDENTITY, None);
        }
        let Some(first) = at.iter().flatten().find_map(|marker| marker.items.first()) else { return Ok(()) };
        item.style = first.style;
        item.markers = Some(Arc::new(Markers { user_space: context.transform, at }));
        self.canvas.put(item, Some(node));
        Ok(())
    }
}

fn line(ends: [Vec2; 2], transform: Affine) -> Path {
    Path::Line(ends.map(|end| transformed(end, transform)))
}
