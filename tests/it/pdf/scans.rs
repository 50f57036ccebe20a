//! Pages that are scans, and pictures on other pages.

use fairline::InputFormat;
use fairline::kurbo::Rect;

use super::*;
use crate::support::geometry::{assert_near, circle};
use crate::support::{assert_has, doubts, noise, try_read, with};

const WHOLE_PAGE: &str = "q 100 0 0 80 0 0 cm /I Do Q ";
const FONT: &str = "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>";

/// How much ink a pixel has, of a page of 500 by 400 with a pen's ring round 40,50 mm.
fn ring(x: usize, y: usize) -> f64 {
    (2.0 - ((x as f64 + 0.5 - 200.0).hypot(y as f64 + 0.5 - 150.0) - 100.0).abs()).clamp(0.0, 1.0)
}

fn grey(rows: std::ops::Range<usize>) -> Vec<u8> {
    let entries =
        format!("/Subtype/Image/Width 500/Height {}/ColorSpace/DeviceGray/BitsPerComponent 8", rows.len());
    stream(
        &entries,
        rows.flat_map(|y| (0..500).map(move |x| (245.0 - 225.0 * ring(x, y)) as u8)).collect::<Vec<_>>(),
    )
}

fn scan(content: &str) -> Pdf {
    Pdf::of(content).resources(&format!("/XObject<</I 3 0 R/J 4 0 R>>{FONT}")).object(grey(0..400))
}

#[track_caller]
fn assert_ring(drawing: &Drawing, centre: (f64, f64), radius: f64) {
    assert_same_shape(&outlines(drawing), &[circle(centre, radius)], 0.2);
    assert_eq!((drawing.paths().len(), doubts(drawing)), (1, 0));
}

#[test]
fn a_scan_is_traced_at_its_true_size_also_with_a_scanners_hidden_text() {
    let text = "BT /F 9 Tf 10 10 Td (ring) Tj ET ";
    let contents = [
        WHOLE_PAGE.to_owned(),
        format!("{WHOLE_PAGE} 3 Tr {text}"),
        format!("{text} {WHOLE_PAGE}"),
        format!("1 g 0 0 100 80 re f {WHOLE_PAGE}"),
    ];
    contents.iter().for_each(|content| assert_ring(&drawn(&scan(content)), (40.0, 50.0), 20.0));
}

#[test]
fn a_scan_lies_where_the_page_shows_it() {
    assert_ring(&drawn(&scan("50 0 0 40 30 20 cm /I Do")), (50.0, 45.0), 10.0);
    assert_ring(&drawn(&scan("-100 0 0 80 100 0 cm /I Do")), (60.0, 50.0), 20.0);
    assert_ring(&drawn(&scan(WHOLE_PAGE).page("/Rotate 90")), (50.0, 60.0), 20.0);
    assert_ring(&drawn(&scan(WHOLE_PAGE).page("/UserUnit 2")), (80.0, 100.0), 40.0);
    assert_eq!(
        drawn(&scan("50 0 0 40 30 20 cm /I Do")).page().unwrap().round(),
        Rect::new(0.0, 0.0, 100.0, 80.0)
    );
    assert_ring(
        &read(scan(WHOLE_PAGE).bytes(), &with(|options| options.dpi = Some(254.0))),
        (20.0, 25.0),
        10.0,
    );
}

#[test]
fn a_clip_leaves_part_of_a_scan() {
    for clip in ["0 0 40 80 re", "0 -9 m 40 -9 l 40 99 l -9 99 l h"] {
        let right = drawn(&scan(&format!("{clip} W n {WHOLE_PAGE}"))).bounds().x1;
        assert_near(right, 40.0, 0.6);
    }
}

#[test]
fn strips_and_masks_are_one_scan() {
    let strips = Pdf::of("q 100 0 0 30 0 50 cm /I Do Q 100 0 0 50 0 0 cm /J Do")
        .resources("/XObject<</I 3 0 R/J 4 0 R>>")
        .object(grey(0..150))
        .object(grey(150..400));
    assert_ring(&drawn(&strips), (40.0, 50.0), 20.0);

    let byte = |x: usize, y| (0..8).map(|bit| u8::from(ring(8 * x + bit, y) < 0.5) << (7 - bit)).sum();
    let bits: Vec<u8> = (0..400).flat_map(|y| (0..63).map(move |x| byte(x, y))).collect();
    let layered = Pdf::of("100 0 0 80 0 0 cm /I Do /J Do")
        .resources("/XObject<</I 3 0 R/J 4 0 R>>")
        .object(stream("/Subtype/Image/Width 1/Height 1/ColorSpace/DeviceGray/BitsPerComponent 8", [240]))
        .object(stream("/Subtype/Image/Width 500/Height 400/ImageMask true", bits));
    assert_ring(&drawn(&layered), (40.0, 50.0), 20.0);
}

#[test]
fn a_scan_that_was_reduced_to_a_few_colours_still_gives_the_pens_lines() {
    let mut random = noise(3);
    let mut shade = |x: usize, y: usize| {
        let marker = (20..180).contains(&x) && (330..352).contains(&y)
            || (300..460).contains(&x) && (330..346).contains(&y);
        if marker || ring(x, y) > 0.5 {
            10
        } else if random().abs() < 0.004 {
            225
        } else {
            250
        }
    };
    let pixels: Vec<u8> = (0..400 * 500).map(|index| shade(index % 500, index / 500)).collect();
    let pdf = Pdf::of(WHOLE_PAGE).resources("/XObject<</I 3 0 R>>").object(stream(
        "/Subtype/Image/Width 500/Height 400/ColorSpace/DeviceGray/BitsPerComponent 8",
        pixels,
    ));
    let rings = drawn(&pdf).paths().filter(|path| path.curve.bounds().height() > 30.0).count();
    assert_eq!(rings, 1);
}

#[test]
fn a_stamp_on_a_scan_is_kept_beside_the_tracing() {
    let drawing = drawn(&scan(&format!("{WHOLE_PAGE} BT /F 3 Tf 90 3 Td (7) Tj ET")));
    assert_eq!(drawing.paths().len(), 2);
    assert_near(drawing.bounds().y1, 70.0, 0.2);
}

#[test]
fn a_picture_beside_lines_is_left_out_aloud_and_traced_on_request() {
    for content in [format!("q 30 0 0 24 60 40 cm /I Do Q {HOOK}"), format!("{WHOLE_PAGE} {HOOK}")] {
        assert_shows(&drawn(&scan(&content)), &[&HOOK_POINTS]);
        assert_has(&said(&scan(&content)), "--from picture traces");
    }
    let as_picture = with(|options| options.from = Some(InputFormat::Picture));
    assert_ring(&read(scan(&format!("{WHOLE_PAGE} {HOOK}")).bytes(), &as_picture), (40.0, 50.0), 20.0);
    assert_has(try_read(Pdf::of(HOOK).bytes(), &as_picture).unwrap_err().message(), "no picture to trace");
}
