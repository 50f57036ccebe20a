//! `plot` and `cut`, and options by name.

use fairline::{Flag, Format, Options, Preset, Settings};

use crate::support::camera::{BLACK, Sheet, WHITE};
use crate::support::command::*;
use crate::support::geometry::*;
use crate::support::*;

const ROOF: &str = "<polyline points='10,50 30,20 50,50'/>";

#[test]
fn plot_and_cut_keep_an_svg_as_drawn_unless_a_curve_option_is_given() {
    let (folder, drawn) = (Folder::new(), outlines(&read(page(ROOF), &linear())));
    let smoothed = outlines(&read(page(ROOF), &Options::default()));
    for (command, machine) in [("plot", "grbl-pen"), ("cut", "grbl-laser")] {
        let job = |flags: &str| {
            controller::run(&folder.pipe(&page(ROOF), &format!("{command} {flags}")).ok(), machine)
        };
        assert_same_shape(&job("").strokes, &drawn, 0.01);
        assert_same_shape(&job("--tension 0").strokes, &smoothed, 0.01);
    }
}

#[test]
fn white_lines_keep_their_dark_page() {
    let art = page(&format!(
        "<rect width='100' height='100' fill='navy' stroke='none'/><g stroke='white'>{ROOF}</g>"
    ));
    assert_has(&Folder::new().pipe(&art, "plot --to svg").ok(), "background-color:#000080");
}

#[test]
fn a_list_is_smoothed_under_every_command() {
    let (folder, smoothed) = (Folder::new(), outlines(&read(WAVE, &Options::default())));
    for command in ["plot", "cut"] {
        let json = folder.run(&format!("{command} wave.csv --to json")).ok();
        assert_same_shape(&outlines(&read(json, &linear())), &smoothed, 1e-6);
    }
}

#[test]
fn a_switch_and_its_opposite_work_as_flags_in_a_config_and_by_name() {
    let (folder, twice) = (Folder::new(), page(&ROOF.repeat(2)));
    folder.save("off.toml", "once = false\njoin = false");
    let strokes =
        |arguments: &str| controller::run(&folder.pipe(&twice, arguments).ok(), "grbl-pen").strokes.len();
    assert_eq!(strokes("plot"), 1);
    assert_eq!(strokes("plot --no-once --no-join"), 2);
    assert_eq!(strokes("plot --config off.toml"), 2);
    assert_eq!(strokes("plot --config off.toml --once"), 1);

    let mut settings = Settings::new(Preset::Plot);
    ["no-once", "no-join"].into_iter().for_each(|name| settings.set(name, true).unwrap());
    let options = settings.options().unwrap();
    let command = settings.command_line(&[]).replace("fairline ", "");
    assert_eq!(written(&read(&twice, &options), Format::Gcode, &options), folder.pipe(&twice, &command).ok());
}

#[test]
fn a_misspelt_name_gets_the_right_one_and_a_bad_value_changes_nothing() {
    assert_has(&Flag::named("tolerence").unwrap_err().to_string(), "tolerance");
    assert_eq!(Vec::from_iter(Flag::named("trace").unwrap().aliases()), ["center"]);
    let mut settings = Settings::new(Preset::Cut);
    settings.set("kerf", "0.01in").unwrap();
    assert_has(&settings.set("kerf", "wide").unwrap_err().to_string(), "--kerf");
    assert_eq!(settings.options().unwrap().kerf, Some(0.254));
}

#[test]
fn each_layer_or_colour_gets_a_file_with_a_safe_name_and_all_are_in_register() {
    let layer = |name: &str, y: u32, colour: &str| {
        format!(
            "<g inkscape:groupmode='layer' inkscape:label='{name}'><path stroke='{colour}' d='M10 {y}H30'/></g>"
        )
    };
    let art =
        page(&[layer("../Sky", 10, "blue"), layer("sky", 20, "blue"), layer("NUL", 30, "red")].concat());
    let folder = Folder::new();
    folder.pipe(&art, "plot -o {layer}.gcode -o pen-{colour}.gcode").ok();
    let names =
        ["NUL_.gcode", "Sky.gcode", "pen-0000ff.gcode", "pen-ff0000.gcode", "sky-2.gcode", "wave.csv"];
    assert_eq!(folder.names(""), names);
    let strokes = |name: &str| controller::run(&folder.text(name), "grbl-pen").strokes;
    assert_same_shape(&strokes("sky-2.gcode"), &[line(&[(10.0, 80.0), (30.0, 80.0)])], 0.001);
    assert_eq!(strokes("pen-0000ff.gcode").len(), 2);
}

#[test]
fn the_inkscape_effect_lays_strokes_over_a_selected_picture() {
    use base64::Engine;
    let file = Sheet::new(200, 100, WHITE).draw(&line(&[(20.0, 20.0), (180.0, 80.0)]), 5.0, BLACK);
    let data = base64::engine::general_purpose::STANDARD.encode(file.saved(image::ImageFormat::Png));
    let image = format!(
        "<image id='i' x='10' y='10' width='40' height='20' xlink:href='data:image/png;base64,{data}'/>"
    );
    let folder = Folder::new();
    folder.save("in.svg", page(&format!("<g transform='translate(5 0)'>{image}</g>")));
    let traced = folder.run("--inkscape-format=svg --id=i in.svg").ok();
    assert_has(&traced, &image);
    assert_same_shape(&outlines(&read(traced, &linear())), &[line(&[(19.0, 74.0), (51.0, 86.0)])], 0.3);
}
