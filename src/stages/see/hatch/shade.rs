//! With which pen a place of the map is hatched, and how densely.

use kurbo::Vec2;

use crate::base::colour::{Colour, Rgba};
use crate::model::{Header, Ink, Operation, Paint, Style};
use crate::stages::see::map::{Coat, Map, Pile};
use crate::stages::see::pens::{PenSet, tone};

/// Tones come in steps, so that areas of about one tone share their rows. This many steps halve the density.
const STEPS_TO_A_HALF: u8 = 3;
/// The lightest step. Lines that are further apart look like strays, and not like a tint.
const LIGHTEST: u8 = 9;
/// A pen's line is narrower than the spacing, so full hatching is no solid colour. This power of the tone gives
/// the middle tones enough ink.
const GAMMA: f64 = 0.9;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Shade {
    pub style: Style,
    /// From 0 for full hatching.
    pub step: u8,
    /// Whether a gradient changes it from place to place.
    pub is_graded: bool,
    /// How the pen looks.
    pen: Rgba,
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
    (-f64::from(step) / f64::from(STEPS_TO_A_HALF)).exp2()
}

impl Shader<'_> {
    pub fn likeness(&self, shade: Shade) -> Likeness {
        (self.header.operation(shade.style), shade.step)
    }

    /// Each coat whose pen is wanted at a place, with the colour that it is to show.
    fn paints(&self, pile: &Pile) -> Vec<(&Coat, Rgba)> {
        let coats = pile.iter().map(|&depth| &self.map.coats[depth]);
        if !self.mixes(pile) {
            return coats.filter(|coat| !coat.look.is_paper).map(|coat| (coat, coat.look.colour)).collect();
        }
        let colour = self.map.colour(pile, None, |_| true);
        let main = self.main_coat(pile).filter(|_| !colour.looks_like(self.map.paper));
        Vec::from_iter(main.map(|coat| (coat, colour)))
    }

    /// Whether a pile's coats make one colour.
    fn mixes(&self, pile: &Pile) -> bool {
        self.hides && !pile.iter().any(|&depth| matches!(self.map.coats[depth].look.paint, Paint::Unstated))
    }

    pub fn is_inked(&self, pile: &Pile) -> bool {
        !self.paints(pile).is_empty()
    }

    /// The colours that are wanted at a point, each with the style of its coat.
    pub fn colours(&self, pile: &Pile, point: Vec2) -> Vec<(Colour, Style)> {
        let local = self.mixes(pile).then(|| self.map.colour(pile, Some(point), |_| true));
        let paints =
            self.paints(pile).into_iter().filter(|_| local.is_none_or(|own| !own.looks_like(self.map.paper)));
        paints.map(|(coat, mean)| (local.unwrap_or(mean).colour(), coat.style)).collect()
    }

    /// Chosen or not, and at most one for each operation. Blank paper has none.
    pub fn shades(&self, pile: &Pile) -> Vec<Shade> {
        let ends = (self.mixes(pile) && self.map.has_gradient(pile)).then(|| self.map.extremes(pile));
        let mut shades = Vec::new();
        for shade in self.paints(pile).into_iter().filter_map(|(coat, colour)| self.shade(coat, colour, ends))
        {
            if shades.iter().all(|&other| self.likeness(other).0 != self.likeness(shade).0) {
                shades.push(shade);
            }
        }
        shades
    }

    /// The coat that gives most to a pile's colour, of those that have a pen.
    fn main_coat(&self, pile: &Pile) -> Option<&Coat> {
        let (mut main, mut most, mut rest) = (None, 0.0, 1.0);
        for coat in pile.iter().map(|&depth| &self.map.coats[depth]) {
            let share = rest * coat.look.opacity();
            if share > most && !coat.look.is_paper {
                (main, most) = (Some(coat), share);
            }
            rest -= share;
        }
        main
    }

    /// `ends` are those of its gradients, if it has any.
    fn shade(&self, coat: &Coat, colour: Rgba, ends: Option<[Rgba; 2]>) -> Option<Shade> {
        let (mut style, mut pen) = (Style { ink: Ink::Hatch, ..coat.style }, coat.look.colour);
        if let Some(pens) = self.pens {
            let (_, nearest) = pens.nearest(colour.colour());
            (style.colour, pen) = (Some(nearest), nearest.into());
        }
        let mut step = self.step(colour, pen);
        if let Some(ends) = ends.filter(|_| self.pens.is_some()) {
            // It takes the grid of its darkest end, and leaves out rows where it is lighter than that.
            step = ends.iter().map(|&end| self.step(end, pen)).fold(step, u8::min);
        }
        (step <= LIGHTEST).then_some(Shade { style, step, is_graded: ends.is_some(), pen })
    }

    fn step(&self, colour: Rgba, pen: Rgba) -> u8 {
        let tone = tone(colour, pen, self.map.paper).powf(GAMMA);
        (-tone.log2() * f64::from(STEPS_TO_A_HALF)).round() as u8
    }

    /// Whether a graded shade has its line in this row at a point. Rows go by halves, as an engraver's do, so that
    /// those which stay are evenly spaced.
    pub fn has_line(&self, shade: Shade, pile: &Pile, row: i64, point: Vec2) -> bool {
        let colour = self.map.colour(pile, Some(point), |_| true);
        if colour.looks_like(self.map.paper) || self.pens.is_none() {
            return !colour.looks_like(self.map.paper);
        }
        let step = self.step(colour, shade.pen);
        let halvings = step.saturating_sub(shade.step).saturating_add(STEPS_TO_A_HALF / 2) / STEPS_TO_A_HALF;
        step <= LIGHTEST && row.trailing_zeros() >= u32::from(halvings)
    }
}
