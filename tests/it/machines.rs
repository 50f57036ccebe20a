//! Each profile's G-code, run on a strict model of its controller.

use fairline::{ErrorKind, Format, Machine, Options, Origin, Place, Preset, Segments};

use crate::support::command::{Folder, WAVE, commands};
use crate::support::controller::{self, Job};
use crate::support::geometry::*;
use crate::support::*;

fn two_pens() -> String {
    page(
        "<g id='ink (1) é!?~%'><polyline points='10,10 30,40 50,10'/></g><g id='cut' stroke='red'><circle cx='60' cy='60' r='20'/></g>",
    )
}

pub fn profile(preset: Preset, base: &str, more: &str) -> Options {
    under(preset, |options| {
        options.machine = Machine::from_toml(&format!("extends = '{base}'\n{more}")).unwrap()
    })
}

fn job(content: &str, base: &str, options: &Options) -> Job {
    controller::run(&written(&read(content, options), Format::Gcode, options), base)
}

#[test]
fn every_profile_draws_the_curve_by_its_controllers_rules() {
    for preset in presets() {
        for name in machine_names() {
            let mut options = profile(preset, name, "");
            options.knife_offset = Some(0.0);
            let job = job(&two_pens(), name, &options);
            assert_same_shape(&job.strokes, &outlines(&read(two_pens(), &options)), 0.01);
            // Only the bare command makes a spline of the polyline, and the circle stays arcs.
            assert_eq!(job.moves.contains(&5), name == "linuxcnc" && preset == Preset::Smooth);
            assert!(job.moves.contains(&2) || job.moves.contains(&3));
            assert_eq!(job.pauses, usize::from(!options.machine.is_cutter()), "{name}");
            let dwell = match name {
                "grbl-servo" => Some(0.2),
                "marlin-pen" => Some(200.0),
                _ => None,
            };
            assert_eq!(job.dwells.first().copied(), dwell, "{name}");
        }
    }
}

#[test]
fn options_beat_layers_which_beat_colours() {
    for preset in presets() {
        let mut options = profile(
            preset,
            "grbl-laser",
            "feed = 900\n[colours.red]\npower = 70\nfeed = 50\n[layers.cut]\nfeed = 300\npasses = 2",
        );
        assert_eq!(
            job(&two_pens(), "grbl-laser", &options).settings,
            [(900.0, 500.0), (300.0, 70.0), (300.0, 70.0)]
        );
        (options.feed, options.power, options.passes) = (Some(1e7), Some(0.5), Some(1));
        assert_eq!(job(&two_pens(), "grbl-laser", &options).settings, [(1e7, 0.5); 2]);
        options.power = Some(1001.0);
        assert_has(read(WAVE, &options).write(Format::Gcode, &options).unwrap_err().message(), "max-power");
    }
}

#[test]
fn a_misspelt_layer_is_pointed_out() {
    for preset in presets() {
        let options = profile(preset, "grbl-laser", "[layers.Cut]\npower = 900");
        assert_has(
            &warnings(&read(two_pens(), &options), Format::Gcode, &options),
            "\"Cut\" is not in the drawing",
        );
    }
}

#[test]
fn a_layer_keeps_its_settings_among_several_inputs() {
    for preset in presets() {
        let (options, text) = (
            profile(preset, "grbl-laser", "[layers.cut]\npower = 900\n[colours.'#fe0000']\npower = 1"),
            two_pens(),
        );
        let drawing =
            fairline::Drawing::new(&[fairline::Source::new("a.svg", text.as_bytes()); 2], &options).unwrap();
        let powers: Vec<f64> = controller::run(&written(&drawing, Format::Gcode, &options), "grbl-laser")
            .settings
            .iter()
            .map(|setting| setting.1)
            .collect();
        // `cut` orders across layers.
        let wanted =
            if preset == Preset::Cut { [500.0, 500.0, 900.0, 900.0] } else { [500.0, 900.0, 500.0, 900.0] };
        assert_eq!(powers, wanted);
        assert_has(&warnings(&drawing, Format::Gcode, &options), "colour #fe0000 is not in the drawing");
    }
}

#[test]
fn pauses_header_and_footer_follow_the_profile() {
    for preset in presets() {
        assert_eq!(job(&two_pens(), "grbl-pen", &profile(preset, "grbl-pen", "pause = 'never'")).pauses, 0);
        assert_eq!(
            job(
                &two_pens().replace("red", "black"),
                "grbl-pen",
                &profile(preset, "grbl-pen", "pause = 'layer'")
            )
            .pauses,
            1
        );
        let options = profile(
            preset,
            "grbl-laser",
            "header = '''\nG92 Z0\ng00x5y5\nM8'''\nfooter = ['M9', 'G0 X0 Y0']",
        );
        let text = written(&read(WAVE, &options), Format::Gcode, &options);
        assert_has(&text, "G94\nM5\nG92 Z0\ng00x5y5\nM8\nG21\n");
        assert!(text.ends_with("\nM5\nM9\nG0 X0 Y0\nM5\nM2\n"), "{text}");
    }
}

#[test]
fn a_bad_profile_says_what_and_where() {
    let refusal = |text: &str| Machine::from_toml(text).unwrap_err();
    assert_eq!(refusal("extends = 'grbl-pen'\n\nspeed = 3").place(), Some(&Place::Line(3)));
    let cases = [
        ("extends = 'grbl-pen'\n[layers.a]\nfede = 3", "fede"),
        ("extends = 'grbl'", "grbl-pen"),
        ("feed = 3", "extends"),
        ("extends = 'grbl-pen'\nfeed = 0", "feed must"),
        ("extends = 'grbl-pen'\npen-up = 0", "never lift"),
        ("extends = 'grbl-pen'\n[layers.a]\npen-down = 7", "never lift"),
        ("extends = 'grbl-pen'\npower = 9", "no effect"),
        ("extends = 'marlin-laser'\npower = 900", "255"),
        ("extends = 'marlin-pen'\nfooter = 'M30'", "deletes"),
        ("extends = 'grbl-laser'\nstep-down = 1", "no effect"),
        ("extends = 'grbl-laser'\nknife-offset = 1", "is a laser"),
        ("extends = 'grbl-laser'\ntabs = '4,wide'", "[count, width]"),
        ("extends = 'grbl-laser'\ntabs = [4, 0]", "width of tabs"),
        ("extends = 'grbl-laser'\nacceleration = 0", "acceleration must"),
        ("extends = 'grbl-pen'\nheader = '; ready?'", "GRBL acts"),
    ];
    cases.into_iter().for_each(|(text, part)| assert_has(refusal(text).message(), part));
}

#[test]
fn a_job_that_leaves_the_bed_is_refused_with_the_overrun() {
    for preset in presets() {
        let mut options = profile(preset, "grbl-pen", "bed = [77.5, 100]");
        for format in [Format::Gcode, Format::Hpgl] {
            let error = read(WAVE, &options).write(format, &options).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Machine);
            assert_has(error.message(), "12.5 mm on the right");
        }
        options.fit = Some((77.5, 100.0).into());
        for segments in [Segments::Arcs, Segments::Lines] {
            options.segments = Some(segments);
            assert_near(bounds(&job(&two_pens(), "grbl-pen", &options).strokes).x1, 77.495, 0.0053);
        }
    }
}

#[test]
fn negative_coordinates_name_the_origin_option() {
    for preset in presets() {
        let options = under(preset, |options| options.origin = Some(Origin::Centre));
        assert_has(&warnings(&read(WAVE, &options), Format::Gcode, &options), "--origin");
        assert!(!warnings(&read(WAVE, &options), Format::Dxf, &options).contains("--origin"));
    }
}

#[test]
fn g5_is_refused_where_it_cannot_run() {
    let folder = Folder::new();
    for command in commands() {
        folder
            .run(&format!("{command} wave.csv --to gcode --segments cubic --machine marlin-pen"))
            .fails(2, &["G5"]);
        folder
            .pipe(
                "x,y,z\n0,0,0\n9,9,9\n20,0,3\n",
                &format!("{command} --to gcode --segments cubic --machine linuxcnc"),
            )
            .fails(2, &["G5", "Z"]);
    }
}

#[test]
fn a_space_curve_is_followed_in_z_and_travelled_over() {
    let helix = "x,y,z\n10,10,0\n30,40,12\n50,10,-3\n\n70,10,2\n80,10,2\n";
    for preset in presets() {
        for name in ["grbl-pen", "linuxcnc", "grbl-laser"] {
            let options = profile(preset, name, "");
            let Job { heights: [drawing, travel], moves, .. } = job(helix, name, &options);
            let top = drawing.iter().copied().fold(0.0, f64::max);
            assert!(moves.iter().all(|&code| code == 1) && drawing.contains(&-3.0) && top > 11.98, "{name}");
            assert_has(
                &warnings(&read(helix, &options), Format::Gcode, &options),
                "Z between -3.0 and 12.0 mm",
            );
            assert!(travel.len() >= 2 && travel.iter().all(|&height| height > top + 1.0));
        }
        assert_has(
            &warnings(&read(helix, &linear_under(preset)), Format::Svg, &linear_under(preset)),
            "top view",
        );
    }
}

#[test]
fn each_listed_machine_prints_a_profile_that_behaves_like_it() {
    let folder = Folder::new();
    let list = folder.run("machines").printed();
    for name in machine_names() {
        assert_has(&list, name);
        folder.save("mine.toml", folder.run(&format!("machines {name}")).printed());
        for command in commands() {
            let job =
                |machine| folder.run(&format!("{command} wave.csv --to gcode --machine {machine}")).printed();
            assert_eq!(job("mine.toml"), job(name));
        }
    }
    folder.save("bad.toml", "extends = 'grbl-pen'\nfede = 3");
    folder.run("wave.csv --machine bad.toml").fails(1, &["bad.toml, line 2", "fede"]);
    folder.run("wave.csv --machine grbl").fails(2, &["grbl-pen"]);
}

#[test]
fn stats_measure_the_job() {
    for preset in presets() {
        let options =
            profile(preset, "grbl-laser", "feed = 600\ntravel-feed = 3000\npasses = 2\nacceleration = 1e9");
        let stats = read("30 40\n30 90\n", &options).stats(Format::Gcode, &options).unwrap();
        assert_eq!((stats.paths, stats.lines, stats.drawn_length, stats.travel_length), (1, 1, 50.0, 50.0));
        assert_near(stats.estimated_seconds, 2.0 * 5.0 + 2.0, 1e-6);
    }
}
