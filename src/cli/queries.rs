//! `nearest` and `sample`, which print CSV.

use std::path::Path;

use crate::{CurvePoint, Drawing, Node};

use super::failure::{Outcome, usage};
use super::report::{self, Reporter};
use super::request::Request;
use super::{convert, files, jobs, replacing};

/// A place on a numbered path, and perhaps a distance from it.
type Row = (usize, CurvePoint, Option<f64>);

pub fn nearest(request: &Request) -> Outcome {
    let targets = request.settings.points();
    if targets.is_empty() {
        return usage("nearest needs a point; give --point X,Y");
    }
    let drawing = drawing(request)?;
    let nearest = |&target: &Node| {
        let candidates = drawing.paths().map(|path| path.curve.nearest(target)).enumerate();
        candidates
            .min_by(|a, b| a.1.distance.total_cmp(&b.1.distance))
            .map(|(path, found)| (path, found.at, Some(found.distance)))
    };
    write(request, &targets.iter().filter_map(nearest).collect::<Vec<_>>())
}

pub fn sample(request: &Request) -> Outcome {
    let (by, steps) = request.settings.steps();
    let drawing = drawing(request)?;
    let samples = drawing.sample(by, steps)?;
    let rows = samples
        .into_iter()
        .enumerate()
        .flat_map(|(path, samples)| samples.into_iter().map(move |at| (path, at, None)));
    write(request, &rows.collect::<Vec<_>>())
}

fn drawing(request: &Request) -> Outcome<Drawing> {
    let (inputs, options) = (jobs::inputs(request)?, request.options()?);
    for output in &request.outputs {
        replacing::spare(&inputs, output)?;
        replacing::spare_settings(request, output)?;
    }
    let reporter = Reporter::new(request.quiet, 1);
    let drawing = convert::read_drawing(&inputs, &options)?;
    reporter.clear();
    let warnings =
        reporter.warnings(drawing.warnings().iter().chain(drawing.omissions()), &files::name_of(&inputs[0]));
    warnings.iter().for_each(|line| report::say(line));
    Ok(drawing)
}

fn write(request: &Request, rows: &[Row]) -> Outcome {
    let (spatial, measured) =
        (rows.iter().any(|(_, at, _)| at.z.is_some()), rows.iter().any(|(.., distance)| distance.is_some()));
    let columns = [
        ("x", true),
        ("y", true),
        ("z", spatial),
        ("distance", measured),
        ("parameter", true),
        ("tx", true),
        ("ty", true),
        ("tz", spatial),
        ("curvature", true),
    ];
    let content = |sink: &mut dyn std::io::Write| {
        use std::io::Write;
        let mut sink = std::io::BufWriter::new(sink);
        let header: Vec<&str> = columns.iter().filter(|(_, shown)| *shown).map(|(name, _)| *name).collect();
        writeln!(sink, "{},path,segment,t", header.join(","))?;
        for (path, at, distance) in rows {
            let [tx, ty, tz] = at.tangent;
            let values = [
                at.point.x,
                at.point.y,
                at.z.unwrap_or(0.0),
                distance.unwrap_or(0.0),
                at.parameter,
                tx,
                ty,
                tz,
                at.curvature,
            ];
            for (value, _) in values.into_iter().zip(columns).filter(|(_, (_, shown))| *shown) {
                // Adding zero turns -0 into 0.
                write!(sink, "{},", value + 0.0)?;
            }
            writeln!(sink, "{path},{},{}", at.segment, at.t)?;
        }
        sink.flush()
    };
    files::write_all(&[(request.outputs.first().map_or(Path::new("-"), |path| path), &content)])
}
