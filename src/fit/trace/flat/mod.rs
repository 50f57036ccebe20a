//! From a logo, an icon or another picture in flat colours to filled outlines.
//!
//! [`pixels`] finds the paints and how much of each pixel they cover, and [`kind`] judges from that whether this is
//! flat artwork at all. [`colours`] chooses the ground and limits the paints, and [`shapes`] outlines them.

mod colours;
mod cracks;
mod edges;
mod kind;
mod layers;
mod network;
mod outline;
mod pixels;
mod shapes;

use kurbo::{Affine, Vec2};

use super::raster::{Photo, Transparency};
use crate::base::progress;
pub(crate) use colours::{Limit, Surround};
use pixels::{Canvas, Coverage};
pub(crate) use shapes::Shape;
use shapes::{Plan, Shapes};

/// A picture is judged at no more pixels than the first, and traced at no more than the second.
const MOST_JUDGED: f64 = 1.1e6;
const MOST_TRACED: f64 = 4.5e6;
/// The width of an edge that shows just what covers each pixel. A picture with wider ones is reduced until they
/// are under twice the second.
const SHARP_EDGE: f64 = 1.4;
const SOFT_EDGE: f64 = 1.5;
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
    pub surround: Option<Surround>,
    /// Whether gradients or shadows have become flat.
    pub has_lost_shading: bool,
}

/// `None` if the picture is not flat artwork.
pub(crate) fn trace(photo: &Photo, transparency: Option<&Transparency>, how: &Settings) -> Option<Artwork> {
    progress::begin("finding the picture's colours", 0);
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
    let mut edge_width = canvas.edge_width();
    let softness = (edge_width / SOFT_EDGE) as usize;
    if softness > 1 {
        across *= softness;
        canvas = Canvas::new(photo, transparency, across);
        edge_width = canvas.edge_width();
    }
    if across != judged || how.speck.is_some() {
        let speck = how.speck.map(|speck| (speck / across as f64).powi(2) as f32);
        coverage = Coverage::of(&canvas, speck)?;
    }
    let paints = &coverage.paints;
    let (ground, surround) = colours::ground(paints, how);
    let area = paints.of_pixel.pixels.len() - ground.map_or(0, |paint| paints.areas[paint]);
    let has_lost_shading = paints.shaded.iter().sum::<usize>() as f64 > SHADED * area as f64;
    let ground = colours::reduce(&mut coverage.paints, ground, how);
    let plan = Plan { ground, is_stacked: how.is_stacked, blur: (edge_width - SHARP_EDGE).max(0.0) };
    let mut shapes = Shapes::of(&coverage, &coverage.paints, plan).shapes;
    let half = Vec2::new(0.5, 0.5);
    let back = Affine::translate(-half) * Affine::scale(across as f64) * Affine::translate(half);
    shapes.iter_mut().flat_map(|shape| &mut shape.rings).for_each(|ring| ring.transform(back, 1.0));
    (!shapes.is_empty()).then_some(Artwork { shapes, surround, has_lost_shading })
}
