//! Clips, `--crop`, `--weld`, erasers, and hatching under other shapes. The rule of `--hide` is in scenes.rs and seen.rs.

use std::f64::consts::{PI, TAU};

use fairline::kurbo::{Point, Rect, Vec2};
use fairline::{Colour, Drawing, Format, Hatch, Options, Preset, Source};
use proptest::prelude::*;

use crate::support::figures::{Figure, NEAR, check, figure};
use crate::support::geometry::{assert_near, bounds, outlines};
use crate::support::{
    assert_has, drawn_length, page, presets, read, seeded, try_read, under, warnings, written,
};

fn plot(body: &str) -> Drawing {
    read(page(body), &Options::new(Preset::Plot))
}

fn cut(body: &str) -> Drawing {
    read(page(body), &Options::new(Preset::Cut))
}

fn said(drawing: &Drawing) -> String {
    warnings(drawing, Format::Json, &Options::default())
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Paint {
    Outline,
    Card,
    Ink,
    Eraser,
}

impl Paint {
    fn svg(self) -> &'static str {
        match self {
            Self::Outline => "",
            Self::Card => "fill='white' stroke-width='0.2'",
            Self::Ink => "fill='black' stroke='none'",
            Self::Eraser => "fill='white' stroke='none'",
        }
    }

    fn covers(self) -> bool {
        matches!(self, Self::Card | Self::Ink | Self::Eraser)
    }
}

/// From the bottom to the top. The first is never an eraser, so that white is never the only paint.
#[derive(Debug)]
struct Collage(Vec<(Figure, Paint)>);

fn collage(centres: std::ops::Range<f64>, paints: &'static [Paint]) -> impl Strategy<Value = Collage> {
    prop::collection::vec((figure(centres), prop::sample::select(paints)), 1..12).prop_map(|mut shapes| {
        shapes.insert(0, (Figure::Box(Rect::new(1.0, 1.0, 2.0, 2.0)), Paint::Ink));
        Collage(shapes)
    })
}

impl Collage {
    fn svg(&self) -> String {
        self.0.iter().map(|(figure, paint)| figure.svg(paint.svg())).collect()
    }

    /// The shape whose fill shows at a point.
    fn top(&self, point: Point) -> Option<usize> {
        self.0.iter().rposition(|(figure, paint)| paint.covers() && figure.holds(point))
    }

    fn is_inked(&self, point: Point) -> bool {
        self.top(point).is_some_and(|top| self.0[top].1 == Paint::Ink)
    }
}

fn figures(collage: &Collage) -> Vec<Figure> {
    collage.0.iter().map(|shape| shape.0).collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_weld_is_the_closed_edge_of_all_the_ink(collage in collage(25.0..75.0, &[Paint::Ink]), hide: bool) {
        let drawing = read(page(&collage.svg()), &under(Preset::Cut, |options| options.hide = hide));
        check(&drawing, &figures(&collage), &|_, inside, outside| collage.is_inked(inside) && !collage.is_inked(outside));
        prop_assert!(hide || drawing.paths().all(|path| path.curve.is_closed()));
    }

    #[test]
    fn so_is_the_weld_of_a_deep_pile(pile in prop::collection::vec(figure(25.0..75.0), 17..40)) {
        let collage = Collage(pile.into_iter().map(|figure| (figure, Paint::Ink)).collect());
        let drawing = cut(&collage.svg());
        check(&drawing, &figures(&collage), &|_, inside, outside| collage.is_inked(inside) && !collage.is_inked(outside));
        prop_assert!(drawing.paths().all(|path| path.curve.is_closed()));
    }

    #[test]
    fn a_clip_cuts_strokes_and_closes_fills(shape in figure(40.0..60.0), clip in figure(40.0..60.0), is_filled: bool) {
        let paint = if is_filled { Paint::Ink } else { Paint::Outline }.svg();
        let (mark, both) = (Figure::Box(Rect::new(1.0, 1.0, 2.0, 2.0)), |point| shape.holds(point) && clip.holds(point));
        let body = format!("<clipPath id='c'>{}</clipPath><g clip-path='url(#c)'>{}</g>{}", clip.svg(""), shape.svg(paint), mark.svg(""));
        for preset in presets() {
            check(&read(page(&body), &Options::new(preset)), &[mark, shape, clip], &|figure, inside, outside| match figure {
                0 => true,
                _ if is_filled => both(inside),
                _ => figure == 1 && (clip.holds(inside) || clip.holds(outside)),
            });
        }
    }

    #[test]
    fn hatching_lies_on_the_ink_that_shows(collage in collage(25.0..75.0, &[Paint::Ink, Paint::Card, Paint::Eraser]), hide: bool) {
        for preset in presets() {
            let options = under(preset, |options| (options.hide, options.hatch) = (hide, Some(Hatch::new(1.3, 0.0))));
            let lines = outlines(&read(page(&collage.svg()), &options));
            for row in 0..76 {
                let y = (f64::from(row) + 0.5) * 1.3;
                let on_row = |line: &&Vec<Point>| line.iter().all(|point| (point.y - y).abs() < 1e-9);
                let spans: Vec<Rect> = lines.iter().filter(on_row).map(|line| bounds(std::slice::from_ref(line))).collect();
                for x in (0..140).map(|step| 0.713 * f64::from(step)) {
                    let around = [(0.0, 0.0), (NEAR, 0.0), (-NEAR, 0.0), (0.0, NEAR), (0.0, -NEAR)];
                    let inked = around.map(|(dx, dy)| usize::from(collage.is_inked(Point::new(x + dx, y + dy))));
                    let drawn = spans.iter().filter(|span| span.x0 <= x && x < span.x1).count();
                    let is_on_edge = figures(&collage).iter().any(|figure| figure.holds((x, y + NEAR).into()) != figure.holds((x, y - NEAR).into()));
                    prop_assert!(is_on_edge || inked.contains(&drawn), "{drawn} lines at {x}, {y}");
                }
            }
        }
    }
}

#[test]
fn hidden_circles_stay_arcs() {
    let options = Options::new(Preset::Plot);
    let drawing = plot("<circle cx='40' cy='50' r='20'/><circle cx='60' cy='50' r='20' fill='white'/>");
    assert_near(drawn_length(&drawing), 20.0 * TAU * 5.0 / 3.0, 0.01);
    let code = written(&drawing, Format::Gcode, &options);
    let moves = |word: &str| code.lines().filter(|line| line.starts_with(word)).count();
    assert!((2..=8).contains(&(moves("G2 ") + moves("G3 "))) && moves("G1 X") == 0, "{code}");
}

#[test]
fn a_circle_that_touches_its_cover_from_inside_leaves_no_crumb() {
    for degrees in [0.0_f64, 17.0, 45.0, 71.0] {
        let Vec2 { x, y } = Vec2::new(50.0, 50.0) + 10.0 * Vec2::from_angle(degrees.to_radians());
        let cover = "<circle cx='50' cy='50' r='30' fill='white' stroke='none'/><path d='M1 1H9'/>";
        assert_near(drawn_length(&plot(&format!("<circle cx='{x}' cy='{y}' r='20'/>{cover}"))), 8.0, 1e-9);
    }
}

#[test]
fn a_stroke_in_the_papers_colour_erases_with_its_caps_and_is_missed_aloud() {
    for (cap, left) in [("butt", 60.0), ("round", 50.0), ("square", 50.0)] {
        let eraser = format!("<path d='M40 50H60' stroke='white' stroke-width='10' stroke-linecap='{cap}'/>");
        let drawing = plot(&format!("<path d='M10 50H90'/>{eraser}"));
        assert_near(drawn_length(&drawing), left, 0.01);
        assert_has(&said(&drawing), "--only '#ffffff'");
    }
    let frame = "<rect x='-1' y='-1' width='102' height='102' stroke='white' stroke-width='22'/>";
    assert_near(drawn_length(&plot(&format!("<path d='M0 50H100'/>{frame}"))), 80.0, 0.01);
    let dot = "<path d='M50 50z' stroke='white' stroke-width='10' stroke-linecap='round'/>";
    assert_near(drawn_length(&plot(&format!("<path d='M10 50H90'/>{dot}"))), 70.0, 0.01);
}

#[test]
fn a_fill_with_a_stroke_in_the_papers_colour_keeps_its_edge() {
    for (order, side) in [("fill", 38.0), ("stroke", 40.0)] {
        let paint = format!("fill='red' stroke='white' stroke-width='2' paint-order='{order}'");
        let drawing = plot(&format!("<rect x='20' y='20' width='40' height='40' {paint}/>"));
        assert_near(drawn_length(&drawing), 4.0 * side, 0.01);
        assert_eq!(drawing.paths().map(|path| path.colour).collect::<Vec<_>>(), [Some(Colour([255, 0, 0]))]);
    }
}

#[test]
fn the_paper_is_the_backgrounds_colour_and_is_drawn_if_there_is_no_other() {
    let night =
        "<rect width='100' height='100' fill='navy' stroke='none'/><path d='M10 50H90' stroke='white'/>";
    let drawing = plot(&format!("{night}<circle cx='50' cy='50' r='10' fill='navy' stroke='none'/>"));
    assert_near(drawn_length(&drawing), 60.0, 0.01);
    assert_near(
        drawn_length(&plot("<path d='M10 50H90M50 10V90' stroke='white' stroke-width='5'/>")),
        160.0,
        0.01,
    );
}

#[test]
fn what_is_skipped_still_hides_and_a_layers_masks_stay_masks() {
    let body = page(
        "<g id='sea'><path d='M10 50H90'/><rect x='70' y='40' width='10' height='20' fill='white' stroke='none'/></g>\
         <g id='sun'><circle cx='40' cy='50' r='10' fill='gold'/></g>",
    );
    let only = |name: &str| {
        drawn_length(&read(&body, &under(Preset::Plot, |options| options.only = vec![name.into()])))
    };
    assert_near(only("sea"), 50.0, 0.01);
    assert_near(only("sun"), 10.0 * TAU, 0.01);
    assert_near(only("white"), 60.0, 0.01);
}

#[test]
fn a_fills_edge_is_left_to_the_stroke_that_draws_it() {
    let (fill, stroke) =
        ("<circle cx='50' cy='50' r='20' fill='red' stroke='none'/>", "<path d='M30 50A20 20 0 0 1 70 50'/>");
    for body in [format!("{fill}{stroke}"), format!("{stroke}{fill}")] {
        let drawing = plot(&body);
        assert_eq!(drawing.paths().len(), 2);
        drawing.paths().for_each(|path| assert_near(path.curve.length(), 20.0 * PI, 0.02));
    }
    assert_eq!(
        plot(&format!("{fill}<path d='M10 30H90'/>")).paths().filter(|path| path.curve.is_closed()).count(),
        1
    );
}

#[test]
fn removing_everything_is_an_error() {
    let hidden = "<path d='M40 50H60'/><circle cx='50' cy='50' r='20' fill='white' stroke='none'/>";
    for body in [hidden, "<circle cx='50' cy='50' r='90'/>"] {
        let error = try_read(page(body), &Options::new(Preset::Plot)).unwrap_err();
        assert_has(&error.to_string(), "removed every line");
    }
}

#[test]
fn cropping_says_how_much_and_draws_nothing_along_the_pages_edge() {
    let body = page("<rect x='80' y='40' width='30' height='20' fill='black' stroke='none'/>");
    let drawing = read(&body, &Options::new(Preset::Plot));
    assert_near(drawn_length(&drawing), 60.0, 1e-6);
    assert_has(&said(&drawing), "40.0 mm of line");
    let turned = under(Preset::Plot, |options| (options.rotate, options.scale) = (Some(30.0), Some(2.0)));
    assert_near(drawn_length(&read(&body, &turned)), 120.0, 1e-6);
    let hatched = under(Preset::Plot, |options| options.hatch = Some(Hatch::new(1.0, 0.0)));
    assert_near(drawn_length(&read(&body, &hatched)), 60.0 + 400.0, 1e-6);
}

#[test]
fn a_fill_keeps_its_hole_when_it_is_cropped_or_clipped_whichever_way_it_runs() {
    let clip = "<clipPath id='c'><rect x='10' y='10' width='80' height='80'/></clipPath>";
    for data in ["M20 -5H80V80H20ZM40 40V60H60V40Z", "M20 -5V80H80V-5ZM40 40H60V60H40Z"] {
        let cropped = format!("<path fill='red' stroke='none' d='{data}'/>");
        let clipped = format!("{clip}<g clip-path='url(#c)'>{cropped}</g>");
        assert_near(drawn_length(&plot(&cropped)), 220.0 + 80.0, 0.02);
        assert_near(drawn_length(&plot(&clipped)), 260.0 + 80.0, 0.02);
        assert_near(drawn_length(&cut(&clipped)), 260.0 + 80.0, 0.02);
        let mut hatched = Options::new(Preset::Plot);
        hatched.hatch = Some(Hatch::new(20.0, 0.0));
        assert_near(drawn_length(&read(page(&cropped), &hatched)), 300.0 + 3.0 * 60.0 + 40.0, 0.1);
    }
}

#[test]
fn a_page_that_was_rounded_or_is_missing_crops_nothing() {
    let snug = plot("<rect x='-0.02' y='10' width='100.04' height='20'/>");
    assert_near(drawn_length(&snug), 240.08, 1e-4);
    assert_eq!(said(&snug), "");
    let list = Source::new("list.csv", b"-50,-50\n900,-50\n");
    assert_near(drawn_length(&Drawing::new(&[list], &Options::new(Preset::Plot)).unwrap()), 950.0, 1e-9);
}

#[test]
fn cut_keeps_what_is_hidden_or_off_the_page_and_says_so() {
    let drawing = cut(
        "<circle id='lost' cx='50' cy='50' r='9'/><rect x='20' y='20' width='90' height='60' fill='white'/>",
    );
    assert_near(drawn_length(&drawing), 9.0 * TAU + 300.0, 0.01);
    ["--hide", "lost", "--crop"].iter().for_each(|word| assert_has(&said(&drawing), word));
    let tiles = "<g fill='white'><rect x='9' y='9' width='9' height='9'/><rect x='18' y='9' width='9' height='9'/></g>";
    assert_eq!(said(&cut(tiles)), "");
}

#[test]
fn fills_that_are_wholly_inside_a_weld_still_plug_its_holes_and_cracks() {
    let tile = |x: f64, y: f64, width: f64, height: f64| {
        Figure::Box(Rect::new(x, y, x + width, y + height)).svg(Paint::Ink.svg())
    };
    for crack in [0.0, 0.02, 0.05] {
        // A frame with a crack in one side, and overlapping tiles that fill it and reach the crack's mouth.
        let frame = [tile(10.0, 10.0, 30.0, 10.0), tile(40.0 + crack, 10.0, 30.0 - crack, 10.0)].concat()
            + &[tile(10.0, 10.0, 10.0, 60.0), tile(60.0, 10.0, 10.0, 60.0), tile(10.0, 60.0, 60.0, 10.0)]
                .concat();
        let tiles =
            (0..16).map(|at| tile(f64::from(18 + at % 4 * 10), f64::from(18 + at / 4 * 10), 14.0, 14.0));
        let plug = "<path fill='black' stroke='none' d='M40.01 89.999L45 75H35z'/>";
        let drawing = cut(&(frame + &tiles.collect::<String>() + plug));
        assert_eq!(drawing.paths().len(), 1, "{crack}");
        assert_near(drawn_length(&drawing), 240.0, 0.3);
    }
}

#[test]
fn welding_keeps_holes_other_colours_and_a_bulls_eye() {
    let disc = |x: u32, radius: u32, fill: &str| {
        format!("<circle cx='{x}' cy='50' r='{radius}' fill='{fill}' stroke='none'/>")
    };
    let lengths = |body: String| {
        let mut lengths: Vec<i64> =
            cut(&body).paths().map(|path| path.curve.length().round() as i64).collect();
        lengths.sort_unstable();
        lengths
    };
    assert_eq!(lengths(disc(40, 20, "red") + &disc(60, 20, "red")), [168]);
    assert_eq!(lengths(disc(40, 20, "red") + &disc(60, 20, "blue")), [126, 126]);
    assert_eq!(lengths(disc(50, 30, "red") + &disc(50, 20, "white") + &disc(50, 10, "red")), [63, 126, 188]);
    let bars = "M20 20H80V30H20ZM20 70H80V80H20ZM20 20H30V80H20ZM70 20H80V80H70Z";
    assert_eq!(lengths(format!("<path fill='red' stroke='none' d='{bars}'/>")), [160, 240]);
    assert_has(&said(&cut(&(disc(50, 30, "red") + &disc(50, 10, "red")))), "--no-weld");
}

#[test]
fn a_clipped_disc_keeps_its_arcs() {
    let body = "<clipPath id='c'><rect width='89' height='100'/></clipPath>\
                <circle cx='50' cy='50' r='40' fill='red' stroke='none' clip-path='url(#c)'/>";
    let options = Options::new(Preset::Cut);
    let code = written(&read(page(body), &options), Format::Gcode, &options);
    assert!((3..=8).contains(&code.lines().filter(|line| line.contains('X')).count()), "{code}");
}
