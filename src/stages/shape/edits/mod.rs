//! `--edits`: changes that were made by hand.
//!
//! Their paths are found as they were read, before any are joined. The changes are made after smoothing, so that no
//! other path can tell: not even a neighbour, whose border was fitted together with theirs.

mod list;
mod names;

use std::collections::HashMap;
use std::sync::Arc;

use kurbo::Affine;

use super::fit::{Fit, Fits};
use super::rewrites::Repaints;
use super::{Copies, join, smooth};
use crate::base::error::{Result, Warning, counted};
use crate::fit::anchors::Anchors;
use crate::fit::{Family, Smoothing};
use crate::model::svg::Change;
use crate::model::{Choice, DEFAULT_LAYER, Ink, Item, Layer, Path, Report, Scene, Spot, Style};
use crate::options::{Edit, Options, USUAL_JOIN};
use crate::stages::{Settings, Survey};
use names::PathNames;

/// Where each edit applies.
#[derive(Default)]
pub(super) struct Targets {
    /// `None` if nothing needs them.
    names: Option<PathNames>,
    /// For each edit that has found any: where it found its first path, which may be in a copy, and all its paths
    /// among the originals.
    found: Vec<Option<(Spot, Vec<Spot>)>>,
    /// The index of the edit of each path that has one.
    edits: HashMap<Spot, usize>,
    /// The items that edits have added.
    pub added: Vec<usize>,
}

impl Targets {
    /// Gives each path that is to be added an empty item, so the copies must then be found again.
    #[inline(never)]
    pub fn find(
        scene: &mut Scene,
        copies: &Copies,
        repaints: &Repaints,
        how: &Settings,
        report: &mut Report,
    ) -> Self {
        if how.options.edits.is_empty() && how.survey != Survey::Paths {
            return Self::default();
        }
        let (names, mut targets, mut lost) =
            (PathNames::of(scene, repaints, how), Self::default(), Vec::new());
        let (mut blank, mut all_named) = (None, Vec::new());
        for (index, edit) in how.options.edits.0.iter().enumerate() {
            let mut named = Vec::new();
            if edit.paths.is_empty() {
                let item = blank.get_or_insert_with(|| blank_item(scene, how.options)).clone();
                let spot = (scene.items.len(), 0);
                scene.items.push(item);
                targets.added.push(spot.0);
                targets.edits.insert(spot, index);
                named.push((spot, spot));
            }
            for name in &edit.paths {
                let Some(spot @ (item, path)) = names.find(name) else {
                    lost.push(name.bounds);
                    continue;
                };
                let original = (copies.original(item), path);
                if targets.edits.insert(original, index) != Some(index) {
                    named.push((spot, original));
                }
            }
            all_named.push(named);
        }
        for (index, mut named) in all_named.into_iter().enumerate() {
            // Of two edits of one path, the later holds.
            named.retain(|(_, original)| targets.edits[original] == index);
            let originals = named.iter().map(|&(_, original)| original).collect();
            targets.found.push(named.first().map(|&(first, _)| (first, originals)));
        }
        if let Some([x, y, ..]) = lost.first() {
            report.warn(Warning::left_out(format!(
                "edits to {} are left out, as at X {x:.1} Y {y:.1}, since nothing lies there as it did; they hold \
                 again once the input is read or traced as before",
                counted(lost.len(), "path")
            )));
        }
        Self { names: Some(names), ..targets }
    }

    /// The index of a path's edit.
    pub fn edit_of(&self, spot: Spot) -> Option<usize> {
        self.edits.get(&spot).copied()
    }

    pub fn apply(&self, scene: &mut Scene, fits: &mut Fits, copies: &Copies, how: &Settings) -> Result<()> {
        for (edit, found) in how.options.edits.0.iter().zip(&self.found) {
            let Some(((item, _), spots)) = found else { continue };
            let own = smoothing(edit, scene, how);
            let mut new = vec![Fit { change: Change::Removed, points: None }; spots.len()];
            if let Some(anchors) = edit.anchors() {
                new[0] = drawn(&anchors, &scene.items[*item], scene.header.of_edits(), &own, how)?;
            } else if !edit.remove {
                new = smoothed(scene, spots, edit, copies, how)?;
            }
            for (&(item, path), fit) in spots.iter().zip(new) {
                fits[item][path] = fit;
            }
        }
        if !self.edits.is_empty() {
            for copy in (0..fits.len()).filter(|&item| copies.original(item) != item) {
                fits[copy] = fits[copies.original(copy)].clone();
            }
        }
        Ok(())
    }
}

fn smoothing(edit: &Edit, scene: &Scene, how: &Settings) -> Smoothing {
    edit.smoothing(&how.spline, how.scale * scene.header.of_edits().spectral_norm())
}

/// An added path looks like the others, as far as those agree.
fn blank_item(scene: &mut Scene, options: &Options) -> Item {
    let mut styles = scene.items.iter().filter(|item| !item.is_background()).map(|item| item.style);
    let first = styles.clone().next().unwrap_or_default();
    let colour = if styles.clone().all(|style| style.colour == first.colour) {
        first.colour
    } else {
        Some(Default::default())
    };
    let ink =
        styles.clone().map(|style| style.ink).find(|ink| matches!(ink, Ink::Width(_))).unwrap_or_default();
    let layers = &mut scene.header.layers;
    let layer = if !layers.is_empty() && styles.all(|style| style.layer == first.layer) {
        first.layer
    } else if let Some(known) = layers.iter().position(|layer| layer.name == DEFAULT_LAYER) {
        known
    } else {
        layers.push(Layer::new(DEFAULT_LAYER.to_owned(), layers.len()));
        layers.len() - 1
    };
    let choice = if options.only.is_empty() { Choice::Chosen } else { Choice::Unchosen };
    Item::new(vec![Path::Gone], Style { layer, colour, ink, choice, level: None })
}

/// The path that an edit's points give, in the coordinates of the item's paths.
fn drawn(anchors: &Anchors, item: &Item, to_scene: Affine, own: &Smoothing, how: &Settings) -> Result<Fit> {
    let path = if own.curve == Family::Linear && anchors.has_handles() {
        Path::Curved(Arc::new(anchors.curve()))
    } else {
        Path::Edited(Arc::new(anchors.nodes()))
    };
    let Fit { change, mut points } = smooth::fit(&path, own, to_scene.spectral_norm(), how)?;
    let Some(mut curve) = change.curve().cloned() else { return Ok(Fit { change, points }) };
    let back = item.frame.inverse() * to_scene;
    Arc::make_mut(&mut curve).transform(back, 1.0);
    if let Some(points) = &mut points {
        Arc::make_mut(points).transform(back);
    }
    Ok(Fit { change: Change::New(curve), points })
}

/// Joins and smooths some paths as if they were the whole drawing.
#[inline(never)]
fn smoothed(
    scene: &mut Scene,
    spots: &[Spot],
    edit: &Edit,
    copies: &Copies,
    how: &Settings,
) -> Result<Vec<Fit>> {
    let spline = smoothing(edit, scene, how);
    let options = Options { smooth: true, ..how.options.clone() };
    let how = Settings { options: &options, spline, cutter: None, ..*how };
    let emptied = |item: &Item| Item { paths: vec![Path::Gone; item.paths.len()], ..item.clone() };
    let mut alone = Scene { header: scene.header.clone(), items: scene.items.iter().map(emptied).collect() };
    let wants_spline = spline.tolerance.is_none() && edit.curve.is_some_and(|curve| curve != Family::Linear);
    for &(item, path) in spots {
        alone.items[item].paths[path] = freed(&scene.items[item].paths[path], wants_spline);
    }
    if spline.tolerance.is_some() || spline.curve != Family::Linear {
        join::run(&mut alone, copies, &Targets::default(), how.join.unwrap_or(USUAL_JOIN) / how.scale, &how);
    }
    let fits = smooth::run(&alone, copies, &how, &mut Report::default())?;
    for &(item, path) in spots {
        scene.items[item].paths[path] = alone.items[item].paths[path].clone();
    }
    Ok(spots.iter().map(|&(item, path)| fits[item][path].clone()).collect())
}

/// What is otherwise kept as drawn is smoothed once it is picked. A spline goes through a curve's own nodes.
fn freed(path: &Path, wants_spline: bool) -> Path {
    let Some(curve) = path.curve().filter(|curve| !curve.is_spatial()) else { return path.clone() };
    let anchors = Anchors::of_curve(curve);
    let mut nodes = anchors.nodes();
    if !anchors.has_handles() {
        return Path::Points(Arc::new(nodes));
    }
    if !wants_spline {
        return Path::Curved(curve.clone());
    }
    for corner in (0..nodes.len()).filter(|&index| anchors.is_corner(index)) {
        nodes.make_corner(corner);
    }
    Path::Edited(Arc::new(nodes))
}
