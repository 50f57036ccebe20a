//! Whether a job stays where the machine can reach.

use super::Plan;
use crate::base::error::{Error, Result, Warning};
use crate::options::Origin;

/// Refuses a job that leaves a stated bed. Without one, warns of negative coordinates.
pub(crate) fn check_bed(plan: &Plan) -> Result<Option<Warning>> {
    let beyond = |over: f64| over > plan.decimals.resolution() / 2.0;
    let Some(bed) = plan.settings.machine.bed else {
        return Ok(negative(plan));
    };
    let moves = plan.paths.iter().fold(plan.bounds, |all, path| all.union(path.moves.bounds()));
    let sides = |area: kurbo::Rect| [-area.x0, area.x1 - bed.width, -area.y0, area.y1 - bed.height];
    // The exact curve gives the overrun, unless only the moves that follow it stray.
    let overruns = sides(plan.bounds)
        .into_iter()
        .zip(sides(moves))
        .map(|(exact, moved)| if beyond(exact) { exact } else { moved });
    let named = overruns.zip(["on the left", "on the right", "at the bottom", "at the top"]);
    let faults: Vec<String> = named
        .filter(|&(over, _)| beyond(over))
        .map(|(over, side)| format!("{} mm {side}", plan.decimals.text(over)))
        .collect();
    if faults.is_empty() {
        return Ok(None);
    }
    Err(Error::machine(format!(
        "the job leaves the bed of {} by {} mm by {}; move or shrink it with --origin, --fit or --scale",
        bed.width,
        bed.height,
        faults.join(" and ")
    )))
}

/// Less than the accuracy is an editor's rounding.
fn negative(plan: &Plan) -> Option<Warning> {
    let options = &plan.settings.options;
    let negative =
        [("X", plan.bounds.x0), ("Y", plan.bounds.y0)].into_iter().filter(|side| side.1 < -options.accuracy);
    let extremes: Vec<String> =
        negative.map(|(axis, least)| format!("{axis} {}", plan.decimals.text(least))).collect();
    if extremes.is_empty() {
        return None;
    }
    let fault = format!(
        "the job has negative coordinates, down to {}, which most machines cannot reach",
        extremes.join(" and ")
    );
    // A knife's holder swings beyond the drawing.
    Some(if options.origin == Some(Origin::BottomLeft) {
        Warning::geometry(format!("{fault}; --origin X,Y moves the drawing further in")).advising("origin")
    } else {
        Warning::geometry(format!("{fault}; --origin bottom-left moves the drawing to 0,0"))
            .advising_value("origin", "bottom-left")
    })
}
