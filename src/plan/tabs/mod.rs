//! Tabs: short uncut bridges that hold each part in its sheet.
//!
//! They are placed once, on the whole outlines of the whole job. Each file then leaves them out of every cut that
//! runs through one, since a neighbour's cut along a shared edge would sever it otherwise.

mod spread;

use std::collections::BTreeMap;
use std::sync::Arc;

use kurbo::Vec2;

use crate::base::error::{Warning, counted};
use crate::base::parallel;
use crate::base::sort::Sort;
use crate::geometry::curve::{Curve, Measure, Ruler};
use crate::geometry::index::{Points, around};
use crate::geometry::overlap::twins;
use crate::geometry::vector::Vector;
use crate::model::{Choice, Cutout, Line, Lines};
use crate::options::Cutter;

/// In millimetres. A cut that leaves less than this of the waste beside a tab severs it.
const LEAST_WASTE: f64 = 0.15;

/// Where a job's tabs are.
#[derive(Debug, Default)]
pub(crate) struct TabPlaces {
    middles: Vec<Vec2>,
    /// The level of each. Slices lie on top of each other, and share no tabs.
    levels: Vec<Option<f64>>,
    index: Points,
    /// The length of cut that each leaves out.
    gap: f64,
    /// A cut this near a tab spares it.
    reach: f64,
    accuracy: f64,
    pub warning: Option<Warning>,
}

impl TabPlaces {
    pub fn new(lines: &Lines, cutter: Option<&Cutter>) -> Self {
        let Some(&Cutter { tabs, kerf, accuracy, .. }) = cutter.filter(|cutter| cutter.tabs.count > 0) else {
            return Self::default();
        };
        // The beam burns half the kerf beyond each end of a cut.
        let (wanted, gap) = (tabs.count as usize, tabs.width + kerf.max(lines.kerf));
        // Twice the accuracy: an edge that stands for a neighbour's may be one off, and so may its cubics.
        let reach = kerf.max(lines.kerf) + LEAST_WASTE.max(2.0 * accuracy);
        let open = lines.lines.iter().filter(|line| line.is_cut() && !line.curve.is_closed());
        let ends =
            Points::new(&open.flat_map(|line| [line.curve.start(), line.curve.end()]).collect::<Vec<_>>());
        let junctions = |curve: &Curve| ends.on(curve, reach).into_iter().map(|(place, _)| place).collect();
        let needs_tabs =
            |part: &&Cutout| !part.anchors.is_empty() && part.edge.style.choice != Choice::Skipped;
        let parts: Vec<&Cutout> = lines.cutouts.iter().filter(needs_tabs).collect();
        let (mut middles, mut levels, mut small) = (Vec::new(), Vec::new(), 0);
        for sheet in parts.chunk_by(|a, b| a.edge.style.level == b.edge.style.level) {
            // An outline that is drawn twice gets one set of tabs.
            let are_twins = twins(&sheet.iter().map(|part| &*part.edge.curve).collect::<Vec<_>>(), accuracy);
            let distinct: Vec<&Cutout> =
                sheet.iter().zip(are_twins).filter(|found| !found.1).map(|found| *found.0).collect();
            let found =
                parallel::map(&distinct, |part| spread::middles(&part.anchors, wanted, gap, &junctions));
            for (part, own) in distinct.iter().zip(found) {
                small += usize::from(own.len() < wanted && part.edge.style.is_chosen());
                middles.extend(own);
                levels.resize(middles.len(), part.edge.style.level);
            }
        }
        let (parts, tabs) = (counted(small, "small part"), counted(wanted, "tab"));
        let warning = if lines.cutouts.iter().any(|cutout| cutout.edge.style.is_chosen()) {
            (small > 0).then(|| format!("{parts} had no room for {tabs} of this width, and got fewer"))
        } else {
            Some("there are no tabs, since the cuts enclose nothing".to_owned())
        };
        let (index, warning) = (Points::new(&middles), warning.map(Warning::geometry));
        Self { middles, levels, index, gap, reach, accuracy, warning }
    }

    /// What is left of a line. The tabs that part it are added to `used`, by number.
    pub(super) fn leave_out(&self, line: &Line, used: &mut BTreeMap<usize, Vec2>) -> Vec<Arc<Curve>> {
        let may_cross = !self.middles.is_empty() && line.is_cut() && !line.curve.is_spatial();
        let found = if may_cross { self.along(line) } else { Vec::new() };
        used.extend(found.iter().map(|&(_, tab)| (tab, self.middles[tab])));
        if found.is_empty() { vec![line.curve.clone()] } else { self.between(&line.curve, &found) }
    }

    /// The tabs that a line runs through, each after its distance along the line, in order. That is beyond an end if
    /// the line stops within the tab.
    #[inline(never)]
    fn along(&self, Line { curve, style, .. }: &Line) -> Vec<(f64, usize)> {
        let (half, last) = (self.gap / 2.0, curve.segment_count() - 1);
        let mut beyond = Vec::new();
        for (is_end, cubic) in [(false, curve.cubic::<Vec2>(0).reversed()), (true, curve.cubic(last))] {
            let Some(onward) = cubic.end_direction().filter(|_| !curve.is_closed()) else { continue };
            for (tab, middle) in self.index.within(around(cubic.0[3], half + self.reach)) {
                let (ahead, aside) =
                    (onward.dot(middle - cubic.0[3]), onward.cross(middle - cubic.0[3]).abs());
                beyond.extend((ahead > 0.0 && aside <= self.reach).then_some((is_end, ahead, aside, tab)));
            }
        }
        let on = self.index.on(curve, self.reach);
        if on.is_empty() && beyond.is_empty() {
            return Vec::new();
        }
        let ruler = Ruler::new(curve, Measure::Length);
        let length = ruler.length();
        let mut passes: Vec<(f64, f64, usize)> = Vec::new();
        for (is_end, ahead, aside, tab) in beyond {
            passes.push((aside, if is_end { length + ahead } else { -ahead }, tab));
        }
        for (place, tab) in on {
            passes.push(((curve.point_at(place) - self.middles[tab]).norm(), ruler.distance(place), tab));
        }
        // Each segment near a tab finds it, and only the nearest of one pass tells where it is.
        passes.order_by(|a, b| a.2.cmp(&b.2).then(a.0.total_cmp(&b.0)));
        let mut found: Vec<(f64, usize)> = Vec::new();
        for (_, distance, tab) in passes.into_iter().filter(|pass| self.levels[pass.2] == style.level) {
            let is_same_pass = |&(other, _): &(f64, usize)| {
                let apart = (other - distance).abs();
                apart <= 2.0 * self.reach || (curve.is_closed() && length - apart <= 2.0 * self.reach)
            };
            if !found.iter().rev().take_while(|earlier| earlier.1 == tab).any(is_same_pass) {
                found.push((distance, tab));
            }
        }
        found.retain(|&(distance, _)| -half < distance && distance < length + half);
        found.order_by(|a, b| a.0.total_cmp(&b.0));
        found
    }

    /// The parts of a curve between the tabs that were found along it.
    fn between(&self, curve: &Curve, found: &[(f64, usize)]) -> Vec<Arc<Curve>> {
        let ruler = Ruler::new(curve, Measure::Length);
        let (half, length) = (self.gap / 2.0, ruler.length());
        let mut middles: Vec<f64> = found.iter().map(|&(distance, _)| distance).collect();
        if curve.is_closed() {
            middles.push(middles[0] + length);
        } else {
            middles.insert(0, -half);
            middles.push(length + half);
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
