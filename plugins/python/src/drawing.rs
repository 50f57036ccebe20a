//! The library's drawing, with its results as bytes and arrays.

use std::path::{Path, PathBuf};

use fairline::{Colour, CurvePoint, Format, Node, Order, Output, Segments, Source, cli};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use rayon::prelude::*;

use crate::arrays::{self, Stroke};
use crate::options::Settings;
use crate::remarks::{self, Raise};
use crate::threads::detached;

type Array<'py> = Bound<'py, PyAny>;

/// The fields of `fairline.Curve`, in order.
type PathFields<'py> = (Array<'py>, bool, String, Option<String>, Option<f64>);

#[pyclass(frozen, module = "fairline._native")]
pub struct Drawing(fairline::Drawing);

#[pymethods]
impl Drawing {
    #[staticmethod]
    fn of_files(py: Python, files: Vec<(String, PyBackedBytes)>, settings: &Settings) -> PyResult<Self> {
        let sources: Vec<_> = files.iter().map(|(name, bytes)| Source::new(name, bytes)).collect();
        let options = &settings.options;
        match sources[..] {
            _ if !settings.is_for_contours => Self::made(py, || fairline::Drawing::new(&sources, options)),
            [heights] => {
                Self::made(py, || fairline::Drawing::contours(heights, &settings.named.contouring(), options))
            }
            _ => Err(remarks::error(py, "a contour map is made from one input".into())),
        }
    }

    #[staticmethod]
    fn of_strokes(py: Python, strokes: Vec<Stroke>, settings: &Settings) -> PyResult<Self> {
        Self::made(py, || {
            fairline::Drawing::from_points(strokes.iter().map(Stroke::nodes), &settings.options)
        })
    }

    /// Gives the warnings of reading and smoothing.
    fn warn(&self, py: Python) -> PyResult<()> {
        remarks::warn(py, self.0.warnings())
    }

    fn __len__(&self) -> usize {
        self.0.paths().len()
    }

    fn bounds(&self) -> (f64, f64, f64, f64) {
        sides(self.0.bounds())
    }

    fn page(&self) -> Option<(f64, f64, f64, f64)> {
        self.0.page().map(sides)
    }

    fn paths<'py>(&self, py: Python<'py>) -> PyResult<Vec<PathFields<'py>>> {
        remarks::warn(py, self.0.omissions())?;
        let fields = self.0.paths().map(|path| {
            let (cubics, colour) =
                (arrays::cubics(py, path.curve)?, path.colour.as_ref().map(Colour::to_string));
            Ok((cubics, path.curve.is_closed(), path.layer.to_owned(), colour, path.level))
        });
        fields.collect()
    }

    /// Each path as cubics that are straight.
    fn lines<'py>(&self, py: Python<'py>, settings: &Settings) -> PyResult<Vec<Array<'py>>> {
        let mut options = settings.options.clone();
        options.segments = Some(Segments::Lines);
        let job = self.0.job(settings.named.format(), &options).or_raise(py)?;
        let paths = self.query(py, || job.paths())?;
        paths.iter().map(|path| arrays::cubics(py, &path.curve)).collect()
    }

    /// The bytes that `save` would put in a file of this name, which is `-` for one without.
    fn write(
        &self,
        py: Python,
        name: PathBuf,
        settings: &Settings,
        is_format_stated: bool,
    ) -> PyResult<Vec<u8>> {
        let format = format_for(py, &name, settings, is_format_stated)?;
        let output = output(py, || self.0.write(format, &settings.options))?;
        Ok(py.detach(|| output.into_bytes()))
    }

    fn preview(&self, py: Python, settings: &Settings) -> PyResult<Vec<u8>> {
        output(py, || self.0.preview(settings.named.format(), &settings.options)).map(Output::into_bytes)
    }

    /// The lines alone, in UTF-8. A new order keeps an SVG input, with its scripts and encoding, from being patched.
    fn picture(&self, py: Python, settings: &Settings) -> PyResult<Vec<u8>> {
        let mut options = settings.options.clone();
        (options.order, options.segments) = (Some(Order::Travel), Some(Segments::Cubic));
        // An SVG refuses these, which only move a machine.
        (options.knife_offset, options.overcut, options.step_down, options.frame) = (None, None, None, false);
        detached(py, || self.0.write(Format::Svg, &options).map(Output::into_bytes))?.or_raise(py)
    }

    fn save(&self, py: Python, path: PathBuf, settings: &Settings, is_format_stated: bool) -> PyResult<()> {
        let format = format_for(py, &path, settings, is_format_stated)?;
        let (files, mut outputs) = (cli::files_of(&path, &self.0), Vec::new());
        for (path, drawing) in &files {
            let output = output(py, || drawing.write(format, &settings.options))?;
            outputs.push((path.as_path(), move |sink: &mut dyn std::io::Write| output.write_to(sink)));
        }
        py.detach(|| {
            cli::write_all(&outputs.iter().map(|(path, write)| (*path, write as _)).collect::<Vec<_>>())
        })
        .map_err(|failure| remarks::of_file(py, failure))
    }

    /// As JSON, so that a new figure needs no line here.
    fn stats(&self, py: Python, settings: &Settings) -> PyResult<String> {
        let stats = self.query(py, || self.0.stats(settings.named.format(), &settings.options))?;
        serde_json::to_string(&stats).map_err(|error| remarks::error(py, error.to_string()))
    }

    fn sample<'py>(&self, py: Python<'py>, settings: &Settings) -> PyResult<Vec<Array<'py>>> {
        let (by, steps) = settings.named.steps();
        let paths = self.query(py, || self.0.sample(by, steps))?;
        let tables = paths.iter().enumerate().map(|(path, samples)| {
            arrays::array(py, &[samples.len(), COLUMNS], samples.iter().map(|at| row(path, at, 0.0)))
        });
        tables.collect()
    }

    fn nearest<'py>(&self, py: Python<'py>, targets: Stroke) -> PyResult<Array<'py>> {
        let nearest = |&target: &Node| {
            let candidates = self.0.paths().map(|path| path.curve.nearest(target)).enumerate();
            let (path, found) = candidates.min_by(|a, b| a.1.distance.total_cmp(&b.1.distance))?;
            Some(row(path, &found.at, found.distance))
        };
        let targets: Vec<_> = targets.nodes().collect();
        let rows: Vec<_> = self.query(py, || Ok(targets.par_iter().filter_map(nearest).collect()))?;
        arrays::array(py, &[rows.len(), COLUMNS], rows)
    }
}

impl Drawing {
    fn made(py: Python, make: impl FnOnce() -> fairline::Result<fairline::Drawing> + Send) -> PyResult<Self> {
        detached(py, make)?.or_raise(py).map(Self)
    }

    /// An answer about the paths comes with a warning of what they lack.
    fn query<T: Send>(&self, py: Python, ask: impl FnOnce() -> fairline::Result<T> + Send) -> PyResult<T> {
        remarks::warn(py, self.0.omissions())?;
        detached(py, ask)?.or_raise(py)
    }
}

/// `is_format_stated` says that `to` was given for this very file.
fn format_for(py: Python, path: &Path, settings: &Settings, is_format_stated: bool) -> PyResult<Format> {
    let refuse = |fault: &str| Err(remarks::error(py, format!("{}: {fault}", cli::shown(path))));
    let named = path.extension().and_then(|extension| Format::from_extension(extension.to_str()?));
    match (named, settings.named.formats().first().copied()) {
        (Some(named), Some(to)) if is_format_stated && named != to => {
            refuse(&format!("its extension disagrees with --to {}; drop one", to.extension()))
        }
        (Some(format), _) | (None, Some(format)) => Ok(format),
        (None, None) if cli::is_standard(path) => Ok(settings.named.format()),
        (None, None) => refuse("its extension names no format; say which with --to"),
    }
}

fn output(py: Python, write: impl FnOnce() -> fairline::Result<Output> + Send) -> PyResult<Output> {
    let output = detached(py, write)?.or_raise(py)?;
    remarks::warn(py, output.warnings())?;
    Ok(output)
}

fn sides(rect: fairline::kurbo::Rect) -> (f64, f64, f64, f64) {
    (rect.x0, rect.y0, rect.x1, rect.y1)
}

const COLUMNS: usize = 12;

/// As `_drawing._curve_points` takes it apart. A plane curve's z is NaN.
fn row(path: usize, at: &CurvePoint, distance: f64) -> [f64; COLUMNS] {
    let ([tx, ty, tz], z) = (at.tangent, at.z.unwrap_or(f64::NAN));
    let (path, segment) = (path as f64, at.segment as f64);
    [at.point.x, at.point.y, z, tx, ty, tz, at.curvature, at.parameter, path, segment, at.t, distance]
}
