//! PDF and Illustrator files.

mod layers;
mod pages;
mod painting;
mod refusals;
mod scans;
mod text;

use fairline::{Drawing, Format, Options, Preset};

use crate::support::geometry::{assert_same_shape, line, outlines};
use crate::support::pdf::{Pdf, stream};
use crate::support::{read, warnings};

const HOOK: &str = "10 10 m 40 10 l 40 30 l S ";
const HOOK_POINTS: [(f64, f64); 3] = [(10.0, 10.0), (40.0, 10.0), (40.0, 30.0)];

fn drawn(pdf: &Pdf) -> Drawing {
    read(pdf.bytes(), &Options::default())
}

fn plotted(pdf: &Pdf) -> Drawing {
    read(pdf.bytes(), &Options::new(Preset::Plot))
}

fn said(pdf: &Pdf) -> String {
    warnings(&drawn(pdf), Format::Json, &Options::default())
}

#[track_caller]
fn assert_shows(drawing: &Drawing, wanted: &[&[(f64, f64)]]) {
    let wanted: Vec<_> = wanted.iter().map(|points| line(points)).collect();
    assert_same_shape(&outlines(drawing), &wanted, 0.002);
}

fn colours(drawing: &Drawing) -> Vec<String> {
    drawing.paths().map(|path| path.colour.unwrap().to_string()).collect()
}

/// One that clips nothing on the page.
fn form(entries: &str, content: &str) -> Vec<u8> {
    stream(&format!("/Subtype/Form/BBox[-1 -1 300 300]{entries}"), content)
}
