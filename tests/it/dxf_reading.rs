//! DXF as CAD programs write it.

use std::f64::consts::TAU;

use fairline::kurbo::{Point, Rect, Size};
use fairline::{Corners, Drawing, DxfVersion, Format, Options, Preset, Segments, Unit};
use proptest::prelude::*;

use crate::support::command::Folder;
use crate::support::geometry::*;
use crate::support::*;

const MILLIMETRES: &str = "0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC";
const STROKE: &str = "0 LINE 10 0 20 0 11 10 21 0";
const SQUARE_LOOP: &str = "92 3 72 0 73 1 93 4 10 30 20 10 10 60 20 10 10 60 20 30 10 30 20 30 97 0";

/// Each word on a line of its own.
fn lines(words: &str) -> String {
    words.split_whitespace().flat_map(|word| [word, "\n"]).collect()
}

pub fn file(tables: &str, blocks: &str, entities: &str) -> String {
    let sections = [("TABLES", tables), ("BLOCKS", blocks), ("ENTITIES", entities)];
    let sections = sections.map(|(name, body)| format!("0 SECTION 2 {name} {body} 0 ENDSEC")).join(" ");
    lines(&format!("{MILLIMETRES} {sections} 0 EOF"))
}

pub fn model(entities: &str) -> String {
    file("", "", entities)
}

pub fn block(name: &str, entities: &str) -> String {
    format!("0 BLOCK 2 {name} 10 0 20 0 {entities} 0 ENDBLK ")
}

fn drawn(dxf: impl AsRef<[u8]>) -> Drawing {
    read(dxf, &Options::default())
}

/// Every preset has to draw this shape from the file.
#[track_caller]
fn assert_draws(dxf: &str, wanted: &[Polyline], within: f64) {
    for preset in presets() {
        assert_same_shape(&outlines(&read(dxf, &Options::new(preset))), wanted, within);
    }
}

fn said(dxf: &str) -> String {
    warnings(&drawn(dxf), Format::Json, &Options::default())
}

fn refusal(dxf: impl AsRef<[u8]>) -> String {
    try_read(dxf, &Options::default()).unwrap_err().to_string()
}

fn traced(from: f64, to: f64, at: impl Fn(f64) -> (f64, f64)) -> Polyline {
    (0..=4000).map(|step| at(from + (to - from) * f64::from(step) / 4000.0).into()).collect()
}

fn arc((x, y): (f64, f64), radius: f64, from: f64, to: f64) -> Polyline {
    traced(from.to_radians(), to.to_radians(), |angle| (x + radius * angle.cos(), y + radius * angle.sin()))
}

fn looks(drawing: &Drawing) -> Vec<String> {
    drawing.paths().map(|path| format!("{} {}", path.layer, path.colour.unwrap())).collect()
}

/// The same groups in binary form. R12 has codes of one byte.
fn binary(text: &str, code_bytes: usize) -> Vec<u8> {
    let mut bytes = b"AutoCAD Binary DXF\r\n\x1a\0".to_vec();
    for group in text.lines().collect::<Vec<_>>().chunks(2) {
        let (code, value): (i16, _) = (group[0].parse().unwrap(), group[1]);
        bytes.extend(&code.to_le_bytes()[..code_bytes]);
        match code {
            10..60 | 210..240 => bytes.extend(value.parse::<f64>().unwrap().to_le_bytes()),
            60..80 => bytes.extend(value.parse::<i16>().unwrap().to_le_bytes()),
            90..100 => bytes.extend(value.parse::<i32>().unwrap().to_le_bytes()),
            _ => bytes.extend(value.bytes().chain([0])),
        }
    }
    bytes
}

/// One of most things.
fn assortment() -> String {
    let part = block(
        "part",
        "0 CIRCLE 10 5 20 5 40 2 0 POLYLINE 70 1 0 VERTEX 10 0 20 0 42 0.5 0 VERTEX 10 9 20 0 0 SEQEND",
    );
    let entities = format!(
        "{STROKE} 0 ARC 8 cut 10 9 20 9 40 5 50 10 51 200 230 -1 0 ELLIPSE 10 50 20 50 11 9 21 3 40 0.5 41 1 42 4 \
         0 INSERT 2 part 10 70 20 20 41 2 50 30 70 2 44 25 0 HATCH 70 1 91 1 {SQUARE_LOOP} 75 0 \
         0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 0 20 40 41 1 10 9 20 60 41 3 10 20 20 40 41 1 \
         0 SPLINE 71 3 11 0 21 70 11 9 21 80 11 20 21 75"
    );
    file("0 LAYER 2 cut 62 1", &part, &entities)
}

#[test]
fn each_entity_has_its_shape() {
    let slot = [arc((20.0, 5.0), 5.0, -90.0, 90.0), line(&[(0.0, 10.0), (0.0, 0.0), (20.0, 0.0)])].concat();
    let leaning = |t: f64| (50.0 + 6.0 * t.cos() - 4.0 * t.sin(), 50.0 + 8.0 * t.cos() + 3.0 * t.sin());
    let cases = [
        (STROKE, line(&[(0.0, 0.0), (10.0, 0.0)])),
        ("0 CIRCLE 10 30 20 40 40 25", circle((30.0, 40.0), 25.0)),
        ("0 ARC 10 30 20 40 40 25 50 300 51 45", arc((30.0, 40.0), 25.0, -60.0, 45.0)),
        ("0 ARC 10 30 20 40 40 25 50 0 51 360", circle((30.0, 40.0), 25.0)),
        ("0 ELLIPSE 10 50 20 50 11 6 21 8 40 0.5 41 5 42 2", traced(5.0, TAU + 2.0, leaning)),
        ("0 ELLIPSE 10 50 20 50 11 6 21 8 40 0.5 41 0 42 6.2832", traced(0.0, TAU, leaning)),
        ("0 LWPOLYLINE 90 4 70 1 10 0 20 0 10 20 20 0 42 1 10 20 20 10 10 0 20 10", slot.clone()),
        (
            "0 POLYLINE 66 1 70 1 0 VERTEX 10 20 20 10 0 VERTEX 10 0 20 10 0 VERTEX 10 0 20 0 0 VERTEX 10 20 20 0 42 1 0 SEQEND",
            slot,
        ),
        ("0 LWPOLYLINE 90 2 10 10 20 0 42 -2.414213562373095 10 0 20 10", arc((0.0, 0.0), 10.0, 90.0, 360.0)),
    ];
    for (entity, wanted) in cases {
        assert_draws(&model(entity), &[wanted], 0.003);
    }
    let dotted = drawn(model(&format!("{STROKE} 0 POINT 10 3 20 7")));
    assert_eq!(dotted.paths().last().unwrap().curve.bounds(), Rect::new(3.0, 7.0, 3.0, 7.0));
}

#[test]
fn a_flipped_extrusion_mirrors_all_but_lines_and_the_centres_of_ellipses() {
    let cases = [
        ("0 ARC 10 30 20 40 40 25 50 0 51 90", arc((-30.0, 40.0), 25.0, 90.0, 180.0)),
        ("0 LWPOLYLINE 10 10 20 0 42 1 10 10 20 10", arc((-10.0, 5.0), 5.0, 90.0, 270.0)),
        (
            "0 POLYLINE 230 -1 0 VERTEX 10 1 20 0 0 VERTEX 10 9 20 5 0 SEQEND",
            line(&[(-1.0, 0.0), (-9.0, 5.0)]),
        ),
        ("0 ELLIPSE 10 30 20 40 11 25 21 0 40 1 41 0 42 1.5707963268", arc((30.0, 40.0), 25.0, -90.0, 0.0)),
        (STROKE, line(&[(0.0, 0.0), (10.0, 0.0)])),
    ];
    for (entity, wanted) in cases {
        assert_draws(&model(&format!("{entity} 210 0 220 0 230 -1")), &[wanted], 0.003);
    }
}

/// The basis function by the recursion of Cox and de Boor.
fn basis(knots: &[f64], index: usize, degree: usize, t: f64) -> f64 {
    if degree == 0 {
        return f64::from((knots[index]..knots[index + 1]).contains(&t));
    }
    let ramp = |i: usize| match knots[i + degree] - knots[i] {
        0.0 => 0.0,
        width => (t - knots[i]) / width,
    };
    ramp(index) * basis(knots, index, degree - 1, t)
        + (1.0 - ramp(index + 1)) * basis(knots, index + 1, degree - 1, t)
}

fn nurbs(degree: usize, knots: &[f64], points: &[Point], weights: &[f64]) -> Polyline {
    let at = |t| {
        let share = |index| weights[index] * basis(knots, index, degree, t);
        let sum = |of: fn(Point) -> f64| {
            (0..points.len()).map(|index| share(index) * of(points[index])).sum::<f64>()
        };
        let total = sum(|_| 1.0);
        (sum(|point| point.x) / total, sum(|point| point.y) / total)
    };
    let spans = knots[degree..=points.len()].windows(2).filter(|span| span[0] < span[1]);
    spans.flat_map(|span| traced(span[0], span[1] - 1e-12, at).into_iter().step_by(8)).collect()
}

fn spline(head: &str, knots: &[f64], points: &[Point], weights: &[f64]) -> String {
    let knots = knots.iter().map(|knot| format!(" 40 {knot}"));
    let points = points.iter().map(|Point { x, y }| format!(" 10 {x} 20 {y}"));
    let weights = weights.iter().map(|weight| format!(" 41 {weight}"));
    format!("0 SPLINE {head}") + &knots.chain(weights).chain(points).collect::<String>()
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_spline_of_any_degree_keeps_to_its_definition(
        points in scattered(7..9), degree in 1..7_usize, is_rational: bool, is_clamped: bool, seed: u64
    ) {
        let (mut random, count) = (noise(seed), points.len());
        let weights: Vec<f64> = points.iter().map(|_| if is_rational { 0.5 + 2.0 * random() } else { 1.0 }).collect();
        let rising: Vec<f64> = (0..=count + degree).map(|index| index as f64 + 0.7 * random()).collect();
        let knots: Vec<f64> =
            (0..rising.len()).map(|index| rising[if is_clamped { index.clamp(degree, count) } else { index }]).collect();
        let dxf = model(&spline(&format!("71 {degree}"), &knots, &points, &weights));
        assert_draws(&dxf, &[nurbs(degree, &knots, &points, &weights)], 0.01);
    }

    #[test]
    fn our_own_dxf_comes_back(points in scattered(4..9), preset in any_preset()) {
        let ring = Drawing::from_points([points.iter().chain(&points[..1]).copied()], &Options::new(preset)).unwrap();
        let forms = [Segments::Cubic, Segments::Arcs, Segments::Lines].map(|kind| under(preset, |options| options.segments = Some(kind)));
        for options in forms.iter().chain([&under(preset, |options| options.dxf_version = DxfVersion::R12)]) {
            let back = drawn(written(&ring, Format::Dxf, options));
            assert_eq!(back.paths().map(|path| path.curve.is_closed()).collect::<Vec<_>>(), [true]);
            assert_same_shape(&outlines(&back), &outlines(&ring), 0.012);
        }
    }
}

/// The assortment, with a few lines replaced by awkward ones.
fn damaged() -> impl Strategy<Value = String> {
    const VALUES: [&str; 12] =
        ["0", "-1", "1", "3", "10", "40", "1e-300", "1e300", "99999", "nan", "INSERT", ""];
    prop::collection::vec((0..400_usize, 0..12_usize), 1..4).prop_map(|changes| {
        let whole = assortment();
        let mut lines: Vec<&str> = whole.lines().collect();
        let count = lines.len();
        changes.into_iter().for_each(|(line, value)| lines[line % count] = VALUES[value]);
        lines.join("\n")
    })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_damaged_file_is_drawn_or_refused(dxf in damaged()) {
        for preset in presets() {
            if let Ok(drawing) = try_read(&dxf, &Options::new(preset)) {
                prop_assert!(drawing.paths().all(|path| controls(path.curve).iter().all(|point| point.is_finite())));
            }
        }
    }
}

/// A refusal passes the test above, so that test means little unless many files are drawn.
#[test]
fn many_damaged_files_are_still_drawn() {
    let files = examples(damaged(), 100);
    for preset in presets() {
        let drawn = files.iter().filter(|dxf| try_read(dxf, &Options::new(preset)).is_ok()).count();
        assert!(drawn > 15, "only {drawn} of 100 were drawn");
    }
}

#[test]
fn a_periodic_spline_closes_however_its_knots_are_written() {
    let corners = line(&[(0.0, 0.0), (40.0, 5.0), (50.0, 30.0), (20.0, 45.0), (-5.0, 25.0)]);
    let wrapped = [&corners[..], &corners[..3]].concat();
    let knots: Vec<f64> = (0..12).map(f64::from).collect();
    let wanted = [nurbs(3, &knots, &wrapped, &[1.0; 8])];
    for preset in presets() {
        for (knots, points) in
            [(&knots[..], &wrapped), (&knots[1..11], &wrapped), (&knots[..6], &corners), (&[], &corners)]
        {
            let drawing = read(model(&spline("70 11 71 3", knots, points, &[])), &Options::new(preset));
            assert!(drawing.paths().all(|path| path.curve.is_closed() && path.curve.segment_count() == 5));
            assert_same_shape(&outlines(&drawing), &wanted, 0.001);
        }
    }
}

#[test]
fn fit_points_give_the_spline_with_chord_spacing() {
    let points = line(&[(0.0, 0.0), (20.0, 30.0), (45.0, 10.0), (90.0, 0.0)]);
    let groups: String = points.iter().map(|Point { x, y }| format!(" 11 {x} 21 {y}")).collect();
    let fitted = |head: &str| {
        controls(drawn(model(&format!("0 SPLINE 71 3 {head}{groups}"))).paths().next().unwrap().curve)
    };
    assert_same_points(&fitted(""), &dense::nu_spline(&points, false, 1.0, 0.0), 1e-9);
    assert_same_points(&fitted("70 1"), &dense::nu_spline(&points, true, 1.0, 0.0), 1e-9);
    let steered = fitted("12 0 22 1 13 1 23 0");
    let handles =
        [(0.0, points[0].distance(points[1]) / 3.0), (90.0 - points[2].distance(points[3]) / 3.0, 0.0)];
    assert_same_points(&[steered[1], steered[10]], &line(&handles), 1e-9);
}

#[test]
fn arcs_and_cubics_stay_exact_to_the_output() {
    let cubic = line(&[(1.0, 2.0), (10.25, 30.0), (40.0, 35.5), (50.0, 3.0)]);
    let drawing = drawn(model(&spline("71 3", &[0.0, 0.0, 0.0, 0.0, 7.0, 7.0, 7.0, 7.0], &cubic, &[])));
    let back = drawn(written(&drawing, Format::Dxf, &Options::default()));
    assert_same_points(&controls(back.paths().next().unwrap().curve), &cubic, 1e-12);

    let quarter = line(&[(80.0, 50.0), (80.0, 80.0), (50.0, 80.0)]);
    let as_nurbs = spline("71 2", &[0.0, 0.0, 0.0, 1.0, 1.0, 1.0], &quarter, &[1.0, 0.5_f64.sqrt(), 1.0]);
    let hole = block("hole", "0 CIRCLE 10 0 20 0 40 10");
    let cut = Options::new(Preset::Cut);
    for entity in
        ["0 ARC 10 50 20 50 40 30 50 17 51 251", "0 INSERT 2 hole 10 50 20 50 41 -3 42 3 50 20", &as_nurbs]
    {
        let gcode = written(&read(file("", &hole, entity), &cut), Format::Gcode, &cut);
        let job = controller::run(&gcode, "grbl-laser");
        assert!(job.moves.len() <= 4 && !job.moves.contains(&1), "{gcode}");
        job.strokes[0]
            .iter()
            .for_each(|point| assert_near(point.distance((50.0, 50.0).into()), 30.0, 0.0015));
    }
}

#[test]
fn the_accuracy_holds_in_the_finished_piece() {
    let ellipse = model("0 ELLIPSE 10 1 20 1 11 1 21 0 40 0.5");
    for preset in presets() {
        for options in [
            under(preset, |options| options.scale = Some(200.0)),
            under(preset, |options| options.fit = Some(Size::new(400.0, 400.0))),
        ] {
            let wanted = traced(0.0, TAU, |t| (200.0 + 200.0 * t.cos(), 200.0 + 100.0 * t.sin()));
            assert_same_shape(&outlines(&read(&ellipse, &options)), &[wanted], 0.003);
        }
    }
}

#[test]
fn inserts_nest_repeat_mirror_and_stretch() {
    let blocks = "0 BLOCK 2 Tick 10 1 20 1 0 LINE 10 1 20 1 11 3 21 2 0 ENDBLK ".to_owned()
        + &block("outer", "0 INSERT 2 TICK 10 10 20 0 50 90")
        + &block("ring", "0 CIRCLE 10 0 20 0 40 5");
    let placed = |insert: &str| file("", &blocks, &format!("0 INSERT {insert}"));
    assert_draws(&placed("2 outer 10 100 20 0 41 -2"), &[line(&[(80.0, 0.0), (82.0, 2.0)])], 1e-9);
    assert_draws(&placed("2 tick 10 5 20 0 230 -1"), &[line(&[(-5.0, 0.0), (-7.0, 1.0)])], 1e-9);
    // An array turns with its insert, and is not scaled by it.
    let copies = [(0.0, 0.0), (0.0, 30.0), (-20.0, 0.0), (-20.0, 30.0)]
        .map(|(x, y)| line(&[(x, y), (x - 2.0, y + 4.0)]));
    assert_draws(&placed("2 tick 41 2 42 2 50 90 70 2 71 2 44 30 45 20"), &copies, 1e-9);
    assert_draws(
        &placed("2 ring 41 8 42 2"),
        &[traced(0.0, TAU, |t| (40.0 * t.cos(), 10.0 * t.sin()))],
        0.003,
    );
}

#[test]
fn a_clipped_insert_shows_only_what_is_inside() {
    let identity = "40 1 40 0 40 0 40 0 40 0 40 1 40 0 40 0 40 0 40 0 40 1 40 0";
    let objects = lines(&format!(
        "0 SECTION 2 OBJECTS 0 DICTIONARY 5 A 3 ACAD_FILTER 360 B 0 DICTIONARY 5 B 3 SPATIAL 360 C \
         0 SPATIAL_FILTER 5 C 10 2 20 -1 10 6 20 1 71 1 {identity} {identity} 0 ENDSEC 0 EOF"
    ));
    let dxf = file("", &block("b", STROKE), "0 INSERT 360 A 2 b 10 100 20 0").replace("0\nEOF\n", &objects);
    assert_draws(&dxf, &[line(&[(102.0, 0.0), (106.0, 0.0)])], 1e-4);
}

#[test]
fn layers_and_colours_are_kept_and_inherited() {
    let tables = "0 LAYER 2 Cut 62 1 0 LAYER 2 mark 62 5 0 LAYER 2 plain 62 7";
    let ring = |radius: u32, groups: &str| format!("0 CIRCLE 10 0 20 0 40 {radius} {groups} ");
    let inner = ring(1, "8 0") + &ring(2, "8 0 62 0") + &ring(3, "8 mark") + &ring(4, "8 mark 62 0");
    let entities =
        format!("0 INSERT 8 CUT 62 3 2 b {}{}", ring(5, "8 plain"), ring(6, "8 other 62 30 420 1193046"));
    let wanted =
        ["Cut #ff0000", "Cut #00ff00", "mark #0000ff", "mark #00ff00", "plain #000000", "other #123456"];
    let dxf = file(tables, &block("b", &inner), &entities);
    for preset in presets() {
        assert_eq!(looks(&read(&dxf, &Options::new(preset))), wanted);
    }
}

#[test]
fn what_does_not_show_is_not_drawn() {
    let tables = "0 LAYER 2 frozen 70 1 62 1 0 LAYER 2 off 62 -1";
    let hidden = ["8 frozen", "8 off", "8 DEFPOINTS", "60 1", "67 1"]
        .map(|groups| format!("{STROKE} {groups}"))
        .join(" ");
    let blocks =
        block("b", &format!("{STROKE} 8 0 0 CIRCLE 8 shown 10 0 20 0 40 3")) + &block("*Paper_Space", STROKE);
    // Freezing an insert's layer hides all of it, and switching it off only what is on that layer.
    let entities = format!("{hidden} 0 INSERT 8 frozen 2 b 10 50 20 0 0 INSERT 8 off 2 b");
    assert_draws(&file(tables, &blocks, &entities), &[circle((0.0, 0.0), 3.0)], 0.003);
    assert_has(&refusal(file(tables, "", &hidden)), "frozen or switched off");
}

#[test]
fn a_hatch_gives_its_boundary_with_its_islands() {
    let round = "92 0 93 1 72 2 10 45 20 20 40 5 50 0 51 360 73 1 97 0";
    // The second edge runs clockwise, and counts its angles that way.
    let half = "92 1 93 2 72 1 10 90 20 0 11 70 21 0 72 2 10 80 20 0 40 10 50 180 51 360 73 0 97 0";
    let dxf = model(&format!("0 HATCH 10 0 20 0 70 1 91 3 {SQUARE_LOOP} {round} {half} 75 0 98 1 10 0 20 0"));
    let square = line(&[(30.0, 10.0), (60.0, 10.0), (60.0, 30.0), (30.0, 30.0), (30.0, 10.0)]);
    let dome = [arc((80.0, 0.0), 10.0, 0.0, 180.0), line(&[(90.0, 0.0)])].concat();
    assert_draws(&dxf, &[square, circle((45.0, 20.0), 5.0), dome], 0.003);
}

#[test]
fn what_is_left_out_or_changed_is_counted() {
    let others = "0 TEXT 1 a 0 MTEXT 1 b 0 DIMENSION 0 SOLID 0 INSERT 2 label 70 3 44 5 0 TEXT 67 1";
    let told = said(&file("", &block("label", "0 TEXT 1 c"), &format!("{STROKE} {others}")));
    assert_has(&told, "left out: 1 dimension, 1 solid;");
    assert_has(&told, "left out: 5 texts;");
    assert_eq!(told.lines().count(), 2, "{told}");
    assert_has(&said(&model("0 LWPOLYLINE 43 2 10 0 20 0 10 9 20 9")), "1 wide polyline");
    assert_has(&said(&file("0 LTYPE 2 BEND 49 3 49 -1", "", &format!("{STROKE} 6 Bend"))), "1 dashed line");
    assert_eq!(said(&model(STROKE)), "");
}

#[test]
fn what_is_not_flat_is_a_space_curve_or_gets_a_warning() {
    let ramp = model("0 POLYLINE 70 8 0 VERTEX 10 0 20 0 30 0 0 VERTEX 10 9 20 0 30 6 0 SEQEND");
    assert_eq!(drawn(ramp).paths().next().unwrap().curve.segment_heights(0), Some([0.0, 2.0, 4.0, 6.0]));
    assert_has(&said(&model("0 CIRCLE 10 0 20 0 40 9 210 0 220 1 230 1")), "not flat");
    assert_has(&said(&model(&format!("{STROKE} 31 4"))), "not flat");
    assert_eq!(said(&model(&format!("{STROKE} 30 4 31 4"))), "");
}

#[test]
fn units_come_from_the_header_unless_given() {
    let in_unit = |number: u32| model(STROKE).replace("70\n4\n", &format!("70\n{number}\n"));
    for preset in presets() {
        for (number, length) in [(1, 254.0), (2, 3048.0), (5, 100.0), (6, 10_000.0), (0, 10.0)] {
            assert_near(read(in_unit(number), &Options::new(preset)).bounds().width(), length, 1e-9);
            let told = read(in_unit(number), &under(preset, |options| options.units = Some(Unit::Cm)));
            assert_eq!((told.bounds().width(), told.warnings().len()), (100.0, 0));
        }
    }
    assert_has(&said(&in_unit(0)), "10 × 0 mm");
    assert_has(&said(&lines(&format!("0 SECTION 2 ENTITIES {STROKE} 0 ENDSEC 0 EOF"))), "--units");
}

#[test]
fn loose_pieces_become_one_outline_as_drawn() {
    let pieces = "0 LINE 10 0 20 10 11 20 21 10 0 LWPOLYLINE 10 20 20 0 10 0 20 0 10 0 20 10 0 ARC 10 20 20 5 40 5 50 270 51 90";
    let slot = [arc((20.0, 5.0), 5.0, -90.0, 90.0), line(&[(0.0, 10.0), (0.0, 0.0), (20.0, 0.0)])].concat();
    for preset in presets() {
        let drawing = read(model(pieces), &Options::new(preset));
        assert_eq!(drawing.paths().map(|path| path.curve.is_closed()).collect::<Vec<_>>(), [true]);
        assert_same_shape(&outlines(&drawing), std::slice::from_ref(&slot), 0.003);
    }
    let bend = model("0 LWPOLYLINE 10 0 20 0 10 20 20 20 10 40 20 0");
    let smoothed = read(&bend, &with(|options| options.corners = Some(Corners::Angle(170.0))));
    assert!(farthest(&outlines(&smoothed), &outlines(&drawn(&bend))) > 1.0);
}

#[test]
fn thousands_of_short_lines_come_back_as_a_few_curves_with_their_corners() {
    let mut rim = traced(0.0, 100.0, |x| (x, 40.0 + 8.0 * (x / 12.0).sin()));
    let corners = [rim[4000], Point::new(100.0, 0.0), Point::ZERO, rim[0]];
    rim.extend(&corners[1..]);
    let piece = |index: usize| {
        let (from, to) = (rim[index + index % 2], rim[index + 1 - index % 2]);
        format!("0 LINE 10 {:.6} 20 {:.6} 11 {:.6} 21 {:.6} ", from.x, from.y, to.x, to.y)
    };
    let shuffled: String = (0..4003).map(|index| piece(index * 1999 % 4003)).collect();
    for preset in presets() {
        let drawing = read(model(&shuffled), &under(preset, |options| options.tolerance = Some(0.05)));
        let curve = drawing.paths().next().unwrap().curve;
        assert!(drawing.paths().len() == 1 && curve.is_closed() && curve.segment_count() < 16, "{curve:?}");
        assert_same_shape(&outlines(&drawing), std::slice::from_ref(&rim), 0.05);
        assert!(
            corners.iter().all(|corner| joints(curve).iter().any(|joint| joint.distance(*corner) < 0.001))
        );
    }
}

#[test]
fn every_way_of_saving_gives_the_same_drawing() {
    let (text, as_json) =
        (assortment(), |dxf: &[u8]| written(&drawn(dxf), Format::Json, &Options::default()));
    let forms: [Vec<u8>; 10] = [
        binary(&text, 1),
        binary(&text, 2),
        text.replace('\n', "\r\n  ").into(),
        text.replace('\n', "\r").into(),
        text.replace('.', ",").into(),
        format!("\u{feff}999\nmade by hand\n{text}\n\x1a").into(),
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.replace("0\nEOF\n", "").into(),
        text.replace("\nARC\n", "\nARC\n102\n{ACAD_REACTORS\n330\n1F\n102\n}\n").into(),
        text.replace("\nARC\n", "\nTEXT\n60\n1\n1\nA note\nof two lines\n\n0\nARC\n").into(),
    ];
    for (index, form) in forms.iter().enumerate() {
        assert_eq!(as_json(form), as_json(text.as_bytes()), "form {index}");
    }
}

#[test]
fn layer_names_are_read_in_their_code_page() {
    let cases: [(&str, &str, &[u8], &str); 7] = [
        ("AC1009", "ANSI_1251", b"\xd0\xe5\xe7", "Рез"),
        ("AC1015", "ANSI_932", b"\x90\xd8\x92\x66", "切断"),
        ("AC1009", "dos850", b"Au\xe1en\x84", "Außenä"),
        ("AC1015", "ANSI_1252", b"Au\xdfen", "Außen"),
        ("AC1015", "ANSI_1252", "Außen".as_bytes(), "Außen"),
        ("AC1015", "ANSI_1252", br"\U+0420ez \M+190D8", "Рez 切"),
        ("AC1032", "ANSI_1251", "Рез".as_bytes(), "Рез"),
    ];
    for (release, page, name, wanted) in cases {
        let header = lines(&format!("9 $ACADVER 1 {release} 9 $DWGCODEPAGE 3 {page} 9 $INSUNITS"));
        let text = model(&format!("{STROKE} 8 NAME")).replace("9\n$INSUNITS\n", &header);
        let (before, after) = text.split_once("NAME").unwrap();
        let drawing = drawn([before.as_bytes(), name, after.as_bytes()].concat());
        assert_eq!((drawing.paths().next().unwrap().layer, drawing.warnings().len()), (wanted, 0));
    }
}

#[test]
fn a_file_cut_off_anywhere_in_its_entities_is_an_error() {
    let text = assortment();
    let (start, end) = (text.find("ENTITIES").unwrap(), text.rfind("ENDSEC").unwrap());
    for length in start..end + 5 {
        assert_has(&refusal(&text[..length]), &format!("line {}", text[..length].lines().count()));
    }
    let bytes = binary(&text, 2);
    (30..bytes.len() - 7).for_each(|length| assert_has(&refusal(&bytes[..length]), "breaks off"));
}

#[test]
fn a_malformed_entity_is_an_error_on_its_line() {
    for (entity, line, fault) in [
        ("0 LINE 10 0 20 x 11 1 21 1", 32, "not a number"),
        ("0 LINE 10 0 20 0 11 1 21 nan", 36, "not a number"),
        ("0 CIRCLE 10 0 20 0", 28, "lacks its group 40"),
        ("0 CIRCLE 10 0 20 0 40 1 CIRCLE 10 5", 35, "a line is missing"),
        ("0 TEXT 1 a CIRCLE 10 5 20 5 40 1", 31, "a line is missing"),
        ("0 LWPOLYLINE 90 5 10 0 20 0 10 1 20 1", 28, "2 of its 5 vertices"),
        ("0 SPLINE 71 3 40 0 40 1 10 0 20 0 10 1 20 1 10 2 20 0 10 3 20 3", 28, "knots"),
        ("0 INSERT 2 lost", 28, "not defined"),
    ] {
        let message = refusal(model(entity));
        assert_has(&message, &format!("line {line}"));
        assert_has(&message, fault);
    }
}

#[test]
fn what_could_not_be_expanded_is_refused() {
    let circular = block("a", "0 INSERT 2 b") + &block("b", "0 INSERT 2 A");
    assert_has(&refusal(file("", &circular, "0 INSERT 2 a")), "contains itself");
    let array = "0 INSERT 2 b 70 30000 71 30000 44 1 45 1";
    assert_has(&refusal(file("", &block("b", STROKE), array)), "limit");
    let nested = |copies: usize, depth: u32| {
        let level =
            |level: u32| block(&level.to_string(), &format!("0 INSERT 2 {} ", level + 1).repeat(copies));
        file(
            "",
            &((0..depth).map(level).collect::<String>() + &block(&depth.to_string(), STROKE)),
            "0 INSERT 2 0",
        )
    };
    assert_has(&refusal(nested(2, 60)), "limit");
    assert_has(&refusal(nested(1, 5000)), "limit");
}

#[test]
fn dwg_is_refused_by_name_and_nothing_is_written() {
    let folder = Folder::new();
    folder.save("part.dxf", b"AC1032\0\0\0\0\0\x01\x03");
    folder.run("part.dxf -o part.gcode").fails(1, &["part.dxf", "DWG"]);
    assert!(!folder.path("part.gcode").exists());
}

#[test]
fn noise_in_z_is_flat_and_columns_flatten_any_height() {
    let polyline = |z: f64| {
        model(&format!(
            "0 POLYLINE 70 9 0 VERTEX 10 0 20 0 30 0 0 VERTEX 10 9 20 0 30 {z} 0 VERTEX 10 9 20 9 30 0 0 SEQEND"
        ))
    };
    let is_flat = |z: f64, options: &Options| {
        let drawing = read(polyline(z), options);
        crate::support::doubts(&drawing) == 0 && drawing.paths().all(|path| !path.curve.is_spatial())
    };
    let flattened = with(|options| options.columns = Some("x,y".parse().unwrap()));
    assert!(
        is_flat(0.09, &Options::default()) && !is_flat(3.0, &Options::default()) && is_flat(3.0, &flattened)
    );
}

#[test]
fn paper_space_is_read_only_if_the_model_is_empty() {
    let (on_paper, wanted) =
        ("0 VIEWPORT 67 1 0 LINE 67 1 10 0 20 5 11 10 21 5", [line(&[(0.0, 5.0), (10.0, 5.0)])]);
    assert_draws(&model(on_paper), &wanted, 1e-9);
    assert_draws(&file("", &block("*Paper_Space0", on_paper), ""), &wanted, 1e-9);
    assert_draws(&model(&format!("{on_paper} {STROKE}")), &[line(&[(0.0, 0.0), (10.0, 0.0)])], 1e-9);
    assert_has(&said(&file("", &block("*Paper_Space0", STROKE), on_paper)), "left out: 1 further layout");
}

#[test]
fn a_section_without_a_name_is_passed_over_only_if_it_is_empty() {
    let dxf = |inside: &str| {
        lines(&format!("0 SECTION {inside} 0 ENDSEC 0 SECTION 2 ENTITIES {STROKE} 0 ENDSEC 0 EOF"))
    };
    for inside in ["", "0 BLOCKS"] {
        assert_draws(&dxf(inside), &[line(&[(0.0, 0.0), (10.0, 0.0)])], 1e-9);
    }
    assert_has(try_read(dxf(STROKE), &Options::default()).unwrap_err().message(), "section that has no name");
}

#[test]
fn a_line_type_is_a_class_in_any_letter_case() {
    let tables = "0 LTYPE 2 Bend 49 3 49 -1 0 LAYER 2 folds 6 Bend";
    let entities = format!("{STROKE} 0 LINE 6 BEND 10 0 20 1 11 10 21 1 0 LINE 8 folds 10 0 20 2 11 10 21 2");
    let dxf = file(tables, "", &entities);
    assert_has(&said(&dxf), "2 dashed lines: drawn without the gaps; --skip \".bend\"");
    let skipping = |term: &str| try_read(&dxf, &with(|options| options.skip = vec![term.to_owned()]));
    let drawing = skipping(".bEnd").unwrap();
    assert_eq!((drawing.paths().len(), drawing.warnings()), (1, &[][..]));
    assert_eq!(skipping(".continuous").unwrap().paths().len(), 2);
    assert_has(skipping(".dashed").unwrap_err().message(), "the line types \".continuous\", \".bend\"");
}

#[test]
fn a_layer_that_is_not_plotted_is_named_until_it_is_skipped() {
    let dxf = file("0 LAYER 2 notes 290 0", "", &format!("{STROKE} 0 LINE 8 notes 10 0 20 5 11 10 21 5"));
    assert_has(&said(&dxf), "layer \"notes\" is marked as not plotted");
    assert_eq!(read(&dxf, &with(|options| options.skip = vec!["notes".to_owned()])).warnings(), []);
}
