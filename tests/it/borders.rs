//! `--borders`: what paths share is fitted once.

use std::f64::consts::TAU;

use fairline::kurbo::{Affine, BezPath, Line, Point, Shape, Vec2};
use fairline::{Drawing, Family, Format, Options, Preset};
use proptest::prelude::*;

use crate::support::geometry::*;
use crate::support::*;

const TOLERANCE: f64 = 0.3;

fn near() -> Options {
    with(|options| options.tolerance = Some(TOLERANCE))
}

/// Five wavy bricks in two rows, which meet in threes. Their points are `step` apart.
fn bricks(step: f64, shake: f64, seed: u64) -> Vec<Polyline> {
    let cells = |length: f64| (length / step) as u64;
    let place = |column: u64, row: u64| {
        let (x, y, mut random) =
            (column as f64 * step, row as f64 * step, noise(seed ^ (column * 7919 + row * 104_729)));
        let jitter = Vec2::new(random() - 0.5, random() - 0.5) * shake;
        Point::new(10.0 + x + 2.0 * (y / 4.0).sin(), 20.0 + y + 2.0 * (x / 4.0).sin()) + jitter
    };
    let brick = |[left, right, bottom, top]: [u64; 4]| {
        let across = (left..right).map(|x| (x, bottom)).chain((bottom..top).map(|y| (right, y)));
        let back =
            (left + 1..=right).rev().map(|x| (x, top)).chain((bottom + 1..=top).rev().map(|y| (left, y)));
        across.chain(back).map(|(x, y)| place(x, y)).collect()
    };
    let sides = [
        [0.0, 20.0, 0.0, 20.0],
        [20.0, 56.0, 0.0, 20.0],
        [56.0, 80.0, 0.0, 20.0],
        [0.0, 40.0, 20.0, 40.0],
        [40.0, 80.0, 20.0, 40.0],
    ];
    sides.map(|sides| brick(sides.map(cells))).into()
}

fn data(points: &[Point]) -> String {
    points.iter().map(|point| format!("{:.4},{:.4} ", point.x, 100.0 - point.y)).collect()
}

fn polygons(rings: &[Polyline]) -> String {
    rings.iter().map(|ring| format!("<polygon points='{}'/>", data(ring))).collect()
}

fn closed(ring: &Polyline) -> Polyline {
    [&ring[..], &ring[..1]].concat()
}

fn count(drawing: &Drawing) -> usize {
    drawing.paths().map(|path| path.curve.segment_count()).sum()
}

/// Wherever a curve is clearly inside the bricks, another runs along it.
#[track_caller]
fn assert_tiled(drawing: &Drawing) {
    let lines = outlines(drawing);
    for (index, own) in lines.iter().enumerate() {
        let others = [&lines[..index], &lines[index + 1..]].concat();
        let is_inner = |point: &Point| (14.0..86.0).contains(&point.x) && (24.0..56.0).contains(&point.y);
        let inner: Vec<Polyline> = own
            .windows(2)
            .step_by(5)
            .filter(|edge| edge.iter().all(is_inner))
            .map(<[Point]>::to_vec)
            .collect();
        assert!(
            farthest(&inner, &others) < 0.002,
            "brick {index} has a gap of {}",
            farthest(&inner, &others)
        );
    }
}

/// Whether one ring leaves another by more than the error to which crossings are sought.
fn leaves(inner: &Polyline, outer: &Polyline) -> bool {
    let ring: BezPath =
        BezPath::from_path_segments(outer.windows(2).map(|edge| Line::new(edge[0], edge[1]).into()));
    let outside = inner.iter().filter(|&&point| !ring.contains(point)).map(|&point| vec![point, point]);
    let outside: Vec<Polyline> = outside.collect();
    !outside.is_empty() && farthest(&outside, std::slice::from_ref(outer)) > 0.002
}

/// How a neighbour's side of a border may differ.
#[derive(Clone, Copy, Debug)]
enum Written {
    Alike,
    Backward,
    WithExtraPoints,
    Transformed,
    AsCubics,
    RoundedApart,
}

fn element(ring: &Polyline, how: Written) -> String {
    let edges = || ring.iter().zip(ring.iter().cycle().skip(1));
    match how {
        Written::Alike => polygons(std::slice::from_ref(ring)),
        Written::Backward => {
            polygons(&[ring.iter().rev().cycle().skip(17).take(ring.len()).copied().collect()])
        }
        Written::WithExtraPoints => {
            polygons(&[edges().flat_map(|(&from, &to)| [from, from.lerp(to, 0.37)]).collect()])
        }
        Written::RoundedApart => polygons(&[ring
            .iter()
            .map(|&point| (point.to_vec2() * 25.0).round().to_point())
            .map(|point| Affine::scale(0.04) * point)
            .collect()]),
        Written::Transformed => {
            let flip = Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, 100.0]);
            let back = flip * (Affine::rotate(0.5_f64) * Affine::scale(1.5)).inverse() * flip;
            let own = polygons(&[ring.iter().map(|&point| back * point).collect()]);
            format!("<g transform='rotate({}) scale(1.5)'>{own}</g>", 0.5_f64.to_degrees())
        }
        Written::AsCubics => {
            let controls: Polyline =
                edges().flat_map(|(&from, &to)| [from.lerp(to, 0.2), from.lerp(to, 0.7), to]).collect();
            format!("<path d='M{}C{}Z'/>", data(&ring[..1]), data(&controls))
        }
    }
}

fn any_writing() -> impl Strategy<Value = Written> {
    use Written::*;
    prop::sample::select(&[Alike, Backward, WithExtraPoints, Transformed, AsCubics, RoundedApart][..])
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn neighbours_keep_their_borders_however_they_are_written(seed: u64, writings in prop::array::uniform5(any_writing())) {
        let rings = bricks(0.5, 0.12, seed);
        let body: String = rings.iter().zip(writings).map(|(ring, how)| element(ring, how)).collect();
        // A grid of 0.04 mm moves a point by up to 0.028 mm.
        let margin = if writings.iter().any(|how| matches!(how, Written::RoundedApart)) { 0.03 } else { 0.002 };
        let drawing = read(page(&body), &near());
        let edited = read(written(&drawing, Format::Svg, &near()), &linear());
        for drawing in [&drawing, &edited] {
            assert_tiled(drawing);
            prop_assert!(count(drawing) < 100, "{} segments", count(drawing));
            for (got, ring) in outlines(drawing).into_iter().zip(&rings) {
                assert_same_shape(&[got], &[closed(ring)], TOLERANCE + margin);
            }
        }
        for preset in [Preset::Plot, Preset::Cut] {
            let length = |tolerance| drawn_length(&read(page(&body), &under(preset, |options| options.tolerance = tolerance)));
            prop_assert!(length(Some(TOLERANCE)) <= length(None));
        }
    }

    #[test]
    fn a_spline_keeps_them_too_and_passes_through_every_point(
        seed: u64,
        family in prop::sample::select(&[Family::Nu, Family::Hobby, Family::CatmullRom, Family::Local][..]),
    ) {
        let (rings, options) = (bricks(4.0, 0.8, seed), with(|options| (options.borders, options.curve) = (Some(true), family)));
        let drawing = read(page(&polygons(&rings)), &options);
        assert_tiled(&drawing);
        for (path, ring) in drawing.paths().zip(&rings) {
            prop_assert!(ring.iter().all(|&point| path.curve.nearest(point).distance < 1e-4));
            let cubics: Vec<_> = path.curve.segments().collect();
            let is_corner = |index: &usize| {
                let (before, after) = (cubics[*index], cubics[(index + 1) % cubics.len()]);
                (before.p3 - before.p2).normalize().dot((after.p1 - after.p0).normalize()) < 1.0 - 1e-9
            };
            // Not where a neighbour's border only ends on its side.
            prop_assert!((0..cubics.len()).filter(is_corner).count() <= 4);
        }
    }

    #[test]
    fn outlines_that_were_apart_stay_apart(seed: u64, gap in 0.1..0.2, is_spline: bool) {
        let (mut random, count) = (noise(seed), if is_spline { 24 } else { 150 });
        let radii: Vec<f64> = (0..count).map(|_| 20.0 + random() * if is_spline { 3.0 } else { 0.5 }).collect();
        let ring = |extra: f64| -> Polyline {
            let at = |(step, radius): (u32, &f64)| Point::new(50.0, 50.0) + Vec2::from_angle(TAU * f64::from(step) / f64::from(count)) * (radius + extra);
            (0..).zip(&radii).map(at).collect()
        };
        // The outer one has further points, so the two are not smoothed alike.
        let body = element(&ring(0.0), Written::Alike) + &element(&ring(gap), Written::WithExtraPoints);
        let lines = |borders: bool| {
            let options = with(|options| (options.tolerance, options.borders) = ((!is_spline).then_some(TOLERANCE), Some(borders)));
            outlines(&read(page(&body), &options))
        };
        let (kept, alone) = (lines(true), lines(false));
        prop_assume!(leaves(&alone[0], &alone[1]));
        prop_assert!(!leaves(&kept[0], &kept[1]));
    }
}

#[test]
fn without_borders_each_path_is_smoothed_alone() {
    let rings = bricks(2.0, 0.1, 1);
    for options in [
        Options::default(),
        with(|options| (options.tolerance, options.borders) = (Some(TOLERANCE), Some(false))),
    ] {
        for (path, ring) in read(page(&polygons(&rings)), &options).paths().zip(&rings) {
            let alone = read(page(&polygons(std::slice::from_ref(ring))), &options);
            assert_eq!(path.curve, alone.paths().next().unwrap().curve);
        }
    }
}

#[test]
fn a_path_that_is_there_twice_is_plotted_once() {
    let ring = &bricks(0.5, 0.12, 2)[0];
    let stroke = |points: &[Point]| format!("<polyline points='{}'/>", data(points));
    let backward: Polyline = ring[..90].iter().rev().copied().collect();
    let options = under(Preset::Plot, |options| options.tolerance = Some(TOLERANCE));
    for (once, again) in [
        (element(ring, Written::Alike), element(ring, Written::Backward)),
        (stroke(&ring[..90]), stroke(&backward)),
    ] {
        let [once, twice] =
            [once.clone(), once + &again].map(|body| drawn_length(&read(page(&body), &options)));
        assert_near(twice, once, 1e-3 * once);
    }
}

#[test]
fn a_line_drawn_along_a_border_follows_it_and_one_that_ends_on_it_stays_there() {
    let rings = bricks(0.5, 0.12, 3);
    let river: Polyline = (0..30)
        .map(|step| rings[0][15] + Vec2::new((f64::from(step) / 3.0).sin(), f64::from(step) * 0.4))
        .collect();
    let strokes =
        format!("<polyline points='{}'/><polyline points='{}'/>", data(&rings[0][45..100]), data(&river));
    let lines = outlines(&read(page(&(polygons(&rings) + &strokes)), &near()));
    assert!(farthest(&lines[5..6], &lines[..1]) < 0.001);
    assert!(farthest(&[vec![lines[6][0]; 2]], &lines[..1]) < 0.001);
}

#[test]
fn a_border_with_what_is_not_selected_stays_as_drawn() {
    let rings = bricks(0.5, 0.12, 4);
    let body = format!("<g id='one'>{}</g>{}", polygons(&rings[..1]), polygons(&rings[1..]));
    let drawing = read(
        page(&body),
        &with(|options| (options.tolerance, options.select) = (Some(TOLERANCE), vec!["#one".into()])),
    );
    assert_tiled(&drawing);
    let counts: Vec<usize> = drawing.paths().map(|path| path.curve.segment_count()).collect();
    assert!(counts[0] < rings[0].len() * 2 / 3 && counts[1] == rings[1].len(), "{counts:?}");
}

#[test]
fn circles_that_only_touch_stay_circles() {
    let ring = |x: f64| circle((x, 50.0), 10.0).into_iter().step_by(10).take(400).collect::<Polyline>();
    let dxf = page_written(&polygons(&[ring(40.0), ring(60.0)]), Format::Dxf, &near());
    assert_eq!(dxf.matches("\nCIRCLE\n").count(), 2);
}

#[test]
fn what_cannot_be_cut_at_junctions_is_refused() {
    let options = with(|options| (options.borders, options.curve) = (Some(true), Family::Bezier));
    assert_has(options.check().unwrap_err().message(), "--borders");
}

/// Two zigzag bricks side by side. The right one's side of their border is `shifted` at each of its points.
fn pair(shifted: impl Fn(u32) -> f64) -> [Polyline; 2] {
    let border = |step: u32| Point::new(50.0 + 4.0 * f64::from(step % 2), 10.0 + 8.0 * f64::from(step));
    let far_side = |x: f64| (0..=400).rev().map(move |step| Point::new(x, 10.0 + 0.2 * f64::from(step)));
    let right = (0..=10).map(|step| border(step) + Vec2::new(shifted(step), 0.0));
    [(0..=10).map(border).chain(far_side(10.0)).collect(), right.chain(far_side(90.0)).collect()]
}

/// How far the left brick is from the right one along their border.
fn parting(rings: &[Polyline], options: &Options) -> f64 {
    let lines = outlines(&read(page(&polygons(rings)), options));
    let is_on_border = |point: &&Point| point.x > 45.0 && (14.0..86.0).contains(&point.y);
    let border: Vec<Polyline> = lines[0].iter().filter(is_on_border).map(|&point| vec![point; 2]).collect();
    assert!(!border.is_empty());
    farthest(&border, &lines[1..])
}

fn hobby() -> Options {
    with(|options| (options.borders, options.curve) = (Some(true), Family::Hobby))
}

#[test]
fn one_border_that_was_rounded_apart_is_shared_in_a_map_that_is_otherwise_exact() {
    let rings = pair(|step| if (2..7).contains(&step) { 0.03 } else { 0.0 });
    assert!(parting(&rings, &hobby()) < 0.002);
    assert!(parting(&rings, &near()) < 0.002);
}

#[test]
fn a_spline_does_not_blow_up_a_sliver() {
    let mut rings = pair(|_| 0.0);
    let beside = rings[1][4].lerp(rings[1][5], 0.1) + Vec2::new(0.2, 0.0);
    rings[1].insert(5, beside);
    assert!(parting(&rings, &hobby()) < 0.2);
}

#[test]
fn a_border_is_shared_where_one_side_comes_back_to_it() {
    let mut rings = pair(|_| 0.0);
    let spike = rings[1][4].midpoint(rings[1][5]) + Vec2::new(0.008, 0.0);
    rings[1].insert(200, spike);
    assert!(parting(&rings, &hobby()) < 0.002);
}

#[test]
fn an_island_does_not_close_its_bay() {
    let bay = [
        (20, 20),
        (60, 20),
        (60, 39),
        (50, 39),
        (50, 30),
        (30, 30),
        (30, 50),
        (50, 50),
        (50, 40),
        (60, 40),
        (60, 60),
        (20, 60),
    ];
    let island: Polyline = bay.map(|(x, y)| Point::new(x.into(), y.into())).into();
    let body =
        polygons(&[island, vec![Point::new(95.0, 95.0), Point::new(98.0, 95.0), Point::new(98.0, 98.0)]]);
    // The sea reaches into the bay as long as no line across its mouth is wholly on the island.
    let is_open = |options: &Options| {
        let ring = read(page(&body), options).paths().next().unwrap().curve.to_bez_path();
        (0..600).all(|step| {
            (0..200).any(|up| {
                !ring.contains(Point::new(49.0 + 0.02 * f64::from(step), 38.5 + 0.01 * f64::from(up)))
            })
        })
    };
    assert!(!is_open(&with(|options| options.curve = Family::Hobby)));
    assert!(is_open(&hobby()));
}
