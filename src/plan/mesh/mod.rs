//! Meshes: cuts that touch, such as a grid of boxes with shared edges.
//!
//! Several of them together can free a piece that none encloses alone. So they are cut into the edges of a plane
//! graph, which are chained anew in an order that frees nothing early, and the rim of the whole is its outline.

mod graph;
mod peel;

use std::collections::BTreeMap;
use std::sync::Arc;

use kurbo::{Line, Rect, Vec2};

use super::Path;
use super::order::Unit;
use crate::base::sets::Sets;
use crate::geometry::curve::Curve;
use crate::geometry::index::{Boxes, Points, around};
use crate::geometry::vector::Vector;
use graph::Graph;

/// In slacks. A shorter stretch from a vertex back to itself is part of that vertex.
const LEAST_LOOP: f64 = 4.0;
/// Beyond this many crossings a mesh is a shading, not parts, and the rest are passed over.
const MOST_CROSSINGS: usize = 1 << 18;

/// Where a path meets a vertex: the parameter on the path, and the vertex.
type Contact = (f64, usize);

/// The paths in their order, with each mesh as one unit in the place of its last. Ends within `slack` touch.
pub(super) fn gather(paths: Vec<Path>, across_layers: bool, slack: f64) -> Vec<Unit> {
    let mut sheets: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (index, Path { curve, style, setting, .. }) in paths.iter().enumerate() {
        if setting.cut && !curve.is_spatial() && curve.bounds().size().max_side() > LEAST_LOOP * slack {
            let sheet = (style.level.map(f64::to_bits), (!across_layers).then_some(style.layer));
            sheets.entry(sheet).or_default().push(index);
        }
    }
    let mut units: Vec<Option<Unit>> = paths.iter().cloned().map(|path| Some(path.into())).collect();
    for sheet in sheets.values() {
        let curves: Vec<&Curve> = sheet.iter().map(|&index| &*paths[index].curve).collect();
        for group in touching(&curves, slack) {
            let members: Vec<&Path> = group.iter().map(|&member| &paths[sheet[member]]).collect();
            if let Some(mesh) = mesh(&members, slack) {
                group.iter().for_each(|&member| units[sheet[member]] = None);
                units[sheet[group[group.len() - 1]]] = Some(mesh);
            }
        }
    }
    units.into_iter().flatten().collect()
}

/// `None` if the paths enclose nothing.
fn mesh(members: &[&Path], slack: f64) -> Option<Unit> {
    let curves: Vec<&Curve> = members.iter().map(|path| &*path.curve).collect();
    let (vertices, contacts) = contacts(&curves, crossings(&curves), slack);
    // Without an edge, a curve would be lost.
    if curves
        .iter()
        .zip(&contacts)
        .any(|(curve, contacts)| contacts.len() + usize::from(curve.is_closed()) < 2)
    {
        return None;
    }
    let graph = Graph::new(&curves, vertices, &contacts, slack);
    let rim = graph.rim()?;
    let trail = |(member, curve): (usize, Curve)| Path { curve: Arc::new(curve), ..*members[member] };
    let trails = peel::trails(&graph, &|a, b| members[a].style == members[b].style);
    let last = members.iter().max_by_key(|path| path.style.layer)?;
    Some(Unit {
        path: Path { curve: Arc::new(rim), ..**last },
        trails: trails.into_iter().map(trail).collect(),
    })
}

/// The groups of curves that touch each other, and the single ones that touch themselves, each in order.
fn touching(curves: &[&Curve], slack: f64) -> Vec<Vec<usize>> {
    let (vertices, contacts) = contacts(curves, Vec::new(), slack);
    let mut sets = Sets::new(curves.len());
    let (mut last_through, mut touches) = (vec![None; vertices.len()], vec![false; curves.len()]);
    for (curve, contacts) in contacts.iter().enumerate() {
        for &(_, vertex) in contacts {
            if let Some(other) = last_through[vertex].replace(curve) {
                sets.unite(curve, other);
                touches[curve] = true;
            }
        }
    }
    let mut groups = sets.into_groups();
    groups.retain(|group| group.len() > 1 || touches[group[0]]);
    groups
}

/// The vertices, from `points` and the curves' own, and where each curve meets them, its ends included.
fn contacts(curves: &[&Curve], mut points: Vec<Vec2>, slack: f64) -> (Vec<Vec2>, Vec<Vec<Contact>>) {
    curves.iter().for_each(|curve| push_junctions(curve, &mut points));
    let (spots, mut is_merged, mut vertices) = (Points::new(&points), vec![false; points.len()], Vec::new());
    for (index, &point) in points.iter().enumerate() {
        if !is_merged[index] {
            for (number, other) in spots.within(around(point, slack)) {
                is_merged[number] |= (other - point).norm() < slack;
            }
            vertices.push(point);
        }
    }
    let spots = Points::new(&vertices);
    (vertices, curves.iter().map(|curve| tidied(curve, spots.on(curve, slack), slack)).collect())
}

/// Where other paths may meet this one: its ends, its corners, and where a line goes on as a curve.
fn push_junctions(curve: &Curve, points: &mut Vec<Vec2>) {
    let is_line = |segment: usize| curve.cubic::<Vec2>(segment).is_line();
    let is_junction = |&joint: &usize| curve.turns_sharply(joint) || is_line(joint - 1) != is_line(joint);
    let joints = (1..curve.segment_count()).filter(is_junction).chain([0, curve.segment_count()]);
    points.extend(joints.map(|joint| curve.control::<Vec2>(3 * joint)));
}

/// One contact for each time that the curve passes a vertex. Those of an open curve reach from end to end.
fn tidied(curve: &Curve, mut contacts: Vec<Contact>, slack: f64) -> Vec<Contact> {
    let lap = curve.segment_count() as f64;
    let is_same = |(from, vertex): Contact, (to, other): Contact| {
        let near = |share: f64| curve.point_at((from + share * (to - from)) % lap) - curve.point_at(from);
        vertex == other
            && (to == from || [0.3, 0.7].iter().all(|&share| near(share).norm() < LEAST_LOOP * slack))
    };
    contacts.dedup_by(|next, before| is_same(*before, *next));
    match &mut contacts[..] {
        [first, .., last] if !curve.is_closed() => (first.0, last.0) = (0.0, lap),
        [first, .., last] if is_same(*last, (first.0 + lap, first.1)) => _ = contacts.pop(),
        _ => {}
    }
    contacts
}

/// Where straight segments cross, as the lines of a grid do. That may be at a joint where both run straight on.
fn crossings(curves: &[&Curve]) -> Vec<Vec2> {
    let straight = curves.iter().flat_map(|curve| curve.cubics::<Vec2>()).filter(|cubic| cubic.is_line());
    let lines: Vec<Line> =
        straight.map(|cubic| Line::new(cubic.0[0].to_point(), cubic.0[3].to_point())).collect();
    let boxes = Boxes::new(lines.iter().map(|line| Rect::from_points(line.p0, line.p1)).collect());
    let crossing = |a: Line, b: Line| {
        let parts =
            |a: Line, b: Line| (a.p1 - a.p0).cross(b.p0 - a.p0) * (a.p1 - a.p0).cross(b.p1 - a.p0) <= 0.0;
        a.crossing_point(b).filter(|point| parts(a, b) && parts(b, a) && point.is_finite())
    };
    let mut points = Vec::new();
    for (index, &line) in lines.iter().enumerate() {
        for other in boxes.near(Rect::from_points(line.p0, line.p1)) {
            let follows = other == index + 1 && lines[other].p0 == line.p1;
            if other > index && !follows {
                points.extend(crossing(line, lines[other]).map(|point| point.to_vec2()));
            }
        }
        if points.len() > MOST_CROSSINGS {
            break;
        }
    }
    points
}
