//! The picture, seen so that the rules in question run along x, and cut across them into strips.

use kurbo::Vec2;

use crate::fit::trace::raster::{Grey, Mask};

/// The picture's longer side has this many strips. Over one of them even a curled page's rule is straight.
const STRIPS: usize = 64;
/// In a narrower strip, the stroke of a letter would pass for a rule.
const NARROWEST_STRIP: usize = 20;
/// A lens blurs any rule over this many pixels to each side.
const BLUR: usize = 3;
/// A sheet is at most this many times as long as half of one of its rules is wide.
const SIDE_PER_REACH: usize = 800;

#[derive(Clone, Copy)]
pub(super) struct Axis<'a> {
    /// Whether x runs down the picture.
    is_upright: bool,
    off: Option<&'a Mask>,
    pub length: usize,
    pub breadth: usize,
    pub strips: usize,
    /// The width of a strip.
    pub step: f64,
    /// More than half a usual rule's width.
    pub reach: usize,
}

impl<'a> Axis<'a> {
    pub fn new(darkness: &Grey, off: Option<&'a Mask>, is_upright: bool) -> Self {
        let (width, height, side) = (darkness.width, darkness.height, darkness.longer_side());
        let (length, breadth) = if is_upright { (height, width) } else { (width, height) };
        let strips = (length / (side / STRIPS).max(NARROWEST_STRIP)).max(1);
        let (step, reach) = (length as f64 / strips as f64, BLUR + side / SIDE_PER_REACH);
        Self { is_upright, off, length, breadth, strips, step, reach }
    }

    /// The x of a strip's middle.
    pub fn middle(&self, strip: usize) -> f64 {
        (strip as f64 + 0.5) * self.step - 0.5
    }

    /// Interpolates between values that belong to the middles of the strips, and goes straight on beyond them.
    pub fn between_strips(&self, values: &[f64], x: usize) -> f64 {
        let place = (x as f64 + 0.5) / self.step - 0.5;
        let before = (place as usize).min(self.strips - 2);
        values[before] + (values[before + 1] - values[before]) * (place - before as f64)
    }

    /// Where a pixel is among the picture's own.
    pub fn index(&self, x: usize, y: usize) -> usize {
        if self.is_upright { x * self.breadth + y } else { y * self.length + x }
    }

    /// The nearest pixel's darkness. There is none beyond the frame.
    pub fn shade(&self, darkness: &Grey, point: Vec2) -> u8 {
        self.nearest(point).map_or(0, |index| darkness.pixels[index])
    }

    pub fn is_on_sheet(&self, point: Vec2) -> bool {
        self.nearest(point).is_some_and(|index| !self.off.is_some_and(|off| off.pixels[index]))
    }

    fn nearest(&self, point: Vec2) -> Option<usize> {
        let (x, y) = (point.x + 0.5, point.y + 0.5);
        let is_inside = x >= 0.0 && y >= 0.0 && x < self.length as f64 && y < self.breadth as f64;
        is_inside.then(|| self.index(x as usize, y as usize))
    }
}
