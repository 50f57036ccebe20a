//! JSON and JSON Lines: finds the paths in a document, whichever of the usual shapes it has.

mod geojson;
mod own;
mod points;
mod relaxed;

use kurbo::Rect;
use serde_json::Value;

use super::Axes;
use crate::base::colour::Colour;
use crate::base::error::{Error, Place, Result};
use crate::base::limits::{self, MAX_POINTS};
use crate::base::text::line_at;
use crate::model::Input;
use crate::options::Options;

/// Keys under which programs keep their paths.
const CONTAINERS: [&str; 10] = [
    "layers",
    "paths",
    "strokes",
    "lines",
    "polylines",
    "points",
    "vertices",
    "coordinates",
    "coords",
    "data",
];

struct Reader<'a> {
    options: &'a Options,
    input: &'a mut Input,
    axes: Axes,
    /// Paths in degrees, which are projected together at the end.
    geographic: Vec<geojson::Feature>,
}

/// Where a value is, and what it inherits.
#[derive(Clone, Default)]
struct Context {
    pointer: String,
    layer: Option<String>,
    closed: bool,
    is_polygon: bool,
    colour: Option<Colour>,
}

impl Context {
    fn child(&self, step: impl std::fmt::Display) -> Self {
        Self { pointer: format!("{}/{step}", self.pointer), ..self.clone() }
    }

    fn error(&self, message: impl Into<String>) -> Error {
        self.locate(Error::input(message))
    }

    fn locate(&self, error: Error) -> Error {
        if self.pointer.is_empty() { error } else { error.at(Place::Json(self.pointer.clone())) }
    }

    fn list<'v>(&self, value: &'v Value) -> Result<impl Iterator<Item = (&'v Value, Self)>> {
        let items = value.as_array().ok_or_else(|| self.error("a list is expected here"))?;
        Ok(items.iter().enumerate().map(|(index, item)| (item, self.child(index))))
    }
}

#[inline(never)]
pub(super) fn read(text: &str, options: &Options, input: &mut Input) -> Result<Axes> {
    if text.len() / 4 > MAX_POINTS {
        // Every point takes at least one comma of its own and one to part it from the next.
        limits::check_points(memchr::memchr_iter(b',', text.as_bytes()).count() / 2)?;
    }
    let strict;
    let (text, (documents, ends)) = match parse(text) {
        Ok(parsed) => (text, parsed),
        Err(_) => {
            strict = relaxed::strict(text);
            (strict.as_str(), parse(&strict)?)
        }
    };
    let on_its_line = |index: usize, error: Error| match ends.len() {
        1 => error,
        _ => error.moved_to(Place::Line(line_at(text, ends[index]))),
    };
    let mut reader = Reader { options, input, axes: Axes::default(), geographic: Vec::new() };
    if documents.len() > 1 && documents.iter().any(points::is_point) {
        reader.path(&documents, &Context::default(), on_its_line)?;
    } else {
        for (index, document) in documents.iter().enumerate() {
            let number = (documents.len() > 1).then_some(index + 1);
            let context = Context { layer: points::doodle_name(document, number), ..Context::default() };
            reader.value(document, &context).map_err(|error| on_its_line(index, error))?;
        }
    }
    reader.project()?;
    Ok(reader.axes)
}

/// Each document, and the offset at which it ends.
fn parse(text: &str) -> Result<(Vec<Value>, Vec<usize>)> {
    let mut stream = serde_json::Deserializer::from_str(text).into_iter::<Value>();
    let (mut documents, mut ends) = (Vec::new(), Vec::new());
    while let Some(document) = stream.next() {
        documents.push(document.map_err(syntax_error)?);
        ends.push(stream.byte_offset());
    }
    Ok((documents, ends))
}

fn syntax_error(error: serde_json::Error) -> Error {
    let text = error.to_string();
    let cause = text.split(" at line ").next().unwrap_or(&text);
    let advice = if error.is_eof() { "the file may be cut short" } else { "correct it" };
    Error::input(format!("the JSON is not valid at column {}: {cause}; {advice}", error.column()))
        .at(Place::Line(error.line()))
}

impl Reader<'_> {
    fn value(&mut self, value: &Value, context: &Context) -> Result<()> {
        match value {
            _ if points::is_point(value) => {
                self.path(std::slice::from_ref(value), context, |_, error| context.locate(error))
            }
            Value::Array(items) if items.iter().any(points::is_point) => {
                self.path(items, context, |index, error| context.child(index).locate(error))
            }
            Value::Array(_) => {
                context.list(value)?.try_for_each(|(item, context)| self.value(item, &context))
            }
            Value::Object(_) => self.object(value, context),
            _ => Err(context.error("a point or a list of points is expected here")),
        }
    }

    #[inline(never)]
    fn object(&mut self, object: &Value, context: &Context) -> Result<()> {
        let mut context = context.clone();
        let name = [&object["layer"], &object["name"]].into_iter().find_map(points::label);
        context.layer = name.or(context.layer);
        context.closed = object["closed"].as_bool().unwrap_or(context.closed);
        context.is_polygon = object["polygon"].as_bool().unwrap_or(context.is_polygon);
        if let Some(units) = object["units"].as_str() {
            let unit = units.parse().map_err(|error: Error| context.error(error.message()))?;
            if self.axes.unit.replace(unit).is_some_and(|above| above != unit) && self.options.units.is_none()
            {
                return Err(context.error("these units differ from those above; give one file for each"));
            }
        }
        let colour = [&object["colour"], &object["color"]].into_iter().find_map(Value::as_str);
        context.colour = colour.and_then(|text| text.parse().ok()).or(context.colour);
        if let Some([x0, y0, x1, y1]) = object["page"].as_array().map(Vec::as_slice)
            && let [Some(x0), Some(y0), Some(x1), Some(y1)] = [x0, y0, x1, y1].map(Value::as_f64)
            && x0 < x1
            && y0 < y1
        {
            self.axes.page = Some(Rect::new(x0, y0, x1, y1));
        }
        if geojson::is_geojson(object) {
            return self.geojson(object, &context);
        }
        if object["segments"].is_array() {
            return self.finished_path(object, &context);
        }
        if object["drawing"].is_array() {
            return self.doodle(&object["drawing"], &context.child("drawing"));
        }
        if [&object["x"], &object["y"]].iter().all(|column| column.is_array() || column.is_object()) {
            return self.parallel_lists(object, &context);
        }
        let keys: Vec<&str> = CONTAINERS.into_iter().filter(|key| object.get(key).is_some()).collect();
        if keys.is_empty() {
            return Err(
                context.error("no points are here; give [x, y] pairs or {\"x\": …, \"y\": …} objects")
            );
        }
        keys.into_iter().try_for_each(|key| self.value(&object[key], &context.child(key)))
    }
}
