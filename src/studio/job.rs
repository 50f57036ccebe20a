//! A plot or a cut as the page shows it: the moves, what they free, and the values that the machine will use.

use kurbo::Affine;
use serde::Serialize;

use super::drawing::{Outline, lines};
use crate::drawing::Drawing;
use crate::job::Job;
use crate::model::{Line, Palette, Role};
use crate::options::Options;
use crate::options::machine::Tool;
use crate::plan::Stats;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct ShownJob {
    /// Each stretch with the tool on, in order. If no moves can be planned, the lines.
    strokes: Vec<Outline>,
    tabs: Vec<[f64; 2]>,
    /// From the largest, so that each is painted on what lies around it.
    cutouts: Vec<Cutout>,
    open_ends: Vec<[f64; 2]>,
    /// The `origin` that puts it where it is.
    corner: [f64; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<Stats>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Cutout {
    #[serde(flatten)]
    edge: Outline,
    is_hole: bool,
}

impl ShownJob {
    pub fn of(drawing: &Drawing, job: Option<&Job>, options: &Options) -> Self {
        let whole = &drawing.selection.whole;
        let strokes = job.and_then(|job| job.paths().ok()).map_or_else(
            || lines(drawing),
            |paths| paths.iter().map(|path| Outline::of(&path.curve, path.colour, false)).collect(),
        );
        let cutout = |edge: &Line| Cutout {
            edge: Outline::of(&edge.curve, None, false),
            is_hole: edge.role == Role::Hole,
        };
        Self {
            strokes,
            tabs: job.and_then(|job| job.tabs().ok()).iter().flatten().map(|tab| [tab.x, tab.y]).collect(),
            cutouts: whole.freed().into_iter().map(cutout).collect(),
            open_ends: whole.record.open_ends.iter().map(|end| [end.x, end.y]).collect(),
            corner: corner(drawing, Affine::IDENTITY, options),
            stats: job.and_then(|job| job.stats().ok()),
        }
    }
}

/// The `origin` that puts a drawing where this transform takes it.
pub(super) fn corner(drawing: &Drawing, transform: Affine, options: &Options) -> [f64; 2] {
    let extent = drawing.selection.whole.extent(transform).unwrap_or_default();
    let room = options.margin.unwrap_or(0.0) + options.swing();
    [extent.x0 - room, extent.y0 - room]
}

/// What holds for the whole job, whether an option or the profile says it.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct ShownMachine {
    feed: f64,
    kerf: f64,
    tabs: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    bed: Option<[f64; 2]>,
    /// Only a laser has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    max_power: Option<f64>,
}

impl ShownMachine {
    pub fn of(options: &Options) -> Self {
        let machine = &options.machine;
        Self {
            feed: machine.usual.with(&options.overrides()).feed,
            kerf: options.kerf().unwrap_or(0.0),
            tabs: options.tabs.unwrap_or(machine.tabs).count,
            bed: options.bed.or(machine.bed).map(|bed| [bed.width, bed.height]),
            max_power: (machine.tool == Tool::Laser).then_some(machine.max_power),
        }
    }
}

#[derive(Serialize)]
pub(super) struct ShownPalette {
    /// Each with its pen.
    colours: Vec<[String; 2]>,
    pens: Vec<String>,
    layers: Vec<String>,
}

impl ShownPalette {
    pub fn of(Palette { colours, pens, layers }: &Palette) -> Self {
        Self {
            colours: colours.iter().map(|(colour, pen)| [colour.to_string(), pen.to_string()]).collect(),
            pens: pens.iter().map(ToString::to_string).collect(),
            layers: layers.clone(),
        }
    }
}
