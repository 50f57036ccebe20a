//! One picture of an output: for a machine what its operator checks, else how the curve came about.

mod canvas;
mod curve;
mod job;

use kurbo::Rect;

use super::Output;
use crate::base::colour::Colour;
use crate::base::error::counted;
use crate::model::Selection;
use crate::plan::{Plan, Planned};
use canvas::{Canvas, Look};

const INK: &str = "#1b2330";
const PAGE: Look = Look::line("page", "#9aa3af", 1.0);
const BED: Look = Look::line("bed", INK, 2.5);
const CURVE: Look = Look::line("curve", INK, 1.6);
const TRAVEL: Look = Look { is_dashed: true, ..Look::line("travel", "#b06ad8", 1.0) };
const LEFT_OUT: Look = Look::line("left out", "#c9ced6", 0.8);
/// A colour whose every channel is at least this is too pale for white paper.
const PALE: u8 = 200;

#[inline(never)]
pub(crate) fn preview(plan: &Plan, selection: &Selection) -> Output {
    let (settings, bed) = (&plan.settings, plan.settings.machine.bed.map(|bed| bed.to_rect()));
    let home = settings.drives_machine().then_some(Rect::ZERO);
    let shown = [plan.page, bed, home].into_iter().flatten().fold(plan.bounds, |all, more| all.union(more));
    let mut canvas = Canvas::new(shown);
    if let Some(backdrop) = &plan.header.backdrop {
        canvas.backdrop(backdrop, selection.whole.placing);
    }
    if settings.is_for_machine() {
        job::cutouts(&selection.whole, &mut canvas);
    }
    canvas.frame(PAGE, plan.page);
    canvas.frame(BED, bed);
    let unchosen =
        selection.whole.lines.iter().filter(|line| !line.style.is_chosen()).map(|line| &line.curve);
    canvas.curves(LEFT_OUT, &mut selection.record().removed.iter().map(|(_, curve)| curve).chain(unchosen));
    travel(plan, &mut canvas);
    let is_whole = if settings.is_for_machine() {
        moves(plan, &mut canvas);
        job::marks(plan, &selection.whole, &mut canvas)
    } else {
        let construction = curve::Construction::new(plan, selection);
        construction.under(&mut canvas);
        moves(plan, &mut canvas);
        construction.over(&mut canvas)
    };
    let caption = format!(
        "{:.1} × {:.1} mm, {}, {} as {}{}",
        selection.bounds.width(),
        selection.bounds.height(),
        counted(plan.first_pass().count(), "path"),
        counted(plan.first_pass().map(|path| path.moves.len()).sum(), "segment"),
        settings.format.name(),
        if is_whole { "" } else { "; too dense to show every mark" }
    );
    let mut output = Output::new(Vec::new());
    output.push(canvas.finish(&caption));
    output
}

fn travel(plan: &Plan, canvas: &mut Canvas) {
    let home = std::iter::once(kurbo::Vec2::ZERO);
    if let Some(corners) = plan.frame() {
        return canvas.lines(TRAVEL, &mut home.chain(corners).zip(corners));
    }
    let ends = home.chain(plan.first_pass().map(|path| path.moves.end()));
    let hops = ends.zip(plan.first_pass().map(|path| path.moves.start()));
    canvas.lines(TRAVEL, &mut hops.skip(usize::from(!plan.settings.drives_machine())));
}

/// The moves as they are written, in their own colours.
fn moves(plan: &Plan, canvas: &mut Canvas) {
    let paths: Vec<&Planned> = plan.first_pass().collect();
    for run in paths.chunk_by(|a, b| a.style.colour == b.style.colour) {
        let shows = |&Colour(rgb): &Colour| rgb != [0; 3] && rgb.iter().any(|&channel| channel < PALE);
        canvas.shapes(
            CURVE,
            run[0].style.colour.filter(shows),
            &mut run.iter().map(|path| path.moves.clone()),
        );
    }
}
