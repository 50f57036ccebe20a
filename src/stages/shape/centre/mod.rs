//! `--trace centre` on filled shapes: those that are the outlines of strokes become strokes.

mod hint;
mod parts;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::Copies;
use super::rewrites::{Repaint, Repaints};
use crate::base::error::{Warning, counted};
use crate::base::parallel;
use crate::base::quantile::median;
use crate::base::sort::Sort;
use crate::fit::centre::Centred;
use crate::fit::skeleton::Stroke;
use crate::fit::spline::Nodes;
use crate::geometry::vector::bits;
use crate::model::{FillKind, Header, Ink, Item, Paint, Path, Pen, Report, Scene, Source};
use crate::options::Trace;
use crate::stages::Settings;
use parts::{centred, rings};

/// In widths: how near the fit stays to a centre line, unless `--tolerance` is given.
const TOLERANCE: f64 = 0.06;
/// A shape is a stroke if it is no more than this many times as wide as the drawing's usual pen,
const WIDEST_MARK: f64 = 2.5;
/// or this many widths long. Its colour must be that of a stroke that is not short.
const SHORTEST_MARKER: f64 = 12.0;
/// Strokes of one element share a width if theirs differ by less than this factor.
const ALIKE_WIDTHS: f64 = 1.6;

/// Returns what it has repainted. Items may have been added, so the copies must be found again.
pub(super) fn run(scene: &mut Scene, copies: &Copies, how: &Settings, report: &mut Report) -> Repaints {
    let mut is_eligible: Vec<bool> =
        scene.items.iter().map(|item| is_eligible(item, &scene.header)).collect();
    for (index, item) in scene.items.iter().enumerate() {
        // One element shows all its copies.
        let original = copies.original(index);
        is_eligible[original] &=
            is_eligible[index] && item.style.colour == scene.items[original].style.colour;
    }
    let originals: Vec<usize> = copies.originals().filter(|&index| is_eligible[index]).collect();
    if how.options.trace != Trace::Centre {
        if how.options.trace == Trace::Auto && how.cutter.is_none() {
            hint::give(scene, &originals, report);
        }
        return Repaints::new();
    }
    let by_item = strokes_of(scene, copies, &originals, report);
    let mut repaints = Repaints::new();
    let edgings = edgings(scene, copies, &by_item);
    for (index, mut item) in std::mem::take(&mut scene.items).into_iter().enumerate() {
        if let Some(&outline) = edgings.get(&index) {
            repaints.insert(scene.items.len(), Repaint::Width);
            scene.items.push(stroked(&item, &by_item[outline]));
            continue;
        }
        let parts = &by_item[copies.original(index)];
        if parts.is_empty() {
            scene.items.push(item);
            continue;
        }
        let groups = if copies.is_shared(index) { vec![&parts[..]] } else { by_width(parts) };
        let mut strokes: Vec<Item> = groups.into_iter().map(|parts| stroked(&item, parts)).collect();
        let source = item.source;
        if is_whole(&item, parts) {
            repaints.insert(scene.items.len(), Repaint::Stroke);
            item = strokes.remove(0);
        } else {
            parts.iter().flat_map(|part| &part.rings).for_each(|&ring| item.paths[ring] = Path::Gone);
        }
        scene.items.push(item);
        for own in strokes {
            repaints.insert(scene.items.len(), Repaint::StrokeBeside(source.element));
            scene.items.push(Item { source: Source { element: None, ..source }, ..own });
        }
    }
    repaints
}

/// The groups of parts that can share a width. The parts are in the order of [`thinnest_first`].
fn by_width(mut parts: &[Centred]) -> Vec<&[Centred]> {
    let mut groups = Vec::new();
    while !parts.is_empty() {
        let is_alike = |part: &&Centred| part.width <= ALIKE_WIDTHS * parts[0].width;
        let (group, rest) = parts.split_at(parts.iter().take_while(is_alike).count().max(1));
        groups.push(group);
        parts = rest;
    }
    groups
}

/// Sorts parts by their width, unless all are alike and can keep the order in which they were drawn.
fn thinnest_first(parts: &mut [Centred]) {
    let least = parts.iter().map(|part| part.width).fold(f64::INFINITY, f64::min);
    if parts.iter().any(|part| part.width > ALIKE_WIDTHS * least) {
        parts.order_by(|a, b| a.width.total_cmp(&b.width));
    }
}

/// For each item, those parts of it that become strokes.
#[inline(never)]
fn strokes_of(scene: &Scene, copies: &Copies, originals: &[usize], report: &mut Report) -> Vec<Vec<Centred>> {
    let mut found = parallel::stage("finding centre lines", originals, |&index| centred(&scene.items[index]));
    let width = |index: usize, part: &Centred| part.width * copies.stretch(index);
    let colour = |index: usize| scene.items[index].fill.as_ref().and_then(|fill| fill.colour);
    let parts =
        originals.iter().zip(&found).flat_map(|(&index, parts)| parts.iter().map(move |part| (index, part)));
    let long = parts.filter(|(_, part)| !part.is_short());
    // Each counts by its length.
    let pen = median(
        long.clone().flat_map(|(index, part)| std::iter::repeat_n(width(index, part), part.length as usize)),
    );
    let is_stroke = |index: usize, part: &Centred| {
        width(index, part) <= WIDEST_MARK * pen || part.length >= SHORTEST_MARKER
    };
    let inks: HashSet<_> =
        long.filter(|&(index, part)| is_stroke(index, part)).map(|(index, _)| colour(index)).collect();

    let mut by_item: Vec<Vec<Centred>> = scene.items.iter().map(|_| Vec::new()).collect();
    let mut left = Vec::new();
    for (&index, parts) in originals.iter().zip(&mut found) {
        parts.retain(|part| is_stroke(index, part) && inks.contains(&colour(index)));
        let is_whole = is_whole(&scene.items[index], parts);
        left.extend((!is_whole).then_some(scene.items[index].source));
        if is_whole || !copies.is_shared(index) {
            thinnest_first(parts);
            by_item[index] = std::mem::take(parts);
        }
    }
    let has_picture = scene.items.iter().any(|item| matches!(item.paths[..], [Path::Traced { .. }, ..]));
    if inks.is_empty() && !has_picture {
        report.warn(Warning::geometry(
            "--trace centre changes nothing: no filled path is the outline of a stroke, and text, rectangles and circles stay as they are",
        ));
    } else if let Some(&first) = left.first() {
        let left = counted(left.len(), "shape");
        let message =
            format!("--trace centre leaves {left} filled, for being too broad or too short for a stroke");
        report.warn(scene.header.point_out(first, Warning::hint(message)));
    }
    by_item
}

/// Whether it is a plain fill whose shape may change. A stroke of its own colour only fattens it, and one of the
/// paper's is a halo.
fn is_eligible(item: &Item, header: &Header) -> bool {
    let Some(fill) = item.fill.as_ref().filter(|fill| fill.kind == FillKind::Plain && fill.pattern.is_none())
    else {
        return false;
    };
    let is_plain_pen =
        item.dashes.is_none() && [fill.colour, Some(header.paper())].contains(&item.style.colour);
    let is_free = |path: &Path| match path {
        Path::Points(nodes) => !nodes.is_spatial(),
        Path::Curved(curve) => !curve.is_spatial(),
        // A dot paints nothing.
        Path::Fixed(curve) => curve.controls().iter().all(|&point| point == curve.start()),
        _ => false,
    };
    (item.pen.is_none() || is_plain_pen)
        && item.markers.is_none()
        && !item.paths.is_empty()
        && item.paths.iter().all(is_free)
}

/// Some editors write a shape's fill and its stroke as two elements. For each such stroke, the item of its fill.
fn edgings(scene: &Scene, copies: &Copies, by_item: &[Vec<Centred>]) -> HashMap<usize, usize> {
    let mut outlines = HashMap::new();
    for (index, item) in scene.items.iter().enumerate() {
        if !by_item[index].is_empty() && is_whole(item, &by_item[index]) {
            outlines.extend(item.paths.iter().flat_map(Path::vertices).map(|vertex| (bits(vertex), index)));
        }
    }
    let outline_of = |(index, item): (usize, &Item)| {
        let mut vertices = item.paths.iter().flat_map(Path::vertices);
        let outline = *outlines.get(&bits(vertices.next()?))?;
        let (fill, count) =
            (&scene.items[outline], |item: &Item| item.paths.iter().flat_map(Path::vertices).count());
        let is_plain = item.fill.is_none()
            && item.dashes.is_none()
            && !copies.is_shared(index)
            && item.frame == fill.frame;
        let is_alike = [fill.style.colour, Some(scene.header.paper())].contains(&item.style.colour);
        let is_along =
            2 * count(item) > count(fill) && vertices.all(|vertex| outlines.contains_key(&bits(vertex)));
        (is_plain && is_alike && is_along).then_some((index, outline))
    };
    scene.items.iter().enumerate().filter_map(outline_of).collect()
}

fn is_whole(item: &Item, parts: &[Centred]) -> bool {
    parts.iter().map(|part| part.rings.len()).sum::<usize>() == rings(item).len()
}

/// The item with these strokes in place of its paths, in its fill's paint if it has one. They take their mean width,
/// and that of a stroke round them.
fn stroked(item: &Item, parts: &[Centred]) -> Item {
    let strokes = || parts.iter().flat_map(|part| &part.strokes);
    let path = |Stroke { line, width, meets }: &Stroke| {
        let mut nodes = Nodes::new(line.points.clone(), line.is_closed);
        line.corners.iter().for_each(|&corner| nodes.make_corner(corner));
        Path::Traced { nodes: Arc::new(nodes), tolerance: TOLERANCE * width, meets: *meets }
    };
    let length = |stroke: &Stroke| stroke.line.points.len() as f64 * stroke.width;
    let mean = strokes().map(|stroke| length(stroke) * stroke.width).sum::<f64>()
        / strokes().map(length).sum::<f64>();
    let mut own = Item { paths: strokes().map(path).collect(), ..item.clone() };
    let (mut width, mut paint) = (mean * item.frame.determinant().abs().sqrt(), Paint::Solid);
    if let Some(pen) =
        own.pen.take().filter(|_| item.fill.as_ref().is_none_or(|fill| fill.colour == item.style.colour))
    {
        (width, paint) = (width + pen.width, pen.paint);
    }
    if let Some(fill) = own.fill.take() {
        (own.style.colour, own.style.choice, paint) = (fill.colour, fill.choice, fill.paint);
    }
    (own.pen, own.style.ink) = (Some(Pen { width, paint, ..Pen::default() }), Ink::Width(width));
    own
}
