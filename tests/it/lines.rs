//! Each line is drawn once, in as few strokes as it can be, and the kerf sees whole outlines.

use std::collections::BTreeSet;

use fairline::{Drawing, Format, Options, Preset};
use proptest::prelude::*;

use crate::support::geometry::*;
use crate::support::*;

const BOTH: [Preset; 2] = [Preset::Plot, Preset::Cut];

fn drawn(body: &str, preset: Preset) -> Drawing {
    read(page(body), &Options::new(preset))
}

fn length(drawing: &Drawing) -> f64 {
    total_length(&outlines(drawing))
}

fn square(x: u32, y: u32, side: u32) -> String {
    format!("<rect x='{x}' y='{y}' width='{side}' height='{side}'/>")
}

fn kerfed(body: &str) -> (Drawing, String) {
    let mut options = Options::new(Preset::Cut);
    options.kerf = Some(0.2);
    let drawing = read(page(body), &options);
    let said = warnings(&drawing, Format::Gcode, &options);
    (drawing, said)
}

#[test]
fn what_coincides_is_drawn_once_however_it_is_written() {
    let cases = [
        ("<path d='M10 10H60M80 10H40'/>", 70.0),
        ("<path d='M10 10H60H30'/>", 50.0),
        ("<path d='M10 10H60M10 10.005H60'/>", 50.0),
        ("<path d='M10 10H60M10 10.1H60M30 5V15'/>", 110.0),
        ("<path d='M10 10H60'/><path d='M10 10H60' stroke='red'/>", 100.0),
        ("<g id='a'><path d='M10 10H60'/></g><g id='b'><path d='M10 10H60'/></g>", 50.0),
        ("<circle cx='50' cy='50' r='30'/><path d='M68 74A30 30 0 0 0 32 26'/>", 60.0 * std::f64::consts::PI),
        ("<circle cx='30' cy='50' r='20'/><circle cx='70' cy='50' r='20'/>", 80.0 * std::f64::consts::PI),
    ];
    for (body, wanted) in cases {
        BOTH.iter().for_each(|&preset| assert_near(length(&drawn(body, preset)), wanted, 0.01));
    }
}

#[test]
fn a_line_of_steps_finer_than_the_accuracy_is_no_repeat_of_itself() {
    let points: String = (0..=1000).map(|step| format!("{},10 ", 10.0 + 0.008 * f64::from(step))).collect();
    let line = format!("<polyline points='{points}'/>");
    for preset in BOTH {
        assert_near(length(&drawn(&line, preset)), 8.0, 0.01);
        assert_near(length(&drawn(&line.repeat(2), preset)), 8.0, 0.01);
    }
}

#[test]
fn a_curve_that_doubles_back_keeps_its_tip() {
    let (points, mut options) = ("693 20\n759 20\n477 20\n693 20\n", Options::new(Preset::Plot));
    let trimmed = read(points, &options).bounds();
    options.once = false;
    assert!(trimmed.x0 < 476.0);
    assert_near(trimmed.width(), read(points, &options).bounds().width(), 0.01);
}

#[test]
fn layers_are_different_operations() {
    let layer = "<g inkscape:groupmode='layer' inkscape:label='NAME'><path d='M10 10H60'/></g>";
    let body = layer.replace("NAME", "score") + &layer.replace("NAME", "cut");
    BOTH.iter().for_each(|&preset| assert_near(length(&drawn(&body, preset)), 100.0, 1e-9));
}

#[test]
fn a_grid_takes_about_as_many_strokes_as_it_has_lines() {
    let body: String = (0..100).map(|cell| square(10 + cell % 10 * 8, 10 + cell / 10 * 8, 8)).collect();
    let drawing = drawn(&body, Preset::Plot);
    assert_near(length(&drawing), 22.0 * 80.0, 1e-6);
    assert!(drawing.paths().count() <= 22, "{} strokes", drawing.paths().count());
}

#[test]
fn without_joining_only_the_parts_of_one_curve_stay_together() {
    let mut options = Options::new(Preset::Plot);
    options.join = None;
    let drawing = read(page(&(square(10, 10, 20) + &square(30, 10, 20) + "<path d='M50 10H60'/>")), &options);
    assert_eq!(drawing.paths().map(|path| path.curve.segment_count()).collect::<Vec<_>>(), [4, 3, 1]);
}

#[test]
fn the_kerf_sees_one_outline_in_doubled_and_overlapping_pieces() {
    let pieces = "<path d='M20 20H50'/><path d='M60 20H40'/><path d='M60 20V60H20'/><path d='M20 20V60'/>";
    for body in
        [pieces.to_owned(), pieces.repeat(2), square(20, 20, 40) + pieces, square(20, 20, 40).repeat(2)]
    {
        let (drawing, said) = kerfed(&body);
        assert_eq!((drawing.paths().count(), said.as_str()), (1, ""), "{body}");
        assert_near(bounds(&outlines(&drawing)).width(), 40.2, 1e-3);
    }
}

#[test]
fn parts_that_touch_are_pointed_out_whether_outlines_or_loose_lines() {
    assert_has(&kerfed(&(square(10, 10, 20) + &square(30, 10, 20))).1, "a part on both sides");
    assert_has(&kerfed("<path d='M10 10H50V30H10Z M30 10V30'/>").1, "a part on both sides");
}

#[test]
fn parts_one_kerf_apart_share_a_cut() {
    let (drawing, said) = kerfed(&(square(10, 10, 20) + "<rect x='30.2' y='10' width='20' height='20'/>"));
    assert_eq!(said, "");
    assert_near(length(&drawing), 140.0 + 0.4 * std::f64::consts::PI, 0.1);
}

#[test]
fn a_line_is_not_chained_over_a_fill_before_it_is_hatched() {
    let mut options = Options::new(Preset::Plot);
    options.hatch = Some(fairline::Hatch::new(50.0, 0.0));
    let cover = "<rect x='20' y='5' width='60' height='10' fill='white' stroke='none'/>";
    let drawing = read(page(&format!("<path d='M10 10H50'/>{cover}<path d='M50 10H90'/>")), &options);
    assert_near(length(&drawing), 50.0, 1e-6);
}

proptest! {
    #![proptest_config(seeded(40))]

    /// On a lattice, the unit edges that squares cover can simply be counted.
    #[test]
    fn squares_on_a_lattice_give_each_edge_once(squares in prop::collection::vec((1..12_u32, 1..12_u32, 1..6_u32), 1..25)) {
        let mut edges = BTreeSet::new();
        for &(x, y, side) in &squares {
            for step in 0..side {
                edges.extend([(x + step, y, 1, 0), (x + step, y + side, 1, 0), (x, y + step, 0, 1), (x + side, y + step, 0, 1)]);
            }
        }
        let point = |x: u32, y: u32| (f64::from(5 * x), 100.0 - f64::from(5 * y));
        let wanted: Vec<Polyline> = edges.iter().map(|&(x, y, dx, dy)| line(&[point(x, y), point(x + dx, y + dy)])).collect();
        let body: String = squares.iter().map(|&(x, y, side)| square(5 * x, 5 * y, 5 * side)).collect();
        for preset in BOTH {
            let drawing = drawn(&body, preset);
            assert_near(length(&drawing), 5.0 * edges.len() as f64, 1e-6);
            assert_same_shape(&outlines(&drawing), &wanted, 1e-6);
        }
    }
}
