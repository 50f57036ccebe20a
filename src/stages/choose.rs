//! What is chosen by name: `--select` for smoothing, `--only` and `--skip` for drawing.

use super::copies::Copies;
use crate::base::colour::Colour;
use crate::base::error::{Error, Result, quoted};
use crate::scene::{Choice, Item, Layer, Path, Removal, Report, Scene, union};

/// Enough names to show what there is.
const MOST_LISTED: usize = 12;

pub(super) struct Settings<'a> {
    pub select: &'a [String],
    pub only: &'a [String],
    pub skip: &'a [String],
    /// If plain groups work as one layer: the names that keep a group apart all the same.
    pub pool_all_but: Option<Vec<&'a str>>,
}

impl Settings<'_> {
    pub fn skips(&self) -> bool {
        !(self.only.is_empty() && self.skip.is_empty())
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

    /// Whether a term names the item, or its paint of this colour.
    fn name(&mut self, item: &Item, layer: &Layer, colour: Option<Colour>) -> bool {
        let mut is_named = false;
        for term in &mut self.terms {
            let is = |name: &str, mark: char| name == term.text || term.text.strip_prefix(mark) == Some(name);
            let by_element = item.names.as_ref().is_some_and(|names| {
                names.ids.iter().any(|id| is(id, '#'))
                    || names.classes.iter().any(|class| is(class, '.'))
                    || names.layers.iter().any(|layer| layer == term.text)
            });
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
        let layers = scene.layers.iter().map(|layer| quoted(&layer.name));
        let colours =
            scene.items.iter().filter_map(|item| item.style.colour).map(|colour| colour.to_string());
        let colours = Some(listed(colours)).filter(|list| !list.is_empty());
        Err(Error::input(format!(
            "--{} {} matches no id, class, layer or colour of anything drawn; the layers are {}{}",
            self.flag,
            quoted(term.text),
            listed(layers),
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

/// Marks what is chosen, and keeps as drawn what is not selected.
pub(super) fn run(scene: &mut Scene, how: &Settings, _: &mut Report) -> Result<()> {
    if !how.select.is_empty() {
        select(scene, Terms::new("select", how.select))?;
    }
    if how.skips() {
        mark(scene, Terms::new("only", how.only), Terms::new("skip", how.skip))?;
    }
    if let Some(apart) = &how.pool_all_but {
        let terms = how.only.iter().chain(how.skip).map(|term| term.trim_start_matches('#'));
        pool(scene, &terms.chain(apart.iter().copied()).collect::<Vec<_>>());
    }
    Ok(())
}

fn select(scene: &mut Scene, mut terms: Terms) -> Result<()> {
    let copies = Copies::of(scene);
    let mut is_selected = vec![false; scene.items.len()];
    for (index, item) in scene.items.iter().enumerate() {
        is_selected[copies.original(index)] |=
            terms.name(item, &scene.layers[item.style.layer], item.style.colour);
    }
    terms.check(scene)?;
    scene.for_each(&|index, item| {
        item.paths.iter_mut().filter(|_| !is_selected[copies.original(index)]).for_each(Path::freeze);
        Ok(())
    })
}

fn mark(scene: &mut Scene, mut only: Terms, mut skip: Terms) -> Result<()> {
    for item in &mut scene.items {
        let layer = &scene.layers[item.style.layer];
        let mut choice = |colour| match (only.name(item, layer, colour), skip.name(item, layer, colour)) {
            (true, false) => Choice::Named,
            (false, false) if only.terms.is_empty() => Choice::Usual,
            _ => Choice::Skipped,
        };
        let (of_lines, of_fill) = (choice(item.style.colour), item.fill.map(|fill| choice(fill.colour)));
        item.choice = of_lines;
        item.fill.iter_mut().zip(of_fill).for_each(|(fill, choice)| fill.choice = choice);
    }
    only.check(scene).and(skip.check(scene))
}

/// Lets each input's plain groups work as one layer.
fn pool(scene: &mut Scene, apart: &[&str]) {
    let mut pools = vec![None; scene.origins.len()];
    for item in &scene.items {
        let layer = &mut scene.layers[item.style.layer];
        if layer.is_inferred
            && !apart.contains(&layer.name.as_str())
            && !apart.contains(&layer.own_name.as_str())
        {
            layer.acts_as = *pools[item.source.input].get_or_insert(item.style.layer);
        }
    }
}

/// Stops drawing what was not chosen. Size and place still go by all of it, so that runs line up.
pub(super) fn skip(scene: &mut Scene, (): (), _: &mut Report) -> Result<()> {
    scene.extent = union(scene.extent, scene.bounds_of(&|_| true));
    for item in scene.items.iter_mut().filter(|item| item.is_drawn && item.choice == Choice::Skipped) {
        item.is_drawn = false;
        scene.removed.extend(item.curves().map(|curve| (Removal::Skipped, curve.clone())));
    }
    Ok(())
}
