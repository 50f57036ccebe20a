//! The library's way in: from sources to a finished drawing.

pub(crate) mod parts;

use std::sync::Arc;

use kurbo::{PathEl, Rect};

use crate::base::colour::Colour;
use crate::base::error::{Result, Warning};
use crate::base::{limits, parallel};
use crate::fit::surface::Contouring;
use crate::geometry::curve::{Curve, CurvePoint, Measure, Steps};
use crate::geometry::node::Node;
use crate::model::svg::Rewrites;
use crate::model::{Input, Line, Report, Selection};
use crate::options::{Cutter, Format, Options, Split};
use crate::plan::TabPlaces;
use crate::read::{self, Purpose, Source};
use crate::stages::{self, Survey};
use crate::write::Output;

/// Reads one input, smooths it and writes it. The output carries every warning.
///
/// ```
/// use fairline::{Format, Options, Source, convert};
///
/// let points = Source::new("wave.csv", b"x,y\n10,10\n30,40\n60,20\n");
/// let job = convert(points, Format::Gcode, &Options::default())?;
/// job.warnings().iter().for_each(|warning| eprintln!("{warning}"));
/// assert!(String::from_utf8_lossy(&job.into_bytes()).contains("G2 X"));
/// # Ok::<(), fairline::Error>(())
/// ```
pub fn convert(source: Source, format: Format, options: &Options) -> Result<Output> {
    let drawing = Drawing::new(&[source], options)?;
    let mut output = drawing.write(format, options)?;
    output.warnings.splice(..0, drawing.warnings().iter().cloned());
    Ok(output)
}

/// Smoothed, sized and placed paths in millimetres, Y up, ready to be written in any format.
///
/// ```
/// use fairline::{Drawing, Format, Options};
///
/// let options = Options::default();
/// let drawing = Drawing::from_points([[(0.0, 0.0), (20.0, 30.0), (50.0, 10.0)]], &options)?;
/// assert_eq!(drawing.paths().next().unwrap().curve.segment_count(), 2);
///
/// let dxf = drawing.write(Format::Dxf, &options)?.into_bytes();
/// assert!(String::from_utf8_lossy(&dxf).contains("SPLINE"));
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Drawing {
    pub(crate) selection: Selection,
    pub(crate) shared: Arc<Shared>,
}

/// What is settled for a whole drawing, and so holds for each of its parts.
#[derive(Debug)]
pub(crate) struct Shared {
    /// What it was made with.
    pub options: Options,
    pub report: Report,
    /// If the lines are still the elements of one SVG, how to patch its text.
    pub rewrites: Option<Rewrites>,
    /// What the roles and the tabs were decided for.
    pub cutter: Option<Cutter>,
    pub tabs: TabPlaces,
}

/// One path of a [`Drawing`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct DrawnPath<'a> {
    /// Its geometry.
    pub curve: &'a Curve,
    /// The name of its layer.
    pub layer: &'a str,
    /// Its colour, if the input gave one.
    pub colour: Option<Colour>,
    /// Its height, if it is a contour line.
    pub level: Option<f64>,
}

impl Drawing {
    /// Reads, smooths and places the sources. Several become layers, named after them, of one drawing.
    pub fn new(sources: &[Source], options: &Options) -> Result<Self> {
        options.check()?;
        let inputs = parallel::map(sources, |&source| read::read(source, Purpose::Paths, options));
        Self::of_inputs(inputs.into_iter().collect::<Result<_>>()?, options)
    }

    /// Smooths and places lists of points, one for each path.
    pub fn from_points(
        paths: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Node>>>,
        options: &Options,
    ) -> Result<Self> {
        options.check()?;
        Self::of_inputs(vec![read::from_points(paths, options)?], options)
    }

    /// Places kurbo's paths, whose numbers are taken as those of a list of points.
    ///
    /// They are kept as drawn. A curve option smooths the subpaths that are all lines, and a tolerance refits all.
    ///
    /// ```
    /// use fairline::kurbo::BezPath;
    /// use fairline::{Drawing, Options};
    ///
    /// let leaf = BezPath::from_svg("M0,0 C10,20 30,20 40,0 Z").unwrap();
    /// let drawing = Drawing::from_bez_paths([&leaf], &Options::default())?;
    /// let curve = drawing.paths().next().unwrap().curve;
    /// assert_eq!(curve.to_bez_path().elements()[..2], leaf.elements()[..2]);
    /// # Ok::<(), fairline::Error>(())
    /// ```
    pub fn from_bez_paths(
        paths: impl IntoIterator<Item = impl IntoIterator<Item = PathEl>>,
        options: &Options,
    ) -> Result<Self> {
        options.check()?;
        let paths = paths.into_iter().map(|path| path.into_iter().collect()).collect();
        Self::of_inputs(vec![read::from_elements(paths, options)?], options)
    }

    /// Draws the contour lines of a list of x, y and z, one layer for each level.
    ///
    /// ```
    /// use fairline::{Contouring, Drawing, Levels, Options, Source};
    ///
    /// let heights = Source::new("peak.csv", b"x,y,z\n0,0,0\n90,0,0\n90,90,0\n0,90,0\n45,45,10\n");
    /// let map = Drawing::contours(heights, &Contouring::new(Levels::At(vec![8.0])), &Options::default())?;
    /// let ring = map.paths().next().unwrap();
    /// assert!(ring.curve.is_closed() && ring.level == Some(8.0));
    /// # Ok::<(), fairline::Error>(())
    /// ```
    pub fn contours(source: Source, how: &Contouring, options: &Options) -> Result<Self> {
        options.check()?;
        Self::of_inputs(
            vec![stages::contours(read::read(source, Purpose::Heights, options)?, how, options)?],
            options,
        )
    }

    fn of_inputs(inputs: Vec<Input>, options: &Options) -> Result<Self> {
        Self::surveyed(inputs, options, Survey::Nothing)
    }

    pub(crate) fn surveyed(inputs: Vec<Input>, options: &Options, survey: Survey) -> Result<Self> {
        let (selection, rewrites, report) = stages::run(inputs, options, survey)?;
        let cutter = options.cutter();
        let tabs = TabPlaces::new(&selection.whole, cutter.as_ref());
        Ok(Self {
            selection,
            shared: Arc::new(Shared { options: options.clone(), report, rewrites, cutter, tabs }),
        })
    }

    /// One drawing for each layer or colour, in order of first use, all on this one's page.
    ///
    /// Together they are this drawing, with the same holes and tabs. Set [`Options::split`] when making it, so that
    /// no line is joined across groups that become parts.
    pub fn parts(&self, by: Split) -> Vec<Self> {
        let parts = self.selection.parts(by != Split::Colour, by != Split::Layer);
        parts.into_iter().map(|selection| Self { selection, shared: self.shared.clone() }).collect()
    }

    /// Each list of points that was smoothed, where it lies in the drawing.
    pub fn points(&self) -> impl Iterator<Item = Vec<Node>> + '_ {
        self.selection.record().points.iter().map(|(nodes, placed)| {
            let lift = placed.determinant().abs().sqrt();
            let moved =
                |node: Node| Node { point: *placed * node.point, z: node.z.map(|z| z * lift), ..node };
            nodes.iter().map(moved).collect()
        })
    }

    /// The paths in input order; there is at least one.
    pub fn paths(&self) -> impl ExactSizeIterator<Item = DrawnPath<'_>> {
        self.selection.lines().map(|Line { curve, style, .. }| DrawnPath {
            curve,
            layer: &self.selection.whole.header.layers[style.layer].name,
            colour: style.colour,
            level: style.level,
        })
    }

    /// The smallest rectangle around the paths.
    pub fn bounds(&self) -> Rect {
        self.selection.bounds
    }

    /// The page, if the input or the options gave one.
    pub fn page(&self) -> Option<Rect> {
        self.selection.page
    }

    /// What reading and smoothing found worth saying. Each output adds its own.
    pub fn warnings(&self) -> &[Warning] {
        &self.shared.report.warnings
    }

    /// What the paths lack of an SVG input, such as images. Outputs that lack it too repeat these.
    pub fn omissions(&self) -> &[Warning] {
        &self.shared.report.omissions
    }

    /// For each path, its points at equal steps; see [`Curve::sample`].
    pub fn sample(&self, by: Measure, steps: Steps) -> Result<Vec<Vec<CurvePoint>>> {
        let mut total = 0;
        let sample = |line: &Line| {
            let samples = line.curve.sample(by, steps)?;
            total += samples.len();
            limits::check_points(total).map(|()| samples)
        };
        self.selection.lines().map(sample).collect()
    }
}
