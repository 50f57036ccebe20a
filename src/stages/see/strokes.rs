//! The centre line of a stroke, where it shows: where the screen would look different without it.

use std::sync::Arc;

use kurbo::Vec2;

use super::map::{Coat, Finding, Kind, Look, Map, Pile, composite};
use super::screen::{Depths, Screen, WIDEST_LINE};
use crate::base::colour::Rgba;
use crate::geometry::curve::Curve;
use crate::geometry::region::Spans;
use crate::model::{Paint, Shape, Style};
use crate::stages::Settings;

/// A wide stroke hides one of another colour if it is this many times as wide. Pen lines that cross stay whole.
const WIDER: f64 = 3.0;
/// If it is at least half as wide, it hides the other unless that comes out again within so many of its widths.
const HALF_AS_WIDE: f64 = 0.5;
const ALONG: f64 = 3.0;
/// So many such strokes near one curve are a tangle of marker lines, which all stay whole.
const TANGLE: usize = 64;
/// As a share of a stroke's width: how far from its centre its margins are tried.
const MARGIN: f64 = 0.45;

pub(super) struct CentreLine<'a> {
    map: &'a Map,
    style: Style,
    width: f64,
    look: Look,
    depths: Depths,
    is_wide: bool,
    error: f64,
}

impl<'a> CentreLine<'a> {
    /// Of the shape with this index. Without a stroke, its edge counts as a hairline on its fill.
    pub fn new(screen: &'a Screen, shapes: &[Shape], index: usize, how: &Settings) -> Self {
        let shape = &shapes[index];
        let style = shape.traced().map(|(_, style)| style).unwrap_or_default();
        let (width, paint) =
            shape.stroke.as_ref().map_or((0.0, &Paint::Solid), |own| (own.pen.width, &own.pen.paint));
        let mut look = screen.paper.look(style, paint, shape.source.file, false);
        // Artists lay thousands of faint lines over each other, of which none would show alone.
        look.colour.alpha = 1.0;
        let is_wide = width * how.scale > WIDEST_LINE;
        Self {
            map: &screen.map,
            style,
            width,
            look,
            depths: screen.depths[index],
            is_wide,
            error: how.input_error(),
        }
    }

    /// The parts of one of the stroke's curves, each with its style if it shows.
    pub fn divide(&self, curve: &Arc<Curve>) -> Vec<(Arc<Curve>, Option<Style>)> {
        let needs_ground = self.may_match_ground(curve);
        let counts = |depth: usize| {
            if self.is_over(depth) {
                self.may_hide(depth, WIDER)
            } else {
                needs_ground && self.is_ground(depth)
            }
        };
        let found = self.map.along(curve, &counts, &|piles, point, normal| {
            let style = self.shown(piles, point);
            if style.is_some() || !self.is_wide || piles.iter().all(|pile| self.is_covered(pile)) {
                let is_local = self.look.paint.gradient().is_some()
                    || piles.iter().any(|pile| self.map.has_gradient(pile));
                return Finding { value: style, is_local };
            }
            // Its centre has the colour of the ground, but its margins may reach beyond that.
            let margins = [MARGIN, -MARGIN].map(|share| point + normal * (share * self.width));
            let shows =
                margins.into_iter().any(|point| self.changes(&self.map.pile_at(point, &counts), point));
            Finding { value: shows.then_some(self.style), is_local: true }
        });
        match self.overpainted(curve) {
            Some(widths) => self.cut(only_crossings(&found, &widths, curve), curve),
            None => self.cut(found, curve),
        }
    }

    /// The same, where only the covers whose depth `counts` hide it, and the ground does not matter.
    pub fn uncovered(
        &self,
        curve: &Arc<Curve>,
        counts: &dyn Fn(usize) -> bool,
    ) -> Vec<(Arc<Curve>, Option<Style>)> {
        let counts = |depth: usize| self.is_over(depth) && self.may_hide(depth, WIDER) && counts(depth);
        let found = self.map.along(curve, &counts, &|piles, _, _| {
            let shows = piles.iter().any(|pile| !self.is_covered(pile));
            Finding { value: shows.then_some(self.style), is_local: false }
        });
        self.cut(found, curve)
    }

    fn cut(&self, found: Spans<Option<Style>>, curve: &Arc<Curve>) -> Vec<(Arc<Curve>, Option<Style>)> {
        found.without_grazes(curve, self.error, |style| style.is_some()).divide(curve, self.error)
    }

    /// The width of the later stroke, at least half as wide, that the curve lies under; `None` if that is not asked.
    fn overpainted(&self, curve: &Curve) -> Option<Spans<Option<f64>>> {
        let counts = |depth: usize| {
            let coat = &self.map.coats[depth];
            coat.is_band()
                && self.is_over(depth)
                && coat.look.paint.is_opaque()
                && self.may_hide(depth, HALF_AS_WIDE)
        };
        if self.map.coats.is_empty() {
            return None;
        }
        let near = self.map.near(curve.bounds()).filter(|&depth| counts(depth)).take(TANGLE).count();
        if near == 0 || near == TANGLE {
            return None;
        }
        Some(self.map.along(curve, &counts, &|[left, right], _, _| {
            let value =
                left.first().filter(|_| !right.is_empty()).and_then(|&depth| self.map.coats[depth].width());
            Finding { value, is_local: false }
        }))
    }

    fn is_under(&self, depth: usize) -> bool {
        depth < self.depths.under_stroke
    }

    /// Whether a coat under it may matter. The band of a stroke like itself does not.
    fn is_ground(&self, depth: usize) -> bool {
        let coat = &self.map.coats[depth];
        self.is_under(depth)
            && !matches!(coat.look.paint, Paint::Unstated)
            && !(coat.is_band() && coat.look.colour.looks_like(self.look.colour))
    }

    fn is_over(&self, depth: usize) -> bool {
        !self.is_under(depth) && Some(depth) != self.depths.band
    }

    /// A stroke may only if it is so many times `wider`, or in the paper's colour.
    fn may_hide(&self, depth: usize, wider: f64) -> bool {
        let Coat { kind, look, .. } = &self.map.coats[depth];
        let Kind::Band(width) = *kind else { return !matches!(look.paint, Paint::Unstated) };
        (look.is_paper || width >= wider * self.width) && !look.colour.looks_like(self.look.colour)
    }

    fn is_covered(&self, pile: &Pile) -> bool {
        pile.iter().any(|&depth| self.is_over(depth) && self.map.coats[depth].look.paint.is_opaque())
    }

    /// Most strokes are unlike all that lies under them, which then need not be looked up.
    fn may_match_ground(&self, curve: &Curve) -> bool {
        let may_match = |depth: usize| {
            let coat = &self.map.coats[depth];
            self.is_ground(depth)
                && !coat.is_band()
                && (coat.look.paint.gradient().is_some() || coat.look.colour.looks_like(self.look.colour))
        };
        self.look.is_paper
            || self.look.paint.gradient().is_some()
            || (!self.map.coats.is_empty() && self.map.near(curve.bounds()).any(may_match))
    }

    /// A stroke in the paper's colour has no pen, and takes that of the paint that it parts.
    fn shown(&self, piles: [&Pile; 2], point: Vec2) -> Option<Style> {
        let mut shown = piles.into_iter().filter(|pile| self.changes(pile, point));
        if !self.look.is_paper {
            return shown.next().map(|_| self.style);
        }
        let is_ground = |&depth: &usize| {
            let coat = &self.map.coats[depth];
            self.is_under(depth) && !coat.is_band() && !coat.look.is_paper
        };
        shown
            .filter_map(|pile| pile.iter().copied().find(is_ground))
            .max()
            .map(|depth| self.map.coats[depth].style)
    }

    /// Whether the stroke changes a pile's colour, either with the bands under it or without them.
    fn changes(&self, pile: &Pile, point: Vec2) -> bool {
        if matches!(self.look.paint, Paint::Unstated) {
            return !self.is_covered(pile);
        }
        let (over, under) = pile.split_at(pile.partition_point(|&depth| self.is_over(depth)));
        let paint = |&depth: &usize| {
            let look = &self.map.coats[depth].look;
            (look.at(Some(point)), look.paint.groups())
        };
        let groups = self.look.paint.groups();
        let colour = |own: Rgba, with_bands: bool| {
            let under = under.iter().rev().filter(|&&depth| with_bands || !self.map.coats[depth].is_band());
            composite(
                self.map.paper,
                under.map(paint).chain([(own, groups)]).chain(over.iter().rev().map(paint)),
                groups,
            )
        };
        let differs = |with_bands| {
            !colour(self.look.at(Some(point)), with_bands).looks_like(colour(Rgba::default(), with_bands))
        };
        differs(false) || (under.iter().any(|&depth| self.map.coats[depth].is_band()) && differs(true))
    }
}

/// Hides what lies under other strokes of these widths, unless it merely crosses them and shows on both sides.
#[inline(never)]
fn only_crossings(
    found: &Spans<Option<Style>>,
    widths: &Spans<Option<f64>>,
    curve: &Curve,
) -> Spans<Option<Style>> {
    // Each stretch's style if it may show, and whether it lies under a stroke.
    let stretches = found.zip(widths, |style, width| (style, width.filter(|_| style.is_some())));
    let stretches = stretches.map_by_length(curve, |(style, width), is_shorter| match width {
        Some(width) if !is_shorter(ALONG * width) => (None, false),
        _ => (style, width.is_some()),
    });
    let (stretches, mut kept) = (Vec::from_iter(stretches.iter()), Spans::new());
    let shows = |index: Option<usize>| {
        index.and_then(|index| stretches.get(index)).is_some_and(|(.., (style, _))| style.is_some())
    };
    for (index, &(_, end, (style, is_under))) in stretches.iter().enumerate() {
        let mut beside = [index.checked_sub(1), Some(index + 1)];
        if curve.is_closed() {
            beside = [index + stretches.len() - 1, index + 1].map(|other| Some(other % stretches.len()));
        }
        kept.push(end, style.filter(|_| !is_under || beside.into_iter().all(shows)));
    }
    kept
}
