//! The edge of a coat, where it is a border between two paints.
//!
//! Where the edges of several coats run together, the top one stands for them all, so a border is found once.

use std::sync::Arc;

use kurbo::Vec2;

use super::map::{Coat, Finding, Kind, Map, Pile};
use crate::geometry::curve::Curve;
use crate::model::{Choice, Paint, Style};
use crate::stages::Settings;

/// In finished millimetres. A border stays whole where two gradients agree for a shorter way.
const SHORTEST_FADE: f64 = 1.0;
/// In widths of a stroke. An edge that shows only against that stroke, and for a shorter way, merely crosses it.
const CROSSING: f64 = 2.0;

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Hidden,
    /// A gradient makes both sides alike here.
    Faded,
    Drawn(Style),
    /// It shows only against a stroke of this width.
    OnBand(Style, f64),
}

pub(super) struct Border<'a> {
    pub map: &'a Map,
    pub depth: usize,
    pub how: &'a Settings<'a>,
}

impl Border<'_> {
    /// The parts of one of the coat's rings, each with its style if it is a border.
    pub fn divide(&self, ring: &Arc<Curve>) -> Vec<(Arc<Curve>, Option<Style>)> {
        let Self { map, how, .. } = *self;
        let counts = |depth: usize| !(map.coats[depth].is_band() && map.coats[depth].look.is_paper);
        let is_paper =
            |depth: usize| map.coats[depth].look.is_paper && map.coats[depth].look.paint.gradient().is_none();
        if is_paper(self.depth) && map.near(ring.bounds()).all(is_paper) {
            return vec![(ring.clone(), None)];
        }
        // A later cover either hides the edge or takes it over.
        let decides = |depth: usize| {
            let Coat { kind, covers, style, .. } = &map.coats[depth];
            depth > self.depth && *covers && *kind == Kind::Area && style.choice != Choice::Skipped
        };
        let found = map.along_until(ring, &counts, &decides, &|piles, point, _| self.judge(piles, point));
        let found = found.without_short(ring, SHORTEST_FADE / how.scale, |verdict| verdict == Verdict::Faded);
        let styles = found.map_by_length(ring, |verdict, is_shorter| match verdict {
            Verdict::Drawn(style) => Some(style),
            Verdict::OnBand(style, width) if !is_shorter(CROSSING * width) => Some(style),
            _ => None,
        });
        // However short a piece is, it may link two other borders.
        styles.divide(ring, how.input_error())
    }

    fn judge(&self, piles: [&Pile; 2], point: Vec2) -> Finding<Verdict> {
        let Some([inner, outer]) = self.own_edge(piles) else {
            return Finding { value: Verdict::Hidden, is_local: false };
        };
        let (map, own) = (self.map, &self.map.coats[self.depth]);
        if matches!(own.look.paint, Paint::Unstated) {
            return Finding { value: Verdict::Drawn(own.style), is_local: false };
        }
        let differs = |test: fn(&Coat) -> bool| {
            !map.colour(inner, Some(point), test).looks_like(map.colour(outer, Some(point), test))
        };
        let is_local = map.has_gradient(inner) || map.has_gradient(outer);
        let band =
            outer.iter().filter(|&&depth| depth < self.depth).find_map(|&depth| map.coats[depth].width());
        let value = match (self.style(inner, outer), band) {
            (Some(style), _) if differs(|coat| !coat.is_band()) => Verdict::Drawn(style),
            (Some(style), Some(width)) if differs(|_| true) => Verdict::OnBand(style, width),
            _ if is_local => Verdict::Faded,
            _ => Verdict::Hidden,
        };
        Finding { value, is_local }
    }

    /// The piles on the coat's side and on the other, if it is the top one that ends here and no stroke covers that.
    fn own_edge<'p>(&self, [left, right]: [&'p Pile; 2]) -> Option<[&'p Pile; 2]> {
        let holds = |pile: &Pile, depth: usize| pile.binary_search_by(|other| depth.cmp(other)).is_ok();
        let [inner, outer] = match (holds(left, self.depth), holds(right, self.depth)) {
            (true, false) => [left, right],
            (false, true) => [right, left],
            _ => return None,
        };
        let takes_edge = |depth: usize| {
            let Coat { kind, look, style, .. } = &self.map.coats[depth];
            let ends_here = holds(inner, depth) != holds(outer, depth);
            match kind {
                Kind::Area => {
                    ends_here && style.choice != Choice::Skipped && !matches!(look.paint, Paint::Unstated)
                }
                Kind::Wash => false,
                Kind::Band(_) => !ends_here && look.paint.is_opaque(),
            }
        };
        let mut over = inner.iter().chain(outer).filter(|&&depth| depth > self.depth);
        (!over.any(|&depth| takes_edge(depth))).then_some([inner, outer])
    }

    /// That of the paint on the coat's side, or if the coat has the paper's colour, of the paint under it.
    fn style(&self, inner: &Pile, outer: &Pile) -> Option<Style> {
        let map = self.map;
        let sides = if map.coats[self.depth].look.is_paper { [outer, inner] } else { [inner, outer] };
        // A faint shadow on yellow is a darker yellow, and not black.
        let tests: [fn(&Coat) -> bool; 2] = [|coat| !coat.is_band(), |_| true];
        let found = tests.into_iter().find_map(|test| {
            sides
                .into_iter()
                .find_map(|pile| Some((map.main_coat(pile, None, test)?, map.colour(pile, None, test))))
        });
        let Some((coat, seen)) = found else {
            // A gradient that is nearly all paper still has a pen for the rest.
            let mut coats = inner.iter().chain(outer).map(|&depth| &map.coats[depth]);
            return coats.find(|coat| coat.look.paint.gradient().is_some()).map(|coat| coat.style);
        };
        let is_mixed = self.how.options.pens.is_some() && !seen.looks_like(map.paper);
        Some(if is_mixed { Style { colour: Some(coat.wanted(seen)), ..coat.style } } else { coat.style })
    }
}
