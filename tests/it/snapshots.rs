//! Guards the bytes. The other tests say whether they are right.

use crate::support::command::Folder;
use crate::support::{machine_names, page};

fn snapshot(name: &str, text: &str) {
    insta::with_settings!({ snapshot_path => "../../snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, text);
    });
}

const POINTS: &str = "x,y\n10,10\n14,13\n18,10\n";

#[test]
fn every_format_open_closed_and_with_tension() {
    let folder = Folder::new();
    for (shape, flags) in [("open", ""), ("closed", "--closed"), ("tension", "--tension 0.6")] {
        for format in ["svg", "dxf", "gcode", "hpgl", "json"] {
            let text = folder.pipe(POINTS, &format!("--to {format} --accuracy 0.05 {flags}")).ok();
            // The tables are the same in each, so one snapshot holds them.
            let entities = text
                .split_once("ENTITIES\n")
                .filter(|_| shape != "open")
                .and_then(|(_, rest)| rest.split_once("ENDSEC"));
            snapshot(&format!("{format}-{shape}"), entities.map_or(&text, |(entities, _)| entities));
        }
    }
    snapshot("dxf-r12", &folder.pipe(POINTS, "--to dxf --dxf-version 12 --accuracy 0.3").ok());
}

#[test]
fn every_machine() {
    let drawing = page("<polyline points='10,90 14,87 18,90'/><path stroke='red' d='M20 90H30'/>");
    for name in machine_names() {
        snapshot(
            &format!("machine-{name}"),
            &Folder::new().pipe(&drawing, &format!("--to gcode --accuracy 0.1 --machine {name}")).ok(),
        );
    }
}

/// The disc hides part of the line from a pen, and a cutter takes both before the plate.
#[test]
fn plot_and_cut() {
    let drawing = page(
        "<rect x='10' y='70' width='30' height='20'/><path d='M15 80H35'/><circle cx='25' cy='80' r='4' fill='white' stroke='red'/>",
    );
    for command in ["plot", "cut"] {
        for format in ["gcode", "svg"] {
            let text = Folder::new().pipe(&drawing, &format!("{command} --to {format} --accuracy 0.05")).ok();
            snapshot(&format!("{command}-{format}"), &text);
        }
    }
}

#[test]
fn the_help() {
    for (name, arguments) in
        [("help-short", "-h"), ("help-plot", "plot -h"), ("help-cut", "cut -h"), ("help-long", "--help")]
    {
        snapshot(name, &Folder::new().run(arguments).ok().replace("fairline.exe", "fairline"));
    }
}
