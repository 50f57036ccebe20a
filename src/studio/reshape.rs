//! One change to one path. It needs nothing else of the drawing, so a dragged point answers at once.

use kurbo::{Affine, Vec2};
use serde::{Deserialize, Serialize};

use super::drawing::Outline;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::number::Decimals;
use crate::fit::anchors::{Anchor, Anchors};
use crate::fit::{Smoothing, Tension, spline};
use crate::geometry::curve::Curve;
use crate::options::{Edit, Options};

/// Edits are kept to this many millimetres of the finished piece.
const KEPT_TO: f64 = 1e-6;

#[derive(Deserialize)]
pub struct Reshape {
    path: Piece,
    /// What the path's edit says of its curve.
    own: Edit,
    /// With none, the path is only picked up.
    change: Option<Change>,
    placing: [f64; 6],
    comb: bool,
}

/// A path as the page has it.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Piece {
    controls: Vec<f64>,
    closed: bool,
    points: Option<Vec<Anchor>>,
    is_spline: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Change {
    Move {
        point: usize,
        by: (f64, f64),
    },
    /// A point on the curve, where that is nearest to here.
    Add((f64, f64)),
    /// A point in the middle of the segment after this point, or before it at an end.
    Halve(usize),
    /// A point after the last.
    Append((f64, f64)),
    Remove(usize),
    Tension {
        point: usize,
        tension: f64,
    },
    Corner(usize),
    Closed(bool),
    Join(Piece),
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Reshaped {
    #[serde(flatten)]
    outline: Outline,
    points: Vec<Anchor>,
    is_spline: bool,
    /// The indices of the points at which it has a corner.
    corners: Vec<usize>,
    /// The points as an edit keeps them.
    kept: Vec<Anchor>,
    /// The point to go on with.
    #[serde(skip_serializing_if = "Option::is_none")]
    point: Option<usize>,
}

/// A path in the hand.
struct Held {
    anchors: Anchors,
    /// `None` if its handles give its curve.
    spline: Option<Smoothing>,
}

impl Reshape {
    pub fn run(&self, options: &Options) -> Result<Reshaped> {
        let smoothing =
            Smoothing { tolerance: None, closure: None, ..self.own.smoothing(&options.smoothing(), 1.0) };
        let mut held = Held::of(&self.path, smoothing)?;
        let point = self.change.as_ref().map(|change| held.change(change, smoothing)).transpose()?.flatten();
        if held.spline.is_some() {
            held.anchors = Anchors::of_nodes(&held.anchors.nodes().settled(None));
        }
        let (curve, Held { anchors, spline }) = (held.curve()?, held);
        limits::check_coordinate(curve.reach())?;
        let is_corner = |&index: &usize| match spline {
            Some(_) => anchors.list[index].tension == Some(Tension::CORNER),
            None => anchors.is_corner(index),
        };
        Ok(Reshaped {
            outline: Outline::of(&curve, None, self.comb),
            is_spline: spline.is_some(),
            corners: (0..anchors.list.len()).filter(is_corner).collect(),
            kept: kept(anchors.clone(), Affine::new(self.placing)),
            point: point.map(|point| point.min(anchors.list.len() - 1)),
            points: anchors.list,
        })
    }
}

impl Held {
    fn of(Piece { controls, closed, points, is_spline }: &Piece, smoothing: Smoothing) -> Result<Self> {
        let anchors = match points {
            Some(list) if !list.is_empty() => {
                Anchors { list: list.clone(), closed: *closed && list.len() > 1 }
            }
            _ if controls.len() % 6 == 2 => {
                let controls = controls.chunks_exact(2).map(|pair| Vec2::new(pair[0], pair[1])).collect();
                Anchors::of_curve(&Curve::new(controls, *closed))
            }
            _ => return Err(Error::usage("the path has no points")),
        };
        Ok(Self { anchors, spline: is_spline.then_some(smoothing) })
    }

    fn curve(&self) -> Result<Curve> {
        match &self.spline {
            Some(how) => spline::fit(&self.anchors.nodes().settled(None), how, 1.0),
            None => Ok(self.anchors.curve()),
        }
    }

    /// Returns the point to go on with.
    fn change(&mut self, change: &Change, smoothing: Smoothing) -> Result<Option<usize>> {
        let count = self.anchors.list.len();
        let known = |point: usize| {
            if point < count { Ok(point) } else { Err(Error::usage("the path has no such point")) }
        };
        match *change {
            Change::Move { point, by } => {
                let to = self.anchors.list[known(point)?].point + Vec2::from(by);
                match self.spline {
                    Some(_) => self.anchors.list[point].point = to,
                    None => self.anchors.move_anchor(point, to),
                }
                Ok(Some(point))
            }
            Change::Add(near) => {
                let at = self.curve()?.nearest(near).at;
                self.split(at.segment, at.t).map(Some)
            }
            Change::Halve(point) => self.split(point, 0.5).map(Some),
            Change::Append(place) => {
                self.anchors.list.push(Anchor::at(place.into()));
                Ok(Some(count))
            }
            Change::Remove(point) => {
                self.anchors.remove(known(point)?);
                Ok(Some(point.saturating_sub(1)))
            }
            Change::Tension { point, tension } => {
                self.anchors.list[known(point)?].tension = Some(Tension::Fraction(tension.clamp(0.0, 1.0)));
                Ok(Some(point))
            }
            Change::Corner(point) if self.spline.is_some() => {
                let tension = &mut self.anchors.list[known(point)?].tension;
                *tension = (*tension != Some(Tension::CORNER)).then_some(Tension::CORNER);
                Ok(Some(point))
            }
            Change::Corner(point) => {
                self.anchors.toggle_corner(known(point)?);
                Ok(Some(point))
            }
            Change::Closed(closed) => {
                if !closed {
                    self.anchors.open();
                } else if !self.anchors.closed {
                    let gap = self.anchors.close();
                    self.bridge(gap);
                }
                Ok(None)
            }
            Change::Join(ref other) => self.join(Self::of(other, smoothing)?).map(|()| None),
        }
    }

    fn split(&mut self, segment: usize, t: f64) -> Result<usize> {
        let Some(segment) = self.anchors.segment_count().checked_sub(1).map(|last| segment.min(last)) else {
            return Ok(0);
        };
        if self.spline.is_none() {
            return Ok(self.anchors.split(segment, t));
        }
        let place =
            self.curve()?.eval(segment, t).ok_or_else(|| Error::usage("the path has no such segment"))?;
        self.anchors.list.insert(segment + 1, Anchor::at(place.to_vec2()));
        Ok(segment + 1)
    }

    /// Two splines make one spline. Otherwise each keeps its shape.
    fn join(&mut self, mut other: Self) -> Result<()> {
        if self.anchors.closed || other.anchors.closed {
            return Err(Error::usage("a closed path has no end to join"));
        }
        if self.spline.is_none() || other.spline.is_none() {
            for held in [&mut *self, &mut other].into_iter().filter(|held| held.spline.is_some()) {
                *held = Self { anchors: Anchors::of_curve(&held.curve()?), spline: None };
            }
        }
        let gap = self.anchors.join(other.anchors);
        self.bridge(gap);
        Ok(())
    }

    fn bridge(&mut self, gap: usize) {
        if self.spline.is_none() {
            self.anchors.bridge(gap);
        }
    }
}

/// In the inputs' millimetres, and without digits that nobody meant.
fn kept(mut anchors: Anchors, placing: Affine) -> Vec<Anchor> {
    anchors.transform(placing.inverse());
    let decimals = Decimals::resolving(KEPT_TO / placing.spectral_norm());
    for Anchor { point, before, after, .. } in &mut anchors.list {
        for vector in [Some(point), before.as_mut(), after.as_mut()].into_iter().flatten() {
            *vector = Vec2::new(decimals.round(vector.x), decimals.round(vector.y));
        }
    }
    anchors.list
}
