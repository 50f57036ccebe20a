//! Sorts marks into the inks that made them.

use super::tint::{APART, Tint};
use crate::base::sort::Sort;

/// More inks than a box of markers has are shades of one another.
const MOST_INKS: usize = 12;
/// Marks are first gathered into at most this many groups, since every two of those are compared.
const MOST_GROUPS: usize = 4 * MOST_INKS;
/// A group with less than this share of all ink, and fewer than this many points, is a crumb. Its hue is less sure, so
/// its distance from others counts for less, down to this share.
const CRUMB_SHARE: f64 = 0.03;
const CRUMB_POINTS: f64 = 150.0;
const LEAST_TRUST: f64 = 0.3;

/// The inks, the most used first, and the number of each mark's ink.
pub(super) fn sort(marks: &[Tint]) -> (Vec<Tint>, Vec<usize>) {
    let mut longest_first = marks.to_vec();
    longest_first.order_by(|a, b| b.weight.total_cmp(&a.weight));
    let mut inks: Vec<Tint> = Vec::new();
    for mark in longest_first {
        if let Some((ink, distance)) = nearest(&inks, mark)
            && (distance < APART / 2.0 || inks.len() >= MOST_GROUPS)
        {
            inks[ink] = inks[ink].mixed(mark);
        } else {
            inks.push(mark);
        }
    }
    let crumb = (CRUMB_SHARE * inks.iter().map(|ink| ink.weight).sum::<f64>()).min(CRUMB_POINTS);
    while let Some((gap, a, b)) = closest_pair(&inks, crumb)
        && (gap < APART || inks.len() > MOST_INKS)
    {
        inks[a] = inks[a].mixed(inks.remove(b));
    }
    inks.order_by(|a, b| b.weight.total_cmp(&a.weight));
    let numbers = marks.iter().map(|&mark| nearest(&inks, mark).map_or(0, |found| found.0)).collect();
    (inks, numbers)
}

/// The number of the nearest ink, and its distance.
fn nearest(inks: &[Tint], mark: Tint) -> Option<(usize, f64)> {
    inks.iter().map(|ink| ink.distance(mark)).enumerate().min_by(|a, b| a.1.total_cmp(&b.1))
}

/// The least distance between two inks, and their numbers in order. An ink that weighs less than `crumb` seems nearer.
fn closest_pair(inks: &[Tint], crumb: f64) -> Option<(f64, usize, usize)> {
    let mut closest: Option<(f64, usize, usize)> = None;
    for b in 0..inks.len() {
        for a in 0..b {
            let trust = (inks[a].weight.min(inks[b].weight) / crumb).clamp(LEAST_TRUST, 1.0);
            let gap = inks[a].distance(inks[b]) * trust;
            if closest.is_none_or(|closest| gap < closest.0) {
                closest = Some((gap, a, b));
            }
        }
    }
    closest
}
