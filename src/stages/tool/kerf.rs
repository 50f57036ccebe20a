//! `--kerf`: moves outlines out and holes in by half the beam's width, and warns of what that cannot save.

use kurbo::{Rect, Vec2};

use crate::base::error::{Error, Result, Warning, counted};
use crate::base::parallel;
use crate::geometry::approximation::check_size;
use crate::geometry::curve::Curve;
use crate::geometry::index::{Boxes, around};
use crate::geometry::offset::{Offset, offset};
use crate::geometry::vector::Vector;
use crate::model::{Line, Lines, Nesting, Report, Role};

/// In kerfs: how closely polygons follow the outlines, and the least waste between two that is not too little.
const FLATNESS: f64 = 0.02;
const LEAST_WASTE: f64 = 0.95;

/// The result stays within `error` of the true offset.
pub(super) fn run(lines: &mut Lines, width: f64, error: f64, report: &mut Report) -> Result<()> {
    if width == 0.0 {
        return Ok(());
    }
    let all = &lines.lines;
    if all.iter().any(|line| line.style.is_chosen() && line.curve.is_spatial()) {
        return Err(Error::usage("--kerf works on plane paths, and this drawing has a z column"));
    }
    let loops: Vec<usize> = (0..all.len()).filter(|&index| all[index].has_sides()).collect();
    check_size(&lines.curves(&loops), error)?;
    let offsets = parallel::map(&loops, |&index| {
        let outward = if all[index].role == Role::Hole { -width / 2.0 } else { width / 2.0 };
        offset(&all[index].curve, outward, error)
    });
    let moved = loops.iter().map(|&index| &all[index]).zip(&offsets);
    check(moved.filter(|(line, _)| line.style.is_chosen()).collect(), all, width, report);

    let replacements =
        loops.into_iter().zip(offsets).map(|(index, new)| (index, with_roles(&all[index], new.curves)));
    lines.replace(replacements.collect());
    report.spent += error;
    Ok(())
}

/// The curves that one line has become. Where the mouth of a bay has closed, the bay has the opposite role.
fn with_roles(line: &Line, curves: Vec<Curve>) -> Vec<Line> {
    let mut lines: Vec<Line> = curves.into_iter().map(|curve| line.with(curve)).collect();
    if lines.len() > 1 {
        let are_inner = Nesting::of(&lines).holes();
        for (inner, _) in lines.iter_mut().zip(are_inner).filter(|&(_, is_inner)| is_inner) {
            inner.role = if line.role == Role::Hole { Role::Outline } else { Role::Hole };
        }
    }
    lines
}

/// Takes the chosen loops with their offsets.
fn check(moved: Vec<(&Line, &Offset)>, all: &[Line], width: f64, report: &mut Report) {
    if moved.is_empty() {
        let message = "--kerf changes only closed paths, and there are none; see --closed and --join";
        return report.warn(Warning::geometry(message));
    }
    let vanished = moved.iter().filter(|(_, offset)| offset.curves.is_empty());
    warn(vanished.map(|&(line, _)| line), width, "a whole shape vanishes", "enlarge it", report);
    let narrow = moved.iter().filter(|(_, offset)| offset.loses_detail);
    warn(narrow.map(|&(line, _)| line), width, "a narrow slot or neck vanishes", "widen it", report);

    let loops = Neighbours::new(moved.iter().map(|&(line, _)| line).collect(), width);
    let crowded = parallel::filter((0..moved.len()).collect(), &|&at| loops.is_crowded(at));
    let fate = "the beam cuts into a neighbouring part";
    warn(crowded.into_iter().map(|at| moved[at].0), width, fate, "leave a wider gap", report);
    let across = all.iter().filter(|line| line.role == Role::OpenCut && loops.is_crossed_by(&line.curve));
    let advice = "if parts share it, give each an outline of its own, with a gap between them";
    warn(across, width, "a line across an outline is not moved", advice, report);
}

/// One warning for all of these lines that are chosen.
fn warn<'a>(
    lines: impl Iterator<Item = &'a Line>,
    width: f64,
    fate: &str,
    advice: &str,
    report: &mut Report,
) {
    let mut chosen = lines.filter(|line| line.style.is_chosen());
    if let Some(first) = chosen.next() {
        let (paths, size) = (counted(1 + chosen.count(), "path"), first.curve.bounds().size());
        report.warn(Warning::geometry(format!(
            "under a kerf of {width} mm, {fate} ({paths}, the first {:.2} by {:.2} mm); {advice}",
            size.width, size.height
        )));
    }
}

/// Loops as polygons, to find those that are within a kerf of a point.
struct Neighbours<'a> {
    loops: Vec<&'a Line>,
    areas: Vec<f64>,
    polygons: Vec<Vec<Vec2>>,
    /// For each box: its polygon, and the corner at which its edge starts.
    edges: Vec<(usize, usize)>,
    boxes: Boxes,
    distance: f64,
}

impl<'a> Neighbours<'a> {
    fn new(loops: Vec<&'a Line>, width: f64) -> Self {
        let polygons = parallel::map(&loops, |line| line.curve.flatten(FLATNESS * width));
        let (mut edges, mut boxes) = (Vec::new(), Vec::new());
        for (number, polygon) in polygons.iter().enumerate() {
            for (corner, edge) in polygon.windows(2).enumerate() {
                edges.push((number, corner));
                boxes.push(Rect::from_points(edge[0].to_point(), edge[1].to_point()));
            }
        }
        let areas = loops.iter().map(|line| line.curve.area().abs()).collect();
        Self { loops, areas, polygons, edges, boxes: Boxes::new(boxes), distance: LEAST_WASTE * width }
    }

    fn near(&self, point: Vec2) -> impl Iterator<Item = usize> + '_ {
        self.boxes.near(around(point, self.distance)).filter_map(move |found| {
            let (number, corner) = self.edges[found];
            let edge = &self.polygons[number][corner..];
            (point.distance_to_edge(edge[0], edge[1]) <= self.distance).then_some(number)
        })
    }

    /// Whether there is less waste than a kerf between a loop and another that is not its copy.
    fn is_crowded(&self, own: usize) -> bool {
        let mut near = self.polygons[own].iter().flat_map(|&point| self.near(point));
        near.any(|other| {
            other != own && self.has_waste_between(own, other) && self.polygons[own] != self.polygons[other]
        })
    }

    /// Of two loops that are close, the smaller is beside the larger or directly in it.
    fn has_waste_between(&self, one: usize, other: usize) -> bool {
        let smaller = if self.areas[one] < self.areas[other] { one } else { other };
        self.loops[smaller].role == Role::Outline
            && self.loops[one].style.level == self.loops[other].style.level
    }

    /// Whether both ends of an open curve are on one loop.
    fn is_crossed_by(&self, curve: &Curve) -> bool {
        self.near(curve.start()).any(|one| self.near(curve.end()).any(|other| one == other))
    }
}
