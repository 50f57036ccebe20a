//! Points as the package takes them.

use fairline::{Node, Tension};
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Point {
    x: f64,
    y: f64,
    z: Option<f64>,
    tension: Option<f64>,
}

impl From<&Point> for Node {
    fn from(point: &Point) -> Self {
        let mut node = Node::new(point.x, point.y);
        (node.z, node.tension) = (point.z, point.tension.map(Tension::Fraction));
        node
    }
}
