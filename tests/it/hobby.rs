//! Hobby's spline. The control points here are those that MetaPost 2.02 shows for the path that is quoted.

use std::f64::consts::TAU;

use fairline::kurbo::{Affine, Point, Vec2};
use fairline::{Closure, Corners, Curve, Ends, Family, Node, Options, Spacing, Spline, Tension};
use proptest::prelude::*;

use crate::support::geometry::*;
use crate::support::*;

const POINTS: [(f64, f64); 5] = [(0.0, 0.0), (60.0, 40.0), (40.0, 90.0), (10.0, 70.0), (30.0, 50.0)];

fn hobby(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = with(change);
    options.curve = Family::Hobby;
    options
}

fn closed() -> Options {
    hobby(|options| options.closure = Some(Closure::Closed))
}

fn with_tensions(tensions: [f64; 5]) -> impl Iterator<Item = Node> {
    POINTS
        .into_iter()
        .zip(tensions)
        .map(|(at, tension)| Node::from(at).with_tension(Tension::Fraction(tension)))
}

#[track_caller]
fn assert_handles(curve: &Curve, index: usize, wanted: [(f64, f64); 2]) {
    let cubic = curve.segment(index).unwrap();
    assert_same_points(&[cubic.p1, cubic.p2], &line(&wanted), 1e-3);
}

#[test]
fn tension_is_one_less_the_reciprocal_of_metaposts() {
    // z0..tension 2 and 1..z1..tension 1 and 4..z2..tension 4 and 1.25..z3..tension 1.25 and 1..z4
    let tensions = [0.5, 0.0, 0.75, 0.2, 0.0];
    let open = fit(with_tensions(tensions), &hobby(|_| ()));
    assert_handles(&open, 0, [(14.00186, -0.36809), (55.22643, 13.69208)]);
    assert_handles(&open, 2, [(36.71494, 90.36844), (14.16058, 79.9691)]);
    // …z4..tension 1 and 2..cycle
    let cycle = fit(with_tensions(tensions), &closed());
    assert_handles(&cycle, 0, [(2.47131, -13.04703), (56.36415, -16.85329)]);
    assert_handles(&cycle, 4, [(41.32415, 26.54503), (-1.97361, 10.41950)]);
}

#[test]
fn a_corner_is_a_curl_of_one() {
    // z0..z1..z2{curl 1}..z3..z4..cycle
    let curve = fit(with_tensions([0.0, 0.0, 1.0, 0.0, 0.0]), &closed());
    assert_handles(&curve, 1, [(57.07963, 57.93138), (50.25172, 75.00116)]);
    assert_handles(&curve, 2, [(25.94594, 105.59776), (1.00747, 88.97212)]);
    assert_handles(&curve, 4, [(38.43748, 27.08237), (-3.50057, 21.19853)]);
}

#[test]
fn an_end_takes_a_direction_or_straightens_out() {
    // z0{curl 0}..z1..{left}z2
    let options = hobby(|o| (o.ends, o.end_tangent) = (Some(Ends::Natural), Some([-7.0, 0.0, 0.0])));
    let curve = fit(POINTS[..3].to_vec(), &options);
    assert_handles(&curve, 0, [(23.53884, 8.37461), (48.24927, 17.99166)]);
    assert_handles(&curve, 1, [(72.29860, 63.03445), (61.40939, 90.0)]);
}

#[test]
fn a_few_points_round_a_circle_give_that_circle() {
    for (count, share) in [(2, 0.02), (3, 0.002), (4, 0.0003), (5, 0.0001)] {
        let point =
            |k: i32| (Vec2::from_angle(0.3 + TAU * f64::from(k) / f64::from(count)) * 10.0).to_point();
        let curve = fit((0..count).map(point), &closed());
        assert_same_shape(&[flat(&curve)], &[circle((0.0, 0.0), 10.0)], 10.0 * share);
    }
}

#[test]
fn what_it_cannot_obey_is_refused() {
    let refusal = |options: Options| Spline::fit(POINTS, &options).unwrap_err();
    assert_has(refusal(hobby(|o| o.spacing = Some(Spacing::Chord))).message(), "--spacing");
    assert_has(refusal(hobby(|o| o.ends = Some(Ends::Rest))).message(), "--ends natural");
    let spatial = Spline::fit([[0.0, 0.0, 0.0], [1.0, 1.0, 1.0], [2.0, 0.0, 1.0]], &hobby(|_| ()));
    assert_has(spatial.unwrap_err().message(), "--columns x,y");
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn it_is_smooth_but_at_corners_and_the_same_backwards(
        points in scattered(3..12),
        is_closed: bool,
        tension in 0.0..0.99,
        corner in prop::option::of(20.0..160.0_f64),
    ) {
        let options = hobby(|options| {
            (options.tension, options.corners) = (Some(Tension::Fraction(tension)), corner.map(Corners::Angle));
            options.closure = is_closed.then_some(Closure::Closed);
        });
        let curve = fit(points.clone(), &options);
        assert_same_points(&joints(&curve)[..points.len()], &points, 0.0);
        let cubics: Vec<_> = curve.segments().collect();
        for pair in cubics.windows(2) {
            let degrees = |a: Vec2, b: Vec2| a.cross(b).atan2(a.dot(b)).abs().to_degrees();
            let is_corner = corner.is_some_and(|angle| degrees(pair[0].p3 - pair[0].p0, pair[1].p3 - pair[1].p0) > angle);
            prop_assert!(is_corner || degrees(pair[0].p3 - pair[0].p2, pair[1].p1 - pair[1].p0) < 1e-6);
        }
        let shift = Affine::translate((1e4, 0.0));
        let backward = fit(points.iter().rev().map(|&point| shift * point), &options);
        let backward: Vec<Point> = flat(&backward).into_iter().map(|point| shift.inverse() * point).collect();
        assert_same_shape(&[flat(&curve)], &[backward], 1e-6);
    }

    #[test]
    fn full_tension_leaves_the_polygon(points in scattered(2..8)) {
        let curve = fit(points.clone(), &hobby(|options| options.tension = Some(Tension::Fraction(1.0))));
        assert_same_shape(&[flat(&curve)], &[points], 1e-9);
    }
}
