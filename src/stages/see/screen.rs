//! A painting's map, and where each of its shapes is in that.

use super::crop::Page;
use super::map::{Coat, Kind, Look, Map};
use super::paper::Paper;
use super::view::View;
use crate::geometry::region::Region;
use crate::model::{Area, FillKind, Painting, Stroke, Style};
use crate::stages::Settings;

/// In finished millimetres, with room for rounding. A stroke of up to this width is a line, and a wider one an area.
pub(super) const WIDEST_LINE: f64 = 1.001;
/// In finished millimetres, and in spacings. A narrower stroke would get only ticks across it, and is not hatched.
const NARROWEST_HATCHED: f64 = 2.001;
const FEWEST_SPACINGS: f64 = 3.0;

pub(super) struct Screen {
    pub map: Map,
    pub paper: Paper,
    /// One for each shape.
    pub depths: Vec<Depths>,
}

/// A shape's coats.
#[derive(Clone, Copy, Default)]
pub(super) struct Depths {
    pub fill: Option<usize>,
    /// Only a stroke that is wide, or in the paper's colour, has one.
    pub band: Option<usize>,
    /// How many coats lie under its stroke.
    pub under_stroke: usize,
}

impl Screen {
    /// Takes a view that still has one entry for each shape.
    pub fn of(painting: &Painting, view: &View, how: &Settings) -> Self {
        let paper = Paper::of(painting, how);
        // What is cropped off one file must not cover another.
        let pages =
            if painting.header.files.len() > 1 { Page::of_each(&painting.header, how) } else { vec![None] };
        let (mut coats, mut depths) = (Vec::new(), Vec::with_capacity(painting.shapes.len()));
        for (shape, drawn) in painting.shapes.iter().zip(&view.drawn) {
            let file = shape.source.file;
            let mut add = |coat: Option<Coat>| {
                let mut coat = coat?;
                coat.region = pages[file].iter().fold(coat.region, |region, page| page.crop(region));
                coats.push(coat);
                Some(coats.len() - 1)
            };
            let mut fill = shape.area.as_ref().and_then(|area| fill(area, file, &paper, how));
            if let Some(fill) = fill.as_mut().filter(|fill| drawn.is_edge && fill.kind == Kind::Area) {
                // It tells which fills are welded into one engraving.
                fill.style.ink = drawn.style.ink;
            }
            let band = shape.stroke.as_ref().and_then(|stroke| band(stroke, file, &paper, how));
            let is_under_fill = shape.stroke.as_ref().is_some_and(|stroke| stroke.pen.is_under_fill);
            let (fill, band) = if is_under_fill {
                let band = add(band);
                (add(fill), band)
            } else {
                (add(fill), add(band))
            };
            let under_stroke = band.or(fill.filter(|_| is_under_fill)).unwrap_or(coats.len());
            depths.push(Depths { fill, band, under_stroke });
        }
        Self { map: Map::new(coats, paper.colour.into(), how.input_accuracy()), paper, depths }
    }
}

/// The coat of a fill, if it has any area.
pub(super) fn fill(area: &Area, file: usize, paper: &Paper, how: &Settings) -> Option<Coat> {
    let is_background = area.kind == FillKind::Background;
    let look = paper.look(area.style, &area.paint, file, is_background);
    let kind = if is_background || area.paint.is_blurred() { Kind::Wash } else { Kind::Area };
    (!area.rings.is_empty()).then(|| coat(area.region(how.input_accuracy()), area.style, look, kind))
}

/// The coat of a stroke that is wide, or in the paper's colour.
pub(super) fn band(stroke: &Stroke, file: usize, paper: &Paper, how: &Settings) -> Option<Coat> {
    let (pen, is_paper) = (&stroke.pen, paper.erases(stroke.style, file));
    let width = pen.width * how.scale;
    if !(width > WIDEST_LINE || is_paper) || pen.width == 0.0 {
        return None;
    }
    // A stroke that has no pen can only be shown by its edges, and one that is hatched needs them.
    let is_area = match how.options.hatch.filter(|_| how.options.hide) {
        Some(hatch) if is_paper => width > WIDEST_LINE.min(hatch.spacing),
        Some(hatch) => width > NARROWEST_HATCHED.max(FEWEST_SPACINGS * hatch.spacing),
        None => is_paper && width > WIDEST_LINE,
    };
    let kind = match (is_area, pen.paint.is_blurred()) {
        (true, true) => Kind::Wash,
        (true, false) => Kind::Area,
        (false, _) => Kind::Band(pen.width),
    };
    Some(coat(
        stroke.band(how.input_error()),
        stroke.style,
        paper.look(stroke.style, &pen.paint, file, false),
        kind,
    ))
}

fn coat(region: Region, style: Style, look: Look, kind: Kind) -> Coat {
    // A border is judged both with the bands and without them.
    let covers = look.paint.is_opaque() && !matches!(kind, Kind::Band(_));
    Coat { region, style, look, kind, covers }
}
