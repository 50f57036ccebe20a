//! The rule of `--hide`, case by case: gradients, see-through paint, blurs and wide strokes.

use std::f64::consts::TAU;

use fairline::{Drawing, Format, Options, Preset};

use crate::support::geometry::assert_near;
use crate::support::{drawn_length, page, page_warnings, read};

/// Unless the body says otherwise, shapes have no stroke.
fn plot(body: &str) -> Drawing {
    read(page(&format!("<g stroke='none'>{body}</g>")), &Options::new(Preset::Plot))
}

/// The length that each pen draws, to a tenth of a millimetre, in order of first use.
fn by_pen(drawing: &Drawing) -> String {
    let mut pens: Vec<(String, f64)> = Vec::new();
    for path in drawing.paths() {
        let pen = path.colour.unwrap_or_default().to_string();
        match pens.iter_mut().find(|known| known.0 == pen) {
            Some(known) => known.1 += path.curve.length(),
            None => pens.push((pen, path.curve.length())),
        }
    }
    pens.iter().map(|(pen, length)| format!("{pen} {length:.1}")).collect::<Vec<_>>().join(", ")
}

fn length(body: &str) -> f64 {
    drawn_length(&plot(body))
}

fn gradient(tag: &str, attributes: &str, stops: [&str; 2]) -> String {
    format!("<{tag} id='g' {attributes}><stop {}/><stop offset='1' {}/></{tag}>", stops[0], stops[1])
}

const SQUARE: &str = "<path d='M10 10H90V90H10Z' fill='red'/>";
const MARK: &str = "<path d='M10 5H90' stroke='black'/>";

#[test]
fn a_white_shape_on_a_stroked_fill_takes_the_fills_pen() {
    let body =
        "<path d='M10 10H90V90H10Z' fill='red' stroke='blue'/><path d='M40 40H60V60H40Z' fill='white'/>";
    assert_eq!(by_pen(&plot(body)), "#0000ff 320.0, #ff0000 80.0");
}

#[test]
fn fills_of_one_colour_have_no_seam_in_any_layer_or_within_the_accuracy() {
    let halves = "<g id='a'><path d='M20 20H50V60H20Z' fill='red'/></g><g id='b'><path d='M50.004 20H80V60H50.004Z' fill='#fe0000'/></g>";
    assert_near(length(halves), 200.0, 0.02);
    assert_near(length(&format!("{SQUARE}<path d='M20 50H80' stroke='red'/>")), 320.0, 1e-9);
}

#[test]
fn a_very_short_border_still_closes_its_outline() {
    let drawing = plot(
        "<g fill='black'><path d='M10 10H50V50H10Z'/><path d='M50 10H50.1V49.9H50Z'/><path d='M50 10H90V49.8H50Z'/></g>",
    );
    assert!(drawing.paths().len() == 1 && drawing.paths().all(|path| path.curve.is_closed()));
}

#[test]
fn the_side_of_a_fill_that_its_stroke_leaves_open_is_a_border() {
    let open = |fill: &str| {
        by_pen(&plot(&format!("<path d='M20 20V60H80V20' fill='{fill}' stroke='black' stroke-width='0.3'/>")))
    };
    assert_eq!(open("red"), "#ff0000 60.0, #000000 140.0");
    assert_eq!(open("white"), "#000000 140.0");
}

#[test]
fn see_through_paint_counts_if_it_changes_what_is_under_it() {
    let glass = |colour: &str, opacity: f64| {
        format!("<path d='M40 40H60V60H40Z' fill='{colour}' opacity='{opacity}'/>")
    };
    assert_eq!(by_pen(&plot(&format!("{SQUARE}{}", glass("white", 0.5)))), "#ff0000 400.0");
    for unseen in [glass("red", 0.5), glass("black", 0.01)] {
        assert_eq!(by_pen(&plot(&format!("{SQUARE}{unseen}"))), "#ff0000 320.0");
    }
    assert_near(length("<path d='M10 50H90' stroke='black' opacity='0.01'/>"), 80.0, 1e-9);
}

#[test]
fn neighbours_that_are_each_see_through_darken_each_other() {
    let pair =
        |paint: &str| format!("<path d='M20 20H60V60H20Z' {paint}/><path d='M40 40H80V80H40Z' {paint}/>");
    for paint in ["fill='red' opacity='0.5'", "style='fill:red;opacity:50%'", "fill='red' fill-opacity='0.5'"]
    {
        assert_near(length(&pair(paint)), 320.0, 1e-6);
    }
    assert_near(length(&format!("<g opacity='0.5'>{}</g>", pair("fill='red' opacity='1'"))), 240.0, 1e-6);
}

#[test]
fn a_faint_shade_leaves_borders_the_pen_of_the_paint_under_it() {
    let shade =
        "<path d='M10 10H90V90H10Z' fill='black' opacity='0.1'/><path d='M40 40H60V60H40Z' fill='white'/>";
    assert_eq!(by_pen(&plot(&format!("{SQUARE}{shade}"))), "#ff0000 400.0");
}

#[test]
fn a_fill_that_is_clipped_to_the_page_has_no_line_along_it() {
    let body = "<clipPath id='c'><rect width='100' height='100'/></clipPath><path d='M-9 -9H50V50H-9Z' fill='red' clip-path='url(#c)'/>";
    assert_near(length(body), 100.0, 0.01);
}

#[test]
fn members_of_a_see_through_group_cover_each_other_but_not_what_is_under_it() {
    let members = "<path d='M20 20H60V60H20Z' fill='red'/><path d='M40 40H80V80H40Z' fill='blue'/>";
    let drawing = plot(&format!("<path d='M50 10V90' stroke='black'/><g opacity='0.5'>{members}</g>"));
    assert_eq!(by_pen(&drawing), "#000000 80.0, #ff0000 120.0, #0000ff 160.0");
}

#[test]
fn a_gradient_has_its_mean_colour_and_no_border_where_it_has_faded() {
    let square = "<path d='M20 20H80V80H20Z' fill='url(#g)'/>";
    let stops = ["stop-color='white'", "stop-color='blue'"];
    assert_eq!(by_pen(&plot(&format!("{}{square}", gradient("radialGradient", "", stops)))), "#8080ff 240.0");
    // The left side is white, and so is the first fiftieth of the top and the bottom.
    for units in ["", "gradientUnits='userSpaceOnUse' x1='20' x2='80'"] {
        assert_near(length(&format!("{}{square}", gradient("linearGradient", units, stops))), 177.6, 0.1);
    }
    let shadow = gradient("radialGradient", "", ["stop-opacity='0.5'", "stop-opacity='0'"]);
    assert_near(
        length(&format!("{shadow}{MARK}<ellipse cx='50' cy='50' rx='30' ry='9' fill='url(#g)'/>")),
        80.0,
        1e-9,
    );
}

#[test]
fn a_blurred_shape_has_no_edge_but_one_that_casts_a_shadow_has() {
    let disc = |filter: &str| {
        length(&format!("{MARK}<circle cx='50' cy='50' r='20' fill='grey' filter='{filter}'/>"))
    };
    assert_near(disc("blur(2px)"), 80.0, 1e-9);
    for filter in ["blur(0.1px)", "drop-shadow(2px 2px 2px black)"] {
        assert_near(disc(filter), 80.0 + 20.0 * TAU, 0.01);
    }
}

#[test]
fn a_stroke_covers_the_borders_along_it_and_a_wide_one_those_across_it() {
    let with = |data: &str, width: f64| {
        by_pen(&plot(&format!("{SQUARE}<path d='{data}' stroke='black' stroke-width='{width}'/>")))
    };
    assert_eq!(with("M50 5V95", 1.0), "#ff0000 320.0, #000000 90.0");
    assert_eq!(with("M50 5V95", 4.0), "#ff0000 312.0, #000000 90.0");
    assert_eq!(with("M10.2 30V70", 0.6), "#ff0000 280.0, #000000 40.0");
    assert_eq!(with("M10.4 30V70", 0.6), "#ff0000 320.0, #000000 40.0");
}

#[test]
fn a_stroke_hides_another_if_it_is_much_wider_or_paints_it_over() {
    let under = |own: f64, data: &str, colour: &str, width: f64| {
        let line = format!("<path d='M10 50H90' stroke='red' stroke-width='{own}'/>");
        by_pen(&plot(&format!("{line}<path d='{data}' stroke='{colour}' stroke-width='{width}'/>")))
    };
    let (across, along) = ("M50 10V90", "M30 50H70");
    assert_eq!(under(1.0, across, "blue", 4.0), "#ff0000 76.0, #0000ff 80.0");
    assert_eq!(under(1.0, across, "red", 4.0), "#ff0000 160.0");
    assert_eq!(under(2.0, across, "blue", 4.0), "#ff0000 80.0, #0000ff 80.0");
    assert_eq!(under(0.1, across, "blue", 1.0), "#ff0000 80.0, #0000ff 80.0");
    assert_eq!(under(2.0, "M90 10V90", "blue", 4.0), "#ff0000 78.0, #0000ff 80.0");
    assert_eq!(under(2.0, along, "blue", 2.0), "#ff0000 40.0, #0000ff 40.0");
    assert_eq!(under(0.5, along, "blue", 0.5), "#ff0000 80.0, #0000ff 40.0");
}

#[test]
fn a_white_stroke_on_a_fill_is_a_line_if_it_is_fine_and_an_area_if_it_is_wide() {
    let white = |width: f64| format!("{SQUARE}<path d='M30 50H70' stroke='white' stroke-width='{width}'/>");
    assert_eq!(by_pen(&plot(&white(0.5))), "#ff0000 360.0");
    assert_eq!(by_pen(&plot(&white(5.0))), "#ff0000 410.0");
    assert_eq!(
        page_warnings(&white(0.5), Format::Gcode, &Options::new(Preset::Plot)).matches("paper").count(),
        0
    );
}

#[test]
fn a_white_shape_shows_on_a_wide_stroke_but_leaves_no_ticks_where_it_crosses_one() {
    let on = |width: f64| {
        length(&format!(
            "<path d='M10 50H90' stroke='blue' stroke-width='{width}'/><path d='M45 45H55V55H45Z' fill='white'/>"
        ))
    };
    assert_near(on(30.0), 70.0 + 40.0, 1e-6);
    assert_near(on(3.0), 70.0, 1e-6);
}

#[test]
fn a_wide_stroke_inside_its_own_colour_is_drawn_where_it_juts_out() {
    let at = |x: u32| length(&format!("{SQUARE}<path d='M{x} 30V70' stroke='red' stroke-width='6'/>"));
    assert_near(at(50), 320.0, 1e-6);
    assert_near(at(11), 320.0, 1e-6);
    assert_eq!(
        plot(&format!("{SQUARE}<path d='M11 30V70' stroke='red' stroke-width='6'/>")).paths().len(),
        2
    );
}

#[test]
fn a_deep_nest_of_rings_is_drawn_ring_by_ring() {
    let ring = |k: u32| {
        format!("<circle cx='50' cy='50' r='{}' fill='{}'/>", 40 - k, ["black", "white"][k as usize % 2])
    };
    let drawing =
        plot(&format!("{}<path d='M50 5V95' stroke='red'/>", (0..40).map(ring).collect::<String>()));
    assert_eq!(by_pen(&drawing), format!("#000000 {:.1}, #ff0000 90.0", 820.0 * TAU));
    let under = plot(&format!("<path d='M5 30H95' stroke='red'/>{}", (0..40).map(ring).collect::<String>()));
    assert_near(
        under.paths().take(2).map(|path| path.curve.length()).sum(),
        90.0 - 2.0 * 1200_f64.sqrt(),
        0.01,
    );
}

#[test]
fn a_file_without_paint_is_an_icon_only_if_that_loses_little() {
    let plot = |body: &str| {
        let text = format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='100mm' height='100mm' viewBox='0 0 100 100'>{body}</svg>"
        );
        drawn_length(&read(text, &Options::new(Preset::Plot)))
    };
    assert_near(plot("<path d='M10 10H90V20H10Z'/><path d='M45 15H55V90H45Z'/>"), 180.0 + 140.0, 1e-6);
    assert_near(plot("<path d='M10 10H90V90H10Z'/><path d='M48 48H52V52H48Z'/>"), 320.0 + 16.0, 1e-6);
    assert_near(plot("<path d='M10 10H60V60H10Z'/><path d='M20 20H70V70H20Z'/>"), 400.0, 1e-6);
}
