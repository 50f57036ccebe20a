//! What a picture's file says beside its pixels.

use image::ImageFormat;
use image::metadata::Orientation;

use super::chunks::{self, big_endian};
use super::directory::{Directory, number_at};

const INCHES_PER_METRE: f64 = 1000.0 / 25.4;
const CENTIMETRES_PER_INCH: f64 = 2.54;
/// A resolution outside this range is a placeholder, such as the 1 that many programs write.
const SOUND_DPI: std::ops::Range<f64> = 2.0..1e5;
/// Tags of TIFF 6.0 and Exif 2.3.
const ORIENTATION: u16 = 0x112;
const X_RESOLUTION: u16 = 0x11a;
const Y_RESOLUTION: u16 = 0x11b;
const RESOLUTION_UNIT: u16 = 0x128;
const EXIF_DIRECTORY: u16 = 0x8769;
const EXPOSURE_TIME: u16 = 0x829a;

#[derive(Clone, Copy, Debug)]
pub(super) struct Metadata {
    /// Across and down.
    pub dpi: Option<[f64; 2]>,
    /// Whether a camera took it, whose resolution says nothing of the subject's size.
    pub is_photo: bool,
    /// Whether further pages or frames follow.
    pub has_more: bool,
    /// What turns the stored pixels upright.
    pub orientation: Orientation,
}

impl Metadata {
    /// `exif` is what the decoder found.
    pub fn of(bytes: &[u8], format: ImageFormat, exif: Option<&[u8]>) -> Self {
        let tags = match format {
            ImageFormat::Tiff => Directory::pages(bytes).first().copied(),
            // The decoder looks only before the pixels.
            ImageFormat::Png => chunks::png(bytes, b"eXIf").and_then(Directory::first),
            _ => exif.and_then(Directory::first),
        };
        let own_dpi = match format {
            ImageFormat::Png => png_dpi(bytes),
            ImageFormat::Jpeg => jfif_dpi(bytes),
            ImageFormat::Bmp => bmp_dpi(bytes),
            _ => None,
        };
        Self {
            dpi: own_dpi.filter(is_sound).or(tags.and_then(tagged_dpi).filter(is_sound)),
            is_photo: tags.and_then(exposure_time).is_some(),
            has_more: has_more(bytes, format),
            orientation: tags.and_then(orientation).unwrap_or(Orientation::NoTransforms),
        }
    }
}

fn has_more(bytes: &[u8], format: ImageFormat) -> bool {
    match format {
        ImageFormat::Tiff => Directory::pages(bytes).len() > 1,
        // The chunk of an animation starts with the number of its frames.
        ImageFormat::Png => {
            chunks::png(bytes, b"acTL").is_some_and(|chunk| big_endian(chunk, 0, 4) > Some(1))
        }
        ImageFormat::Gif => chunks::second_gif_frame(bytes).is_some(),
        // The second bit of the extended header's flags marks an animation.
        ImageFormat::WebP => bytes.get(12..21).is_some_and(|x| x.starts_with(b"VP8X") && x[8] & 2 != 0),
        _ => false,
    }
}

fn is_sound(dpi: &[f64; 2]) -> bool {
    dpi.iter().all(|dpi| SOUND_DPI.contains(dpi))
}

/// A count to the metre is a whole number, so 300 dpi is stored as 299.9994.
fn from_metric(per_metre: u64) -> f64 {
    let dpi = per_metre as f64 / INCHES_PER_METRE;
    if (dpi - dpi.round()).abs() < 1.0 / INCHES_PER_METRE { dpi.round() } else { dpi }
}

/// The chunk has two counts, and then a 1 if they are to the metre.
fn png_dpi(bytes: &[u8]) -> Option<[f64; 2]> {
    let chunk = chunks::png(bytes, b"pHYs").filter(|chunk| chunk.get(8) == Some(&1))?;
    Some([big_endian(chunk, 0, 4)?, big_endian(chunk, 4, 4)?].map(from_metric))
}

/// The oldest headers, of under 40 bytes, have no resolution.
fn bmp_dpi(bytes: &[u8]) -> Option<[f64; 2]> {
    number_at(bytes, 14, 4, true).filter(|&header| header >= 40)?;
    Some([number_at(bytes, 38, 4, true)?, number_at(bytes, 42, 4, true)?].map(from_metric))
}

/// After its name and version, the segment has a unit and two counts.
fn jfif_dpi(bytes: &[u8]) -> Option<[f64; 2]> {
    let (_, header) =
        chunks::jpeg(bytes).find(|(marker, rest)| *marker == 0xe0 && rest.starts_with(b"JFIF\0"))?;
    let per_inch = match header.get(7)? {
        1 => 1.0,
        2 => CENTIMETRES_PER_INCH,
        _ => return None,
    };
    Some([big_endian(header, 8, 2)?, big_endian(header, 10, 2)?].map(|count| count as f64 * per_inch))
}

fn tagged_dpi(tags: Directory) -> Option<[f64; 2]> {
    let per_inch = match tags.number(RESOLUTION_UNIT) {
        None | Some(2) => 1.0,
        Some(3) => CENTIMETRES_PER_INCH,
        _ => return None,
    };
    Some([per_inch * tags.fraction(X_RESOLUTION)?, per_inch * tags.fraction(Y_RESOLUTION)?])
}

fn exposure_time(tags: Directory) -> Option<f64> {
    tags.child(EXIF_DIRECTORY)?.fraction(EXPOSURE_TIME)
}

fn orientation(tags: Directory) -> Option<Orientation> {
    Orientation::from_exif(u8::try_from(tags.number(ORIENTATION)?).ok()?)
}
