//! `--text`: the centre lines of letters, in a font whose strokes are 100 units wide.

use std::f64::consts::TAU;

use fairline::kurbo::Point;
use fairline::{Drawing, Fonts, Format, Hatch, Options, Preset, TextMode};

use crate::support::font::{Contour, font};
use crate::support::geometry::*;
use crate::support::*;

/// In millimetres, at 100 mm to the em.
const NEAR: f64 = 0.15;

fn bar(x0: i16, y0: i16, x1: i16, y1: i16) -> Contour {
    vec![(x0, y0), (x0, y1), (x1, y1), (x1, y0)]
}

/// About 350,350. `sense` is -1 for an outline and 1 for a hole.
fn round(radius: f64, sense: f64) -> Contour {
    let angles = (0..72).map(|step| sense * TAU * f64::from(step) / 72.0);
    angles
        .map(|angle| {
            (350 + (radius * angle.cos()).round() as i16, 350 + (radius * angle.sin()).round() as i16)
        })
        .collect()
}

fn fonts() -> Fonts {
    let n = vec![
        (0, 0),
        (0, 700),
        (120, 700),
        (500, 170),
        (500, 700),
        (600, 700),
        (600, 0),
        (480, 0),
        (100, 530),
        (100, 0),
    ];
    Fonts::from_files([font(&[
        ('L', vec![vec![(0, 0), (0, 700), (100, 700), (100, 100), (500, 100), (500, 0)]]),
        ('O', vec![round(350.0, -1.0), round(250.0, 1.0)]),
        ('N', vec![n]),
        // These overlap, as a variable font's contours do.
        ('H', vec![bar(0, 0, 100, 700), bar(500, 0, 600, 700), bar(50, 300, 550, 400)]),
        ('I', vec![bar(100, 0, 200, 700), bar(0, 0, 300, 30), bar(0, 670, 300, 700)]),
        ('[', vec![bar(0, 0, 100, 700), bar(0, 0, 180, 30), bar(0, 670, 180, 700)]),
        ('t', vec![bar(100, 0, 200, 620), bar(10, 440, 320, 500)]),
        ('i', vec![bar(0, 0, 100, 500), bar(0, 600, 100, 700)]),
        ('#', vec![bar(0, 0, 600, 600)]),
        ('l', vec![vec![(0, 700), (0, 0), (400, 0), (0, 0)]]),
    ])])
}

fn as_text(mode: TextMode, preset: Preset) -> Options {
    under(preset, |options| (options.text, options.fonts) = (Some(mode), fonts()))
}

fn centre() -> Options {
    as_text(TextMode::Centre, Preset::Plot)
}

/// At the origin, ten font units to the millimetre.
fn large(letter: char, options: &Options) -> Drawing {
    read(page(&format!("<text y='100' font-size='100' fill='black' stroke='none'>{letter}</text>")), options)
}

fn small(text: &str, attributes: &str) -> String {
    format!("<text x='10' y='50' font-size='10' fill='black' stroke='none' {attributes}>{text}</text>")
}

#[track_caller]
fn assert_strokes(letter: char, wanted: &[&[(f64, f64)]]) {
    let drawing = large(letter, &centre());
    let wanted: Vec<Polyline> = wanted.iter().map(|stroke| line(stroke)).collect();
    assert_same_shape(&outlines(&drawing), &wanted, NEAR);
    let segments: usize = drawing.paths().map(|path| path.curve.segment_count()).sum();
    assert_eq!(drawing.paths().len(), wanted.len(), "the strokes of {letter}");
    assert_eq!(
        segments,
        wanted.iter().map(|stroke| stroke.len() - 1).sum::<usize>(),
        "the segments of {letter}"
    );
}

#[test]
fn an_l_is_one_stroke_of_two_lines() {
    assert_strokes('L', &[&[(5.0, 65.75), (5.0, 5.0), (45.75, 5.0)]]);
}

#[test]
fn an_o_is_one_ring_of_few_segments() {
    let drawing = large('O', &centre());
    let [ring] = drawing.paths().collect::<Vec<_>>()[..] else { panic!("not one path") };
    assert!(ring.curve.is_closed() && ring.curve.segment_count() <= 4);
    assert_same_shape(&outlines(&drawing), &[circle((35.0, 35.0), 30.0)], 0.4);
}

#[test]
fn the_stems_of_an_n_stay_upright_and_end_level() {
    assert_strokes('N', &[&[(5.0, 4.25), (5.0, 65.75), (55.0, 4.25), (55.0, 65.75)]]);
}

#[test]
fn a_bar_ends_on_its_stems_and_a_short_one_crosses() {
    assert_strokes(
        'H',
        &[&[(5.0, 4.25), (5.0, 65.75)], &[(55.0, 4.25), (55.0, 65.75)], &[(5.0, 35.0), (55.0, 35.0)]],
    );
    assert_strokes('t', &[&[(15.0, 4.25), (15.0, 57.75)], &[(3.55, 47.0), (29.45, 47.0)]]);
}

#[test]
fn serifs_vanish_and_the_arms_of_a_bracket_stay() {
    assert_strokes('I', &[&[(15.0, 1.5), (15.0, 68.5)]]);
    assert_strokes('[', &[&[(16.7, 68.5), (5.0, 68.5), (5.0, 1.5), (16.7, 1.5)]]);
}

#[test]
fn a_dot_is_a_small_ring_and_a_solid_square_keeps_its_outline() {
    let wanted = [line(&[(5.0, 4.25), (5.0, 45.75)]), circle((5.0, 65.0), 1.5)];
    assert_same_shape(&outlines(&large('i', &centre())), &wanted, NEAR);
    assert_strokes('#', &[&[(0.0, 0.0), (0.0, 60.0), (60.0, 60.0), (60.0, 0.0), (0.0, 0.0)]]);
}

#[test]
fn an_engraving_font_gives_its_own_lines_once() {
    assert_strokes('l', &[&[(0.0, 70.0), (0.0, 0.0), (40.0, 0.0)]]);
}

#[test]
fn every_drawing_of_a_glyph_is_the_same_however_it_is_placed() {
    let body = "<defs><path id='up' d='M80 90V10'/></defs><g font-size='10' fill='black' stroke='none'>\
                <text id='t' x='10' y='20'>L L</text><use href='#t' transform='translate(0 10) scale(2)'/>\
                <text><textPath href='#up'>L</textPath></text></g>";
    let wanted = [
        line(&[(10.5, 86.575), (10.5, 80.5), (14.575, 80.5)]),
        line(&[(30.5, 86.575), (30.5, 80.5), (34.575, 80.5)]),
        line(&[(21.0, 63.15), (21.0, 51.0), (29.15, 51.0)]),
        line(&[(61.0, 63.15), (61.0, 51.0), (69.15, 51.0)]),
        line(&[(73.425, 10.5), (79.5, 10.5), (79.5, 14.575)]),
    ];
    // usvg measures the way along a path only roughly.
    assert_same_shape(&outlines(&read(page(body), &centre())), &wanted, 0.1);
}

#[test]
fn text_in_a_pattern_becomes_single_lines_too() {
    let body = "<pattern id='p' width='20' height='20' patternUnits='userSpaceOnUse'>\
                <text x='5' y='15' font-size='10' fill='black' stroke='none'>L</text></pattern>\
                <rect width='40' height='20' fill='url(#p)' stroke='none'/>";
    assert_near(total_length(&outlines(&read(page(body), &centre()))), 2.0 * (6.075 + 4.075), 0.05);
}

#[test]
fn the_lines_take_the_colour_that_shows() {
    for (paint, wanted) in [
        ("fill:red;stroke:blue", "#ff0000"),
        ("fill:none;stroke:blue", "#0000ff"),
        ("fill:white;stroke:blue", "#0000ff"),
    ] {
        let drawing = read(page(&small("L", &format!("style='{paint}'"))), &centre());
        let colours: Vec<String> = drawing.paths().map(|path| path.colour.unwrap().to_string()).collect();
        assert_eq!(colours, [wanted], "{paint}");
    }
}

#[test]
fn curve_options_and_hatching_leave_the_lines_alone() {
    let text = page(&small("LOH", ""));
    let mut busy = centre();
    (busy.tolerance, busy.hatch) = (Some(2.0), Some(Hatch::new(0.2, 45.0)));
    assert_same_shape(&outlines(&read(&text, &busy)), &outlines(&read(&text, &centre())), 1e-3);
}

#[test]
fn large_letters_hide_no_line_and_can_be_chosen_and_fitted() {
    let body = "<path d='M0 60H90' stroke='red' stroke-width='0.2'/>\
                <text id='word' x='10' y='90' font-size='100' fill='black' stroke='none'>L</text>";
    assert_near(total_length(&outlines(&read(page(body), &centre()))), 90.0 + 60.75 + 40.75, NEAR);
    let mut options = centre();
    options.only = vec!["#word".to_owned()];
    assert_near(total_length(&outlines(&read(page(body), &options))), 60.75 + 40.75, NEAR);
    (options.only, options.fit) = (Vec::new(), Some((180.0, 180.0).into()));
    assert_near(
        total_length(&outlines(&read(page(body), &options))),
        2.0 * (90.0 + 60.75 + 40.75),
        2.0 * NEAR,
    );
}

#[test]
fn a_cutter_engraves_the_lines_without_kerf_or_warnings() {
    let text = page(&format!("<rect x='5' y='30' width='60' height='30'/>{}", small("OHi", "")));
    let mut options = as_text(TextMode::Centre, Preset::Cut);
    options.kerf = Some(0.2);
    let letters = |options: &Options| {
        let mut lines = outlines(&read(&text, options));
        lines.retain(|line| {
            line[0].distance(Point::new(25.0, 53.0)) < 16.0 && line[0].y > 49.0 && line[0].y < 58.0
        });
        lines
    };
    assert_eq!(letters(&options).len(), 6);
    assert_same_shape(&letters(&options), &letters(&centre()), 1e-3);
    assert_eq!(doubts(&read(&text, &options)), 0);
}

#[test]
fn an_svg_keeps_all_but_its_text() {
    let (before, after) = (
        "<!-- note --><style>text{opacity:.5}</style><g transform='scale(1.5)'>",
        "</g><circle cx='9' cy='9' r='5'/>",
    );
    let text = small("L<tspan fill='red'>O</tspan>", "id='word' transform='rotate(-10)'");
    let body = format!("{before}{text}{after}");
    for mode in [TextMode::Centre, TextMode::Outline] {
        let options = as_text(mode, Preset::default());
        let output = page_written(&body, Format::Svg, &options);
        for part in [before, after, "id='word'", "opacity:.5' aria-label='LO'", "#ff0000"] {
            assert_has(&output, part);
        }
        assert!(!output.contains("<text"));
        assert_same_shape(
            &outlines(&read(&output, &linear())),
            &outlines(&read(page(&body), &options)),
            0.01,
        );
    }
    let none = as_text(TextMode::None, Preset::default());
    assert_eq!(page_written(&body, Format::Svg, &none), page(&format!("{before}{after}")));
    assert_eq!(page_written(&body, Format::Svg, &with(|options| options.fonts = fonts())), page(&body));
}

#[test]
fn text_that_is_used_again_makes_a_new_svg() {
    let body = format!("{}<use href='#t' y='20'/>", small("L", "id='t'"));
    let output = page_written(&body, Format::Svg, &as_text(TextMode::Centre, Preset::default()));
    assert!(!output.contains("<text"));
    assert_near(total_length(&outlines(&read(&output, &linear()))), 2.0 * (6.075 + 4.075), 0.05);
}

#[test]
fn text_that_is_left_out_needs_no_font_and_gets_no_warning() {
    let mut options = as_text(TextMode::None, Preset::Plot);
    options.fonts = Fonts::from_files(Vec::<Vec<u8>>::new());
    let drawing = read(page(&format!("<path d='M9 9H90'/>{}", small("L", ""))), &options);
    assert_eq!((drawing.paths().len(), drawing.warnings().len(), drawing.omissions().len()), (1, 0, 0));
}

#[test]
fn without_text_a_warning_names_trace_centre() {
    assert_has(&page_warnings("<path d='M9 9H90'/>", Format::Gcode, &centre()), "use --trace centre");
    assert!(!page_warnings(&small("L", ""), Format::Gcode, &centre()).contains("--trace"));
}

#[test]
fn any_number_of_threads_gives_the_same_bytes() {
    let on = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| page_written(&small("LONHIti", ""), Format::Gcode, &centre()))
    };
    assert_eq!(on(1), on(4));
}

#[test]
#[ignore = "needs the package fonts-dejavu-core"]
fn real_letters_have_the_strokes_of_a_hand() {
    for file in ["DejaVuSans", "DejaVuSans-Bold", "DejaVuSerif", "DejaVuSerif-Bold"] {
        let mut options = as_text(TextMode::Centre, Preset::default());
        options.fonts =
            Fonts::from_files([
                std::fs::read(format!("/usr/share/fonts/truetype/dejavu/{file}.ttf")).unwrap()
            ]);
        for (letter, strokes, lines) in [
            ('I', 1, 1),
            ('L', 1, 2),
            ('V', 1, 2),
            ('Z', 1, 3),
            ('N', 1, 3),
            ('M', 1, 4),
            ('W', 1, 4),
            ('T', 2, 2),
            ('E', 2, 4),
            ('H', 3, 3),
        ] {
            let drawing = large(letter, &options);
            let segments: usize = drawing.paths().map(|path| path.curve.segment_count()).sum();
            assert_eq!((drawing.paths().len(), segments), (strokes, lines), "{letter} in {file}");
        }
    }
}
