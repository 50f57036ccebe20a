//! How a job starts and ends. A header and a footer run as written, in one piece, with our lines around them.

use super::tool::{COMMENT_WIDTH, Commands, comment, line};
use crate::base::number::Decimals;
use crate::options::machine::{Dialect, Machine, Tool, script};
use crate::plan::Plan;

pub(super) fn start(plan: &Plan, commands: &Commands, stops: bool, out: &mut Vec<u8>) {
    let machine = &commands.machine;
    if machine.dialect == Dialect::Linuxcnc && lifts_by_spindle(machine) {
        line("%", &[], out);
    }
    introduce(plan, stops, out);
    // A locked GRBL has its spindle off, and answers any G-code with an error.
    if !machine.header.is_empty() && !script::unlocks(&machine.header) {
        set_modes(plan, out);
        if script::takes_charge_of_z(&machine.header) {
            commands.switch_off(out);
        } else {
            commands.off(out);
        }
        commands.settle(out);
    }
    let spares_spindle = plan.frame().is_some() && !commands.spindle.is_empty();
    let header = machine.header.iter().filter(|text| !(spares_spindle && script::only_starts_spindle(text)));
    header.for_each(|text| line(text, &[], out));
    if spares_spindle {
        commands.stop_spindle(out);
    }
    set_modes(plan, out);
    commands.off(out);
}

/// Takes the tool to be off and lifted, as every path leaves it.
pub(super) fn finish(commands: &Commands, out: &mut Vec<u8>) {
    let machine = &commands.machine;
    commands.settle(out);
    if !script::stops_spindle(&machine.footer) {
        commands.stop_spindle(out);
    }
    machine.footer.iter().for_each(|text| line(text, &[], out));
    let has_ended = machine.dialect != Dialect::Marlin && script::ends_program(&machine.footer);
    if !machine.footer.is_empty() && !has_ended {
        commands.switch_off(out);
        commands.settle(out);
    }
    match machine.dialect {
        // Marlin has no M2, and its M30 deletes a file.
        Dialect::Marlin => line("M400", &[], out),
        // LinuxCNC needs an end, and this one leaves the spindle as it is.
        Dialect::Linuxcnc if lifts_by_spindle(machine) => line("%", &[], out),
        _ if has_ended || lifts_by_spindle(machine) => {}
        _ => line("M2", &[], out),
    }
}

/// Whether the pen stays up only while the spindle output is on, which M2 ends.
pub(super) fn lifts_by_spindle(machine: &Machine) -> bool {
    machine.tool == Tool::Servo && machine.dialect != Dialect::Marlin && machine.servo_up != 0.0
}

/// The first comment: where the job lies, and what it needs of the controller.
fn introduce(plan: &Plan, stops: bool, out: &mut Vec<u8>) {
    let (machine, size, corner) = (&plan.settings.machine, plan.bounds.size(), plan.bounds.origin());
    let place = format!("{:.1} x {:.1} mm from X{:.1} Y{:.1}", size.width, size.height, corner.x, corner.y);
    comment(&format!("fairline: {}", place.replace("-0.0", "0.0")), out);
    let is_marlin = machine.dialect == Dialect::Marlin;
    let needs = [
        (!machine.needs.is_empty()).then(|| machine.needs.clone()),
        (machine.tool == Tool::Laser)
            .then(|| format!("full power at S{}", Decimals::SETTING.text(machine.max_power))),
        (is_marlin && stops).then(|| "a display or EMERGENCY_PARSER, or it skips the stops at M0".to_owned()),
    ];
    for need in needs.into_iter().flatten() {
        let mut text = "needs".to_owned();
        for word in need.split_whitespace() {
            if text.len() + 1 + word.len() > COMMENT_WIDTH {
                comment(&std::mem::replace(&mut text, " ".to_owned()), out);
            }
            text.extend([" ", word]);
        }
        comment(&text, out);
    }
}

fn set_modes(plan: &Plan, out: &mut Vec<u8>) {
    match plan.settings.machine.dialect {
        Dialect::Grbl => line("G21\nG90\nG17\nG94", &[], out),
        // Without CNC_WORKSPACE_PLANES, Marlin does not know G17.
        Dialect::Marlin => line("G21\nG90", &[], out),
        // Without P, blending rounds corners by any amount. Without Q0, it also merges moves by as much again.
        Dialect::Linuxcnc => {
            line("G21\nG90\nG17\nG94\nG40\nG91.1", &[], out);
            line(&format!("G64 P{} Q0", Decimals::FINE.text(plan.blending)), &[], out);
        }
    }
}
