//! From a picture's file to upright 8-bit pixels.

use std::io::Cursor;

use image::metadata::Orientation::{self, *};
use image::{ColorType, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};
use kurbo::Size;

use super::metadata::{self, Metadata};
use crate::base::error::{Error, Result, Warning};
use crate::base::limits;
use crate::fit::trace::{Photo, Raster, Transparency, brightness};

/// A larger picture is traced at a half or a third of its size, which still gives any pen several pixels.
const MOST_TRACED: f64 = 26e6;

pub(super) struct Picture {
    pub photo: Photo,
    /// If any pixel is not opaque.
    pub transparency: Option<Transparency>,
    /// In the file's own pixels, upright.
    pub size: Size,
    /// How many of those one of the photo's is across.
    pub reduction: usize,
    pub metadata: Metadata,
    pub warning: Option<Warning>,
}

pub(super) fn decode(bytes: &[u8], format: ImageFormat) -> Result<Picture> {
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    // Ours are checked below, with a better message.
    reader.limits(Limits::no_limits());
    let mut decoder = reader.into_decoder().map_err(refusal)?;
    let (width, height) = decoder.dimensions();
    let (count, colour) = (u64::from(width) * u64::from(height), decoder.color_type());
    limits::check_pixels(count, decoder.total_bytes())?;
    if count == 0 || metadata::is_cut_off(bytes, format) {
        return Err(damaged("it ends before its last row"));
    }
    let orientation = decoder.orientation().unwrap_or(NoTransforms);
    let mut metadata = Metadata::of(bytes, format, decoder.exif_metadata().ok().flatten().as_deref());
    let mut samples = vec![0; decoder.total_bytes() as usize];
    decoder.read_image(&mut samples).map_err(refusal)?;

    let reduction = (count as f64 / MOST_TRACED).sqrt().ceil() as usize;
    let stored = Samples { bytes: &samples, width: width as usize, colour };
    let transparency = stored.transparency(height as usize, reduction);
    let photo = stored.photo(height as usize, reduction, transparency.as_ref().map_or(0, |own| own.backing));
    drop(samples);
    let photo = upright(photo, orientation);
    let transparency = transparency.map(|own| Transparency { alpha: upright(own.alpha, orientation), ..own });
    let is_turned = matches!(orientation, Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH);
    let (width, height) = if is_turned { (height, width) } else { (width, height) };
    metadata.dpi = metadata.dpi.map(|[x, y]| if is_turned { [y, x] } else { [x, y] });
    let warning =
        metadata.has_more.then(|| Warning::left_out("only the first of the file's pictures is traced"));
    Ok(Picture {
        photo,
        transparency,
        size: Size::new(width.into(), height.into()),
        reduction,
        metadata,
        warning,
    })
}

fn refusal(error: ImageError) -> Error {
    match error {
        ImageError::Unsupported(what) => {
            Error::input(format!("this kind of picture cannot be read ({what}); save it as PNG or JPEG"))
        }
        error => damaged(error.to_string().trim()),
    }
}

fn damaged(how: &str) -> Error {
    Error::input(format!("the picture is damaged or cut short ({how}); save or copy it again"))
}

/// As a decoder leaves them.
struct Samples<'a> {
    bytes: &'a [u8],
    width: usize,
    colour: ColorType,
}

impl Samples<'_> {
    fn rgba(&self, index: usize) -> [u8; 4] {
        let (channels, size) =
            (usize::from(self.colour.channel_count()), usize::from(self.colour.bytes_per_pixel()));
        let pixel = &self.bytes[index * size..][..size];
        let at = |channel: usize| match pixel[channel * (size / channels)..][..size / channels] {
            [low, high] => (u16::from_ne_bytes([low, high]) >> 8) as u8,
            [a, b, c, d] => (255.0 * f32::from_ne_bytes([a, b, c, d])) as u8,
            ref one => one[0],
        };
        let alpha = if self.colour.has_alpha() { at(channels - 1) } else { u8::MAX };
        if channels < 3 { [at(0), at(0), at(0), alpha] } else { [at(0), at(1), at(2), alpha] }
    }

    /// What shows through transparent pixels: white, unless all the paint is nearly white itself.
    fn backing(&self, count: usize) -> u8 {
        let some = (0..count).step_by((count / 200_000) | 1).map(|index| self.rgba(index));
        let mut paint = some.filter(|pixel| pixel[3] > 127).peekable();
        let is_pale = paint.peek().is_some() && paint.all(|[r, g, b, _]| brightness([r, g, b]) > 200);
        let is_clear = (0..count).step_by((count / 1000) | 1).any(|index| self.rgba(index)[3] < 128);
        if is_pale && is_clear { 0 } else { 255 }
    }

    /// Each opacity is the mean of a square this many across.
    fn transparency(&self, height: usize, across: usize) -> Option<Transparency> {
        let count = self.width * height;
        if !self.colour.has_alpha() || (0..count).all(|index| self.rgba(index)[3] == u8::MAX) {
            return None;
        }
        let alpha = Raster::from_fn(self.width.div_ceil(across), height.div_ceil(across), |x, y| {
            let (mut sum, mut weight) = (0, 0);
            for row in y * across..((y + 1) * across).min(height) {
                for column in x * across..((x + 1) * across).min(self.width) {
                    sum += u32::from(self.rgba(row * self.width + column)[3]);
                    weight += 1;
                }
            }
            (sum / weight) as u8
        });
        Some(Transparency { alpha, backing: self.backing(count) })
    }

    /// Each pixel is the mean of a square this many across.
    fn photo(&self, height: usize, across: usize, backing: u8) -> Photo {
        if self.colour == ColorType::Rgb8 && across == 1 {
            return Photo { width: self.width, height, pixels: self.bytes.as_chunks().0.to_vec() };
        }
        let backing = u32::from(backing);
        Photo::from_fn(self.width.div_ceil(across), height.div_ceil(across), |x, y| {
            let (mut sum, mut weight) = ([0; 3], 0);
            for row in y * across..((y + 1) * across).min(height) {
                for column in x * across..((x + 1) * across).min(self.width) {
                    let [red, green, blue, alpha] = self.rgba(row * self.width + column).map(u32::from);
                    for (sum, shade) in sum.iter_mut().zip([red, green, blue]) {
                        *sum += shade * alpha + backing * (255 - alpha);
                    }
                    weight += 255;
                }
            }
            sum.map(|sum| ((sum + weight / 2) / weight) as u8)
        })
    }
}

/// The picture as a viewer shows it.
fn upright<T: Copy + Default + Send + Sync>(stored: Raster<T>, orientation: Orientation) -> Raster<T> {
    let (width, height) = (stored.width, stored.height);
    let (right, bottom) = (width - 1, height - 1);
    match orientation {
        NoTransforms => stored,
        FlipHorizontal => Raster::from_fn(width, height, |x, y| stored.at(right - x, y)),
        FlipVertical => Raster::from_fn(width, height, |x, y| stored.at(x, bottom - y)),
        Rotate180 => Raster::from_fn(width, height, |x, y| stored.at(right - x, bottom - y)),
        Rotate90 => Raster::from_fn(height, width, |x, y| stored.at(y, bottom - x)),
        Rotate90FlipH => Raster::from_fn(height, width, |x, y| stored.at(y, x)),
        Rotate270 => Raster::from_fn(height, width, |x, y| stored.at(right - y, x)),
        Rotate270FlipH => Raster::from_fn(height, width, |x, y| stored.at(right - y, bottom - x)),
    }
}
