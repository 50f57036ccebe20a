//! Collects an SVG's items: gives each its layer, and sets aside the background and what is off the page.

use std::collections::HashSet;

use kurbo::{Affine, Rect};
use roxmltree::Node;

use super::omissions::{Cause, Omissions};
use super::proxy::Proxy;
use crate::model::svg::{Background, Element};
use crate::model::{DEFAULT_LAYER, Input, Item, Path};
use crate::options::Options;
use crate::read::page;

/// In millimetres: A4's longer side.
const USUAL_SIZE: f64 = 297.0;

/// What the walk knows of an item beside the item itself.
pub(super) struct Spot<'a, 'b> {
    pub node: Option<Node<'a, 'a>>,
    pub layer: Option<&'b str>,
    /// What of its look lines cannot show.
    pub causes: [Option<Cause>; 2],
    pub is_stroked: bool,
}

pub(super) struct Canvas<'a> {
    proxy: &'a Proxy<'a>,
    options: &'a Options,
    page: Option<Rect>,
    /// Inkscape's pages that are not drawn.
    other_pages: Vec<Rect>,
    pub input: Input,
    pub elements: Vec<Element>,
    pub backgrounds: Vec<Background>,
    pub omissions: Omissions<'a>,
    pub has_arcs: bool,
    pub has_copied_text: bool,
    off_page: Vec<(Item, Option<Node<'a, 'a>>)>,
}

impl<'a> Canvas<'a> {
    pub fn new(
        proxy: &'a Proxy<'a>,
        page: Option<Rect>,
        other_pages: Vec<Rect>,
        options: &'a Options,
    ) -> Self {
        let element = |node: &Node| Element {
            node: node.id(),
            offset: node.range().start,
            id: node.attribute("id").map(Box::from),
            to_paths: Affine::IDENTITY,
            moves: Box::default(),
            is_thin: false,
        };
        let (mut input, backgrounds, omissions, off_page): (Input, _, _, _) = Default::default();
        input.scene.items.reserve_exact(proxy.shapes.len());
        let elements = proxy.shapes.iter().map(element).collect();
        Self {
            proxy,
            options,
            page,
            other_pages,
            input,
            elements,
            backgrounds,
            omissions,
            has_arcs: false,
            has_copied_text: false,
            off_page,
        }
    }

    pub fn add(&mut self, mut item: Item, spot: &Spot<'a, '_>) {
        if spot.is_stroked || !self.page.is_some_and(|own| page::is_background(own, &item)) {
            self.adopt(&mut item, spot);
            return self.put(item, spot.node);
        }
        if let Some(element) = item.source.element.filter(|_| item.frame == Affine::IDENTITY) {
            let clipped_fill = item.clip.as_ref().and(item.style.colour).map(|colour| colour.to_string());
            self.backgrounds.push(Background { element, clipped_fill });
        }
        let states_paint = self.proxy.css.states_paint;
        if let Some(kind) =
            page::make_background(&mut item, states_paint, self.options, &mut self.input.scene)
        {
            self.omissions.note(Cause::Background(kind), spot.node);
        }
        self.input.scene.items.push(item);
    }

    /// The page's longer side, or a usual one.
    pub fn size(&self) -> f64 {
        self.page.map_or(USUAL_SIZE, |page| page.size().max_side())
    }

    /// Gives the item its layer, and notes what it lacks.
    pub fn adopt(&mut self, item: &mut Item, spot: &Spot<'a, '_>) {
        spot.causes.into_iter().flatten().for_each(|cause| self.omissions.note(cause, spot.node));
        let layers = &self.proxy.layers;
        item.style.layer = match (spot.layer, item.style.colour) {
            (Some(name), _) => self.input.layer(name),
            (None, Some(colour)) if layers.is_empty() => self.input.layer(&colour.to_string()),
            (None, _) => self.input.layer(DEFAULT_LAYER),
        };
        self.input.scene.header.layers[item.style.layer].is_inferred = !layers.are_stated;
    }

    pub fn put(&mut self, item: Item, node: Option<Node<'a, 'a>>) {
        let Some(bounds) = item.bounds() else { return };
        if self.is_on_page(bounds) {
            self.input.scene.items.push(item);
        } else if !self.other_pages.iter().any(|&page| bounds.overlaps(page)) {
            self.off_page.push((item, node));
        }
    }

    pub fn is_on_page(&self, bounds: Rect) -> bool {
        self.page.is_none_or(|own| page::touches(own, bounds))
    }

    /// Keeps these shapes as drawn.
    pub fn freeze(&mut self, shapes: &HashSet<usize>) {
        let items = self.input.scene.items.iter_mut().chain(self.off_page.iter_mut().map(|(item, _)| item));
        for item in items.filter(|item| {
            !shapes.is_empty() && item.source.element.is_some_and(|shape| shapes.contains(&shape))
        }) {
            item.paths.iter_mut().for_each(Path::freeze);
        }
    }

    /// A drawing that is all beside its only page has the wrong page, not stray notes, and is kept.
    pub fn settle_off_page(&mut self) {
        if self.input.scene.items.iter().all(Item::is_background) {
            self.input.scene.items.clear();
        }
        let keeps_all = self.input.scene.items.is_empty() && self.other_pages.is_empty();
        for (item, node) in std::mem::take(&mut self.off_page) {
            match keeps_all {
                true => self.input.scene.items.push(item),
                false => self.omissions.note(Cause::OffPage, node),
            }
        }
        if keeps_all && !self.input.scene.items.is_empty() {
            self.page = None;
        }
        self.input.file.page = self.page;
    }
}
