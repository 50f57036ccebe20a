//! How a list writes its rows: the separator, the decimal mark, quotes and brackets.

use std::borrow::Cow;

use crate::base::error::{Error, Result, quoted};
use crate::base::number::sole_number;
use crate::options::Decimal;
use crate::read::list::columns::Cell;
use crate::read::list::lengths::{Lengths, is_unit, split_unit};

/// Stands for any run of blanks.
pub(super) const BLANKS: char = ' ';
/// In order of preference, where several fit equally.
pub(in crate::read::list) const SEPARATORS: [char; 5] = [';', '\t', '|', ',', BLANKS];

/// How points are laid out on a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Layout {
    /// One point a line.
    Rows,
    /// Each point in brackets.
    Tuples,
    /// `x,y x,y`.
    Pairs,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Dialect {
    pub layout: Layout,
    pub separator: char,
    pub decimal: Decimal,
    /// Whether the other mark may group thousands.
    pub grouping: bool,
}

pub(in crate::read::list) type Fields<'a> = Vec<Cow<'a, str>>;

/// The comment's text, if the line is one.
pub(in crate::read::list) fn comment(line: &str) -> Option<&str> {
    const SPREADSHEET_ERRORS: [&str; 8] =
        ["#N/A", "#DIV/0", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#WERT!", "#NV"];
    // Spreadsheets put quotes around a comment that holds their separator.
    let line = line.trim_start().trim_start_matches('"');
    let is_comment = line.starts_with(['#', '%']) || line.starts_with("//");
    (is_comment && !SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error)))
        .then(|| line.trim_start_matches(['#', '%', '/']))
}

/// Whether the line holds nothing but separators and the brackets around a list.
pub(super) fn is_blank(line: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() || ",;|\"[]\u{1a}".contains(c))
}

/// Splits at the separator, honouring quotes. Empty fields at the end are dropped.
pub(in crate::read::list) fn fields(row: &str, separator: char) -> Fields<'_> {
    let mut fields = Vec::new();
    split(row, separator, &mut fields);
    fields
}

/// The same into a list that is used again for each row.
pub(super) fn split<'a>(row: &'a str, separator: char, fields: &mut Fields<'a>) {
    let separates = |c: char| c == separator || (separator == BLANKS && c.is_whitespace());
    let pads = |c: char| c.is_whitespace() && (separator == BLANKS || c != separator);
    fields.clear();
    let mut rest = row.trim_start_matches(pads);
    while !rest.is_empty() && !rest.starts_with("# ") {
        let quote = rest.chars().next().filter(|c| matches!(c, '"' | '\''));
        let closed = quote.and_then(|quote| {
            let mut ends = rest.match_indices(quote).skip(1).map(|(at, _)| at);
            ends.find(|&at| {
                rest[at + 1..]
                    .trim_start_matches(|c| pads(c) && !separates(c))
                    .chars()
                    .next()
                    .is_none_or(separates)
            })
        });
        let end =
            rest[closed.unwrap_or(0)..].find(separates).map_or(rest.len(), |at| at + closed.unwrap_or(0));
        if let (None, Some((field, _))) = (closed, rest[..end].split_once(" # ")) {
            fields.push(field.trim().into());
            break;
        }
        fields.push(match closed {
            Some(at) if rest[1..at].contains('"') => rest[1..at].replace("\"\"", "\"").into(),
            Some(at) => rest[1..at].trim().into(),
            None => rest[..end].trim().into(),
        });
        let after = &rest[end..];
        rest = after.strip_prefix(separates).unwrap_or(after).trim_start_matches(pads);
    }
    while fields.last().is_some_and(|field| field.is_empty()) {
        fields.pop();
    }
    if separator == BLANKS && fields.len() >= 4 {
        attach_units(fields);
    }
}

/// Makes two cells of `1 cm 2 cm`. A single unit may be meant for the whole row, and stays a cell.
fn attach_units(fields: &mut Fields) {
    let is_pair = |pair: &[Cow<str>]| {
        pair[1].ends_with(char::is_alphabetic) && is_unit(&pair[1]) && is_number(&pair[0])
    };
    if fields.windows(2).filter(|pair| is_pair(pair)).count() >= 2 {
        for index in (1..fields.len()).rev() {
            if index < fields.len() && is_pair(&fields[index - 1..=index]) {
                let unit = fields.remove(index);
                fields[index - 1] += unit;
            }
        }
    }
}

impl Layout {
    /// The text of each point on the line.
    pub fn rows(self, line: &str) -> impl Iterator<Item = &str> {
        let (mut rest, mut done) = (line, false);
        std::iter::from_fn(move || {
            let between = |c: char| c.is_whitespace() || ",;[](){}".contains(c);
            let row = match self {
                Self::Rows => return (!std::mem::replace(&mut done, true)).then_some(line),
                Self::Pairs => {
                    rest = rest.trim_start_matches(between);
                    rest.split(char::is_whitespace).next()?
                }
                Self::Tuples => {
                    rest = rest.trim_start_matches(between);
                    rest.split([')', ']', '}']).next()?
                }
            };
            rest = &rest[row.len()..];
            Some(row.trim_end_matches(';')).filter(|row| !row.is_empty() && !row.starts_with('#'))
        })
    }
}

impl Dialect {
    pub fn cell(&self, field: &str, lengths: Lengths) -> Result<Cell> {
        if field.is_empty() {
            return Ok(Cell::Empty);
        }
        let with_unit = split_unit(field).filter(|(number, _)| is_number(number));
        match with_unit.and_then(|(number, symbol)| Some((number, lengths.factor(symbol)?))) {
            Some((number, factor)) => Ok(Cell::Length(self.number(number)?, factor)),
            None => self.number(field).map(Cell::Number),
        }
    }

    fn number(&self, field: &str) -> Result<f64> {
        let parsed = number(field, self.decimal, self.grouping);
        parsed.ok_or_else(|| match is_number(field) {
            true => Error::input(format!(
                "{} does not have the decimal mark of the other rows; correct it, or give --decimal",
                quoted(field)
            )),
            false => Error::input(format!("{} is not a number; correct it or remove the row", quoted(field))),
        })
    }
}

pub(super) fn number(field: &str, decimal: Decimal, grouping: bool) -> Option<f64> {
    let (mark, other) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    if let Some(value) = sole_number(field.as_bytes()).filter(|_| decimal == Decimal::Point) {
        return Some(value);
    }
    let text = field.replace(['\u{2212}', '\u{2013}'], "-");
    let (whole, fraction) = text.split_at(text.find(mark).unwrap_or(text.len()));
    let groups = |c: char| (grouping && c == other) || "'’\u{a0}\u{202f}".contains(c);
    let mut parts = whole.trim_start_matches(['-', '+']).split(groups);
    let leading = parts.next().is_some_and(|part| (1..=3).contains(&part.len()) && !part.starts_with('0'));
    let grouped = leading && parts.all(|part| part.len() == 3);
    let whole = if grouped { whole.replace(groups, "") } else { whole.to_owned() };
    let plain = whole + fraction;
    // Fortran writes its exponents with a D.
    sole_number(plain.replace(mark, ".").replace(['D', 'd'], "e").as_bytes())
        .filter(|_| !plain.contains(other))
}

/// Whether it is a number in any dialect.
pub(super) fn is_number(field: &str) -> bool {
    field.len() < 400
        && [Decimal::Point, Decimal::Comma].into_iter().any(|decimal| number(field, decimal, true).is_some())
}

/// The field without its unit, if it has one.
pub(super) fn magnitude(field: &str) -> &str {
    split_unit(field).map_or(field, |(number, _)| number)
}

/// Whether it is a number, with or without a unit.
pub(super) fn is_quantity(field: &str) -> bool {
    is_number(magnitude(field))
}

/// Whether it reads as a word, and so not as a mistyped or missing number.
pub(super) fn is_word(field: &str) -> bool {
    const MISSING: [&str; 8] = ["nan", "inf", "infinity", "na", "n/a", "null", "none", "nil"];
    let letters = field.chars().filter(|c| c.is_alphabetic()).count();
    let starts_as_number = field.starts_with(|c: char| c.is_ascii_digit() || "+-.#".contains(c));
    let digits = field.chars().filter(char::is_ascii_digit).count();
    !starts_as_number
        && (letters > 1 || (letters == 1 && digits > 2))
        && !MISSING.iter().any(|word| field.eq_ignore_ascii_case(word))
}
