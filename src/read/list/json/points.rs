//! Lists of points in JSON: pairs, objects, and parallel lists as in Quick, Draw!.

use serde_json::Value;

use super::geojson::Feature;
use super::{CONTAINERS, Context, Reader};
use crate::base::error::{Error, Result, Warning, quoted};
use crate::base::number::sole_number;
use crate::base::sort::Sort;
use crate::fit::spline::Nodes;
use crate::read::list::columns::{Cell, Role, Roles};
use crate::read::list::geography;
use crate::read::list::lengths::{Lengths, split_unit};
use crate::read::list::rows::Rows;

/// A list that starts with a number, or an object of plain values among which are numbers.
pub(super) fn is_point(value: &Value) -> bool {
    let is_number = |value: &Value| {
        let is_quantity = |text| parse(split_unit(text).map_or(text, |(number, _)| number)).is_some();
        value.is_number() || value.as_str().is_some_and(is_quantity)
    };
    match value {
        Value::Array(items) => items.first().is_some_and(is_number),
        Value::Object(fields) => {
            let holds_paths = |key: &str| {
                CONTAINERS.contains(&key)
                    || ["x", "segments", "drawing", "geometry", "features"].contains(&key)
            };
            let nested =
                fields.iter().any(|(key, value)| (value.is_array() || value.is_object()) && holds_paths(key));
            !nested && fields.values().filter(|value| is_number(value)).count() >= 2
        }
        _ => false,
    }
}

pub(super) fn label(value: &Value) -> Option<String> {
    match value {
        Value::String(text) if !text.is_empty() => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

/// Quick, Draw! rows all lie on the same spot, so each gets a layer.
pub(super) fn doodle_name(row: &Value, number: Option<usize>) -> Option<String> {
    let word = row.get("drawing").map(|_| row["word"].as_str().unwrap_or("doodle"))?;
    Some(number.map_or(word.to_owned(), |number| format!("{word} {number}")))
}

/// The values of a list, or of an object whose keys number them.
fn column(value: &Value) -> Option<Vec<Value>> {
    let Some(rows) = value.as_object() else { return value.as_array().cloned() };
    let mut rows: Vec<(u64, &Value)> =
        rows.iter().map(|(key, value)| Some((key.parse().ok()?, value))).collect::<Option<_>>()?;
    rows.order_by_key(|&(number, _)| number);
    Some(rows.into_iter().map(|(_, value)| value.clone()).collect())
}

fn parse(text: &str) -> Option<f64> {
    sole_number(text.trim().as_bytes())
}

fn cell(value: &Value, lengths: Lengths) -> Result<Cell> {
    let cell = match value {
        Value::Null => return Ok(Cell::Empty),
        Value::String(text) if text.is_empty() => return Ok(Cell::Empty),
        Value::String(text) => match split_unit(text) {
            Some((number, symbol)) => {
                parse(number).zip(lengths.factor(symbol)).map(|(number, factor)| Cell::Length(number, factor))
            }
            None => parse(text).map(Cell::Number),
        },
        _ => value.as_f64().map(Cell::Number),
    };
    let text = || value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    cell.ok_or_else(|| Error::input(format!("{} is not a number; correct it", quoted(&text()))))
}

impl Reader<'_> {
    /// `locate` adds the place of a point to an error about it.
    pub(super) fn path(
        &mut self,
        items: &[Value],
        context: &Context,
        locate: impl Fn(usize, Error) -> Error,
    ) -> Result<()> {
        let mut keys: Vec<String> = Vec::new();
        for key in items.iter().filter_map(Value::as_object).flat_map(|fields| fields.keys()) {
            if keys.len() < 256 && !keys.contains(key) {
                keys.push(key.clone());
            }
        }
        let width = items.iter().find_map(Value::as_array).map_or(0, Vec::len);
        let roles = self.roles(&keys, width).map_err(|error| locate(0, error))?;
        let mut rows = Rows::default();
        for (index, item) in items.iter().enumerate() {
            if self.options.columns.is_none() && item.as_array().is_some_and(|numbers| numbers.len() > width)
            {
                return Err(locate(
                    index,
                    Error::input(format!("this point has more numbers than the {width} of the first")),
                ));
            }
            let field = |column: usize| keys.get(column).map_or(&item[column], |key| &item[key]);
            self.push(&roles, field, &mut rows).map_err(|error| locate(index, error))?;
        }
        self.add(rows, &roles, context)
    }

    /// `{"x": [...], "y": [...]}`, or pandas' columns of numbered rows.
    pub(super) fn parallel_lists(&mut self, object: &Value, context: &Context) -> Result<()> {
        let fields = object.as_object().into_iter().flatten();
        let (keys, columns): (Vec<String>, Vec<Vec<Value>>) =
            fields.filter_map(|(key, value)| Some((key.clone(), column(value)?))).unzip();
        let lists: Vec<&Vec<Value>> = columns.iter().collect();
        let roles = self.roles(&keys, 0).map_err(|error| context.locate(error))?;
        let rows = self.zip(&roles, &lists, context)?;
        self.add(rows, &roles, context)
    }

    /// Each stroke is a list of x, a list of y and perhaps one of times.
    pub(super) fn doodle(&mut self, strokes: &Value, context: &Context) -> Result<()> {
        self.axes.y_down = true;
        let roles = Roles::positional(&[0, 1]);
        for (stroke, context) in context.list(strokes)? {
            let lists: Option<Vec<_>> = context.list(stroke)?.map(|(list, _)| list.as_array()).collect();
            let lists = lists.ok_or_else(|| context.error("a stroke is a list of x and a list of y"))?;
            let rows = self.zip(&roles, &lists, &context)?;
            self.add(rows, &roles, &context)?;
        }
        Ok(())
    }

    fn zip(&self, roles: &Roles, lists: &[&Vec<Value>], context: &Context) -> Result<Rows> {
        let length =
            |role| roles.column(role).and_then(|column| lists.get(column)).map_or(0, |list| list.len());
        let mut rows = Rows::default();
        for index in 0..length(Role::X).max(length(Role::Y)) {
            let field =
                |column: usize| lists.get(column).and_then(|list| list.get(index)).unwrap_or(&Value::Null);
            self.push(roles, field, &mut rows)
                .map_err(|error| context.error(format!("point {}: {}", index + 1, error.message())))?;
        }
        Ok(rows)
    }

    fn roles(&mut self, keys: &[String], width: usize) -> Result<Roles> {
        let roles = match &self.options.columns {
            Some(columns) => Roles::chosen(columns, keys)?,
            None if !keys.is_empty() => Roles::from_header(keys)?
                .ok_or_else(|| Error::input("the points have no x and y; name their keys with --columns"))?,
            None if width == 3 => {
                self.input.report.warn(
                    Warning::assumption("each point's third number is read as z; --columns 1,2 ignores it")
                        .advising_value("columns", "1,2"),
                );
                Roles::positional(&[0, 1, 2])
            }
            None if width > 3 => {
                return Err(Error::input(format!(
                    "{width} numbers are not one point; write [x, y] pairs, or say which are x and y with --columns"
                )));
            }
            None => Roles::positional(&[0, 1]),
        };
        if let Some(conflict) = roles.unit_conflict(keys, self.options.units) {
            self.input.report.warn(conflict);
        }
        Ok(roles)
    }

    fn push<'v>(&self, roles: &Roles, field: impl Fn(usize) -> &'v Value, rows: &mut Rows) -> Result<()> {
        let key = |role| roles.column(role).and_then(|column| label(field(column))).unwrap_or_default();
        let lengths = Lengths::new(self.axes.unit, self.options);
        let node = roles.node(|column| cell(field(column), lengths), &mut rows.units)?;
        rows.push(node, &key(Role::Path), &key(Role::Layer));
        Ok(())
    }

    fn add(&mut self, rows: Rows, roles: &Roles, context: &Context) -> Result<()> {
        if roles.geographic {
            let nodes = Nodes::new(rows.nodes.points, context.closed);
            let Context { colour, is_polygon, .. } = *context;
            self.geographic.push(Feature { nodes, layer: context.layer.clone(), colour, is_polygon });
        } else if rows.len() > 0 {
            let bare = Lengths::new(self.axes.unit, self.options).bare;
            if let Some(doubt) = rows.units.doubt(bare) {
                self.input.report.warn(doubt);
            }
            let first = self.input.scene.items.len();
            rows.add_to(self.input, context.layer.as_deref(), context.colour, context.closed);
            self.input.mark_polygons(first, context.is_polygon);
        }
        Ok(())
    }

    /// Adds the paths that were given in degrees, all on one map.
    pub(super) fn project(&mut self) -> Result<()> {
        let points: Vec<_> =
            self.geographic.iter_mut().flat_map(|feature| &mut feature.nodes.points).collect();
        if !points.is_empty() && self.options.columns.is_none() {
            self.input.report.warn(geography::project(points, self.options)?);
        }
        for feature in self.geographic.drain(..).filter(|feature| !feature.nodes.is_empty()) {
            let first = self.input.scene.items.len();
            self.input.add_points(feature.nodes, feature.layer.as_deref()).colour = feature.colour;
            self.input.mark_polygons(first, feature.is_polygon);
        }
        Ok(())
    }
}
