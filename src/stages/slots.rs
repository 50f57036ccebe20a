//! Picks curves out of their items and puts others in their place, for the stages that work on lines alone.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::geometry::curve::Curve;
use crate::scene::{Ink, Item, Path, Scene};

/// Where a curve is in the scene. Slots sort in paint order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot {
    pub item: usize,
    path: usize,
}

/// The curves of one operation, in paint order.
#[derive(Default)]
pub(super) struct Lines<'a> {
    pub slots: Vec<Slot>,
    pub curves: Vec<&'a Curve>,
}

/// What takes the place of the curve in a slot; nothing, if it goes.
pub(super) type Replacement = (Slot, Vec<Arc<Curve>>);

/// Every curve that is drawn, in the order of [`Scene::strokes`].
pub(super) fn drawn(scene: &Scene) -> impl Iterator<Item = (Slot, &Item, &Arc<Curve>)> {
    let items = scene.items.iter().enumerate().filter(|(_, item)| item.is_drawn);
    items.flat_map(|(index, item)| {
        let paths = item.paths.iter().enumerate();
        paths.filter_map(move |(path, found)| Some((Slot { item: index, path }, item, found.curve()?)))
    })
}

/// The plane curves that may be merged with each other. `class` passes a curve over, or parts an operation further.
pub(super) fn by_operation<'a>(
    scene: &'a Scene,
    class: &dyn Fn(Slot, &Curve) -> Option<usize>,
) -> Vec<Lines<'a>> {
    let mut operations: BTreeMap<_, Lines> = BTreeMap::new();
    for (slot, Item { style, .. }, curve) in drawn(scene).filter(|(.., curve)| !curve.is_spatial()) {
        let Some(class) = class(slot, curve) else { continue };
        // Hatching only engraves, and each level of a contour map is a line of its own.
        let key = (scene.operation(*style), style.ink == Ink::Hatch, style.level.map(f64::to_bits), class);
        let lines = operations.entry(key).or_default();
        lines.slots.push(slot);
        lines.curves.push(curve);
    }
    operations.into_values().collect()
}

pub(super) fn replace(scene: &mut Scene, mut replacements: Vec<Replacement>) {
    replacements.sort_by_key(|&(slot, _)| slot);
    let mut replacements = replacements.into_iter().peekable();
    while let Some(&(Slot { item, .. }, _)) = replacements.peek() {
        let paths = &mut scene.items[item].paths;
        for (path, old) in std::mem::take(paths).into_iter().enumerate() {
            match replacements.next_if(|&(slot, _)| slot == Slot { item, path }) {
                Some((_, curves)) => paths.extend(curves.into_iter().map(Path::Fixed)),
                None => paths.push(old),
            }
        }
    }
    scene.items.retain(|item| !item.paths.is_empty());
}
