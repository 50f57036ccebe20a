//! An output that names an input, and a run that is interrupted while it writes.

use std::fs;

use crate::support::command::*;
use crate::support::*;

const POLYGON: &str = "<polygon points='10,10 50,10.1 90,10 90,60 10,60'/>";

#[test]
fn an_output_never_replaces_what_it_cannot_stand_in_for() {
    let folder = Folder::new();
    folder.save("logo.png", painter::logo(64).saved(image::ImageFormat::Png));
    folder.save("list.json", "[[0,0],[9,9],[20,0]]");
    folder.save("heights.json", "[[0,0,0],[90,0,0],[90,90,0],[0,90,0],[45,45,10]]");
    folder.save("edits.json", r#"{"version": 1, "edits": []}"#);
    folder.save("art.svg", page(POLYGON));
    folder.save("misnamed.dxf", page(POLYGON));
    folder.save("job.toml", "tension = 0.2");
    for (file, arguments) in [
        ("logo.png", "logo.png --to svg"),
        ("logo.png", "logo.png"),
        ("wave.csv", "wave.csv --to gcode"),
        ("wave.csv", "sample ./wave.csv"),
        ("wave.csv", "nearest wave.csv --point 1,1"),
        ("list.json", "list.json"),
        ("list.json", "art.svg list.json -o other.svg"),
        ("heights.json", "contour heights.json"),
        ("misnamed.dxf", "cut misnamed.dxf"),
        ("edits.json", "art.svg --edits edits.json"),
        ("job.toml", "art.svg --config job.toml --to svg"),
    ] {
        let (before, names) = (fs::read(folder.path(file)).unwrap(), folder.names(""));
        folder.run(&format!("{arguments} -o {file}")).fails(2, &["would replace", file]);
        assert!(fs::read(folder.path(file)).unwrap() == before && folder.names("") == names, "{arguments}");
    }
}

#[test]
fn a_job_that_replaces_its_drawing_says_so_and_smoothing_in_place_does_not() {
    let folder = Folder::new();
    for (arguments, says) in [
        ("art.svg --tolerance 0.2", false),
        ("art.svg --tolerance 0.2 --fit A4", false),
        ("cut art.svg --kerf 0.2", true),
        ("plot art.svg", true),
        ("art.svg --tolerance 0.2 --segments arcs", true),
        ("art.svg wave.csv --tolerance 0.2", true),
    ] {
        folder.save("art.svg", page(POLYGON));
        let said = folder.run(&format!("{arguments} -o art.svg")).warnings();
        assert_eq!(said.contains("replace this drawing"), says, "{arguments}: {said}");
        assert_ne!(folder.text("art.svg"), page(POLYGON));
    }
    for file in ["part.dxf", "part.json"] {
        folder.run(&format!("wave.csv -o {file}")).ok();
        assert_has(&folder.run(&format!("{file} --scale 2 -o {file}")).warnings(), "replace this drawing");
    }
}

#[cfg(unix)]
#[test]
fn a_signal_while_files_are_written_leaves_the_old_file_and_no_other() {
    use std::os::unix::process::ExitStatusExt;

    let folder = Folder::new();
    let disc =
        |index: usize| format!("<circle cx='{}' cy='{}' r='0.8'/>", 5 + index % 45 * 2, 5 + index / 45 * 2);
    folder.save("discs.svg", page(&(0..2000).map(disc).collect::<String>()));
    for (name, number) in [("INT", 2), ("TERM", 15)] {
        folder.save("out/job.gcode", "old");
        // Hundreds of megabytes, so that the signal comes long before the end.
        let arguments = "plot discs.svg --passes 500 --segments lines -q -o out/job.gcode";
        let mut child = folder.program(BINARY, arguments).spawn().unwrap();
        while folder.names("out").len() == 1 {
            assert!(child.try_wait().unwrap().is_none(), "no hidden file was seen");
            std::thread::yield_now();
        }
        finish(folder.program("sh", "-c").arg(format!("kill -{name} {}", child.id())), "").ok();
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(folder.names("out"), ["job.gcode"]);
        assert!(folder.text("out/job.gcode") == "old");
    }
}
