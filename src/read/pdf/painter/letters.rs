//! Text, as one item for each letter. Each glyph is read once.

use std::sync::Arc;

use hayro_interpret::font::{self, GlyphRun, Type3Glyph};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::{CacheKey, DrawMode, DrawProps};
use kurbo::Affine;

use super::Painter;
use crate::base::error::Result;
use crate::model::{Item, Path, Style};
use crate::read::glyph::Glyph;
use crate::read::pdf::omissions::Cause;
use crate::read::pdf::page::{DEVICE_UNITS, to_millimetres};

/// hayro gives every outline in these units.
const UNITS_PER_EM: f64 = 1000.0;
/// In bytes: enough text to know Illustrator's notice by, in any language.
const OPENING: usize = 600;

/// A glyph of a Type 3 font, which is drawn as a page is.
pub(super) struct DrawnGlyph {
    /// In ems.
    items: Vec<Item>,
    is_bitmap: bool,
}

impl Painter<'_> {
    pub(super) fn letters<'a>(
        &mut self,
        run: &GlyphRun<'_, 'a>,
        props: &DrawProps<'a>,
        mode: &DrawMode,
    ) -> Result<()> {
        let mut look = Item::new(Vec::new(), Style::default());
        if matches!(mode, DrawMode::Invisible) || !self.apply(&mut look, props, mode)? {
            return Ok(());
        }
        run.glyphs().iter().for_each(|glyph| self.note_text(glyph));
        if self.drops_text && self.depth == 0 {
            // A stroke after the text is no part of a fill before it, with or without that text.
            self.canvas.last_fill = None;
            return Ok(());
        }
        let before = self.canvas.items.len();
        for glyph in run.glyphs() {
            let frame = to_millimetres() * props.transform * glyph.transform() * Affine::scale(UNITS_PER_EM);
            if !frame.inverse().is_finite() {
                continue;
            }
            match &**glyph {
                font::Glyph::Outline(own) => {
                    let read = || Glyph::new(own.outline(), Affine::scale(1.0 / UNITS_PER_EM));
                    let shared = self.glyphs.entry(own.identifier().cache_key()).or_insert_with(read);
                    if let Some(letter) = shared.letter(frame, &look) {
                        self.put(letter)?;
                    }
                }
                font::Glyph::Type3(own) => self.drawn_letter(own, frame, props)?,
            }
        }
        if look.pen.is_some() {
            self.merge(self.canvas.items.len() - before);
        }
        Ok(())
    }

    fn note_text(&mut self, glyph: &font::Glyph) {
        if self.opening_text.len() < OPENING {
            match glyph.as_unicode() {
                Some(BfString::Char(letter)) if letter.is_whitespace() => {}
                Some(BfString::Char(letter)) => self.opening_text.push(letter),
                Some(BfString::String(letters)) => self.opening_text.push_str(&letters),
                None => self.opening_text.push(char::REPLACEMENT_CHARACTER),
            }
        }
    }

    #[inline(never)]
    fn drawn_letter<'a>(
        &mut self,
        glyph: &Type3Glyph<'a>,
        frame: Affine,
        props: &DrawProps<'a>,
    ) -> Result<()> {
        let key = (glyph.cache_key(), props.paint.cache_key());
        let drawn = match self.drawn_glyphs.get(&key) {
            Some(known) => known.clone(),
            None => {
                // On this canvas an em is a millimetre.
                let (to_device, to_ems) = (Affine::scale(DEVICE_UNITS), Affine::scale(1.0 / UNITS_PER_EM));
                let mut canvas =
                    self.aside(|painter| glyph.interpret(painter, to_device, to_ems, &props.paint))?;
                canvas.items.iter_mut().flat_map(|item| &mut item.paths).for_each(Path::freeze);
                Arc::new(DrawnGlyph { items: canvas.items, is_bitmap: !canvas.pictures.is_empty() })
            }
        };
        self.drawn_glyphs.insert(key, drawn.clone());
        if drawn.is_bitmap {
            self.omissions.note(Cause::BitmapLetter);
        }
        for item in &drawn.items {
            let mut letter = Item { is_letter: true, ..item.clone() };
            letter.transform(frame);
            if let Some(pen) = &mut letter.pen {
                pen.width *= frame.determinant().abs().sqrt();
            }
            self.put(letter)?;
        }
        Ok(())
    }
}
