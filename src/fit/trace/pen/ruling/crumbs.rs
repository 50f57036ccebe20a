//! Sweeps up what erasing has left of a ruling: the blots and dashes where its print was heavier than usual.

use super::TRACEABLE;
use crate::fit::trace::raster::Grey;

/// A crumb has at least this share of its pixels where the ruling was, or a pixel beside that.
const ON_RULING: f64 = 0.9;
/// For its length it also has less than this share of a stroke's ink, unlike a dash or a dot drawn on a rule.
const LIGHT: f64 = 0.4;

/// `before` is the darkness with the ruling. A usual stroke is `pen` wide and has the darkness `ink`.
pub(super) fn sweep(rest: &mut Grey, before: &Grey, ink: f64, pen: f64) {
    let was_ruled = rest.zip(before, |now, before| now != before).dilated(1);
    let least = (TRACEABLE * ink) as u8;
    let marks = rest.map(|shade| shade > least);
    for mark in marks.patches(true) {
        let (mut on_ruling, mut mass) = (0.0, 0.0);
        for index in mark.indices() {
            on_ruling += f64::from(was_ruled.pixels[index]);
            mass += f64::from(rest.pixels[index]);
        }
        if on_ruling >= ON_RULING * mark.area() as f64
            && mass < LIGHT * ink * pen * mark.extent(&marks) as f64
        {
            mark.paint(rest, 0);
        }
    }
}
