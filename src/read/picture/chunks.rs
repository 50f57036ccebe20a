//! Walks through the parts of PNG, JPEG and GIF files without decoding them.

use super::directory::number_at;

pub(super) fn big_endian(bytes: &[u8], at: usize, size: usize) -> Option<u64> {
    number_at(bytes, at, size, false)
}

/// The content of the first chunk of this name, before or after the pixels.
pub(super) fn png<'a>(bytes: &'a [u8], name: &[u8; 4]) -> Option<&'a [u8]> {
    // The signature has 8 bytes. A chunk has its length and name, its content, and 4 bytes of checksum.
    let mut rest = bytes.get(8..)?;
    loop {
        let (content, after) = rest.get(8..)?.split_at_checked(big_endian(rest, 0, 4)? as usize)?;
        if &rest[4..8] == name {
            return Some(content);
        }
        rest = after.get(4..)?;
    }
}

/// Each marker of the header, with all that follows its length.
pub(super) fn jpeg(bytes: &[u8]) -> impl Iterator<Item = (u8, &[u8])> {
    let mut rest = bytes.get(2..);
    std::iter::from_fn(move || {
        let padded = rest?;
        let segment = &padded[padded.iter().position(|&byte| byte != 0xff).filter(|&count| count > 0)?..];
        rest = segment.get(1 + big_endian(segment, 1, 2)? as usize..);
        Some((segment[0], &segment[3..]))
    })
}

/// All that follows the start of a GIF's second frame, if it has one.
pub(super) fn second_gif_frame(bytes: &[u8]) -> Option<&[u8]> {
    const EXTENSION: u8 = b'!';
    const FRAME: u8 = b',';
    // The header has 13 bytes, and a frame's own has 10. The flags in each may announce a palette.
    let mut rest = bytes.get(13 + gif_palette_size(*bytes.get(10)?)..)?;
    let mut is_first = true;
    loop {
        let header = match *rest.first()? {
            EXTENSION => 2,
            // One more byte gives the size of the codes.
            FRAME if is_first => 10 + gif_palette_size(*rest.get(9)?) + 1,
            FRAME => return Some(rest),
            _ => return None,
        };
        is_first &= rest[0] != FRAME;
        rest = after_gif_blocks(rest.get(header..)?)?;
    }
}

fn gif_palette_size(flags: u8) -> usize {
    if flags & 0x80 == 0 { 0 } else { 3 * (2 << (flags & 7)) }
}

/// Each block starts with its length, and an empty one is the last.
fn after_gif_blocks(mut rest: &[u8]) -> Option<&[u8]> {
    loop {
        let length = usize::from(*rest.first()?);
        rest = rest.get(1 + length..)?;
        if length == 0 {
            return Some(rest);
        }
    }
}
