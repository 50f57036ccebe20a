//! The patches that give one element its new curves.

use std::ops::Range;

use roxmltree::{Attribute, Node};
use simplecss::StyleSheet;

use super::markup::{Patch, as_path, copy_as_path, deletion, removal};
use super::{css, stroke};
use crate::base::number::{Decimals, leading_number};
use crate::base::xml::{INKSCAPE, SODIPODI, svg_tag};
use crate::model::svg::{Change, Element, Rewrite};
use crate::plan::Moves;
use crate::write::svg::path_text::PathText;

pub(super) struct Reshaping<'a> {
    pub element: &'a Element,
    pub node: Node<'a, 'a>,
    pub rewrite: &'a Rewrite,
    pub accuracy: f64,
}

impl<'a> Reshaping<'a> {
    pub fn patches(&self, sheet: &'a StyleSheet) -> Vec<Patch> {
        let (node, changes) = (self.node, &self.rewrite.changes);
        if changes.iter().all(|change| matches!(change, Change::Removed)) {
            return vec![deletion(node)];
        }
        let mut style = if svg_tag(node) == "path" { Vec::new() } else { css::lost_as("path", node, sheet) };
        // Lines show no fill, and the curve that chains them would.
        if self.element.is_thin && !css::is_unfilled(node) {
            style.push("fill:none".to_owned());
        }
        let stroke = self
            .rewrite
            .stroke
            .map_or(Vec::new(), |stroke| stroke::properties(stroke, self.element, node, sheet));
        if self.rewrite.stroke.is_some_and(|stroke| stroke.is_beside) {
            return vec![copy_as_path(
                node,
                &self.subpaths(0..changes.len()),
                &css::restyled(node, &style, &stroke),
            )];
        }
        let mut patches = match node.attribute_node("d").filter(|_| svg_tag(node) == "path") {
            Some(data) if self.rewrite.stroke.is_some() => {
                vec![(data.range_value(), self.subpaths(0..changes.len()))]
            }
            Some(data) => vec![(data.range_value(), self.path_data(data))],
            None => as_path(node, self.subpaths(0..changes.len())),
        };
        // Inkscape would rebuild a star or a path effect from these, and ignore the new geometry.
        let recipes = [(SODIPODI, "type"), (INKSCAPE, "original-d"), (INKSCAPE, "path-effect")];
        patches.extend(
            recipes.into_iter().filter_map(|name| node.attribute_node(name)).map(|old| removal(node, old)),
        );
        patches.extend(css::set(node, sheet, &style, stroke));
        patches
    }

    fn subpaths(&self, range: Range<usize>) -> String {
        let (mut data, to_paths) = (Vec::new(), self.element.to_paths);
        for curve in self.rewrite.changes[range].iter().filter_map(Change::curve) {
            let size = curve.bounds().size().max_side() * self.rewrite.scale;
            // A tenth of the accuracy, and less for a shape so small that someone will enlarge it.
            let step = (self.accuracy / 10.0).min((size / 1e3).max(1e-6));
            let decimals = Decimals::resolving(step / (self.rewrite.scale * to_paths.spectral_norm()));
            let text = PathText { transform: to_paths.inverse(), decimals };
            text.write(&Moves::Cubics(curve.clone()), 0..curve.segment_count(), &mut data);
        }
        String::from_utf8_lossy(&data).into_owned()
    }

    /// The value of `d`, in which each piece from one move command to the next stays unless it changed.
    #[inline(never)]
    fn path_data(&self, data: Attribute) -> String {
        let (node, moves, changes) = (self.node, &self.element.moves, &self.rewrite.changes);
        let raw = &node.document().input_text()[data.range_value()];
        let old = if raw.contains('&') { data.value() } else { raw };
        let starts: Vec<usize> = old.match_indices(['M', 'm']).map(|(at, _)| at).chain([old.len()]).collect();
        let first_subpath = |piece: usize| moves.get(piece).map_or(changes.len(), |&(before, _)| before);
        let (mut new, mut pen_moved) = (old[..starts[0]].to_owned(), false);
        for (piece, (span, &(_, target))) in starts.windows(2).zip(moves).enumerate() {
            let (text, subpaths) = (&old[span[0]..span[1]], first_subpath(piece)..first_subpath(piece + 1));
            if !changes[subpaths.clone()].iter().all(Change::is_kept) {
                new.extend([&self.subpaths(subpaths), &text[text.trim_end().len()..]]);
                pen_moved = true;
            } else if std::mem::take(&mut pen_moved) && text.starts_with('m') {
                // It counted from where the old subpath ended.
                let rest = after_two_numbers(&text[1..]).trim_start_matches([',', ' ', '\t', '\r', '\n']);
                let implied = if rest.starts_with(|c: char| !c.is_ascii_alphabetic()) { "l" } else { "" };
                new += &format!(
                    "M{},{} {implied}{rest}",
                    Decimals::FINE.text(target.x),
                    Decimals::FINE.text(target.y)
                );
            } else {
                new += text;
            }
        }
        new
    }
}

fn after_two_numbers(mut text: &str) -> &str {
    for _ in 0..2 {
        text = text.trim_start_matches([',', ' ', '\t', '\r', '\n']);
        text = &text[leading_number(text.as_bytes()).map_or(0, |(_, length)| length)..];
    }
    text
}
