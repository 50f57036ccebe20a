//! Which paths may have borders.
//!
//! All outlines do. An open stroke does if it ends on a vertex of one, or has the same ends as another stroke. Others
//! meet by chance, as the strokes of a sketch do.

use std::borrow::Cow;
use std::sync::Arc;

use kurbo::{Affine, Vec2};

use crate::base::parallel;
use crate::fit::spline::{self, Nodes};
use crate::fit::{Closure, Family};
use crate::geometry::curve::Curve;
use crate::geometry::index::{Boxes, around};
use crate::geometry::vector::{Vector, transformed};
use crate::model::{Item, Path, Scene};
use crate::stages::Settings;
use crate::stages::shape::Copies;

/// A stroke is compared with this many others that have the same middle, which keeps a starburst linear.
const MOST_RIVALS: usize = 16;

/// What a path's part of a border is fitted from. Where paths differ, the later kind counts.
pub(super) enum Source {
    /// In the path's own coordinates, without repeats.
    Points(Arc<Nodes>),
    Curve,
    /// It stays as drawn, and so do its borders.
    Kept,
}

impl Source {
    pub fn nodes(&self) -> Option<&Arc<Nodes>> {
        if let Self::Points(nodes) = self { Some(nodes) } else { None }
    }
}

pub(super) struct Member {
    pub item: usize,
    pub path: usize,
    pub source: Source,
    /// In the scene's coordinates.
    pub drawn: Arc<Curve>,
    /// Whether `--closed` or `--open` has changed it.
    pub has_new_closure: bool,
    /// The most finished millimetres to one of the scene's, in any copy.
    pub scale: f64,
}

/// None, unless some are to be smoothed and may have something in common.
#[inline(never)]
pub(super) fn of(scene: &Scene, copies: &Copies, how: &Settings, slack: f64) -> Vec<Member> {
    let smooths: Vec<bool> = scene.header.files.iter().map(|file| how.smooths(file)).collect();
    let is_smoothing = how.spline.curve != Family::Linear && smooths.contains(&true);
    if !is_smoothing || !how.options.borders.unwrap_or(how.spline.tolerance.is_some()) {
        return Vec::new();
    }
    let mut candidates = Vec::new();
    for index in copies.originals() {
        let item = &scene.items[index];
        if item.markers.is_none() && item.frame.inverse().is_finite() {
            candidates
                .extend((0..item.paths.len()).filter_map(|path| Candidate::new(index, item, path, how)));
        }
    }
    let is_member = select(&candidates, scene, slack);
    let chosen: Vec<&Candidate> =
        candidates.iter().zip(is_member).filter(|(_, is)| *is).map(|(found, _)| found).collect();
    // Joining a stroke to its copy makes one path, which goes there and back.
    let is_joined = |found: &&Candidate| matches!(scene.items[found.item].paths[found.path], Path::Edited(_));
    if chosen.len() < 2 && !chosen.iter().any(is_joined) {
        return Vec::new();
    }
    let member = |found: &&Candidate| {
        let item = &scene.items[found.item];
        let scale = how.scale * copies.stretch(found.item) / item.frame.spectral_norm();
        found.member(item, smooths[item.source.file], scale, how)
    };
    parallel::map(&chosen, member).into_iter().flatten().collect()
}

struct Candidate {
    item: usize,
    path: usize,
    /// In the scene's coordinates, unless it is an outline.
    ends: Option<[Vec2; 2]>,
}

impl Candidate {
    fn new(index: usize, item: &Item, number: usize, how: &Settings) -> Option<Self> {
        let path = &item.paths[number];
        let (is_closed, is_spatial) = match path {
            Path::Points(nodes) | Path::Edited(nodes) => (nodes.closed, nodes.is_spatial()),
            Path::Curved(curve) | Path::Fixed(curve) => (curve.is_closed(), curve.is_spatial()),
            Path::Traced { .. } | Path::Line(_) | Path::Joined(_) | Path::Gone => return None,
        };
        let [first, _, .., last] = *path.points() else { return None };
        let is_outline =
            is_closed || first == last || item.fill.is_some() || how.spline.closure == Some(Closure::Closed);
        let ends = (!is_outline).then(|| [first, last].map(|end| transformed(end, item.frame)));
        (!is_spatial).then_some(Self { item: index, path: number, ends })
    }

    fn member(&self, item: &Item, smooths: bool, scale: f64, how: &Settings) -> Option<Member> {
        let path = &item.paths[self.path];
        let (source, mut drawn, has_new_closure) = match path {
            Path::Points(given) | Path::Edited(given) if smooths => {
                let nodes = match spline::settle(given, &how.spline) {
                    Cow::Owned(settled) => Arc::new(settled),
                    Cow::Borrowed(_) => given.clone(),
                };
                let drawn = Arc::new(Curve::polyline(&nodes.points, nodes.closed));
                let has_new_closure = how.spline.closure.is_some() && nodes.closed != given.closed;
                (Source::Points(Some(nodes).filter(|nodes| nodes.len() > 2)?), drawn, has_new_closure)
            }
            Path::Curved(curve) if how.spline.tolerance.is_some() => (Source::Curve, curve.clone(), false),
            _ => (Source::Kept, path.as_drawn()?, false),
        };
        if item.frame != Affine::IDENTITY {
            Arc::make_mut(&mut drawn).transform(item.frame, 1.0);
        }
        Some(Member { item: self.item, path: self.path, source, drawn, has_new_closure, scale })
    }
}

/// For each candidate, whether it is a member.
#[inline(never)]
fn select(candidates: &[Candidate], scene: &Scene, slack: f64) -> Vec<bool> {
    let mut is_member: Vec<bool> = candidates.iter().map(|found| found.ends.is_none()).collect();
    let strokes: Vec<(usize, [Vec2; 2])> =
        (0..).zip(candidates).filter_map(|(index, found)| Some((index, found.ends?))).collect();
    let is_near = |a: Vec2, b: Vec2| (a - b).norm() <= slack;

    let middle = |[start, end]: [Vec2; 2]| start.mix(end, 0.5);
    let middles = Boxes::new(strokes.iter().map(|&(_, ends)| around(middle(ends), 0.0)).collect());
    for &(index, [start, end]) in &strokes {
        let rivals =
            middles.near(around(middle([start, end]), slack)).take(MOST_RIVALS).map(|other| strokes[other]);
        let mut others = rivals.filter(|&(other, _)| other != index);
        is_member[index] = others.any(|(_, ends)| ends.iter().any(|&other| is_near(other, start)));
    }

    if strokes.is_empty() {
        return is_member;
    }
    let ends = Boxes::new(strokes.iter().flat_map(|(_, ends)| ends.map(|end| around(end, slack))).collect());
    for outline in candidates.iter().filter(|found| found.ends.is_none()) {
        let (item, path) = (&scene.items[outline.item], &scene.items[outline.item].paths[outline.path]);
        for vertex in path.vertices() {
            for end in ends.near(around(transformed(vertex, item.frame), 0.0)) {
                is_member[strokes[end / 2].0] = true;
            }
        }
    }
    is_member
}
