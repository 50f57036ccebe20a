//! Strokes as drawing apps export them: in a path for each sample, or as filled outlines.

use std::f64::consts::{PI, TAU};

use fairline::kurbo::{Affine, Point, Vec2};
use fairline::{Drawing, Format, Options, Preset, Trace, WarningKind};
use proptest::prelude::*;

use crate::support::geometry::*;
use crate::support::*;

/// A pen's way across the page, with its width at each point.
type Stroke = Vec<(Point, f64)>;

fn stroke(loops: f64, angle: f64) -> Stroke {
    let sample = |t: f64| {
        let swing = if loops > 0.0 {
            Vec2::from_angle(TAU * (loops * t + 0.25)) * 11.0
        } else {
            Vec2::new(0.0, 7.0 * (8.0 * t).sin())
        };
        let at = Affine::rotate(angle) * (Point::new(56.0 * (t - 0.5), 0.0) + swing);
        (at + Vec2::new(50.0, 50.0), 1.2 + 0.8 * (PI * t).sin() + 0.2 * (9.0 * t).sin())
    };
    (0..=200).map(|step| sample(f64::from(step) / 200.0)).collect()
}

fn way(stroke: &Stroke) -> Polyline {
    stroke.iter().map(|sample| sample.0).collect()
}

fn data(points: impl IntoIterator<Item = Point>) -> String {
    points.into_iter().map(|point| format!("{:.3},{:.3} ", point.x, 100.0 - point.y)).collect()
}

/// As the apps that write `<line>`s, short polylines in shades of grey, or a cubic for each sample.
fn pieces(stroke: &Stroke, app: usize) -> String {
    let piece = |samples: &[(Point, f64)]| {
        let [(from, width), (middle, _), (to, _)] = *samples else { return String::new() };
        match app {
            0 => format!(
                "<line x1='{}' y1='{}' x2='{}' y2='{}' stroke-width='{}'/>\n",
                from.x,
                100.0 - from.y,
                to.x,
                100.0 - to.y,
                width / 3.0
            ),
            1 => format!(
                "<polyline style='stroke:rgb({0},{0},{0});stroke-width:{1}' points='{2}'/>\n",
                (width * 40.0) as u8,
                width / 3.0,
                data([from, middle, to])
            ),
            _ => format!(
                "<path stroke-width='{}' d='M{}C{}'/>\n",
                width / 3.0,
                data([from]),
                data([middle, middle, to])
            ),
        }
    };
    format!("<g stroke-linecap='round'>\n{}</g>", stroke.windows(3).step_by(2).map(piece).collect::<String>())
}

/// Up one side, round the end, and down the other.
fn outline(stroke: &Stroke) -> String {
    let side = |index: usize| {
        let heading = stroke[(index + 1).min(stroke.len() - 1)].0 - stroke[index.saturating_sub(1)].0;
        heading.normalize().turn_90() * (stroke[index].1 / 2.0)
    };
    let cap = |index: usize, sign: f64| {
        (1..8).map(move |step| {
            stroke[index].0
                + (Affine::rotate(-PI * f64::from(step) / 8.0) * (side(index) * sign).to_point()).to_vec2()
        })
    };
    let up = (0..stroke.len()).map(|index| stroke[index].0 + side(index)).chain(cap(stroke.len() - 1, 1.0));
    let down = (0..stroke.len()).rev().map(|index| stroke[index].0 - side(index)).chain(cap(0, -1.0));
    format!("M{}Z", data(up.chain(down)))
}

fn filled(data: &str) -> String {
    format!("<path fill='navy' stroke='none' d='{data}'/>")
}

fn centre(preset: Preset) -> Options {
    under(preset, |options| options.trace = Trace::Centre)
}

fn widths(svg: &str) -> Vec<f64> {
    let number = |rest: &str| {
        rest.trim_start_matches([':', '=', '\'', '"'])
            .split(['\'', '"', ';'])
            .next()
            .unwrap()
            .parse()
            .unwrap()
    };
    svg.split("stroke-width").skip(1).map(number).collect()
}

fn hints(drawing: &Drawing) -> Vec<&'static str> {
    let hints = drawing.warnings().iter().filter(|warning| warning.kind() == WarningKind::Hint);
    hints.flat_map(|hint| hint.advice()).map(|advice| advice.option).collect()
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_pressure_stroke_becomes_one_of_its_mean_width(angle in 0.0..TAU, app in 0..3_usize, tolerance in prop::option::of(0.1..0.5)) {
        let stroke = stroke(2.0, angle);
        let body = pieces(&stroke, app);
        let lengths = stroke.windows(2).map(|pair| (pair[0].0.distance(pair[1].0), pair[0].1 / 3.0));
        let mean = lengths.map(|(length, width)| length * width).sum::<f64>() / total_length(&[way(&stroke)]);
        for preset in [Preset::Smooth, Preset::Plot] {
            let options = under(preset, |options| (options.join, options.tolerance) = (Some(0.01), tolerance));
            let svg = page_written(&body, Format::Svg, &options);
            let again = read(&svg, &linear());
            prop_assert_eq!(again.paths().len(), 1);
            assert_same_shape(&outlines(&again), &[way(&stroke)], tolerance.unwrap_or(0.0) + 0.1);
            prop_assert!(tolerance.is_none() || again.paths().all(|path| path.curve.segment_count() < 15));
            assert_near(*widths(&svg).last().unwrap(), mean, 0.01);
        }
        prop_assert_eq!(hints(&read(page(&body), &Options::default())), ["join"]);
    }

    #[test]
    fn a_filled_outline_becomes_its_centre_line(angle in 0.0..TAU, loops in prop::sample::select(&[0.0, 2.0, 3.0][..]), preset in any_preset()) {
        let stroke = stroke(loops, angle);
        let body = filled(&outline(&stroke));
        let edited = page_written(&body, Format::Svg, &centre(Preset::Smooth));
        assert_has(&edited, "stroke='navy'");
        assert_near(widths(&edited)[0], 1.75, 0.15);
        for drawing in [read(page(&body), &centre(preset)), read(&edited, &Options::new(Preset::Plot))] {
            assert_same_shape(&outlines(&drawing), &[way(&stroke)], 0.25);
            assert_near(drawn_length(&drawing) / total_length(&[way(&stroke)]), 1.0, 0.02);
        }
        let counts: Vec<usize> = read(page(&body), &centre(Preset::Plot)).paths().map(|path| path.curve.segment_count()).collect();
        prop_assert!(matches!(counts[..], [..=20]), "{counts:?}");
        prop_assert_eq!(hints(&read(page(&body), &Options::new(Preset::Plot))), ["trace"]);
    }

    #[test]
    fn strokes_that_cross_in_one_element_stay_apart(angle in 0.0..TAU) {
        let strokes = [stroke(0.0, angle), stroke(0.0, angle + 1.3)];
        let lines = outlines(&read(page(&filled(&(outline(&strokes[0]) + &outline(&strokes[1])))), &centre(Preset::Smooth)));
        prop_assert_eq!(lines.len(), 2);
        for (got, stroke) in lines.into_iter().zip(&strokes) {
            assert_same_shape(&[got], &[way(stroke)], 0.25);
        }
    }
}

#[test]
fn lines_that_merely_meet_keep_their_widths() {
    let options = with(|options| (options.join, options.tolerance) = (Some(0.01), Some(0.3)));
    let pair =
        "<path stroke-width='3' d='M10 90L30 91L50 90'/><path stroke-width='0.2' d='M50 90L70 89L90 90'/>";
    assert_eq!(widths(&page_written(pair, Format::Svg, &options)), [3.0, 0.2]);
    let beside_a_stroke = pieces(&stroke(0.0, 0.0), 0) + pair;
    assert_eq!(widths(&page_written(&beside_a_stroke, Format::Svg, &options))[1..], [3.0, 0.2]);
}

#[test]
fn the_twigs_of_a_tree_are_no_pressure_stroke() {
    fn tree(from: Point, step: Vec2, depth: u8) -> String {
        let to = from + step;
        let twigs = [-0.4, 0.4].map(|turn| {
            if depth > 0 {
                tree(to, (Affine::rotate(turn) * step.to_point()).to_vec2() * 0.7, depth - 1)
            } else {
                String::new()
            }
        });
        format!(
            "<path stroke-width='{}' d='M{}'/>{}",
            0.2 * f64::from(depth + 1),
            data([from, to]),
            twigs.concat()
        )
    }
    let body = tree(Point::new(50.0, 10.0), Vec2::new(0.0, 20.0), 6);
    let mut kept = widths(&page_written(&body, Format::Svg, &with(|options| options.join = Some(0.01))));
    kept.retain(|&width| width > 1.3);
    assert_eq!((kept.len(), hints(&read(page(&body), &Options::default()))), (1, Vec::new()));
}

#[test]
fn merged_outlines_give_whole_strokes_without_spurs() {
    let ring = |radius: f64| format!("M{}Z", data(circle((70.0, 30.0), radius).into_iter().step_by(40)));
    let cases = [
        ("M10 10H14V46H40V50H10Z".to_owned(), vec![line(&[(12.0, 88.0), (12.0, 52.0), (38.0, 52.0)])]),
        (
            "M50 28H68V10H72V28H90V32H72V50H68V32H50Z".to_owned(),
            vec![line(&[(52.0, 70.0), (88.0, 70.0)]), line(&[(70.0, 52.0), (70.0, 88.0)])],
        ),
        (ring(20.0) + &ring(17.0), vec![circle((70.0, 30.0), 18.5)]),
    ];
    for (data, wanted) in cases {
        let drawing =
            read(page(&format!("<g fill-rule='evenodd'>{}</g>", filled(&data))), &centre(Preset::Plot));
        assert_eq!(drawing.paths().len(), wanted.len(), "{data}");
        assert_same_shape(&outlines(&drawing), &wanted, 0.5);
    }
}

#[test]
fn a_dot_goes_with_its_stroke_and_a_broad_shape_stays_filled() {
    let disc =
        |y: f64, radius: f64| format!("M{}Z", data(circle((50.0, y), radius).into_iter().step_by(200)));
    let shapes = outline(&stroke(0.0, 0.0)) + &disc(70.0, 0.9) + &disc(20.0, 12.0);
    let body = format!("<path id='ink' transform='translate(1)' fill='navy' stroke='none' d='{shapes}'/>");
    let mut options = centre(Preset::Smooth);
    options.curve = fairline::Family::Linear;
    let edited = page_written(&body, Format::Svg, &options);
    assert_has(
        &edited,
        &format!(
            "<path id='ink' transform='translate(1)' fill='navy' stroke='none' d='{}'/><path transform='translate(1)'",
            disc(20.0, 12.0)
        ),
    );
    let lines = outlines(&read(&edited, &linear()));
    assert_eq!(lines.len(), 3);
    assert_same_shape(&lines[2..], &[line(&[(51.0, 70.0), (51.0, 70.0)])], 0.1);

    let star: Polyline = (0..10)
        .map(|k| {
            Point::new(50.0, 50.0)
                + Vec2::from_angle(TAU * f64::from(k) / 10.0) * [40.0, 16.0][k as usize % 2]
        })
        .collect();
    let body = filled(&format!("M{}Z", data(star.clone())));
    let drawing = read(page(&body), &centre(Preset::Plot));
    assert_same_shape(&outlines(&drawing), &[[&star[..], &star[..1]].concat()], 0.001);
    assert_has(&warnings(&drawing, Format::Gcode, &centre(Preset::Plot)), "--trace centre changes nothing");
}

#[test]
fn a_stroke_round_an_outline_widens_its_centre_line() {
    let data = outline(&stroke(0.0, 0.0));
    let body = format!(
        "<path stroke='white' stroke-width='4' d='{data}'/><path fill='black' stroke-width='1' d='{data}'/>"
    );
    let found = widths(&page_written(&body, Format::Svg, &centre(Preset::Smooth)));
    assert_near(found[0] - found[1], 3.0, 0.01);
    assert_near(found[1], 2.75, 0.15);
    assert_same_shape(&outlines(&read(page(&body), &centre(Preset::Plot))), &[way(&stroke(0.0, 0.0))], 0.25);
}

#[test]
fn a_fill_with_next_to_no_area_stays_as_it_is() {
    for data in
        ["M10 10L90 90L10 90L90 10.001Z", "M10 10L90 90L50 50.00001Z", "M10 10H90H10Z M20 20L30 30L30 20Z"]
    {
        let (body, mut options) = (filled(data), centre(Preset::Smooth));
        options.curve = fairline::Family::Linear;
        assert_same_shape(
            &outlines(&read(page(&body), &options)),
            &outlines(&read(page(&body), &linear())),
            1e-9,
        );
    }
}

#[test]
fn a_figure_and_a_patch_of_colour_stay_filled_beside_strokes() {
    let figure = "M10 5H34V29H26V45H22V29H14V45H10V9H-6V5Z";
    let patch = "<path fill='gold' stroke='none' d='M50 80H90L88 86H52Z'/>";
    let body = format!(
        "{}<g transform='translate(10)'>{}</g>{patch}",
        filled(&outline(&stroke(0.0, 0.0))),
        filled(figure)
    );
    let mut options = centre(Preset::Smooth);
    options.curve = fairline::Family::Linear;
    let edited = page_written(&body, Format::Svg, &options);
    assert_eq!(widths(&edited).len(), 1);
    assert_has(&edited, figure);
    assert_has(&edited, patch);
    assert_has(&page_warnings(&body, Format::Svg, &options), "leaves 2 shapes filled");
    assert!(!hints(&read(page(&filled(figure)), &Options::new(Preset::Plot))).contains(&"trace"));
}

fn straight(y: f64, width: impl Fn(f64) -> f64) -> Stroke {
    (0..=100).map(f64::from).map(|step| (Point::new(10.0 + 0.8 * step, y), width(step / 100.0))).collect()
}

#[test]
fn a_long_stroke_may_end_twice_as_wide() {
    let stroke = straight(50.0, |t| 1.0 + (10.0 * t - 7.0).clamp(0.0, 1.0));
    let drawing = read(page(&filled(&outline(&stroke))), &centre(Preset::Plot));
    assert_same_shape(&outlines(&drawing), &[way(&stroke)], 0.25);
}

#[test]
fn a_thin_stroke_and_a_thick_one_of_one_element_keep_their_widths() {
    let strokes = [straight(20.0, |_| 3.0), straight(50.0, |_| 1.0), straight(80.0, |_| 1.0)];
    let edited = page_written(
        &filled(&strokes.each_ref().map(outline).concat()),
        Format::Svg,
        &centre(Preset::Smooth),
    );
    let [thin, thick] = widths(&edited)[..] else { panic!("{edited}") };
    assert_near(thin, 1.0, 0.05);
    assert_near(thick, 3.0, 0.15);
    assert_same_shape(&outlines(&read(edited, &linear())), &strokes.each_ref().map(way), 0.25);
}

#[test]
fn a_thin_line_on_a_broad_fill_is_no_sketch() {
    let (line, ground) = (filled(&outline(&stroke(0.0, 0.0))), "d='M5 5H95V95H5Z' stroke='none'");
    for (colour, expected) in [("gold", &[][..]), ("white", &["trace"])] {
        let drawing =
            read(page(&format!("<path fill='{colour}' {ground}/>{line}")), &Options::new(Preset::Plot));
        assert_eq!(hints(&drawing), expected);
    }
}

#[test]
fn an_animated_signature_is_a_pressure_stroke_like_another() {
    let style = "<style>@keyframes write { 0% { opacity: 0 } 10% { opacity: 1 } } path { stroke-dasharray: 900, 0 }</style>";
    let body = format!("{style}{}", pieces(&stroke(0.0, 0.0), 2));
    assert_eq!(hints(&read(page(&body), &Options::default())), ["join"]);
    assert!(!page_warnings(&body, Format::Gcode, &Options::new(Preset::Plot)).contains("style"));
}
