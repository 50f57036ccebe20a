//! What the tests share.

pub mod camera;
pub mod command;
pub mod controller;
pub mod dense;
pub mod figures;
pub mod font;
pub mod geometry;
pub mod painter;
pub mod pdf;

use fairline::kurbo::Point;
use fairline::{Curve, Drawing, Family, Format, Machine, Node, Options, Preset, Source, Spline, WarningKind};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{RngSeed, TestRunner};

/// The same cases on every run. `EFFORT=50 cargo test` goes on for fifty times as many.
pub fn seeded(cases: u32) -> ProptestConfig {
    let cases = cases * std::env::var("EFFORT").map_or(1, |times| times.parse().unwrap());
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Some of a strategy's values, to show that a property is not skipped for all of them.
pub fn examples<S: Strategy>(strategy: S, count: usize) -> Vec<S::Value> {
    let mut runner = TestRunner::new(seeded(1));
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

/// The names of the built-in machines. A loop over none would pass.
pub fn machine_names() -> Vec<&'static str> {
    let names: Vec<_> = Machine::names().collect();
    assert!(names.len() >= 8, "only {names:?} are built in");
    names
}

/// Points in a square of 100 mm, away from the axes, no neighbours close.
pub fn scattered(count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<Point>> {
    prop::collection::vec((50.0..150.0, 50.0..150.0).prop_map(Point::from), count)
        .prop_filter("neighbours are apart", |points| {
            points.iter().zip(points.iter().cycle().skip(1)).all(|(a, b)| a.distance(*b) > 1.0)
        })
}

/// Numbers from 0 to 1 for tests that need many and no shrinking.
pub fn noise(mut state: u64) -> impl FnMut() -> f64 {
    move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1_u64 << 53) as f64
    }
}

/// The length of all paths, along the true curves.
pub fn drawn_length(drawing: &Drawing) -> f64 {
    drawing.paths().map(|path| path.curve.length()).sum()
}

const PRESETS: [Preset; 3] = [Preset::Smooth, Preset::Plot, Preset::Cut];

/// The bare command's defaults, then `plot`'s and `cut`'s. Each is printed, so that a failure shows its own.
pub fn presets() -> impl Iterator<Item = Preset> {
    PRESETS.into_iter().inspect(|preset| println!("under {preset:?}"))
}

pub fn any_preset() -> impl Strategy<Value = Preset> {
    prop::sample::select(&PRESETS[..])
}

/// The machine that a preset has unless it is given another.
pub fn usual_machine(preset: Preset) -> &'static str {
    if preset == Preset::Cut { "grbl-laser" } else { "grbl-pen" }
}

pub fn under(preset: Preset, change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::new(preset);
    change(&mut options);
    options
}

pub fn with(change: impl FnOnce(&mut Options)) -> Options {
    under(Preset::Smooth, change)
}

pub fn linear_under(preset: Preset) -> Options {
    under(preset, |options| options.curve = Family::Linear)
}

pub fn linear() -> Options {
    linear_under(Preset::Smooth)
}

pub fn fit(points: impl IntoIterator<Item = impl Into<Node>>, options: &Options) -> Curve {
    let curve = Spline::fit(points, options).unwrap().into_curve();
    assert!(curve.segment_count() > 0, "the curve has no segments");
    curve
}

/// The drawing is never empty, so what is asserted of all its paths is asserted of something.
pub fn try_read(content: impl AsRef<[u8]>, options: &Options) -> fairline::Result<Drawing> {
    let drawing = Drawing::new(&[Source::new("input", content.as_ref())], options)?;
    assert!(drawing.paths().len() > 0, "the drawing has no paths");
    Ok(drawing)
}

pub fn read(content: impl AsRef<[u8]>, options: &Options) -> Drawing {
    try_read(content, options).unwrap()
}

pub fn written(drawing: &Drawing, format: Format, options: &Options) -> String {
    let bytes = drawing.write(format, options).unwrap().into_bytes();
    assert!(!bytes.is_empty(), "nothing was written as {format:?}");
    String::from_utf8(bytes).unwrap()
}

/// G-code's commands, without comments, between bars.
pub fn barred(gcode: &str) -> String {
    gcode.lines().filter(|line| !line.starts_with(';')).collect::<Vec<_>>().join("|")
}

/// Every warning of the drawing and of one output, one a line.
pub fn warnings(drawing: &Drawing, format: Format, options: &Options) -> String {
    let output = drawing.write(format, options).unwrap();
    drawing.warnings().iter().chain(output.warnings()).map(|warning| format!("{warning}\n")).collect()
}

/// How many of the drawing's warnings are more than hints.
pub fn doubts(drawing: &Drawing) -> usize {
    drawing.warnings().iter().filter(|warning| warning.kind() != WarningKind::Hint).count()
}

/// A page of 100 mm whose user units are millimetres.
pub fn page(body: &str) -> String {
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' \
         xmlns:inkscape='http://www.inkscape.org/namespaces/inkscape' \
         width='100mm' height='100mm' viewBox='0 0 100 100' fill='none' stroke='black'>{body}</svg>"
    )
}

/// The file that a page with this body becomes.
pub fn page_written(body: &str, format: Format, options: &Options) -> String {
    written(&read(page(body), options), format, options)
}

/// The warnings on the way there.
pub fn page_warnings(body: &str, format: Format, options: &Options) -> String {
    warnings(&read(page(body), options), format, options)
}

pub fn layer(name: &str, body: &str) -> String {
    format!("<g inkscape:groupmode='layer' inkscape:label='{name}'>{body}</g>")
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

pub fn drawn(
    sheet: camera::Sheet,
    strokes: &[geometry::Polyline],
    width: f64,
    ink: [u8; 3],
) -> camera::Sheet {
    strokes.iter().fold(sheet, |sheet, stroke| sheet.draw(stroke, width, ink))
}
