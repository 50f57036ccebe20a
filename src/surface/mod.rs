//! From heights to contour lines: fit a surface, cover it with triangles, and follow each level.

mod field;
mod lattice;
mod levels;
mod lines;
mod mesh;
mod options;
mod sites;
mod terrain;
#[cfg(test)]
mod tests;

pub use options::{Contouring, Criterion, Levels, Surface};

use crate::curve::Curve;
use crate::error::{Error, Result, Warning};
use crate::vector::Vec3;
use lines::Cut;
use sites::Sites;
use terrain::Terrain;

/// How far a surface may leave the range of the heights, in multiples of that range, without a warning.
const MILD_OVERSHOOT: f64 = 1.0;

/// The plane curves at one height, each with the higher ground on its left.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Level {
    pub height: f64,
    pub curves: Vec<Curve>,
}

/// The levels that draw something, in ascending order, each within `accuracy` of the true level line.
pub(crate) fn contours(
    sites: &[Vec3],
    how: &Contouring,
    accuracy: f64,
) -> Result<(Vec<Level>, Vec<Warning>)> {
    check_options(how, accuracy)?;
    let sites = Sites::new(sites)?;
    let frame = sites.frame;
    let heights = levels::choose(&how.levels, frame.lowest, frame.highest)?;
    let (field, mesh) = field::fit(&sites, how)?;

    // Finer than this is rounding noise, and coarser would not resemble the map.
    let accuracy = (accuracy / frame.size).clamp(1e-10, 0.01);
    let mut terrain = Terrain::new(field.as_ref(), mesh, accuracy);
    let cuts = Cut::plan(&terrain, &heights, &frame, how.slices);
    let resolved = terrain.resolve(&cuts.iter().map(|cut| cut.height).collect::<Vec<_>>());
    let drawn = lines::draw(&terrain, &cuts, how.slices)?;

    let (mut levels, mut empty, mut rippled) = (Vec::new(), Vec::new(), Vec::new());
    for (height, mut lines) in heights.into_iter().zip(drawn) {
        if lines.left_out_ripples {
            rippled.push(height);
        }
        if !lines.curves.is_empty() {
            lines.curves.iter_mut().for_each(|curve| curve.transform(frame.to_world(), 1.0));
            levels.push(Level { height, curves: lines.curves });
        } else if matches!(how.levels, Levels::At(_)) || (frame.lowest < height && height < frame.highest) {
            empty.push(height);
        }
    }

    let range = format!("the heights run from {} to {}", frame.lowest, frame.highest);
    if levels.is_empty() {
        return Err(Error::input(format!(
            "no level draws a line: {range}; give --levels between them, or use --count"
        )));
    }
    let mut warnings = Vec::new();
    if !empty.is_empty() {
        warnings.push(Warning::left_out(format!("nothing to draw at {}: {range}", levels::listed(&empty))));
    }
    if !rippled.is_empty() {
        warnings.push(Warning::hint(format!(
            "the ground is flat at {}, and the surface's ripples there are left out; \
             --levels a little above or below give a smoother line",
            levels::listed(&rippled)
        )));
    }
    if terrain.overshoot() > MILD_OVERSHOOT {
        warnings.push(Warning::geometry(format!(
            "the surface swings far beyond the points ({range}); look for close points with \
             different heights, or try another --surface"
        )));
    }
    if !resolved {
        warnings.push(Warning::geometry(
            "the surface is too rough to follow everywhere, so small loops may be missing; \
             use fewer levels or a larger --accuracy",
        ));
    }
    Ok((levels, warnings))
}

fn check_options(how: &Contouring, accuracy: f64) -> Result<()> {
    if !(accuracy > 0.0 && accuracy.is_finite()) {
        return Err(Error::usage(format!("--accuracy must be a positive length, not {accuracy}")));
    }
    if how.criterion.is_some() && how.surface != Some(Surface::Cardinal) {
        return Err(Error::usage(
            "--criterion chooses among cardinal surfaces; add --surface cardinal, or leave it out",
        ));
    }
    Ok(())
}
