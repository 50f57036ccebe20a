//! An entry of the STYLE table: the font that texts name by it, and how it is drawn.

use super::groups::Record;
use super::text::{size, slant};
use crate::read::typeset::search::Emphasis;

#[derive(Clone, Copy, Default)]
pub(super) struct TextStyle<'a> {
    pub file: &'a [u8],
    /// Only a TrueType font has one.
    pub family: &'a [u8],
    pub emphasis: Emphasis,
    /// Whether each letter stands below the one before.
    pub is_vertical: bool,
    pub height: Option<f64>,
    pub width_factor: Option<f64>,
    pub slant: f64,
}

impl<'a> TextStyle<'a> {
    /// A fault in a style must not keep a drawing from being read, so a bad number counts as absent.
    pub fn read(record: Record<'_, 'a>) -> Self {
        const VERTICAL: i64 = 4;
        // The flags in AutoCAD's extended data. Other applications' data has the same groups.
        const ITALIC: i64 = 1 << 24;
        const BOLD: i64 = 1 << 25;
        let extended = record.parts(1001).find(|data| data.text(1001) == Some(b"ACAD"));
        let flags = extended.and_then(|data| data.integer(1071).ok()).unwrap_or(0);
        let [fixed_height, width_factor, last_height] =
            [40, 41, 42].map(|code| size(record, code).unwrap_or(None));
        Self {
            file: record.text(3).unwrap_or_default(),
            family: extended.and_then(|data| data.text(1000)).unwrap_or_default(),
            is_vertical: record.integer(70).unwrap_or(0) & VERTICAL != 0,
            emphasis: Emphasis { is_bold: flags & BOLD != 0, is_italic: flags & ITALIC != 0 },
            height: fixed_height.or(last_height),
            width_factor,
            slant: record.number(50).unwrap_or(None).map_or(0.0, slant),
        }
    }
}
