//! Heavy letters as polygons, in thousandths of an em.

use kurbo::{Point, Vec2};

use super::strokes;
use crate::geometry::curve::Curve;
use crate::geometry::region::FillRule;

type Polygon = Vec<(i32, i32)>;

/// In ems: about a third of a black stem's radius.
const NEAR: f64 = 0.04;

fn polyline(points: &[(i32, i32)], is_closed: bool) -> Curve {
    let points: Vec<Vec2> = points.iter().map(|&(x, y)| Vec2::new(x.into(), y.into()) / 1000.0).collect();
    Curve::polyline(&points, is_closed)
}

fn bar(x0: i32, y0: i32, x1: i32, y1: i32) -> Polygon {
    vec![(x0, y0), (x0, y1), (x1, y1), (x1, y0)]
}

fn lines(glyph: &[Polygon]) -> Option<Vec<Curve>> {
    let rings: Vec<Curve> = glyph.iter().map(|ring| polyline(ring, true)).collect();
    strokes(&rings.iter().collect::<Vec<_>>(), FillRule::NonZero)
}

/// The farthest that the first curves stray from the second.
fn stray(curves: &[Curve], others: &[Curve]) -> f64 {
    let segments = curves.iter().flat_map(|curve| curve.segments());
    let points = segments
        .flat_map(|cubic| (0..=20).map(move |step| kurbo::ParamCurve::eval(&cubic, f64::from(step) / 20.0)));
    let distance =
        |point: Point| others.iter().map(|other| other.nearest(point).distance).fold(f64::INFINITY, f64::min);
    points.map(distance).fold(0.0, f64::max)
}

#[track_caller]
fn assert_strokes(glyph: &[Polygon], wanted: &[&[(i32, i32)]]) {
    let found = lines(glyph).expect("taken for a picture");
    let wanted: Vec<Curve> = wanted.iter().map(|stroke| polyline(stroke, false)).collect();
    let paths: Vec<String> = found.iter().map(|curve| curve.to_bez_path().to_svg()).collect();
    assert_eq!(found.len(), wanted.len(), "{paths:?}");
    assert!(stray(&found, &wanted).max(stray(&wanted, &found)) < NEAR, "{paths:?}");
}

#[test]
fn a_black_l_keeps_its_short_foot() {
    let l = [bar(0, 0, 240, 700), bar(0, 0, 370, 200)];
    assert_strokes(&l, &[&[(120, 600), (120, 100), (285, 100)]]);
}

#[test]
fn a_black_e_keeps_its_three_short_bars() {
    let e = [bar(0, 0, 220, 700), bar(0, 0, 350, 180), bar(0, 260, 340, 440), bar(0, 520, 350, 700)];
    assert_strokes(&e, &[&[(275, 610), (110, 610), (110, 90), (275, 90)], &[(110, 350), (265, 350)]]);
}

#[test]
fn a_black_k_is_a_stem_and_two_arms_that_reach_it() {
    let arm = vec![(200, 430), (470, 700), (760, 700), (200, 140)];
    let leg = vec![(300, 300), (450, 450), (780, 0), (520, 0)];
    let wanted: [&[_]; 3] = [&[(110, 95), (110, 605)], &[(110, 195), (525, 610)], &[(340, 425), (585, 90)]];
    assert_strokes(&[bar(0, 0, 220, 700), arm, leg], &wanted);
}

#[test]
fn a_black_w_is_one_zigzag() {
    let top = [(0, 700), (230, 700), (310, 290), (400, 700), (600, 700), (690, 290), (770, 700), (1000, 700)];
    let w = top.into_iter().chain([(820, 0), (580, 0), (500, 370), (420, 0), (180, 0)]).collect();
    assert_strokes(&[w], &[&[(135, 610), (300, 85), (500, 615), (700, 85), (865, 610)]]);
}

#[test]
fn the_pieces_of_a_stencil_e_are_joined() {
    let e = [bar(0, 0, 200, 700), bar(240, 0, 550, 120), bar(240, 290, 500, 410), bar(240, 580, 550, 700)];
    assert_strokes(&e, &[&[(500, 640), (100, 640), (100, 60), (500, 60)], &[(100, 350), (450, 350)]]);
}

#[test]
fn a_black_quote_and_two_stems_stay_apart() {
    for (bottom, top) in [(400, 700), (0, 700)] {
        let glyph = [bar(0, bottom, 160, top), bar(210, bottom, 370, top)];
        assert_strokes(
            &glyph,
            &[&[(80, bottom + 70), (80, top - 70)], &[(290, bottom + 70), (290, top - 70)]],
        );
    }
}

#[test]
fn a_dripping_l_keeps_its_foot_and_loses_its_drips() {
    let drips = [70, 170, 250].map(|x| bar(x, -80, x + 26, 10));
    let l = [&[bar(0, 0, 140, 700), bar(0, 0, 340, 120)], &drips[..]].concat();
    assert_strokes(&l, &[&[(70, 640), (70, 60), (290, 60)]]);
}

#[test]
fn thin_serifs_vanish_from_a_black_stem() {
    let i = [bar(100, 0, 320, 700), bar(0, 0, 420, 30), bar(0, 670, 420, 700)];
    assert_strokes(&i, &[&[(210, 15), (210, 685)]]);
}

#[test]
fn a_square_a_triangle_and_a_star_are_pictures() {
    let spoke = |step: i32| {
        let point =
            Vec2::from_angle(f64::from(36 * step).to_radians()) * if step % 2 == 0 { 450.0 } else { 172.0 };
        (point.x as i32, point.y as i32)
    };
    for picture in [bar(0, 0, 600, 600), vec![(0, 0), (300, 520), (600, 0)], (0..10).map(spoke).collect()] {
        assert!(lines(&[picture]).is_none());
    }
}
