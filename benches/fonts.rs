//! The time for a page of single-line text, and the segments for the outlines of letters at equal error, beside kurbo's
//! optimising simplifier.
//!
//! `FONTS="DejaVu Sans,DejaVu Serif"` names the system's fonts to use. docs/sketches.md has the figures.

use divan::Bencher;
use fairline::kurbo::simplify::{SimplifyOptLevel, SimplifyOptions, simplify_bezpath};
use fairline::kurbo::{BezPath, ParamCurve, ParamCurveNearest, PathSeg};
use fairline::{Drawing, Format, Options, Preset, Source, TextMode, convert};

const LETTERS: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
/// In millimetres, for letters of 100 mm to the em.
const ERRORS: [f64; 3] = [0.05, 0.1, 0.2];
/// In radians. By default kurbo takes the kinks that a font's rounding leaves for corners, which costs it segments.
const KURBO_CORNER: f64 = 0.05;
/// Each segment is measured at this many places.
const PLACES: u32 = 24;

fn read(body: &str, options: &Options) -> Vec<BezPath> {
    let svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='9000mm' height='200mm' viewBox='0 0 9000 200'>{body}</svg>"
    );
    let drawing = Drawing::new(&[Source::new("", svg.as_bytes())], options).unwrap();
    drawing.paths().map(|path| path.curve.to_bez_path()).collect()
}

/// With its straight cubics as lines, as the font has them.
fn with_lines(outline: &BezPath) -> BezPath {
    let segment = |cubic: fairline::kurbo::CubicBez| {
        let chord = fairline::kurbo::Line::new(cubic.p0, cubic.p3);
        let is_line =
            [cubic.p1, cubic.p2].iter().all(|&handle| chord.nearest(handle, 0.0).distance_sq < 1e-16);
        if is_line { PathSeg::Line(chord) } else { PathSeg::Cubic(cubic) }
    };
    let mut path = BezPath::from_path_segments(outline.segments().map(|own| segment(own.to_cubic())));
    path.close_path();
    path
}

fn farthest(from: &BezPath, to: &BezPath) -> f64 {
    let points =
        from.segments().flat_map(|own| (0..PLACES).map(move |k| own.eval(f64::from(k) / f64::from(PLACES))));
    let squared =
        |point| to.segments().map(|other| other.nearest(point, 1e-6).distance_sq).fold(f64::MAX, f64::min);
    points.map(squared).fold(0.0, f64::max).sqrt()
}

/// For each of the errors, the fewest segments that any tolerance gives an outline within it, summed over outlines.
fn fewest(outlines: &[BezPath], simplify: impl Fn(&BezPath, f64) -> BezPath) -> [usize; 3] {
    let mut sums = [0; 3];
    for outline in outlines {
        let tolerances = (-6..=6).map(|step| ERRORS[1] * 2_f64.powf(f64::from(step) / 3.0));
        let measure = |fewer: BezPath| {
            (farthest(outline, &fewer).max(farthest(&fewer, outline)), fewer.segments().count())
        };
        let tries: Vec<(f64, usize)> =
            tolerances.map(|tolerance| measure(simplify(outline, tolerance))).collect();
        for (sum, error) in sums.iter_mut().zip(ERRORS) {
            let counts = tries.iter().filter(|(distance, _)| *distance <= error).map(|&(_, count)| count);
            *sum += counts.fold(outline.segments().count(), usize::min);
        }
    }
    sums
}

fn by_fairline(outline: &BezPath, tolerance: f64) -> BezPath {
    let mut options = Options::default();
    options.tolerance = Some(tolerance);
    read(&format!("<path transform='matrix(1 0 0 -1 0 200)' d='{}'/>", outline.to_svg()), &options).remove(0)
}

fn by_kurbo(outline: &BezPath, tolerance: f64) -> BezPath {
    let options = SimplifyOptions::default().opt_level(SimplifyOptLevel::Optimize).angle_thresh(KURBO_CORNER);
    simplify_bezpath(outline.iter(), tolerance, &options)
}

/// 4,960 letters of 62 glyphs, from SVG to a plotter's G-code.
#[divan::bench]
fn single_line_page(bencher: Bencher) {
    let lines: String =
        (0..80).map(|line| format!("<text x='5' y='{}'>{LETTERS}</text>", 8 + 5 * line)).collect();
    let svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='297mm' height='420mm' viewBox='0 0 297 420' \
         font-family='DejaVu Serif' font-size='4' fill='black'>{lines}</svg>"
    );
    let mut options = Options::new(Preset::Plot);
    options.text = Some(TextMode::Centre);
    bencher.bench(|| convert(Source::new("", svg.as_bytes()), Format::Gcode, &options).unwrap());
}

fn main() {
    divan::Divan::default().sample_count(3).sample_size(1).config_with_args().main();
    // Counting takes long, so it is left out if a benchmark is named.
    if std::env::args().skip(1).all(|argument| argument.starts_with('-')) {
        count_segments();
    }
}

fn count_segments() {
    println!("segments within {ERRORS:?} mm");
    for font in std::env::var("FONTS").unwrap_or("DejaVu Sans,DejaVu Serif".to_owned()).split(',') {
        let text = format!("<text y='150' font-size='100' font-family='{font}'>{LETTERS}</text>");
        let outlines: Vec<BezPath> = read(&text, &Options::default()).iter().map(with_lines).collect();
        let drawn: usize = outlines.iter().map(|outline| outline.segments().count()).sum();
        let (ours, theirs) = (fewest(&outlines, by_fairline), fewest(&outlines, by_kurbo));
        println!("{font}: {drawn} as drawn, fairline {ours:?}, kurbo {theirs:?}");
    }
}
