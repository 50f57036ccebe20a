//! What usvg resolved about one path, in our terms.

use std::sync::Arc;

use kurbo::{Affine, Cap, Join, Rect};
use roxmltree::Node;

use super::effects::Effects;
use super::gradient;
use super::proxy::Proxy;
use crate::base::colour::{Colour, Rgba};
use crate::geometry::region::FillRule;
use crate::model::{Blend, Dashes, Fill, Item, OPAQUE, Paint, Pen, union};

/// The stroke and the fill of a path that has either.
pub(super) struct Look<'a> {
    pub stroke: Option<&'a usvg::Stroke>,
    pub fill: Option<&'a usvg::Fill>,
    pen: Option<Pen>,
    dashes: Option<Arc<Dashes>>,
    /// Takes the path to millimetres.
    user_space: Affine,
}

impl<'a> Look<'a> {
    /// `None` if the path does not show.
    pub fn of(path: &'a usvg::Path, user_space: Affine) -> Option<Self> {
        let stroke = path.stroke().filter(|stroke| stroke.opacity().get() > 0.0);
        let fill = path.fill().filter(|fill| fill.opacity().get() > 0.0);
        let is_under_fill = path.paint_order() == usvg::PaintOrder::StrokeAndFill;
        (path.is_visible() && (stroke.is_some() || fill.is_some())).then(|| Self {
            stroke,
            fill,
            pen: stroke.map(|stroke| Pen { is_under_fill, ..pen(stroke, user_space) }),
            dashes: stroke.and_then(|stroke| dashes(stroke, user_space)).map(Arc::new),
            user_space,
        })
    }

    /// A file that states no paint is a bare list of lines: each is drawn as it is, and hides nothing.
    pub fn apply(&self, item: &mut Item, node: Option<Node>, effects: &Effects, proxy: &Proxy) {
        let resolve = |paint, opacity| self.resolve(paint, opacity, item, effects, proxy);
        let stroke = self.stroke.map(|stroke| resolve(stroke.paint(), stroke.opacity()));
        item.fill = self.fill.map(|fill| {
            let (colour, paint) = resolve(fill.paint(), fill.opacity());
            Fill { paint, ..Fill::solid(fill_rule(fill), colour) }
        });
        item.style.colour = match &stroke {
            Some((colour, _)) => *colour,
            None => item.fill.as_ref().and_then(|fill| fill.colour),
        };
        item.pen = self.pen.clone().zip(stroke).map(|(pen, (_, paint))| Pen { paint, ..pen });
        item.dashes = self.dashes.clone().filter(|_| proxy.css.states_paint);
        if !proxy.css.states_paint {
            item.fill.iter_mut().for_each(|fill| fill.paint = Paint::Unstated);
            // What a clip leaves of a shape is still a shape.
            item.pen = (item.clip.is_none() || item.is_open()).then(Pen::default);
        }
        if let Some(dashes) = &mut item.dashes {
            let stated = node.and_then(|node| node.attribute("pathLength")?.trim().parse().ok());
            if stated.is_some_and(|length: f64| length > 0.0) {
                Arc::make_mut(dashes).stated_length = stated;
            }
        }
    }

    /// The item's bounding box in its own coordinates.
    pub fn bounds(&self, item: &Item) -> Rect {
        let back = self.user_space.inverse() * item.frame;
        union(item.paths.iter().filter_map(|path| Some(path.as_drawn()?.bounds_under(back))))
            .unwrap_or_default()
    }

    /// A gradient's colour is its mean. A pattern has none.
    fn resolve(
        &self,
        paint: &usvg::Paint,
        opacity: usvg::Opacity,
        item: &Item,
        effects: &Effects,
        proxy: &Proxy,
    ) -> (Option<Colour>, Paint) {
        let gradient = gradient::of(paint, &proxy.definitions, self.user_space, &|| self.bounds(item));
        let colour = match (paint, &gradient) {
            (usvg::Paint::Color(colour), _) => rgba(*colour, opacity),
            (_, Some(gradient)) => gradient.mean(),
            _ => return (None, Paint::Unstated),
        };
        let (opacity, is_blurred) = (effects.opacity * f64::from(opacity.get()), effects.is_blurred);
        if opacity > OPAQUE && gradient.is_none() && effects.groups.is_empty() && !is_blurred {
            return (Some(colour.colour()), Paint::Solid);
        }
        let blend = Blend { opacity, gradient, groups: effects.groups.clone(), is_blurred };
        (Some(colour.colour()), Paint::Blended(Arc::new(blend)))
    }
}

fn dashes(stroke: &usvg::Stroke, transform: Affine) -> Option<Dashes> {
    // Animated signatures come with dashes that have no gaps.
    let has_gaps = |lengths: &&[f32]| lengths.iter().skip(1).step_by(2).any(|&gap| gap > 0.0);
    let pattern = stroke.dasharray().filter(has_gaps)?.iter().copied().map(widened).collect();
    Some(Dashes {
        frame: transform.inverse(),
        pattern,
        offset: widened(stroke.dashoffset()),
        stated_length: None,
    })
}

pub(super) fn pen(stroke: &usvg::Stroke, transform: Affine) -> Pen {
    Pen {
        width: f64::from(stroke.width().get()) * transform.determinant().abs().sqrt(),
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

pub(super) fn rgba(colour: usvg::Color, opacity: usvg::Opacity) -> Rgba {
    Rgba::from(Colour([colour.red, colour.green, colour.blue])).faded(opacity.get().into())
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
