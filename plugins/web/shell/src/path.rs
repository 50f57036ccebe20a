//! Points and paths as the studio holds them.

use fairline::kurbo::{CubicBez, Rect};
use fairline::{Curve, DrawnPath, JobPath, Node, Spline, Tension};
use serde::{Deserialize, Serialize};

/// Teeth of the curvature comb for each cubic, and the least and the most for a path.
const TEETH: usize = 10;
const FEWEST_TEETH: usize = 24;
const MOST_TEETH: usize = 3000;

/// In the form that the JSON reader takes too.
#[derive(Deserialize, Serialize)]
pub struct Point {
    x: f64,
    y: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    z: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tension: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nu: Option<f64>,
}

impl From<&Point> for Node {
    fn from(point: &Point) -> Self {
        let mut node = Node::new(point.x, point.y);
        node.z = point.z;
        node.tension = point.tension.map(Tension::Fraction).or(point.nu.map(Tension::Nu));
        node
    }
}

impl From<Node> for Point {
    fn from(node: Node) -> Self {
        let (tension, nu) = match node.tension {
            Some(Tension::Fraction(tension)) => (Some(tension), None),
            Some(Tension::Nu(nu)) => (None, Some(nu)),
            _ => (None, None),
        };
        Self { x: node.point.x, y: node.point.y, z: node.z, tension, nu }
    }
}

#[derive(Default, Serialize)]
pub struct Path {
    #[serde(skip_serializing_if = "Option::is_none")]
    layer: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    colour: Option<String>,
    closed: bool,
    controls: Vec<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    points: Option<Vec<Point>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    comb: Option<Vec<f64>>,
}

impl Path {
    pub fn of_curve(curve: &Curve, with_comb: bool) -> Self {
        Self {
            closed: curve.is_closed(),
            controls: controls(curve.segments()),
            comb: with_comb.then(|| comb(curve)),
            ..Self::default()
        }
    }

    pub fn of_spline(spline: &Spline, with_comb: bool) -> Self {
        Self::of_curve(spline.curve(), with_comb).through(Some(spline.nodes().collect()))
    }

    pub fn of_stroke(stroke: &JobPath) -> Self {
        Self {
            colour: stroke.colour.map(|colour| colour.to_string()),
            ..Self::of_curve(&stroke.curve, false)
        }
    }

    pub fn through(self, nodes: Option<Vec<Node>>) -> Self {
        Self { points: nodes.map(|nodes| nodes.into_iter().map(Point::from).collect()), ..self }
    }

    pub fn styled_like(self, path: &DrawnPath) -> Self {
        Self {
            layer: Some(path.layer.to_owned()),
            colour: path.colour.map(|colour| colour.to_string()),
            ..self
        }
    }
}

fn controls(cubics: impl Iterator<Item = CubicBez>) -> Vec<f64> {
    let mut controls = Vec::new();
    for CubicBez { p0, p1, p2, p3 } in cubics {
        let known = usize::from(!controls.is_empty());
        controls.extend([p0, p1, p2, p3][known..].iter().flat_map(|point| [point.x, point.y]));
    }
    controls
}

/// Of each tooth, its foot and its curvature vector.
fn comb(curve: &Curve) -> Vec<f64> {
    let count = (TEETH * curve.segment_count()).clamp(FEWEST_TEETH, MOST_TEETH);
    curve.comb(count).into_iter().flat_map(|(foot, bend)| [foot.x, foot.y, bend.x, bend.y]).collect()
}

pub fn sides(Rect { x0, y0, x1, y1 }: Rect) -> [f64; 4] {
    [x0, y0, x1, y1]
}
