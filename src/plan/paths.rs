//! From ordered lines to paths: without their tabs, as the output's segments, and once for each pass.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use kurbo::Vec2;

use super::order::Arranged;
use super::precision::Precision;
use super::{Moves, Planned, Settings, TabPlaces, knife};
use crate::base::accuracy::ARC_SHARE;
use crate::base::error::Result;
use crate::base::{limits, parallel, progress};
use crate::geometry::approximation::{arcs, lines};
use crate::geometry::curve::Curve;
use crate::model::Header;
use crate::options::{Format, Segments};

/// How many lines are planned at a time.
const WAVE: usize = 1 << 15;

/// Each line once.
#[derive(Default)]
pub(super) struct FirstPass {
    pub paths: Vec<Planned>,
    pub tabs: BTreeMap<usize, Vec2>,
}

impl FirstPass {
    pub fn of(
        lines: &Arranged,
        header: &Header,
        tabs: &TabPlaces,
        precision: Precision,
        settings: &Settings,
    ) -> Self {
        let of_steps = |steps: Range<usize>| {
            let mut part = Self { paths: Vec::with_capacity(steps.len()), ..Self::default() };
            for line in lines.lines(steps) {
                let (style, pieces) = (line.style, tabs.leave_out(&line, &mut part.tabs));
                let setting = match part.paths.last() {
                    Some(last) if last.style == style => last.setting.clone(),
                    _ => Arc::new(settings.machine.setting(&header.layers, style).with(&settings.overrides)),
                };
                for (number, piece) in pieces.iter().enumerate() {
                    let (setting, moves) = (setting.clone(), moves_along(piece, precision, settings));
                    part.paths.push(Planned {
                        style,
                        setting,
                        moves,
                        pass: 0,
                        follows_tab: number > 0,
                        swivels: None,
                    });
                }
                progress::advance(1);
            }
            part
        };
        progress::begin("fitting moves", lines.len());
        let mut all = Self { paths: Vec::with_capacity(lines.len()), ..Self::default() };
        // In waves, so that the paths are never in memory twice.
        for first in (0..lines.len()).step_by(WAVE) {
            let count = WAVE.min(lines.len() - first);
            for part in parallel::parts(count, 1, &|part| of_steps(first + part.start..first + part.end)) {
                all.paths.extend(part.paths);
                all.tabs.extend(part.tabs);
            }
        }
        all
    }
}

fn moves_along(curve: &Arc<Curve>, precision: Precision, settings: &Settings) -> Moves {
    let (machine, mut curve) = (&settings.machine, curve.clone());
    if machine.overcut > 0.0 && curve.is_closed() {
        curve = Arc::new(knife::with_overcut(&curve, machine.overcut));
    }
    // The order may have put a loop's start within an arc, which a CAD program would show as two.
    if let Some(joint) =
        curve.start_of_first_arc(precision.bounds.error).filter(|_| settings.format == Format::Dxf)
    {
        curve = Arc::new(curve.starting_at(joint));
    }
    let track = match precision.segments {
        _ if machine.knife_offset > 0.0 => arcs::fit(&curve, knife::bounds_for_tip(precision)),
        Segments::Cubic if precision.keeps_arcs => {
            return Moves::CubicsAndArcs(curve, Box::new(precision.bounds));
        }
        Segments::Cubic if precision.keeps_primitives && curve.is_arcs_and_lines() => {
            arcs::fit(&curve, precision.bounds)
        }
        Segments::Cubic => return Moves::Cubics(curve),
        Segments::Arcs if !curve.is_spatial() => arcs::fit(&curve, precision.bounds),
        // The four cubics of a fitted circle may be farther from it than lines should be.
        _ => lines::fit(
            curve.refined(ARC_SHARE * settings.options.accuracy).as_ref().unwrap_or(&curve),
            precision.bounds,
        ),
    };
    Moves::from(track)
}

/// Each line gets all its passes before the next starts.
pub(super) fn with_passes(paths: Vec<Planned>) -> Result<Vec<Planned>> {
    /// For the travel to a path, and for switching on and off.
    const EXTRA_MOVES: usize = 3;
    let moves =
        paths.iter().map(|path| (path.moves.len() + EXTRA_MOVES) as f64 * f64::from(path.setting.passes));
    limits::check_moves(moves.sum())?;
    if paths.iter().all(|path| path.setting.passes == 1) {
        return Ok(paths);
    }
    let mut repeated = Vec::new();
    for line in paths.chunk_by(|_, next| next.follows_tab) {
        for pass in 0..line[0].setting.passes {
            repeated.extend(line.iter().map(|path| Planned { pass, ..path.clone() }));
        }
    }
    Ok(repeated)
}
