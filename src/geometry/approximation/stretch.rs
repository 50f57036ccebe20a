//! A smooth run measured by length, and the search for the longest part of it that one fit can cover.

use std::ops::Range;

use crate::geometry::curve::{Cubic, Curve, Polynomial};
use crate::geometry::vector::{Vector, larger};

/// The fewest samples of a span, and the most that one piece needs. With peaks interpolated they find the
/// largest error to within the margin.
const SPAN_SAMPLES: f64 = 24.0;
const PIECE_SAMPLES: usize = 8;
const MOST_SAMPLES: usize = 26;
/// The most samples that are measured together.
const BLOCK: usize = 72;
pub(super) const MARGIN: f64 = 0.98;

/// Cubics that each turn little, so that a few samples show all of each.
pub(super) struct Stretch<V> {
    pieces: Vec<SampledCubic<V>>,
    /// Roughly the length before each piece, then the whole length.
    starts: Vec<f64>,
}

struct SampledCubic<V> {
    cubic: Cubic<V>,
    samples: f64,
}

impl<V: Vector> Stretch<V> {
    pub fn new(curve: &Curve, segments: Range<usize>, error: f64) -> Self {
        let mut stretch = Self { pieces: Vec::with_capacity(segments.len()), starts: vec![0.0] };
        segments.for_each(|index| stretch.push(curve.cubic(index), error, 0));
        stretch
    }

    fn push(&mut self, mut cubic: Cubic<V>, error: f64, depth: u32) {
        let [a, b, c, d] = cubic.0;
        let legs = [(b - a).norm(), (c - b).norm(), (d - c).norm()];
        let (hull, chord) = (legs[0] + legs[1] + legs[2], (d - a).norm());
        // Samples are equal steps of t, which must be roughly equal steps along the curve.
        let is_even = legs.iter().all(|&leg| leg > 0.2 * hull);
        if !is_even && cubic.is_straight(error / 500.0) {
            cubic = Cubic::line(a, d);
        } else if depth < 48 && hull > error / 4.0 && (hull > 1.04 * chord || !is_even) {
            let (first, second) = cubic.split(0.5);
            self.push(first, error, depth + 1);
            return self.push(second, error, depth + 1);
        }
        // Each piece takes some length, however short, so that a place names one piece.
        self.starts.push(self.length() + ((hull + chord) / 2.0).max(1e-6 * error).max(1e-14 * self.length()));
        let samples = cubic.flat_steps(error / 100.0).min(PIECE_SAMPLES) as f64;
        self.pieces.push(SampledCubic { cubic, samples });
    }

    pub fn length(&self) -> f64 {
        self.starts[self.starts.len() - 1]
    }

    fn locate(&self, along: f64) -> (usize, f64) {
        let index = self.starts[1..self.pieces.len()].partition_point(|&start| start <= along);
        (
            index,
            ((along - self.starts[index]) / (self.starts[index + 1] - self.starts[index])).clamp(0.0, 1.0),
        )
    }

    pub fn point(&self, along: f64) -> V {
        let (index, t) = self.locate(along);
        self.pieces[index].cubic.eval(t)
    }

    /// The largest distance of the curve between two places, given that of the first.
    ///
    /// `measure` gives the distances of some points, which come in order. In blocks, each of these loops is simple
    /// enough for the compiler to work on several samples at once.
    pub fn largest(
        &self,
        from: f64,
        to: f64,
        at_start: f64,
        mut measure: impl FnMut(&[V], &mut [f64]),
    ) -> f64 {
        let ((first, start), (last, end)) = (self.locate(from), self.locate(to));
        let density = SPAN_SAMPLES / (to - from);
        // The distances start with the last two of the block before.
        let (mut points, mut distances) = ([V::ZERO; BLOCK], [at_start; BLOCK + 2]);
        let (mut filled, mut most) = (0, at_start);
        for index in first..=last {
            let piece = &self.pieces[index];
            let (t0, t1) = (if index == first { start } else { 0.0 }, if index == last { end } else { 1.0 });
            let wanted = piece.samples.max(density * (self.starts[index + 1] - self.starts[index]));
            let count = (((t1 - t0) * wanted + 0.999) as u8).min(MOST_SAMPLES as u8);
            let step = (t1 - t0) / f64::from(count);
            // In powers of t, which takes half the arithmetic.
            let (polynomial, mut t) = (Polynomial::new(&piece.cubic), t0);
            for point in &mut points[filled..][..usize::from(count)] {
                t += step;
                *point = polynomial.at(t);
            }
            filled += usize::from(count);
            if index == last || filled + MOST_SAMPLES > BLOCK {
                measure(&points[..filled], &mut distances[2..filled + 2]);
                most = most.max(top(&distances[..filled + 2]));
                (distances[0], distances[1], filled) = (distances[filled], distances[filled + 1], 0);
            }
        }
        most
    }

    /// Nearly the farthest place after `from` that `attempt` reaches, and what it made of it.
    ///
    /// An attempt gives its load, which is at most 1 if it fits and whose `root` grows about as the length does.
    /// A span of `least` is taken whatever its load.
    pub fn farthest<T>(
        &self,
        from: f64,
        guess: f64,
        least: f64,
        root: fn(f64) -> f64,
        attempt: impl Fn(f64) -> (f64, T),
    ) -> (f64, T) {
        let rest = self.length() - from;
        let least = least.max(1e-13 * from);
        let place = |span: f64| if span >= rest { self.length() } else { from + span };
        let (mut fits, mut fails, mut best) = (0.0, f64::INFINITY, None);
        let mut span = guess.max(least);
        for round in 0.. {
            // Finishing saves a whole fit, so it is tried whenever it is near.
            if 1.2 * span >= rest && fails > rest {
                span = rest;
            }
            let (load, made) = attempt(place(span));
            if load <= 1.0 || span <= least {
                if span >= rest || load > 0.92 {
                    return (place(span), made);
                }
                (fits, best) = (span, Some(made));
            } else {
                fails = span;
            }
            if fails < 1.03 * fits || (round >= 40 && best.is_some()) {
                break;
            }
            let growth = root(0.97 / load);
            span *= if growth.is_nan() { 0.5 } else { growth.clamp(0.3, 3.0) };
            span = if fits > 0.0 && fails.is_finite() {
                let inset = (fails - fits) * if round < 3 { 0.1 } else { 0.35 };
                span.clamp(fits + inset, fails - inset)
            } else if round < 3 {
                span.max(least)
            } else if fits > 0.0 {
                span.max(1.3 * fits)
            } else {
                span.min(0.75 * fails).max(least)
            };
        }
        (place(fits), best.unwrap_or_else(|| attempt(place(fits)).1))
    }
}

/// The largest of the samples but the first, where a peak counts as the top of the parabola through three.
fn top(samples: &[f64]) -> f64 {
    let mut tops = [0.0; BLOCK];
    for (((top, &before), &middle), &after) in
        tops.iter_mut().zip(samples).zip(&samples[1..]).zip(&samples[2..])
    {
        let peak = middle + (after - before).powi(2) / (8.0 * (2.0 * middle - before - after));
        *top = if (middle > before) & (middle > after) { peak } else { after };
    }
    let mut most = [0.0; 4];
    for four in tops[..(samples.len() - 2).next_multiple_of(4)].chunks_exact(4) {
        most = std::array::from_fn(|lane| larger(four[lane], most[lane]));
    }
    larger(larger(most[0], most[1]), larger(most[2], most[3]))
}
