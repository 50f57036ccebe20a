//! The boundary of a region.
//!
//! i_overlay settles the topology on polygons, in exact integers, so every ring that comes back is closed whatever
//! went in. Each edge carries the chord that it came from, by which [`retrace`] finds the curves again.

use std::ops::Range;
use std::sync::Arc;

use i_overlay::core::edge_data::{EdgeDataMerge, OverlayEdgeData};
use i_overlay::core::edge_overlay::{EdgeOverlay, InputEdge};
use i_overlay::core::fill_rule::FillRule as Winding;
use i_overlay::core::overlay::ShapeType;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;
use i_overlay::mesh::float::outline::offset::OutlineOffset;
use i_overlay::mesh::float::style::{LineJoin, OutlineStyle};
use kurbo::{Affine, Rect, Vec2};

use super::retrace::{Side, retrace};
use super::snap::{self, Chord, Matters};
use super::{FillRule, Region, Shape, control_bounds};
use crate::base::parallel;
use crate::base::portable::Portable;
use crate::base::sort::Sort;
use crate::geometry::curve::Curve;
use crate::geometry::index::NOWHERE;

/// The grid's steps to one slack: so many that rounding to it is no error to speak of.
const STEPS_TO_A_SLACK: f64 = 65536.0;
/// The largest coordinate on the grid. Up to here an f64 holds every integer, with room to spare.
const GRID_REACH: f64 = (1u64 << 50) as f64;
/// A union is made of up to 2 to the power of this many smaller ones.
const GROUP_HALVINGS: u32 = 4;

/// The first two chords that an edge lies on, or the only one twice.
#[derive(Clone, Copy, PartialEq)]
struct Sources([usize; 2]);

impl<C> OverlayEdgeData<C> for Sources {
    type Store = ();

    fn merge(edges: EdgeDataMerge<C, Self>, (): &mut ()) -> Self {
        let (a, b) = (edges.lhs_data.0[0], edges.rhs_data.0[0]);
        Self([a.min(b), a.max(b)])
    }
}

type Edge = InputEdge<i64, Sources>;

/// A region's tree, with only the rings that matter, as indices into one list.
enum Formula {
    Filled(Range<usize>, FillRule),
    /// Each part after its bounds.
    Union(Vec<(Rect, Formula)>),
    Pair(OverlayRule, Box<[Formula; 2]>),
}

impl Region {
    /// The closed curves that bound the region, made of parts of those that it was made from.
    ///
    /// A curve that is whole comes back as it is, shared. The others have the region on their left.
    pub fn outline(&self) -> Vec<Arc<Curve>> {
        self.outline_where(&|_| true)
    }

    /// The same, but true only in the rectangles that `matter`. Elsewhere it may have any rings.
    pub fn outline_where(&self, matters: Matters) -> Vec<Arc<Curve>> {
        let (rings, chords, polygons) = self.polygons(matters);
        polygons.iter().filter_map(|sides| retrace(sides, &chords, &rings, self.0.slack)).collect()
    }

    /// The boundary as polygons with the region on their left.
    pub fn rings(&self) -> impl Iterator<Item = Vec<Vec2>> + use<> {
        self.polygons(&|_| true).2.into_iter().map(|sides| sides.iter().map(|side| side.ends[0]).collect())
    }

    /// With every edge moved out by `distance`, and corners rounded to within `error`.
    pub fn grown(&self, distance: f64, error: f64) -> Self {
        let rings: Vec<Vec<[f64; 2]>> =
            self.rings().map(|ring| ring.iter().map(|point| [point.x, point.y]).collect()).collect();
        let step = (8.0 * error / distance.abs()).sqrt();
        let shapes = rings.outline(&OutlineStyle::new(distance).line_join(LineJoin::Round(step)));
        let polygon = |ring: &Vec<[f64; 2]>| {
            Arc::new(Curve::polyline(&ring.iter().map(|&[x, y]| Vec2::new(x, y)).collect::<Vec<_>>(), true))
        };
        Self::within(&shapes.iter().flatten().map(polygon).collect::<Vec<_>>(), FillRule::NonZero, error)
    }

    fn polygons(&self, matters: Matters) -> (Vec<Arc<Curve>>, Vec<Chord>, Vec<Vec<Side>>) {
        let (mut rings, slack) = (Vec::new(), self.0.slack);
        let window = self.bounds().inflate(4.0 * slack, 4.0 * slack);
        let formula = self.formula(Affine::IDENTITY, window, &mut rings);
        let mut chords = snap::chords(&rings, &|area| area.overlaps(window) && matters(area), slack);
        let reach = rings.iter().fold(0.0, |most: f64, ring| most.max(ring.reach()));
        // A power of two, so that going to the grid and back is exact.
        let step = 2.0.power((slack / STEPS_TO_A_SLACK).max(reach / GRID_REACH).binary_logarithm().ceil());
        for chord in &mut chords {
            chord.ends = chord.ends.map(|end| (end / step).round() * step);
        }
        chords.dedup_by(|next, last| {
            let is_empty = next.ring == last.ring && next.ends[0] == next.ends[1];
            last.places[1] = if is_empty { next.places[1] } else { last.places[1] };
            is_empty
        });
        let side = |edge: &Edge| Side {
            ends: [edge.a, edge.b].map(|end| Vec2::new(end.x as f64, end.y as f64) * step),
            chords: edge.data.0,
        };
        let polygons =
            formula.polygons(&chords, step).into_iter().map(|edges| edges.iter().map(side).collect());
        (rings, chords, polygons.collect())
    }

    /// Adds the rings that reach into `window` once they are transformed.
    fn formula(&self, transform: Affine, window: Rect, rings: &mut Vec<Arc<Curve>>) -> Formula {
        let is_seen = |bounds: Rect| transform.transform_rect_bbox(bounds).overlaps(window);
        match &self.0.shape {
            Shape::Curves { curves, rule, .. } => {
                let first = rings.len();
                for mut ring in curves.iter().filter(|curve| is_seen(control_bounds(curve))).cloned() {
                    if transform != Affine::IDENTITY {
                        Arc::make_mut(&mut ring).transform(transform, 1.0);
                    }
                    rings.push(ring);
                }
                Formula::Filled(first..rings.len(), *rule)
            }
            Shape::Band(band) => band.filled().formula(transform, window, rings),
            Shape::Union(stack) => {
                let mut parts: Vec<_> = stack.near(transform.inverse().transform_rect_bbox(window)).collect();
                parts.order_by_key(|&(index, _)| index);
                Formula::Union(
                    parts
                        .iter()
                        .map(|(_, part)| (part.bounds(), part.formula(transform, window, rings)))
                        .collect(),
                )
            }
            Shape::Intersection(parts) | Shape::Difference(parts) => {
                let is_difference = matches!(self.0.shape, Shape::Difference(_));
                Formula::Pair(
                    if is_difference { OverlayRule::Difference } else { OverlayRule::Intersect },
                    Box::new(parts.each_ref().map(|part| part.formula(transform, window, rings))),
                )
            }
            Shape::Transformed(inner, own) => inner.formula(transform * *own, window, rings),
        }
    }
}

impl Formula {
    /// Polygons that neither cross nor overlap, with the area on their left.
    fn polygons(&self, chords: &[Chord], step: f64) -> Vec<Vec<Edge>> {
        let edges = |formula: &Self| formula.polygons(chords, step).concat();
        match self {
            Self::Filled(rings, rule) => {
                let [first, end] =
                    [rings.start, rings.end].map(|ring| chords.partition_point(|c| c.ring < ring));
                let edge = |index: usize| {
                    let [a, b] =
                        chords[index].ends.map(|p| IntPoint::new((p.x / step) as i64, (p.y / step) as i64));
                    Edge { a, b, data: Sources([index; 2]) }
                };
                overlay((first..end).map(edge).collect(), None, *rule)
            }
            Self::Union(parts) => united(
                &mut parts.iter().map(|(bounds, part)| (*bounds, part)).collect::<Vec<_>>(),
                chords,
                step,
            ),
            Self::Pair(operation, parts) => {
                overlay(edges(&parts[0]), Some((*operation, edges(&parts[1]))), FillRule::NonZero)
            }
        }
    }
}

/// In groups of neighbours, so that edges deep in a pile are gone before they are crossed with all the others.
fn united(parts: &mut [(Rect, &Formula)], chords: &[Chord], step: f64) -> Vec<Vec<Edge>> {
    match parts {
        [] => Vec::new(),
        [(_, only)] => only.polygons(chords, step),
        _ => {
            let groups = groups(parts, GROUP_HALVINGS);
            let edges = parallel::map(&groups, |group| united(&mut group.to_vec(), chords, step).concat());
            overlay(edges.concat(), None, FillRule::NonZero)
        }
    }
}

/// Halves the parts across their longer side, so many times.
fn groups<T>(parts: &mut [(Rect, T)], halvings: u32) -> Vec<&[(Rect, T)]> {
    if halvings == 0 || parts.len() < 2 {
        return vec![parts];
    }
    let spread = parts.iter().fold(NOWHERE, |all, (bounds, _)| all.union_pt(bounds.center()));
    let place =
        |bounds: Rect| if spread.width() > spread.height() { bounds.center().x } else { bounds.center().y };
    parts.order_by(|a, b| place(a.0).total_cmp(&place(b.0)));
    let (first, second) = parts.split_at_mut(parts.len() / 2);
    [groups(first, halvings - 1), groups(second, halvings - 1)].concat()
}

/// What `subject` fills, combined with `clip` if there is one.
fn overlay(subject: Vec<Edge>, clip: Option<(OverlayRule, Vec<Edge>)>, rule: FillRule) -> Vec<Vec<Edge>> {
    let (operation, clip) = clip.unwrap_or((OverlayRule::Subject, Vec::new()));
    let winding = if rule == FillRule::EvenOdd { Winding::EvenOdd } else { Winding::NonZero };
    let mut overlay = EdgeOverlay::new(subject.len());
    overlay.add_edges(subject, ShapeType::Subject);
    overlay.add_edges(clip, ShapeType::Clip);
    let polygons = overlay.build_vector_shapes(operation, winding).into_iter().flatten();
    polygons
        .map(|edges| edges.iter().map(|edge| Edge { a: edge.a, b: edge.b, data: edge.data }).collect())
        .collect()
}
