//! From rows of points to paths, by blank lines and by the `path` and `layer` columns.

use std::collections::{HashMap, HashSet};

use super::columns::UnitUse;
use crate::base::colour::Colour;
use crate::base::error::{Place, Warning};
use crate::fit::spline::Nodes;
use crate::geometry::node::Node;
use crate::model::Input;

/// What sets a row apart from the one before it.
#[derive(Clone, Debug, Default, PartialEq)]
struct Change {
    row: usize,
    blank_lines: usize,
    /// `None` where the cell is empty or the same as above.
    path: Option<String>,
    layer: Option<String>,
}

/// A gap that separates paths even in a list with a blank line after every row.
pub(super) const BREAK: usize = 1 << 20;

#[derive(Debug, Default)]
pub(super) struct Rows {
    /// The points, whatever separates them.
    pub nodes: Nodes,
    changes: Vec<Change>,
    blank_lines: usize,
    path: String,
    layer: String,
    pub units: UnitUse,
}

/// Consecutive rows with the same key.
struct RowGroup<'a> {
    rows: std::ops::Range<usize>,
    block: usize,
    path: &'a str,
    layer: &'a str,
}

impl Rows {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn skip(&mut self, blank_lines: usize) {
        self.blank_lines += blank_lines;
    }

    #[inline]
    pub fn push_point(&mut self, x: f64, y: f64) {
        self.units.has_bare |= x != 0.0 || y != 0.0;
        if self.blank_lines > 0 {
            return self.push(Node::new(x, y), "", "");
        }
        self.nodes.points.push((x, y).into());
    }

    pub fn push(&mut self, node: Node, path: &str, layer: &str) {
        let changed = |last: &mut String, now: &str| {
            (!now.is_empty() && now != last).then(|| {
                now.clone_into(last);
                now.to_owned()
            })
        };
        let (path, layer) = (changed(&mut self.path, path), changed(&mut self.layer, layer));
        let blank_lines = std::mem::take(&mut self.blank_lines);
        if blank_lines > 0 || path.is_some() || layer.is_some() {
            self.changes.push(Change { row: self.len(), blank_lines, path, layer });
        }
        self.nodes.push(node);
    }

    /// Joins the rows of consecutive parts of one list.
    pub fn concat(mut parts: Vec<Self>) -> Self {
        let mut all = Self::default();
        let mut offset = 0;
        for part in &mut parts {
            if part.len() > 0 && all.blank_lines > 0 {
                if part.changes.first().is_none_or(|change| change.row > 0) {
                    part.changes.insert(0, Change::default());
                }
                part.changes[0].blank_lines += std::mem::take(&mut all.blank_lines);
            }
            all.changes
                .extend(part.changes.drain(..).map(|change| Change { row: change.row + offset, ..change }));
            all.blank_lines += part.blank_lines;
            all.units.has_bare |= part.units.has_bare;
            all.units.has_other |= part.units.has_other;
            offset += part.len();
        }
        all.nodes = Nodes::concat(parts.into_iter().map(|part| part.nodes).collect());
        all
    }

    fn groups(&self) -> Vec<RowGroup<'_>> {
        // A blank line after every row is only spacing; a wider gap still separates.
        let gaps = self.changes.iter().filter(|change| change.row > 0).map(|change| change.blank_lines);
        let spacing =
            if gaps.clone().count() + 1 == self.len() { gaps.min().unwrap_or(0) % BREAK } else { 0 };
        let mut groups = vec![RowGroup { rows: 0..self.len(), block: 0, path: "", layer: "" }];
        for change in &self.changes {
            let Some(last) = groups.last_mut() else { break };
            let next = RowGroup {
                rows: change.row..self.len(),
                block: last.block + usize::from(change.blank_lines > spacing),
                path: change.path.as_deref().unwrap_or(last.path),
                layer: change.layer.as_deref().unwrap_or(last.layer),
            };
            if change.row == 0 {
                *last = next;
            } else if (next.block, next.path, next.layer) != (last.block, last.path, last.layer) {
                last.rows.end = change.row;
                groups.push(next);
            }
        }
        groups
    }

    /// Adds each path to the input. `layer` is for rows that name none.
    pub fn add_to(self, input: &mut Input, layer: Option<&str>, colour: Option<Colour>, closed: bool) {
        let groups = self.groups();
        if let [RowGroup { layer: own, .. }] = groups[..] {
            let own = own.to_owned();
            let layer = Some(own.as_str()).filter(|name| !name.is_empty()).or(layer);
            let mut nodes = self.nodes;
            nodes.closed = closed;
            input.add_points(nodes, layer).colour = colour;
            return;
        }
        // Ids that number the rows group nothing. Paths listed in turn have at least two rows an id.
        let distinct =
            groups.iter().map(|group| (group.block, group.path, group.layer)).collect::<HashSet<_>>().len();
        let numbering = groups.len() == self.len() && 2 * distinct > self.len();
        let mut paths: Vec<(Nodes, &str)> = Vec::new();
        let mut known = HashMap::new();
        // The paths that only a blank line keeps apart, and whether they share an id.
        let (mut parted, mut previous) = (Vec::new(), None);
        for (index, group) in groups.iter().enumerate() {
            let path = if numbering { "" } else { group.path };
            let continues =
                index > 0 && (groups[index - 1].block, groups[index - 1].layer) == (group.block, group.layer);
            let key = (group.block, path, group.layer);
            if path.is_empty() && !continues {
                known.remove(&key);
            }
            let slot = *known.entry(key).or_insert(paths.len());
            if slot == paths.len() {
                paths.push((Nodes::new(Vec::new(), closed), group.layer));
            } else if !path.is_empty() {
                input.report.warn(Warning::assumption(
                    "rows with the same path id are one path even where others lie between; blank lines keep them apart",
                ));
            }
            if let Some((before, (block, id, layer))) = previous.replace((slot, key))
                && block != group.block
                && (id, layer) == (path, group.layer)
            {
                parted.push((before, slot, !path.is_empty()));
            }
            group.rows.clone().for_each(|row| paths[slot].0.push(self.nodes.get(row)));
        }
        let has_lines = paths.iter().any(|(nodes, _)| nodes.len() > 1);
        for &(before, after, has_id) in &parted {
            let lone = [before, after].into_iter().find(|&slot| has_lines && paths[slot].0.len() == 1);
            let (slot, doubt) = match lone {
                Some(slot) => (
                    slot,
                    "a blank line leaves this point alone, as a dot; remove the line if the point belongs to a path",
                ),
                None if has_id => (
                    after,
                    "a blank line starts this path, though its id is that of the one above; remove the line to join them",
                ),
                None => continue,
            };
            input.report.warn(Warning::assumption(doubt).at(Place::Path(slot + 1)));
            break;
        }
        for (nodes, own) in paths {
            input.add_points(nodes, Some(own).filter(|name| !name.is_empty()).or(layer)).colour = colour;
        }
    }
}
