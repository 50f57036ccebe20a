//! One benchmark for each stage. docs/speed.md has the figures.

#[path = "../tests/it/support/camera.rs"]
mod camera;
#[path = "../tests/it/support/dense.rs"]
mod dense;
mod inputs;
#[allow(dead_code)]
#[path = "../tests/it/support/painter.rs"]
mod painter;

use camera::Sheet;
use divan::Bencher;
use fairline::kurbo::{Affine, Vec2};
use fairline::{
    Contouring, Drawing, Family, Format, Levels, Options, Order, Segments, Source, Spline, Surface, Trace,
};

const SIZES: [usize; 2] = [100_000, 1_000_000];

fn main() {
    divan::Divan::default().sample_count(5).sample_size(1).config_with_args().main();
}

fn with(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

fn read(text: &str, options: &Options) -> Drawing {
    Drawing::new(&[Source::new("", text.as_bytes())], options).unwrap()
}

#[divan::bench(args = SIZES)]
fn read_list(bencher: Bencher, points: usize) {
    let text = inputs::list(points);
    bencher.bench(|| read(&text, &with(|options| options.curve = Family::Linear)));
}

#[divan::bench(args = SIZES)]
fn read_svg(bencher: Bencher, points: usize) {
    let text = inputs::svg(points);
    bencher.bench(|| read(&text, &with(|options| options.curve = Family::Linear)));
}

#[divan::bench(args = [1_000, 3_000, 100_000, 1_000_000])]
fn solve(bencher: Bencher, points: usize) {
    let points = inputs::flow(points);
    bencher.bench(|| Spline::fit(points.iter().copied(), &Options::default()));
}

#[divan::bench(args = [1_000, 3_000])]
fn solve_dense(bencher: Bencher, points: usize) {
    let points = inputs::flow(points);
    bencher.bench(|| dense::nu_spline(&points, false, 0.5, 0.0));
}

#[divan::bench(args = SIZES, sample_count = 3)]
fn tolerance_long_stroke(bencher: Bencher, points: usize) {
    let stroke = inputs::pen_stroke(points, 1);
    bencher.bench(|| Spline::fit(stroke.iter().copied(), &with(|options| options.tolerance = Some(1.0))));
}

/// `STROKES=FILE` names a point list to use instead of the made-up strokes.
#[divan::bench]
fn tolerance_doodles(bencher: Bencher) {
    let text = std::env::var("STROKES")
        .map_or_else(|_| inputs::doodles(), |file| std::fs::read_to_string(file).unwrap());
    bencher.bench(|| read(&text, &with(|options| options.tolerance = Some(1.0))));
}

/// A map of 100,000 points, with and without `--borders`.
#[divan::bench(args = [true, false])]
fn borders(bencher: Bencher, are_kept: bool) {
    let (text, options) =
        (inputs::map(), with(|options| (options.tolerance, options.borders) = (Some(0.3), Some(are_kept))));
    bencher.bench(|| read(&text, &options));
}

/// A page of 1,000 strokes, each a filled outline.
#[divan::bench]
fn centre_lines(bencher: Bencher) {
    let text = inputs::outlined_strokes(1000);
    bencher.bench(|| read(&text, &with(|options| options.trace = Trace::Centre)));
}

#[divan::bench(args = [Segments::Arcs, Segments::Lines])]
fn fit_moves(bencher: Bencher, segments: Segments) {
    let options = with(|options| (options.segments, options.order) = (Some(segments), Some(Order::Keep)));
    let drawing = read(&inputs::svg(1_000_000), &options);
    bencher.bench(|| drawing.write(Format::Gcode, &options));
}

#[divan::bench(args = [10_000, 100_000], sample_count = 3)]
fn order(bencher: Bencher, paths: usize) {
    let drawing = Drawing::from_points(inputs::ticks(paths), &Options::default()).unwrap();
    bencher.bench(|| drawing.write(Format::Gcode, &Options::default()));
}

#[divan::bench(args = [Format::Svg, Format::Dxf, Format::Json])]
fn write_cubics(bencher: Bencher, format: Format) {
    let drawing = read(&inputs::list(1_000_000), &Options::default());
    bencher.bench(|| drawing.write(format, &Options::default()).unwrap().write_to(std::io::sink()));
}

#[divan::bench]
fn edit_svg(bencher: Bencher) {
    let drawing = read(&inputs::svg(1_000_000), &Options::default());
    bencher.bench(|| drawing.write(Format::Svg, &Options::default()));
}

#[divan::bench(args = [(Surface::Grid, 250_000), (Surface::ThinPlate, 2_000), (Surface::Akima, 100_000)], sample_count = 3)]
fn contours(bencher: Bencher, (surface, points): (Surface, usize)) {
    let (text, mut how) =
        (inputs::heights(points, surface == Surface::Grid), Contouring::new(Levels::Count(20)));
    how.surface = Some(surface);
    bencher.bench(|| Drawing::contours(Source::new("", text.as_bytes()), &how, &Options::default()).unwrap());
}

/// Twelve megapixels: the doodles on an A4 sheet on a desk.
#[divan::bench]
fn trace_photo(bencher: Bencher) {
    let place = |seed: u64| Vec2::new(300.0 + 260.0 * (seed % 8) as f64, 300.0 + 370.0 * (seed / 8) as f64);
    let sheet = (0..64).fold(Sheet::new(2400, 3200, camera::WHITE), |sheet, seed| {
        let stroke: Vec<_> =
            inputs::pen_stroke(80, seed).iter().map(|&at| Affine::scale(5.0) * at + place(seed)).collect();
        sheet.draw(&stroke, 7.0, camera::BLACK)
    });
    let photo = sheet.on_desk().photographed().saved(image::ImageFormat::Jpeg);
    bencher.bench(|| Drawing::new(&[Source::new("", &photo)], &Options::default()).unwrap());
}

#[divan::bench(args = [1000, 3500])]
fn trace_logo(bencher: Bencher, side: u32) {
    let logo = painter::logo(side).saved(image::ImageFormat::Png);
    bencher.bench(|| Drawing::new(&[Source::new("", &logo)], &Options::default()).unwrap());
}
