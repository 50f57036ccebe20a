//! Something that changes in steps along a curve, and cutting the curve at those steps.

use std::sync::Arc;

use kurbo::Vec2;

use crate::geometry::curve::{Cubic, Curve};

/// How many segments of a curve are looked up together. More would share their probes, but have a looser box.
const CHAIN: usize = 16;

/// Values that each hold from the place where the one before ends, or from 0. Neighbours differ.
#[derive(Clone, Debug)]
pub(crate) struct Spans<T>(Vec<Span<T>>);

#[derive(Clone, Copy, Debug)]
struct Span<T> {
    end: f64,
    value: T,
}

impl<T: Copy + PartialEq> Spans<T> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    /// One value all along so many segments.
    pub fn even(segments: usize, value: T) -> Self {
        Self(vec![Span { end: segments as f64, value }])
    }

    /// Strings together what is found along each short chain of a curve's segments.
    pub fn of_chains(curve: &Curve, mut find: impl FnMut(&[Cubic<Vec2>]) -> Self) -> Self {
        let (mut spans, mut chain, count) = (Self::new(), Vec::new(), curve.segment_count());
        for first in (0..count).step_by(CHAIN) {
            chain.clear();
            chain.extend((first..count.min(first + CHAIN)).map(|index| curve.cubic::<Vec2>(index)));
            for Span { end, value } in find(&chain).0 {
                spans.push(first as f64 + end, value);
            }
        }
        spans
    }

    /// Goes on to `end` with `value`.
    pub fn push(&mut self, end: f64, value: T) {
        match self.0.last_mut() {
            Some(last) if end <= last.end => {}
            Some(last) if last.value == value => last.end = end,
            None if end <= 0.0 => {}
            _ => self.0.push(Span { end, value }),
        }
    }

    /// Goes on with the spans of one segment, laid between two places.
    pub fn append(&mut self, spans: &Self, from: f64, to: f64) {
        for span in &spans.0 {
            self.push(if span.end < 1.0 { from + (to - from) * span.end } else { to }, span.value);
        }
    }

    pub fn any(&self, test: impl Fn(T) -> bool) -> bool {
        self.0.iter().any(|span| test(span.value))
    }

    /// Whether this is the value everywhere.
    pub fn all(&self, value: T) -> bool {
        !self.any(|own| own != value)
    }

    /// Each span's ends and value.
    pub fn iter(&self) -> impl Iterator<Item = (f64, f64, T)> {
        let starts = std::iter::once(0.0).chain(self.0.iter().map(|span| span.end));
        starts.zip(&self.0).map(|(start, span)| (start, span.end, span.value))
    }

    /// From the first place that passes the test to the last.
    pub fn extent(&self, test: impl Fn(T) -> bool) -> Option<(f64, f64)> {
        let end = self.0.iter().rfind(|span| test(span.value))?.end;
        Some((self.iter().find(|span| test(span.2))?.0, end))
    }

    pub fn map<U: Copy + PartialEq>(&self, mut change: impl FnMut(T) -> U) -> Spans<U> {
        let mut changed = Spans::new();
        self.0.iter().for_each(|span| changed.push(span.end, change(span.value)));
        changed
    }

    /// Combines these with others along the same curve.
    pub fn zip<U: Copy, V: Copy + PartialEq>(
        &self,
        other: &Spans<U>,
        mut join: impl FnMut(T, U) -> V,
    ) -> Spans<V> {
        let (mut joined, mut mine, mut theirs) = (Spans::new(), 0, 0);
        while let (Some(a), Some(b)) = (self.0.get(mine), other.0.get(theirs)) {
            joined.push(a.end.min(b.end), join(a.value, b.value));
            mine += usize::from(a.end <= b.end);
            theirs += usize::from(b.end <= a.end || b.end.is_nan() || a.end.is_nan());
        }
        joined
    }

    /// As [`Spans::iter`], but a span that runs through the start of a closed curve is the first, and whole.
    fn runs(&self, curve: &Curve) -> Vec<(f64, f64, T)> {
        let mut runs: Vec<_> = self.iter().collect();
        if let [first, .., last] = &mut runs[..]
            && curve.is_closed()
            && first.2 == last.2
        {
            first.0 = last.0 - last.1;
            runs.pop();
        }
        runs
    }

    /// Gives each span that is shorter than `length` and `may_go` the value of its neighbours, if they agree.
    pub fn without_short(mut self, curve: &Curve, length: f64, may_go: impl Fn(T) -> bool) -> Self {
        if self.0.len() < 2 {
            return self;
        }
        let runs = self.runs(curve);
        let last = runs.len() - 1;
        for (index, &(from, to, value)) in runs.iter().enumerate() {
            let before = index.checked_sub(1).unwrap_or(if curve.is_closed() { last } else { 1 });
            let after = if index < last {
                index + 1
            } else if curve.is_closed() {
                0
            } else {
                before
            };
            let around = self.0[before].value;
            if may_go(value) && around == self.0[after].value && is_shorter(curve, from, to, length) {
                self.0[index].value = around;
            }
        }
        if runs.len() < self.0.len() {
            self.0[last + 1].value = self.0[0].value;
        }
        self.map(|value| value)
    }

    /// Changes each span's value. `change` may ask whether the span is only a part of the curve, and shorter than
    /// some length.
    pub fn map_by_length<U: Copy + PartialEq>(
        &self,
        curve: &Curve,
        change: impl Fn(T, &dyn Fn(f64) -> bool) -> U,
    ) -> Spans<U> {
        let (runs, mut changed) = (self.runs(curve), Spans::new());
        for (span, &(from, to, value)) in self.0.iter().zip(runs.iter().cycle()) {
            changed.push(
                span.end,
                change(value, &|length| runs.len() > 1 && is_shorter(curve, from, to, length)),
            );
        }
        changed
    }

    /// The parts of the curve, each with its value. A curve of one value is handed on as it is.
    pub fn cut(&self, curve: &Arc<Curve>) -> Vec<(Arc<Curve>, T)> {
        if let [only] = self.0[..] {
            return vec![(curve.clone(), only.value)];
        }
        let part = |(from, to, value): (f64, f64, T)| (Arc::new(curve.part(from, to)), value);
        self.runs(curve).into_iter().map(part).collect()
    }
}

/// Whether the stretch between two places is shorter than `length`.
fn is_shorter(curve: &Curve, from: f64, to: f64, mut length: f64) -> bool {
    curve.stretches(from, to).all(|(index, start, end)| {
        length -= curve.exact_segment(index).cubic.part(start, end).hull_length();
        length > 0.0
    })
}
