//! Well-known text, alone or as a column of a table.

mod geometry;

use std::sync::Arc;

use kurbo::Vec2;

use self::geometry::{Component, Parser, Shape};
use super::columns::{Role, Roles};
use super::geography;
use super::rows::Rows;
use super::table::dialect::{self, SEPARATORS};
use crate::base::error::{Error, Place, Result, Warning};
use crate::base::limits;
use crate::base::text::line_at;
use crate::fit::spline::Nodes;
use crate::geometry::curve::{Builder, Curve};
use crate::geometry::vector::Vector;
use crate::model::{Input, Path};
use crate::options::Options;
use crate::options::columns::Heading;

/// How far down the first geometry is looked for: past titles, a header and some rows without one.
const LINES_SEARCHED: usize = 50;
/// EPSG numbers its systems of longitude and latitude in this range; 4326 is that of GPS.
const DEGREES: std::ops::Range<u32> = 4000..5000;

/// A shape with the cells of its row that group it.
struct Feature {
    shape: Shape,
    layer: String,
    path: String,
}

/// The header of a table.
struct Header {
    separator: char,
    headings: Vec<String>,
}

impl Header {
    fn new(line: &str) -> Self {
        let separator = SEPARATORS.into_iter().find(|&c| line.contains(c)).unwrap_or(',');
        Self { separator, headings: dialect::fields(line, separator).into_iter().map(String::from).collect() }
    }

    /// A title does not, and a later line may still be the header.
    fn names_geometry(&self) -> bool {
        let names = |heading: &String| {
            ["wkt", "geom", "geometry", "the_geom"].contains(&heading.trim().to_lowercase().as_str())
        };
        self.headings.len() > 1 && self.headings.iter().any(names)
    }

    fn cell(&self, row: &str, role: Role) -> String {
        let column =
            self.headings.iter().position(|text| Role::named(&Heading::new(text).name) == Some(role));
        let fields = dialect::fields(row, self.separator);
        column.and_then(|column| fields.get(column)).map(|field| field.to_string()).unwrap_or_default()
    }
}

/// Where a geometry starts within the first `length` bytes.
fn find(text: &str, length: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let starts_word =
        |at: usize| bytes[at].is_ascii_alphabetic() && (at == 0 || !bytes[at - 1].is_ascii_alphanumeric());
    (0..length).find(|&at| starts_word(at) && geometry::starts(&text[at..]))
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

/// Whether the text is WKT. A table that also has an x and a y is read by those.
pub(super) fn recognises(text: &str) -> bool {
    let mut rest = text;
    for line in text.split_inclusive('\n').take(LINES_SEARCHED) {
        if dialect::comment(line).is_none() && line.contains(|c: char| c.is_ascii_alphabetic()) {
            if find(rest, line.len()).is_some() {
                return true;
            }
            if Roles::names_axes(&Header::new(line).headings) {
                return false;
            }
        }
        rest = &rest[line.len()..];
    }
    false
}

pub(super) fn read(text: &str, options: &Options, input: &mut Input) -> Result<()> {
    limits::check_points(memchr::memchr_iter(b',', text.as_bytes()).count())?;
    let (mut features, srid) = features(text, input)?;
    if srid.is_some_and(|srid| DEGREES.contains(&srid)) {
        input.report.warn(project(&mut features, options)?);
    }
    let mut points = Rows::default();
    let has_paths = features.iter().any(|feature| matches!(feature.shape, Shape::Path { .. }));
    for Feature { shape, layer, path } in features {
        let named = Some(layer.as_str()).filter(|name| !name.is_empty());
        match shape {
            Shape::Point(node) if !has_paths => points.push(node, &path, &layer),
            Shape::Point(node) => {
                add(&[Component { nodes: vec![node], is_arcs: false }], false, named, options, input)
            }
            Shape::Path { components, closed } => add(&components, closed, named, options, input),
        }
    }
    if points.len() > 0 {
        input.report.warn(Warning::assumption("the WKT has only points, which are joined in their order"));
        points.add_to(input, None, None, false);
    }
    Ok(())
}

/// Every shape, and the reference system if one is stated.
#[inline(never)]
fn features(text: &str, input: &mut Input) -> Result<(Vec<Feature>, Option<u32>)> {
    let place = |rest: &str| Place::Line(line_at(text, text.len() - rest.len()));
    let (mut features, mut srid, mut header) = (Vec::new(), None, None);
    let (mut rest, mut first_left_out) = (text, None);
    while !rest.is_empty() {
        let start = rest;
        // The row with a mark for each geometry, whose commas would part its cells.
        let (mut row, mut shapes, mut has_geometry) = (String::new(), Vec::new(), false);
        let is_comment = dialect::comment(&rest[..line_length(rest)]).is_some();
        let mut line_end = text.len() - rest.len() + line_length(rest);
        while let Some(at) = find(rest, line_end - (text.len() - rest.len())).filter(|_| !is_comment) {
            let mut parser = Parser::new(&rest[at..]);
            parser.geometry().map_err(|error| error.at(place(parser.rest)))?;
            if srid.zip(parser.srid).is_some_and(|(first, this)| first != this) {
                return Err(
                    Error::input("this SRID differs from the one above; convert to one").at(place(rest))
                );
            }
            row.extend([&rest[..at], "_"]);
            shapes.append(&mut parser.shapes);
            (srid, rest, has_geometry) = (srid.or(parser.srid), parser.rest, true);
            if text.len() - rest.len() > line_end {
                line_end = text.len() - rest.len() + line_length(rest);
            }
        }
        let (end, below) = rest.split_once('\n').unwrap_or((rest, ""));
        row.push_str(end);
        rest = below;
        if has_geometry {
            let cell =
                |role| header.as_ref().map(|header: &Header| header.cell(&row, role)).unwrap_or_default();
            let (layer, path) = (cell(Role::Layer), cell(Role::Path));
            features.extend(shapes.into_iter().map(|shape| Feature {
                shape,
                layer: layer.clone(),
                path: path.clone(),
            }));
        } else if is_comment || !row.contains(char::is_alphanumeric) {
            continue;
        } else if features.is_empty()
            && !header.as_ref().is_some_and(Header::names_geometry)
            && !row.contains('(')
            && !row.starts_with(|c: char| c.is_ascii_digit())
        {
            header = Some(Header::new(&row));
        } else {
            first_left_out.get_or_insert(start);
        }
    }
    if let Some(line) = first_left_out {
        let message = "this line holds no geometry that WKT has, and is left out with any like it";
        input.report.warn(Warning::left_out(message).at(place(line)));
    }
    Ok((features, srid))
}

fn project(features: &mut [Feature], options: &Options) -> Result<Warning> {
    let mut nodes = Vec::new();
    for feature in features {
        match &mut feature.shape {
            Shape::Point(node) => nodes.push(node),
            Shape::Path { components, .. } => {
                nodes.extend(components.iter_mut().flat_map(|component| &mut component.nodes))
            }
        }
    }
    let mut points: Vec<Vec2> = nodes.iter().map(|node| node.point.to_vec2()).collect();
    let warning = geography::project(points.iter_mut().collect(), options)?;
    nodes.into_iter().zip(points).for_each(|(node, point)| node.point = point.to_point());
    Ok(warning)
}

/// Lines are points to smooth, as in any list. A path with an arc is finished.
fn add(components: &[Component], closed: bool, layer: Option<&str>, options: &Options, input: &mut Input) {
    let all = || components.iter().flat_map(|component| &component.nodes);
    let is_flat = all().all(|node| node.z.is_none_or(|z| z == 0.0));
    if components.iter().any(|component| component.is_arcs) {
        if !is_flat {
            input.report.warn(Warning::left_out("the heights of arcs are left out"));
        }
        input.add(Path::Curved(Arc::new(finished(components, options))), layer);
    } else if all().next().is_some() {
        let mut nodes = Nodes::new(Vec::new(), closed);
        all().for_each(|&node| nodes.push(if is_flat { node.point.into() } else { node }));
        input.add_item(vec![Path::Points(Arc::new(nodes))], layer).is_polygon = closed;
    }
}

fn finished(components: &[Component], options: &Options) -> Curve {
    let start = components[0].nodes[0].point.to_vec2();
    let mut builder = Builder::new(start);
    for component in components {
        let points: Vec<Vec2> = component.nodes.iter().map(|node| node.point.to_vec2()).collect();
        for &point in if component.is_arcs { &points[..1] } else { &points } {
            if point != builder.end() {
                builder.line_to(point);
            }
        }
        for arc in points.windows(3).step_by(2).filter(|_| component.is_arcs) {
            let [from, via, to] = [arc[0], arc[1], arc[2]];
            builder.arc_to(via, bulge(from, via, to), options.accuracy);
            builder.arc_to(to, bulge(via, to, from), options.accuracy);
        }
    }
    let closed = builder.end() == start;
    builder.finish(closed)
}

/// The bulge of the arc whose circle goes on through `other`. If that is one of its ends, it is a half circle.
fn bulge(from: Vec2, to: Vec2, other: Vec2) -> f64 {
    // An arc sweeps twice the angle that it subtends at any other point of its circle.
    let (a, b) = (from - other, to - other);
    match a.cross(b) / (a.norm() * b.norm() + a.dot(b)) {
        _ if other == from || other == to => 1.0,
        bulge if bulge.is_finite() => bulge,
        _ => 0.0,
    }
}
