//! Small handwriting stays legible, as single lines. A pixel is a millimetre.

use fairline::kurbo::{Affine, Point};
use fairline::{Drawing, Format, Options};
use image::ImageFormat::Jpeg;
use proptest::prelude::*;

use crate::support::camera::{BLACK, Sheet, WHITE};
use crate::support::geometry::*;
use crate::support::*;

fn pixels() -> Options {
    with(|options| options.dpi = Some(25.4))
}

fn photo_of(strokes: &[Polyline], width: f64) -> Drawing {
    let mut sheet = Sheet::new(400, 400, WHITE);
    for stroke in strokes {
        sheet = sheet.draw(stroke, width, BLACK);
    }
    read(sheet.blurred(0.8).photographed().saved(Jpeg), &pixels())
}

fn is_filled(drawing: &Drawing) -> bool {
    written(drawing, Format::Svg, &pixels()).contains("fill=\"#")
}

/// From one angle to another, in degrees.
fn arc(centre: (f64, f64), radius: f64, from: f64, to: f64) -> Polyline {
    let angles = (0..=40).map(|step| (from + (to - from) * f64::from(step) / 40.0).to_radians());
    angles.map(|angle| Point::new(centre.0 + radius * angle.cos(), centre.1 + radius * angle.sin())).collect()
}

fn dot(x: f64, y: f64) -> Polyline {
    line(&[(x, y), (x + 0.02, y)])
}

/// Marks that are measured in pens, at this pen and this slant.
fn placed(strokes: &[Polyline], width: f64, slant: f64) -> Vec<Polyline> {
    let place = Affine::translate((70.3, 270.6)) * Affine::rotate(slant) * Affine::scale(width);
    strokes.iter().map(|stroke| stroke.iter().map(|&point| place * point).collect()).collect()
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn letters_five_pens_high_keep_every_stroke(width in 4.0..7.0, slant in -0.3..0.3) {
        for (name, strokes) in [
            ("8", vec![arc((0.0, 1.2), 1.2, 0.0, 360.0), arc((0.0, -1.3), 1.3, 0.0, 360.0)]),
            ("9", vec![arc((0.0, 1.2), 1.25, 0.0, 360.0), line(&[(1.25, 1.2), (1.0, -2.4)])]),
            ("3", vec![arc((0.0, 1.2), 1.2, 160.0, -90.0), arc((0.0, -1.3), 1.3, 90.0, -160.0)]),
            ("4", vec![line(&[(1.0, -2.5), (1.0, 2.7), (-2.0, -1.0), (2.2, -1.0)])]),
            ("t", vec![line(&[(0.0, -2.5), (0.0, 2.5)]), line(&[(-0.9, 0.8), (0.9, 0.8)])]),
        ] {
            let strokes = placed(&strokes, width, slant);
            let drawing = photo_of(&strokes, width);
            let error = farthest(&outlines(&drawing), &strokes).max(farthest(&strokes, &outlines(&drawing)));
            prop_assert!(error < 0.45 * width && !is_filled(&drawing), "{name} is {} pens off", error / width);
        }
    }

    #[test]
    fn marks_less_than_a_pen_apart_stay_apart(width in 4.0..7.0, slant in -0.3..0.3) {
        for strokes in [
            vec![line(&[(-1.5, 0.9), (1.5, 0.9)]), line(&[(-1.5, -0.9), (1.5, -0.9)])],
            vec![dot(-0.95, 1.0), dot(0.95, 1.0), arc((0.0, 0.0), 2.0, 215.0, 325.0), arc((0.0, 0.0), 4.3, 0.0, 360.0)],
        ] {
            let strokes = placed(&strokes, width, slant);
            let found = outlines(&photo_of(&strokes, width));
            prop_assert_eq!(found.len(), strokes.len());
            assert_same_shape(&found, &strokes, 0.3 * width);
        }
    }

    #[test]
    fn a_stroke_ends_where_the_pen_was_lifted(width in 4.0..9.0, slant in 0.0..6.3, pens in 1.0..6.0) {
        let strokes = placed(&[line(&[(0.0, 0.0), (pens, 0.0)])], width, slant);
        assert_same_shape(&outlines(&photo_of(&strokes, width)), &strokes, 0.17 * width);
    }
}

#[test]
fn a_knot_does_not_cost_a_long_line_its_stroke() {
    let wave: Polyline =
        (20..180).map(|x| Point::new(x.into(), 80.0 + 50.0 * (f64::from(x) / 25.0).sin())).collect();
    let knot = [wave[60], wave[61]];
    let sheet = Sheet::new(200, 160, WHITE).draw(&wave, 5.0, BLACK).draw(&knot, 11.0, BLACK);
    let drawing = read(sheet.photographed().saved(Jpeg), &pixels());
    assert!(!is_filled(&drawing));
    assert_same_shape(&outlines(&drawing), &[wave], 2.0);
}

#[test]
fn light_letters_with_a_dark_edge_that_no_pen_drew_are_outlined() {
    let (card, shadow, letter) = ([70, 120, 180], [20, 25, 40], [250, 215, 90]);
    let mut sheet = Sheet::new(600, 600, card);
    for (colour, shift) in [(shadow, -4.0), (letter, 0.0)] {
        // Each is a V whose left side is twice as broad as its right.
        for x in [110.0, 230.0, 350.0, 470.0].map(|x| x + shift) {
            sheet = sheet.draw(&line(&[(x - 30.0, 500.0), (x, 400.0)]), 26.0, colour);
            sheet = sheet.draw(&line(&[(x + 40.0, 500.0), (x + 6.0, 396.0)]), 12.0, colour);
        }
    }
    let drawing = read(sheet.blurred(1.0).photographed().saved(Jpeg), &pixels());
    assert_eq!(drawing.paths().len(), 4);
    assert!(is_filled(&drawing) && drawing.paths().all(|path| path.curve.is_closed()));
    let extent = bounds(&outlines(&drawing));
    assert_same_points(
        &[extent.origin(), Point::new(extent.x1, extent.y1)],
        &line(&[(67.0, 387.0), (516.0, 513.0)]),
        2.0,
    );
}
