//! Puts what was drawn into the scene: gives each item its layer, and sets aside the background and what is off the page.

use std::sync::Arc;

use kurbo::Rect;

use super::layers::Layer;
use super::omissions::{Cause, Omissions};
use super::painter::{Drawn, NO_LAYER};
use crate::model::{DEFAULT_LAYER, Input, Item, Style};
use crate::options::Options;
use crate::read::page;

pub(super) fn lay_out(drawn: Drawn, area: Rect, options: &Options, input: &mut Input) -> Omissions {
    let Drawn { mut items, pictures, layers, mut omissions, .. } = drawn;
    pictures.iter().for_each(|_| omissions.note(Cause::Picture));
    let is_on_page = |item: &Item| item.bounds().is_some_and(|bounds| page::touches(area, bounds));
    let is_background = |item: &Item| item.pen.is_none() && page::is_background(area, item);
    // A viewer shows nothing off the page, and a pattern that is printed in tiles has its other tiles there.
    let count = items.len();
    items.retain(is_on_page);
    (items.len()..count).for_each(|_| omissions.note(Cause::OffPage));
    let is_blank = items.iter().all(is_background);

    let has_layers = items.iter().any(|item| item.style.layer != NO_LAYER);
    input.scene.items.reserve(items.len());
    let mut namer = Namer { layers: &layers, has_layers, last: None };
    for mut item in items {
        if is_background(&item) {
            if let Some(kind) = page::make_background(&mut item, true, options, &mut input.scene) {
                omissions.note(Cause::Background(kind));
            }
        } else {
            namer.name(&mut item, input);
            item.source.element = Some(input.scene.items.len()).filter(|_| !item.is_letter);
        }
        if !is_blank {
            input.scene.items.push(item);
        }
    }
    omissions
}

/// Turns the page's layers into the scene's. A page without layers has one for each colour.
struct Namer<'a> {
    layers: &'a [Layer],
    has_layers: bool,
    /// The last item's style before and its layer after, which the next item most often shares.
    last: Option<(Style, usize)>,
}

impl Namer<'_> {
    fn name<P>(&mut self, item: &mut Item<P>, input: &mut Input) {
        if let Some(pattern) = item.fill.as_mut().and_then(|fill| fill.pattern.as_mut()) {
            for inner in &mut Arc::make_mut(pattern).items {
                inner.style.layer = item.style.layer;
                self.name(inner, input);
            }
        }
        let (style, stated) = (item.style, self.layers.get(item.style.layer));
        if let Some((_, layer)) = self.last.filter(|(last, _)| *last == style) {
            item.style.layer = layer;
            return;
        }
        item.style.layer = match (stated, style.colour) {
            (Some(layer), _) => input.layer(&layer.name),
            (None, Some(colour)) if !self.has_layers => input.layer(&colour.to_string()),
            (None, _) => input.layer(DEFAULT_LAYER),
        };
        let layer = &mut input.scene.header.layers[item.style.layer];
        (layer.is_inferred, layer.is_plotted) =
            (!self.has_layers, stated.is_none_or(|layer| layer.is_printed));
        self.last = Some((style, item.style.layer));
    }
}
