//! Notes what smoothing has changed in an SVG's elements, so that its own text can be patched.

use super::Copies;
use super::fit::Fit;
use crate::base::error::Warning;
use crate::fit::Family;
use crate::model::Scene;
use crate::model::svg::{Edit, Edits};
use crate::stages::Settings;

/// `None` unless the scene is the first page of one SVG, and that text could show the result.
pub(super) fn of(scene: &Scene, fits: &[Vec<Fit>], copies: &Copies, how: &Settings) -> Option<Edits> {
    let [file] = &scene.header.files[..] else { return None };
    let document = file.document.clone().filter(|document| document.is_first_page && !how.redraws())?;
    let mut elements = Vec::new();
    for index in copies.originals().filter(|&index| !fits[index].iter().all(|fit| fit.change.is_kept())) {
        if let Some(element) = scene.items[index].source.element {
            let changes = fits[index].iter().map(|fit| fit.change.clone()).collect();
            elements.push(Edit { element, changes, scale: copies.stretch(index) * how.scale });
        }
    }
    let fault = "nothing was smoothed: shapes, text, curves and two-point lines are kept as drawn";
    let idle = match (how.spline.tolerance, how.options.join) {
        (None, None) => {
            Warning::geometry(format!("{fault}; --tolerance refits curves, and --join chains separate lines"))
                .advising("tolerance")
                .advising("join")
        }
        _ => Warning::geometry(fault),
    };
    let if_idle = (how.smooths(file) && how.spline.curve != Family::Linear).then_some(idle);
    Some(Edits { document, elements, if_idle })
}
