//! Discs and boxes, whose insides are a matter of arithmetic, and a comparison of a drawing with their edges.

use std::f64::consts::PI;

use fairline::kurbo::{Point, Rect, Vec2};
use fairline::{Drawing, Measure, Steps};
use proptest::prelude::*;
use rstar::primitives::Line;
use rstar::{PointDistance, RTree};

use super::geometry::outlines;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Figure {
    Disc(Point, f64),
    Box(Rect),
}

impl Figure {
    pub fn holds(self, point: Point) -> bool {
        match self {
            Self::Disc(centre, radius) => point.distance(centre) < radius,
            Self::Box(area) => area.contains(point),
        }
    }

    /// Points all round the edge, each with its outward normal. None is at a round number.
    pub fn edge(self) -> Vec<(Point, Vec2)> {
        let share = |step: u32| (f64::from(step) + 0.437) / 24.0;
        let side = |turn: usize, along: f64| match self {
            Self::Disc(centre, radius) => {
                let normal = Vec2::from_angle((turn as f64 + along) * PI / 2.0);
                (centre + radius * normal, normal)
            }
            Self::Box(Rect { x0, y0, x1, y1 }) => {
                let corners = [(x1, y0), (x1, y1), (x0, y1), (x0, y0), (x1, y0)].map(Point::from);
                (corners[turn].lerp(corners[turn + 1], along), Vec2::from_angle(turn as f64 * PI / 2.0))
            }
        };
        (0..4).flat_map(|turn| (0..24).map(move |step| side(turn, share(step)))).collect()
    }

    /// As path data, anticlockwise on the screen or the other way.
    pub fn data(self, is_clockwise: bool) -> String {
        match self {
            Self::Disc(Point { x, y }, r) => {
                let (y, sweep) = (100.0 - y, u8::from(is_clockwise));
                format!("M{} {y}A{r} {r} 0 0 {sweep} {} {y}A{r} {r} 0 0 {sweep} {0} {y}Z", x - r, x + r)
            }
            Self::Box(Rect { x0, y0, x1, y1 }) => {
                let (top, bottom) = (100.0 - y1, 100.0 - y0);
                if is_clockwise {
                    format!("M{x0} {top}H{x1}V{bottom}H{x0}Z")
                } else {
                    format!("M{x0} {top}V{bottom}H{x1}V{top}Z")
                }
            }
        }
    }

    /// How far a point is from the edge.
    pub fn distance(self, point: Point) -> f64 {
        match self {
            Self::Disc(centre, radius) => (point.distance(centre) - radius).abs(),
            Self::Box(area) => {
                let (x, y) =
                    ((area.x0 - point.x).max(point.x - area.x1), (area.y0 - point.y).max(point.y - area.y1));
                if x.max(y) < 0.0 { -x.max(y) } else { x.max(0.0).hypot(y.max(0.0)) }
            }
        }
    }

    pub fn svg(self, paint: &str) -> String {
        match self {
            Self::Disc(Point { x, y }, r) => format!("<circle cx='{x}' cy='{}' r='{r}' {paint}/>", 100.0 - y),
            Self::Box(area) => {
                let (x, y, width, height) = (area.x0, 100.0 - area.y1, area.width(), area.height());
                format!("<rect x='{x}' y='{y}' width='{width}' height='{height}' {paint}/>")
            }
        }
    }
}

/// Most lie on a coarse grid, where tangencies, shared edges and twins are the rule.
pub fn figure(centres: std::ops::Range<f64>) -> impl Strategy<Value = Figure> {
    let numbers = [centres.clone(), centres, 4.0..22.0, 4.0..22.0];
    (numbers, 0..4, any::<bool>()).prop_map(|(numbers, grid, is_round)| {
        let [x, y, a, b] = numbers.map(|n: f64| if grid > 0 { (n / 5.0).round() * 5.0 } else { n });
        if is_round {
            Figure::Disc(Point::new(x, y), a)
        } else {
            Figure::Box(Rect::new(x - a, y - b, x + a, y + b))
        }
    })
}

/// In millimetres: how far a line may be from where it belongs.
pub const NEAR: f64 = 0.03;

/// Compares a drawing with the edges of figures, where `shows` judges by a point to each side.
///
/// Where a verdict depends on how near those points are, as beside a tangency, either is right.
pub fn check(drawing: &Drawing, figures: &[Figure], shows: &dyn Fn(usize, Point, Point) -> bool) {
    let verdicts = |shape: usize, point: Point, normal: Vec2| {
        let beside = |along: f64, step: f64| {
            let point = point + along * normal.turn_90();
            let point = match figures[shape] {
                Figure::Disc(centre, radius) => centre + radius * (point - centre).normalize(),
                Figure::Box(_) => point,
            };
            shows(shape, point - step * normal, point + step * normal)
        };
        [beside(0.0, 1e-6), beside(0.0, NEAR), beside(NEAR, 1e-6), beside(-NEAR, 1e-3), beside(NEAR, 1e-3)]
    };
    let lines = outlines(drawing);
    let chords = lines.iter().flat_map(|line| line.windows(2)).filter(|pair| pair[0] != pair[1]);
    let tree = RTree::bulk_load(chords.map(|p| Line::new([p[0].x, p[0].y], [p[1].x, p[1].y])).collect());
    for (shape, figure) in figures.iter().enumerate() {
        for (point, normal) in figure.edge() {
            let at = [point.x, point.y];
            let is_drawn = tree.nearest_neighbor(at).is_some_and(|line| line.distance_2(&at) < NEAR * NEAR);
            assert!(is_drawn || verdicts(shape, point, normal).contains(&false), "{point} is missing");
        }
    }
    let normal_at = |figure: Figure, point: Point| match figure {
        Figure::Disc(centre, radius) => {
            let normal = (point - centre).normalize();
            vec![(centre + radius * normal, normal)]
        }
        Figure::Box(area) => {
            let (x, y) = (point.x.clamp(area.x0, area.x1), point.y.clamp(area.y0, area.y1));
            let sides = [
                ((area.x0, y), (-1., 0.)),
                ((area.x1, y), (1., 0.)),
                ((x, area.y0), (0., -1.)),
                ((x, area.y1), (0., 1.)),
            ];
            sides.map(|(foot, normal)| (foot.into(), normal.into())).to_vec()
        }
    };
    for path in drawing.paths() {
        for sample in path.curve.sample(Measure::Length, Steps::Every(0.731)).unwrap() {
            let belongs = figures.iter().enumerate().any(|(shape, &figure)| {
                normal_at(figure, sample.point).into_iter().any(|(foot, normal)| {
                    foot.distance(sample.point) < NEAR && verdicts(shape, foot, normal).contains(&true)
                })
            });
            assert!(belongs, "{} is drawn, and should not be", sample.point);
        }
    }
}
