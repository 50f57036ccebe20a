//! Fair curves from points, SVG, PDF, DXF and photos, written as SVG, DXF, G-code or HPGL.
//!
//! - [`Spline`] fits one list of points, and its [`Curve`] gives handles, kurbo paths and measurements.
//! - [`convert`] turns the bytes of one file into those of another.
//! - [`Drawing`] holds the result between the two, for several outputs, previews and contour maps. It also takes
//!   points and kurbo's paths.
//!
//! All three take the same [`Options`]. [`Options::new`] has the defaults of `fairline plot` and `fairline cut`,
//! and [`Settings`] sets options by their flags' names. Nothing here prints, exits or opens a file other than
//! the system's fonts, and equal input gives equal bytes on any number of threads.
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

mod base;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod drawing;
mod fit;
mod geometry;
mod job;
mod model;
mod options;
mod plan;
mod read;
mod spline;
mod stages;
#[doc(hidden)]
pub mod studio;
mod write;

/// The geometry types in this crate's interface.
pub use kurbo;

pub use base::colour::Colour;
pub use base::error::{Advice, Error, ErrorKind, Place, Result, Warning, WarningKind};
pub use base::limits::MAX_INPUT_BYTES;
pub use drawing::{Drawing, DrawnPath, convert};
pub use fit::surface::{Contouring, Criterion, Levels, Surface};
pub use geometry::curve::{Curve, CurvePoint, Measure, Nearest, Steps};
pub use geometry::node::Node;
pub use job::{Job, JobPath};
pub use options::{
    Axis, Closure, Columns, Corners, Decimal, Drag, DxfVersion, Edits, Ends, Family, Flag, FlagGroup,
    FlagKind, Fonts, Format, Hatch, InputFormat, Machine, Options, Order, Origin, Pens, PictureRegion,
    Preset, Segments, Settings, Spacing, Split, Tabs, Tension, TextMode, Trace, Unit, Value,
};
pub use plan::Stats;
pub use read::Source;
pub use spline::Spline;
pub use write::Output;
