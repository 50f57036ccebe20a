//! A page's size, turn and edge, and the choice among pages.

use fairline::kurbo::Rect;
use fairline::{Tension, WarningKind};
use proptest::prelude::*;

use super::*;
use crate::support::geometry::{assert_near, bounds};
use crate::support::pdf::rectangle;
use crate::support::{any_preset, assert_has, doubts, drawn_length, page, seeded, try_read, under, with};

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn boxes_turns_and_units_together_give_the_true_size(
        (left, bottom) in (-20.0..8.0, -20.0..8.0),
        quarters in -4..8i32,
        unit in prop::sample::select(vec![1.0, 0.5, 10.0]),
        is_inherited: bool,
        is_cropped: bool,
        preset in any_preset(),
    ) {
        let shown = rectangle([60.0, 50.0, left, bottom]);
        let wide = rectangle([-30.0, -30.0, 99.0, 99.0]);
        let boxes = if is_cropped { format!("/MediaBox{wide}/CropBox{shown}") } else { format!("/MediaBox{shown}") };
        let (mut pdf, turn) = (Pdf::of(HOOK).page(&format!("{boxes}/UserUnit {unit}")), format!("/Rotate {}", 90 * quarters));
        *(if is_inherited { &mut pdf.tree } else { &mut pdf.page }) += &turn;
        let wanted = HOOK_POINTS.map(|(x, y)| match quarters.rem_euclid(4) {
            0 => (x - left, y - bottom),
            1 => (y - bottom, 60.0 - x),
            2 => (60.0 - x, 50.0 - y),
            _ => (50.0 - y, x - left),
        });
        assert_shows(&read(pdf.bytes(), &Options::new(preset)), &[&wanted.map(|(x, y)| (unit * x, unit * y))]);
    }
}

#[test]
fn shapes_stay_as_drawn_until_a_curve_option_smooths_them_as_an_svgs() {
    let pdf = Pdf::of(&format!("{HOOK} 60 10 20 20 re S"));
    assert_near(drawn_length(&drawn(&pdf)), 130.0, 1e-6);
    assert_eq!(said(&pdf), "");
    let options = with(|options| options.tension = Some(Tension::Fraction(0.2)));
    let svg = page("<path d='M10 90H40V70'/><rect x='60' y='70' width='20' height='20'/>");
    assert_same_shape(&outlines(&read(pdf.bytes(), &options)), &outlines(&read(svg, &options)), 1e-3);
}

#[test]
fn further_pages_are_missed_aloud_and_can_be_chosen() {
    let pdf = Pdf { pages: vec![HOOK.into(), "20 50 m 70 50 l S".into(), String::new()], ..Pdf::default() };
    assert_shows(&drawn(&pdf), &[&HOOK_POINTS]);
    assert_has(&said(&pdf), "first of 3 pages");
    let on = |number| try_read(pdf.bytes(), &with(|options| options.page = Some(number)));
    assert_shows(&on(2).unwrap(), &[&[(20.0, 50.0), (70.0, 50.0)]]);
    assert_eq!(doubts(&on(1).unwrap()), 0);
    assert_has(on(3).unwrap_err().message(), "nothing to draw on page 3");
    assert_has(on(4).unwrap_err().message(), "has 3 pages");
}

#[test]
fn a_background_is_the_paper_and_what_is_off_the_page_is_left_out_aloud() {
    let on_white = drawn(&Pdf::of(&format!("1 g 0 0 100 80 re f {HOOK}")));
    assert_shows(&on_white, &[&HOOK_POINTS]);
    assert!(on_white.warnings().iter().all(|warning| warning.kind() == WarningKind::Hint));
    let pdf = Pdf::of(&format!("0 0 1 rg 0 0 100 80 re f {HOOK} 120 10 m 130 10 l S"));
    assert_shows(&drawn(&pdf), &[&HOOK_POINTS]);
    ["background", "off the page"].iter().for_each(|words| assert_has(&said(&pdf), words));
    assert_near(drawn_length(&drawn(&Pdf::of("1 g 0 0 100 80 re B"))), 360.0, 1e-3);
}

#[test]
fn a_part_that_overhangs_the_page_stays_whole_with_a_warning_even_under_the_pages_own_clip() {
    let pdf = Pdf::of("0 0 100 80 re W n 90 10 20 20 re S");
    assert!(drawn(&pdf).paths().all(|path| path.curve.is_closed()));
    assert_has(&said(&pdf), "10.0 mm over the edge");
    let cropped = read(pdf.bytes(), &under(Preset::Smooth, |options| options.crop = true));
    assert_eq!(bounds(&outlines(&cropped)).round(), Rect::new(90.0, 10.0, 100.0, 30.0));
}

#[test]
fn it_is_known_by_its_content_among_other_bytes() {
    let file = Pdf::of(HOOK).bytes();
    for (before, after) in [
        ("", "\0\0\0\0"),
        ("\u{feff}", ""),
        ("Content-Type: application/pdf\n\n", "\n"),
        ("", "<html></html>"),
    ] {
        assert_shows(
            &read([before.as_bytes(), &file, after.as_bytes()].concat(), &Options::default()),
            &[&HOOK_POINTS],
        );
    }
    assert_eq!(read("# from %PDF-1.4\n0,0\n10,10\n", &Options::default()).paths().len(), 1);
}
