//! The shapes of lines and slices, and the choice of levels.

use std::f64::consts::PI;

use super::*;
use crate::base::error::WarningKind;

fn sliced(levels: &[f64]) -> Contouring {
    Contouring { slices: true, ..at(levels) }
}

fn heights(levels: &[Level]) -> Vec<f64> {
    levels.iter().map(|level| level.height).collect()
}

#[test]
fn a_hill_gives_anticlockwise_rings_of_few_cubics() {
    let levels = draw(&survey(&square_mesh(21), hill), &at(&[35.0, 15.0, 25.0, 15.0]));
    assert_eq!(heights(&levels), [15.0, 25.0, 35.0]);
    for level in levels {
        let ([ring], radius) = (&level.curves[..], 30.0 * (50.0 / level.height).ln().sqrt()) else {
            panic!()
        };
        assert!(ring.is_closed() && ring.segment_count() <= 6 && area(&level) > 0.0);
        assert!(points(ring).into_iter().all(|place| (from_centre(place) - radius).abs() < 1.2 * ACCURACY));
        let cubics: Vec<_> = ring.cubics::<Vec2>().collect();
        for (before, after) in cubics.iter().zip(cubics.iter().cycle().skip(1)) {
            assert!(before.velocity(1.0).angle_to(after.velocity(0.0)) < 1e-9);
        }
    }
}

#[test]
fn a_straight_line_is_one_cubic() {
    for places in [square_mesh(11), scattered(60, 1)] {
        let levels = draw(&survey(&places, ramp), &at(&[15.0, 20.0, 30.0]));
        assert_eq!(heights(&levels), [15.0, 20.0, 30.0]);
        for level in levels {
            assert_eq!(level.curves.iter().map(Curve::segment_count).collect::<Vec<_>>(), [1]);
        }
    }
}

#[test]
fn a_loop_between_the_sites_is_found() {
    let dome = |place: Vec2| -(place - Vec2::new(43.0, 56.0)).hypot2();
    let levels = draw(&survey(&square_mesh(6), dome), &at(&[-0.04]));
    assert!((area(&levels[0]) / (PI * 0.04) - 1.0).abs() < 0.1);
}

#[test]
fn a_level_through_a_saddle_draws_the_cross() {
    let sites = survey(&square_mesh(11), |Vec2 { x, y }| (x - 50.0) * (y - 50.0));
    let (levels, warnings) = contours(&sites, &at(&[0.0]), ACCURACY).unwrap();
    let fitted = Fitted::new(&sites, &at(&[0.0])).unwrap();
    fitted.assert_true(&levels[0], ACCURACY);
    fitted.assert_complete(&levels[0], ACCURACY);
    assert_eq!((levels[0].curves.len(), warnings), (2, vec![]));
    assert!((area(&draw(&sites, &sliced(&[0.0]))[0]) - 5000.0).abs() < 1.0);
}

#[test]
fn levels_that_miss_or_only_touch_the_surface_are_reported() {
    let sites = survey(&square_mesh(21), hill);
    let (levels, warnings) = contours(&sites, &at(&[25.0, 50.0, 60.0]), ACCURACY).unwrap();
    assert_eq!(heights(&levels), [25.0]);
    assert_eq!(warnings[0].kind(), WarningKind::LeftOut);
    assert!(warnings[0].message().contains("levels 50, 60"));
}

#[test]
fn a_sea_and_a_mesa_each_get_one_shore() {
    let island = |place| (35.0 - from_centre(place)).clamp(0.0, 20.0);
    for (surface, places) in [
        (Surface::Grid, square_mesh(31)),
        (Surface::ThinPlate, square_mesh(25)),
        (Surface::Akima, square_mesh(31)),
    ] {
        let how = Contouring { levels: Levels::Interval(10.0), ..on(surface) };
        let (levels, warnings) = contours(&survey(&places, island), &how, ACCURACY).unwrap();
        assert_eq!(heights(&levels), [0.0, 10.0, 20.0]);
        assert!(warnings[0].message().contains("flat at levels 0, 20"));
        for level in levels {
            assert_eq!(level.curves.len(), 1, "{surface:?} at {}", level.height);
            let miss = |place| (from_centre(place) - (35.0 - level.height)).abs();
            assert!(points(&level.curves[0]).into_iter().all(|place| miss(place) < 5.0));
        }
    }
}

#[test]
fn digitised_contours_come_back_through_their_points() {
    // A crater: the rim is at 30, with rings at 20 inside and outside it.
    let ring = |(radius, height): (f64, f64)| {
        (0..24).map(move |step| {
            let offset = Vec2::from_angle(f64::from(step) * PI / 12.0 + radius) * radius;
            Vec3::new(50.0 + offset.x, 50.0 + offset.y, height)
        })
    };
    let sites: Vec<Vec3> =
        [(10.0, 20.0), (20.0, 30.0), (35.0, 20.0), (48.0, 10.0)].into_iter().flat_map(ring).collect();
    let (levels, warnings) = contours(&sites, &at(&[20.0]), ACCURACY).unwrap();
    assert_eq!((levels[0].curves.len(), warnings), (2, vec![]));
    assert!((area(&levels[0]) / (PI * (35.0 * 35.0 - 100.0)) - 1.0).abs() < 0.01);
}

#[test]
fn rounded_heights_give_one_line_for_each_terrace() {
    for step in [5.0, 2.0] {
        let sites = survey(&square_mesh(41), |place| (ramp(place) / step).round());
        let levels = draw(&sites, &at(&[3.0, 4.0, 5.0, 6.0]));
        assert_eq!(levels.iter().map(|level| level.curves.len()).collect::<Vec<_>>(), [1; 4]);
    }
}

#[test]
fn the_slice_at_sea_level_is_the_whole_map() {
    let sites = survey(&scattered(400, 2), |place| hills(place).max(5.0));
    let levels = draw(&sites, &sliced(&[-100.0, 5.0]));
    assert_eq!(levels[0].curves, levels[1].curves);
}

#[test]
fn slices_follow_the_edge_of_the_map() {
    let levels = draw(&survey(&square_mesh(11), ramp), &sliced(&[-1.0, 0.0, 6.0, 44.0]));
    for (level, (corners, expected)) in levels.iter().zip([(4, 1e4), (4, 1e4), (5, 9700.0), (3, 300.0)]) {
        assert_eq!(level.curves.iter().map(Curve::segment_count).collect::<Vec<_>>(), [corners]);
        assert!((area(level) - expected).abs() < 1e-3);
    }
    assert_eq!(levels.len(), 4);
}

#[test]
fn a_pit_is_a_hole_in_its_slice() {
    let levels = draw(&survey(&square_mesh(11), |place| from_centre(place).powi(2)), &sliced(&[400.0]));
    assert_eq!(levels[0].curves.len(), 2);
    assert!((area(&levels[0]) - (1e4 - PI * 400.0)).abs() < 1.0);
}

#[test]
fn intervals_and_counts_give_round_heights() {
    let choose =
        |levels, lowest, highest| crate::fit::surface::levels::choose(&levels, lowest, highest).unwrap();
    assert_eq!(choose(Levels::Interval(0.1), -0.15, 0.3), [-0.1, 0.0, 0.1, 0.2, 0.3]);
    assert_eq!(choose(Levels::Count(4), 0.3, 49.1), [10.0, 20.0, 30.0, 40.0]);
    for count in 1..60 {
        let levels = choose(Levels::Count(count), -3.7, 812.9);
        assert!(levels.len() == count && levels[0] > -3.7 && levels[count - 1] < 812.9);
    }
}

#[test]
fn survey_coordinates_keep_their_precision() {
    let offset = Vec2::new(5e8, -9e8);
    let places: Vec<Vec2> = scattered(80, 3).into_iter().map(|place| place + offset).collect();
    let sites = survey(&places, |place| 1e6 + hill(place - offset));
    let fitted = Fitted::new(&sites, &on(Surface::ThinPlate)).unwrap();
    draw(&sites, &on(Surface::ThinPlate)).iter().for_each(|level| fitted.assert_true(level, ACCURACY));
}

#[test]
fn threads_row_order_and_repeats_change_nothing() {
    for (surface, places) in [
        (Surface::Grid, square_mesh(40)),
        (Surface::ThinPlate, scattered(300, 4)),
        (Surface::Akima, scattered(3000, 4)),
    ] {
        let with_threads = |count, sites: &[Vec3]| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap();
            pool.install(|| draw(sites, &on(surface)))
        };
        let sites = survey(&places, hills);
        let reordered: Vec<Vec3> = sites.iter().rev().chain(&sites[..9]).copied().collect();
        assert_eq!(with_threads(1, &sites), with_threads(5, &reordered));
    }
}
