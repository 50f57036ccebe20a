//! From pixels to the strokes that were drawn.
//!
//! A [`Page`] knows where the paper is, from [`sheet`], and whether the ink is dark or light, from [`polarity`].
//! [`ground`] finds the paper's colour under the light, which leaves the darkness of the marks, and [`ruling`] takes
//! printed lines out of that. [`focus`] blurs and enlarges it to suit the pen, and [`ink`] decides which pixels are ink.
//! [`strokes`] finds the strokes and solid areas in those, and [`inks`] sorts them by colour. Lengths are in pixels.

mod basins;
mod blots;
mod centre;
mod changes;
mod dirt;
mod edges;
mod focus;
mod gaps;
mod ground;
mod hough;
mod ink;
mod inks;
mod levels;
mod marks;
mod mend;
mod page;
mod polarity;
mod ruling;
mod settle;
mod sheet;
mod solids;
mod strokes;
mod surroundings;
#[cfg(test)]
mod tests;
mod thinning;
mod tint;
mod whiskers;
mod witnesses;

pub(crate) use page::Page;

use ground::Ground;
use ink::Ink;
use levels::Levels;
use tint::Sampler;

use super::raster::Grey;
use crate::base::progress;
use crate::base::sort::Sort;
use crate::fit::skeleton::Line;

/// A picture with more patches of ink than this is a photograph of something else, or a halftone.
const MOST_PATCHES: usize = 100_000;
/// The first look at the pen reads every so many rows, which is enough for a width.
const ROW_STEP: usize = 5;
/// It takes for ink whatever is up to this share of the picture wide, or this many pixels: the broadest brush.
const BROADEST_SHARE: f64 = 1.0 / 16.0;
const BROADEST_PIXELS: f64 = 40.0;
/// After that, marks are up to this many pens wide, as where lines run together. A fine pen may have a marker beside
/// it, so they are also up to this share of the picture wide, or this many pixels.
const MARK_PENS: f64 = 6.0;
const MARK_SHARE: f64 = 1.0 / 80.0;
const MARK_PIXELS: f64 = 16.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub strokes: bool,
    pub solids: bool,
    /// The share of the light that ink takes at least.
    pub threshold: Option<f64>,
    pub speck: Option<f64>,
}

#[derive(Clone, Debug)]
pub(crate) struct Mark {
    /// A stroke's middle, or a solid area's edges.
    pub lines: Vec<Line>,
    /// A solid area has none.
    pub width: Option<f64>,
    /// How closely the lines deserve to be followed.
    pub tolerance: f64,
    pub ink: usize,
    /// Whether a stroke's first and its last point are on another stroke.
    pub meets: [bool; 2],
}

#[derive(Debug)]
pub(crate) struct Tracing {
    pub marks: Vec<Mark>,
    pub inks: Vec<[u8; 3]>,
    pub is_ruled: bool,
    pub left_out: Vec<LeftOut>,
}

/// Something sizeable that shows in the picture and not in the tracing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LeftOut {
    /// A dark line along the very edge, taken for a scanner's rim or a sheet's shadow.
    Rim,
    /// What reaches in from the edge in another colour, taken for a desk or a hand although no whole sheet shows.
    Surroundings,
    /// Lines that are far fainter than the rest.
    FaintMarks,
    /// Marks that are lighter than the ground, where the dark ones are traced; and the other way round.
    LightMarks,
    DarkMarks,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    Blank,
    Speckled,
}

/// Traces a page, taking what it says of paper and ink for granted.
fn trace(page: &Page, how: Settings) -> Result<Tracing, Failure> {
    progress::begin("tracing", 4);
    let ground = ground(page);
    let mut darkness = darkness(page, &ground, 1);
    progress::advance(1);
    let ruling = how.threshold.is_none().then(|| ruling::remove(&mut darkness, page.off.as_ref())).flatten();
    progress::advance(1);
    let focused = focus::run(darkness, page.off.as_ref(), ruling, how).ok_or(Failure::Blank)?;
    let colours = Sampler { photo: &page.photo, ground: &ground, zoom: focused.zoom };
    let (ink, dirt) = Ink::find(focused, how, page.is_even);
    if dirt.kept > MOST_PATCHES {
        return Err(Failure::Speckled);
    }
    progress::advance(1);
    let (mut marks, tints) = marks::find(&ink, how, &colours);
    if marks.is_empty() {
        return Err(Failure::Blank);
    }
    let (mut inks, numbers) = inks::sort(&tints);
    for (mark, number) in marks.iter_mut().zip(numbers) {
        mark.ink = number;
    }
    marks.order_by_key(|mark| mark.ink);
    // A computer's lines are as sharp as they were drawn, and a pencil is pale in itself.
    if !page.is_even && !ink.is_rough {
        inks = inks.into_iter().map(|tint| tint.unblurred(ink.pen / colours.zoom)).collect();
    }
    let inks = inks.iter().map(|tint| tint.colour(page.is_inverted)).collect();
    let mut left_out = dirt.left_out;
    // A desk is expected round a sheet in a photo, and nowhere else.
    if (page.corners.is_none() || page.is_even) && (page.shows_desk() || ground.is_partly_black()) {
        left_out.push(LeftOut::Surroundings);
    }
    Ok(Tracing { marks, inks, is_ruled: ruling.is_some(), left_out })
}

/// The narrower the marks that are taken for ink, the less of a shadow is, so a first look measures the pen.
fn ground(page: &Page) -> Ground {
    if page.is_even {
        return Ground::even(&page.photo);
    }
    let mut marked = Ground::marked(&page.photo);
    if page.is_inverted || page.is_mixed {
        marked = marked.without_light_marks();
    }
    let side = page.photo.longer_side() as f64;
    let broadest = (BROADEST_SHARE * side).max(BROADEST_PIXELS);
    let rows = darkness(page, &marked.without_lines(broadest), ROW_STEP);
    let pen = Levels::of(&rows, None).map_or(1.0, |levels| levels.pen(&rows, ROW_STEP));
    // Solid areas alone pass for a huge pen. What is wider than two brushes is told from a shadow by its sharp edge.
    marked.without_marks((MARK_PENS * pen).min(2.0 * broadest).max(MARK_SHARE * side).max(MARK_PIXELS))
}

/// In every `step`th row, with none off the paper.
fn darkness(page: &Page, ground: &Ground, step: usize) -> Grey {
    let mut darkness = ground.darkness(&page.photo, step);
    if let Some(off) = &page.off {
        for (y, row) in darkness.pixels.chunks_mut(off.width).enumerate() {
            for (shade, &is_off) in row.iter_mut().zip(off.row(y * step)) {
                *shade *= u8::from(!is_off);
            }
        }
    }
    darkness
}
