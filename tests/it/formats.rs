//! SVG, DXF, HPGL and JSON, parsed back.

use fairline::kurbo::{BezPath, Point, Vec2};
use fairline::{Drawing, DxfVersion, Format, Options, Preset, Segments};

use crate::support::geometry::*;
use crate::support::*;

const TWO_PATHS: &str =
    "x,y,layer\n10,10,a<b>&\"c\n40,15,\n35,45,\n12,30,\n10,10,\n\n50,10,Größe/1\n60,40,\n80,20,\n";

fn drawing(preset: Preset) -> Drawing {
    read(TWO_PATHS, &Options::new(preset))
}

#[test]
fn svg_and_json_show_the_curve_in_every_kind_of_segment() {
    for preset in presets() {
        let drawing = drawing(preset);
        for format in [Format::Svg, Format::Json] {
            let read_back = |segments| {
                let options = under(preset, |options| options.segments = Some(segments));
                read(written(&drawing, format, &options), &linear())
            };
            // An SVG's page is fitted around the drawing, which moves it.
            let shift = read_back(Segments::Cubic).bounds().origin() - drawing.bounds().origin();
            let mut wanted = outlines(&drawing);
            wanted.iter_mut().flatten().for_each(|point| *point += shift);
            for (segments, within) in
                [(Segments::Cubic, 0.002), (Segments::Arcs, 0.012), (Segments::Lines, 0.012)]
            {
                let back = read_back(segments);
                assert_same_shape(&outlines(&back), &wanted, within);
                assert_eq!(
                    back.paths().map(|path| (path.layer, path.curve.is_closed())).collect::<Vec<_>>(),
                    [("a<b>&\"c", true), ("Größe/1", false)]
                );
            }
        }
    }
}

/// Each entity's kind and groups.
fn entities(text: &str) -> Vec<(String, Vec<(u16, String)>)> {
    let lines: Vec<&str> = text.split_once("ENTITIES\n").unwrap().1.lines().collect();
    let groups: Vec<(u16, String)> =
        lines.chunks(2).map(|pair| (pair[0].trim().parse().unwrap(), pair[1].to_owned())).collect();
    let entities =
        groups.chunk_by(|_, next| next.0 != 0).map(|groups| (groups[0].1.clone(), groups[1..].to_vec()));
    entities.take_while(|(kind, _)| kind != "ENDSEC").collect()
}

fn numbers(groups: &[(u16, String)], code: u16) -> Vec<f64> {
    groups.iter().filter(|group| group.0 == code).map(|group| group.1.parse().unwrap()).collect()
}

#[test]
fn a_dxf_spline_has_the_control_points_and_triple_knots() {
    let drawing = drawing(Preset::Smooth);
    let found = entities(&written(&drawing, Format::Dxf, &Options::default()));
    assert_eq!(found.iter().map(|entity| entity.0.as_str()).collect::<Vec<_>>(), ["SPLINE"; 2]);
    assert_eq!(numbers(&found[1].1, 40), [0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 2.0, 2.0, 2.0, 2.0]);
    for ((_, groups), path) in found.iter().zip(drawing.paths()) {
        let points: Vec<Point> =
            numbers(groups, 10).into_iter().zip(numbers(groups, 20)).map(Point::from).collect();
        assert_same_points(
            &points.windows(4).step_by(3).flatten().copied().collect::<Vec<_>>(),
            &controls(path.curve),
            1e-5,
        );
        assert_eq!(numbers(groups, 70), [8.0]);
    }
}

#[test]
fn dxf_bulges_follow_the_curve() {
    for preset in presets() {
        let options = under(preset, |options| options.segments = Some(Segments::Arcs));
        let mut path = BezPath::new();
        for (_, groups) in entities(&written(&drawing(preset), Format::Dxf, &options)) {
            let vertices: Vec<_> = groups.chunk_by(|_, next| next.0 != 10).skip(1).collect();
            let point = |index: usize| {
                Point::new(
                    numbers(vertices[index % vertices.len()], 10)[0],
                    numbers(vertices[index % vertices.len()], 20)[0],
                )
            };
            path.move_to(point(0));
            for (index, vertex) in
                vertices.iter().enumerate().take(vertices.len() - 1 + numbers(&groups, 70)[0] as usize)
            {
                let (from, to, sweep) = (
                    point(index),
                    point(index + 1),
                    4.0 * numbers(vertex, 42).first().map_or(1e-7, |bulge| bulge.atan()),
                );
                let centre = from.midpoint(to) + (to - from).turn_90() / (2.0 * (sweep / 2.0).tan());
                path.extend(
                    fairline::kurbo::Arc::new(
                        centre,
                        Vec2::splat(centre.distance(from)),
                        (from - centre).atan2(),
                        sweep,
                        0.0,
                    )
                    .append_iter(1e-6),
                );
            }
        }
        assert_same_shape(&flat_path(&path), &outlines(&drawing(preset)), 0.01);
    }
}

#[test]
fn dxf_layers_get_legal_distinct_names_and_indexed_colours() {
    let body: String = [("Größe/1", "red"), ("cut", "blue"), ("CUT", "#ff7f00"), ("a&#10;b", "black")]
        .map(|(name, colour)| format!("<g inkscape:groupmode='layer' inkscape:label='{name}' stroke='{colour}'><path d='M1 1H9'/></g>"))
        .concat();
    for preset in presets() {
        let names = |version| {
            let options = under(preset, |options| options.dxf_version = version);
            let found = entities(&written(&read(page(&body), &options), Format::Dxf, &options));
            let coloured = found.iter().filter(|entity| !numbers(&entity.1, 62).is_empty());
            coloured
                .map(|(_, groups)| {
                    format!(
                        "{} {}",
                        groups.iter().find(|group| group.0 == 8).unwrap().1,
                        numbers(groups, 62)[0]
                    )
                })
                .collect::<Vec<_>>()
        };
        assert_eq!(names(DxfVersion::R2000), ["Gr\\U+00F6\\U+00DFe_1 1", "cut 5", "CUT_2 30", "a_b 7"]);
        assert_eq!(names(DxfVersion::R12), ["GR__E_1 1", "CUT 5", "CUT_2 30", "A_B 7"]);
    }
}

#[test]
fn hpgl_has_forty_units_to_the_millimetre_and_a_pen_for_each_layer() {
    for preset in presets() {
        let text = written(&drawing(preset), Format::Hpgl, &Options::new(preset));
        let mut strokes: Vec<Polyline> = Vec::new();
        for command in text.split(';').map(str::trim).filter(|command| command.contains(',')) {
            let numbers: Vec<f64> = command[2..]
                .split(',')
                .map(|number| f64::from(number.parse::<i16>().unwrap()) / 40.0)
                .collect();
            strokes.extend(command.starts_with("PU").then(Vec::new));
            strokes.last_mut().unwrap().extend(numbers.chunks(2).map(|pair| Point::new(pair[0], pair[1])));
        }
        assert_same_shape(&strokes, &outlines(&drawing(preset)), 0.02);
        assert!(text.starts_with("IN;SP1;PA;") && text.contains("PU;SP2;") && text.ends_with("PU;SP0;\n"));
        let options = Options::new(preset);
        assert_has(&warnings(&read("0 0\n900 0\n", &options), Format::Hpgl, &options), "819 mm");
    }
}

#[test]
fn a_path_longer_than_one_batch_is_written_whole() {
    for preset in presets() {
        let drawing = Drawing::from_points(
            [(0..20_000).map(|k| (f64::from(k) / 100.0, f64::from(k % 2)))],
            &linear_under(preset),
        )
        .unwrap();
        let count =
            |format, options: &Options, mark: &str| written(&drawing, format, options).matches(mark).count();
        let lines =
            under(preset, |options| (options.segments, options.accuracy) = (Some(Segments::Lines), 0.001));
        assert_eq!(count(Format::Svg, &lines, "L"), 19_999);
        assert_eq!(count(Format::Gcode, &lines, "G1 X"), 19_999);
        assert_eq!(numbers(&entities(&written(&drawing, Format::Dxf, &lines))[0].1, 10).len(), 20_000);
        assert_eq!(
            read(written(&drawing, Format::Json, &linear_under(preset)), &linear_under(preset))
                .paths()
                .next()
                .unwrap()
                .curve
                .segment_count(),
            19_999
        );
    }
}

#[test]
fn a_dot_is_drawn_in_every_format() {
    for preset in presets() {
        let dot = read("5 7\n", &Options::new(preset));
        for (format, part) in [
            (Format::Svg, "L"),
            (Format::Dxf, "POINT"),
            (Format::Gcode, "G1 X5.000"),
            (Format::Hpgl, "PD200,280;"),
            (Format::Json, "[5.0,7.0]"),
        ] {
            assert_has(&written(&dot, format, &Options::new(preset)), part);
        }
    }
}

/// How many subpaths a preview has of each class.
fn marks<const N: usize>(preview: fairline::Result<fairline::Output>, classes: [&str; N]) -> [usize; N] {
    let text = String::from_utf8(preview.unwrap().into_bytes()).unwrap();
    let picture = roxmltree::Document::parse(&text).unwrap();
    classes.map(|class| {
        let nodes = picture.descendants().filter(|node| node.attribute("class") == Some(class));
        nodes.map(|node| node.attribute("d").map_or(1, |data| data.matches('M').count())).sum()
    })
}

#[test]
fn the_preview_of_a_drawing_shows_how_the_curve_came_about() {
    let classes = ["points", "curve", "handles", "order", "curvature"];
    let [counts @ .., teeth] =
        marks(drawing(Preset::Smooth).preview(Format::Svg, &Options::default()), classes);
    assert!(counts == [7, 2, 12, 0] && teeth > 100, "{counts:?} {teeth}");
}

#[test]
fn the_preview_of_a_job_shows_what_its_operator_checks() {
    let mut options = Options::new(Preset::Cut);
    options.machine =
        fairline::Machine::from_toml("extends = 'grbl-laser'\nbed = [100, 100]\ntabs = 2").unwrap();
    let drawing = read(page("<circle cx='50' cy='50' r='30'/><path d='M45 50H55M45 50H50'/>"), &options);
    let classes = ["curve", "order", "travel", "tabs", "left out", "bed", "handles", "curvature", "points"];
    assert_eq!(marks(drawing.preview(Format::Gcode, &options), classes), [3, 3, 3, 2, 1, 1, 0, 0, 0]);
}

#[test]
fn a_spline_too_long_for_its_counts_is_written_as_several_end_to_end() {
    let zigzag = (0..12_000).map(|k| (f64::from(k) / 100.0, f64::from(k % 2)));
    let found =
        entities(&written(&Drawing::from_points([zigzag], &linear()).unwrap(), Format::Dxf, &linear()));
    let counts = |code| found.iter().map(|entity| numbers(&entity.1, code).len() as f64).collect::<Vec<_>>();
    let stated = |code| found.iter().map(|entity| numbers(&entity.1, code)[0]).collect::<Vec<_>>();
    assert_eq!((stated(72), stated(73)), (counts(40), counts(10)));
    assert_eq!(stated(72), [32_765.0, 3.0 * 1_079.0 + 5.0]);
    assert_eq!(numbers(&found[0].1, 10).last(), numbers(&found[1].1, 10).first());
}

#[test]
fn a_whole_circle_as_arcs_is_a_circle_after_kerf_too() {
    for version in [DxfVersion::R2000, DxfVersion::R12] {
        let mut options = Options::new(Preset::Cut);
        (options.kerf, options.dxf_version) = (Some(0.2), version);
        let body = "<ellipse cx='50' cy='50' rx='40' ry='39'/><circle cx='30' cy='40' r='8'/>";
        let found = entities(&written(&read(page(body), &options), Format::Dxf, &options));
        assert!(found[0].0 == "CIRCLE" && found[1].0.ends_with("POLYLINE"));
        assert_eq!([10, 20, 40].map(|code| numbers(&found[0].1, code)[0]), [30.0, 60.0, 7.9]);
    }
}

#[test]
fn plotting_takes_a_pen_for_each_colour_of_a_layer() {
    let body =
        "<g id='art'><path d='M1 1H9' stroke='red'/><path d='M1 2H9'/><path d='M1 3H9' stroke='red'/></g>";
    let pens = |options: Options| {
        let text = written(&read(page(body), &options), Format::Hpgl, &options);
        text.split("SP").skip(1).map(|rest| &rest[..1]).collect::<String>()
    };
    assert_eq!([pens(Options::default()), pens(Options::new(Preset::Plot))], ["10", "120"]);
}

#[test]
fn a_layer_called_defpoints_is_renamed_so_that_it_is_plotted() {
    let body = layer("DEFPOINTS", "<path d='M9 9H50'/>") + &layer("cut", "<path d='M9 20H50'/>");
    let back = read(page_written(&body, Format::Dxf, &Options::default()), &Options::default());
    assert_eq!(back.paths().map(|path| path.layer).collect::<Vec<_>>(), ["DEFPOINTS_2", "cut"]);
}
