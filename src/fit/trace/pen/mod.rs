//! From pixels to the strokes that were drawn.
//!
//! [`sheet`] finds the paper and [`ground`] its colour under the light, which leaves the darkness of the marks.
//! [`ruling`] takes printed lines out of that, and [`ink`] decides which pixels are ink. [`solids`] outlines the
//! broad areas. The rest is thinned to a skeleton, which [`strokes`] follows, and [`inks`] sorts the results
//! by colour. Lengths are in pixels.

mod centre;
mod gaps;
mod ground;
mod ink;
mod inks;
mod ruling;
mod sheet;
mod solids;
mod strokes;
mod thinning;

use kurbo::Vec2;

use ground::Ground;
use ink::{Ink, Levels};
use inks::Tint;
use thinning::Depth;

use super::raster::{Grey, Mask, Patch, Photo};
use crate::fit::skeleton::{Line, Stroke, line};

/// Thinning needs a pen about this wide, so a picture with a finer one is enlarged, up to this many pixels.
const WORKING_PEN: f64 = 4.0;
const MOST_ENLARGED: usize = 10_000_000;
/// A picture with more patches of ink than this is a photograph of something else, or a halftone.
const MOST_PATCHES: usize = 100_000;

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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    Blank,
    Speckled,
}

/// A picture with its ink darker than its ground, and the paper found.
pub(crate) struct Page {
    photo: Photo,
    is_inverted: bool,
    is_flat: bool,
    /// Clockwise, if the whole of a sheet shows.
    pub corners: Option<[Vec2; 4]>,
    /// What is not paper.
    off: Option<Mask>,
}

impl Page {
    pub fn new(mut photo: Photo, is_ink_light: Option<bool>) -> Self {
        let is_inverted = is_ink_light.unwrap_or_else(|| ground::is_dark(&photo));
        if is_inverted {
            photo.pixels.as_flattened_mut().iter_mut().for_each(|shade| *shade = !*shade);
        }
        let (view, is_flat) = (sheet::View::of(&photo), ground::is_flat(&photo));
        let corners = view.corners();
        let off = if is_flat && corners.is_none() { None } else { view.surroundings(&photo, corners) };
        Self { photo, is_inverted, is_flat, corners, off }
    }

    /// As the picture has it.
    pub fn colour(&self, point: Vec2) -> [u8; 3] {
        self.photo.nearest(point).map(|shade| if self.is_inverted { !shade } else { shade })
    }

    /// Whether more than a twentieth of the picture, which a scanner's rim may take, is not paper.
    pub fn shows_desk(&self) -> bool {
        self.off
            .as_ref()
            .is_some_and(|off| 20 * off.pixels.iter().filter(|&&is_off| is_off).count() > off.pixels.len())
    }

    pub fn trace(&self, how: Settings) -> Result<Tracing, Failure> {
        let ground = self.ground();
        let mut darkness = self.darkness(&ground, 1);
        let ruling =
            how.threshold.is_none().then(|| ruling::remove(&mut darkness, self.off.as_ref())).flatten();
        let (ink, zoom) = self.ink(darkness, ruling, how).ok_or(Failure::Blank)?;
        if ink.patches > MOST_PATCHES {
            return Err(Failure::Speckled);
        }
        let back = |point: Vec2| (point + Vec2::new(0.5, 0.5)) / zoom - Vec2::new(0.5, 0.5);
        let tint = |points: &[Vec2]| {
            let loss = |&point: &Vec2| {
                let (seen, paper) = (self.photo.nearest(back(point)), ground.colour(back(point)));
                [0, 1, 2].map(|c| 1.0 - (f64::from(seen[c]) / f64::from(paper[c].max(1))).min(1.0))
            };
            Tint::of(
                &points.iter().step_by(points.len() / 100 + 1).map(loss).collect::<Vec<_>>(),
                points.len() as f64,
            )
        };
        let (mut marks, tints): (Vec<Mark>, Vec<Tint>) = marks(&ink, how, &tint).into_iter().unzip();
        let (inks, numbers) = inks::sort(&tints);
        for (mark, number) in marks.iter_mut().zip(numbers) {
            mark.lines.iter_mut().flat_map(|line| &mut line.points).for_each(|point| *point = back(*point));
            (mark.width, mark.ink) = (mark.width.map(|width| width / zoom), number);
            mark.tolerance = (mark.tolerance / zoom).max(0.5);
        }
        marks.sort_by_key(|mark| mark.ink);
        let inks = inks.iter().map(|ink| ink.colour(self.is_inverted)).collect();
        if marks.is_empty() {
            Err(Failure::Blank)
        } else {
            Ok(Tracing { marks, inks, is_ruled: ruling.is_some() })
        }
    }

    /// The narrower the marks that are taken for ink, the less of a shadow is, so a first look measures the pen.
    fn ground(&self) -> Ground {
        if self.is_flat {
            return Ground::even(&self.photo);
        }
        let (marked, side) = (Ground::marked(&self.photo), self.photo.longer_side() as f64);
        let rows = self.darkness(&marked.without_lines((side / 16.0).max(40.0)), 5);
        let pen = Levels::of(&rows, None).map_or(1.0, |levels| levels.pen(&rows, 5));
        marked.without_marks((6.0 * pen).max(side / 80.0).max(16.0))
    }

    fn darkness(&self, ground: &Ground, step: usize) -> Grey {
        let mut darkness = ground.darkness(&self.photo, step);
        if let Some(off) = &self.off {
            for (y, row) in darkness.pixels.chunks_mut(off.width).enumerate() {
                row.iter_mut()
                    .zip(off.row(y * step))
                    .for_each(|(shade, &is_off)| *shade *= u8::from(!is_off));
            }
        }
        darkness
    }

    /// The ink, and how many times it is enlarged.
    fn ink(&self, darkness: Grey, ruling: Option<f64>, how: Settings) -> Option<(Ink, f64)> {
        let threshold = how.threshold.map(|share| 255.0 * share);
        let given = threshold.map(|level| Levels { grain: 0.0, ink: 2.0 * level });
        let rough = Levels::of(&darkness, self.off.as_ref()).or(given)?;
        let pen = rough.pen(&darkness, 1);
        let room = (MOST_ENLARGED / darkness.pixels.len()).isqrt();
        let merged = rough.overdrawn(&darkness, self.off.as_ref(), pen);
        let is_overdrawn = merged.is_some();
        let zoom = ((WORKING_PEN / pen).ceil() as usize).min(room).clamp(1, if is_overdrawn { 2 } else { 3 });
        // The grainier the ink, the more it is blurred.
        let against_grain = pen * (0.1 + 1.2 * rough.grain / rough.ink).min(0.4);
        let blur = if is_overdrawn { ink::merging_blur(pen) } else { against_grain };
        let darkness = if zoom > 1 {
            darkness.enlarged(zoom).blurred((blur * zoom as f64).min(6.0))
        } else {
            merged.unwrap_or_else(|| darkness.blurred(blur.min(6.0)))
        };
        let enlarged = self
            .off
            .as_ref()
            .filter(|_| zoom > 1)
            .map(|off| Mask::from_fn(darkness.width, darkness.height, |x, y| off.at(x / zoom, y / zoom)));
        let off = enlarged.as_ref().or(self.off.as_ref());
        let mut levels = Levels::of(&darkness, off).filter(|levels| levels.stands_out()).or(given)?;
        // What is left of the ruling, and a pencil's first light tries, count as grain.
        let tries = if is_overdrawn { 0.2 * levels.ink } else { 0.0 };
        levels.grain = levels.grain.max(0.35 * ruling.unwrap_or(0.0)).max(tries);
        // The passes of a pencil spread further than their merged line is wide.
        let pen = levels.pen(&darkness, 1) * if is_overdrawn { 1.5 } else { 1.0 };
        let speck = how.speck.map(|speck| speck * zoom as f64);
        Some((Ink::find(darkness, off, levels, pen, threshold, speck), zoom as f64))
    }
}

/// Solid areas first, so that strokes lie on them.
fn marks(ink: &Ink, how: Settings, tint: &dyn Fn(&[Vec2]) -> Tint) -> Vec<(Mark, Tint)> {
    let (mut solid, mut strokes) = (None, Vec::new());
    if how.strokes {
        let (mut thin, depth) = (thinning::thinned(&ink.mask), Depth::of(&ink.mask));
        solid = how.solids.then(|| solids::find(&ink.mask, &thin, &depth)).flatten();
        if let Some(solid) = &solid {
            thin = thin.zip(solid, |is_thin, is_solid| is_thin && !is_solid);
        }
        strokes = strokes::follow(&thin, &depth, ink, solid.as_ref(), tint);
        if how.solids {
            solids::take_blots(&mut strokes, &mut solid, ink);
        }
    }
    let solid = if how.strokes { solid.as_ref() } else { Some(&ink.mask) };
    let area = |(solid, patch): (&Mask, Patch)| {
        let edge = |points: Vec<Vec2>| {
            let mut points = line::faired(&[&points[..], &points[..1]].concat(), 1.2, true);
            points.pop();
            Line { points, corners: Vec::new(), is_closed: true }
        };
        let lines: Vec<Line> = solids::outlines(&patch, solid, ink).into_iter().map(edge).collect();
        let inside: Vec<Vec2> = patch.indices().step_by(5).map(|index| solid.place(index)).collect();
        let tolerance = (0.1 * ink.pen).min(solid.longer_side() as f64 / 1000.0);
        (!lines.is_empty())
            .then(|| (Mark { lines, width: None, tolerance, ink: 0, meets: [false; 2] }, tint(&inside)))
    };
    let stroke = |Stroke { line, width, meets }| {
        let (tint, tolerance) = (tint(&line.points), 0.5 + 0.15 * width);
        (Mark { lines: vec![line], width: Some(width), tolerance, ink: 0, meets }, tint)
    };
    let patches =
        solid.into_iter().flat_map(|solid| solid.patches(true).into_iter().map(move |patch| (solid, patch)));
    patches.filter_map(area).chain(strokes.into_iter().map(stroke)).collect()
}
