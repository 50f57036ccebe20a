//! Recognises a list's dialect from a sample of its lines.

use super::dialect::{self, BLANKS, Dialect, Layout, SEPARATORS, is_number, is_quantity, magnitude, number};
use crate::base::error::{Error, Result, Warning};
use crate::options::Decimal;
use crate::read::list::lengths::is_unit;

/// Enough of a line to judge it by.
const SAMPLE_BYTES: usize = 4096;

/// The dialect, and the columns that usually hold numbers.
pub(super) struct Guess {
    pub dialect: Dialect,
    pub numeric: Vec<usize>,
    /// The columns that hold only units, with each unit.
    pub unit_columns: Vec<(usize, String)>,
    pub warning: Option<Warning>,
}

#[inline(never)]
pub(super) fn guess(text: &str, decimal: Option<Decimal>) -> Result<Guess> {
    let lines = sample(text);
    let stated = lines.first().and_then(|line| stated_separator(line));
    let layout = layout(&lines, decimal)?;
    let rows: Vec<&str> = lines.iter().flat_map(|line| layout.rows(line).take(50)).collect();
    let table = |separator: char| -> Vec<dialect::Fields> {
        let has_point =
            |fields: &dialect::Fields| fields.iter().filter(|field| is_quantity(field)).count() >= 2;
        rows.iter().map(|row| dialect::fields(row, separator)).filter(has_point).collect()
    };
    let candidates =
        SEPARATORS.into_iter().filter(|&c| c == BLANKS || rows.iter().any(|row| row.contains(c)));
    let strays = |table: &[dialect::Fields]| {
        table.iter().flatten().filter(|f| !f.is_empty() && !is_quantity(f)).count()
    };
    let (separator, table) = stated
        .map(|separator| (separator, table(separator)))
        .or_else(|| {
            candidates
                .map(|c| (c, table(c)))
                .min_by_key(|(_, table)| (usize::MAX - table.len(), strays(table)))
        })
        .filter(|(_, table)| !table.is_empty())
        .ok_or_else(|| {
            Error::input(
                "no line holds two numbers, so there is nothing to draw; --from names another format",
            )
        })?;
    let width = table.iter().map(Vec::len).max().unwrap_or(0);
    let cells = |column: usize| table.iter().filter_map(move |fields| fields.get(column)).map(AsRef::as_ref);
    let columns_of = |is_kind: fn(&str) -> bool| -> Vec<usize> {
        (0..width)
            .filter(|&column| 2 * cells(column).filter(|cell| is_kind(cell)).count() > table.len())
            .collect()
    };
    // Beside two columns of bare numbers, one like `3mm` is a note.
    let numeric =
        Some(columns_of(is_number)).filter(|bare| bare.len() >= 2).unwrap_or_else(|| columns_of(is_quantity));
    let all_cells = numeric.iter().flat_map(|&column| cells(column));
    let numbers: Vec<&str> = all_cells.map(magnitude).filter(|field| is_number(field)).collect();
    let only_units = columns_of(is_unit).into_iter().filter(|&column| cells(column).all(is_unit));
    let unit_columns =
        only_units.flat_map(|column| cells(column).map(move |unit| (column, unit.to_owned()))).collect();
    let (decimal, grouping, warning) = match decimal {
        Some(decimal) => (decimal, true, None),
        None => decimal_mark(&numbers, separator)?,
    };
    Ok(Guess { dialect: Dialect { layout, separator, decimal, grouping }, numeric, unit_columns, warning })
}

/// Excel's `sep=;` line.
pub(super) fn stated_separator(line: &str) -> Option<char> {
    let line = line.trim_start_matches('"');
    line.get(..4).filter(|start| start.eq_ignore_ascii_case("sep=")).and_then(|_| line[4..].chars().next())
}

/// Lines with content from the top, and a few from further down in case the top is all whole numbers.
fn sample(text: &str) -> Vec<&str> {
    fn clipped(line: &str) -> &str {
        let end = line
            .bytes()
            .take(SAMPLE_BYTES)
            .rposition(|byte| byte == b' ')
            .filter(|_| line.len() > SAMPLE_BYTES);
        &line[..end.unwrap_or(line.len())]
    }
    let has_content = |line: &&str| !dialect::is_blank(line) && dialect::comment(line).is_none();
    let mut lines: Vec<&str> = text.lines().filter(has_content).take(200).map(clipped).collect();
    if lines.len() == 200 {
        let starts = (1..16).filter_map(|part| text.get(text.len() / 16 * part..));
        lines.extend(starts.flat_map(|rest| rest.lines().skip(1).take(8)).filter(has_content).map(clipped));
    }
    lines
}

fn layout(lines: &[&str], decimal: Option<Decimal>) -> Result<Layout> {
    let with_digits: Vec<&str> =
        lines.iter().copied().filter(|line| line.contains(|c: char| c.is_ascii_digit())).collect();
    let most = |count: usize| 2 * count > with_digits.len() || count + 1 >= with_digits.len().max(2);
    if most(with_digits.iter().filter(|line| line.trim_start().starts_with(['(', '[', '{'])).count()) {
        return Ok(Layout::Tuples);
    }
    let is_pair = |token: &str| {
        let numbers = token.trim_end_matches([',', ';']).split(',');
        numbers.clone().count() >= 2
            && numbers.clone().all(|part| number(magnitude(part), Decimal::Point, false).is_some())
    };
    let tokens = |line: &&str| line.split_whitespace().filter(|token| is_pair(token)).count();
    let lone_number = with_digits
        .iter()
        .flat_map(|line| line.split_whitespace())
        .filter(|token| !token.contains(',') && is_number(token));
    let paired: Vec<&str> =
        with_digits.iter().copied().filter(|line| tokens(line) >= 2 && !line.contains('\t')).collect();
    if decimal == Some(Decimal::Comma)
        || paired.is_empty()
        || !most(with_digits.iter().filter(|line| tokens(line) > 0).count())
    {
        return Ok(Layout::Rows);
    }
    let all_tokens = || paired.iter().flat_map(|line| line.split_whitespace());
    let could_be_decimals = all_tokens().all(|token| number(token, Decimal::Comma, true).is_some())
        && paired.iter().all(|line| line.split_whitespace().count() == paired[0].split_whitespace().count());
    if decimal.is_some() || !could_be_decimals || (with_digits.len() == 1 && tokens(&paired[0]) >= 2) {
        return Ok(Layout::Pairs);
    }
    let leading_zero = |token: &str| token.split_once(",0").is_some_and(|(_, rest)| !rest.is_empty());
    let header = lines.len() > with_digits.len()
        && !lines[0].contains(',')
        && lines[0].split_whitespace().count() == tokens(&paired[0]);
    if header || lone_number.count() > 0 || all_tokens().any(leading_zero) {
        return Ok(Layout::Rows);
    }
    Err(Error::input(
        "a line like \"1,5 2,5\" is one point with decimal commas or two points; give --decimal comma or --decimal point",
    ))
}

/// The decimal mark, whether the other mark groups thousands, and any doubt.
fn decimal_mark(numbers: &[&str], separator: char) -> Result<(Decimal, bool, Option<Warning>)> {
    let only = |decimal, other| {
        numbers
            .iter()
            .filter(|n| number(n, decimal, true).is_some() && number(n, other, true).is_none())
            .count()
    };
    let (points, commas) = (only(Decimal::Point, Decimal::Comma), only(Decimal::Comma, Decimal::Point));
    let both_marks = numbers.iter().any(|number| number.contains('.') && number.contains(','));
    let with_comma = numbers.iter().filter(|number| number.contains(',')).count();
    let with_point = numbers.iter().any(|number| number.contains('.'));
    Ok(match (points, commas) {
        (0, 0)
            if with_comma == 0
                && separator == ';'
                && with_point
                && numbers.iter().any(|number| !number.contains('.')) =>
        {
            let doubt = "the point in a number like 1.250 is read as a decimal mark; if it groups thousands, give --decimal comma";
            (Decimal::Point, false, Some(Warning::assumption(doubt).advising_value("decimal", "comma")))
        }
        (0, 0) if with_comma == 0 => (Decimal::Point, false, None),
        (0, 0) if separator == ';' && !with_point => (Decimal::Comma, false, None),
        (0, 0) if with_comma == numbers.len() => {
            let doubt = "commas are read as decimal marks; if they group thousands, give --decimal point";
            (Decimal::Comma, false, Some(Warning::assumption(doubt).advising_value("decimal", "point")))
        }
        (0, 0) => {
            return Err(Error::input(
                "the comma in a number like 1,250 is a decimal mark or groups thousands; give --decimal comma or --decimal point",
            ));
        }
        _ if points >= commas => (Decimal::Point, both_marks, None),
        _ => (Decimal::Comma, both_marks, None),
    })
}
