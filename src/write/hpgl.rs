//! HPGL: lines in steps of 0.025 mm, with a pen for each layer or colour.

use std::collections::HashMap;

use kurbo::Vec2;

use super::Output;
use crate::base::error::{Error, Result, Warning};
use crate::base::number::Decimals;
use crate::base::sort::Sort;
use crate::options::Options;
use crate::plan::{HPGL_UNITS_PER_MILLIMETRE, Plan, Planned, check_bed};

const PENS: usize = 8;
/// Old plotters have small buffers.
const POINTS_PER_COMMAND: usize = 16;
/// The largest coordinates of old plotters, and of HP-GL/2.
const SIXTEEN_BITS: f64 = 32767.0;
const THIRTY_BITS: f64 = 1_073_741_823.0;
/// How far Y reaches on A4 in an HP 7475A, whose X runs along the paper's long side.
const A4_HEIGHT: f64 = 7721.0;

#[inline(never)]
pub(super) fn write(plan: &Plan, output: &mut Output) -> Result<()> {
    output.warnings.extend(check_bed(plan)?);
    output.warnings.extend(check_range(plan)?);
    output.warnings.extend(portrait(plan));
    // `IN` would undo a header's settings, and a header may hold an `IN` that undoes ours.
    let [header, footer] =
        [&plan.settings.machine.header, &plan.settings.machine.footer].map(|lines| match lines[..] {
            [] => String::new(),
            _ => format!("\n{}\n", lines.join("\n")),
        });
    if let Some(corners) = plan.frame() {
        // A footer would feed the sheet out before the job.
        let mut text = format!("IN;{header}PA;\n").into_bytes();
        for corner in corners {
            point(b"PU", corner, &mut text);
            text.extend_from_slice(b";\n");
        }
        output.push(text);
        return Ok(());
    }
    let pens = pens(plan, &mut output.warnings);
    output.push(format!("IN;{header}SP{};PA;\n", pens[0]));
    output.push_paths(plan.paths.iter().map(|path| path.moves.len()), |index, steps, out| {
        let moves = &plan.paths[index].moves;
        if steps.start == 0 {
            if pens[index] != pens[index.saturating_sub(1)] {
                out.extend(format!("PU;SP{};\n", pens[index]).bytes());
            }
            point(b"PU", moves.start(), out);
            out.extend_from_slice(b";\n");
        }
        for first in steps.clone().step_by(POINTS_PER_COMMAND) {
            for step in first..steps.end.min(first + POINTS_PER_COMMAND) {
                point(if step == first { b"PD" } else { b"," }, moves.point(step + 1), out);
            }
            out.extend_from_slice(b";\n");
        }
    });
    output.push(format!("PU;{footer}SP0;\n"));
    Ok(())
}

fn point(before: &[u8], point: Vec2, out: &mut Vec<u8>) {
    out.extend_from_slice(before);
    Decimals::NONE.fixed(point.x * HPGL_UNITS_PER_MILLIMETRE, out);
    out.push(b',');
    Decimals::NONE.fixed(point.y * HPGL_UNITS_PER_MILLIMETRE, out);
}

/// Each path's pen: one for each layer in turn, and perhaps for each colour within it.
fn pens(plan: &Plan, warnings: &mut Vec<Warning>) -> Vec<usize> {
    let by_colour = plan.settings.rules.has_pen_per_colour;
    let user = |Planned { style, .. }: &Planned| {
        (plan.settings.layer_of(*style, &plan.header), by_colour.then(|| style.colour.unwrap_or_default()))
    };
    let mut users: Vec<_> = plan.paths.iter().map(user).collect();
    users.dedup();
    users.order_by_key(|&(layer, _)| layer);
    let mut numbers = HashMap::new();
    for user in users {
        // The user's pens keep their places in the carousel, though some may not be needed.
        let next = plan.header.layers[user.0].pen.unwrap_or(numbers.len());
        numbers.entry(user).or_insert(next);
    }
    if let Some(count) = numbers.values().map(|number| number + 1).max().filter(|&count| count > PENS) {
        let noun = if by_colour { "layers and colours" } else { "layers" };
        let fault = format!("there are {count} {noun} and {PENS} pens, so the pens are used again in turn");
        warnings.push(match plan.settings.options.pens {
            Some(_) => Warning::assumption(format!("{fault}; write a file for each {{colour}}")),
            None => Warning::assumption(format!("{fault}; --pens {PENS} chooses so many"))
                .advising_value("pens", PENS),
        });
    }
    plan.paths.iter().map(|path| numbers[&user(path)] % PENS + 1).collect()
}

fn check_range(plan: &Plan) -> Result<Option<Warning>> {
    let bounds = plan.bounds;
    let farthest = [bounds.x0, bounds.y0, bounds.x1, bounds.y1].into_iter().map(f64::abs).fold(0.0, f64::max);
    if farthest * HPGL_UNITS_PER_MILLIMETRE > THIRTY_BITS {
        return Err(Error::limit("HPGL cannot count beyond 26 km; check --units and --origin"));
    }
    let advice = if plan.settings.options.fit.is_some() { "give --fit a smaller page" } else { "see --fit" };
    let message =
        format!("the drawing reaches {farthest:.0} mm, and old plotters clamp HPGL at 819 mm; {advice}");
    Ok((farthest * HPGL_UNITS_PER_MILLIMETRE > SIXTEEN_BITS)
        .then(|| Warning::geometry(message).advising("fit")))
}

/// A stated bed has been checked already, and says better how far the plotter reaches.
fn portrait(plan: &Plan) -> Option<Warning> {
    let (sheet, top) = (plan.page.unwrap_or(plan.bounds), plan.bounds.y1);
    let most = A4_HEIGHT / HPGL_UNITS_PER_MILLIMETRE;
    if sheet.height() <= sheet.width() || top <= most || plan.settings.machine.bed.is_some() {
        return None;
    }
    let fault = format!(
        "the drawing is upright and reaches Y {top:.0} mm, but plotters hold their paper sideways, and one for A4 stops \
         at {most:.0} mm"
    );
    let warning = match plan.settings.options {
        // Turning it on an upright page would not help.
        Options { fit: Some(_), .. } => Warning::geometry(format!(
            "{fault}; give --fit a page such as A4-landscape, or state the bed with --bed"
        ))
        .advising("fit"),
        Options { rotate: Some(_), .. } => Warning::geometry(format!("{fault}; state the bed with --bed")),
        _ => Warning::geometry(format!("{fault}; turn it with --rotate 90, or state the bed with --bed"))
            .advising_value("rotate", 90),
    };
    Some(warning.advising("bed"))
}
