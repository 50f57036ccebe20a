//! Pictures become the strokes that were drawn. Unless a test says otherwise, a pixel is a millimetre.

use fairline::kurbo::{Affine, Point, Size};
use fairline::{Drawing, ErrorKind, Format, Options, Preset, Trace};
use image::ImageFormat::{self, Jpeg, Png};
use proptest::prelude::*;

use crate::support::camera::{BLACK, Sheet, WHITE};
use crate::support::geometry::*;
use crate::support::*;

const BLUE: [u8; 3] = [30, 50, 170];
const RED: [u8; 3] = [200, 30, 40];

fn pixels() -> Options {
    with(|options| options.dpi = Some(25.4))
}

fn blank() -> Sheet {
    Sheet::new(300, 300, WHITE)
}

fn traced(sheet: &Sheet) -> Drawing {
    read(sheet.saved(Png), &pixels())
}

#[track_caller]
fn assert_strokes(drawing: &Drawing, wanted: &[Polyline], within: f64) {
    assert_eq!(drawing.paths().len(), wanted.len());
    assert_same_shape(&outlines(drawing), wanted, within);
}

fn ring() -> Polyline {
    circle((150.0, 150.0), 90.0).into_iter().step_by(20).collect()
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn junctions_come_out_as_drawn_at_any_angle(angle in 0.0..6.3, width in 4.0..8.0) {
        for strokes in [
            vec![line(&[(50.0, 100.0), (250.0, 200.0)]), line(&[(50.0, 200.0), (250.0, 100.0)])],
            vec![line(&[(60.0, 220.0), (240.0, 220.0)]), line(&[(150.0, 220.0), (150.0, 50.0)])],
            vec![line(&[(105.0, 240.0), (150.0, 50.0), (195.0, 240.0)])],
        ] {
            let turn = Affine::rotate_about(angle, (150.0, 150.0));
            let strokes: Vec<Polyline> = strokes.iter().map(|line| line.iter().map(|&p| turn * p).collect()).collect();
            assert_strokes(&traced(&drawn(blank(), &strokes, width, BLUE).photographed()), &strokes, 0.6 * width);
        }
    }
}

#[test]
fn a_stem_ends_on_its_bar() {
    let bar: Polyline = ring().into_iter().take(100).collect();
    let found =
        outlines(&traced(&drawn(blank(), &[bar, line(&[(150.0, 240.0), (140.0, 40.0)])], 6.0, BLACK)));
    let [stem, bar] =
        if found[0].len() < found[1].len() { [0, 1] } else { [1, 0] }.map(|index| &found[index]);
    let top = *stem.iter().max_by(|a, b| a.y.total_cmp(&b.y)).unwrap();
    assert!(farthest(&[vec![top; 2]], std::slice::from_ref(bar)) < 0.01);
}

#[test]
fn a_ring_is_closed_in_every_format_and_has_its_pens_width() {
    let sheet = blank().draw(&ring(), 6.0, BLACK);
    for format in [Png, Jpeg, ImageFormat::WebP, ImageFormat::Bmp, ImageFormat::Pnm, ImageFormat::Gif] {
        let drawing = read(sheet.saved(format), &pixels());
        assert_strokes(&drawing, &[ring()], 1.0);
        let curve = drawing.paths().next().unwrap().curve;
        assert!(curve.is_closed() && curve.segment_count() <= 6, "{format:?}");
        let svg = written(&drawing, Format::Svg, &pixels());
        let width = svg.rsplit("stroke-width=\"").next().unwrap().split('"').next().unwrap();
        assert_near(width.parse().unwrap(), 6.0, 0.5);
        // A machine follows the centre line, whatever the pen's width.
        for preset in [Preset::Plot, Preset::Cut] {
            let job = read(sheet.saved(format), &under(preset, |options| options.dpi = Some(25.4)));
            assert_strokes(&job, &[ring()], 1.0);
            assert!(job.paths().all(|path| path.curve.is_closed()), "{preset:?} {format:?}");
        }
    }
}

#[test]
fn a_dot_stays_apart_from_its_stem_even_in_a_broad_pen() {
    for width in [5.0, 16.0] {
        let dot = 200.0 + 1.8 * width;
        let strokes = [line(&[(150.0, 40.0), (150.0, 200.0)]), line(&[(150.0, dot), (150.0, dot + 0.1)])];
        assert_strokes(
            &traced(&drawn(blank(), &strokes, width, BLACK).photographed()),
            &strokes,
            0.3 * width,
        );
    }
}

#[test]
fn a_faint_stretch_does_not_break_a_stroke() {
    let whole = line(&[(30.0, 150.0), (270.0, 150.0)]);
    let ends = [line(&[(30.0, 150.0), (135.0, 150.0)]), line(&[(165.0, 150.0), (270.0, 150.0)])];
    let sheet = drawn(blank().draw(&whole, 5.0, [215, 212, 205]), &ends, 5.0, BLACK);
    assert_strokes(&traced(&sheet.photographed()), &[whole], 1.5);
}

#[test]
fn several_passes_of_a_pencil_are_one_line() {
    let pass = |shift: f64| line(&[(30.0, 60.0 + shift), (150.0, 200.0 + shift), (270.0, 230.0 + shift)]);
    let sheet = drawn(blank(), &[pass(-4.0), pass(0.0), pass(4.0)], 2.0, [160, 160, 160]);
    assert_strokes(&traced(&sheet.photographed()), &[pass(0.0)], 5.0);
}

#[test]
fn ruling_is_left_out_but_not_ink_that_runs_along_it() {
    let rules = |shift: f64| -> Vec<Polyline> {
        (1..14).map(|k| f64::from(k) * 40.0 + shift).map(|y| line(&[(0.0, y), (900.0, y + 9.0)])).collect()
    };
    // The back's ruling shows through.
    let sheet = drawn(Sheet::new(900, 600, WHITE), &rules(11.0), 2.0, [232, 232, 228]);
    let strokes = [line(&[(400.0, 204.0), (580.0, 205.8)]), ring()];
    let sheet = drawn(drawn(sheet, &rules(0.0), 2.0, [170, 190, 230]), &strokes, 5.0, BLACK);
    let drawing = traced(&sheet.photographed());
    assert_strokes(&drawing, &strokes, 2.0);
    assert_has(&warnings(&drawing, Format::Svg, &pixels()), "ruling");
}

#[test]
fn chalk_on_a_board_is_found() {
    assert_strokes(&traced(&Sheet::new(300, 300, [40, 60, 50]).draw(&ring(), 5.0, WHITE)), &[ring()], 1.0);
}

#[test]
fn different_inks_are_layers_in_their_colours() {
    let sheet = blank().draw(&ring(), 5.0, BLUE).draw(&line(&[(20.0, 30.0), (280.0, 250.0)]), 5.0, RED);
    let drawing = traced(&sheet.photographed());
    let [blue, red] = drawing.paths().collect::<Vec<_>>()[..] else { panic!("{drawing:?}") };
    let ([r, _, b], [other_r, _, other_b]) = (blue.colour.unwrap().0, red.colour.unwrap().0);
    assert!(blue.curve.is_closed() && blue.layer != red.layer && b / 2 > r && other_r / 2 > other_b);
}

#[test]
fn inks_that_touch_stay_two() {
    let across = |y: f64| line(&[(30.0, y), (270.0, y)]);
    let end_to_end = [line(&[(30.0, 200.0), (150.0, 200.0)]), line(&[(150.0, 200.0), (270.0, 200.0)])];
    let discs = [110.0, 190.0].map(|x| line(&[(x, 200.0), (x, 200.1)]));
    for ([left, right], width) in [(end_to_end, 6.0), ([across(200.0), across(206.0)], 6.0), (discs, 90.0)] {
        let drawing = traced(&blank().draw(&left, width, RED).draw(&right, width, BLUE).photographed());
        let mut colours: Vec<[u8; 3]> = drawing.paths().map(|path| path.colour.unwrap().0).collect();
        colours.sort_unstable();
        let [blue, red] = colours[..] else { panic!("{colours:?} at a width of {width}") };
        assert!(blue[2] / 2 > blue[0] && red[0] / 2 > red[2], "{colours:?}");
        if width < 10.0 {
            assert_same_shape(&outlines(&drawing), &[left, right], 2.0);
        }
    }
}

#[test]
fn a_dark_pen_in_a_dim_photo_is_black_and_a_pencil_is_grey() {
    let colour = |paper: u8, ink: u8| {
        let sheet = Sheet::new(300, 300, [paper; 3]).draw(&ring(), 6.0, [ink; 3]);
        traced(&sheet.photographed()).paths().next().unwrap().colour.unwrap().0
    };
    assert_eq!(colour(100, 52), [0; 3]);
    assert!(colour(245, 160)[0] > 100);
}

#[test]
fn only_marks_on_the_sheet_say_whether_the_ink_is_light() {
    let tick = line(&[(130.0, 330.0), (150.0, 290.0), (200.0, 370.0)]);
    let cable = line(&[(20.0, 10.0), (12.0, 250.0), (24.0, 500.0)]);
    let photo = Sheet::new(370, 525, WHITE).draw(&tick, 3.0, BLUE).on_desk().draw(&cable, 8.0, WHITE);
    let mut negative = photo.clone();
    image::imageops::invert(&mut negative.0);
    let on_paper = with(|options| options.paper = Some(Size::new(148.0, 210.0)));
    let in_millimetres: Polyline = tick.iter().map(|&point| Affine::scale(0.4) * point).collect();
    for photo in [photo, negative] {
        let file = photo.photographed().saved(Jpeg);
        assert_strokes(&read(&file, &on_paper), std::slice::from_ref(&in_millimetres), 1.5);
        let found = outlines(&read(&file, &pixels()));
        assert_eq!(found.len(), 1);
        assert_near(bounds(&found).width(), 70.0, 6.0);
    }
}

#[test]
fn a_picture_with_contrast_is_never_blank_but_an_empty_sheet_is() {
    let half = blank().draw(&line(&[(0.0, 0.0), (0.0, 300.0)]), 260.0, BLACK).blurred(1.0).photographed();
    assert_near(bounds(&outlines(&traced(&half))).width(), 130.0, 3.0);
    for empty in [blank().on_desk(), Sheet::new(300, 300, [50; 3])] {
        assert_has(try_read(empty.photographed().saved(Jpeg), &pixels()).unwrap_err().message(), "blank");
    }
}

#[test]
fn a_drawn_frame_is_kept_and_a_scanners_rim_is_not() {
    for (inset, width) in [(5.0, 4.0), (30.0, 20.0)] {
        let (right, top) = (800.0 - inset, 600.0 - inset);
        let frame = line(&[(inset, inset), (right, inset), (right, top), (inset, top), (inset, inset)]);
        let sheet = Sheet::new(800, 600, WHITE).draw(&frame, width, BLACK).draw(&ring(), 4.0, BLACK);
        assert_strokes(&traced(&sheet.photographed()), &[frame, ring()], 0.5 * width);
    }
    let rim = line(&[(0.0, 0.0), (0.0, 600.0), (800.0, 600.0)]);
    let sheet = Sheet::new(800, 600, WHITE).draw(&rim, 9.0, BLACK).draw(&ring(), 4.0, BLACK);
    assert_strokes(&traced(&sheet.photographed()), &[ring()], 1.0);
}

#[test]
fn a_solid_area_is_a_filled_outline() {
    let stalk = line(&[(20.0, 40.0), (280.0, 40.0)]);
    let sheet = blank().draw(&line(&[(150.0, 170.0), (150.0, 170.1)]), 120.0, BLACK).draw(&stalk, 4.0, BLACK);
    let drawing = traced(&sheet.photographed());
    assert_strokes(&drawing, &[circle((150.0, 170.0), 60.0), stalk], 1.0);
    assert_has(&written(&drawing, Format::Svg, &pixels()), "fill=\"#000000\"");
}

#[test]
fn outline_gives_both_edges() {
    let mut options = pixels();
    options.trace = Trace::Outline;
    let drawing = read(blank().draw(&ring(), 20.0, BLACK).saved(Png), &options);
    assert_strokes(&drawing, &[80.0, 100.0].map(|radius| circle((150.0, 150.0), radius)), 1.0);
}

#[test]
fn paper_gives_the_true_size_or_says_that_there_is_no_sheet() {
    let options = with(|options| options.paper = Some(Size::new(148.0, 210.0)));
    let zigzag = line(&[(20.0, 20.0), (128.0, 60.0), (20.0, 150.0), (128.0, 190.0)]);
    let large: Vec<Point> = zigzag.iter().map(|&point| Affine::scale(4.0) * point).collect();
    let photo = Sheet::new(592, 840, WHITE).draw(&large, 4.0, BLUE).on_desk().photographed();
    assert_strokes(&read(photo.saved(Jpeg), &options), &[zigzag], 1.0);
    let error = try_read(blank().draw(&ring(), 5.0, BLACK).saved(Png), &options).unwrap_err();
    assert_has(error.message(), "finds no sheet");
}

#[test]
fn a_picture_without_a_size_says_what_came_out() {
    let (file, options) =
        (Sheet::new(384, 288, WHITE).draw(&ring(), 5.0, BLACK).saved(Png), Options::default());
    assert_has(&warnings(&read(&file, &options), Format::Svg, &options), "102 × 76 mm");
}

#[test]
fn the_orientation_tag_is_obeyed() {
    let hook = line(&[(40.0, 250.0), (40.0, 40.0), (130.0, 40.0)]);
    // Each tag, and the one that undoes it.
    for (tag, inverse) in [(1, 1), (2, 2), (3, 3), (4, 4), (5, 5), (6, 8), (7, 7), (8, 6)] {
        let mut stored = image::DynamicImage::from(Sheet::new(200, 300, WHITE).draw(&hook, 5.0, BLACK).0);
        stored.apply_orientation(image::metadata::Orientation::from_exif(inverse).unwrap());
        let mut file = Sheet(stored.into_rgb8()).saved(Jpeg);
        let start = b"\xff\xe1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0";
        file.splice(2..2, [&start[..], &[tag], &[0; 6]].concat());
        assert_strokes(&read(file, &pixels()), std::slice::from_ref(&hook), 2.0);
    }
}

#[test]
fn the_preview_lays_the_curves_over_the_picture() {
    let preview = traced(&blank().draw(&ring(), 5.0, BLACK)).preview(Format::Svg, &pixels()).unwrap();
    let text = String::from_utf8(preview.into_bytes()).unwrap();
    assert!(text.find("<image").unwrap() < text.rfind("<path").unwrap());
}

#[test]
fn what_cannot_be_traced_is_refused_with_the_reason() {
    let refusal = |file: &[u8]| try_read(file, &pixels()).unwrap_err();
    assert_has(refusal(&blank().photographed().saved(Jpeg)).message(), "blank");
    for format in [Png, Jpeg, ImageFormat::Bmp] {
        let whole = blank().draw(&ring(), 5.0, BLACK).saved(format);
        assert_has(refusal(&whole[..whole.len() / 2]).message(), "cut short");
    }
    assert_has(refusal(b"\0\0\0\x18ftypheic\0\0\0\0mif1heic").message(), "HEIC");
    let mut huge = blank().saved(ImageFormat::Bmp);
    huge[18..26].copy_from_slice(&[20_000_u32.to_le_bytes(); 2].concat());
    assert_eq!(refusal(&huge).kind(), ErrorKind::Limit);
}
