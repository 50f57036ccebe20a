//! Runs usvg with the caller's fonts or the system's, loaded only for text, and with no way to open any other file.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock, Mutex};

use svgtypes::FontFamily;
use usvg::fontdb::Database;
use usvg::{Font, FontData, FontKey, FontResolver, FontdbResolver, ImageHrefResolver, Resolvers, Tree};

use crate::base::error::{Error, Result, Warning, quoted};
use crate::options::Fonts;
use crate::read::fonts::{NO_FONT, database, has_family};

type Load = Box<dyn FnOnce() -> Arc<Database> + Send>;

/// Notes each time that text does not get what it asks for.
struct Watchful {
    fonts: FontdbResolver,
    database: Arc<LazyLock<Arc<Database>, Load>>,
    notes: Mutex<BTreeSet<String>>,
}

impl Watchful {
    fn note(&self, message: String) {
        if let Ok(mut notes) = self.notes.lock() {
            notes.insert(message);
        }
    }
}

impl FontResolver for Watchful {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        let key = self.fonts.select_font(font);
        match font.families().first() {
            _ if key.is_none() => self.note(format!("{NO_FONT}; install one, or convert the text to paths")),
            Some(FontFamily::Named(name)) if name != "serif" && !has_family(&self.database, name) => self.note(format!(
                "the font {} is not installed, so its text is drawn in another; install it, or convert the text to paths",
                quoted(name)
            )),
            _ => {}
        }
        key
    }

    fn select_fallback(&self, letter: char, font: &Font, used: &[FontKey]) -> Option<FontKey> {
        let key = self.fonts.select_fallback(letter, font, used);
        if key.is_none() {
            self.note(format!(
                "no installed font has the character {letter:?}; install one, or convert the text to paths"
            ));
        }
        key
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        self.fonts.load(key)
    }
}

/// `room` is how many levels deep the stack lets it go.
#[inline(never)]
pub(super) fn resolve(text: &str, pixel: f64, fonts: &Fonts, room: usize) -> Result<(Tree, Vec<Warning>)> {
    let fonts = fonts.clone();
    let database = Arc::new(LazyLock::new(Box::new(move || database(&fonts)) as Load));
    let shared = database.clone();
    let watchful = Watchful {
        fonts: FontdbResolver::new(move || Arc::clone(&**shared)),
        database,
        notes: Mutex::default(),
    };
    let image_href = ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|_, _, _| None),
    };
    let options = usvg::Options {
        dpi: (25.4 / pixel) as f32,
        font_family: "serif".to_owned(),
        font_size: 16.0,
        max_depth: room as u32,
        ..usvg::Options::default()
    };
    let tree = Tree::from_str(text, &options, &Resolvers { image_href, font: &watchful }).map_err(|error| match error {
        usvg::Error::InvalidSize => Error::input("the viewBox is too small or too large to use; mend it"),
        _ => Error::limit("with every <use> expanded, the SVG is nested too deeply or passes the limit of a million separately styled elements; simplify it"),
    })?;
    Ok((tree, watchful.notes.into_inner().unwrap_or_default().into_iter().map(Warning::left_out).collect()))
}
