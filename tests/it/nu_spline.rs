//! The nu-spline's defining properties.

use fairline::kurbo::{Affine, ParamCurveCurvature, Point, Vec2};
use fairline::{Closure, Corners, Ends, Family, Node, Options, Spacing, Spline, Tension};
use proptest::prelude::*;

use crate::support::geometry::*;
use crate::support::*;

const SPACINGS: [(Spacing, f64); 3] =
    [(Spacing::Uniform, 0.0), (Spacing::Centripetal, 0.5), (Spacing::Chord, 1.0)];

fn any_options() -> impl Strategy<Value = Options> {
    (any::<bool>(), 0..3_usize, 0.0..0.95).prop_map(|(closed, spacing, tension)| {
        with(|options| {
            options.closure = closed.then_some(Closure::Closed);
            options.spacing = Some(SPACINGS[spacing].0);
            options.tension = Some(Tension::Fraction(tension));
        })
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn passes_through_its_points(points in scattered(3..20), options in any_options()) {
        let closing = options.closure.map(|_| points[0]);
        let wanted: Vec<Point> = points.iter().copied().chain(closing).collect();
        assert_same_points(&joints(&fit(points, &options)), &wanted, 0.0);
    }

    #[test]
    fn curvature_is_continuous_with_the_seam(points in scattered(3..12), options in any_options(), own in prop::collection::vec(prop::option::of(0.0..0.95), 12)) {
        let nodes = points.iter().zip(own).map(|(&point, own)| own.map_or(point.into(), |own| Node::from(point).with_tension(Tension::Fraction(own))));
        let curve = fit(nodes, &options);
        let seam = curve.segment(0).filter(|_| curve.is_closed());
        for (before, after) in curve.segments().zip(curve.segments().skip(1).chain(seam)) {
            assert_near(((before.p3 - before.p2).normalize() - (after.p1 - after.p0).normalize()).hypot(), 0.0, 1e-8);
            assert_near(before.curvature(1.0), after.curvature(0.0), 1e-6 * (1.0 + after.curvature(0.0).abs()));
        }
    }

    #[test]
    fn follows_its_points_when_they_turn_and_grow(points in scattered(3..12), options in any_options(), angle in 0.0..6.3, scale in 0.01..100.0) {
        let motion = Affine::rotate(angle).then_scale(scale).then_translate(Vec2::new(7.0, -3.0));
        let moved: Vec<Point> = controls(&fit(points.clone(), &options)).into_iter().map(|point| motion * point).collect();
        assert_same_points(&controls(&fit(points.iter().map(|&point| motion * point), &options)), &moved, 1e-9 * (1.0 + scale));
    }

    #[test]
    fn reverses_with_its_points(points in scattered(3..12), options in any_options()) {
        let mut backwards: Vec<Point> = points.iter().rev().copied().collect();
        backwards.rotate_right(usize::from(options.closure.is_some()));
        let wanted: Vec<Point> = controls(&fit(points, &options)).into_iter().rev().collect();
        assert_same_points(&controls(&fit(backwards, &options)), &wanted, 1e-9);
    }

    #[test]
    fn a_loop_is_the_same_from_any_start(mut points in scattered(3..12)) {
        let options = with(|options| options.closure = Some(Closure::Closed));
        let mut wanted = controls(&fit(points.clone(), &options));
        points.rotate_left(1);
        wanted.rotate_left(4);
        assert_same_points(&controls(&fit(points, &options)), &wanted, 1e-9);
    }

    #[test]
    fn agrees_with_a_dense_solver(points in scattered(3..30), closed: bool, spacing in 0..3_usize, nu in prop_oneof![Just(0.0), 0.0..20.0]) {
        let (spacing, alpha) = SPACINGS[spacing];
        let options = with(|options| (options.closure, options.spacing, options.tension) = (closed.then_some(Closure::Closed), Some(spacing), Some(Tension::Nu(nu))));
        assert_same_points(&controls(&fit(points.clone(), &options)), &dense::nu_spline(&points, closed, alpha, nu), 1e-8);
    }

    #[test]
    fn full_tension_is_the_polyline(points in scattered(2..12)) {
        let taut = fit(points.clone(), &with(|options| options.tension = Some(Tension::Fraction(1.0))));
        prop_assert!(taut.segments().all(|cubic| [cubic.p1, cubic.p2].iter().all(|&handle| (handle - cubic.p0).cross(cubic.p3 - cubic.p0).abs() < 1e-9)));
    }
}

const ARCH: [(f64, f64); 4] = [(0.0, 0.0), (10.0, 20.0), (30.0, 25.0), (45.0, 0.0)];

#[test]
fn natural_ends_are_straight_and_rest_ends_stand_still() {
    assert_near(fit(ARCH, &Options::default()).segment(0).unwrap().curvature(0.0), 0.0, 1e-12);
    let rested = controls(&fit(ARCH, &with(|options| options.ends = Some(Ends::Rest))));
    assert_same_points(&[rested[1], rested[10]], &line(&[ARCH[0], ARCH[3]]), 1e-12);
}

#[test]
fn only_turns_sharper_than_the_angle_are_corners() {
    let curve = fit(
        [(0.0, 0.0), (10.0, 1.0), (20.0, 0.0), (20.0, 15.0)],
        &with(|options| options.corners = Some(Corners::Angle(45.0))),
    );
    let is_corner = |joint: usize| curve.segment(joint).is_some_and(|cubic| cubic.p0 == cubic.p1);
    assert_eq!((is_corner(1), is_corner(2)), (false, true));
}

#[test]
fn repeats_merge_and_keep_the_higher_tension() {
    let sharp = Node::new(10.0, 20.0).with_tension(Tension::Fraction(0.8));
    let with_repeat =
        [ARCH[0].into(), Node::new(10.0, 20.0).with_tension(Tension::Fraction(0.1)), sharp, ARCH[2].into()];
    assert_eq!(
        fit(with_repeat, &Options::default()),
        fit([ARCH[0].into(), sharp, ARCH[2].into()], &Options::default())
    );
}

#[test]
fn a_list_that_ends_on_its_start_is_closed_unless_told_otherwise() {
    let ring = || ARCH.into_iter().chain([ARCH[0]]);
    assert_eq!(
        fit(ring(), &Options::default()),
        fit(ARCH, &with(|options| options.closure = Some(Closure::Closed)))
    );
    assert!(!fit(ring(), &with(|options| options.closure = Some(Closure::Open))).is_closed());
}

#[test]
fn one_point_is_a_dot_and_two_are_a_line_in_every_family() {
    use Family::*;
    for family in [Nu, Linear, CatmullRom, Local, Monotone, Bspline, Bezier, Polynomial] {
        let options = with(|options| options.curve = family);
        assert_same_points(&controls(&fit([(3.0, 4.0); 3], &options)), &line(&[(3.0, 4.0); 4]), 0.0);
        assert_same_shape(&[flat(&fit(ARCH[..2].to_vec(), &options))], &[line(&ARCH[..2])], 1e-9);
    }
}

#[test]
fn bad_points_are_errors() {
    let refusal = |points: Vec<(f64, f64)>| Spline::fit(points, &Options::default()).unwrap_err().to_string();
    assert_has(&refusal(Vec::new()), "no points");
    assert_has(&refusal(vec![(0.0, 0.0), (f64::NAN, 1.0)]), "point 2");
    assert_has(&refusal(vec![(0.0, 0.0), (1e10, 1.0)]), "1e9");
}

#[test]
fn a_long_path_has_the_bounds_of_all_its_parts() {
    let mut random = noise(3);
    let curve =
        fit((0..70_000).map(|step| (f64::from(step), random() * f64::from(step))), &Options::default());
    assert_eq!(curve.bounds(), fairline::kurbo::Shape::bounding_box(&curve.to_bez_path()));
}
