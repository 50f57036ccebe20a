//! A new SVG document: true size, one group for each layer. All is strokes but a picture's solid areas, and the
//! fills that a cutter engraves.

pub(crate) mod patch;
pub(super) mod path_text;

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

use kurbo::{Affine, Rect};

use super::Output;
use crate::base::colour::Colour;
use crate::base::number::Decimals;
use crate::base::xml::{INKSCAPE, SVG, escaped};
use crate::geometry::region::FillRule;
use crate::model::Ink;
use crate::options::Order;
use crate::plan::{Plan, Planned};
use crate::write::svg::path_text::PathText;

/// A fine pen's width, in millimetres.
const STROKE_WIDTH: f64 = 0.3;

/// The page of a new document, and the width of its lines.
pub(crate) fn sheet(plan: &Plan) -> (Rect, f64) {
    let size = plan.bounds.size().max_side();
    let width = if size > 0.0 { STROKE_WIDTH.clamp(size / 3000.0, size / 100.0) } else { STROKE_WIDTH };
    (plan.page.filter(|page| page.area() > 0.0).unwrap_or_else(|| around(plan, width)), width)
}

#[inline(never)]
pub(super) fn write(plan: &Plan, output: &mut Output) {
    let (page, width) = sheet(plan);
    let [across, down, width] =
        [page.width(), page.height(), width].map(|length| plan.decimals.finer().text(length));
    // White lines that were drawn on a dark page would otherwise look like an empty file.
    let paper = if plan.header.paper() == Colour::WHITE {
        String::new()
    } else {
        format!(" style=\"background-color:{}\"", plan.header.paper())
    };
    output.push(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"{SVG}\" xmlns:inkscape=\"{INKSCAPE}\" \
         width=\"{across}mm\" height=\"{down}mm\" viewBox=\"0 0 {across} {down}\" fill=\"none\" stroke=\"#000000\" \
         stroke-width=\"{width}\" stroke-linecap=\"round\" stroke-linejoin=\"round\"{paper}>\n"
    ));
    // A picture's ground is part of its look, and only browsers show the style.
    if !paper.is_empty() && shows_solids(plan) && plan.paths.iter().any(|path| path.style.ink == Ink::Solid) {
        let ground = plan.header.paper();
        output.push(format!(
            "<rect width=\"{across}\" height=\"{down}\" fill=\"{ground}\" stroke=\"none\"/>\n"
        ));
    }
    paths(plan, page, group_ids(plan), output);
    output.push("</svg>\n");
}

/// The paths alone, as one group for another document. `placing` takes the page there, with Y down.
#[cfg(feature = "cli")]
pub(crate) fn group(plan: &Plan, page: Rect, placing: Affine) -> Output {
    let (mut output, [a, b, c, d, e, f]) = (Output::new(Vec::new()), placing.as_coeffs());
    output.push(format!(
        "\n<g xmlns=\"{SVG}\" transform=\"matrix({a} {b} {c} {d} {e} {f})\" fill=\"none\" stroke=\"#000000\" \
         stroke-linecap=\"round\" stroke-linejoin=\"round\">\n"
    ));
    paths(plan, page, HashMap::new(), &mut output);
    output.push("</g>");
    output
}

/// `ids` are those of the layers' groups; without any, the paths are not grouped.
fn paths(plan: &Plan, page: Rect, ids: HashMap<usize, String>, output: &mut Output) {
    let (header, paths, decimals) = (plan.header.clone(), plan.paths.clone(), plan.decimals);
    let text = PathText { transform: Affine::new([1.0, 0.0, 0.0, -1.0, -page.x0, page.y1]), decimals };
    let shows_solids = shows_solids(plan);
    let open = plan.paths.iter().filter(|path| !path.moves.is_closed());
    let opened: HashSet<u32> = open.filter_map(|path| path.style.ink.area_depth()).collect();
    let write_path = move |index: usize, steps: Range<usize>, out: &mut Vec<u8>| {
        let (path, ends) = (&paths[index], steps.end == paths[index].moves.len());
        let fill_rule = match path.style.ink {
            Ink::Solid if shows_solids => Some(FillRule::EvenOdd),
            // Software for cutters engraves a fill, and cuts a stroke.
            Ink::Area { depth, rule } if !opened.contains(&depth) => Some(rule),
            _ => None,
        };
        // The edges of a solid area and of its holes must be one element.
        let shares_element = |other: usize| {
            fill_rule.is_some() && paths.get(other).is_some_and(|other| other.style == path.style)
        };
        if steps.start == 0 && !index.checked_sub(1).is_some_and(shares_element) {
            if let Some(id) = ids.get(&index) {
                let name = escaped(&header.layers[path.style.layer].name);
                out.extend(
                    format!("<g id=\"{id}\" inkscape:groupmode=\"layer\" inkscape:label=\"{name}\">\n")
                        .bytes(),
                );
            }
            out.extend_from_slice(b"<path");
            let colour = path.style.colour.unwrap_or(Colour::BLACK);
            if let Some(rule) = fill_rule {
                let rule = if rule == FillRule::EvenOdd { "evenodd" } else { "nonzero" };
                out.extend(format!(" fill=\"{colour}\" fill-rule=\"{rule}\" stroke=\"none\"").bytes());
            } else if colour != Colour::BLACK {
                out.extend(format!(" stroke=\"{colour}\"").bytes());
            }
            if let Ink::Width(width) = path.style.ink {
                out.extend(format!(" stroke-width=\"{}\"", decimals.text(width)).bytes());
            }
            out.extend_from_slice(b" d=\"");
        }
        text.write(&path.moves, steps, out);
        if ends && !shares_element(index + 1) {
            let stays = paths.get(index + 1).is_some_and(|next| next.style.layer == path.style.layer);
            out.extend_from_slice(if stays || ids.is_empty() { b"\"/>\n" } else { b"\"/>\n</g>\n" });
        }
    };
    output.defer_paths(plan.paths.iter().map(|path| path.moves.len()), Arc::new(write_path));
}

/// The id of the group that starts at each path where one does. A cutter may come back to a layer.
fn group_ids(plan: &Plan) -> HashMap<usize, String> {
    let (mut ids, mut visits, mut first) = (HashMap::new(), vec![0; plan.header.layers.len()], 0);
    for group in plan.paths.chunk_by(|a, b| a.style.layer == b.style.layer) {
        let layer = group[0].style.layer;
        visits[layer] += 1;
        let again = if visits[layer] > 1 { format!("-{}", visits[layer]) } else { String::new() };
        ids.insert(first, format!("layer{}{again}", layer + 1));
        first += group.len();
    }
    ids
}

/// Whether the output is to look like a traced picture, and not like the lines that a machine draws of it.
fn shows_solids(plan: &Plan) -> bool {
    let is_whole = |path: &Planned| match path.style.ink {
        Ink::Hatch => false,
        Ink::Solid => path.moves.is_closed(),
        Ink::Fine | Ink::Letter | Ink::Width(_) | Ink::Area { .. } => true,
    };
    plan.settings.rules.keeps_solids && plan.settings.order == Order::Keep && plan.paths.iter().all(is_whole)
}

/// A page with room for the stroke, on round numbers so that coordinates keep their digits.
fn around(plan: &Plan, stroke_width: f64) -> Rect {
    let step = Decimals::resolving(stroke_width).resolution();
    let bounds = plan.page.map_or(plan.bounds, |page| page.union(plan.bounds));
    bounds.inflate(stroke_width, stroke_width).scale_from_origin(1.0 / step).expand().scale_from_origin(step)
}
