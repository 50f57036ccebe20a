//! What `--tolerance` keeps of a drawn shape.

use fairline::kurbo::{Point, Vec2};
use proptest::prelude::*;

use crate::support::geometry::*;
use crate::support::*;

const TOLERANCE: f64 = 0.2;

#[track_caller]
fn assert_kept(points: &[Point], element: &str) {
    let text: String = points.iter().map(|point| format!("{},{} ", point.x, point.y)).collect();
    let file = page(&format!("<{element} points='{text}'/>"));
    for preset in presets() {
        let fitted = read(&file, &under(preset, |options| options.tolerance = Some(TOLERANCE)));
        assert_same_shape(&outlines(&fitted), &outlines(&read(&file, &linear())), TOLERANCE);
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_shallow_roof_does_not_bow(rise in 0.5..12.0, ridge in 30.0..70.0) {
        assert_kept(&line(&[(10.0, 50.0), (ridge, 50.0 - rise), (90.0, 50.0)]), "polyline");
    }

    #[test]
    fn close_hatch_lines_stay_in_their_places(gap in 0.3..1.0, length in 5.0..70.0) {
        let end = |k: i32| Point::new(10.0 + length * f64::from((k + 1) / 2 % 2), 10.0 + gap * f64::from(k / 2));
        assert_kept(&(0..20).map(end).collect::<Vec<_>>(), "polyline");
    }

    #[test]
    fn a_small_polygon_keeps_its_blunt_corners(sides in 5..9, radius in 1.5..6.0) {
        let corner = |k| Vec2::from_angle(std::f64::consts::TAU * f64::from(k) / f64::from(sides)) * radius;
        assert_kept(&(0..sides).map(|k| Point::new(50.0, 50.0) + corner(k)).collect::<Vec<_>>(), "polygon");
    }
}

#[test]
fn sparse_samples_of_a_circle_still_become_that_circle() {
    let samples: Polyline = circle((50.0, 50.0), 40.0).into_iter().step_by(250).collect();
    let curve = fit(samples, &with(|options| options.tolerance = Some(TOLERANCE)));
    assert_same_shape(&[flat(&curve)], &[circle((50.0, 50.0), 40.0)], 2.0 * TOLERANCE);
}
