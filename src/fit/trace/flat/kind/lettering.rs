//! Tells thin shapes that were designed, such as type, from a pen's strokes. They have sharp outer corners or change
//! their width, and a round pen leaves neither.

use std::ops::Range;

use kurbo::Vec2;

use super::Source;
use super::ink::Ink;
use crate::base::quantile::quantile;
use crate::fit::trace::flat::pixels::Coverage;
use crate::fit::trace::flat::shapes::{Plan, Shapes};
use crate::geometry::curve::Curve;
use crate::geometry::vector::signed_angle;

/// Thinner lines than this, in pixels, do not show whether their ends are round. Without antialiasing it is the second.
const LEAST_TELLING: f64 = 2.5;
const LEAST_TELLING_JAGGED: f64 = 7.0;
/// A computer's lines that are wider than this share of the picture's mean side are bold, and may well be a logo's.
const BOLD: f64 = 0.012;
/// Among those, this share of broad ink already shows a logo.
const BROAD_IN_A_LOGO: f64 = 0.1;
/// So does this ratio between the widths that are at this share from the narrowest and from the widest.
const UNEVEN_WIDTH: f64 = 1.7;
const EXTREME: f64 = 0.15;
/// The turns of an outer corner, in degrees. A pen that is lifted slowly leaves a sharper point.
const CORNER: Range<f64> = 50.0..140.0;
/// A rough edge has corners too. There, those count that end a line of so many widths.
const STEM: f64 = 3.0;
/// The fewest corners for each width of outline in lettering, and in a logo of bold lines. Type has 0.12 to 0.24, and
/// small handwriting under 0.05.
const LETTERING: f64 = 0.07;
const LINE_LOGO: f64 = 0.008;
const LEAST_CORNERS: usize = 3;

pub(super) fn is_designed(coverage: &Coverage, ink: &Ink, paper: usize, source: Source) -> bool {
    let widths = ink.widths();
    let [narrow, width, wide] =
        [EXTREME, 0.5, 1.0 - EXTREME].map(|share| quantile(widths.iter().copied(), share));
    if width < LEAST_TELLING {
        return false;
    }
    let is_bold = source >= Source::Computer && width > BOLD * ink.mean_side();
    // A run of pixels may be one too long.
    if is_bold && (ink.broad_share > BROAD_IN_A_LOGO || wide - 1.0 > UNEVEN_WIDTH * narrow) {
        return true;
    }
    let Shapes { shapes, is_jagged } = silhouette(coverage, paper);
    let straight = if source == Source::Exact && !is_jagged { 0.0 } else { STEM * width };
    let (mut corners, mut length) = (0, 0.0);
    for ring in shapes.iter().flat_map(|shape| &shape.rings) {
        corners += outer_corners(ring, straight);
        length += ring.length();
    }
    corners >= LEAST_CORNERS
        && corners as f64 * width / length > if is_bold { LINE_LOGO } else { LETTERING }
        && (!is_jagged || width > LEAST_TELLING_JAGGED)
}

/// All the ink as one shape, since paints that meet make corners.
fn silhouette(coverage: &Coverage, paper: usize) -> Shapes {
    let mut paints = coverage.paints.clone();
    let ground = paints.colours[paper];
    let ink = ground.map(|channel| !channel);
    let colours: Vec<_> =
        paints.colours.iter().map(|&own| if own == ground { ground } else { ink }).collect();
    paints.repaint(&colours);
    let ground = paints.colours.iter().position(|&own| own == ground);
    Shapes::of(coverage, &paints, Plan { ground, is_stacked: false, blur: 0.0 })
}

/// Those that have a line of at least this length on one side. Takes a ring with the ink on its right.
fn outer_corners(ring: &Curve, straight: f64) -> usize {
    let cubics: Vec<_> = ring.cubics::<Vec2>().collect();
    let mut count = 0;
    for (before, after) in cubics.iter().zip(cubics.iter().cycle().skip(1)) {
        if let Some((arriving, leaving)) = before.end_direction().zip(after.start_direction()) {
            let has_line =
                [before, after].iter().any(|side| side.is_line() && side.hull_length() >= straight);
            let turn = signed_angle(arriving, leaving).to_degrees();
            count += usize::from((has_line || straight == 0.0) && CORNER.contains(&turn));
        }
    }
    count
}
