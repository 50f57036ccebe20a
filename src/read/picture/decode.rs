//! From a picture's file to upright, square, 8-bit pixels.

use std::io::Cursor;

use image::metadata::Orientation::{self, *};
use image::{ImageDecoder, ImageFormat, ImageReader, Limits};
use kurbo::{Size, Vec2};

use super::metadata::Metadata;
use super::samples::Samples;
use super::{refusal, tiff};
use crate::base::error::{Error, Result, Warning};
use crate::base::limits;
use crate::fit::trace::{Photo, Raster, Transparency};

/// A larger picture is traced at a half or a third of its size, which still gives any pen several pixels.
const MOST_TRACED: f64 = 26e6;
/// Pixels whose sides are in such a ratio are made square, as those of a fax must be for a pen to be round. Less
/// does no harm, and more is a mistake in the file.
const OBLONG: std::ops::Range<f64> = 1.2..5.0;

pub(super) struct Picture {
    pub photo: Photo,
    /// If any pixel is not opaque.
    pub transparency: Option<Transparency>,
    /// In the file's own pixels, upright and made square.
    pub size: Size,
    /// How many of those one of the photo's is across.
    pub reduction: usize,
    pub metadata: Metadata,
    /// In millimetres, if a document gives the picture its size.
    pub true_size: Option<Size>,
    pub warning: Option<Warning>,
}

pub(super) fn format(bytes: &[u8]) -> Result<ImageFormat> {
    match (bytes, image::guess_format(bytes)) {
        ([b'I', b'I', b'*' | b'+', 0, ..] | [b'M', b'M', 0, b'*' | b'+', ..], _) => Ok(ImageFormat::Tiff),
        (_, Ok(format)) if format.reading_enabled() => Ok(format),
        _ => Err(Error::input("this is not a PNG, JPEG, WebP, BMP, TIFF, GIF or PNM picture")),
    }
}

#[inline(never)]
pub(super) fn decode(bytes: &[u8], format: ImageFormat) -> Result<Picture> {
    let (stored, exif, lost_rows) = if format == ImageFormat::Tiff {
        let (stored, lost_rows) = tiff::read(bytes)?;
        (stored, None, lost_rows)
    } else {
        let (stored, exif) = read(bytes, format)?;
        (stored, exif, 0)
    };
    let mut metadata = Metadata::of(bytes, format, exif.as_deref());
    let stored_size = Size::new(stored.width as f64, stored.height as f64);
    let mut size = with_square_pixels(stored_size, metadata.dpi);
    let stretch = Vec2::new(size.width / stored_size.width, size.height / stored_size.height);
    metadata.dpi = metadata.dpi.map(|[across, down]| [across * stretch.x, down * stretch.y]);

    let reduction = reduction_of(size);
    let mut transparency = stored.transparency(reduction);
    let mut photo = stored.photo(reduction, transparency.as_ref().map_or(0, |own| own.backing));
    drop(stored);
    if size != stored_size {
        let [width, height] = [size.width, size.height].map(|side| (side as usize).div_ceil(reduction));
        photo = Photo::from_fn(width, height, |x, y| {
            [0, 1, 2].map(|channel| between(&photo, unstretched(x, y, stretch), |pixel| pixel[channel]))
        });
        if let Some(Transparency { alpha, .. }) = &mut transparency {
            *alpha =
                Raster::from_fn(width, height, |x, y| between(alpha, unstretched(x, y, stretch), |own| own));
        }
    }

    let orientation = metadata.orientation;
    let photo = upright(photo, orientation);
    let transparency = transparency.map(|own| Transparency { alpha: upright(own.alpha, orientation), ..own });
    if matches!(orientation, Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH) {
        size = Size::new(size.height, size.width);
        metadata.dpi = metadata.dpi.map(|[across, down]| [down, across]);
    }
    let warning = left_out(format, metadata.has_more, lost_rows);
    Ok(Picture { photo, transparency, size, reduction, metadata, true_size: None, warning })
}

/// `true_size` is in millimetres.
#[cfg(feature = "pdf")]
pub(super) fn of_scan(mut photo: Photo, true_size: Size) -> Picture {
    let Photo { width, height, .. } = photo;
    let size = Size::new(width as f64, height as f64);
    let reduction = reduction_of(size);
    if reduction > 1 {
        let bytes = photo.pixels.into_flattened();
        photo = Samples { bytes, width, height, colour: image::ColorType::Rgb8 }.photo(reduction, 0);
    }
    let metadata = Metadata { dpi: None, is_photo: false, has_more: false, orientation: NoTransforms };
    Picture {
        photo,
        transparency: None,
        size,
        reduction,
        metadata,
        true_size: Some(true_size),
        warning: None,
    }
}

fn reduction_of(size: Size) -> usize {
    (size.area() / MOST_TRACED).sqrt().ceil() as usize
}

/// The pixels and the Exif data of any format but TIFF.
fn read(bytes: &[u8], format: ImageFormat) -> Result<(Samples, Option<Vec<u8>>)> {
    refusal::check_kind(bytes, format)?;
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    // Ours are checked below, with a better message.
    reader.limits(Limits::no_limits());
    let mut decoder = reader.into_decoder().map_err(|error| refusal::from_decoder(&error, format))?;
    let ((width, height), colour) = (decoder.dimensions(), decoder.color_type());
    let count = u64::from(width) * u64::from(height);
    limits::check_pixels(count, decoder.total_bytes())?;
    if count == 0 || format == ImageFormat::Jpeg && refusal::is_jpeg_cut_off(bytes) {
        return Err(refusal::damaged());
    }
    let exif = decoder.exif_metadata().ok().flatten();
    let mut bytes = vec![0; decoder.total_bytes() as usize];
    decoder.read_image(&mut bytes).map_err(|error| refusal::from_decoder(&error, format))?;
    Ok((Samples { bytes, width: width as usize, height: height as usize, colour }, exif))
}

fn left_out(format: ImageFormat, has_more: bool, lost_rows: usize) -> Option<Warning> {
    let mut notes = Vec::new();
    if has_more {
        let part = if format == ImageFormat::Tiff { "page" } else { "frame" };
        notes.push(format!(
            "only the first {part} of the file is traced; to trace another, save it on its own"
        ));
    }
    if lost_rows > 0 {
        notes.push(format!(
            "the fax is garbled in {lost_rows} of its rows, for which the row above stands in; check with --preview"
        ));
    }
    if notes.is_empty() { None } else { Some(Warning::left_out(notes.join("; also, "))) }
}

/// The size once the coarser direction has as many pixels to the inch as the finer.
fn with_square_pixels(size: Size, dpi: Option<[f64; 2]>) -> Size {
    match dpi {
        Some([across, down]) if OBLONG.contains(&(across / down)) => {
            Size::new(size.width, (size.height * across / down).round())
        }
        Some([across, down]) if OBLONG.contains(&(down / across)) => {
            Size::new((size.width * down / across).round(), size.height)
        }
        _ => size,
    }
}

/// Where a pixel's centre was before the picture was stretched.
fn unstretched(x: usize, y: usize, stretch: Vec2) -> Vec2 {
    Vec2::new((x as f64 + 0.5) / stretch.x - 0.5, (y as f64 + 0.5) / stretch.y - 0.5)
}

/// One channel, interpolated between the pixels.
fn between<T: Copy + Default + Send + Sync>(
    raster: &Raster<T>,
    point: Vec2,
    channel: impl Fn(T) -> u8,
) -> u8 {
    raster.measure(point, |pixel| channel(pixel).into()).round() as u8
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
