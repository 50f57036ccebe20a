//! From a scene to the moves of one output: in what order, with which gaps, as which segments and how often.

mod bed;
mod knife;
mod mesh;
mod order;
mod precision;
mod settings;
mod shape;
mod stats;
mod tabs;
mod time;
mod tour;

use std::sync::Arc;

use kurbo::{Rect, Vec2};

pub(crate) use bed::check_bed;
pub(crate) use precision::HPGL_UNITS_PER_MILLIMETRE;
pub(crate) use settings::Settings;
pub(crate) use shape::{Shape, Step};
pub use stats::Stats;

use crate::base::colour::Colour;
use crate::base::error::{Result, Warning};
use crate::base::limits;
use crate::base::number::Decimals;
use crate::base::parallel;
use crate::geometry::approximation::{arcs, check_size, lines};
use crate::geometry::curve::Curve;
use crate::options::machine::Setting;
use crate::options::{Format, Segments};
use crate::scene::nesting::{Member, Nesting};
use crate::scene::{Layer, Scene, Stroke, Style};
use knife::Knife;
use precision::Precision;

/// All that a writer needs.
#[derive(Clone)]
pub(crate) struct Plan {
    pub settings: Settings,
    pub layers: Vec<Layer>,
    /// Whether each layer is a slice, to be cut from a sheet of its own.
    pub stacked: bool,
    /// Of the exact curves, or of the moves of a knife's holder.
    pub bounds: Rect,
    pub page: Option<Rect>,
    pub paper: Colour,
    /// Each stretch with the tool on, in order; never empty. Only G-code has further passes.
    pub paths: Arc<Vec<Planned>>,
    /// The middle of each tab.
    pub tabs: Vec<Vec2>,
    pub decimals: Decimals,
    /// How far the controller may round a corner.
    pub blending: f64,
    pub warnings: Vec<Warning>,
}

#[derive(Clone)]
pub(crate) struct Planned {
    pub style: Style,
    pub setting: Setting,
    pub shape: Shape,
    /// Counted from 0.
    pub pass: u32,
}

/// A stroke with what the machine does on it.
#[derive(Clone)]
struct Path {
    curve: Arc<Curve>,
    style: Style,
    setting: Setting,
    /// Whether it is the same path as the one before, after a tab.
    resumes: bool,
}

impl Plan {
    /// `spent` is how far the scene's curves may already be from the exact shapes.
    pub fn new(scene: &Scene, spent: f64, settings: &Settings) -> Result<Self> {
        let (machine, mut warnings) = (&settings.machine, Vec::from_iter(settings.idle_options()));
        let resolve = |Stroke { curve, style }| {
            let setting = machine.setting(&scene.layers, style).with(&settings.overrides);
            Path { curve, style, setting, resumes: false }
        };
        let paths: Vec<Path> = scene.strokes().into_iter().map(resolve).collect();
        let is_spatial = paths.iter().any(|path| path.curve.is_spatial());
        let segments = precision::segments(is_spatial, settings, &mut warnings)?;
        let precision = Precision::new(segments, scene.bounds, spent, settings);
        if segments != Segments::Cubic {
            check_size(&paths.iter().map(|path| &*path.curve).collect::<Vec<_>>(), precision.bounds.error)?;
        }

        let whole = scene.whole.as_ref().filter(|_| machine.tabs.count > 0);
        let whole: Option<Vec<Path>> = whole.map(|whole| whole.iter().cloned().map(resolve).collect());
        let tabs = tabs::place(whole.as_ref().unwrap_or(&paths), settings, &mut warnings);
        let paths = order::arrange(paths, scene, settings, &mut warnings);
        let paths = tabs::leave_out(paths, &tabs, settings);
        let shapes = parallel::map(&paths, |path| shape_of(path, precision, settings));
        let mut paths = passes(&paths, shapes, settings, &mut warnings)?;
        let mut bounds = scene.bounds;
        if let Some(mut knife) = Knife::new(machine.knife_offset, precision) {
            for path in &mut paths {
                path.shape = knife.holder_for(&path.shape);
                bounds = bounds.union(path.shape.bounds());
            }
        }
        Ok(Self {
            settings: settings.clone(),
            layers: scene.layers.clone(),
            stacked: scene.stacked,
            bounds,
            page: scene.page,
            paper: scene.paper(),
            paths: Arc::new(paths),
            tabs,
            decimals: precision.decimals,
            blending: precision.blending,
            warnings,
        })
    }

    pub fn first_pass(&self) -> impl Iterator<Item = &Planned> + Clone {
        self.paths.iter().filter(|path| path.pass == 0)
    }

    /// The lowest and the highest Z of the space curves, if there are any.
    pub fn heights(&self) -> Option<(f64, f64)> {
        let shapes = self.first_pass().map(|path| &path.shape);
        let heights = shapes.flat_map(|shape| (0..=shape.len()).map_while(|joint| shape.height(joint)));
        heights.map(|z| (z, z)).reduce(|(lowest, highest), (z, _)| (lowest.min(z), highest.max(z)))
    }

    /// Where `--frame` goes: once round the bounds.
    pub fn frame(&self) -> Option<[Vec2; 5]> {
        let Rect { x0, y0, x1, y1 } = self.bounds;
        self.settings.frame.then(|| [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)].map(Vec2::from))
    }
}

/// Only what is cut through encloses others.
fn nesting<'a>(paths: impl Iterator<Item = &'a Path>) -> Nesting {
    let member =
        |path: &'a Path| Member { curve: &path.curve, encloses: path.setting.cut, level: path.style.level };
    Nesting::of(&paths.map(member).collect::<Vec<_>>())
}

fn shape_of(path: &Path, precision: Precision, settings: &Settings) -> Shape {
    let machine = &settings.machine;
    let curve = match machine.overcut > 0.0 && path.curve.is_closed() {
        true => Arc::new(knife::with_overcut(&path.curve, machine.overcut)),
        false => path.curve.clone(),
    };
    let track = match precision.segments {
        _ if machine.knife_offset > 0.0 => arcs::fit(&curve, knife::bounds_for_tip(precision)),
        Segments::Cubic => return Shape::Cubics(curve),
        Segments::Arcs if !curve.is_spatial() => arcs::fit(&curve, precision.bounds),
        _ => lines::fit(&curve, precision.bounds),
    };
    Shape::Track(Arc::new(track))
}

/// Each path gets all its passes before the next starts. A pass takes in every piece between a path's tabs.
fn passes(
    paths: &[Path],
    shapes: Vec<Shape>,
    settings: &Settings,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Planned>> {
    /// For the travel to a path, and for switching on and off.
    const EXTRA_MOVES: usize = 3;
    let is_gcode = settings.format == Format::Gcode;
    let count = |path: &Path| if is_gcode { path.setting.passes } else { 1 };
    if is_gcode {
        let moves =
            |(path, shape): (&Path, &Shape)| (shape.len() + EXTRA_MOVES) as f64 * f64::from(count(path));
        limits::check_moves(paths.iter().zip(&shapes).map(moves).sum())?;
        if settings.machine.step_down > 0.0 && paths.iter().all(|path| count(path) == 1) {
            warnings.push(Warning::assumption("a step-down changes nothing in one pass; see --passes"));
        }
    }
    let (mut planned, mut shapes) = (Vec::with_capacity(paths.len()), shapes.into_iter());
    for pieces in paths.chunk_by(|_, next| next.resumes) {
        let (&Path { style, setting, .. }, start) = (&pieces[0], planned.len());
        planned.extend(shapes.by_ref().take(pieces.len()).map(|shape| Planned {
            style,
            setting,
            shape,
            pass: 0,
        }));
        for pass in 1..count(&pieces[0]) {
            for piece in start..start + pieces.len() {
                planned.push(Planned { pass, ..planned[piece].clone() });
            }
        }
    }
    Ok(planned)
}

impl Planned {
    /// The Z of the joint `index` for a tool on the Z axis, a step deeper in each pass.
    pub fn height(&self, index: usize, settings: &Settings) -> f64 {
        let step = settings.machine.step_down * settings.machine.lift().signum();
        self.shape.height(index).unwrap_or(self.setting.pen_down) - step * f64::from(self.pass)
    }
}
