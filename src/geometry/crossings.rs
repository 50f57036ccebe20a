//! Where two cubics cross, by halving both until they are as good as straight.

use kurbo::Vec2;

use super::curve::Cubic;
use super::vector::{Vector, meeting};

/// A cubic that is not straight after this many halvings is a million times too large for its error.
const HALVINGS: u32 = 20;

/// A place at which chords within `error` of the two cross, and that `counts`.
pub(crate) fn crossing(pair: [Cubic<Vec2>; 2], error: f64, counts: &dyn Fn(Vec2) -> bool) -> Option<Vec2> {
    search(pair, error, 2 * HALVINGS, counts)
}

fn search(
    [one, other]: [Cubic<Vec2>; 2],
    error: f64,
    halvings: u32,
    counts: &dyn Fn(Vec2) -> bool,
) -> Option<Vec2> {
    if !one.hull().overlaps(other.hull()) {
        return None;
    }
    let (is_straight, is_other_straight) = (one.is_straight(error), other.is_straight(error));
    if is_straight && is_other_straight || halvings == 0 {
        let (chord, other_chord) = (one.0[3] - one.0[0], other.0[3] - other.0[0]);
        let shares = meeting(other.0[0] - one.0[0], chord, other_chord);
        let is_on_both = shares.iter().all(|share| (0.0..=1.0).contains(share));
        return Some(one.0[0] + chord * shares[0]).filter(|&place| is_on_both && counts(place));
    }
    let halves_one = is_other_straight || !is_straight && one.hull_length() > other.hull_length();
    let (halved, whole) = if halves_one { (one, other) } else { (other, one) };
    let (first, second) = halved.split(0.5);
    [first, second].into_iter().find_map(|half| search([half, whole], error, halvings - 1, counts))
}

/// Whether an end of one is within `slack` of the other's chord, at a place that `counts`.
pub(crate) fn touch([one, other]: [Cubic<Vec2>; 2], slack: f64, counts: &dyn Fn(Vec2) -> bool) -> bool {
    let is_on =
        |end: Vec2, cubic: Cubic<Vec2>| end.distance_to_edge(cubic.0[0], cubic.0[3]) <= slack && counts(end);
    [(one, other), (other, one)]
        .into_iter()
        .any(|(own, cubic)| is_on(own.0[0], cubic) || is_on(own.0[3], cubic))
}
