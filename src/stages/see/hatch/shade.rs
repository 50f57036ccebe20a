//! With which pen a place of the map is hatched, and how densely.

use kurbo::Vec2;

use crate::base::colour::{Colour, Rgba};
use crate::base::portable::Portable;
use crate::model::{Header, Ink, Operation, Paint, Style};
use crate::stages::see::map::{Coat, Map, Pile, composite};
use crate::stages::see::pens::{PenSet, tone};

/// Tones come in steps, so that areas of about one tone share their rows. This many steps halve the density.
const STEPS_TO_A_HALF: f64 = 3.0;
/// The lightest step. Lines that are further apart look like strays, and not like a tint.
const LIGHTEST: u8 = 9;
/// A pen's line is narrower than the spacing, so full hatching is no solid colour. This power of the tone gives
/// the middle tones enough ink.
const GAMMA: f64 = 0.9;

#[derive(Clone, Copy)]
pub(super) struct Shade {
    pub style: Style,
    /// From 0 for full hatching.
    pub step: u8,
}

/// What is alike in the shades of neighbours whose lines run on from one into the other.
pub(super) type Likeness = (Operation, u8);

pub(super) struct Shader<'a> {
    pub map: &'a Map,
    pub header: &'a Header,
    pub pens: Option<&'a PenSet>,
    /// Whether a place has only the paint that shows. If not, it has that of every operation.
    pub hides: bool,
}

/// The share of full hatching that a step has.
pub(super) fn density(step: u8) -> f64 {
    0.5.power(f64::from(step) / STEPS_TO_A_HALF)
}

impl Shader<'_> {
    pub fn likeness(&self, shade: Shade) -> Likeness {
        (self.header.operation(shade.style), shade.step)
    }

    /// Whether a pile's shades change from place to place.
    pub fn is_graded(&self, pile: &Pile) -> bool {
        self.mixes(pile) && self.map.has_gradient(pile)
    }

    /// Whether a pile's coats make one colour.
    fn mixes(&self, pile: &Pile) -> bool {
        self.hides && !pile.iter().any(|&depth| matches!(self.map.coats[depth].look.paint, Paint::Unstated))
    }

    /// Each coat whose pen is wanted at a point, with the colour that it is to show.
    fn paints(&self, pile: &Pile, point: Vec2) -> Vec<(&Coat, Rgba)> {
        if !self.mixes(pile) {
            let coats = pile.iter().map(|&depth| &self.map.coats[depth]);
            return coats.filter(|coat| !coat.look.is_paper).map(|coat| (coat, coat.look.colour)).collect();
        }
        let colour = self.map.colour(pile, Some(point), |_| true);
        let main =
            self.map.main_coat(pile, Some(point), |_| true).filter(|_| !colour.looks_like(self.map.paper));
        Vec::from_iter(main.map(|coat| (coat, colour)))
    }

    /// The colours that are wanted at a point, each with the style of its coat.
    pub fn colours(&self, pile: &Pile, point: Vec2) -> Vec<(Colour, Style)> {
        self.paints(pile, point).into_iter().map(|(coat, colour)| (coat.wanted(colour), coat.style)).collect()
    }

    /// Chosen or not, and at most one for each operation. Blank paper has none.
    pub fn shades(&self, pile: &Pile, point: Vec2) -> Vec<Shade> {
        let mut shades = Vec::new();
        for (coat, mut colour) in self.paints(pile, point) {
            let (mut style, mut pen) = (Style { ink: Ink::Hatch, ..coat.style }, coat.look.colour);
            if let Some(pens) = self.pens {
                let nearest = pens.nearest(coat.wanted(colour));
                style.colour = Some(nearest);
                pen = if coat.look.is_contrast { pen } else { nearest.into() };
            } else if self.is_graded(pile) {
                colour = self.in_mean_colours(pile, point);
            }
            let mut halvings = -tone(colour, pen, self.map.paper).power(GAMMA).binary_logarithm();
            if halvings > 1.0 && self.shows_gradient(pile, point) {
                // Sparse lines that changed their grid at each step would be loose dashes. So every other one ends.
                halvings = halvings.round();
            }
            let step = (halvings * STEPS_TO_A_HALF).round() as u8;
            let shade = Shade { style, step };
            if step <= LIGHTEST
                && shades.iter().all(|&other| self.likeness(other).0 != self.likeness(shade).0)
            {
                shades.push(shade);
            }
        }
        shades
    }

    /// Whether a point would look different without its gradients.
    fn shows_gradient(&self, pile: &Pile, point: Vec2) -> bool {
        let colour = |test: fn(&Coat) -> bool| self.map.colour(pile, Some(point), test);
        self.is_graded(pile)
            && !colour(|_| true).looks_like(colour(|coat| coat.look.paint.gradient().is_none()))
    }

    /// A pile's colour if each gradient, which has a pen of its mean colour, changed only in its opacity.
    fn in_mean_colours(&self, pile: &Pile, point: Vec2) -> Rgba {
        let looks = pile.iter().rev().map(|&depth| &self.map.coats[depth].look);
        let paints = looks
            .map(|look| (Rgba { alpha: look.at(Some(point)).alpha, ..look.colour }, look.paint.groups()));
        composite(self.map.paper, paints, &[])
    }
}
