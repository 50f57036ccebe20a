//! The cubics at full precision.

use std::borrow::Cow;

use serde::Serialize;

use super::Output;
use crate::base::parallel;
use crate::geometry::curve::Curve;
use crate::geometry::vector::{Vec3, Vector};
use crate::plan::{Plan, Planned};

fn value(out: &mut Vec<u8>, before: &str, value: impl Serialize) {
    out.extend_from_slice(before.as_bytes());
    // Neither numbers, strings nor a Vec's writes can fail.
    let _ = serde_json::to_writer(out, &value);
}

pub(super) fn write(plan: &Plan, output: &mut Output) {
    let curves: Vec<Cow<Curve>> =
        parallel::map(&plan.paths, |path| path.moves.curve(plan.decimals.resolution()));
    output.push("{\"units\": \"mm\", \"paths\": [\n");
    output.push_paths(curves.iter().map(|curve| curve.segment_count()), |index, steps, out| {
        let (curve, Planned { style, .. }) = (&curves[index], &plan.paths[index]);
        if steps.start == 0 {
            value(out, "{\"layer\": ", &plan.header.layers[style.layer].name);
            style.colour.into_iter().for_each(|colour| value(out, ", \"colour\": ", colour.to_string()));
            style.level.into_iter().for_each(|level| value(out, ", \"level\": ", level));
            value(out, ", \"closed\": ", curve.is_closed());
            out.extend_from_slice(b", \"segments\": [");
        }
        for segment in steps.clone() {
            // Adding zero turns -0 into 0.
            let points =
                curve.cubic::<Vec3>(segment).0.map(|point| [0, 1, 2].map(|axis| point.get(axis) + 0.0));
            let dimensions = if curve.is_spatial() { 3 } else { 2 };
            value(
                out,
                if segment == 0 { "\n" } else { ",\n" },
                points.each_ref().map(|point| &point[..dimensions]),
            );
        }
        if steps.end == curve.segment_count() {
            out.extend_from_slice(if index + 1 == curves.len() { b"]}\n" } else { b"]},\n" });
        }
    });
    output.push("]}\n");
}
