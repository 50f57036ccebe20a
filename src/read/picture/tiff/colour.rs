//! What the samples of a TIFF page mean, and their grey or RGB.

use image::ColorType;

use super::coding::Coding;
use super::layout::Layout;
use crate::base::error::Result;
use crate::read::picture::directory::Directory;
use crate::read::picture::refusal::{damaged, unread};

/// Tags of TIFF 6.0.
const PHOTOMETRIC_INTERPRETATION: u16 = 262;
const COLOUR_MAP: u16 = 320;
const INK_SET: u16 = 332;
const EXTRA_SAMPLES: u16 = 338;
const YCBCR_SUBSAMPLING: u16 = 530;

enum Model {
    WhiteIsZero,
    BlackIsZero,
    Rgb,
    /// The colour for each sample, once that is of 255.
    Palette(Vec<[u8; 3]>),
    Cmyk,
    YCbCr,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Alpha {
    None,
    Plain,
    /// The colours are stored multiplied by it.
    Multiplied,
}

pub(super) struct Colours {
    model: Model,
    alpha: Alpha,
}

impl Colours {
    pub fn of(page: Directory, layout: &Layout, coding: &Coding) -> Result<Self> {
        let model = model(page, layout, coding)?;
        let alpha = match page.number(EXTRA_SAMPLES) {
            _ if layout.samples < model.samples() => return Err(damaged()),
            _ if layout.samples == model.samples() => Alpha::None,
            // A channel that was saved with the picture, such as a selection, and does not show.
            Some(0) => Alpha::None,
            Some(1) => Alpha::Multiplied,
            _ => Alpha::Plain,
        };
        Ok(Self { model, alpha })
    }

    /// How many of a pixel's samples count.
    pub fn channels(&self) -> usize {
        self.model.samples() + usize::from(self.alpha != Alpha::None)
    }

    pub fn convert(&self, mut stored: Vec<u8>) -> (Vec<u8>, ColorType) {
        let has_alpha = self.alpha != Alpha::None;
        if self.alpha == Alpha::Multiplied && !matches!(self.model, Model::Palette(_) | Model::YCbCr) {
            for pixel in stored.chunks_mut(self.channels()) {
                divide_by_alpha(pixel);
            }
        }
        let grey = if has_alpha { ColorType::La8 } else { ColorType::L8 };
        let rgb = if has_alpha { ColorType::Rgba8 } else { ColorType::Rgb8 };
        match &self.model {
            Model::BlackIsZero => (stored, grey),
            Model::WhiteIsZero => {
                for shade in stored.iter_mut().step_by(self.channels()) {
                    *shade = !*shade;
                }
                (stored, grey)
            }
            Model::Rgb => (stored, rgb),
            Model::Palette(colours) => (self.as_rgb(&stored, &|pixel| colours[usize::from(pixel[0])]), rgb),
            Model::Cmyk => (self.as_rgb(&stored, &from_cmyk), rgb),
            Model::YCbCr => (self.as_rgb(&stored, &from_ycbcr), rgb),
        }
    }

    fn as_rgb(&self, stored: &[u8], colour: &dyn Fn(&[u8]) -> [u8; 3]) -> Vec<u8> {
        let (channels, has_alpha) = (self.channels(), self.alpha != Alpha::None);
        let mut rgb = Vec::with_capacity(stored.len() / channels * (3 + usize::from(has_alpha)));
        for pixel in stored.chunks(channels) {
            rgb.extend(colour(pixel));
            if has_alpha {
                rgb.push(pixel[channels - 1]);
            }
        }
        rgb
    }
}

impl Model {
    fn samples(&self) -> usize {
        match self {
            Self::WhiteIsZero | Self::BlackIsZero | Self::Palette(_) => 1,
            Self::Rgb | Self::YCbCr => 3,
            Self::Cmyk => 4,
        }
    }
}

fn model(page: Directory, layout: &Layout, coding: &Coding) -> Result<Model> {
    // Without its tag, YCbCr has one colour for several pixels. JPEG undoes that itself.
    let is_subsampled =
        page.field(YCBCR_SUBSAMPLING).is_none_or(|by| by.get(0) != Some(1) || by.get(1) != Some(1));
    Ok(match page.number(PHOTOMETRIC_INTERPRETATION) {
        None if coding.is_fax() => Model::WhiteIsZero,
        None if layout.samples < 3 => Model::BlackIsZero,
        Some(0 | 4) => Model::WhiteIsZero,
        Some(1) => Model::BlackIsZero,
        Some(6) if layout.samples == 1 => Model::BlackIsZero,
        Some(2) if coding.is_old_jpeg() => Model::YCbCr,
        None | Some(2) => Model::Rgb,
        Some(3) => Model::Palette(palette(page, layout.bits)?),
        Some(5) if layout.samples >= 4 && page.number(INK_SET) != Some(2) => Model::Cmyk,
        Some(5) => return Err(unread("a TIFF in special printing inks")),
        Some(6) if !is_subsampled || coding.is_jpeg() && !layout.is_planar => Model::YCbCr,
        Some(6) => return Err(unread("a TIFF that keeps its colours as video does")),
        Some(8..=10) => return Err(unread("a TIFF in Lab colours")),
        Some(32803 | 34892) => return Err(unread("a camera's raw file")),
        Some(_) => return Err(unread("a TIFF with a rare kind of colours")),
    })
}

/// The file lists all the reds, then the greens and the blues.
fn palette(page: Directory, bits: usize) -> Result<Vec<[u8; 3]>> {
    if bits > 8 {
        return Err(unread("a TIFF with a palette of over 256 colours"));
    }
    let count = 1 << bits;
    let map = page.field(COLOUR_MAP).filter(|map| map.count() >= 3 * count).ok_or_else(damaged)?;
    // They should have 16 bits, but some programs write 8.
    let shift = if (0..3 * count).all(|index| map.get(index) < Some(256)) { 0 } else { 8 };
    let mut colours = Vec::new();
    for shade in 0..=255 {
        let index = (shade * (count - 1) + 127) / 255;
        colours.push([0, 1, 2].map(|channel| (map.get(channel * count + index).unwrap_or(0) >> shift) as u8));
    }
    Ok(colours)
}

fn divide_by_alpha(pixel: &mut [u8]) {
    if let [shades @ .., alpha] = pixel
        && *alpha > 0
    {
        for shade in shades {
            *shade = (u16::from(*shade) * 255 / u16::from(*alpha)).min(255) as u8;
        }
    }
}

/// Without a press's profile, each ink simply takes its share of the light.
fn from_cmyk(inks: &[u8]) -> [u8; 3] {
    [0, 1, 2].map(|ink| (u16::from(!inks[ink]) * u16::from(!inks[3]) / 255) as u8)
}

/// With the weights of ITU-R BT.601, over the full range as in JPEG.
fn from_ycbcr(pixel: &[u8]) -> [u8; 3] {
    let (luma, blue, red) = (f32::from(pixel[0]), f32::from(pixel[1]) - 128.0, f32::from(pixel[2]) - 128.0);
    [1.402 * red, -0.344 * blue - 0.714 * red, 1.772 * blue].map(|shift| (luma + shift + 0.5) as u8)
}
