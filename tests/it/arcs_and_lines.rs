//! Arcs and lines: within the accuracy both ways, few, and safe at any size.

use fairline::kurbo::Point;
use fairline::{
    Closure, Corners, Drawing, Ends, Family, Format, Options, Origin, Preset, Segments, Spacing, Tension,
};
use proptest::prelude::*;

use crate::support::controller::{self, Job};
use crate::support::geometry::*;
use crate::support::*;

/// Runs the job, and checks it against the exact curve.
#[track_caller]
fn checked(drawing: &Drawing, options: &Options) -> Job {
    let job = controller::run(&written(drawing, Format::Gcode, options), usual_machine(options.preset));
    assert_same_shape(&job.strokes, &outlines(drawing), options.accuracy);
    job
}

/// Draws the points, and checks both the job and that `plot` and `cut` lose none of the curve.
#[track_caller]
fn checked_through(points: Vec<Point>, options: Options) -> Job {
    let drawing = Drawing::from_points([points.clone()], &options).unwrap();
    let mut untrimmed = options.clone();
    (untrimmed.once, untrimmed.hide, untrimmed.crop, untrimmed.weld) = (false, false, false, false);
    let whole = Drawing::from_points([points], &untrimmed).unwrap();
    let allowed = options.accuracy + options.join.unwrap_or(0.0);
    assert_same_shape(&outlines(&drawing), &outlines(&whole), allowed);
    checked(&drawing, &options)
}

fn any_options() -> impl Strategy<Value = Options> {
    let accuracies = prop::sample::select(vec![0.002, 0.01, 0.01, 0.3]);
    let segments = prop::sample::select(vec![Segments::Arcs, Segments::Arcs, Segments::Lines]);
    (any_preset(), segments, accuracies, 0..6).prop_map(|(preset, segments, accuracy, kind)| {
        under(preset, |options| {
            (options.segments, options.accuracy) = (Some(segments), accuracy);
            match kind {
                0 => options.closure = Some(Closure::Closed),
                1 => options.spacing = Some(Spacing::Uniform),
                2 => options.tension = Some(Tension::Fraction(0.97)),
                3 => (options.ends, options.corners) = (Some(Ends::Rest), Some(Corners::Angle(120.0))),
                4 => options.curve = Family::Monotone,
                _ => {}
            }
        })
    })
}

proptest! {
    #![proptest_config(seeded(180))]

    #[test]
    fn knots_of_any_size_stay_within_the_accuracy(points in scattered(3..8), options in any_options(), size in -4.0..1.3, flatness in prop::sample::select(vec![1.0, 1.0, 1e-2, 1e-6])) {
        let scale = 10_f64.powf(size);
        let points = points.iter().map(|p| Point::new(300.0 + p.x * scale, 20.0 + p.y * scale * flatness)).collect();
        prop_assert!(!checked_through(points, options).moves.is_empty());
    }

    #[test]
    fn dense_jitter_stays_within_the_accuracy(seed: u64, options in any_options(), jitter in 0.0..0.05_f64, step in 0.005..0.5_f64) {
        let mut random = noise(seed);
        let points: Vec<Point> = (0..120).map(|k| f64::from(k) * step).map(|x| Point::new(9.0 + x + jitter * random(), 9.0 + x.sin() + jitter * random())).collect();
        prop_assert!(!checked_through(points, options).moves.is_empty());
    }

    #[test]
    fn a_drawing_on_the_axes_gets_no_negative_move(points in scattered(3..6), mut options in any_options()) {
        options.origin = Some(Origin::BottomLeft);
        let corner = bounds(&checked(&Drawing::from_points([points], &options).unwrap(), &options).strokes).origin();
        prop_assert!(corner.x > -3e-4 && corner.y > -3e-4, "{corner}");
    }
}

fn moves(preset: Preset, body: &str) -> Vec<u32> {
    let options = linear_under(preset);
    checked(&read(page(body), &options), &options).moves
}

#[test]
fn true_lines_are_single_lines_and_true_circles_a_few_arcs() {
    for preset in presets() {
        assert_eq!(moves(preset, "<polyline points='10,10 20,10 30,10 45,10 45,40'/>"), [1, 1]);
        assert_eq!(
            moves(preset, "<rect x='10' y='10' width='60' height='40' rx='8'/>")
                .iter()
                .map(|&code| code.min(2))
                .sum::<u32>(),
            4 + 4 * 2
        );
        for radius in [0.3, 5.0, 45.0] {
            let arcs = moves(preset, &format!("<circle cx='50' cy='50' r='{radius}'/>"));
            assert!(arcs.len() <= 4 && !arcs.contains(&1), "{radius}: {arcs:?}");
        }
    }
}

fn wave(count: u32, options: &Options) -> Drawing {
    Drawing::from_points(
        [(0..count).map(|k| f64::from(k) / 10.0).map(|x| (x, 30.0 + 20.0 * (x / 12.0).sin()))],
        options,
    )
    .unwrap()
}

#[test]
fn arcs_span_many_cubics_without_a_kink() {
    for preset in presets() {
        let options = Options::new(preset);
        let job = checked(&wave(9000, &options), &options);
        assert!(job.moves.len() < 400, "{} moves", job.moves.len());
        assert_eq!(job.turns.len(), job.moves.len() - 1, "the wave is not one stroke");
        assert!(job.turns.iter().all(|&turn| turn < 0.5));
    }
}

#[test]
fn lines_use_the_accuracy_on_both_sides_of_a_bend() {
    for preset in presets() {
        let options = under(preset, |options| options.segments = Some(Segments::Lines));
        let count =
            checked(&read(page("<circle cx='50' cy='50' r='40'/>"), &options), &options).moves.len() as f64;
        let chords_on_the_curve = std::f64::consts::PI * (40.0_f64 / (2.0 * 0.01)).sqrt();
        assert!(count < 0.82 * chords_on_the_curve, "{count} lines");
    }
}

#[test]
fn a_corner_stays_where_it_is() {
    for preset in presets() {
        let options = under(preset, |options| options.corners = Some(Corners::Angle(60.0)));
        let text = written(&read("10 10\n20 14\n30 30\n40 14\n50 10\n", &options), Format::Gcode, &options);
        assert_has(&text, " X30.0000 Y30.0000 ");
    }
}

#[test]
fn far_from_the_origin_no_arc_is_lost_to_single_precision() {
    for preset in presets() {
        let options = under(preset, |options| options.origin = Some(Origin::At((90_000.0, 40_000.0).into())));
        assert!(!checked(&read("0 0\n3 4\n5 1\n90 30\n", &options), &options).moves.is_empty());
    }
}
