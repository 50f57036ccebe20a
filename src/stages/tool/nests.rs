//! Outlines that lie two deep. They are rightly parts in a hole, unless the outermost is no part at all: a frame,
//! another sheet, or scrap. Then every side in it is turned over, so where that may be so there is a warning.

use kurbo::Size;

use super::doubts::advising;
use super::outline::Outline;
use crate::base::error::{Warning, counted};
use crate::model::{Lines, Nesting, Role};
use crate::options::Cutter;

/// An outline that fills this much of its bounds is a rectangle, perhaps with rounded corners.
const RECTANGULAR: f64 = 0.98;
/// A hole that fills this much of a rectangle makes a border of it, and what lies in that is right as it is.
const ONLY_A_BORDER: f64 = 0.8;

/// An outline, the one around it, and the one around that.
type Nest<'a> = [&'a Outline; 3];

/// Takes the outlines that count, and how they nest.
pub(super) fn doubt(
    outlines: &[&Outline],
    nesting: &Nesting,
    lines: &Lines,
    cutter: &Cutter,
) -> Option<Warning> {
    let (mut nests, mut outermost) = (Vec::new(), Vec::new());
    for own in (0..outlines.len()).filter(|&own| outlines[own].line.style.is_chosen()) {
        let Some(parent) = nesting.parent(own) else { continue };
        let Some(outer) = nesting.parent(parent) else { continue };
        let nest = [own, parent, outer].map(|at| outlines[at]);
        if !nest.iter().any(|outline| outline.is_scrap) {
            nests.push(nest);
            outermost.extend(nesting.parent(outer).is_none().then_some(nest));
        }
    }
    let largest = outlines.iter().map(|outline| outline.area()).fold(0.0, f64::max);
    frame(&outermost, lines, (!cutter.sheet).then_some(largest))
        .or_else(|| pocket(&outermost, lines).map(Warning::geometry))
        .or_else(|| advising("skip", other_layers(&nests, lines)))
}

fn place(outline: &Outline, lines: &Lines) -> String {
    lines.place_of(outline.line.curve.bounds().center().to_vec2())
}

/// `largest` is the area of the outline that `--sheet` would leave out, unless that is given already.
fn frame(nests: &[Nest], lines: &Lines, largest: Option<f64>) -> Option<Warning> {
    let scale = lines.placing.determinant().abs().sqrt();
    let unturned =
        |outline: &Outline| outline.line.curve.bounds_under(lines.placing.inverse()).size() * scale;
    let mut around: Vec<&Nest> = nests.iter().filter(|[.., outer]| outer.faces.is_empty()).collect();
    around.dedup_by_key(|[_, parent, _]| parent.home);
    around.retain(|[_, parent, outer]| parent.area() < ONLY_A_BORDER * outer.area());
    around.dedup_by_key(|[.., outer]| outer.home);
    let frames = around
        .into_iter()
        .map(|nest| nest[2])
        .filter(|outer| outer.area() >= RECTANGULAR * unturned(outer).area());
    let frame = frames.max_by(|a, b| a.area().total_cmp(&b.area()))?;
    let is_largest = largest == Some(frame.area());
    let advice = if is_largest { "give --sheet, or name it in --skip" } else { "name it in --skip" };
    let Size { width, height } = unturned(frame);
    let warning = Warning::geometry(format!(
        "a rectangle of {width:.1} by {height:.1} mm lies around shapes that have others in them, so those shapes are \
         taken for its holes; if it is the sheet's frame, {advice}; if they are only engraved, give them cut = false in \
         a machine profile"
    ));
    Some(if is_largest { warning.advising("sheet") } else { warning }.advising("skip"))
}

/// Parts that share edges can close in scrap that looks like one more part.
fn pocket(nests: &[Nest], lines: &Lines) -> Option<String> {
    let [_, shape, _] = nests.iter().find(|[.., outer]| !outer.faces.is_empty())?;
    Some(format!(
        "the shape at {} has others in it, and is taken for a hole, since parts that share edges enclose it; if it is a \
         part that lies in scrap, leave a gap of over 1 mm between those parts",
        place(shape, lines)
    ))
}

fn other_layers(nests: &[Nest], lines: &Lines) -> Option<String> {
    let spans_layers =
        |nest: &&Nest| nest.iter().any(|outline| outline.line.style.layer != nest[0].line.style.layer);
    let mut deep = nests.iter().filter(spans_layers);
    let first = deep.next()?[0];
    let (paths, side) =
        (counted(1 + deep.count(), "path"), if first.line.role == Role::Hole { "hole" } else { "part" });
    Some(format!(
        "outlines of other layers decide what is a hole ({paths}; the first, at {}, is taken for a {side}); name a frame \
         or another sheet in --skip, and give a layer that is only engraved cut = false in a machine profile",
        place(first, lines)
    ))
}
