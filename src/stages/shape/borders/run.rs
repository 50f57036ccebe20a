//! One run from junction to junction, and its fit.

use kurbo::Vec2;

use super::members::{Member, Source};
use crate::base::error::Result;
use crate::base::{limits, parallel};
use crate::fit::sketch::{self, Fitting};
use crate::fit::spline::{self, Nodes};
use crate::fit::{Corners, Smoothing, Tension};
use crate::geometry::borders::{Borders, Stretch};
use crate::geometry::curve::{Builder, Curve, Segment};
use crate::geometry::index::{Boxes, around};
use crate::geometry::node::Node;
use crate::geometry::vector::{Vector, bounds_of};
use crate::stages::Settings;

/// The share of an outline's size that its runs may move by, so that a small one keeps its shape.
const MOST_OF_SIZE: f64 = 1.0 / 8.0;
/// The share of the tolerance that is left when both sides of a border are as far from their nodes as they may be.
const LEAST_OF_TOLERANCE: f64 = 0.5;

pub(super) struct Run {
    /// The member whose stretch it is fitted from, and whether that goes against the run's direction.
    pub member: usize,
    is_backward: bool,
    pub drawn: Curve,
    shape: Shape,
    /// Whether it starts and ends at a junction.
    pub has_junctions: [bool; 2],
    /// Whether it is part of an outline that has junctions.
    pub is_in_map: bool,
    /// In the scene's millimetres.
    pub tolerance: Option<f64>,
    /// The directions in which it starts and ends, where it goes on smoothly from another.
    pub tangents: [Option<Vec2>; 2],
    pub narrows: Vec<Narrow>,
}

enum Shape {
    Points(Nodes),
    Curve,
    Kept,
}

/// A place near which the fit may use only a share of its freedom. With none, it keeps to the drawn lines.
#[derive(Clone, Copy)]
pub(super) struct Narrow {
    pub centre: Vec2,
    pub radius: f64,
    pub share: f64,
}

pub(super) struct Fitted {
    pub curve: Curve,
    pub is_backward: bool,
    /// False if it is as drawn.
    pub is_new: bool,
}

impl Run {
    pub fn all(members: &[Member], borders: &Borders, how: &Settings) -> Vec<Self> {
        let mut owners: Vec<Vec<(usize, &Stretch)>> = vec![Vec::new(); borders.gaps.len()];
        for (member, stretches) in borders.paths.iter().enumerate() {
            stretches.iter().for_each(|stretch| owners[stretch.run].push((member, stretch)));
        }
        let sizes: Vec<f64> = members.iter().map(|member| member.drawn.bounds().size().max_side()).collect();
        let run = |index: usize| {
            let rank = |&&(member, stretch): &&(usize, &Stretch)| match &members[member].source {
                Source::Points(nodes) => (0, nodes.has_tensions(), stretch.places.len()),
                Source::Curve => (1, false, 0),
                Source::Kept => (2, false, 0),
            };
            // Of equals, the earliest.
            let &(member, stretch) = owners[index].iter().rev().max_by_key(rank)?;
            let room = |tolerance: f64| {
                let of_owner = |&(member, _): &(usize, &Stretch)| {
                    let Member { drawn, scale, .. } = &members[member];
                    let is_cut_loop = drawn.is_closed() && stretch.junctions != [None; 2];
                    let own =
                        (tolerance / scale - borders.gaps[index]).max(LEAST_OF_TOLERANCE * tolerance / scale);
                    if is_cut_loop { own.min(MOST_OF_SIZE * sizes[member]) } else { own }
                };
                owners[index].iter().map(of_owner).fold(f64::INFINITY, f64::min)
            };
            let (drawn, shape) = drawn(&members[member], stretch);
            let has_junction = |stretch: &Stretch| stretch.junctions != [None; 2];
            Some(Self {
                member,
                is_backward: stretch.is_backward,
                drawn,
                shape,
                has_junctions: stretch.junctions.map(|junction| junction.is_some()),
                is_in_map: has_junction(stretch)
                    && owners[index].iter().any(|&(member, _)| members[member].drawn.is_closed()),
                tolerance: how.spline.tolerance.map(room),
                tangents: [None; 2],
                narrows: Vec::new(),
            })
        };
        parallel::each(owners.len(), &run).into_iter().flatten().collect()
    }

    pub fn is_kept(&self) -> bool {
        matches!(self.shape, Shape::Kept)
    }

    pub fn keep(&mut self) {
        self.shape = Shape::Kept;
    }

    /// The least share that a narrow place leaves it beside an edge.
    pub fn room(&self) -> impl Fn(Vec2, Vec2) -> f64 + Sync {
        let index =
            Boxes::new(self.narrows.iter().map(|narrow| around(narrow.centre, narrow.radius)).collect());
        move |from, to| {
            let near =
                index.near(bounds_of([from, to]).unwrap_or_default()).map(|narrow| self.narrows[narrow]);
            let reaching = near.filter(|narrow| narrow.centre.distance_to_edge(from, to) <= narrow.radius);
            reaching.map(|narrow| narrow.share).fold(1.0, f64::min)
        }
    }

    pub fn fit(&self, how: &Settings) -> Result<Fitted> {
        let room = self.room();
        let corners = how.spline.corners.unwrap_or(Corners::Auto);
        let fitting = self.tolerance.map(|tolerance| Fitting {
            tolerance,
            corners,
            tangents: self.tangents,
            room: &room,
        });
        let new = match (&self.shape, fitting) {
            (Shape::Points(nodes), Some(fitting)) => {
                Some(sketch::fit(&nodes.points, nodes.closed, &nodes.corners(), fitting))
            }
            (Shape::Points(nodes), None) => Some(self.spline(nodes, &room, how)?),
            (Shape::Curve, Some(fitting)) => sketch::refit(&self.drawn, fitting),
            _ => None,
        };
        let new =
            new.filter(|curve| curve.segment_count() != self.drawn.segment_count() || !curve.is_polyline());
        limits::check_coordinate(new.as_ref().map_or(0.0, |curve| curve.reach() / 4.0))?;
        Ok(new.map_or_else(
            || self.as_drawn(),
            |curve| Fitted { curve, is_backward: self.is_backward, is_new: true },
        ))
    }

    pub fn as_drawn(&self) -> Fitted {
        Fitted { curve: self.drawn.clone(), is_backward: self.is_backward, is_new: false }
    }

    /// Through every point. Where it has less room, its points get more tension.
    fn spline(&self, nodes: &Nodes, room: &dyn Fn(Vec2, Vec2) -> f64, how: &Settings) -> Result<Curve> {
        let (mut nodes, count) = (nodes.clone(), nodes.len());
        for from in (0..count - usize::from(!nodes.closed)).filter(|_| !self.narrows.is_empty()) {
            let ends = [from, (from + 1) % count];
            let share = room(nodes.points[ends[0]], nodes.points[ends[1]]);
            for index in ends {
                let gamma = nodes
                    .tension(index)
                    .or(how.spline.tension)
                    .map_or(1.0, |tension| tension.gamma(1.0, 1.0));
                if share < gamma {
                    nodes.set(index, nodes.get(index).with_tension(Tension::Fraction(1.0 - share)));
                }
            }
        }
        let mut spline = how.spline;
        if self.has_junctions != [false; 2] {
            let [start, end] = self.has_junctions.map(|is_junction| !is_junction);
            let (start_tangent, end_tangent) =
                (spline.start_tangent.filter(|_| start), spline.end_tangent.filter(|_| end));
            spline = Smoothing { ends: None, start_tangent, end_tangent, ..spline };
        }
        spline::fit(&nodes, &spline::aimed(&nodes, spline, self.tangents), how.scale)
    }
}

/// A member's stretch, with its ends on its junctions.
fn drawn(member: &Member, stretch: &Stretch) -> (Curve, Shape) {
    let (places, [start, end]) = (&stretch.places, stretch.junctions);
    let (count, is_whole) = (member.drawn.segment_count(), stretch.junctions == [None; 2]);
    let Source::Points(given) = &member.source else {
        let shape = if matches!(member.source, Source::Curve) { Shape::Curve } else { Shape::Kept };
        if is_whole {
            return (Curve::clone(&member.drawn), shape);
        }
        let part = member.drawn.part(places[0], places[places.len() - 1]);
        let mut segments: Vec<Segment> = part.exact_segments().collect();
        if let Some((last, end)) = segments.last_mut().zip(end) {
            *last = last.reversed().starting_from(end).reversed();
        }
        let mut builder = Builder::new(start.unwrap_or(part.start()));
        segments.into_iter().for_each(|segment| builder.push(segment));
        return (builder.finish(false), shape);
    };
    let mut nodes = Nodes::new(Vec::with_capacity(places.len()), is_whole && given.closed);
    for (index, &place) in places.iter().enumerate() {
        let place = if given.closed { place % count as f64 } else { place };
        let junction = if index == 0 { start } else { end.filter(|_| index + 1 == places.len()) };
        let point = junction.unwrap_or_else(|| member.drawn.point_at(place));
        let tension = given.tension(place as usize).filter(|_| place.fract() == 0.0);
        if nodes.points.last() != Some(&point) {
            nodes.push(Node { tension, ..Node::from(point.to_point()) });
        }
    }
    let nodes = if nodes.closed { nodes.settled(None).into_owned() } else { nodes };
    (Curve::polyline(&nodes.points, nodes.closed), Shape::Points(nodes))
}
