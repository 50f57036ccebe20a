//! The print of ruled, squared and dotted paper goes, and what was drawn stays. A pixel is a millimetre.

use fairline::kurbo::{Affine, Point, Vec2};
use fairline::{Drawing, Format, Options};
use image::ImageFormat::Png;

use crate::support::camera::{BLACK, Sheet, WHITE};
use crate::support::geometry::*;
use crate::support::*;

const PRINT: [u8; 3] = [140, 155, 190];
const PENCIL: [u8; 3] = [150, 150, 150];
const PITCH: f64 = 30.0;

fn pixels() -> Options {
    with(|options| options.dpi = Some(25.4))
}

fn blank() -> Sheet {
    Sheet::new(900, 600, WHITE)
}

fn traced(sheet: Sheet) -> Drawing {
    read(sheet.photographed().saved(Png), &pixels())
}

fn says_ruled(drawing: &Drawing) -> bool {
    warnings(drawing, Format::Svg, &pixels()).contains("rul")
}

/// Rules that reach well beyond the sheet, with each point moved by `bend`.
fn rules(bend: impl Fn(Point) -> Point) -> Vec<Polyline> {
    let mut rules = Vec::new();
    for row in -15..45 {
        let points = (-30..75).map(|step| Point::new(20.0 * f64::from(step), PITCH * f64::from(row)));
        rules.push(points.map(&bend).collect());
    }
    rules
}

fn squares(bend: impl Fn(Point) -> Point) -> Vec<Polyline> {
    [rules(&bend), rules(|point| bend(Point::new(point.y, point.x)))].concat()
}

/// A ring, a slanting stroke, and one that lies on a rule of unbent paper.
fn sketch() -> Vec<Polyline> {
    let ring = (0..=90)
        .map(|step| Point::new(250.0, 310.0) + 100.0 * Vec2::from_angle(f64::from(4 * step).to_radians()));
    vec![ring.collect(), line(&[(470.0, 520.0), (790.0, 310.0)]), line(&[(450.0, 180.0), (780.0, 180.0)])]
}

#[track_caller]
fn assert_only_the_sketch_stays(paper: Sheet, ink: [u8; 3]) {
    let drawing = traced(drawn(paper, &sketch(), 4.0, ink));
    assert_eq!(drawing.paths().len(), sketch().len());
    assert_same_shape(&outlines(&drawing), &sketch(), 3.0);
    assert!(says_ruled(&drawing));
}

#[track_caller]
fn assert_all_stays(sheet: Sheet, lines: &[Polyline]) {
    let drawing = traced(sheet);
    assert!(!says_ruled(&drawing));
    assert_same_shape(&outlines(&drawing), lines, 8.0);
}

#[test]
fn rules_go_where_the_page_curls() {
    let curl = |Point { x, y }| {
        Point::new(x, y + 15.0 * (x / 200.0).sin() + (-x.max(0.0) / 150.0).exp() * (y - 200.0) / 8.0)
    };
    assert_only_the_sketch_stays(drawn(blank(), &rules(curl), 1.6, PRINT), BLACK);
}

#[test]
fn squares_go_when_turned_or_seen_in_perspective() {
    let turned = squares(|point| Affine::rotate_about(0.4, (450.0, 300.0)) * point);
    let slanted = squares(|point| {
        Point::new(450.0, 300.0) + (point - Point::new(450.0, 300.0)) / (0.85 + point.y / 2000.0)
    });
    for grid in [turned, slanted] {
        assert_only_the_sketch_stays(drawn(blank(), &grid, 1.6, PRINT), BLACK);
    }
}

#[test]
fn heavier_lines_and_a_margin_go_with_the_squares() {
    let grid = squares(|point| point);
    let mut heavy: Vec<Polyline> = grid.iter().step_by(5).cloned().collect();
    heavy.push(line(&[(75.0, 0.0), (75.0, 600.0)]));
    assert_only_the_sketch_stays(drawn(drawn(blank(), &grid, 1.4, PRINT), &heavy, 3.0, PRINT), BLACK);
}

#[test]
fn pencil_stays_on_squares_that_are_nearly_as_dark() {
    assert_only_the_sketch_stays(drawn(blank(), &squares(|point| point), 1.6, [185, 195, 215]), PENCIL);
}

#[test]
fn dots_go() {
    let mut paper = blank();
    for row in 0..20 {
        for column in 0..30 {
            let dot =
                Affine::rotate(0.02) * Point::new(PITCH * (f64::from(column) + 0.5), PITCH * f64::from(row));
            paper = paper.draw(&[dot, dot + (0.1, 0.0)], 4.0, PRINT);
        }
    }
    assert_only_the_sketch_stays(paper, BLACK);
}

#[test]
fn two_rules_go_from_a_close_view_of_one_line() {
    let rules = [60.0, 160.0].map(|y| line(&[(0.0, y), (900.0, y + 3.0)]));
    let zigzag = [line(&[(100.0, 150.0), (200.0, 80.0), (300.0, 190.0), (400.0, 80.0)])];
    let drawing =
        traced(drawn(drawn(Sheet::new(900, 220, WHITE), &rules, 3.0, [175, 185, 210]), &zigzag, 6.0, BLACK));
    assert!(says_ruled(&drawing));
    assert_same_shape(&outlines(&drawing), &zigzag, 4.0);
}

#[test]
fn a_table_stays_in_pen_and_in_pencil() {
    let mut lines = vec![line(&[(100.0, 110.0), (140.0, 125.0)])];
    for step in (0..=10).map(f64::from) {
        lines.push(line(&[(50.0, 50.0 + 50.0 * step), (850.0, 50.0 + 50.0 * step)]));
        lines.push(line(&[(50.0 + 80.0 * step, 50.0), (50.0 + 80.0 * step, 550.0)]));
    }
    for ink in [BLACK, PENCIL] {
        assert_all_stays(drawn(blank(), &lines, 3.0, ink), &lines);
    }
}

#[test]
fn pale_hatching_stays_inside_its_outline() {
    let hatching: Vec<Polyline> =
        (1..18).map(|step| 50.0 + 28.0 * f64::from(step)).map(|y| line(&[(80.0, y), (820.0, y)])).collect();
    let outline = [line(&[(80.0, 50.0), (820.0, 50.0), (820.0, 550.0), (80.0, 550.0), (80.0, 50.0)])];
    let drawing = traced(drawn(drawn(blank(), &hatching, 3.0, [160; 3]), &outline, 4.0, BLACK));
    assert!(!says_ruled(&drawing));
    assert!(drawn_length(&drawing) > 17.0 * 740.0);
}

#[test]
fn stripes_stay_when_they_are_all_there_is() {
    let stripes: Vec<Polyline> =
        (1..20).map(|step| PITCH * f64::from(step)).map(|y| line(&[(0.0, y), (900.0, y)])).collect();
    assert_all_stays(drawn(blank(), &stripes, 3.0, PENCIL), &stripes);
}

#[test]
fn rules_go_from_under_dense_writing() {
    let (mut random, mut words) = (noise(3), Vec::new());
    for (row, column) in (1..19).flat_map(|row| (0..7).map(move |column| (row, column))) {
        let start = Point::new(70.0 + 110.0 * f64::from(column), PITCH * f64::from(row) + 5.0);
        words.push((0..9).map(|step| start + Vec2::new(10.0 * f64::from(step), 19.0 * random())).collect());
    }
    let drawing = traced(drawn(drawn(blank(), &rules(|point| point), 2.0, PRINT), &words, 2.5, BLACK));
    assert!(says_ruled(&drawing));
    assert!(farthest(&outlines(&drawing), &words) < 4.0);
}

#[test]
fn a_dozen_faint_rules_go_though_they_stop_at_a_binding() {
    let rules: Vec<Polyline> =
        (1..13).map(|row| 46.0 * f64::from(row)).map(|y| line(&[(100.0, y), (900.0, y)])).collect();
    assert_only_the_sketch_stays(drawn(blank(), &rules, 2.0, [175, 185, 210]), BLACK);
}
