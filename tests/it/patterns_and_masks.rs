//! Patterns are drawn inside their shapes, and masks of black and white act as clips.

use fairline::kurbo::Rect;
use fairline::{Format, Options, Preset};

use crate::support::geometry::assert_near;
use crate::support::{assert_has, drawn_length, page, page_warnings, presets, read, under};

fn said(body: &str, preset: Preset) -> String {
    page_warnings(body, Format::Json, &Options::new(preset))
}

fn filled(pattern: &str, content: &str) -> String {
    format!(
        "<pattern id='p' {pattern}>{content}</pattern><rect x='20' y='20' width='60' height='40' fill='url(#p)' stroke-width='0.3'/>"
    )
}

#[test]
fn a_patterns_lines_run_from_side_to_side_in_whatever_units_it_is_given() {
    let line = |data: &str| format!("<path d='{data}' stroke-width='0.001'/>");
    for body in [
        filled("patternUnits='userSpaceOnUse' width='4' height='4'", &line("M-9 2H9")),
        filled("width='25%' height='0.1'", &line("M0 2H15")),
        filled("width='0.25' height='0.1' patternContentUnits='objectBoundingBox'", &line("M0 .05H1")),
        filled("width='0.25' height='0.1' viewBox='0 0 2 2' preserveAspectRatio='none'", &line("M0 1H2")),
        format!(
            "<pattern id='q' patternUnits='userSpaceOnUse' width='8' height='8'>{}</pattern>{}",
            line("M4 0V8"),
            filled("href='#q' patternTransform='rotate(90) scale(0.5)'", "")
        ),
    ] {
        for preset in presets() {
            assert_near(drawn_length(&read(page(&body), &Options::new(preset))), 200.0 + 600.0, 0.01);
        }
        assert_eq!(read(page(&body), &Options::new(Preset::Plot)).paths().len(), 11, "{body}");
        assert_eq!(said(&body, Preset::Plot), "");
    }
}

#[test]
fn a_patterns_fills_have_no_seam_between_tiles_and_are_chosen_by_their_colours() {
    let stripes =
        "<path d='M0 2H10V4H0Z' fill='red' stroke='none'/><path d='M0 6H10V8H0Z' fill='blue' stroke='none'/>";
    let body = filled("patternUnits='userSpaceOnUse' width='10' height='10'", stripes)
        .replace("stroke-width='0.3'", "stroke='none'");
    for preset in [Preset::Plot, Preset::Cut] {
        assert_near(drawn_length(&read(page(&body), &Options::new(preset))), 8.0 * 124.0, 0.01);
        assert_near(
            drawn_length(&read(page(&body), &under(preset, |options| options.only = vec!["blue".into()]))),
            4.0 * 124.0,
            0.01,
        );
    }
    assert_has(&said(&body, Preset::Cut), "its outline is not cut");
}

#[test]
fn a_pattern_follows_its_shape_when_that_is_smoothed() {
    let body = "<pattern id='p' patternUnits='userSpaceOnUse' width='4' height='4'><path d='M0 2H4' stroke='red'/></pattern>\
                <polygon points='30,30 70,30 70,70 30,70' fill='url(#p)'/>";
    let drawing = read(page(body), &under(Preset::Plot, |options| options.smooth = true));
    let width = |colour: &str| {
        let paths = drawing.paths().filter(|path| path.colour == colour.parse().ok());
        paths.map(|path| path.curve.bounds().width()).fold(0.0, f64::max)
    };
    assert!(width("black") > 50.0);
    assert_near(width("red"), width("black"), 0.01);
}

#[test]
fn a_pattern_that_is_too_fine_or_a_picture_leaves_its_outline_and_a_warning() {
    for body in [
        filled("patternUnits='userSpaceOnUse' width='0.01' height='0.01'", "<path d='M0 0H1'/>"),
        filled("width='1' height='1'", "<image href='wood.png' width='60' height='40'/>"),
    ] {
        let body = body.replace("stroke-width='0.3'", "stroke='none'");
        assert_near(drawn_length(&read(page(&body), &Options::new(Preset::Plot))), 200.0, 1e-6);
        assert_has(&said(&body, Preset::Plot), "only the outline");
    }
}

#[test]
fn patterns_within_patterns_are_refused_before_they_fill_the_memory() {
    let pattern = |level: u32| {
        let squares: String = (0..9)
            .map(|x| format!("<rect x='{x}' width='1' height='1' fill='url(#p{})'/>", level + 1))
            .collect();
        format!("<pattern id='p{level}' width='1' height='1'>{squares}</pattern>")
    };
    let body =
        format!("{}<rect width='50' height='50' fill='url(#p0)'/>", (0..12).map(pattern).collect::<String>());
    let error = crate::support::try_read(page(&body), &Options::new(Preset::Plot)).unwrap_err();
    assert_eq!(error.kind(), fairline::ErrorKind::Limit);
}

fn masked(attributes: &str, content: &str) -> String {
    format!(
        "<mask id='m' stroke='none' {attributes}>{content}</mask><rect x='10' y='10' width='60' height='40' fill='red' stroke='none' mask='url(#m)'/>"
    )
}

#[test]
fn a_mask_of_black_and_white_acts_as_a_clip() {
    let (white, slot) = ("<path d='M0 0H100V100H0Z' fill='white'/>", "<path d='M40 0H50V100H40Z'");
    // As Inkscape's "Set inverse mask" writes it.
    let inverse = "<filter id='i' x='-50' y='-50' width='100' height='100'><feColorMatrix type='saturate' values='1' result='s'/>\
                   <feColorMatrix in='s' values='-1 0 0 0 1 0 -1 0 0 1 0 0 -1 0 1 0 0 0 1 0'/></filter>";
    for body in [
        masked("", &format!("{white}{slot} fill='black'/>")),
        masked("", &format!("{white}<path d='M45 0V100' stroke='black' stroke-width='10'/>")),
        masked(
            "",
            &format!(
                "{white}<path d='M20 0H50V100H20Z' fill='black'/><path d='M15 0H40V100H15Z' fill='white'/>"
            ),
        ),
        masked("style='mask-type:alpha'", "<path d='M0 0H40V99H0ZM50 0H99V99H50Z' fill='#d9d9d9'/>"),
        masked(
            "maskContentUnits='objectBoundingBox'",
            "<path d='M0 0H.5V1H0ZM.6666667 0H1V1H.6666667Z' fill='white'/>",
        ),
        masked(
            "maskUnits='userSpaceOnUse'",
            &format!("{inverse}{white}{slot} fill='white' filter='url(#i)'/>"),
        ),
    ] {
        for preset in presets() {
            assert_near(drawn_length(&read(page(&body), &Options::new(preset))), 140.0 + 120.0, 0.01);
            assert_eq!(said(&body, preset), "", "{body}");
        }
    }
}

#[test]
fn neighbours_under_one_mask_each_have_their_own_bounding_box() {
    let mask = "<mask id='m' maskContentUnits='objectBoundingBox'><path d='M0 0H.5V1H0Z' fill='white' stroke='none'/></mask>";
    let square = |x: u32| {
        format!("<rect x='{x}' y='10' width='20' height='20' fill='red' stroke='none' mask='url(#m)'/>")
    };
    let drawing = read(page(&format!("{mask}{}{}", square(10), square(60))), &Options::new(Preset::Plot));
    assert_near(drawn_length(&drawing), 2.0 * 60.0, 0.01);
}

#[test]
fn a_masks_own_area_clips_too() {
    for area in ["maskUnits='userSpaceOnUse' x='0' y='0' width='40' height='99'", "x='0' width='0.5'"] {
        let body = masked(area, "<path d='M0 0H100V100H0Z' fill='white'/>");
        let Rect { x0, x1, .. } = read(page(&body), &Options::new(Preset::Plot)).bounds();
        assert_near(x1 - x0, 30.0, 1e-3);
    }
}

#[test]
fn a_masks_stroke_of_any_width_is_only_very_wide() {
    let body =
        masked("", "<path d='M0 9Q30 60 50 9' stroke='white' stroke-width='1e30' stroke-linecap='round'/>");
    assert_near(drawn_length(&read(page(&body), &Options::new(Preset::Plot))), 200.0, 0.01);
}

#[test]
fn a_mask_of_many_rings_is_worked_out_in_steps() {
    let ring = |k: u32| {
        format!(
            "<circle cx='40' cy='30' r='{}' fill='{}'/>",
            f64::from(40 - k) * 0.45,
            ["white", "black"][k as usize % 2]
        )
    };
    let drawing =
        read(page(&masked("", &(0..40).map(ring).collect::<String>())), &Options::new(Preset::Plot));
    assert_eq!(drawing.paths().len(), 40);
}

#[test]
fn a_mask_that_fades_or_holds_a_picture_gets_a_warning() {
    let grey = masked("", "<path d='M0 0H40V100H0Z' fill='grey'/>");
    assert_near(drawn_length(&read(page(&grey), &Options::new(Preset::Plot))), 140.0, 0.01);
    assert_has(&said(&grey, Preset::Plot), "cannot fade");
    let picture = masked("", "<image href='mist.png' width='40' height='100'/>");
    assert_near(drawn_length(&read(page(&picture), &Options::new(Preset::Plot))), 200.0, 0.01);
    assert_has(&said(&picture, Preset::Plot), "drawn whole");
}
