//! The order, direction and starting point of each path.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::Arc;

use kurbo::Vec2;

use super::tour::{self, MOST_ENTRIES, Stop};
use super::{Path, Settings, mesh, nesting};
use crate::base::error::{Warning, quoted};
use crate::geometry::vector::Vector;
use crate::options::machine::Pause;
use crate::options::{Format, Order};
use crate::scene::Scene;
use crate::scene::nesting::Nesting;

/// How many joints of a closed path are offered as starts while the order is chosen.
const ENTRIES: usize = MOST_ENTRIES / 2;

/// What is ordered as one: a path, or a mesh of cuts that touch, for which its rim stands.
pub(super) struct Unit {
    pub path: Path,
    /// A mesh's cuts, in the order that they must keep.
    pub trails: Vec<Path>,
}

impl From<Path> for Unit {
    fn from(path: Path) -> Self {
        Self { path, trails: Vec::new() }
    }
}

#[derive(Clone, Copy)]
struct Visit<'a> {
    path: &'a Path,
    /// The joint to start from: an open path's first or last, or any of a closed one.
    joint: usize,
    is_fixed: bool,
}

impl Visit<'_> {
    fn start(&self) -> Vec2 {
        self.path.curve.control(3 * self.joint)
    }

    fn end(&self) -> Vec2 {
        let curve = &self.path.curve;
        if curve.is_closed() { self.start() } else { curve.control(3 * (curve.segment_count() - self.joint)) }
    }

    fn into_path(self) -> Path {
        let curve = match &self.path.curve {
            curve if self.joint == 0 => curve.clone(),
            curve if curve.is_closed() => Arc::new(curve.starting_at(self.joint)),
            curve => Arc::new(curve.reversed()),
        };
        Path { curve, ..*self.path }
    }
}

pub(super) fn arrange(
    mut paths: Vec<Path>,
    scene: &Scene,
    settings: &Settings,
    warnings: &mut Vec<Warning>,
) -> Vec<Path> {
    let (is_cutter, crosses_layers) = (settings.machine.cutter, settings.rules.orders_across_layers);
    let units = |paths: Vec<Path>| match is_cutter && (crosses_layers || settings.once) {
        true => mesh::gather(paths, crosses_layers && !scene.stacked, settings.accuracy),
        false => paths.into_iter().map(Unit::from).collect(),
    };
    if settings.order == Order::Keep {
        if settings.format == Format::Svg && !crosses_layers {
            // Each layer is one group.
            paths.sort_by_key(|path| path.style.layer);
        } else if is_cutter && settings.is_for_machine() {
            warnings.extend(kept_outline_first(&units(paths.clone())));
        }
        return paths;
    }
    let units = units(paths);
    let nesting = is_cutter.then(|| nesting(units.iter().map(|unit| &unit.path)));
    let mut turns = turns(&units, settings);
    match &nesting {
        Some(nesting) if crosses_layers => take_inner_first(&mut turns, &units, nesting, scene.stacked),
        Some(nesting) => warnings.extend(earlier_layer_frees(&units, nesting, scene)),
        None => {}
    }
    let mut sorted: Vec<usize> = (0..units.len()).collect();
    sorted.sort_by_key(|&unit| turns[unit]);
    let mut visits: Vec<Visit> = Vec::with_capacity(units.len());
    for batch in sorted.chunk_by(|&a, &b| turns[a] == turns[b]) {
        let home = visits.last().map_or(Vec2::ZERO, Visit::end);
        let stops: Vec<Stop> = batch.iter().map(|&unit| stop(&units[unit])).collect();
        let mut route: Vec<(usize, usize)> =
            tour::shortest(&stops, home).into_iter().map(|(stop, joint)| (batch[stop], joint)).collect();
        if let Some(nesting) = &nesting {
            route = hold_outlines_back(route, nesting);
        }
        for (Unit { path, trails }, joint) in route.into_iter().map(|(unit, joint)| (&units[unit], joint)) {
            visits.extend(trails.is_empty().then_some(Visit { path, joint, is_fixed: false }));
            visits.extend(trails.iter().map(|path| Visit { path, joint: 0, is_fixed: true }));
        }
    }
    choose_starts(&mut visits);
    visits.into_iter().map(Visit::into_path).collect()
}

/// When a unit is drawn. Units of one turn come in the order of least travel.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    sheet: usize,
    is_cut: bool,
    /// How many more rounds through the layers and colours must follow this one.
    rounds_left: Reverse<usize>,
    /// The layer, and its first unit of this colour.
    tool: (usize, usize),
}

/// Layers in turn, and within each its colours, where a colour may mean another tool.
fn turns(units: &[Unit], settings: &Settings) -> Vec<Turn> {
    let by_colour = if settings.rules.orders_across_layers {
        settings.format != Format::Gcode || settings.machine.pause == Pause::Colour
    } else {
        !settings.machine.cutter
    };
    let mut first_seen = HashMap::new();
    let turn = |(index, Unit { path: Path { style, .. }, .. }): (usize, &Unit)| {
        let first = *first_seen.entry((style.layer, style.colour.filter(|_| by_colour))).or_insert(index);
        Turn { tool: (style.layer, first), ..Turn::default() }
    };
    units.iter().enumerate().map(turn).collect()
}

/// Engraving goes before every cut, and a cut a round before an outline of an earlier layer or colour around it.
fn take_inner_first(turns: &mut [Turn], units: &[Unit], nesting: &Nesting, stacked: bool) {
    let everything = (0..units.len()).map(|unit| (unit, 0)).collect();
    for (unit, _) in hold_outlines_back(everything, nesting).into_iter().rev() {
        let Path { style, setting, .. } = &units[unit].path;
        let rounds =
            |&outer: &usize| turns[outer].rounds_left.0 + usize::from(turns[outer].tool < turns[unit].tool);
        let rounds_left =
            nesting.containers[unit].iter().filter(|_| setting.cut).map(rounds).max().unwrap_or(0);
        let sheet = if stacked { style.layer } else { 0 };
        turns[unit] = Turn { sheet, is_cut: setting.cut, rounds_left: Reverse(rounds_left), ..turns[unit] };
    }
}

fn stop(unit: &Unit) -> Stop {
    let (curve, count) = (&unit.path.curve, unit.path.curve.segment_count());
    let entry = |joint: usize| (joint, curve.control(3 * joint));
    match unit.trails.first() {
        Some(first) => Stop::Loop(vec![(0, first.curve.start())]),
        None if curve.is_closed() => {
            Stop::Loop((0..count).step_by(count.div_ceil(ENTRIES)).map(entry).collect())
        }
        None => Stop::Line([entry(0), entry(count)]),
    }
}

/// Holds each closed path of a route of units and joints back until everything inside it is done.
fn hold_outlines_back(route: Vec<(usize, usize)>, nesting: &Nesting) -> Vec<(usize, usize)> {
    // For each unit of the route: how many wait inside it, and its starting joint once its turn has come.
    let mut waiting: HashMap<usize, (usize, Option<usize>)> =
        route.iter().map(|&(index, _)| (index, (0, None))).collect();
    for &outer in route.iter().flat_map(|&(index, _)| &nesting.containers[index]) {
        waiting.entry(outer).and_modify(|(inside, _)| *inside += 1);
    }
    let mut ordered = Vec::with_capacity(route.len());
    for (index, joint) in route {
        waiting.entry(index).and_modify(|(_, turn)| *turn = Some(joint));
        let mut ready = vec![index];
        while let Some(index) = ready.pop() {
            if let Some(&(0, Some(joint))) = waiting.get(&index) {
                waiting.remove(&index);
                ordered.push((index, joint));
                for &outer in &nesting.containers[index] {
                    waiting.entry(outer).and_modify(|(inside, _)| *inside -= 1);
                    ready.push(outer);
                }
            }
        }
    }
    ordered
}

/// Each unit with each outline directly around it.
fn inner_and_outer(nesting: &Nesting) -> impl Iterator<Item = (usize, usize)> {
    let containers = nesting.containers.iter().enumerate();
    containers.flat_map(|(inner, outers)| outers.iter().map(move |&outer| (inner, outer)))
}

fn kept_outline_first(units: &[Unit]) -> Option<Warning> {
    let nesting = nesting(units.iter().map(|unit| &unit.path));
    let (inner, _) = inner_and_outer(&nesting).find(|(inner, outer)| inner > outer)?;
    let Vec2 { x, y } = units[inner].path.curve.start();
    Some(Warning::geometry(format!(
        "--order keep cuts an outline before the path inside it at {x:.1},{y:.1}, so the part may fall out first; \
         --order travel takes inner paths first"
    )))
}

fn earlier_layer_frees(units: &[Unit], nesting: &Nesting, scene: &Scene) -> Option<Warning> {
    let layer = |unit: usize| units[unit].path.style.layer;
    let (inner, outer) = inner_and_outer(nesting).find(|&(inner, outer)| layer(inner) > layer(outer))?;
    Some(Warning::geometry(format!(
        "layer {} has paths inside an outline of the earlier layer {}, which may cut them loose first; use fairline \
         cut, put that layer last, or give it cut = false in the profile if it is only engraved",
        quoted(&scene.layers[layer(inner)].name),
        quoted(&scene.layers[layer(outer)].name)
    )))
}

/// Starts each closed path at the joint that is least out of the way.
fn choose_starts(visits: &mut [Visit]) {
    for index in 0..visits.len() {
        let curve = &visits[index].path.curve;
        if curve.is_closed() && !visits[index].is_fixed {
            let before = index.checked_sub(1).map_or(Vec2::ZERO, |before| visits[before].end());
            let after = visits.get(index + 1).map(Visit::start);
            let detour = |joint: usize| {
                let point: Vec2 = curve.control(3 * joint);
                ((point - before).norm() + after.map_or(0.0, |after| (after - point).norm()), joint)
            };
            let least = (0..curve.segment_count()).map(detour).min_by(|a, b| a.0.total_cmp(&b.0));
            visits[index].joint = least.map_or(0, |(_, joint)| joint);
        }
    }
}
