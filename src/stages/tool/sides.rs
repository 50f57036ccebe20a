//! Gives each line of a cutting job its role. This is decided once, on the whole job, and kerf and tabs follow it.
//!
//! A closed cut is a hole if it lies inside an odd number of others, in any layer. What `--skip` names does not
//! count. What `--only` leaves out does, so that holes stay holes in a run of their own. But if the chosen paths
//! are parts with holes of their own, what lies around them is taken for the sheet's frame.

use crate::base::error::{Warning, counted};
use crate::model::lines::{Line, Lines, Role};
use crate::model::nesting::Nesting;
use crate::model::{Choice, Header, Report};
use crate::options::Cutter;

pub(crate) fn run(lines: &mut Lines, cutter: &Cutter, report: &mut Report) {
    for list in [&mut lines.lines].into_iter().chain(&mut lines.loops) {
        decide(list, &lines.header, cutter, report);
    }
}

fn decide(lines: &mut [Line], header: &Header, cutter: &Cutter, report: &mut Report) {
    for line in lines.iter_mut() {
        line.role = if !cutter.machine.setting(&header.layers, line.style).cut {
            Role::Engraving
        } else if line.curve.is_closed() && !line.curve.is_spatial() {
            Role::Outline
        } else {
            Role::OpenCut
        };
    }
    let mut loops = Loops::among(lines, |choice| choice != Choice::Skipped);
    if loops.indices.iter().any(|&index| !lines[index].style.is_chosen()) {
        loops = with_unchosen(loops, lines, cutter, report);
    }
    for (&index, &is_hole) in loops.indices.iter().zip(&loops.holes) {
        lines[index].role = if is_hole { Role::Hole } else { Role::Outline };
    }
    if cutter.kerf > 0.0 {
        let across = (0..loops.indices.len()).filter(|&at| loops.spans_layers(at, lines));
        let fate = "which way a path moves depends on outlines of other layers";
        let advice = "if one of those is only engraved, give its layer cut = false in a machine profile";
        super::kerf::warn(across.map(|at| &lines[loops.indices[at]]), cutter.kerf, fate, advice, report);
    }
}

/// The loops that count, of `all` that are not skipped, when `--only` leaves some of them out.
fn with_unchosen(all: Loops, lines: &mut [Line], cutter: &Cutter, report: &mut Report) -> Loops {
    let chosen = Loops::among(lines, |choice| choice == Choice::Chosen);
    let among_all = all.indices.iter().zip(&all.holes).filter(|&(&index, _)| lines[index].style.is_chosen());
    let doubtful = among_all.zip(&chosen.holes).filter(|((_, one), other)| one != other).count();
    let has_own_holes = chosen.holes.contains(&true);
    if doubtful > 0 && (cutter.kerf > 0.0 || cutter.tabs.count > 0) {
        report.warn(doubt_about_choice(doubtful, has_own_holes));
    }
    if doubtful == 0 || !has_own_holes {
        return all;
    }
    for line in lines.iter_mut().filter(|line| !line.style.is_chosen()) {
        line.style.choice = Choice::Skipped;
    }
    chosen
}

/// Some of the closed cuts, and how they nest.
struct Loops {
    /// Among all lines, in order.
    indices: Vec<usize>,
    nesting: Nesting,
    holes: Vec<bool>,
}

impl Loops {
    fn among(lines: &[Line], counts: fn(Choice) -> bool) -> Self {
        let is_loop =
            |&index: &usize| lines[index].role == Role::Outline && counts(lines[index].style.choice);
        let indices: Vec<usize> = (0..lines.len()).filter(is_loop).collect();
        let nesting = Nesting::of(&indices.iter().map(|&index| &lines[index]).collect::<Vec<_>>());
        Self { indices, holes: nesting.holes(), nesting }
    }

    /// Whether a loop lies two deep, and not in its own layer alone.
    fn spans_layers(&self, at: usize, lines: &[Line]) -> bool {
        let Some(parent) = self.nesting.parent(at) else { return false };
        let Some(outer) = self.nesting.parent(parent) else { return false };
        let [own, parent, outer] = [at, parent, outer].map(|at| lines[self.indices[at]].style.layer);
        own != parent || own != outer
    }
}

fn doubt_about_choice(count: usize, has_own_holes: bool) -> Warning {
    let paths = counted(count, "path");
    Warning::assumption(if has_own_holes {
        format!(
            "the chosen paths have holes of their own, so an outline around them that --only leaves out is taken \
             for a frame, and decides no side ({paths}); --skip it to say so, or write a file for each {{layer}} if \
             it is a part"
        )
    } else {
        format!(
            "chosen paths are taken for holes, since they lie in an outline that --only leaves out ({paths}); \
             if that is a frame and they are parts, name it in --skip"
        )
    })
}
