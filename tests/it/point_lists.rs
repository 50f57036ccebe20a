//! Lists and JSON as people save them.

use std::io::Write;

use fairline::kurbo::Point;
use fairline::{Decimal, Drawing, Format, Options, Place, Unit};

use crate::support::geometry::*;
use crate::support::*;

const POINTS: [(f64, f64); 3] = [(1.25, 2.0), (-0.5, 14.0), (30.0, 7.75)];
const CLEAN: &str = "x,y\n1.25,2\n-0.5,14\n30,7.75\n";

fn paths(drawing: &Drawing) -> Vec<Vec<Point>> {
    drawing.paths().map(|path| joints(path.curve)).collect()
}

fn sizes(content: &str) -> Vec<usize> {
    paths(&read(content, &linear())).iter().map(Vec::len).collect()
}

fn said(content: &str) -> String {
    warnings(&read(content, &linear()), Format::Json, &linear())
}

#[test]
fn every_form_gives_the_same_points() {
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    zipped.write_all(CLEAN.as_bytes()).unwrap();
    let marked = format!("\u{feff}{CLEAN}");
    let encoded = [
        zipped.finish().unwrap(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        CLEAN.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        b"Gr\xf6\xdfe 12\nX;Y\n1,25;2\n-0,5;14\n30;7,75".to_vec(),
    ];
    let texts = [
        &marked,
        &CLEAN.replace('\n', "\r"),
        &CLEAN.replace('\n', "\r\r\n"),
        &CLEAN.replace('\n', "\n\n"),
        &CLEAN.replace(',', "\t"),
        "  1.25   2\n\u{2212}.5 1.4e1\n+30 775E-2",
        "sep=|\nx|y\n1.25|2\n-0.5|14\n30|7.75\n",
        "\"1,25\",\"2\"\n\"-0,5\",\"14\"\n\"30\",\"7,75\"\n",
        "id,note,Y [mm],X [mm]\n1,\"a, b\",2,1.25\n2,,14,-0.5\n3,c,7.75,30\n",
        ",x,,y,\n,1.25,,2,\n,-0.5,,14,\n,30,,7.75,\n,,,,\n",
        "Section 0012\n# t x y\n0 1.25 2\n# halfway\n1 -0.5 14\n2 30 7.75\n",
        "[1.25, 2],\n[-0.5, 14],\n[30, 7.75]\n",
        "(1.25, 2) (-0.5, 14) (30, 7.75)",
        "1.25,2 -0.5,14 30,7.75",
        r#"{"x": {"2": 1.25, "9": -0.5, "10": 30}, "y": {"2": 2, "9": 14, "10": 7.75}}"#,
        "pts = [(1.25, 2),\n (-0.5, 14),\n (30, 7.75)]\n",
        "const pts = [[1.25,2],\n[-0.5,14],\n[30,7.75]];",
        "array([[ 1.25,  2.  ],\n       [-0.5 , 14.  ],\n       [30.  ,  7.75]])",
        "[[ 1.25  2.  ]\n [-0.5  14.  ]\n [30.    7.75]]\n",
        "P = [1.25 2; -0.5 14; 30 7.75];",
        ",0,1\n0,1.25,2.0\n1,-0.5,14.0\n2,30.0,7.75\n",
        "\"\",\"V1\",\"V2\"\n\"1\",1.25,2\n\"2\",-0.5,14\n\"3\",30,7.75\n",
        "\"x\" \"y\"\n\"1\" 1.25 2\n\"2\" -0.5 14\n\"3\" 30 7.75\n",
        "[[[1.25, 2], [-0.5, 14], [30, 7.75]]]",
        "{\"x\": 1.25, \"y\": 2}\n{\"x\": -0.5, \"y\": 14}\n{\"y\": 7.75, \"x\": 30}\n",
        "{\"points\": [{\"x\": 1.25, \"y\": 2}, {\"x\": -0.5, \"y\": 14}, {\"x\": 30, \"y\": 7.75}]}",
    ];
    for content in encoded.into_iter().chain(texts.map(|text| text.as_bytes().to_vec())) {
        let shown = String::from_utf8_lossy(&content).into_owned();
        for preset in presets() {
            let drawing = try_read(&content, &linear_under(preset))
                .unwrap_or_else(|error| panic!("{shown:?}: {error}"));
            assert_eq!(paths(&drawing), [line(&POINTS)], "{shown:?}");
        }
    }
}

#[test]
fn a_bad_row_is_an_error_on_its_line() {
    let cases = [
        ("x,y\n0,0\n1,l\n2,2\n", 3),
        ("0 0\n1 1\n2\n3 3\n", 3),
        ("x,y\r0,0\r1,1\r2,nan\r", 4),
        ("x,y\n0,0\n1,1\noops,no\n2,2\n", 4),
        ("x,y\n0,0\n1,5,2\n3,3\n", 3),
        ("x,y,tension\n0,0,0\n1,1,7\n", 3),
        ("x,y\n0,0\n1,1\n2,", 4),
    ];
    for (content, line) in cases {
        assert_eq!(
            try_read(content, &linear()).unwrap_err().place(),
            Some(&Place::Line(line)),
            "{content:?}"
        );
    }
    let long = format!("{}1 x\n2 2\n", "1 2\n3 4\n".repeat(100_000));
    assert_eq!(try_read(long, &linear()).unwrap_err().place(), Some(&Place::Line(200_001)));
}

#[test]
fn rows_group_by_blank_lines_ids_and_layers() {
    assert_eq!(sizes("0 0\n9 1\n2 2\n\n5 5\n6 6\n"), [3, 2]);
    assert_eq!(sizes("stroke,x,y\na,0,0\na,9,1\nb,2,2\nb,5,5\nb,6,6\n"), [2, 3]);
    assert_eq!(sizes("id,x,y\n1,0,0\n2,9,1\n3,2,2\n"), [3]);
    let drawing = read("x,y,layer\n0,0,cut\n9,1,cut\n2,2,<ink>\n5,5,<ink>\n", &linear());
    assert_eq!(drawing.paths().map(|path| path.layer).collect::<Vec<_>>(), ["cut", "<ink>"]);
}

#[test]
fn doubts_name_the_option_that_settles_them() {
    assert_has(&said("0 0 5\n9 1 6\n2 2 7\n4 4 8\n"), "--columns");
    assert_has(&said("x_m,y_m\n0,0\n9,1\n"), "--units m");
    assert_has(&said("0 0\n9 1\nTaken from the second rib.\n"), "line 3");
    assert_has(&said("0 0\n1 0.5\n"), "--scale");
    assert_has(&said("start 0 0\n9 1\n2 2\n"), "taken as a title");
    assert_has(&said("0,1\n1.5,2.0\n9.0,1.0\n"), "pandas");
    assert_has(&said("X (ft),Y (ft)\n0,0\n9,1\n"), "--scale");
    assert_has(&said("x;y\n1.250;2.000\n950;1.100\n"), "--decimal");
    assert_has(&said("0 0\n\n9 1\n2 2\n"), "path 1: a blank line");
    assert_eq!(said(CLEAN), "");
    let thousands = "1,250\t2,000\n3,500\t4,750\n";
    assert_has(
        &try_read(thousands, &linear()).map_or_else(|error| error.to_string(), |_| said(thousands)),
        "--decimal",
    );
    assert_eq!(read(thousands, &with(|options| options.decimal = Some(Decimal::Comma))).bounds().x0, 1.25);
}

#[test]
fn columns_units_and_axes_are_as_told() {
    let told = |columns: &str| {
        with(|options| {
            (options.columns, options.units, options.y_down) =
                (Some(columns.parse().unwrap()), Some(Unit::Cm), true)
        })
    };
    for columns in ["3,2", "east,north", "y=north,x=3", "_,y,x"] {
        assert_eq!(
            paths(&read("n,north,east\n1,2,3\n2,4,5\n", &told(columns))),
            [line(&[(30.0, -20.0), (50.0, -40.0)])],
            "{columns}"
        );
    }
}

#[test]
fn both_airfoil_layouts_give_one_outline_with_a_sharp_tail() {
    let side = |sign: f64| {
        (0..=10)
            .map(move |step| (f64::from(step) / 10.0).powi(2))
            .map(move |x| format!("{x:.5} {:.5}\n", sign * 0.15 * x.sqrt() * (1.0 - x)))
    };
    let selig: String =
        ["FOIL 0012\n".to_owned()].into_iter().chain(side(1.0).rev()).chain(side(-1.0).skip(1)).collect();
    let lednicer = format!(
        "FOIL 0012\n 11.  11.\n\n{}\n{}",
        side(1.0).collect::<String>(),
        side(-1.0).collect::<String>()
    );
    let [selig, lednicer] =
        [selig, lednicer].map(|text| read(text, &with(|options| options.scale = Some(100.0))));
    assert_same_shape(&outlines(&selig), &outlines(&lednicer), 1e-9);
    let curve = lednicer.paths().next().unwrap().curve;
    let tail = curve.segments().find(|cubic| cubic.p0.x == 100.0).unwrap();
    assert!(lednicer.paths().len() == 1 && curve.is_closed() && tail.p0 == tail.p1);
}

#[test]
fn degrees_are_projected_so_that_a_square_stays_square() {
    let polygon = r#"{"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [[[10, 60], [10.02, 60], [10.02, 60.01], [10, 60.01], [10, 60]]]}}"#;
    for content in [polygon, "lat,lon\n60,10\n60,10.02\n60.01,10.02\n60.01,10\n60,10\n"] {
        let drawing = read(content, &linear());
        assert_near(drawing.bounds().width() / drawing.bounds().height(), 1.0, 0.01);
        assert!(drawing.paths().all(|path| path.curve.is_closed()));
    }
}

#[test]
fn quick_draw_rows_have_y_down() {
    let drawing = read(
        r#"{"word": "tick", "drawing": [[[0, 10, 30], [10, 20, 0]], [[5, 6], [5, 5], [0, 40]]]}"#,
        &linear(),
    );
    let strokes = paths(&drawing);
    assert!(strokes.len() == 2 && strokes[0][1].y < strokes[0][0].y && strokes[0][2].y > strokes[0][0].y);
}

#[test]
fn our_json_reads_back_to_the_same_bytes() {
    for preset in presets() {
        let options = Options::new(preset);
        for content in [
            "x,y,z,layer\n0,0,1,\"a \"\"b\"\"\"\n9,1,2,\n3,8,0,\n0,0,1,\n".to_owned(),
            page("<polyline stroke='red' points='1,1 20,30 50,3'/>"),
        ] {
            let json = written(&read(content, &options), Format::Json, &options);
            assert_eq!(written(&read(&json, &options), Format::Json, &options), json);
        }
    }
}

fn layers(drawing: &Drawing) -> Vec<String> {
    drawing.paths().map(|path| path.layer.to_owned()).collect()
}

fn named_rows(name: &str) -> String {
    format!("x,y,layer\n0,0,{name}\n10,20,{name}\n")
}

#[test]
fn a_code_page_is_guessed_aloud_or_told() {
    let cases = [
        ("cp1251", encoding_rs::WINDOWS_1251, "Резка по контуру"),
        ("cp936", encoding_rs::GBK, "切割外轮廓线"),
        ("cp932", encoding_rs::SHIFT_JIS, "外形のカット線"),
        ("cp949", encoding_rs::EUC_KR, "바깥쪽 자르기"),
        ("latin-1", encoding_rs::WINDOWS_1252, "Größe außen"),
    ];
    for (label, charset, name) in cases {
        let bytes = charset.encode(&named_rows(name)).0.into_owned();
        let guessed = read(&bytes, &linear());
        assert_eq!(layers(&guessed), [name]);
        assert_has(&warnings(&guessed, Format::Json, &linear()), "--encoding");
        let told = read(&bytes, &with(|options| options.encoding = Some(label.to_owned())));
        assert_eq!((layers(&told), told.warnings().len()), (vec![name.to_owned()], 0));
    }
    assert!(read(b"Gr\xf6\xdfe\n0 0\n19 19\n", &linear()).warnings().is_empty());
    let unknown = try_read(CLEAN, &with(|options| options.encoding = Some("klingon".to_owned())));
    assert_has(unknown.unwrap_err().message(), "--encoding");
}

#[test]
fn a_stray_byte_leaves_the_rest_utf8() {
    let drawing = read([b"# caf\xe9\n", named_rows("Größe").as_bytes()].concat(), &linear());
    assert_eq!(layers(&drawing), ["Größe"]);
    assert_has(&warnings(&drawing, Format::Json, &linear()), "line 1");
}

#[test]
fn an_edited_svg_keeps_its_bytes_whatever_they_are() {
    let svg = page("<desc>@</desc><polyline points='1,1 20,30 50,3'/>");
    let (before, after) = svg.split_once('@').unwrap();
    let mixed = ["Größe ".as_bytes(), b"caf\xe9"].concat();
    // The second is Shift_JIS, with a character that has two codes.
    for words in
        [&mixed[..], b"\x8a\x4f\x8c\x60\x82\xcc\x83\x4a\x83\x62\x83\x67\xed\x40", b"\xd0\xe5\xe7\xea\xe0"]
    {
        let drawing = read([before.as_bytes(), words, after.as_bytes()].concat(), &Options::default());
        let edited = drawing.write(Format::Svg, &Options::default()).unwrap().into_bytes();
        assert!(edited.starts_with(&[before.as_bytes(), words, b"</desc><path"].concat()));
    }
}

#[test]
fn an_empty_row_within_a_path_gets_a_warning() {
    assert_has(&said("x,y,layer\n0,0,a\n\n10,20,a\n30,5,a\n50,40,a\n"), "path 1: a blank line leaves");
    assert_has(&said("x,y,path\n0,0,a\n5,5,a\n,,\n30,5,a\n50,40,a\n"), "path 2: a blank line starts");
    assert_eq!(said("x,y,layer\n0,0,dot\n\n10,20,a\n30,5,a\n"), "");
}

#[test]
fn a_cell_may_have_its_own_unit() {
    let forms = [
        "x,y\n0mm,0\n1cm,20mm\n1in,5 mm\n",
        "0 mm 0 mm\n1 cm 2 cm\n1 in 5 mm\n",
        "0;0\n0,01 m;2,0 cm\n1\";0,5cm\n",
        "0mm,0mm 1cm,2cm 72pt,5mm",
        r#"[["0mm", 0], ["1cm", "2 cm"], ["96px", "5mm"]]"#,
    ];
    for content in forms {
        for units in [None, Some(Unit::In)] {
            let drawing =
                read(content, &with(|options| (options.curve, options.units) = (linear().curve, units)));
            assert_same_shape(&paths(&drawing), &[line(&[(0.0, 0.0), (10.0, 20.0), (25.4, 5.0)])], 1e-9);
            assert_eq!(drawing.warnings(), [], "{content}");
        }
    }
    assert_has(&said("x,y\n1cm,2cm\n3,4\n"), "those without are read as mm");
    assert_has(&said("x,y,unit\n1,2,cm\n9,4,cm\n"), "column 3 says cm");
    assert_eq!(paths(&read("3mm,0,0\n3mm,9,9\n", &linear())), [line(&[(0.0, 0.0), (9.0, 9.0)])]);
    assert_eq!(try_read("x,y\n0,0\n1kg,2\n3,3", &linear()).unwrap_err().place(), Some(&Place::Line(3)));
}

#[test]
fn pasted_and_relaxed_json_is_read() {
    let forms = [
        "// by a script\n[{\"x\":1.25,\"y\":2},{\"x\":-0.5,\"y\":14},{\"x\":30,\"y\":7.75}]",
        "/* a\n b */\n[\n [\n1.25,\n2\n], // first\n[-0.5,14],[30,7.75],\n]",
        "Here are 3 points:\n\n```json\n{\"points\": [[1.25,2],[-0.5,14],[30,7.75]]}\n```\nEnjoy!\n",
        "```python\npts = [(1.25, 2), (-0.5, 14), (30, 7.75)]\n```",
        "Points\n{'closed': False, 'points': [[1.25,2],[-0.5,14],[30,7.75]]}",
        "[{x: 1.25, y: 2}, {x: -0.5, y: 14}, {x: 30, y: 7.75, note: \"// a, ]\"}]",
        &format!("```csv\n{CLEAN}```"),
        &format!("{CLEAN}```\n"),
    ];
    for content in forms {
        let drawing = try_read(content, &linear()).unwrap_or_else(|error| panic!("{content:?}: {error}"));
        assert_eq!(paths(&drawing), [line(&POINTS)], "{content:?}");
    }
    let error = try_read("# note\n```\n[{\"x\": 1,\n\"y\" 2}]\n```", &linear()).unwrap_err();
    assert_has(&error.to_string(), "line 4: the JSON");
}

#[test]
fn json_gives_points_a_colour_and_the_drawing_a_page() {
    let json = r##"{"units": "cm", "page": [0, 0, 10, 5], "paths": [{"colour": "#ff0000", "points": [[1, 1], [2, 2]]}]}"##;
    let drawing = read(json, &linear());
    assert_eq!(drawing.paths().next().unwrap().colour, Some("red".parse().unwrap()));
    assert_has(&written(&drawing, Format::Svg, &linear()), "width=\"100mm\" height=\"50mm\"");
}

#[test]
fn wkt_of_every_kind_gives_its_paths() {
    let closed = |content: &str| {
        read(content, &linear()).paths().map(|path| path.curve.is_closed()).collect::<Vec<_>>()
    };
    let ring = "(0 0, 40 0, 40 30, 0 0)";
    assert_eq!(closed(&format!("POLYGON ({ring}, {ring})\nlinestring(0 50,\n9 60)")), [true, true, false]);
    assert_eq!(
        closed(&format!("MULTIPOLYGON (({ring}), EMPTY, ({ring})) TIN (({ring})) TRIANGLE ({ring})")),
        [true; 4]
    );
    assert_eq!(
        closed("GEOMETRYCOLLECTION (POINT (1 2), MULTILINESTRING ((0 0, 9 9)), POLYGON EMPTY)"),
        [false; 2]
    );
    for points in
        ["MULTIPOINT (1.25 2, -0.5 14, 30 7.75)", "POINT(1.25 2)\nMULTIPOINT M ((-.5 14 1), (30 7.75 2))"]
    {
        assert_eq!(paths(&read(points, &linear())), [line(&POINTS)]);
    }
    let spatial = |content: &str| read(content, &linear()).paths().all(|path| path.curve.is_spatial());
    assert!(spatial("LINESTRING Z (0 0 1, 9 9 2)") && spatial("SRID=3857;LINESTRING(0 0 1 5, 9 9 2 6)"));
    assert!(!spatial("LINESTRINGM(0 0 1, 9 9 2)"));
    let map = read("SRID=4326;POLYGON((10 60, 10.02 60, 10.02 60.01, 10 60))", &linear()).bounds();
    assert_near(map.width() / map.height(), 1.0, 0.01);
}

#[test]
fn wkt_arcs_stay_round() {
    let circle = read("CURVEPOLYGON (CIRCULARSTRING (0 5, 10 5, 0 5))", &Options::default());
    outlines(&circle)[0].iter().for_each(|point| assert_near(point.distance((5.0, 5.0).into()), 5.0, 0.01));
    let keyhole =
        read("COMPOUNDCURVE (CIRCULARSTRING (8 1, 5 10, 2 1), (2 1, 5 -9, 8 1))", &Options::default());
    let bounds = keyhole.bounds();
    [bounds.x0, bounds.y0 + 9.0, bounds.x1 - 10.0, bounds.y1 - 10.0]
        .into_iter()
        .for_each(|off| assert_near(off, 0.0, 0.01));
    assert!(keyhole.paths().all(|path| path.curve.is_closed()));
}

#[test]
fn wkt_may_be_a_column() {
    for table in [
        "WKT,layer\n\"LINESTRING (0 0,9 9)\",cut\n\"LINESTRING (0 5,9 5)\",\"a, b\"\n",
        "layer,wkt\rlost,\rcut,\"LINESTRING (0 0,9 9)\"\r\"a, b\",\"LINESTRING (0 5,9 5)\"\r",
        "id;Layer;geom\r\n1;cut;LINESTRING (0 0, 9 9)\r\n2;a, b;LINESTRING (0 5, 9 5)\r\n",
    ] {
        assert_eq!(layers(&read(table, &linear())), ["cut", "a, b"]);
    }
    assert_eq!(
        sizes("x,y,geometry\n0,0,\"LINESTRING (0 0, 1 1, 2 2)\"\n9,9,\"LINESTRING (0 0, 1 1)\"\n"),
        [2]
    );
    assert_has(&said("LINESTRING (0 0, 9 9)\nLINESTRNG (0 0, 9 5)\n"), "line 2");
    for (broken, line) in
        [("LINESTRING (0 0,\n9 9", 2), ("\nLINESTRING (0 0, 9 1.2.3)", 2), ("POLYGON ((0 0, 9))", 1)]
    {
        assert_eq!(try_read(broken, &linear()).unwrap_err().place(), Some(&Place::Line(line)));
    }
}
