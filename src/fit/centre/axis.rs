//! The medial axis of some ink: the centres of the discs that touch its edge twice.
//!
//! Those are the Voronoi vertices of points on the edge, which are the circumcentres of Delaunay's triangles. The axis
//! has a twig into every corner and bump. A twig goes if its two points of contact are hardly farther apart along the
//! edge than straight across (Ogniewicz and Kübler, "Hierarchic Voronoi skeletons", 1995).

use std::cmp::Reverse;

use kurbo::Vec2;
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation, mitigate_underflow};

use super::PEN;
use super::edge::Edge;
use crate::base::sort::Sort;
use crate::fit::skeleton::graph::{Graph, SPUR};
use crate::fit::skeleton::{Stroke, line, walk};
use crate::geometry::vector::{Vector, bounds_of};

/// The way round a square corner is √2 times that across it, and round a pen's end π/2 times.
const LEAST_DETOUR: f64 = 1.5;
/// The depth falls faster than this toward a corner of 40° or more, and more slowly where a stroke tapers.
const CORNER_SLOPE: f64 = 0.34;
/// In widths: the longest way into such a corner.
const LONGEST_CORNER: f64 = 1.6;
/// In mean widths: the radius of the smallest dot.
const LEAST_DOT: f64 = 0.1;

struct Site(Point2<f64>, usize);

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.0
    }
}

/// The side of a triangle that leads to another, and whether the axis across it is more than a twig.
#[derive(Clone, Copy)]
struct Link {
    to: usize,
    is_firm: bool,
}

/// Without its twigs, and still to be pruned of spurs.
pub(super) fn graph(ink: &Edge) -> Option<Graph> {
    let (places, mut links) = triangles(ink)?;
    let mut leaves: Vec<usize> = (0..links.len()).collect();
    let mut is_gone: Vec<bool> = links.iter().map(Vec::is_empty).collect();
    while let Some(leaf) = leaves.pop() {
        if let [Link { to, is_firm: false }] = links[leaf][..] {
            links[leaf].clear();
            links[to].retain(|link| link.to != leaf);
            is_gone[leaf] = true;
            leaves.push(to);
        }
    }
    // What is left of a sliver along the edge is no dot.
    let is_left = |&cell: &usize| {
        !is_gone[cell] && (!links[cell].is_empty() || ink.depth(places[cell]) > LEAST_DOT * PEN)
    };
    let cells: Vec<usize> = (0..links.len()).filter(is_left).collect();
    Some(Graph::of(&cells, |cell| places[cell], |cell| links[cell].iter().map(|link| link.to)))
}

pub(super) fn strokes(ink: &Edge) -> Option<Vec<Stroke>> {
    let depth = |point: Vec2| ink.depth(point);
    let mut graph = graph(ink)?;
    graph.prune(&depth, &|_| SPUR);
    let mut strokes = walk::strokes(&graph, &depth, &|_, _| 0.0);
    for Stroke { line, width, meets } in strokes.iter_mut().filter(|stroke| !stroke.line.is_closed) {
        line.points = line::resampled(&line.points);
        for is_met in [meets[1], meets[0]] {
            if !is_met {
                trim_corner(&mut line.points, *width, ink);
            }
            line.points.reverse();
        }
    }
    Some(strokes).filter(|strokes| !strokes.is_empty())
}

/// Where a stroke is cut off aslant, the axis ends by turning into the sharper corner.
fn trim_corner(points: &mut Vec<Vec2>, width: f64, ink: &Edge) {
    let (last, depth) = (points.len() - 1, |index: usize| ink.depth(points[index]));
    let is_steep = |back: usize| depth(last - back - 2) - depth(last - back) > 2.0 * CORNER_SLOPE;
    let room = ((LONGEST_CORNER * width) as usize).min(last.saturating_sub(2) / 2);
    if let Some(back) = (0..room).find(|&back| !is_steep(back)).filter(|&back| back > 0) {
        points.truncate(last - back);
    }
}

/// For each triangle its place on the axis, and its links. Those outside the ink have none.
#[inline(never)]
fn triangles(ink: &Edge) -> Option<(Vec<Vec2>, Vec<Vec<Link>>)> {
    let bounds = bounds_of(&ink.points)?;
    let mesh = triangulation(&ink.points)?;
    let mut places = vec![None; mesh.num_all_faces()];
    for face in mesh.inner_faces() {
        let [middle, centre] = [face.center(), face.circumcenter()].map(|point| Vec2::new(point.x, point.y));
        // Each corner lies on the edge, whose direction there tells on which side the triangle is.
        let is_inward = |corner: usize| {
            let [before, after] = ink.neighbours[corner].map(|other| ink.points[other]);
            (after - before).cross(middle - ink.points[corner]) > 0.0
        };
        if face.vertices().iter().filter(|corner| is_inward(corner.data().1)).count() >= 2 {
            places[face.fix().index()] =
                Some(if bounds.contains(centre.to_point()) && ink.depth(centre) > 0.0 {
                    centre
                } else {
                    middle
                });
        }
    }
    let mut links = vec![Vec::new(); places.len()];
    for side in mesh.directed_edges() {
        let [own, other] = [side, side.rev()].map(|side| side.face().fix().index());
        let [from, to] = side.vertices().map(|corner| corner.data().1);
        if places[own].is_some() && places[other].is_some() && !ink.neighbours[from].contains(&to) {
            let is_firm = ink.way(from, to) > LEAST_DETOUR * (ink.points[to] - ink.points[from]).norm();
            links[own].push(Link { to: other, is_firm });
        }
    }
    Some((places.into_iter().map(Option::unwrap_or_default).collect(), links))
}

/// Points go in from coarse to fine, each beside the last. A sweep takes quadratic time on long, straight edges.
fn triangulation(points: &[Vec2]) -> Option<DelaunayTriangulation<Site>> {
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.order_by_key(|&index| Reverse(index.trailing_zeros()));
    let mut mesh = DelaunayTriangulation::new();
    for index in order {
        mesh.insert(Site(mitigate_underflow(Point2::new(points[index].x, points[index].y)), index)).ok()?;
    }
    Some(mesh)
}
