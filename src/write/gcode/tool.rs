//! The commands that differ between controllers and tools.

use crate::base::error::{Error, Result};
use crate::base::number::Decimals;
use crate::options::machine::{Dialect, Machine, Setting, Tool, script};
use crate::plan::{Plan, Planned};

/// How far above a space curve a tool travels, in millimetres, if it has no lift of its own.
const CLEARANCE: f64 = 5.0;
/// A dot gets the beam for as long as a line of this many millimetres does, about one spot's width.
const DOT_LENGTH: f64 = 0.2;
/// In seconds: the least that Marlin counts.
const SHORTEST_DWELL: f64 = 0.001;
/// Keeps a line well under GRBL's buffer of 80 bytes.
pub(super) const COMMENT_WIDTH: usize = 72;

pub(super) struct Commands {
    pub machine: Machine,
    /// The height of travel, if the job moves Z.
    travel_height: Option<f64>,
    /// The lines that start the spindle of a tool on Z, if the header leaves it running.
    pub spindle: Vec<String>,
    decimals: Decimals,
}

pub(super) fn word(letter: u8, value: f64, out: &mut Vec<u8>) {
    out.extend_from_slice(&[b' ', letter]);
    Decimals::SETTING.short(value, out);
}

pub(super) fn line(command: &str, words: &[(u8, f64)], out: &mut Vec<u8>) {
    out.extend_from_slice(command.as_bytes());
    words.iter().for_each(|&(letter, value)| word(letter, value, out));
    out.push(b'\n');
}

/// GRBL acts on `! ? ~` and on bytes over 0x7F even inside a comment, so only harmless characters stay.
pub(super) fn comment(text: &str, out: &mut Vec<u8>) {
    let harmless =
        |c: char| if c.is_ascii_alphanumeric() || " .,:#+-_/$=".contains(c) { c as u8 } else { b'_' };
    out.extend_from_slice(b"; ");
    out.extend(text.chars().take(COMMENT_WIDTH).map(harmless));
    out.push(b'\n');
}

impl Commands {
    pub fn new(plan: &Plan) -> Result<Self> {
        let (machine, decimals) = (&plan.settings.machine, plan.decimals);
        let (lift, highest) = (machine.lift(), plan.heights().map(|(_, highest)| highest));
        let travel_height = match (machine.tool, highest) {
            (Tool::Pen, Some(_)) if lift < 0.0 => {
                return Err(Error::machine(
                    "a space curve needs Z to point up, and this profile's pen-up is below its pen-down",
                ));
            }
            (Tool::Pen, Some(highest)) => Some(machine.pen_up.max(highest + lift)),
            (Tool::Pen, None) => Some(machine.pen_up),
            (_, highest) => highest.map(|highest| highest.max(0.0) + CLEARANCE),
        };
        let spindle =
            if machine.tool == Tool::Pen { script::spindle_start(&machine.header) } else { Vec::new() };
        Ok(Self { machine: machine.clone(), travel_height, spindle, decimals })
    }

    pub fn height(&self, height: f64, out: &mut Vec<u8>) {
        out.extend_from_slice(b" Z");
        self.decimals.fixed(height, out);
    }

    /// Marlin's G0 may inherit the last feed, so it gets its own.
    pub fn end_travel(&self, out: &mut Vec<u8>) {
        if self.machine.dialect == Dialect::Marlin {
            word(b'F', self.machine.travel_feed, out);
        }
        out.push(b'\n');
    }

    /// Marlin's G0 zeroes the power, so every cut states it.
    pub fn repeat_power(&self, setting: Setting, out: &mut Vec<u8>) {
        if (self.machine.dialect, self.machine.tool) == (Dialect::Marlin, Tool::Laser) {
            word(b'S', setting.power, out);
        }
    }

    /// Lowers the tool to `height`, if the job moves Z, and switches it on.
    pub fn on(&self, path: &Planned, height: f64, out: &mut Vec<u8>) {
        if self.travel_height.is_some() {
            self.plunge(height, out);
        }
        match self.machine.tool {
            Tool::Laser => return self.fire(path, out),
            Tool::Servo => self.servo(self.machine.servo_down, out),
            Tool::Pen => {}
        }
        self.dwell(self.machine.dwell, out);
    }

    /// Moves Z in the material, up or down.
    pub fn plunge(&self, height: f64, out: &mut Vec<u8>) {
        out.extend_from_slice(b"G1");
        self.height(height, out);
        line("", &[(b'F', self.machine.plunge_feed)], out);
    }

    /// GRBL's M4 and Marlin's inline mode are dark at rest, so a dot or a piercing dwell takes a plain M3 first.
    fn fire(&self, path: &Planned, out: &mut Vec<u8>) {
        let (Setting { feed, power, .. }, is_dot) = (*path.setting, path.moves.is_dot());
        let dot_seconds = if is_dot { (60.0 * DOT_LENGTH / feed).max(SHORTEST_DWELL) } else { 0.0 };
        let (seconds, dialect) = (self.machine.dwell.max(dot_seconds), self.machine.dialect);
        if seconds > 0.0 && dialect == Dialect::Grbl {
            // In laser mode the beam stays dark for as long as the motion mode is G0.
            line("G1", &[(b'F', feed)], out);
        }
        if seconds > 0.0 || dialect == Dialect::Linuxcnc {
            line("M3", &[(b'S', power)], out);
            self.dwell(seconds, out);
        }
        match dialect {
            Dialect::Grbl => line("M4", &[(b'S', power)], out),
            Dialect::Marlin => line("M3 I", &[(b'S', power)], out),
            Dialect::Linuxcnc => {}
        }
    }

    /// Waits for the operator, with the `advice` as a comment. Marlin shows the prompt.
    pub fn stop(&self, advice: &str, prompt: &str, out: &mut Vec<u8>) {
        // M0 only holds the feed.
        self.stop_spindle(out);
        comment(advice, out);
        self.settle(out);
        match self.machine.dialect {
            Dialect::Marlin => line(&format!("M0 {prompt}"), &[], out),
            _ => line("M0", &[], out),
        }
        self.spindle.iter().for_each(|text| line(text, &[], out));
    }

    pub fn stop_spindle(&self, out: &mut Vec<u8>) {
        if !self.spindle.is_empty() {
            line("M5", &[], out);
        }
    }

    /// Makes sure of a tool that was switched off, where no move may follow.
    ///
    /// In Marlin 2.0, `M5 I` only darkens the next move. In 2.1 it is needed as well, to leave inline mode.
    pub fn settle(&self, out: &mut Vec<u8>) {
        if (self.machine.dialect, self.machine.tool) == (Dialect::Marlin, Tool::Laser) {
            line("M5", &[], out);
        }
    }

    /// Switches the tool off, and lifts it if the job moves Z.
    pub fn off(&self, out: &mut Vec<u8>) {
        self.switch_off(out);
        if let Some(height) = self.travel_height {
            out.extend_from_slice(b"G0");
            self.height(height, out);
            self.end_travel(out);
        }
        if self.machine.tool == Tool::Pen {
            self.dwell(self.machine.dwell, out);
        }
    }

    pub fn switch_off(&self, out: &mut Vec<u8>) {
        match (self.machine.tool, self.machine.dialect) {
            (Tool::Pen, _) => {}
            (Tool::Servo, _) => {
                self.servo(self.machine.servo_up, out);
                self.dwell(self.machine.dwell, out);
            }
            (Tool::Laser, Dialect::Marlin) => line("M5 I", &[], out),
            (Tool::Laser, _) => line("M5", &[], out),
        }
    }

    fn servo(&self, position: f64, out: &mut Vec<u8>) {
        match self.machine.dialect {
            // M280 does not wait for the moves before it.
            Dialect::Marlin => line("M400\nM280 P0", &[(b'S', position)], out),
            _ if position == 0.0 => line("M5", &[], out),
            _ => line("M3", &[(b'S', position)], out),
        }
    }

    fn dwell(&self, seconds: f64, out: &mut Vec<u8>) {
        match self.machine.dialect {
            _ if seconds == 0.0 => {}
            Dialect::Marlin => line("G4", &[(b'P', (1000.0 * seconds).round())], out),
            _ => line("G4", &[(b'P', seconds)], out),
        }
    }
}
