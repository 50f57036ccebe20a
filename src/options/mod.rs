//! Everything that a conversion can be told.

mod check;
pub(crate) mod columns;
mod cutter;
mod edits;
mod fonts;
mod input;
mod late;
pub(crate) mod machine;
mod named;
mod output;
mod picture;
mod place;
mod preset;

pub use crate::fit::{Closure, Corners, Drag, Ends, Family, Spacing, Tension};
pub use columns::Columns;
pub(crate) use cutter::Cutter;
pub(crate) use edits::Edit;
pub use edits::Edits;
pub use fonts::Fonts;
pub use input::{Decimal, InputFormat, TextMode, Unit};
pub use machine::Machine;
pub use named::{Flag, FlagGroup, FlagKind, Settings, Value};
pub use output::{DxfVersion, Format, Hatch, Order, Pens, Segments, Split, Tabs};
pub use picture::{PictureRegion, Trace};
pub use place::{Axis, Origin};
pub use preset::Preset;
pub(crate) use preset::{Rules, USUAL_JOIN};

use kurbo::Size;

use crate::base::accuracy::CONVERSION_SHARE;
use crate::base::colour::Colour;
use crate::fit::Smoothing;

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
    /// Whose defaults settle what no other field says. [`Options::new`] also sets the fields that differ.
    pub preset: Preset,

    /// The input's format; by default recognised by content.
    pub from: Option<InputFormat>,
    /// The unit of a point list's numbers; by default millimetres.
    pub units: Option<Unit>,
    /// Whether a point list's Y axis points down.
    pub y_down: bool,
    /// Which columns of a point list hold what; by default as its header says. `x,y` also flattens a DXF.
    pub columns: Option<Columns>,
    /// A point list's decimal mark; by default recognised.
    pub decimal: Option<Decimal>,
    /// The code page of a text that does not state its own, such as `cp1251`; by default recognised.
    pub encoding: Option<String>,
    /// What text becomes. By default that of an SVG or a PDF is outlined, and that of a DXF left out.
    pub text: Option<TextMode>,
    /// The fonts for text that does not bring its own; by default the system's.
    pub fonts: Fonts,
    /// One of a PDF's or an Inkscape document's pages, from 1; by default the first.
    pub page: Option<usize>,
    /// Ids, classes, layers or colours to draw; by default everything.
    pub only: Vec<String>,
    /// Ids, classes, layers or colours not to draw. They still hide what is behind them.
    pub skip: Vec<String>,
    /// What a picture's ink becomes. [`Trace::Centre`] also gives the centre lines of fills that outline strokes.
    pub trace: Trace,
    /// How far from the paper's shade, from 0 to 1, a picture's ink starts; by default measured.
    pub threshold: Option<f64>,
    /// Whether a picture's ink is lighter than its ground; by default recognised.
    pub invert: Option<bool>,
    /// Marks of a picture that are smaller than this across are dirt; by default from the pen's width.
    pub speck: Option<f64>,
    /// The part of a picture that is traced. The whole picture still gives the size and the page.
    pub region: Option<PictureRegion>,
    /// The size of the whole sheet that a photo shows.
    pub paper: Option<Size>,
    /// Pixels to the inch, for SVG and [`Unit::Px`]; by default 96.
    pub dpi: Option<f64>,
    /// Ids, classes, layers or colours to smooth; by default everything.
    pub select: Vec<String>,
    /// Chain open paths whose ends are at most this far apart before smoothing.
    pub join: Option<f64>,

    /// The kind of curve.
    pub curve: Family,
    /// Smooth shapes that would be taken as drawn, though no other curve option asks: a stated `--curve nu`.
    pub smooth: bool,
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
    /// Fit what paths share once, so that neighbours keep their borders; by default with a tolerance.
    pub borders: Option<bool>,
    /// Moves of single points, applied in order.
    pub drag: Vec<Drag>,
    /// Changes to single paths that were made by hand.
    pub edits: Edits,

    /// Multiply the size.
    pub scale: Option<f64>,
    /// Scale and centre the drawing on a page of this size.
    pub fit: Option<Size>,
    /// Free space around the drawing.
    pub margin: Option<f64>,
    /// Move the drawing.
    pub origin: Option<Origin>,
    /// Flip this coordinate, with the page.
    pub mirror: Option<Axis>,
    /// Turn by this many degrees anticlockwise, with the page.
    pub rotate: Option<f64>,
    /// Draw only the strokes that show, and the borders between different paints.
    pub hide: bool,
    /// Draw what coincides within the accuracy once.
    pub once: bool,
    /// Merge overlapping fills of one colour and layer that have no stroke.
    pub weld: bool,
    /// Cut lines off at the page's edge.
    pub crop: bool,
    /// What the drawing will be split by, so that nothing is joined across the parts.
    pub split: Option<Split>,
    /// The beam's full width: outlines move out by half of it, and holes in. By default the machine's.
    pub kerf: Option<f64>,
    /// Take the largest outline for the sheet's edge, and leave it out with all that lies outside it.
    pub sheet: bool,
    /// Fill filled shapes with lines.
    pub hatch: Option<Hatch>,
    /// Link neighbouring hatch lines inside their fill, so that the pen stays down.
    pub zigzag: bool,
    /// Draw each colour with the one of these pens that looks nearest; by default each has its own.
    pub pens: Option<Pens>,
    /// Colours, each with the one of [`Pens::Colours`] that draws it instead of the nearest.
    pub assign: Vec<(Colour, Colour)>,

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
    /// Laser power as a share of the machine's `max-power`, from 0 to 1: `--power 80%`. It gives way to `power`.
    pub power_share: Option<f64>,
    /// How far the machine reaches from 0,0, instead of what its profile says.
    pub bed: Option<Size>,
    /// How often each path is drawn, instead of the machine's.
    pub passes: Option<u32>,
    /// Bridges that hold each part, instead of the machine's.
    pub tabs: Option<Tabs>,
    /// How much lower each pass after the first goes, instead of the machine's.
    pub step_down: Option<f64>,
    /// How far a drag knife's tip trails its holder, instead of the machine's.
    pub knife_offset: Option<f64>,
    /// How far to go on past the start of a closed path, instead of the machine's.
    pub overcut: Option<f64>,
    /// Instead of the job, go round its bounds with the tool off.
    pub frame: bool,
    /// The order of paths; by default least travel for G-code and HPGL, else as given.
    pub order: Option<Order>,
    /// The release of DXF to write.
    pub dxf_version: DxfVersion,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            preset: Preset::Smooth,
            from: None,
            encoding: None,
            page: None,
            threshold: None,
            invert: None,
            speck: None,
            region: None,
            paper: None,
            mirror: None,
            rotate: None,
            split: None,
            tabs: None,
            step_down: None,
            knife_offset: None,
            overcut: None,
            smooth: false,
            hide: false,
            once: false,
            weld: false,
            crop: false,
            frame: false,
            only: Vec::new(),
            skip: Vec::new(),
            trace: Trace::Auto,
            text: None,
            fonts: Fonts::default(),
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
            borders: None,
            drag: Vec::new(),
            edits: Edits::default(),
            scale: None,
            fit: None,
            margin: None,
            origin: None,
            kerf: None,
            hatch: None,
            zigzag: false,
            pens: None,
            assign: Vec::new(),
            segments: None,
            accuracy: 0.01,
            machine: Machine::default(),
            feed: None,
            power: None,
            power_share: None,
            bed: None,
            sheet: false,
            passes: None,
            order: None,
            dxf_version: DxfVersion::default(),
        }
    }
}

impl Options {
    pub(crate) fn smoothing(&self) -> Smoothing {
        Smoothing {
            curve: self.curve,
            tension: self.tension,
            spacing: self.spacing,
            closure: self.closure,
            ends: self.ends,
            start_tangent: self.start_tangent,
            end_tangent: self.end_tangent,
            corners: self.corners,
            tolerance: self.tolerance,
            error: CONVERSION_SHARE * self.accuracy,
        }
    }

    /// Whether an option finds things by their names, so that a reader must keep those.
    pub(crate) fn needs_names(&self) -> bool {
        !(self.select.is_empty() && self.only.is_empty() && self.skip.is_empty())
    }

    pub(crate) fn millimetres_per_pixel(&self) -> f64 {
        25.4 / self.dpi.unwrap_or(96.0)
    }
}
