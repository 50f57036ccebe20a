//! From the name of a font to the face that is drawn, with a note of each that is missing.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use usvg::fontdb::{Database, ID};

use crate::base::error::{Warning, quoted};
use crate::options;
use crate::read::fonts::{NO_FONT, database};
use crate::read::typeset::search::{self, Emphasis};
use crate::read::typeset::{Run, Typesetter};

/// In characters. No file's name is longer, and a name is compared for every word.
const LONGEST_NAME: usize = 255;
/// Enough to tell what a message is about.
const MOST_LISTED: usize = 5;
/// Arial, the usual TrueType font of drawings, and the families with its widths, in which lines wrap as they did.
const ARIAL_AND_ITS_LIKE: [&str; 5] = ["Arial", "Liberation Sans", "Arimo", "Helvetica", "Nimbus Sans"];
const TRUETYPE_EXTENSIONS: [&str; 3] = ["ttf", "ttc", "otf"];

/// A font as a style or a code names it. Either name may be empty.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct FontName {
    file: String,
    family: String,
    emphasis: Emphasis,
}

impl FontName {
    /// The folders of `path` are those of the author's computer, and are dropped.
    pub fn new(path: &str, family: &str, emphasis: Emphasis) -> Self {
        let file = path.rsplit(['/', '\\']).next().unwrap_or(path);
        let [file, family] = [file, family].map(|name| name.trim().chars().take(LONGEST_NAME).collect());
        Self { file, family, emphasis }
    }

    fn stem_and_extension(&self) -> (&str, &str) {
        self.file.rsplit_once('.').unwrap_or((&self.file, ""))
    }

    fn is_truetype(&self) -> bool {
        let (_, extension) = self.stem_and_extension();
        !self.family.is_empty()
            || TRUETYPE_EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension))
    }

    /// A file is often named after its family.
    fn family_or_stem(&self) -> &str {
        if self.family.is_empty() { self.stem_and_extension().0 } else { &self.family }
    }

    fn installed(&self, fonts: &Database) -> Option<ID> {
        let has_extension = !self.stem_and_extension().1.is_empty();
        if self.family_or_stem().is_empty() || (has_extension && !self.is_truetype()) {
            return None;
        }
        let by_file = if self.file.is_empty() { None } else { search::by_file(fonts, &self.file) };
        // One file may hold several faces, among which only the family can choose.
        let by_family = search::by_family(fonts, self.family_or_stem(), self.emphasis);
        if self.family.is_empty() { by_file.or(by_family) } else { by_family.or(by_file) }
    }

    fn substitute(&self, fonts: &Database) -> Option<ID> {
        let is_like_arial =
            ARIAL_AND_ITS_LIKE.iter().any(|name| name.eq_ignore_ascii_case(self.family_or_stem()));
        let families = if is_like_arial { &ARIAL_AND_ITS_LIKE[..] } else { &[] };
        let alike = families.iter().find_map(|name| search::by_family(fonts, name, self.emphasis));
        alike.or_else(|| search::sans_serif(fonts, self.emphasis))
    }
}

pub(super) struct Fonts {
    typesetter: Typesetter,
    /// `None` if there is no font at all.
    faces: HashMap<Rc<FontName>, Option<ID>>,
    /// The TrueType fonts that are not installed, by their names in lower case.
    missing: BTreeMap<String, String>,
}

impl Fonts {
    pub fn new(fonts: &options::Fonts) -> Self {
        Self { typesetter: Typesetter::new(database(fonts)), faces: HashMap::new(), missing: BTreeMap::new() }
    }

    pub fn set(&mut self, text: &str, font: &Rc<FontName>) -> Rc<Run> {
        if text.is_empty() {
            return Rc::default();
        }
        match self.face(font) {
            Some(face) => self.typesetter.set(text, face),
            None => Rc::default(),
        }
    }

    fn face(&mut self, font: &Rc<FontName>) -> Option<ID> {
        if let Some(&face) = self.faces.get(font) {
            return face;
        }
        let own = font.installed(&self.typesetter.fonts).filter(|&id| self.typesetter.opens(id));
        if own.is_none() && font.is_truetype() {
            let name = font.family_or_stem();
            self.missing.entry(name.to_lowercase()).or_insert_with(|| name.to_owned());
        }
        let face =
            own.or_else(|| font.substitute(&self.typesetter.fonts).filter(|&id| self.typesetter.opens(id)));
        self.faces.insert(font.clone(), face);
        face
    }

    #[inline(never)]
    pub fn warnings(&self) -> Vec<Warning> {
        if self.faces.values().any(Option::is_none) {
            let message = format!("{NO_FONT}; install one, or explode the text into lines");
            return vec![Warning::left_out(message)];
        }
        let mut warnings = Vec::new();
        if !self.missing.is_empty() {
            warnings.push(Warning::geometry(format!(
                "text is drawn in a sans-serif font where its own is not installed: {}; install what is missing, or explode the text into lines",
                listed(self.missing.values().cloned())
            )));
        }
        if !self.typesetter.missing.is_empty() {
            warnings.push(Warning::left_out(format!(
                "characters that no installed font has are left out: {}; install a font with them, or explode the text into lines",
                listed(self.typesetter.missing.iter().map(char::to_string))
            )));
        }
        warnings
    }
}

fn listed(names: impl ExactSizeIterator<Item = String>) -> String {
    let further = names.len().saturating_sub(MOST_LISTED);
    let first: Vec<String> = names.take(MOST_LISTED).map(|name| quoted(&name)).collect();
    if further == 0 { first.join(", ") } else { format!("{} and {further} more", first.join(", ")) }
}
