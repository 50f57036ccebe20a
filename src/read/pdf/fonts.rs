//! Fonts that a file names and does not embed, and what stands in for them.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use hayro_interpret::font::{FontData, FontQuery};
use hayro_interpret::hayro_syntax::object::{Array, Dict, Name};
use hayro_interpret::{InterpreterSettings, InterpreterWarning};

use crate::base::error::{Warning, quoted};
use crate::options::Fonts;
use crate::read::fonts::database;

/// Enough names to tell which text is meant.
const MOST_NAMED: usize = 3;

/// Answers hayro's calls for fonts.
pub(super) struct StandIns {
    fonts: Fonts,
    is_used: AtomicBool,
    has_unreadable: AtomicBool,
}

impl StandIns {
    pub fn new(fonts: &Fonts) -> Self {
        Self { fonts: fonts.clone(), is_used: false.into(), has_unreadable: false.into() }
    }

    pub fn settings(self: &Arc<Self>) -> InterpreterSettings {
        let (resolver, sink) = (self.clone(), self.clone());
        InterpreterSettings {
            font_resolver: Arc::new(move |query| Some(resolver.choose(query))),
            warning_sink: Arc::new(move |warning| {
                sink.has_unreadable
                    .fetch_or(matches!(warning, InterpreterWarning::UnsupportedFont), Ordering::Relaxed);
            }),
            ..InterpreterSettings::default()
        }
    }

    /// The likest of PDF's 14 standard fonts, which hayro brings. It gives the name only of a composite font, and
    /// that may be installed.
    fn choose(&self, query: &FontQuery) -> (FontData, u32) {
        self.is_used.store(true, Ordering::Relaxed);
        match query {
            FontQuery::Standard(font) => font.get_font_data(),
            FontQuery::Fallback(wanted) => {
                let installed = wanted.post_script_name.as_ref().and_then(|name| self.installed(name));
                installed.unwrap_or_else(|| wanted.pick_standard_font().get_font_data())
            }
        }
    }

    fn installed(&self, name: &str) -> Option<(FontData, u32)> {
        let fonts = database(&self.fonts);
        let face = fonts.faces().find(|face| face.post_script_name == name)?;
        fonts.with_face_data(face.id, |bytes, index| (Arc::new(bytes.to_vec()) as FontData, index))
    }
}

/// The fonts of a page that are not embedded.
#[derive(Default)]
pub(super) struct Missing {
    /// Those in which some text shows.
    shown: BTreeSet<String>,
    has_any: bool,
}

impl Missing {
    /// The font's name, if it is one of them.
    pub fn select(&mut self, font: Option<&Dict>) -> Option<Arc<str>> {
        if font.is_some_and(is_embedded) {
            return None;
        }
        self.has_any = true;
        Some(
            font.and_then(|font| font.get::<Name>(b"BaseFont"))
                .as_ref()
                .map_or("unnamed", Name::as_str)
                .into(),
        )
    }

    pub fn show(&mut self, name: &str) {
        if !self.shown.contains(name) {
            self.shown.insert(name.to_owned());
        }
    }

    pub fn warning(&self, stand_ins: &StandIns) -> Option<Warning> {
        const CURE: &str = "export it with fonts embedded, or with text as outlines";
        let is_set = |flag: &AtomicBool| flag.load(Ordering::Relaxed);
        if is_set(&stand_ins.has_unreadable) || is_set(&stand_ins.is_used) && !self.has_any {
            return Some(Warning::left_out(format!(
                "a font of the PDF cannot be read, so its text is drawn in another or left out; {CURE}"
            )));
        }
        let names: Vec<String> = self.shown.iter().take(MOST_NAMED).map(|name| quoted(name)).collect();
        let fonts = match self.shown.len() {
            0 => return None,
            1 => format!("the font {}", names[0]),
            2..=MOST_NAMED => format!("the fonts {}", names.join(", ")),
            count => format!("{count} fonts, such as {}", names.join(", ")),
        };
        Some(Warning::assumption(format!(
            "the PDF does not embed {fonts}, so that text is drawn in a stand-in; {CURE}"
        )))
    }
}

fn is_embedded(font: &Dict) -> bool {
    let descendant = font.get::<Array>(b"DescendantFonts").and_then(|fonts| fonts.iter::<Dict>().next());
    let descriptor: Dict = descendant.as_ref().unwrap_or(font).get(b"FontDescriptor").unwrap_or_default();
    font.contains_key(b"CharProcs")
        || ["FontFile", "FontFile2", "FontFile3"].iter().any(|key| descriptor.contains_key(key))
}
