//! The patches that take `<text>` elements out, or put a group of paths in the place of each.

use roxmltree::{Attribute, Document, Node};
use simplecss::StyleSheet;

use super::css;
use super::markup::{Patch, deletion, prefix, quote};
use crate::base::colour::Colour;
use crate::base::number::Decimals;
use crate::base::xml::{escaped, is_drawn_text};
use crate::model::svg::{LetterPaint, Lettering};
use crate::plan::Moves;
use crate::write::svg::STROKE_WIDTH;
use crate::write::svg::path_text::PathText;

/// What lays out letters, and means nothing on a group.
const LAYOUT: [&str; 7] = ["x", "y", "dx", "dy", "rotate", "textLength", "lengthAdjust"];
/// In ems. Small print is shown with a finer pen than usual, or it would clog.
const WIDEST_PEN: f64 = 0.06;
/// A width is written to this share of itself.
const WIDTH_STEP: f64 = 1e-2;

pub(super) fn deletions(tree: &Document) -> Vec<Patch> {
    tree.descendants().filter(|&node| is_drawn_text(node)).map(deletion).collect()
}

pub(super) fn replacements<'a>(
    tree: &'a Document<'a>,
    sheet: &'a StyleSheet,
    letterings: &[Lettering],
    accuracy: f64,
) -> Vec<Patch> {
    let mut patches = Vec::new();
    for parts in letterings.chunk_by(|a, b| a.element.node == b.element.node) {
        let Some(node) = tree.get_node(parts[0].element.node) else { continue };
        let (prefix, quote) = (prefix(node), quote(node));
        let mut group = format!("<{prefix}g{}>", attributes(node, sheet));
        for alike in parts.chunk_by(|a, b| a.paint == b.paint) {
            let (style, data) = (style(&alike[0]), data(alike, accuracy));
            group += &format!("<{prefix}path style={quote}{style}{quote} d={quote}{data}{quote}/>");
        }
        patches.push((node.range(), format!("{group}</{prefix}g>")));
    }
    patches
}

/// The text's own, for the group. Its words stay as a label, as Inkscape keeps them.
#[inline(never)]
fn attributes<'a>(node: Node<'a, 'a>, sheet: &'a StyleSheet) -> String {
    let (text, quote) = (node.document().input_text(), quote(node));
    let is_copied =
        |old: &Attribute| old.namespace().is_none() && !LAYOUT.contains(&old.name()) && old.name() != "style";
    let mut copied: String =
        node.attributes().filter(is_copied).map(|old| format!(" {}", &text[old.range()])).collect();
    let style = css::restyled(node, &css::lost_as("g", node, sheet), &[]);
    if !style.is_empty() {
        copied += &format!(" style={quote}{}{quote}", escaped(&style));
    }
    if !node.has_attribute("aria-label") {
        copied += &format!(" aria-label={quote}{}{quote}", escaped(&words(node)));
    }
    copied
}

/// With single spaces. A span that has a `y` of its own starts a new line.
fn words(node: Node) -> String {
    let mut text = String::new();
    for part in node.descendants() {
        if part.is_text() {
            text += part.text().unwrap_or("");
        } else if part.has_attribute("y") {
            text.push(' ');
        }
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn style(Lettering { element, scale, paint, .. }: &Lettering) -> String {
    let paint_text = |colour: Option<Colour>| colour.map_or("none".to_owned(), |colour| colour.to_string());
    let width_text = |width: f64| Decimals::resolving(WIDTH_STEP * width).text(width);
    match *paint {
        LetterPaint::Lines(colour) => {
            let em = element.from_paths.determinant().abs().sqrt();
            format!(
                "fill:none;stroke:{colour};stroke-width:{};stroke-linecap:round;stroke-linejoin:round;\
                 stroke-dasharray:none;stroke-opacity:1",
                width_text((STROKE_WIDTH / scale).min(WIDEST_PEN * em))
            )
        }
        LetterPaint::Outlines { fill, stroke } => {
            let width = stroke
                .map_or(String::new(), |(_, width)| format!(";stroke-width:{}", width_text(width / scale)));
            let stroke = paint_text(stroke.map(|(colour, _)| colour));
            format!("fill:{};fill-rule:nonzero;stroke:{stroke}{width}", paint_text(fill))
        }
    }
}

/// In the element's coordinates, to a tenth of the accuracy.
fn data(parts: &[Lettering], accuracy: f64) -> String {
    let mut data = Vec::new();
    for Lettering { element, curves, scale, .. } in parts {
        let text = PathText {
            transform: element.from_paths,
            decimals: Decimals::resolving(accuracy / 10.0 / scale),
        };
        for curve in curves {
            text.write(&Moves::Cubics(curve.clone()), 0..curve.segment_count(), &mut data);
        }
    }
    String::from_utf8_lossy(&data).into_owned()
}
