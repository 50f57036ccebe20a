//! Sample terrains, and a check of contour lines that shares nothing with the tracer.

mod brunet;
mod fields;
mod lines;
mod properties;
mod refusals;

use kurbo::{Point, Shape, Vec2};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::field::{Field, Model, Sample};
use super::sites::{Frame, Sites};
use super::*;
use crate::geometry::vector::Vector;

const ACCURACY: f64 = 0.01;

fn seeded(cases: u32, seed: u64) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() }
}

/// Random places in the square from 0 to 100.
fn scattered(count: usize, seed: u64) -> Vec<Vec2> {
    let places = prop::collection::vec((0.0..100.0, 0.0..100.0).prop_map(Vec2::from), count);
    places.new_tree(&mut TestRunner::new(seeded(1, seed))).unwrap().current()
}

/// An even mesh over the same square.
fn square_mesh(lines: usize) -> Vec<Vec2> {
    let lines: Vec<f64> = (0..lines).map(|line| 100.0 * line as f64 / (lines - 1) as f64).collect();
    crossings(&lines, &lines)
}

fn crossings(xs: &[f64], ys: &[f64]) -> Vec<Vec2> {
    ys.iter().flat_map(|&y| xs.iter().map(move |&x| Vec2::new(x, y))).collect()
}

fn survey(places: &[Vec2], height: impl Fn(Vec2) -> f64) -> Vec<Vec3> {
    places.iter().map(|&place| Vec3::new(place.x, place.y, height(place))).collect()
}

fn from_centre(place: Vec2) -> f64 {
    (place - Vec2::new(50.0, 50.0)).length()
}

fn hill(place: Vec2) -> f64 {
    50.0 * (-from_centre(place).powi(2) / 900.0).exp()
}

fn ramp(place: Vec2) -> f64 {
    0.3 * place.x + 0.2 * place.y
}

fn hills(Vec2 { x, y }: Vec2) -> f64 {
    10.0 * (x / 11.0).sin() * (y / 14.0 + x / 40.0).cos() + y / 10.0
}

fn at(levels: &[f64]) -> Contouring {
    Contouring::new(Levels::At(levels.to_vec()))
}

fn on(surface: Surface) -> Contouring {
    Contouring { surface: Some(surface), ..Contouring::new(Levels::Count(6)) }
}

fn draw(sites: &[Vec3], how: &Contouring) -> Vec<Level> {
    draw_within(sites, how, ACCURACY)
}

/// There is a level and each has a line, so what is asserted of all of them is asserted of something.
fn draw_within(sites: &[Vec3], how: &Contouring, accuracy: f64) -> Vec<Level> {
    let levels = contours(sites, how, accuracy).unwrap().0;
    assert!(!levels.is_empty(), "no level was drawn");
    assert!(levels.iter().all(|level| !level.curves.is_empty()), "a level has no line");
    levels
}

fn points(curve: &Curve) -> Vec<Vec2> {
    let steps = |cubic: crate::geometry::curve::Cubic<Vec2>| {
        (0..=24).map(move |step| cubic.eval(f64::from(step) / 24.0))
    };
    curve.cubics().flat_map(steps).collect()
}

/// The area on the left of closed curves.
fn area(level: &Level) -> f64 {
    level.curves.iter().map(|curve| curve.to_bez_path().area()).sum()
}

/// A fitted surface in the units of its sites.
struct Fitted {
    field: Box<dyn Field>,
    frame: Frame,
    hull: Vec<(Vec2, Vec2)>,
}

impl Fitted {
    fn new(sites: &[Vec3], how: &Contouring) -> Result<Self> {
        let model = Model::choose(Sites::new(sites)?, how)?;
        let (mesh, frame) = (&model.mesh, model.sites.frame);
        let place = |node: usize| (frame.to_world() * mesh.nodes[node].to_point()).to_vec2();
        let hull = mesh.rim().into_iter().map(|edge| (place(mesh.start(edge)), place(mesh.end(edge))));
        Ok(Self { hull: hull.collect(), field: model.fit()?.0, frame })
    }

    fn sample(&self, place: Vec2) -> Sample {
        let Sample { height, slope } = self.field.sample(self.frame.place(place.x, place.y));
        let range = self.frame.highest - self.frame.lowest;
        Sample { height: self.frame.lowest + height * range, slope: slope * range / self.frame.size }
    }

    fn height(&self, place: Vec2) -> f64 {
        self.sample(place).height
    }

    /// The distance to the hull; negative outside it.
    fn inside(&self, place: Vec2) -> f64 {
        let depths = self.hull.iter().map(|&(from, to)| (to - from).normalize().cross(place - from));
        depths.fold(f64::INFINITY, f64::min)
    }

    /// Every drawn point is near the level line and on the map, and open lines end on its edge.
    fn assert_true(&self, level: &Level, accuracy: f64) {
        for curve in &level.curves {
            for place in points(curve) {
                let above = self.height(place) >= level.height;
                let around = (1..=8).rev().flat_map(|ring| (0..64).map(move |turn| (ring, turn)));
                let mut probes = around.map(|(ring, turn)| {
                    let direction = Vec2::from_angle(f64::from(turn * 25) * std::f64::consts::TAU / 64.0);
                    place + direction * accuracy * f64::from(ring) / 8.0
                });
                let near = probes.any(|probe| (self.height(probe) >= level.height) != above);
                assert!(near, "{place:?} is off level {}", level.height);
                assert!(self.inside(place) > -accuracy, "{place:?} is off the map");
            }
            match curve.is_closed() {
                true => assert_eq!(curve.start(), curve.end()),
                false => assert!(self.inside(curve.start()).max(self.inside(curve.end())) < accuracy),
            }
        }
    }

    /// Wherever a scan of the square from 0 to 100 meets the level, a line is near.
    fn assert_complete(&self, level: &Level, accuracy: f64) {
        let lines: Vec<Vec<Vec2>> = level.curves.iter().map(|curve| curve.flatten(accuracy / 50.0)).collect();
        let above = |place: Vec2| self.height(place) >= level.height;
        for mut from in square_mesh(90).into_iter().map(|place| place + Vec2::new(0.0123, 0.0456)) {
            let mut to = from + Vec2::new(1.2, 0.0);
            if above(from) == above(to) || self.inside(from).min(self.inside(to)) < 0.0 {
                continue;
            }
            for _ in 0..24 {
                let middle = (from + to) / 2.0;
                *(if above(middle) == above(from) { &mut from } else { &mut to }) = middle;
            }
            let mut edges = lines.iter().flat_map(|line| line.windows(2));
            let near = edges.any(|edge| from.distance_to_edge(edge[0], edge[1]) <= accuracy);
            assert!(near, "level {} misses {from:?}", level.height);
        }
    }
}
