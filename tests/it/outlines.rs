//! Which side of each line is waste, however its outline was drawn, and what is said where that is in doubt.

use std::f64::consts::PI;

use fairline::kurbo::{Point, Rect};
use fairline::{ErrorKind, Format, Options, Origin, Preset, Tabs};

use crate::support::controller::{self, Job};
use crate::support::geometry::*;
use crate::support::*;

const PLATE: &str = "<rect x='10' y='10' width='40' height='30'/>";
const HOLE: &str = "<circle cx='30' cy='25' r='5'/>";

pub fn job(body: &str, options: &Options) -> Job {
    controller::run(&written(&read(page(body), options), Format::Gcode, options), "grbl-laser")
}

/// What a stroke sweeps, seen from a point; positive anticlockwise.
pub fn signed_area(stroke: &Polyline, from: Point) -> f64 {
    stroke.windows(2).map(|side| (side[0] - from).cross(side[1] - from) / 2.0).sum()
}

fn kerf() -> Options {
    under(Preset::Cut, |options| options.kerf = Some(0.2))
}

fn kerf_and_tabs() -> Options {
    under(Preset::Cut, |options| (options.kerf, options.tabs) = (Some(0.2), Some(Tabs::new(2, 0.5))))
}

fn path(data: &str) -> String {
    format!("<path d='{data}'/>")
}

fn widths(body: &str, options: &Options) -> Vec<f64> {
    job(body, options)
        .strokes
        .chunks(1)
        .map(|stroke| (bounds(stroke).width() * 100.0).round() / 100.0)
        .collect()
}

fn said(body: &str, options: &Options) -> String {
    page_warnings(body, Format::Gcode, options)
}

fn tabs(body: &str) -> usize {
    read(page(body), &kerf_and_tabs()).stats(Format::Gcode, &kerf_and_tabs()).unwrap().tabs
}

/// The page's Y points down, and the job's up.
fn passes(strokes: &[Polyline], x: f64, y: f64) -> bool {
    farthest(&[vec![Point::new(x, 100.0 - y); 2]], strokes) < 0.005
}

#[test]
fn a_narrow_gap_closes_with_or_without_a_kerf() {
    for outline in
        ["M10 10H50V40H10V10.1", "M10 10H50V40H10V9.95", "M9.96 10H50V40H10V9.96", "M30.05 10H50V40H10V10H30"]
    {
        let body = path(outline) + HOLE;
        assert_eq!(
            (widths(&body, &kerf()), said(&body, &kerf())),
            (vec![9.8, 40.2], String::new()),
            "{outline}"
        );
        let strokes = job(&body, &Options::new(Preset::Cut)).strokes;
        assert_eq!((strokes.len(), strokes[1].first()), (2, strokes[1].last()), "{outline}");
        assert_near(total_length(&strokes[1..]), 140.0, 0.001);
    }
}

#[test]
fn a_bridge_keeps_its_width_and_spares_its_part_the_tabs() {
    let body = path("M31 10H50V40H20.5M20 40H10V10H30") + HOLE;
    let strokes = job(&body, &kerf_and_tabs()).strokes;
    assert_eq!((strokes.len(), tabs(&body), said(&body, &kerf_and_tabs())), (3, 0, String::new()));
    assert_near(bounds(&strokes[..1]).width(), 9.8, 0.005);
    // Each cut stops half a kerf short of a bridge.
    assert_near(total_length(&strokes[1..]), 140.0 + 0.2 * PI - 1.5 - 0.4, 0.005);
    assert!(passes(&strokes, 29.9, 9.9) && !passes(&strokes, 29.95, 9.9));
}

#[test]
fn a_bridge_may_be_at_a_sharp_corner_in_a_hole_or_before_a_neighbour() {
    assert_eq!(
        widths(&(path("M10.4 25.1L90 45V5L10.4 24.9") + "<circle cx='70' cy='25' r='5'/>"), &kerf())[0],
        9.8
    );
    let bridged_hole = PLATE.to_owned() + &path("M25.5 20H35V30H20V20H25");
    assert_eq!((widths(&bridged_hole, &kerf())[0], tabs(&bridged_hole)), (14.8, 2));
    let neighbour = format!("{PLATE}{}<circle cx='70' cy='25' r='5'/>", path("M50.6 15H90V35H50"));
    assert_eq!((widths(&neighbour, &kerf())[0], tabs(&neighbour)), (9.8, 2));
}

#[test]
fn a_wide_gap_is_named_with_its_place_and_what_follows_from_it() {
    let text = said(&(path("M10 10H50V40H10") + HOLE), &kerf());
    ["open by 30.0 mm", "X 10.0 Y 90.0", "its holes (1 path) are taken for parts"]
        .iter()
        .for_each(|part| assert_has(&text, part));
    assert_has(&said(&(path("M32 10H50V40H32M30 40H10V10H30") + HOLE), &kerf()), "open by 2.0 mm");
    assert_has(&said(&(path("M62 50H90V90H50V50H60") + PLATE), &kerf()), "so it gets no kerf or tabs;");
    assert_eq!(said(&(path("M60 50H90V90") + PLATE), &kerf()), "");
}

#[test]
fn a_living_hinge_stays_as_drawn_and_its_part_gets_tabs() {
    let column = |at: i32| {
        path(&format!("M{0} {1}v{2}m0 1v{3}", 20 + at, 10 + at % 2, 14 - 5 * (at % 2), 15 + 3 * (at % 2)))
    };
    let hinge: String = (0..12).map(column).collect();
    let body = format!("{PLATE}{hinge}");
    let strokes = job(&body, &kerf()).strokes;
    assert_same_shape(&strokes[..strokes.len() - 1], &job(&hinge, &Options::new(Preset::Cut)).strokes, 1e-6);
    assert_eq!((tabs(&body), said(&body, &kerf_and_tabs())), (2, String::new()));
}

#[test]
fn a_shared_edge_is_cut_once_on_the_line_and_each_part_is_held() {
    for body in [
        path("M10 10H50V40H10ZM50 10H90V40H50Z"),
        path("M10 10H90V40H10ZM50 10V40"),
        path("M10 10H50V40H10ZM50 10H90V40H50"),
    ] {
        let strokes = job(&body, &kerf()).strokes;
        assert_near(total_length(&strokes), 220.0 + 0.2 * PI + 30.2, 0.005);
        assert!(passes(&strokes, 50.0, 9.95) && passes(&strokes, 9.9, 20.0) && passes(&strokes, 90.1, 20.0));
        assert_has(&said(&body, &kerf()), "a part on both sides is not moved, as at X 50.0 Y 75.0");
        assert_eq!(tabs(&body), 4);
    }
}

#[test]
fn a_hole_that_lines_run_into_is_still_a_hole() {
    for outline in [PLATE.to_owned(), path("M10 10H50V40") + "<path d='M50 40H10V10' stroke='red'/>"] {
        for lines in ["M10 25H25M35 25H50", "M5 25H55M30 5V45", "M10 25H25"] {
            let strokes = job(&format!("{outline}{HOLE}{}", path(lines)), &kerf()).strokes;
            let diagonal = 4.9 / 2_f64.sqrt();
            assert!(
                passes(&strokes, 30.0 + diagonal, 25.0 + diagonal) && passes(&strokes, 20.0, 9.9),
                "{lines}"
            );
        }
    }
}

#[test]
fn the_scrap_between_rounded_parts_is_waste() {
    let corners = [(10, 10), (30, 10), (10, 30), (30, 30)];
    let closed =
        corners.map(|(x, y)| format!("<rect x='{x}' y='{y}' width='20' height='20' rx='5'/>")).concat();
    let arcs = |(x, y): (i32, i32)| {
        format!("M{x} {}a5 5 0 0 1 5-5m10 0a5 5 0 0 1 5 5m0 10a5 5 0 0 1-5 5m-10 0a5 5 0 0 1-5-5", y + 5)
    };
    let sides = [10, 30, 50].map(|at| format!("M15 {at}h10m10 0h10M{at} 15v10m0 10v10"));
    for body in [closed, path(&(corners.map(arcs).concat() + &sides.concat()))] {
        let (strokes, diagonal) = (job(&body, &kerf()).strokes, 5.1 / 2_f64.sqrt());
        assert!(passes(&strokes, 25.0 + diagonal, 25.0 + diagonal) && passes(&strokes, 30.0, 20.0));
        // The shared edge goes on to where the moved arcs meet.
        assert!(passes(&strokes, 30.0, 25.9));
        assert_eq!(tabs(&body), 8);
    }
}

#[test]
fn a_loop_that_only_crosses_an_outline_in_pieces_keeps_its_own_kerf() {
    let body = path("M10 10H50V40") + "<path d='M50 40H10V10' stroke='red'/><circle cx='50' cy='25' r='5'/>";
    let strokes = job(&body, &kerf()).strokes;
    assert_near(total_length(&strokes), 140.0 + 0.2 * PI + 10.2 * PI, 0.01);
}

#[test]
fn a_spur_in_the_waste_starts_at_the_moved_outline_and_one_in_the_part_stays() {
    let strokes = job(&format!("{PLATE}{}", path("M30 10V5M30 40V35")), &kerf()).strokes;
    assert_near(total_length(&strokes), 140.0 + 0.2 * PI + 4.9 + 5.0, 0.005);
    assert!(!passes(&strokes, 30.0, 9.95));
}

#[test]
fn each_colour_keeps_its_share_of_an_outline() {
    let body = "<path d='M30 10H50V40H30' stroke='red'/><path d='M30 40H10V10H30' stroke='blue'/>";
    let drawing = read(page(body), &kerf());
    assert_eq!(drawing.paths().len(), 2);
    for (path, x) in drawing.paths().zip([30.0, 9.9]) {
        let Rect { x0, x1, .. } = path.curve.bounds();
        assert_eq!(path.colour.unwrap().to_string(), if x == 30.0 { "#ff0000" } else { "#0000ff" });
        assert_near(x0, x, 0.001);
        assert_near(x1, x + 20.1, 0.001);
    }
}

#[test]
fn the_sheet_and_all_outside_it_are_left_out() {
    let body = format!(
        "{}{PLATE}{HOLE}<circle cx='90' cy='90' r='3'/>{}",
        path("M5 5H70V60M70 60H5V5.05"),
        path("M60 50H80")
    );
    assert_has(&said(&body, &kerf()), "a rectangle of 65.0 by 55.0 mm");
    assert_has(&said(&body, &kerf()), "--sheet");
    let mut options = kerf();
    (options.sheet, options.origin) = (true, Some(Origin::BottomLeft));
    let mut found = widths(&body, &options);
    found.sort_by(f64::total_cmp);
    assert_eq!((found, said(&body, &options)), (vec![9.8, 10.0, 40.2], String::new()));
    assert_near(bounds(&job(&body, &options).strokes).x0, 4.9, 0.001);
    assert_has(
        &said(&format!("{body}<circle cx='70' cy='20' r='3'/>"), &options),
        "edge runs through 1 shape",
    );
    for (body, reason) in [(PLATE, "nothing lies inside"), ("<path d='M1 1H9'/>", "enclose nothing")] {
        let error = try_read(page(body), &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input);
        assert_has(error.message(), reason);
    }
}

#[test]
fn points_stubs_and_lines_on_two_layers_are_named() {
    let cut = Options::new(Preset::Cut);
    assert_has(&said(&format!("{PLATE}{}", path("M20 20h.002")), &cut), "1 path, the first at X 20.0 Y 80.0");
    let doubled = under(Preset::Cut, |options| options.scale = Some(2.0));
    assert_has(&said(&format!("{PLATE}{}", path("M20 20h.002")), &doubled), "X 20.0 Y 80.0 of the input");
    assert_has(&said(&format!("{PLATE}{}", path("M20 10v.3")), &kerf()), "stubs");
    for options in [cut, kerf()] {
        let text = said(&(layer("one", PLATE) + &layer("two", PLATE)), &options);
        ["mm of line is cut twice", "\"one\"", "\"two\""].iter().for_each(|part| assert_has(&text, part));
    }
}

#[test]
fn curls_in_inner_corners_are_no_slots() {
    for outline in ["M10 10H30V10.3V10H50V40H10Z", "M10 10H50.4L50 9.7V40H10V10.05"] {
        assert_eq!(
            (widths(&path(outline), &kerf()), said(&path(outline), &kerf())),
            (vec![40.2], String::new())
        );
    }
    let body = path("M10 10H30V20c0 .1-.1 0 0 0H50V40H10Z")
        + &path("M20 25H25c.1 0 0-.1 0 0V30c0 .1 .1 0 0 0H20V25Z");
    assert_eq!((widths(&body, &kerf()), said(&body, &kerf())), (vec![4.8, 40.2], String::new()));
}

#[test]
fn shading_is_cut_as_drawn_and_spoils_no_part_beside_it() {
    let chord = |at: i32| {
        path(&format!("M60 {}L90 {}", 10.0 + f64::from(at) / 8.0, 90.0 - f64::from(at * 7 % 600) / 8.0))
    };
    let body = path("M31 10H50V40H10V10H30") + HOLE + &(0..600).map(chord).collect::<String>();
    let strokes = job(&body, &kerf()).strokes;
    assert!(passes(&strokes, 34.9, 25.0) && passes(&strokes, 9.9, 25.0));
    assert_has(&said(&body, &kerf()), "too thick to tell what they enclose");
}

#[test]
fn the_preview_tells_parts_holes_bridges_and_open_ends_apart() {
    let body = path("M31 10H50V40H10V10H30") + HOLE + &path("M60 60H90");
    let preview = read(page(&body), &kerf()).preview(Format::Gcode, &kerf()).unwrap().into_bytes();
    let preview = String::from_utf8(preview).unwrap();
    let marks = |class: &str| {
        let own = preview.lines().filter(|line| line.starts_with(&format!("<path class=\"{class}\"")));
        own.map(|line| line.matches('M').count()).sum::<usize>()
    };
    assert_eq!(["parts", "holes", "open ends"].map(marks), [1, 1, 2]);
    assert!(marks("bridges") > 0 && preview.find("class=\"parts\"") < preview.find("class=\"holes\""));
}

#[test]
fn a_slit_that_an_outline_goes_down_and_back_is_cut_once_on_its_line() {
    for (outline, slit) in [
        ("M10 10H30V35V10H50V40H10Z", 25.0),
        ("M30 35V10H50V40H10V10H30Z", 25.0),
        ("M10 10H30V25V10H50V40H10ZM40 20V30Z", 25.0),
    ] {
        let strokes = job(&path(outline), &kerf()).strokes;
        assert_near(total_length(&strokes), 140.0 + 0.2 * PI + slit, 0.005);
        assert!(passes(&strokes, 30.0, 20.0) && passes(&strokes, 9.9, 20.0), "{outline}");
    }
}

fn tab_middles(body: &str) -> Vec<Point> {
    read(page(body), &kerf_and_tabs()).job(Format::Gcode, &kerf_and_tabs()).unwrap().tabs().unwrap()
}

#[test]
fn every_part_among_others_is_tied_toward_the_sheet() {
    let spoke =
        |at: i32| Point::new(50.0, 50.0) + fairline::kurbo::Vec2::from_angle(f64::from(at) * PI / 6.0) * 40.0;
    let spokes: String = (0..12).map(spoke).map(|end| path(&format!("M50 50L{} {}", end.x, end.y))).collect();
    let tabs = tab_middles(&format!("<circle cx='50' cy='50' r='40'/>{spokes}"));
    assert_eq!(tabs.len(), 24);
    tabs.iter().for_each(|tab| assert_near(tab.distance((50.0, 50.0).into()), 40.0, 0.01));

    // Of five rings of cells, each is tied to the ring around it.
    let grid: String = (0..10).map(|at| path(&format!("M5 {0}H95M{0} 5V95", 5 + 10 * at))).collect();
    let mut counts = [0; 5];
    for tab in tab_middles(&grid) {
        let depth = 45.0 - (tab.x - 50.0).abs().max((tab.y - 50.0).abs());
        assert_near(depth, 10.0 * (depth / 10.0).round(), 0.001);
        counts[(depth / 10.0).round() as usize] += 1;
    }
    assert_eq!(counts, [64, 48, 32, 16, 2]);
}

#[test]
fn no_tab_is_in_a_hole_or_down_a_narrow_slot() {
    let tabs = tab_middles(&format!("{PLATE}{HOLE}{}", path("M30 10V40")));
    assert!(tabs.len() == 4 && tabs.iter().all(|tab| (tab.x - 30.0).abs() > 5.0), "{tabs:?}");
    let tabs = tab_middles(&path(&format!("M10 10{}h2V90H10Z", "h1v70h1v-70".repeat(30))));
    assert!(
        tabs.len() == 2 && tabs.iter().all(|tab| tab.x < 10.0 || tab.x > 72.0 || tab.y < 10.0),
        "{tabs:?}"
    );
}

#[test]
fn a_neighbour_that_leaves_no_waste_spares_a_tab() {
    let body = path("M10 10H90V30H10ZM15 30.3H65V50.3H15ZM10 50.6H90V70.6H10Z");
    let (strokes, tabs) = (job(&body, &kerf_and_tabs()).strokes, tab_middles(&body));
    assert_eq!(tabs.len(), 6);
    tabs.into_iter().for_each(|tab| assert_near(farthest(&[vec![tab; 2]], &strokes), 0.35, 0.001));
}

#[test]
fn dividers_that_stop_just_short_of_the_border_still_make_parts() {
    let body = path("M10 10H90V90H10ZM40 10.5V89.5M60 10.5V89.5M10.5 40H89.5M10.5 60H89.5")
        + "<circle cx='50' cy='50' r='5'/>";
    assert_eq!((widths(&body, &kerf())[0], tabs(&body)), (9.8, 4));
}

#[test]
fn a_part_with_holes_is_doubted_only_where_it_may_be_turned_over() {
    let washer = "<circle cx='40' cy='50' r='15'/><circle cx='40' cy='50' r='5'/>";
    let in_scrap = format!("{}{washer}", path("M10 10H60V20H20V80H60V90H10ZM60 10H90V90H60Z"));
    assert_eq!(widths(&in_scrap, &kerf())[..2], [9.8, 30.2]);
    assert_eq!(said(&in_scrap, &kerf()).lines().count(), 1);
    let in_pocket = format!("{}{washer}", path("M60 10H10V90H60M60 20H20V80H60M60 10H90V90H60Z"));
    assert_has(&said(&in_pocket, &kerf()), "the shape at X 40.0 Y 50.0 has others in it");
    assert_eq!(said(&format!("{}{washer}", path("M5 5H95V95H5ZM7 7H93V93H7Z")), &kerf()), "");
}

#[test]
fn what_a_kerf_cannot_save_is_named_with_its_place() {
    let text = said(
        &format!(
            "{}<circle cx='20' cy='20' r='.05'/>",
            path("M10 10H30V30h.1V10H50V40H10ZM50.1 10H60V20H50.1Z")
        ),
        &kerf(),
    );
    for finding in [
        "shape vanishes (1 path, the first at X 20.0 Y 80.0)",
        "neck vanishes (1 path, the first at X 30.0 Y 70.0)",
        "part (2 paths, the first at X 50.0 Y 90.0)",
    ] {
        assert_has(&text, finding);
    }
}

#[test]
fn drawing_once_opens_no_outline_at_a_spur_or_a_cusp() {
    for (outline, count) in [
        ("M10 10H52H50V40H10Z", 2),
        ("M10 10H30V30V10H50V40H10Z", 2),
        ("M10 10H30A20 20 0 0 0 10 30V40H50V5H10Z", 1),
    ] {
        let drawing = read(page(&path(outline)), &Options::new(Preset::Cut));
        let closed = drawing.paths().filter(|path| path.curve.is_closed());
        assert_eq!((closed.count(), drawing.paths().len()), (1, count), "{outline}");
    }
}
