//! What a designer expects: few cubics, the right corners, and straight lines.

use kurbo::Vec2;
use proptest::prelude::*;

use super::judge::{self, assert_promises};
use super::seeded;
use super::shapes::{self, shaken, traced};
use crate::fit::Corners;
use crate::fit::sketch::{Fitting, fit};
use crate::geometry::curve::Curve;
use crate::geometry::vector::{Vec3, Vector};

const TOLERANCE: f64 = 0.5;
const JITTER: f64 = 0.15;

fn fitted<V: Vector>(points: &[V], closed: bool, corners: Corners) -> Curve {
    let curve = fit(points, closed, &[], Fitting::new(TOLERANCE, corners));
    assert_promises(&curve, points, closed, TOLERANCE);
    judge::assert_smooth::<V>(&curve);
    curve
}

/// A shaky outline that starts at this share of its way round.
fn outline(vertices: &[Vec2], start: f64, seed: u64) -> Vec<Vec2> {
    let mut points = shaken(&traced(vertices, true, 0.6), JITTER, seed);
    let skipped = (start * points.len() as f64) as usize;
    points.rotate_left(skipped);
    points
}

fn assert_polygon(curve: &Curve, vertices: &[Vec2]) {
    let (corners, count) = (judge::corners::<Vec2>(curve), vertices.len());
    assert_eq!([curve.segment_count(), corners.len(), judge::lines::<Vec2>(curve).len()], [count; 3]);
    for &vertex in vertices {
        assert!(corners.iter().any(|&corner| (corner - vertex).norm() < 0.7), "no corner at {vertex:?}");
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_shaky_circle_has_no_corner_seam_or_line(radius in 8.0..60.0, seed in any::<u64>()) {
        let curve = fitted(&shaken(&shapes::ring(radius, 400), JITTER, seed), true, Corners::Auto);
        prop_assert!(curve.segment_count() <= 6, "{} cubics", curve.segment_count());
        prop_assert_eq!(judge::corners::<Vec2>(&curve), []);
        prop_assert!(judge::lines::<Vec2>(&curve).is_empty());
    }

    #[test]
    fn a_shaky_polygon_is_its_sides(sides in 3..9_usize, start in 0.0..1.0, seed in any::<u64>()) {
        let vertices = shapes::ring(45.0, sides);
        assert_polygon(&fitted(&outline(&vertices, start, seed), true, Corners::Auto), &vertices);
    }

    #[test]
    fn a_shaky_star_keeps_its_tips(start in 0.0..1.0, seed in any::<u64>()) {
        let vertices = shapes::star(45.0);
        assert_polygon(&fitted(&outline(&vertices, start, seed), true, Corners::Auto), &vertices);
    }

    #[test]
    fn a_rounded_rectangle_has_straight_sides(radius in 4.0..12.0, start in 0.0..1.0, seed in any::<u64>()) {
        let curve = fitted(&outline(&shapes::rounded_rectangle(radius), start, seed), true, Corners::Auto);
        prop_assert_eq!(judge::corners::<Vec2>(&curve), []);
        prop_assert_eq!(judge::lines::<Vec2>(&curve).len(), 4);
        prop_assert!(curve.segment_count() <= 13, "{} cubics", curve.segment_count());
    }

    #[test]
    fn a_pixel_staircase_is_one_line(angle in 0.0..6.3) {
        let line = traced(&[Vec2::ZERO, Vec2::from_angle(angle) * 60.0], false, 0.1);
        let curve = fitted(&shapes::without_repeats(shapes::pixelated(&line, 0.3), false), false, Corners::Auto);
        prop_assert_eq!((curve.segment_count(), judge::lines::<Vec2>(&curve).len()), (1, 1));
    }
}

#[test]
fn long_edges_beside_a_bend_stay_straight_in_the_plane_and_in_space() {
    let flat = shapes::hairpin(80.0, 15.0);
    let tilted: Vec<Vec3> =
        flat.iter().map(|point| Vec3::new(point.x, 0.6 * point.y, 0.8 * point.y)).collect();
    let exact = fit(&flat, false, &[], Fitting::new(TOLERANCE, Corners::Auto));
    for curve in [
        exact,
        fitted(&shaken(&flat, JITTER, 1), false, Corners::Auto),
        fitted(&tilted, false, Corners::Auto),
    ] {
        let lines = judge::lines::<Vec3>(&curve);
        assert!(lines.len() == 2 && lines.iter().all(|&length| length > 60.0), "{lines:?}");
        assert_eq!(judge::corners::<Vec3>(&curve), []);
    }
}

#[test]
fn an_angle_chooses_the_corners() {
    // The tips turn by about 142 degrees and the notches by 70.
    let points = outline(&shapes::star(45.0), 0.03, 1);
    let count = |corners| judge::corners::<Vec2>(&fitted(&points, true, corners)).len();
    assert_eq!([Corners::Angle(45.0), Corners::Angle(110.0), Corners::Off].map(count), [10, 5, 0]);
}

#[test]
fn corners_are_judged_at_the_scale_of_the_tolerance() {
    let teeth: Vec<Vec2> = (0..21).map(|index| Vec2::new(f64::from(index), f64::from(index % 2))).collect();
    let points = traced(&teeth, false, 0.1);
    let count = |tolerance| {
        judge::corners::<Vec2>(&fit(&points, false, &[], Fitting::new(tolerance, Corners::Auto))).len()
    };
    assert_eq!([0.05, 1.5].map(count), [19, 0]);
}

#[test]
fn crowded_samples_cost_no_cubics() {
    let curve = fitted(&shaken(&shapes::ring(20.0, 10_000), JITTER, 1), true, Corners::Auto);
    assert!(curve.segment_count() <= 5, "{} cubics", curve.segment_count());
}

#[test]
fn a_helix_takes_a_few_cubics_a_turn() {
    let point = |angle: f64| Vec3::new(20.0 * angle.cos(), 20.0 * angle.sin(), 2.0 * angle);
    let three_turns: Vec<Vec3> = (0..377).map(|step| point(0.05 * f64::from(step))).collect();
    let curve = fitted(&shaken(&three_turns, JITTER, 1), false, Corners::Auto);
    assert!(curve.is_spatial() && curve.segment_count() <= 12, "{} cubics", curve.segment_count());
    assert_eq!(judge::corners::<Vec3>(&curve), []);
}
