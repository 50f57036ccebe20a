//! What usvg resolved about one path, in our terms.

use std::sync::Arc;

use kurbo::{Affine, Cap, Join};
use roxmltree::Node;

use crate::base::colour::Colour;
use crate::geometry::region::FillRule;
use crate::model::{Dashes, Fill, Item, Pen};

pub(super) struct Paint {
    /// Of the stroke, else of the fill.
    colour: Option<Colour>,
    pub pen: Option<Pen>,
    dashes: Option<Arc<Dashes>>,
    fill: Option<Fill>,
    pub has_pattern: bool,
}

impl Paint {
    /// `None` if the path does not show. `transform` takes it to millimetres.
    pub fn of(path: &usvg::Path, transform: Affine, is_see_through: bool) -> Option<Self> {
        let stroke = path.stroke().filter(|stroke| stroke.opacity().get() > 0.0);
        let fill = path.fill().filter(|fill| fill.opacity().get() > 0.0);
        let paints = [stroke.map(usvg::Stroke::paint), fill.map(usvg::Fill::paint)];
        let main = paints[0].or(paints[1]).filter(|_| path.is_visible())?;
        let covers = |paint: &usvg::Paint, opacity| {
            let is_solid =
                stops(paint).is_some_and(|stops| stops.iter().all(|stop| Self::is_opaque(stop.opacity())));
            !is_see_through && Self::is_opaque(opacity) && is_solid
        };
        Some(Self {
            colour: colour(main),
            pen: stroke.map(|stroke| Pen {
                is_opaque: covers(stroke.paint(), stroke.opacity()),
                is_under_fill: path.paint_order() == usvg::PaintOrder::StrokeAndFill,
                ..pen(stroke, transform)
            }),
            dashes: stroke.and_then(|stroke| dashes(stroke, transform)).map(Arc::new),
            fill: fill.map(|fill| Fill {
                is_opaque: covers(fill.paint(), fill.opacity()),
                ..Fill::solid(fill_rule(fill), colour(fill.paint()))
            }),
            has_pattern: paints.iter().any(|paint| matches!(paint, Some(usvg::Paint::Pattern(_)))),
        })
    }

    /// Editors write 0.99 for what was meant as 1, and no eye tells them apart.
    pub fn is_opaque(opacity: usvg::Opacity) -> bool {
        opacity.get() > 0.98
    }

    /// A file that states no paint is a bare list of lines: each is drawn as it is, and hides nothing.
    pub fn apply(&self, item: &mut Item, node: Option<Node>, states_paint: bool) {
        (item.style.colour, item.pen, item.fill) = (self.colour, self.pen, self.fill);
        item.dashes = self.dashes.clone().filter(|_| states_paint);
        if !states_paint {
            item.fill.iter_mut().for_each(|fill| fill.is_opaque = false);
            // What a clip leaves of a shape is still a shape.
            item.pen = item.clip.is_none().then(Pen::default).or_else(|| item.is_open().then(Pen::default));
        }
        if let Some(dashes) = &mut item.dashes {
            let stated = node.and_then(|node| node.attribute("pathLength")?.trim().parse().ok());
            if stated.is_some_and(|length: f64| length > 0.0) {
                Arc::make_mut(dashes).stated_length = stated;
            }
        }
    }
}

fn dashes(stroke: &usvg::Stroke, transform: Affine) -> Option<Dashes> {
    let pattern = stroke.dasharray()?.iter().copied().map(widened).collect();
    Some(Dashes {
        frame: transform.inverse(),
        pattern,
        offset: widened(stroke.dashoffset()),
        stated_length: None,
    })
}

fn pen(stroke: &usvg::Stroke, transform: Affine) -> Pen {
    Pen {
        width: f64::from(stroke.width().get()) * transform.spectral_norm(),
        cap: match stroke.linecap() {
            usvg::LineCap::Butt => Cap::Butt,
            usvg::LineCap::Round => Cap::Round,
            usvg::LineCap::Square => Cap::Square,
        },
        join: match stroke.linejoin() {
            usvg::LineJoin::Miter | usvg::LineJoin::MiterClip => Join::Miter,
            usvg::LineJoin::Round => Join::Round,
            usvg::LineJoin::Bevel => Join::Bevel,
        },
        miter_limit: stroke.miterlimit().get().into(),
        ..Pen::default()
    }
}

/// A gradient's stops. A plain colour has none, and a pattern is neither.
fn stops(paint: &usvg::Paint) -> Option<&[usvg::Stop]> {
    match paint {
        usvg::Paint::Color(_) => Some(&[]),
        usvg::Paint::LinearGradient(gradient) => Some(gradient.stops()),
        usvg::Paint::RadialGradient(gradient) => Some(gradient.stops()),
        usvg::Paint::Pattern(_) => None,
    }
}

/// A gradient counts as its first stop.
fn colour(paint: &usvg::Paint) -> Option<Colour> {
    let colour = match paint {
        usvg::Paint::Color(colour) => *colour,
        gradient => stops(gradient)?.first()?.color(),
    };
    Some(Colour([colour.red, colour.green, colour.blue]))
}

pub(super) fn fill_rule(fill: &usvg::Fill) -> FillRule {
    match fill.rule() {
        usvg::FillRule::NonZero => FillRule::NonZero,
        usvg::FillRule::EvenOdd => FillRule::EvenOdd,
    }
}

pub(super) fn affine(t: usvg::Transform) -> Affine {
    if t.is_identity() {
        Affine::IDENTITY
    } else {
        Affine::new([t.sx, t.ky, t.kx, t.sy, t.tx, t.ty].map(widened))
    }
}

/// The shortest decimal that rounds to the f32, which is what the file most likely said.
fn widened(value: f32) -> f64 {
    value.to_string().parse().unwrap_or(value.into())
}
