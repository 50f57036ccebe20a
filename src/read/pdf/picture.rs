//! Where a picture lies on the page.

use std::sync::Arc;

use hayro_interpret::Image;
use hayro_interpret::hayro_syntax::object::Stream;
use kurbo::{Affine, Rect, Size};

use super::page::to_millimetres;
use crate::base::portable::Portable;
use crate::geometry::region::Region;

/// Pixels whose sides differ by more than this factor are made square.
const MOST_OBLONG: f64 = 1.2;

/// In millimetres.
pub(super) struct Picture {
    /// From its pixels.
    pub placing: Affine,
    /// What the clips and the page leave of it.
    pub shown: Rect,
    /// What the clips let through that are no upright rectangles.
    pub clip: Option<Arc<Region>>,
    pub is_opaque: bool,
    /// How many items were painted before it.
    pub items_under: usize,
}

impl Picture {
    pub fn of(image: &Image, transform: Affine, items_under: usize) -> Self {
        let placing = to_millimetres() * transform;
        let pixels = Size::new(image.width().into(), image.height().into());
        let has_mask =
            ["SMask", "Mask", "SMaskInData"].iter().any(|key| stream(image).dict().contains_key(key));
        let is_opaque = matches!(image, Image::Raster(_)) && !has_mask;
        Self {
            placing,
            shown: placing.transform_rect_bbox(pixels.to_rect()),
            clip: None,
            is_opaque,
            items_under,
        }
    }

    /// The width and height of a pixel.
    pub fn pixel(&self) -> Size {
        let [a, b, c, d, ..] = self.placing.as_coeffs();
        let size = Size::new(a.hypotenuse(c), b.hypotenuse(d));
        if size.max_side() > MOST_OBLONG * size.min_side() {
            Size::new(size.min_side(), size.min_side())
        } else {
            size
        }
    }
}

pub(super) fn stream<'a>(image: &'a Image) -> &'a Stream<'a> {
    match image {
        Image::Stencil(own) => own.stream(),
        Image::Raster(own) => own.stream(),
    }
}
