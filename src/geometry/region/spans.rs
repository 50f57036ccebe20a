//! Something that changes in steps along a curve, and cutting the curve at those steps.

use std::sync::Arc;

use crate::geometry::curve::Curve;

/// Values that each hold from the place where the one before ends, or from 0. Neighbours differ.
#[derive(Clone, Debug)]
pub(crate) struct Spans<T>(Vec<Span<T>>);

#[derive(Clone, Copy, Debug)]
struct Span<T> {
    end: f64,
    value: T,
}

impl<T: Copy + PartialEq> Spans<T> {
    pub(super) fn new() -> Self {
        Self(Vec::new())
    }

    /// One value all along one segment.
    pub(super) fn even(value: T) -> Self {
        Self(vec![Span { end: 1.0, value }])
    }

    /// Goes on to `end` with `value`.
    pub(super) fn push(&mut self, end: f64, value: T) {
        match self.0.last_mut() {
            Some(last) if end <= last.end => {}
            Some(last) if last.value == value => last.end = end,
            None if end <= 0.0 => {}
            _ => self.0.push(Span { end, value }),
        }
    }

    /// Goes on with the spans of one segment, laid between two places.
    pub(super) fn append(&mut self, spans: &Self, from: f64, to: f64) {
        for span in &spans.0 {
            self.push(if span.end < 1.0 { from + (to - from) * span.end } else { to }, span.value);
        }
    }

    pub fn any(&self, test: impl Fn(T) -> bool) -> bool {
        self.0.iter().any(|span| test(span.value))
    }

    /// From the first place that has another value to the last.
    pub(super) fn extent_without(&self, value: T) -> Option<(f64, f64)> {
        let end = self.0.iter().rfind(|span| span.value != value)?.end;
        Some((if self.0[0].value == value { self.0[0].end } else { 0.0 }, end))
    }

    pub fn map<U: Copy + PartialEq>(&self, change: impl Fn(T) -> U) -> Spans<U> {
        let mut changed = Spans::new();
        self.0.iter().for_each(|span| changed.push(span.end, change(span.value)));
        changed
    }

    /// Combines these with others along the same curve.
    pub fn zip<U: Copy, V: Copy + PartialEq>(&self, other: &Spans<U>, join: impl Fn(T, U) -> V) -> Spans<V> {
        let (mut joined, mut mine, mut theirs) = (Spans::new(), 0, 0);
        while let (Some(a), Some(b)) = (self.0.get(mine), other.0.get(theirs)) {
            joined.push(a.end.min(b.end), join(a.value, b.value));
            mine += usize::from(a.end <= b.end);
            theirs += usize::from(b.end <= a.end || b.end.is_nan() || a.end.is_nan());
        }
        joined
    }

    /// Each span's ends and value. One that runs through the start of a closed curve is the first, and whole.
    fn runs(&self, curve: &Curve) -> Vec<(f64, f64, T)> {
        let starts = std::iter::once(0.0).chain(self.0.iter().map(|span| span.end));
        let mut runs: Vec<_> =
            starts.zip(&self.0).map(|(start, span)| (start, span.end, span.value)).collect();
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

    /// The parts of the curve, each with its value. A curve of one value is handed on as it is.
    pub fn cut(&self, curve: &Arc<Curve>) -> Vec<(Arc<Curve>, T)> {
        if let [only] = self.0[..] {
            return vec![(curve.clone(), only.value)];
        }
        let part = |(from, to, value): (f64, f64, T)| (Arc::new(curve.part(from, to)), value);
        self.runs(curve).into_iter().map(part).collect()
    }
}

fn is_shorter(curve: &Curve, from: f64, to: f64, mut length: f64) -> bool {
    curve.stretches(from, to).all(|(index, start, end)| {
        length -= curve.exact_segment(index).cubic.part(start, end).hull_length();
        length > 0.0
    })
}
