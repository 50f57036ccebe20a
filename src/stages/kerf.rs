//! `--kerf`: moves outlines out and holes in by half the beam's width.

use std::sync::Arc;

use kurbo::{Rect, Vec2};

use super::slots::{self, Slot};
use crate::base::error::{Error, Result, Warning, counted};
use crate::base::parallel;
use crate::geometry::approximation::check_size;
use crate::geometry::index::Boxes;
use crate::geometry::offset::{Offset, offset};
use crate::geometry::vector::Vector;
use crate::options::Machine;
use crate::scene::nesting::{Member, Nesting};
use crate::scene::{Report, Scene, Stroke};

/// In kerfs: how closely polygons follow the outlines, and the least waste between two that is not too little.
const FLATNESS: f64 = 0.02;
const LEAST_WASTE: f64 = 0.95;

#[derive(Clone, Copy)]
pub(super) struct Settings<'a> {
    pub width: f64,
    /// The most that the result may leave the true offset.
    pub error: f64,
    /// It tells what is cut through from what is engraved.
    pub machine: &'a Machine,
}

pub(super) fn run(scene: &mut Scene, how: Settings, report: &mut Report) -> Result<()> {
    let strokes = scene.strokes();
    if strokes.iter().any(|stroke| stroke.curve.is_spatial()) {
        return Err(Error::usage("--kerf works on plane paths, and this drawing has a z column"));
    }
    check_size(&strokes.iter().map(|stroke| &*stroke.curve).collect::<Vec<_>>(), how.error)?;
    let cuts = Cuts::new(&strokes, how.machine.cuts(&strokes, &scene.layers));
    let moved = |&index: &usize| {
        let outward = if cuts.holes[index] { -how.width / 2.0 } else { how.width / 2.0 };
        offset(&strokes[index].curve, outward, how.error)
    };
    let offsets: Vec<Offset> = parallel::map(&cuts.loops, moved);
    cuts.warn(&offsets, how.width, report);

    let places: Vec<Slot> = slots::drawn(scene).map(|(slot, ..)| slot).collect();
    let replacement = |(&index, offset): (&usize, Offset)| {
        (places[index], offset.curves.into_iter().map(Arc::new).collect())
    };
    slots::replace(scene, cuts.loops.iter().zip(offsets).map(replacement).collect());
    report.spent += how.error;
    Ok(())
}

/// The strokes that go through the material, each by its index among all strokes.
struct Cuts<'a> {
    strokes: &'a [Stroke],
    loops: Vec<usize>,
    open: Vec<usize>,
    nesting: Nesting,
    holes: Vec<bool>,
}

impl<'a> Cuts<'a> {
    fn new(strokes: &'a [Stroke], is_cut: Vec<bool>) -> Self {
        let cut = (0..strokes.len()).filter(|&index| is_cut[index]);
        let (loops, open) = cut.partition(|&index| strokes[index].curve.is_closed());
        let member = |(stroke, encloses): (&'a Stroke, bool)| Member {
            curve: &stroke.curve,
            encloses,
            level: stroke.style.level,
        };
        let nesting = Nesting::of(&strokes.iter().zip(is_cut).map(member).collect::<Vec<_>>());
        Self { strokes, loops, open, holes: nesting.holes(), nesting }
    }

    fn warn(&self, offsets: &[Offset], width: f64, report: &mut Report) {
        if self.loops.is_empty() {
            let message = "--kerf changes only closed paths, and there are none; see --closed and --join";
            return report.warn(Warning::geometry(message));
        }
        let mut warn =
            |fate: &str, advice: &str, among: &[usize], suffers: &(dyn Fn(usize) -> bool + Sync)| {
                let victims: Vec<usize> = parallel::filter((0..among.len()).collect(), &|&at| suffers(at));
                if let Some(size) = victims.first().map(|&at| self.strokes[among[at]].curve.bounds().size()) {
                    report.warn(Warning::geometry(format!(
                        "under a kerf of {width} mm, {fate} ({}, the first {:.2} by {:.2} mm); {advice}",
                        counted(victims.len(), "path"),
                        size.width,
                        size.height
                    )));
                }
            };
        let (loops, open, edges) = (&self.loops, &self.open, Edges::new(self, width));
        warn("a whole shape vanishes", "enlarge it", loops, &|at| offsets[at].curves.is_empty());
        warn("a narrow slot or neck vanishes", "widen it", loops, &|at| offsets[at].loses_detail);
        warn("the beam cuts into a neighbouring part", "leave a wider gap", loops, &|at| {
            let is_crowding = |other| self.has_waste_between(loops[at], loops[other]);
            let is_twin = |other| edges.polygons[at] == edges.polygons[other];
            let mut near = edges.polygons[at].iter().flat_map(|&point| edges.near(point));
            near.any(|other| is_crowding(other) && !is_twin(other))
        });
        let advice = "if parts share it, give each an outline of its own, with a gap between them";
        warn("a line across an outline is not moved", advice, open, &|at| {
            let curve = &self.strokes[open[at]].curve;
            edges.near(curve.start()).any(|one| edges.near(curve.end()).any(|other| one == other))
        });
        let advice = "if one of those is only engraved, give its layer cut = false in a machine profile";
        warn("which way a path moves depends on outlines of other layers", advice, loops, &|at| {
            self.spans_layers(loops[at])
        });
    }

    fn has_waste_between(&self, a: usize, b: usize) -> bool {
        let is_island = |inner: usize, outer| !self.holes[inner] && self.nesting.parent(inner) == Some(outer);
        let is_one_sheet = self.strokes[a].style.level == self.strokes[b].style.level;
        a != b && ((!self.holes[a] && !self.holes[b] && is_one_sheet) || is_island(a, b) || is_island(b, a))
    }

    /// Whether it lies two deep, and not in its own layer alone.
    fn spans_layers(&self, index: usize) -> bool {
        let layer = |index: usize| self.strokes[index].style.layer;
        let around =
            self.nesting.parent(index).and_then(|parent| Some([parent, self.nesting.parent(parent)?]));
        around.is_some_and(|around| around.iter().any(|&outer| layer(outer) != layer(index)))
    }
}

/// The loops as polygons, to find those that are within a kerf of a point.
struct Edges {
    polygons: Vec<Vec<Vec2>>,
    /// For each box: its polygon, and the corner at which its edge starts.
    owners: Vec<(usize, usize)>,
    boxes: Boxes,
    distance: f64,
}

impl Edges {
    fn new(cuts: &Cuts, width: f64) -> Self {
        let flatten = |&index: &usize| cuts.strokes[index].curve.flatten(FLATNESS * width);
        let polygons: Vec<Vec<Vec2>> = parallel::map(&cuts.loops, flatten);
        let (mut owners, mut boxes) = (Vec::new(), Vec::new());
        for (number, polygon) in polygons.iter().enumerate() {
            for (corner, edge) in polygon.windows(2).enumerate() {
                owners.push((number, corner));
                boxes.push(Rect::from_points(edge[0].to_point(), edge[1].to_point()));
            }
        }
        Self { polygons, owners, boxes: Boxes::new(boxes), distance: LEAST_WASTE * width }
    }

    fn near(&self, point: Vec2) -> impl Iterator<Item = usize> + '_ {
        let around = Rect::from_center_size(point.to_point(), (2.0 * self.distance, 2.0 * self.distance));
        self.boxes.near(around).filter_map(move |found| {
            let (number, corner) = self.owners[found];
            let edge = &self.polygons[number][corner..];
            (point.distance_to_edge(edge[0], edge[1]) <= self.distance).then_some(number)
        })
    }
}
