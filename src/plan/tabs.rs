//! Tabs: short uncut bridges that hold each part in its sheet.
//!
//! They are placed once, on the whole outlines of the whole job. Each file then leaves them out of every cut that
//! runs through one, since a neighbour's cut along a shared edge would sever it otherwise.

use std::collections::BTreeMap;
use std::sync::Arc;

use kurbo::Vec2;

use crate::base::error::{Warning, counted};
use crate::geometry::curve::{Curve, Measure, Ruler};
use crate::geometry::index::{Points, around};
use crate::geometry::overlap::twins;
use crate::geometry::vector::Vector;
use crate::model::{Choice, Cutout, Line, Lines, Role};
use crate::options::Cutter;

/// The most of an outline that its tabs may take up.
const MOST_SHARE: f64 = 0.5;
/// In millimetres. A tab on a tighter bend is as hard to trim as one on a corner.
const TIGHT_RADIUS: f64 = 2.0;
/// In millimetres. A cut this near a tab would sever it, or weaken it if it ends there.
const NEAR: f64 = 0.1;
/// How many turns of the evenly spread tabs round the outline are tried.
const PHASES: usize = 16;
/// How far a tab may slide from its even place, in gaps between tabs. Under a half, so that tabs never meet.
const SLIDE: f64 = 0.25;
/// How many places are tried on each side of the even one.
const STEPS: i32 = 4;
/// What sliding a millimetre costs, against a millimetre more to the nearest corner.
const SLIDE_COST: f64 = 0.5;

/// The cosine of the widest angle by which a line can miss a tab that it runs into.
const STRAIGHT_AHEAD: f64 = 0.9;

/// Curves, each after the index of the line that it is a piece of.
type Pieces = Vec<(usize, Arc<Curve>)>;

/// Where a job's tabs are.
#[derive(Debug, Default)]
pub(crate) struct TabPlaces {
    /// The level of each. Slices lie on top of each other, and share no tabs.
    levels: Vec<Option<f64>>,
    /// The middle of each, by its number.
    index: Points,
    /// The length of cut that each leaves out.
    gap: f64,
    accuracy: f64,
    pub warning: Option<Warning>,
}

impl TabPlaces {
    pub fn new(lines: &Lines, cutter: Option<&Cutter>) -> Self {
        let Some(&Cutter { tabs, kerf, accuracy, .. }) = cutter.filter(|cutter| cutter.tabs.count > 0) else {
            return Self::default();
        };
        // The beam burns half the kerf beyond each end of a cut.
        let (wanted, gap) = (tabs.count as usize, tabs.width + kerf);
        let needs_tabs = |Cutout { edge, is_bridged, .. }: &&Cutout| {
            edge.role == Role::Outline && edge.style.choice != Choice::Skipped && !is_bridged
        };
        let open = lines.lines.iter().filter(|line| line.is_cut() && !line.curve.is_closed());
        let ends =
            Points::new(&open.flat_map(|line| [line.curve.start(), line.curve.end()]).collect::<Vec<_>>());
        let parts: Vec<&Cutout> = lines.cutouts.iter().filter(needs_tabs).collect();
        let (mut places, mut levels, mut small) = (Vec::new(), Vec::new(), 0);
        for sheet in parts.chunk_by(|a, b| a.edge.style.level == b.edge.style.level) {
            // An outline that is drawn twice gets one set of tabs.
            let are_twins = twins(&sheet.iter().map(|part| &*part.edge.curve).collect::<Vec<_>>(), accuracy);
            for (part, _) in sheet.iter().zip(are_twins).filter(|&(_, is_twin)| !is_twin) {
                let Line { curve, style, .. } = &part.edge;
                let ruler = Ruler::new(curve, Measure::Length);
                let count = wanted.min((MOST_SHARE * ruler.length() / gap) as usize);
                small += usize::from(count < wanted && style.is_chosen());
                for distance in spread(
                    count,
                    &corners(curve, &ruler, &ends.on(curve, NEAR + lines.kerf / 2.0)),
                    ruler.length(),
                ) {
                    let (segment, t) = ruler.locate(distance);
                    let middle = curve.exact_segment(segment).point(t);
                    places.push((levels.len(), middle));
                    // The kerf has moved the cut, unless a neighbour shares it here.
                    if part.is_as_drawn && lines.kerf > 0.0 {
                        let along = curve.cubic::<Vec2>(segment).velocity(t).unit().unwrap_or_default();
                        places.push((levels.len(), middle - along.turn_90() * (lines.kerf / 2.0)));
                    }
                    levels.push(style.level);
                }
            }
        }
        let (parts, tabs) = (counted(small, "small part"), counted(wanted, "tab"));
        let warning = if lines.cutouts.iter().any(|cutout| cutout.edge.style.is_chosen()) {
            (small > 0).then(|| format!("{parts} had no room for {tabs} of this width, and got fewer"))
        } else {
            Some("there are no tabs, since the cuts enclose nothing".to_owned())
        };
        let (index, warning) = (Points::numbered(places.into_iter()), warning.map(Warning::geometry));
        Self { levels, index, gap, accuracy, warning }
    }

    /// What is left of the lines, and the tabs that part them, by number.
    pub(super) fn leave_out(&self, lines: &[Line]) -> (Pieces, BTreeMap<usize, Vec2>) {
        let (mut pieces, mut used) = (Vec::with_capacity(lines.len()), BTreeMap::new());
        for (index, line) in lines.iter().enumerate() {
            let may_cross = !self.levels.is_empty() && line.is_cut() && !line.curve.is_spatial();
            // Twice the accuracy: an edge that stands for a neighbour's may be one off, and so may its cubics.
            let reach = NEAR.max(2.0 * self.accuracy);
            let mut found = if may_cross { self.index.on(&line.curve, reach) } else { Vec::new() };
            found.retain(|&(_, tab)| self.levels[tab] == line.style.level);
            let ahead = if may_cross { self.ahead_of(line) } else { [None; 2] };
            if found.is_empty() && ahead == [None; 2] {
                pieces.push((index, line.curve.clone()));
            } else {
                used.extend(found.iter().map(|&(place, tab)| (tab, line.curve.point_at(place))));
                pieces
                    .extend(self.between(&line.curve, &found, ahead).into_iter().map(|piece| (index, piece)));
            }
        }
        (pieces, used)
    }

    /// For the start and the end of an open line, how far beyond it the middle of a tab is, if it ends within one.
    fn ahead_of(&self, Line { curve, style, .. }: &Line) -> [Option<f64>; 2] {
        let last = curve.cubic::<Vec2>(curve.segment_count() - 1);
        [curve.cubic::<Vec2>(0).reversed(), last].map(|cubic| {
            let (end, onward) = (cubic.0[3], cubic.end_direction().filter(|_| !curve.is_closed())?);
            let near = self
                .index
                .within(around(end, self.gap / 2.0))
                .filter(|&(tab, _)| self.levels[tab] == style.level);
            let mut ways = near.map(|(_, middle)| middle - end);
            ways.find(|way| way.norm() < self.gap / 2.0 && way.dot(onward) > STRAIGHT_AHEAD * way.norm())
                .map(Vector::norm)
        })
    }

    /// The parts of a curve between the tabs that were found on it, and `ahead` of its ends.
    fn between(&self, curve: &Curve, found: &[(f64, usize)], ahead: [Option<f64>; 2]) -> Vec<Arc<Curve>> {
        let ruler = Ruler::new(curve, Measure::Length);
        let (half, length) = (self.gap / 2.0, ruler.length());
        let mut middles: Vec<f64> = found.iter().map(|&(place, _)| ruler.distance(place)).collect();
        if curve.is_closed() {
            middles.push(middles[0] + length);
        } else {
            middles.insert(0, -ahead[0].unwrap_or(half));
            middles.push(length + ahead[1].unwrap_or(half));
        }
        let mut parts = Vec::new();
        for pair in middles.windows(2) {
            let (from, to) = (pair[0] + half, pair[1] - half);
            if to - from > self.accuracy {
                let to = if curve.is_closed() { to } else { to.min(length) };
                parts.push(Arc::new(curve.part(ruler.place(from), ruler.place(to))));
            }
        }
        parts
    }
}

/// The distances of the corners, tight bends and `junctions`, in order, with the last before and the first after the lap.
fn corners(curve: &Curve, ruler: &Ruler, junctions: &[(f64, usize)]) -> Vec<f64> {
    let mut found: Vec<f64> = junctions.iter().map(|&(place, _)| ruler.distance(place)).collect();
    for (joint, (ends, cubic)) in ruler.joints.windows(2).zip(curve.cubics::<Vec2>()).enumerate() {
        let turn =
            cubic.start_direction().zip(cubic.end_direction()).map_or(0.0, |(from, to)| from.angle_to(to));
        found.extend(curve.turns_sharply(joint).then_some(ends[0]));
        found.extend((ends[1] - ends[0] < TIGHT_RADIUS * turn).then_some(ends[0].midpoint(ends[1])));
    }
    found.sort_by(f64::total_cmp);
    if let (Some(&first), Some(&last)) = (found.first(), found.last()) {
        found.insert(0, last - ruler.length());
        found.push(first + ruler.length());
    }
    found
}

/// `count` distances round a loop, as even and as far from the corners as they can be.
fn spread(count: usize, corners: &[f64], length: f64) -> Vec<f64> {
    let spacing = length / count as f64;
    // The way back to the corner before a place, and on to the one after it.
    let room = |distance: f64| {
        let distance = distance.rem_euclid(length);
        let after =
            corners.partition_point(|&corner| corner <= distance).min(corners.len().saturating_sub(1));
        match after {
            0 => (0.0, 0.0),
            _ => (distance - corners[after - 1], corners[after] - distance),
        }
    };
    let best_near = |even: f64| {
        let steps = (-STEPS..=STEPS).map(|step| even + SLIDE * spacing * f64::from(step) / f64::from(STEPS));
        let with_middles = steps.flat_map(|place| [place, place + (room(place).1 - room(place).0) / 2.0]);
        let near = with_middles.filter(|place| (place - even).abs() <= SLIDE * spacing);
        let merits =
            near.map(|place| (room(place).0.min(room(place).1) - SLIDE_COST * (place - even).abs(), place));
        merits.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, even))
    };
    let trial = |phase: usize| -> Vec<(f64, f64)> {
        (0..count).map(|tab| best_near(spacing * (tab as f64 + phase as f64 / PHASES as f64))).collect()
    };
    let worst = |tabs: &Vec<(f64, f64)>| tabs.iter().map(|&(merit, _)| merit).fold(f64::MAX, f64::min);
    let best = (0..PHASES).rev().map(trial).max_by(|a, b| worst(a).total_cmp(&worst(b)));
    best.into_iter().flatten().map(|(_, place)| place.rem_euclid(length)).collect()
}
