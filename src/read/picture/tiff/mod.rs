//! Reads the first page of a TIFF file, as TIFF 6.0 and its note on JPEG describe it.
//!
//! A page is cut into blocks, which are strips or tiles. [`layout`] says where they lie, and [`coding`] unpacks
//! each. Their samples are brought to 8 bits and put in place here, and [`colour`] makes grey or RGB of them.

mod coding;
mod colour;
mod fax;
mod layout;

use super::directory::{Directory, number_at};
use super::refusal::{damaged, unread};
use super::samples::Samples;
use crate::base::error::Result;
use crate::base::limits;
use coding::Coding;
use colour::Colours;
use layout::{Layout, Predictor};

/// The tags that point to the picture inside a camera's raw file, and that mark a digital negative.
const SUB_DIRECTORIES: u16 = 330;
const DNG_VERSION: u16 = 50706;
/// A fax that has lost more than one row in this many is no use.
const ROWS_PER_LOST_ROW: usize = 10;

/// The pixels, and how many rows of a fax were lost on the line.
pub(super) fn read(bytes: &[u8]) -> Result<(Samples, usize)> {
    let page = first_page(bytes)?;
    let coding = Coding::of(page)?;
    let mut layout = Layout::of(page)?;
    let colours = Colours::of(page, &layout, &coding)?;
    coding.adjust(&mut layout)?;
    let channels = colours.channels();
    layout.check_limits()?;

    let mut stored = vec![0; layout.width * layout.height * channels];
    let (mut lost_rows, mut coded_bytes) = (0, 0_usize);
    for block in layout.blocks(channels) {
        let coded = coding.data(&layout, &block)?;
        // Blocks may share their data, so that a small file could ask for endless work.
        coded_bytes = coded_bytes.saturating_add(coded.len() + coding.shared_bytes());
        limits::check_bytes(coded_bytes)?;
        let mut rows = vec![0; block.rows * layout.row_bytes()];
        lost_rows += coding.unpack(coded, &layout, &mut rows)?;
        let columns = layout.block_width.min(layout.width - block.left);
        for (y, row) in (block.top..layout.height).zip(rows.chunks_mut(layout.row_bytes())) {
            let start = (y * layout.width + block.left) * channels;
            let pixels = &mut stored[start..start + columns * channels];
            place(&shades(row, &layout), layout.block_samples(), pixels, channels, block.plane);
        }
    }
    if lost_rows * ROWS_PER_LOST_ROW > layout.height {
        return Err(damaged());
    }
    let (bytes, colour) = colours.convert(stored);
    Ok((Samples { bytes, width: layout.width, height: layout.height, colour }, lost_rows))
}

fn first_page(bytes: &[u8]) -> Result<Directory<'_>> {
    let first = Directory::first(bytes).ok_or_else(damaged)?;
    let pages = Directory::pages(bytes);
    // Canon marks its raw files after the header. Others have only a thumbnail where the page should be.
    let is_raw = bytes.get(8..11) == Some(b"CR\x02")
        || first.field(DNG_VERSION).is_some()
        || pages.is_empty() && first.field(SUB_DIRECTORIES).is_some();
    if is_raw {
        return Err(unread("a camera's raw file"));
    }
    let page = pages.first().copied().unwrap_or(first);
    if page.is_whole() { Ok(page) } else { Err(damaged()) }
}

/// Copies a block's row, with `samples` to a pixel, into the channels of `pixels` from `first` on.
fn place(shades: &[u8], samples: usize, pixels: &mut [u8], channels: usize, first: usize) {
    if samples == channels {
        pixels.copy_from_slice(&shades[..pixels.len()]);
        return;
    }
    for (pixel, own) in pixels.chunks_mut(channels).zip(shades.chunks(samples)) {
        for (channel, &shade) in pixel[first..].iter_mut().zip(own) {
            *channel = shade;
        }
    }
}

/// The samples of one row of a block, each of 255.
fn shades(row: &mut [u8], layout: &Layout) -> Vec<u8> {
    let (count, stride) = (layout.block_width * layout.block_samples(), layout.block_samples());
    if layout.predictor == Predictor::Bytes {
        for index in stride..row.len() {
            row[index] = row[index].wrapping_add(row[index - stride]);
        }
    }
    if layout.bits == 8 {
        return row.to_vec();
    }
    let full = u32::MAX >> (32 - layout.bits);
    let mut values: Vec<u32> = (0..count).map(|index| sample(row, index, layout)).collect();
    if layout.predictor == Predictor::Samples {
        for index in stride..count {
            values[index] = values[index].wrapping_add(values[index - stride]) & full;
        }
    }
    let scale = 255.0 / f64::from(full);
    let mut shades = Vec::with_capacity(count);
    for value in values {
        let shade =
            if layout.is_float { 255.0 * f64::from(f32::from_bits(value)) } else { f64::from(value) * scale };
        shades.push((shade + 0.5) as u8);
    }
    shades
}

fn sample(row: &[u8], index: usize, layout: &Layout) -> u32 {
    let bits = layout.bits;
    if layout.is_float && layout.predictor == Predictor::Bytes {
        // The row has the highest byte of every number, then the next, and so on.
        return u32::from_be_bytes([0, 1, 2, 3].map(|byte| row[byte * (row.len() / 4) + index]));
    }
    if bits.is_multiple_of(8) {
        return number_at(row, index * (bits / 8), bits / 8, layout.is_little_endian).unwrap_or(0) as u32;
    }
    let mut value = 0;
    for bit in index * bits..(index + 1) * bits {
        value = value << 1 | u32::from(row[bit / 8] >> (7 - bit % 8) & 1);
    }
    value
}
