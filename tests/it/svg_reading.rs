//! What a machine gets from an SVG.

use fairline::{Colour, Family, Format, Options, Place};

use crate::support::command::Folder;
use crate::support::geometry::*;
use crate::support::*;

const ELBOW: &str = "<polyline points='10,20 40,20 40,60'/>";

fn drawn(body: &str) -> Vec<Polyline> {
    outlines(&read(page(body), &linear()))
}

fn said(body: &str) -> String {
    warnings(&read(page(&format!("{ELBOW}{body}")), &linear()), Format::Dxf, &linear())
}

#[test]
fn every_way_to_place_a_shape_puts_it_in_the_same_spot() {
    let stray = "points='1,1 9,5 2,8'";
    let bodies = [
        ELBOW.to_owned(),
        "<path d='m10 20h30v40'/>".into(),
        "<path transform='scale(100)' d='M.1.2.4.2l0 .4'/>".into(),
        "<g transform='translate(10 20)'><path transform='matrix(0 1 1 0 0 0)' d='M0 0V30H40'/></g>".into(),
        "<polyline transform='rotate(90 40 20)' points='40,50 40,20 80,20'/>".into(),
        "<defs><path id='a' d='M0 0h30v40'/></defs><use href='#a' x='10' y='20'/>".into(),
        "<symbol id='s' viewBox='0 0 3 4'><path d='M0 0h3v4'/></symbol><use xlink:href='#s' x='10' y='20' width='30' height='40'/>".into(),
        "<svg x='10%' y='20' width='60' height='80' viewBox='0 0 6 8'><path d='M0 0h3v4'/></svg>".into(),
        "<line x1='10%' y1='20' x2='40' y2='20%'/><line x1='40' y1='20' x2='40' y2='60'/>".into(),
        "<path style='transform: translateX(10px) translateY(20px) rotate(90deg) scaleY(-1)' d='M0 0V30H40'/>".into(),
        format!("<switch><polyline systemLanguage='xx' {stray}/>{ELBOW}<polyline {stray}/></switch>"),
        format!("<style>polygon, .off {{ display: none }}</style><polygon {stray}/><g class='off'><polyline {stray}/></g>{ELBOW}"),
        format!("<polyline opacity='0' {stray}/><polyline stroke='none' {stray}/><polyline style='visibility:hidden' {stray}/><path display='none' d='oops'/>{ELBOW}"),
        format!("<style>polyline:first-child {{ stroke: none }}</style><g><polyline {stray}/>{ELBOW}</g>"),
        "<clipPath id='c'><rect x='10' width='90' height='60'/></clipPath><polyline clip-path='url(#c)' points='0,20 40,20 40,90'/>".into(),
    ];
    for preset in presets() {
        for body in &bodies {
            println!("{body}");
            assert_same_shape(
                &outlines(&read(page(body), &linear_under(preset))),
                &[line(&[(10.0, 80.0), (40.0, 80.0), (40.0, 40.0)])],
                1e-4,
            );
        }
    }
}

#[test]
fn the_page_has_its_true_size() {
    let length = |root: &str, options: &Options| {
        let drawing = read(
            format!("<svg xmlns='http://www.w3.org/2000/svg' {root}><path stroke='red' d='M0 0H96'/></svg>"),
            options,
        );
        drawing.bounds().width()
    };
    let roots = [
        ("width='100%' height='100%' viewBox='0 0 200 100'", 25.4),
        ("width='200mm' height='100mm'", 25.4),
        ("width='20cm' height='10cm' viewBox='0 0 400 200'", 48.0),
        ("width='2in' viewBox='-96 0 192 96'", 25.4),
        ("width='144pt' height='72pt' viewBox='0 0 96 96'", 25.4),
        ("width='144pt' height='72pt' viewBox='0 0 96 96' preserveAspectRatio='none'", 50.8),
        ("width='144pt' height='72pt' viewBox='0 0 96 96' preserveAspectRatio='xMidyMid'", 25.4),
        ("", 25.4),
    ];
    for preset in presets() {
        for (root, wanted) in roots {
            assert_near(length(root, &linear_under(preset)), wanted, 1e-9);
        }
        assert_near(
            length("viewBox='0 0 200 100'", &under(preset, |options| options.dpi = Some(48.0))),
            50.8,
            1e-9,
        );
    }
}

#[test]
fn shapes_and_curves_are_kept_as_drawn() {
    let smoothed = |body: &str| outlines(&read(page(body), &Options::default()));
    assert_same_shape(&smoothed("<circle cx='50' cy='50' r='45'/>"), &[circle((50.0, 50.0), 45.0)], 0.0006);
    assert_same_shape(
        &smoothed("<path d='M5 50a45 45 0 1 0 90 0 45 45 0 10-90 0'/>"),
        &[circle((50.0, 50.0), 45.0)],
        0.0006,
    );
    assert_same_shape(
        &smoothed("<rect x='5' y='5' width='90' height='90' rx='60'/>"),
        &[circle((50.0, 50.0), 45.0)],
        0.0006,
    );
    assert_same_shape(
        &smoothed("<rect width='20' height='10'/>"),
        &[line(&[(0.0, 100.0), (20.0, 100.0), (20.0, 90.0), (0.0, 90.0), (0.0, 100.0)])],
        0.0,
    );
    let data = "M5 5L20 5Q30 5 30 20T40 40C50 40 50 60 60 60s10 10 20 0Z";
    let mut wanted = fairline::kurbo::BezPath::from_svg(data).unwrap();
    wanted.apply_affine(fairline::kurbo::Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, 100.0]));
    assert_same_shape(&smoothed(&format!("<path d='{data}'/>")), &flat_path(&wanted), 1e-4);
}

#[test]
fn clips_cut_curves_and_fills() {
    let clip = "<clipPath id='c'><circle cx='50' cy='50' r='20'/></clipPath>";
    assert_same_shape(
        &drawn(&format!("{clip}<path clip-path='url(#c)' d='M0 50H100'/>")),
        &[line(&[(30.0, 50.0), (70.0, 50.0)])],
        0.002,
    );
    let filled = drawn(&format!(
        "{clip}<rect clip-path='url(#c)' x='5' y='5' width='90' height='90' fill='red' stroke='none'/>"
    ));
    assert_same_shape(&filled, &[circle((50.0, 50.0), 20.0)], 0.005);
    let half = drawn(
        "<clipPath id='c' clipPathUnits='objectBoundingBox'><rect x='.5' y='-1' width='2' height='3'/></clipPath><path clip-path='url(#c)' d='M20 20L60 40'/>",
    );
    assert_same_shape(&half, &[line(&[(40.0, 70.0), (60.0, 60.0)])], 1e-3);
    let arc = drawn(
        "<clipPath id='c'><rect x='50' width='50' height='100'/></clipPath><circle clip-path='url(#c)' cx='50' cy='50' r='20'/>",
    );
    assert_eq!((arc.len(), bounds(&arc).round()), (1, fairline::kurbo::Rect::new(50.0, 30.0, 70.0, 70.0)));
}

#[test]
fn dashes_and_markers_are_drawn_where_a_viewer_shows_them() {
    let dashes = drawn("<path transform='scale(2)' stroke-dasharray='10 5' d='M0 10H25'/>");
    assert_same_shape(
        &dashes,
        &[line(&[(0.0, 80.0), (20.0, 80.0)]), line(&[(30.0, 80.0), (50.0, 80.0)])],
        1e-5,
    );
    assert_same_shape(
        &drawn("<path pathLength='10' stroke-dasharray='5' d='M0 10H80'/>"),
        &[line(&[(0.0, 90.0), (40.0, 90.0)])],
        1e-5,
    );
    let marker = "<marker id='m' orient='auto' overflow='visible' markerUnits='userSpaceOnUse'><path d='M0 0H5'/></marker>";
    let drawing = read(
        page(&format!("{marker}<polyline marker-end='url(#m)' points='10,50 40,20 70,50'/>")),
        &Options::default(),
    );
    let [curve, mark] = drawing.paths().map(|path| path.curve).collect::<Vec<_>>()[..] else {
        panic!("not two paths")
    };
    assert_near(mark.at(0, 0.0).unwrap().tangent[1], curve.at(1, 1.0).unwrap().tangent[1], 1e-3);
}

#[test]
fn layers_come_from_labels_then_groups_then_colours() {
    let layers = |body: String| {
        read(page(&body), &linear()).paths().map(|path| path.layer.to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(
        layers(format!(
            "<g id='all'><g inkscape:groupmode='layer' inkscape:label='Cut &amp; fold'>{ELBOW}</g>{ELBOW}</g>"
        )),
        ["Cut & fold", "drawing"]
    );
    assert_eq!(layers(format!("<g id='a'><g id='inner'>{ELBOW}</g></g><g id='b'>{ELBOW}</g>")), ["a", "b"]);
    assert_eq!(layers(format!("<g stroke='red'>{ELBOW}</g>{ELBOW}")), ["#ff0000", "#000000"]);
    assert_eq!(
        read(page("<circle r='9' cx='9' cy='9' stroke='none' fill='teal'/>"), &linear())
            .paths()
            .next()
            .unwrap()
            .colour,
        Some(Colour([0, 128, 128]))
    );
}

#[test]
fn modern_colours_are_understood_and_never_lose_a_shape() {
    let colour = |style: &str| {
        let drawing = read(
            page(&format!(
                "<style>svg {{ --pen: #00f }} /* a; b */</style><path color='blue' style='{style}' d='M1 1H9'/>"
            )),
            &linear(),
        );
        (drawing.paths().next().unwrap().colour.unwrap().to_string(), crate::support::doubts(&drawing))
    };
    let blues = [
        "light-dark(rgb(0, 0, 255), white)",
        "blue;stroke:color(display-p3 0 0 1)",
        "rgb(0 0 255 / 50%)",
        "currentcolor",
        "var(--pen)",
        "var(--none, blue) !important",
        "#00f icc-color(a, 1)",
    ];
    blues
        .into_iter()
        .for_each(|blue| assert_eq!(colour(&format!("stroke:{blue}")), ("#0000ff".into(), 0), "{blue}"));
    assert_eq!(colour("stroke:var(--none)"), ("#000000".into(), 1));
}

#[test]
fn whatever_cannot_be_drawn_is_named() {
    assert_eq!(said(""), "");
    assert_has(
        &said("\n<image id='photo' href='photo.png' width='9' height='9'/>"),
        "line 2, <image id=\"photo\">: an image",
    );
    assert_has(
        &said("<mask id='m'><rect width='9' height='9' fill='grey'/></mask><circle mask='url(#m)' r='5'/>"),
        "a mask",
    );
    assert_has(
        &said("<filter id='f'><feGaussianBlur stdDeviation='1'/></filter><circle filter='url(#f)' r='5'/>"),
        "a filter",
    );
    assert_has(&said("<rect width='100%' height='100%' fill='white' stroke='none'/>"), "background");
    assert_has(&said("<circle cx='300' r='5'/>"), "off the page");
    assert_has(&said("<path d='M50 50H130'/>"), "30.0 mm over the edge");
    assert_has(&said("<style>[id^=guide] { display: none }</style>"), "[id^=guide]");
    assert_has(&said("<style>@media print { path { stroke: red } }</style>"), "@media");
    assert_has(&said("<circle r='5' transform='translate(2,NaN)'/>"), "NaN");
    assert_has(&said("<flowRoot/>"), "flowed text");
    assert_has(&said("<use href='#gone'/>"), "does not have");
}

#[test]
fn text_becomes_outlines_or_a_warning() {
    let drawing =
        read(page(&format!("{ELBOW}<text x='10' y='90' font-size='20'>Lo</text>")), &Options::default());
    let has_no_font = drawing.omissions().iter().any(|warning| warning.message().contains("no font"));
    assert_eq!(drawing.paths().len(), if has_no_font { 1 } else { 4 });
}

#[test]
fn a_fault_names_its_element() {
    for body in [
        "\n\n<path id='p' d='M0 0L5 5L9'/>",
        "\n\n<polyline id='p' points='0,0 5,5 9'/>",
        "\n\n<circle id='p' r='big'/>",
        "\n\n<path id='p' d='M0 0L1e12 5'/>",
    ] {
        let error = try_read(page(body), &linear()).unwrap_err();
        assert!(
            matches!(error.place(), Some(Place::Element { line: 3, id: Some(id), .. }) if id == "p"),
            "{error}"
        );
    }
    assert_has(try_read(page("<g/>"), &linear()).unwrap_err().message(), "nothing to draw");
    assert_has(try_read("<html><body/></html>", &linear()).unwrap_err().message(), "not SVG");
}

#[test]
fn no_other_file_is_opened() {
    let folder = Folder::new();
    folder.save("other.svg", page("<circle id='c' cx='50' cy='50' r='9'/>"));
    folder.save("hide.css", "polyline { display: none }");
    let links = "<image href='other.svg' width='100' height='100'/><use href='other.svg#c'/><style>@import 'hide.css';</style>";
    folder.save("in.svg", page(&format!("{ELBOW}{links}")));
    let run = folder.run("in.svg --to json --curve linear");
    assert_eq!(
        (run.code, run.out.matches("segments").count(), run.err.matches("warning").count()),
        (0, 1, 3),
        "{}",
        run.err
    );
    folder.save(
        "entity.svg",
        format!("<!DOCTYPE svg [<!ENTITY other SYSTEM 'other.svg'>]>{}", page("&other;")),
    );
    folder.run("entity.svg").fails(1, &["entity"]);
}

#[test]
fn select_smooths_only_what_it_names() {
    let body = format!(
        "<g id='top'><polyline id='a' points='1,1 9,9 20,1'/></g><polyline class='x b' points='51,1 59,9 70,1'/><g stroke='red'>{ELBOW}</g>"
    );
    for preset in presets() {
        for (term, wanted) in [("#a", 0), ("top", 0), (".b", 1), ("red", 2), ("#f00", 2)] {
            let drawing = read(page(&body), &under(preset, |options| options.select = vec![term.into()]));
            let bent: Vec<bool> =
                drawing.paths().map(|path| path.curve.at(0, 0.9).unwrap().curvature.abs() > 1e-6).collect();
            assert_eq!(bent, [0, 1, 2].map(|index| index == wanted), "{term}");
        }
        assert_has(
            try_read(page(&body), &under(preset, |options| options.select = vec!["#z".into()]))
                .unwrap_err()
                .message(),
            "matches no",
        );
    }
}

#[test]
fn join_chains_lines_in_any_order_and_direction() {
    let joined = |body: &str| {
        read(page(body), &with(|options| (options.join, options.curve) = (Some(0.01), Family::Linear)))
    };
    let ring = joined(
        "<line x1='10' y1='10' x2='30' y2='10'/><path d='M10 10L20 30M20 30.005L30 10'/><path stroke='red' d='M30 10L50 10'/>",
    );
    assert_eq!(
        ring.paths().map(|path| (path.curve.segment_count(), path.curve.is_closed())).collect::<Vec<_>>(),
        [(3, true), (1, false)]
    );
    let cross = joined("<path d='M50 50H90M50 50V90M50 50H10M50 50V10'/>");
    assert_eq!(cross.paths().map(|path| path.curve.bounds().area()).collect::<Vec<_>>(), [0.0, 0.0]);
}

#[test]
fn a_long_run_of_lines_reads_as_the_same_lines_one_by_one() {
    let lines = |id: &str| -> String {
        let line = |k: u32| {
            let (x, id) = (f64::from(k) / 4.0 - 20.0, id.replace('N', &k.to_string()));
            format!("<line {id} class='a' x1='{x}' y1='1e1' y2=\"{}\" x2='{x}'/>\n", 20 + k % 7)
        };
        (0..600).map(line).collect()
    };
    let surroundings = [
        "RUN<polyline points='10 50 20 60 30 50'/>",
        "<style>.a { stroke: red; stroke-dasharray: 4 2 }</style><g transform='rotate(5)'>RUN</g>",
        "<defs><g id='run'>RUN</g></defs><use href='#run'/><use href='#run' x='7' y='30'/>",
        "<style>line:first-child { stroke: blue }</style><g>RUN</g>",
        "<g transform='translate(30)'><switch>RUN</switch></g>",
        "<!-- RUN --><path d='M10 10H20'/>",
    ];
    for around in surroundings {
        let [together, apart] = ["", "id='nN'"].map(|id| page(&around.replace("RUN", &lines(id))));
        let options = with(|options| options.margin = Some(5.0));
        let [first, second] = [&together, &apart].map(|text| read(text, &options));
        assert_same_points(&outlines(&first).concat(), &outlines(&second).concat(), 1e-9);
        assert!(first.paths().map(|path| path.colour).eq(second.paths().map(|path| path.colour)), "{around}");
        assert_eq!(first.warnings().len(), second.warnings().len());
        assert_has(&written(&first, Format::Svg, &options), &lines(""));
    }
}
