//! A logo's colours are one material, unless the job tells them apart. So a border between two is cut once.

use crate::base::colour::Colour;
use crate::model::{Lines, Style};
use crate::options::Cutter;
use crate::stages::Settings;

/// Puts the lines that the machine treats alike into one layer, in black.
pub(super) fn unite(Lines { header, lines, record, .. }: &mut Lines, cutter: &Cutter, how: &Settings) {
    let is_paint = |style: &Style| header.layers[style.layer].is_paint;
    record.paints = lines.iter().map(|line| line.style).filter(is_paint).collect();
    if how.chooses() || how.options.split.is_some() || how.options.pens.is_some() {
        return;
    }
    let setting = |style: Style| cutter.machine.setting(&header.layers, style);
    let mut united: Option<Style> = None;
    for line in lines.iter_mut().filter(|line| is_paint(&line.style)) {
        let like = united.unwrap_or(Style { colour: Some(Colour::BLACK), ..line.style });
        if setting(line.style).cut && setting(line.style) == setting(like) {
            (line.style.layer, line.style.colour, united) = (like.layer, like.colour, Some(like));
        }
    }
}
