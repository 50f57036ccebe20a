//! Gives each line of a cutting job its role. This is decided once, on the whole job, and kerf and tabs follow it.
//!
//! A closed cut is a hole if it lies inside an odd number of others, in any layer. What `--skip` names does not
//! count. What `--only` leaves out does, so that holes stay holes in a run of their own. But if the chosen paths
//! are parts with holes of their own, what lies around them is taken for the sheet's frame.

use kurbo::Size;

use crate::base::error::{Warning, counted, quoted};
use crate::model::{Choice, Header, Line, Lines, Nesting, Report, Role, Style};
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
        loops = with_unchosen(loops, lines, header, cutter, report);
    }
    for (&index, &is_hole) in loops.indices.iter().zip(&loops.holes) {
        lines[index].role = if is_hole { Role::Hole } else { Role::Outline };
    }
    let deep = (0..loops.indices.len()).filter(|&at| loops.spans_layers(at, lines));
    let deep: Vec<&Line> =
        deep.map(|at| &lines[loops.indices[at]]).filter(|line| line.style.is_chosen()).collect();
    if cutter.needs_sides()
        && let Some(first) = deep.first()
    {
        let (paths, Size { width, height }) = (counted(deep.len(), "path"), first.curve.bounds().size());
        let side = if first.role == Role::Hole { "hole" } else { "part" };
        report.warn(Warning::geometry(format!(
            "outlines of other layers decide what is a hole ({paths}; the first, {width:.2} by {height:.2} mm, is \
             taken for a {side}); name a frame or another sheet in --skip, and give a layer that is only engraved \
             cut = false in a machine profile"
        )));
    }
}

/// The loops that count, of `all` that are not skipped, when `--only` leaves some of them out.
fn with_unchosen(
    all: Loops,
    lines: &mut [Line],
    header: &Header,
    cutter: &Cutter,
    report: &mut Report,
) -> Loops {
    let chosen = Loops::among(lines, |choice| choice == Choice::Chosen);
    let among_all = (0..all.indices.len()).filter(|&at| lines[all.indices[at]].style.is_chosen());
    let doubtful: Vec<_> =
        among_all.zip(&chosen.holes).filter(|&(at, &is_hole)| all.holes[at] != is_hole).collect();
    let Some(&(first, _)) = doubtful.first() else { return all };
    let has_own_holes = chosen.holes.contains(&true);
    let mut around = std::iter::successors(Some(first), |&at| all.nesting.parent(at))
        .map(|at| lines[all.indices[at]].style);
    if cutter.needs_sides()
        && let Some(outer) = around.find(|style| !style.is_chosen())
    {
        report.warn(doubt_about_choice(doubtful.len(), has_own_holes, outer, header));
    }
    if !has_own_holes {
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
        let nesting = Nesting::of(indices.iter().map(|&index| &lines[index]));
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
    })
}
