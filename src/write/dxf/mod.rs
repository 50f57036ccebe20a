//! DXF R2000 and R12, one entity for each path unless it is too long for one.

mod entities;
mod names;
mod skeleton;

use super::Output;
use crate::plan::Plan;
use entities::Entities;
use names::Layer;

pub(super) fn write(plan: &Plan, output: &mut Output) {
    let version = plan.settings.options.dxf_version;
    let layers = Layer::all(plan, version, &mut output.warnings);
    let entities = Entities::new(plan, &layers, version, skeleton::first_free_handle(layers.len()));
    output.warnings.extend(entities.remark());
    output.push(skeleton::before_entities(plan.bounds, &layers, version, entities.next_handle));
    output.push_paths(entities.lengths(), |index, steps, out| entities.write(index, steps, out));
    output.push(skeleton::after_entities(version));
}

/// Appends one group: its code, then its value.
fn group(code: u16, value: impl std::fmt::Display, out: &mut Vec<u8>) {
    use std::io::Write;
    // Writing to a Vec cannot fail.
    let _ = writeln!(out, "{code:>3}\n{value}");
}
