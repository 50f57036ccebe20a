//! The picture as a map, in which every place has the paint that shows there.
//!
//! The map is never built as faces. It is a list of coats, each a region with its paint, and it answers one
//! question: which coats lie on each side of a curve, all along it. It asks them from the top, and stops where
//! both sides have reached an opaque one. So curves are cut where they truly cross, and a deep pile costs little
//! more than its top.

mod along;
mod coat;
mod nests;

use kurbo::{Rect, Vec2};

pub(super) use along::Finding;
pub(super) use coat::{Coat, Kind, Look, composite};

use crate::base::colour::Rgba;
use crate::geometry::index::{Boxes, around};
use nests::Nests;

/// The depths of the coats at one place, from the top down to the first that covers.
pub(super) type Pile = [usize];

pub(super) struct Map {
    /// From the bottom to the top. A coat's index is its depth.
    pub coats: Vec<Coat>,
    pub paper: Rgba,
    /// What is this near an edge is on it.
    pub slack: f64,
    boxes: Boxes,
    nests: Nests,
}

impl Map {
    pub fn new(coats: Vec<Coat>, paper: Rgba, slack: f64) -> Self {
        let boxes = Boxes::new(coats.iter().map(|coat| coat.region.bounds()).collect());
        Self { nests: Nests::new(&coats), coats, paper, slack, boxes }
    }

    /// The depths of the coats that may reach into a rectangle, in no particular order.
    pub fn near(&self, area: Rect) -> impl Iterator<Item = usize> {
        self.boxes.near(area)
    }

    /// The pile at a point, of the coats whose depth `counts`.
    pub fn pile_at(&self, point: Vec2, counts: &dyn Fn(usize) -> bool) -> Vec<usize> {
        let mut near: Vec<usize> = self.near(around(point, 0.0)).filter(|&depth| counts(depth)).collect();
        near.sort_unstable();
        self.pile_of(near.into_iter().rev().filter(|&depth| self.coats[depth].region.contains(point)))
            .collect()
    }

    /// Of depths from the top, those that show.
    pub fn pile_of(&self, depths: impl Iterator<Item = usize>) -> impl Iterator<Item = usize> {
        let mut is_covered = false;
        depths.take_while(move |&depth| !std::mem::replace(&mut is_covered, self.coats[depth].covers))
    }

    /// What the coats that pass a test make of the paper. Without a point, each gradient is its mean.
    pub fn colour(&self, pile: &Pile, point: Option<Vec2>, test: impl Fn(&Coat) -> bool) -> Rgba {
        let coats = pile.iter().rev().map(|&depth| &self.coats[depth]).filter(|coat| test(coat));
        composite(self.paper, coats.map(|coat| (coat.look.at(point), coat.look.paint.groups())), &[])
    }

    /// The coat that gives most to a pile's colour, of those that have a pen and pass a test.
    pub fn main_coat(&self, pile: &Pile, point: Option<Vec2>, test: impl Fn(&Coat) -> bool) -> Option<&Coat> {
        let (mut main, mut most, mut rest) = (None, 0.0, 1.0);
        for coat in pile.iter().map(|&depth| &self.coats[depth]).filter(|coat| test(coat)) {
            let share = rest * coat.look.opacity(point);
            if share > most && !coat.look.is_paper {
                (main, most) = (Some(coat), share);
            }
            rest -= share;
        }
        main
    }

    /// Whether a pile's colour changes from place to place.
    pub fn has_gradient(&self, pile: &Pile) -> bool {
        pile.iter().any(|&depth| self.coats[depth].look.paint.gradient().is_some())
    }
}
