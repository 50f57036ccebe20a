//! What planning and writing take from the options, and which of them a format or a machine cannot do.

use std::collections::HashSet;

use super::Planned;
use crate::base::error::{Error, Result, Warning, quoted};
use crate::model::{Header, Ink, Style};
use crate::options::machine::{Machine, Overrides, Pause, Tool, script};
use crate::options::{Format, Options, Order, Rules, Segments};

#[derive(Clone)]
pub(crate) struct Settings {
    pub format: Format,
    pub rules: Rules,
    pub options: Options,
    pub order: Order,
    /// With the options' tabs, step-down, knife offset and overcut, less those that the format has no use for.
    /// Its header and footer hold only this format's lines.
    pub machine: Machine,
    /// These win over every table of the profile.
    pub overrides: Overrides,
    /// The first line of the header or the footer that is left out, since it is not in this format.
    foreign_line: Option<String>,
}

impl Settings {
    pub fn new(format: Format, options: &Options) -> Result<Self> {
        refuse_impossible(format, options)?;
        let (mut machine, rules) = (options.machine.clone(), options.rules());
        let if_driven = |length: f64| if drives_machine(format) { length } else { 0.0 };
        machine.cutter |= rules.cuts;
        let mut foreign_line = None;
        for script in [&mut machine.header, &mut machine.footer] {
            let is_foreign = |line: &mut String| script::is_hpgl(line) != (format == Format::Hpgl);
            let foreign: Vec<String> = script.extract_if(.., is_foreign).collect();
            foreign_line = foreign_line.or(foreign.into_iter().find(|line| !line.trim().is_empty()));
        }
        machine.bed = options.bed.or(machine.bed);
        machine.tabs = options.tabs.unwrap_or(machine.tabs);
        machine.step_down = options.step_down.unwrap_or(machine.step_down);
        machine.knife_offset = if_driven(options.swing());
        machine.overcut = if_driven(options.overcut.unwrap_or(machine.overcut));
        let is_for_machine = drives_machine(format) || rules.is_for_machine;
        let order = options.order.unwrap_or(if is_for_machine { Order::Travel } else { Order::Keep });
        let overrides = options.overrides();
        Ok(Self { format, rules, options: options.clone(), order, machine, overrides, foreign_line })
    }

    pub fn drives_machine(&self) -> bool {
        drives_machine(self.format)
    }

    /// Whether a machine will follow the output, at once or through other software.
    pub fn is_for_machine(&self) -> bool {
        self.drives_machine() || self.rules.is_for_machine
    }

    /// The layer in whose turn a line is drawn. Groups that are no layers share one, so that each pen is taken once.
    pub fn layer_of(&self, style: Style, header: &Header) -> usize {
        let goes_by_pens =
            self.drives_machine() && !self.machine.cutter && self.machine.pause != Pause::Layer;
        if goes_by_pens { header.layers[style.layer].acts_as } else { style.layer }
    }

    /// Whether the output is an SVG of the curves as they are, which patching the input can give.
    pub fn keeps_shapes(&self) -> bool {
        self.format == Format::Svg
            && self.options.segments.is_none_or(|segments| segments == Segments::Cubic)
            && self.order == Order::Keep
            && self.machine.tabs.count == 0
    }

    pub fn foreign_script(&self) -> Option<Warning> {
        let (line, format) =
            (quoted(self.foreign_line.as_ref().filter(|_| self.drives_machine())?), self.format.name());
        Some(Warning::left_out(format!(
            "the profile's header or footer has lines that are no {format}, such as {line}, and those are left out; a line \
             is HPGL if it starts with two letters and ends in a semicolon"
        )))
    }

    /// An option wins over the profile's tables, and may so turn an engraving into a cut.
    pub fn overridden_engraving(&self, paths: &[Planned], header: &Header) -> Option<Warning> {
        let Overrides { feed, power, .. } = self.overrides;
        let power = power.filter(|_| self.machine.tool == Tool::Laser);
        if self.format != Format::Gcode || feed.or(power).is_none() {
            return None;
        }
        paths.chunk_by(|a, b| a.style == b.style).find_map(|run| {
            // Hatching alone makes no layer an engraved one.
            let own = self.machine.setting(&header.layers, Style { ink: Ink::Fine, ..run[0].style });
            let changes = [("power", power, own.power), ("feed", feed, own.feed)].map(|(name, given, own)| {
                given.filter(|&given| given != own).map(|given| format!("--{name} makes its {name} {given} instead of {own}"))
            });
            let changes: Vec<String> = changes.into_iter().flatten().collect();
            (!own.cut && !changes.is_empty()).then(|| {
                Warning::assumption(format!(
                    "layer {} is only engraved, but {}; to change only the cuts, set theirs in the machine's profile",
                    quoted(&header.layers[run[0].style.layer].name),
                    changes.join(" and ")
                ))
            })
        })
    }

    /// `cut = false` alone spares a line its kerf and tabs, but not the beam.
    pub fn engraving_that_cuts(&self, paths: &[Planned], header: &Header) -> Option<Warning> {
        if self.format != Format::Gcode || self.machine.tool != Tool::Laser {
            return None;
        }
        let kinds = || paths.chunk_by(|a, b| a.style == b.style).map(|run| &run[0]);
        let burn =
            |path: &Planned| (path.setting.power.to_bits(), path.setting.feed.to_bits(), path.setting.passes);
        let cuts: HashSet<_> = kinds().filter(|path| path.setting.cut).map(burn).collect();
        let is_engraved =
            |style: Style| !self.machine.setting(&header.layers, Style { ink: Ink::Fine, ..style }).cut;
        let path = kinds().find(|path| cuts.contains(&burn(path)) && is_engraved(path.style))?;
        Some(Warning::assumption(format!(
            "the engraving in layer {} has the power and feed of the cuts, so it goes through too; give it its own in \
             the machine's profile",
            quoted(&header.layers[path.style.layer].name)
        )))
    }

    /// Says so if a feed, power or passes are given that the output cannot hold.
    pub fn idle_options(&self) -> Option<Warning> {
        let Overrides { feed, power, passes, .. } = self.overrides;
        if self.format == Format::Gcode {
            let is_idle = power.is_some() && self.machine.tool != Tool::Laser;
            let message = "--power changes nothing, since this machine has no laser; see --machine";
            return is_idle.then(|| Warning::assumption(message).advising("machine"));
        }
        let given =
            [("--feed", feed.is_some()), ("--power", power.is_some()), ("--passes", passes.is_some())];
        let flags: Vec<&str> =
            given.into_iter().filter_map(|(flag, is_given)| is_given.then_some(flag)).collect();
        let message =
            format!("only G-code holds {}, so the {} lacks it", flags.join(" and "), self.format.name());
        // A smoothed drawing is often written beside the G-code that these are meant for.
        let kind = if self.is_for_machine() { Warning::assumption } else { Warning::hint };
        (!flags.is_empty()).then(|| kind(message))
    }
}

fn drives_machine(format: Format) -> bool {
    matches!(format, Format::Gcode | Format::Hpgl)
}

fn refuse_impossible(format: Format, options: &Options) -> Result<()> {
    let is_on = |length: Option<f64>| length.is_some_and(|length| length > 0.0);
    let (machine, name) = (&options.machine, format.name());
    let moves = [
        ("--knife-offset", is_on(options.knife_offset)),
        ("--overcut", is_on(options.overcut)),
        ("--frame", options.frame),
    ];
    let undriven = moves.into_iter().find(|&(_, is_given)| is_given && !drives_machine(format));
    let is_laser = format == Format::Gcode && machine.tool == Tool::Laser;
    let reason = match (undriven, options.power) {
        (Some((flag, _)), _) => {
            format!("{flag} changes a machine's moves, and {name} holds only the drawing; write G-code or HPGL")
        }
        _ if is_on(options.step_down) && format != Format::Gcode => {
            format!("--step-down needs a Z axis, which {name} does not move; write G-code")
        }
        _ if is_on(options.step_down) && machine.tool != Tool::Pen => {
            "--step-down needs a tool on the Z axis, which this machine lacks; see --machine linuxcnc or grbl-knife".into()
        }
        _ if is_on(options.knife_offset) && is_laser => {
            "--knife-offset is for a drag knife, and this machine is a laser; see --machine grbl-knife".into()
        }
        (_, Some(power)) if is_laser && power > machine.max_power => {
            format!("--power {power} is above this machine's max-power of {}", machine.max_power)
        }
        _ => return Ok(()),
    };
    Err(Error::usage(reason))
}
