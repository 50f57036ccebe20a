//! Sets cells as letters: words with their rules, and stacks.

use kurbo::{Affine, Rect, Shape, Vec2};

use super::content::{Cell, Content, Divider, Format, Stack};
use super::font::Fonts;
use crate::base::colour::Colour;
use crate::read::dxf::entity::Property;
use crate::read::glyph::Glyph;

// These are in units of the text height.
/// Of the line under, through and over the letters.
const RULE_LEVELS: [f64; 3] = [-0.2, 0.5, 1.2];
/// About that of a sans-serif font's underline.
const RULE_THICKNESS: f64 = 0.07;
/// The usual em, in which a rule is given as any other letter is.
const RULE_EM: f64 = 1.4;
/// Between the two texts of a stack. It leaves room for the bar.
const STACK_GAP: f64 = 0.4;
/// How far the upper text stands above the baseline where a slash divides them.
const SLASHED_RISE: f64 = 0.5;

pub(in crate::read::dxf) struct Letter {
    pub glyph: Glyph,
    /// From ems.
    pub frame: Affine,
    /// `None` for the entity's.
    pub colour: Option<Property<Colour>>,
}

/// Letters that move together. The origin is at the left end of their lowest baseline.
#[derive(Default)]
pub(super) struct Piece {
    pub letters: Vec<Letter>,
    pub width: f64,
    /// To the top of the capitals.
    pub height: f64,
}

impl Piece {
    /// A tab is empty, as its width depends on its place.
    pub fn of(Cell { content, format, .. }: &Cell, fonts: &mut Fonts) -> Self {
        let mut piece = match content {
            Content::Words(words) => Self::words(words, format, fonts),
            Content::Stack(stack) => Self::stack(stack, format, fonts),
            Content::Tab => Self { height: format.height, ..Self::default() },
        };
        for (level, is_on) in RULE_LEVELS.into_iter().zip(format.rules) {
            if is_on {
                piece.rule(level, format);
            }
        }
        piece
    }

    /// Adds another with its origin at this place, and grows to hold it.
    pub fn add(&mut self, other: Self, place: Vec2) {
        self.width = self.width.max(place.x + other.width);
        self.height = self.height.max(place.y + other.height);
        self.letters.extend(other.placed(Affine::translate(place)));
    }

    pub fn placed(mut self, frame: Affine) -> Vec<Letter> {
        for letter in &mut self.letters {
            letter.frame = frame * letter.frame;
        }
        self.letters
    }

    fn words(words: &str, format: &Format, fonts: &mut Fonts) -> Self {
        let (run, across) = (fonts.set(words, &format.font), format.height * format.width_factor);
        let size = Affine::skew(format.slant, 0.0) * Affine::scale_non_uniform(across, format.height);
        let mut letters = Vec::new();
        for (glyph, frame) in &run.glyphs {
            letters.push(Letter { glyph: glyph.clone(), frame: size * *frame, colour: format.colour });
        }
        Self { letters, width: run.width * across, height: format.height }
    }

    fn stack(stack: &Stack, format: &Format, fonts: &mut Fonts) -> Self {
        let [upper, lower] = [&stack.upper, &stack.lower].map(|words| Self::words(words, format, fonts));
        let mut piece = Self::default();
        if stack.divider == Divider::Slash {
            piece.add(upper, Vec2::new(0.0, SLASHED_RISE * format.height));
            piece.add(
                Self::words("/", format, fonts),
                Vec2::new(piece.width, SLASHED_RISE * format.height / 2.0),
            );
            piece.add(lower, Vec2::new(piece.width, 0.0));
            return piece;
        }
        // A fraction is centred, and the limits of a tolerance start together.
        let (width, share) =
            (upper.width.max(lower.width), if stack.divider == Divider::Bar { 0.5 } else { 0.0 });
        for (part, level) in [(upper, 1.0 + STACK_GAP), (lower, 0.0)] {
            let place = Vec2::new(share * (width - part.width), level * format.height);
            piece.add(part, place);
        }
        if stack.divider == Divider::Bar {
            piece.rule(1.0 + STACK_GAP / 2.0, format);
        }
        piece
    }

    /// Adds a thin bar over the whole width, which is filled or drawn as one line just as the letters are.
    fn rule(&mut self, level: f64, format: &Format) {
        let length = self.width / format.height;
        if length > 0.0 && length.is_finite() {
            let bar = Rect::new(0.0, level - RULE_THICKNESS / 2.0, length, level + RULE_THICKNESS / 2.0);
            let glyph = Glyph::new(bar.path_elements(0.0), Affine::scale(RULE_EM.recip()));
            self.letters.push(Letter {
                glyph,
                frame: Affine::scale(RULE_EM * format.height),
                colour: format.colour,
            });
        }
    }
}
