//! Markers and patterns, whose content is read once and repeated when the curves are smoothed.

use std::sync::Arc;

use kurbo::{Affine, Rect};
use svgtypes::ViewBox;

use super::{Context, Walk};
use crate::base::error::Result;
use crate::geometry::curve::Curve;
use crate::model::{Item, Marker, Markers, Path, Pattern};
use crate::read::svg::lengths::attribute;
use crate::read::svg::markers::Instance;
use crate::read::svg::page;
use crate::read::svg::paint::{Look, affine};
use crate::read::svg::proxy::Vertex;

impl<'a> Walk<'a> {
    /// The group's items, without the clips around it. The context has the group's transform already.
    fn content(&mut self, group: &'a usvg::Group, context: Context<'a>) -> Result<Vec<Item<Arc<Curve>>>> {
        let outer = self.content.replace(Vec::new());
        self.children(group, Context { clip: None, box_clips: Vec::new(), ..context })?;
        Ok(std::mem::replace(&mut self.content, outer).unwrap_or_default())
    }

    /// Gives the item's fill its pattern, if it has one with any shape in it.
    pub(super) fn tile(&mut self, item: &mut Item, look: &Look<'a>, context: &Context<'a>) -> Result<()> {
        let Some(stated) = look.fill.filter(|_| item.fill.is_some()) else { return Ok(()) };
        let usvg::Paint::Pattern(pattern) = stated.paint() else { return Ok(()) };
        let (definition, bounds) = (self.source.proxy.definitions.get(pattern.id()), look.bounds(item));
        let in_shares = definition.is_in_shares("patternUnits").unwrap_or(true);
        let mut tile: Rect = definition.area(in_shares, [0.0; 4], self.source.units)?;
        if in_shares {
            tile = Affine::map_unit_square(bounds).transform_rect_bbox(tile);
        }
        let view =
            definition.stating("viewBox").and_then(|node| attribute::<ViewBox>(node, "viewBox").ok()?);
        let in_tile = if let Some(view) = view {
            let name = "preserveAspectRatio";
            let ratio = definition.stating(name).and_then(|node| attribute(node, name).ok()?);
            page::fit(view, tile.size(), ratio.unwrap_or_default())
        } else if definition.is_in_shares("patternContentUnits") == Some(true) {
            Affine::scale_non_uniform(bounds.width(), bounds.height())
        } else {
            Affine::IDENTITY
        };
        let space = context.transform * affine(pattern.transform());
        let mut inner = context.clone();
        inner.transform = space * in_tile.then_translate(tile.origin().to_vec2());
        inner.effects.opacity *= f64::from(stated.opacity().get());
        let (grid, items) = (space * Affine::map_unit_square(tile), self.content(pattern.root(), inner)?);
        if let (Some(fill), Some(first)) = (&mut item.fill, items.first())
            && grid.inverse().is_finite()
        {
            fill.colour = first.style.colour;
            item.style.colour = item.style.colour.or(fill.colour);
            fill.pattern = Some(Arc::new(Pattern { grid, items }));
        }
        Ok(())
    }

    /// Adds an item that stands for the markers on one shape.
    pub(super) fn markers(
        &mut self,
        instances: impl Iterator<Item = Instance<'a>>,
        context: &Context<'a>,
    ) -> Result<()> {
        let (mut at, mut host): ([Option<Marker>; 3], _) = Default::default();
        // usvg draws no markers within markers.
        for instance in instances.filter(|_| !context.is_in_marker) {
            let kind = match instance.vertex {
                Vertex::First => 0,
                Vertex::FirstAndLast if at.iter().all(Option::is_none) => 0,
                Vertex::Inner => 1,
                Vertex::Last | Vertex::FirstAndLast => 2,
            };
            if at[kind].is_none() {
                let transform = context.transform * instance.transform(self.source.units)?;
                let items = self
                    .content(instance.group, Context { transform, is_in_marker: true, ..context.clone() })?;
                at[kind] = Some(Marker { items, orient: instance.orient() });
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
        self.put(item, Some(node));
        Ok(())
    }
}
