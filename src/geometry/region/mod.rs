//! Areas of the plane, bounded by true curves: what a clip lets through, and what a fill covers.
//!
//! A region is a tree of unions, intersections and differences over filled curves, and making one computes nothing.
//! [`Region::sides`] asks each leaf how a curve lies in it and combines the answers, which is all that clipping
//! and hiding need. Only [`Region::outline`] works out the boundary of the whole.

mod band;
mod contact;
mod edges;
mod overlay;
mod retrace;
mod snap;
mod spans;
mod stack;

use std::sync::{Arc, OnceLock};

use kurbo::{Affine, Rect, Vec2};

use band::Band;
use edges::Edges;
pub(crate) use spans::Spans;
pub(crate) use stack::Stack;

use crate::geometry::curve::{Cubic, Curve};
use crate::geometry::index::{NOWHERE, around, is_somewhere};
use crate::geometry::vector::{bounds_of, transformed};

/// In millimetres. Anything smaller covers nothing, and its arithmetic could underflow.
const SPECK: f64 = 1e-20;
/// In slacks. A curve that stays on an edge for no longer than this only grazes it.
const GRAZE: f64 = 25.0;
/// In slacks. A part or a gap no longer than this is an effect of rounding.
const STUB: f64 = 2.0;

/// Which points a path fills, by how often it winds round them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum FillRule {
    #[default]
    NonZero,
    EvenOdd,
}

impl FillRule {
    pub fn fills(self, winding: i32) -> bool {
        match self {
            Self::NonZero => winding != 0,
            Self::EvenOdd => winding % 2 != 0,
        }
    }
}

/// Whether a region lies just to the left of a curve, and just to its right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sides {
    pub left: bool,
    pub right: bool,
}

impl Sides {
    pub const INSIDE: Self = Self::both(true);
    pub const OUTSIDE: Self = Self::both(false);

    const fn both(inside: bool) -> Self {
        Self { left: inside, right: inside }
    }

    /// Whether the curve runs along the region's boundary.
    pub fn is_edge(self) -> bool {
        self.left != self.right
    }

    pub fn or(self, other: Self) -> Self {
        Self { left: self.left || other.left, right: self.right || other.right }
    }

    pub fn and(self, other: Self) -> Self {
        Self { left: self.left && other.left, right: self.right && other.right }
    }

    pub fn without(self, other: Self) -> Self {
        Self { left: self.left && !other.left, right: self.right && !other.right }
    }
}

/// An area of the plane. Clones share it.
#[derive(Clone, Debug)]
pub(crate) struct Region(Arc<Node>);

#[derive(Debug)]
struct Node {
    shape: Shape,
    /// Around all of it and its slack, though not always tightly.
    bounds: Rect,
    /// What is this near the boundary is on it.
    slack: f64,
}

#[derive(Debug)]
enum Shape {
    /// Closed curves, and the rule by which they fill.
    Curves {
        curves: Vec<Arc<Curve>>,
        rule: FillRule,
        edges: OnceLock<Edges>,
    },
    Band(Box<Band>),
    Union(Stack),
    Intersection([Region; 2]),
    Difference([Region; 2]),
    Transformed(Region, Affine),
}

impl Region {
    /// The area that the curves fill, each closed by a straight edge if need be.
    ///
    /// What is within `error` of the boundary counts as on it.
    pub fn filled<'a>(curves: impl IntoIterator<Item = &'a Curve>, rule: FillRule, error: f64) -> Self {
        Self::within(&curves.into_iter().cloned().map(Arc::new).collect::<Vec<_>>(), rule, error)
    }

    /// As [`Region::filled`], sharing the curves.
    pub fn within(curves: &[Arc<Curve>], rule: FillRule, error: f64) -> Self {
        let has_size = |curve: &&Arc<Curve>| control_bounds(curve).size().max_side() > SPECK;
        let curves: Vec<Arc<Curve>> = curves.iter().filter(has_size).map(Curve::closed).collect();
        let bounds = curves.iter().fold(NOWHERE, |all, curve| all.union(control_bounds(curve)));
        // Less slack than this would drown in rounding, or take too many pieces to resolve.
        let least =
            |curve: &Arc<Curve>| 1e-9 * control_bounds(curve).size().max_side() + 1e-13 * curve.reach();
        let slack = curves.iter().map(least).fold(error.max(SPECK), f64::max);
        Self::new(Shape::Curves { curves, rule, edges: OnceLock::new() }, bounds.inflate(slack, slack), slack)
    }

    fn new(shape: Shape, bounds: Rect, slack: f64) -> Self {
        Self(Arc::new(Node { shape, bounds: if is_somewhere(bounds) { bounds } else { NOWHERE }, slack }))
    }

    pub fn union(parts: &[Self]) -> Self {
        if let [only] = parts {
            return only.clone();
        }
        let stack = Stack::new(parts.to_vec());
        let (bounds, slack) =
            (parts.iter().fold(NOWHERE, |all, part| all.union(part.bounds())), stack.slack());
        Self::new(Shape::Union(stack), bounds, slack)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let (a, b) = (self.bounds(), other.bounds());
        let bounds = if a.overlaps(b) { a.intersect(b) } else { NOWHERE };
        Self::new(Shape::Intersection([self.clone(), other.clone()]), bounds, self.0.slack.max(other.0.slack))
    }

    /// Narrows a clip to this region. No clip lets everything through.
    pub fn narrow(self: &Arc<Self>, clip: &mut Option<Arc<Self>>) {
        *clip = Some(clip.as_ref().map_or(self.clone(), |outer| Arc::new(outer.intersection(self))));
    }

    pub fn without(&self, other: &Self) -> Self {
        let slack = self.0.slack.max(other.0.slack);
        Self::new(Shape::Difference([self.clone(), other.clone()]), self.bounds(), slack)
    }

    pub fn transformed(&self, transform: Affine) -> Self {
        if transform == Affine::IDENTITY || !is_somewhere(self.bounds()) {
            return self.clone();
        }
        let has_area = transform.inverse().is_finite();
        let bounds = if has_area { transform.transform_rect_bbox(self.bounds()) } else { NOWHERE };
        Self::new(
            Shape::Transformed(self.clone(), transform),
            bounds,
            self.0.slack * transform.spectral_norm(),
        )
    }

    /// A rectangle around the region, not always the smallest.
    pub fn bounds(&self) -> Rect {
        self.0.bounds
    }

    /// Whether a point is inside or on the boundary.
    pub fn contains(&self, point: Vec2) -> bool {
        self.bounds().overlaps(around(point, 0.0))
            && match &self.0.shape {
                Shape::Curves { curves, rule, edges } => {
                    let edges = edges.get_or_init(|| Edges::new(curves, self.0.slack));
                    edges.enclose(point, *rule) || edges.touch(point)
                }
                Shape::Band(band) => band.filled().contains(point),
                Shape::Difference([whole, hole]) => whole.contains(point) && !hole.contains(point),
                Shape::Union(stack) => stack.near(around(point, 0.0)).any(|(_, part)| part.contains(point)),
                Shape::Intersection(parts) => parts.iter().all(|part| part.contains(point)),
                Shape::Transformed(inner, transform) => {
                    inner.contains(transformed(point, transform.inverse()))
                }
            }
    }

    /// Whether the boundary may pass through a rectangle.
    pub fn borders(&self, area: Rect) -> bool {
        self.bounds().overlaps(area)
            && match &self.0.shape {
                Shape::Curves { curves, edges, .. } => {
                    edges.get_or_init(|| Edges::new(curves, self.0.slack)).enter(area)
                }
                Shape::Union(stack) => stack.near(area).any(|(_, part)| part.borders(area)),
                Shape::Band(band) => band.filled().borders(area),
                Shape::Intersection(parts) | Shape::Difference(parts) => {
                    parts.iter().any(|part| part.borders(area))
                }
                Shape::Transformed(inner, transform) => {
                    inner.borders(transform.inverse().transform_rect_bbox(area))
                }
            }
    }

    /// Whether the region holds all of the curves or none; `None` if its boundary may pass among them.
    pub fn holds_all(&self, curves: &[Arc<Curve>]) -> Option<bool> {
        let Some(first) = curves.first() else { return Some(false) };
        let bounds = curves.iter().fold(NOWHERE, |all, curve| all.union(curve.bounds()));
        (!self.borders(bounds)).then(|| self.contains(first.start()))
    }

    /// On which sides of a curve the region lies, all along it.
    pub fn sides(&self, curve: &Curve) -> Spans<Sides> {
        sides_along(curve, self.0.slack, &|chain| self.sides_of(chain))
    }

    /// The same along a chain of cubics, with no allowance for grazes.
    pub fn sides_of(&self, chain: &[Cubic<Vec2>]) -> Spans<Sides> {
        if !chain.iter().any(|cubic| self.bounds().overlaps(cubic.hull())) {
            return Spans::even(chain.len(), Sides::OUTSIDE);
        }
        let combined = |[first, second]: &[Self; 2], join: fn(Sides, Sides) -> Sides| {
            let sides = first.sides_of(chain);
            if sides.any(|sides| sides != Sides::OUTSIDE) {
                sides.zip(&second.sides_of(chain), join)
            } else {
                sides
            }
        };
        match &self.0.shape {
            Shape::Curves { curves, rule, edges } => {
                edges.get_or_init(|| Edges::new(curves, self.0.slack)).sides(chain, *rule)
            }
            Shape::Band(band) => band.filled().sides_of(chain),
            Shape::Union(stack) => stack.sides_of(chain, &|_| true),
            Shape::Intersection(parts) => combined(parts, Sides::and),
            Shape::Difference(parts) => combined(parts, Sides::without),
            Shape::Transformed(inner, transform) => {
                let back = transform.inverse();
                let moved: Vec<_> =
                    chain.iter().map(|cubic| Cubic(cubic.0.map(|point| transformed(point, back)))).collect();
                let sides = inner.sides_of(&moved);
                let swapped = |Sides { left, right }| Sides { left: right, right: left };
                if transform.determinant() < 0.0 { sides.map(swapped) } else { sides }
            }
        }
    }

    /// Closed curves that fill the region by a rule: those that it was made of, or else its outline.
    pub fn filling(&self) -> (Vec<Arc<Curve>>, FillRule) {
        match &self.0.shape {
            Shape::Curves { curves, rule, .. } => (curves.clone(), *rule),
            Shape::Band(band) => band.filled().filling(),
            // The rings of an outline never cross, but may run either way round.
            _ => (self.outline(), FillRule::EvenOdd),
        }
    }

    /// The parts of a curve, each with whether it is in the region or on its boundary.
    pub fn divide(&self, curve: &Arc<Curve>) -> Vec<(Arc<Curve>, bool)> {
        self.sides(curve).map(|sides| sides != Sides::OUTSIDE).divide(curve, self.0.slack)
    }
}

impl<T: Copy + PartialEq> Spans<T> {
    /// The parts of the curve with their values, but no stubs or gaps as short as the slack.
    pub fn divide(self, curve: &Arc<Curve>, slack: f64) -> Vec<(Arc<Curve>, T)> {
        self.without_short(curve, STUB * slack, |_| true).cut(curve)
    }

    /// Without the stretches that are so short that one curve only grazes another there.
    pub fn without_grazes(self, curve: &Curve, slack: f64, may_go: impl Fn(T) -> bool) -> Self {
        self.without_short(curve, GRAZE * slack, may_go)
    }
}

/// Strings together the sides of each chain of a curve's segments.
fn sides_along(curve: &Curve, slack: f64, sides_of: &dyn Fn(&[Cubic<Vec2>]) -> Spans<Sides>) -> Spans<Sides> {
    Spans::of_chains(curve, sides_of).without_grazes(curve, slack, Sides::is_edge)
}

fn control_bounds(curve: &Curve) -> Rect {
    bounds_of(curve.controls()).unwrap_or(NOWHERE)
}
