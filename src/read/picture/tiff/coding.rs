//! Unpacks the blocks of a TIFF page, however they are compressed.

use std::borrow::Cow;
use std::io::Read;

use flate2::read::ZlibDecoder;
use weezl::{BitOrder, LzwStatus};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::fax::{self, Fax};
use super::layout::{Block, Layout, Predictor};
use crate::base::error::Result;
use crate::read::picture::directory::Directory;
use crate::read::picture::refusal::{self, damaged, unread};

/// Tags of TIFF 6.0.
const COMPRESSION: u16 = 259;
const FILL_ORDER: u16 = 266;
const T4_OPTIONS: u16 = 292;
const JPEG_TABLES: u16 = 347;
const JPEG_INTERCHANGE_FORMAT: u16 = 513;

/// JPEG codes squares of up to this many pixels across, and some writers round a block's size up to them.
const JPEG_SQUARE: usize = 32;
const OLD_JPEG: &str = "a TIFF with an obsolete kind of JPEG compression";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    None,
    PackBits,
    Lzw,
    Deflate,
    Fax(Fax),
    Jpeg,
    /// The withdrawn scheme of TIFF 6.0, which is read if the file holds a whole JPEG picture from this offset on.
    OldJpeg(u64),
}

pub(super) struct Coding<'a> {
    method: Method,
    is_lowest_bit_first: bool,
    /// What all blocks of JPEG share, as a JPEG file without a picture.
    tables: &'a [u8],
    file: &'a [u8],
}

impl<'a> Coding<'a> {
    pub fn of(page: Directory<'a>) -> Result<Self> {
        let method = match page.number(COMPRESSION).unwrap_or(1) {
            1 => Method::None,
            2 => Method::Fax(Fax::Huffman { row_bits: 8 }),
            32771 => Method::Fax(Fax::Huffman { row_bits: 16 }),
            3 if page.number(T4_OPTIONS).unwrap_or(0) & 1 == 0 => Method::Fax(Fax::Group3),
            3 => Method::Fax(Fax::Group3Mixed),
            4 => Method::Fax(Fax::Group4),
            5 => Method::Lzw,
            6 => Method::OldJpeg(page.number(JPEG_INTERCHANGE_FORMAT).ok_or_else(|| unread(OLD_JPEG))?),
            7 => Method::Jpeg,
            8 | 32946 => Method::Deflate,
            32773 => Method::PackBits,
            other => return Err(unread(&format!("a TIFF with {} compression", name_of(other)))),
        };
        let tables = page.field(JPEG_TABLES).map_or(&[][..], |field| field.bytes);
        Ok(Self { method, is_lowest_bit_first: page.number(FILL_ORDER) == Some(2), tables, file: page.file })
    }

    pub fn is_jpeg(&self) -> bool {
        matches!(self.method, Method::Jpeg | Method::OldJpeg(_))
    }

    pub fn is_old_jpeg(&self) -> bool {
        matches!(self.method, Method::OldJpeg(_))
    }

    pub fn is_fax(&self) -> bool {
        matches!(self.method, Method::Fax(_))
    }

    /// How many bytes are read anew for each block.
    pub fn shared_bytes(&self) -> usize {
        self.tables.len()
    }

    /// Checks that the method suits the layout, and drops from that what the method overrules.
    pub fn adjust(&self, layout: &mut Layout) -> Result<()> {
        if !matches!(self.method, Method::Lzw | Method::Deflate) {
            layout.predictor = Predictor::None;
        }
        if self.is_old_jpeg() {
            (layout.block_width, layout.block_height, layout.is_planar) =
                (layout.width, layout.height, false);
        }
        if self.is_jpeg() && layout.bits != 8 {
            return Err(unread(&format!(
                "a TIFF with JPEG compression and {} bits to a colour",
                layout.bits
            )));
        }
        if self.is_fax() && layout.bits * layout.block_samples() != 1 {
            return Err(unread("a TIFF with fax compression that is not black and white"));
        }
        Ok(())
    }

    /// A block as the file has it. Some writers overstate its length or leave that out.
    pub fn data(&self, layout: &Layout, block: &Block) -> Result<&'a [u8]> {
        let (offset, length) = match self.method {
            Method::OldJpeg(offset) => (Some(offset), None),
            Method::None => (listed_offset(layout, block), Some((block.rows * layout.row_bytes()) as u64)),
            _ => (listed_offset(layout, block), layout.lengths.and_then(|lengths| lengths.get(block.index))),
        };
        let size = self.file.len() as u64;
        let Some(offset) = offset.filter(|&offset| offset < size) else { return Err(damaged()) };
        let end = offset.saturating_add(length.unwrap_or(size)).min(size);
        Ok(&self.file[offset as usize..end as usize])
    }

    /// Fills `rows`, which come as zeros, and gives the number of them that a fax has lost.
    pub fn unpack(&self, coded: &[u8], layout: &Layout, rows: &mut [u8]) -> Result<usize> {
        let coded: Cow<[u8]> = if self.is_lowest_bit_first && !self.is_jpeg() {
            coded.iter().map(|byte| byte.reverse_bits()).collect()
        } else {
            coded.into()
        };
        let done = match self.method {
            Method::None => coded.as_ref().read_exact(rows).ok(),
            Method::PackBits => unpack_bits(&coded, rows),
            Method::Lzw => unpack_lzw(&coded, rows),
            Method::Deflate => ZlibDecoder::new(coded.as_ref()).read_exact(rows).ok(),
            Method::Fax(kind) => return fax::unpack(kind, &coded, layout.block_width, rows),
            Method::Jpeg => {
                let whole = self.with_tables(&coded);
                refusal::check_jpeg_kind(&whole)?;
                unpack_jpeg(&whole, layout, rows).filter(|()| !refusal::is_jpeg_cut_off(&whole))
            }
            Method::OldJpeg(_) => Some(unpack_old_jpeg(&coded, layout, rows)?),
        };
        done.map(|()| 0).ok_or_else(damaged)
    }

    /// Joins two JPEG files, without the marker that ends the first and the one that starts the second.
    fn with_tables(&self, coded: &[u8]) -> Vec<u8> {
        match (self.tables.strip_suffix(b"\xff\xd9"), coded.strip_prefix(b"\xff\xd8")) {
            (Some(tables), Some(picture)) => [tables, picture].concat(),
            _ => coded.to_vec(),
        }
    }
}

fn listed_offset(layout: &Layout, block: &Block) -> Option<u64> {
    layout.offsets?.get(block.index)
}

fn name_of(compression: u64) -> &'static str {
    match compression {
        9 | 10 | 34661 => "JBIG",
        33003 | 33005 | 34712 => "JPEG 2000",
        34887 => "LERC",
        34925 => "LZMA",
        50000 => "Zstandard",
        50001 => "WebP",
        50002 | 52546 => "JPEG XL",
        _ => "a rare kind of",
    }
}

/// A count from 0 up stands before bytes to copy, and a negative one before a byte to repeat.
fn unpack_bits(mut coded: &[u8], mut rows: &mut [u8]) -> Option<()> {
    while !rows.is_empty() {
        let count = coded.split_off_first()?.cast_signed();
        if count == i8::MIN {
            continue;
        }
        let length = (usize::from(count.unsigned_abs()) + 1).min(rows.len());
        let run = rows.split_off_mut(..length)?;
        if count < 0 {
            run.fill(*coded.split_off_first()?);
        } else {
            run.copy_from_slice(coded.split_off(..length)?);
        }
    }
    Some(())
}

fn unpack_lzw(mut coded: &[u8], mut rows: &mut [u8]) -> Option<()> {
    // Before TIFF 6.0 the lowest bit came first, which shows in the clear code at the start.
    let mut decoder = match coded {
        [0, second, ..] if second & 1 == 1 => weezl::decode::Decoder::new(BitOrder::Lsb, 8),
        _ => weezl::decode::Decoder::with_tiff_size_switch(BitOrder::Msb, 8),
    };
    loop {
        let step = decoder.decode_bytes(coded, rows);
        coded = &coded[step.consumed_in..];
        rows = &mut rows[step.consumed_out..];
        if rows.is_empty() {
            return Some(());
        }
        if !matches!(step.status, Ok(LzwStatus::Ok)) {
            return None;
        }
    }
}

/// Leaves the colours as they are stored, since the page's tags say what they mean.
fn unpack_jpeg(coded: &[u8], layout: &Layout, rows: &mut [u8]) -> Option<()> {
    let options = DecoderOptions::default()
        .set_strict_mode(false)
        .set_max_width(layout.block_width.next_multiple_of(JPEG_SQUARE))
        .set_max_height(layout.block_height.next_multiple_of(JPEG_SQUARE));
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(coded), options);
    decoder.decode_headers().ok()?;
    let (colours, (width, height)) = (decoder.input_colorspace()?, decoder.dimensions()?);
    let row_bytes = layout.row_bytes();
    if colours.num_components() != layout.block_samples()
        || width < layout.block_width
        || height * row_bytes < rows.len()
    {
        return None;
    }
    decoder.set_options(options.jpeg_set_out_colorspace(colours));
    let pixels = decoder.decode().ok()?;
    for (row, own) in rows.chunks_mut(row_bytes).zip(pixels.chunks(width * layout.block_samples())) {
        row.copy_from_slice(own.get(..row_bytes)?);
    }
    Some(())
}

/// Writers disagreed on this scheme, so a failure says nothing of damage.
fn unpack_old_jpeg(coded: &[u8], layout: &Layout, rows: &mut [u8]) -> Result<()> {
    // Several strips hold one picture between them only if the markers that part them are in the file too.
    let has_strips = layout.offsets.is_some_and(|offsets| offsets.count() > 1);
    if refusal::is_jpeg_cut_off(coded) || has_strips && memchr::memmem::find(coded, b"\xff\xd0").is_none() {
        return Err(unread(OLD_JPEG));
    }
    unpack_jpeg(coded, layout, rows).ok_or_else(|| unread(OLD_JPEG))
}
