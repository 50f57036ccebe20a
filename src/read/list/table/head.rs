//! What stands above a list's data: titles, comments and the header.

use super::dialect::{self, BLANKS, Dialect, Layout, SEPARATORS, is_number, is_quantity, is_word};
use super::sniff::{self, Guess};
use crate::base::error::{Error, Place, Result, Warning};
use crate::options::Unit;
use crate::read::list::columns::Roles;

#[derive(Default)]
pub(super) struct Head<'a> {
    /// Empty without a header.
    pub headings: Vec<String>,
    pub header_line: Option<&'a str>,
    /// The byte offset of the data.
    pub data_start: usize,
    /// A lone whole number above the data, with its line: perhaps the count of points.
    count: Option<(usize, usize)>,
    /// A line that may have been read wrongly as a title or as a point, and what was done with it.
    unsure: Option<(usize, &'static str)>,
}

#[inline(never)]
pub(super) fn read<'a>(text: &'a str, guess: &Guess) -> Result<Head<'a>> {
    let Guess { dialect, numeric, .. } = guess;
    let mut head = Head::default();
    let mut fields = Vec::new();
    let (mut comments, mut title) = (Vec::new(), None);
    for (index, whole) in text.split_inclusive('\n').enumerate() {
        let line = whole.trim_end_matches(['\r', '\n']);
        if let Some(comment) = dialect::comment(line) {
            comments.push(comment);
        } else if !dialect::is_blank(line) && sniff::stated_separator(line).is_none() {
            dialect::split(dialect.layout.rows(line).next().unwrap_or(line), dialect.separator, &mut fields);
            let is_data = numeric
                .iter()
                .take(2)
                .all(|&column| fields.get(column).is_some_and(|field| is_quantity(field)));
            let names = headings(line, dialect.separator, dialect.layout);
            let numberless = !fields.iter().any(|field| is_quantity(field));
            let numbers_columns = |first: usize| {
                fields.len() > first + 1
                    && fields[first..].iter().enumerate().all(|(k, field)| *field == k.to_string())
            };
            // R leaves the column of row names out of its header.
            let lacks_row_names = line.starts_with('"') && names.len() + 1 == numeric.len();
            let names = if lacks_row_names { [vec![String::new()], names].concat() } else { names };
            if is_data {
                let next = text[head.data_start + whole.len()..].lines().next().unwrap_or("");
                if head.header_line.is_none()
                    && numbers_columns(0)
                    && next.matches('.').count() == fields.len()
                {
                    head.unsure = Some((
                        index + 1,
                        "is read as a point; if it is pandas' header, write with header=False",
                    ));
                }
                break;
            } else if head.header_line.is_none()
                && fields.first().is_some_and(|first| first.is_empty())
                && numbers_columns(1)
            {
                // pandas numbers the columns that have no names.
                (head.headings, head.header_line) = (names, Some(line));
            } else if numberless && Roles::names_axes(&names) && names.len() >= numeric.len() {
                (head.headings, head.header_line) = (names, Some(line));
            } else if head.header_line.is_some() && is_rule_or_units(&fields) {
                // A row of units belongs to the headings above it.
                head.headings
                    .iter_mut()
                    .zip(&fields)
                    .for_each(|(heading, unit)| *heading = format!("{heading} {unit}"));
            } else if let (None, [field]) = (head.header_line, &fields[..])
                && let Ok(count) = line.trim().parse::<usize>()
                && !field.is_empty()
            {
                head.count = Some((count, index + 1));
            } else if is_title(&fields, numeric, head.header_line.is_some()) {
                let ends_in_numbers = fields
                    .iter()
                    .rev()
                    .take(2)
                    .filter(|field| is_number(field.trim_matches(['(', ')', '[', ']', ' '])))
                    .count()
                    == 2;
                head.unsure = ends_in_numbers
                    .then_some((index + 1, "is taken as a title, and its numbers are left out"));
                title = numberless.then_some((names, line));
            } else {
                // A damaged first row: the reader of rows says what is wrong with it.
                break;
            }
        }
        head.data_start += whole.len();
    }
    if head.data_start >= text.len() {
        return Err(Error::input("no row of numbers was found, so there is nothing to draw"));
    }
    if head.header_line.is_none() {
        head.fall_back(&comments, title, dialect, fields.len());
    }
    Ok(head)
}

impl<'a> Head<'a> {
    /// Takes a header inside a comment, or one with names of its own, if it has a name for each column.
    fn fall_back(
        &mut self,
        comments: &[&str],
        title: Option<(Vec<String>, &'a str)>,
        dialect: &Dialect,
        width: usize,
    ) {
        let splits = |comment| SEPARATORS.map(|separator| headings(comment, separator, dialect.layout));
        let fitting = || {
            comments
                .iter()
                .rev()
                .take(50)
                .flat_map(|comment| splits(comment))
                .filter(|names| names.len() == width)
        };
        let short = |names: &Vec<String>| names.iter().all(|name| name.split_whitespace().count() <= 3);
        if let Some(names) = fitting().find(|names| short(names) && Roles::names_axes(names)) {
            self.headings = names;
        } else if let Some((names, line)) = title.filter(|(names, _)| names.len() == width) {
            (self.headings, self.header_line) = (names, Some(line));
        } else if let Some(names) = fitting().next() {
            self.headings = names;
        }
    }

    /// A warning if a line at the top could be read another way.
    pub fn doubt(&self, rows: usize) -> Option<Warning> {
        if let Some((line, fate)) = self.unsure {
            return Some(Warning::assumption(format!("this line {fate}")).at(Place::Line(line)));
        }
        let (count, line) = self.count.filter(|&(count, _)| count != rows)?;
        Some(
            Warning::left_out(format!("the lone number {count} above {rows} points is taken as a title"))
                .at(Place::Line(line)),
        )
    }
}

fn headings(line: &str, separator: char, layout: Layout) -> Vec<String> {
    let line = if layout == Layout::Tuples { line.trim().trim_matches(['(', ')', '[', ']']) } else { line };
    let mut names: Vec<String> = Vec::new();
    for field in dialect::fields(line, separator) {
        match names.last_mut() {
            Some(name) if separator == BLANKS && field.starts_with(['[', '(']) => name.push_str(&field),
            _ => names.push(field.into_owned()),
        }
    }
    names
}

fn is_rule_or_units(fields: &dialect::Fields) -> bool {
    fields.iter().all(|field| {
        let core = field.trim_matches(|c: char| !c.is_alphanumeric());
        core.parse::<Unit>().is_ok() || (core.is_empty() && field.len() != 1)
    })
}

fn is_title(fields: &dialect::Fields, numeric: &[usize], below_header: bool) -> bool {
    let axes = || numeric.iter().take(2).filter_map(|&column| fields.get(column));
    let has_words = |field: &str| field.split_whitespace().any(is_word);
    let is_short_name =
        |field: &str| field.starts_with(char::is_alphabetic) && field.ends_with(|c: char| c.is_ascii_digit());
    let no_digits = || fields.iter().all(|field| !field.contains(|c: char| c.is_ascii_digit()));
    match below_header {
        // Only a title that happened to mention x and y can stand below what looked like the header.
        true => fields.len() == 1 && has_words(&fields[0]),
        false => {
            axes().any(|field| has_words(field))
                || fields.iter().filter(|field| is_short_name(field)).count() >= 2
                || (axes().all(|field| field.is_empty()) && fields.iter().any(|field| has_words(field)))
                || (no_digits()
                    && fields.iter().all(|field| {
                        field.chars().count() <= 1 || has_words(field) || !field.contains(char::is_alphabetic)
                    }))
        }
    }
}
