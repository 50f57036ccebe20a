//! Text: as the outlines of whole spans, or letter by letter for `--text centre`.

use std::sync::Arc;

use kurbo::Affine;

use super::{Context, Walk};
use crate::base::error::Result;
use crate::model::Item;
use crate::model::svg::TextElement;
use crate::options::TextMode;
use crate::read::svg::letters::Cells;
use crate::read::svg::paint::Look;

impl<'a> Walk<'a> {
    #[inline(never)]
    pub(super) fn text(&mut self, text: &'a usvg::Text, outer: &Context<'a>) -> Result<()> {
        let texts = &self.source.proxy.texts;
        if texts.mode.is_none() {
            let first = self.canvas.input.scene.items.len();
            self.group(text.flattened(), outer)?;
            self.canvas.input.scene.items.iter_mut().skip(first).for_each(|item| item.stays_text = true);
            return Ok(());
        }
        let mut context = outer.clone();
        context.ids.push(text.id());
        let node = texts.node(text.id()).filter(|_| self.content.is_none());
        self.canvas.has_copied_text |= node.is_none();
        let element = |from_paths: Affine| node.map(|node| Arc::new(TextElement { node, from_paths }));
        let mut cells = Cells::of(text).filter(|_| texts.mode == Some(TextMode::Centre));
        for child in text.flattened().children() {
            let usvg::Node::Path(path) = child else {
                // A glyph in colours is a drawing of its own.
                if let usvg::Node::Group(glyph) = child {
                    self.canvas.has_copied_text = true;
                    self.group(glyph, &context)?;
                }
                continue;
            };
            let letters = cells.as_mut().map(|cells| {
                if is_decoration(path, text) {
                    vec![cells.decoration(path, &mut self.glyphs)]
                } else {
                    cells.letters(path, &mut self.glyphs)
                }
            });
            let Some(look) = Look::of(path, context.transform) else { continue };
            let mut span = self.as_resolved(path, &look, &context)?;
            let Some(letters) = letters else {
                self.add(Item { text: element(context.transform.inverse()), ..span }, None, &look, &context)?;
                continue;
            };
            // The letters keep the span's paint, since a gradient is laid over all of them.
            span.paths.clear();
            for (glyph, frame) in letters {
                if let Some(letter) = glyph.letter(context.transform * frame, &span) {
                    self.add(Item { text: element(frame), ..letter }, None, &look, &context)?;
                }
            }
        }
        Ok(())
    }
}

fn is_decoration(path: &usvg::Path, text: &usvg::Text) -> bool {
    let mut lines =
        text.layouted().iter().flat_map(|span| [&span.underline, &span.overline, &span.line_through]);
    lines.any(|line| line.as_ref().is_some_and(|line| line.data() == path.data()))
}
