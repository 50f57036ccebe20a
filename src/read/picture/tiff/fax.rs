//! The codings of a fax, from ITU-T T.4 and T.6.
//!
//! A row is held as the places where its colour changes, starting from white. It is coded either by the lengths
//! of its runs, or by how far each change lies from one in the row above. The `fax` crate has the tables of
//! codes, but its decoders know neither rows of both kinds in one page nor rows without a code between them.

use std::convert::Infallible;

use fax::BitReader;
use fax::maps::{Mode, black, mode, white};

use crate::base::error::Result;
use crate::read::picture::refusal::{damaged, unread};

/// The code between rows is at least this many zeros and a one. No other codes make so many in a row.
const END_OF_ROW_ZEROS: usize = 11;
/// A code for this many pixels or more is followed by another for the rest of the run.
const LONG_RUN: u16 = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fax {
    /// Run lengths, with each row padded to a multiple of this many bits.
    Huffman { row_bits: usize },
    /// Run lengths, with a code before each row.
    Group3,
    /// The same, but a bit after that code says whether the row refers to the one above instead.
    Group3Mixed,
    /// Every row refers to the one above.
    Group4,
}

/// Why a row could not be read.
enum Fault {
    Garbled,
    /// The page's last code came in its place.
    PageEnded,
    /// It switches to plain pixels, which the standard allows and hardly anything writes.
    Uncompressed,
}

type Row = std::result::Result<Vec<usize>, Fault>;

/// Sets the bits of black pixels in `rows`. Gives the number of garbled rows, for which the row above stands in.
pub(super) fn unpack(mut kind: Fax, coded: &[u8], width: usize, rows: &mut [u8]) -> Result<usize> {
    // Pages taken out of a PDF may have no codes between their rows.
    if kind == Fax::Group3 && (Bits { bytes: coded, at: 0 }).skip_end_of_row().is_none() {
        kind = Fax::Huffman { row_bits: 1 };
    }
    let mut bits = Bits { bytes: coded, at: 0 };
    let (mut above, mut lost) = (Vec::new(), 0);
    // Only with a code between the rows can the next one be found after a fault.
    let can_recover = matches!(kind, Fax::Group3 | Fax::Group3Mixed);
    for row in rows.chunks_mut(width.div_ceil(8)) {
        if can_recover {
            bits.skip_end_of_row().ok_or_else(damaged)?;
        }
        let start = bits.at;
        match next_row(kind, &mut bits, &above, width) {
            Ok(changes) => above = changes,
            Err(_) if can_recover => (lost, bits.at) = (lost + 1, start),
            // Some writers leave out the white rows at the foot of a page.
            Err(Fault::PageEnded) => break,
            Err(Fault::Uncompressed) => return Err(unread("a fax with stretches that are not compressed")),
            Err(Fault::Garbled) => return Err(damaged()),
        }
        for run in above.chunks(2) {
            for x in run[0]..run.get(1).copied().unwrap_or(width) {
                row[x / 8] |= 0x80 >> (x % 8);
            }
        }
    }
    Ok(lost)
}

fn next_row(kind: Fax, bits: &mut Bits, above: &[usize], width: usize) -> Row {
    match kind {
        Fax::Huffman { row_bits } => {
            bits.at = bits.at.next_multiple_of(row_bits);
            by_runs(bits, width)
        }
        Fax::Group3 => by_runs(bits, width),
        Fax::Group3Mixed if bits.take() == Some(true) => by_runs(bits, width),
        Fax::Group3Mixed | Fax::Group4 => by_row_above(bits, above, width),
    }
}

fn by_runs(bits: &mut Bits, width: usize) -> Row {
    let (mut changes, mut x) = (Vec::new(), 0);
    while x < width {
        x = end_of_run(bits, x, is_black(&changes), width)?;
        change_at(x, &mut changes);
    }
    Ok(changes)
}

fn by_row_above(bits: &mut Bits, above: &[usize], width: usize) -> Row {
    let mut changes = Vec::new();
    // The row is known up to here. The first change may be at the very first pixel.
    let mut known: Option<usize> = None;
    while known < Some(width) {
        // The guide is the next change in the row above that is to the same colour as this row's next.
        let mut guide = above.partition_point(|&x| Some(x) <= known);
        guide += (guide + changes.len()) % 2;
        let from = known.unwrap_or(0);
        known = Some(match mode::decode(bits).ok_or(Fault::Garbled)? {
            Mode::Pass => above.get(guide + 1).copied().unwrap_or(width),
            Mode::Vertical(shift) => {
                let x = above.get(guide).unwrap_or(&width).checked_add_signed(shift.into());
                let x = x.filter(|x| (from..=width).contains(x)).ok_or(Fault::Garbled)?;
                change_at(x, &mut changes);
                x
            }
            Mode::Horizontal => {
                let mut x = from;
                for _ in 0..2 {
                    x = end_of_run(bits, x, is_black(&changes), width)?;
                    change_at(x, &mut changes);
                }
                x
            }
            Mode::Extension => return Err(Fault::Uncompressed),
            Mode::EOF => return Err(Fault::PageEnded),
        });
    }
    Ok(changes)
}

fn is_black(changes: &[usize]) -> bool {
    changes.len() % 2 == 1
}

/// Two changes at one place undo each other.
fn change_at(x: usize, changes: &mut Vec<usize>) {
    if changes.last() == Some(&x) {
        changes.pop();
    } else {
        changes.push(x);
    }
}

fn end_of_run(
    bits: &mut Bits,
    mut x: usize,
    is_black: bool,
    width: usize,
) -> std::result::Result<usize, Fault> {
    loop {
        let code = if is_black { black::decode(bits) } else { white::decode(bits) };
        let length = code.ok_or(Fault::Garbled)?;
        x += usize::from(length);
        if x > width {
            return Err(Fault::Garbled);
        }
        if length < LONG_RUN {
            return Ok(x);
        }
    }
}

/// Reads bits from the highest of each byte down.
struct Bits<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Bits<'_> {
    fn take(&mut self) -> Option<bool> {
        let bit = self.bytes.get(self.at / 8)? >> (7 - self.at % 8) & 1;
        self.at += 1;
        Some(bit == 1)
    }

    fn skip_end_of_row(&mut self) -> Option<()> {
        let mut zeros = 0;
        loop {
            if !self.take()? {
                zeros += 1;
            } else if zeros >= END_OF_ROW_ZEROS {
                return Some(());
            } else {
                zeros = 0;
            }
        }
    }
}

impl BitReader for Bits<'_> {
    type Error = Infallible;

    /// The tables look further ahead than the last code is long, so zeros follow the last byte.
    fn peek(&self, count: u8) -> Option<u16> {
        let rest = self.bytes.get(self.at / 8..)?;
        let window = u32::from_be_bytes([0, 1, 2, 3].map(|index| rest.get(index).copied().unwrap_or(0)));
        Some((u64::from(window << (self.at % 8)) >> (32 - count)) as u16)
    }

    fn consume(&mut self, count: u8) -> std::result::Result<(), Infallible> {
        self.at += usize::from(count);
        Ok(())
    }

    fn bits_to_byte_boundary(&self) -> u8 {
        (self.at.next_multiple_of(8) - self.at) as u8
    }
}
