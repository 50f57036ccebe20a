//! GeoJSON lines and polygons.

use kurbo::Vec2;
use serde_json::Value;

use super::{Context, Reader, points};
use crate::base::colour::Colour;
use crate::base::error::{Result, Warning};
use crate::fit::spline::Nodes;

/// One line or ring, still in degrees.
pub(super) struct Feature {
    pub nodes: Nodes,
    pub layer: Option<String>,
    pub colour: Option<Colour>,
    pub is_polygon: bool,
}

const TYPES: [&str; 9] = [
    "FeatureCollection",
    "Feature",
    "GeometryCollection",
    "Point",
    "MultiPoint",
    "LineString",
    "MultiLineString",
    "Polygon",
    "MultiPolygon",
];

pub(super) fn is_geojson(object: &Value) -> bool {
    let has_content =
        ["features", "geometry", "geometries", "coordinates"].iter().any(|key| object.get(key).is_some());
    has_content && object["type"].as_str().is_some_and(|name| TYPES.contains(&name))
}

impl Reader<'_> {
    pub(super) fn geojson(&mut self, object: &Value, context: &Context) -> Result<()> {
        let members = |key: &str, reader: &mut Self| {
            context
                .child(key)
                .list(&object[key])?
                .try_for_each(|(member, context)| reader.geojson(member, &context))
        };
        let lines = |depth, closed, reader: &mut Self| {
            reader.lines(&object["coordinates"], depth, &Context { closed, ..context.child("coordinates") })
        };
        match object["type"].as_str() {
            Some("FeatureCollection") => members("features", self),
            Some("GeometryCollection") => members("geometries", self),
            Some("Feature") if object["geometry"].is_null() => Ok(()),
            Some("Feature") => {
                let (properties, first) = (&object["properties"], self.geographic.len());
                let layer = points::label(&properties["layer"]).or(context.layer.clone());
                self.geojson(&object["geometry"], &Context { layer, ..context.child("geometry") })?;
                let colour = properties["stroke"].as_str().and_then(|text| text.parse().ok());
                self.geographic[first..].iter_mut().for_each(|feature| feature.colour = colour);
                Ok(())
            }
            Some("Point" | "MultiPoint") => {
                self.input.report.warn(Warning::left_out(
                    "GeoJSON points are left out; only lines and polygons are drawn",
                ));
                Ok(())
            }
            Some("LineString") => lines(0, false, self),
            Some("MultiLineString") => lines(1, false, self),
            Some("Polygon") => lines(1, true, self),
            Some("MultiPolygon") => lines(2, true, self),
            _ => Err(context.error("this is not a GeoJSON feature or geometry")),
        }
    }

    fn lines(&mut self, value: &Value, depth: usize, context: &Context) -> Result<()> {
        if depth > 0 {
            return context
                .list(value)?
                .try_for_each(|(item, context)| self.lines(item, depth - 1, &context));
        }
        let positions =
            value.as_array().ok_or_else(|| context.error("a list of positions is expected here"))?;
        let point = |(index, position): (usize, &Value)| match (position[0].as_f64(), position[1].as_f64()) {
            (Some(longitude), Some(latitude)) => Ok(Vec2::new(longitude, latitude)),
            _ => Err(context.child(index).error("a position is a longitude and a latitude")),
        };
        let nodes =
            Nodes::new(positions.iter().enumerate().map(point).collect::<Result<_>>()?, context.closed);
        if positions.iter().any(|position| position[2].as_f64().is_some_and(|altitude| altitude != 0.0)) {
            self.input.report.warn(Warning::left_out("altitudes are left out; the map is flat"));
        }
        let (layer, is_polygon) = (context.layer.clone(), context.closed);
        self.geographic.push(Feature { nodes, layer, colour: None, is_polygon });
        Ok(())
    }
}
