//! Other people's programs read our files. `.ci/run` installs them and runs these with `--ignored`.

use fairline::Options;
use fairline::kurbo::Point;

use crate::support::command::*;
use crate::support::geometry::*;
use crate::support::*;

fn with_drawing() -> Folder {
    let folder = Folder::new();
    let body = "<g id='Größe' stroke='red'><polygon id='p' points='10,10 45,15 40,50 12,40'/></g><g id='ink'><polyline id='q' points='55,10 70,45 90,20'/><rect x='20' y='60' width='50' height='30' rx='6'/></g>";
    folder.save("in.svg", page(body));
    folder
}

/// What a command should draw of `in.svg`. Only the bare one smooths it unasked.
fn drawn_by(command: &str, folder: &Folder) -> Vec<Polyline> {
    let options = if command.is_empty() { Options::default() } else { linear() };
    outlines(&read(folder.text("in.svg"), &options))
}

fn numbers(text: &str) -> Vec<f64> {
    text.split([' ', ',', '(', ')']).filter_map(|word| word.parse().ok()).collect()
}

fn points(line: &str) -> Polyline {
    numbers(line).chunks(2).map(|pair| Point::new(pair[0], pair[1])).collect()
}

#[test]
#[ignore = "needs Python with ezdxf"]
fn ezdxf_finds_no_fault_and_the_same_curve() {
    let folder = with_drawing();
    folder.save("read.py", include_str!("support/read_dxf.py"));
    let python = std::env::var("PYTHON").unwrap_or("python3".into());
    let kinds = |flags: &str, wanted: &[Polyline]| {
        folder.run(&format!("{flags} -o a.dxf")).ok();
        let report = finish(&mut folder.program(&python, "read.py a.dxf"), "").ok();
        assert_same_shape(&report.lines().skip(1).map(points).collect::<Vec<_>>(), wanted, 0.0102);
        report.lines().next().unwrap().to_owned()
    };
    folder.save("space.csv", "x,y,z\n0,0,0\n20,10,9\n30,0,2\n0,0,0\n");
    let space = outlines(&read(folder.text("space.csv"), &Options::default()));
    for command in commands() {
        let wanted = drawn_by(command, &folder);
        let usual = if command.is_empty() { "SPLINE" } else { "LWPOLYLINE" };
        for (flags, kind) in [
            ("", usual),
            ("--segments cubic", "SPLINE"),
            ("--segments arcs", "LWPOLYLINE"),
            ("--segments lines", "LWPOLYLINE"),
            ("--dxf-version 12", "POLYLINE"),
        ] {
            let found = kinds(&format!("{command} in.svg {flags}"), &wanted);
            assert_eq!(found, format!("{kind}:1 {kind}:7 {kind}:7"));
        }
        let usual = if command.is_empty() { "SPLINE:7" } else { "POLYLINE:7" };
        assert_eq!(kinds(&format!("{command} space.csv"), &space), usual);
        assert_eq!(kinds(&format!("{command} space.csv --segments lines"), &space), "POLYLINE:7");
    }
}

#[test]
#[ignore = "needs rs274, from linuxcnc-uspace"]
fn linuxcnc_runs_cubics_arcs_and_lines() {
    let folder = with_drawing();
    for command in commands() {
        let wanted = drawn_by(command, &folder);
        let interpret = |flags: &str| {
            folder.run(&format!("{command} in.svg -o a.ngc {flags}")).ok();
            let calls = finish(&mut folder.program("rs274", "-g a.ngc"), "").ok();
            assert_has(&calls, "PROGRAM_END");
            calls
        };
        assert_has(&interpret("--machine linuxcnc"), "ARC_FEED");
        let cubics = interpret("--machine linuxcnc --segments cubic").matches("NURBS").count();
        assert!(cubics > 0, "no cubic was run");
        assert_eq!(cubics, folder.text("a.ngc").matches("G5 ").count());
        // As drawn, the shapes have 14 sides and bends.
        let fewest = if command.is_empty() { 21 } else { 14 };
        for flags in [
            "--machine linuxcnc --segments arcs",
            "--machine linuxcnc --segments lines",
            "--machine grbl-laser",
        ] {
            let calls = interpret(flags);
            let ends = calls
                .lines()
                .filter_map(|call| call.split_once("_FEED("))
                .map(|(_, place)| vec![Point::new(numbers(place)[0], numbers(place)[1]); 2]);
            let ends: Vec<Polyline> = ends.collect();
            assert!(ends.len() >= fewest && farthest(&ends, &wanted) < 0.0102, "{flags}");
        }
    }
}

#[test]
#[ignore = "needs hp2xx"]
fn hp2xx_plots_the_true_size() {
    let folder = with_drawing();
    for command in commands() {
        let wanted = drawn_by(command, &folder);
        folder.run(&format!("{command} in.svg -o a.hpgl")).ok();
        let plot = finish(&mut folder.program("hp2xx", "-q -t -m gpt -f - a.hpgl"), "").ok();
        let plotted: Polyline = plot.lines().filter(|line| !line.starts_with('#')).flat_map(points).collect();
        assert_near((bounds(&[plotted]).size() - bounds(&wanted).size()).to_vec2().hypot(), 0.0, 0.05);
    }
}

/// An error would open a dialog and wait, hence the timeout.
fn inkscape(folder: &Folder, actions: &str) {
    let mut command = folder.program("xvfb-run", "-a timeout 120 inkscape --batch-process in.svg");
    finish(command.arg(format!("--actions={actions}")), "").ok();
}

#[test]
#[ignore = "needs inkscape and xvfb-run"]
fn inkscape_runs_the_effect_and_saves_through_us() {
    let folder = with_drawing();
    let smoothed = drawn_by("", &folder);
    let drawn = drawn_by("plot", &folder);
    folder.run("inkscape install").ok();
    inkscape(&folder, "select-by-id:p;org.fairline.smooth.noprefs;export-filename:one.svg;export-do");
    assert_same_shape(
        &outlines(&read(folder.text("one.svg"), &linear())),
        &[&smoothed[..1], &drawn[1..]].concat(),
        0.002,
    );
    inkscape(&folder, "org.fairline.smooth.noprefs;export-filename:all.svg;export-do");
    assert_same_shape(&outlines(&read(folder.text("all.svg"), &linear())), &smoothed, 0.002);
    let save = |how: &str| {
        finish(&mut folder.program("inkscape", &format!("in.svg --export-extension={how}")), "").ok()
    };
    save("org.fairline.gcode -o job.gcode");
    assert_same_shape(&controller::run(&folder.text("job.gcode"), "grbl-pen").strokes, &drawn, 0.01);
    save("org.fairline.dxf -o part.dxf");
    assert_eq!(folder.text("part.dxf"), folder.run("cut in.svg --to dxf").printed());
    folder.run("inkscape uninstall").ok();
    assert!(folder.names(".config/inkscape/extensions").is_empty());
}

/// Inkscape's export is a Python script. Without those two packages, Inkscape crashes and writes nothing.
#[test]
#[ignore = "needs inkscape, python3-lxml and python3-cssselect"]
fn inkscapes_own_export_keeps_the_dxf_extension() {
    let folder = Folder::new();
    // That export leaves out every element but a path.
    folder.save("in.svg", page("<path d='M10 10L45 15L40 50'/>"));
    let export = |flags: &str, name: &str| {
        finish(&mut folder.program("inkscape", &format!("in.svg {flags} -o {name}")), "").ok();
        let dxf = folder.text(name);
        let wanted = line(&[(10.0, 90.0), (45.0, 85.0), (40.0, 50.0)]);
        assert_same_shape(&outlines(&read(&dxf, &linear())), &[wanted], 0.001);
        dxf
    };
    let own = export("", "before.dxf");
    folder.run("inkscape install").ok();
    // Ours is there to be chosen, and can be told from Inkscape's.
    assert_ne!(export("--export-extension=org.fairline.dxf", "ours.dxf"), own);
    assert_eq!(export("", "after.dxf"), own);
}
