//! Which part of a drawing is drawn, and which way round.

use fairline::kurbo::Rect;
use fairline::{Axis, Drawing, Format, Hatch, Options, Preset, Split};

use crate::support::geometry::*;
use crate::support::*;

/// Four level lines, told apart by their heights of 90, 80, 70 and 60.
fn ladder() -> String {
    let inner = layer("detail", "<path class='fine' stroke='red' d='M10 20H50'/>");
    let second = "<path id='last' stroke='red' d='M10 30H70'/><path d='M10 40H90'/>";
    page(&(layer("pen 1", &format!("<path d='M10 10H30'/>{inner}")) + &layer("pen 2", second)))
}

fn plot(change: impl FnOnce(&mut Options)) -> Options {
    under(Preset::Plot, change)
}

fn chosen(only: &[&str], skip: &[&str]) -> Options {
    let owned = |terms: &[&str]| terms.iter().map(|&term| term.to_owned()).collect();
    plot(|options| (options.only, options.skip) = (owned(only), owned(skip)))
}

fn heights(drawing: &Drawing) -> Vec<f64> {
    drawing.paths().map(|path| path.curve.bounds().y0).collect()
}

#[test]
fn only_and_skip_take_every_selector_with_sub_layers() {
    let cases: [(&[&str], &[&str], &[f64]); 7] = [
        (&["pen 1"], &[], &[90.0, 80.0]),
        (&["detail"], &[], &[80.0]),
        (&["red"], &[], &[80.0, 70.0]),
        (&["#last", ".fine"], &[], &[80.0, 70.0]),
        (&[], &["pen 1"], &[70.0, 60.0]),
        (&["pen 1"], &["detail"], &[90.0]),
        (&["pen 2"], &["rgb(255, 0, 0)"], &[60.0]),
    ];
    for (only, skip, wanted) in cases {
        assert_eq!(heights(&read(ladder(), &chosen(only, skip))), wanted, "only {only:?}, skip {skip:?}");
    }
}

#[test]
fn a_name_that_matches_nothing_lists_what_there_is() {
    let error = try_read(ladder(), &chosen(&["pen 3"], &[])).unwrap_err();
    ["--only", "pen 3", "pen 1", "detail", "#ff0000"]
        .iter()
        .for_each(|part| assert_has(error.message(), part));
    assert_has(
        try_read(ladder(), &chosen(&["#last"], &["red"])).unwrap_err().message(),
        "removed every line",
    );
}

#[test]
fn runs_of_different_layers_line_up() {
    let fitted = |only| {
        let mut options = chosen(only, &[]);
        (options.fit, options.margin, options.rotate) = (Some((200.0, 300.0).into()), Some(10.0), Some(30.0));
        options
    };
    let [all, first, second] =
        [&[][..], &["pen 1"], &["pen 2"]].map(|only| outlines(&read(ladder(), &fitted(only))));
    assert_same_shape(&[first, second].concat(), &all, 1e-9);
}

#[test]
fn fit_sizes_what_is_left_after_hiding_in_every_run() {
    let masks = "<g fill='white' stroke='none'><rect x='1' y='40' width='39' height='20'/>\
                 <rect x='60' y='40' width='39' height='20'/></g>";
    let text = page(&format!("<path d='M2 50H98'/><path d='M45 52H55' stroke='red'/>{masks}"));
    for (only, width) in [(&[][..], 100.0), (&["black"], 100.0), (&["red"], 50.0)] {
        let mut options = chosen(only, &[]);
        options.fit = Some((100.0, 100.0).into());
        assert_near(read(&text, &options).bounds().width(), width, 0.01);
    }
}

#[test]
fn fit_makes_room_for_hatching_that_no_line_bounds_and_keeps_its_spacing() {
    // A blur leaves no edge to draw.
    let blur = "<filter id='f'><feGaussianBlur stdDeviation='2'/></filter>";
    let text = page(&format!("{blur}<path d='M40 40H60V60H40Z' fill='red' stroke='none' filter='url(#f)'/>"));
    let options = plot(|options| {
        (options.fit, options.hatch) = (Some((100.0, 100.0).into()), Some(Hatch::new(2.0, 0.0)))
    });
    let drawing = read(&text, &options);
    assert_near(drawing.bounds().width(), 100.0, 0.01);
    assert_eq!(drawing.paths().len(), 50);
    heights(&drawing).windows(2).for_each(|pair| assert_near(pair[1] - pair[0], 2.0, 1e-9));

    let turned = plot(|options| (options.rotate, options.hatch) = (Some(90.0), Some(Hatch::new(2.0, 0.0))));
    assert_near(read(&text, &turned).bounds().width(), 20.0, 0.01);
}

#[test]
fn white_paint_counts_for_size_only_where_it_is_named_and_that_is_pointed_out() {
    for white in
        ["<path d='M10 60H90' stroke='white'/>", "<path d='M10 60H90V62H10Z' fill='white' stroke='none'/>"]
    {
        let text = page(&layer("art", &format!("<path d='M40 40H60'/>{white}")));
        let cases: [(&[&str], &[&str], f64); 4] = [
            (&["black"], &[], 100.0),
            (&["art"], &[], 100.0),
            (&[], &["white"], 25.0),
            (&["white"], &[], 100.0),
        ];
        for (only, skip, width) in cases {
            let mut options = chosen(only, skip);
            options.fit = Some((100.0, 100.0).into());
            let drawing = read(&text, &options);
            assert_near(drawing.bounds().width(), width, 0.01);
            assert_eq!(drawing.paths().len(), 1);
            let said = warnings(&drawing, Format::Gcode, &options);
            assert_eq!(said.contains("--skip '#ffffff' in those"), only == ["white"], "{said}");
        }
    }
}

#[test]
fn what_is_skipped_still_hides() {
    let text = page(
        &(layer("sky", "<path d='M0 50H100'/>")
            + &layer("sun", "<circle cx='50' cy='50' r='20' fill='gold'/>")),
    );
    let wanted = [line(&[(0.0, 50.0), (30.0, 50.0)]), line(&[(70.0, 50.0), (100.0, 50.0)])];
    assert_same_shape(&outlines(&read(text, &chosen(&["sky"], &[]))), &wanted, 0.01);
}

#[test]
fn parts_share_the_page() {
    let parts = |by| read(ladder(), &plot(|options| options.split = Some(by))).parts(by);
    let by_layer = parts(Split::Layer);
    assert_eq!(by_layer.iter().map(heights).collect::<Vec<_>>(), [&[90.0][..], &[80.0], &[70.0, 60.0]]);
    assert_eq!(parts(Split::Colour).iter().map(heights).collect::<Vec<_>>(), [[90.0, 60.0], [80.0, 70.0]]);
    assert!(by_layer.iter().all(|part| part.page() == Some(Rect::new(0.0, 0.0, 100.0, 100.0))));
}

#[test]
fn a_page_counts_from_its_own_corner() {
    let pages = "<sodipodi:namedview xmlns:sodipodi='http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd'>\
                 <inkscape:page x='0' y='0' width='100' height='100'/><inkscape:page x='110' y='0' width='50' height='40'/>\
                 </sodipodi:namedview>";
    let text = page(&format!("{pages}<path d='M10 10H30'/><path d='M120 10H150'/>"));
    let numbered = |number| plot(|options| options.page = number);
    let (first, second) = (read(&text, &numbered(None)), read(&text, &numbered(Some(2))));
    assert_eq!(first.bounds(), Rect::new(10.0, 90.0, 30.0, 90.0));
    assert_has(first.omissions()[0].message(), "first of 2 pages");
    assert_eq!(
        (second.bounds(), second.page()),
        (Rect::new(10.0, 30.0, 40.0, 30.0), Some(Rect::new(0.0, 0.0, 50.0, 40.0)))
    );
    assert_has(try_read(&text, &numbered(Some(3))).unwrap_err().message(), "has 2 pages");
}

#[test]
fn the_page_turns_with_the_drawing_and_stays_at_the_origin() {
    let text = "<svg xmlns='http://www.w3.org/2000/svg' width='100mm' height='50mm' viewBox='0 0 100 50'>\
                <path stroke='red' d='M10 45H30'/></svg>";
    let (wide, tall) = (Rect::new(0.0, 0.0, 100.0, 50.0), Rect::new(0.0, 0.0, 50.0, 100.0));
    for (mirror, rotate, ends, page) in [
        (Some(Axis::X), None, [(90.0, 5.0), (70.0, 5.0)], wide),
        (Some(Axis::Y), None, [(10.0, 45.0), (30.0, 45.0)], wide),
        (None, Some(90.0), [(45.0, 10.0), (45.0, 30.0)], tall),
        (None, Some(-90.0), [(5.0, 90.0), (5.0, 70.0)], tall),
        (Some(Axis::X), Some(180.0), [(10.0, 45.0), (30.0, 45.0)], wide),
    ] {
        let drawing = read(text, &plot(|options| (options.mirror, options.rotate) = (mirror, rotate)));
        assert_same_shape(&outlines(&drawing), &[line(&ends)], 1e-9);
        assert_eq!(drawing.page(), Some(page));
    }
}
