//! Batches, `--check`, `--watch`, `--config` and the Inkscape protocol.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::time::SystemTime;

use crate::support::command::*;
use crate::support::*;

#[test]
fn one_bad_file_fails_a_batch_without_stopping_it() {
    for command in commands() {
        let folder = Folder::new();
        folder.save("bad.csv", "1,2\n3,\n4,5\n");
        (0..8)
            .for_each(|k| folder.save(&format!("in/{k}.v2.svg"), page("<polyline points='1,1 9,9 20,1'/>")));
        let drawings: String = (0..8).map(|k| format!(" in/{k}.v2.svg")).collect();
        folder
            .run(&format!("{command} bad.csv wave.csv{drawings} --out-dir out/new --to dxf,gcode"))
            .fails(1, &["bad.csv, line 2", "1 of 10"]);
        assert_eq!((folder.names("out/new").len(), folder.names("out/new")[0].as_str()), (18, "0.v2.dxf"));
        assert_eq!(
            folder.text("out/new/wave.gcode"),
            folder.run(&format!("{command} wave.csv --to gcode")).printed()
        );
    }
}

#[test]
fn a_batch_overwrites_neither_an_input_nor_its_own_output() {
    let folder = Folder::new();
    folder.save("other/wave.svg", page("<path d='M1 1H9'/>"));
    folder
        .run("wave.csv other/wave.svg --out-dir out")
        .fails(2, &["wave.csv and other/wave.svg", "out/wave.svg"]);
    folder.run("other/wave.svg --out-dir other").fails(2, &["would replace"]);
    for command in ["plot", "cut"] {
        folder.run(&format!("{command} wave.csv other/wave.svg --out-dir out")).fails(2, &["out/wave.gcode"]);
        folder
            .run(&format!("{command} other/wave.svg --out-dir other --to svg"))
            .fails(2, &["would replace"]);
    }
    assert!(!folder.path("out").exists());
}

#[test]
fn check_writes_nothing_and_an_unchanged_output_is_not_rewritten() {
    for command in commands() {
        let folder = Folder::new();
        let missing = if command.is_empty() { "wave.svg is missing" } else { "wave.gcode is missing" };
        folder.run(&format!("{command} wave.csv --out-dir out --check")).fails(1, &[missing]);
        assert_eq!(folder.names(""), ["wave.csv"]);
        folder.run(&format!("{command} wave.csv -o a.svg")).ok();
        std::fs::File::options()
            .write(true)
            .open(folder.path("a.svg"))
            .unwrap()
            .set_modified(SystemTime::UNIX_EPOCH)
            .unwrap();
        folder.run(&format!("{command} wave.csv -o a.svg")).ok();
        folder.run(&format!("{command} wave.csv -o a.svg --check")).ok();
        folder
            .run(&format!("{command} wave.csv -o a.svg --check --tension 0.5"))
            .fails(1, &["a.svg is stale"]);
        assert_eq!(folder.path("a.svg").metadata().unwrap().modified().unwrap(), SystemTime::UNIX_EPOCH);
        folder.save("a.svg", folder.text("a.svg") + " ");
        folder.run(&format!("{command} wave.csv -o a.svg --check")).fails(1, &["stale"]);
    }
}

#[test]
fn watch_converts_again_and_survives_a_bad_save() {
    let folder = Folder::new();
    let mut child =
        folder.program(BINARY, "wave.csv -o a.json --watch").stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    let mut round = || lines.by_ref().take_while(|line| !line.starts_with("watching")).collect::<String>();
    round();
    folder.save("wave.csv", "1,2\n3,\n4,5\n");
    let complaint = round();
    folder.save("wave.csv", "1,2\n77,5\n");
    round();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_has(&complaint, "line 2");
    assert_has(&folder.text("a.json"), "[77.0,5.0]");
}

#[test]
fn a_config_holds_any_option_and_flags_win() {
    for command in commands() {
        let folder = Folder::new();
        folder.save("job/laser.toml", "extends = 'grbl-laser'\npower = 321");
        folder.save("job/fair.toml", "tension = 0.4\nclosed = true\ny-down = false\nfit = [90, 60]\nmargin = '1cm'\nmachine = 'laser.toml'\nto = 'gcode'\ninterval = 5\n");
        let same = |flags: &str, plain: &str| {
            let plain = format!("{command} wave.csv --margin 10 --machine job/laser.toml --to gcode {plain}");
            assert_eq!(
                folder.run(&format!("{command} wave.csv --config job/fair.toml {flags}")).printed(),
                folder.run(&plain).ok()
            );
        };
        same("", "--tension 0.4 --closed --fit 90x60");
        same("--tension 0.1", "--tension 0.1 --closed --fit 90x60");
        same("--open --nu 2 --scale 3", "--nu 2 --scale 3");
        folder.save(
            "job/all.toml",
            "input = '../wave.csv'\noutput = ['a.svg', 'a.dxf']\nstats = 'json'\ndrag = ['30,40:30,50']",
        );
        assert_has(&folder.run(&format!("{command} --config job/all.toml")).ok(), "\"paths\":1");
        assert_eq!(
            folder.text("job/a.dxf"),
            folder.run(&format!("{command} wave.csv --to dxf --drag 30,40:30,50")).printed()
        );
        for (text, part) in [
            ("\ntenson = 1", "tenson"),
            ("\nspacing = 'wide'", "wide"),
            ("\nclosed = 3", "true or false"),
            ("\nfit =", "line 2"),
        ] {
            folder.save("bad.toml", text);
            folder
                .run(&format!("{command} wave.csv --config bad.toml"))
                .fails(2, &["bad.toml, line 2", part]);
        }
    }
}

#[test]
fn stats_go_wherever_the_drawing_does_not() {
    let folder = Folder::new();
    let stats: serde_json::Value =
        serde_json::from_str(&folder.run("wave.csv --stats json -o a.dxf").ok()).unwrap();
    assert_eq!((stats["cubics"].as_u64(), stats["width"].as_f64()), (Some(3), Some(80.0)));
    let run = folder.run("--stats wave.csv");
    assert_has(&run.err, "estimated time");
    assert!(run.ok().ends_with("</svg>\n"));
    for command in ["plot", "cut"] {
        assert_has(&folder.run(&format!("{command} wave.csv --stats json -o a.dxf")).ok(), "\"paths\":1");
        let run = folder.run(&format!("{command} --stats wave.csv"));
        assert_has(&run.err, "estimated time");
        assert!(run.ok().ends_with("M2\n"));
    }
}

#[test]
fn the_effect_smooths_the_selection_with_the_dialogs_values() {
    let folder = Folder::new();
    folder.save(
        "in.svg",
        page("<polyline id='a' points='1,1 9,9 20,1 30,2'/><polyline id='b' points='1,1 9,9 20,1'/>"),
    );
    let dialog = "--inkscape-format=svg --tension=0.3 --spacing=chord --closing=closed --corners=angle --angle=80 --join=false --id=a --selected-nodes=a:0:1";
    let plain =
        |flags: &str| folder.run(&format!("in.svg --closed --corners 80 --select a {flags}")).printed();
    assert_eq!(
        folder.run(&format!("{dialog} --tolerance=0 in.svg")).ok(),
        plain("--tension 0.3 --spacing chord")
    );
    assert_eq!(folder.run(&format!("{dialog} --tolerance=0.5 in.svg")).ok(), plain("--tolerance 0.5"));
}

#[test]
fn uninstall_removes_what_install_put_and_nothing_else() {
    let folder = Folder::new();
    folder.run("inkscape install --dir extensions").ok();
    assert_eq!(folder.names("extensions/fairline").len(), 4);
    folder.save("extensions/fairline/mine.toml", "");
    folder.run("inkscape uninstall --dir extensions").ok();
    assert_eq!(folder.names("extensions/fairline"), ["mine.toml"]);
}
