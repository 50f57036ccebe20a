//! The largest inputs and results accepted, so that a runaway file is refused instead of filling memory.

use crate::base::error::{Error, Result};

/// The most bytes of one input, after decompression and entity expansion.
pub const MAX_INPUT_BYTES: usize = 1 << 30;
pub(crate) const MAX_POINTS: usize = 50_000_000;
pub(crate) const MAX_XML_DEPTH: usize = 1024;
pub(crate) const MAX_COORDINATE: f64 = 1e9;
pub(crate) const MAX_MOVES: usize = 200_000_000;

pub(crate) fn check_bytes(count: usize) -> Result<()> {
    refuse_if(count > MAX_INPUT_BYTES, "the input comes to more than the limit of 1 GiB; split it")
}

pub(crate) fn check_points(count: usize) -> Result<()> {
    refuse_if(count > MAX_POINTS, "the drawing has more than the limit of 50 million points; split it")
}

/// `what` names the things that are nested.
#[cfg(feature = "pdf")]
pub(crate) fn check_depth(depth: usize, most: usize, what: &str) -> Result<()> {
    if depth <= most {
        return Ok(());
    }
    Err(Error::limit(format!(
        "{what} are nested more than the limit of {most} deep, or within themselves; flatten the file"
    )))
}

/// Takes what a picture's header says, so that the refusal comes before the decoding.
#[cfg(feature = "pictures")]
pub(crate) fn check_pixels(count: u64, bytes: u64) -> Result<()> {
    refuse_if(count > 200_000_000, "the picture has more than the limit of 200 megapixels; scale it down")?;
    refuse_if(
        bytes > MAX_INPUT_BYTES as u64,
        "the picture's pixels come to more than the limit of 1 GiB; save it with 8 bits",
    )
}

pub(crate) fn check_coordinate(millimetres: f64) -> Result<()> {
    refuse_if(
        millimetres.is_nan() || millimetres.abs() > MAX_COORDINATE,
        "a coordinate is beyond the limit of 1e9 mm; check the numbers, --units and --scale",
    )
}

/// Takes an estimate, so that the refusal comes before the work.
pub(crate) fn check_moves(count: f64) -> Result<()> {
    refuse_if(
        count > MAX_MOVES as f64,
        "the result would have more than the limit of 200 million moves; check the size, or raise --accuracy",
    )
}

fn refuse_if(exceeded: bool, message: &str) -> Result<()> {
    if exceeded { Err(Error::limit(message)) } else { Ok(()) }
}
