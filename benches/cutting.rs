//! Whole cutting jobs, from SVG to G-code, each at two sizes ten times apart.

use std::f64::consts::TAU;

use divan::Bencher;
use fairline::{Format, Options, Preset, Source, Tabs, convert};

fn main() {
    divan::Divan::default().sample_count(3).sample_size(1).config_with_args().main();
}

fn cut(bencher: Bencher, side: f64, body: &str) {
    let text = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{side}mm' height='{side}mm' viewBox='0 0 {side} {side}' \
         fill='none' stroke='black'>{body}</svg>"
    );
    let mut options = Options::new(Preset::Cut);
    (options.kerf, options.tabs) = (Some(0.15), Some(Tabs::new(2, 0.5)));
    bencher.bench(|| convert(Source::new("", text.as_bytes()), Format::Gcode, &options).unwrap());
}

/// Shapes of 8 mm with a hole each, in rows `pitch` apart.
fn cut_rows(bencher: Bencher, count: usize, pitch: f64, outline: &str) {
    let across = count.isqrt() + 1;
    let part = |at: usize| {
        let [x, y] = [at % across, at / across].map(|step| 5.0 + pitch * step as f64);
        format!("<path d='M{x} {y}{outline}'/><circle cx='{}' cy='{}' r='2'/>", x + 4.0, y + 4.0)
    };
    cut(bencher, pitch * across as f64 + 10.0, &(0..count).map(part).collect::<String>());
}

/// String art: the chords that make a cardioid.
#[divan::bench(args = [2_000, 20_000])]
fn crossing_lines(bencher: Bencher, count: usize) {
    let point = |angle: f64| format!("{:.3},{:.3}", 105.0 + 100.0 * angle.cos(), 105.0 + 100.0 * angle.sin());
    let angles = (1..count).map(|at| TAU * at as f64 / count as f64);
    let chords: String =
        angles.map(|angle| format!("<path d='M{} {}'/>", point(angle), point(2.0 * angle))).collect();
    cut(bencher, 210.0, &chords);
}

#[divan::bench(args = [1_000, 10_000])]
fn stacked_copies(bencher: Bencher, count: usize) {
    let copy = "<path fill='red' stroke='none' d='M10 10C40 0 60 20 90 10L90 90C60 70 40 99 10 90z'/>";
    cut(bencher, 100.0, &copy.repeat(count));
}

#[divan::bench(args = [1_000, 10_000])]
fn shared_edges(bencher: Bencher, count: usize) {
    cut_rows(bencher, count, 8.0, "h8v8h-8z");
}

#[divan::bench(args = [1_000, 10_000])]
fn bridges_and_gaps(bencher: Bencher, count: usize) {
    cut_rows(bencher, count, 10.0, "h8v8h-4m-.5 0h-3.5v-7.96");
}
