//! What the operator should know before running a job.

use super::Change;
use super::program::lifts_by_spindle;
use crate::base::error::{Warning, counted, quoted};
use crate::options::machine::{Machine, Tool, script};
use crate::plan::Plan;

/// With more changes of pen than a carousel of eight would save, the user has hardly meant them.
const MOST_CHANGES: usize = 7;
const FEW_PENS: usize = 4;

#[inline(never)]
pub(super) fn about(plan: &Plan, changes: &[Change]) -> Vec<Warning> {
    let machine = &plan.settings.machine;
    let assumptions = [unused_table(plan), heights(plan), unguarded_header(machine), early_end(machine)];
    let scripts = [("header", &machine.header), ("footer", &machine.footer)];
    let off_bed = scripts.into_iter().filter_map(|(name, lines)| {
        let line = quoted(script::leaves_bed(lines, machine.bed?)?);
        Some(Warning::geometry(format!(
            "the {name}'s line {line} leaves the bed; check that the machine can go there"
        )))
    });
    assumptions
        .into_iter()
        .flatten()
        .map(Warning::assumption)
        .chain(stops(plan, changes))
        .chain(off_bed)
        .collect()
}

fn stops(plan: &Plan, changes: &[Change]) -> Option<Warning> {
    let stops = format!("the job stops {} (M0) for", counted(changes.len(), "time"));
    Some(match changes.first()? {
        Change::Sheet => {
            Warning::assumption(format!("{stops} a new sheet, since slices overlap; --levels picks one slice")).advising("levels")
        }
        Change::Pen if changes.len() > MOST_CHANGES && plan.settings.options.pens.is_none() => {
            Warning::assumption(format!("{stops} a change of pen; --pens {FEW_PENS} draws it with so many pens, and --pens black,red with those"))
                .advising_value("pens", FEW_PENS)
        }
        Change::Pen => Warning::hint(format!("{stops} a change of pen; pause = \"never\" in a machine profile runs straight through")),
    })
}

/// Nothing can come before a header that unlocks the machine, and nothing is put inside it.
fn unguarded_header(machine: &Machine) -> Option<String> {
    let header = &machine.header;
    let is_unguarded = match machine.tool {
        Tool::Pen => script::travels(header) && !script::takes_charge_of_z(header),
        Tool::Servo | Tool::Laser => script::travels_before_switching(header),
    };
    let cure = if machine.tool == Tool::Laser { "M5" } else { "the line that lifts the pen" };
    (is_unguarded && script::unlocks(header)).then(|| {
        format!("the header unlocks the machine and then moves, and no line of ours can precede it; put {cure} after its $H or $X")
    })
}

fn early_end(machine: &Machine) -> Option<String> {
    let message =
        "the footer's M2 or M30 stops the spindle output, which drops the pen on the drawing; remove it";
    (lifts_by_spindle(machine) && script::ends_program(&machine.footer)).then(|| message.to_owned())
}

/// A misspelt layer or colour would leave its paths with the wrong power.
fn unused_table(plan: &Plan) -> Option<String> {
    let machine = &plan.settings.machine;
    let names = |layer: usize| [&plan.header.layers[layer].name, &plan.header.layers[layer].own_name];
    let styles = || plan.paths.iter().map(|path| path.style);
    let layer = machine.layers.keys().find(|name| styles().all(|style| !names(style.layer).contains(name)));
    let colour = machine.colours.keys().find(|&&colour| styles().all(|style| style.colour != Some(colour)));
    let unused = layer
        .map(|name| format!("layer {}", quoted(name)))
        .or(colour.map(|colour| format!("colour {colour}")))?;
    let unset = styles().find(|style| {
        !names(style.layer).iter().any(|&name| machine.layers.contains_key(name))
            && style.colour.is_none_or(|colour| !machine.colours.contains_key(&colour))
    })?;
    Some(format!(
        "the profile's {unused} is not in the drawing, whose layer {} has no settings of its own",
        quoted(names(unset.layer)[0])
    ))
}

/// A stray z column must not drive a tool into the work unannounced.
fn heights(plan: &Plan) -> Option<String> {
    let (machine, (lowest, highest)) = (&plan.settings.machine, plan.heights()?);
    let danger = match machine.tool {
        Tool::Pen if lowest >= machine.pen_up - machine.lift() - plan.decimals.resolution() => return None,
        Tool::Pen => "below pen-down",
        _ => "an axis that this profile does not otherwise move",
    };
    Some(format!(
        "the z column moves Z between {lowest:.1} and {highest:.1} mm, {danger}; --columns x,y draws the top view, and fairline contour maps heights"
    ))
}
