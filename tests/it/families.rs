//! The other families, the end conditions and space curves.

use fairline::kurbo::Point;
use fairline::{Closure, Curve, Ends, ErrorKind, Family, Node, Options, Spacing, Spline, Tension};
use proptest::prelude::*;

use crate::support::geometry::*;
use crate::support::*;

fn graph(family: Family) -> Options {
    with(|options| (options.curve, options.spacing) = (family, Some(Spacing::X)))
}

fn assert_is_graph_of(curve: &Curve, function: impl Fn(f64) -> f64, within: f64) {
    flat(curve).into_iter().for_each(|point| assert_near(point.y, function(point.x), within));
}

fn uneven_xs(count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(0.2..2.0, count)
        .prop_map(|steps| steps.iter().scan(0.0, |x, step| Some(std::mem::replace(x, *x + step))).collect())
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn cubic_data_comes_back_exactly(xs in uneven_xs(4..10), [a, b, c] in prop::array::uniform3(-1.0..1.0)) {
        let cubic = |x: f64| ((a * x + b) * x + c) * x;
        let ends = |ends| with(|options| (options.spacing, options.ends) = (Some(Spacing::X), Some(ends)));
        for options in [graph(Family::Local), ends(Ends::NotAKnot), ends(Ends::ThirdDerivative)] {
            assert_is_graph_of(&fit(xs.iter().map(|&x| (x, cubic(x))), &options), cubic, 1e-8);
        }
        let nodes = xs.iter().map(|&x| Node::new(x, cubic(x)).with_tangent([1.0, (3.0 * a * x + 2.0 * b) * x + c, 0.0]));
        assert_is_graph_of(&fit(nodes, &graph(Family::Hermite)), cubic, 1e-8);
    }

    #[test]
    fn catmull_rom_is_exact_for_a_parabola_between_its_end_segments(xs in uneven_xs(4..10)) {
        let curve = fit(xs.iter().map(|&x| (x, x * x)), &graph(Family::CatmullRom));
        assert_is_graph_of(&curve.split(xs.len() - 2, 0.0).unwrap().0.split(1, 0.0).unwrap().1, |x| x * x, 1e-9);
    }

    #[test]
    fn monotone_never_overshoots(xs in uneven_xs(3..10), ys in prop::collection::vec(0.0..10.0, 10)) {
        for cubic in fit(xs.into_iter().zip(ys), &graph(Family::Monotone)).segments() {
            let range = cubic.p0.y.min(cubic.p3.y) - 1e-12..=cubic.p0.y.max(cubic.p3.y) + 1e-12;
            prop_assert!(range.contains(&cubic.p1.y) && range.contains(&cubic.p2.y));
        }
    }

    #[test]
    fn a_moved_point_changes_a_local_family_only_near_it(points in scattered(16..17), closed: bool) {
        let mut moved = points.clone();
        moved[8].y += 200.0;
        for (family, reach) in [(Family::CatmullRom, 2), (Family::Monotone, 2), (Family::Local, 3), (Family::Bspline, 3), (Family::Nu, 8)] {
            let options = with(|options| (options.curve, options.closure) = (family, closed.then_some(Closure::Closed)));
            let (before, after) = (fit(points.clone(), &options), fit(moved.clone(), &options));
            let changed: Vec<usize> = (0..15).filter(|&index| before.segment(index) != after.segment(index)).collect();
            prop_assert!(changed.contains(&7) && changed.iter().all(|index| (8 - reach..8 + reach).contains(index)), "{family:?}: {changed:?}");
            prop_assert_eq!(changed.len() == 15, family == Family::Nu);
        }
    }

    #[test]
    fn a_bezier_of_high_degree_is_followed_within_the_accuracy(points in scattered(2..9)) {
        let casteljau = |t: f64| (1..points.len()).fold(points.clone(), |row, _| row.windows(2).map(|pair| pair[0].lerp(pair[1], t)).collect())[0];
        let exact: Vec<Point> = (0..=3000).map(|step| casteljau(f64::from(step) / 3000.0)).collect();
        assert_same_shape(&[flat(&fit(points.clone(), &with(|options| options.curve = Family::Bezier)))], &[exact], 0.01);
    }

    #[test]
    fn a_space_curve_in_a_tilted_plane_is_the_plane_curve(points in scattered(3..9)) {
        let (plane, space) = (fit(points.clone(), &Options::default()), fit(points.iter().map(|p| [p.x, 0.6 * p.y, 0.8 * p.y]), &Options::default()));
        for (index, cubic) in plane.segments().enumerate() {
            assert_near(space.segment_heights(index).unwrap()[1], 0.8 * cubic.p1.y, 1e-9);
            assert_near(space.segment(index).unwrap().p2.y, 0.6 * cubic.p2.y, 1e-9);
        }
        assert_near(space.length(), plane.length(), 1e-6);
    }
}

#[test]
fn a_polynomial_goes_through_all_its_points() {
    let quintic = |x: f64| x.powi(5) / 30.0 - x * x;
    assert_is_graph_of(
        &fit([-2.0, -1.2, 0.0, 0.5, 1.4, 2.0].map(|x| (x, quintic(x))), &graph(Family::Polynomial)),
        quintic,
        0.01,
    );
    let too_many = Spline::fit((0..31).map(|x| (f64::from(x), 0.0)), &graph(Family::Polynomial));
    assert_has(too_many.unwrap_err().message(), "30");
}

#[test]
fn a_uniform_bspline_has_the_textbook_joints_and_keeps_its_ends() {
    let square = [(0.0, 0.0), (6.0, 0.0), (6.0, 6.0), (0.0, 6.0)];
    let mut options =
        with(|options| (options.curve, options.spacing) = (Family::Bspline, Some(Spacing::Uniform)));
    let open = joints(&fit(square, &options));
    assert_same_points(&[open[0], open[3]], &line(&[square[0], square[3]]), 0.0);
    options.closure = Some(Closure::Closed);
    assert_same_points(
        &joints(&fit(square, &options)),
        &line(&[(1.0, 1.0), (5.0, 1.0), (5.0, 5.0), (1.0, 5.0), (1.0, 1.0)]),
        1e-12,
    );
}

#[test]
fn given_tangents_are_derivatives_by_the_parameter() {
    let options = with(|options| {
        (options.start_tangent, options.end_tangent) = (Some([0.0, 3.0, 0.0]), Some([6.0, 0.0, 0.0]))
    });
    let handles = controls(&fit([(0.0, 0.0), (4.0, 0.0), (4.0, 9.0)], &options));
    assert_same_points(&[handles[1], handles[6]], &line(&[(0.0, 2.0), (-2.0, 9.0)]), 1e-12);
}

#[test]
fn combinations_without_a_meaning_say_why() {
    let cases: [(Options, &str); 6] = [
        (with(|o| (o.curve, o.closure) = (Family::Bezier, Some(Closure::Closed))), "two ends"),
        (with(|o| (o.ends, o.closure) = (Some(Ends::Rest), Some(Closure::Closed))), "no ends"),
        (with(|o| (o.spacing, o.closure) = (Some(Spacing::X), Some(Closure::Closed))), "graph"),
        (with(|o| (o.curve, o.tension) = (Family::Monotone, Some(Tension::Nu(1.0)))), "--tension"),
        (with(|o| (o.curve, o.tolerance) = (Family::Local, Some(1.0))), "its own curve"),
        (with(|o| o.tension = Some(Tension::Fraction(1.5))), "0 to 1"),
    ];
    for (options, reason) in cases {
        let error = options.check().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Usage);
        assert_has(error.message(), reason);
    }
    assert_has(
        Spline::fit([(0.0, 0.0), (2.0, 1.0), (1.0, 2.0)], &graph(Family::Nu)).unwrap_err().message(),
        "increase",
    );
    assert_has(Spline::fit([(0.0, 0.0), (2.0, 1.0)], &graph(Family::Hermite)).unwrap_err().message(), "dx");
}
