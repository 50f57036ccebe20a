//! From a text to its letters, in the text's own axes.
//!
//! `codes` and `markup` read the characters into `content`, and `piece` sets that in the faces that `font` finds.
//! `single` then aligns a TEXT's one line, and `wrap` and `multi` lay out an MTEXT.

mod codes;
mod content;
mod font;
mod markup;
mod multi;
mod piece;
mod single;
mod wrap;

use std::collections::HashMap;
use std::rc::Rc;

pub(super) use self::piece::Letter;

use self::content::Format;
use self::font::{FontName, Fonts};
use super::document::{Document, key};
use super::names::Names;
use super::text::{Layout, Text};
use super::text_style::TextStyle;
use crate::base::error::{Warning, counted};
use crate::options::Options;

/// In the drawing's units, where neither a text nor its style has a height. A new metric drawing has this one.
const USUAL_HEIGHT: f64 = 2.5;
/// The style of a text that names none, or one that the table lacks.
const USUAL_STYLE: &[u8] = b"STANDARD";

pub(super) struct Lettering {
    fonts: Fonts,
    /// By [`key`].
    styles: HashMap<Vec<u8>, Style>,
    usual: Style,
    /// How many texts had a vertical style.
    vertical: usize,
}

struct Style {
    /// What it starts a text with.
    format: Format,
    is_vertical: bool,
}

impl Lettering {
    /// This loads the fonts.
    pub fn new(document: &Document, names: &Names, options: &Options) -> Self {
        let styles =
            document.styles.iter().map(|(key, style)| (key.clone(), Style::new(style, names))).collect();
        let usual = Style::new(&document.styles.get(USUAL_STYLE).copied().unwrap_or_default(), names);
        Self { fonts: Fonts::new(&options.fonts), styles, usual, vertical: 0 }
    }

    pub fn letters(&mut self, text: &Text, names: &Names) -> Vec<Letter> {
        let style = self.styles.get(&key(text.style)).unwrap_or(&self.usual);
        self.vertical += usize::from(style.is_vertical);
        let format = Format { height: text.height.unwrap_or(style.format.height), ..style.format.clone() };
        let content = names.text(&text.content);
        match &text.layout {
            Layout::Single(line) => single::letters(&content, line, format, &mut self.fonts),
            Layout::Multi(layout) => multi::letters(&content, layout, format, &mut self.fonts),
        }
    }

    /// About whatever was not drawn as the file asks.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = self.fonts.warnings();
        if self.vertical > 0 {
            let texts = counted(self.vertical, "vertical text");
            warnings.push(Warning::geometry(format!("{texts}: drawn with the letters side by side; explode the text into lines to keep them in a column")));
        }
        warnings
    }
}

impl Style {
    fn new(style: &TextStyle, names: &Names) -> Self {
        let format = Format {
            font: Rc::new(FontName::new(&names.text(style.file), &names.text(style.family), style.emphasis)),
            height: style.height.unwrap_or(USUAL_HEIGHT),
            width_factor: style.width_factor.unwrap_or(1.0),
            slant: style.slant,
            colour: None,
            rules: [false; 3],
            lift: 0.0,
        };
        Self { format, is_vertical: style.is_vertical }
    }
}
