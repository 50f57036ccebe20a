//! From a logo, an icon or another picture in flat colours to filled outlines.
//!
//! [`pixels`] finds the paints and how much of each pixel they cover, and [`kind`] judges from that whether this is
//! flat artwork at all. [`colours`] chooses the ground. [`cracks`] follows the borders between paints, and [`edges`]
//! places them between the pixels. [`network`] has each fitted once by [`outline`], and [`layers`] puts every paint's
//! rings together from them.

mod colours;
mod cracks;
mod edges;
mod kind;
mod layers;
mod network;
mod outline;
mod pixels;

use kurbo::{Affine, Rect, Vec2};

use super::raster::{Photo, Transparency};
use crate::base::colour::Colour;
use crate::base::parallel;
use crate::geometry::curve::Curve;
pub(crate) use colours::Limit;
use cracks::Map;
use edges::Edges;
use layers::Layers;
use network::Network;
use outline::Setting;
use pixels::{Canvas, Coverage};

/// A picture is judged at no more pixels than the first, and traced at no more than the second.
const MOST_JUDGED: f64 = 0.5e6;
const MOST_TRACED: f64 = 4.5e6;
/// The width of an edge that shows just what covers each pixel. A picture with wider ones is reduced until they
/// are under twice the second.
const SHARP_EDGE: f64 = 1.4;
const SOFT_EDGE: f64 = 1.5;
/// How far the curves may leave a clean border, in pixels, and at least what share of the picture's longer side.
const TOLERANCE: f64 = 0.2;
const TOLERANCE_SHARE: f64 = 2e-4;
/// With more borders than this, a picture is a halftone or a photo.
const MOST_BORDERS: usize = 100_000;
/// Shading is worth a word once it is lost from this share of the artwork.
const SHADED: f64 = 0.05;

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    /// Whether a pen drawing in flat colours is outlined too.
    pub wants_outlines: bool,
    /// Whether the shapes are for a screen, and so lie under each other. If not, they abut.
    pub is_stacked: bool,
    pub is_ink_light: Option<bool>,
    /// Paint that differs from the ground by less than this share is ground.
    pub threshold: Option<f64>,
    /// Faces that are less across are dirt.
    pub speck: Option<f64>,
    pub limit: Option<Limit>,
}

pub(crate) struct Artwork {
    /// From the bottom to the top.
    pub shapes: Vec<Shape>,
    /// What was left out as the ground, unless that is transparent.
    pub ground: Option<Colour>,
    /// Whether gradients or shadows have become flat.
    pub has_lost_shading: bool,
}

pub(crate) struct Shape {
    pub colour: Colour,
    /// They are filled even-odd.
    pub rings: Vec<Curve>,
}

#[derive(Clone, Copy)]
struct Plan {
    ground: Option<usize>,
    is_stacked: bool,
    /// By how many pixels the edges are wider than sharp ones.
    blur: f64,
}

/// `None` if the picture is not flat artwork.
pub(crate) fn trace(photo: &Photo, transparency: Option<&Transparency>, how: &Settings) -> Option<Artwork> {
    let reduction = |most: f64| (photo.pixels.len() as f64 / most).sqrt().ceil() as usize;
    let (judged, mut across) = (reduction(MOST_JUDGED), reduction(MOST_TRACED));
    let mut canvas = Canvas::new(photo, transparency, judged);
    let mut coverage = Coverage::of(&canvas, None)?;
    if !kind::is_artwork(&canvas, &coverage, how.wants_outlines) {
        return None;
    }
    if across != judged {
        canvas = Canvas::new(photo, transparency, across);
    }
    let softness = (canvas.edge_width() / SOFT_EDGE) as usize;
    if softness > 1 {
        across *= softness;
        canvas = Canvas::new(photo, transparency, across);
    }
    if across != judged || how.speck.is_some() {
        let speck = how.speck.map(|speck| (speck / across as f64).powi(2) as f32);
        coverage = Coverage::of(&canvas, speck)?;
    }
    let ground = colours::ground(&coverage.paints, how);
    let paints = &coverage.paints;
    let painted = || (0..paints.colours.len()).filter(|&paint| Some(paint) != ground);
    let [shaded, area] = [&paints.shaded, &paints.areas].map(|counts| painted().map(|paint| counts[paint]).sum::<usize>());
    let ground = colours::reduce(&mut coverage.paints, ground, how);
    let plan = Plan { ground, is_stacked: how.is_stacked, blur: (canvas.edge_width() - SHARP_EDGE).max(0.0) };
    if std::env::var("DBG").is_ok() { eprintln!("across {across} noise {} {} blur {:.2} shades {} paints {:?}", canvas.noise, canvas.grain, plan.blur, coverage.shades.len(), coverage.paints.colours.iter().zip(&coverage.paints.areas).collect::<Vec<_>>()); }
    let mut shapes = shapes(&coverage, plan);
    let half = Vec2::new(0.5, 0.5);
    let back = Affine::translate(-half) * Affine::scale(across as f64) * Affine::translate(half);
    shapes.iter_mut().flat_map(|shape| &mut shape.rings).for_each(|ring| ring.transform(back, 1.0));
    let ground = ground.map(|paint| coverage.paints.colours[paint]).filter(|&own| !colours::is_clear(own));
    let has_lost_shading = shaded as f64 > SHADED * area as f64;
    (!shapes.is_empty()).then(|| Artwork { shapes, ground: ground.map(colours::colour), has_lost_shading })
}

fn shapes(coverage: &Coverage, Plan { ground, is_stacked, blur }: Plan) -> Vec<Shape> {
    let paints = &coverage.paints;
    let map = Map { paints: &paints.of_pixel, outside: ground.map_or(u8::MAX, |paint| paint as u8) };
    let chains = map.chains();
    if chains.len() > MOST_BORDERS {
        return Vec::new();
    }
    let frame = Rect::from_origin_size((-0.5, -0.5), coverage.size);
    let edges = Edges::new(&map, coverage, &chains, frame);
    let samples = parallel::map(&chains, |chain| edges.samples(chain));
    let tolerance = TOLERANCE.max(TOLERANCE_SHARE * coverage.size.max_side());
    let share = |pixel, sides| edges.share_of_second(pixel, sides);
    let network = Network::of(&chains, &samples, Setting { frame, blur, tolerance, share: &share });

    let layers = Layers::new(&map, &chains);
    let mut order: Vec<u8> = (0..paints.colours.len() as u8).filter(|&paint| paint != map.outside).collect();
    order.sort_by_key(|&paint| std::cmp::Reverse(paints.areas[usize::from(paint)]));
    let layers = match is_stacked {
        true => layers.stacked(order),
        false => order.into_iter().map(|paint| (paint, layers.apart(paint))).collect(),
    };
    let mut shapes = Vec::new();
    for (paint, rings) in layers {
        let mut rings = parallel::map(&rings, |steps| network.ring(steps));
        // What is thinner than the tolerance may have been fitted to nothing.
        rings.retain(|ring| ring.area().abs() > tolerance * tolerance);
        if !rings.is_empty() {
            shapes.push(Shape { colour: colours::colour(paints.colours[usize::from(paint)]), rings });
        }
    }
    shapes
}
