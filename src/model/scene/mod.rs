//! What the files say: items in paint order, whose points are still to be smoothed.

mod item;
mod path;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub(crate) use item::{BoxClip, Dashes, Fill, Item, Marker, Markers, Names, Orient, Pattern};
pub(crate) use path::Path;

use kurbo::Rect;

use super::{File, Header, Layer, Report, Source, Style, union};
use crate::base::parallel;
use crate::fit::spline::Nodes;

/// The name of the layer of paths that have none.
pub(crate) const DEFAULT_LAYER: &str = "drawing";

/// The index of an item, and of one of its paths.
pub(crate) type Spot = (usize, usize);

#[derive(Clone, Debug, Default)]
pub(crate) struct Scene {
    pub header: Header,
    /// From the bottom to the top.
    pub items: Vec<Item>,
}

/// The scene of one file, as its reader builds it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Input {
    pub scene: Scene,
    pub report: Report,
    pub file: File,
    layer_numbers: HashMap<String, usize>,
}

impl Input {
    /// The number of the layer of this name. Layers are in order of first use.
    pub fn layer(&mut self, name: &str) -> usize {
        if let Some(&number) = self.layer_numbers.get(name) {
            return number;
        }
        let (layers, name) = (&mut self.scene.header.layers, name.to_owned());
        let number = layers.len();
        self.layer_numbers.insert(name.clone(), number);
        layers.push(Layer::new(name, number));
        number
    }

    /// Adds an item of plain lines on top.
    pub fn add_item(&mut self, paths: Vec<Path>, layer: Option<&str>) -> &mut Item {
        let style = Style { layer: self.layer(layer.unwrap_or(DEFAULT_LAYER)), ..Style::default() };
        let number = self.scene.items.len();
        let source = Source { file: 0, element: Some(number) };
        self.scene.items.push(Item { source, ..Item::new(paths, style) });
        &mut self.scene.items[number]
    }

    pub fn add(&mut self, path: Path, layer: Option<&str>) -> &mut Style {
        &mut self.add_item(vec![path], layer).style
    }

    pub fn add_points(&mut self, nodes: Nodes, layer: Option<&str>) -> &mut Style {
        self.add(Path::Points(Arc::new(nodes)), layer)
    }

    /// Says whether the items from the number `first` on are polygons.
    pub fn mark_polygons(&mut self, first: usize, are_polygons: bool) {
        self.scene.items.iter_mut().skip(first).for_each(|item| item.is_polygon = are_polygons);
    }
}

impl Scene {
    /// One scene, in which several files are layers named after them.
    #[inline(never)]
    pub fn of(inputs: Vec<Input>) -> (Self, Report) {
        let (mut all, mut all_report) = (Self::default(), Report::default());
        let (is_alone, mut taken) = (inputs.len() == 1, HashSet::new());
        for Input { scene: Self { mut header, mut items }, mut report, file, .. } in inputs {
            report.name(&file.name);
            if is_alone {
                header.files = vec![file];
                return (Self { header, items }, report);
            }
            let merged = &mut all.header;
            if !merged.files.is_empty() {
                // The files lie on one sheet, and a later one's background must not wipe out the others.
                items.drain(..items.iter().take_while(|item| item.is_background()).count());
            }
            for item in &mut items {
                item.source.file = merged.files.len();
                item.style.layer += merged.layers.len();
            }
            let has_several = header.layers.len() > 1;
            for layer in header.layers {
                let name = free_name(&file.name, has_several.then_some(&layer.name), &mut taken);
                merged.layers.push(Layer { name, acts_as: merged.layers.len(), ..layer });
            }
            merged.files.push(file);
            merged.page = union(merged.page.into_iter().chain(header.page));
            merged.background = merged.background.or(header.background);
            merged.backdrop = merged.backdrop.take().or(header.backdrop);
            all.items.append(&mut items);
            all_report.spend_up_to(report.spent);
            all_report.warnings.extend(report.warnings);
            all_report.omissions.extend(report.omissions);
        }
        (all, all_report)
    }

    /// Every path's, in paint order.
    pub fn spots(&self) -> impl Iterator<Item = Spot> {
        self.items
            .iter()
            .enumerate()
            .flat_map(|(index, item)| (0..item.paths.len()).map(move |path| (index, path)))
    }

    /// Of the points where they are not yet smoothed, and before clipping.
    pub fn bounds(&self) -> Option<Rect> {
        let of_part = |part: std::ops::Range<usize>| {
            union(self.items[part].iter().filter(|item| !item.is_background()).filter_map(Item::bounds))
        };
        union(parallel::parts(self.items.len(), 1, &of_part).into_iter().flatten())
    }
}

fn free_name(file: &str, layer: Option<&String>, taken: &mut HashSet<String>) -> String {
    let stem =
        std::path::Path::new(file).file_stem().map_or(DEFAULT_LAYER.into(), |stem| stem.to_string_lossy());
    let wanted = layer.map_or_else(|| stem.to_string(), |layer| format!("{stem} {layer}"));
    let (mut name, mut number) = (wanted.clone(), 1);
    while !taken.insert(name.clone()) {
        number += 1;
        name = format!("{wanted} {number}");
    }
    name
}
