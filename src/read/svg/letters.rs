//! Takes the outline of a span of text apart into letters.
//!
//! usvg tells where each glyph stands, but gives the outlines of a whole span as one path, glyph after glyph. So each
//! contour goes to the glyph in whose cell it lies, and stays with its holes. A contour that hangs over into the next
//! cell is still drawn where it was, and only makes both letters unlike their other drawings.

use std::collections::HashMap;

use kurbo::{Affine, BezPath, PathEl, Point, Rect, Shape};
use usvg::layout::PositionedGlyph;

use super::shapes;
use crate::base::portable::Portable;
use crate::read::glyph::Glyph;

/// In ems from the baseline: the bottom and the top of a glyph's cell.
const DESCENT: f64 = -0.2;
const ASCENT: f64 = 0.8;
/// How many glyphs a contour may be from the last, since some draw nothing; and how many contours from its hole.
const LOOKAHEAD: usize = 16;
/// In ems. Drawings of one glyph differ by the rounding of usvg's f32, which is less than this.
const ROUNDING: f64 = 2e-3;
/// A letter is compared with this many of the latest outlines that its glyph's number has had, in any font.
const MOST_VARIANTS: usize = 32;

/// The glyphs of one text, in the order of their outlines.
pub(super) struct Cells {
    cells: Vec<Cell>,
    /// That of the last contour.
    current: usize,
}

#[derive(Clone, Copy)]
struct Cell {
    glyph: u32,
    /// From ems to the text's coordinates.
    frame: Affine,
    /// In ems.
    advance: f64,
}

/// The outlines so far, in ems, by their glyph's number.
#[derive(Default)]
pub(super) struct Glyphs(HashMap<u32, Vec<(BezPath, Glyph)>>);

impl Cells {
    /// `None` if the text has nothing but spaces.
    pub fn of(text: &usvg::Text) -> Option<Self> {
        let glyphs = text.layouted().iter().flat_map(|span| &span.positioned_glyphs);
        let mut cells: Vec<Cell> = glyphs.filter(|glyph| !is_space(glyph)).filter_map(Cell::new).collect();
        for next in 1..cells.len() {
            let origin = cells[next - 1].frame.inverse() * cells[next].frame * Point::ZERO;
            if origin.x > ROUNDING {
                cells[next - 1].advance = origin.x;
            }
        }
        (!cells.is_empty()).then_some(Self { cells, current: 0 })
    }

    /// The letters of the next path of outlines, each with its transform from ems to the text's coordinates.
    pub fn letters(&mut self, path: &usvg::Path, glyphs: &mut Glyphs) -> Vec<(Glyph, Affine)> {
        let mut outlines: Vec<(usize, BezPath)> = Vec::new();
        for patch in patches(path) {
            let centre = patch.bounding_box().center();
            let ahead = self.current..(self.current + LOOKAHEAD).min(self.cells.len());
            let distance = |index: usize| self.cells[index].distance(centre);
            self.current = ahead.min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(self.current);
            match outlines.last_mut() {
                Some((cell, outline)) if *cell == self.current => outline.extend(patch),
                _ => outlines.push((self.current, patch)),
            }
        }
        outlines.into_iter().map(|(cell, outline)| glyphs.letter(self.cells[cell], outline)).collect()
    }

    /// An underline, or a line over or through the text, as one more letter.
    pub fn decoration(&self, path: &usvg::Path, glyphs: &mut Glyphs) -> (Glyph, Affine) {
        glyphs.letter(self.cells[self.current], shapes::elements(path.data()).collect())
    }
}

impl Cell {
    fn new(glyph: &PositionedGlyph) -> Option<Self> {
        let usvg::Transform { sx, ky, kx, sy, tx, ty } = glyph.outline_transform();
        let from_units = Affine::new([sx, ky, kx, sy, tx, ty].map(f64::from));
        // usvg keeps the font's units to itself, but the transform gives an em the font's size.
        let units = f64::from(glyph.font_size()) / f64::from(kx.hypotenuse(sy));
        let frame = from_units * Affine::scale(units);
        frame.inverse().is_finite().then_some(Self { glyph: glyph.id.0, frame, advance: 1.0 })
    }

    /// In ems; 0 for a point within it.
    fn distance(&self, point: Point) -> f64 {
        let own = self.frame.inverse() * point;
        own.distance(Point::new(own.x.clamp(0.0, self.advance), own.y.clamp(DESCENT, ASCENT)))
    }
}

impl Glyphs {
    /// Takes the outline in the text's coordinates.
    fn letter(&mut self, cell: Cell, outline: BezPath) -> (Glyph, Affine) {
        let (outline, variants) = (cell.frame.inverse() * outline, self.0.entry(cell.glyph).or_default());
        let mut latest = variants.iter().rev().take(MOST_VARIANTS);
        if let Some((_, known)) = latest.find(|(known, _)| is_alike(known, &outline)) {
            return (known.clone(), cell.frame);
        }
        let glyph = Glyph::new(outline.iter(), Affine::IDENTITY);
        variants.push((outline, glyph.clone()));
        (glyph, cell.frame)
    }
}

fn is_space(glyph: &PositionedGlyph) -> bool {
    !glyph.text.is_empty() && glyph.text.trim().is_empty()
}

fn is_alike(one: &BezPath, other: &BezPath) -> bool {
    let end = |element: PathEl| element.end_point().unwrap_or_default();
    one.elements().len() == other.elements().len()
        && one.iter().zip(other).all(|(a, b)| end(a).distance(end(b)) < ROUNDING)
}

/// The path in runs of contours, such that no hole is parted from the contour round it.
fn patches(path: &usvg::Path) -> Vec<BezPath> {
    let elements: Vec<PathEl> = shapes::elements(path.data()).collect();
    let contours: Vec<&[PathEl]> = elements.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))).collect();
    let shapes: Vec<(Rect, bool)> =
        contours.iter().map(|contour| (contour.bounding_box(), contour.area() > 0.0)).collect();
    let (mut patches, mut last_held) = (Vec::<BezPath>::new(), 0);
    for (index, (contour, &(bounds, is_clockwise))) in contours.iter().zip(&shapes).enumerate() {
        match patches.last_mut() {
            Some(patch) if index <= last_held => patch.extend(contour.iter().copied()),
            _ => patches.push(contour.iter().copied().collect()),
        }
        for (later, &(other, its_sense)) in shapes.iter().enumerate().skip(index + 1).take(LOOKAHEAD) {
            if its_sense != is_clockwise && (bounds.contains_rect(other) || other.contains_rect(bounds)) {
                last_held = last_held.max(later);
            }
        }
    }
    patches
}
