//! Closes lines along the edge of the data.

use std::collections::HashMap;

use kurbo::Vec2;

use super::Line;
use crate::base::sort::Sort;
use crate::fit::surface::mesh::Mesh;
use crate::geometry::curve::{Cubic, Curve};

/// Points this close, as a fraction of the map, differ by rounding only.
const ROUNDING: f64 = 1e-10;

/// The edge of the data, anticlockwise.
pub(super) struct Outline {
    pub rim: Vec<usize>,
    /// Each rim edge's position in `rim`.
    positions: HashMap<usize, usize>,
    /// Where the outline turns, with the position of the edge that starts there.
    corners: Vec<(usize, Vec2)>,
}

impl Outline {
    pub fn new(mesh: &Mesh) -> Self {
        let rim = mesh.rim();
        let sites: Vec<(usize, Vec2)> = (rim.iter().map(|&edge| mesh.start(edge)).enumerate())
            .filter(|&(_, node)| node < mesh.site_count)
            .map(|(position, node)| (position, mesh.nodes[node]))
            .collect();
        let turns = |&index: &usize| {
            let [before, at, after] =
                [sites.len() - 1, 0, 1].map(|step| sites[(index + step) % sites.len()].1);
            (at - before).normalize().cross((after - at).normalize()).abs() > 1e-9
        };
        let corners = (0..sites.len()).filter(turns).map(|index| sites[index]).collect();
        let positions = rim.iter().enumerate().map(|(position, &edge)| (edge, position)).collect();
        Self { rim, positions, corners }
    }

    pub fn whole(&self) -> Curve {
        Curve::polyline(&self.corners.iter().map(|corner| corner.1).collect::<Vec<_>>(), true)
    }

    /// Joins the end of each open line to the next start along the outline, where the ground is higher.
    pub fn close(&self, lines: &[Line]) -> Vec<Curve> {
        let mut starts: Vec<(usize, &Line)> =
            lines.iter().map(|line| (self.positions[&line.chain.edges[0]], line)).collect();
        starts.order_by_key(|start| start.0);
        let mut used = vec![false; starts.len()];
        let mut curves = Vec::new();
        for first in 0..starts.len() {
            let (mut cubics, mut current) = (Vec::new(), first);
            while !std::mem::replace(&mut used[current], true) {
                let line = starts[current].1;
                cubics.extend_from_slice(&line.cubics);
                let left_at = self.positions[&line.chain.edges[line.chain.edges.len() - 1]];
                current = starts.partition_point(|start| start.0 < left_at) % starts.len();
                let (resumes_at, following) = starts[current];
                for corner in self.corners_between(left_at, resumes_at) {
                    line_to(&mut cubics, corner);
                }
                line_to(&mut cubics, following.cubics[0].0[0]);
            }
            if !cubics.is_empty() {
                curves.push(Curve::from_cubics(cubics, true));
            }
        }
        curves
    }

    fn corners_between(&self, from: usize, to: usize) -> impl Iterator<Item = Vec2> {
        let [first, end] = [from, to].map(|edge| self.corners.partition_point(|corner| corner.0 <= edge));
        let end = if to < from { end + self.corners.len() } else { end };
        (first..end).map(|index| self.corners[index % self.corners.len()].1)
    }
}

fn line_to(cubics: &mut Vec<Cubic<Vec2>>, target: Vec2) {
    let Some(Cubic([.., end])) = cubics.last_mut() else { return };
    if (target - *end).length() < ROUNDING {
        *end = target;
    } else {
        let line = Cubic::line(*end, target);
        cubics.push(line);
    }
}
