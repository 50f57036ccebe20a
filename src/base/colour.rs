//! Colours, which choose pens and cutting operations.

use std::fmt;
use std::str::FromStr;

use crate::base::error::{Error, quoted};

/// An sRGB colour. Displays as `#rrggbb`, and parses from any colour of CSS, such as `red` or `rgb(255 0 0)`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Colour(pub [u8; 3]);

impl Colour {
    pub(crate) const BLACK: Self = Self([0; 3]);
    pub(crate) const WHITE: Self = Self([255; 3]);

    /// One of AutoCAD's indexed colours. From 10 to 249 the palette has 24 hues, each in five shades, full and pale.
    pub(crate) fn indexed(index: u8) -> Self {
        let (sixths, value, saturation) = match index {
            1..=6 => (f64::from(index - 1), 255.0, 1.0),
            8 => (0.0, 128.0, 0.0),
            9 => (0.0, 192.0, 0.0),
            10..=249 => {
                let value = [255.0, 165.0, 127.0, 76.0, 38.0][usize::from(index % 10 / 2)];
                (f64::from(index / 10 - 1) / 4.0, value, if index.is_multiple_of(2) { 1.0 } else { 0.5 })
            }
            250..=254 => (0.0, 51.0 + 40.8 * f64::from(index - 250), 0.0),
            _ => (0.0, 255.0, 0.0),
        };
        Self([5.0, 3.0, 1.0].map(|offset: f64| {
            let turn = (offset + sixths) % 6.0;
            (value * (1.0 - saturation * turn.min(4.0 - turn).clamp(0.0, 1.0))) as u8
        }))
    }

    pub(crate) fn looks_like(self, other: Self) -> bool {
        Rgba::from(self).looks_like(other.into())
    }

    /// Its name in CSS if it has one, else its digits.
    pub(crate) fn name(self) -> String {
        let [red, green, blue] = self.0;
        csscolorparser::Color::from_rgba8(red, green, blue, u8::MAX)
            .name()
            .map_or(self.to_string(), str::to_owned)
    }

    /// The colour of a text, unless it is none or lets something show through.
    pub(crate) fn opaque(text: &str) -> Option<Self> {
        rgba(text)
            .and_then(|[red, green, blue, alpha]| (alpha == u8::MAX).then_some(Self([red, green, blue])))
    }
}

/// Red, green and blue from 0 to 1, not multiplied by the opacity. They mix as a browser mixes them, in sRGB.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Rgba {
    pub channels: [f64; 3],
    pub alpha: f64,
}

impl From<Colour> for Rgba {
    fn from(colour: Colour) -> Self {
        Self { channels: colour.0.map(|channel| f64::from(channel) / 255.0), alpha: 1.0 }
    }
}

impl Rgba {
    /// Two colours look alike if no channel differs by more: five steps of 255.
    const ALIKE: f64 = 0.02;

    /// Without the opacity.
    pub fn colour(self) -> Colour {
        Colour(self.channels.map(|channel| (255.0 * channel).round() as u8))
    }

    pub fn faded(self, opacity: f64) -> Self {
        Self { alpha: self.alpha * opacity, ..self }
    }

    pub fn mix(self, other: Self, share: f64) -> Self {
        let mix = |own: f64, other: f64| own + share * (other - own);
        Self {
            channels: std::array::from_fn(|channel| mix(self.channels[channel], other.channels[channel])),
            alpha: mix(self.alpha, other.alpha),
        }
    }

    /// Porter and Duff's operator.
    pub fn over(self, under: Self) -> Self {
        let alpha = self.alpha + under.alpha * (1.0 - self.alpha);
        if alpha > 0.0 { Self { alpha, ..under.mix(self, self.alpha / alpha) } } else { under }
    }

    /// Of colours with their weights. Each also counts by its opacity.
    pub fn mean(colours: impl IntoIterator<Item = (f64, Self)>) -> Self {
        let (mut mean, mut total, mut painted) = (Self::default(), 0.0, 0.0);
        for (weight, colour) in colours {
            total += weight;
            painted += weight * colour.alpha;
            if painted > 0.0 {
                mean = mean.mix(colour, weight * colour.alpha / painted);
            }
        }
        Self { alpha: if total > 0.0 { painted / total } else { 0.0 }, ..mean }
    }

    /// Without regard to the opacity.
    pub fn looks_like(self, other: Self) -> bool {
        (0..3).all(|channel| (self.channels[channel] - other.channels[channel]).abs() <= Self::ALIKE)
    }

    /// Lightness from 0 to 1, and two axes of hue, in which distances are as the eye sees them: Ottosson's Oklab.
    pub fn oklab(self) -> [f32; 3] {
        let [red, green, blue] = self.channels.map(|channel| channel.clamp(0.0, 1.0) as f32);
        let [lightness, a, b, _] = csscolorparser::Color::new(red, green, blue, 1.0).to_oklaba();
        [lightness, a, b]
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

impl FromStr for Colour {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let [red, green, blue, _] = rgba(text).ok_or_else(|| {
            Error::input(format!("{} is not a colour; write it like #ff0000 or red", quoted(text)))
        })?;
        Ok(Self([red, green, blue]))
    }
}

/// Any colour of CSS.
pub(crate) fn rgba(text: &str) -> Option<[u8; 4]> {
    // The parser also takes hex digits without their mark, which would make a layer named "face" a colour.
    let is_bare_hex = text.trim().bytes().all(|byte| byte.is_ascii_hexdigit());
    csscolorparser::parse(text).ok().filter(|_| !is_bare_hex).map(|colour| colour.to_rgba8())
}
