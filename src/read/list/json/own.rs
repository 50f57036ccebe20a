//! Our own JSON output, read back as finished curves.

use std::sync::Arc;

use serde_json::Value;

use super::{Context, Reader};
use crate::base::error::Result;
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::vector::{Vec3, Vector};
use crate::model::Path;

impl Reader<'_> {
    pub(super) fn finished_path(&mut self, path: &Value, context: &Context) -> Result<()> {
        let (segments, within) = (&path["segments"], context.child("segments"));
        let curve = match segments[0][0].get(2) {
            Some(_) => curve::<Vec3>(segments, &within)?,
            None => curve::<kurbo::Vec2>(segments, &within)?,
        };
        let colour =
            path["colour"].as_str().map(str::parse).transpose().map_err(|error| context.locate(error))?;
        self.input.file.written_as = Some("json");
        let style = self.input.add(Path::Curved(Arc::new(curve)), context.layer.as_deref());
        (style.colour, style.level) = (colour, path["level"].as_f64());
        Ok(())
    }
}

fn curve<V: Vector>(segments: &Value, context: &Context) -> Result<Curve> {
    let point = |value: &Value| {
        let numbers = value
            .as_array()
            .filter(|numbers| numbers.len() == V::DIM && numbers.iter().all(Value::is_number))?;
        Some(V::from_fn(|axis| numbers[axis].as_f64().unwrap_or(0.0)))
    };
    let mut cubics: Vec<Cubic<V>> = Vec::new();
    for (index, segment) in segments.as_array().into_iter().flatten().enumerate() {
        let points =
            segment.as_array().and_then(|points| points.iter().map(point).collect::<Option<Vec<V>>>());
        let fault = |message: &str| context.child(index).error(message);
        let cubic = Cubic(
            points
                .and_then(|points| points.try_into().ok())
                .ok_or_else(|| fault("a segment is four points"))?,
        );
        if cubics.last().is_some_and(|last| last.0[3] != cubic.0[0]) {
            return Err(fault(
                "this segment does not start where the one before ends; make it a path of its own",
            ));
        }
        cubics.push(cubic);
    }
    match (cubics.first(), cubics.last()) {
        (Some(first), Some(last)) if !context.closed || first.0[0] == last.0[3] => {
            Ok(Curve::from_cubics(cubics, context.closed))
        }
        (Some(_), _) => Err(context.error("the path is closed, but does not end where it starts")),
        _ => Err(context.error("the path has no segments")),
    }
}
