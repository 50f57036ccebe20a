//! Point lists: rows of numbers, however they were saved.

mod body;
pub(super) mod dialect;
mod head;
mod sniff;

use super::columns::{Role, Roles};
use super::lengths::Lengths;
use super::{Axes, Purpose, airfoil, geography};
use crate::base::error::{Error, Result, Warning, counted};
use crate::model::Input;
use crate::options::{InputFormat, Options};

pub(super) fn read(text: &str, purpose: Purpose, options: &Options, input: &mut Input) -> Result<Axes> {
    let guess = sniff::guess(text, options.decimal)?;
    let head = head::read(text, &guess)?;
    let named = match &options.columns {
        Some(columns) => Some(Roles::chosen(columns, &head.headings)?),
        None => Roles::from_header(&head.headings)?,
    };
    let numbers_rows = guess.numeric.len() > 2
        && guess.numeric[0] == 0
        && head.headings.first().is_some_and(String::is_empty);
    let numeric = if guess.numeric.len() < 2 { &[0, 1] } else { &guess.numeric[usize::from(numbers_rows)..] };
    let mut roles = named.clone().unwrap_or_else(|| Roles::positional(&numeric[..2]));
    if purpose == Purpose::Heights && options.columns.is_none() {
        roles.find_heights(numeric, &head.headings);
    }
    let width = match (&options.columns, &named) {
        (Some(_), _) => usize::MAX,
        (None, Some(_)) => head.headings.len(),
        (None, None) => numeric[numeric.len() - 1] + 1,
    };
    let lengths = Lengths::new(None, options);
    let reader = body::Reader {
        lengths,
        text,
        dialect: guess.dialect,
        roles: &roles,
        header_line: head.header_line,
        width,
    };
    let mut rows = reader.read(head.data_start, &mut input.report.warnings)?;
    if rows.len() == 0 {
        return Err(Error::input("no row of numbers was found, so there is nothing to draw"));
    }
    if named.is_none() && numeric.len() > 2 && purpose == Purpose::Paths {
        input.report.warn(unnamed_columns(numeric, rows.len())?);
    }
    let other_unit = guess.unit_columns.iter().find(|(column, symbol)| {
        rows.units.has_bare
            && roles.column(Role::Layer) != Some(*column)
            && lengths.factor(symbol) != Some(1.0)
    });
    let doubts =
        [
            guess.warning,
            head.doubt(rows.len()),
            roles.unit_conflict(&head.headings, options.units),
            rows.units.doubt(lengths.bare),
            other_unit.map(|(column, symbol)| {
                Warning::assumption(format!(
                "column {} says {symbol}, but the numbers are read as {}; --units or --scale converts them",
                column + 1,
                lengths.bare.symbol()
            )).advising("units").advising("scale")
            }),
        ];
    doubts.into_iter().flatten().for_each(|doubt| input.report.warn(doubt));
    if roles.geographic {
        input.report.warn(geography::project(rows.nodes.points.iter_mut().collect(), options)?);
    }
    let stated = options.from == Some(InputFormat::Airfoil);
    let may_be_airfoil = stated || (options.from.is_none() && named.is_none() && purpose == Purpose::Paths);
    match may_be_airfoil.then(|| airfoil::outline(&rows.nodes.points, stated)).flatten() {
        Some(outline) => {
            input.report.warn(
                Warning::hint(
                    "read as an airfoil, closed at a sharp trailing edge; --from csv reads plain points",
                )
                .advising_value("from", "csv"),
            );
            input.add_points(outline, None);
        }
        None => rows.add_to(input, None, None, false),
    }
    Ok(Axes::default())
}

fn unnamed_columns(numeric: &[usize], rows: usize) -> Result<Warning> {
    let (x, y) = (numeric[0] + 1, numeric[1] + 1);
    if rows <= 3 && numeric.len() > rows + 2 {
        return Err(Error::input(format!(
            "{} of {} numbers may be points written sideways; write one point a row, or give --columns {x},{y} if it is so already",
            counted(rows, "row"),
            numeric.len()
        )));
    }
    Ok(Warning::assumption(format!(
        "columns {x} and {y} are read as x and y, and {} ignored; --columns chooses others, as in --columns {x},{y},{} for z",
        counted(numeric.len() - 2, "more column"),
        numeric[2] + 1
    )).advising("columns"))
}
