//! The choices that say how to read an input.

use std::str::FromStr;

use super::named::name_of;
use crate::base::error::{Error, quoted};

/// A kind of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputFormat {
    /// Rows of numbers, with any separator
    Csv,
    /// An airfoil in Selig or Lednicer layout
    Airfoil,
    /// JSON, JSON Lines, GeoJSON or Quick, Draw! rows
    Json,
    /// SVG
    Svg,
    /// DXF, as text or binary
    Dxf,
    /// A scan or photo: PNG, JPEG, WebP, BMP, TIFF, GIF or PNM
    Picture,
    /// PDF, or an Illustrator file that was saved PDF-compatible
    Pdf,
}

/// What text becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TextMode {
    /// The outlines of its letters
    Outline,
    /// A single line along the middle of each letter's strokes
    Centre,
    /// Nothing: it is left out
    None,
}

/// The mark between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// 1.5
    Point,
    /// 1,5
    Comma,
}

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Unit {
    Mm,
    Cm,
    M,
    In,
    Pt,
    Px,
}

impl Unit {
    /// Its length in millimetres, a pixel being 1/96 inch.
    pub fn millimetres(self) -> f64 {
        match self {
            Self::Mm => 1.0,
            Self::Cm => 10.0,
            Self::M => 1000.0,
            Self::In => 25.4,
            Self::Pt => 25.4 / 72.0,
            Self::Px => 25.4 / 96.0,
        }
    }

    /// The same with a pixel of this many millimetres.
    pub(crate) fn millimetres_at(self, pixel: f64) -> f64 {
        if self == Self::Px { pixel } else { self.millimetres() }
    }

    pub(crate) fn symbol(self) -> &'static str {
        name_of(self)
    }
}

impl FromStr for Unit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.to_ascii_lowercase().as_str() {
            "mm" | "millimetres" | "millimeters" => Ok(Self::Mm),
            "cm" | "centimetres" | "centimeters" => Ok(Self::Cm),
            "m" | "metres" | "meters" => Ok(Self::M),
            "in" | "inch" | "inches" => Ok(Self::In),
            "pt" => Ok(Self::Pt),
            "px" | "pixel" | "pixels" => Ok(Self::Px),
            _ => Err(Error::usage(format!("{} is not a unit; use mm, cm, m, in, pt or px", quoted(text)))),
        }
    }
}
