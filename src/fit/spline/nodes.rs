//! The points that a curve is fitted to, with what each may carry.

use std::borrow::Cow;

use kurbo::{Affine, Vec2};

use crate::base::parallel;
use crate::fit::Closure;
use crate::geometry::node::{Node, Tension};
use crate::geometry::vector::{Vec3, Vector, reach_of, transformed};

/// Nodes stored by channel. A channel ends after the last node that uses it, so plain points cost 16 bytes.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Nodes {
    pub points: Vec<Vec2>,
    heights: Vec<Option<f64>>,
    tensions: Vec<Option<Tension>>,
    tangents: Vec<Option<[f64; 3]>>,
    /// Parameter intervals fixed by an edit; empty when the spacing decides.
    pub spans: Vec<f64>,
    pub closed: bool,
}

fn store<T: Copy>(channel: &mut Vec<Option<T>>, index: usize, value: Option<T>) {
    if value.is_some() && channel.len() <= index {
        channel.resize(index + 1, None);
    }
    if let Some(slot) = channel.get_mut(index) {
        *slot = value;
    }
}

fn append<T: Copy>(channel: &mut Vec<Option<T>>, offset: usize, more: &[Option<T>]) {
    if !more.is_empty() {
        channel.resize(offset, None);
        channel.extend_from_slice(more);
    }
}

impl Nodes {
    pub fn new(points: Vec<Vec2>, closed: bool) -> Self {
        Self { points, closed, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    pub fn is_spatial(&self) -> bool {
        !self.heights.is_empty()
    }

    pub fn has_tensions(&self) -> bool {
        !self.tensions.is_empty()
    }

    pub fn has_tangents(&self) -> bool {
        !self.tangents.is_empty()
    }

    pub fn tension(&self, index: usize) -> Option<Tension> {
        self.tensions.get(index).copied().flatten()
    }

    pub fn get(&self, index: usize) -> Node {
        Node {
            point: self.points[index].to_point(),
            z: self.heights.get(index).copied().flatten(),
            tension: self.tension(index),
            tangent: self.tangents.get(index).copied().flatten(),
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Node> + '_ {
        (0..self.len()).map(|index| self.get(index))
    }

    pub fn set(&mut self, index: usize, node: Node) {
        self.points[index] = node.point.to_vec2();
        store(&mut self.heights, index, node.z);
        store(&mut self.tensions, index, node.tension);
        store(&mut self.tangents, index, node.tangent);
    }

    pub fn push(&mut self, node: Node) {
        self.points.push(Vec2::ZERO);
        self.set(self.len() - 1, node);
    }

    pub fn insert(&mut self, index: usize, node: Node) {
        self.push(node);
        for later in (index + 1..self.len()).rev() {
            self.set(later, self.get(later - 1));
        }
        self.set(index, node);
    }

    pub fn concat(parts: Vec<Self>) -> Self {
        let count = parts.iter().map(Self::len).sum();
        let mut all = Self::new(parallel::filled(count, Vec2::ZERO), false);
        let mut offset = 0;
        for part in parts {
            append(&mut all.heights, offset, &part.heights);
            append(&mut all.tensions, offset, &part.tensions);
            append(&mut all.tangents, offset, &part.tangents);
            all.points[offset..][..part.len()].copy_from_slice(&part.points);
            offset += part.len();
        }
        all
    }

    /// The indices of the points with tension 1.
    pub fn corners(&self) -> Vec<usize> {
        (0..self.tensions.len()).filter(|&index| self.tension(index) == Some(Tension::CORNER)).collect()
    }

    pub fn make_corner(&mut self, index: usize) {
        store(&mut self.tensions, index, Some(Tension::CORNER));
    }

    fn truncate(&mut self, length: usize) {
        self.points.truncate(length);
        self.heights.truncate(length);
        self.tensions.truncate(length);
        self.tangents.truncate(length);
    }

    pub fn transform(&mut self, transform: Affine) {
        for point in &mut self.points {
            *point = transformed(*point, transform);
        }
    }

    pub fn position(&self, index: usize) -> Vec3 {
        let point = self.points[index];
        Vec3::new(point.x, point.y, self.heights.get(index).copied().flatten().unwrap_or(0.0))
    }

    pub fn positions(&self) -> Vec<Vec3> {
        (0..self.len()).map(|index| self.position(index)).collect()
    }

    pub fn reach(&self) -> f64 {
        reach_of(&self.points, self.heights.iter().flatten().copied())
    }

    /// Whether two nodes differ by no more than rounding, as sin(2π) does from 0.
    #[inline]
    fn coincide(&self, a: usize, b: usize, reach: f64) -> bool {
        let least = (4e-15 * reach).powi(2).max(1e-200);
        (self.points[a] - self.points[b]).norm_squared() <= least
            && (self.position(a) - self.position(b)).norm_squared() <= least
    }

    fn merge(&mut self, kept: usize, repeat: usize) {
        let tighter = [self.tension(kept), self.tension(repeat)]
            .into_iter()
            .flatten()
            .min_by(|a, b| a.gamma(1.0, 1.0).total_cmp(&b.gamma(1.0, 1.0)));
        store(&mut self.tensions, kept, tighter);
    }

    /// Merges repeated points, keeping the higher tension, and settles whether the path is closed.
    pub fn settled(&self, closure: Option<Closure>) -> Cow<'_, Self> {
        let reach = self.reach();
        let mut nodes = Cow::Borrowed(self);
        if let Some(first) = (1..self.len()).find(|&index| self.coincide(index - 1, index, reach)) {
            let nodes = nodes.to_mut();
            let mut kept = first - 1;
            for index in first..nodes.len() {
                if nodes.coincide(kept, index, reach) {
                    nodes.merge(kept, index);
                } else {
                    kept += 1;
                    nodes.set(kept, nodes.get(index));
                }
            }
            nodes.truncate(kept + 1);
        }
        let mut closed = closure.map_or(self.closed, |closure| closure == Closure::Closed);
        while closure != Some(Closure::Open) && nodes.len() > 2 && nodes.coincide(0, nodes.len() - 1, reach) {
            let last = nodes.len() - 1;
            if !closed && nodes.get(0).tangent != nodes.get(last).tangent {
                break;
            }
            nodes.to_mut().merge(0, last);
            nodes.to_mut().truncate(last);
            closed = true;
        }
        closed &= nodes.len() > 1;
        if closed != nodes.closed {
            nodes.to_mut().closed = closed;
        }
        nodes
    }
}

impl FromIterator<Node> for Nodes {
    fn from_iter<I: IntoIterator<Item = Node>>(nodes: I) -> Self {
        let mut all = Self::default();
        nodes.into_iter().for_each(|node| all.push(node));
        all
    }
}
