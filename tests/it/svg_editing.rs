//! SVG to SVG changes geometry and nothing else.

use fairline::kurbo::Size;
use fairline::{Format, Options, Origin};

use crate::support::geometry::*;
use crate::support::*;

const ZIGZAG: &str = "points='10,10 30,40 50,10'";

fn edited(text: &str, options: &Options) -> String {
    written(&read(text, options), Format::Svg, options)
}

/// The edited file, read as it is, shows what every other output shows.
#[track_caller]
fn assert_one_curve(text: &str, options: &Options) {
    assert_same_shape(
        &outlines(&read(edited(text, options), &linear())),
        &outlines(&read(text, options)),
        0.003,
    );
}

#[test]
fn every_other_byte_stays() {
    let around = |shape: &str| {
        format!(
            "<?xml version='1.0'?>\r\n<!-- é -->{}\n",
            page(&format!(
                "<metadata><x:y xmlns:x='u'/></metadata>\t<rect  width = '5' height='5'/>{shape}<polyline display='none' {ZIGZAG}/>"
            ))
        )
    };
    let result = edited(
        &around(&format!("<polyline id='p'\n  {ZIGZAG} class=\"k\"><title>polyline</title></polyline >")),
        &Options::default(),
    );
    assert_eq!(
        result,
        around(
            "<path id='p'\n  d='M10,10C16.667,25 23.333,40 30,40C36.667,40 43.333,25 50,10' class=\"k\"><title>polyline</title></path >"
        )
    );
}

#[test]
fn converting_only_changes_nothing() {
    let text = page(&format!("<polygon {ZIGZAG}/><path d='m1 1 2 2 3 0z'/>"));
    assert_eq!(edited(&text, &linear()), text);
    let curves = page("<circle cx='9' cy='9' r='5'/>");
    assert_has(
        &warnings(&read(&curves, &Options::default()), Format::Svg, &Options::default()),
        "nothing was smoothed",
    );
}

#[test]
fn curved_subpaths_keep_their_bytes_and_their_place() {
    let text =
        page("<path d='M1 1q5 5 9 0 m5 5 10 10 10-10 m.5.5 1 1c1 1 2 2 3 0 m1 1h5 m0 5 5 5 5-5z l0 9'/>");
    let result = edited(&text, &Options::default());
    ["d='M1 1q5 5 9 0 M15,6C", "M35.5,6.5 l1 1c1 1 2 2 3 0 m1 1h5 M"]
        .into_iter()
        .for_each(|part| assert_has(&result, part));
    assert_one_curve(&text, &Options::default());
}

#[test]
fn the_edit_and_the_machine_get_one_curve() {
    let text = page(&format!(
        "<defs><polygon id='a' {ZIGZAG}/></defs><use href='#a' transform='scale(1 .3)'/><use href='#a' transform='translate(60 30) rotate(70)'/>\
         <g transform='skewX(20) scale(.01)'><polyline points='1000,5000 3000,9000 5000,6000'/></g>\
         <line x1='70%' y1='10%' x2='80' y2='20'/><line x1='80' y1='20' x2='90' y2='10'/><circle cx='50%' cy='50%' r='5%'/>\
         <symbol id='s' viewBox='0 0 9 9'><rect x='1' y='1' width='7' height='7'/></symbol><use href='#s'/><svg viewBox='0 0 9 9'><path d='M2 2H5'/></svg>"
    ));
    let changes: [fn(&mut Options); 6] = [
        |_| {},
        |options| options.scale = Some(2.5),
        |options| (options.fit, options.margin) = (Some(Size::new(300.0, 120.0)), Some(10.0)),
        |options| options.margin = Some(7.0),
        |options| options.origin = Some(Origin::BottomLeft),
        |options| (options.join, options.tolerance) = (Some(0.01), Some(0.2)),
    ];
    for preset in presets() {
        for change in changes {
            assert_one_curve(&text, &under(preset, change));
        }
        assert_one_curve(
            &text.replace("width='100mm' height='100mm'", ""),
            &under(preset, |options| options.dpi = Some(72.0)),
        );
    }
}

#[test]
fn lengths_with_units_keep_their_size_under_another_dpi() {
    let (text, options) = (
        page("<rect x='1cm' y='1cm' width='50mm' height='2in'/>").replace("viewBox='0 0 100 100'", ""),
        with(|options| options.dpi = Some(72.0)),
    );
    assert_near(read(&text, &options).bounds().width(), 50.0, 1e-9);
    assert_one_curve(&text, &options);
}

#[test]
fn a_smoothed_star_is_no_longer_a_star_to_inkscape() {
    let star = "<path xmlns:s='http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd' s:type='star' d='M10 10 30 40 50 10z'/>";
    assert_has(&edited(&page(star), &Options::default()), ".dtd' d='M10,10C");
}

#[test]
fn strokes_of_different_widths_are_not_joined() {
    let text = page("<path stroke-width='2' d='M10 10 30 40'/><path d='M30 40 50 10'/>");
    assert_eq!(edited(&text, &with(|options| options.join = Some(0.01))), text);
}

#[test]
fn a_style_sheet_that_selects_by_tag_still_applies() {
    let text = page(&format!(
        "<style>g > polyline {{ stroke: red }} path {{ fill: blue; display: none }}</style><g><polyline style='opacity:.5' {ZIGZAG}/></g>"
    ));
    let result = edited(&text, &Options::default());
    assert_has(&result, "style='opacity:.5;stroke:red;display:inline;fill:inherit'");
    assert_eq!(
        read(result, &linear()).paths().map(|path| path.layer.to_owned()).collect::<Vec<_>>(),
        ["#ff0000"]
    );
}

#[test]
fn joined_lines_become_one_unfilled_path() {
    let text = page(
        "<g fill='red'><line id='a' x1='10' y1='10' x2='30' y2='40'/><line x1='30' y1='40' x2='50' y2='10'/></g>",
    );
    let result = edited(&text, &with(|options| options.join = Some(0.01)));
    assert_has(
        &result,
        "<g fill='red'><path style='fill:none' id='a' d='M10,10C16.667,25 23.333,40 30,40C36.667,40 43.333,25 50,10'/></g>",
    );
}

#[test]
fn the_encoding_stays() {
    let text = page(&format!("<title>Größe</title><polyline {ZIGZAG}/>"));
    let encodings: [fn(&str) -> Vec<u8>; 2] = [
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| {
            format!("<?xml version='1.0' encoding='ISO-8859-1'?>{text}").chars().map(|c| c as u8).collect()
        },
    ];
    for encode in encodings {
        let result = read(encode(&text), &Options::default())
            .write(Format::Svg, &Options::default())
            .unwrap()
            .into_bytes();
        assert_eq!(result, encode(&edited(&text, &Options::default())));
    }
}

#[test]
fn geometry_from_entities_is_edited_too() {
    let entities =
        format!("<!DOCTYPE svg [<!ENTITY p '5,5 20,30 40,5'><!ENTITY shape \"<polyline {ZIGZAG}/>\">]>");
    assert_one_curve(
        &(entities + &page("<polyline points='&p;'/>&shape;<g transform='translate(30 30)'>&shape;</g>")),
        &Options::default(),
    );
}

#[test]
fn a_tolerance_refits_a_path_of_many_small_curves() {
    let dense = edited(
        &page(&format!(
            "<polygon points='{}'/>",
            circle((50.0, 50.0), 30.0)
                .iter()
                .step_by(40)
                .map(|p| format!("{},{} ", p.x, p.y))
                .collect::<String>()
        )),
        &Options::default(),
    );
    let fewer = edited(&dense, &with(|options| options.tolerance = Some(0.1)));
    assert!(dense.matches('C').count() == 100 && fewer.matches('C').count() <= 6, "{fewer}");
    assert_same_shape(&outlines(&read(fewer, &linear())), &[circle((50.0, 50.0), 30.0)], 0.102);
}
