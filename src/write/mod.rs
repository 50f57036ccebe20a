//! From a plan to bytes.

mod dxf;
mod gcode;
mod hpgl;
mod json;
mod output;
mod preview;
pub(crate) mod svg;

pub use output::Output;
pub(crate) use preview::preview;

use crate::base::error::{Result, Warning};
use crate::model::Lines;
use crate::model::svg::Rewrites;
use crate::options::Format;
use crate::plan::{Plan, Settings};

/// The input's own text with new geometry.
pub(crate) fn patched(rewrites: &Rewrites, lines: &Lines, settings: &Settings) -> Result<Output> {
    let mut output =
        svg::patch::write(rewrites, lines, settings.options.accuracy, svg::patch::Root::AsItWas)?;
    output.warnings.extend(settings.idle_options());
    Ok(output)
}

/// A new file. `omissions` are what its lines lack of the input.
pub(crate) fn planned(plan: &Plan, omissions: &[Warning]) -> Result<Output> {
    let mut output = Output::new([omissions, &plan.warnings].concat());
    match plan.settings.format {
        Format::Svg => svg::write(plan, &mut output),
        Format::Dxf => dxf::write(plan, &mut output),
        Format::Gcode => gcode::write(plan, &mut output)?,
        Format::Hpgl => hpgl::write(plan, &mut output)?,
        Format::Json => json::write(plan, &mut output),
    }
    Ok(output)
}
