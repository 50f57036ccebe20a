//! The geometry of one element.

use std::f64::consts::FRAC_PI_2;

use kurbo::{Arc, PathEl, Point, Rect, Vec2};
use roxmltree::Node;
use usvg::tiny_skia_path::{self, PathSegment};

use super::lengths::UserUnits;
use super::path_data::{self, Geometry};
use crate::base::error::{Error, Result};
use crate::base::xml::svg_tag;
use crate::read::subpath::Subpath;

pub(super) fn geometry(node: Node, units: UserUnits) -> Result<Geometry> {
    let length = |name| Ok::<_, Error>(units.length(node, name)?.unwrap_or(0.0));
    let point = |x, y| Ok::<_, Error>(Vec2::new(length(x)?, length(y)?));
    let radii = || {
        // A negative radius is not valid, and so counts as `auto`.
        let [x, y] = [units.length(node, "rx")?, units.length(node, "ry")?]
            .map(|radius| radius.filter(|&radius| radius >= 0.0));
        Ok::<_, Error>(Vec2::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0)))
    };
    let ellipse = |centre: Vec2, radii: Vec2| {
        let frame = Rect::from_center_size(centre.to_point(), (radii * 2.0).to_size());
        (radii.x > 0.0 && radii.y > 0.0).then(|| rounded(frame, radii))
    };
    let subpath = match svg_tag(node) {
        "path" => {
            return path_data::path(node.attribute("d").filter(|data| data.trim() != "none").unwrap_or(""));
        }
        tag @ ("polyline" | "polygon") => {
            let points = path_data::points(node.attribute("points").unwrap_or(""))?;
            (points.len() > 1).then(|| Subpath::straight(points, tag == "polygon"))
        }
        "line" => Some(Subpath::straight(vec![point("x1", "y1")?, point("x2", "y2")?], false)),
        "circle" => ellipse(point("cx", "cy")?, Vec2::splat(length("r")?)),
        "ellipse" => ellipse(point("cx", "cy")?, radii()?),
        "rect" => {
            let (size, radii) = (point("width", "height")?.to_size(), radii()?);
            let radii = Vec2::new(radii.x.min(size.width / 2.0), radii.y.min(size.height / 2.0));
            let frame = Rect::from_origin_size(point("x", "y")?.to_point(), size);
            (size.min_side() > 0.0).then(|| rounded(frame, radii))
        }
        _ => None,
    };
    Ok(Geometry { subpaths: subpath.into_iter().collect(), moves: Vec::new() })
}

/// A rectangle with elliptical corners, from where the specification starts it, which dashes show.
fn rounded(frame: Rect, radii: Vec2) -> Subpath {
    let Rect { x0, y0, x1, y1 } = frame;
    if radii.x <= 0.0 || radii.y <= 0.0 {
        return Subpath::straight([(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Vec2::from).to_vec(), true);
    }
    let inner = frame.inflate(-radii.x, -radii.y);
    let mut corners = [
        (Vec2::new(inner.x1, inner.y0), Vec2::new(0.0, -radii.y), Vec2::new(radii.x, 0.0), -1.0),
        (Vec2::new(inner.x1, inner.y1), Vec2::new(radii.x, 0.0), Vec2::new(0.0, radii.y), 0.0),
        (Vec2::new(inner.x0, inner.y1), Vec2::new(0.0, radii.y), Vec2::new(-radii.x, 0.0), 1.0),
        (Vec2::new(inner.x0, inner.y0), Vec2::new(-radii.x, 0.0), Vec2::new(0.0, -radii.y), 2.0),
    ];
    let noise = 1e-12 * (frame.center().to_vec2().hypot() + radii.hypot());
    if inner.width().abs() <= noise && inner.height().abs() <= noise {
        corners.rotate_left(1);
    }
    let mut subpath = Subpath::straight(vec![corners[3].0 + corners[3].2], true);
    for (centre, from, to, quarters) in corners {
        if subpath.points.last().is_some_and(|&at| (centre + from - at).hypot() > noise) {
            subpath.points.push(centre + from);
        }
        subpath.arc_to(
            Some(Arc::new(centre.to_point(), radii, quarters * FRAC_PI_2, FRAC_PI_2, 0.0)),
            centre + to,
        );
    }
    subpath
}

/// Geometry that only usvg knows, such as the outlines of text.
pub(super) fn resolved(path: &tiny_skia_path::Path) -> Geometry {
    Geometry { subpaths: Subpath::all(elements(path)), moves: Vec::new() }
}

pub(super) fn elements(path: &tiny_skia_path::Path) -> impl Iterator<Item = PathEl> {
    let point = |p: tiny_skia_path::Point| Point::new(p.x.into(), p.y.into());
    path.segments().map(move |segment| match segment {
        PathSegment::MoveTo(to) => PathEl::MoveTo(point(to)),
        PathSegment::LineTo(to) => PathEl::LineTo(point(to)),
        PathSegment::QuadTo(control, to) => PathEl::QuadTo(point(control), point(to)),
        PathSegment::CubicTo(first, second, to) => PathEl::CurveTo(point(first), point(second), point(to)),
        PathSegment::Close => PathEl::ClosePath,
    })
}
