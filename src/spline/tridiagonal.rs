//! Tridiagonal and cyclic systems in O(n), eliminating once for all coordinates.
//!
//! Spline systems are totally positive, so they need no pivoting.

use crate::vector::Vector;

/// `lower`·xᵢ₋₁ + `diagonal`·xᵢ + `upper`·xᵢ₊₁ = `right`.
#[derive(Clone, Copy)]
pub(super) struct Row<V> {
    pub lower: f64,
    pub diagonal: f64,
    pub upper: f64,
    pub right: V,
}

impl<V> Row<V> {
    pub fn fixed(value: V) -> Self {
        Self { lower: 0.0, diagonal: 1.0, upper: 0.0, right: value }
    }
}

pub(super) fn solve<V: Vector>(n: usize, row: impl Fn(usize) -> Row<V>) -> Vec<V> {
    let (mut uppers, mut x) = (Vec::with_capacity(n), Vec::with_capacity(n));
    let (mut upper, mut value) = (0.0, V::ZERO);
    for row in (0..n).map(row) {
        let scale = 1.0 / (row.diagonal - row.lower * upper);
        (upper, value) = (row.upper * scale, (row.right - value * row.lower) * scale);
        uppers.push(upper);
        x.push(value);
    }
    let mut later = V::ZERO;
    for (value, upper) in x.iter_mut().zip(uppers).rev() {
        later = *value - later * upper;
        *value = later;
    }
    x
}

/// The same with indices that wrap, for n ≥ 3.
pub(super) fn solve_cyclic<V: Vector>(n: usize, row: impl Fn(usize) -> Row<V>) -> Vec<V> {
    // Each unknown is first found as x + share × the last one.
    let (mut uppers, mut shares, mut x) =
        (Vec::with_capacity(n), Vec::with_capacity(n), Vec::with_capacity(n));
    let (mut upper, mut share, mut value) = (0.0, 1.0, V::ZERO);
    for row in (0..n - 1).map(&row) {
        let scale = 1.0 / (row.diagonal - row.lower * upper);
        (upper, share, value) =
            (row.upper * scale, -row.lower * share * scale, (row.right - value * row.lower) * scale);
        uppers.push(upper);
        shares.push(share);
        x.push(value);
    }
    shares.push(1.0);
    x.push(V::ZERO);
    for i in (0..n - 1).rev() {
        shares[i] -= shares[i + 1] * uppers[i];
        x[i] = x[i] - x[i + 1] * uppers[i];
    }
    let row = row(n - 1);
    let last = (row.right - x[n - 2] * row.lower - x[0] * row.upper)
        / (row.diagonal + row.lower * shares[n - 2] + row.upper * shares[0]);
    for (value, share) in x.iter_mut().zip(shares) {
        *value = *value + last * share;
    }
    x
}
