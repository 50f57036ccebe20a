//! What is done to a job for the machine's sake.

use fairline::kurbo::Point;
use fairline::{Drawing, Format, Hatch, Machine, Options, Order, Preset};

use crate::support::controller::{self, Job};
use crate::support::geometry::*;
use crate::support::*;

fn laser() -> Options {
    let mut options = linear();
    options.machine = Machine::built_in("grbl-laser").unwrap();
    options
}

fn cut(drawing: &Drawing, options: &Options) -> Job {
    controller::run(&written(drawing, Format::Gcode, options), "grbl-laser")
}

fn widths(job: &Job) -> Vec<f64> {
    job.strokes.iter().map(|stroke| bounds(std::slice::from_ref(stroke)).width().round()).collect()
}

#[test]
fn a_shuffled_chain_is_drawn_with_no_travel() {
    let mut random = noise(5);
    let corner = |k: u32| Point::new(f64::from(k), f64::from(k % 2) * 5.0);
    let mut pieces: Vec<(f64, [Point; 2])> = (0..300)
        .map(|k| (random(), if k % 3 == 0 { [corner(k + 1), corner(k)] } else { [corner(k), corner(k + 1)] }))
        .collect();
    pieces.sort_by(|a, b| a.0.total_cmp(&b.0));
    let drawing = Drawing::from_points(pieces.iter().map(|piece| piece.1), &linear()).unwrap();
    let job = cut(&drawing, &laser());
    assert_eq!((job.moves.len(), job.travel), (300, 0.0));
    let mut kept = laser();
    kept.order = Some(Order::Keep);
    let as_given: Vec<Polyline> = pieces.iter().map(|piece| piece.1.to_vec()).collect();
    assert_eq!(cut(&drawing, &kept).strokes, as_given);
}

#[test]
fn the_route_beats_nearest_neighbours_and_loses_nothing() {
    let mut random = noise(8);
    let mut strokes: Vec<[Point; 2]> = (0..600)
        .map(|_| Point::new(10.0 + 200.0 * random(), 10.0 + 200.0 * random()))
        .map(|at| [at, at + (3.0, at.x % 4.0)])
        .collect();
    let drawing = Drawing::from_points(strokes.clone(), &linear()).unwrap();
    let (mut at, mut greedy) = (Point::ZERO, 0.0);
    while let Some(end) =
        (0..2 * strokes.len()).min_by_key(|end| at.distance(strokes[end / 2][end % 2]).to_bits())
    {
        let stroke = strokes.swap_remove(end / 2);
        (greedy, at) = (greedy + at.distance(stroke[end % 2]), stroke[1 - end % 2]);
    }
    let job = cut(&drawing, &laser());
    assert!(job.strokes.len() == 600 && job.travel < 0.87 * greedy, "{} against {greedy}", job.travel);
    assert_same_shape(&job.strokes, &outlines(&drawing), 0.001);
}

#[test]
fn a_loop_starts_where_the_tool_is_and_layers_keep_their_order() {
    let drawing = read(
        page(
            "<g id='far'><path d='M90 10H95'/></g><g id='near'><rect x='10' y='20' width='30' height='60'/></g>",
        ),
        &laser(),
    );
    let job = cut(&drawing, &laser());
    assert_eq!((widths(&job), job.strokes[1][0]), (vec![5.0, 30.0], Point::new(40.0, 80.0)));
}

#[test]
fn a_cutter_frees_nothing_before_what_is_inside_it() {
    let rings = "<circle cx='50' cy='50' r='45'/><circle stroke='red' cx='50' cy='50' r='30'/><circle cx='50' cy='50' r='10'/><path d='M48 50h4'/>";
    assert_eq!(
        widths(&cut(&read(page(&format!("<g id='all'>{rings}</g>")), &laser()), &laser())),
        [4.0, 20.0, 60.0, 90.0]
    );
    assert_has(&warnings(&read(page(rings), &laser()), Format::Gcode, &laser()), "put that layer last");
}

fn kerfed(preset: Preset, body: &str) -> Drawing {
    read(
        page(body),
        &under(preset, |options| (options.kerf, options.curve) = (Some(0.4), fairline::Family::Linear)),
    )
}

#[test]
fn kerf_moves_outlines_out_and_holes_in_whichever_way_they_run() {
    for preset in presets() {
        let drawing = kerfed(
            preset,
            "<circle cx='50' cy='50' r='40'/><path d='M30 50a20 20 0 0 0 40 0a20 20 0 0 0-40 0z'/><circle cx='50' cy='50' r='5'/><path d='M1 1H9'/>",
        );
        let wanted = [
            circle((50.0, 50.0), 40.2),
            circle((50.0, 50.0), 19.8),
            circle((50.0, 50.0), 5.2),
            line(&[(1.0, 99.0), (9.0, 99.0)]),
        ];
        assert_same_shape(&cut(&drawing, &laser()).strokes, &wanted, 0.01);
        assert!(drawing.warnings().is_empty(), "{:?}", drawing.warnings());
    }
}

#[test]
fn kerf_keeps_its_distance_from_any_outline() {
    for preset in presets() {
        for body in [
            "<polygon points='10,10 60,10 60,30 30,30 30,60 10,60'/>",
            "<polygon points='10,10 60,50 60,10 10,50'/>",
            "<path d='M10 50C10 0 60 0 50 40S90 90 40 80Z'/>",
        ] {
            let (before, after) = (outlines(&read(page(body), &linear())), outlines(&kerfed(preset, body)));
            for &point in after.iter().flatten().step_by(7) {
                assert_near(farthest(&[vec![point; 2]], &before), 0.2, 0.004);
            }
            assert_near(bounds(&after).width() - bounds(&before).width(), 0.4, 0.01);
        }
    }
}

#[test]
fn kerf_warns_when_a_feature_vanishes() {
    for preset in presets() {
        let said = |body: &str| warnings(&kerfed(preset, body), Format::Dxf, &linear());
        assert_has(
            &said("<rect x='9' y='9' width='50' height='50'/><circle cx='30' cy='30' r='.15'/>"),
            "whole shape vanishes",
        );
        assert_has(&said("<path d='M10 10H30V30h.3V10H60V60H10Z'/>"), "slot");
    }
}

const PLATE: &str = "<rect x='10' y='10' width='50' height='50'/>";
const HOLE: &str = "<rect x='20' y='20' width='10' height='10'/>";

fn sizes(drawing: &Drawing) -> Vec<f64> {
    drawing.paths().map(|path| (path.curve.bounds().width() * 100.0).round() / 100.0).collect()
}

#[test]
fn kerf_warns_when_the_beam_would_cut_a_neighbour() {
    for preset in presets() {
        let said =
            |body: &str| warnings(&kerfed(preset, &format!("{PLATE}{HOLE}{body}")), Format::Dxf, &linear());
        assert_has(&said("<rect x='20.05' y='20.05' width='9.9' height='9.9'/>"), "neighbouring part");
        assert_has(&said("<rect x='60.1' y='20' width='9' height='9'/>"), "neighbouring part");
        assert_eq!(said("<rect x='30.1' y='20' width='29.8' height='9'/>"), "");
    }
}

#[test]
fn a_hole_comes_before_both_copies_of_its_outline() {
    assert_eq!(
        widths(&cut(&read(page(&format!("{PLATE}{PLATE}{HOLE}")), &laser()), &laser())),
        [10.0, 50.0, 50.0]
    );
}

#[test]
fn an_outline_in_pieces_is_pointed_out_and_join_closes_it() {
    let mut options = laser();
    for outline in [
        "<path d='M10 10H60V60H10V10.001'/>",
        "<path d='M10 10H50M60 20V60H10V10'/><path d='M60 20A10 10 0 0 0 50 10'/>",
    ] {
        let text = page(&format!("{outline}{HOLE}"));
        (options.join, options.kerf) = (None, None);
        assert_has(&warnings(&read(&text, &options), Format::Gcode, &options), "--join");
        (options.join, options.kerf) = (Some(0.01), Some(0.2));
        let joined = read(&text, &options);
        assert_eq!((sizes(&joined), joined.warnings()), (vec![50.2, 9.8], &[][..]));
    }
}

#[test]
fn an_engraved_layer_takes_no_kerf_and_makes_no_hole() {
    let text = page(&format!(
        "<g id='engrave'><rect x='15' y='15' width='20' height='20'/></g><g id='cut'>{PLATE}{HOLE}</g>"
    ));
    let mut options = laser();
    options.kerf = Some(0.2);
    assert_has(&warnings(&read(&text, &options), Format::Dxf, &options), "cut = false");
    options.machine =
        Machine::from_toml("extends = 'grbl-laser'\n[layers.engrave]\ncut = false\npower = 100").unwrap();
    assert_eq!(sizes(&read(&text, &options)), [20.0, 50.2, 9.8]);
    assert_eq!(warnings(&read(&text, &options), Format::Gcode, &options), "");
}

#[test]
fn every_slice_grows_by_the_kerf_and_gets_its_own_sheet() {
    let dome: String = (0..121)
        .map(|k| (k % 11 - 5, k / 11 - 5))
        .map(|(x, y)| format!("{} {} {}\n", 50 + 10 * x, 50 + 10 * y, -x * x - y * y))
        .collect();
    let (mut how, mut options) =
        (fairline::Contouring::new(fairline::Levels::At(vec![-16.0, -9.0, -4.0])), laser());
    (how.slices, options.kerf) = (true, Some(1.0));
    let drawing = Drawing::contours(fairline::Source::new("", dome.as_bytes()), &how, &options).unwrap();
    let job = cut(&drawing, &options);
    assert_eq!((widths(&job), job.pauses), (vec![81.0, 61.0, 41.0], 2));
}

fn hatched(preset: Preset, content: &str, spacing: f64, angle: f64) -> Vec<Polyline> {
    let mut options = linear_under(preset);
    options.hatch = Some(Hatch::new(spacing, angle));
    read(content, &options)
        .paths()
        .filter(|path| !path.curve.is_closed())
        .map(|path| joints(path.curve))
        .collect()
}

#[test]
fn hatching_covers_the_fill_and_respects_holes() {
    let frame = |rule: &str| {
        page(&format!(
            "<path fill='red' fill-rule='{rule}' d='M10 10H70V70H10ZM30 30H50V50H30Z'/><circle cx='85' cy='85' r='9'/>"
        ))
    };
    let list = "10 10\n70 10\n70 70\n10 70\n10 10\n\n30 30\n50 30\n50 50\n30 50\n30 30\n".to_owned();
    for preset in presets() {
        for (content, area) in
            [(frame("evenodd"), 3200.0), (frame("nonzero"), 3600.0), (list.clone(), 3200.0)]
        {
            for angle in [0.0, 30.0, 90.0, -45.0] {
                let lines = hatched(preset, &content, 0.5, angle);
                assert_near(0.5 * lines.iter().map(|line| line[0].distance(line[1])).sum::<f64>(), area, 2.0);
                assert!(lines.iter().all(|line| {
                    (line[1] - line[0])
                        .normalize()
                        .cross(fairline::kurbo::Vec2::from_angle(angle.to_radians()))
                        .abs()
                        < 1e-6
                }));
            }
        }
    }
}

#[test]
fn neighbouring_shapes_share_one_grid_of_lines() {
    for preset in presets() {
        let lines = hatched(
            preset,
            &page(
                "<g fill='red'><rect y='10.3' width='9' height='9'/><rect x='10' y='13.9' width='9' height='9'/></g>",
            ),
            2.0,
            0.0,
        );
        assert!(lines.len() > 7);
        lines.iter().for_each(|line| assert_near(line[0].y % 2.0, 1.0, 1e-5));
    }
}

proptest::proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn kerf_gives_closed_paths_clear_of_any_knot(points in scattered(3..9), width in 0.05..6.0, smooth: bool, grid in proptest::sample::select(vec![1e-3, 20.0])) {
        let points: Vec<Point> = points.iter().map(|point| ((point.to_vec2() / grid).round() * grid).to_point()).collect();
        for preset in presets() {
            let mut options = if smooth { Options::new(preset) } else { linear_under(preset) };
            options.closure = Some(fairline::Closure::Closed);
            let before = outlines(&Drawing::from_points([points.clone()], &options).unwrap());
            options.kerf = Some(width);
            let after = Drawing::from_points([points.clone()], &options);
            // A loop without area has nothing to cut around. It is cut on its line, or refused.
            if points.iter().all(|a| points.iter().all(|b| (*a - points[0]).cross(*b - points[0]) == 0.0)) {
                match after {
                    Ok(after) => assert_same_shape(&outlines(&after), &before, width),
                    Err(error) => assert_has(error.message(), "removed every line"),
                }
                continue;
            }
            let after = after.unwrap();
            let loops: Vec<_> = after.paths().filter(|path| path.curve.segment_count() > 1).collect();
            assert!(!loops.is_empty(), "the kerf left no outline");
            for path in loops {
                // On the coarse grid edges retrace each other. Such a spike has no area, and is cut on its line.
                assert!(path.curve.is_closed() || (grid > 1.0 && farthest(&[flat(path.curve)], &before) <= width));
                let probes = joints(path.curve).into_iter().filter(|_| grid < 1.0);
                probes.step_by(path.curve.segment_count() / 5 + 1).for_each(|point| assert_near(farthest(&[vec![point; 2]], &before), width / 2.0, 0.01));
            }
        }
    }
}
