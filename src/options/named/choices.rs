//! The words for each option that is one of a few.

use std::str::FromStr;

use super::values::Parsed;
use crate::base::error::{Error, quoted};
use crate::fit::surface::{Criterion, Surface};
use crate::geometry::curve::Measure;
use crate::options::{
    Axis, Decimal, DxfVersion, Ends, Family, Format, InputFormat, Order, Preset, Segments, Spacing, TextMode,
    Trace, Unit,
};

#[derive(Debug)]
pub(crate) struct Words {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub help: &'static str,
}

pub(crate) trait Choice: Copy + PartialEq + 'static {
    const VALUES: &[Self];
    /// In the order of the values.
    const WORDS: &[Words];
}

pub(super) fn choose<T: Choice>(text: &str) -> Parsed<T> {
    position(T::WORDS, text).map(|index| T::VALUES[index])
}

fn position(choices: &[Words], text: &str) -> Parsed<usize> {
    let wanted = text.to_lowercase().replace('_', "-");
    choices.iter().position(|words| words.name == wanted || words.aliases.contains(&&*wanted)).ok_or_else(
        || {
            let names: Vec<_> = choices.iter().map(|words| words.name).collect();
            format!("{} is not one of {}", quoted(text), names.join(", "))
        },
    )
}

pub(crate) fn name_of<T: Choice>(value: T) -> &'static str {
    T::VALUES.iter().zip(T::WORDS).find(|(known, _)| **known == value).map_or("", |(_, words)| words.name)
}

macro_rules! choices {
    ($($type:ident { $($variant:ident $name:literal $(| $alias:literal)* $(: $help:literal)?,)* })*) => {$(
        impl Choice for $type {
            const VALUES: &[Self] = &[$(Self::$variant),*];
            const WORDS: &[Words] = &[$(Words { name: $name, aliases: &[$($alias),*], help: concat!($($help)?) }),*];
        }

        // A variant without words does not compile.
        const _: fn($type) = |value| match value { $($type::$variant => {})* };
    )*};
}

choices! {
    Preset {
        Smooth "smooth",
        Plot "plot",
        Cut "cut",
    }
    Family {
        Nu "nu": "Through the points, continuous in curvature, with tension",
        Hobby "hobby": "Hobby's spline, as MetaPost draws it: round through few points",
        Linear "linear": "Straight lines: convert without smoothing",
        CatmullRom "catmull-rom": "Tangents from the parabola through three points",
        Local "local": "Tangents from five points; exact for cubic data",
        Monotone "monotone": "Never overshoots, like PCHIP",
        Hermite "hermite": "Tangents from the columns dx and dy",
        Bspline "bspline": "The points are a B-spline's control points",
        Bezier "bezier": "The points control one Bézier of any degree",
        Polynomial "polynomial": "One polynomial through at most 30 points",
    }
    Spacing {
        Centripetal "centripetal": "By the square root of distance: the safest",
        Chord "chord": "By distance: rounder, swings wider",
        Uniform "uniform": "Equally: tighter, may loop",
        X "x": "By x, for the graph of a function",
    }
    Ends {
        Natural "natural": "Straightens out",
        Rest "rest": "Comes to rest",
        NotAKnot "not-a-knot": "The two end segments are one cubic",
        ThirdDerivative "third-derivative": "Follows the cubic through the four end points",
    }
    InputFormat {
        Csv "csv" | "points" | "txt" | "tsv" | "wkt": "Rows of numbers, with any separator",
        Airfoil "airfoil": "An airfoil in Selig or Lednicer layout",
        Json "json" | "geojson" | "jsonl" | "ndjson": "JSON, JSON Lines, GeoJSON or Quick, Draw! rows",
        Svg "svg": "SVG",
        Dxf "dxf": "DXF",
        Picture "picture": "A scan or photo: PNG, JPEG, WebP, BMP, TIFF, GIF or PNM",
        Pdf "pdf" | "ai": "PDF, or Illustrator's",
    }
    TextMode {
        Outline "outline": "The outlines of its letters",
        Centre "centre" | "center": "A single line along each stroke of its letters",
        None "none": "Nothing",
    }
    Unit {
        Mm "mm",
        Cm "cm",
        M "m",
        In "in",
        Pt "pt",
        Px "px",
    }
    Decimal {
        Point "point": "1.5",
        Comma "comma": "1,5",
    }
    Trace {
        Auto "auto": "Centre lines for strokes, and outlines for solid areas",
        Centre "centre" | "center": "Centre lines throughout",
        Outline "outline": "Outlines throughout",
    }
    Axis {
        X "x": "Left and right change places",
        Y "y": "Top and bottom change places",
    }
    Format {
        Svg "svg",
        Dxf "dxf",
        Gcode "gcode",
        Hpgl "hpgl",
        Json "json",
    }
    Segments {
        Cubic "cubic": "The exact Béziers",
        Arcs "arcs": "Tangent-continuous arcs and lines",
        Lines "lines": "Lines only",
    }
    DxfVersion {
        R2000 "2000": "With splines and units",
        R12 "12": "Polylines only, for old software",
    }
    Order {
        Travel "travel": "Little travel; on a cutter, inner shapes first",
        Keep "keep": "As in the input",
    }
    Surface {
        Grid "grid": "Bicubic spline through heights on a rectangular mesh",
        Bspline "bspline": "B-spline near heights on a rectangular mesh: smoother, never overshoots",
        ThinPlate "thin-plate": "The surface that bends least, through up to 5,000 scattered points",
        Akima "akima": "Quintic patches on triangles, through any number of scattered points",
        Cardinal "cardinal": "Brunet's bicubic spline through a few dozen scattered points",
    }
    Criterion {
        Planes "planes": "Nearest to the planes through neighbouring points",
        Variance "variance": "Nearest to a constant height",
        Norm "norm": "Nearest to height zero",
    }
    Measure {
        Length "length": "Distance along the curve",
        Parameter "parameter": "The spline's parameter",
    }
}

/// Reads `smooth`, `plot` or `cut`.
impl FromStr for Preset {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        choose(text).map_err(Error::usage)
    }
}

/// Reads a value of `--to`.
impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        choose(text).map_err(Error::usage)
    }
}

/// Lets other programs use these types in their own clap arguments.
macro_rules! value_enums {
    ($($type:ident),*) => {$(
        #[cfg(feature = "cli")]
        impl clap::ValueEnum for $type {
            fn value_variants<'a>() -> &'a [Self] {
                Self::VALUES
            }

            fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
                Self::VALUES.iter().position(|value| value == self).map(|index| possible(&Self::WORDS[index]))
            }
        }
    )*};
}

value_enums!(Family, Spacing, Ends, InputFormat, Unit, Decimal, Format, Segments, DxfVersion, Order);
value_enums!(Surface, Criterion, Measure);

#[cfg(feature = "cli")]
fn possible(words: &Words) -> clap::builder::PossibleValue {
    let value = clap::builder::PossibleValue::new(words.name).aliases(words.aliases);
    if words.help.is_empty() { value } else { value.help(words.help) }
}
