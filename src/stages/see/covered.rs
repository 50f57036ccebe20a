//! For a job that keeps its hidden lines: says where the first is.

use super::screen::Screen;
use super::strokes::CentreLine;
use super::view::{Drawn, View};
use crate::base::error::Warning;
use crate::base::parallel;
use crate::model::{Choice, Report, Shape};
use crate::stages::Settings;

/// In finished millimetres. Less than this of a hidden line is an editor's rounding, and not worth a warning.
const NOTICEABLE: f64 = 0.1;

/// Takes a view that still has one entry for each shape.
pub(super) fn warn(view: &View, shapes: &[Shape], screen: &Screen, how: &Settings, report: &mut Report) {
    let coats = &screen.map.coats;
    // Welding has already left out what such a fill covers.
    let mut is_welded = vec![false; coats.len()];
    for (drawn, depths) in view.drawn.iter().zip(&screen.depths) {
        if let Some(depth) = depths.fill {
            is_welded[depth] = how.options.weld && drawn.is_edge;
        }
    }
    let is_covered = |&index: &usize| {
        let Drawn { curves, style, is_edge, .. } = &view.drawn[index];
        let counts = |depth: usize| {
            let cover = &coats[depth];
            let is_alike = view.header.operation(cover.style) == view.header.operation(*style);
            cover.look.paint.is_opaque()
                && (cover.look.is_paper || !cover.is_band())
                && cover.style.choice != Choice::Skipped
                && !(*is_edge && is_welded[depth] && is_alike)
        };
        let line = CentreLine::new(screen, shapes, index, how);
        let mut parts = curves.iter().flat_map(|curve| line.uncovered(curve, &counts));
        // A logo's colours only abut, whatever rounding makes of their borders.
        style.is_chosen()
            && !view.header.layers[style.layer].is_paint
            && parts.any(|(part, shown)| shown.is_none() && part.length() * how.scale > NOTICEABLE)
    };
    if !coats.is_empty()
        && let Some(index) = parallel::parts(view.drawn.len(), 1, &|mut indices| indices.find(is_covered))
            .into_iter()
            .flatten()
            .next()
    {
        let message = "later shapes cover this line on screen, but it is cut all the same; --hide leaves out what is covered";
        report.warn(view.header.point_out(shapes[index].source, Warning::geometry(message).advising("hide")));
    }
}
