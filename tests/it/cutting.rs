//! Order, tabs, depth, a drag knife and the frame, judged from the G-code.

use std::collections::HashSet;
use std::f64::consts::{PI, TAU};

use fairline::kurbo::{Point, Rect, Vec2};
use fairline::{ErrorKind, Format, Options, Preset, Segments, Tabs};
use proptest::prelude::*;

use crate::machines::profile;
use crate::support::geometry::*;
use crate::support::*;

const PART: &str = "<rect x='10' y='10' width='80' height='40'/><circle cx='30' cy='30' r='8'/>";

fn cutting(machine: &str, more: &str) -> Options {
    profile(Preset::Cut, machine, more)
}

fn laser() -> Options {
    cutting("grbl-laser", "")
}

fn cuts(body: &str, options: &Options) -> Vec<Polyline> {
    controller::run(&page_written(body, Format::Gcode, options), "grbl-laser").strokes
}

fn length(line: &Polyline) -> f64 {
    line.windows(2).map(|edge| edge[0].distance(edge[1])).sum()
}

fn widths(lines: &[Polyline]) -> Vec<f64> {
    lines.chunks(1).map(|line| bounds(line).width().round()).collect()
}

fn square(x: i32, y: i32, side: i32) -> String {
    format!("<rect x='{x}' y='{y}' width='{side}' height='{side}'/>")
}

#[test]
fn inner_comes_before_outer_across_layers_and_colours_in_every_format() {
    let body = layer("outline", &square(10, 10, 60))
        + &layer(
            "inside",
            "<circle cx='40' cy='40' r='20' stroke='blue'/><circle cx='40' cy='40' r='5' stroke='red'/>",
        );
    assert_eq!(widths(&cuts(&body, &laser())), [10.0, 40.0, 60.0]);
    for format in [Format::Svg, Format::Json] {
        assert_eq!(
            widths(&outlines(&read(page_written(&body, format, &laser()), &linear()))),
            [10.0, 40.0, 60.0]
        );
    }
    let dxf = page_written(&body, Format::Dxf, &laser());
    assert_eq!(
        dxf.lines().filter(|&line| line == "CIRCLE" || line == "LWPOLYLINE").collect::<Vec<_>>(),
        ["CIRCLE", "CIRCLE", "LWPOLYLINE"]
    );
    let hpgl = page_written(&body, Format::Hpgl, &laser());
    assert_eq!(hpgl.split("SP").skip(1).map(|rest| &rest[..1]).collect::<String>(), "2310");
}

#[test]
fn engraving_comes_before_every_cut() {
    let body = layer("cut", &(square(1, 89, 10) + &square(40, 10, 50))) + &layer("mark", &square(50, 20, 30));
    assert_eq!(
        widths(&cuts(&body, &cutting("grbl-laser", "[layers.mark]\ncut = false"))),
        [30.0, 50.0, 10.0]
    );
}

/// Follows cuts along whole millimetres, and panics at one that is made in a piece that has come loose.
/// Returns the millimetres cut.
fn cut_while_held(strokes: &[Polyline]) -> usize {
    type Cell = (i32, i32);
    let area = bounds(strokes).inflate(1.0, 1.0).round();
    let mut walls: HashSet<(Cell, Cell)> = HashSet::new();
    let is_held = |walls: &HashSet<(Cell, Cell)>, from: [Cell; 2]| {
        let (mut seen, mut pending) = (HashSet::from(from), from.to_vec());
        while let Some(cell @ (x, y)) = pending.pop() {
            if !area.contains((f64::from(x), f64::from(y))) {
                return true;
            }
            let around = [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)].into_iter();
            pending.extend(
                around
                    .filter(|&next| !walls.contains(&(cell.min(next), cell.max(next))) && seen.insert(next)),
            );
        }
        false
    };
    for edge in strokes.iter().flat_map(|stroke| stroke.windows(2)) {
        let (steps, direction) = (edge[0].distance(edge[1]).round(), (edge[1] - edge[0]).normalize());
        for middle in (0..steps as usize).map(|step| edge[0] + direction * (step as f64 + 0.5)) {
            let [a, b] = [0.5, -0.5]
                .map(|side| (middle + direction.turn_90() * side).floor())
                .map(|p| (p.x as i32, p.y as i32));
            assert!(is_held(&walls, [a, b]), "the piece at {middle} fell before it was cut");
            walls.insert((a.min(b), a.max(b)));
        }
    }
    walls.len()
}

#[test]
fn a_grid_of_boxes_with_holes_is_cut_in_few_strokes_and_nothing_falls_early() {
    let cell = |k: i32| {
        square(10 + 3 * (k % 6), 10 + 3 * (k / 6), 3) + &square(11 + 3 * (k % 6), 11 + 3 * (k / 6), 1)
    };
    let strokes = cuts(&(0..36).map(cell).collect::<String>(), &laser());
    assert_eq!(cut_while_held(&strokes), 14 * 18 + 36 * 4);
    assert!(strokes.len() <= 36 + 11, "{} strokes", strokes.len());
}

#[test]
fn lines_across_a_frame_free_no_tile_early() {
    let lines: String = (1..5).map(|k| format!("<path d='M10 {0}H25M{0} 10V25'/>", 10 + 3 * k)).collect();
    let strokes = cuts(&(square(10, 10, 15) + &lines + &square(17, 17, 1)), &laser());
    assert_eq!(cut_while_held(&strokes), 12 * 15 + 4);
}

#[test]
fn a_chain_that_crosses_itself_at_a_joint_frees_nothing_early() {
    let boxes = [(16, 16), (19, 16), (22, 16), (19, 19)].map(|(x, y)| square(x, y, 3)).concat();
    assert_eq!(cut_while_held(&cuts(&boxes, &laser())), 13 * 3);
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn nothing_falls_early_from_any_wall_of_bricks(
        kinds in prop::collection::vec(0..8, 25),
        shifts in prop::collection::vec(0..3, 5),
        once: bool,
    ) {
        let brick = |(k, kind): (usize, &i32)| {
            let (x, y) = (10 + 3 * (k as i32 % 5) + shifts[k / 5], 10 + 3 * (k as i32 / 5));
            let [outline, hole] = [square(x, y, 3), square(x + 1, y + 1, 1)];
            match kind {
                0 => hole,
                1 => outline.replace("/>", " stroke='red'/>") + &hole,
                2..5 => outline,
                _ => outline + &hole,
            }
        };
        let (body, mut options) = (kinds.iter().enumerate().map(brick).collect::<String>(), laser());
        options.once = once;
        let (strokes, drawn) = (cuts(&body, &options), outlines(&read(page(&body), &options)));
        cut_while_held(&strokes);
        assert_same_shape(&strokes, &drawn, 0.001);
        assert_near(strokes.iter().map(length).sum(), drawn.iter().map(length).sum(), 0.01);
    }
}

fn tabbed(count: u32, width: f64) -> Options {
    let mut options = laser();
    options.tabs = Some(Tabs::new(count, width));
    options
}

fn tabs(body: &str, options: &Options) -> Vec<Point> {
    read(page(body), options).job(Format::Gcode, options).unwrap().tabs().unwrap()
}

#[test]
fn tabs_are_spread_clear_of_corners_and_none_is_in_a_hole() {
    let strokes = cuts(PART, &tabbed(4, 1.0));
    assert_near(length(&strokes[0]), 16.0 * PI, 0.01);
    assert_near(strokes[1..].iter().map(length).sum(), 236.0, 0.001);
    let mut middles = tabs(PART, &tabbed(4, 1.0));
    middles.sort_by(|a, b| (a.x.round(), a.y).partial_cmp(&(b.x.round(), b.y)).unwrap());
    assert_same_points(&middles, &line(&[(10.0, 70.0), (50.0, 50.0), (50.0, 90.0), (90.0, 70.0)]), 0.001);
}

#[test]
fn a_tab_keeps_its_width_after_kerf_and_a_circle_stays_arcs() {
    let mut options = cutting("grbl-laser", "tabs = [3, 1]");
    options.kerf = Some(0.4);
    let job = controller::run(
        &page_written("<circle cx='50' cy='50' r='20'/>", Format::Gcode, &options),
        "grbl-laser",
    );
    assert!(job.strokes.len() == 3 && !job.moves.contains(&1));
    job.strokes.iter().for_each(|piece| assert_near(length(piece), TAU * 20.2 / 3.0 - 1.4, 0.01));
}

#[test]
fn a_neighbours_cut_spares_a_tab_on_a_shared_edge() {
    let body = square(10, 10, 20) + &square(30, 15, 20) + &square(50, 10, 20);
    for once in [true, false] {
        let mut options = tabbed(4, 1.0);
        options.once = once;
        let (strokes, middles) = (cuts(&body, &options), tabs(&body, &options));
        assert_eq!(middles.len(), 12);
        middles.into_iter().for_each(|tab| assert_near(farthest(&[vec![tab; 2]], &strokes), 0.5, 0.001));
    }
}

#[test]
fn tabs_that_cannot_be_left_are_pointed_out() {
    let said = |body: &str| warnings(&read(page(body), &laser()), Format::Gcode, &tabbed(4, 1.0));
    assert_has(&said(&square(10, 10, 1)), "1 small part had no room");
    assert_has(&said("<path d='M10 10H50V50'/>"), "no tabs");
    assert_eq!(said(PART), "");
}

#[test]
fn each_pass_goes_deeper_round_the_whole_path_before_the_next_path() {
    let depths = |options: &Options| -> Vec<f64> {
        page_written(PART, Format::Gcode, options)
            .lines()
            .filter_map(|line| line.strip_prefix("G1 Z")?.split(' ').next()?.parse().ok())
            .collect()
    };
    let options = cutting("linuxcnc", "passes = 3\nstep-down = 0.5\npen-down = -1\ntabs = 2");
    assert_eq!(depths(&options), [-1.0, -1.5, -2.0, -1.0, -1.0, -1.5, -1.5, -2.0, -2.0]);
    assert_eq!(depths(&cutting("grbl-pen", "passes = 2\nstep-down = 1\npen-up = -5")), [0.0, 1.0, 0.0, 1.0]);
    let single = cutting("grbl-pen", "step-down = 1");
    assert_has(&warnings(&read(page(PART), &single), Format::Gcode, &single), "one pass");
}

/// Where the tip goes, on a rigid arm behind the holder. The blade keeps its heading while it is lifted.
fn dragged(strokes: &[Polyline], offset: f64, mut heading: Vec2) -> Vec<Polyline> {
    let follow = |stroke: &Polyline| {
        let mut tips = vec![stroke[0] - heading * offset];
        for edge in stroke.windows(2) {
            let steps = (edge[0].distance(edge[1]) * 500.0 / offset).ceil();
            let mut tip = tips[tips.len() - 1];
            for step in 1..=steps as usize {
                let holder = edge[0].lerp(edge[1], step as f64 / steps);
                heading = (holder - tip).normalize();
                tip = holder - heading * offset;
                tips.extend((step % 100 == 0).then_some(tip));
            }
            tips.push(tip);
        }
        tips
    };
    strokes.iter().map(follow).collect()
}

#[test]
fn a_drag_knifes_tip_follows_corners_curves_and_further_passes() {
    let body = "<path d='M2 98H9'/><polygon points='10,80 30,83 14,70 25,60'/><circle cx='50' cy='50' r='2'/>\
                <path d='M60 20C90 20 50 40 80 40l-9 -1'/>";
    for segments in [Segments::Arcs, Segments::Lines] {
        let mut options = cutting("grbl-knife", "knife-offset = 0.5\npasses = 2");
        options.segments = Some(segments);
        let job = controller::run(&page_written(body, Format::Gcode, &options), "grbl-knife");
        let (tips, drawn) =
            (dragged(&job.strokes, 0.5, Vec2::new(1.0, 0.0)), outlines(&read(page(body), &options)));
        assert_same_shape(&tips, &drawn, 0.015);
        let overcuts = 2.0;
        assert_near(
            tips.iter().map(length).sum::<f64>() / 2.0,
            drawn.iter().map(length).sum::<f64>() + overcuts,
            // Lines round a swivel rock the tip by a few micrometres each.
            if segments == Segments::Arcs { 0.2 } else { 1.2 },
        );
    }
}

#[test]
fn the_bed_is_checked_against_the_knifes_holder() {
    let options = cutting("grbl-knife", "bed = [90, 100]");
    assert_has(
        read(page(PART), &options).write(Format::Gcode, &options).unwrap_err().message(),
        "0.25 mm on the right",
    );
}

#[test]
fn the_frame_goes_round_the_job_with_the_tool_off() {
    for preset in presets() {
        for name in machine_names() {
            let mut options = profile(preset, name, "");
            (options.frame, options.knife_offset) = (true, Some(0.0));
            let job = controller::follow(&page_written(PART, Format::Gcode, &options), name);
            assert!(job.strokes.is_empty() && job.stops.len() == 5 && job.stops[0] == job.stops[4], "{name}");
            assert_eq!(bounds(&[job.stops]), Rect::new(10.0, 50.0, 90.0, 90.0));
            assert_eq!(
                page_written(PART, Format::Hpgl, &options),
                "IN;PA;\nPU400,2000;\nPU3600,2000;\nPU3600,3600;\nPU400,3600;\nPU400,2000;\n"
            );
        }
    }
}

#[test]
fn what_a_machine_or_format_cannot_do_is_refused_with_the_reason() {
    type Change = fn(&mut Options);
    let cases: [(&str, Format, Change, &str); 8] = [
        ("grbl-laser", Format::Gcode, |options| options.step_down = Some(1.0), "Z axis"),
        ("grbl-servo", Format::Gcode, |options| options.step_down = Some(1.0), "Z axis"),
        ("grbl-knife", Format::Hpgl, |options| options.step_down = Some(1.0), "Z axis"),
        ("grbl-laser", Format::Gcode, |options| options.knife_offset = Some(1.0), "is a laser"),
        ("grbl-knife", Format::Dxf, |options| options.knife_offset = Some(1.0), "only the drawing"),
        ("grbl-knife", Format::Svg, |options| options.overcut = Some(1.0), "only the drawing"),
        ("grbl-pen", Format::Svg, |options| options.frame = true, "only the drawing"),
        (
            "linuxcnc",
            Format::Gcode,
            |options| (options.knife_offset, options.segments) = (Some(1.0), Some(Segments::Cubic)),
            "cubics",
        ),
    ];
    for preset in presets() {
        for (machine, format, change, reason) in cases {
            let mut options = profile(preset, machine, "");
            change(&mut options);
            let error = read(page(PART), &options).write(format, &options).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Usage);
            assert_has(error.message(), reason);
        }
    }
    let mut options = laser();
    options.passes = Some(2);
    assert_has(&warnings(&read(page(PART), &options), Format::Dxf, &options), "only G-code holds --passes");
}

#[test]
fn statistics_say_how_much_line_was_saved() {
    let stats = |preset, body: &str| {
        let options = Options::new(preset);
        read(page(body), &options).stats(Format::Gcode, &options).unwrap()
    };
    let plot = stats(
        Preset::Plot,
        "<path d='M0 50H130M10 90H30M20 90H50'/><rect x='20' y='40' width='25' height='20' fill='white'/>",
    );
    [(plot.hidden_length, 25.0), (plot.repeated_length, 10.0), (plot.cropped_length, 30.0)]
        .into_iter()
        .for_each(|(got, wanted)| assert_near(got, wanted, 0.01));
    assert_eq!(
        stats(Preset::Cut, "<path fill='black' stroke='none' d='M20 20H80V35H20ZM42 25H58V80H42Z'/>").welds,
        1
    );
}
