//! What a machine draws: a flat list of curves in paint order.

use std::collections::BTreeMap;
use std::sync::Arc;

use kurbo::{Affine, Rect, Vec2};

use super::{Choice, Editable, Header, Ink, Style, union};
use crate::base::colour::Colour;
use crate::base::error::Result;
use crate::base::sort::Sort;
use crate::base::{limits, parallel};
use crate::fit::spline::Nodes;
use crate::geometry::curve::Curve;
use crate::geometry::vector::transformed;

#[derive(Clone, Debug)]
pub(crate) struct Lines {
    pub header: Arc<Header>,
    pub lines: Vec<Line>,
    /// What the cuts free: each part and each hole.
    pub cutouts: Vec<Cutout>,
    /// What the designer has left uncut of their edges.
    pub bridges: Vec<Line>,
    /// Outlines and holes have moved by half of this.
    pub kerf: f64,
    /// These are never drawn, but size and place go by them too.
    pub guides: Vec<Arc<Curve>>,
    pub page: Option<Rect>,
    /// From the inputs' millimetres to those of the lines.
    pub placing: Affine,
    pub record: Record,
}

#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub curve: Arc<Curve>,
    pub style: Style,
    pub role: Role,
}

#[derive(Clone, Debug)]
pub(crate) struct Cutout {
    /// A closed curve, whose role tells a part from a hole.
    pub edge: Line,
    /// The parts of the edge on which tabs would hold it; none if the designer's bridges do. Where parts share edges,
    /// both are as they were before the kerf.
    pub anchors: Vec<Arc<Curve>>,
}

/// What a line does to the material.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It only marks the surface, as all of a pen's lines do.
    Engraving,
    /// It cuts through, and has no side that is waste.
    OpenCut,
    /// It frees a part, and the waste is outside it.
    Outline,
    /// The waste is inside it.
    Hole,
}

/// What happened on the way to the chosen lines. It is for statistics, the preview and the studio, and no stage reads it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    /// The points that were smoothed, each list with its transform to where the lines are.
    pub points: Vec<(Arc<Nodes>, Affine)>,
    pub removed: Vec<(Removal, Arc<Curve>)>,
    /// The ends of cuts that meet nothing.
    pub open_ends: Vec<Vec2>,
    /// How many outlines welding made out of overlapping ones.
    pub welds: usize,
    /// These stay in the inputs' millimetres.
    pub editables: Vec<Editable>,
    pub palette: Option<Palette>,
    /// The colours of a logo that is cut, as they were before they were taken for one material.
    pub paints: Vec<Style>,
}

/// What a drawing had before its pens took the place of its colours and its layers.
#[derive(Clone, Debug)]
pub(crate) struct Palette {
    /// From the most used, each with the colour of its pen.
    pub colours: Vec<(Colour, Colour)>,
    /// In the order of their numbers; none if each colour has its own.
    pub pens: Vec<Colour>,
    pub layers: Vec<String>,
}

/// Why a line is not drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Removal {
    Hidden,
    Doubled,
    Welded,
    Cropped,
}

impl Record {
    pub fn note(&mut self, why: Removal, style: Style, curves: impl IntoIterator<Item = Arc<Curve>>) {
        if style.is_chosen() {
            self.removed.extend(curves.into_iter().map(|curve| (why, curve)));
        }
    }
}

impl Line {
    /// A line that draws another curve in the same way.
    pub fn with(&self, curve: impl Into<Arc<Curve>>) -> Self {
        Self { curve: curve.into(), ..*self }
    }

    pub fn has_sides(&self) -> bool {
        matches!(self.role, Role::Outline | Role::Hole)
    }

    pub fn is_cut(&self) -> bool {
        self.role != Role::Engraving
    }
}

impl Lines {
    /// Where a point is in the input, for a message.
    pub fn place_of(&self, point: Vec2) -> String {
        let Vec2 { x, y } = transformed(point, self.placing.inverse());
        let frame = if self.placing == Affine::IDENTITY { "" } else { " of the input" };
        format!("X {x:.1} Y {y:.1}{frame}")
    }

    /// The bounds that the lines and guides have under a transform, if there are any.
    pub fn extent(&self, transform: Affine) -> Option<Rect> {
        let curves: Vec<&Arc<Curve>> =
            self.lines.iter().map(|line| &line.curve).chain(&self.guides).collect();
        union(parallel::map(&curves, |curve| curve.bounds_under(transform)))
    }

    /// The edges of the job's parts and holes, from the largest, so that each comes after what lies around it.
    pub fn freed(&self) -> Vec<&Line> {
        let counted = self
            .cutouts
            .iter()
            .map(|cutout| &cutout.edge)
            .filter(|edge| edge.style.choice != Choice::Skipped);
        let mut edges: Vec<(f64, &Line)> = counted.map(|edge| (edge.curve.area().abs(), edge)).collect();
        edges.order_by(|a, b| b.0.total_cmp(&a.0));
        edges.into_iter().map(|(_, edge)| edge).collect()
    }

    /// Whether a line must be cut the way that it runs, so that the part is on the same side of every cut.
    pub fn keeps_direction(&self, line: &Line) -> bool {
        self.kerf > 0.0 && line.has_sides()
    }

    /// The indices of the plane lines that `count`, in groups that may be merged with each other.
    pub fn by_operation(&self, counts: fn(&Line) -> bool) -> Vec<Vec<usize>> {
        let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (index, line @ Line { curve, style, .. }) in self.lines.iter().enumerate() {
            if counts(line) && !curve.is_spatial() {
                let (is_hatch, level) = (style.ink == Ink::Hatch, style.level.map(f64::to_bits));
                let key = (self.header.operation(*style), is_hatch, level, self.keeps_direction(line));
                groups.entry(key).or_default().push(index);
            }
        }
        groups.into_values().collect()
    }

    pub fn curves(&self, indices: &[usize]) -> Vec<&Curve> {
        indices.iter().map(|&index| &*self.lines[index].curve).collect()
    }

    /// Puts other lines, or none, in the place of the line at each index.
    pub fn replace(&mut self, mut replacements: Vec<(usize, Vec<Line>)>) {
        replacements.order_by_key(|&(index, _)| index);
        let mut replacements = replacements.into_iter().peekable();
        for (index, old) in std::mem::take(&mut self.lines).into_iter().enumerate() {
            match replacements.next_if(|&(replaced, _)| replaced == index) {
                Some((_, new)) => self.lines.extend(new),
                None => self.lines.push(old),
            }
        }
    }

    /// Moves, turns or scales everything, the page too.
    pub fn transform(&mut self, transform: Affine) -> Result<()> {
        if transform == Affine::IDENTITY {
            return Ok(());
        }
        let scale = transform.determinant().abs().sqrt();
        let move_curve = |curve: &mut Arc<Curve>| Arc::make_mut(curve).transform(transform, scale);
        for lines in [&mut self.lines, &mut self.bridges] {
            parallel::parts_mut(lines, 1, &|_, part| {
                for line in part {
                    move_curve(&mut line.curve);
                    if let Ink::Width(width) = &mut line.style.ink {
                        *width *= scale;
                    }
                }
            });
        }
        for Cutout { edge, anchors } in &mut self.cutouts {
            anchors.iter_mut().chain([&mut edge.curve]).for_each(move_curve);
        }
        self.record.open_ends.iter_mut().for_each(|end| *end = transformed(*end, transform));
        self.guides.iter_mut().for_each(move_curve);
        self.record.removed.iter_mut().for_each(|(_, curve)| move_curve(curve));
        self.record.points.iter_mut().for_each(|(_, placed)| *placed = transform * *placed);
        self.page = self.page.map(|page| transform.transform_rect_bbox(page));
        self.placing = transform * self.placing;
        parallel::map(&self.lines, |line| line.curve.reach())
            .into_iter()
            .try_for_each(limits::check_coordinate)
    }
}
