//! Random parts, broken in the ways that real files are, give the job of the unbroken part.

use std::f64::consts::TAU;

use fairline::kurbo::{Point, Vec2};
use fairline::{Format, Options, Preset, Tabs};
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use crate::outlines::{job, signed_area};
use crate::support::geometry::*;
use crate::support::*;

const CENTRE: Point = Point::new(50.0, 50.0);
const HOLES: &str = "<circle cx='46' cy='50' r='3'/><rect x='52' y='47' width='4' height='6'/>";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    Gaps,
    Overshoots,
    Spur,
    DoubledSide,
    TwoColours,
    TwoLayers,
}

/// A line, or an arc of this radius.
#[derive(Clone, Copy, Debug)]
struct Side {
    ends: [Point; 2],
    radius: Option<f64>,
}

impl Side {
    fn data(&self, is_backward: bool) -> String {
        let [from, to] = if is_backward { [self.ends[1], self.ends[0]] } else { self.ends };
        let verb =
            self.radius.map_or("L".to_owned(), |r| format!("A{r} {r} 0 0 {} ", u8::from(!is_backward)));
        format!("M{} {}{verb}{} {}", from.x, from.y, to.x, to.y)
    }

    fn direction(&self) -> Vec2 {
        (self.ends[1] - self.ends[0]).normalize()
    }
}

/// The sides of a convex plate round the holes, some of them arcs.
fn plate() -> impl Strategy<Value = Vec<Side>> {
    prop::collection::vec((-0.25..0.25, any::<bool>()), 5..9).prop_map(|corners| {
        let count = corners.len();
        let corner = |at: usize| {
            CENTRE + Vec2::from_angle(TAU * (at as f64 + corners[at % count].0) / count as f64) * 35.0
        };
        let side = |at: usize| Side {
            ends: [corner(at), corner((at + 1) % count)],
            radius: Some(60.0).filter(|_| corners[at].1 && at > 1),
        };
        (0..count).map(side).collect()
    })
}

fn whole(sides: &[Side]) -> String {
    let data = sides.iter().map(|side| side.data(false));
    let data: String = data
        .enumerate()
        .map(|(at, own)| if at == 0 { own } else { own[own.find(['L', 'A']).unwrap()..].to_owned() })
        .collect();
    format!("<path d='{data}Z'/>")
}

/// Each side as a path of its own, in any order and direction. The first two are straight.
fn broken(sides: &[Side], faults: &[Fault], seed: u64) -> String {
    let (mut random, mut sides) = (noise(seed), sides.to_vec());
    let (first, second) = (sides[0], sides[1]);
    if faults.contains(&Fault::Overshoots) {
        sides[0].ends[0] -= first.direction() * (0.15 + 0.6 * random());
        sides[0].ends[1] += first.direction() * (0.15 + 0.6 * random());
        sides[1].ends[0] -= second.direction() * (0.15 + 0.6 * random());
    }
    if faults.contains(&Fault::Spur) {
        let foot = second.ends[0].midpoint(second.ends[1]);
        sides.push(Side { ends: [foot, foot + (foot - CENTRE).normalize() * 0.8], radius: None });
    }
    if faults.contains(&Fault::DoubledSide) {
        sides.extend([
            sides[3],
            Side { ends: [first.ends[0].lerp(first.ends[1], 0.3), first.ends[1]], radius: None },
        ]);
    }
    let mut paths = Vec::new();
    for (at, mut side) in sides.into_iter().enumerate() {
        if faults.contains(&Fault::Gaps) {
            side.ends = side.ends.map(|end| end + Vec2::from_angle(TAU * random()) * (0.03 * random()));
        }
        // A side that is on two layers is cut twice, so the copies stay with their sides.
        let is_other = matches!(at, 1 | 2 | 4);
        let colour = if is_other && faults.contains(&Fault::TwoColours) { "red" } else { "black" };
        let path = format!("<path d='{}' stroke='{colour}'/>", side.data(random() < 0.5));
        paths.push((
            random(),
            if is_other && faults.contains(&Fault::TwoLayers) { layer("other", &path) } else { path },
        ));
    }
    paths.sort_by(|a, b| a.0.total_cmp(&b.0));
    paths.into_iter().map(|(_, path)| path).collect()
}

fn faults() -> impl Strategy<Value = Vec<Fault>> {
    use Fault::*;
    subsequence(vec![Gaps, Overshoots, Spur, DoubledSide, TwoColours, TwoLayers], 0..=6)
}

fn options() -> impl Strategy<Value = Options> {
    (select(vec![0.15, 0.4, 3.0]), select(vec![None, Some(30.0)]), any::<bool>()).prop_map(
        |(kerf, rotate, mirrors)| {
            under(Preset::Cut, |options| {
                (options.kerf, options.rotate, options.mirror) =
                    (Some(kerf), rotate, mirrors.then_some(fairline::Axis::X));
            })
        },
    )
}

/// The holes, and all other cuts. No side of the plate may come before a hole.
fn holes_and_rim(body: &str, options: &Options) -> (Vec<Polyline>, Vec<Polyline>) {
    let strokes = job(&format!("{body}{HOLES}"), options).strokes;
    let middle = bounds(&strokes).center();
    let is_hole = |stroke: &Polyline| stroke[0].distance(middle) < 18.0;
    let last_hole = strokes.iter().rposition(is_hole).unwrap();
    assert!(strokes[..last_hole].chunks(1).all(|stroke| is_hole(&stroke[0]) || total_length(stroke) < 1.0));
    strokes.into_iter().partition(is_hole)
}

/// The boxes of a wall, each with a hole, as closed paths or with each shared edge drawn once.
fn wall(columns: &[f64], rows: &[f64], seed: Option<u64>) -> String {
    let (mut body, mut random) = (String::new(), noise(seed.unwrap_or(0)));
    for (x, y) in columns.windows(2).flat_map(|x| rows.windows(2).map(move |y| (x, y))) {
        body += &format!("<circle cx='{}' cy='{}' r='2'/>", x[0].midpoint(x[1]), y[0].midpoint(y[1]));
        let corners = [(x[0], y[1]), (x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])].map(Point::from);
        if seed.is_none() || random() < 0.2 {
            body += &format!("<path d='M{} {}H{}V{}H{0}Z'/>", x[0], y[0], x[1], y[1]);
            continue;
        }
        let is_own = [true, true, x[1] == columns[columns.len() - 1], y[1] == rows[rows.len() - 1]];
        for (ends, _) in corners.windows(2).zip(is_own).filter(|side| side.1) {
            body += &format!(
                "<path d='{}'/>",
                Side { ends: [ends[0], ends[1]], radius: None }.data(random() < 0.5)
            );
        }
    }
    body
}

fn divisions() -> impl Strategy<Value = Vec<f64>> {
    let steps = prop::collection::vec(8.0..20.0_f64, 1..5);
    steps.prop_map(|steps| (0..=steps.len()).map(|count| 10.0 + steps[..count].iter().sum::<f64>()).collect())
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_broken_plate_gets_the_kerf_of_the_whole_one(sides in plate(), faults in faults(), seed: u64, options in options()) {
        let (holes, rim) = holes_and_rim(&broken(&sides, &faults, seed), &options);
        let (wanted_holes, wanted_rim) = holes_and_rim(&whole(&sides), &options);
        let allowed = if faults.contains(&Fault::Gaps) { 0.06 } else { 0.015 };
        assert_same_shape(&holes, &wanted_holes, 0.015);
        assert_same_shape(&rim, &wanted_rim, allowed);
        // Two colours that overlap at a corner both go round it.
        assert_near(total_length(&rim), total_length(&wanted_rim), 10.0 * allowed + options.kerf.unwrap());
        // The part is on the right of every cut.
        let middle = bounds(&wanted_rim).center();
        prop_assert!(holes.iter().all(|hole| signed_area(hole, hole[0]) > 0.0));
        prop_assert!(rim.iter().all(|stroke| signed_area(stroke, middle) < 0.0));
    }

    #[test]
    fn a_broken_plate_comes_after_its_holes_and_gets_its_tabs(sides in plate(), faults in faults(), seed: u64, kerf in select(vec![None, Some(0.2)])) {
        let options = under(Preset::Cut, |options| (options.kerf, options.tabs) = (kerf, Some(Tabs::new(3, 1.0))));
        let body = broken(&sides, &faults, seed);
        let (holes, rim) = holes_and_rim(&body, &options);
        prop_assert_eq!(holes.len(), 2);
        let tabs = read(page(&format!("{body}{HOLES}")), &options).job(Format::Gcode, &options).unwrap().tabs().unwrap();
        prop_assert_eq!(tabs.len(), 3);
        for tab in tabs {
            assert_near(farthest(&[vec![tab; 2]], &rim), 0.5 + kerf.unwrap_or(0.0) / 2.0, 0.06);
        }
    }

    #[test]
    fn edges_that_are_drawn_once_give_the_job_of_closed_neighbours(columns in divisions(), rows in divisions(), seed: u64, options in options()) {
        let [got, wanted] = [Some(seed), None].map(|seed| job(&wall(&columns, &rows, seed), &options).strokes);
        assert_same_shape(&got, &wanted, 0.015);
        assert_near(total_length(&got), total_length(&wanted), 0.1);
        let hole = TAU * (2.0 - options.kerf.unwrap() / 2.0);
        let holes = got.chunks(1).filter(|stroke| (total_length(stroke) - hole).abs() < 0.01);
        prop_assert_eq!(holes.count(), (columns.len() - 1) * (rows.len() - 1));
    }
}
