//! How a stroke or a fill lies on what is under it.

use std::sync::Arc;

use kurbo::{Affine, Point, Vec2};

use crate::base::colour::Rgba;

/// Editors write 0.99 for what was meant as 1, and no eye tells them apart.
pub(crate) const OPAQUE: f64 = 0.98;

/// Its colour is in the [`Style`](super::Style); a gradient's is its mean.
#[derive(Clone, Debug, Default)]
pub(crate) enum Paint {
    /// One colour, through which nothing shows.
    #[default]
    Solid,
    /// The file does not say how it looks, so it covers nothing and always shows.
    Unstated,
    Blended(Arc<Blend>),
}

#[derive(Clone, Debug)]
pub(crate) struct Blend {
    /// From 0 to 1, without the gradient's and the groups'.
    pub opacity: f64,
    pub gradient: Option<Gradient>,
    /// The see-through groups that it is in, from the outermost.
    pub groups: Vec<Group>,
    /// Whether a blur leaves it no edge.
    pub is_blurred: bool,
}

/// A group's opacity. Its members share it, and cover each other as if they had none.
pub(crate) type Group = Arc<f64>;

#[derive(Clone, Debug)]
pub(crate) struct Gradient {
    /// From the scene's coordinates to those of the course.
    pub frame: Affine,
    pub course: Course,
    pub spread: Spread,
    /// Each with its offset from 0 to 1, in order; at least one.
    pub stops: Arc<[(f64, Rgba)]>,
}

/// Where a gradient's offsets are 0 and 1.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Course {
    Linear([Point; 2]),
    /// Two circles, each by its centre and radius.
    Radial([(Point, f64); 2]),
}

/// What lies beyond a gradient's ends.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Spread {
    Pad,
    Reflect,
    Repeat,
}

impl Paint {
    pub fn blend(&self) -> Option<&Blend> {
        if let Self::Blended(blend) = self { Some(blend) } else { None }
    }

    pub fn gradient(&self) -> Option<&Gradient> {
        self.blend()?.gradient.as_ref()
    }

    pub fn groups(&self) -> &[Group] {
        self.blend().map_or(&[], |blend| &blend.groups)
    }

    pub fn is_blurred(&self) -> bool {
        self.blend().is_some_and(|blend| blend.is_blurred)
    }

    /// Whether nothing shows through it anywhere.
    pub fn is_opaque(&self) -> bool {
        match self {
            Self::Solid => true,
            Self::Unstated => false,
            Self::Blended(blend) => {
                let mut stops = blend.gradient.iter().flat_map(|gradient| gradient.stops.iter());
                blend.opacity > OPAQUE && blend.groups.is_empty() && stops.all(|stop| stop.1.alpha > OPAQUE)
            }
        }
    }

    pub fn transform(&mut self, transform: Affine) {
        if let Self::Blended(blend) = self
            && blend.gradient.is_some()
            && let Some(gradient) = &mut Arc::make_mut(blend).gradient
        {
            gradient.frame *= transform.inverse();
        }
    }
}

impl Gradient {
    /// The colour at a point of the scene.
    pub fn at(&self, point: Vec2) -> Rgba {
        let offset = self.course.offset(self.frame * point.to_point());
        let offset = match self.spread {
            // A course of no length, or a place outside the cone of two circles.
            _ if !offset.is_finite() => 1.0,
            Spread::Pad => offset,
            Spread::Reflect => 1.0 - (offset.rem_euclid(2.0) - 1.0).abs(),
            Spread::Repeat => offset.rem_euclid(1.0),
        };
        let next = self.stops.partition_point(|stop| stop.0 <= offset);
        let (before, after) =
            (self.stops[next.saturating_sub(1)], self.stops[next.min(self.stops.len() - 1)]);
        if after.0 > before.0 {
            before.1.mix(after.1, (offset - before.0) / (after.0 - before.0))
        } else {
            before.1
        }
    }

    /// The mean from offset 0 to 1, in which a colour counts by its opacity.
    pub fn mean(&self) -> Rgba {
        let (first, last) = (self.stops[0], self.stops[self.stops.len() - 1]);
        let between = self
            .stops
            .windows(2)
            .flat_map(|pair| [0, 1].map(|end| ((pair[1].0 - pair[0].0) / 2.0, pair[end].1)));
        Rgba::mean([first, (1.0 - last.0, last.1)].into_iter().chain(between))
    }
}

impl Course {
    fn offset(self, point: Point) -> f64 {
        match self {
            Self::Linear([from, to]) => (point - from).dot(to - from) / (to - from).hypot2(),
            // The last of the circles between and beyond the two that passes through the point, as in HTML's canvas.
            Self::Radial([(focus, least), (centre, radius)]) => {
                let (drift, growth, ray) = (centre - focus, radius - least, point - focus);
                let a = drift.hypot2() - growth * growth;
                let b = ray.dot(drift) + least * growth;
                let c = ray.hypot2() - least * least;
                let root = (b * b - a * c).sqrt();
                if a > 0.0 {
                    (b + root) / a
                } else if c == 0.0 {
                    0.0
                } else {
                    c / (b + root)
                }
            }
        }
    }
}
