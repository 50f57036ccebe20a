//! What a text says once its codes are read: paragraphs of cells, each in one format.

use std::rc::Rc;

use super::font::FontName;
use crate::base::colour::Colour;
use crate::read::dxf::entity::Property;

/// A line that goes with the letters.
#[derive(Clone, Copy)]
pub(super) enum Rule {
    Under,
    Through,
    Over,
}

#[derive(Clone, PartialEq)]
pub(super) struct Format {
    pub font: Rc<FontName>,
    /// Of the capitals.
    pub height: f64,
    pub width_factor: f64,
    pub slant: f64,
    /// `None` for the entity's.
    pub colour: Option<Property<Colour>>,
    /// Whether it has each [`Rule`].
    pub rules: [bool; 3],
    /// Where it stands in a taller line, from 0 at the bottom to 1 at the top.
    pub lift: f64,
}

#[derive(Clone)]
pub(super) enum Content {
    Words(String),
    Tab,
    Stack(Stack),
}

/// Two texts, one above the other.
#[derive(Clone)]
pub(super) struct Stack {
    pub upper: String,
    pub lower: String,
    pub divider: Divider,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Divider {
    /// As between the limits of a tolerance.
    None,
    Bar,
    Slash,
}

#[derive(Clone)]
pub(super) struct Cell {
    pub content: Content,
    pub format: Format,
    /// Whether a line may wrap before it.
    pub starts_word: bool,
}

/// Lengths are in units of the entity's text height.
#[derive(Clone, Default)]
pub(super) struct Ruler {
    /// Of the first line, from the left margin.
    pub indent: f64,
    pub left: f64,
    pub right: f64,
    /// From 0 for left to 1 for right. `None` follows the attachment point.
    pub alignment: Option<f64>,
    pub tab_stops: Vec<f64>,
}

#[derive(Default)]
pub(super) struct Paragraph {
    pub cells: Vec<Cell>,
    pub ruler: Ruler,
    /// The text height at its end, which is that of its line if it is empty.
    pub height: f64,
    pub starts_column: bool,
}

impl Paragraph {
    /// Starts a cell wherever the format changes or a line may wrap.
    pub fn push(&mut self, character: char, format: &Format) {
        let starts_word = self.may_wrap_before(character);
        match self.cells.last_mut() {
            Some(Cell { content: Content::Words(words), format: last, .. })
                if !starts_word && last == format =>
            {
                words.push(character);
            }
            _ => {
                let content = Content::Words(character.to_string());
                self.cells.push(Cell { content, format: format.clone(), starts_word });
            }
        }
    }

    /// Adds a tab or a stack.
    pub fn push_cell(&mut self, content: Content, format: &Format) {
        let starts_word = matches!(content, Content::Stack(_)) && self.may_wrap_before('0');
        self.cells.push(Cell { content, format: format.clone(), starts_word });
    }

    fn may_wrap_before(&self, next: char) -> bool {
        match self.cells.last().map(|cell| &cell.content) {
            Some(Content::Words(words)) => next != ' ' && (words.ends_with(' ') || is_ideograph(next)),
            _ => false,
        }
    }
}

/// Chinese and Japanese have no spaces, and wrap before any kana or ideograph.
fn is_ideograph(character: char) -> bool {
    matches!(character, '\u{3041}'..='\u{30fa}' | '\u{3400}'..='\u{9fff}')
}

/// The same cells, with neighbours of one format as one, so that they are set and ruled together.
pub(super) fn merged(cells: &[Cell]) -> Vec<Cell> {
    let mut all: Vec<Cell> = Vec::new();
    for cell in cells {
        match (all.last_mut(), &cell.content) {
            (Some(Cell { content: Content::Words(words), format, .. }), Content::Words(more))
                if *format == cell.format =>
            {
                words.push_str(more);
            }
            _ => all.push(cell.clone()),
        }
    }
    if let Some(Cell { content: Content::Words(words), .. }) = all.last_mut() {
        words.truncate(words.trim_end_matches(' ').len());
    }
    all
}
