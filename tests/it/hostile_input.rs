//! Any bytes give a drawing or an error, and runaway files are refused.

use fairline::{Drawing, ErrorKind, Family, Format, Hatch, Options, Preset, Segments, Settings, Value};
use proptest::prelude::*;

use crate::support::command::Folder;
use crate::support::*;

fn seeds() -> Vec<String> {
    let body = "<style>polyline{stroke:red}</style><clipPath id='c'><circle cx='20' cy='20' r='15'/></clipPath><marker id='m'><path d='M0 0h2'/></marker>\
        <g id='g' transform='rotate(9) scale(2)'><polyline clip-path='url(#c)' points='1,2 30,40 50,6'/><rect x='1' width='9' height='8' rx='2' fill='red'/></g>\
        <use href='#g' x='5'/><line x1='1' y1='1' x2='5' y2='9'/><path stroke-dasharray='4 2' d='M5 9l5 5 9 1zm1 1a5 4 3 0 1 9 9q1 2 3 4t5 6'/>";
    let texts = [
        "Rib 12\n# note\nx;y;tension;layer\n0,5;1;0;a\n\"2\";3;1;a\n\n4;-5e1;;b\n7;8;0,2;b\nThe end.\n",
        "x y z dx dy\n0 0 1 1 0\n9 2 3 0 1\n4 5 6 1 1\n0 0 1 1 0\n",
        "[(1, 2), (3, 4)],\n[(5, 6), (7, 9)]\n",
        "FOIL\n3. 3.\n\n0 0\n.5 .1\n1 0\n\n0 0\n.5 -.1\n1 0\n",
        r#"{"type":"MultiPolygon","coordinates":[[[[1,2],[3,4],[5,2],[1,2]]]]}"#,
        r#"{"drawing":[[[0,5,9],[1,7,2]]]}"#,
        r#"{"units":"mm","paths":[{"layer":"a","closed":false,"segments":[[[0,0],[1,1],[2,1],[3,0]]]}]}"#,
    ];
    texts
        .map(str::to_owned)
        .into_iter()
        .chain([
            page(body),
            page(&body.replace("<line", "<line marker-end='url(#m)'")),
            page(&body.replace("marker", "g")),
        ])
        .collect()
}

/// A good file with some bytes cut out and some awkward ones put in.
fn damaged() -> impl Strategy<Value = Vec<u8>> {
    let awkward = [
        "", "", "0", "9", "-", ".", "e9", "e-9", "e308", "e-320", "nan", ",", ";", " ", "\n", "\r", "\"",
        "[", "]", "%", "&", "z", "é", "\u{feff}", "\0",
    ];
    let edit = (any::<prop::sample::Index>(), 0..3_usize, prop::sample::select(awkward.to_vec()));
    (prop::sample::select(seeds()), prop::collection::vec(edit, 0..4)).prop_map(|(text, edits)| {
        let mut bytes = text.into_bytes();
        for (place, cut, new) in edits {
            // Damage beside a digit gets past the parser more often.
            let at = place.index(bytes.len());
            let at = bytes[at..]
                .iter()
                .position(u8::is_ascii_digit)
                .filter(|_| cut < 2)
                .map_or(at, |digit| at + digit + 1);
            bytes.splice(at..bytes.len().min(at + cut), new.bytes());
        }
        bytes
    })
}

fn any_options() -> impl Strategy<Value = Options> {
    let changes: Vec<fn(&mut Options)> = vec![
        |_| {},
        |options| options.curve = Family::Monotone,
        |options| options.curve = Family::Hermite,
        |options| (options.curve, options.fit) = (Family::Polynomial, Some((50.0, 50.0).into())),
        |options| (options.tolerance, options.join) = (Some(0.5), Some(0.1)),
        |options| {
            (options.kerf, options.hatch, options.fit) =
                (Some(0.3), Some(Hatch::new(2.0, 45.0)), Some((50.0, 50.0).into()))
        },
    ];
    (any_preset(), prop::sample::select(changes)).prop_map(|(preset, change)| under(preset, change))
}

fn assert_sound(outcome: fairline::Result<Drawing>, options: &Options) {
    let drawing = match outcome {
        Ok(drawing) => drawing,
        Err(error) => {
            return assert!(
                !error.message().contains("could not be resolved")
                    && !error.to_string().contains(char::is_control),
                "{error}"
            );
        }
    };
    assert!(
        drawing.bounds().is_finite()
            && drawing.paths().all(|path| path.curve.segments().all(|cubic| cubic.is_finite()))
    );
    let is_small = drawing.bounds().union_pt((0.0, 0.0)).size().max_side() < 1e4;
    for format in [Format::Svg, Format::Dxf, Format::Json]
        .into_iter()
        .chain([Format::Gcode, Format::Hpgl].into_iter().filter(|_| is_small))
    {
        let text =
            String::from_utf8_lossy(&drawing.write(format, options).unwrap().into_bytes()).into_owned();
        assert!(!text.is_empty() && !text.contains("NaN"), "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(4500))]

    #[test]
    fn damaged_files_give_a_drawing_or_an_error(bytes in damaged(), options in any_options()) {
        assert_sound(try_read(bytes, &options), &options);
    }

    #[test]
    fn any_bytes_give_a_drawing_or_an_error(bytes in prop_oneof![any::<Vec<u8>>(), "[-0-9.,;e \t\r\n\"#xy\\[\\](){}:]{0,60}".prop_map(String::into_bytes)]) {
        for preset in presets() {
            assert_sound(try_read(&bytes, &Options::new(preset)), &Options::new(preset));
        }
    }
}

/// An error passes the test of damaged files, so that test means little unless many are drawn.
#[test]
fn many_damaged_files_are_still_drawn() {
    let cases = examples((damaged(), any_options()), 100);
    let drawn = cases.iter().filter(|(bytes, options)| try_read(bytes, options).is_ok()).count();
    assert!(drawn > 20, "only {drawn} of 100 were drawn");
}

#[test]
fn every_stage_and_format_takes_empty_one_point_coincident_and_huge_input() {
    let shapes = [
        "",
        "<path d=''/><polygon points=''/><rect/><circle r='0'/>",
        "<path stroke-linecap='round' d='M5 5z'/><polygon points='9,9'/>",
        "<polygon fill='red' points='5,5 5,5 5,5'/><path fill='red' d='M5 5C5 5 5 5 5 5'/>",
        "<polygon fill='red' points='5,5 20,20 5,5 20,20'/><path d='M20 20L5 5'/>",
        "<g fill='red'><circle cx='9' cy='9' r='5'/><circle cx='9' cy='9' r='5'/></g>",
        "<polygon fill='red' points='-9e8,-9e8 9e8,-9e8 0,9e8'/><path d='M1 1h1e-9'/>",
    ];
    let lists = ["", "x,y\n", "5,5\n", "5,5\n5,5\n5,5\n", "0,0\n9,0\n0,0\n", "-9e8,0\n0,9e8\n9e8,0\n"];
    let dxf = |entities| format!("0 SECTION 2 ENTITIES {entities}0 ENDSEC 0 EOF ").replace(' ', "\n");
    let parts = ["", "0 POINT 10 5 20 5 ", "0 LINE 10 5 20 5 11 5 21 5 0 ARC 10 5 20 5 40 0 50 0 51 0 "];
    let inputs = [&shapes.map(page)[..], &lists.map(str::to_owned), &parts.map(dxf)].concat();
    let stages = [
        "tolerance=0.5",
        "closed=true",
        "join=1",
        "drag=5,5:6,6",
        "fit=A4",
        "weld=true",
        "hatch=1e7",
        "hide=true",
        "once=true",
        "crop=true",
        "kerf=0.2",
        "rotate=30",
        "mirror=x",
        "origin=centre",
        "tabs=2",
        "machine=grbl-knife",
        "frame=true",
    ];
    for preset in presets() {
        let mut total = 0;
        for stage in stages {
            let mut written = 0;
            for input in &inputs {
                written += count_finite_outputs(input, preset, stage);
            }
            // A refusal passes, so each stage has to show that it was reached.
            assert!(written >= 20, "only {written} outputs were written with {stage}");
            total += written;
        }
        assert!(total > 1000, "only {total} outputs were written");
    }
}

/// Tries every format and its preview with one option, given as `name=value`.
fn count_finite_outputs(input: &str, preset: Preset, stage: &str) -> usize {
    let ((name, value), mut settings) = (stage.split_once('=').unwrap(), Settings::new(preset));
    settings.set(name, if value == "true" { Value::Bool(true) } else { value.into() }).unwrap();
    settings.set("accuracy", if input.contains("9e8") { 1e4 } else { 0.01 }).unwrap();
    let options = settings.options().unwrap();
    let Ok(drawing) = try_read(input, &options) else { return 0 };
    let mut written = 0;
    for format in [Format::Svg, Format::Dxf, Format::Gcode, Format::Hpgl, Format::Json] {
        let outputs = [drawing.write(format, &options), drawing.preview(format, &options)];
        for bytes in outputs.into_iter().flatten().map(|output| output.into_bytes()) {
            let text = String::from_utf8_lossy(&bytes);
            assert!(
                !text.is_empty() && !text.contains("NaN") && !text.contains("inf"),
                "{stage} {format:?}: {input}"
            );
            written += 1;
        }
    }
    written
}

#[track_caller]
fn assert_refused(content: impl AsRef<[u8]>, options: &Options, limit: &str) {
    let error = try_read(content, options)
        .and_then(|drawing| drawing.write(Format::Gcode, options))
        .map(drop)
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    assert_has(error.message(), limit);
}

#[test]
fn shapes_too_small_for_arithmetic_end_quickly() {
    for shape in [
        "<circle r='1e-320'/>",
        "<ellipse rx='1e-320' ry='5'/>",
        "<path d='M0 0C1e-320 0 1e-320 1e-320 0 1e-320'/>",
    ] {
        let body = format!(
            "<clipPath id='c'>{shape}</clipPath><path clip-path='url(#c)' d='M9 9H20'/><g fill='red'>{shape}</g><path d='M1 1H9'/>"
        );
        for preset in presets() {
            let options = under(preset, |options| {
                (options.hatch, options.kerf) = (Some(Hatch::new(1.0, 0.0)), Some(0.1))
            });
            assert_sound(Ok(read(page(&body), &options)), &options);
        }
    }
}

#[test]
fn what_fuzzing_found_gives_a_drawing_or_an_error() {
    let findings: [&[u8]; 1] = [b"a|b\n,# a b\n92,24,\n58,6,\n3,26,\n"];
    for finding in findings {
        for preset in presets() {
            assert_sound(try_read(finding, &Options::new(preset)), &Options::new(preset));
        }
    }
}

#[test]
fn nesting_works_up_to_its_limit() {
    let nested = |depth: usize| {
        page(&format!(
            "{}<polyline points='1,1 9,9 20,1'/>{}",
            "<g opacity='.9'>".repeat(depth),
            "</g>".repeat(depth)
        ))
    };
    assert_has(
        &written(&read(nested(1020), &Options::default()), Format::Svg, &Options::default()),
        "<path d='M1,1C",
    );
    for preset in presets() {
        assert_eq!(read(nested(1020), &Options::new(preset)).paths().len(), 1);
        assert_refused(nested(100_000), &linear_under(preset), "1,024");
    }
    assert!(try_read("[".repeat(100_000), &linear()).is_err());
}

#[test]
fn expansion_is_refused_before_it_happens() {
    let entities: String = (1..9)
        .map(|level| format!("<!ENTITY e{level} '{}'>", format!("&e{};", level - 1).repeat(20)))
        .collect();
    assert_refused(
        format!("<!DOCTYPE svg [<!ENTITY e0 'ha'>{entities}]>{}", page("<title>&e8;</title>")),
        &linear(),
        "1 GiB",
    );
    let copies =
        |level: u32| format!("<g id='u{level}'>{}</g>", format!("<use href='#u{}'/>", level - 1).repeat(30));
    let many_points = format!(
        "<defs><polyline id='u0' points='{}'/>{}{}</defs><use href='#u2'/>",
        "1,1 2,2 ".repeat(30_000),
        copies(1),
        copies(2)
    );
    assert_refused(page(&many_points), &linear(), "50 million");
}

#[test]
fn runaway_sizes_are_refused() {
    for preset in presets() {
        assert_refused("0 0\n2e9 0\n", &linear_under(preset), "1e9 mm");
        assert_refused("0 0\n2e3 0\n", &under(preset, |options| options.scale = Some(1e6)), "1e9 mm");
        assert_refused(
            page("<path stroke-dasharray='1e-7' d='M0 0H90'/>"),
            &linear_under(preset),
            "50 million",
        );
        assert_refused(
            page("<rect width='90' height='90' fill='red'/>"),
            &under(preset, |options| options.hatch = Some(Hatch::new(1e-7, 0.0))),
            "50 million",
        );
        let mut fine =
            under(preset, |options| (options.accuracy, options.segments) = (1e-4, Some(Segments::Lines)));
        // Drawn once, the repeats would be few enough.
        fine.once = false;
        assert_refused("0 0\n9e7 0\n9e7 9e7\n0 8e7\n".repeat(200), &fine, "200 million");
        assert_refused(
            "0 0\n9 9\n",
            &under(preset, |options| options.passes = Some(100_000_000)),
            "200 million",
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn endless_input_is_refused_under_two_gigabytes() {
    use crate::support::command::{BINARY, finish};
    let folder = Folder::new();
    let mut shell = folder.program("sh", "-c");
    shell.args(["ulimit -v 2000000; exec \"$0\" </dev/zero", BINARY]).env("RAYON_NUM_THREADS", "1");
    finish(&mut shell, "").fails(1, &["1 GiB"]);
}

#[test]
fn a_file_over_the_limit_is_not_read() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("huge.csv"))
        .unwrap()
        .set_len(fairline::MAX_INPUT_BYTES as u64 + 1)
        .unwrap();
    folder.run("huge.csv").fails(1, &["huge.csv", "1 GiB"]);
}
