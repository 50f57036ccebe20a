//! Breaks a paragraph into lines, each with as many words as fit.

use kurbo::Vec2;

use super::content::{self, Cell, Content, Paragraph, Ruler};
use super::font::Fonts;
use super::piece::Piece;

/// Between the tab stops that follow a ruler's own, in units of the text height.
const TAB_STEP: f64 = 4.0;
/// How much longer than its room a line may be, as a share. A box is often just as wide as its text, and programs
/// measure a little differently.
const OVERRUN: f64 = 0.02;

pub(super) struct Line {
    /// It starts at the column's left edge, and so includes the indent.
    pub piece: Piece,
    /// The height of its largest letters, which is less than the piece's if it has a stack.
    pub text_height: f64,
    pub right_margin: f64,
    pub alignment: Option<f64>,
    pub starts_column: bool,
}

/// `unit` is the entity's text height, and `width` its reference width.
#[inline(never)]
pub(super) fn lines(paragraph: &Paragraph, unit: f64, width: Option<f64>, fonts: &mut Fonts) -> Vec<Line> {
    let Paragraph { cells, ruler, .. } = paragraph;
    let limit = width.unwrap_or(f64::INFINITY);
    // A margin beyond the box would put the text far from its place.
    let [mut start, left, right_margin] = [ruler.left + ruler.indent, ruler.left, ruler.right]
        .map(|margin| if (0.0..limit).contains(&(margin * unit)) { margin * unit } else { 0.0 });
    let mut setter = Setter { ruler, unit, fonts };
    let (mut lines, mut rest) = (Vec::new(), &cells[..]);
    while lines.is_empty() || !rest.is_empty() {
        let count = match width {
            Some(width) => setter.fitting(rest, start, (width - right_margin) * (1.0 + OVERRUN)),
            None => rest.len(),
        };
        let (taken, left_over) = rest.split_at(count);
        let text_height =
            taken.iter().map(|cell| cell.format.height).reduce(f64::max).unwrap_or(paragraph.height);
        let mut piece = setter.line(taken, start);
        piece.height = piece.height.max(text_height);
        let starts_column = paragraph.starts_column && lines.is_empty();
        lines.push(Line { piece, text_height, right_margin, alignment: ruler.alignment, starts_column });
        (start, rest) = (left, left_over);
    }
    lines
}

struct Setter<'s> {
    ruler: &'s Ruler,
    unit: f64,
    fonts: &'s mut Fonts,
}

impl Setter<'_> {
    /// How many cells fit between `start` and `end`. The first word always does, as no word is broken.
    fn fitting(&mut self, cells: &[Cell], start: f64, end: f64) -> usize {
        let (mut count, mut place) = (0, start);
        for word in cells.chunk_by(|_, next| !next.starts_word) {
            if count > 0 && self.reach(&content::merged(word), place) > end {
                break;
            }
            place = self.reach(word, place);
            count += word.len();
        }
        count
    }

    /// Where cells end that start at this place.
    fn reach(&mut self, cells: &[Cell], mut place: f64) -> f64 {
        for cell in cells {
            place = self.start_of(cell, place) + Piece::of(cell, self.fonts).width;
        }
        place
    }

    fn line(&mut self, cells: &[Cell], start: f64) -> Piece {
        let cells = content::merged(cells);
        let pieces: Vec<Piece> = cells.iter().map(|cell| Piece::of(cell, self.fonts)).collect();
        let height = pieces.iter().map(|piece| piece.height).fold(0.0, f64::max);
        let mut line = Piece { width: start, ..Piece::default() };
        for (cell, piece) in cells.iter().zip(pieces) {
            let place =
                Vec2::new(self.start_of(cell, line.width), cell.format.lift * (height - piece.height));
            line.add(piece, place);
        }
        line
    }

    /// A tab moves on to the next stop. The left margin is one, for the number of a list's item to hang before.
    fn start_of(&self, cell: &Cell, place: f64) -> f64 {
        if !matches!(cell.content, Content::Tab) {
            return place;
        }
        // The nudge keeps rounding from finding the stop at which the last tab ended.
        const NUDGE: f64 = 1e-9;
        let passed = place / self.unit + NUDGE;
        let stops = self.ruler.tab_stops.iter().copied().chain([self.ruler.left]);
        let own = stops.filter(|&stop| stop > passed).reduce(f64::min);
        self.unit * own.unwrap_or(TAB_STEP * ((passed / TAB_STEP).floor() + 1.0))
    }
}
