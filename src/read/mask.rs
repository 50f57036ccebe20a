//! Masks as clips: white shapes add to what is let through, and black ones take from it.

use std::sync::Arc;

use crate::base::colour::Rgba;
use crate::geometry::curve::Curve;
use crate::geometry::region::Region;
use crate::model::OPAQUE;

/// What stands for a blend mode or a soft mask, through which some of the ground shows.
pub(super) const HALF: f64 = 0.5;
/// After this many changes between black and white, the region is worked out, so that its tree stays shallow.
const MOST_CHANGES: usize = 16;
/// Of red, green and blue, as CSS Masking has them.
const LUMINANCE: [f64; 3] = [0.2125, 0.7154, 0.0721];
/// Editors write #fefefe for white, and #231f20 for black.
const BLACKEST_GREY: f64 = 0.15;

/// How much of a mask a clip can stand for.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) enum Likeness {
    /// It holds a picture or a pattern.
    None,
    /// It fades. The clip lets through whatever shows at all.
    Rough,
    #[default]
    Exact,
}

/// A shape's paint in a mask.
#[derive(Clone, Copy)]
pub(super) struct Shade {
    /// From 0, which lets nothing through, to 1.
    pub lightness: f64,
    pub alpha: f64,
}

pub(super) fn luminance(colour: Rgba) -> f64 {
    colour.channels.iter().zip(LUMINANCE).map(|(a, b)| a * b).sum()
}

#[derive(Default)]
pub(super) struct Mask {
    /// In paint order, each with whether it lets through.
    shapes: Vec<(Region, bool)>,
    likeness: Likeness,
}

impl Mask {
    pub fn lower(&mut self, likeness: Likeness) {
        if likeness < self.likeness {
            self.likeness = likeness;
        }
    }

    /// Paints a region on top. It has no shade if its paint varies.
    pub fn add(&mut self, region: Region, shade: Option<Shade>) {
        let lightness = shade.filter(|shade| shade.alpha > OPAQUE).map(|shade| shade.lightness);
        let is_black = lightness.is_some_and(|lightness| lightness < BLACKEST_GREY);
        if !is_black && lightness.is_none_or(|lightness| lightness < 1.0 - BLACKEST_GREY) {
            self.lower(Likeness::Rough);
        }
        // See-through black only dims.
        if is_black || shade.is_none_or(|shade| shade.alpha > 0.0 && shade.lightness >= BLACKEST_GREY) {
            self.shapes.push((region, !is_black));
        }
    }

    /// What it lets through. `slack` says how near some curves a point is on them.
    pub fn region(self, slack: impl Fn(&[Arc<Curve>]) -> f64) -> (Region, Likeness) {
        let mut open = Region::union(&[]);
        for (number, alike) in self.shapes.chunk_by(|a, b| a.1 == b.1).enumerate() {
            let shapes = Region::union(&alike.iter().map(|shape| shape.0.clone()).collect::<Vec<_>>());
            open = match alike[0].1 {
                true if number == 0 => shapes,
                true => Region::union(&[open, shapes]),
                false => open.without(&shapes),
            };
            if (number + 1).is_multiple_of(MOST_CHANGES) {
                let (rings, rule) = open.filling();
                open = Region::within(&rings, rule, slack(&rings));
            }
        }
        (open, self.likeness)
    }
}
