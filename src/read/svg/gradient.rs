//! Reads a shape's linear or radial gradient, and places it in the scene.

use std::sync::Arc;

use kurbo::{Affine, Point, Rect};

use super::definitions::Definitions;
use super::paint::{affine, rgba};
use crate::model::{Course, Gradient, Spread};

/// `None` for other paint. `user_space` takes the shape to the scene, and `bounds` gives its box before that.
pub(super) fn of(
    paint: &usvg::Paint,
    definitions: &Definitions,
    user_space: Affine,
    bounds: &dyn Fn() -> Rect,
) -> Option<Gradient> {
    let point = |x: f32, y: f32| Point::new(x.into(), y.into());
    let (base, mut course): (&usvg::BaseGradient, _) = match paint {
        usvg::Paint::LinearGradient(own) => {
            (own, Course::Linear([point(own.x1(), own.y1()), point(own.x2(), own.y2())]))
        }
        usvg::Paint::RadialGradient(own) => {
            let focus = (point(own.fx(), own.fy()), own.fr().get().into());
            (own, Course::Radial([focus, (point(own.cx(), own.cy()), own.r().get().into())]))
        }
        _ => return None,
    };
    let (definition, mut frame) = (definitions.get(base.id()), user_space);
    if definition.is_in_shares("gradientUnits").unwrap_or(true) {
        let share = |name, usual| definition.share(name).unwrap_or(usual);
        let point = |x, y, usual: Point| Point::new(share(x, usual.x), share(y, usual.y));
        let centre = point("cx", "cy", Point::new(0.5, 0.5));
        course = match course {
            Course::Linear(_) => {
                Course::Linear([point("x1", "y1", Point::ZERO), point("x2", "y2", Point::new(1.0, 0.0))])
            }
            Course::Radial(_) => {
                Course::Radial([(point("fx", "fy", centre), share("fr", 0.0)), (centre, share("r", 0.5))])
            }
        };
        frame *= Affine::map_unit_square(bounds());
    }
    let spread = match base.spread_method() {
        usvg::SpreadMethod::Pad => Spread::Pad,
        usvg::SpreadMethod::Reflect => Spread::Reflect,
        usvg::SpreadMethod::Repeat => Spread::Repeat,
    };
    let stop = |stop: &usvg::Stop| (stop.offset().get().into(), rgba(stop.color(), stop.opacity()));
    let stops: Arc<[_]> = base.stops().iter().map(stop).collect();
    let frame = (frame * affine(base.transform())).inverse();
    (!stops.is_empty()).then_some(Gradient { frame, course, spread, stops })
}
