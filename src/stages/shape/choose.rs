//! Finds what the options name: `--select` for smoothing, `--only` and `--skip` for drawing.
//!
//! Nothing is removed here. Each paint only gets its [`Choice`], which keeps it from being joined or welded to
//! paint of another choice, and by which the finished lines are filtered.

use std::sync::Arc;

use super::Copies;
use crate::base::colour::Colour;
use crate::base::error::{Error, Result, quoted};
use crate::model::{Choice, Item, Layer, Names, Path, Scene};
use crate::options::{Options, Split};
use crate::stages::Settings;

/// Enough names to show what there is.
const MOST_LISTED: usize = 12;

pub(super) fn run(scene: &mut Scene, copies: &Copies, how: &Settings) -> Result<()> {
    let options = how.options;
    if !options.select.is_empty() {
        select(scene, copies, Terms::new("select", &options.select))?;
    }
    if how.chooses() {
        mark(scene, Terms::new("only", &options.only), Terms::new("skip", &options.skip))?;
    }
    if how.rules.merges_groups && options.split.is_none_or(|by| by == Split::Colour) {
        merge_groups(scene, options);
    }
    Ok(())
}

/// Keeps as drawn what is not selected.
fn select(scene: &mut Scene, copies: &Copies, mut terms: Terms) -> Result<()> {
    let mut is_selected = vec![false; scene.items.len()];
    for (index, item) in scene.items.iter().enumerate() {
        let layer = &scene.header.layers[item.style.layer];
        is_selected[copies.original(index)] |= terms.name(item.names.as_deref(), layer, item.style.colour);
    }
    for (index, item) in scene.items.iter_mut().enumerate() {
        if !is_selected[copies.original(index)] {
            item.paths.iter_mut().for_each(Path::freeze);
        }
    }
    terms.check(scene)
}

fn mark(scene: &mut Scene, mut only: Terms, mut skip: Terms) -> Result<()> {
    for item in &mut scene.items {
        let layer = &scene.header.layers[item.style.layer];
        let names = item.names.clone();
        mark_item(item, &mut |colour| match (
            only.name(names.as_deref(), layer, colour),
            skip.name(names.as_deref(), layer, colour),
        ) {
            (_, true) => Choice::Skipped,
            (false, false) if !only.terms.is_empty() => Choice::Unchosen,
            _ => Choice::Chosen,
        });
    }
    only.check(scene).and(skip.check(scene))
}

/// A pattern's content has the names of the shape that it fills, and its own colours.
fn mark_item<P>(item: &mut Item<P>, choice: &mut dyn FnMut(Option<Colour>) -> Choice) {
    item.style.choice = choice(item.style.colour);
    let Some(fill) = &mut item.fill else { return };
    fill.choice = choice(fill.colour);
    if let Some(pattern) = &mut fill.pattern {
        Arc::make_mut(pattern).items.iter_mut().for_each(|inner| mark_item(inner, choice));
    }
}

/// Lets each file's plain groups act as one layer, but for those that an option or the machine's profile names.
fn merge_groups(scene: &mut Scene, options: &Options) {
    let terms = options.only.iter().chain(&options.skip).map(|term| term.trim_start_matches('#'));
    let named: Vec<&str> = terms.chain(options.machine.layers.keys().map(String::as_str)).collect();
    let mut firsts = vec![None; scene.header.files.len()];
    for item in &scene.items {
        let layer = &mut scene.header.layers[item.style.layer];
        if layer.is_inferred
            && !named.contains(&layer.name.as_str())
            && !named.contains(&layer.own_name.as_str())
        {
            layer.acts_as = *firsts[item.source.file].get_or_insert(item.style.layer);
        }
    }
}

/// The terms of one option, and which have matched.
struct Terms<'a> {
    flag: &'a str,
    terms: Vec<Term<'a>>,
}

struct Term<'a> {
    text: &'a str,
    colour: Option<Colour>,
    has_matched: bool,
}

impl<'a> Terms<'a> {
    fn new(flag: &'a str, texts: &'a [String]) -> Self {
        let term = |text: &'a String| Term { text, colour: text.parse().ok(), has_matched: false };
        Self { flag, terms: texts.iter().map(term).collect() }
    }

    /// Whether a term is one of an item's names, or names its paint of this colour.
    fn name(&mut self, names: Option<&Names>, layer: &Layer, colour: Option<Colour>) -> bool {
        let mut is_named = false;
        for term in &mut self.terms {
            let by_element = names.is_some_and(|names| names.holds(term.text));
            let by_colour = term.colour.is_some() && term.colour == colour;
            // A layer that is named after a stroke's colour says nothing of the fill.
            let by_layer = [&layer.name, &layer.own_name].iter().any(|name| *name == term.text)
                && !(layer.is_inferred && term.colour.is_some() && term.text.starts_with('#'));
            term.has_matched |= by_element || by_colour || by_layer;
            is_named |= by_element || by_colour || by_layer;
        }
        is_named
    }

    fn check(&self, scene: &Scene) -> Result<()> {
        let Some(term) = self.terms.iter().find(|term| !term.has_matched) else { return Ok(()) };
        let layers = scene.header.layers.iter().map(|layer| quoted(&layer.name));
        let colours =
            scene.items.iter().filter_map(|item| item.style.colour).map(|colour| colour.to_string());
        let colours = Some(listed(colours)).filter(|list| !list.is_empty());
        let line_types = scene.items.iter().filter_map(|item| item.names.as_ref()?.line_type.as_ref());
        let line_types =
            Some(listed(line_types.map(|name| quoted(&format!(".{name}"))))).filter(|list| !list.is_empty());
        Err(Error::input(format!(
            "--{} {} matches no id, class, layer or colour of anything drawn; the layers are {}{}{}",
            self.flag,
            quoted(term.text),
            listed(layers),
            line_types.map_or(String::new(), |list| format!(", the line types {list}")),
            colours.map_or(String::new(), |list| format!(", and the colours {list}"))
        )))
    }
}

fn listed(names: impl Iterator<Item = String>) -> String {
    let mut distinct: Vec<String> = Vec::new();
    for name in names {
        if !distinct.contains(&name) {
            if distinct.len() == MOST_LISTED {
                return distinct.join(", ") + " and more";
            }
            distinct.push(name);
        }
    }
    distinct.join(", ")
}
