//! What holds for every stroke: the bounds, the ends, the pins and continuous curvature.

use kurbo::Vec2;
use proptest::prelude::*;

use super::judge::{self, assert_promises};
use super::seeded;
use super::shapes::{self, Noise, shaken, traced};
use crate::fit::Corners;
use crate::fit::sketch::draft::Draft;
use crate::fit::sketch::stroke::{Edges, Stroke};
use crate::fit::sketch::{Fitting, bounds, fit, fit_within, restore, roles, through_every_point};
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::vector::{Vec3, Vector};

#[derive(Clone, Copy, Debug)]
struct Settings {
    closed: bool,
    tolerance: f64,
    corners: Corners,
    /// As a share of the tolerance.
    jitter: f64,
    seed: u64,
}

prop_compose! {
    fn settings()(
        closed in any::<bool>(),
        exponent in -1.5..0.7_f64,
        corners in prop_oneof![Just(Corners::Auto), Just(Corners::Off), (10.0..170.0).prop_map(Corners::Angle)],
        jitter in prop_oneof![Just(0.0), 0.0..0.5, 0.5..2.0],
        seed in any::<u64>(),
    ) -> Settings {
        Settings { closed, tolerance: 10_f64.powf(exponent), corners, jitter, seed }
    }
}

impl Settings {
    fn check<V: Vector>(self, points: &[V]) {
        let Self { closed, tolerance, corners, jitter, seed } = self;
        let points = shapes::without_repeats(shaken(points, jitter * tolerance, seed), closed);
        if points.len() < 2 {
            return;
        }
        let curve = fit(&points, closed, &[], Fitting::new(tolerance, corners));
        assert_promises(&curve, &points, closed, tolerance);
        if corners == Corners::Off || jitter > 0.3 {
            judge::assert_smooth::<V>(&curve);
        }
        if corners == Corners::Off && points.len() > 2 {
            assert_eq!(judge::corners::<V>(&curve), []);
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn hairpins(settings in settings(), radius in 0.0..4.0, step in prop_oneof![0.3..3.0, Just(99.0)]) {
        settings.check(&traced(&shapes::hairpin(40.0, radius), false, step));
    }

    #[test]
    fn spirals(settings in settings(), turns in 1.0..7.0, pitch in 0.1..8.0, count in 10..300_usize) {
        settings.check(&shapes::spiral(turns, pitch, count));
    }

    #[test]
    fn pixel_staircases(settings in settings(), pixel in 0.3..3.0, agility in 0.0..0.5) {
        let stairs = shapes::pixelated(&shapes::wander(150, agility, settings.seed), pixel);
        Settings { jitter: 0.0, ..settings }.check(&stairs);
    }

    #[test]
    fn clusters(settings in settings(), exponent in -9.0..0.5_f64, size in 1..30_usize) {
        let centres = shaken(&[Vec2::ZERO; 6], 30.0, settings.seed);
        let repeated: Vec<Vec2> = centres.into_iter().flat_map(|centre| vec![centre; size]).collect();
        Settings { jitter: 10_f64.powf(exponent), ..settings }.check(&repeated);
    }

    #[test]
    fn collinear_points(
        settings in settings(),
        places in prop::collection::vec(-20..20, 2..30),
        angle in prop_oneof![Just(0.0), 0.0..3.0],
    ) {
        let points: Vec<Vec2> = places.iter().map(|&at| Vec2::from_angle(angle) * f64::from(at)).collect();
        Settings { jitter: 0.0, ..settings }.check(&points);
    }

    #[test]
    fn lines_and_bends(settings in settings(), radius in 0.1..30.0, step in prop_oneof![1.0..5.0, Just(99.0)]) {
        settings.check(&traced(&shapes::rounded_rectangle(radius), true, step));
    }

    #[test]
    fn space_curves(settings in settings(), agility in 0.0..1.5) {
        settings.check(&shapes::wander::<Vec3>(100, agility, settings.seed));
    }

    #[test]
    fn pinned_points_stay_joints(settings in settings(), pinned in prop::collection::vec(0..80_usize, 1..6)) {
        let Settings { closed, tolerance, corners, seed, .. } = settings;
        let points = shapes::wander::<Vec2>(80, 0.3, seed);
        let curve = fit(&points, closed, &pinned, Fitting::new(tolerance, corners));
        assert_promises(&curve, &points, closed, tolerance);
        for index in pinned {
            prop_assert!(curve.controls().iter().step_by(3).any(|&joint| joint == points[index]));
        }
    }

    #[test]
    fn an_end_keeps_the_direction_that_it_is_given(settings in settings(), count in 2..60_usize, turns in [-0.5..0.5, -0.5..0.5]) {
        let Settings { tolerance, corners, jitter, seed, .. } = settings;
        let points = shaken(&shapes::wander::<Vec2>(count, 0.4, seed), jitter * tolerance, seed);
        let edges = [points[1] - points[0], points[count - 1] - points[count - 2]];
        let tangents = [0, 1].map(|end| Some(Vec2::from_angle(edges[end].atan2() + turns[end])));
        let curve = fit(&points, false, &[], Fitting { tangents, ..Fitting::new(tolerance, corners) });
        assert_promises(&curve, &points, false, tolerance);
        let found = [curve.cubic::<Vec2>(0).start_direction(), curve.cubic::<Vec2>(curve.segment_count() - 1).end_direction()];
        for (found, given) in found.into_iter().flatten().zip(tangents.into_iter().flatten()) {
            prop_assert!(found.angle_to(given) < 1e-6);
        }
    }

    #[test]
    fn a_curve_stays_nearer_where_it_has_less_room(settings in settings(), share in prop_oneof![Just(0.0), 0.1..0.9]) {
        let Settings { closed, tolerance, corners, jitter, seed } = settings;
        let points = shaken(&shapes::wander::<Vec2>(80, 0.4, seed), jitter * tolerance, seed);
        let narrow = &points[30..50];
        let room = |from: Vec2, _| if narrow.contains(&from) { share } else { 1.0 };
        let curve = fit(&points, closed, &[], Fitting { room: &room, ..Fitting::new(tolerance, corners) });
        assert_promises(&curve, &points, closed, tolerance);
        let drawn = shapes::edges(&judge::flattened::<Vec2>(&curve, judge::SLACK * tolerance), false);
        let reach = (f64::max(share, 0.05) * 2.0 + judge::SLACK).min(1.0 + judge::SLACK) * tolerance;
        let middles: Vec<Vec2> = narrow.windows(2).map(|edge| edge[0].mix(edge[1], 0.5)).collect();
        prop_assert!(jitter > 0.0 || judge::stray(&middles, &drawn, reach, 0.0).is_none());
    }

    #[test]
    fn the_fallback_keeps_the_same_promises(settings in settings(), count in 3..40_usize) {
        let Settings { closed, tolerance, seed, .. } = settings;
        let mut noise = Noise(seed);
        let uneven = |_| {
            let size = 30_f64.powf(noise.draw());
            noise.vector(size)
        };
        let points: Vec<Vec2> = (0..count).map(uneven).collect();
        let curve = through_every_point(&points, closed, &[], Fitting::new(tolerance, Corners::Off));
        assert_promises(&curve, &points, closed, tolerance);
        prop_assert_eq!(judge::corners::<Vec2>(&curve), []);
    }

    #[test]
    fn ordinary_strokes_need_no_fallback(settings in settings(), agility in 0.0..2.0) {
        let Settings { closed, tolerance, corners, jitter, seed } = settings;
        let points = shaken(&shapes::wander::<Vec2>(120, agility, seed), jitter * tolerance, seed);
        prop_assert!(fit_within(&points, closed, &[], Edges::Gaps, Fitting::new(tolerance, corners)).is_some());
    }
}

#[test]
fn the_proof_refuses_a_missed_point_and_an_excursion() {
    let points = [Vec2::ZERO, Vec2::new(10.0, 0.0), Vec2::new(10.0, 10.0)];
    let stroke = Stroke::new(&points, false, Edges::Gaps, Fitting::new(0.1, Corners::Auto));
    let chain = Draft::taut(&stroke, &roles(&stroke, &[1], Corners::Off));
    let holds = |cubics: &[Cubic<Vec2>]| bounds::verify(cubics, &chain, &points, 0.1, Edges::Gaps);
    let sound = restore(&chain, &stroke, &points, true);
    assert!(holds(&sound));

    let mut missing = sound.clone();
    missing[0].0[3].x += 0.2;
    missing[1].0[0].x += 0.2;
    assert!(!holds(&missing));

    let mut bulging = sound;
    bulging[0].0[1].y += 7.0;
    assert!(!holds(&bulging));
}

#[test]
fn extreme_sizes_and_tolerances_give_a_finite_curve_between_the_ends() {
    let shape = shapes::wander::<Vec2>(30, 0.8, 1);
    for (scale, offset) in [(1e-300, 0.0), (1e-12, 0.0), (1e-6, 1e9), (1.0, 1e9), (1e7, 0.0)] {
        let points: Vec<Vec2> = shape.iter().map(|&point| point * scale + Vec2::new(offset, 0.0)).collect();
        for tolerance in [0.0, 1e-300, 1e-9, 1.0, 1e300, f64::INFINITY, f64::NAN] {
            for closed in [false, true] {
                let curve = fit(&points, closed, &[0, 99], Fitting::new(tolerance, Corners::Auto));
                assert!(curve.controls().iter().all(|control| control.is_finite()), "{scale} {tolerance}");
                assert_eq!((curve.start(), curve.end()), (points[0], points[if closed { 0 } else { 29 }]));
            }
        }
    }
}

#[test]
fn a_long_stroke_is_the_same_on_any_number_of_threads() {
    let points = shaken(&shapes::wander::<Vec2>(6000, 0.4, 2), 0.1, 3);
    let on = |threads: usize| -> Curve {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| fit(&points, true, &[], Fitting::new(0.4, Corners::Auto)))
    };
    let curve = on(1);
    assert_promises(&curve, &points, true, 0.4);
    assert!(curve.segment_count() < points.len() / 6, "{} cubics", curve.segment_count());
    assert_eq!(curve, on(3));
}
