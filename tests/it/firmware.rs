//! Jobs against what the controllers' own sources do with them.

use fairline::{Drawing, Format, Machine, Options, Order, Preset};

use crate::machines::profile;
use crate::support::geometry::*;
use crate::support::*;

const LINE: &str = "10 10\n40 10\n";
const DOT: &str = "10 10\n";

fn two_colours() -> String {
    page("<path d='M10 10H90' stroke='red'/><path d='M10 20H90' stroke='blue'/>")
}

fn text(content: &str, options: &Options) -> String {
    written(&read(content, options), Format::Gcode, options)
}

fn commands(content: &str, options: &Options) -> String {
    barred(&text(content, options))
}

fn said(content: &str, format: Format, options: &Options) -> String {
    warnings(&read(content, options), format, options)
}

#[test]
fn marlins_beam_gets_a_plain_m5_wherever_no_move_follows() {
    for preset in presets() {
        let options = profile(preset, "marlin-laser", "pause = 'colour'\nheader = 'G4 S2'\nfooter = 'G4 S9'");
        let job = commands(&two_colours(), &options);
        for part in ["M5 I|M5|G4 S2", "M5 I|M5|M0 Next pen 0000ff|", "M5 I|M5|G4 S9|M5 I|M5|M400"] {
            assert_has(&job, part);
        }
    }
}

#[test]
fn the_first_comment_says_what_the_controller_needs() {
    let cases = [
        ("grbl-laser", "", "$32=1\n; needs full power at S1000"),
        ("grbl-laser", "max-power = 600", "S600"),
        ("fluidnc-laser", "", "S255"),
        ("grbl-servo", "", "robottini/grbl-servo"),
        ("marlin-laser", "", "LASER_POWER_INLINE"),
        ("marlin-pen", "", "EMERGENCY_PARSER"),
        ("grbl-pen", "needs = \"a pen!\\nM3\"", "; needs a pen_ M3\n"),
        ("grbl-pen", "tool = 'laser'", "$32=1"),
    ];
    for preset in presets() {
        for (base, more, part) in cases {
            assert_has(
                text(&two_colours(), &profile(preset, base, more))
                    .split("\nG21")
                    .next()
                    .map(|top| format!("{top}\n"))
                    .as_deref()
                    .unwrap(),
                part,
            );
        }
        assert_has(&commands(LINE, &profile(preset, "fluidnc-laser", "")), "M4 S128");
    }
}

#[test]
fn a_servo_that_the_spindle_output_holds_up_is_never_dropped() {
    for preset in presets() {
        let inverted = "servo-up = 90\nservo-down = 0\n";
        assert!(commands(LINE, &profile(preset, "grbl-servo", inverted)).ends_with("M3 S90|G4 P0.2"));
        assert!(commands(LINE, &profile(preset, "grbl-servo", "")).ends_with("M5|G4 P0.2|M2"));
        let linuxcnc = text(LINE, &profile(preset, "grbl-servo", &format!("{inverted}dialect = 'linuxcnc'")));
        assert!(linuxcnc.starts_with("%\n") && linuxcnc.ends_with("M3 S90\nG4 P0.2\n%\n"), "{linuxcnc}");
        let ended = profile(preset, "grbl-servo", &format!("{inverted}footer = 'M30'"));
        assert_has(&said(LINE, Format::Gcode, &ended), "drops the pen");
    }
}

#[test]
fn a_header_runs_in_one_piece_after_a_lift_unless_it_takes_charge_of_z() {
    let cases = [
        ("G91|G28 Z0|G90|G92 Z0", false),
        ("G28", false),
        ("g0z9|G0 X1", false),
        ("G92 X0 Y0 Z0|G0 X1", false),
        ("G55|G0 X1", false),
        ("G38.2 Z-20 F50", false),
        ("G0 X1 Y1|G28 Z0", true),
        ("G0 X1 Z9", true),
        ("G28 X0 Y0", true),
        ("M8 (Z axis)|G54|G0 X1", true),
        ("M8", true),
    ];
    for preset in presets() {
        for (header, lifts) in cases {
            let options =
                profile(preset, "grbl-pen", &format!("header = \"{}\"", header.replace('|', "\\n")));
            let lift = if lifts { "G0 Z5.0000|" } else { "" };
            let start = format!("G21|G90|G17|G94|{lift}{header}|G21|G90|G17|G94|G0 Z5.0000|G0 X10");
            assert!(commands(LINE, &options).starts_with(&start), "{}", commands(LINE, &options));
        }
        assert_has(&commands(LINE, &profile(preset, "grbl-laser", "header = 'G28'")), "M5|G28|");
        assert_has(
            &commands(LINE, &profile(preset, "marlin-pen", "header = 'G28'")),
            "M280 P0 S90|G4 P200|G28|",
        );
    }
}

#[test]
fn nothing_precedes_a_header_that_unlocks_and_a_blind_move_in_it_is_pointed_out() {
    let cases = [
        ("grbl-laser", "'$H', 'G0 X5 Y5'", true),
        ("grbl-laser", "'$H', 'M5', 'G0 X5 Y5'", false),
        ("grbl-laser", "'$H'", false),
        ("grbl-pen", "'$X', 'G0 X5 Y5'", true),
        ("grbl-pen", "'$H', 'G0 X5 Y5'", false),
    ];
    for preset in presets() {
        for (base, header, warns) in cases {
            let options = profile(preset, base, &format!("header = [{header}]"));
            assert!(commands(LINE, &options).starts_with(&header.replace("', '", "|").replace('\'', "")));
            assert_eq!(said(LINE, Format::Gcode, &options).contains("unlocks"), warns, "{base} {header}");
        }
    }
}

#[test]
fn a_footer_follows_a_lift_and_nothing_follows_its_end() {
    for preset in presets() {
        assert!(
            commands(LINE, &profile(preset, "grbl-pen", "footer = 'G0 X0 Y0'"))
                .ends_with("G0 Z5.0000|G0 X0 Y0|M2")
        );
        assert!(
            commands(LINE, &profile(preset, "grbl-laser", "footer = ['M9', 'M30']")).ends_with("M5|M9|M30")
        );
    }
}

#[test]
fn absolute_moves_of_a_header_or_footer_beyond_the_bed_get_a_warning() {
    let cases = [
        ("footer = 'G0 X0 Y250'", true),
        ("header = 'G0 X-1'", true),
        ("footer = ['G20', 'G0 X9']", true),
        ("footer = ['G91', 'G0 X-500', 'G90', 'G0 X200 Y200']", false),
        ("footer = 'G53 G0 X-5'", false),
        ("header = 'G92 X-5'", false),
    ];
    for preset in presets() {
        for (script, warns) in cases {
            let options = profile(preset, "grbl-pen", &format!("bed = [200, 200]\n{script}"));
            assert_eq!(said(LINE, Format::Gcode, &options).contains("leaves the bed"), warns, "{script}");
        }
    }
}

#[test]
fn a_percent_sign_is_refused_only_outside_a_comment() {
    for preset in presets() {
        assert_has(
            &text(LINE, &profile(preset, "grbl-laser", "header = ['M8 ; 100%', '(5%)']")),
            "M8 ; 100%\n(5%)\n",
        );
    }
    assert_has(
        Machine::from_toml("extends = 'grbl-pen'\nheader = '%'").unwrap_err().message(),
        "outside a comment",
    );
}

#[test]
fn dots_and_piercing_dwells_burn() {
    for preset in presets() {
        assert_has(&commands(DOT, &profile(preset, "grbl-laser", "")), "|G1 F1000|M3 S500|G4 P0.012|");
        assert_has(&commands(DOT, &profile(preset, "marlin-laser", "")), "|M3 S128|G4 P12|");
        assert_has(
            &commands(LINE, &profile(preset, "grbl-laser", "dwell = 0.5")),
            "|G1 F1000|M3 S500|G4 P0.5|M4 S500|G1 X40",
        );
        assert_has(
            &commands(LINE, &profile(preset, "marlin-laser", "dwell = 0.5")),
            "|M3 S128|G4 P500|M3 I S128|G1 X40",
        );
        let plain = commands(LINE, &profile(preset, "grbl-laser", ""));
        assert!(plain.contains("M4 S500") && !plain.contains("M3"), "{plain}");
    }
}

#[test]
fn linuxcncs_blending_and_the_arcs_share_the_accuracy() {
    for preset in presets() {
        let mut options = profile(preset, "linuxcnc", "");
        (options.segments, options.accuracy) = (Some(fairline::Segments::Arcs), 0.2);
        let (drawing, job) = (read(command::WAVE, &options), text(command::WAVE, &options));
        assert_has(&job, "G64 P0.05 Q0\n");
        assert_same_shape(&controller::run(&job, "linuxcnc").strokes, &outlines(&drawing), 0.15);
    }
}

#[test]
fn the_first_pen_is_named() {
    for preset in presets() {
        assert_has(
            &text(&two_colours(), &profile(preset, "grbl-pen", "")),
            "; start with the pen #ff0000\nG0 X",
        );
        let laser = text(&two_colours(), &profile(preset, "grbl-laser", ""));
        assert!(laser.contains("G1 X") && !laser.contains("pen"), "{laser}");
    }
}

#[test]
fn keeping_an_outline_before_its_hole_gets_a_warning_on_a_cutter() {
    let circles =
        |radii: [u8; 2]| page(&radii.map(|r| format!("<circle cx='50' cy='50' r='{r}'/>")).concat());
    for preset in presets() {
        let warns = |base, radii| {
            let mut options = profile(preset, base, "");
            options.order = Some(Order::Keep);
            said(&circles(radii), Format::Gcode, &options).contains("fall out")
        };
        // `cut` takes any machine for a cutter.
        assert_eq!(
            [warns("grbl-laser", [40, 9]), warns("grbl-laser", [9, 40]), warns("grbl-pen", [40, 9])],
            [true, false, preset == Preset::Cut]
        );
    }
}

#[test]
fn an_upright_page_is_too_tall_for_an_a4_plotter() {
    let warns = |mut options: Options, page: (f64, f64)| {
        options.fit = Some(page.into());
        said("0 0\n100 150\n", Format::Hpgl, &options).contains("A4-landscape")
    };
    for preset in presets() {
        assert!(warns(Options::new(preset), (210.0, 297.0)));
        assert!(!warns(Options::new(preset), (297.0, 210.0)) && !warns(Options::new(preset), (105.0, 148.0)));
        assert!(!warns(profile(preset, "grbl-pen", "bed = [300, 300]"), (210.0, 297.0)));
    }
}

#[test]
fn the_estimate_follows_grbls_planner() {
    let seconds = |points: Vec<(f64, f64)>, options: &Options| {
        Drawing::from_points([points], options)
            .unwrap()
            .stats(Format::Gcode, options)
            .unwrap()
            .estimated_seconds
    };
    for preset in presets() {
        let mut options = profile(preset, "grbl-laser", "feed = 6000\nacceleration = 100");
        options.curve = fairline::Family::Linear;
        // At 100 mm/s, starting and stopping take 50 mm each and one second more in all.
        assert_near(seconds(vec![(0.0, 0.0), (300.0, 0.0)], &options), 4.0, 1e-9);
        assert_near(seconds(vec![(0.0, 0.0), (25.0, 0.0)], &options), 1.0, 1e-9);
        // A right angle is taken at 1.85 mm/s, from which a step of 1 mm takes 0.166 s.
        let stairs = (0..=400).map(|k| (f64::from(k / 2 + k % 2), f64::from(k / 2))).collect();
        assert_near(seconds(stairs, &options), 400.0 * 0.1664, 0.1);
        // GRBL's chords allow √(5 a r) round a circle: 22.4 mm/s here, which takes about 0.22 s more to reach and leave.
        // It starts at the origin, to need no travel, and so half of it is off the page.
        options.crop = false;
        let circle = read(page("<circle cx='1' cy='100' r='1'/>"), &options);
        let stats = circle.stats(Format::Gcode, &options).unwrap();
        assert_near(stats.estimated_seconds, std::f64::consts::TAU / 22.36 + 0.21, 0.03);
    }
}
