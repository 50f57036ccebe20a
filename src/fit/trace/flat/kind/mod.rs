//! Whether a picture is flat artwork, or else a pen drawing or a photo.
//!
//! Artwork has even colours and broad shapes. Where its [`ink`] is thin, it may still be [`lettering`].

mod ink;
mod lettering;

use kurbo::Vec2;

use super::colours;
use super::pixels::{Canvas, Coverage, Paints, Shade};
use ink::{Ink, SKIP};

/// A pen drawing has at least this share of its edges on thin ink, at most this share of its ink in broad areas,
/// and at most this share of the picture inked.
const THIN_EDGES: f64 = 0.7;
const BROAD_INK: f64 = 0.6;
const INKED: f64 = 0.35;
/// A paint with less than this share of the strongest one's contrast is paper.
const FAINT: f32 = 0.12;
/// A paint is even if at most this share of it has other shades.
const UNEVEN: f64 = 0.25;
/// In exact colours, less than this share of the ink has.
const INEXACT: f64 = 0.05;
/// A computer's picture has no more noise than resizing leaves, unless it is a JPEG.
const RESAMPLING: f32 = 3.0;
/// More grain than this is a camera's, and gives thin ink corners everywhere.
const SMOOTH: f32 = 1.0;
/// At least this share of broad shapes is calm, which tells them from shading in pencil and from things photographed.
const CALM: f64 = 0.5;
/// A photographed picture has this many hues with this share each, which paper, a desk and a hand have not, and less
/// than this share of thin edges.
const MANY_HUES: usize = 4;
const NOTABLE: f64 = 0.02;
const FEW_THIN_EDGES: f64 = 0.25;
/// An illustration without grain has this many paints with that share, whatever its hues and its edges.
const MANY_PAINTS: usize = 7;
/// Two hues differ by this much in the shares of red and of blue. Primaries under the second are mostly noise.
const OTHER_HUE: f64 = 0.07;
const NEARLY_BLACK: f64 = 16.0;
/// A sheet of paper takes this share of a photo or more, and its area is within this share of its corners'.
const LEAST_SHEET: f64 = 0.12;
const SHEET_SLACK: f64 = 0.1;
/// A sheet with a transparent margin takes this share.
const CUT_OUT_SHEET: f64 = 0.75;

/// How the picture came about, as far as its pixels tell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Camera,
    /// It may have gradients.
    Computer,
    /// Each paint is one colour, but for JPEG's ringing.
    Exact,
}

/// With `wants_outlines`, a computer's flat colours are enough, whatever their shapes.
#[inline(never)]
pub(super) fn is_artwork(canvas: &Canvas, coverage: &Coverage, wants_outlines: bool) -> bool {
    let (paints, pixels) = (&coverage.paints, canvas.steps.pixels.len() as f64);
    let (at_frame, frame_share) = colours::at_frame(paints);
    let clear = paints.colours.iter().position(|&own| colours::is_clear(own));
    let outer = clear.unwrap_or(at_frame);
    let sheet = match clear {
        Some(_) => (0..paints.colours.len()).find(|&paint| {
            paint != outer
                && colours::is_pale(paints.colours[paint])
                && paints.areas[paint] as f64 > CUT_OUT_SHEET * pixels
        }),
        None if canvas.noise > 0.0 => sheet_on_desk(paints, outer),
        None => None,
    };
    let paper = sheet.unwrap_or(outer);
    let is_even = is_even(paints, paper) && is_even(paints, outer);
    let is_ink = inks(paints, paper, outer);
    let ink = Ink::of(paints.of_pixel.map(|paint| is_ink[usize::from(paint)]));
    if ink.area == 0.0 {
        return is_even && sheet.is_some();
    }
    let source = if canvas.grain > 0.0 {
        Source::Camera
    } else if (paints.uneven.iter().sum::<usize>() as f64) < INEXACT * ink.area {
        Source::Exact
    } else if canvas.noise <= RESAMPLING || clear.is_some() {
        Source::Computer
    } else {
        Source::Camera
    };
    let has_plain_ground = sheet.is_none() && frame_share >= colours::ALL_ROUND;
    if ink.thin_edges >= THIN_EDGES && ink.broad_share <= BROAD_INK && ink.area <= INKED * pixels {
        return is_even && wants_outlines && source >= Source::Computer
            || (is_even || has_plain_ground)
                && canvas.grain <= SMOOTH
                && !canvas.is_speckled()
                && lettering::is_designed(coverage, &ink, paper, source);
    }
    if source == Source::Camera && !wants_outlines && ink.calm_share(canvas) < CALM {
        return false;
    }
    let is_flat = has_plain_ground && canvas.grain <= SMOOTH || sheet.is_none() && hues(paints) >= MANY_HUES;
    let notable = paints.areas.iter().filter(|&&area| area as f64 > NOTABLE * pixels).count();
    let is_illustration =
        canvas.grain <= SMOOTH && sheet.is_none() && (wants_outlines || notable >= MANY_PAINTS);
    is_even || is_illustration || is_flat && ink::thin_edges_of_all(&paints.of_pixel) < FEW_THIN_EDGES
}

/// For each paint, whether it is ink. Patches in a scan's paper are not, beside something far stronger.
fn inks(paints: &Paints, paper: usize, outer: usize) -> Vec<bool> {
    let contrasts: Vec<f32> =
        paints.colours.iter().map(|&own| Shade::from(own).distance(paints.colours[paper].into())).collect();
    let least = FAINT * contrasts.iter().copied().fold(0.0, f32::max);
    (0..contrasts.len()).map(|paint| paint != outer && contrasts[paint] > least).collect()
}

/// How many of the notable paints differ by more than a shadow could make them.
fn hues(paints: &Paints) -> usize {
    let mut hues: Vec<Vec2> = Vec::new();
    for (colour, &area) in paints.colours.iter().zip(&paints.areas) {
        let [red, green, blue, _] = colour.map(|primary| f64::from(primary) + NEARLY_BLACK);
        let hue = Vec2::new(red, blue) / (red + green + blue);
        if area as f64 > NOTABLE * paints.of_pixel.pixels.len() as f64
            && hues.iter().all(|&other| (other - hue).hypot() > OTHER_HUE)
        {
            hues.push(hue);
        }
    }
    hues.len()
}

fn is_even(paints: &Paints, paint: usize) -> bool {
    paints.uneven[paint] as f64 <= UNEVEN * paints.areas[paint] as f64
}

/// A paint that fills four corners. It is lighter than the outer one, unless uneven light shows that to be a desk.
fn sheet_on_desk(paints: &Paints, outer: usize) -> Option<usize> {
    let may_be_paper = |&paint: &usize| {
        colours::lightness(paints, paint) > colours::lightness(paints, outer)
            || paint != outer && !is_even(paints, outer)
    };
    let paint = (0..paints.colours.len()).filter(may_be_paper).max_by_key(|&paint| paints.areas[paint])?;
    let map = &paints.of_pixel;
    let own = (0..map.pixels.len()).step_by(SKIP).filter(|&index| usize::from(map.pixels[index]) == paint);
    let places: Vec<Vec2> = own.map(|index| map.place(index)).collect();
    let corners =
        [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)].map(|way| farthest(&places, way.into()));
    let is_within = |place: &&Vec2| {
        (0..4).all(|side| (corners[(side + 1) % 4] - corners[side]).cross(**place - corners[side]) >= 0.0)
    };
    let within = (SKIP * places.iter().filter(is_within).count()) as f64;
    let spanned = (corners[2] - corners[0]).cross(corners[3] - corners[1]) / 2.0;
    let area = paints.areas[paint] as f64;
    (area > LEAST_SHEET * map.pixels.len() as f64 && within > (1.0 - SHEET_SLACK) * area.max(spanned))
        .then_some(paint)
}

fn farthest(places: &[Vec2], way: Vec2) -> Vec2 {
    places.iter().copied().max_by(|a, b| a.dot(way).total_cmp(&b.dot(way))).unwrap_or_default()
}
