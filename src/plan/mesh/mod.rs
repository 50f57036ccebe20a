//! Meshes: cuts that touch, such as a grid of boxes with shared edges.
//!
//! Several of them together can free a piece that none encloses alone. So they are cut into the edges of a plane
//! graph, which are chained anew in an order that frees nothing early, and the rim of the whole is its outline.

mod graph;
mod peel;

use std::collections::{BTreeMap, HashMap};

use kurbo::{Line as Straight, Rect, Vec2};

use super::Settings;
use crate::base::sets::Sets;
use crate::geometry::curve::Curve;
use crate::geometry::index::{Boxes, Points, around};
use crate::geometry::vector::Vector;
use crate::model::{Header, Line};
use graph::Graph;

/// In slacks. A shorter stretch from a vertex back to itself is part of that vertex.
const LEAST_LOOP: f64 = 4.0;
/// Beyond this many crossings a mesh is a shading, not parts, and the rest are passed over.
const MOST_CROSSINGS: usize = 1 << 18;

/// Where a path meets a vertex: the parameter on the path, and the vertex.
type Contact = (f64, usize);

/// For the index of each line that is a mesh's rim: the mesh's cuts, in the order that they must keep.
pub(super) type Meshes = HashMap<usize, Vec<Line>>;

/// The lines in their order, with the rim of each mesh standing for it in the place of its last line.
pub(super) fn gather(lines: Vec<Line>, header: &Header, settings: &Settings) -> (Vec<Line>, Meshes) {
    let (across_layers, slack) = (settings.rules.orders_across_layers, settings.options.accuracy);
    if !(settings.machine.cutter && (across_layers || settings.options.once)) {
        return (lines, Meshes::new());
    }
    let mut sheets: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (index, line @ Line { curve, style, .. }) in lines.iter().enumerate() {
        if line.is_cut() && !curve.is_spatial() && curve.bounds().size().max_side() > LEAST_LOOP * slack {
            let layer = (!across_layers || header.is_stacked).then_some(style.layer);
            sheets.entry((style.level.map(f64::to_bits), layer)).or_default().push(index);
        }
    }
    let (mut found, mut is_in_mesh) = (HashMap::new(), vec![false; lines.len()]);
    for sheet in sheets.values() {
        let curves: Vec<&Curve> = sheet.iter().map(|&index| &*lines[index].curve).collect();
        for group in touching(&curves, slack) {
            let members: Vec<&Line> = group.iter().map(|&member| &lines[sheet[member]]).collect();
            if let Some(mesh) = mesh(&members, slack) {
                group.iter().for_each(|&member| is_in_mesh[sheet[member]] = true);
                found.insert(sheet[group[group.len() - 1]], mesh);
            }
        }
    }
    let (mut gathered, mut meshes) = (Vec::with_capacity(lines.len()), Meshes::new());
    for (index, line) in lines.into_iter().enumerate() {
        if !is_in_mesh[index] {
            gathered.push(line);
        } else if let Some((rim, trails)) = found.remove(&index) {
            meshes.insert(gathered.len(), trails);
            gathered.push(rim);
        }
    }
    (gathered, meshes)
}

/// The rim and the trails; `None` if the lines enclose nothing.
fn mesh(members: &[&Line], slack: f64) -> Option<(Line, Vec<Line>)> {
    let curves: Vec<&Curve> = members.iter().map(|line| &*line.curve).collect();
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
    let trails = peel::trails(&graph, &|a, b| members[a].style == members[b].style);
    let last = members.iter().max_by_key(|line| line.style.layer)?;
    Some((last.with(rim), trails.into_iter().map(|(member, curve)| members[member].with(curve)).collect()))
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
    let lines: Vec<Straight> =
        straight.map(|cubic| Straight::new(cubic.0[0].to_point(), cubic.0[3].to_point())).collect();
    let boxes = Boxes::new(lines.iter().map(|line| Rect::from_points(line.p0, line.p1)).collect());
    let crossing = |a: Straight, b: Straight| {
        let parts = |a: Straight, b: Straight| {
            (a.p1 - a.p0).cross(b.p0 - a.p0) * (a.p1 - a.p0).cross(b.p1 - a.p0) <= 0.0
        };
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
