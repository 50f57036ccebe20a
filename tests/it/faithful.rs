//! Nothing of an SVG is misread, and nothing changes in silence.

use std::f64::consts::{PI, TAU};

use fairline::kurbo::{Rect, Size};
use fairline::{Corners, Fonts, Format, Options, Preset, Tension};

use crate::support::command::Folder;
use crate::support::geometry::*;
use crate::support::*;

const BARE: &str = "width='100mm' height='100mm' viewBox='0 0 100 100'";
const RING: &str = "<marker id='m' markerWidth='6' markerHeight='6' refX='3' refY='3' markerUnits='userSpaceOnUse'>\
                    <circle cx='3' cy='3' r='2'/></marker>";

fn file(root: &str, body: &str) -> String {
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' xmlns:inkscape='http://www.inkscape.org/namespaces/inkscape' {root}>{body}</svg>"
    )
}

fn drawn(text: String) -> Vec<Polyline> {
    outlines(&read(text, &linear()))
}

fn said(text: &str, options: &Options) -> String {
    warnings(&read(text, options), Format::Dxf, options)
}

fn polygon(sides: u32, radius: f64) -> String {
    let corner = |step| {
        let (sin, cos) = (f64::from(step) / f64::from(sides) * TAU).sin_cos();
        format!("{:.5},{:.5} ", 50.0 + radius * cos, 50.0 + radius * sin)
    };
    format!("<polygon points='{}'/>", (0..sides).map(corner).collect::<String>())
}

#[test]
fn reshaping_unasked_is_announced_for_every_format() {
    let folder = Folder::new();
    folder.save("box.svg", page("\n<path id='lid' d='M20 40H80V60H20Z'/>"));
    for format in ["svg", "dxf", "gcode", "hpgl", "json"] {
        let said = folder.run(&format!("box.svg --to {format}")).warnings();
        assert_eq!(said.matches("warning:").count(), 1, "{said}");
        for part in
            ["line 2, <path id=\"lid\">", "moves a straight line by", " mm near X 50.0", "fairline cut"]
        {
            assert_has(&said, part);
        }
    }
}

#[test]
fn reshaping_is_judged_by_distance_and_only_when_unasked() {
    // The arc over one side of a polygon is r(1 − cos(π/n)) high: 0.34 mm for 24 sides, and 0.02 for 100.
    assert_has(&said(&page(&polygon(24, 40.0)), &Options::default()), "by 0.34 mm");
    assert_eq!(said(&page(&polygon(100, 40.0)), &Options::default()), "");
    let tiny_square = format!("<rect x='5' y='5' width='90' height='90'/>{}", polygon(4, 0.3));
    assert_eq!(said(&page(&tiny_square), &Options::default()), "");
    for asked in [
        with(|options| options.tension = Some(Tension::Fraction(0.0))),
        with(|options| options.corners = Some(Corners::Auto)),
        Options::new(Preset::Plot),
        Options::new(Preset::Cut),
    ] {
        assert_eq!(said(&page(&polygon(8, 40.0)), &asked), "");
    }
    assert_eq!(said(include_str!("../../samples/whale.svg"), &Options::default()), "");
}

#[test]
fn a_lists_polygon_is_announced_as_an_svgs_is() {
    let ring = "[[20,40],[80,40],[80,60],[20,60],[20,40]]";
    let of_svg = said(&page("<path d='M20 40H80V60H20Z'/>"), &Options::default());
    let distance = &of_svg[of_svg.find("smoothing moves").unwrap()..of_svg.find(" near").unwrap()];
    let marked = format!(r#"{{"polygon": true, "points": {ring}}}"#);
    for text in ["POLYGON ((20 40, 80 40, 80 60, 20 60, 20 40))", &marked] {
        for preset in [Preset::Smooth, Preset::Plot, Preset::Cut] {
            let said = said(text, &Options::new(preset));
            [distance, "path 1", "--curve linear takes"].iter().for_each(|part| assert_has(&said, part));
        }
        for asked in [linear(), with(|options| options.corners = Some(Corners::Auto))] {
            assert_eq!(said(text, &asked), "");
        }
        assert_eq!(outlines(&read(text, &Options::default())), outlines(&read(ring, &Options::default())));
    }
    let map = |kind: &str| {
        said(
            &format!(r#"{{"type": "{kind}", "coordinates": [[[0,0],[0.001,0],[0,0.001],[0,0]]]}}"#),
            &Options::default(),
        )
    };
    assert_has(&map("Polygon"), "smoothing moves");
    assert!(!map("MultiLineString").contains("smoothing moves"));
    assert!(!said(ring, &Options::default()).contains("smoothing moves"));
}

#[test]
fn a_tolerance_that_finds_a_curve_far_from_the_lines_says_so() {
    let within = |tolerance| with(|options| options.tolerance = Some(tolerance));
    assert_has(&said(&page(&polygon(24, 40.0)), &within(0.05)), "takes a polygon for a curve");
    assert_eq!(said(&page(&polygon(24, 40.0)), &within(0.2)), "");
}

#[test]
fn a_marker_costs_no_accuracy() {
    let root = "width='1000mm' height='1000mm' viewBox='0 0 1000 1000' fill='none' stroke='black'";
    let text =
        file(root, &format!("{RING}<path d='M150 500A350 350 0 0 0 850 500A350 350 0 0 0 150 500Z'/>"));
    let ring = outlines(&read(text, &Options::default()));
    ring[0].iter().for_each(|point| assert_near(point.distance((500.0, 500.0).into()), 350.0, 0.002));

    let root = "width='100mm' height='100mm' viewBox='4000000 4000000 100 100' fill='none' stroke='black'";
    let far = file(
        root,
        &format!("{RING}<polyline points='4000010.1,4000010.1 4000030.12,4000040.37 4000050,4000010'/>"),
    );
    let drawing = read(far, &Options::default());
    assert_same_points(&joints(drawing.paths().next().unwrap().curve)[1..2], &line(&[(30.12, 59.63)]), 1e-6);
}

#[test]
fn markers_sit_on_every_kind_of_shape() {
    let text =
        page(&format!("{RING}<rect x='20' y='20' width='60' height='40' style='marker-mid:url(#m)'/>"));
    let rings = [(80.0, 80.0), (80.0, 40.0), (20.0, 40.0)].map(|centre| circle(centre, 2.0));
    assert_same_shape(&drawn(text.clone())[1..], &rings, 0.002);
    assert_eq!(said(&text, &linear()), "");
}

#[test]
fn a_dot_is_drawn_only_where_its_cap_shows_it() {
    for (paint, count) in [("round", 2), ("square", 2), ("butt", 1)] {
        for dot in ["M20 25z", "M20 25 Z", "m0-55z"] {
            let body = format!("<path stroke-linecap='{paint}' d='M20 40V80{dot}'/>");
            let lines = drawn(page(&body));
            assert_eq!(lines.len(), count, "{body}");
            lines[1..].iter().for_each(|dot| {
                assert_eq!(bounds(std::slice::from_ref(dot)), Rect::new(20.0, 75.0, 20.0, 75.0))
            });
        }
    }
    let dotted = |cap: &str| {
        drawn(page(&format!(
            "<path d='M10 50H85' stroke-dasharray='0 10' stroke-linecap='{cap}'/><path d='M9 9H20'/>"
        )))
    };
    assert_eq!((dotted("butt").len(), dotted("round").len()), (1, 9));
}

#[test]
fn a_fill_closes_its_outline_with_a_straight_edge_after_smoothing() {
    let data = "d='M10 90L10 50L40 90'";
    assert_near(total_length(&drawn(file(BARE, &format!("<path fill='black' {data}/>")))), 120.0, 1e-9);
    let [filled, stroked] = ["fill='red' stroke='none'", "fill='red'"]
        .map(|paint| outlines(&read(page(&format!("<path {paint} {data}/>")), &Options::default())));
    let closing = line(&[(40.0, 10.0), (10.0, 10.0)]);
    assert_same_shape(&filled, &[stroked[0].clone(), closing], 1e-4);
    assert_eq!(stroked[0].last(), Some(&(40.0, 10.0).into()));
}

#[test]
fn a_fill_without_an_area_is_invisible() {
    let body = "<g stroke='none' fill='red'><line x1='9' y1='9' x2='30' y2='40'/><path d='M1 1L5 5L9 9'/></g><circle cx='50' cy='50' r='5'/>";
    assert_same_shape(&drawn(page(body)), &[circle((50.0, 50.0), 5.0)], 0.002);
}

#[test]
fn a_file_that_states_no_paint_is_its_lines() {
    let body =
        "<polyline points='10,90 10,50 40,90'/><path d='M50 90V50L80 90'/><line x2='20' y1='5' y2='5'/>";
    assert_near(total_length(&drawn(file(BARE, body))), 200.0, 1e-9);
}

#[test]
fn a_file_without_a_page_loses_nothing() {
    let lines = drawn(file("stroke='black'", "<path d='M-96 -96H0'/><path d='M0 96H96'/>"));
    assert_same_shape(&lines, &[line(&[(0.0, 50.8), (25.4, 50.8)]), line(&[(25.4, 0.0), (50.8, 0.0)])], 1e-9);
}

#[test]
fn lengths_take_every_unit_of_css() {
    for (size, wanted) in [
        ("width='4em' height='2rem' font-size='5'", (20.0, 32.0)),
        ("width='4em' height='4ex' style='font: bold 10px serif'", (40.0, 20.0)),
        ("width='10vw' height='20vh'", (10.0, 20.0)),
        ("width='10vmin' height='20vmax'", (10.0, 20.0)),
        ("width='.25in' height='15pt'", (24.0, 20.0)),
    ] {
        let got = bounds(&drawn(page(&format!("<rect x='9' y='9' {size}/>")))).size();
        assert!((got - Size::from(wanted)).to_vec2().hypot() < 1e-9, "{size} gives {got}");
    }
}

#[test]
fn an_auto_or_negative_radius_takes_the_other() {
    for radii in ["rx='auto' ry='20'", "rx='20' ry='-3'", "ry='20'"] {
        for shape in ["ellipse cx='50' cy='50'", "rect x='30' y='30' width='40' height='40'"] {
            assert_same_shape(
                &drawn(page(&format!("<{shape} {radii}/>"))),
                &[circle((50.0, 50.0), 20.0)],
                0.002,
            );
        }
    }
}

#[test]
fn fontconfigs_families_are_the_generic_ones() {
    let text = |family: &str| {
        page(&format!("<path d='M1 1H9'/><text x='10' y='50' style='font-family:{family}'>Lo</text>"))
    };
    assert_eq!(drawn(text("Sans")), drawn(text("sans-serif")));
    assert_eq!(said(&text("Sans"), &linear()), said(&text("sans-serif"), &linear()));
}

/// On a system without fonts, the test above compares two drawings that both lack the text.
#[test]
#[ignore = "needs the package fonts-dejavu-core"]
fn text_is_drawn_in_the_systems_fonts() {
    for family in ["Sans", "sans-serif"] {
        let text = page(&format!("<text x='10' y='50' style='font-family:{family}'>Lo</text>"));
        assert_eq!(drawn(text).len(), 3, "{family}");
    }
}

#[test]
fn a_caller_may_supply_the_fonts() {
    let text = page("<path d='M1 1H9'/><text x='10' y='50' font-size='20'>Lo</text>");
    let only = |files: Vec<Vec<u8>>| with(|options| options.fonts = Fonts::from_files(files));
    assert_eq!(read(&text, &only(vec![b"no font".to_vec()])).paths().len(), 1);
    assert_has(&said(&text, &only(Vec::new())), "no font was found");
}

#[test]
#[ignore = "needs the package fonts-dejavu-core"]
fn text_is_drawn_in_a_supplied_font() {
    let font = std::fs::read("/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf").unwrap();
    let options = with(|options| options.fonts = Fonts::from_files([font]));
    let lines = outlines(&read(page("<text x='10' y='50' font-size='20'>ll</text>"), &options));
    // This font advances 1233 of its 2048 units.
    assert_near(bounds(&lines[1..]).x0 - bounds(&lines[..1]).x0, 20.0 * 1233.0 / 2048.0, 1e-3);
}

#[test]
fn a_background_inside_a_clip_of_the_page_is_a_background() {
    let body = "<g clip-path='url(#c)'><rect width='100' height='100' fill='white'/><circle cx='50' cy='50' r='20' fill='none' stroke='black'/></g>\
                <clipPath id='c'><rect width='100' height='100'/></clipPath>";
    assert_near(total_length(&drawn(file(BARE, body))), 40.0 * PI, 0.01);
}

#[test]
fn a_background_grows_with_the_page() {
    let clipped = "<clipPath id='c'><rect width='100' height='100'/></clipPath><g clip-path='url(#c)'>";
    for (before, background, after) in [
        ("", "rect width='100' height='100'", ""),
        ("", "rect width='100%' height='100%'", ""),
        ("", "path d='M0 0H100V100H0Z'", ""),
        ("", "polygon points='0,0 100,0 100,100 0,100'", ""),
        (clipped, "rect width='100' height='100'", "</g>"),
    ] {
        let text = page(&format!(
            "{before}<{background} fill='navy' stroke='none'/><circle cx='50' cy='50' r='9'/>{after}"
        ));
        for options in [
            with(|options| options.margin = Some(10.0)),
            with(|options| options.fit = Some((200.0, 20.0).into())),
        ] {
            let again = read(written(&read(&text, &options), Format::Svg, &options), &linear());
            assert_eq!(again.paths().len(), 1, "{background}");
            assert_has(again.omissions()[0].message(), "background");
        }
    }
}

#[test]
fn join_keeps_fills_apart() {
    let text = page(
        "<polyline fill='red' points='10,10 30,40 50,10'/><polyline fill='blue' points='50,10 70,40 90,10'/>",
    );
    let options = with(|options| options.join = Some(0.01));
    assert_eq!(written(&read(text, &options), Format::Svg, &options).matches("<path").count(), 2);
}

#[test]
fn dashes_come_in_the_order_of_their_path() {
    let lines = drawn(page("<path stroke-dasharray='10 5' d='M5 10H95'/>"));
    assert_eq!(
        lines.iter().map(|dash| dash[0].x.round()).collect::<Vec<_>>(),
        [5.0, 20.0, 35.0, 50.0, 65.0, 80.0]
    );
}

#[test]
fn a_clip_in_css_is_named() {
    assert_has(&said(&page("<path style='clip-path: circle(20%)' d='M5 10H95'/>"), &linear()), "circle(20%)");
}

#[test]
fn pixels_of_another_size_get_a_warning() {
    let square = "<rect x='50' y='50' width='354' height='354'/>";
    let affinity = "xmlns:serif='http://www.serif.com/' width='100%' height='100%' viewBox='0 0 1182 1182'";
    for (root, advice) in
        [("inkscape:version='0.48.5' width='210mm' height='297mm'", "--dpi 90"), (affinity, "--dpi")]
    {
        assert_has(&said(&file(root, square), &linear()), advice);
        assert_eq!(said(&file(root, square), &with(|options| options.dpi = Some(90.0))), "");
    }
    let in_millimetres = "inkscape:version='0.91' width='210mm' height='297mm' viewBox='0 0 744 1052'";
    assert_eq!(said(&file(in_millimetres, square), &linear()), "");
}

#[test]
fn affinitys_groups_in_an_artboard_are_layers() {
    let body =
        "<g id='Artboard1'><g><g id='cut'><path d='M1 1H9'/></g><g id='score'><path d='M1 5H9'/></g></g></g>";
    let drawing =
        read(file(&format!("xmlns:serif='http://www.serif.com/' {BARE} stroke='red'"), body), &linear());
    assert_eq!(drawing.paths().map(|path| path.layer).collect::<Vec<_>>(), ["cut", "score"]);
}
