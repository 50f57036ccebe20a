//! `nearest` and `sample`, which print CSV.

use std::path::Path;

use fairline::{CurvePoint, Drawing, Measure, Node, Steps};

use super::args::Query;
use super::failure::Outcome;
use super::report::{self, Reporter};
use super::{convert, files, jobs, settings};

/// A place on a numbered path, and perhaps a distance from it.
type Row = (usize, CurvePoint, Option<f64>);

pub fn nearest(query: &Query, targets: &[Node]) -> Outcome {
    let drawing = drawing(query)?;
    let nearest = |&target: &Node| {
        let candidates = drawing.paths().map(|path| path.curve.nearest(target)).enumerate();
        candidates
            .min_by(|a, b| a.1.distance.total_cmp(&b.1.distance))
            .map(|(path, found)| (path, found.at, Some(found.distance)))
    };
    write(query, &targets.iter().filter_map(nearest).collect::<Vec<_>>())
}

pub fn sample(query: &Query, count: usize, step: Option<f64>, by: Measure) -> Outcome {
    let drawing = drawing(query)?;
    let samples = drawing.sample(by, step.map_or(Steps::Count(count), Steps::Every))?;
    let rows = samples
        .into_iter()
        .enumerate()
        .flat_map(|(path, samples)| samples.into_iter().map(move |at| (path, at, None)));
    write(query, &rows.collect::<Vec<_>>())
}

fn drawing(query: &Query) -> Outcome<Drawing> {
    let (inputs, options) =
        (jobs::inputs(&query.source)?, settings::options(&query.source, Some(&query.curve), None)?);
    let reporter = Reporter::new(query.source.quiet, 1);
    let drawing = convert::read_drawing(&inputs, &options, None)?;
    reporter.clear();
    let warnings =
        reporter.warnings(drawing.warnings().iter().chain(drawing.omissions()), &files::name_of(&inputs[0]));
    warnings.iter().for_each(|line| report::say(line));
    Ok(drawing)
}

fn write(query: &Query, rows: &[Row]) -> Outcome {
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
    files::write_all(&[(query.output.as_deref().unwrap_or(Path::new("-")), &content)])
}
