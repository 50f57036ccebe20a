//! Closes the gaps of a stencil letter. Apart, its pieces are mere wedges, whose axes do not show the strokes.

use kurbo::Vec2;

use crate::fit::centre::FLATTENING;
use crate::fit::skeleton::line::unit;
use crate::geometry::curve::Curve;
use crate::geometry::region::{FillRule, Region};
use crate::geometry::vector::bounds_of;

/// A gap is at most this many ems wide, and this share of the glyph's mean width. Whole strokes stand farther apart.
const WIDEST_GAP: f64 = 0.07;
const GAP_WIDTHS: f64 = 0.55;
/// In ems: the shortest and the longest straight side where a stroke is cut. A longer one is the side of a stem.
const SHORTEST_CUT: f64 = 0.02;
const LONGEST_CUT: f64 = 0.3;
/// The cut along a diagonal is longer. It leans by at least this sine, which is more than an italic's stem does.
const LONGEST_SLANTING_CUT: f64 = 0.7;
const UPRIGHT: f64 = 0.3;
/// In ems: two sides this short that stand this near the baseline are the tips of serifs, as under an m.
const FOOT: f64 = 0.06;
const ON_BASELINE: f64 = 0.004;
/// The cosine of a cut's least slant. The gap under an accent or in an equals sign is level, and is meant.
const LEVEL: f64 = 0.9;
/// In ems: the height of the lowest letter. The two marks of a double quote are lower.
const LOWEST_LETTER: f64 = 0.42;
/// A gap is measured this share of a cut from either end, clear of its corners.
const MARGIN: f64 = 0.1;
/// The two measures differ by at most this share, since the sides of a gap are parallel.
const UNEVEN: f64 = 0.15;
/// A letter's gaps are alike. One that is this many times as wide as another is a mere space.
const SAME_GAP: f64 = 1.3;
/// A patch follows the stroke's sides if the cosine between them is above this, and they meet the cut at this sine.
const PARALLEL: f64 = 0.99;
const FLATTEST: f64 = 0.4;
/// In pixels: how far a patch reaches into the ink, so that no crack is left.
const OVERLAP: f64 = 0.5;
/// No stencil letter has more corners, and the search takes their square in time.
const MOST_CORNERS: usize = 2000;

/// All is in pixels, and `width` is the glyph's mean width.
pub(super) fn close_gaps(outlines: &mut Vec<Vec<Vec2>>, em: f64, width: f64) {
    let patches = patches(outlines, em, width);
    if !patches.is_empty() {
        let rings = outlines.iter().map(Vec::as_slice).chain(patches.iter().map(|patch| &patch[..]));
        let rings: Vec<Curve> = rings.map(|ring| Curve::polyline(ring, true)).collect();
        *outlines = Region::filled(&rings, FillRule::NonZero, FLATTENING).rings().collect();
    }
}

/// The ink that fills each gap.
#[inline(never)]
fn patches(outlines: &[Vec<Vec2>], em: f64, width: f64) -> Vec<[Vec2; 4]> {
    let height = bounds_of(outlines.iter().flatten()).unwrap_or_default().height();
    if height < LOWEST_LETTER * em || outlines.iter().flatten().count() > MOST_CORNERS {
        return Vec::new();
    }
    let widest = (WIDEST_GAP * em).min(GAP_WIDTHS * width);
    let mut patches = Vec::new();
    for (own, ring) in outlines.iter().enumerate() {
        for (at, (from, to)) in
            sides(ring).enumerate().filter(|&(_, (from, to))| may_be_cut((to - from) / em))
        {
            let out = -unit(to - from).turn_90();
            let hits = [MARGIN, 1.0 - MARGIN].map(|share| first_hit(from.lerp(to, share), out, outlines));
            let [Some(a), Some(b)] = hits else { continue };
            let gap = a.distance.max(b.distance);
            let is_gap = gap < widest && (a.distance - b.distance).abs() < UNEVEN * gap;
            let is_between_feet =
                from.y.min(to.y).abs() < ON_BASELINE * em && a.side.max((to - from).hypot()) < FOOT * em;
            if a.outline == b.outline && a.outline != own && is_gap && !is_between_feet {
                let onward = onward(ring, at, out);
                let (back, across) = (onward * -OVERLAP, onward * (gap + OVERLAP));
                patches.push((gap, [from + back, from + across, to + across, to + back]));
            }
        }
    }
    let narrowest = patches.iter().map(|&(gap, _)| gap).fold(f64::INFINITY, f64::min);
    patches.into_iter().filter(|&(gap, _)| gap < SAME_GAP * narrowest).map(|(_, patch)| patch).collect()
}

/// For a side in ems.
fn may_be_cut(side: Vec2) -> bool {
    let slant = unit(side).x.abs();
    let longest = if slant < UPRIGHT { LONGEST_CUT } else { LONGEST_SLANTING_CUT };
    slant < LEVEL && (SHORTEST_CUT..longest).contains(&side.hypot())
}

/// The way that the stroke which is cut at a side goes on, for each pixel that it goes `out` from the cut.
fn onward(ring: &[Vec2], side: usize, out: Vec2) -> Vec2 {
    let point = |step: usize| ring[(side + ring.len() - 1 + step) % ring.len()];
    let (one, other) = (unit(point(1) - point(0)), unit(point(2) - point(3)));
    if one.dot(other) > PARALLEL && one.dot(out) > FLATTEST { one / one.dot(out) } else { out }
}

fn sides(ring: &[Vec2]) -> impl Iterator<Item = (Vec2, Vec2)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// Where a ray meets an outline.
struct Hit {
    outline: usize,
    distance: f64,
    /// The length of the side that it meets.
    side: f64,
}

/// For a ray from the edge into the open.
fn first_hit(start: Vec2, direction: Vec2, outlines: &[Vec<Vec2>]) -> Option<Hit> {
    let mut hits = Vec::new();
    for (outline, ring) in outlines.iter().enumerate() {
        for (from, to) in sides(ring) {
            let faces_ray = (from - start).cross(direction) <= 0.0 && (to - start).cross(direction) > 0.0;
            let distance = (from - start).cross(to - from) / direction.cross(to - from);
            if faces_ray && distance > 0.0 {
                hits.push(Hit { outline, distance, side: (to - from).hypot() });
            }
        }
    }
    hits.into_iter().min_by(|a, b| a.distance.total_cmp(&b.distance))
}
