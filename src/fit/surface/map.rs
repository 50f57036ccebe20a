//! Gathers the lines of all levels, and what their user should know about them.

use super::field::Model;
use super::levels::{Target, listed, printed};
use super::sites::Frame;
use super::terrain::Terrain;
use super::{Level, Levels, lines};
use crate::base::error::{Error, Result, Warning};
use crate::base::sort::Sort;

/// How far a surface may leave the range of the heights, in multiples of that range, without a warning.
const MILD_OVERSHOOT: f64 = 1.0;

#[derive(Default)]
pub(super) struct Map {
    levels: Vec<Level>,
    /// The levels that are traced with their plateaus tilted.
    flat: Vec<f64>,
    swings: bool,
    too_rough: bool,
}

impl Map {
    /// Draws the ascending `targets` on the model's surface.
    pub fn add(&mut self, model: &Model, targets: &[Target], slices: bool, accuracy: f64) -> Result<()> {
        if targets.is_empty() {
            return Ok(());
        }
        let (frame, (field, mesh)) = (model.sites.frame, model.fit()?);
        // Finer than this is rounding noise, and coarser would not resemble the map.
        let accuracy = (accuracy / frame.size).clamp(1e-10, 0.01);
        let mut terrain = Terrain::new(field.as_ref(), mesh, accuracy);
        for (target, mut curves) in targets.iter().zip(lines::draw(&mut terrain, targets, slices)?) {
            self.flat.extend(target.tilted.then_some(target.level));
            curves.iter_mut().for_each(|curve| curve.transform(frame.to_world(), 1.0));
            self.levels.push(Level { height: target.level, curves });
        }
        self.swings |= field.is_bumpy() || terrain.overshoot() > MILD_OVERSHOOT;
        self.too_rough |= terrain.too_rough;
        Ok(())
    }

    /// The levels that draw something, in ascending order.
    pub fn finish(mut self, frame: &Frame, asked: &Levels) -> Result<(Vec<Level>, Vec<Warning>)> {
        self.levels.order_by(|a, b| a.height.total_cmp(&b.height));
        let expected = |&height: &f64| {
            matches!(asked, Levels::At(_)) || (frame.lowest < height && height < frame.highest)
        };
        let empty = self.levels.extract_if(.., |level| level.curves.is_empty());
        let empty: Vec<f64> = empty.map(|level| level.height).filter(expected).collect();

        let range = format!("the heights run from {} to {}", printed(frame.lowest), printed(frame.highest));
        if self.levels.is_empty() {
            return Err(Error::input(match frame.lowest == frame.highest {
                true => format!(
                    "every height is {}, so there is no contour; check --columns",
                    printed(frame.lowest)
                ),
                false => {
                    format!("no level draws a line: {range}; give --levels between them, or use --count")
                }
            }));
        }
        let mut warnings = Vec::new();
        if !empty.is_empty() {
            warnings.push(Warning::left_out(format!("nothing to draw at {}: {range}", listed(&empty))));
        }
        if !self.flat.is_empty() {
            warnings.push(
                Warning::hint(format!(
                    "the ground is flat at {}, so the line follows the edge of the flat ground; \
                 --levels a little above or below follow the surface itself",
                    listed(&self.flat)
                ))
                .advising("levels"),
            );
        }
        if self.swings {
            warnings.push(
                Warning::geometry(
                    "the surface swings far above or below the points around it; look for close points with \
                 different heights, or try another --surface",
                )
                .advising("surface"),
            );
        }
        if self.too_rough {
            warnings.push(
                Warning::geometry(
                    "the surface is too rough to follow everywhere, so small loops may be missing; \
                 use fewer levels or a larger --accuracy",
                )
                .advising("accuracy"),
            );
        }
        Ok((self.levels, warnings))
    }
}
