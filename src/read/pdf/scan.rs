//! A page that is a scan, which is traced as a picture is.
//!
//! A scanner may store a page in strips, or as a sharp mask over a coarse ground. So the page is drawn once more,
//! with only its pictures, onto the pixels of the finest.

use hayro_interpret::font::GlyphRun;
use hayro_interpret::hayro_syntax::object::Stream;
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageData, ImageDrawProps, LumaData, Paint,
    SoftMask,
};
use kurbo::{Affine, BezPath, Point, Rect, Size, Vec2};

use super::page::{Page, to_millimetres};
use super::painter::Drawn;
use super::survey::Survey;
use super::unpack;
use crate::base::colour::Colour;
use crate::base::error::{Error, Result};
use crate::base::{limits, parallel};
use crate::fit::trace::Photo;
use crate::model::{Input, Item, union};
use crate::options::{Options, TextMode};
use crate::read::{page, picture};

/// A scan covers at least this share of a page that has other things on it,
const LEAST_SCAN: f64 = 0.5;
/// and those at most this share, as a scanning app's stamp or a page number does.
const LARGEST_STAMP: f64 = 0.03;
/// Pixels whose sides differ by more than this factor are made square.
const MOST_OBLONG: f64 = 1.2;
/// A small, fine picture beside a large one does not raise the whole to more pixels than this.
const MOST_ADDED_PIXELS: f64 = 26e6;

/// Where a picture lies on the page, in millimetres.
#[derive(Clone, Copy)]
pub(super) struct Picture {
    /// From its pixels.
    placing: Affine,
    /// What the clips and the page leave of it.
    pub shown: Rect,
    pub is_opaque: bool,
    /// How many items were painted before it.
    items_under: usize,
}

impl Picture {
    pub fn of(image: &Image, transform: Affine, items_under: usize) -> Self {
        let placing = to_millimetres() * transform;
        let pixels = Size::new(image.width().into(), image.height().into());
        let has_mask =
            ["SMask", "Mask", "SMaskInData"].iter().any(|key| stream(image).dict().contains_key(key));
        let is_opaque = matches!(image, Image::Raster(_)) && !has_mask;
        Self { placing, shown: placing.transform_rect_bbox(pixels.to_rect()), is_opaque, items_under }
    }

    /// The width and height of a pixel.
    fn pixel(&self) -> Size {
        let [a, b, c, d, ..] = self.placing.as_coeffs();
        let size = Size::new(a.hypot(c), b.hypot(d));
        if size.max_side() > MOST_OBLONG * size.min_side() {
            Size::new(size.min_side(), size.min_side())
        } else {
            size
        }
    }
}

fn stream<'a>(image: &'a Image) -> &'a Stream<'a> {
    match image {
        Image::Stencil(own) => own.stream(),
        Image::Raster(own) => own.stream(),
    }
}

/// If so, the items that lie under the scan are dropped.
pub(super) fn is_scan(drawn: &mut Drawn, area: Rect, options: &Options) -> bool {
    let Some(scan) = union(drawn.pictures.iter().map(|picture| picture.shown)) else { return false };
    let mut largest = drawn.pictures[0];
    for picture in &drawn.pictures {
        largest = if picture.shown.area() > largest.shown.area() { *picture } else { largest };
    }
    let is_seen = |index: usize, item: &Item| {
        let Some(bounds) = item.bounds().filter(|&bounds| page::touches(area, bounds)) else { return false };
        // Some scanners hide the text that they recognised under the picture.
        let is_covered =
            largest.is_opaque && index < largest.items_under && largest.shown.contains_rect(bounds);
        let is_white =
            item.pen.is_none() && item.style.colour.is_some_and(|own| own.looks_like(Colour::WHITE));
        let is_paper =
            index < largest.items_under && is_white || item.pen.is_none() && page::is_background(area, item);
        !(is_covered || is_paper || item.is_letter && options.text == Some(TextMode::None))
    };
    let seen: Vec<&Item> = drawn
        .items
        .iter()
        .enumerate()
        .filter(|(index, item)| is_seen(*index, item))
        .map(|(_, item)| item)
        .collect();
    if let Some(others) = union(seen.iter().filter_map(|item| item.bounds())) {
        let is_stamp = seen.iter().all(|item| item.is_letter) && others.area() <= LARGEST_STAMP * area.area();
        if !is_stamp || scan.area() < LEAST_SCAN * area.area() {
            return false;
        }
    }
    drawn.items = seen.into_iter().cloned().collect();
    true
}

pub(super) fn trace(page: &Page, survey: &Survey, pictures: &[Picture], options: &Options) -> Result<Input> {
    let area = union(pictures.iter().map(|picture| picture.shown)).unwrap_or_default();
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
    if let Some(error) = flattener.failure {
        return Err(error);
    }
    let mut input = picture::read_scan(flattener.photo, area.size(), options)?;
    // These two overrule the page, for a photo that was put on one of any size.
    if options.dpi.is_none() && options.paper.is_none() {
        let (shift, header) = (Affine::translate(area.origin().to_vec2()), &mut input.scene.header);
        input.scene.items.iter_mut().for_each(|item| item.transform(shift));
        header.page =
            union(header.page.map(|own| shift.transform_rect_bbox(own)).into_iter().chain([page.area]));
        if let Some(backdrop) = &mut header.backdrop {
            backdrop.transform = shift * backdrop.transform;
        }
    }
    Ok(input)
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
        let own = stream(image);
        for part in
            [Some(own.clone()), own.dict().get(b"SMask"), own.dict().get(b"Mask")].into_iter().flatten()
        {
            let side = |key: &str, short: &str| {
                part.dict().get::<u32>(key).or_else(|| part.dict().get(short)).map_or(0, u64::from)
            };
            let count = side("Width", "W") * side("Height", "H");
            limits::check_pixels(count, count.saturating_mul(4))?;
            unpack::measure(&part)?;
        }
        let mut layers = None;
        match image {
            Image::Raster(own) => {
                own.with_rgba(|colours, alpha| layers = Some((Plane::of(colours), alpha)), None)
            }
            Image::Stencil(own) => {
                own.with_stencil(|mask, paint| layers = Some((Plane::plain(paint), Some(mask))), None)
            }
        }
        let (colours, alpha) = layers
            .ok_or_else(|| Error::input("the page's scan is damaged, and cannot be read; scan it again"))?;
        let alpha = alpha.map(|alpha| Plane::of(ImageData::Luma(alpha)));
        let to_shares =
            Affine::scale_non_uniform(1.0 / f64::from(image.width()), 1.0 / f64::from(image.height()));
        let to_picture = to_shares * picture.placing.inverse() * self.placing;
        let (shown, width) =
            (self.placing.inverse().transform_rect_bbox(picture.shown).round(), self.photo.width);
        let rows = shown.y0 as usize..(shown.y1 as usize).min(self.photo.height);
        let Some(pixels) = self.photo.pixels.get_mut(rows.start * width..rows.end * width) else {
            return Ok(());
        };
        let mut lines: Vec<&mut [[u8; 3]]> = pixels.chunks_mut(width).collect();
        parallel::parts_mut(&mut lines, 1, &|first, lines| {
            for (line, y) in lines.iter_mut().zip(rows.start + first..) {
                for (x, pixel) in line.iter_mut().enumerate().take(shown.x1 as usize).skip(shown.x0 as usize)
                {
                    let share = to_picture * Point::new(x as f64 + 0.5, y as f64 + 0.5);
                    if Rect::new(0.0, 0.0, 1.0, 1.0).contains(share) {
                        let (colour, cover) = (
                            colours.at(share),
                            alpha.as_ref().map_or(1.0, |alpha| alpha.at(share)[0] / 255.0),
                        );
                        *pixel = [0, 1, 2].map(|own| {
                            (cover * colour[own] + (1.0 - cover) * f64::from(pixel[own]) + 0.5) as u8
                        });
                    }
                }
            }
        });
        Ok(())
    }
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
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}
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
