//! Lays out a TEXT or an attribute: one line about its anchor.

use kurbo::{Affine, Vec2};

use super::codes;
use super::content::{self, Cell, Content, Format};
use super::font::Fonts;
use super::piece::{Letter, Piece};
use crate::model::union;
use crate::read::dxf::text::{Level, SingleLine, Stretch};

/// The letter whose tail is taken for the font's descent.
const DESCENDER: &str = "p";

pub(super) fn letters(text: &str, line: &SingleLine, style: Format, fonts: &mut Fonts) -> Vec<Letter> {
    // The letters lean only once they are stretched, so that they keep their angle.
    let format = Format { width_factor: line.width_factor, slant: 0.0, ..style };
    let cells = content::merged(&codes::single_line(text, format.clone()).cells);
    let mut piece = Piece::default();
    for cell in &cells {
        piece.add(Piece::of(cell, fonts), Vec2::new(piece.width, 0.0));
    }
    if piece.width <= 0.0 {
        return Vec::new();
    }
    let (wider, higher) = match line.stretch {
        Stretch::None => (1.0, 1.0),
        Stretch::Aligned(length) => (length / piece.width, length / piece.width),
        Stretch::Fit(length) => (length / piece.width, 1.0),
    };
    let level = anchor_level(line.level, &cells, &format, fonts);
    let anchor = Vec2::new(line.across * piece.width * wider, level * format.height * higher);
    piece.placed(
        Affine::translate(-anchor) * Affine::skew(line.slant, 0.0) * Affine::scale_non_uniform(wider, higher),
    )
}

/// Above the baseline, in units of the text height.
fn anchor_level(level: Level, cells: &[Cell], format: &Format, fonts: &mut Fonts) -> f64 {
    match level {
        Level::Baseline => 0.0,
        Level::HalfCapitals => 0.5,
        Level::Capitals => 1.0,
        Level::Descenders => fonts.set(DESCENDER, &format.font).ink().map_or(0.0, |ink| ink.y0),
        Level::HalfInk => {
            let inks = cells.iter().filter_map(|cell| match &cell.content {
                Content::Words(words) => fonts.set(words, &format.font).ink(),
                _ => None,
            });
            union(inks).map_or(0.0, |ink| ink.center().y)
        }
    }
}
