//! Makes one photo of a page's pictures.
//!
//! A scanner may store a page in strips, or as a sharp mask over a coarse ground. So the page is drawn once more,
//! with only its pictures, onto the pixels of the finest.

use hayro_interpret::font::GlyphRun;
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageData, ImageDrawProps, LumaData, Paint,
    SoftMask,
};
use kurbo::{Affine, BezPath, Point, Rect, Vec2};

use crate::base::colour::Colour;
use crate::base::error::{Error, Result};
use crate::base::{limits, parallel};
use crate::fit::trace::Photo;
use crate::read::pdf::page::{Page, to_millimetres};
use crate::read::pdf::picture::{Picture, stream};
use crate::read::pdf::survey::Survey;
use crate::read::pdf::unpack;

/// A small, fine picture beside a large one does not raise the whole to more pixels than this.
const MOST_ADDED_PIXELS: f64 = 26e6;

/// The photo covers `area`.
#[inline(never)]
pub(super) fn run(page: &Page, survey: &Survey, pictures: &[Picture], area: Rect) -> Result<Photo> {
    let mut pixel = area.size();
    for own in pictures.iter().map(Picture::pixel) {
        pixel = if own.area() < pixel.area() { own } else { pixel };
    }
    let own_pixels: f64 = pictures.iter().map(|picture| picture.shown.area() / picture.pixel().area()).sum();
    pixel *= (area.area() / pixel.area() / (2.0 * own_pixels).max(MOST_ADDED_PIXELS)).sqrt().max(1.0);
    let [width, height] =
        [area.width() / pixel.width, area.height() / pixel.height].map(|count| count.round().max(1.0));
    limits::check_pixels((width * height) as u64, (3.0 * width * height) as u64)?;

    let (width, height) = (width as usize, height as usize);
    let step = Vec2::new(area.width() / width as f64, area.height() / height as f64);
    let mut flattener = Flattener {
        pictures,
        photo: Photo { width, height, pixels: vec![Colour::WHITE.0; width * height] },
        placing: Affine::new([step.x, 0.0, 0.0, -step.y, area.x0, area.y1]),
        failure: None,
    };
    page.draw_content(&survey.content, &mut flattener);
    page.draw_annotations(&mut flattener);
    flattener.failure.map_or(Ok(flattener.photo), Err)
}

/// Paints pictures over each other.
struct Flattener<'p> {
    /// Those that show and are still to come.
    pictures: &'p [Picture],
    photo: Photo,
    /// From the photo's pixels to the page.
    placing: Affine,
    failure: Option<Error>,
}

impl Flattener<'_> {
    fn add(&mut self, image: &Image, picture: &Picture) -> Result<()> {
        let (colours, alpha) = decode(image)?;
        let (placing, width) = (self.placing, self.photo.width);
        let to_shares =
            Affine::scale_non_uniform(1.0 / f64::from(image.width()), 1.0 / f64::from(image.height()));
        let to_picture = to_shares * picture.placing.inverse() * placing;
        let paint = |centre: Point, pixel: &mut [u8; 3]| {
            let share = to_picture * centre;
            let is_clipped =
                || picture.clip.as_ref().is_some_and(|clip| !clip.contains((placing * centre).to_vec2()));
            if Rect::new(0.0, 0.0, 1.0, 1.0).contains(share) && !is_clipped() {
                let (colour, cover) =
                    (colours.at(share), alpha.as_ref().map_or(1.0, |alpha| alpha.at(share)[0] / 255.0));
                *pixel = [0, 1, 2]
                    .map(|own| (cover * colour[own] + (1.0 - cover) * f64::from(pixel[own]) + 0.5) as u8);
            }
        };
        let shown = placing.inverse().transform_rect_bbox(picture.shown).round();
        let (top, left) = (shown.y0 as usize, shown.x0 as usize);
        let mut rows: Vec<_> =
            self.photo.pixels.chunks_mut(width).take(shown.y1 as usize).skip(top).collect();
        parallel::parts_mut(&mut rows, 1, &|first, rows| {
            for (row, y) in rows.iter_mut().zip(top + first..) {
                for (x, pixel) in row.iter_mut().enumerate().take(shown.x1 as usize).skip(left) {
                    paint(Point::new(x as f64 + 0.5, y as f64 + 0.5), pixel);
                }
            }
        });
        Ok(())
    }
}

/// Its colours, and its opacity if it has a mask.
fn decode(image: &Image) -> Result<(Plane, Option<Plane>)> {
    let own = stream(image);
    for part in [Some(own.clone()), own.dict().get(b"SMask"), own.dict().get(b"Mask")].into_iter().flatten() {
        let side = |key: &str, short: &str| {
            part.dict().get::<u32>(key).or_else(|| part.dict().get(short)).map_or(0, u64::from)
        };
        let count = side("Width", "W") * side("Height", "H");
        limits::check_pixels(count, count.saturating_mul(4))?;
        if !unpack::measure(&part)?.is_sound {
            return Err(unpack::damaged());
        }
    }
    let mut planes = None;
    match image {
        Image::Raster(own) => {
            own.with_rgba(|colours, alpha| planes = Some((Plane::of(colours), alpha)), None)
        }
        Image::Stencil(own) => {
            own.with_stencil(|mask, paint| planes = Some((Plane::plain(paint), Some(mask))), None)
        }
    }
    let (colours, alpha) = planes.ok_or_else(unpack::damaged)?;
    Ok((colours, alpha.map(|alpha| Plane::of(ImageData::Luma(alpha)))))
}

impl<'a> Device<'a> for Flattener<'_> {
    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        if let [next, rest @ ..] = self.pictures
            && next.placing == to_millimetres() * props.transform
            && self.failure.is_none()
        {
            self.pictures = rest;
            self.failure = self.add(&image, next).err();
        }
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'a>, _: &DrawMode) {}
    fn draw_glyph_run(&mut self, _: &GlyphRun<'_, 'a>, _: DrawProps<'a>, _: &DrawMode) {}
    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn pop_clip(&mut self) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode, _: bool, _: bool) {}
    fn pop_transparency_group(&mut self) {}
}

/// A picture's colours, or its opacity.
struct Plane(Photo);

impl Plane {
    fn of(data: ImageData) -> Self {
        let (width, height) = (data.width() as usize, data.height() as usize);
        let mut pixels: Vec<[u8; 3]> = match data {
            ImageData::Rgb(own) => own.data.as_chunks().0.to_vec(),
            ImageData::Luma(LumaData { data, .. }) => data.into_iter().map(|shade| [shade; 3]).collect(),
        };
        let (width, height) = (width.max(1), height.max(1));
        pixels.resize(width * height, Colour::WHITE.0);
        Self(Photo { width, height, pixels })
    }

    /// What a stencil is painted with.
    fn plain(paint: &Paint) -> Self {
        let [red, green, blue, _] =
            if let Paint::Color(colour) = paint { colour.to_rgba().to_rgba8() } else { [0; 4] };
        Self(Photo { width: 1, height: 1, pixels: vec![[red, green, blue]] })
    }

    /// At a place in the unit square.
    fn at(&self, share: Point) -> [f64; 3] {
        let Self(photo) = self;
        let place = Vec2::new(share.x * photo.width as f64 - 0.5, share.y * photo.height as f64 - 0.5);
        // Most often the pixels are the photo's own.
        if (place - place.round()).hypot2() < 1e-6 {
            return photo.nearest(place).map(f64::from);
        }
        [0, 1, 2].map(|channel| photo.measure(place, |pixel| pixel[channel].into()))
    }
}
