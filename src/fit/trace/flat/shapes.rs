//! From the paint of each pixel to each paint's rings.
//!
//! [`Map`] follows the borders between paints, and [`Edges`] places them between the pixels. The [`Network`] has each
//! fitted once, and [`Layers`] puts the rings together from them.

use kurbo::Rect;

use super::colours;
use super::cracks::Map;
use super::edges::Edges;
use super::layers::Layers;
use super::network::Network;
use super::outline::{Setting, roughness};
use super::pixels::{Coverage, Paints};
use crate::base::colour::Colour;
use crate::base::parallel;
use crate::base::sort::Sort;
use crate::geometry::curve::Curve;

/// How far the curves may leave a clean border, in pixels, and at least what share of the picture's longer side.
const TOLERANCE: f64 = 0.2;
const TOLERANCE_SHARE: f64 = 2e-4;
/// With more borders than this, a picture is a halftone or a photo.
const MOST_BORDERS: usize = 100_000;

pub(crate) struct Shape {
    pub colour: Colour,
    /// They are filled even-odd.
    pub rings: Vec<Curve>,
}

#[derive(Default)]
pub(super) struct Shapes {
    /// From the bottom to the top.
    pub shapes: Vec<Shape>,
    /// Whether their edges had no antialiasing.
    pub is_jagged: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Plan {
    /// The paint that gets no shape.
    pub ground: Option<usize>,
    pub is_stacked: bool,
    /// By how many pixels the edges are wider than sharp ones.
    pub blur: f64,
}

impl Shapes {
    pub fn of(coverage: &Coverage, paints: &Paints, Plan { ground, is_stacked, blur }: Plan) -> Self {
        let map = Map { paints: &paints.of_pixel, outside: ground.map_or(u8::MAX, |paint| paint as u8) };
        let chains = map.chains();
        if chains.len() > MOST_BORDERS {
            return Self::default();
        }
        let frame = Rect::from_origin_size((-0.5, -0.5), coverage.size);
        let outside = ground.map(|paint| paints.colours[paint].into());
        let edges = Edges::new(&map, coverage, outside, &chains, frame, blur);
        let mut samples = parallel::map(&chains, |chain| edges.samples(chain));
        let least = roughness::doubt(&samples);
        samples.iter_mut().flatten().for_each(|sample| sample.doubt = sample.doubt.max(least));
        let tolerance = TOLERANCE.max(TOLERANCE_SHARE * coverage.size.max_side());
        let share = |pixel, sides| edges.share_of_second(pixel, sides);
        let network = Network::of(&chains, &samples, Setting { frame, blur, tolerance, share: &share });

        let layers = Layers::new(&map, &chains);
        let mut order: Vec<u8> =
            (0..paints.colours.len() as u8).filter(|&paint| paint != map.outside).collect();
        order.order_by_key(|&paint| std::cmp::Reverse(paints.areas[usize::from(paint)]));
        let layers = match is_stacked {
            true => {
                layers.stacked(order, &paints.colours.iter().map(|&colour| colour.into()).collect::<Vec<_>>())
            }
            false => {
                // A border takes the pen of the upper paint, which should be the darker.
                order.order_by_key(|&paint| std::cmp::Reverse(colours::lightness(paints, paint.into())));
                order.into_iter().map(|paint| (paint, layers.apart(paint))).collect()
            }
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
        Self { shapes, is_jagged: edges.is_jagged }
    }
}
