//! One page: its true size, and how hayro is run on it.

use std::sync::Arc;

use hayro_interpret::hayro_syntax::content::TypedIter;
use hayro_interpret::hayro_syntax::page::{self, Resources, Rotation};
use hayro_interpret::{Context, Device, InterpreterCache, InterpreterSettings, RectExt, RenderContent};
use kurbo::{Affine, Rect};

use super::fonts::StandIns;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::options::{Options, Unit};

/// hayro's units in a millimetre. For a fill without area it draws a stroke that is one of them wide, and this odd
/// number keeps that from being any width that a designer chose.
pub(super) const DEVICE_UNITS: f64 = 97.31;

pub(super) fn to_millimetres() -> Affine {
    Affine::scale(1.0 / DEVICE_UNITS)
}

pub(super) struct Page<'a> {
    pub stated: &'a page::Page<'a>,
    /// As a viewer shows it, in millimetres from its bottom left corner.
    pub area: Rect,
    /// From the page's own coordinates to that area.
    transform: Affine,
    cache: InterpreterCache<'a>,
    stand_ins: Arc<StandIns>,
}

impl<'a> Page<'a> {
    pub fn new(stated: &'a page::Page<'a>, options: &Options) -> Result<Self> {
        let (media, crop) = (stated.media_box().to_kurbo().abs(), stated.crop_box().to_kurbo().abs());
        let shown = Some(crop.intersect(media)).filter(|shown| shown.area() > 0.0).unwrap_or(media);
        let unit = stated.raw().get::<f64>(b"UserUnit").filter(|&unit| unit > 0.0).unwrap_or(1.0);
        // A page is turned clockwise.
        let (cos, sin) = match stated.rotation() {
            Rotation::None => (1.0, 0.0),
            Rotation::Horizontal => (0.0, -1.0),
            Rotation::Flipped => (-1.0, 0.0),
            Rotation::FlippedHorizontal => (0.0, 1.0),
        };
        let turned = Affine::new([cos, sin, -sin, cos, 0.0, 0.0]).then_scale(unit * Unit::Pt.millimetres());
        let bounds = turned.transform_rect_bbox(shown);
        limits::check_coordinate(bounds.size().max_side())?;
        if !bounds.area().is_normal() {
            return Err(Error::input("the page has no size; export the PDF again"));
        }
        Ok(Self {
            stated,
            area: bounds.size().to_rect(),
            transform: turned.then_translate(-bounds.origin().to_vec2()),
            cache: InterpreterCache::new(),
            stand_ins: Arc::new(StandIns::new(&options.fonts)),
        })
    }

    pub fn stand_ins(&self) -> &StandIns {
        &self.stand_ins
    }

    pub fn draw_content(&self, content: &[u8], device: &mut impl Device<'a>) {
        self.draw(content, self.stated.resources(), device);
    }

    pub fn draw(&self, content: &[u8], resources: &Resources<'a>, device: &mut impl Device<'a>) {
        hayro_interpret::interpret(TypedIter::new(content), resources, &mut self.context(), device);
    }

    pub fn draw_annotations(&self, device: &mut impl Device<'a>) {
        hayro_interpret::interpret_page(self.stated, &mut self.context(), device);
    }

    fn context(&self) -> Context<'a> {
        let settings =
            InterpreterSettings { render_content: RenderContent::ANNOTATIONS, ..self.stand_ins.settings() };
        let (transform, area) =
            (self.transform.then_scale(DEVICE_UNITS), self.area.scale_from_origin(DEVICE_UNITS));
        Context::new(transform, area, &self.cache, self.stated.xref(), settings)
    }
}
