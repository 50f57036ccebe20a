//! What mills, knives, vinyl cutters and lasers each need of a job.

use fairline::kurbo::Size;
use fairline::{ErrorKind, Format, Options, Origin, Preset, Segments};

use crate::machines::profile;
use crate::support::command::Folder;
use crate::support::geometry::*;
use crate::support::*;

const SQUARE: &str = "<rect x='10' y='10' width='40' height='40'/>";
const CIRCLE: &str = "<circle cx='30' cy='30' r='15' stroke='red'/>";

fn commands(body: &str, options: &Options) -> String {
    barred(&page_written(body, Format::Gcode, options))
}

#[test]
fn power_takes_a_share_and_bed_a_size_on_the_command_line_and_in_a_config_file() {
    let folder = Folder::new();
    folder.save("in.svg", page(SQUARE));
    folder.save("set.toml", "power = '80%'\nbed = [45, 100]");
    assert_has(&folder.run("cut in.svg --machine fluidnc-laser --power 80% --bed 50x90mm").ok(), "M4 S204\n");
    assert_has(&folder.run("cut in.svg --config set.toml --bed A4").ok(), "M4 S800\n");
    assert_has(&folder.run("cut in.svg --config set.toml --bed A4 --power 7").ok(), "M4 S7\n");
    folder.run("cut in.svg --config set.toml").fails(1, &["bed of 45 by 100 mm by 5"]);
    folder.run("cut in.svg --power 101%").fails(2, &["0% to 100%"]);
    folder.run("cut in.svg --fit 10x10mm --kerf 10").fails(2, &["--kerf leaves no room"]);
}

#[test]
fn engraving_that_is_burnt_like_the_cuts_gets_a_warning() {
    let options = profile(Preset::Cut, "grbl-laser", "[layers.etch]\ncut = false");
    let etch = layer("etch", CIRCLE);
    assert_has(
        &page_warnings(&(etch.clone() + SQUARE), Format::Gcode, &options),
        "\"etch\" has the power and feed",
    );
    assert_eq!(page_warnings(&(etch.clone() + SQUARE), Format::Dxf, &options), "");
    assert_eq!(page_warnings(&etch, Format::Gcode, &options), "");
}

#[test]
fn the_short_helps_profile_engraves() {
    let folder = Folder::new();
    let help = folder.run("cut -h").ok();
    let lines = help.lines().skip_while(|line| !line.starts_with("To engrave")).skip(1).take(2);
    folder.save("laser.toml", lines.collect::<Vec<_>>().join("\n"));
    folder.save("in.svg", page(&(CIRCLE.replace("red", "blue") + SQUARE)));
    let run = folder.run("cut in.svg --machine laser.toml");
    assert_eq!(run.err, "");
    assert!(run.out.find("M4 S150\n").unwrap() < run.out.find("M4 S500\n").unwrap());
}

#[test]
fn shapes_without_paint_that_cross_get_a_warning_and_those_that_nest_or_abut_get_none() {
    let said = |body: &str| {
        let (text, options) =
            (page(body).replace("fill='none' stroke='black'", ""), Options::new(Preset::Cut));
        warnings(&read(text, &options), Format::Gcode, &options)
    };
    assert_has(&said(&format!("{SQUARE}<circle cx='50' cy='30' r='9'/>")), "give them a fill");
    assert_eq!(
        said(&format!("{SQUARE}<circle cx='30' cy='30' r='9'/><rect x='50' y='10' width='9' height='20'/>")),
        ""
    );
}

#[test]
fn an_option_that_overrides_an_engraved_layer_is_named() {
    let body = layer("etch", CIRCLE) + SQUARE;
    let mut options =
        profile(Preset::Cut, "grbl-laser", "[layers.etch]\ncut = false\npower = 100\nfeed = 3000");
    assert_eq!(page_warnings(&body, Format::Gcode, &options), "");
    (options.power_share, options.feed) = (Some(0.9), Some(300.0));
    let wanted = "\"etch\" is only engraved, but --power makes its power 900 instead of 100 and --feed makes its feed 300";
    assert_has(&page_warnings(&body, Format::Gcode, &options), wanted);
}

#[test]
fn a_job_that_is_metres_wide_is_named_unless_its_size_or_its_bed_is_given() {
    let wide = |options: &Options| warnings(&read("0 0\n3900 10\n", options), Format::Gcode, options);
    assert_has(&wide(&Options::new(Preset::Cut)), "3.9 m across");
    assert_eq!(wide(&under(Preset::Cut, |options| options.bed = Some(Size::new(4000.0, 2000.0)))), "");
    assert_eq!(wide(&under(Preset::Cut, |options| options.units = Some(fairline::Unit::Mm))), "");
}

#[test]
fn a_spindle_that_the_header_starts_is_off_at_a_stop_at_the_end_and_under_frame() {
    let mut options = profile(Preset::Cut, "linuxcnc", "header = ['S18000', 'M3', 'G4 P3']");
    let job = commands(&format!("{SQUARE}{CIRCLE}"), &options);
    assert_has(&job, "|M5|M0|M3 S18000|G4 P3|G0 X");
    assert!(job.ends_with("|M5|M2"), "{job}");
    options.frame = true;
    assert!(!commands(SQUARE, &options).contains("M3"));
    let stopped = profile(Preset::Cut, "linuxcnc", "header = ['M3 S100', 'M5']");
    assert_eq!(commands(&format!("{SQUARE}{CIRCLE}"), &stopped).matches("M3").count(), 1);
}

#[test]
fn linuxcnc_gets_arcs_beside_its_cubics_unless_cubics_are_asked_for() {
    let body = "<path d='M10 10H40A20 20 0 0 1 60 30C60 50 20 40 10 60Z'/>";
    let mut options = profile(Preset::Cut, "linuxcnc", "");
    let job = controller::run(&page_written(body, Format::Gcode, &options), "linuxcnc");
    assert!(job.moves.contains(&5) && job.moves.iter().any(|code| [2, 3].contains(code)), "{:?}", job.moves);
    assert_same_shape(&job.strokes, &outlines(&read(page(body), &options)), 0.002);
    options.segments = Some(Segments::Cubic);
    let moves = controller::run(&page_written(body, Format::Gcode, &options), "linuxcnc").moves;
    assert!(moves.iter().all(|code| [1, 5].contains(code)), "{moves:?}");
}

#[test]
fn the_origin_leaves_room_for_a_knifes_holder() {
    let mut options = profile(Preset::Cut, "grbl-knife", "bed = [300, 200]");
    options.origin = Some(Origin::BottomLeft);
    let corner =
        bounds(&controller::run(&page_written(SQUARE, Format::Gcode, &options), "grbl-knife").strokes)
            .origin();
    assert_same_points(&[corner], &line(&[(0.0, 0.0)]), 0.001);
}

#[test]
fn a_knife_rises_to_its_first_depth_to_swivel() {
    for segments in [Segments::Arcs, Segments::Lines] {
        let mut options =
            profile(Preset::Cut, "grbl-knife", "passes = 3\nstep-down = 1\npen-down = -0.5\novercut = 0");
        options.segments = Some(segments);
        let text = page_written(SQUARE, Format::Gcode, &options);
        let (mut at, mut height, mut feed, mut deepest) = (None::<(f64, f64)>, 0.0, 0.0, 0.0_f64);
        for line in text.lines().filter(|line| line.starts_with('G')) {
            let word =
                |letter| line.split(' ').find_map(|word| word.strip_prefix(letter)?.parse::<f64>().ok());
            (height, feed) = (word('Z').unwrap_or(height), word('F').unwrap_or(feed));
            let Some(to) = word('X').zip(word('Y')) else { continue };
            if let Some(from) = at.replace(to).filter(|_| !line.starts_with("G0")) {
                let is_swivel = (to.0 - from.0).hypot(to.1 - from.1) < 1.0;
                assert!(feed == 1000.0 && (!is_swivel || height == -0.5), "{line} at Z {height}");
                deepest = deepest.min(height);
            }
        }
        assert_eq!(deepest, -2.5);
    }
}

#[test]
fn each_line_of_a_header_or_footer_reaches_its_own_format() {
    let options = profile(Preset::Cut, "grbl-knife", "header = ['VS10;', '!FS80;']\nfooter = 'PU0,0;PG;'");
    let hpgl = page_written(SQUARE, Format::Hpgl, &options);
    assert!(
        hpgl.starts_with("IN;\nVS10;\n!FS80;\nSP1;PA;\n") && hpgl.ends_with("PU;\nPU0,0;PG;\nSP0;\n"),
        "{hpgl}"
    );
    assert_eq!(page_warnings(SQUARE, Format::Hpgl, &options), "");
    assert!(!page_written(SQUARE, Format::Gcode, &options).contains("VS10"));
    assert_has(&page_warnings(SQUARE, Format::Gcode, &options), "no G-code, such as \"VS10;\"");
    let other = profile(Preset::Cut, "grbl-knife", "header = ['G28', 'PEN_UP ;']");
    assert_has(&page_written(SQUARE, Format::Gcode, &other), "G28\nPEN_UP ;\n");
    assert_has(&page_warnings(SQUARE, Format::Hpgl, &other), "no HPGL, such as \"G28\"");
}

#[test]
fn a_knife_offset_adds_few_points_to_hpgl() {
    let corner =
        |at: i32| fairline::kurbo::Vec2::from_angle(f64::from(at) * std::f64::consts::TAU / 100.0) * 30.0;
    let corners: String =
        (0..100).map(corner).map(|at| format!("{},{} ", 50.0 + at.x, 50.0 + at.y)).collect();
    for body in [
        CIRCLE.to_owned(),
        "<path d='M10 50C10 0 60 0 50 40S90 90 40 80'/>".into(),
        format!("<polygon points='{corners}'/>"),
    ] {
        let points = |offset: f64| {
            let options = under(Preset::Cut, |options| options.knife_offset = Some(offset));
            let hpgl = page_written(&body, Format::Hpgl, &options);
            (hpgl.matches(',').count() + hpgl.matches("PD").count()) as f64 / 2.0
        };
        assert!(points(0.25) < 1.3 * points(0.0), "{} against {} for {body}", points(0.25), points(0.0));
    }
}

#[test]
fn an_engraved_fill_stays_a_fill_in_an_svg_and_a_cut_one_becomes_a_stroke() {
    let fill = |data: &str, colour: &str| format!("<path d='{data}' fill='{colour}' stroke='none'/>");
    let art = fill("M20 20H40V40H20ZM25 25V35H35V25Z", "blue")
        + &fill("M15 15H22V22H15Z", "blue")
        + &fill("M36 36H45V45H36Z", "lime");
    let body = layer("art", &art) + &fill("M60 60H90V90H60Z", "red");
    let mut options = profile(Preset::Cut, "grbl-laser", "[layers.art]\ncut = false");
    options.kerf = Some(0.2);
    for weld in [true, false] {
        options.weld = weld;
        let svg = page_written(&body, Format::Svg, &options);
        let paths = svg.lines().filter(|line| line.starts_with("<path"));
        let found: Vec<(&str, usize)> = paths.map(|line| (&line[6..20], line.matches('M').count())).collect();
        let blue: &[_] = if weld {
            &[("fill=\"#0000ff\"", 2)]
        } else {
            &[("fill=\"#0000ff\"", 2), ("fill=\"#0000ff\"", 1)]
        };
        assert_eq!(found, [blue, &[("fill=\"#00ff00\"", 1), ("stroke=\"#ff000", 1)]].concat());
    }
}

#[test]
fn a_share_of_power_out_of_range_is_a_usage_error() {
    let options = with(|options| options.power_share = Some(f64::NAN));
    assert_eq!(options.check().unwrap_err().kind(), ErrorKind::Usage);
}
