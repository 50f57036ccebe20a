//! G-code: the tool is off for every travel and at the end, and nothing is written that the controller refuses.

mod program;
mod remarks;
mod tool;

use std::ops::Range;
use std::sync::Arc;

use kurbo::Vec2;

use super::Output;
use crate::base::error::Result;
use crate::base::number::Decimals;
use crate::model::Style;
use crate::options::machine::{Dialect, Pause, Tool};
use crate::plan::{Plan, Planned, Step, check_bed};
use tool::{Commands, comment, word};

/// Why a job stops and waits.
#[derive(Clone, Copy, PartialEq)]
enum Change {
    Pen,
    Sheet,
}

pub(super) fn write(plan: &Plan, output: &mut Output) -> Result<()> {
    output.warnings.extend(check_bed(plan)?);
    let writer = Arc::new(Writer { plan: plan.clone(), commands: Commands::new(plan)? });
    let changes: Vec<Change> = match plan.frame() {
        Some(_) => Vec::new(),
        None => plan.paths.windows(2).filter_map(|pair| change(plan, pair[0].style, pair[1].style)).collect(),
    };
    output.warnings.extend(remarks::about(plan, &changes));
    let mut text = Vec::new();
    program::start(plan, &writer.commands, !changes.is_empty(), &mut text);
    if let Some(corners) = plan.frame() {
        comment("the frame only, with the tool off", &mut text);
        corners.into_iter().for_each(|corner| writer.travel(corner, &mut text));
    } else {
        output.push(std::mem::take(&mut text));
        let lengths = plan.paths.iter().map(|path| path.moves.len());
        let writer = writer.clone();
        output.defer_paths(lengths, Arc::new(move |index, steps, out| writer.path(index, steps, out)));
    }
    program::finish(&writer.commands, &mut text);
    output.push(text);
    Ok(())
}

fn change(plan: &Plan, before: Style, next: Style) -> Option<Change> {
    let (machine, is_new_layer) = (&plan.settings.machine, before.layer != next.layer);
    match machine.pause {
        // Slices lie on top of each other, so a cutter needs a sheet for each.
        _ if plan.header.is_stacked && machine.cutter => is_new_layer.then_some(Change::Sheet),
        Pause::Never => None,
        Pause::Layer => is_new_layer.then_some(Change::Pen),
        Pause::Colour => {
            (before.colour.unwrap_or_default() != next.colour.unwrap_or_default()).then_some(Change::Pen)
        }
    }
}

struct Writer {
    plan: Plan,
    commands: Commands,
}

impl Writer {
    fn pair(&self, letters: [u8; 2], value: Vec2, out: &mut Vec<u8>) {
        out.extend_from_slice(&[b' ', letters[0]]);
        self.plan.decimals.fixed(value.x, out);
        out.extend_from_slice(&[b' ', letters[1]]);
        self.plan.decimals.fixed(value.y, out);
    }

    /// Offsets count from the point that the controller reads, not the exact one.
    fn rounded(&self, point: Vec2) -> Vec2 {
        Vec2::new(self.plan.decimals.round(point.x), self.plan.decimals.round(point.y))
    }

    fn travel(&self, to: Vec2, out: &mut Vec<u8>) {
        out.extend_from_slice(b"G0");
        self.pair(*b"XY", to, out);
        self.commands.end_travel(out);
    }

    #[inline(never)]
    fn path(&self, number: usize, steps: Range<usize>, out: &mut Vec<u8>) {
        let path = &self.plan.paths[number];
        let (moves, ends) = (&path.moves, steps.end == path.moves.len());
        if steps.start == 0 {
            self.announce(number.checked_sub(1).map(|before| self.plan.paths[before].style), path.style, out);
            self.approach(path, out);
        }
        for index in steps {
            let (step, changes_depth) =
                (moves.step(index), index > 0 && path.swivels_at(index) != path.swivels_at(index - 1));
            if changes_depth {
                self.commands.plunge(path.height(index, &self.plan.settings), out);
            }
            out.extend_from_slice(match step {
                Step::Line(_) => b"G1",
                Step::Arc(arc) if arc.bulge < 0.0 => b"G2",
                Step::Arc(_) => b"G3",
                Step::Cubic(_) => b"G5",
            });
            self.pair(*b"XY", moves.point(index + 1), out);
            match step {
                Step::Line(_) if moves.height(0).is_none() => {}
                Step::Line(_) => self.commands.height(path.height(index + 1, &self.plan.settings), out),
                Step::Arc(arc) => self.pair(*b"IJ", arc.from + arc.to_centre() - self.rounded(arc.from), out),
                Step::Cubic(cubic) => {
                    self.pair(*b"IJ", cubic.0[1] - self.rounded(cubic.0[0]), out);
                    self.pair(*b"PQ", cubic.0[2] - self.rounded(cubic.0[3]), out);
                }
            }
            // A G5 line is long enough as it is, so `approach` has given its feed.
            if (index == 0 || changes_depth) && !matches!(step, Step::Cubic(_)) {
                word(b'F', path.setting.feed, out);
            }
            self.commands.repeat_power(*path.setting, out);
            out.push(b'\n');
        }
        if ends {
            self.commands.off(out);
        }
    }

    /// Names a new layer or pen, and stops for a change.
    fn announce(&self, before: Option<Style>, style: Style, out: &mut Vec<u8>) {
        let machine = &self.commands.machine;
        let turn = |style: Style| self.plan.settings.layer_of(style, &self.plan.header);
        let is_next = |before: Style| turn(before) != turn(style) || before.colour != style.colour;
        if before.is_none_or(|before| before.layer != style.layer && is_next(before)) {
            comment(&format!("layer {}", self.plan.header.layers[style.layer].name), out);
        }
        let Some(before) = before else {
            let first_pen =
                style.colour.filter(|_| machine.tool != Tool::Laser && machine.pause != Pause::Never);
            return first_pen
                .into_iter()
                .for_each(|colour| comment(&format!("start with the pen {colour}"), out));
        };
        let (advice, prompt) = match (change(&self.plan, before, style), style.colour) {
            (None, _) => return,
            (Some(Change::Sheet), _) => ("put in a new sheet".into(), "New sheet".into()),
            (Some(Change::Pen), None) => ("change the pen".into(), "Next pen".into()),
            // Reading from a card, Marlin 1 ends a line at a #.
            (Some(Change::Pen), Some(colour)) => {
                (format!("change the pen to {colour}"), format!("Next pen {colour}").replace('#', ""))
            }
        };
        self.commands.stop(&advice, &prompt, out);
    }

    fn approach(&self, path: &Planned, out: &mut Vec<u8>) {
        self.travel(path.moves.start(), out);
        self.commands.on(path, path.height(0, &self.plan.settings), out);
        if matches!(path.moves.step(0), Step::Cubic(_)) {
            // Marlin takes a feed only with a motion word.
            let is_marlin = self.commands.machine.dialect == Dialect::Marlin;
            out.extend_from_slice(if is_marlin { b"G1 F" } else { b"F" });
            Decimals::SETTING.short(path.setting.feed, out);
            out.push(b'\n');
        }
    }
}
