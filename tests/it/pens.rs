//! `--pens`, the tones of `--hatch`, `--zigzag`, and how often a job changes its pen.

use fairline::kurbo::Rect;
use fairline::{Drawing, Format, Options, Preset, Settings};

use crate::support::geometry::assert_near;
use crate::support::{assert_has, drawn_length, layer, page, page_warnings, page_written, read};

fn try_plot(flags: &[(&str, &str)]) -> fairline::Result<Options> {
    let mut settings = Settings::new(Preset::Plot);
    for &(name, value) in flags {
        if value.is_empty() { settings.set(name, true)? } else { settings.set(name, value)? }
    }
    settings.options()
}

fn plot(flags: &[(&str, &str)]) -> Options {
    try_plot(flags).unwrap()
}

fn lines(colours: &[&str]) -> String {
    colours
        .iter()
        .enumerate()
        .map(|(row, colour)| format!("<path d='M10 {}H90' stroke='{colour}'/>", 5 + 3 * row))
        .collect()
}

fn layers(drawing: &Drawing) -> Vec<&str> {
    drawing.paths().map(|path| path.layer).collect()
}

/// How many lines cross the middle of an area whose hatching is level.
fn rows(drawing: &Drawing, x: f64) -> usize {
    let bounds =
        drawing.paths().filter(|path| path.curve.segment_count() == 1).map(|path| path.curve.bounds());
    bounds
        .filter(|&Rect { x0, y0, x1, y1 }| y0 == y1 && x0 < x && x < x1 && (11.0..89.0).contains(&y0))
        .count()
}

fn stops(body: &str, options: &Options) -> usize {
    page_written(body, Format::Gcode, options).lines().filter(|line| line.starts_with("M0")).count()
}

#[test]
fn each_colour_takes_the_pen_of_its_hue_however_pale_or_dark_it_is() {
    let body = page(&lines(&["pink", "lightblue", "silver", "navy", "orangered", "#222", "lemonchiffon"]));
    let drawing = read(body, &plot(&[("pens", "black,rgb(255, 0, 0),royalblue,gold")]));
    assert_eq!(
        layers(&drawing),
        ["2 red", "3 royalblue", "1 black", "3 royalblue", "2 red", "1 black", "4 gold"]
    );
}

#[test]
fn a_count_chooses_the_strongest_of_each_family_from_light_to_dark() {
    let body = page(&lines(&["black", "blue", "#88f", "red", "#f88", "#fcc", "grey"]));
    assert_eq!(
        layers(&read(&body, &plot(&[("pens", "3")]))),
        ["3 black", "2 blue", "2 blue", "1 red", "1 red", "1 red", "3 black"]
    );
    assert_eq!(layers(&read(&body, &plot(&[("pens", "3"), ("only", "#88f")]))), ["2 blue"]);
    assert_eq!(layers(&read(page(&lines(&["red", "red"])), &plot(&[("pens", "5")]))), ["1 red", "1 red"]);
}

#[test]
fn pens_keep_their_numbers_in_every_format() {
    let (body, options) = (
        layer("a", &lines(&["blue", "red"])) + &layer("b", "<path d='M9 90H50' stroke='navy'/>"),
        plot(&[("pens", "red,lime,blue")]),
    );
    let svg = page_written(&body, Format::Svg, &options);
    let labels: Vec<&str> = svg.split("label=\"").skip(1).filter_map(|rest| rest.split('"').next()).collect();
    assert_eq!(labels, ["1 red", "3 blue"]);
    let hpgl = page_written(&body, Format::Hpgl, &options);
    assert_eq!(hpgl.split("SP").skip(1).map(|rest| &rest[..1]).collect::<Vec<_>>(), ["1", "3", "0"]);
    assert_eq!(stops(&body, &options), 1);
}

#[test]
fn bad_pens_and_angles_are_refused() {
    for (flags, cause) in [
        (&[("pens", "0")][..], "from 1 to 100"),
        (&[("pens", "red,rouge")], "\"rouge\" is no colour"),
        (&[("pens", "red,#f00")], "twice"),
        (&[("hatch", "1,0,30,60,90,120")], "four angles"),
        (&[("zigzag", "")], "--hatch"),
    ] {
        assert_has(try_plot(flags).unwrap_err().message(), cause);
    }
}

#[test]
fn a_lighter_fill_is_hatched_more_widely_and_its_borders_stay() {
    let strip = |(at, fill): (usize, &str)| {
        format!("<path d='M{} 10h16v80h-16z' fill='{fill}' stroke='none'/>", 10 + 16 * at)
    };
    let body = page(
        &["#000", "#555", "#999", "#ccc", "#f8f8f8"].into_iter().enumerate().map(strip).collect::<String>(),
    );
    let outlined = read(&body, &plot(&[("pens", "black")]));
    assert_near(drawn_length(&outlined), 8.0 * 80.0, 1e-6);
    let hatched = read(&body, &plot(&[("pens", "black"), ("hatch", "0.5,0")]));
    let counts = [18.0, 34.0, 50.0, 66.0, 82.0].map(|x| rows(&hatched, x));
    assert!(counts[0] == 156 && counts.is_sorted_by(|a, b| a > b) && counts[4] == 0, "{counts:?}");
}

#[test]
fn a_fading_gradient_is_hatched_ever_more_widely_and_then_not_at_all() {
    let body = page(
        "<linearGradient id='g'><stop/><stop offset='0.8' stop-opacity='0'/></linearGradient>\
         <path d='M10 10H90V90H10Z' fill='url(#g)' stroke='none'/>",
    );
    for flags in [&[("pens", "black"), ("hatch", "1,0")][..], &[("hatch", "1,0")]] {
        let drawing = read(&body, &plot(flags));
        let counts = [12.0, 42.0, 62.0, 85.0].map(|x| rows(&drawing, x));
        assert!(counts[0] == 78 && counts.is_sorted_by(|a, b| a > b) && counts[3] == 0, "{counts:?}");
    }
}

#[test]
fn a_background_is_hatched_unless_the_sheet_must_have_its_colour() {
    let body = page(
        "<rect width='100' height='100' fill='navy' stroke='none'/><path d='M40 10H60V90H40Z' fill='white' stroke='none'/>",
    );
    let hatched = |flags: &[(&str, &str)]| {
        let drawing = read(&body, &plot(&[flags, &[("hatch", "1,0")]].concat()));
        [20.0, 50.0].map(|x| rows(&drawing, x))
    };
    assert_eq!(hatched(&[("pens", "1")]), [78, 0]);
    for flags in [&[][..], &[("pens", "white")], &[("pens", "1"), ("skip", "navy")]] {
        assert_eq!(hatched(flags), [0, 78], "{flags:?}");
    }
}

#[test]
fn a_very_wide_stroke_is_outlined_and_hatched_and_a_white_one_leaves_a_gap() {
    let stripe = |colour: &str, width: f64| {
        let body = format!(
            "<path d='M10 10H90V90H10Z' fill='red' stroke='none'/><path d='M50 20V80' stroke='{colour}' stroke-width='{width}'/>"
        );
        read(page(&body), &plot(&[("hatch", "0.5,0")]))
    };
    let blue = |width| {
        stripe("blue", width)
            .paths()
            .filter(|path| path.layer == "#0000ff")
            .map(|path| path.curve.length())
            .sum()
    };
    assert_near(blue(20.0), 160.0 + 120.0 * 20.0, 1e-6);
    assert_near(blue(2.0), 60.0, 1e-6);
    assert_eq!([0.4, 0.9].map(|width| rows(&stripe("white", width), 50.0)), [156, 36]);
}

/// The layers of the hatch lines that pass over a point, which lies between two rows.
fn pens_at(drawing: &Drawing, point: (f64, f64)) -> Vec<&str> {
    let is_near = |bounds: Rect| bounds.height() == 0.0 && bounds.inflate(0.0, 0.9).contains(point);
    let mut pens: Vec<&str> =
        drawing.paths().filter(|path| is_near(path.curve.bounds())).map(|path| path.layer).collect();
    pens.dedup();
    pens
}

#[test]
fn a_gradient_takes_the_pen_of_each_place_and_a_faded_glow_that_of_its_ground() {
    let options = plot(&[("pens", "red,gold,royalblue,black"), ("hatch", "1,0")]);
    let sunset = "<linearGradient id='g'><stop stop-color='red'/><stop offset='1' stop-color='gold'/></linearGradient>\
                  <path d='M10 10H90V90H10Z' fill='url(#g)' stroke='none'/>";
    let drawing = read(page(sunset), &options);
    assert_eq!([15.0, 85.0].map(|x| pens_at(&drawing, (x, 50.0))), [["1 red"], ["2 gold"]]);
    let glow = "<radialGradient id='g'><stop stop-color='gold'/><stop offset='1' stop-color='gold' stop-opacity='0'/></radialGradient>\
                <g stroke='none'><path d='M5 5H95V95H5Z' fill='royalblue'/><path d='M20 20H80V80H20Z' fill='url(#g)'/></g>";
    let drawing = read(page(glow), &options);
    assert_eq!([50.0, 23.0].map(|at| pens_at(&drawing, (at, at))), [["2 gold"], ["3 royalblue"]]);
}

#[test]
fn chosen_pens_are_distinct_unless_there_is_one_for_each_colour() {
    let pens = |colours: &[&str]| {
        let drawing = read(page(&lines(colours)), &plot(&[("pens", "3")]));
        drawing.paths().map(|path| path.layer[..1].to_owned()).collect::<String>()
    };
    assert_eq!(pens(&["black", "#222", "#112", "red"]), "2221");
    assert_eq!(pens(&["black", "#ddd"]), "21");
    let white = read(
        page("<path d='M9 9H90V90Z' fill='white' stroke='none'/>"),
        &plot(&[("pens", "3"), ("hatch", "1")]),
    );
    assert!(white.paths().len() > 9 && white.paths().all(|path| path.layer == "1 white"));
}

#[test]
fn further_angles_cross_hatch_and_a_light_tone_drops_them_first() {
    let hatching = |fill: &str, angles: &str| {
        let body = page(&format!("<path d='M20 20H60V60H20Z' fill='{fill}' stroke='none'/>"));
        let drawing = read(body, &plot(&[("hatch", angles), ("pens", "black")]));
        let bounds: Vec<Rect> = drawing.paths().map(|path| path.curve.bounds()).collect();
        [Rect::height, Rect::width].map(|side| bounds.iter().filter(|bounds| side(bounds) < 1e-9).count())
    };
    assert_eq!(hatching("black", "1,0,90"), [40, 40]);
    assert_eq!(hatching("black", "1,0,180"), [40, 0]);
    assert_eq!(hatching("#aaa", "1,0,90")[1], 0);
}

#[test]
fn zigzag_draws_a_ring_in_a_few_strokes() {
    let ring = page(
        "<circle cx='50' cy='50' r='40' fill='black' stroke='none'/><circle cx='50' cy='50' r='15' fill='white' stroke='none'/>",
    );
    let [apart, linked] =
        [&[("hatch", "0.5")][..], &[("hatch", "0.5"), ("zigzag", "")]].map(|flags| read(&ring, &plot(flags)));
    assert!(apart.paths().len() > 200 && linked.paths().len() < 14, "{}", linked.paths().len());
    assert!((1.0..1.03).contains(&(drawn_length(&linked) / drawn_length(&apart))));
}

#[test]
fn groups_that_are_no_layers_share_their_pens() {
    let part =
        |x: u32| format!("<g id='p{x}'><path d='M{x} 10h8v8z'/><path d='M{x} 30h8v8z' stroke='blue'/></g>");
    let body: String = (1..9).map(|k| part(10 * k)).collect();
    assert_eq!(stops(&body, &plot(&[])), 1);
    assert_eq!(page_written(&body, Format::Hpgl, &plot(&[])).matches("SP").count(), 3);
    assert_eq!(page_written(&body, Format::Svg, &plot(&[])).matches("<g ").count(), 8);
}

#[test]
fn a_layer_of_notes_is_not_plotted_and_hides_nothing() {
    let notes = layer("%notes", &layer("inner", "<path d='M1 1H99V70H1Z' fill='white'/>"));
    let body = layer("art", "<path d='M10 20H50'/>") + &notes;
    assert_eq!(layers(&read(page(&body), &plot(&[]))), ["art"]);
    assert_has(&page_warnings(&body, Format::Svg, &plot(&[])), "starts with %");
    assert_eq!(layers(&read(page(&body), &plot(&[("only", "%notes")]))), ["inner"]);
    assert_eq!(layers(&read(page(&body), &Options::new(Preset::Cut))).len(), 2);
}

#[test]
fn an_assigned_colour_takes_its_pen_for_lines_and_hatching() {
    let body = lines(&["orange", "red"])
        + "<rect x='20' y='20' width='60' height='60' fill='orange' stroke='none'/>";
    let blue_length = |assign: &[(&str, &str)]| {
        let drawing = read(page(&body), &plot(&[&[("pens", "red,blue"), ("hatch", "2,0")], assign].concat()));
        drawing.paths().filter(|path| path.layer == "2 blue").map(|path| path.curve.length()).sum::<f64>()
    };
    assert_eq!(blue_length(&[]), 0.0);
    assert!(blue_length(&[("assign", "orange=blue")]) > 80.0 + 4.0 * 60.0 + 5.0 * 60.0);
    assert_has(
        try_plot(&[("pens", "red,blue"), ("assign", "orange=green")]).unwrap_err().message(),
        "not among",
    );
}

#[test]
fn a_background_that_is_hatched_is_not_said_to_be_left_out() {
    let body = "<rect width='100' height='100' fill='navy' stroke='none'/><circle cx='50' cy='50' r='9' fill='red' stroke='none'/>";
    assert_has(&page_warnings(body, Format::Svg, &plot(&[("hatch", "2")])), "background");
    assert!(
        !page_warnings(body, Format::Svg, &plot(&[("hatch", "2"), ("pens", "2")])).contains("background")
    );
}
