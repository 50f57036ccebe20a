//! The scene of one input while its reader builds it, and several inputs as one scene.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::{Item, Layer, Origin, Path, Report, Scene, Source, Style, union};
use crate::fit::spline::Nodes;

/// The name of the layer of paths that have none.
pub(crate) const DEFAULT_LAYER: &str = "drawing";

#[derive(Debug, Default)]
pub(crate) struct Input {
    pub scene: Scene,
    pub report: Report,
    pub origin: Origin,
    layer_numbers: HashMap<String, usize>,
}

impl Input {
    /// The number of the layer of this name. Layers are in order of first use.
    pub fn layer(&mut self, name: &str) -> usize {
        self.layer_numbers.get(name).copied().unwrap_or_else(|| {
            let (number, name) = (self.scene.layers.len(), name.to_owned());
            self.layer_numbers.insert(name.clone(), number);
            self.scene.layers.push(Layer {
                own_name: name.clone(),
                name,
                is_inferred: false,
                acts_as: number,
            });
            number
        })
    }

    /// Adds an item of plain lines on top.
    pub fn add_item(&mut self, paths: Vec<Path>, layer: Option<&str>) -> &mut Item {
        let style = Style { layer: self.layer(layer.unwrap_or(DEFAULT_LAYER)), ..Style::default() };
        let number = self.scene.items.len();
        let source = Source { input: 0, element: Some(number) };
        self.scene.items.push(Item { source, ..Item::new(paths, style) });
        &mut self.scene.items[number]
    }

    pub fn add(&mut self, path: Path, layer: Option<&str>) -> &mut Style {
        &mut self.add_item(vec![path], layer).style
    }

    pub fn add_points(&mut self, nodes: Nodes, layer: Option<&str>) -> &mut Style {
        self.add(Path::Points(Arc::new(nodes)), layer)
    }

    /// One scene, in which several inputs are layers named after them.
    pub fn merge(inputs: Vec<Self>) -> (Scene, Report) {
        let (mut all, mut all_report) = (Scene::default(), Report::default());
        let (is_alone, mut taken) = (inputs.len() == 1, HashSet::new());
        for Self { mut scene, mut report, origin, .. } in inputs {
            report.name(&origin.name);
            if is_alone {
                scene.origins = vec![origin];
                return (scene, report);
            }
            for item in &mut scene.items {
                item.source.input = all.origins.len();
                item.style.layer += all.layers.len();
            }
            let count = scene.layers.len();
            for layer in scene.layers {
                let name = free_name(&origin.name, (count > 1).then_some(&layer.name), &mut taken);
                all.layers.push(Layer { name, acts_as: all.layers.len(), ..layer });
            }
            all.items.append(&mut scene.items);
            all.origins.push(origin);
            (all.page, all.extent) = (union(all.page, scene.page), union(all.extent, scene.extent));
            (all.background, all.backdrop) =
                (all.background.or(scene.background), all.backdrop.or(scene.backdrop));
            all.stacked |= scene.stacked;
            all_report.spend_up_to(report.spent);
            all_report.warnings.extend(report.warnings);
            all_report.omissions.extend(report.omissions);
        }
        (all, all_report)
    }
}

fn free_name(input: &str, layer: Option<&String>, taken: &mut HashSet<String>) -> String {
    let stem =
        std::path::Path::new(input).file_stem().map_or(DEFAULT_LAYER.into(), |stem| stem.to_string_lossy());
    let wanted = layer.map_or_else(|| stem.to_string(), |layer| format!("{stem} {layer}"));
    let numbered = (2..).map(|number| format!("{wanted} {number}"));
    std::iter::once(wanted.clone())
        .chain(numbered)
        .find(|name| taken.insert(name.clone()))
        .unwrap_or_default()
}
