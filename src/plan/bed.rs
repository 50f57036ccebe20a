//! Whether a job stays where the machine can reach.

use super::Plan;
use crate::base::error::{Error, Result, Warning};

/// Refuses a job that leaves a stated bed. Without one, warns of negative coordinates.
pub(crate) fn check_bed(plan: &Plan) -> Result<Option<Warning>> {
    let beyond = |over: f64| over > plan.decimals.resolution() / 2.0;
    let Some(bed) = plan.settings.machine.bed else {
        let negative =
            [("X", plan.bounds.x0), ("Y", plan.bounds.y0)].into_iter().filter(|&(_, least)| beyond(-least));
        let extremes: Vec<String> =
            negative.map(|(axis, least)| format!("{axis} {}", plan.decimals.text(least))).collect();
        let advice = "which most machines cannot reach; --origin bottom-left moves the drawing to 0,0";
        let message =
            format!("the job has negative coordinates, down to {}, {advice}", extremes.join(" and "));
        return Ok((!extremes.is_empty()).then(|| Warning::geometry(message)));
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
