//! The edge of the ink, finer than a pixel.

use std::collections::HashSet;

use kurbo::Vec2;

use super::ink::Ink;
use crate::fit::skeleton::line::{self, unit};
use crate::fit::trace::raster::{Mask, Patch};

/// A loop with fewer sides of pixels than this goes round a square of two by two at most, which has no shape.
const LEAST_SIDES: usize = 9;
/// Smoothing over this many points takes out the steps of the pixels.
const STEPS: f64 = 1.2;

/// A place on the ink's edge.
#[derive(Clone, Copy)]
pub(super) struct EdgePoint {
    pub place: Vec2,
    pub outward: Vec2,
}

impl EdgePoint {
    /// Where the middle of a pen of this width was when it left this point.
    pub fn pen(self, width: f64) -> Vec2 {
        self.place - self.outward * (width / 2.0)
    }
}

/// Points `spacing` pixels apart round one outline, except where the ink is solid.
pub(super) fn sample(mut outline: Vec<Vec2>, spacing: f64, solid: Option<&Mask>) -> Vec<EdgePoint> {
    outline.push(outline[0]);
    let ring = line::resampled(&outline);
    let (guide, count) = (line::smoothed(&ring, spacing, true), ring.len() - 1);
    let mut samples = Vec::new();
    for index in (0..count).step_by(spacing as usize) {
        let outward = -unit(guide[index + 1] - guide[(index + count - 1) % count]).turn_90();
        if !solid.is_some_and(|solid| solid.nearest(ring[index] - outward)) {
            samples.push(EdgePoint { place: ring[index], outward });
        }
    }
    samples
}

/// The closed edges of one patch of `area`, its holes included. Each has the ink on its right.
pub(super) fn outlines(patch: &Patch, area: &Mask, ink: &Ink) -> Vec<Vec<Vec2>> {
    let (mut loops, mut seen) = (Vec::new(), HashSet::new());
    for run in &patch.0 {
        // A side between ink and paper is a pixel and the way out of it. Every loop has one that faces left.
        let (mut index, mut way, mut points) = (run.start, 0, Vec::new());
        while way != 0 || seen.insert(index) {
            points.push(crossing(index, step(area, index, way), ink));
            let ahead = step(area, index, way + 1);
            let round_the_corner = step(area, ahead, way);
            if area.pixels[round_the_corner] {
                (index, way) = (round_the_corner, (way + 3) % 4);
            } else if area.pixels[ahead] {
                index = ahead;
            } else {
                way = (way + 1) % 4;
            }
        }
        if points.len() >= LEAST_SIDES {
            points.push(points[0]);
            let mut smooth = line::faired(&points, STEPS, true);
            smooth.pop();
            loops.push(smooth);
        }
    }
    loops
}

/// The pixel beside another. The ways are numbered clockwise from the left.
fn step(area: &Mask, index: usize, way: usize) -> usize {
    let width = area.width as isize;
    index.wrapping_add_signed([-1, -width, 1, width][way % 4])
}

/// Where the darkness passes that of the edge, between a pixel of ink and one of paper.
fn crossing(inner: usize, outer: usize, ink: &Ink) -> Vec2 {
    let [high, low] =
        [inner, outer].map(|index| f64::from(ink.darkness.pixels[index]) - f64::from(ink.edge.pixels[index]));
    let share = if high > 0.0 && low <= 0.0 { high / (high - low) } else { 0.5 };
    ink.mask.place(inner).lerp(ink.mask.place(outer), share)
}
