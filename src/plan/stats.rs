//! Counts, lengths and an estimated time.

use std::collections::HashSet;

use kurbo::Vec2;

use super::{Moves, Plan, Planned, Settings, Step, time};
use crate::base::parallel;
use crate::geometry::vector::Vector;
use crate::model::{Removal, Selection};
use crate::options::Format;
use crate::options::machine::{Machine, Tool};

/// Figures of one output. Lengths are millimetres.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Stats {
    /// Of the paths' bounds.
    pub width: f64,
    /// Of the paths' bounds.
    pub height: f64,
    /// Layers that hold a path.
    pub layers: usize,
    /// Paths.
    pub paths: usize,
    /// Input points that were smoothed.
    pub points: usize,
    /// Curved cubic segments.
    pub cubics: usize,
    /// Circular arcs.
    pub arcs: usize,
    /// Straight segments.
    pub lines: usize,
    /// With the tool on, in one pass.
    pub drawn_length: f64,
    /// With the tool off, from 0,0 to the start of the last path, in one pass.
    pub travel_length: f64,
    /// Every pass at the machine's feeds and acceleration, with lifts and dwells.
    pub estimated_seconds: f64,
    /// Not drawn, since something covers it.
    pub hidden_length: f64,
    /// Not drawn, since it would have been drawn twice.
    pub repeated_length: f64,
    /// Not drawn, since it is off the page.
    pub cropped_length: f64,
    /// Outlines that welding made out of overlapping ones.
    pub welds: usize,
    /// Bridges left uncut.
    pub tabs: usize,
}

impl Stats {
    /// Of a selection that is written by these plans: one for all of it, or one for each of its parts.
    #[inline(never)]
    pub(crate) fn new(selection: &Selection, plans: &[&Plan]) -> Self {
        let record = selection.record();
        let mut stats = Self {
            width: selection.bounds.width(),
            height: selection.bounds.height(),
            points: record.points.iter().map(|(nodes, _)| nodes.len()).sum(),
            welds: record.welds,
            ..Self::default()
        };
        for (why, curve) in &record.removed {
            match why {
                Removal::Hidden => stats.hidden_length += curve.length(),
                Removal::Doubled => stats.repeated_length += curve.length(),
                Removal::Cropped => stats.cropped_length += curve.length(),
                Removal::Welded => {}
            }
        }
        // Several files may share a layer, or a tab on a shared edge.
        let (mut layers, mut tabs) = (HashSet::new(), HashSet::new());
        for plan in plans {
            if let Some(corners) = plan.frame() {
                stats.add_frame(corners, &plan.settings.machine);
                continue;
            }
            stats.add_paths(plan);
            layers.extend(
                plan.paths.chunk_by(|a, b| a.style.layer == b.style.layer).map(|run| run[0].style.layer),
            );
            tabs.extend(plan.tabs.keys().copied());
        }
        Self { layers: layers.len(), tabs: tabs.len(), ..stats }
    }

    fn add_frame(&mut self, corners: [Vec2; 5], machine: &Machine) {
        for (from, to) in [Vec2::ZERO].into_iter().chain(corners).zip(corners) {
            self.travel_length += (to - from).norm();
            self.estimated_seconds += travel_seconds(to - from, machine);
        }
    }

    #[inline(never)]
    fn add_paths(&mut self, plan: &Plan) {
        let machine = &plan.settings.machine;
        let measure = |path: &Planned| (path.moves.length(), working_seconds(path, &plan.settings));
        let measures: Vec<(f64, f64)> = parallel::map(&plan.paths, measure);
        let (mut at, mut at_in_first_pass) = (Vec2::ZERO, Vec2::ZERO);
        for (path, (length, seconds)) in plan.paths.iter().zip(measures) {
            let (start, end) = (path.moves.start(), path.moves.end());
            // Only G-code spells its passes out.
            let further = if plan.settings.format == Format::Gcode { 0 } else { path.setting.passes - 1 };
            self.estimated_seconds += travel_seconds(start - at, machine) + seconds;
            self.estimated_seconds += f64::from(further) * (travel_seconds(start - end, machine) + seconds);
            at = end;
            if path.pass == 0 {
                self.count_steps(&path.moves);
                self.paths += 1;
                self.drawn_length += length;
                self.travel_length += (start - at_in_first_pass).norm();
                at_in_first_pass = end;
            }
        }
    }

    fn count_steps(&mut self, moves: &Moves) {
        for index in 0..moves.len() {
            match moves.step(index) {
                Step::Line(_) => self.lines += 1,
                Step::Arc(_) => self.arcs += 1,
                Step::Cubic(_) => self.cubics += 1,
            }
        }
    }
}

fn travel_seconds(step: Vec2, machine: &Machine) -> f64 {
    time::of_move(step, machine.travel_feed, machine.acceleration)
}

/// From switching the tool on until it is off again.
fn working_seconds(path: &Planned, settings: &Settings) -> f64 {
    let machine = &settings.machine;
    let switching = match machine.tool {
        Tool::Laser => machine.dwell,
        Tool::Servo => 2.0 * machine.dwell,
        Tool::Pen => {
            let lift = Vec2::new(0.0, machine.pen_up - path.height(0, settings));
            let plunge = time::of_move(lift, machine.plunge_feed, machine.acceleration);
            let rise = Vec2::new(0.0, machine.step_down * f64::from(path.pass));
            let swivels = 2.0
                * path.swivels().len() as f64
                * time::of_move(rise, machine.plunge_feed, machine.acceleration);
            2.0 * machine.dwell + plunge + swivels + travel_seconds(lift, machine)
        }
    };
    switching + time::of_moves(&path.moves, path.setting.feed, machine.acceleration)
}
