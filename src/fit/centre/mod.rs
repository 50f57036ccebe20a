//! The centre lines of filled shapes that are the outlines of strokes.
//!
//! A drawing app writes a stroke as one outline, up one side and down the other, which overlaps itself where the pen
//! came back. [`ribbon`] pairs its two sides, and so follows the pen through loops that the ink has closed. Other
//! outlines have been merged, and tell no more than the ink does. Their [`axis`] is a skeleton, whose branches are
//! paired as those of a picture are. Both work in pixels, of which the shape's mean width is [`PEN`].
//!
//! A font's [`letter`] has the same axis, and rules of its own for what a type designer adds to a stroke.

mod axis;
mod edge;
pub(crate) mod letter;
mod ribbon;

use std::ops::Range;

use kurbo::{Affine, Vec2};

use crate::base::parallel;
use crate::base::quantile::quantile;
use crate::base::sets::Sets;
use crate::fit::skeleton::{Line, Stroke, corners, line, walk};
use crate::geometry::curve::Curve;
use crate::geometry::index::Boxes;
use crate::geometry::region::{FillRule, Region};
use crate::geometry::vector::Vector;
use edge::Edge;

const PEN: f64 = 10.0;
/// A first guess at the pixel's size will do if it gives a mean width in this range.
const USEFUL_PENS: Range<f64> = 0.9 * PEN..1.2 * PEN;
/// In pixels: how far the polygons may be from the outlines.
const FLATTENING: f64 = 0.05;
/// In pixels. A shape whose edge is longer than this, and than so much for each segment, is a hairline or has no area.
const LONGEST_EDGE: f64 = 2e4;
const LONGEST_SEGMENT: f64 = 200.0;
/// In pixels. It bounds the memory.
const LONGEST_OF_ALL: f64 = 4e6;
/// An outline overlaps itself if the ink's edge is shorter by this share.
const OVERLAP: f64 = 0.01;
/// In widths. A shorter shape is a stroke only beside others of its width.
pub(crate) const SHORTEST_STROKE: f64 = 5.0;
/// No part of a stroke is this many times as wide as most of it,
const MOST_SWELLING: f64 = 3.0;
/// nor a tenth of it this many times, as a figure's body is against its limbs,
const MOST_BREADTH: f64 = 1.7;
/// unless it is this many widths long, as no figure is,
const LONGEST_FIGURE: f64 = 30.0;
/// and on average its sides part by no more than this slope. Those of a star's tips do by twice as much.
const MOST_TAPER: f64 = 0.2;
/// The cosine of 30°. Where a stroke turns back more sharply than that, it has a cusp,
const CUSP: f64 = 0.866;
/// which may be up to this many widths short of the ink's end.
const CUSP_SHORTFALL: f64 = 1.5;
/// In widths. A centre line that is shorter is a dot.
const LONGEST_DOT: f64 = 0.3;

/// Rings that overlap or hold each other, and the strokes that they are the outline of.
pub(crate) struct Centred {
    /// Their indices.
    pub rings: Vec<usize>,
    pub strokes: Vec<Stroke>,
    /// The strokes' mean width.
    pub width: f64,
    /// Their length with their ends, in widths.
    pub length: f64,
}

impl Centred {
    /// Whether they are too short to show by themselves that they are strokes.
    pub fn is_short(&self) -> bool {
        self.length < SHORTEST_STROKE
    }
}

/// Those parts of a fill that may be strokes. Each ring is closed.
pub(crate) fn find(rings: &[&Curve], rule: FillRule) -> Vec<Centred> {
    let bounds: Vec<_> = rings.iter().map(|ring| ring.bounds()).collect();
    let (index, mut groups) = (Boxes::new(bounds.clone()), Sets::new(rings.len()));
    for (ring, &own) in bounds.iter().enumerate() {
        index.near(own).for_each(|other| groups.unite(ring, other));
    }
    let of_group = |group: &Vec<usize>| {
        let own: Vec<&Curve> = group.iter().map(|&ring| rings[ring]).collect();
        let found = parts(&own, rule).unwrap_or_default();
        let renumbered =
            |part: Centred| Centred { rings: part.rings.iter().map(|&ring| group[ring]).collect(), ..part };
        found.into_iter().map(renumbered).collect::<Vec<_>>()
    };
    parallel::map(&groups.into_groups(), of_group).into_iter().flatten().collect()
}

/// For rings whose bounds overlap.
#[inline(never)]
fn parts(rings: &[&Curve], rule: FillRule) -> Option<Vec<Centred>> {
    let is_nested = rings.iter().any(|ring| ring.area().signum() != rings[0].area().signum())
        || rule == FillRule::EvenOdd;
    if rings.len() > 1 && !is_nested {
        // One element may hold several strokes that cross. A stroke made of many small shapes has short ones.
        let each = (0..rings.len())
            .map(|ring| Some(Centred { rings: vec![ring], ..whole(&rings[ring..=ring], rule)? }));
        let found: Option<Vec<Centred>> = each.collect();
        if let Some(found) =
            found.filter(|found| 2 * found.iter().filter(|part| part.is_short()).count() <= found.len())
        {
            return Some(found);
        }
    }
    let pieces = if rings.len() > 1 { islands(rings, rule) } else { vec![vec![0]] };
    let of_piece = |piece: &Vec<usize>| {
        let own: Vec<&Curve> = piece.iter().map(|&ring| rings[ring]).collect();
        Some(Centred { rings: piece.clone(), ..whole(&own, rule)? })
    };
    Some(parallel::map(&pieces, of_piece).into_iter().flatten().collect())
}

/// The rings of each separate patch of ink, if none crosses another. Else all are one.
#[inline(never)]
fn islands(rings: &[&Curve], rule: FillRule) -> Vec<Vec<usize>> {
    let error = FLATTENING * mean_width(rings) / PEN;
    let edges = Region::filled(rings.iter().copied(), rule, error).rings();
    let length: f64 = edges.map(|ring| perimeter(&ring)).sum();
    let are_apart = length > (1.0 - 1e-3) * rings.iter().map(|ring| ring.length()).sum::<f64>();
    if !are_apart {
        return vec![(0..rings.len()).collect()];
    }
    let regions: Vec<Region> =
        rings.iter().map(|&ring| Region::filled([ring], FillRule::NonZero, error)).collect();
    let index = Boxes::new(regions.iter().map(Region::bounds).collect());
    let (sizes, mut islands): (Vec<f64>, _) =
        (rings.iter().map(|ring| ring.area().abs()).collect(), Sets::new(rings.len()));
    for (ring, curve) in rings.iter().enumerate() {
        let near = index.near(regions[ring].bounds());
        let holders: Vec<usize> = near
            .filter(|&other| sizes[other] > sizes[ring] && regions[other].contains(curve.start()))
            .collect();
        let is_hole = holders.len() % 2 == 1;
        if let Some(&holder) =
            holders.iter().min_by(|&&a, &&b| sizes[a].total_cmp(&sizes[b])).filter(|_| is_hole)
        {
            islands.unite(ring, holder);
        }
    }
    islands.into_groups()
}

/// Twice the area over the length of the edge, as if the largest ring held all others or crossed them.
fn mean_width(rings: &[&Curve]) -> f64 {
    let areas = rings.iter().map(|ring| ring.area().abs());
    let (all, largest) = (areas.clone().sum::<f64>(), areas.fold(0.0, f64::max));
    let area = if 2.0 * largest > all { 2.0 * largest - all } else { all };
    2.0 * area / rings.iter().map(|ring| ring.length()).sum::<f64>()
}

/// Positive if the ring runs anticlockwise.
fn twice_area(ring: &[Vec2]) -> f64 {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(from, &to)| from.cross(to)).sum()
}

fn perimeter(ring: &[Vec2]) -> f64 {
    line::length(ring) + (ring[0] - ring[ring.len() - 1]).norm()
}

/// The size of a pixel, and the rings and their ink in pixels from the first ring's start. `None` for a hairline.
fn in_pixels(rings: &[&Curve], rule: FillRule) -> Option<(f64, Vec<Curve>, Edge)> {
    let segments: usize = rings.iter().map(|ring| ring.segment_count()).sum();
    let longest = (LONGEST_EDGE + LONGEST_SEGMENT * segments as f64).min(LONGEST_OF_ALL);
    let least = rings.iter().map(|ring| ring.length()).sum::<f64>() / longest;
    let at_size = |pixel: f64| {
        let mut scaled: Vec<Curve> = rings.iter().map(|&ring| ring.clone()).collect();
        let to_pixels = Affine::scale(1.0 / pixel) * Affine::translate(-rings[0].start());
        scaled.iter_mut().for_each(|ring| ring.transform(to_pixels, 1.0));
        let ink: Vec<Vec<Vec2>> = Region::filled(&scaled, rule, FLATTENING).rings().collect();
        (pixel, scaled, ink)
    };
    let (mut pixel, mut scaled, mut ink) =
        at_size(Some((mean_width(rings) / PEN).max(least)).filter(|pixel| pixel.is_normal())?);
    // The ink's own edge tells its width better than rings that overlap.
    let width = ink.iter().map(|ring| twice_area(ring)).sum::<f64>()
        / ink.iter().map(|ring| perimeter(ring)).sum::<f64>();
    if !USEFUL_PENS.contains(&width) {
        (pixel, scaled, ink) = at_size(Some(pixel * width / PEN).filter(|&pixel| pixel >= least)?);
    }
    Some((pixel, scaled, Edge::new(&ink)?))
}

/// The strokes of one patch of ink, unless it is plainly something else.
fn whole(rings: &[&Curve], rule: FillRule) -> Option<Centred> {
    let (origin, length) = (rings[0].start(), rings.iter().map(|ring| ring.length()).sum::<f64>());
    let (pixel, scaled, ink) = in_pixels(rings, rule)?;
    let overlaps = ink.length() < (1.0 - OVERLAP) * length / pixel;
    let ribbon = match &scaled[..] {
        [ring] if overlaps => ribbon::stroke(&ring.flatten(FLATTENING), &ink),
        _ => None,
    };
    let is_ribbon = ribbon.is_some();
    let strokes = ribbon.map(|stroke| vec![stroke]).or_else(|| axis::strokes(&ink))?;
    if !is_ribbon && !is_even(&strokes, &ink) {
        return None;
    }
    let mut strokes: Vec<Stroke> = strokes.into_iter().map(|stroke| finished(stroke, &ink)).collect();
    walk::meet_exactly(&mut strokes);

    let lengths: Vec<f64> =
        strokes.iter().map(|stroke| line::length(&stroke.line.points) + stroke.width).collect();
    let total: f64 = lengths.iter().sum();
    let width =
        strokes.iter().zip(lengths).map(|(stroke, length)| stroke.width * length).sum::<f64>() / total;
    for stroke in &mut strokes {
        stroke.line.points.iter_mut().for_each(|point| *point = origin + *point * pixel);
        stroke.width *= pixel;
    }
    (width > 0.0).then_some(Centred {
        rings: Vec::new(),
        strokes,
        width: width * pixel,
        length: total / width,
    })
}

/// Whether the ink keeps its width along the strokes as a pen's does.
fn is_even(strokes: &[Stroke], ink: &Edge) -> bool {
    let (mut depths, mut change, mut length) = (Vec::new(), 0.0, 0.0);
    for stroke in strokes {
        // Steps of a width pass over a rough edge.
        let points = line::resampled(&stroke.line.points);
        let step = (stroke.width as usize).min(points.len() - 1).max(1);
        let own: Vec<f64> = points.iter().step_by(step).map(|&point| ink.depth(point)).collect();
        change += own.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum::<f64>();
        length += (step * own.len()) as f64;
        depths.extend(points.iter().map(|&point| ink.depth(point)));
    }
    let [usual, broad, most] = [0.5, 0.9, 1.0].map(|share| quantile(depths.iter().copied(), share));
    let is_figure = broad >= MOST_BREADTH * usual && length < LONGEST_FIGURE * 2.0 * usual;
    most < MOST_SWELLING * usual && !is_figure && change < MOST_TAPER * length
}

/// Smoothed, with its corners.
fn finished(Stroke { line: Line { mut points, is_closed, .. }, width, meets }: Stroke, ink: &Edge) -> Stroke {
    if !is_closed && meets == [false; 2] && line::length(&points) < LONGEST_DOT * width {
        let dot = vec![points[0].mix(points[points.len() - 1], 0.5)];
        return Stroke { line: Line { points: dot, corners: Vec::new(), is_closed }, width, meets };
    }
    points.extend(points.first().copied().filter(|_| is_closed));
    let (mut points, corners) = corners::sharpened(&points, is_closed, width, &|point| ink.depth(point));
    points.truncate(points.len() - usize::from(is_closed));
    for &corner in corners.iter().filter(|_| !is_closed) {
        lengthen_cusp(&mut points, corner, width, ink);
    }
    Stroke { line: Line { points, corners, is_closed }, width, meets }
}

/// Where the pen turned back, the inner side of its outline does so early, and the middle falls short of the ink.
fn lengthen_cusp(points: &mut [Vec2], corner: usize, width: f64, ink: &Edge) {
    let (tip, reach) = (points[corner], (2.0 * width) as usize);
    let sides = [corner.saturating_sub(reach), (corner + reach).min(points.len() - 1)];
    let [before, after] = sides.map(|side| line::unit(tip - points[side]));
    let onward = line::unit(before + after);
    let is_in_cap =
        |steps: &usize| ink.depth(tip + onward * *steps as f64) < 0.85 * ink.depth(tip).min(0.5 * width);
    let steps = (1..(CUSP_SHORTFALL * width) as usize).find(is_in_cap).filter(|_| before.dot(after) > CUSP);
    let Some(shortfall) = steps.map(|steps| steps as f64 - 1.0) else { return };
    for index in sides[0] + 1..sides[1] {
        let side = sides[usize::from(index > corner)];
        points[index] +=
            onward * (shortfall * index.abs_diff(side) as f64 / corner.abs_diff(side).max(1) as f64);
    }
}
