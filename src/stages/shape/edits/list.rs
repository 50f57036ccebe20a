//! Lists the paths that a hand can pick.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Targets, smoothing};
use crate::fit::Family;
use crate::fit::anchors::Anchors;
use crate::geometry::chains::{self, Junctions};
use crate::geometry::curve::Curve;
use crate::model::{Editable, Path, PathName, Scene, Spot};
use crate::options::USUAL_JOIN;
use crate::stages::shape::fit::Fit;
use crate::stages::shape::{Copies, join};
use crate::stages::{Settings, Survey};

impl Targets {
    /// In paint order; none unless the survey is of paths.
    #[inline(never)]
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

            let smoothing = edit.map_or(how.spline, |edit| smoothing(edit, scene, how));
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
        if scene.header.files.iter().any(|file| file.is_in_pieces) {
            chain_pieces(&mut editables, scene, how);
        }
        editables
    }
}

/// Makes one path of the lines and arcs in which a CAD program has exported an outline, so that no drag tears it.
#[inline(never)]
fn chain_pieces(editables: &mut Vec<Editable>, scene: &Scene, how: &Settings) {
    let mut alike: HashMap<_, Vec<usize>> = HashMap::new();
    for (index, piece) in editables.iter().enumerate() {
        let is_as_read = piece.original.is_none() && piece.anchors.is_none() && !piece.names.is_empty();
        let is_open = !piece.curve.is_closed() && !piece.curve.is_spatial();
        if is_as_read && is_open && piece.copies == 1 && piece.fill.is_none() {
            alike.entry((scene.header.operation(piece.style), piece.edit)).or_default().push(index);
        }
    }
    let mut is_link = vec![false; editables.len()];
    for members in alike.into_values() {
        let paths: Vec<Path> =
            members.iter().map(|&index| Path::Curved(Arc::new(editables[index].curve.clone()))).collect();
        let curves: Vec<&Curve> = paths.iter().filter_map(|path| path.curve().map(Arc::as_ref)).collect();
        for chain in
            chains::of_curves(&curves, how.join.unwrap_or(USUAL_JOIN) / how.scale, Junctions::Straightest)
        {
            let (host, Some(curve)) = (members[chain.first()], join::joined(&chain, &paths).as_drawn())
            else {
                continue;
            };
            editables[host].curve = Arc::unwrap_or_clone(curve);
            for link in chain.links.iter().map(|&(link, _)| members[link]).filter(|&link| link != host) {
                let names = std::mem::take(&mut editables[link].names);
                editables[host].names.extend(names);
                is_link[link] = true;
            }
        }
    }
    let mut is_link = is_link.into_iter();
    editables.retain(|_| is_link.next() == Some(false));
}
