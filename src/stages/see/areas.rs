//! Which areas `--hatch` fills with lines, and which it leaves blank.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use super::crop::Page;
use super::fills::{Filled, Fills};
use super::paper;
use super::view::View;
use crate::base::colour::Colour;
use crate::base::error::{Warning, counted};
use crate::base::parallel;
use crate::geometry::chains::{self, Junctions};
use crate::geometry::curve::Curve;
use crate::geometry::region::FillRule;
use crate::model::{Area, FillKind, Report};
use crate::stages::Settings;

pub(super) struct Areas {
    /// Each with its depth, and cropped to its page.
    pub inked: Vec<(usize, Area)>,
    /// The depths of the fills that stay blank, and so cover the lines of every colour.
    pub blank: HashSet<usize>,
}

pub(super) fn find(view: &View, fills: &Fills, how: &Settings, report: &mut Report) -> Areas {
    let white = if how.options.hide { view.header.paper() } else { Colour::WHITE };
    let (mut inked, mut blank, mut missed) = (Vec::new(), HashSet::new(), 0);
    for (depth, Filled { area, .. }) in fills.all() {
        let has_paper = view.header.files[view.drawn[depth].source.file].has_paper;
        if area.kind == FillKind::Paper {
            blank.insert(depth);
        } else if has_paper && area.style.colour == Some(white) && !paper::names(&how.options.only, white) {
            blank.insert(depth);
            missed += usize::from(area.style.is_chosen());
        } else {
            inked.push((depth, area.clone()));
        }
    }
    if missed > 0 {
        let shapes = counted(missed, "shape");
        report.warn(Warning::left_out(format!("--hatch leaves white fills blank: {shapes}")));
    }
    inked.extend(unfilled(view, fills, how));
    let pages = Page::of_each(&view.header, how);
    parallel::parts_mut(&mut inked, 1, &|_, areas| {
        for (depth, area) in areas {
            if let Some(page) = &pages[view.drawn[*depth].source.file]
                && area.rings.iter().any(|ring| page.is_overrun(ring.bounds()))
            {
                area.clip(&page.region, how.input_error());
            }
        }
    });
    Areas { inked, blank }
}

/// In a file that need not state its fills, and has none, each layer's loops are one area with its holes.
fn unfilled(view: &View, fills: &Fills, how: &Settings) -> Vec<(usize, Area)> {
    let has_fills: HashSet<usize> = fills.all().map(|(depth, _)| view.drawn[depth].source.file).collect();
    // Each operation's first depth, and its curves.
    let mut operations: BTreeMap<_, (usize, Vec<Arc<Curve>>)> = BTreeMap::new();
    for (depth, drawn) in view.drawn.iter().enumerate() {
        if !view.header.files[drawn.source.file].states_fills && !has_fills.contains(&drawn.source.file) {
            let operation = view.header.operation(drawn.style);
            operations.entry(operation).or_insert((depth, Vec::new())).1.extend_from_slice(&drawn.curves);
        }
    }
    let mut found: Vec<_> =
        operations.into_values().map(|(depth, curves)| (depth, loops(curves, how))).collect();
    found.sort_by_key(|&(depth, _)| depth);
    let mut layers = BTreeMap::new();
    for (depth, rings) in found.into_iter().filter(|(_, rings)| !rings.is_empty()) {
        let (style, rule) = (view.drawn[depth].style, FillRule::EvenOdd);
        let empty = Area { rings: Vec::new(), rule, style, is_opaque: false, kind: FillKind::Plain };
        layers.entry((style.layer, style.choice)).or_insert((depth, empty)).1.rings.extend(rings);
    }
    layers.into_values().collect()
}

/// The closed curves, and those that `--join` makes of the open ones.
fn loops(curves: Vec<Arc<Curve>>, how: &Settings) -> Vec<Arc<Curve>> {
    let (mut closed, open): (Vec<_>, Vec<_>) = curves.into_iter().partition(|curve| curve.is_closed());
    if let Some(distance) = how.join {
        let open: Vec<&Curve> = open.iter().map(|curve| &**curve).collect();
        let chains = chains::of_curves(&open, distance / how.scale, Junctions::Straightest);
        closed.extend(chains.iter().filter(|chain| chain.closed).map(|chain| chain.curve(&open).into()));
    }
    closed
}
