//! `--once`: what coincides within the accuracy is drawn once.

use std::sync::Arc;

use crate::base::progress;
use crate::geometry::chains::{self, Junctions};
use crate::geometry::curve::Curve;
use crate::geometry::overlap::{self, Trimmed};
use crate::model::{Line, Lines, Removal};
use crate::stages::Settings;

/// In millimetres. A cutter's outline is worth more closed than so short a way cut once.
const LONGEST_CUSP: f64 = 2.0;

/// Drops what is doubled among the lines that `count`.
pub(super) fn trim(lines: &mut Lines, how: &Settings, counts: fn(&Line) -> bool) {
    progress::begin("finding doubled lines", 0);
    let mut replacements = Vec::new();
    for group in lines.by_operation(counts) {
        for (&index, trimmed) in group.iter().zip(overlap::trim(&lines.curves(&group), how.options.accuracy))
        {
            let Some(Trimmed { kept, dropped }) = trimmed else { continue };
            let line = &lines.lines[index];
            if line.is_cut()
                && line.curve.is_closed()
                && only_in_cusps(&line.curve, &dropped, how.options.accuracy)
            {
                continue;
            }
            // Trimming also cuts at corners, so that `--join` can find straighter ways on.
            let kept = if how.join.is_some() { kept } else { rejoined(kept) };
            lines.record.note(Removal::Doubled, line.style, dropped.into_iter().map(Arc::new));
            replacements.push((index, kept.into_iter().map(|curve| line.with(curve)).collect()));
        }
    }
    lines.replace(replacements);
}

/// Whether all that a loop would lose is where its own two sides run into a sharp tip.
fn only_in_cusps(curve: &Curve, dropped: &[Curve], accuracy: f64) -> bool {
    let length = |parts: &[Curve]| parts.iter().map(Curve::length).sum::<f64>();
    let alone = || overlap::trim(&[curve], accuracy).pop().flatten();
    dropped.iter().all(|part| part.length() < LONGEST_CUSP)
        && alone().is_some_and(|alone| length(dropped) <= length(&alone.dropped) + accuracy)
}

/// The parts of one curve, put together again where they were only cut at a corner.
fn rejoined(parts: Vec<Curve>) -> Vec<Curve> {
    let curves: Vec<&Curve> = parts.iter().collect();
    let mut joined: Vec<Option<Curve>> = parts.iter().cloned().map(Some).collect();
    for chain in chains::of_curves(&curves, 0.0, Junctions::Straightest) {
        chain.links.iter().for_each(|&(part, _)| joined[part] = None);
        joined[chain.links[0].0] = Some(chain.curve(&curves));
    }
    joined.into_iter().flatten().collect()
}
