//! Finds the outlines of a cutting job: the edges of whatever its cuts enclose, however they were drawn.
//!
//! A loop that touches nothing is an outline as it is. All other cuts of a sheet make one plane graph, whatever
//! their layers and colours. Then:
//!
//! 1. `gaps` links each free end to what it nearly meets.
//! 2. `blocks` groups the areas that lie side by side. Spurs enclose nothing, and drop out.
//! 3. `rings` takes each block's rim for an outline, and each loop that `loops` finds to stand apart.
//!    `holding` finds where tabs can tie a block's parts to the sheet.
//! 4. `trace` turns each ring into true curves, and notes which lines cut which section of it.
//! 5. `rests` collects what lies on no outline, such as a shared edge or a spur.

mod blocks;
mod gaps;
mod holding;
mod loops;
mod rests;
mod rings;
mod trace;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use kurbo::Vec2;

pub(super) use gaps::{UNSEEN_GAP, WIDEST_BRIDGE};
pub(super) use rests::Rest;

use crate::geometry::curve::Curve;
use crate::geometry::network::{self, Network};
use crate::model::{Choice, Line, Lines, Role};
use crate::options::Cutter;

/// In radians. Lines that part by less are tangent, and a line that turns by less goes straight on.
const TANGENT: f64 = 0.44;

/// What is found. The lines themselves are not changed yet.
#[derive(Default)]
pub(super) struct Survey {
    pub outlines: Vec<Outline>,
    pub rests: Vec<Rest>,
    /// The lines whose place the sections and the rests take.
    pub replaced: Vec<usize>,
    /// The parts of those that only repeat an outline.
    pub doubled: Vec<Line>,
    /// Those that are no section of a redrawn outline.
    pub bridges: Vec<Line>,
    /// The ends of chosen cuts that meet nothing.
    pub open_ends: Vec<Vec2>,
    /// The chosen open cuts that lie too thick, or too tangled, to tell what they enclose.
    pub unsearched: Vec<usize>,
}

pub(super) struct Outline {
    /// A closed curve, in the style of one of its lines: a chosen one if there is any.
    pub line: Line,
    /// The index of that line.
    pub home: usize,
    /// What is cut in place of the lines along it. Without any, they stay as they were drawn.
    pub sections: Vec<Section>,
    /// The parts in it; none if no cut divides it.
    pub faces: Vec<Face>,
    pub is_bridged: bool,
    /// Whether it is only the space between parts.
    pub is_scrap: bool,
    /// Whether any open line is part of it.
    pub is_in_pieces: bool,
}

impl Outline {
    pub fn area(&self) -> f64 {
        self.line.curve.area().abs()
    }
}

pub(super) struct Section {
    /// The index of the line whose style it has; `None` for a bridge.
    pub line: Option<usize>,
    /// Of the outline's curve. They may go on into a second lap.
    pub segments: Range<usize>,
}

pub(super) struct Face {
    pub edge: Arc<Curve>,
    /// Where its tabs may be.
    pub anchors: Vec<Arc<Curve>>,
}

/// What a survey goes by.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    /// How near lines must be to touch.
    slack: f64,
    /// The widest gap that is closed.
    closes: f64,
    /// Whether every outline is redrawn, since a kerf moves it.
    moves: bool,
    /// Whether an outline whose pieces just miss each other is redrawn as one.
    joins: bool,
    /// Whether a section is cut once, though several lines of one operation run along it.
    once: bool,
}

impl Rules {
    pub fn new(cutter: &Cutter, join: Option<f64>, once: bool) -> Self {
        Self {
            slack: network::slack(cutter.accuracy),
            closes: join.unwrap_or(0.0).max(UNSEEN_GAP),
            moves: cutter.kerf > 0.0,
            joins: join.is_some(),
            once,
        }
    }
}

/// What one of a graph's curves is.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Loop {
        is_anticlockwise: bool,
    },
    Open,
    /// A link that is cut.
    Gap,
    /// A link that stays uncut.
    Bridge,
}

/// The cuts of one sheet that touch each other, with the links across their gaps.
struct Graph<'a> {
    lines: &'a Lines,
    network: Network,
    /// For each curve: its kind, and the index of its line. A link has that of the line which it goes on from.
    kinds: Vec<Kind>,
    homes: Vec<usize>,
    /// For each curve, whether it just misses another's end, or closes such a gap.
    is_loose: Vec<bool>,
    rules: Rules,
}

impl Graph<'_> {
    /// The curves along an edge.
    fn curves_on(&self, edge: usize) -> impl Iterator<Item = usize> {
        self.network.edges[edge].stretches.iter().map(|&stretch| self.network.stretches[stretch].curve)
    }

    fn is_loop(&self, curve: usize) -> bool {
        matches!(self.kinds[curve], Kind::Loop { .. })
    }

    fn is_link(&self, curve: usize) -> bool {
        matches!(self.kinds[curve], Kind::Gap | Kind::Bridge)
    }

    fn is_gap(&self, edge: usize) -> bool {
        self.curves_on(edge).all(|curve| self.kinds[curve] == Kind::Gap)
    }

    fn is_bridge(&self, edge: usize) -> bool {
        self.curves_on(edge).all(|curve| self.kinds[curve] == Kind::Bridge)
    }

    /// The loops along a half-edge that have their inside on its left.
    fn loops_left_of(&self, half: usize) -> impl Iterator<Item = usize> {
        let stretches = self.network.edges[half / 2].stretches.iter().map(|&at| self.network.stretches[at]);
        let inside_left = stretches.filter(move |stretch| {
            self.kinds[stretch.curve] == Kind::Loop { is_anticlockwise: stretch.half == half }
        });
        inside_left.map(|stretch| stretch.curve)
    }

    fn line(&self, curve: usize) -> &Line {
        &self.lines.lines[self.homes[curve]]
    }
}

pub(super) fn survey(lines: &Lines, rules: Rules) -> Survey {
    let mut sheets: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (index, line @ Line { curve, style, .. }) in lines.lines.iter().enumerate() {
        if line.is_cut() && !curve.is_spatial() {
            // What is skipped closes nothing else, but counts for size and place as if it were cut.
            sheets
                .entry((style.level.map(f64::to_bits), style.choice == Choice::Skipped))
                .or_default()
                .push(index);
        }
    }
    let mut survey = Survey::default();
    for sheet in sheets.values() {
        let found = network::members(&lines.curves(sheet), rules.slack, rules.closes.max(WIDEST_BRIDGE));
        let members: Vec<usize> = found.into_iter().map(|at| sheet[at]).collect();
        for &index in sheet.iter().filter(|index| members.binary_search(index).is_err()) {
            survey.add_loop(lines, index, rules);
        }
        survey.add_graph(lines, members, rules);
    }
    survey
}

impl Survey {
    fn add_loop(&mut self, lines: &Lines, home: usize, rules: Rules) {
        let line = Line { role: Role::Outline, ..lines.lines[home].clone() };
        let whole = Section { line: Some(home), segments: 0..line.curve.segment_count() };
        let sections = if rules.moves { vec![whole] } else { Vec::new() };
        self.replaced.extend(rules.moves.then_some(home));
        self.outlines.push(Outline {
            line,
            home,
            sections,
            faces: Vec::new(),
            is_bridged: false,
            is_scrap: false,
            is_in_pieces: false,
        });
    }

    fn add_graph(&mut self, lines: &Lines, mut homes: Vec<usize>, rules: Rules) {
        let mut curves: Vec<Arc<Curve>> =
            homes.iter().map(|&index| lines.lines[index].curve.clone()).collect();
        let kind = |curve: &Arc<Curve>| {
            if curve.is_closed() { Kind::Loop { is_anticlockwise: curve.area() > 0.0 } } else { Kind::Open }
        };
        let mut kinds: Vec<Kind> = curves.iter().map(kind).collect();
        let mut network = Network::new(curves.clone(), rules.slack);
        let ends = gaps::free_ends(&network);
        let links = gaps::links(&network, &ends, rules.closes);
        let (first_link, mut is_loose) = (curves.len(), gaps::are_loose(&curves, rules.slack, rules.closes));
        for link in &links {
            curves.push(Arc::new(Curve::polyline(&link.points, false)));
            kinds.push(if link.is_bridge { Kind::Bridge } else { Kind::Gap });
            is_loose.push(!link.is_bridge);
            homes.push(homes[ends[link.ends[0]].curve]);
        }
        if !links.is_empty() {
            network = Network::new(curves, rules.slack);
        }
        let graph = Graph { lines, network, kinds, homes, is_loose, rules };

        let found = rings::find(&graph);
        let mut is_taken = vec![false; graph.network.stretches.len()];
        let first_outline = self.outlines.len();
        for ring in &found.rings {
            self.outlines.push(trace::outline(&graph, ring, &found.is_apart, &mut is_taken));
        }
        rests::add(&graph, &found, &is_taken, first_outline, self);
        for curve in (0..first_link).filter(|&curve| graph.network.stretches_of(curve).is_empty()) {
            if graph.is_loop(curve) {
                self.add_loop(lines, graph.homes[curve], rules);
            }
        }

        let mut is_open: Vec<bool> = ends.iter().map(|end| !end.is_spur).collect();
        for (curve, link) in (first_link..).zip(&links) {
            if !link.is_bridge || found.encloses(&graph, curve) {
                link.ends.iter().for_each(|&end| is_open[end] = false);
            }
        }
        let is_chosen = |curve: usize| graph.line(curve).style.is_chosen();
        let open = ends.iter().zip(is_open).filter(|(end, is_open)| *is_open && is_chosen(end.curve));
        self.open_ends.extend(open.map(|(end, _)| end.point));
        let unsearched = graph.network.shading.iter().chain(&found.tangled).copied();
        let unsearched = unsearched.filter(|&curve| graph.kinds[curve] == Kind::Open && is_chosen(curve));
        self.unsearched.extend(unsearched.map(|curve| graph.homes[curve]));
    }
}
