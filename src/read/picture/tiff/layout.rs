//! How a TIFF page is cut into blocks, and how its samples are stored in them.

use crate::base::error::Result;
use crate::base::limits;
use crate::read::picture::directory::{Directory, Field};
use crate::read::picture::refusal::{damaged, unread};

/// Tags of TIFF 6.0.
const IMAGE_WIDTH: u16 = 256;
const IMAGE_LENGTH: u16 = 257;
const BITS_PER_SAMPLE: u16 = 258;
const STRIP_OFFSETS: u16 = 273;
const SAMPLES_PER_PIXEL: u16 = 277;
const ROWS_PER_STRIP: u16 = 278;
const STRIP_BYTE_COUNTS: u16 = 279;
const PLANAR_CONFIGURATION: u16 = 284;
const PREDICTOR: u16 = 317;
const TILE_WIDTH: u16 = 322;
const TILE_LENGTH: u16 = 323;
const TILE_OFFSETS: u16 = 324;
const TILE_BYTE_COUNTS: u16 = 325;
const SAMPLE_FORMAT: u16 = 339;

/// Four inks and opacity take five samples. Many more are a satellite's bands.
const MOST_SAMPLES: u64 = 16;
/// A row is unpacked to whole numbers of 32 bits, so its length has a limit of its own. This is 20 m at 1,200 dpi.
const WIDEST: usize = 1 << 20;

/// What is stored as its difference from the pixel before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Predictor {
    None,
    Bytes,
    Samples,
}

pub(super) struct Layout<'a> {
    pub width: usize,
    pub height: usize,
    pub block_width: usize,
    pub block_height: usize,
    /// In a pixel.
    pub samples: usize,
    /// In a sample.
    pub bits: usize,
    pub is_float: bool,
    pub is_little_endian: bool,
    /// Whether each sample of a pixel is in blocks of its own.
    pub is_planar: bool,
    pub predictor: Predictor,
    pub offsets: Option<Field<'a>>,
    pub lengths: Option<Field<'a>>,
}

pub(super) struct Block {
    /// Its place in the lists of offsets and lengths.
    pub index: usize,
    pub left: usize,
    pub top: usize,
    /// How many of its rows lie on the page.
    pub rows: usize,
    /// Which sample of a pixel it starts with.
    pub plane: usize,
}

impl<'a> Layout<'a> {
    pub fn of(page: Directory<'a>) -> Result<Self> {
        let (width, height) = (side(page, IMAGE_WIDTH)?, side(page, IMAGE_LENGTH)?);
        let (block_width, block_height) = if page.field(TILE_WIDTH).is_some() {
            (side(page, TILE_WIDTH)?, side(page, TILE_LENGTH)?)
        } else {
            (width, side(page, ROWS_PER_STRIP).unwrap_or(height).min(height))
        };
        let samples = match page.number(SAMPLES_PER_PIXEL).unwrap_or(1) {
            0 => return Err(damaged()),
            samples @ 1..=MOST_SAMPLES => samples as usize,
            _ => return Err(unread(&format!("a TIFF with over {MOST_SAMPLES} channels"))),
        };
        let bits = bits(page, samples)?;
        let is_float = match page.number(SAMPLE_FORMAT) {
            None | Some(1 | 4) => false,
            Some(3) if bits == 32 => true,
            _ => return Err(unread("a TIFF of measured values rather than shades")),
        };
        let predictor = match page.number(PREDICTOR) {
            Some(2) if bits == 8 => Predictor::Bytes,
            Some(2) => Predictor::Samples,
            Some(3) if is_float => Predictor::Bytes,
            None | Some(0 | 1) => Predictor::None,
            _ => return Err(unread("a TIFF with a rare kind of compression")),
        };
        Ok(Self {
            width,
            height,
            block_width,
            block_height,
            samples,
            bits,
            is_float,
            is_little_endian: page.is_little_endian,
            is_planar: page.number(PLANAR_CONFIGURATION) == Some(2),
            predictor,
            offsets: page.field(TILE_OFFSETS).or(page.field(STRIP_OFFSETS)),
            lengths: page.field(TILE_BYTE_COUNTS).or(page.field(STRIP_BYTE_COUNTS)),
        })
    }

    /// Tiles may reach far beyond the page, and what they hold there is unpacked too.
    pub fn check_limits(&self) -> Result<()> {
        let (width, height) = (self.width as u64, self.height as u64);
        let covered = width.next_multiple_of(self.block_width as u64).saturating_mul(height);
        let tile = self.block_width as u64 * self.block_height as u64;
        let bytes = covered.max(tile).saturating_mul((self.samples * self.bits.div_ceil(8)) as u64);
        limits::check_pixels((width * height).max(tile), bytes)?;
        if self.block_width > WIDEST {
            Err(unread("a TIFF that is over a million pixels wide"))
        } else {
            Ok(())
        }
    }

    /// How many samples a pixel has in one block.
    pub fn block_samples(&self) -> usize {
        if self.is_planar { 1 } else { self.samples }
    }

    /// Each row of a block starts a new byte.
    pub fn row_bytes(&self) -> usize {
        (self.block_width * self.block_samples() * self.bits).div_ceil(8)
    }

    /// The blocks that hold a pixel's first `channels` samples, in the file's order.
    pub fn blocks(&self, channels: usize) -> impl Iterator<Item = Block> {
        let (across, down) = (self.width.div_ceil(self.block_width), self.height.div_ceil(self.block_height));
        let planes = if self.is_planar { channels } else { 1 };
        (0..planes * down * across).map(move |index| {
            let top = index / across % down * self.block_height;
            let rows = self.block_height.min(self.height - top);
            Block {
                index,
                left: index % across * self.block_width,
                top,
                rows,
                plane: index / (across * down),
            }
        })
    }
}

fn side(page: Directory, tag: u16) -> Result<usize> {
    match page.number(tag).map(u32::try_from) {
        Some(Ok(side @ 1..)) => Ok(side as usize),
        _ => Err(damaged()),
    }
}

fn bits(page: Directory, samples: usize) -> Result<usize> {
    let Some(field) = page.field(BITS_PER_SAMPLE) else { return Ok(1) };
    if (1..samples.min(field.count())).any(|index| field.get(index) != field.get(0)) {
        return Err(unread("a TIFF whose colours have different numbers of bits"));
    }
    match field.get(0) {
        None | Some(0) => Err(damaged()),
        Some(bits @ 1..=32) => Ok(bits as usize),
        Some(bits) => Err(unread(&format!("a TIFF with {bits} bits to a colour"))),
    }
}
