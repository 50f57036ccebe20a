//! Under `--tolerance`, points that a machine put on lines and arcs give those back.

use std::f64::consts::{PI, TAU};

use fairline::kurbo::{Affine, Point, Vec2};
use fairline::{Corners, Curve, Format, Options, Segments};
use proptest::prelude::*;

use crate::support::geometry::*;
use crate::support::*;

/// Each piece's start and the angle that it sweeps, which is 0 for a line.
type Shape = Vec<(Point, f64)>;

fn slot(half: f64, radius: f64) -> Shape {
    [((-half, -radius), 0.0), ((half, -radius), PI), ((half, radius), 0.0), ((-half, radius), PI)]
        .map(|(at, sweep)| (at.into(), sweep))
        .into()
}

/// A corner of radius 0 stays sharp.
fn filleted(corners: &[(f64, f64)], radii: &[f64]) -> Shape {
    let (corners, mut shape) = (line(corners), Shape::new());
    for (index, &radius) in radii.iter().enumerate() {
        let [before, at, after] =
            [corners.len() - 1, 0, 1].map(|step| corners[(index + step) % corners.len()]);
        let (arriving, leaving) = ((at - before).normalize(), (after - at).normalize());
        let turn = arriving.cross(leaving).atan2(arriving.dot(leaving));
        let inset = radius * (turn / 2.0).tan().abs();
        shape.extend((radius > 0.0).then_some((at - arriving * inset, turn)));
        shape.push((at + leaving * inset, 0.0));
    }
    shape
}

fn any_shape() -> impl Strategy<Value = Shape> {
    let rectangle =
        |(x, y, radius): (f64, f64, f64)| filleted(&[(-x, -y), (x, -y), (x, y), (-x, y)], &[radius; 4]);
    let bracket = |[a, b, c]: [f64; 3]| {
        filleted(
            &[(-30.0, -30.0), (30.0, -28.0), (31.0, 0.0), (1.0, 1.0), (0.0, 30.0), (-29.0, 30.0)],
            &[a, 0.0, b, c, 0.0, a],
        )
    };
    prop_oneof![
        (2.0..25.0, 1.5..12.0).prop_map(|(half, radius)| slot(half, radius)),
        (15.0..30.0, 12.0..25.0, 2.0..9.0).prop_map(rectangle),
        prop::array::uniform3(2.0..7.0).prop_map(bracket),
    ]
}

fn centre(from: Point, to: Point, sweep: f64) -> Point {
    from.midpoint(to) + (to - from).turn_90() * (0.5 / (sweep / 2.0).tan())
}

/// Chords that leave the arcs by at most `sag`, and are no longer than `longest` on the lines.
fn chords(shape: &Shape, sag: f64, longest: f64) -> Polyline {
    let mut points = Vec::new();
    for (&(from, sweep), &(to, _)) in shape.iter().zip(shape.iter().cycle().skip(1)) {
        let radius = from.distance(centre(from, to, sweep));
        let steps = if sweep == 0.0 {
            from.distance(to) / longest
        } else {
            sweep.abs() / 2.0 / (1.0 - sag / radius).acos()
        }
        .ceil();
        let at = |t: f64| {
            if sweep == 0.0 {
                from.lerp(to, t)
            } else {
                Affine::rotate_about(sweep * t, centre(from, to, sweep)) * from
            }
        };
        points.extend((0..steps as u32).map(|step| at(f64::from(step) / steps)));
    }
    points
}

fn placed(shape: &Shape, angle: f64) -> Shape {
    shape
        .iter()
        .map(|&(at, sweep)| (Affine::translate((50.0, 50.0)) * Affine::rotate(angle) * at, sweep))
        .collect()
}

/// As a polygon with three decimals, from another start.
fn polygon(mut points: Polyline, start: usize) -> String {
    let start = start % points.len();
    points.rotate_left(start);
    let text: String = points.iter().map(|point| format!("{:.3},{:.3} ", point.x, 100.0 - point.y)).collect();
    format!("<polygon points='{text}'/>")
}

fn near() -> Options {
    with(|options| options.tolerance = Some(0.1))
}

fn only_curve(body: &str, options: &Options) -> Curve {
    let drawing = read(page(body), options);
    assert_eq!(drawing.paths().len(), 1);
    drawing.paths().next().unwrap().curve.clone()
}

/// The values of a group code among a DXF's entities.
fn groups<'a>(dxf: &'a str, code: &str) -> Vec<&'a str> {
    let lines: Vec<&str> = dxf[dxf.find("ENTITIES").unwrap()..].lines().skip(1).map(str::trim).collect();
    lines
        .chunks(2)
        .take_while(|pair| pair[1] != "ENDSEC")
        .filter(|pair| pair[0] == code)
        .map(|pair| pair[1])
        .collect()
}

/// The pieces of the one polyline of a DXF.
fn pieces(dxf: &str) -> Shape {
    assert_eq!(groups(dxf, "0"), ["LWPOLYLINE"]);
    let (mut shape, lines) = (
        Shape::new(),
        dxf[dxf.find("LWPOLYLINE").unwrap()..].lines().skip(1).map(str::trim).collect::<Vec<_>>(),
    );
    for pair in lines.chunks(2).take_while(|pair| pair[0] != "0") {
        match (pair[0], pair[1].parse::<f64>(), shape.last_mut()) {
            ("10", Ok(x), _) => shape.push((Point::new(x, 0.0), 0.0)),
            ("20", Ok(y), Some(last)) => last.0.y = y,
            ("42", Ok(bulge), Some(last)) => last.1 = 4.0 * bulge.atan(),
            _ => {}
        }
    }
    shape
}

#[track_caller]
fn assert_same_pieces(got: &Shape, wanted: &Shape) {
    assert_eq!(got.len(), wanted.len(), "got {got:?}");
    for &(start, sweep) in wanted {
        let found = got.iter().min_by(|a, b| a.0.distance(start).total_cmp(&b.0.distance(start))).unwrap();
        assert!(
            found.0.distance(start) < 0.02 && (found.1 - sweep).abs() < 0.002,
            "{found:?} is not {:?}",
            (start, sweep)
        );
    }
}

/// In degrees, at each joint after the first.
fn turns(curve: &Curve) -> Vec<f64> {
    let cubics: Vec<_> = curve.segments().collect();
    let turn = |a: Vec2, b: Vec2| a.cross(b).atan2(a.dot(b)).abs().to_degrees();
    cubics.windows(2).map(|pair| turn(pair[0].p3 - pair[0].p2, pair[1].p1 - pair[1].p0)).collect()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_flattened_part_is_its_lines_and_arcs_again(
        shape in any_shape(),
        angle in prop_oneof![Just(0.0), 0.0..TAU],
        sag in 0.003..0.05,
        longest in prop_oneof![Just(1000.0), 0.5..5.0],
        start: usize,
        preset in any_preset(),
    ) {
        let (shape, options) = (placed(&shape, angle), under(preset, |options| options.tolerance = Some(0.1)));
        let body = polygon(chords(&shape, sag, longest), start);
        let mut got = pieces(&page_written(&body, Format::Dxf, &options));
        // A cutter may go round the other way.
        if got.iter().map(|piece| piece.1).sum::<f64>() * shape.iter().map(|piece| piece.1).sum::<f64>() < 0.0 {
            got = (0..got.len()).rev().map(|index| (got[(index + 1) % got.len()].0, -got[index].1)).collect();
        }
        assert_same_pieces(&got, &shape);
        prop_assert!(turns(&only_curve(&body, &near())).iter().all(|&turn| !(1e-6..60.0).contains(&turn)));
    }

    #[test]
    fn equal_steps_that_miss_the_joints_give_them_too(radius in 2.0..9.0, angle in 0.0..TAU, first in 0..50_usize) {
        let shape = placed(&filleted(&[(-25.0, -15.0), (25.0, -15.0), (25.0, 15.0), (-25.0, 15.0)], &[radius; 4]), angle);
        let fine = chords(&shape, 1e-6, 0.004);
        let (mut steps, mut gone) = (vec![fine[first]], 0.0);
        for edge in fine[first..].windows(2) {
            gone += edge[0].distance(edge[1]);
            steps.extend((gone > 0.3 * steps.len() as f64).then_some(edge[1]));
        }
        assert_same_pieces(&pieces(&page_written(&polygon(steps, 0), Format::Dxf, &near())), &shape);
    }

    #[test]
    fn a_flattened_circle_is_a_circle(radius in prop_oneof![1.0..1.1_f64, 1.1..45.0], sag in 0.003..0.05, angle in 0.0..TAU, is_of_cubics: bool) {
        let exact = chords(&placed(&slot(0.0, radius).into_iter().filter(|piece| piece.1 != 0.0).collect(), angle), sag, 1.0);
        let cubics = fit(circle((50.0, 50.0), radius).into_iter().step_by(1000), &with(|options| options.curve = fairline::Family::Hobby));
        let of_cubics = (0..48).map(|step| cubics.eval(step / 12, (step % 12) as f64 / 12.0).unwrap()).collect();
        let body = polygon(if is_of_cubics { of_cubics } else { exact }, 0);
        let dxf = page_written(&body, Format::Dxf, &near());
        prop_assert_eq!(groups(&dxf, "0"), ["CIRCLE"]);
        for (code, wanted) in [("10", 50.0), ("20", 50.0), ("40", radius)] {
            assert_near(groups(&dxf, code)[0].parse().unwrap(), wanted, 0.001 + 2e-4 * radius);
        }
        let nodes = joints(&only_curve(&body, &near()));
        prop_assert_eq!(nodes.len(), 5);
        prop_assert!(nodes.iter().all(|node| (node.x - 50.0).abs().min((node.y - 50.0).abs()) < 0.001));
    }

    #[test]
    fn smooth_curves_keep_their_continuous_curvature(minor in 8.0..29.0, count in 60..600_u32, angle in 0.0..TAU) {
        let at = |step: u32| Affine::scale_non_uniform(30.0, minor) * Vec2::from_angle(TAU * f64::from(step) / f64::from(count)).to_point();
        let ellipse = placed(&(0..count).map(|step| (at(step), 0.0)).collect(), angle).into_iter().map(|piece| piece.0).collect();
        let curve = only_curve(&polygon(ellipse, 0), &near());
        for index in 1..curve.segment_count() {
            assert_near(curve.at(index - 1, 1.0).unwrap().curvature, curve.at(index, 0.0).unwrap().curvature, 1e-6);
        }
    }

    #[test]
    fn a_polygon_of_up_to_nine_sides_stays_one(sides in 3..10_u32, radius in 0.2..40.0, tolerance in 0.05..1.0) {
        let corners: Polyline = (0..sides).map(|k| (Vec2::from_angle(TAU * f64::from(k) / f64::from(sides)) * radius).to_point()).collect();
        let curve = fit(corners.iter().copied().chain([corners[0]]), &with(|options| options.tolerance = Some(tolerance)));
        assert_same_shape(&[flat(&curve)], &[[&corners[..], &corners[..1]].concat()], 1e-9);
    }

    #[test]
    fn a_path_may_be_partly_freehand(seed: u64, is_smooth: bool) {
        // A slot's straight side and its round end, and then a shaky stroke, straight on or round a corner.
        let mut points = chords(&slot(15.0, 8.0), 0.02, 1000.0);
        points.truncate(points.iter().position(|&point| point == Point::new(15.0, 8.0)).unwrap() + 1);
        let (mut random, heading) = (noise(seed), if is_smooth { Affine::IDENTITY } else { Affine::rotate(-1.2) });
        let stroke = (1..100).map(|step| f64::from(step) * 0.4).map(|x| Point::new(-x, 6.0 * (1.0 - (x / 9.0).cos()) + 0.06 * (random() - 0.5)));
        points.extend(stroke.map(|point| heading * point + Vec2::new(15.0, 8.0)));
        let curve = fit(points.clone(), &near());
        assert_same_points(&joints(&curve)[..4], &line(&[(-15.0, -8.0), (15.0, -8.0), (23.0, 0.0), (15.0, 8.0)]), 1e-6);
        prop_assert!(curve.segment_count() <= 8 && farthest(&[points], &[flat(&curve)]) <= 0.101);
        prop_assert_eq!(turns(&curve).iter().filter(|&&turn| turn > 1e-6).count(), usize::from(!is_smooth));
    }
}

#[test]
fn the_flat_of_a_shaft_stays_though_its_ends_are_on_the_circle() {
    let ends = [-0.3, 0.3].map(|angle| Point::new(50.0, 50.0) + Vec2::from_angle(angle) * 10.0);
    let body = polygon(chords(&vec![(ends[0], 0.0), (ends[1], TAU - 0.6)], 0.01, 1000.0), 9);
    let got = pieces(&page_written(&body, Format::Dxf, &near()));
    assert_same_pieces(&got, &vec![(ends[0], 0.0), (ends[1], PI - 0.3), (Point::new(40.0, 50.0), PI - 0.3)]);
}

#[test]
fn a_slot_takes_four_moves_and_its_level_sides_stay_level() {
    let body = polygon(chords(&placed(&slot(12.3456, 4.321), 0.0), 0.02, 1000.0), 5);
    let gcode = page_written(&body, Format::Gcode, &near());
    let count =
        |word: &str| gcode.lines().filter(|line| line.starts_with(word) && line.contains('X')).count();
    assert_eq!((count("G1 "), count("G2 ") + count("G3 ")), (2, 2), "{gcode}");
    let curve = only_curve(&body, &near());
    let sides: Vec<_> = curve.segments().filter(|cubic| cubic.p0.distance(cubic.p3) > 20.0).collect();
    assert!(sides.len() == 2 && sides.iter().all(|side| (side.p0.y - side.p3.y).abs() < 1e-8), "{sides:?}");
}

#[test]
fn corners_off_rounds_everything_and_cubics_can_still_be_asked_for() {
    let body = polygon(chords(&placed(&slot(12.0, 4.0), 0.4), 0.02, 1000.0), 0);
    let (mut rounded, mut cubic) = (near(), near());
    (rounded.corners, cubic.segments) = (Some(Corners::Off), Some(Segments::Cubic));
    for options in [rounded, cubic] {
        assert_eq!(groups(&page_written(&body, Format::Dxf, &options), "0"), ["SPLINE"]);
    }
}

#[test]
fn an_angle_keeps_the_corners_of_a_polygon_of_many_sides() {
    let body = polygon(circle((50.0, 50.0), 40.0).into_iter().step_by(125).take(32).collect(), 0);
    let count = |corners| {
        only_curve(&body, &with(|options| (options.tolerance, options.corners) = (Some(0.1), corners)))
            .segment_count()
    };
    assert_eq!([None, Some(Corners::Angle(10.0))].map(count), [4, 32]);
    let options =
        with(|options| (options.tolerance, options.corners) = (Some(0.1), Some(Corners::Angle(10.0))));
    assert_eq!(groups(&page_written(&body, Format::Dxf, &options), "0"), ["LWPOLYLINE"]);
}

#[test]
fn a_circle_that_was_cut_within_its_chords_still_meets_its_lines() {
    // A circle of 30 sides on the end of a bar, which is as wide as the circle or narrower.
    let vertex = |step: i32| Point::new(60.0, 50.0) + Vec2::from_angle(TAU * f64::from(step) / 30.0) * 6.0;
    for half in [6.0_f64, 4.0] {
        let last = (0..8).rfind(|&step| vertex(step).y < 50.0 + half).unwrap();
        let (from, to) = (vertex(last), vertex(last + 1));
        let cut = if half < 6.0 {
            vec![from.lerp(to, (50.0 + half - from.y) / (to.y - from.y))]
        } else {
            line(&[(60.0, from.y), (60.0, 56.0)])
        };
        let upper: Polyline =
            (1..=last).map(vertex).chain(cut).chain([Point::new(20.0, 50.0 + half)]).collect();
        let lower = upper.iter().rev().map(|point| Point::new(point.x, 100.0 - point.y));
        let body = polygon(lower.chain([vertex(0)]).chain(upper.iter().copied()).collect(), 0);
        let (x, sweep) = (60.0 + (36.0 - half * half).sqrt(), 2.0 * (half / 6.0).asin());
        let wanted = [
            ((20.0, 50.0 - half), 0.0),
            ((x, 50.0 - half), sweep),
            ((x, 50.0 + half), 0.0),
            ((20.0, 50.0 + half), 0.0),
        ];
        assert_same_pieces(
            &pieces(&page_written(&body, Format::Dxf, &near())),
            &wanted.map(|(at, sweep)| (at.into(), sweep)).into(),
        );
    }
}

#[test]
fn a_polygon_of_twelve_sides_is_its_circle_whatever_pixel_its_steps_would_fit() {
    for tenths in 10..60 {
        let radius = f64::from(tenths) / 10.0;
        let corner =
            |step: u32| Point::new(50.0, 50.0) + Vec2::from_angle(TAU * f64::from(step) / 12.0) * radius;
        let points: String = (0..12).map(corner).map(|at| format!("{:.4},{:.4} ", at.x, at.y)).collect();
        let options = with(|options| options.tolerance = Some(0.1));
        let drawing = read(page(&format!("<polygon points='{points}'/>")), &options);
        for point in &outlines(&drawing)[0] {
            assert_near(point.distance(Point::new(50.0, 50.0)), radius, 0.002);
        }
    }
}
