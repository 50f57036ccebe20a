//! `--join` after smoothing: chains finished curves, such as the lines and arcs of one outline.

use std::sync::Arc;

use super::slots::{self, Lines, Replacement};
use crate::base::error::Result;
use crate::geometry::chains::{self, Loops};
use crate::scene::{Item, Report, Scene};

#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub distance: f64,
    pub loops: Loops,
}

/// The same while fills still matter: each keeps its edge, and no line passes over or under what may cover it.
pub(super) fn between_fills(scene: &mut Scene, how: Settings, _: &mut Report) -> Result<()> {
    let mut covers = 0;
    let depth = |item: &Item| {
        let may_cover = item.fill.is_some() || item.style.colour == Some(scene.paper());
        covers += usize::from(may_cover);
        (!may_cover).then_some(covers)
    };
    let depths: Vec<Option<usize>> = scene.items.iter().map(depth).collect();
    let groups = slots::by_operation(scene, &|slot, curve| depths[slot.item].filter(|_| !curve.is_closed()));
    let replacements = groups.iter().flat_map(|lines| chained(lines, how)).collect();
    slots::replace(scene, replacements);
    Ok(())
}

/// Each chain takes the place of its earliest piece.
fn chained(lines: &Lines, how: Settings) -> Vec<Replacement> {
    let mut replacements = Vec::new();
    for chain in chains::of_curves(&lines.curves, how.distance, how.loops) {
        let pieces = || chain.links.iter().map(|&(piece, _)| piece);
        let first = pieces().min();
        replacements.extend(pieces().map(|piece| {
            let whole = (Some(piece) == first).then(|| Arc::new(chain.curve(&lines.curves)));
            (lines.slots[piece], Vec::from_iter(whole))
        }));
    }
    replacements
}
