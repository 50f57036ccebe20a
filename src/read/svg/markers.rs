//! Reads a marker's content once, from where usvg drew it on a stand-in.

use kurbo::{Affine, Vec2};
use roxmltree::Node;
use svgtypes::{Angle, ViewBox};

use super::lengths::UserUnits;
use super::paint::affine;
use super::proxy::{Proxy, Vertex};
use crate::base::error::Result;
use crate::base::xml::svg_tag;
use crate::model::Orient;

/// A marker as usvg put it on one vertex of a stand-in.
pub(super) struct Instance<'a> {
    pub group: &'a usvg::Group,
    marker: Node<'a, 'a>,
    /// The number of the shape that it is on.
    pub shape: usize,
    pub vertex: Vertex,
}

impl<'a> Instance<'a> {
    /// A marker's group ends with a stand-in for the marker itself.
    pub fn of(node: &'a usvg::Node, proxy: &Proxy<'a>) -> Option<Self> {
        let usvg::Node::Group(group) = node else { return None };
        let usvg::Node::Path(last) = group.children().last()? else { return None };
        let marker =
            Some(proxy.shapes[proxy.run_of(last)?.start]).filter(|&node| svg_tag(node) == "marker")?;
        let (shape, vertex) = proxy.vertex_at(group.transform().tx, group.transform().ty)?;
        Some(Self { group, marker, shape, vertex })
    }

    /// From the marker's content to the shape's coordinates, for a vertex at their origin.
    pub fn transform(&self, units: UserUnits) -> Result<Affine> {
        let view = self.marker.attribute("viewBox").and_then(|view| view.parse::<ViewBox>().ok());
        let reference = |name, side: &str, of_view: fn(ViewBox) -> (f64, f64)| {
            let share = match self.marker.attribute(name).map(str::trim) {
                Some("left" | "top") => 0.0,
                Some("center") => 0.5,
                Some("right" | "bottom") => 1.0,
                _ => return Ok(units.length(self.marker, name)?.unwrap_or(0.0)),
            };
            let own = units.length(self.marker, side).map(|length| (0.0, length.unwrap_or(3.0)));
            view.map(of_view).map_or(own, Ok).map(|(start, length)| start + share * length)
        };
        let x = reference("refX", "markerWidth", |view| (view.x, view.w))?;
        let y = reference("refY", "markerHeight", |view| (view.y, view.h))?;
        Ok(affine(self.group.transform()).with_translation(Vec2::ZERO) * Affine::translate((-x, -y)))
    }

    pub fn orient(&self) -> Orient {
        match self.marker.attribute("orient").unwrap_or("0").trim() {
            "auto" => Orient::Auto,
            "auto-start-reverse" => Orient::AutoStartReverse,
            angle => {
                Orient::Radians(angle.parse::<Angle>().map_or(0.0, |angle| angle.to_degrees().to_radians()))
            }
        }
    }
}
