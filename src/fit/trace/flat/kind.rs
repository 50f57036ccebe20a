//! Whether a picture is flat artwork, or else a pen drawing or a photo.
//!
//! Artwork has even colours and broad shapes. Where its shapes are thin, as in lettering, they have sharp outer
//! corners or change their width, and a round pen leaves neither. Sizes are shares of the picture's mean side.

use kurbo::Vec2;

use super::colours;
use super::pixels::{Canvas, Coverage, Paints};
use super::{Plan, shapes};
use crate::base::quantile::quantile;
use crate::fit::trace::raster::{Mask, Raster, brightness};
use crate::geometry::curve::Curve;
use crate::geometry::vector::Vector;

/// No pen is broader than a square with this side. Under the second, lines are too fine to be a logo's.
const BROAD: f64 = 0.04;
const FINE: f64 = 0.012;
/// A pen drawing has at least this share of its edges on thin ink, at most this share of its ink in broad areas,
/// and at most this share of the picture inked.
const THIN_EDGES: f64 = 0.7;
const BROAD_INK: f64 = 0.6;
const INKED: f64 = 0.35;
/// Among bold and exact lines, this share of broad ink already shows a logo.
const BROAD_IN_A_LOGO: f64 = 0.1;
/// Thinner lines than this, in pixels, do not show whether their ends are round.
const LEAST_TELLING: f64 = 2.5;
/// The turns of an outer corner, in degrees. A pen that is lifted slowly leaves a sharper point.
const CORNER: std::ops::Range<f64> = 50.0..140.0;
/// The fewest corners for each width of outline in lettering, and in a logo of bold lines. An H has 0.2.
const LETTERING: f64 = 0.04;
const LINE_LOGO: f64 = 0.008;
const LEAST_CORNERS: usize = 3;
/// A logo's bold lines may vary in width by more than this ratio, and a pen's do not.
const UNEVEN_WIDTH: f64 = 1.7;
/// A paint is even if at most this share of it is visibly shaded or grainy.
const UNEVEN: f64 = 0.25;
/// At least this share of broad shapes is calm, which tells them from shading in pencil and from things photographed.
const CALM: f64 = 0.5;
/// A photographed picture has this many paints with this share each, and less than this share of thin edges.
const MANY_PAINTS: usize = 4;
const NOTABLE: f64 = 0.02;
const FEW_THIN_EDGES: f64 = 0.25;
/// A sheet of paper takes this share of a photo or more, and its area is within this share of its corners'.
const LEAST_SHEET: f64 = 0.12;
const SHEET_SLACK: f64 = 0.1;

/// All that is not paper.
struct Ink {
    mask: Mask,
    /// The part that is too broad for a pen.
    broad: Mask,
    area: f64,
    broad_share: f64,
    /// The share of its edge that is not the broad part's.
    thin_edges: f64,
}

/// With `wants_outlines`, flat colours are enough, whatever their shapes.
pub(super) fn is_artwork(canvas: &Canvas, coverage: &Coverage, wants_outlines: bool) -> bool {
    let paints = &coverage.paints;
    let (outer, frame_share) = colours::at_frame(paints);
    let clear = paints.colours.iter().position(|&own| colours::is_clear(own));
    let is_exact = canvas.noise == 0.0 && paints.uneven.iter().sum::<usize>() == 0;
    let sheet = if is_exact || clear.is_some() { None } else { sheet(paints, outer) };
    let paper = clear.or(sheet).unwrap_or(outer);
    let is_even = [paper, outer].iter().all(|&paint| paints.uneven[paint] as f64 <= UNEVEN * paints.areas[paint] as f64) || clear.is_some();
    let ink = Ink::of(paints.of_pixel.map(|paint| usize::from(paint) != paper && (sheet.is_none() || usize::from(paint) != outer)));
    let pixels = ink.mask.pixels.len() as f64;
    if std::env::var("DBG").is_ok() { eprintln!("even {is_even} exact {is_exact} sheet {sheet:?} frame {frame_share:.2} thin {:.2} broad {:.2} inked {:.2} calm {:.2} noise {} {} paints {}", ink.thin_edges, ink.broad_share, ink.area / pixels, ink.calm_share(canvas), canvas.noise, canvas.grain, paints.colours.len()); }
    if ink.area == 0.0 {
        return is_even && paints.colours.len() > 1;
    }
    let has_shapes = ink.thin_edges < THIN_EDGES || ink.broad_share > BROAD_INK || ink.area > INKED * pixels;
    let is_calm = is_exact || ink.calm_share(canvas) > CALM;
    if is_even && is_calm && (has_shapes || wants_outlines) {
        return true;
    }
    let notable = paints.areas.iter().filter(|&&area| area as f64 > NOTABLE * pixels).count();
    let has_plain_ground = sheet.is_none() && frame_share >= colours::ALL_ROUND;
    if has_shapes {
        return is_calm && sheet.is_none() && (has_plain_ground || notable >= MANY_PAINTS) && thin_edges_of_all(paints) < FEW_THIN_EDGES;
    }
    (is_even || has_plain_ground) && is_lettering(coverage, &ink, paper, is_exact)
}

impl Ink {
    fn of(mask: Mask) -> Self {
        let radius = broad_radius(&mask);
        let broad = mask.eroded(radius).dilated(radius);
        let (near_broad, inner) = (broad.dilated(radius), mask.eroded(1));
        let edge = mask.zip(&inner, |is_ink, is_inner| is_ink && !is_inner);
        let thin = edge.zip(&near_broad, |is_edge, is_near| is_edge && !is_near);
        let area = count(&mask);
        Self { area, broad_share: count(&broad) / area, thin_edges: count(&thin) / count(&edge).max(1.0), mask, broad }
    }

    /// Of the broad part, away from its edge.
    fn calm_share(&self, canvas: &Canvas) -> f64 {
        let inner = self.broad.eroded(2);
        let calm = inner.zip(&canvas.steps, |is_inner, step| is_inner && step <= canvas.calm());
        (count(&calm) + 1.0) / (count(&inner) + 1.0)
    }

    /// The width of the ink at points all over it: the shortest run of it through each, in four directions.
    fn widths(&self) -> Vec<f64> {
        /// About so many points are measured.
        const POINTS: f64 = 2000.0;
        let mask = &self.mask;
        let run = |from: Vec2, way: Vec2| {
            let is_ink = |step: &u16| Some(from + way * f64::from(*step)).is_some_and(|point| mask.holds(point) && mask.nearest(point));
            (1..u16::MAX).take_while(is_ink).count() as f64
        };
        let inked = (0..mask.pixels.len()).filter(|&index| mask.pixels[index]);
        let mut widths = Vec::new();
        for from in inked.step_by((self.area / POINTS) as usize | 1).map(|index| mask.place(index)) {
            let ways = [(1.0, 0.0), (0.0, 1.0), (1.0, 1.0), (1.0, -1.0)].map(Vec2::from);
            widths.push(ways.map(|way| (run(from, way) + run(from, -way) + 1.0) * way.norm()).into_iter().fold(f64::MAX, f64::min));
        }
        widths
    }
}

fn count(mask: &Mask) -> f64 {
    mask.pixels.iter().filter(|&&is_set| is_set).count() as f64
}

fn mean_side<T>(raster: &Raster<T>) -> f64 {
    (raster.pixels.len() as f64).sqrt()
}

fn broad_radius<T>(raster: &Raster<T>) -> usize {
    ((BROAD * mean_side(raster) / 2.0).round() as usize).max(2)
}

/// The share of the pixels at borders that are far from any broad area of their own paint.
fn thin_edges_of_all(paints: &Paints) -> f64 {
    let (map, radius) = (&paints.of_pixel, broad_radius(&paints.of_pixel));
    let is_one = |radius: usize| map.dilated(radius).zip(&map.eroded(radius), |most, least| most == least);
    let (edge, cores) = (is_one(1).map(|is_inner| !is_inner), is_one(radius / 2));
    let mut thin = 0.0;
    for index in (0..edge.pixels.len()).filter(|&index| edge.pixels[index]).step_by(7) {
        let has_core = map.square(index, radius).any(|next| cores.pixels[next] && map.pixels[next] == map.pixels[index]);
        thin += 7.0 * f64::from(!has_core);
    }
    thin / count(&edge).max(1.0)
}

/// A paint that is lighter than the outer one, and fills four corners.
fn sheet(paints: &Paints, outer: usize) -> Option<usize> {
    let (map, lightness) = (&paints.of_pixel, |paint: usize| brightness(colours::colour(paints.colours[paint]).0));
    let paint = (0..paints.colours.len()).filter(|&paint| lightness(paint) > lightness(outer)).max_by_key(|&paint| paints.areas[paint])?;
    let places = || (0..map.pixels.len()).filter(|&index| usize::from(map.pixels[index]) == paint).map(|index| map.place(index));
    let farthest = |way: (f64, f64)| places().max_by(|a, b| a.dot(way.into()).total_cmp(&b.dot(way.into()))).unwrap_or_default();
    let [a, b, c, d] = [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)].map(farthest);
    let (area, within) = (paints.areas[paint] as f64, (c - a).cross(d - b).abs() / 2.0);
    (area > LEAST_SHEET * map.pixels.len() as f64 && (area / within - 1.0).abs() < SHEET_SLACK).then_some(paint)
}

/// Whether thin ink was not made by a pen.
fn is_lettering(coverage: &Coverage, ink: &Ink, paper: usize, is_exact: bool) -> bool {
    let widths = ink.widths();
    let [narrow, width, wide] = [0.15, 0.5, 0.85].map(|share| quantile(widths.iter().copied(), share));
    if width < LEAST_TELLING {
        return false;
    }
    let is_bold = is_exact && width > FINE * mean_side(&ink.mask);
    if is_bold && (ink.broad_share > BROAD_IN_A_LOGO || wide - 1.0 > UNEVEN_WIDTH * narrow) {
        return true;
    }
    let plan = Plan { ground: Some(paper), is_stacked: false, blur: 0.0 };
    let rings: Vec<Curve> = shapes(coverage, plan).into_iter().flat_map(|shape| shape.rings).collect();
    let (corners, length) = (rings.iter().map(outer_corners).sum::<usize>(), rings.iter().map(Curve::length).sum::<f64>());
    if std::env::var("DBG").is_ok() { eprintln!("widths {narrow:.1} {width:.1} {wide:.1} bold {is_bold} corners {corners} {:.3}", corners as f64 * width / length); }
    corners >= LEAST_CORNERS && corners as f64 * width / length > if is_bold { LINE_LOGO } else { LETTERING }
}

/// Takes a ring with the ink on its right.
fn outer_corners(ring: &Curve) -> usize {
    let mut arriving = ring.cubics::<Vec2>().next_back().and_then(|last| last.end_direction());
    let mut count = 0;
    for cubic in ring.cubics::<Vec2>() {
        if let Some((before, after)) = arriving.zip(cubic.start_direction()) {
            count += usize::from(CORNER.contains(&before.cross(after).atan2(before.dot(after)).to_degrees()));
        }
        arriving = cubic.end_direction();
    }
    count
}
