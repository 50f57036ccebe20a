//! `--once`: what coincides within the accuracy is drawn once.

use std::sync::Arc;

use crate::geometry::chains::{self, Junctions};
use crate::geometry::curve::Curve;
use crate::geometry::overlap::{self, Trimmed};
use crate::model::{Line, Lines, Removal};
use crate::stages::Settings;

/// Drops what is doubled among the lines that `count`.
pub(super) fn trim(lines: &mut Lines, how: &Settings, counts: fn(&Line) -> bool) {
    let mut replacements = Vec::new();
    for group in lines.by_operation(counts) {
        for (&index, trimmed) in group.iter().zip(overlap::trim(&lines.curves(&group), how.options.accuracy))
        {
            let Some(Trimmed { kept, dropped }) = trimmed else { continue };
            let line = &lines.lines[index];
            // Trimming also cuts at corners, so that `--join` can find straighter ways on.
            let kept = if how.join.is_some() { kept } else { rejoined(kept) };
            lines.record.note(Removal::Doubled, line.style, dropped.into_iter().map(Arc::new));
            replacements.push((index, kept.into_iter().map(|curve| line.with(curve)).collect()));
        }
    }
    lines.replace(replacements);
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
