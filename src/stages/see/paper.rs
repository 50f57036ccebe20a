//! Paint in the paper's colour, with which a designer erases.
//!
//! A fill of that colour becomes bare paper, which covers but has no edge to draw. A stroke of that colour becomes
//! the area that it wipes, so that the other stages need only know of fills. Such paint is drawn after all if its
//! file has no other that is chosen, or if `--only` names it.

use std::collections::HashSet;
use std::sync::Arc;

use kurbo::{BezPath, PathEl, StrokeOpts, Vec2};

use crate::base::colour::Colour;
use crate::base::error::{Warning, counted};
use crate::geometry::curve::{Builder, Curve};
use crate::geometry::region::FillRule;
use crate::model::{Area, FillKind, Lines, Painting, Report, Shape, Stroke, Style, union};
use crate::options::Options;
use crate::stages::Settings;

/// Without `--hide` the paint stays as it is, and only the wiped areas are added, to tell what the screen shows.
pub(super) fn run(painting: &mut Painting, how: &Settings, report: &mut Report) {
    let (paper, Options { only, skip, hide, .. }) = (painting.header.paper(), how.options);
    let (files, layers) = in_other_colours(painting);
    let (is_wanted, is_skipped, mut missed) = (names(only, paper), names(skip, paper), 0);
    for mut shape in std::mem::take(&mut painting.shapes) {
        let source = shape.source;
        let erases = |style: Style| {
            // Naming a layer does not name the masks among its lines.
            let is_named =
                !only.is_empty() && style.is_chosen() && (is_wanted || !layers.contains(&style.layer));
            style.colour == Some(paper) && files.contains(&source.file) && !is_named
        };
        // What `--skip` names counts for size and place, so that this run lines up with one that draws it.
        let mut skipped = Shape { stroke: None, area: None, source };
        if let Some(area) = shape.area.as_mut().filter(|area| *hide && erases(area.style)) {
            skipped.area = is_skipped.then(|| Area { is_opaque: false, ..area.clone() });
            area.kind = FillKind::Paper;
        }
        match shape.stroke.take_if(|stroke| erases(stroke.style)) {
            None => painting.shapes.push(shape),
            Some(stroke) => {
                let wipe = Shape { stroke: None, area: wiped(&stroke, how.input_error()), source };
                if !hide {
                    painting.shapes.extend([wipe, Shape { stroke: Some(stroke), ..shape }]);
                    continue;
                }
                missed += usize::from(stroke.style.is_chosen() && !stroke.curves.is_empty());
                painting.shapes.extend(if stroke.pen.is_under_fill { [wipe, shape] } else { [shape, wipe] });
                skipped.stroke = is_skipped.then_some(stroke);
            }
        }
        painting.shapes.extend(skipped.traced().is_some().then_some(skipped));
    }
    if missed > 0 {
        let strokes = counted(missed, "stroke");
        report.warn(Warning::left_out(format!(
            "strokes in the paper's colour only erase, and are not drawn: {strokes}; --only '{paper}' draws them"
        )));
    }
}

/// Whether one of an option's terms is this colour.
pub(super) fn names(terms: &[String], colour: Colour) -> bool {
    terms.iter().any(|term| term.parse().ok() == Some(colour))
}

/// Says so if `--only` draws paper-coloured paint that moves or shrinks the drawing, which in other runs it does not.
pub(super) fn warn_of_register(Lines { header, lines, .. }: &Lines, how: &Settings, report: &mut Report) {
    if !(how.options.hide
        && how.goes_by_bounds()
        && !how.options.only.is_empty()
        && header.files.iter().any(|file| file.has_paper))
    {
        return;
    }
    let paper = header.paper();
    let (own, others): (Vec<_>, Vec<_>) = lines.iter().partition(|line| line.style.colour == Some(paper));
    if let Some(others) = union(others.iter().map(|line| line.curve.bounds()))
        && own.iter().any(|line| line.style.is_chosen() && !others.contains_rect(line.curve.bounds()))
    {
        report.warn(Warning::geometry(format!(
            "paint in the paper's colour reaches beyond the rest, so this run has another size or place than \
             those that do not draw it; --skip '{paper}' in those lines them up"
        )));
    }
}

/// The files that have paper, and their layers, in which paint of another colour is chosen.
fn in_other_colours(Painting { header, shapes, .. }: &Painting) -> (HashSet<usize>, HashSet<usize>) {
    let (mut files, mut layers) = (HashSet::new(), HashSet::new());
    for Shape { stroke, area, source } in
        shapes.iter().filter(|shape| header.files[shape.source.file].has_paper)
    {
        let mut styles = stroke.iter().map(|stroke| stroke.style).chain(area.iter().map(|area| area.style));
        if let Some(style) = styles.find(|style| style.is_chosen() && style.colour != Some(header.paper())) {
            files.insert(source.file);
            layers.insert(style.layer);
        }
    }
    (files, layers)
}

/// The area under a stroke, if that covers anything.
fn wiped(Stroke { curves, style, pen, clip }: &Stroke, error: f64) -> Option<Area> {
    if !pen.is_opaque || pen.width == 0.0 {
        return None;
    }
    // Finer than a millionth of the width would only cost segments.
    let flatness = error.max(1e-6 * pen.width);
    let band = kurbo::Stroke::new(pen.width)
        .with_caps(pen.cap)
        .with_join(pen.join)
        .with_miter_limit(pen.miter_limit);
    let centres = clip.as_ref().map_or(curves, |clip| &clip.unclipped);
    let outlines = centres
        .iter()
        .map(|curve| kurbo::stroke(path(curve, flatness), &band, &StrokeOpts::default(), flatness));
    let rings = outlines.filter(BezPath::is_finite).flat_map(|path| rings(&path)).collect();
    let mut area =
        Area { rings, rule: FillRule::NonZero, style: *style, is_opaque: true, kind: FillKind::Paper };
    if let Some(clip) = clip {
        area.clip(&clip.region, error);
    }
    Some(area)
}

/// With lines as lines, and a dot as the shortest line that gets caps.
fn path(curve: &Curve, error: f64) -> BezPath {
    let mut path = BezPath::new();
    path.move_to(curve.start().to_point());
    for cubic in curve.cubics::<Vec2>().filter(|cubic| cubic.hull_length() > 0.0) {
        let [_, first, second, end] = cubic.0.map(Vec2::to_point);
        if cubic.is_line() { path.line_to(end) } else { path.curve_to(first, second, end) }
    }
    if path.elements().len() == 1 {
        path.line_to(curve.start().to_point() + Vec2::new(error, 0.0));
    } else if curve.is_closed() {
        path.close_path();
    }
    path
}

fn rings(path: &BezPath) -> Vec<Arc<Curve>> {
    let mut rings: Vec<Builder> = Vec::new();
    for element in path {
        match (element, rings.last_mut()) {
            (PathEl::MoveTo(start), _) => rings.push(Builder::new(start.to_vec2())),
            (PathEl::LineTo(end), Some(ring)) => ring.line_to(end.to_vec2()),
            (PathEl::CurveTo(a, b, end), Some(ring)) => {
                ring.cubic_to(a.to_vec2(), b.to_vec2(), end.to_vec2())
            }
            // kurbo strokes with lines and cubics only.
            _ => {}
        }
    }
    rings.into_iter().map(|ring| Arc::new(ring.finish(true))).collect()
}
