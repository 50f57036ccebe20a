//! Made-up inputs of any size, the same on every run.

use fairline::kurbo::{Point, Vec2};

/// Numbers from 0 to 1.
fn noise(mut state: u64) -> impl FnMut() -> f64 {
    move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1_u64 << 53) as f64
    }
}

/// A harmonograph's trace on a page of 300 mm, with points about 3 mm apart.
pub fn flow(count: usize) -> Vec<Point> {
    let swing = |t: f64, slow: f64, fast: f64| 150.0 + 95.0 * (slow * t).sin() + 45.0 * (fast * t).cos();
    (0..count)
        .map(|k| k as f64 / 20.0)
        .map(|t| Point::new(swing(t, 0.29, 1.61), swing(t, 0.21, 1.27)))
        .collect()
}

fn text(points: &[Point], end: char) -> String {
    points.iter().map(|point| format!("{:.3},{:.3}{end}", point.x, point.y)).collect()
}

pub fn list(count: usize) -> String {
    text(&flow(count), '\n')
}

/// Polylines of 100 points.
pub fn svg(count: usize) -> String {
    let lines: String = flow(count)
        .chunks(100)
        .map(|points| format!("<polyline fill='none' stroke='black' points='{}'/>\n", text(points, ' ')))
        .collect();
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='300mm' height='300mm' viewBox='0 0 300 300'>{lines}</svg>"
    )
}

/// A wandering pen, sampled every 0.7 mm with 0.4 mm of jitter.
pub fn pen_stroke(count: usize, seed: u64) -> Vec<Point> {
    let (mut random, mut at, mut heading, mut turn) = (noise(seed), Point::ZERO, 0.0, 0.0);
    let step = |_| {
        turn = 0.95 * turn + 0.04 * (random() - 0.5);
        heading += turn + if random() < 0.004 { 2.0 } else { 0.0 };
        at += Vec2::from_angle(heading) * 0.7;
        at + Vec2::new(random(), random()) * 0.4
    };
    (0..count).map(step).collect()
}

pub fn doodles() -> String {
    (0..200).map(|seed| text(&pen_stroke(80, seed), '\n') + "\n").collect()
}

/// 100 countries of 1,000 points each, with borders that are ragged at every scale.
pub fn map() -> String {
    let place = |column: u32, row: u32| {
        let at = Vec2::new(f64::from(column), f64::from(row)) * 0.12;
        let ripple = |octave: i32| {
            let (pitch, turn) = (2.1_f64.powi(octave) / 9.0, Vec2::from_angle(f64::from(octave) * 2.4));
            Vec2::new((pitch * at.dot(turn)).sin(), (pitch * at.cross(turn) + 1.0).sin()) * (0.22 / pitch)
        };
        (0..7).map(ripple).fold(at, |sum, ripple| sum + ripple).to_point()
    };
    let country = |number: u32| {
        let (left, bottom) = (number % 10 * 250, number / 10 * 250);
        let sides = [(0, 0, 1, 0), (250, 0, 0, 1), (250, 250, -1, 0), (0, 250, 0, -1)];
        let side = |(x, y, right, up): (i32, i32, i32, i32)| {
            (0..250).map(move |step| place(left + (x + right * step) as u32, bottom + (y + up * step) as u32))
        };
        let ring: Vec<Point> = sides.into_iter().flat_map(side).chain([place(left, bottom)]).collect();
        text(&ring, '\n') + "\n"
    };
    (0..100).map(country).collect()
}

/// Wavy strokes of 20 mm, as a drawing app writes them: up one side and down the other.
pub fn outlined_strokes(count: usize) -> String {
    let stroke = |number: usize| {
        let side = |(step, across): (u32, f64)| {
            let t = f64::from(step) / 60.0;
            let (x, y) = ((number % 40) as f64 * 22.0 + 20.0 * t, (number / 40) as f64 * 8.0 + 4.0);
            Point::new(x, y + 2.0 * (9.0 * t + number as f64).sin() + across * (0.2 + t * (1.0 - t)))
        };
        let steps = (0..=60).map(|step| (step, 1.0)).chain((0..=60).rev().map(|step| (step, -1.0)));
        format!("<polygon fill='black' points='{}'/>\n", text(&steps.map(side).collect::<Vec<_>>(), ' '))
    };
    let strokes: String = (0..count).map(stroke).collect();
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='900mm' height='900mm' viewBox='0 0 900 900'>{strokes}</svg>"
    )
}

/// Short lines, scattered evenly.
pub fn ticks(count: usize) -> Vec<[Point; 2]> {
    let (mut random, side) = (noise(1), 6.0 * (count as f64).sqrt());
    let tick = |_| {
        let from = Point::new(4.0 + side * random(), 4.0 + side * random());
        [from, from + Vec2::from_angle(6.3 * random()) * 4.0]
    };
    (0..count).map(tick).collect()
}

/// Rolling hills on a square of 200 mm.
pub fn heights(count: usize, on_mesh: bool) -> String {
    let (mut random, side) = (noise(1), count.isqrt());
    let row = |k: usize| {
        let (x, y) = if on_mesh {
            ((k % side) as f64 / side as f64, (k / side) as f64 / side as f64)
        } else {
            (random(), random())
        };
        let height = 20.0 * (9.0 * x).sin() * (7.0 * y + x).cos() + 5.0 * (23.0 * x * y).sin();
        format!("{},{},{height}\n", 200.0 * x, 200.0 * y)
    };
    (0..count).map(row).collect()
}
