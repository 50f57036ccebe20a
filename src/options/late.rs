//! Which options shape a drawing, and so come too late for a job.

use super::{Options, Preset};
use crate::base::error::{Error, Result};

/// Gives each early field's name, with whether `late` states it otherwise than `made` does. Every field must be in
/// one of the two lists, or this does not compile.
macro_rules! conflicts {
    ($made:ident, $late:ident; early: $($early:ident)*; other: $($other:ident)*) => {{
        let Options { $($early,)* $($other: _,)* } = Options::default();
        [$((stringify!($early), $late.$early != $early && $late.$early != $made.$early)),*]
    }};
}

impl Options {
    /// Refuses what these options ask of a drawing that was `made` without it. What they leave at its default asks
    /// nothing. `spent` is how far the drawing may already be from the exact shapes.
    #[inline(never)]
    pub(crate) fn check_in_time(&self, made: &Options, spent: f64) -> Result<()> {
        let late = self;
        let fields = conflicts!(made, late;
            early: from units y_down columns decimal encoding text fonts page only skip trace threshold invert speck
                region paper dpi select join curve smooth tension spacing closure ends start_tangent end_tangent
                corners tolerance borders drag edits scale fit margin origin mirror rotate hide once weld crop split
                sheet hatch zigzag pens assign;
            other: preset kerf accuracy segments machine feed power power_share bed passes tabs step_down
                knife_offset overcut frame order dxf_version);
        let others = [
            ("preset", late.preset != Preset::Smooth && late.preset != made.preset),
            // A machine's profile may have a kerf too.
            ("kerf", late.kerf().is_some_and(|kerf| kerf != made.kerf().unwrap_or(0.0))),
            (
                "accuracy",
                late.accuracy != Options::default().accuracy && late.accuracy < made.accuracy.min(spent),
            ),
        ];
        match others.into_iter().chain(fields).find(|&(_, is_late)| is_late) {
            None => Ok(()),
            Some((name, _)) => Err(Error::usage(format!(
                "the option {name} comes too late, since the drawing was made with another; give it when making the drawing"
            ))),
        }
    }
}
