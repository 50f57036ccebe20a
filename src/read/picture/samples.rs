//! From samples of any depth, with or without opacity, to 8-bit colours on a plain backing.

use image::ColorType;

use crate::fit::trace::{Photo, Raster, Transparency, brightness};

/// This many pixels, spread over the picture, meet even a small mark.
const PIXELS_LOOKED_AT: usize = 200_000;
/// Paint that is brighter than this, of 255, would hardly show on white.
const PALE: u8 = 200;
const HALF_OPAQUE: u8 = 128;

/// As a decoder leaves them.
pub(super) struct Samples {
    pub bytes: Vec<u8>,
    pub width: usize,
    pub height: usize,
    pub colour: ColorType,
}

impl Samples {
    fn rgba(&self, index: usize) -> [u8; 4] {
        let (channels, size) =
            (usize::from(self.colour.channel_count()), usize::from(self.colour.bytes_per_pixel()));
        let pixel = &self.bytes[index * size..][..size];
        let at = |channel: usize| match pixel[channel * (size / channels)..][..size / channels] {
            [low, high] => (u16::from_ne_bytes([low, high]) >> 8) as u8,
            [a, b, c, d] => (255.0 * f32::from_ne_bytes([a, b, c, d])) as u8,
            ref one => one[0],
        };
        let alpha = if self.colour.has_alpha() { at(channels - 1) } else { u8::MAX };
        if channels < 3 { [at(0), at(0), at(0), alpha] } else { [at(0), at(1), at(2), alpha] }
    }

    /// What shows through transparent pixels: white, unless all the paint is nearly white itself.
    fn backing(&self, count: usize) -> u8 {
        let (mut has_paint, mut has_clear) = (false, false);
        // An odd step does not keep to the same columns of a picture of even width.
        for index in (0..count).step_by((count / PIXELS_LOOKED_AT) | 1) {
            let [red, green, blue, alpha] = self.rgba(index);
            if alpha < HALF_OPAQUE {
                has_clear = true;
            } else if brightness([red, green, blue]) > PALE {
                has_paint = true;
            } else {
                return u8::MAX;
            }
        }
        if has_paint && has_clear { 0 } else { u8::MAX }
    }

    /// Each opacity is the mean of a square this many across.
    pub fn transparency(&self, across: usize) -> Option<Transparency> {
        let (height, count) = (self.height, self.width * self.height);
        if !self.colour.has_alpha() || (0..count).all(|index| self.rgba(index)[3] == u8::MAX) {
            return None;
        }
        let alpha = Raster::from_fn(self.width.div_ceil(across), height.div_ceil(across), |x, y| {
            let (mut sum, mut weight) = (0, 0);
            for row in y * across..((y + 1) * across).min(height) {
                for column in x * across..((x + 1) * across).min(self.width) {
                    sum += u32::from(self.rgba(row * self.width + column)[3]);
                    weight += 1;
                }
            }
            (sum / weight) as u8
        });
        Some(Transparency { alpha, backing: self.backing(count) })
    }

    /// Each pixel is the mean of a square this many across.
    pub fn photo(&self, across: usize, backing: u8) -> Photo {
        let height = self.height;
        if self.colour == ColorType::Rgb8 && across == 1 {
            return Photo { width: self.width, height, pixels: self.bytes.as_chunks().0.to_vec() };
        }
        let backing = u32::from(backing);
        Photo::from_fn(self.width.div_ceil(across), height.div_ceil(across), |x, y| {
            let (mut sum, mut weight) = ([0; 3], 0);
            for row in y * across..((y + 1) * across).min(height) {
                for column in x * across..((x + 1) * across).min(self.width) {
                    let [red, green, blue, alpha] = self.rgba(row * self.width + column).map(u32::from);
                    for (sum, shade) in sum.iter_mut().zip([red, green, blue]) {
                        *sum += shade * alpha + backing * (255 - alpha);
                    }
                    weight += 255;
                }
            }
            sum.map(|sum| ((sum + weight / 2) / weight) as u8)
        })
    }
}
