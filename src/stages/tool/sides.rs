//! Tells parts from holes. This is decided once, on the whole job, and kerf, tabs and direction follow it.
//!
//! An outline is a hole if it lies inside an odd number of others, in any layer. What `--skip` names does not
//! count. What `--only` leaves out does, so that holes stay holes in a run of their own. But if the chosen paths
//! are parts with holes of their own, what lies around them is taken for the sheet's frame.

use super::nests;
use super::outline::Outline;
use crate::base::error::{Warning, counted, quoted};
use crate::model::{Choice, Header, Lines, Nesting, Report, Role, Style};
use crate::options::Cutter;

pub(super) fn run(outlines: &mut [Outline], lines: &Lines, cutter: &Cutter, report: &mut Report) {
    let mut loops = Loops::among(outlines, |choice| choice != Choice::Skipped);
    if loops.indices.iter().any(|&index| !outlines[index].line.style.is_chosen()) {
        loops = with_unchosen(loops, outlines, &lines.header, cutter, report);
    }
    for (&index, &is_hole) in loops.indices.iter().zip(&loops.holes) {
        outlines[index].line.role = if is_hole { Role::Hole } else { Role::Outline };
    }
    if cutter.needs_sides() {
        let counted: Vec<&Outline> = loops.indices.iter().map(|&index| &outlines[index]).collect();
        report.warnings.extend(nests::doubt(&counted, &loops.nesting, lines, cutter));
    }
}

/// The loops that count, of `all` that are not skipped, when `--only` leaves some of them out.
fn with_unchosen(
    all: Loops,
    outlines: &mut [Outline],
    header: &Header,
    cutter: &Cutter,
    report: &mut Report,
) -> Loops {
    let chosen = Loops::among(outlines, |choice| choice == Choice::Chosen);
    let style = |at: usize| outlines[all.indices[at]].line.style;
    let among_all = (0..all.indices.len()).filter(|&at| style(at).is_chosen());
    let doubtful: Vec<_> =
        among_all.zip(&chosen.holes).filter(|&(at, &is_hole)| all.holes[at] != is_hole).collect();
    let Some(&(first, _)) = doubtful.first() else { return all };
    let has_own_holes = chosen.holes.contains(&true);
    let mut around = std::iter::successors(Some(first), |&at| all.nesting.parent(at)).map(style);
    if cutter.needs_sides()
        && let Some(outer) = around.find(|style| !style.is_chosen())
    {
        report.warn(doubt_about_choice(doubtful.len(), has_own_holes, outer, header));
    }
    if !has_own_holes {
        return all;
    }
    for outline in outlines.iter_mut().filter(|outline| !outline.line.style.is_chosen()) {
        outline.line.style.choice = Choice::Skipped;
    }
    chosen
}

/// Some of the outlines, and how they nest.
struct Loops {
    /// Among all outlines, in order.
    indices: Vec<usize>,
    nesting: Nesting,
    holes: Vec<bool>,
}

impl Loops {
    fn among(outlines: &[Outline], counts: fn(Choice) -> bool) -> Self {
        let indices: Vec<usize> =
            (0..outlines.len()).filter(|&index| counts(outlines[index].line.style.choice)).collect();
        let nesting = Nesting::of(indices.iter().map(|&index| &outlines[index].line));
        Self { indices, holes: nesting.holes(), nesting }
    }
}

/// `outer` is the style of an outline that is left out, and on which the sides of `count` paths depend.
fn doubt_about_choice(count: usize, has_own_holes: bool, outer: Style, header: &Header) -> Warning {
    let (layer, colour) = (quoted(&header.layers[outer.layer].name), outer.colour.unwrap_or_default());
    let (outline, paths) =
        (format!("an outline that --only leaves out (layer {layer}, {colour})"), counted(count, "path"));
    Warning::assumption(if has_own_holes {
        format!(
            "the chosen paths have holes of their own, so they are cut as parts, though {outline} lies around \
             {paths}; if that is a frame, name it in --skip; if they are its holes, write a file for each {{layer}} or \
             {{colour}} instead of using --only"
        )
    } else {
        format!(
            "{outline} lies around {paths}, taken for its holes; if that is a frame around parts, name it in --skip"
        )
    }).advising("skip")
}
