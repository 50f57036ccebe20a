//! Finds how large a stream is once unpacked, without holding that much, since hayro unpacks without a limit.

use std::io::{self, Read};

use flate2::bufread::{DeflateDecoder, ZlibDecoder};
use hayro_interpret::hayro_syntax::Filter;
use hayro_interpret::hayro_syntax::object::{FromBytes, Stream};
use memchr::memmem;

use crate::base::error::{Error, Result};
use crate::base::limits::{self, MAX_INPUT_BYTES};

/// The dictionary of an index lies within this many bytes before its data.
const LONGEST_DICTIONARY: usize = 4096;
/// Deflate packs at most this many bytes into one.
const MOST_INFLATION: usize = 1032;

#[derive(Clone, Copy)]
pub(super) struct Unpacked {
    pub size: usize,
    /// Whether it unpacks to its end, and its checksum holds.
    pub is_sound: bool,
}

/// hayro reads on past some damage, where the size can no longer be counted. So a large damaged stream is refused.
pub(super) fn measure(stream: &Stream) -> Result<Unpacked> {
    let unpacked = through_filters(stream)?;
    if !unpacked.is_sound && stream.raw_data().len() > MAX_INPUT_BYTES / MOST_INFLATION {
        return Err(damaged());
    }
    Ok(unpacked)
}

pub(super) fn damaged() -> Error {
    Error::input("the PDF is damaged, and cannot be read; export it again")
}

/// Stops at a picture's own compression, whose size the picture states.
fn through_filters(stream: &Stream) -> Result<Unpacked> {
    let (mut data, filters) = (stream.raw_data(), stream.filters());
    let mut whole = Unpacked { size: data.len(), is_sound: true };
    for (index, filter) in filters.iter().enumerate() {
        let (name, step) = match filter {
            Filter::FlateDecode => ("FlateDecode", flate(&data)),
            Filter::LzwDecode => ("LZWDecode", lzw(&data)),
            Filter::RunLengthDecode => ("RunLengthDecode", run_lengths(&data)),
            // In base 85, one letter stands for four zeros.
            Filter::Ascii85Decode => {
                ("ASCII85Decode", sound(data.len() + 3 * memchr::memchr_iter(b'z', &data).count()))
            }
            Filter::AsciiHexDecode => ("ASCIIHexDecode", sound(data.len() / 2)),
            Filter::Crypt => continue,
            _ => break,
        };
        limits::check_bytes(step.size)?;
        whole = Unpacked { size: step.size, is_sound: whole.is_sound && step.is_sound };
        if index + 1 < filters.len() {
            data = unpacked(name, &data).unwrap_or_default().into();
        }
    }
    Ok(whole)
}

/// Checks the streams that hold objects and their places, which are unpacked as the file is opened.
pub(super) fn check_indexes(bytes: &[u8]) -> Result<()> {
    let (mut total, mut checked) = (0, 0);
    let mut types: Vec<usize> =
        memmem::find_iter(bytes, b"/ObjStm").chain(memmem::find_iter(bytes, b"/XRef")).collect();
    types.sort_unstable();
    for at in types {
        let before = at.saturating_sub(LONGEST_DICTIONARY).max(checked).min(at);
        let Some(start) = memmem::rfind(&bytes[before..at], b"obj").map(|found| before + found + 3) else {
            continue;
        };
        if let Some(stream) = Stream::from_bytes(bytes[start..].trim_ascii_start()) {
            total += through_filters(&stream)?.size;
            limits::check_bytes(total)?;
            checked = at + stream.raw_data().len();
        }
    }
    Ok(())
}

fn sound(size: usize) -> Unpacked {
    Unpacked { size, is_sound: true }
}

/// Has hayro apply one filter.
fn unpacked(filter: &str, data: &[u8]) -> Option<Vec<u8>> {
    let head = format!("<</Filter/{filter}/Length {}>>stream\n", data.len());
    let object = [head.as_bytes(), data, b"\nendstream"].concat();
    Some(Stream::from_bytes(&object)?.decoded().ok()?.into_owned())
}

fn flate(data: &[u8]) -> Unpacked {
    let whole = count(ZlibDecoder::new(data));
    if whole.is_sound || data.is_empty() {
        return sound(whole.size);
    }
    // Some programs leave out zlib's header, and others its checksum.
    let bare = count(DeflateDecoder::new(data));
    let mut body = DeflateDecoder::new(data.get(2..).unwrap_or_default());
    let unchecked = count(&mut body);
    let lacks_checksum = unchecked.is_sound && body.into_inner().trim_ascii().len() < 4;
    Unpacked {
        size: whole.size.max(bare.size).max(unchecked.size),
        is_sound: bare.is_sound || lacks_checksum,
    }
}

fn count(reader: impl Read) -> Unpacked {
    let most = MAX_INPUT_BYTES as u64 + 1;
    let mut limited = reader.take(most);
    let is_sound = io::copy(&mut limited, &mut io::sink()).is_ok();
    Unpacked { size: (most - limited.limit()) as usize, is_sound }
}

fn lzw(mut data: &[u8]) -> Unpacked {
    let mut decoder = weezl::decode::Decoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8);
    let (mut buffer, mut size) = (vec![0; 1 << 16], 0);
    while size <= MAX_INPUT_BYTES {
        let step = decoder.decode_bytes(data, &mut buffer);
        (data, size) = (&data[step.consumed_in..], size + step.consumed_out);
        if !matches!(step.status, Ok(weezl::LzwStatus::Ok)) {
            break;
        }
    }
    sound(size)
}

fn run_lengths(data: &[u8]) -> Unpacked {
    let (mut at, mut size) = (0, 0usize);
    while let Some(length) = data.get(at).map(|&length| usize::from(length)).filter(|&length| length != 128) {
        let (read, written) = if length < 128 { (length + 2, length + 1) } else { (2, 257 - length) };
        (at, size) = (at + read, size.saturating_add(written));
    }
    sound(size)
}
