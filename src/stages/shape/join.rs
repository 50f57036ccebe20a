//! `--join` before smoothing: chains the paths that are to be smoothed or refitted, so that they are fitted as one.
//!
//! Only paths that look alike are chained, since the chain takes the place and the paint of its first. A path that an
//! edit names is chained only with others of that edit.

use std::collections::HashMap;
use std::sync::Arc;

use kurbo::Vec2;

use super::Copies;
use super::edits::Targets;
use crate::fit::spline::Nodes;
use crate::geometry::chains::{self, Chain, PieceEnds};
use crate::geometry::curve::Curve;
use crate::geometry::vector::{Vec3, Vector};
use crate::model::{Path, Scene, Spot};
use crate::stages::Settings;

/// `distance` is in the inputs' millimetres.
pub(super) fn run(scene: &mut Scene, copies: &Copies, targets: &Targets, distance: f64, how: &Settings) {
    let mut alike: HashMap<_, Vec<Spot>> = HashMap::new();
    for (index, item) in scene.items.iter().enumerate() {
        let file = &scene.header.files[item.source.file];
        // Joining would move dashes, and change what a fill without a stroke covers.
        let Some(pen) = item.pen.as_ref().filter(|_| item.dashes.is_none()) else { continue };
        if copies.is_shared(index) || !item.box_clips.is_empty() || !how.smooths(file) {
            continue;
        }
        let look = (
            scene.header.operation(item.style),
            (pen.width as f32).to_bits(),
            item.fill.as_ref().map(|fill| fill.colour),
            item.clip.as_ref().map(Arc::as_ptr),
            item.frame.as_coeffs().map(f64::to_bits),
        );
        // CAD programs may write each cubic of a curve as an entity. Elsewhere, a curve keeps its element.
        let takes_curves = how.spline.tolerance.is_some() && file.is_in_pieces;
        for path in (0..item.paths.len()).filter(|&path| may_join(&item.paths[path], takes_curves)) {
            alike.entry((look, targets.edit_of((index, path)))).or_default().push((index, path));
        }
    }
    for members in alike.into_values() {
        let paths: Vec<Path> =
            members.iter().map(|&(item, path)| scene.items[item].paths[path].clone()).collect();
        let ends: Vec<PieceEnds> = paths.iter().map(ends).collect();
        for chain in chains::find(&ends, distance / copies.stretch(members[0].0)) {
            for (item, path) in chain.links.iter().map(|&(link, _)| members[link]) {
                scene.items[item].paths[path] = Path::Joined(members[chain.first()]);
            }
            let (item, path) = members[chain.first()];
            scene.items[item].paths[path] = joined(&chain, &paths);
        }
    }
}

fn may_join(path: &Path, takes_curves: bool) -> bool {
    let is_free = match path {
        Path::Points(nodes) => !nodes.closed && !nodes.has_tangents(),
        Path::Line(_) => true,
        Path::Curved(curve) => takes_curves && !curve.is_spatial(),
        _ => false,
    };
    is_free && path.points().first() != path.points().last()
}

fn ends(path: &Path) -> PieceEnds {
    let (points, last) = (path.points(), path.points().len() - 1);
    let ends = [(0, 1), (last, last - 1)].map(|(end, inner)| {
        let flat = Vec3::new(points[end].x, points[end].y, 0.0);
        let position = path.nodes().map_or(flat, |nodes| nodes.position(end));
        (position, Vector::unit(points[end] - points[inner]).unwrap_or(Vec2::ZERO))
    });
    PieceEnds { ends, may_close: points.len() > 3 }
}

/// One list of points, or one curve if any link is already curved.
pub(super) fn joined(chain: &Chain, paths: &[Path]) -> Path {
    if chain.links.iter().any(|&(link, _)| paths[link].curve().is_some()) {
        let mut segments = Vec::new();
        for &(link, is_backward) in &chain.links {
            let path = &paths[link];
            let curve = path
                .curve()
                .map_or_else(|| Curve::polyline(path.points(), false), |curve| Curve::clone(curve));
            segments.extend(if is_backward { curve.reversed() } else { curve }.exact_segments());
        }
        return Path::Curved(Arc::new(Curve::from_segments(&segments, chain.closed)));
    }
    let mut all = Nodes::default();
    for &(link, is_backward) in &chain.links {
        let mut nodes: Vec<_> = match paths[link].nodes() {
            Some(nodes) => nodes.iter().collect(),
            None => paths[link].points().iter().map(|point| point.to_point().into()).collect(),
        };
        if is_backward {
            nodes.reverse();
        }
        nodes.into_iter().skip(usize::from(!all.is_empty())).for_each(|node| all.push(node));
    }
    if chain.closed {
        all.set(all.len() - 1, all.get(0));
    }
    Path::Edited(Arc::new(all))
}
