//! The choices that say what to write.

use super::named::name_of;
use crate::base::colour::Colour;

/// A kind of output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Format {
    Svg,
    Dxf,
    Gcode,
    Hpgl,
    Json,
}

impl Format {
    /// The format that a file name's extension stands for, in any case and without the dot.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "svg" => Some(Self::Svg),
            "dxf" => Some(Self::Dxf),
            "gcode" | "nc" | "ngc" | "gc" => Some(Self::Gcode),
            "hpgl" | "plt" => Some(Self::Hpgl),
            "json" => Some(Self::Json),
            _ => None,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Svg => "SVG",
            Self::Dxf => "DXF",
            Self::Gcode => "G-code",
            Self::Hpgl => "HPGL",
            Self::Json => "JSON",
        }
    }

    /// The usual extension, without the dot.
    pub fn extension(self) -> &'static str {
        name_of(self)
    }
}

/// What curves are written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Segments {
    /// The exact Béziers
    Cubic,
    /// Tangent-continuous arcs and lines
    Arcs,
    /// Lines only
    Lines,
}

/// The order of the paths within a layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// Little travel; on a cutter, inner shapes first
    Travel,
    /// As in the input
    Keep,
}

/// A release of DXF.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DxfVersion {
    /// With splines and units
    #[default]
    R2000,
    /// Polylines only, for old software
    R12,
}

/// Parallel lines that fill a shape.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hatch {
    /// Millimetres between lines.
    pub spacing: f64,
    /// Degrees anticlockwise from the X axis.
    pub angle: f64,
    crossings: [Option<f64>; 3],
}

impl Hatch {
    /// Lines `spacing` millimetres apart at `angle` degrees.
    pub fn new(spacing: f64, angle: f64) -> Self {
        Self { spacing, angle, crossings: [None; 3] }
    }

    /// With further lines at `angle` degrees; `None` if there are four angles already.
    pub fn crossed(mut self, angle: f64) -> Option<Self> {
        *self.crossings.iter_mut().find(|crossing| crossing.is_none())? = Some(angle);
        Some(self)
    }

    /// The angle of each set of lines, in degrees.
    pub fn angles(&self) -> impl Iterator<Item = f64> + use<> {
        std::iter::once(self.angle).chain(self.crossings.into_iter().flatten())
    }
}

/// The pens that a drawing is made with.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pens {
    /// At most so many, of the colours that suit the drawing best.
    Count(usize),
    /// These, numbered in this order.
    Colours(Vec<Colour>),
}

/// Uncut bridges in each part's outer outline.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tabs {
    /// How many each part gets; 0 turns a profile's off.
    pub count: u32,
    /// How wide each is, in millimetres.
    pub width: f64,
}

impl Tabs {
    /// The usual width, in millimetres.
    pub const WIDTH: f64 = 0.5;

    /// `count` bridges of `width` millimetres.
    pub fn new(count: u32, width: f64) -> Self {
        Self { count, width }
    }
}

/// What tells apart the files that one drawing becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Split {
    /// One for each layer.
    Layer,
    /// One for each colour.
    Colour,
    /// One for each colour of each layer.
    LayerAndColour,
}
