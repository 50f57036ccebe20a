//! Everything that a conversion can be told.

mod check;
mod curve;
mod input;
mod output;
mod place;

pub use curve::{Closure, Corners, Drag, Ends, Family, Spacing, Tension};
pub use input::{Decimal, InputFormat, Unit};
pub use output::{DxfVersion, Format, Hatch, Order, Segments};
pub use place::Origin;

use kurbo::Size;

use crate::machine::Machine;
use crate::read::Columns;

/// How to read, smooth, place and write. Each field is the command line's flag of the same name.
///
/// Lengths are millimetres in the finished piece.
///
/// ```
/// use fairline::{Closure, Options, Tension};
///
/// let mut options = Options::default();
/// options.closure = Some(Closure::Closed);
/// options.tension = Some(Tension::Fraction(0.3));
/// assert!(options.check().is_ok());
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The input's format; by default recognised by content.
    pub from: Option<InputFormat>,
    /// The unit of a point list's numbers; by default millimetres.
    pub units: Option<Unit>,
    /// Whether a point list's Y axis points down.
    pub y_down: bool,
    /// Which columns of a point list hold what; by default as its header says.
    pub columns: Option<Columns>,
    /// A point list's decimal mark; by default recognised.
    pub decimal: Option<Decimal>,
    /// Pixels to the inch, for SVG and [`Unit::Px`]; by default 96.
    pub dpi: Option<f64>,
    /// Ids, classes, layers or colours to smooth; by default everything.
    pub select: Vec<String>,
    /// Chain open paths whose ends are at most this far apart before smoothing.
    pub join: Option<f64>,

    /// The kind of curve.
    pub curve: Family,
    /// The tension of points that have none of their own.
    pub tension: Option<Tension>,
    /// How the curve's parameter is spread over the points; by default centripetally.
    pub spacing: Option<Spacing>,
    /// Close or open every path; by default as the input has it.
    pub closure: Option<Closure>,
    /// How an open curve ends; by default naturally, or as its family does.
    pub ends: Option<Ends>,
    /// The derivative by the curve's parameter at its start, in the input's axes.
    pub start_tangent: Option<[f64; 3]>,
    /// The derivative at its end.
    pub end_tangent: Option<[f64; 3]>,
    /// Which points stay corners; by default none, or [`Corners::Auto`] with a tolerance.
    pub corners: Option<Corners>,
    /// Stay this near the points with few cubics, instead of passing through each.
    pub tolerance: Option<f64>,
    /// Edits, applied in order.
    pub drag: Vec<Drag>,

    /// Multiply the size.
    pub scale: Option<f64>,
    /// Scale and centre the drawing on a page of this size.
    pub fit: Option<Size>,
    /// Free space around the drawing.
    pub margin: Option<f64>,
    /// Move the drawing.
    pub origin: Option<Origin>,
    /// The beam's full width: outlines move out by half of it, and holes in.
    pub kerf: Option<f64>,
    /// Fill filled shapes with lines.
    pub hatch: Option<Hatch>,

    /// What curves are written as; by default the best that the format or machine has.
    pub segments: Option<Segments>,
    /// The most that arcs, lines or converted cubics may leave the exact curve, rounding included.
    pub accuracy: f64,
    /// The machine that G-code is for.
    pub machine: Machine,
    /// Millimetres a minute while drawing, instead of the machine's.
    pub feed: Option<f64>,
    /// Laser power as an `S` value, instead of the machine's.
    pub power: Option<f64>,
    /// How often each path is drawn, instead of the machine's.
    pub passes: Option<u32>,
    /// The order of paths; by default least travel for G-code and HPGL, else as given.
    pub order: Option<Order>,
    /// The release of DXF to write.
    pub dxf_version: DxfVersion,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            from: None,
            units: None,
            y_down: false,
            columns: None,
            decimal: None,
            dpi: None,
            select: Vec::new(),
            join: None,
            curve: Family::default(),
            tension: None,
            spacing: None,
            closure: None,
            ends: None,
            start_tangent: None,
            end_tangent: None,
            corners: None,
            tolerance: None,
            drag: Vec::new(),
            scale: None,
            fit: None,
            margin: None,
            origin: None,
            kerf: None,
            hatch: None,
            segments: None,
            accuracy: 0.01,
            machine: Machine::default(),
            feed: None,
            power: None,
            passes: None,
            order: None,
            dxf_version: DxfVersion::default(),
        }
    }
}

impl Options {
    pub(crate) fn millimetres_per_pixel(&self) -> f64 {
        25.4 / self.dpi.unwrap_or(96.0)
    }
}
