//! From a picture's pixels to its paints, and to how much of each pixel they cover.
//!
//! The [`palette`] holds the shades of the calm pixels. [`unmix`] explains each other pixel as a mix of those.
//! [`fringes`] and [`specks`] are removed, [`shading`] merges the bands of a gradient,
//! and [`paints`] gives each area its colour.

mod canvas;
mod faces;
mod fringes;
mod mix;
mod paints;
mod palette;
mod shade;
mod shading;
mod specks;
mod thin;
mod unmix;

pub(super) use canvas::Canvas;
pub(super) use faces::Faces;
use mix::Mix;
pub(super) use paints::Paints;
use palette::Palette;
pub(super) use shade::{Pixel, Shade, step};

use kurbo::Size;

use crate::fit::trace::raster::Raster;

pub(super) struct Coverage {
    pub mixes: Raster<Mix>,
    /// What the mixes' numbers stand for.
    pub shades: Vec<Shade>,
    pub paints: Paints,
    /// The canvas's.
    pub noise: f32,
    pub size: Size,
}

impl Coverage {
    /// `speck` is the least area of a face, if the user gives one. `None` if no pixel is calm.
    pub fn of(canvas: &Canvas, speck: Option<f32>) -> Option<Self> {
        // In ringing, one pixel may be like its neighbours by chance.
        let (limit, reach) = (canvas.quiet(), usize::from(canvas.noise > canvas.grain));
        let quiet = canvas.steps.map(|step| step <= limit).eroded(reach);
        let mut palette = Palette::of(canvas, &quiet)?;
        let mut mixes = unmix::run(canvas, &quiet, &mut palette);
        fringes::remove(&mut mixes, canvas, &palette);
        specks::remove(&mut mixes, canvas, &palette, speck);
        let paints = Paints::of(&mixes, canvas, &palette);
        Some(Self { mixes, shades: palette.shades, paints, noise: canvas.noise, size: canvas.size })
    }
}
