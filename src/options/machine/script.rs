//! Reads a profile's header and footer, which run as written, so that the job can fit itself around them.

use kurbo::Size;

use super::Dialect;
use crate::base::error::{Error, Result, quoted};

/// G numbers that move in a line or a curve.
const MOTIONS: [f64; 5] = [0.0, 1.0, 2.0, 3.0, 5.0];
/// G numbers that go home: the axes named, or all.
const HOMINGS: [f64; 2] = [28.0, 30.0];
/// G numbers whose axis words set a position or an offset, and move nothing.
const SETTINGS: [f64; 3] = [10.0, 52.0, 92.0];
/// G numbers that shift Z without a Z word: levelling, tool length, and other work offsets than the usual G54.
const Z_SHIFTS: [f64; 9] = [29.0, 43.0, 49.0, 55.0, 56.0, 57.0, 58.0, 59.0, 92.1];

/// One line, without comments and spaces, in upper case.
struct Block(String);

impl Block {
    fn new(line: &str) -> Self {
        let mut in_comment = false;
        let outside = line.chars().filter(|&c| {
            let was_in = in_comment;
            in_comment = c == '(' || (in_comment && c != ')');
            !was_in && !in_comment && c != ' '
        });
        Self(outside.take_while(|&c| c != ';').collect::<String>().to_ascii_uppercase())
    }

    /// The number after each `letter`; Marlin's `G28 Z` has none. Messages and `$` commands have no words.
    fn words(&self, letter: char) -> impl Iterator<Item = Option<f64>> {
        let is_text = ["$", "M117", "M118"].iter().any(|start| self.0.starts_with(start));
        let rests = self.0.split(letter).skip(1).filter(move |_| !is_text);
        rests.map(|rest| rest.split(|c: char| c.is_ascii_alphabetic()).next()?.parse().ok())
    }

    fn has(&self, letter: char, numbers: &[f64]) -> bool {
        self.words(letter).flatten().any(|number| numbers.contains(&number))
    }

    fn names(&self, axes: &str) -> bool {
        axes.chars().any(|axis| self.words(axis).next().is_some())
    }

    fn moves_across(&self) -> bool {
        self.names("XY")
            && (self.has('G', &MOTIONS) || self.has('G', &HOMINGS) || self.0.starts_with(['X', 'Y']))
    }

    fn takes_charge_of_z(&self) -> bool {
        let homes_z = self.has('G', &HOMINGS) && (self.names("Z") || !self.names("XY"));
        let is_system_homing = self.0 == "$H" || (self.0.starts_with("$H") && self.0.contains('Z'));
        homes_z || is_system_homing || self.has('G', &Z_SHIFTS) || (self.names("Z") && !self.moves_across())
    }
}

fn blocks(lines: &[String]) -> impl Iterator<Item = Block> {
    lines.iter().map(|line| Block::new(line)).filter(|block| !block.0.is_empty())
}

/// Whether it starts by homing or unlocking GRBL, which until then answers any G-code with error 9.
pub(crate) fn unlocks(lines: &[String]) -> bool {
    let mut system = blocks(lines).take_while(|block| block.0.starts_with('$'));
    system.any(|block| block.0.starts_with("$H") || block.0 == "$X")
}

/// Whether it moves, homes or sets Z before its first move in X or Y, so that no height is known before it.
pub(crate) fn takes_charge_of_z(lines: &[String]) -> bool {
    let first = blocks(lines).find(|block| block.takes_charge_of_z() || block.moves_across());
    first.is_some_and(|block| block.takes_charge_of_z())
}

/// Whether it moves in X or Y before any of its own commands to the spindle output.
pub(crate) fn travels_before_switching(lines: &[String]) -> bool {
    blocks(lines).take_while(|block| !block.has('M', &[3.0, 4.0, 5.0])).any(|block| block.moves_across())
}

pub(crate) fn travels(lines: &[String]) -> bool {
    blocks(lines).any(|block| block.moves_across())
}

/// The lines that start the spindle again as the script leaves it running, with the waits that follow; none if it
/// leaves it off.
#[inline(never)]
pub(crate) fn spindle_start(lines: &[String]) -> Vec<String> {
    let (mut start, mut speed, mut waits) = (None, None, Vec::new());
    for (line, block) in lines.iter().map(|line| (line, Block::new(line))) {
        if block.has('G', &[4.0]) && block.words('M').next().is_none() {
            waits.push(line.clone());
            continue;
        }
        // The S of another M word, such as a fan's, is no speed.
        let switch = block.words('M').flatten().filter(|number| [3.0, 4.0, 5.0].contains(number)).last();
        if switch.is_some() || block.words('M').next().is_none() {
            speed = block.words('S').flatten().last().or(speed);
        }
        if let Some(switch) = switch {
            (start, waits) = ((switch != 5.0).then_some(switch), Vec::new());
        }
    }
    let speed = speed.map_or(String::new(), |speed| format!(" S{speed}"));
    start.map_or(Vec::new(), |start| [vec![format!("M{start}{speed}")], waits].concat())
}

/// Whether a line does nothing but start the spindle.
pub(crate) fn only_starts_spindle(line: &str) -> bool {
    let block = Block::new(line);
    block.has('M', &[3.0, 4.0])
        && block.words('M').count() == 1
        && block.0.chars().all(|letter| !letter.is_ascii_alphabetic() || "MSN".contains(letter))
}

pub(crate) fn stops_spindle(lines: &[String]) -> bool {
    blocks(lines).any(|block| block.has('M', &[5.0]))
}

/// HPGL's commands are two letters, after a `!` on Roland's cutters, and end in a semicolon. No G-code looks so.
pub(crate) fn is_hpgl(line: &str) -> bool {
    let command = line.trim().trim_start_matches('!').as_bytes();
    matches!(command, [a, b, .., b';'] if a.is_ascii_alphabetic() && b.is_ascii_alphabetic())
        && !(command[2].is_ascii_alphabetic() || command[2] == b'_')
}

pub(crate) fn ends_program(lines: &[String]) -> bool {
    blocks(lines).any(|block| block.has('M', &[2.0, 30.0]))
}

/// The first line that moves to an absolute position off the bed. The script starts in G21 and G90.
pub(crate) fn leaves_bed(lines: &[String], bed: Size) -> Option<&String> {
    let (mut is_absolute, mut unit) = (true, 1.0);
    lines.iter().find(|line| {
        let block = Block::new(line);
        is_absolute = block.has('G', &[90.0]) || (is_absolute && !block.has('G', &[91.0]));
        if block.has('G', &[20.0, 21.0]) {
            unit = if block.has('G', &[20.0]) { 25.4 } else { 1.0 };
        }
        // G53 counts from the machine's zero, not the bed's.
        let is_elsewhere = block.has('G', &[53.0]) || block.has('G', &HOMINGS) || block.has('G', &SETTINGS);
        let is_off =
            |axis, side: f64| block.words(axis).flatten().any(|to| !(0.0..=side).contains(&(to * unit)));
        is_absolute
            && block.moves_across()
            && !is_elsewhere
            && (is_off('X', bed.width) || is_off('Y', bed.height))
    })
}

/// Refuses a line that the controller would stop at, or act on in a way that its author cannot have meant.
pub(super) fn check_line(line: &str, dialect: Dialect) -> Result<()> {
    let first_word = line.split([' ', ';']).next().unwrap_or("");
    let fault = match dialect {
        _ if line.len() >= 80 || !line.bytes().all(|byte| byte.is_ascii_graphic() || byte == b' ') => {
            "must be plain ASCII and under 80 characters"
        }
        _ if is_hpgl(line) => return Ok(()),
        Dialect::Grbl if line.contains(['!', '?', '~']) => {
            "holds one of ! ? ~, which GRBL acts on even in a comment"
        }
        Dialect::Grbl if Block::new(line).0.contains('%') => {
            "has a % outside a comment, which GRBL answers with an error"
        }
        Dialect::Marlin if first_word.eq_ignore_ascii_case("M30") => "is M30, which deletes a file on Marlin",
        _ => return Ok(()),
    };
    Err(Error::machine(format!("the header or footer line {} {fault}", quoted(line))))
}
