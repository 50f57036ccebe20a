//! Flat artwork comes back as it was designed. A pixel is a millimetre.

use fairline::kurbo::{Affine, BezPath, Circle, Ellipse, Point, Rect, RoundedRect, Shape, Size, Vec2};
use fairline::{Colour, Curve, Drawing, Format, Options, Pens, Preset, Split, Trace};
use image::ImageFormat::{Jpeg, Png};
use image::imageops::{FilterType, resize};
use proptest::prelude::*;

use crate::support::camera::Sheet;
use crate::support::geometry::*;
use crate::support::painter::{Canvas, logo};
use crate::support::*;

const BLACK: [u8; 3] = [0; 3];
const WHITE: [u8; 3] = [255; 3];
const RED: [u8; 3] = [220, 30, 40];
const ORANGE: [u8; 3] = [235, 120, 30];
const YELLOW: [u8; 3] = [250, 210, 20];
const NAVY: [u8; 3] = [20, 48, 110];

fn pixels(preset: Preset) -> Options {
    under(preset, |options| options.dpi = Some(25.4))
}

fn white() -> Canvas {
    Canvas::new(200, 160, WHITE)
}

fn traced(canvas: &Canvas) -> Drawing {
    read(canvas.saved(Png), &pixels(Preset::Smooth))
}

fn path(shape: &impl Shape) -> BezPath {
    shape.to_path(1e-3)
}

fn polygon(corners: &[Point]) -> BezPath {
    let mut path = BezPath::new();
    path.move_to(corners[0]);
    corners[1..].iter().for_each(|&corner| path.line_to(corner));
    path.close_path();
    path
}

fn star(turn: f64) -> Vec<Point> {
    let corner = |k: u8| {
        Vec2::from_angle(turn + f64::from(k) * 0.2 * std::f64::consts::PI) * [70.0, 28.0][usize::from(k % 2)]
    };
    (0..10).map(|k| Point::new(100.3, 79.6) + corner(k)).collect()
}

fn only(drawing: &Drawing) -> &Curve {
    assert_eq!(drawing.paths().len(), 1);
    drawing.paths().next().unwrap().curve
}

fn colours(drawing: &Drawing) -> Vec<[u8; 3]> {
    let mut all: Vec<[u8; 3]> = drawing.paths().map(|path| path.colour.unwrap().0).collect();
    all.sort_unstable();
    all.dedup();
    all
}

fn is_near(one: [u8; 3], other: [u8; 3]) -> bool {
    one.iter().zip(other).all(|(one, other)| one.abs_diff(other) < 4)
}

/// The paints that lie at a point, from the bottom.
fn paints_at(drawing: &Drawing, point: impl Into<Point>) -> Vec<[u8; 3]> {
    let (point, mut paints) = (point.into(), Vec::new());
    for path in drawing.paths().filter(|path| path.curve.to_bez_path().winding(point) != 0) {
        let colour = path.colour.unwrap().0;
        if paints.pop_if(|last| *last == colour).is_none() {
            paints.push(colour);
        }
    }
    paints
}

/// A red and a yellow half, and a navy disc on their border.
fn badge(ground: Canvas) -> Canvas {
    ground
        .fill(&Rect::new(20.4, 20.3, 120.0, 140.7), RED)
        .fill(&Rect::new(100.5, 20.3, 180.2, 140.7), YELLOW)
        .fill(&Circle::new((100.0, 80.0), 30.0), NAVY)
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_star_has_its_corners_and_no_other_nodes(turn in 0.0..1.3, is_jpeg: bool, preset in any_preset()) {
        let file = white().fill(&polygon(&star(turn)), NAVY).saved(if is_jpeg { Jpeg } else { Png });
        let drawing = read(file, &pixels(preset));
        assert_eq!(only(&drawing).segment_count(), 10);
        assert_same_shape(&outlines(&drawing), &flat_path(&polygon(&star(turn))), if is_jpeg { 0.3 } else { 0.15 });
    }

    /// Overlapping discs make junctions of every kind, and slivers.
    #[test]
    fn every_place_gets_its_own_paint(seed: u64, is_clear: bool, preset in any_preset()) {
        let mut random = noise(seed);
        let discs: Vec<(Circle, [u8; 3])> = [RED, YELLOW, NAVY, ORANGE, RED, NAVY]
            .map(|colour| (Circle::new((200.0 * random(), 160.0 * random()), 15.0 + 45.0 * random()), colour))
            .into();
        let ground = if is_clear { Canvas::clear(200, 160) } else { white() };
        let canvas = discs.iter().fold(ground, |canvas, (disc, colour)| canvas.fill(disc, *colour));
        let drawing = read(canvas.saved(Png), &pixels(preset));
        if preset != Preset::Smooth {
            // A machine draws every border that shows, and nothing else.
            let frame = flat_path(&path(&Rect::new(0.0, 0.0, 200.0, 160.0)));
            let edges: Vec<Polyline> = discs.iter().flat_map(|(disc, _)| flat_path(&path(disc))).chain(frame).collect();
            assert!(farthest(&outlines(&drawing), &edges) < 1.0);
            return Ok(());
        }
        for _ in 0..300 {
            let point = Point::new(1.0 + 198.0 * random(), 1.0 + 158.0 * random());
            if discs.iter().all(|(disc, _)| (disc.center.distance(point) - disc.radius).abs() > 1.0) {
                let top = discs.iter().rev().find(|(disc, _)| disc.contains(point)).map(|(_, colour)| colour);
                // No pixel of a sliver may have its pure colour.
                let rounded = paints_at(&drawing, point).last().map(|got| top.filter(|top| is_near(*got, **top)).unwrap_or(got).to_owned());
                assert_eq!(rounded.as_ref(), top, "{point}");
            }
        }
    }
}

#[test]
fn circles_and_rounded_corners_are_exact_arcs() {
    let (plate, hole) = (RoundedRect::new(20.3, 20.6, 180.1, 140.2, 14.0), Circle::new((90.2, 80.7), 33.3));
    let file = white().fill(&plate, BLACK).fill(&hole, WHITE).saved(Png);
    let drawing = read(&file, &pixels(Preset::Smooth));
    assert_same_shape(
        &outlines(&drawing),
        &[flat_path(&path(&plate)), flat_path(&path(&hole))].concat(),
        0.1,
    );
    assert_eq!(drawing.paths().map(|path| path.curve.segment_count()).sum::<usize>(), 8 + 4);
    let options = pixels(Preset::Cut);
    let gcode = written(&read(&file, &options), Format::Gcode, &options);
    assert!((6..=8).contains(&gcode.lines().filter(|line| line.contains('J')).count()), "{gcode}");
}

#[test]
fn a_smooth_curve_has_few_nodes_and_no_kinks() {
    let oval = Ellipse::new((100.0, 80.0), (80.0, 40.0), 0.4);
    let drawing = traced(&white().fill(&oval, RED));
    assert_same_shape(&outlines(&drawing), &flat_path(&path(&oval)), 0.35);
    let cubics: Vec<_> = only(&drawing).segments().collect();
    assert!(cubics.len() <= 6);
    for (before, after) in cubics.iter().zip(cubics.iter().cycle().skip(1)) {
        assert_near((before.p3 - before.p2).normalize().cross((after.p1 - after.p0).normalize()), 0.0, 1e-6);
    }
}

#[test]
fn a_larger_picture_of_a_logo_takes_no_more_nodes() {
    let [small, large] = [200, 800].map(|side| traced(&logo(side)));
    let nodes = |drawing: &Drawing| drawing.paths().map(|path| path.curve.segment_count()).sum::<usize>();
    assert_eq!((colours(&small).len(), colours(&small)), (4, colours(&large)));
    assert!(nodes(&large) <= nodes(&small) * 5 / 4, "{} and {}", nodes(&small), nodes(&large));
}

#[test]
fn a_gap_thinner_than_a_pixel_is_kept() {
    let lean = Affine::rotate_about(0.3, (100.0, 80.0));
    let halves = [Rect::new(50.0, 40.0, 99.7, 120.0), Rect::new(100.3, 40.0, 150.0, 120.0)]
        .map(|half| lean * path(&half));
    let both = BezPath::from_iter(halves.iter().flatten());
    let drawing = traced(&white().fill(&both, BLACK));
    assert_eq!(drawing.paths().len(), 2);
    assert_same_shape(&outlines(&drawing), &flat_path(&both), 0.2);
}

#[test]
fn a_hairline_inside_a_shape_is_kept() {
    let slit = Affine::rotate_about(0.05, (100.0, 80.0)) * path(&Rect::new(50.0, 80.0, 150.0, 80.7));
    let drawing = traced(&white().fill(&Rect::new(20.0, 20.0, 180.0, 140.0), BLACK).fill(&slit, WHITE));
    assert_eq!(drawing.paths().len(), 2);
    assert!(farthest(&flat_path(&slit), &outlines(&drawing)) < 0.5);
}

#[test]
fn a_thin_bar_keeps_its_flat_ends_and_a_small_round_end_stays_round() {
    let (bar, pill) = (Rect::new(20.2, 20.0, 21.7, 140.0), RoundedRect::new(30.0, 30.2, 34.5, 130.4, 2.25));
    let canvas =
        white().fill(&bar, BLACK).fill(&pill, BLACK).fill(&Rect::new(60.0, 20.0, 180.0, 140.0), BLACK);
    let found: Vec<Polyline> =
        outlines(&traced(&canvas)).into_iter().filter(|line| line[0].x < 50.0).collect();
    assert_same_shape(&found, &[flat_path(&path(&bar)), flat_path(&path(&pill))].concat(), 0.4);
}

#[test]
fn shapes_that_touch_the_frame_are_closed_along_it() {
    let wedge = polygon(&line(&[(0.0, 0.0), (200.0, 0.0), (0.0, 130.0)]));
    let disc = Circle::new((160.0, 120.0), 40.0);
    let file = white().fill(&wedge, BLACK).fill(&disc, BLACK).saved(Png);
    for preset in presets() {
        let drawing = read(&file, &pixels(preset));
        assert!(drawing.paths().len() == 2 && drawing.paths().all(|path| path.curve.is_closed()));
        assert_same_shape(&outlines(&drawing), &[flat_path(&wedge), flat_path(&path(&disc))].concat(), 0.2);
        assert_eq!(doubts(&drawing), 0);
    }
}

#[test]
fn an_edge_between_two_paints_is_no_third_one() {
    let canvas = badge(white()).fill(&Rect::new(30.0, 30.0, 50.0, 50.0), ORANGE);
    let drawing = traced(&canvas);
    assert_eq!(colours(&drawing), [NAVY, RED, ORANGE, YELLOW]);
    assert_eq!(drawing.paths().filter(|path| path.colour == Some(Colour(ORANGE))).count(), 1);
    assert_eq!(read(canvas.saved(Jpeg), &pixels(Preset::Smooth)).paths().len(), drawing.paths().len());
}

#[test]
fn on_a_screen_one_paint_goes_on_under_every_seam() {
    let drawing = traced(&badge(Canvas::clear(200, 160)));
    for [one, other] in
        [[(99.5, 30.0), (101.5, 30.0)], [(69.0, 80.0), (71.0, 80.0)], [(129.0, 80.0), (131.0, 80.0)]]
    {
        let [one, other] = [one, other].map(|point| paints_at(&drawing, point));
        assert!(
            one.last() != other.last() && one.iter().any(|paint| other.contains(paint)),
            "{one:?} {other:?}"
        );
    }
    // The borders that pass a junction have no node there.
    assert_eq!(drawing.paths().next().unwrap().curve.segment_count(), 4);
}

#[test]
fn a_machine_follows_each_border_once() {
    let seams = [line(&[(100.5, 20.3), (100.5, 50.0)]), line(&[(100.5, 110.0), (100.5, 140.7)])];
    let (plate, disc) = (path(&Rect::new(20.4, 20.3, 180.2, 140.7)), path(&Circle::new((100.0, 80.0), 30.0)));
    let borders = [&flat_path(&plate), &flat_path(&disc), &seams[..]].concat();
    for preset in [Preset::Plot, Preset::Cut] {
        let drawing = read(badge(white()).saved(Png), &pixels(preset));
        assert_same_shape(&outlines(&drawing), &borders, 0.4);
        assert_near(drawn_length(&drawing), total_length(&borders), 2.0);
        assert_eq!(doubts(&drawing), 0, "{:?}", drawing.warnings());
    }
}

#[test]
fn each_colour_that_is_cut_by_itself_is_whole() {
    let mut options = pixels(Preset::Cut);
    options.split = Some(Split::Colour);
    let parts = read(badge(white()).saved(Png), &options).parts(Split::Colour);
    assert_eq!(parts.len(), 3);
    assert!(parts.iter().all(|part| only(part).is_closed()));
    assert!(parts.iter().all(|part| !warnings(part, Format::Gcode, &options).contains("twice")));
}

#[test]
fn a_logo_is_cut_at_the_size_asked_for_with_its_hole_first() {
    let ring =
        white().fill(&Circle::new((90.0, 80.0), 60.0), BLACK).fill(&Circle::new((90.0, 80.0), 30.0), WHITE);
    let options =
        under(Preset::Cut, |options| (options.fit, options.kerf) = (Some(Size::new(80.0, 80.0)), Some(0.2)));
    let drawing = read(ring.saved(Png), &options);
    let job = drawing.job(Format::Gcode, &options).unwrap();
    let widths: Vec<f64> = job.paths().unwrap().iter().map(|path| path.curve.bounds().width()).collect();
    assert_eq!((widths.len(), doubts(&drawing)), (2, 0));
    // The kerf is within the size.
    assert_near(widths[0], 79.8 / 2.0 - 0.2, 0.05);
    assert_near(widths[1], 80.0, 0.05);
}

#[test]
fn pens_limit_the_colours() {
    let file = badge(white()).fill(&Rect::new(30.0, 30.0, 50.0, 50.0), ORANGE).saved(Png);
    let with_pens =
        |pens: Pens| read(&file, &with(|options| (options.dpi, options.pens) = (Some(25.4), Some(pens))));
    let three = with_pens(Pens::Count(3));
    assert_eq!((colours(&three), three.paths().len()), (vec![NAVY, RED, YELLOW], 3));
    assert_eq!(paints_at(&three, (100.0, 80.0)).last(), Some(&NAVY));
    assert_eq!(colours(&with_pens(Pens::Count(1))).len(), 1);
    let named = with_pens(Pens::Colours(vec![Colour(BLACK), Colour([255, 0, 0])]));
    assert_eq!(paints_at(&named, (100.0, 80.0)).last(), Some(&BLACK));
    assert_eq!(paints_at(&named, (40.0, 40.0)).last(), Some(&[255, 0, 0]));
}

#[test]
fn pens_keep_a_dark_outline_under_what_it_holds() {
    let file = white()
        .fill(&Circle::new((100.0, 80.0), 60.0), BLACK)
        .fill(&Circle::new((100.0, 80.0), 50.0), YELLOW)
        .saved(Png);
    let options = with(|options| options.pens = Some(Pens::Count(2)));
    let svg = written(&read(file, &options), Format::Svg, &options);
    assert!(svg.find("fill=\"#000000\"").unwrap() < svg.find("fill=\"#fad214\"").unwrap(), "{svg}");
}

#[test]
fn a_thin_line_on_transparency_has_its_own_colour() {
    let bar = Affine::rotate_about(0.4, (150.0, 80.0)) * path(&Rect::new(150.0, 20.0, 150.8, 140.0));
    let drawing =
        traced(&Canvas::clear(200, 160).fill(&Rect::new(10.0, 20.0, 110.0, 140.0), YELLOW).fill(&bar, NAVY));
    assert_eq!(drawing.paths().len(), 2);
    assert!(is_near(colours(&drawing)[0], NAVY));
    assert!(farthest(&flat_path(&bar), &outlines(&drawing)) < 0.6);
}

#[test]
fn a_coloured_ground_is_the_page_on_a_screen_and_the_material_for_a_machine() {
    let file = Canvas::new(200, 160, NAVY).fill(&polygon(&star(0.2)), WHITE).saved(Png);
    let screen = read(&file, &pixels(Preset::Smooth));
    assert_eq!((only(&screen).segment_count(), colours(&screen)), (10, vec![WHITE]));
    assert_has(
        &written(&screen, Format::Svg, &pixels(Preset::Smooth)),
        "<rect width=\"200\" height=\"160\" fill=\"#14306e\"",
    );

    let mut options = pixels(Preset::Cut);
    let cut = read(&file, &options);
    assert_eq!(only(&cut).segment_count(), 10);
    assert_has(&warnings(&cut, Format::Gcode, &options), "--no-invert keeps it");
    options.invert = Some(false);
    let stencil = read(&file, &options);
    assert_eq!((stencil.paths().len(), colours(&stencil), doubts(&stencil)), (2, vec![NAVY], 0));
}

#[test]
fn a_square_of_colour_is_a_tile() {
    let file = Canvas::new(200, 200, NAVY).fill(&polygon(&star(0.2)), WHITE).saved(Png);
    let mut options = pixels(Preset::Cut);
    let tile = read(&file, &options);
    assert_eq!(bounds(&outlines(&tile)).round(), Rect::new(0.0, 0.0, 200.0, 200.0));
    assert_has(&warnings(&tile, Format::Gcode, &options), "--invert leaves it out");
    options.invert = Some(true);
    assert_eq!(only(&read(&file, &options)).segment_count(), 10);
}

#[test]
fn white_on_transparency_is_paint() {
    let drawing = traced(
        &Canvas::clear(200, 160)
            .fill(&Rect::new(20.0, 20.0, 180.0, 140.0), RED)
            .fill(&Circle::new((100.0, 80.0), 30.0), WHITE),
    );
    assert_eq!(paints_at(&drawing, (100.0, 80.0)).last(), Some(&WHITE));
    let alone = traced(&Canvas::clear(200, 160).fill(&polygon(&star(0.0)), WHITE));
    assert_eq!(colours(&alone), [WHITE]);
    assert_has(&warnings(&alone, Format::Svg, &pixels(Preset::Smooth)), "darker ground");
}

#[test]
fn a_gradient_is_one_shape_and_gets_a_warning() {
    let shape = polygon(&star(0.1));
    let drawing = traced(&white().shade(&shape, |point| [point.x as u8, 40, 220 - point.x as u8]));
    assert_eq!(only(&drawing).segment_count(), 10);
    assert_has(&warnings(&drawing, Format::Svg, &pixels(Preset::Smooth)), "gradients");
}

#[test]
fn an_enlarged_or_a_jagged_picture_has_the_same_corners() {
    let small = white().fill(&polygon(&star(0.1)), BLACK);
    let large = Canvas(resize(&small.0, 800, 640, FilterType::CatmullRom));
    let drawing = read(large.saved(Png), &with(|options| options.dpi = Some(4.0 * 25.4)));
    assert_eq!(only(&drawing).segment_count(), 10);
    assert_same_shape(&outlines(&drawing), &flat_path(&polygon(&star(0.1))), 0.5);

    let mut jagged = small;
    jagged.0.iter_mut().for_each(|shade| *shade = if *shade > 127 { 255 } else { 0 });
    assert_eq!(only(&traced(&jagged)).segment_count(), 10);
}

#[test]
fn the_blocks_of_a_code_stay_square() {
    let (mut random, mut blocks) = (noise(5), BezPath::new());
    for (x, y) in (0..15).flat_map(|y| (0..15).map(move |x| (x, y))).filter(|_| random() < 0.5) {
        blocks
            .extend(path(&Rect::from_origin_size((f64::from(4 + 4 * x), f64::from(4 + 4 * y)), (4.0, 4.0))));
    }
    let drawing = traced(&Canvas::new(68, 68, WHITE).fill(&blocks, BLACK));
    assert!(farthest(&outlines(&drawing), &flat_path(&blocks)) < 0.05);
    assert_near(
        drawing.paths().map(|path| path.curve.to_bez_path().area()).sum::<f64>().abs(),
        blocks.area(),
        0.5,
    );
}

#[test]
fn thin_type_is_outlined_and_a_pens_letters_are_centre_lines() {
    let (mut printed, mut drawn) = (Canvas::new(600, 400, WHITE), Sheet::new(600, 400, WHITE));
    for x in [100.3, 200.6, 300.1, 400.8] {
        let ell = line(&[
            (x, 150.0),
            (x + 30.0, 150.0),
            (x + 30.0, 156.0),
            (x + 6.0, 156.0),
            (x + 6.0, 200.0),
            (x, 200.0),
        ]);
        printed = printed.fill(&polygon(&ell), BLACK);
        drawn = drawn.draw(&line(&[(x + 3.0, 197.0), (x + 3.0, 153.0), (x + 27.0, 153.0)]), 6.0, BLACK);
    }
    let (printed, drawn) = (traced(&printed), read(drawn.saved(Png), &pixels(Preset::Smooth)));
    assert_eq!((printed.paths().len(), drawn.paths().len()), (4, 4));
    assert!(printed.paths().all(|path| path.curve.is_closed() && path.curve.segment_count() == 6));
    assert!(drawn.paths().all(|path| !path.curve.is_closed()));
}

#[test]
fn a_tolerance_refits_the_curves_and_centre_overrules_the_choice() {
    let mut wave = BezPath::new();
    wave.move_to((10.0, 10.0));
    (0..=180).map(f64::from).for_each(|x| wave.line_to((10.0 + x, 100.0 + 1.5 * (x / 5.0).sin())));
    wave.line_to((190.0, 10.0));
    let file = white().fill(&wave, BLACK).saved(Png);
    let (mut options, close) = (pixels(Preset::Smooth), read(&file, &pixels(Preset::Smooth)));
    options.tolerance = Some(3.0);
    assert!(2 * only(&read(&file, &options)).segment_count() < only(&close).segment_count());

    let bar = white().fill(&Rect::new(20.0, 70.0, 180.0, 90.0), BLACK).saved(Png);
    options.trace = Trace::Centre;
    assert!(!only(&read(bar, &options)).is_closed());
}

#[test]
fn a_region_leaves_the_rest_out_and_keeps_the_place() {
    let disc = Circle::new((150.0, 110.0), 30.0);
    let art = white().fill(&Rect::new(0.0, 0.0, 40.0, 160.0), BLACK).fill(&disc, RED).saved(Png);
    let stroke = line(&[(120.0, 90.0), (180.0, 140.0)]);
    let sketch = Sheet::new(200, 160, WHITE)
        .draw(&line(&[(20.0, 10.0), (20.0, 150.0)]), 4.0, BLACK)
        .draw(&stroke, 3.0, BLACK);
    for region in ["100,0,200,100", "50%,0,100%,62.5%"] {
        let options =
            with(|options| (options.dpi, options.region) = (Some(25.4), Some(region.parse().unwrap())));
        assert_same_shape(&outlines(&read(&art, &options)), &flat_path(&path(&disc)), 0.1);
        assert_same_shape(&outlines(&read(sketch.saved(Png), &options)), std::slice::from_ref(&stroke), 2.5);
    }
    let outside = with(|options| options.region = Some("300,0,400,50".parse().unwrap()));
    assert_has(try_read(&art, &outside).unwrap_err().message(), "200 × 160 pixels");
    assert!("1,2,3".parse::<fairline::PictureRegion>().is_err());
}

#[test]
fn a_strip_of_transparency_beside_white_is_ground_but_a_white_tile_stays() {
    let width = |white: BezPath| {
        let canvas =
            Canvas::clear(200, 160).fill(&white, WHITE).fill(&Circle::new((100.0, 70.0), 40.0), NAVY);
        traced(&canvas).bounds().width()
    };
    assert_near(width(path(&Rect::new(0.0, 0.0, 200.0, 152.0))), 80.0, 0.3);
    assert_near(width(path(&RoundedRect::new(0.0, 0.0, 200.0, 160.0, 30.0))), 200.0, 1.0);
}

#[test]
fn a_clean_picture_that_is_taken_for_a_drawing_names_the_other_way_and_warns_a_cutter() {
    let stroke = line(&[(30.0, 30.0), (200.0, 250.0), (370.0, 40.0)]);
    let picture = Sheet::new(400, 300, WHITE).draw(&stroke, 4.0, BLACK).saved(Png);
    for preset in presets() {
        let drawing = read(&picture, &pixels(preset));
        assert_has(&warnings(&drawing, Format::Svg, &pixels(preset)), "--trace outline");
        assert_eq!(doubts(&drawing), usize::from(preset == Preset::Cut));
    }
}
