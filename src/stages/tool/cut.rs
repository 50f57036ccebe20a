//! The stages of a cutting job: which side of each line is waste, and all that follows from that.

use super::outline::{self, Rules};
use super::{close, doubts, kerf, redraw, sheet, sides};
use crate::base::error::Result;
use crate::base::progress;
use crate::model::{Header, Ink, Lines, Report, Role, Style};
use crate::options::Cutter;
use crate::stages::Settings;

pub(super) fn run(lines: &mut Lines, cutter: &Cutter, how: &Settings, report: &mut Report) -> Result<()> {
    progress::begin("finding parts and holes", 0);
    let rules = Rules::new(cutter, how.join, how.options.once);
    mark_cuts(lines, cutter);
    close::run(lines, how);
    if cutter.sheet {
        let outlines = outline::survey(lines, rules).outlines;
        sheet::run(lines, &outlines, report)?;
    }
    let mut survey = outline::survey(lines, rules);
    sides::run(&mut survey.outlines, lines, cutter, report);
    doubts::about_outlines(&survey, lines, cutter, how, report);
    let rings = kerf::run(&survey.outlines, lines, cutter.kerf, how.error(), report)?;
    lines.kerf = cutter.kerf;
    redraw::run(lines, survey, &rings, how.error());
    Ok(())
}

/// Finds the parts and holes of finished lines for a cutter that they were not made for. No line moves.
pub(crate) fn again(lines: &mut Lines, cutter: &Cutter) {
    mark_cuts(lines, cutter);
    let mut survey = outline::survey(lines, Rules::new(&Cutter { kerf: 0.0, ..cutter.clone() }, None, true));
    sides::run(&mut survey.outlines, lines, cutter, &mut Report::default());
    redraw::note_cutouts(lines, &survey.outlines, &kerf::unmoved(&survey.outlines));
    (lines.bridges, lines.record.open_ends) = (survey.bridges, survey.open_ends);
}

/// Whether a line goes through the material. Single-line text only marks it, so the ring of an O is no hole.
pub(crate) fn is_cut(cutter: &Cutter, header: &Header, style: Style) -> bool {
    style.ink != Ink::Letter && cutter.cuts(header, style)
}

/// Tells cuts from engraving. A cut that has its side already keeps it.
fn mark_cuts(lines: &mut Lines, cutter: &Cutter) {
    for line in &mut lines.lines {
        if !is_cut(cutter, &lines.header, line.style) {
            line.role = Role::Engraving;
        } else if !line.is_cut() {
            line.role = Role::OpenCut;
        }
    }
}
