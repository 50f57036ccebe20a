//! Arguments, streams and the rules of failure.

use std::process::Stdio;

use crate::support::command::*;
use crate::support::geometry::assert_near;
use crate::support::*;

#[test]
fn standard_input_and_files_give_the_same_bytes() {
    for command in commands() {
        let folder = Folder::new();
        assert_eq!(
            folder.run(&format!("{command} wave.csv -o a.svg -o a.DXF -o a.nc -o a.plt -o a.json")).ok(),
            ""
        );
        for (file, format) in
            [("a.svg", "svg"), ("a.DXF", "dxf"), ("a.nc", "gcode"), ("a.plt", "hpgl"), ("a.json", "json")]
        {
            assert_eq!(folder.pipe(WAVE, &format!("{command} - --to {format}")).printed(), folder.text(file));
        }
        let usual = if command.is_empty() { "a.svg" } else { "a.nc" };
        assert_eq!(folder.pipe(WAVE, command).printed(), folder.text(usual));
    }
}

#[test]
fn lengths_take_units_and_negative_values_need_no_equals_sign() {
    let folder = Folder::new();
    for command in commands() {
        let bounds = |flags: &str| {
            read(folder.run(&format!("{command} wave.csv --curve linear --to json {flags}")).ok(), &linear())
                .bounds()
        };
        assert_near(bounds("--origin -1in,2cm").x0, -25.4, 1e-9);
        for (page, width) in [
            ("A4", 210.0),
            ("a4-landscape", 297.0),
            ("20x15cm", 200.0),
            ("96pxx9in", 25.4),
            ("100x100 --margin 72pt", 49.2),
        ] {
            assert_near(bounds(&format!("--fit {page}")).width(), width, 1e-9);
        }
    }
}

#[test]
fn bad_usage_exits_with_2() {
    let folder = Folder::new();
    let cases = [
        ("--tension -1", "0 to 1"),
        ("--tolerance 3furlongs", "not a unit"),
        ("--closed --open", "choose one"),
        ("--fit B9", "200x150mm"),
        ("-o out.png", "--to"),
        ("-o out.dxf --to svg", "disagrees"),
        ("-o a.svg -o ./a.svg", "twice"),
        ("--check", "-o"),
        ("--preview wave.csv", ".svg"),
        ("--dxf-version 12 --segments cubic --to dxf", "no splines"),
        ("--frobnicate", "--frobnicate"),
        ("-q sample", "a command comes first"),
    ];
    for command in commands() {
        for (flags, part) in cases {
            folder.run(&format!("{command} wave.csv {flags}")).fails(2, &[part]);
        }
    }
    assert_eq!(folder.names(""), ["wave.csv"]);
}

#[test]
fn a_failed_run_leaves_every_old_file_and_prints_no_job() {
    let folder = Folder::new();
    folder.save("old.svg", "precious");
    folder.save("bad.csv", "x,y\n1,2\n3,four\n5,6\n");
    folder.save("small.toml", "extends = 'grbl-pen'\nbed = [20, 20]");
    for command in commands() {
        folder.run(&format!("{command} bad.csv -o old.svg")).fails(1, &["bad.csv, line 3", "four"]);
        folder.run(&format!("{command} missing.csv -o old.svg")).fails(1, &["missing.csv"]);
        folder.run(&format!("{command} wave.csv -o old.svg -o nowhere/a.dxf")).fails(1, &["nowhere/a.dxf"]);
        folder
            .run(&format!("{command} wave.csv -o old.svg -o - --to gcode --machine small.toml"))
            .fails(1, &["wave.csv", "bed"]);
        folder.run(&format!("{command} -o old.svg")).fails(1, &["standard input", "nothing to draw"]);
        assert_eq!((folder.text("old.svg").as_str(), folder.names("").len()), ("precious", 4));
    }
}

#[test]
fn a_closed_pipe_is_silent() {
    let folder = Folder::new();
    folder.save("long.txt", (0..20_000).map(|k| format!("{k} {}\n", k % 7)).collect::<String>());
    let mut child =
        folder.program(BINARY, "long.txt").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let done = child.wait_with_output().unwrap();
    assert_eq!((done.status.code(), done.stderr), (Some(0), Vec::new()));
}

#[test]
fn warnings_go_to_standard_error_once() {
    let folder = Folder::new();
    for command in commands() {
        let said = folder.pipe("-5 0\n9 9\n", &format!("{command} -o a.gcode -o a.hpgl")).warnings();
        assert_eq!(
            (said.lines().count(), said.starts_with("warning: standard input: ")),
            (1, true),
            "{said}"
        );
        assert_eq!(folder.pipe("-5 0\n9 9\n", &format!("{command} -q -o a.gcode")).warnings(), "");
    }
}

#[test]
fn the_bytes_do_not_depend_on_the_number_of_threads() {
    let (folder, mut random) = (Folder::new(), noise(2));
    let mut point = |k: u32| {
        format!(
            "{:.3} {:.3}\n{}",
            f64::from(k % 500) + random(),
            f64::from(k / 500) + random(),
            if k > 35_000 && k.is_multiple_of(9) { "\n" } else { "" }
        )
    };
    folder.save("many.txt", (0..45_000).map(&mut point).collect::<String>());
    for flags in [
        "--to gcode --accuracy 0.1",
        "--to svg",
        "--to dxf --tolerance 3",
        "plot --accuracy 0.1",
        "cut --accuracy 0.1",
    ] {
        let on = |threads| {
            finish(folder.program(BINARY, &format!("{flags} many.txt")).env("RAYON_NUM_THREADS", threads), "")
                .printed()
        };
        assert!(on("1") == on("5"), "{flags}");
    }
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive_a_rewrite() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    folder.save("real.svg", "old");
    std::fs::set_permissions(folder.path("real.svg"), std::fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.svg", folder.path("link.svg")).unwrap();
    folder.run("wave.csv -o link.svg").ok();
    assert!(folder.path("link.svg").is_symlink() && folder.text("real.svg").contains("<path"));
    assert_eq!(folder.path("real.svg").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn the_short_help_fits_one_screen_and_the_other_aids_name_the_flags() {
    let folder = Folder::new();
    for (command, own) in commands().zip(["--tension", "--pens", "--kerf"]) {
        let help = folder.run(&format!("{command} -h")).ok();
        assert!(
            help.starts_with("Examples:")
                && help.contains(&format!("  {own} "))
                && help.lines().count() <= if command.is_empty() { 24 } else { 30 }
                && help.lines().all(|line| line.chars().count() <= 80),
            "{help}"
        );
    }
    ["bash", "zsh", "fish", "powershell", "elvish"]
        .into_iter()
        .for_each(|shell| assert_has(&folder.run(&format!("completions {shell}")).ok(), "tolerance"));
    let manual = folder.run("man").ok();
    [".TH fairline 1", "tolerance", "FAIRLINE CONTOUR", "slices"]
        .into_iter()
        .for_each(|part| assert_has(&manual, part));
}

#[test]
fn contours_go_through_the_same_writers_one_layer_a_level() {
    let folder = Folder::new();
    let cone = (0..121)
        .map(|k| (f64::from(k % 11), f64::from(k / 11)))
        .map(|(x, y)| format!("{x},{y},{}\n", -(x - 5.0).powi(2) - (y - 5.0).powi(2)));
    folder.save("hill.csv", format!("x,y,elevation\n{}", cone.collect::<String>()));
    folder
        .run("contour hill.csv --levels -16,-4 --units cm -o map.json -o map.gcode --machine grbl-laser")
        .ok();
    let map = read(folder.text("map.json"), &linear());
    assert_eq!(
        map.paths().map(|path| (path.layer, path.level)).collect::<Vec<_>>(),
        [("-16", Some(-16.0)), ("-4", Some(-4.0))]
    );
    let rings = [geometry::circle((50.0, 50.0), 40.0), geometry::circle((50.0, 50.0), 20.0)];
    geometry::assert_same_shape(
        &controller::run(&folder.text("map.gcode"), "grbl-laser").strokes,
        &rings,
        0.01,
    );
    folder.run("contour wave.csv").fails(1, &["--columns"]);
    folder.run("contour hill.csv --count 3 --interval 2").fails(2, &["choose one"]);
}
