//! A drawing as the page paints it and picks from it.

use kurbo::{Affine, Rect, Vec2};
use serde::Serialize;

use crate::base::colour::Colour;
use crate::drawing::Drawing;
use crate::fit::anchors::{Anchor, Anchors};
use crate::geometry::curve::Curve;
use crate::geometry::region::FillRule;
use crate::model::{Editable, PathName};

/// Teeth of the curvature comb for each cubic, and the least and the most for a path.
const TEETH: usize = 10;
const FEWEST_TEETH: usize = 24;
const MOST_TEETH: usize = 3000;
/// What a path was is shown to this share of its size.
const ORIGINAL_FLATNESS: f64 = 1e-3;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct ShownDrawing {
    paths: Vec<ShownPath>,
    /// What is written, unless a picture shows that or it is just the paths. Dashes, clips and text make it differ.
    #[serde(skip_serializing_if = "Option::is_none")]
    lines: Option<Vec<Outline>>,
    /// From the millimetres in which edits are kept.
    placing: [f64; 6],
    /// How many of the piece's millimetres one of those is.
    scale: f64,
    nodes: usize,
    nodes_before: usize,
}

/// A curve to be painted.
#[derive(Serialize)]
pub(super) struct Outline {
    /// The x and y of 3n + 1 control points.
    controls: Vec<f64>,
    #[serde(rename = "box")]
    bounds: [f64; 4],
    closed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    colour: Option<String>,
    /// Of each tooth of the curvature comb: its foot, and the curvature vector.
    #[serde(skip_serializing_if = "Option::is_none")]
    comb: Option<Vec<f64>>,
}

/// An [`Editable`], where it lies in the finished piece.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ShownPath {
    #[serde(flatten)]
    outline: Outline,
    id: usize,
    shape: usize,
    names: Vec<PathName>,
    #[serde(skip_serializing_if = "Option::is_none")]
    edit: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    points: Option<Vec<Anchor>>,
    is_spline: bool,
    has_heights: bool,
    /// The x and y of a polyline.
    #[serde(skip_serializing_if = "Option::is_none")]
    original: Option<Vec<f64>>,
    /// Whether the original was a polyline itself.
    was_points: bool,
    copies: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    fill: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    width: Option<f64>,
}

impl ShownDrawing {
    pub fn of(drawing: &Drawing, has_picture: bool, comb: bool) -> Self {
        let whole = &drawing.selection.whole;
        let placing = whole.placing * whole.header.of_edits();
        let editables = &whole.record.editables;
        let paths: Vec<ShownPath> =
            editables.iter().map(|path| ShownPath::of(path, whole.placing, comb)).collect();
        let lines = (!has_picture).then(|| lines(drawing)).filter(|lines| {
            lines.len() != paths.len()
                || lines.iter().zip(&paths).any(|(line, path)| !line.is_like(&path.outline))
        });
        let count = |curve: &Curve| Anchors::of_curve(curve).list.len();
        Self {
            paths,
            lines,
            placing: placing.as_coeffs(),
            scale: placing.spectral_norm(),
            nodes: editables.iter().map(|path| count(&path.curve)).sum(),
            nodes_before: editables
                .iter()
                .map(|path| count(path.original.as_deref().unwrap_or(&path.curve)))
                .sum(),
        }
    }
}

pub(super) fn lines(drawing: &Drawing) -> Vec<Outline> {
    drawing.paths().map(|path| Outline::of(path.curve, path.colour, false)).collect()
}

impl Outline {
    pub fn of(curve: &Curve, colour: Option<Colour>, has_comb: bool) -> Self {
        let teeth =
            || curve.comb((TEETH * curve.segment_count()).clamp(FEWEST_TEETH, MOST_TEETH)).into_iter();
        Self {
            controls: numbers(curve.controls()),
            bounds: sides(curve.bounds()),
            closed: curve.is_closed(),
            colour: colour.map(|colour| colour.to_string()),
            comb: has_comb
                .then(|| teeth().flat_map(|(foot, bend)| [foot.x, foot.y, bend.x, bend.y]).collect()),
        }
    }

    fn is_like(&self, other: &Self) -> bool {
        self.colour == other.colour && self.controls == other.controls
    }
}

impl ShownPath {
    fn of(path: &Editable, placing: Affine, comb: bool) -> Self {
        let placed = |curve: &Curve| {
            let mut curve = curve.clone();
            curve.transform(placing, 1.0);
            curve
        };
        let mut anchors = path.anchors.clone();
        if let Some(anchors) = &mut anchors {
            anchors.transform(placing);
        }
        let flat = |curve: Curve| {
            numbers(&curve.flatten(ORIGINAL_FLATNESS * curve.bounds().size().max_side().max(1e-9)))
        };
        Self {
            outline: Outline::of(&placed(&path.curve), path.style.colour, comb),
            id: path.number,
            shape: path.item,
            names: path.names.clone(),
            edit: path.edit,
            points: anchors.map(|anchors| anchors.list),
            is_spline: path.is_spline,
            has_heights: path.curve.is_spatial(),
            original: path.original.as_deref().map(placed).map(flat),
            was_points: path.original.as_deref().is_some_and(Curve::is_polyline),
            copies: path.copies,
            fill: path.fill.map(|rule| if rule == FillRule::EvenOdd { "evenodd" } else { "nonzero" }),
            width: path.width.map(|width| width * placing.determinant().abs().sqrt()),
        }
    }
}

fn numbers(points: &[Vec2]) -> Vec<f64> {
    points.iter().flat_map(|point| [point.x, point.y]).collect()
}

pub(super) fn sides(Rect { x0, y0, x1, y1 }: Rect) -> [f64; 4] {
    [x0, y0, x1, y1]
}
