//! A list's rows, read in parallel.

use rayon::prelude::*;

use super::dialect::{self, BLANKS, Dialect, Fields, Layout, is_number, is_quantity, is_word};
use crate::base::error::{Error, Place, Result, Warning};
use crate::base::limits::{self, MAX_POINTS};
use crate::base::number::leading_number;
use crate::base::parallel;
use crate::base::text::line_at;
use crate::options::Decimal;
use crate::read::list::columns::{Role, Roles};
use crate::read::list::lengths::Lengths;
use crate::read::list::rows::{BREAK, Rows};

const CHUNK_BYTES: usize = 1 << 18;

pub(super) struct Reader<'a> {
    pub text: &'a str,
    pub dialect: Dialect,
    pub lengths: Lengths,
    pub roles: &'a Roles,
    pub header_line: Option<&'a str>,
    /// A number in this column or later means that a row has split wrongly.
    pub width: usize,
}

/// A line that is not a row of numbers.
struct Fault {
    offset: usize,
    error: Error,
    is_prose: bool,
    /// Whether rows follow it in the same chunk.
    interrupts: bool,
}

#[derive(Default)]
struct Chunk {
    rows: Rows,
    fault: Option<Fault>,
    lines_of_pairs: usize,
}

impl Reader<'_> {
    #[inline(never)]
    pub fn read(&self, start: usize, warnings: &mut Vec<Warning>) -> Result<Rows> {
        self.check_size(&self.text[start..])?;
        let mut ranges = Vec::new();
        let mut from = start;
        while from < self.text.len() {
            let least = (from + CHUNK_BYTES).min(self.text.len());
            let end = memchr::memchr(b'\n', &self.text.as_bytes()[least..])
                .map_or(self.text.len(), |at| least + at + 1);
            ranges.push(from..end);
            from = end;
        }
        let mut chunks = parallel::map(&ranges, |range| self.chunk(range.clone()));
        if let Some(index) = chunks.iter().position(|chunk| chunk.fault.is_some())
            && let Some(fault) = chunks[index].fault.take()
        {
            let place = Place::Line(line_at(self.text, fault.offset));
            let has_rows = |chunks: &[Chunk]| chunks.iter().any(|chunk| chunk.rows.len() > 0);
            if !fault.is_prose
                || fault.interrupts
                || has_rows(&chunks[index + 1..])
                || !has_rows(&chunks[..=index])
            {
                return Err(fault.error.at(place));
            }
            warnings
                .push(Warning::left_out("the text from here on is not points, and is left out").at(place));
        }
        if chunks.iter().map(|chunk| chunk.lines_of_pairs).sum::<usize>() > 1 {
            warnings.push(Warning::assumption(
                "each line of x,y pairs is a path of its own; for one path, put them on one line",
            ));
        }
        Ok(Rows::concat(chunks.into_iter().map(|chunk| chunk.rows).collect()))
    }

    /// Counts the points without storing them.
    fn check_size(&self, data: &str) -> Result<()> {
        if data.len() / 4 < MAX_POINTS {
            return Ok(());
        }
        let lines =
            data.par_lines().filter(|line| !dialect::is_blank(line) && dialect::comment(line).is_none());
        limits::check_points(lines.map(|line| self.dialect.layout.rows(line).count()).sum())
    }

    fn chunk(&self, range: std::ops::Range<usize>) -> Chunk {
        let Dialect { layout, decimal, .. } = self.dialect;
        let plain = layout == Layout::Rows && decimal == Decimal::Point && self.roles.is_plain();
        let (mut chunk, mut fields) = (Chunk::default(), Vec::new());
        let (mut offset, bytes) = (range.start, self.text.as_bytes());
        while offset < range.end {
            let before = chunk.rows.len();
            if plain
                && let Some((x, y, length)) = plain_row(&bytes[offset..range.end], self.dialect.separator)
            {
                chunk.rows.push_point(x, y);
                offset += length;
            } else {
                let end =
                    memchr::memchr(b'\n', &bytes[offset..range.end]).map_or(range.end, |at| offset + at);
                let line = self.text[offset..end].trim_end_matches('\r');
                if let Err(error) = self.line(line, &mut fields, &mut chunk) {
                    let is_prose = chunk.rows.len() == before && self.is_prose(line, &fields);
                    chunk.fault.get_or_insert(Fault { offset, error, is_prose, interrupts: false });
                }
                offset = end + 1;
            }
            if let Some(fault) = &mut chunk.fault {
                fault.interrupts = chunk.rows.len() > before;
                if fault.interrupts || !fault.is_prose {
                    break;
                }
            }
        }
        chunk
    }

    fn line<'a>(&self, line: &'a str, fields: &mut Fields<'a>, chunk: &mut Chunk) -> Result<()> {
        if dialect::is_blank(line) {
            chunk.rows.skip(1);
        } else if Some(line) == self.header_line {
            chunk.rows.skip(BREAK);
        } else if dialect::comment(line).is_none() {
            let before = chunk.rows.len();
            for row in self.dialect.layout.rows(line) {
                dialect::split(row, self.dialect.separator, fields);
                self.row(fields, &mut chunk.rows)?;
            }
            let closes_list = line.trim_end_matches([',', ' ']).ends_with("]]") || line.contains(")]");
            if self.dialect.layout == Layout::Pairs && chunk.rows.len() > before + 1 {
                chunk.lines_of_pairs += 1;
                chunk.rows.skip(BREAK);
            } else if self.dialect.layout == Layout::Tuples && closes_list {
                chunk.rows.skip(BREAK);
            }
        }
        Ok(())
    }

    fn row(&self, fields: &Fields, rows: &mut Rows) -> Result<()> {
        let text = |column: usize| fields.get(column).map_or("", AsRef::as_ref);
        let node =
            self.roles.node(|column| self.dialect.cell(text(column), self.lengths), &mut rows.units)?;
        if fields.iter().skip(self.width).any(|field| is_number(field)) {
            return Err(Error::input(format!(
                "this row has {} columns where {} are expected; look for a stray separator or decimal comma, or give --columns",
                fields.len(),
                self.width
            )));
        }
        let key = |role| self.roles.column(role).map_or("", text);
        rows.push(node, key(Role::Path), key(Role::Layer));
        Ok(())
    }

    fn is_prose(&self, line: &str, fields: &Fields) -> bool {
        let axis = |role| self.roles.column(role).and_then(|column| fields.get(column));
        let is_numeric = |role| axis(role).is_some_and(|field| is_quantity(field));
        let words = line
            .split(|c: char| c.is_whitespace() || c == self.dialect.separator)
            .filter(|word| is_word(word))
            .count();
        match (is_numeric(Role::X), is_numeric(Role::Y)) {
            (false, false) => {
                words > 0
                    && !axis(Role::X)
                        .is_some_and(|x| x.starts_with(|c: char| c.is_ascii_digit()) && words < 3)
            }
            (true, true) => false,
            _ => words >= 3 && fields.len() > self.width,
        }
    }
}

/// The commonest row, two plain numbers and a line end, with its length in bytes.
#[inline]
fn plain_row(bytes: &[u8], separator: char) -> Option<(f64, f64, usize)> {
    let (x, mut at) = leading_number(bytes)?;
    let between = char::from(*bytes.get(at)?);
    if between != separator && !(separator == BLANKS && between == '\t') {
        return None;
    }
    at += 1;
    while bytes.get(at) == Some(&b' ') {
        at += 1;
    }
    let (y, length) = leading_number(&bytes[at..])?;
    at += length;
    at += usize::from(bytes.get(at) == Some(&b'\r'));
    (bytes.get(at) == Some(&b'\n')).then_some((x, y, at + 1))
}
