//! Fair splines through points and SVG polylines, written as SVG, DXF, G-code or HPGL.
//!
//! - [`Spline`] fits one list of points, and its [`Curve`] gives handles, kurbo paths and measurements.
//! - [`convert`] turns the bytes of one file into those of another.
//! - [`Drawing`] holds the result between the two, for several outputs, previews and contour maps.
//!
//! All three take the same [`Options`]. Nothing here prints, exits or opens a file other than the system's
//! fonts, and equal input gives equal bytes on any number of threads.
//!
//! ```
//! use fairline::{Closure, Format, Options, Source, convert};
//!
//! let mut options = Options::default();
//! options.closure = Some(Closure::Closed);
//! let points = Source::new("pebble.csv", b"x,y\n0,0\n40,5\n35,30\n5,25\n");
//! let svg = convert(points, Format::Svg, &options)?.into_bytes();
//! assert_eq!(String::from_utf8_lossy(&svg).matches('C').count(), 4);
//! # Ok::<(), fairline::Error>(())
//! ```

mod colour;
mod convert;
mod curve;
mod drawing;
mod edit;
mod error;
mod input;
mod limits;
mod machine;
mod number;
mod options;
mod parallel;
mod path_text;
mod pipeline;
mod read;
mod region;
mod sketch;
mod spline;
mod stats;
mod surface;
mod toolpath;
mod vector;
mod write;
mod xml;

/// The geometry types in this crate's interface.
pub use kurbo;

pub use colour::Colour;
pub use convert::convert;
pub use curve::{Curve, CurvePoint, Measure, Nearest, Steps};
pub use drawing::{Drawing, DrawnPath};
pub use error::{Error, ErrorKind, Place, Result, Warning, WarningKind};
pub use limits::MAX_INPUT_BYTES;
pub use machine::Machine;
pub use options::{
    Closure, Corners, Decimal, Drag, DxfVersion, Ends, Family, Format, Hatch, InputFormat, Options, Order,
    Origin, Segments, Spacing, Tension, Unit,
};
pub use read::{Columns, Source};
pub use spline::{Node, Spline};
pub use stats::Stats;
pub use surface::{Contouring, Criterion, Levels, Surface};
pub use write::Output;
