//! `--edits`, and what the studio asks of the library to make them.

use fairline::kurbo::Point;
use fairline::studio::{Desk, Reshape, Setup};
use fairline::{Edits, Family, Format, Machine, Options, Preset, Settings, Source, Tabs, convert};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::command::Folder;
use crate::support::geometry::{assert_near, joints};
use crate::support::*;

const ART: &str = r##"<!-- A boat -->
<rect id="sky" x="5" y="5" width="60" height="30" fill="#9cf" stroke="none"/>
<path id="hull" d="M10 60C20 80 60 80 70 60C50 65 30 65 10 60Z" fill="brown" stroke-width="2"/>
<polyline id="wave" points="5,90 15,86 25,90 35,86 45,90 55,86" stroke="blue"/>
<line x1="80" y1="10" x2="90" y2="20"/><line x1="90" y1="10" x2="80" y2="20"/>
<text x="5" y="50">Boat</text>"##;

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/samples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The paths that the studio would offer.
fn paths(content: impl Into<Vec<u8>>, options: &Options) -> Vec<Value> {
    let (shown, _) = Desk::new(String::new(), content.into()).show(options, Format::Svg, "", false).unwrap();
    serde_json::to_value(shown).unwrap()["drawing"]["paths"].as_array().unwrap().clone()
}

fn edited(options: &Options, edits: Value) -> Options {
    let mut options = options.clone();
    options.edits = Edits::from_json(&json!({ "version": 1, "edits": edits }).to_string()).unwrap();
    options
}

/// The edit that one change to a path makes.
fn changed(path: &Value, change: Value, options: &Options) -> Value {
    let scale = options.scale.unwrap_or(1.0);
    let request = json!({ "path": path, "own": {}, "change": change, "placing": [scale, 0, 0, scale, 0, 0], "comb": false });
    let reshape: Reshape = serde_json::from_value(request).unwrap();
    let new = serde_json::to_value(reshape.run(options).unwrap()).unwrap();
    let curve = if new["isSpline"] == true { "nu" } else { "linear" };
    json!({ "paths": path["names"], "points": new["kept"], "closed": new["closed"], "curve": curve, "tolerance": 0 })
}

fn other_lines(text: &str, id: &str) -> Vec<String> {
    text.lines().filter(|line| !line.contains(id)).map(str::to_owned).collect()
}

#[test]
fn a_moved_node_changes_one_attribute_of_an_svg() {
    let (svg, options) = (page(ART), linear());
    let edit = changed(&paths(&*svg, &options)[1], json!({ "move": { "point": 1, "by": [5, 3] } }), &options);
    let options = edited(&options, json!([edit]));
    let new = written(&read(&svg, &options), Format::Svg, &options);
    assert_eq!(other_lines(&new, "hull"), other_lines(&svg, "hull"));
    let hull = new.lines().find(|line| line.contains("hull")).unwrap();
    assert_has(hull, r#"Z" fill="brown" stroke-width="2"/>"#);
    assert_has(hull, " 75,57C");
    assert_eq!(hull.matches('C').count(), 2);
}

#[test]
fn a_rectangle_becomes_a_path_with_its_id_and_its_paint() {
    let (svg, options) = (page(ART), linear());
    let edit =
        changed(&paths(&*svg, &options)[0], json!({ "move": { "point": 0, "by": [-2, 0] } }), &options);
    let new = page_written(ART, Format::Svg, &edited(&options, json!([edit])));
    assert_has(&new, r##"<path id="sky" d="M3,5L65,5L65,35L5,35Z" fill="#9cf" stroke="none"/>"##);
}

#[test]
fn one_part_is_smoothed_in_a_drawing_that_stays_as_drawn() {
    let svg = page(ART);
    let edit = json!({ "paths": paths(&*svg, &linear())[2]["names"], "curve": "hobby" });
    let new = page_written(ART, Format::Svg, &edited(&linear(), json!([edit])));
    assert_eq!(other_lines(&new, "wave"), other_lines(&svg, "wave"));
    assert_eq!(new.lines().find(|line| line.contains("wave")).unwrap().matches('C').count(), 5);
}

#[test]
fn of_two_lines_with_one_box_the_right_one_is_deleted() {
    let edit = json!({ "paths": paths(page(ART), &linear())[4]["names"], "remove": true });
    let new = page_written(ART, Format::Svg, &edited(&linear(), json!([edit])));
    assert_eq!(new, page(ART).replace(r#"<line x1="90" y1="10" x2="80" y2="20"/>"#, ""));
}

#[test]
fn of_two_equal_paths_the_upper_one_is_deleted() {
    let twins = "<path id='a' d='M1 1C9 1 9 9 1 9'/><path id='b' d='M1 1C9 1 9 9 1 9'/>";
    let edit = json!({ "paths": paths(page(twins), &linear())[1]["names"], "remove": true });
    let new = page_written(twins, Format::Svg, &edited(&linear(), json!([edit])));
    assert!(new.contains("id='a'") && !new.contains("id='b'"), "{new}");
}

#[test]
fn points_are_added_to_an_svg_and_to_an_empty_page() {
    let points = json!([{ "x": 10, "y": 10 }, { "x": 30, "y": 40, "tension": 1 }, { "x": 50, "y": 10 }, { "x": 70, "y": 20 }]);
    let options = edited(&linear(), json!([{ "points": points }]));
    let new = page_written(ART, Format::Svg, &options);
    assert!(new.starts_with(page(ART).trim_end_matches("</svg>")));
    for content in [new, r#"{"page": [0, 0, 100, 100], "paths": []}"#.to_owned()] {
        let is_empty = content.starts_with('{');
        let drawing = read(content, &if is_empty { options.clone() } else { linear() });
        let curve = drawing.paths().last().unwrap().curve;
        assert!(joints(curve)[1].distance(Point::new(30.0, 40.0)) < 1e-3);
        assert!(curve.at(2, 0.0).unwrap().curvature.abs() > 0.01);
    }
}

#[test]
fn an_edit_to_one_copy_lands_on_that_copy() {
    let options = linear();
    let petal = &paths(sample("coaster.svg"), &options)[2];
    assert_eq!(petal["copies"], 6);
    let edit = changed(petal, json!({ "move": { "point": 1, "by": [4, 0] } }), &options);
    let new = &paths(sample("coaster.svg"), &edited(&options, json!([edit])))[2];
    assert_near(new["controls"][6].as_f64().unwrap(), petal["controls"][6].as_f64().unwrap() + 4.0, 1e-5);
}

#[test]
fn a_deleted_stroke_stays_deleted_under_another_threshold() {
    let (photo, options) = (sample("photo.jpg"), Options::default());
    let before = paths(&*photo, &options);
    let longest = before.iter().max_by_key(|path| path["controls"].as_array().unwrap().len()).unwrap();
    let mut options = edited(&options, json!([{ "paths": longest["names"], "remove": true }]));
    options.threshold = Some(0.35);
    let count = |options: &Options| read(&photo, options).paths().len();
    assert_eq!(count(&options) + 1, count(&with(|plain| plain.threshold = options.threshold)));
}

#[test]
fn a_shape_that_is_deleted_from_a_logo_leaves_no_border_in_a_plot() {
    use fairline::kurbo::Circle;
    let canvas = painter::Canvas::new(200, 200, [255; 3])
        .fill(&Circle::new((100.0, 100.0), 80.0), [20, 60, 200])
        .fill(&Circle::new((100.0, 100.0), 25.0), [230, 40, 30]);
    let logo = canvas.saved(image::ImageFormat::Png);
    let dot = paths(&*logo, &Options::default()).pop().unwrap();
    for preset in presets() {
        let drawing =
            read(&logo, &edited(&Options::new(preset), json!([{ "paths": dot["names"], "remove": true }])));
        assert_near(drawn_length(&drawing), 160.0 * std::f64::consts::PI * 25.4 / 96.0, 1.0);
    }
}

#[test]
fn edits_hold_when_a_files_unit_is_corrected() {
    let pixels = page(ART).replace("100mm", "100");
    let cases = [
        (pixels.into_bytes(), "dpi", "72", 96.0 / 72.0),
        (sample("bracket.dxf"), "units", "cm", 10.0),
        (sample("leaf.csv"), "units", "in", 25.4),
    ];
    for (content, flag, value, factor) in cases {
        let edit = changed(
            &paths(&*content, &linear())[1],
            json!({ "move": { "point": 0, "by": [2, 1] } }),
            &linear(),
        );
        let mut settings = Settings::new(Preset::Smooth);
        [("curve", "linear"), (flag, value)]
            .into_iter()
            .for_each(|(name, value)| settings.set(name, value).unwrap());
        let start = |options: &Options| {
            paths(&*content, &edited(options, json!([edit])))[1]["controls"][0].as_f64().unwrap()
        };
        assert_near(start(&settings.options().unwrap()), factor * start(&linear()), 1e-6);
    }
}

#[test]
fn a_part_keeps_its_smoothing_at_another_size() {
    let edit = json!({ "paths": paths(sample("whale.svg"), &linear())[0]["names"], "tolerance": 0.5 });
    let nodes = |scale| {
        let mut options = edited(&linear(), json!([edit]));
        options.scale = Some(scale);
        read(sample("whale.svg"), &options).paths().next().unwrap().curve.segment_count()
    };
    assert!(nodes(1.0) < 30);
    assert_eq!(nodes(8.0), nodes(1.0));
}

#[test]
fn an_outline_in_pieces_stays_closed_when_its_corner_is_moved() {
    let side =
        |[x0, y0, x1, y1]: [i32; 4]| format!("0\nLINE\n8\n0\n10\n{x0}\n20\n{y0}\n11\n{x1}\n21\n{y1}\n");
    let sides = [[0, 0, 40, 0], [40, 30, 40, 0], [40, 30, 0, 30], [0, 0, 0, 30]].map(side).concat();
    let (dxf, options) = (format!("0\nSECTION\n2\nENTITIES\n{sides}0\nENDSEC\n0\nEOF\n"), Options::default());
    let [outline] = &paths(&*dxf, &options)[..] else { panic!("the sides are not one path") };
    let edit = changed(outline, json!({ "move": { "point": 2, "by": [3, 4] } }), &options);
    let part = read(&dxf, &edited(&Options::new(Preset::Cut), json!([edit])));
    let curves: Vec<_> =
        part.paths().map(|path| (path.curve.is_closed(), path.curve.segment_count())).collect();
    assert_eq!(curves, [(true, 4)]);
    assert_near(part.bounds().area(), 43.0 * 34.0, 1e-6);
}

#[test]
fn a_font_file_takes_the_place_of_the_systems() {
    let folder = Folder::new();
    folder.save("own.ttf", font::font(&[('I', vec![vec![(0, 0), (0, 700), (100, 700), (100, 0)]])]));
    folder.save("art.svg", page("<text x='10' y='50' font-size='20' fill='black' stroke='none'>I</text>"));
    let drawing = read(folder.run("plot art.svg --font own.ttf --to json -q").printed(), &linear());
    assert_near(drawing.bounds().area(), 2.0 * 14.0, 0.01);
    folder.run("plot art.svg --font none.ttf").fails(1, &["none.ttf"]);
}

#[test]
fn an_edit_that_finds_no_path_is_said_to_be_left_out() {
    let options = edited(&linear(), json!([{ "paths": [{ "box": [1, 2, 3, 4] }], "remove": true }]));
    assert_eq!(page_written(ART, Format::Svg, &options), page(ART));
    assert_has(&page_warnings(ART, Format::Svg, &options), "edits to 1 path are left out, as at X 1.0 Y 2.0");
}

#[test]
fn a_bad_file_of_edits_is_refused_with_its_place() {
    let folder = Folder::new();
    folder.save("art.svg", page(ART));
    let faults = [
        ("{\"version\": 1, \"edits\": [\n{\"remvoe\": true}]}", "e.json, line 2"),
        (r#"{"version": 2, "edits": {}}"#, "version 2"),
        (r#"{"version": 1, "edits": [{"points": [{"x": 1, "y": 2, "tension": 3}]}]}"#, "/edits/0"),
        (r#"{"version": 1, "edits": [{"tolerance": 1}]}"#, "needs paths"),
    ];
    for (text, fault) in faults {
        folder.save("e.json", text);
        folder.run("art.svg --edits e.json -o out.svg").fails(1, &[fault]);
    }
}

#[test]
fn a_config_file_names_its_edits_from_its_own_folder() {
    let folder = Folder::new();
    folder.save("art.svg", page(ART));
    folder.save("job/job.toml", "edits = 'e.json'\ncurve = 'linear'");
    let edit = json!({ "paths": paths(page(ART), &linear())[1]["names"], "remove": true });
    folder.save("job/e.json", json!({ "version": 1, "edits": [edit] }).to_string());
    folder.run("art.svg --config job/job.toml -o out.svg").ok();
    assert_eq!(other_lines(&folder.text("out.svg"), "\0"), other_lines(&page(ART), "hull"));
}

#[test]
fn a_set_up_becomes_a_profile_that_cuts_the_same() {
    let setup: Setup = serde_json::from_value(json!({
        "by": "layers",
        "rows": { "engrave": { "cut": false, "power": 15 }, "cut": { "passes": 2 } }
    }))
    .unwrap();
    let flags =
        under(Preset::Cut, |options| (options.kerf, options.tabs) = (Some(0.2), Some(Tabs::new(3, 0.5))));
    let saved = setup.profile("extends = 'grbl-laser'\n[layers.cut]\nfeed = 300", &flags).unwrap();
    let by_hand = "extends = 'grbl-laser'\n[layers.cut]\nfeed = 300\npasses = 2\n[layers.engrave]\ncut = false\npower = 150";
    let gcode = |mut options: Options, profile: &str| {
        options.machine = Machine::from_toml(profile).unwrap();
        written(&read(sample("coaster.svg"), &options), Format::Gcode, &options)
    };
    assert_eq!(gcode(Options::new(Preset::Cut), &saved), gcode(flags, by_hand));
    assert_ne!(gcode(Options::new(Preset::Cut), &saved), gcode(Options::new(Preset::Cut), by_hand));
}

fn any_flags() -> impl Strategy<Value = Vec<(&'static str, &'static str)>> {
    let flags = vec![
        ("tolerance", "0.4"),
        ("scale", "1.7"),
        ("corners", "50"),
        ("rotate", "30"),
        ("origin", "5,5"),
        ("pens", "2"),
        ("hatch", "2"),
        ("kerf", "0.2"),
    ];
    prop::sample::subsequence(flags, 0..4)
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn an_edit_leaves_every_other_path_exactly_as_it_was(
        name in prop::sample::select(&["whale.svg", "shires.svg", "leaf.csv", "bracket.dxf", "logo.png", "tablet.svg"][..]),
        tolerance in prop::option::of(0.1..0.6),
        scale in prop::option::of(0.5..3.0),
        index in any::<prop::sample::Index>(),
        kind in 0..3,
    ) {
        let options = with(|options| (options.tolerance, options.scale) = (tolerance, scale));
        let (content, mut before) = (sample(name), paths(sample(name), &options));
        let picked = before.remove(index.index(before.len()));
        let edit = match kind {
            0 => json!({ "paths": picked["names"], "remove": true }),
            1 => json!({ "paths": picked["names"], "tolerance": 1.5 }),
            _ => changed(&picked, json!({ "move": { "point": 0, "by": [2, 1] } }), &options),
        };
        let options = edited(&options, json!([edit]));
        let mut after = paths(&*content, &options);
        let own: Vec<Value> = after.extract_if(.., |path| path["id"] == picked["id"]).collect();
        prop_assert_eq!(own.len(), usize::from(kind != 0));
        prop_assert!(after == before);
        if kind == 2 {
            assert_near(own[0]["controls"][0].as_f64().unwrap(), picked["controls"][0].as_f64().unwrap() + 2.0, 1e-5);
        }
        // It finds its path under other smoothing, and for a machine.
        for preset in presets() {
            let mut other = under(preset, |other| other.curve = Family::Hobby);
            other.edits = options.edits.clone();
            let drawing = read(&content, &other);
            prop_assert!(drawing.warnings().iter().all(|warning| !warning.message().contains("edits")));
        }
    }

    #[test]
    fn a_desk_writes_what_the_command_would_whatever_it_has_read_before(
        name in prop::sample::select(&["coaster.svg", "lighthouse.svg", "bracket.dxf", "logo.png", "tag.pdf"][..]),
        steps in prop::collection::vec((any_preset(), any_flags()), 3),
    ) {
        let content = sample(name);
        let mut desk = Desk::new(name.to_owned(), content.clone());
        for (preset, flags) in steps {
            let mut settings = Settings::new(preset);
            flags.into_iter().for_each(|(flag, value)| settings.set(flag, value).unwrap());
            let (options, format) = (settings.options().unwrap(), settings.format());
            let wanted = convert(Source::new(name, &content), format, &options).unwrap().into_bytes();
            prop_assert!(desk.write(&options, format, "out").unwrap() == [("out".to_owned(), wanted)]);
        }
    }
}
