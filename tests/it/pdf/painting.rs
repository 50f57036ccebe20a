//! Strokes, fills, colours, clips, dashes, forms, masks and patterns.

use super::*;
use crate::support::geometry::assert_near;
use crate::support::pdf::PT;
use crate::support::{assert_has, drawn_length, try_read, with};

fn spot(name: &str, inks: &str) -> String {
    format!("[/Separation/{name}/DeviceCMYK<</FunctionType 2/Domain[0 1]/N 1/C0[0 0 0 0]/C1[{inks}]>>]")
}

#[test]
fn cmyk_and_spot_colours_go_by_the_plain_formula() {
    let paints =
        ["0 1 1 0 K", "1 0 0 0.2 K", "0 0 0 1 K", "0.4 G", "0 0 1 RG", "/S CS 1 SCN", "/S CS 0.2 SCN"];
    let content: String =
        paints.iter().zip(1..).map(|(paint, x)| format!("{paint} {x}0 10 m {x}0 20 l S ")).collect();
    let pdf = Pdf::of(&content).resources(&format!("/ColorSpace<</S {}>>", spot("CutContour", "0 1 0 0")));
    assert_eq!(
        colours(&drawn(&pdf)),
        ["#ff0000", "#00cccc", "#000000", "#666666", "#0000ff", "#ff00ff", "#ffccff"]
    );
    let only = |term: &str| read(pdf.bytes(), &with(|options| options.only = vec![term.into()]));
    assert_shows(&only("red"), &[&[(10.0, 10.0), (10.0, 20.0)]]);
    assert_eq!(colours(&only("CutContour")), ["#ff00ff", "#ffccff"]);
}

#[test]
fn spot_colours_that_look_alike_are_never_taken_for_each_other() {
    let spaces = format!("/ColorSpace<</A {}/B {}>>", spot("Cut", "0 1 0 0"), spot("Crease", "0 1 0 0"));
    let pdf = Pdf::of(&format!("/A CS 1 SCN {HOOK} /B CS 1 SCN 60 10 m 60 20 l S")).resources(&spaces);
    let error = try_read(pdf.bytes(), &with(|options| options.only = vec!["Cut".into()])).unwrap_err();
    assert_has(error.message(), "matches no");
}

#[test]
fn a_shape_that_is_filled_and_stroked_is_one_path_however_it_is_written() {
    for content in [
        "10 10 30 20 re B",
        "10 10 m 40 10 l 30 30 20 30 10 20 c b*",
        "10 10 30 20 re f q 1 0 0 -1 0 80 cm 10 50 30 20 re S Q",
        "10 10 m 40 10 l 20 30 l f q 1 0 0 1 10.001 10 cm 0 0 m 30 0 l 10 20 l 0 0 l h S Q",
        "q 5 5 50 50 re W n 10 10 30 20 re f Q q 0 0 m 99 0 l 0 79 l W n 10 10 30 20 re S Q",
    ] {
        let pdf = Pdf::of(&format!("1 0 0 RG 0 1 0 rg {content}"));
        assert_eq!(colours(&drawn(&pdf)), ["#ff0000"], "{content}");
        assert!(drawn(&pdf).paths().all(|path| path.curve.is_closed()));
    }
    assert_eq!(drawn(&Pdf::of("10 10 30 20 re f 10 10 30 21 re S")).paths().len(), 2);
}

#[test]
fn a_line_has_no_fill_to_draw() {
    let both = Pdf::of("10 10 m 40 10 l B");
    assert_eq!((drawn(&both).paths().len(), said(&both).as_str()), (1, ""));
    let alone = Pdf::of(&format!("{HOOK} 10 50 30 0 re f"));
    assert_shows(&drawn(&alone), &[&HOOK_POINTS]);
    assert_has(&said(&alone), "a fill without area");
    // This is how hayro draws such a fill, at a designer's width.
    assert_eq!(drawn(&Pdf::of("2 j 1 w 10 10 m 40 10 l S")).paths().len(), 1);
}

#[test]
fn a_repeated_point_makes_no_spur() {
    let drawing = drawn(&Pdf::of("100 0 0 100 0 0 cm .1 .1 m .1 .2 l .1 .2 l .1 .3 l S"));
    assert!(drawing.bounds().width() < 1e-9);
}

#[test]
fn under_plot_a_fill_hides_earlier_lines_unless_it_is_see_through() {
    let length = |state: &str| {
        let pdf = Pdf::of("10 40 m 90 40 l S /G gs 1 g 20 10 60 60 re 40 30 20 20 re f*");
        drawn_length(&plotted(&pdf.resources(&format!("/ExtGState<</G<<{state}>>>>"))))
    };
    assert_near(length(""), 40.0, 0.01);
    ["/ca 0.3", "/ca 0", "/BM/Multiply"].iter().for_each(|state| assert_near(length(state), 80.0, 0.01));
}

#[test]
fn clips_add_up_and_end_with_their_state() {
    let pdf = Pdf::of("q 20 0 50 80 re W n 0 0 m 80 0 l 0 80 l W n 5 30 m 95 30 l S Q 5 60 m 95 60 l S");
    assert_shows(&drawn(&pdf), &[&[(20.0, 30.0), (50.0, 30.0)], &[(5.0, 60.0), (95.0, 60.0)]]);
    let apart = Pdf::of(&format!("q 0 0 20 20 re W n 50 50 20 20 re W n 0 0 m 90 79 l S Q {HOOK}"));
    assert_shows(&drawn(&apart), &[&HOOK_POINTS]);
    assert_near(drawn_length(&drawn(&Pdf::of("10.002 10 30 20 re W n 10 10 30 20 re S"))), 100.0, 0.01);
}

#[test]
fn dashes_keep_their_phase_and_a_rectangles_start_and_direction() {
    let dashed = |content: &str| drawn(&Pdf::of(content));
    assert_shows(
        &dashed("[6 4] 2 d 10 10 m 26 10 l S"),
        &[&[(10.0, 10.0), (14.0, 10.0)], &[(18.0, 10.0), (24.0, 10.0)]],
    );
    assert_shows(
        &dashed("[5] 0 d 10 10 m 27 10 l S"),
        &[&[(10.0, 10.0), (15.0, 10.0)], &[(20.0, 10.0), (25.0, 10.0)]],
    );
    assert_shows(&dashed("[7 200] 0 d 40 30 -30 -20 re B"), &[&[(40.0, 30.0), (33.0, 30.0)]]);
    assert_shows(&dashed("[7 200] 0 d 10 30 m 10 10 l 40 10 l 40 30 l s"), &[&[(10.0, 30.0), (10.0, 23.0)]]);
}

#[test]
fn forms_nest_repeat_and_clip_to_their_box() {
    let pdf = Pdf::of("/A Do 1 0 0 1 0 30 cm /A Do")
        .resources("/XObject<</A 3 0 R/B 4 0 R>>")
        .object(form("/Matrix[1 0 0 1 10 10]", "/B Do"))
        .object(stream("/Subtype/Form/BBox[-1 0 15 5]/Matrix[2 0 0 2 4 0]", "0 2 m 30 2 l S"));
    assert_shows(&drawn(&pdf), &[&[(14.0, 14.0), (44.0, 14.0)], &[(14.0, 44.0), (44.0, 44.0)]]);
}

#[test]
fn a_black_and_white_mask_clips_also_when_it_is_inverted() {
    let masked = |entries: &str| {
        Pdf::of("/M gs 10 40 m 90 40 l S")
            .resources(&format!("/ExtGState<</M<</SMask<</S/Luminosity/G 3 0 R{entries}>>>>>>"))
            .object(form(
                "/Group<</S/Transparency/CS/DeviceGray>>",
                "1 g 20 20 50 40 re f 0 g 30 20 10 40 re f",
            ))
    };
    assert_shows(&drawn(&masked("")), &[&[(20.0, 40.0), (30.0, 40.0)], &[(40.0, 40.0), (70.0, 40.0)]]);
    assert_eq!(said(&masked("")), "");
    let inverted = masked("/TR<</FunctionType 2/Domain[0 1]/N 1/C0[1]/C1[0]>>");
    assert_near(drawn_length(&drawn(&inverted)), 40.0, 0.01);
    assert_near(drawn(&inverted).bounds().x0, 10.0, 1e-6);
}

#[test]
fn a_gradient_gives_the_shape_that_it_fills_in_its_mean_colour() {
    let shading = "<</ShadingType 2/ColorSpace/DeviceRGB/Coords[10 0 40 0]/Function<</FunctionType 2/Domain[0 1]/N 1/C0[0.8 0 0]/C1[0 0 0.4]>>>>";
    let triangle = "10 10 m 40 10 l 40 30 l h";
    for content in [format!("{triangle} W n /S sh"), format!("/Pattern cs /P scn {triangle} f")] {
        let pdf = Pdf::of(&content).resources(&format!(
            "/Shading<</S {shading}>>/Pattern<</P<</PatternType 2/Shading {shading}>>>>"
        ));
        assert_shows(&drawn(&pdf), &[&[(10.0, 10.0), (40.0, 10.0), (40.0, 30.0), (10.0, 10.0)]]);
        assert_eq!(colours(&drawn(&pdf)), ["#660033"]);
    }
}

#[test]
fn a_patterns_tiles_are_drawn_inside_its_shape() {
    let tile = format!(
        "/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 10 4]/XStep 10/YStep 4/Matrix[{PT} 0 0 {PT} 0 0]/Resources<<>>"
    );
    let pdf = Pdf::of("/Pattern cs /P scn 20 20 60 40 re f")
        .resources("/Pattern<</P 3 0 R>>")
        .object(stream(&tile, "1 0 0 RG 0.01 w -1 2 m 11 2 l S"));
    assert_near(drawn_length(&drawn(&pdf)), 600.0, 0.5);
    assert_eq!(colours(&plotted(&pdf)), ["#ff0000"; 10]);
}
