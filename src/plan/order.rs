//! The order, direction and starting point of each line.
//!
//! Lines fall into turns, such as one for each layer and pen, and each turn is routed for the least travel. On a
//! cutter, a closed cut is then held back until all that lies inside it is done, so that nothing falls out early.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

use kurbo::Vec2;

use super::Settings;
use super::mesh::{self, Meshes};
use super::tour::{self, MOST_ENTRIES, Stop};
use crate::base::error::{Warning, quoted};
use crate::base::progress;
use crate::base::sort::Sort;
use crate::geometry::curve::Curve;
use crate::geometry::vector::Vector;
use crate::model::{Header, Line, Lines, Nesting, Selection, Style};
use crate::options::machine::Pause;
use crate::options::{Format, Order};

/// How many joints of a closed line are offered as starts while the order is chosen.
const ENTRIES: usize = MOST_ENTRIES / 2;

/// Each line's index, and the joint that it starts from: an open line's first or last, or any of a closed one.
type Route = Vec<(usize, usize)>;

/// Lines in the order that they are drawn. Each is turned only when it is asked for, which saves a copy of them all.
pub(super) struct Arranged<'a> {
    lines: Cow<'a, [Line]>,
    route: Route,
}

impl Arranged<'_> {
    pub fn len(&self) -> usize {
        self.route.len()
    }

    /// Each in its direction, and from its start.
    pub fn lines(&self, steps: Range<usize>) -> impl Iterator<Item = Line> {
        let route = &self.route[steps];
        // The route leaps about in memory. Touching its curves in one go lets those waits overlap.
        std::hint::black_box(route.iter().map(|&(index, _)| self.lines[index].curve.start().x).sum::<f64>());
        route.iter().map(|&(index, joint)| match &self.lines[index] {
            line if joint == 0 => line.clone(),
            line if line.curve.is_closed() => line.with(line.curve.starting_at(joint)),
            line => line.with(line.curve.reversed()),
        })
    }

    /// Keeps the order of lines whose keys are equal.
    pub fn group_by(&mut self, key: fn(Style) -> usize) {
        self.route.order_by_key(|&(index, _)| key(self.lines[index].style));
    }
}

pub(super) fn arrange<'a>(
    selection: &'a Selection,
    settings: &Settings,
    warnings: &mut Vec<Warning>,
) -> Arranged<'a> {
    let (whole, header, lines) = (&*selection.whole, &selection.whole.header, selection.to_slice());
    let (is_cutter, across_layers) = (settings.machine.cutter, settings.rules.orders_across_layers);
    if settings.order == Order::Keep {
        let mut kept = Arranged { route: (0..lines.len()).map(|index| (index, 0)).collect(), lines };
        if settings.format == Format::Svg && !across_layers {
            // Each layer is one group.
            kept.group_by(|style| style.layer);
        } else if is_cutter && settings.is_for_machine() {
            warnings.extend(kept_outline_first(&mesh::gather(kept.lines.clone(), whole, settings).0));
        }
        return kept;
    }
    progress::begin("ordering", 0);
    let (lines, meshes) = mesh::gather(lines, whole, settings);
    let nesting = is_cutter.then(|| Nesting::of(&*lines));
    let mut turns = turns(&lines, header, settings);
    match &nesting {
        Some(nesting) if across_layers => take_inner_first(&mut turns, &lines, nesting, header.is_stacked),
        Some(nesting) => warnings.extend(earlier_layer_frees(&lines, nesting, header)),
        None => {}
    }
    let mut sorted: Vec<usize> = (0..lines.len()).collect();
    sorted.order_by_key(|&index| turns[index]);
    let mut route = Route::with_capacity(lines.len());
    progress::begin("ordering", tour::STEPS * lines.len());
    for turn in sorted.chunk_by(|&a, &b| turns[a] == turns[b]) {
        let home = route.last().map_or(Vec2::ZERO, |&last| ends(last, &lines, &meshes)[1]);
        let stops: Vec<Stop> = turn.iter().map(|&index| stop(index, &lines, &meshes, whole)).collect();
        let shortest = tour::shortest(&stops, home).into_iter().map(|(stop, joint)| (turn[stop], joint));
        match &nesting {
            Some(nesting) => route.extend(hold_outlines_back(shortest.collect(), nesting)),
            None => route.extend(shortest),
        }
    }
    follow(route, lines, meshes)
}

/// When a line is drawn. Lines of one turn come in the order of least travel.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    sheet: usize,
    is_cut: bool,
    /// How many more rounds through the layers and colours must follow this one.
    rounds_left: Reverse<usize>,
    /// The layer, and its first line of this colour.
    tool: (usize, usize),
}

/// Layers in turn, and within each its colours, where a colour may mean another tool.
fn turns(lines: &[Line], header: &Header, settings: &Settings) -> Vec<Turn> {
    let by_colour = if settings.rules.orders_across_layers {
        settings.format != Format::Gcode || settings.machine.pause == Pause::Colour
    } else {
        !settings.machine.cutter
    };
    let (mut turns, mut first_seen) = (Vec::with_capacity(lines.len()), HashMap::new());
    for alike in lines.chunk_by(|a, b| a.style == b.style) {
        let (layer, colour) = (settings.layer_of(alike[0].style, header), alike[0].style.colour);
        let first = *first_seen.entry((layer, colour.filter(|_| by_colour))).or_insert(turns.len());
        turns.resize(turns.len() + alike.len(), Turn { tool: (layer, first), ..Turn::default() });
    }
    turns
}

/// Engraving goes before every cut, and a cut a round before an outline of an earlier layer or colour around it.
fn take_inner_first(turns: &mut [Turn], lines: &[Line], nesting: &Nesting, is_stacked: bool) {
    let inner_first = hold_outlines_back((0..lines.len()).map(|index| (index, 0)).collect(), nesting);
    for (index, _) in inner_first.into_iter().rev() {
        let (line, tool) = (&lines[index], turns[index].tool);
        let around = nesting.containers[index].iter().map(|&outer| turns[outer]);
        let rounds = around.map(|outer| outer.rounds_left.0 + usize::from(outer.tool < tool)).max();
        let rounds_left = Reverse(if line.is_cut() { rounds.unwrap_or(0) } else { 0 });
        let sheet = if is_stacked { line.style.layer } else { 0 };
        turns[index] = Turn { sheet, is_cut: line.is_cut(), rounds_left, tool };
    }
}

fn stop(index: usize, lines: &[Line], meshes: &Meshes, whole: &Lines) -> Stop {
    let (curve, count) = (&lines[index].curve, lines[index].curve.segment_count());
    let entry = |joint: usize| (joint, curve.control(3 * joint));
    if let Some(trails) = meshes.get(&index) {
        Stop::Loop(vec![(0, trails[0].curve.start())])
    } else if curve.is_closed() {
        Stop::Loop((0..count).step_by(count.div_ceil(ENTRIES)).map(entry).collect())
    } else if whole.keeps_direction(&lines[index]) {
        Stop::Loop(vec![entry(0)])
    } else {
        Stop::Line([entry(0), entry(count)])
    }
}

/// Where the tool goes down for one step of a route, and where it comes up.
fn ends((index, joint): (usize, usize), lines: &[Line], meshes: &Meshes) -> [Vec2; 2] {
    if let Some(trails) = meshes.get(&index) {
        return [trails[0].curve.start(), trails[trails.len() - 1].curve.end()];
    }
    let curve = &lines[index].curve;
    let last = if curve.is_closed() { joint } else { curve.segment_count() - joint };
    [curve.control(3 * joint), curve.control(3 * last)]
}

/// Starts each closed line wherever is least out of the way, and puts each mesh's cuts in the place of its rim.
fn follow(mut route: Route, mut lines: Cow<[Line]>, mut meshes: Meshes) -> Arranged {
    for step in 0..route.len() {
        let index = route[step].0;
        if lines[index].curve.is_closed() && !meshes.contains_key(&index) {
            let before =
                step.checked_sub(1).map_or(Vec2::ZERO, |before| ends(route[before], &lines, &meshes)[1]);
            let after = route.get(step + 1).map(|&next| ends(next, &lines, &meshes)[0]);
            route[step].1 = handiest_joint(&lines[index].curve, before, after);
        }
    }
    if meshes.is_empty() {
        return Arranged { lines, route };
    }
    let mut whole_route = Route::with_capacity(route.len());
    for step in route {
        if let Some(trails) = meshes.remove(&step.0) {
            whole_route.extend((0..trails.len()).map(|trail| (lines.len() + trail, 0)));
            lines.to_mut().extend(trails);
        } else {
            whole_route.push(step);
        }
    }
    Arranged { lines, route: whole_route }
}

fn handiest_joint(curve: &Curve, before: Vec2, after: Option<Vec2>) -> usize {
    let detours = (0..curve.segment_count()).map(|joint| {
        let point: Vec2 = curve.control(3 * joint);
        ((point - before).norm() + after.map_or(0.0, |after| (after - point).norm()), joint)
    });
    detours.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, joint)| joint)
}

/// Holds each closed line of a route back until everything inside it is done.
fn hold_outlines_back(route: Route, nesting: &Nesting) -> Route {
    // For each line of the route: how many wait inside it, and its starting joint once its turn has come.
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

fn kept_outline_first(lines: &[Line]) -> Option<Warning> {
    let (inner, _) = Nesting::of(lines).pairs().find(|(inner, outer)| inner > outer)?;
    let Vec2 { x, y } = lines[inner].curve.start();
    Some(Warning::geometry(format!(
        "--order keep cuts an outline before the path inside it at {x:.1},{y:.1}, so the part may fall out first; \
         --order travel takes inner paths first"
    )).advising_value("order", "travel"))
}

fn earlier_layer_frees(lines: &[Line], nesting: &Nesting, header: &Header) -> Option<Warning> {
    let mut layers =
        nesting.pairs().map(|(inner, outer)| (lines[inner].style.layer, lines[outer].style.layer));
    let (inner, outer) = layers.find(|(inner, outer)| inner > outer)?;
    Some(Warning::geometry(format!(
        "layer {} has paths inside an outline of the earlier layer {}, which may cut them loose first; use fairline \
         cut, put that layer last, or give it cut = false in the profile if it is only engraved",
        quoted(&header.layers[inner].name),
        quoted(&header.layers[outer].name)
    )))
}
