//! Lists the paths that a hand can pick.

use std::collections::HashMap;
use std::sync::Arc;

use super::Targets;
use crate::fit::Family;
use crate::fit::anchors::Anchors;
use crate::model::{Editable, Path, PathName, Scene, Spot};
use crate::stages::shape::Copies;
use crate::stages::shape::fit::Fit;
use crate::stages::{Settings, Survey};

impl Targets {
    /// In paint order; none unless the survey is of paths.
    pub fn editables(
        &self,
        scene: &Scene,
        fits: &[Vec<Fit>],
        copies: &Copies,
        how: &Settings,
    ) -> Vec<Editable> {
        let Some(names) = self.names.as_ref().filter(|_| how.survey == Survey::Paths) else {
            return Vec::new();
        };
        let mut links: HashMap<Spot, Vec<PathName>> = HashMap::new();
        for spot in scene.spots() {
            let mut host = spot;
            while let Path::Joined(next) = scene.items[host.0].paths[host.1] {
                host = next;
            }
            if host != spot {
                links.entry(host).or_default().extend(names.get(spot).cloned());
            }
        }
        let mut editables = Vec::new();
        for (number, spot @ (index, path)) in scene.spots().enumerate() {
            let (item, fit) = (&scene.items[index], &fits[index][path]);
            let edit_index = self.edit_of((copies.original(index), path));
            let edit = edit_index.map(|index| &how.options.edits.0[index]);
            let is_named = names.get(spot).is_some() || edit.is_some_and(|edit| edit.paths.is_empty());
            let Some(curve) = fit.change.curve().filter(|_| is_named) else { continue };
            let mut own_names = Vec::from_iter(names.get(spot).cloned());
            own_names.extend(links.remove(&spot).unwrap_or_default());

            let smoothing = edit.map_or(how.spline, |edit| edit.smoothing(&how.spline));
            let given = edit.and_then(|edit| edit.anchors());
            let is_traced = given.is_none() && matches!(item.paths[path], Path::Traced { .. });
            let is_through =
                smoothing.tolerance.is_none() && matches!(smoothing.curve, Family::Nu | Family::Hobby);
            let points = fit.points.as_ref().filter(|_| is_through && !is_traced && !curve.is_spatial());
            let mut anchors = points.map(|points| Anchors::of_nodes(points));
            if let Some(anchors) = &mut anchors {
                anchors.transform(item.frame);
            }
            // An edit's anchors hold tensions that its curve no longer tells. They lie where the edit found its path.
            let is_where_found = edit_index
                .and_then(|edit| self.found[edit].as_ref())
                .is_some_and(|(first, _)| *first == spot);
            let mut kept = given.filter(|_| smoothing.tolerance.is_none() && is_where_found);
            if let Some(anchors) = &mut kept {
                anchors.transform(scene.header.of_edits());
            }

            let has_original = !fit.change.is_kept() && !matches!(item.paths[path], Path::Traced { .. });
            let mut original = item.paths[path].as_drawn().filter(|_| has_original);
            let mut curve = (**curve).clone();
            for curve in original.iter_mut().map(Arc::make_mut).chain([&mut curve]) {
                curve.transform(item.frame, 1.0);
            }
            editables.push(Editable {
                number,
                item: index,
                names: own_names,
                edit: edit_index,
                curve,
                is_spline: anchors.is_some(),
                anchors: anchors.or(kept),
                original,
                copies: copies.count(index),
                style: item.style,
                fill: item.fill.as_ref().filter(|_| !item.is_background()).map(|fill| fill.rule),
                width: item.pen.as_ref().map(|pen| pen.width),
            });
        }
        editables
    }
}
