//! Finds a face among the installed ones: by its file, by its name, or by a character that it has.

use skrifa::FontRef;
use skrifa::charmap::Charmap;
use usvg::fontdb::{Database, FaceInfo, Family, ID, Query, Source, Stretch, Style, Weight};

use crate::base::sort::Sort;

/// Which face of a family is wanted.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(in crate::read) struct Emphasis {
    pub is_bold: bool,
    pub is_italic: bool,
}

/// Letter case does not count, as on Windows. A caller's fonts have no file names, so the stem may also be a face's
/// PostScript name.
pub(in crate::read) fn by_file(fonts: &Database, name: &str) -> Option<ID> {
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let by_file = fonts.faces().find(|face| is_in_file(face, name));
    by_file.or_else(|| fonts.faces().find(|face| is_same(&face.post_script_name, stem))).map(|face| face.id)
}

pub(in crate::read) fn by_family(fonts: &Database, name: &str, emphasis: Emphasis) -> Option<ID> {
    let mut families = fonts.faces().flat_map(|face| &face.families);
    let (family, _) = families.find(|(family, _)| is_same(family, name))?;
    nearest(fonts, Family::Name(family), emphasis)
}

/// `None` only if there is no font at all.
pub(in crate::read) fn sans_serif(fonts: &Database, emphasis: Emphasis) -> Option<ID> {
    nearest(fonts, Family::SansSerif, emphasis)
}

/// The faces that may stand in for others: the sans-serif one, then the plainest first.
pub(super) fn fallbacks(fonts: &Database) -> Vec<ID> {
    let first = sans_serif(fonts, Emphasis::default());
    let mut faces: Vec<&FaceInfo> = fonts.faces().collect();
    faces.order_by_key(|&face| {
        let is_plain = face.style == Style::Normal && face.stretch == Stretch::Normal;
        (Some(face.id) != first, !is_plain, face.weight.0.abs_diff(Weight::NORMAL.0), &face.post_script_name)
    });
    faces.iter().map(|face| face.id).collect()
}

/// Asks without loading the face.
pub(super) fn lists(fonts: &Database, id: ID, character: char) -> bool {
    let glyph = fonts.with_face_data(id, |data, index| {
        Charmap::new(&FontRef::from_index(data, index).ok()?).map(character)
    });
    glyph.flatten().is_some()
}

fn nearest(fonts: &Database, family: Family, emphasis: Emphasis) -> Option<ID> {
    fonts.query(&Query {
        families: &[family],
        weight: if emphasis.is_bold { Weight::BOLD } else { Weight::NORMAL },
        style: if emphasis.is_italic { Style::Italic } else { Style::Normal },
        ..Query::default()
    })
}

fn is_in_file(face: &FaceInfo, name: &str) -> bool {
    let Source::File(path) = &face.source else { return false };
    path.file_name().is_some_and(|own| own.eq_ignore_ascii_case(name))
}

/// Whether two names differ only in letter case, spaces and hyphens.
fn is_same(a: &str, b: &str) -> bool {
    essence(a).eq(essence(b))
}

fn essence(name: &str) -> impl Iterator<Item = u8> {
    name.bytes().filter(|byte| !b" -".contains(byte)).map(|byte| byte.to_ascii_lowercase())
}
