//! Hiding, welding, hatching and clipping, each at two sizes ten times apart.

use divan::Bencher;
use fairline::{Drawing, Hatch, Options, Preset, Source};

fn main() {
    divan::Divan::default().sample_count(3).sample_size(1).config_with_args().main();
}

/// Numbers from 0 to 1 that fill a square evenly: Roberts' R₂ sequence, and the golden ratio's for a third.
fn spread(index: usize) -> [f64; 3] {
    [0.754_877_666_2, 0.569_840_291_0, 0.618_033_988_7].map(|step| (index as f64 * step).fract())
}

fn sheet(side: f64, body: &str) -> String {
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{side}mm' height='{side}mm' viewBox='0 0 {side} {side}' \
         fill='none' stroke='black'>{body}</svg>"
    )
}

/// Discs of 2 to 10 mm radius, about six deep whatever their number.
fn discs(count: usize, paint: &str) -> String {
    let room = 4.0 * (count as f64).sqrt();
    let disc = |[x, y, size]: [f64; 3]| {
        let (x, y, radius) = (10.0 + room * x, 10.0 + room * y, 2.0 + 8.0 * size);
        format!("<circle cx='{x:.3}' cy='{y:.3}' r='{radius:.3}' {paint}/>")
    };
    sheet(room + 20.0, &(0..count).map(spread).map(disc).collect::<String>())
}

fn draw(bencher: Bencher, text: &str, options: &Options) {
    bencher.bench(|| Drawing::new(&[Source::new("", text.as_bytes())], options).unwrap());
}

#[divan::bench(args = [2_000, 20_000])]
fn hide(bencher: Bencher, count: usize) {
    draw(bencher, &discs(count, "fill='white'"), &Options::new(Preset::Plot));
}

#[divan::bench(args = [2_000, 20_000])]
fn weld(bencher: Bencher, count: usize) {
    draw(bencher, &discs(count, "fill='black' stroke='none'"), &Options::new(Preset::Cut));
}

#[divan::bench(args = [2_000, 20_000])]
fn hatch(bencher: Bencher, count: usize) {
    let mut options = Options::new(Preset::Plot);
    options.hatch = Some(Hatch::new(0.5, 45.0));
    draw(bencher, &discs(count, "fill='red'"), &options);
}

/// Black and white discs, one within another.
#[divan::bench(args = [100, 1_000])]
fn rings(bencher: Bencher, count: usize) {
    let ring = |index: usize| {
        let (radius, fill) = (100.0 * (count - index) as f64 / count as f64, ["black", "white"][index % 2]);
        format!("<circle cx='105' cy='105' r='{radius:.3}' fill='{fill}' stroke='none'/>")
    };
    draw(bencher, &sheet(210.0, &(0..count).map(ring).collect::<String>()), &Options::new(Preset::Plot));
}

/// One fill.
#[divan::bench(args = [20_000, 200_000])]
fn subpaths(bencher: Bencher, count: usize) {
    let across = count.isqrt() + 1;
    let chip = |index: usize| {
        format!("M{} {}l3 .5l-1 2.5l-1.5-1z", 6 + 4 * (index % across), 6 + 4 * (index / across))
    };
    let body = format!("<path fill='black' stroke='none' d='{}'/>", (0..count).map(chip).collect::<String>());
    draw(bencher, &sheet(4.0 * across as f64 + 10.0, &body), &Options::new(Preset::Plot));
}

/// Polylines with a clip each, across a clip with two and a half times as many points as there are lines.
#[divan::bench(args = [2_000, 20_000])]
fn clip(bencher: Bencher, count: usize) {
    let corners = count * 5 / 2;
    let corner = |index: usize| {
        let (sin, cos) = (std::f64::consts::TAU * index as f64 / corners as f64).sin_cos();
        format!("{:.4},{:.4} ", 500.0 + 450.0 * cos, 500.0 + 450.0 * sin)
    };
    let line = |[x, y, _]: [f64; 3]| {
        format!("<polyline clip-path='url(#b)' points='{:.2},20 400,400 500,{:.2}'/>", 1000.0 * x, 1000.0 * y)
    };
    let (outline, lines): (String, String) =
        ((0..corners).map(corner).collect(), (0..count).map(spread).map(line).collect());
    let body = format!(
        "<clipPath id='a'><polygon points='{outline}'/></clipPath>\
         <clipPath id='b'><rect width='990' height='990'/></clipPath><g clip-path='url(#a)'>{lines}</g>"
    );
    draw(bencher, &sheet(1000.0, &body), &Options::default());
}
