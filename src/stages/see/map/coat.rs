//! One coat of paint, and the colour that several make together.

use std::sync::Arc;

use kurbo::Vec2;

use crate::base::colour::{Colour, Rgba};
use crate::geometry::region::Region;
use crate::model::{Group, Paint, Style};

pub(in crate::stages::see) struct Coat {
    pub region: Region,
    pub style: Style,
    pub look: Look,
    pub kind: Kind,
    /// Whether nothing under it matters.
    pub covers: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::stages::see) enum Kind {
    /// An area whose edge may be a border.
    Area,
    /// A background or a blurred area, which has no edge to draw.
    Wash,
    /// What a stroke of this width paints. Its line is its centre line, and not its edge.
    Band(f64),
}

/// How some paint looks on the screen.
#[derive(Clone)]
pub(in crate::stages::see) struct Look {
    pub paint: Paint,
    /// With its own opacity, but not that of its groups. A gradient's is its mean.
    pub colour: Rgba,
    /// Whether it has the paper's colour, for which there is no pen.
    pub is_paper: bool,
    /// Whether it must show against any paint, and so has a colour here that is not its own.
    pub is_contrast: bool,
}

impl Coat {
    /// The colour by which one of the user's pens is chosen for it, where it shows as `seen`.
    pub fn wanted(&self, seen: Rgba) -> Colour {
        if self.look.is_contrast { self.style.colour.unwrap_or_default() } else { seen.colour() }
    }

    /// How much of the ground a see-through area hides at least, whatever else lies there.
    pub fn least_opacity(&self) -> f64 {
        match self.look.paint.blend() {
            Some(blend) if blend.gradient.is_none() && blend.groups.is_empty() && !self.is_band() => {
                blend.opacity
            }
            _ => 0.0,
        }
    }

    /// Of a band.
    pub fn width(&self) -> Option<f64> {
        if let Kind::Band(width) = self.kind { Some(width) } else { None }
    }

    pub fn is_band(&self) -> bool {
        self.width().is_some()
    }
}

impl Look {
    /// Without a point, a gradient is its mean.
    pub fn at(&self, point: Option<Vec2>) -> Rgba {
        match (self.paint.blend(), self.paint.gradient(), point) {
            (Some(blend), Some(gradient), Some(point)) => gradient.at(point).faded(blend.opacity),
            _ => self.colour,
        }
    }

    /// How much of the ground it hides.
    pub fn opacity(&self, point: Option<Vec2>) -> f64 {
        self.at(point).alpha * self.paint.groups().iter().map(|group| **group).product::<f64>()
    }
}

/// The colour of paints from the bottom up, each with its groups. Those in `opaque` count as if they were.
pub(in crate::stages::see) fn composite<'a>(
    paper: Rgba,
    paints: impl Iterator<Item = (Rgba, &'a [Group])>,
    opaque: &[Group],
) -> Rgba {
    // The groups that are being painted, each with the ground that it will be laid on.
    let (mut open, mut colour) = (Vec::<(&Group, Rgba)>::new(), paper);
    for (paint, groups) in paints.chain([(Rgba::default(), &[][..])]) {
        let shared = open.iter().zip(groups).take_while(|(open, group)| Arc::ptr_eq(open.0, group)).count();
        for (group, ground) in open.drain(shared..).rev() {
            let opacity = if opaque.iter().any(|other| Arc::ptr_eq(other, group)) { 1.0 } else { **group };
            colour = colour.faded(opacity).over(ground);
        }
        for group in &groups[shared..] {
            open.push((group, std::mem::take(&mut colour)));
        }
        colour = paint.over(colour);
    }
    colour
}
