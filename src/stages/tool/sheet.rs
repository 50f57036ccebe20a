//! `--sheet`: the largest outline is the edge of the material. It is left out, with all that lies outside it.

use super::outline::{Outline, UNSEEN_GAP};
use crate::base::error::{Error, Result, Warning, counted};
use crate::base::parallel;
use crate::geometry::region::{FillRule, Region, Sides};
use crate::model::{Line, Lines, Removal, Report};

#[inline(never)]
pub(super) fn run(lines: &mut Lines, outlines: &[Outline], report: &mut Report) -> Result<()> {
    let largest = outlines.iter().max_by(|a, b| a.area().total_cmp(&b.area()));
    let Some(edge) = largest.map(|outline| &outline.line.curve) else {
        return Err(Error::input(
            "--sheet takes the largest outline for the sheet's edge, and the cuts enclose nothing",
        ));
    };
    // The edge's own pieces may be as far off it as a gap that is closed.
    let sheet = Region::within(std::slice::from_ref(edge), FillRule::NonZero, UNSEEN_GAP);
    let verdicts = parallel::map(&lines.lines, |line| sheet.sides(&line.curve));
    let (mut replacements, mut overhanging) = (Vec::new(), 0);
    for (index, (line, sides)) in lines.lines.iter().zip(verdicts).enumerate() {
        let Line { curve, style, .. } = line;
        let is_partly = |wanted: Sides| sides.any(|sides| sides == wanted);
        if is_partly(Sides::INSIDE) && curve.is_closed() {
            // A part that is opened would lose its kerf.
            overhanging += usize::from(is_partly(Sides::OUTSIDE) && style.is_chosen());
        } else if sides.any(|sides| sides != Sides::INSIDE) {
            let parts = sides.map(|sides| sides == Sides::INSIDE).divide(curve, UNSEEN_GAP);
            let (kept, lost): (Vec<_>, Vec<_>) = parts.into_iter().partition(|&(_, is_kept)| is_kept);
            lines.record.note(Removal::Cropped, *style, lost.into_iter().map(|(part, _)| part));
            replacements.push((index, kept.into_iter().map(|(part, _)| line.with(part)).collect()));
        }
    }
    lines.replace(replacements);
    lines.guides.push(edge.clone());
    if lines.lines.is_empty() {
        let size = edge.bounds().size();
        return Err(Error::input(format!(
            "--sheet takes the largest outline, of {:.1} by {:.1} mm, for the sheet's edge, and nothing lies inside it",
            size.width, size.height
        )));
    }
    if overhanging > 0 {
        let shapes = counted(overhanging, "shape");
        report.warn(Warning::geometry(format!(
            "the sheet's edge runs through {shapes}, cut whole all the same; move what overhangs onto the sheet"
        )));
    }
    Ok(())
}
