//! Comments and drawings over the page. Most bring their own look, and the others leave it to the viewer.

use hayro_interpret::RectExt;
use hayro_interpret::hayro_syntax::object::{self, Array, Dict, Name, Object, Stream};
use kurbo::{BezPath, Ellipse, PathEl, Point, Shape};

use super::Surveyor;
use crate::base::error::Result;
use crate::base::limits;

/// The flags Hidden and NoView.
const HIDING_FLAGS: u32 = 0b10_0010;
/// In points: how near an ellipse its cubics are,
const ELLIPSE_ERROR: f64 = 0.001;
/// or this share of its size, which bounds their number.
const ELLIPSE_SHARE: f64 = 1e-7;

impl Surveyor<'_, '_> {
    /// Returns their cost.
    #[inline(never)]
    pub(super) fn annotations(&mut self) -> Result<usize> {
        let (page, mut cost) = (self.page.stated, 0usize);
        for annotation in page.raw().get::<Array>(b"Annots").iter().flat_map(Array::filter_iter::<Dict>) {
            if annotation.get::<u32>(b"F").is_some_and(|flags| flags & HIDING_FLAGS != 0) {
                continue;
            }
            let looks: Vec<Stream> = match annotation.get::<Dict>(b"AP").and_then(|looks| looks.get(b"N")) {
                Some(Object::Stream(look)) => vec![look],
                Some(Object::Dict(states)) => states.keys().filter_map(|state| states.get(state)).collect(),
                _ => Vec::new(),
            };
            for look in &looks {
                cost = cost.saturating_add(self.cost(look, page.resources())?);
            }
            let Some(kind) = annotation.get::<Name>(b"Subtype").filter(|_| looks.is_empty()) else {
                continue;
            };
            if let Some(path) = shape(kind.as_str(), &annotation) {
                cost = cost.saturating_add(path.elements().len());
                self.found.annotations.push_str(&stroked(&path, &annotation).unwrap_or_default());
            } else if !["Link", "Popup", "Widget"].contains(&kind.as_str()) {
                self.found.bare_annotations += 1;
            }
            limits::check_points(cost)?;
        }
        Ok(cost)
    }
}

/// Of the kinds that are plain lines.
#[inline(never)]
fn shape(kind: &str, annotation: &Dict) -> Option<BezPath> {
    let frame =
        || Some(annotation.get::<object::Rect>(b"Rect")?.to_kurbo().abs().inset(-width(annotation) / 2.0));
    Some(match kind {
        "Ink" => annotation.get::<Array>(b"InkList")?.iter().flat_map(polyline).collect(),
        "Line" => polyline(annotation.get(b"L")?).collect(),
        "PolyLine" => polyline(annotation.get(b"Vertices")?).collect(),
        "Polygon" => polyline(annotation.get(b"Vertices")?).chain([PathEl::ClosePath]).collect(),
        "Square" => frame()?.to_path(0.0),
        "Circle" => {
            let ellipse = Ellipse::from_rect(frame()?);
            let error = ELLIPSE_ERROR.max(ELLIPSE_SHARE * ellipse.radii().hypot());
            ellipse.radii().is_finite().then(|| ellipse.to_path(error))?
        }
        _ => return None,
    })
}

fn polyline(numbers: Vec<f64>) -> impl Iterator<Item = PathEl> {
    (0..numbers.len() / 2).map(move |index| {
        let point = Point::new(numbers[2 * index], numbers[2 * index + 1]);
        if index == 0 { PathEl::MoveTo(point) } else { PathEl::LineTo(point) }
    })
}

fn width(annotation: &Dict) -> f64 {
    let styled = annotation.get::<Dict>(b"BS").and_then(|style| style.get(b"W"));
    styled.or_else(|| annotation.get::<Array>(b"Border")?.iter().nth(2)).unwrap_or(1.0)
}

/// The content that draws it. `None` if it has no line, like the squares that AutoCAD lays over text for searching.
fn stroked(path: &BezPath, annotation: &Dict) -> Option<String> {
    let width = Some(width(annotation)).filter(|&width| width > 0.0)?;
    let mut content = match annotation.get::<Vec<f64>>(b"C").unwrap_or(vec![0.0])[..] {
        [grey] => format!("{grey} G"),
        [red, green, blue] => format!("{red} {green} {blue} RG"),
        [cyan, magenta, yellow, black] => format!("{cyan} {magenta} {yellow} {black} K"),
        _ => return None,
    };
    for element in path {
        content += &match element {
            PathEl::MoveTo(to) => format!(" {} {} m", to.x, to.y),
            PathEl::LineTo(to) | PathEl::QuadTo(_, to) => format!(" {} {} l", to.x, to.y),
            PathEl::CurveTo(a, b, to) => format!(" {} {} {} {} {} {} c", a.x, a.y, b.x, b.y, to.x, to.y),
            PathEl::ClosePath => " h".to_owned(),
        };
    }
    Some(format!("{width} w {content} S\n"))
}
