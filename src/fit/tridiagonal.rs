//! Tridiagonal and cyclic systems in O(n), eliminating once for all coordinates.
//!
//! Our systems are totally positive or positive definite, so they need no pivoting.

use std::ops::{Add, Div, Mul, Sub};

use crate::base::parallel;

/// A number or a vector, whose default is zero.
pub(super) trait Unknown:
    Copy
    + Default
    + Send
    + Sync
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
{
}

impl<T> Unknown for T where
    T: Copy
        + Default
        + Send
        + Sync
        + Add<Output = T>
        + Sub<Output = T>
        + Mul<f64, Output = T>
        + Div<f64, Output = T>
{
}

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

/// For n ≥ 2. Eliminates from both ends toward the middle, so that two threads can share the work.
pub(super) fn solve<V: Unknown>(n: usize, row: impl Fn(usize) -> Row<V> + Sync) -> Vec<V> {
    let mut x = parallel::filled(n, V::default());
    let (front, back) = x.split_at_mut(n / 2);
    let mirrored = |row: Row<V>| Row { lower: row.upper, upper: row.lower, ..row };
    let (ahead, behind) = parallel::both(
        n,
        || eliminate(front.iter_mut().zip((0..n / 2).map(&row))),
        || eliminate(back.iter_mut().rev().zip((n / 2..n).rev().map(&row).map(mirrored))),
    );
    // The two unknowns at the middle now depend only on each other.
    let (last, up, down) = (front.len() - 1, ahead[ahead.len() - 1], behind[behind.len() - 1]);
    let after = (back[0] - front[last] * down) / (1.0 - up * down);
    let before = front[last] - after * up;
    parallel::both(
        n,
        || substitute(front.iter_mut().rev(), &ahead, after),
        || substitute(back.iter_mut(), &behind, before),
    );
    x
}

/// Leaves each unknown as its slot less a multiple of the next unknown, and returns the multiples.
fn eliminate<'a, V: Unknown + 'a>(rows: impl Iterator<Item = (&'a mut V, Row<V>)>) -> Vec<f64> {
    let (mut upper, mut value) = (0.0, V::default());
    let step = |(slot, row): (&mut V, Row<V>)| {
        let scale = 1.0 / (row.diagonal - row.lower * upper);
        (upper, value) = (row.upper * scale, (row.right - value * row.lower) * scale);
        *slot = value;
        upper
    };
    rows.map(step).collect()
}

/// Takes the slots from the last eliminated to the first.
fn substitute<'a, V: Unknown + 'a>(slots: impl Iterator<Item = &'a mut V>, multiples: &[f64], mut next: V) {
    for (slot, &multiple) in slots.zip(multiples.iter().rev()) {
        next = *slot - next * multiple;
        *slot = next;
    }
}

/// The same with indices that wrap, for n ≥ 3.
pub(super) fn solve_cyclic<V: Unknown>(n: usize, row: impl Fn(usize) -> Row<V>) -> Vec<V> {
    // Each unknown is first found as x + share × the last one.
    let (mut uppers, mut shares, mut x) =
        (Vec::with_capacity(n), Vec::with_capacity(n), Vec::with_capacity(n));
    let (mut upper, mut share, mut value) = (0.0, 1.0, V::default());
    for row in (0..n - 1).map(&row) {
        let scale = 1.0 / (row.diagonal - row.lower * upper);
        (upper, share, value) =
            (row.upper * scale, -row.lower * share * scale, (row.right - value * row.lower) * scale);
        uppers.push(upper);
        shares.push(share);
        x.push(value);
    }
    shares.push(1.0);
    x.push(V::default());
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
