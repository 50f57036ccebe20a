//! Size and place, and lengths as sizes in the finished piece.

use fairline::kurbo::{Rect, Size};
use fairline::{Drawing, Family, Format, Options, Origin, Preset, Source};

use crate::support::geometry::*;
use crate::support::*;

const BOX: &str = "10 20\n50 20\n50 40\n10 40\n10 20\n";

fn placed(preset: Preset, content: &str, change: impl FnOnce(&mut Options)) -> Drawing {
    let mut options = linear_under(preset);
    change(&mut options);
    read(content, &options)
}

#[track_caller]
fn assert_bounds(drawing: &Drawing, (x0, y0, x1, y1): (f64, f64, f64, f64)) {
    for got in [drawing.bounds(), bounds(&outlines(drawing))] {
        assert_same_points(&line(&[(got.x0, got.y0), (got.x1, got.y1)]), &line(&[(x0, y0), (x1, y1)]), 2e-3);
    }
}

#[test]
fn each_option_puts_a_list_where_it_says() {
    for preset in presets() {
        assert_bounds(&placed(preset, BOX, |_| {}), (10.0, 20.0, 50.0, 40.0));
        assert_bounds(&placed(preset, BOX, |o| o.scale = Some(2.0)), (20.0, 40.0, 100.0, 80.0));
        assert_bounds(&placed(preset, BOX, |o| o.margin = Some(5.0)), (5.0, 5.0, 45.0, 25.0));
        assert_bounds(&placed(preset, BOX, |o| o.origin = Some(Origin::Centre)), (-20.0, -10.0, 20.0, 10.0));
        assert_bounds(
            &placed(preset, BOX, |o| (o.origin, o.margin) = (Some(Origin::TopLeft), Some(1.0))),
            (1.0, -21.0, 41.0, -1.0),
        );
        assert_bounds(
            &placed(preset, BOX, |o| o.origin = Some(Origin::At((3.0, 4.0).into()))),
            (3.0, 4.0, 43.0, 24.0),
        );
        let fitted = placed(preset, BOX, |o| {
            (o.fit, o.margin, o.kerf) = (Some(Size::new(101.0, 200.0)), Some(10.0), Some(1.0))
        });
        assert_bounds(&fitted, (10.0, 79.5, 91.0, 120.5));
        assert_eq!(fitted.page(), Some(Rect::new(0.0, 0.0, 101.0, 200.0)));
    }
}

#[test]
fn an_svg_counts_from_the_bottom_left_of_its_page() {
    for preset in presets() {
        let text = page("<rect x='10' y='10' width='20' height='30'/>");
        assert_bounds(&placed(preset, &text, |_| {}), (10.0, 60.0, 30.0, 90.0));
        assert_bounds(
            &placed(preset, &text, |o| (o.scale, o.margin) = (Some(0.5), Some(5.0))),
            (10.0, 35.0, 20.0, 50.0),
        );
    }
}

#[test]
fn a_fitted_list_lands_in_the_same_place_in_svg() {
    for preset in presets() {
        let options = under(preset, |options| {
            (options.fit, options.margin) = (Some(Size::new(210.0, 297.0)), Some(15.0))
        });
        let drawing = read(BOX, &options);
        assert_near(drawing.bounds().width(), 180.0, 1e-9);
        assert_same_shape(
            &outlines(&read(written(&drawing, Format::Svg, &options), &linear())),
            &outlines(&drawing),
            0.001,
        );
    }
}

#[test]
fn a_tolerance_is_a_size_in_the_finished_piece() {
    let mut random = noise(9);
    let shaky: Vec<(f64, f64)> = (0..400)
        .map(|step| f64::from(step) / 400.0)
        .map(|x| (x, 0.2 * (9.0 * x).sin() + 0.002 * random()))
        .collect();
    for preset in presets() {
        let fitted = under(preset, |options| {
            (options.fit, options.tolerance) = (Some(Size::new(200.0, 200.0)), Some(0.5))
        });
        let drawing = Drawing::from_points([shaky.clone()], &fitted).unwrap();
        let ends = joints(drawing.paths().next().unwrap().curve);
        let scale = (ends[ends.len() - 1].x - ends[0].x) / shaky[399].0;
        let points: Vec<Polyline> =
            shaky.iter().map(|&(x, y)| vec![ends[0] + (scale * x, scale * (y - shaky[0].1)); 2]).collect();
        assert_near(farthest(&points, &outlines(&drawing)), 0.35, 0.151);
        assert!(ends.len() < 12 && (drawing.bounds().width() - 200.0).abs() < 1e-6);
    }
}

#[test]
fn a_bezier_far_smaller_than_its_points_still_fills_the_page() {
    for preset in presets() {
        let drawing = placed(preset, "0 0\n1 900\n2 -900\n3 0\n", |o| {
            (o.curve, o.fit) = (Family::Bezier, Some(Size::new(100.0, 100.0)))
        });
        assert_near(drawing.bounds().height(), 100.0, 0.01);
    }
}

#[test]
fn several_inputs_become_layers() {
    let two_layers = page("<g id='cut'><path d='M1 1H9'/></g><g id='ink'><path d='M1 3V9'/></g>");
    let sources = [
        Source::new("a/box.csv", BOX.as_bytes()),
        Source::new("b/box.csv", BOX.as_bytes()),
        Source::new("art.svg", two_layers.as_bytes()),
    ];
    for preset in presets() {
        let drawing = Drawing::new(&sources, &linear_under(preset)).unwrap();
        assert_eq!(
            drawing.paths().map(|path| path.layer).collect::<Vec<_>>(),
            ["box", "box 2", "art cut", "art ink"]
        );
    }
}

#[test]
fn a_box_that_smoothing_would_round_gets_a_hint() {
    for preset in presets() {
        assert_has(
            &warnings(&read(BOX, &Options::new(preset)), Format::Json, &Options::new(preset)),
            "--curve linear",
        );
        assert_eq!(warnings(&placed(preset, BOX, |_| {}), Format::Json, &linear_under(preset)), "");
    }
}
