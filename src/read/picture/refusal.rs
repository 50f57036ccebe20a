//! Why a picture cannot be read, in plain words.
//!
//! A decoder fails in much the same way on a broken file and on a sound one of a rare kind. So the rare kinds
//! are recognised here first, and only what is left is called damaged.

use image::{ImageError, ImageFormat};

use super::chunks;
use crate::base::error::{Error, Result};

pub(super) fn damaged() -> Error {
    Error::input("the picture is damaged or cut short; save or copy it again")
}

/// For a sound file. `what` completes "this is".
pub(super) fn unread(what: &str) -> Error {
    Error::input(format!("this is {what}, which cannot be read; save it as PNG"))
}

pub(super) fn from_decoder(error: &ImageError, format: ImageFormat) -> Error {
    match error {
        ImageError::Unsupported(_) | ImageError::Limits(_) => {
            let name = format.extensions_str().first().unwrap_or(&"picture");
            unread(&format!("a rare kind of {} file", name.to_uppercase()))
        }
        _ => damaged(),
    }
}

pub(super) fn check_kind(bytes: &[u8], format: ImageFormat) -> Result<()> {
    match format {
        ImageFormat::Jpeg => check_jpeg_kind(bytes),
        ImageFormat::Png if chunks::png(bytes, b"CgBI").is_some() => {
            Err(unread("Apple's own kind of PNG, from inside an app"))
        }
        _ => Ok(()),
    }
}

/// Goes by the marker that starts the frame, from table B.1 of ITU-T T.81.
pub(super) fn check_jpeg_kind(bytes: &[u8]) -> Result<()> {
    for (marker, rest) in chunks::jpeg(bytes) {
        let what = match (marker, rest) {
            (0xc0..=0xc2, [12, ..]) => "a JPEG picture with 12 bits to a colour",
            (0xc0..=0xc2, [_, 0, 0, ..]) => "a JPEG picture that states its height only at its end",
            (0xc0..=0xc2, _) => break,
            (0xc3 | 0xf7, _) => "a lossless JPEG picture",
            (0xc5..=0xc7 | 0xde, _) => "a JPEG picture stored in several sizes",
            (0xc9..=0xcb | 0xcd..=0xcf, _) => "a JPEG picture with arithmetic coding",
            _ => continue,
        };
        return Err(unread(what));
    }
    Ok(())
}

/// A JPEG decoder fills in what is missing with grey, and says nothing.
pub(super) fn is_jpeg_cut_off(bytes: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xda;
    const END_OF_IMAGE: &[u8] = b"\xff\xd9";
    for (marker, rest) in chunks::jpeg(bytes) {
        if marker == START_OF_SCAN {
            return memchr::memmem::find(rest, END_OF_IMAGE).is_none();
        }
    }
    false
}
