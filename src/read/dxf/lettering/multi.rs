//! Lays out an MTEXT: lines in columns, about its attachment point.

use kurbo::{Affine, Vec2};

use super::content::Format;
use super::font::Fonts;
use super::markup;
use super::piece::Letter;
use super::wrap::{self, Line};
use crate::read::dxf::text::{Columns, MultiLine};

/// From a baseline to the capitals of the next line, in units of the text height. Baselines are then 5/3 apart,
/// which the DXF reference calls "3-on-5" spacing.
const LINE_GAP: f64 = 2.0 / 3.0;

/// Where a line stands.
#[derive(Clone, Copy)]
struct Slot {
    column: usize,
    /// Of its baseline, below the capitals of the column's first line.
    depth: f64,
}

#[inline(never)]
pub(super) fn letters(text: &str, layout: &MultiLine, format: Format, fonts: &mut Fonts) -> Vec<Letter> {
    let (unit, mut lines) = (format.height, Vec::new());
    for paragraph in markup::paragraphs(text, format) {
        lines.extend(wrap::lines(&paragraph, unit, layout.width, fonts));
    }
    let slots = slots(&lines, layout, unit);
    let widest = lines.iter().map(|line| line.piece.width + line.right_margin).fold(0.0, f64::max);
    let width = layout.width.unwrap_or(widest);
    let pitch = width + layout.columns.as_ref().map_or(0.0, |columns| columns.gutter);
    let whole_width = width + pitch * slots.last().map_or(0.0, |slot| slot.column as f64);
    let whole_height = slots.iter().map(|slot| slot.depth).fold(0.0, f64::max);
    let top_left = Vec2::new(-layout.across * whole_width, layout.down * whole_height);
    let mut letters = Vec::new();
    for (line, slot) in lines.into_iter().zip(slots) {
        let spare = width - line.right_margin - line.piece.width;
        let across = pitch * slot.column as f64 + spare * line.alignment.unwrap_or(layout.across);
        letters.extend(line.piece.placed(Affine::translate(top_left + Vec2::new(across, -slot.depth))));
    }
    letters
}

fn slots(lines: &[Line], layout: &MultiLine, unit: f64) -> Vec<Slot> {
    let Some(first) = lines.first() else { return Vec::new() };
    let mut slot = Slot { column: 0, depth: first.piece.height };
    let mut slots = vec![slot];
    for (above, line) in lines.iter().zip(&lines[1..]) {
        let (gap, height) =
            if layout.is_spacing_exact { (unit, unit) } else { (above.text_height, line.piece.height) };
        slot.depth += layout.spacing * (LINE_GAP * gap + height);
        if let Some(columns) = &layout.columns
            && (line.starts_column || is_beyond(slot, columns))
        {
            slot = Slot { column: slot.column + 1, depth: line.piece.height };
        }
        slots.push(slot);
    }
    slots
}

fn is_beyond(slot: Slot, columns: &Columns) -> bool {
    let height = columns.heights.get(slot.column).copied().or(columns.common_height);
    height.is_some_and(|height| slot.depth > height)
}
