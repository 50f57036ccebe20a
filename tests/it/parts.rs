//! A job is decided once, as a whole. The files of its layers or colours, and the runs of `--only`, add up to it.

use std::collections::BTreeSet;

use fairline::{Format, Machine, Options, Preset, Split, Tabs};
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use crate::support::command::*;
use crate::support::geometry::*;
use crate::support::*;

const LAYERS: [&str; 3] = ["a", "b", "c"];
const RIM: &str = "<rect x='10' y='10' width='80' height='80' stroke='red'/>";
const HOLE: &str = "<circle cx='50' cy='50' r='10' stroke='blue'/>";

/// On a coarse grid, so that shapes often nest, share edges and repeat each other.
fn shape() -> impl Strategy<Value = String> {
    let paint = select(vec![
        "stroke='red'",
        "stroke='blue'",
        "stroke='black'",
        "stroke='red' fill='white'",
        "stroke='black' fill='blue'",
        "stroke='none' fill='red'",
    ]);
    (0..4, 2..7_u32, 2..7_u32, 1..5_u32, paint).prop_map(|(kind, x, y, size, paint)| {
        let (x, y, size) = (10 * x, 10 * y, 10 * size);
        match kind {
            0 => format!("<rect x='{x}' y='{y}' width='{size}' height='{size}' {paint}/>"),
            1 => format!("<circle cx='{x}' cy='{y}' r='{}' {paint}/>", size / 3),
            2 => format!("<rect x='{0}' y='{0}' width='{1}' height='{1}' {paint}/>", 50 - size, 2 * size),
            _ => format!("<path d='M{x} {y}h{size}v15' {paint}/>"),
        }
    })
}

/// Shapes in three layers, each of which ends with a line that nothing hides.
fn drawing() -> impl Strategy<Value = Vec<String>> {
    prop::collection::vec(prop::collection::vec(shape(), 1..4), 3).prop_map(|layers| {
        let marked =
            layers.iter().zip(1..).map(|(shapes, y)| format!("{}<path d='M20 {y}H40'/>", shapes.concat()));
        marked.collect()
    })
}

fn flags() -> impl Strategy<Value = String> {
    let some = vec![
        "--kerf 0.3",
        "--tabs 2",
        "--hatch 4",
        "--hide",
        "--weld",
        "--crop",
        "--no-once",
        "--no-join",
        "--fit 120x90mm",
        "--rotate 30",
        "--origin bottom-left",
        "--skip blue",
    ];
    (select(vec!["--curve linear", "plot", "cut"]), subsequence(some, 0..6))
        .prop_map(|(command, some)| format!("{command} in.svg --machine grbl-laser {}", some.join(" ")))
}

/// What a run writes into an empty folder.
struct Written {
    names: Vec<String>,
    strokes: Vec<Polyline>,
    /// The G number of each drawing move.
    moves: Vec<u32>,
    stats: serde_json::Value,
}

fn write(svg: &str, arguments: &str) -> Written {
    let folder = Folder::new();
    folder.save("in.svg", svg);
    let stats = serde_json::from_str(&folder.run(&format!("{arguments} --stats=json")).ok()).unwrap();
    let mut written = Written { names: Vec::new(), strokes: Vec::new(), moves: Vec::new(), stats };
    for name in folder.names("").into_iter().filter(|name| name.ends_with(".gcode")) {
        let job = controller::run(&folder.text(&name), "grbl-laser");
        written.strokes.extend(job.strokes);
        written.moves.extend(job.moves);
        written.names.push(name);
    }
    written
}

/// Lines that are written twice would keep the shape, and so the length counts too.
#[track_caller]
fn assert_same_job(got: &[Polyline], wanted: &[Polyline]) {
    assert_same_shape(got, wanted, 0.025);
    assert_near(total_length(got), total_length(wanted), 0.05 + 2e-4 * total_length(wanted));
}

#[track_caller]
fn assert_counted(Written { strokes, moves, stats, .. }: &Written) {
    let lines = moves.iter().filter(|&&code| code == 1).count();
    let counts = ["paths", "lines", "arcs"].map(|name| stats[name].as_u64().unwrap() as usize);
    assert_eq!(counts, [strokes.len(), lines, moves.len() - lines]);
    assert_near(
        stats["drawn_length"].as_f64().unwrap(),
        total_length(strokes),
        0.05 + 2e-4 * total_length(strokes),
    );
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_files_of_layers_and_of_colours_add_up_to_the_whole_job(bodies in drawing(), flags in flags()) {
        let layers: String = LAYERS.iter().zip(&bodies).map(|(name, body)| layer(name, body)).collect();
        let svg = page(&format!("<path d='M20 5H40' stroke='blue'/>{layers}"));
        let whole = write(&svg, &format!("{flags} -o all.gcode"));
        assert_counted(&whole);
        for name in ["{layer}", "{colour}", "{layer}-{colour}"] {
            let parts = write(&svg, &format!("{flags} -o {name}.gcode"));
            prop_assert!(parts.names.len() >= if name.contains("layer") { 3 } else { 1 }, "{:?}", parts.names);
            assert_same_job(&parts.strokes, &whole.strokes);
            assert_counted(&parts);
            for figure in ["tabs", "layers", "width", "height", "hidden_length", "repeated_length"] {
                prop_assert_eq!(&parts.stats[figure], &whole.stats[figure], "{}", figure);
            }
        }
    }

    #[test]
    fn plain_groups_stay_apart_in_the_files_of_layers_and_in_no_other(bodies in drawing(), flags in flags()) {
        let blue = "<path d='M20 5H40' stroke='blue'/>";
        let named = || LAYERS.iter().zip(&bodies);
        let groups = page(&named().map(|(name, body)| format!("<g id='{name}'>{blue}{body}</g>")).collect::<String>());
        let layers = page(&named().map(|(name, body)| layer(name, &format!("{blue}{body}"))).collect::<String>());
        let whole = write(&groups, &format!("{flags} -o all.gcode"));
        assert_same_job(&write(&groups, &format!("{flags} -o {{colour}}.gcode")).strokes, &whole.strokes);
        let apart = write(&groups, &format!("{flags} -o {{layer}}.gcode"));
        assert_same_job(&apart.strokes, &write(&layers, &format!("{flags} -o all.gcode")).strokes);
        // Files are read in the order of their names, and a digit comes before any layer's letter.
        let both = write(&groups, &format!("{flags} -o {{layer}}.gcode -o 0.gcode"));
        prop_assert_eq!(both.strokes, [whole.strokes, apart.strokes].concat());
    }
}

fn kerfed(only: &[&str], skip: &[&str]) -> Options {
    let mut options = Options::new(Preset::Cut);
    options.kerf = Some(0.2);
    options.only = only.iter().map(|&term| term.to_owned()).collect();
    options.skip = skip.iter().map(|&term| term.to_owned()).collect();
    options
}

#[test]
fn a_side_is_decided_with_what_only_leaves_out_and_without_what_is_skipped() {
    let plate = layer("rim", RIM) + &layer("holes", HOLE);
    let framed = layer("frame", "<rect x='2' y='2' width='96' height='96'/>") + &layer("cut", &plate);
    let cases: [(&str, Options, &[f64], Option<&str>); 6] = [
        (
            &plate,
            kerfed(&["holes"], &[]),
            &[19.8],
            Some("(layer \"rim\", #ff0000) lies around 1 path, taken for its holes"),
        ),
        (&plate, kerfed(&["rim"], &[]), &[80.2], None),
        (&plate, kerfed(&[], &["rim"]), &[20.2], None),
        (&framed, kerfed(&["cut"], &[]), &[80.2, 19.8], Some("cut as parts")),
        (&framed, kerfed(&["holes"], &[]), &[20.2], Some("a rectangle of 96.0 by 96.0 mm")),
        (&framed, kerfed(&[], &["frame"]), &[80.2, 19.8], None),
    ];
    for (body, options, widths, warning) in cases {
        let drawing = read(page(body), &options);
        assert_eq!(drawing.paths().len(), widths.len());
        for (path, &width) in drawing.paths().zip(widths) {
            assert_near(path.curve.bounds().width(), width, 0.005);
        }
        let said = warnings(&drawing, Format::Gcode, &options);
        match warning {
            Some(words) => [words, "--skip"].iter().for_each(|part| assert_has(&said, part)),
            None => assert_eq!(said, ""),
        }
    }
}

#[test]
fn a_hole_gets_no_tabs_in_a_file_of_its_own_even_if_they_are_asked_for_late() {
    let tabs = Some(Tabs::new(3, 0.5));
    for mut tabbed in [under(Preset::Cut, |options| options.tabs = tabs), Options::new(Preset::Cut), linear()]
    {
        let parts = read(page(&format!("{RIM}{HOLE}")), &tabbed).parts(Split::Colour);
        tabbed.tabs = tabs;
        let counts: Vec<_> = parts.iter().map(|part| part.stats(Format::Gcode, &tabbed).unwrap()).collect();
        assert_eq!(
            counts.iter().map(|stats| (stats.tabs, stats.paths)).collect::<Vec<_>>(),
            [(3, 3), (0, 1)]
        );
    }
}

#[test]
fn a_machine_that_is_given_late_decides_what_is_engraved() {
    let drawing = read(page(&(layer("rim", RIM) + &layer("holes", HOLE))), &Options::new(Preset::Cut));
    let mut options = Options::new(Preset::Cut);
    options.tabs = Some(Tabs::new(2, 0.5));
    options.machine = Machine::from_toml("extends = 'grbl-laser'\n[layers.rim]\ncut = false").unwrap();
    let tabs = drawing.job(Format::Gcode, &options).unwrap().tabs().unwrap();
    assert_eq!(tabs.len(), 2);
    tabs.iter().for_each(|tab| assert_near(tab.distance((50.0, 50.0).into()), 10.0, 0.001));
}

#[test]
fn the_bay_that_a_kerf_closes_is_waste_and_gets_no_tabs() {
    let mut options = Options::new(Preset::Cut);
    (options.kerf, options.tabs) = (Some(2.0), Some(Tabs::new(2, 0.5)));
    let drawing = read(page("<path d='M10 10H49.5V30H30V70H70V30H50.5V10H90V90H10Z'/>"), &options);
    assert_eq!((drawing.paths().len(), drawing.stats(Format::Gcode, &options).unwrap().tabs), (2, 2));
}

#[test]
fn slices_that_coincide_share_no_tabs() {
    let heights: String =
        (0..25).map(|at| format!("{},{},{}\n", 20 * (at % 5), 20 * (at / 5), 2 * (at % 5))).collect();
    let folder = Folder::new();
    folder.save("slope.csv", format!("x,y,z\n{heights}"));
    let flags = "--levels 1,3,5 --slices --tabs 4 --machine grbl-laser --stats=json";
    let stats = folder.run(&format!("contour slope.csv {flags} -o {{layer}}.gcode")).ok();
    assert_has(&stats, "\"tabs\":12");
    for name in ["1.gcode", "3.gcode", "5.gcode"] {
        assert_eq!(controller::run(&folder.text(name), "grbl-laser").strokes.len(), 4);
    }
}

#[test]
fn tabs_that_depend_on_other_layers_are_pointed_out() {
    let said = |body: &str, only: &[&str]| {
        let mut options = kerfed(only, &[]);
        (options.kerf, options.tabs, options.scale) = (None, Some(Tabs::new(2, 0.5)), Some(3.0));
        warnings(&read(page(body), &options), Format::Gcode, &options)
    };
    let base = layer("base", "<rect x='2' y='2' width='96' height='96' rx='20'/>");
    assert_has(&said(&(base + &layer("lid", &format!("{RIM}{HOLE}"))), &[]), "outlines of other layers");
    let only_holes = said(&format!("{RIM}{HOLE}"), &["blue"]);
    assert!(only_holes.contains("taken for its holes") && !only_holes.contains("no tabs"), "{only_holes}");
}

#[test]
fn a_parts_dxf_lists_only_its_own_layer() {
    let options = Options::new(Preset::Cut);
    let parts = read(page(&(layer("rim", RIM) + &layer("holes", HOLE))), &options).parts(Split::Layer);
    for (part, wanted) in parts.iter().zip(["rim", "holes"]) {
        let text = written(part, Format::Dxf, &options);
        let named: BTreeSet<&str> = text.lines().filter(|line| ["rim", "holes"].contains(line)).collect();
        assert_eq!(named, BTreeSet::from([wanted]));
    }
    assert_eq!(parts.len(), 2);
}
