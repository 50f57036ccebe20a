//! Paint in the paper's colour, with which an SVG erases.
//!
//! Each such stroke gets the area that it wipes as a fill, so that later stages need only know of fills.

use std::collections::HashSet;
use std::sync::Arc;

use kurbo::{BezPath, PathEl, StrokeOpts, Vec2};

use crate::base::colour::Colour;
use crate::base::error::{Result, Warning, counted};
use crate::geometry::curve::{Builder, Curve};
use crate::geometry::region::FillRule;
use crate::scene::{Choice, Fill, Item, Kind, Pen, Report, Scene};

pub(super) struct Settings {
    /// In the input's millimetres.
    pub error: f64,
    /// Whether such paint is left out. If not, it only tells what the screen shows.
    pub leaves_out: bool,
    /// The colours that `--only` names.
    pub named: Vec<Colour>,
    /// Whether this is one of several runs, whose size and place must all go by the same lines.
    pub skips: bool,
}

/// Which paint only erases.
struct Erasing {
    paper: Colour,
    is_named: bool,
    /// The inputs and the layers in which paint of another colour is chosen.
    inputs: HashSet<usize>,
    layers: HashSet<usize>,
}

impl Erasing {
    fn new(scene: &Scene, named: &[Colour]) -> Self {
        let paper = scene.paper();
        let is_other = |colour, choice| colour != Some(paper) && choice != Choice::Skipped;
        let has_other = |item: &&Item| {
            matches!(scene.origin(item).kind, Kind::Svg(_))
                && ((item.pen.is_some() && is_other(item.style.colour, item.choice))
                    || item.fill.is_some_and(|fill| is_other(fill.colour, fill.choice)))
        };
        let (inputs, layers) =
            scene.items.iter().filter(has_other).map(|item| (item.source.input, item.style.layer)).unzip();
        Self { paper, is_named: named.contains(&paper), inputs, layers }
    }

    fn stroke(&self, item: &Item) -> bool {
        item.pen.is_some()
            && item.style.colour == Some(self.paper)
            && item.choice != Choice::Named
            && self.inputs.contains(&item.source.input)
    }

    /// Naming a layer does not name the masks among its lines.
    fn fill(&self, item: &Item) -> bool {
        item.fill.is_some_and(|fill| {
            let is_named =
                fill.choice == Choice::Named && (self.is_named || !self.layers.contains(&item.style.layer));
            fill.colour == Some(self.paper) && !is_named && self.inputs.contains(&item.source.input)
        })
    }
}

pub(super) fn run(scene: &mut Scene, how: Settings, report: &mut Report) -> Result<()> {
    let erasing = Erasing::new(scene, &how.named);
    let leave_out = |item: &mut Item| {
        // What is skipped counts toward size and place, until the `skip` stage drops it.
        item.is_drawn &= how.skips;
        item.choice = Choice::Skipped;
    };
    let mut missed = 0;
    for mut item in std::mem::take(&mut scene.items) {
        let (stroke_erases, fill_erases) = (erasing.stroke(&item), erasing.fill(&item));
        if how.leaves_out && fill_erases {
            item.fill.iter_mut().for_each(|fill| fill.choice = Choice::Skipped);
            if item.pen.is_none() {
                leave_out(&mut item);
            }
        }
        let Some(pen) = item.pen.clone().filter(|_| stroke_erases) else {
            scene.items.push(item);
            continue;
        };
        let mut filled = item.take_fill();
        let wiped = (pen.is_opaque && pen.width > 0.0).then(|| wiped(&item, &pen, how.error));
        if how.leaves_out {
            missed += usize::from(item.choice == Choice::Usual);
            leave_out(&mut item);
            // With the stroke gone, the fill has to show its own edge.
            if let Some((filled, fill)) = filled.as_mut().and_then(|item| item.fill.map(|fill| (item, fill)))
            {
                (filled.style.colour, filled.choice) = (fill.colour, fill.choice);
                filled.is_drawn = !fill_erases;
                filled.set_curves(item.curves().map(Curve::closed));
            }
        }
        let paints = if pen.is_under_fill { [wiped, filled] } else { [filled, wiped] };
        scene.items.extend(paints.into_iter().flatten().chain(item.is_drawn.then_some(item)));
    }
    if missed > 0 {
        let (paper, strokes) = (erasing.paper, counted(missed, "stroke"));
        report.warn(Warning::left_out(format!(
            "strokes in the paper's colour only erase, and are not drawn: {strokes}; --only '{paper}' draws them"
        )));
    }
    Ok(())
}

/// The area under an item's stroke, as an item that only covers.
fn wiped(item: &Item, pen: &Pen, error: f64) -> Item {
    // Finer than a millionth of the width would only cost segments.
    let error = error.max(1e-6 * pen.width);
    let style = kurbo::Stroke::new(pen.width)
        .with_caps(pen.cap)
        .with_join(pen.join)
        .with_miter_limit(pen.miter_limit);
    let outline =
        |curve: &Arc<Curve>| kurbo::stroke(path(curve, error), &style, &StrokeOpts::default(), error);
    let fill = Fill { choice: Choice::Skipped, ..Fill::solid(FillRule::NonZero, item.style.colour) };
    let mut area = Item { pen: None, fill: Some(fill), is_drawn: false, ..item.clone() };
    area.set_curves(item.curves().map(outline).filter(BezPath::is_finite).flat_map(|path| rings(&path)));
    area
}

/// With lines as lines, and a dot as the shortest line that gets caps.
fn path(curve: &Curve, error: f64) -> BezPath {
    let mut path = BezPath::new();
    path.move_to(curve.start().to_point());
    for cubic in curve.cubics::<Vec2>().filter(|cubic| cubic.hull_length() > 0.0) {
        let [_, first, second, end] = cubic.0.map(Vec2::to_point);
        if cubic.is_line() { path.line_to(end) } else { path.curve_to(first, second, end) }
    }
    if path.elements().len() == 1 {
        path.line_to(curve.start().to_point() + Vec2::new(error, 0.0));
    } else if curve.is_closed() {
        path.close_path();
    }
    path
}

fn rings(path: &BezPath) -> Vec<Arc<Curve>> {
    let mut rings: Vec<Builder> = Vec::new();
    for element in path {
        match (element, rings.last_mut()) {
            (PathEl::MoveTo(start), _) => rings.push(Builder::new(start.to_vec2())),
            (PathEl::LineTo(end), Some(ring)) => ring.line_to(end.to_vec2()),
            (PathEl::CurveTo(a, b, end), Some(ring)) => {
                ring.cubic_to(a.to_vec2(), b.to_vec2(), end.to_vec2())
            }
            // kurbo strokes with lines and cubics only.
            _ => {}
        }
    }
    rings.into_iter().map(|ring| Arc::new(ring.finish(true))).collect()
}
