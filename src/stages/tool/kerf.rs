//! `--kerf`: moves outlines out and holes in by half the beam's width, and warns of what that cannot save.

use kurbo::{Rect, Vec2};

use super::outline::Outline;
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

/// For each outline, the closed curves that the tool follows, within `error` of the true offset.
pub(super) fn run(
    outlines: &[Outline],
    lines: &Lines,
    width: f64,
    error: f64,
    report: &mut Report,
) -> Result<Vec<Vec<Line>>> {
    if width == 0.0 {
        return Ok(unmoved(outlines));
    }
    if lines.lines.iter().any(|line| line.style.is_chosen() && line.curve.is_spatial()) {
        return Err(Error::usage(
            "--kerf works on plane paths, and this drawing has a z; --columns x,y takes the top view",
        ));
    }
    let loops: Vec<&Line> = outlines.iter().map(|outline| &outline.line).collect();
    check_size(&loops.iter().map(|line| &*line.curve).collect::<Vec<_>>(), error)?;
    let offsets = parallel::stage("allowing for the kerf", &loops, |line| {
        offset(&line.curve, if line.role == Role::Hole { -width / 2.0 } else { width / 2.0 }, error)
    });
    check(
        loops.iter().copied().zip(&offsets).filter(|(line, _)| line.style.is_chosen()).collect(),
        lines,
        width,
        report,
    );
    report.spent += error;
    Ok(loops.into_iter().zip(offsets).map(|(line, offset)| directed(line, offset.curves)).collect())
}

/// Without a kerf, the tool follows each outline itself.
pub(super) fn unmoved(outlines: &[Outline]) -> Vec<Vec<Line>> {
    outlines.iter().map(|outline| vec![outline.line.clone()]).collect()
}

/// The curves that one outline has become, each with the material on its right. That is a climb cut for a spindle
/// that turns clockwise, and the clean side of a plasma torch.
fn directed(line: &Line, curves: Vec<Curve>) -> Vec<Line> {
    let mut lines: Vec<Line> = curves.into_iter().map(|curve| line.with(curve)).collect();
    if lines.len() > 1 {
        // Where the mouth of a bay has closed, the bay has the opposite role.
        let are_inner = Nesting::of(&lines).holes();
        for (inner, _) in lines.iter_mut().zip(are_inner).filter(|&(_, is_inner)| is_inner) {
            inner.role = if line.role == Role::Hole { Role::Outline } else { Role::Hole };
        }
    }
    for line in lines.iter_mut().filter(|line| (line.curve.area() > 0.0) != (line.role == Role::Hole)) {
        *line = line.with(line.curve.reversed());
    }
    lines
}

/// Takes the chosen outlines with their offsets.
#[inline(never)]
fn check(moved: Vec<(&Line, &Offset)>, lines: &Lines, width: f64, report: &mut Report) {
    if moved.is_empty() {
        let message = "--kerf changes only outlines, and the cuts enclose nothing; see --closed";
        return report.warn(Warning::geometry(message).advising("closed"));
    }
    let centre = |line: &Line| line.curve.bounds().center().to_vec2();
    let vanished = moved.iter().filter(|(_, offset)| offset.curves.is_empty()).map(|(line, _)| centre(line));
    let narrow = moved.iter().filter_map(|(_, offset)| offset.lost_detail);
    let loops = Neighbours::new(moved.iter().map(|&(line, _)| line).collect(), width);
    let crowded = parallel::each(moved.len(), &|at| loops.crowded_place(at)).into_iter().flatten();
    let findings: [(Vec<Vec2>, &str, &str); 3] = [
        (vanished.collect(), "a whole shape vanishes", "enlarge it"),
        (narrow.collect(), "a narrow slot or neck vanishes", "widen it"),
        (crowded.collect(), "the beam cuts into a neighbouring part", "leave a wider gap"),
    ];
    for (places, fate, advice) in findings {
        if let Some(&first) = places.first() {
            let (paths, place) = (counted(places.len(), "path"), lines.place_of(first));
            report.warn(Warning::geometry(format!(
                "under a kerf of {width} mm, {fate} ({paths}, the first at {place}); {advice}"
            )));
        }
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

    /// Where there is less waste than a kerf between a loop and another that is not its copy.
    fn crowded_place(&self, own: usize) -> Option<Vec2> {
        let is_crowding = |other: usize| {
            other != own && self.has_waste_between(own, other) && self.polygons[own] != self.polygons[other]
        };
        self.polygons[own].iter().copied().find(|&point| self.near(point).any(is_crowding))
    }

    /// Of two loops that are close, the smaller is beside the larger or directly in it.
    fn has_waste_between(&self, one: usize, other: usize) -> bool {
        let smaller = if self.areas[one] < self.areas[other] { one } else { other };
        self.loops[smaller].role == Role::Outline
            && self.loops[one].style.level == self.loops[other].style.level
    }
}
