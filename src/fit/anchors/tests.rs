use kurbo::{BezPath, PathSeg, Vec2};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Anchors;
use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::vector::Vector;

const BLOB: &str = "M50,0C50,30 30,40 0,40C-30,40 -60,20 -60,0C-60,-30 -20,-45 0,-45C25,-45 50,-25 50,0Z";
const WAVE: &str = "M0,0C5,10 10,10 20,10C30,10 30,-10 40,-10C50,-10 50,10 60,10C70,10 70,-10 80,-10\
                    C90,-10 90,10 100,10C110,10 115,5 120,0";
const SLOT: &str = "M0,0L40,0C53,0 53,20 40,20L0,20C-13,20 -13,0 0,0Z";
const BARE: &str = "M0,0C10,20 20,20 30,20C30,20 50,20 60,0C70,-20 90,-20 100,0";
const LEAF: &str = "M0,0C10,20 30,20 40,0C30,-20 10,-20 0,0Z";

fn anchors(data: &str) -> Anchors {
    let cubic = |segment: PathSeg| {
        let kurbo::CubicBez { p0, p1, p2, p3 } = segment.to_cubic();
        Cubic([p0, p1, p2, p3].map(|point| point.to_vec2()))
    };
    let path = BezPath::from_svg(data).unwrap();
    Anchors::of_curve(&Curve::from_cubics(path.segments().map(cubic), data.ends_with('Z')))
}

fn smooth_joints(anchors: &Anchors) -> Vec<bool> {
    (0..anchors.list.len()).map(|index| anchors.turn(index).is_some_and(|turn| turn < 1e-6)).collect()
}

fn sharpest_bend(anchors: &Anchors) -> f64 {
    anchors.curve().comb(400).iter().map(|(_, bend)| bend.norm()).fold(0.0, f64::max)
}

#[track_caller]
fn assert_same(got: &Anchors, wanted: &Anchors) {
    let (got, wanted) = (got.curve(), wanted.curve());
    assert_eq!(got.segment_count(), wanted.segment_count());
    for (got, wanted) in got.controls().iter().zip(wanted.controls()) {
        assert!((*got - *wanted).norm() < 1e-9, "{got} is not {wanted}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(29), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_move_keeps_each_joint_and_line_as_it_was(
        data in prop::sample::select(&[BLOB, WAVE, SLOT, BARE, LEAF][..]),
        index in any::<prop::sample::Index>(),
        shift in (-15.0..15.0, -15.0..15.0),
    ) {
        let old = anchors(data);
        let (index, mut new) = (index.index(old.list.len()), old.clone());
        new.move_anchor(index, old.list[index].point);
        assert_same(&new, &old);
        new.move_anchor(index, old.list[index].point + Vec2::from(shift));
        prop_assert_eq!(smooth_joints(&new), smooth_joints(&old));
        for segment in 0..old.segment_count() {
            prop_assert_eq!(new.cubic(segment).is_line(), old.cubic(segment).is_line());
        }
    }

    #[test]
    fn a_long_move_makes_no_spike(index in 0..4usize, angle in 0.0..std::f64::consts::TAU) {
        let old = anchors(BLOB);
        let mut new = old.clone();
        new.move_anchor(index, old.list[index].point + Vec2::from_angle(angle) * 30.0);
        prop_assert!(sharpest_bend(&new) < 2.5 * sharpest_bend(&old));
    }

    #[test]
    fn taking_out_an_added_anchor_gives_the_curve_back(segment in 0..4usize, t in 0.05..0.95) {
        let mut new = anchors(BLOB);
        let added = new.split(segment, t);
        prop_assert!(anchors(BLOB).curve().nearest(new.list[added].point.to_point()).distance < 1e-6);
        new.remove(added);
        assert_same(&new, &anchors(BLOB));
    }
}

#[test]
fn a_move_reaches_two_segments_on_each_side() {
    let (old, mut new) = (anchors(WAVE), anchors(WAVE));
    new.move_anchor(3, Vec2::new(62.0, 25.0));
    let is_changed: Vec<bool> = (0..6).map(|segment| new.cubic(segment) != old.cubic(segment)).collect();
    assert_eq!(is_changed, [false, true, true, true, true, false]);
}

#[test]
fn a_short_segment_does_not_swing_a_long_one_out() {
    let long_and_short = [
        "M0,0C0,60 40,60 90,60C91,60 92,60.2 93,60C130,52 150,30 150,0",
        "M0,0C0,60 40,60 90,60L92,60C130,60 150,30 150,0",
    ];
    for (data, step) in long_and_short.into_iter().flat_map(|data| (0..8).map(move |step| (data, step))) {
        let (old, mut new) = (anchors(data), anchors(data));
        new.move_anchor(2, old.list[2].point + Vec2::from_angle(f64::from(step)) * 5.0);
        let furthest = new
            .curve()
            .flatten(0.01)
            .iter()
            .map(|point| old.curve().nearest(point.to_point()).distance)
            .fold(0.0, f64::max);
        assert!(furthest < 1.5 * 5.0, "{furthest} in {data}");
    }
}

#[test]
fn a_corner_is_made_and_unmade() {
    let mut blob = anchors(BLOB);
    blob.toggle_corner(1);
    assert!(blob.turn(1).unwrap() > 0.3);
    blob.toggle_corner(1);
    assert_eq!(blob, anchors(BLOB));

    let mut square = anchors("M0,0L10,0L10,10L0,10Z");
    square.toggle_corner(1);
    assert_eq!(smooth_joints(&square), [false, true, false, false]);
}

#[test]
fn the_nearest_ends_are_joined_and_run_on() {
    let mut first = anchors("M20,10C10,10 5,10 0,0");
    let gap = first.join(anchors("M50,0C45,12 40,12 26,11"));
    first.bridge(gap);
    let xs: Vec<f64> = first.list.iter().map(|anchor| anchor.point.x).collect();
    assert_eq!(xs, [50.0, 26.0, 20.0, 0.0]);
    assert_eq!(smooth_joints(&first), [false, true, true, false]);
}

#[test]
fn ends_that_have_passed_each_other_become_one_node() {
    let mut ring = anchors("M0,0C20,0 20,30 0,30C-20,30 -18,1 2,1");
    let gap = ring.close();
    ring.bridge(gap);
    assert_eq!(ring.list[1].point, Vec2::new(1.0, 0.5));
    assert_eq!(smooth_joints(&ring), [true, true]);
}
