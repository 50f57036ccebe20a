//! MTEXT's own codes: a backslash and a letter, some with an argument up to a semicolon, and braces that limit them.

use std::rc::Rc;

use super::codes::{self, Token};
use super::content::{Content, Divider, Format, Paragraph, Rule, Ruler, Stack};
use super::font::FontName;
use crate::base::colour::Colour;
use crate::read::dxf::entity::{self, Property};
use crate::read::dxf::text::slant;
use crate::read::typeset::search::Emphasis;

const NO_BREAK_SPACE: char = '\u{a0}';
/// More than a real ruler has. Each tab goes through all of them.
const MOST_TAB_STOPS: usize = 64;
/// In characters: twice the digits that an f64 holds.
const LONGEST_NUMBER: usize = 34;

struct Parser<'t> {
    rest: &'t str,
    format: Format,
    /// The formats outside each open brace.
    outer: Vec<Format>,
    current: Paragraph,
    finished: Vec<Paragraph>,
}

pub(super) fn paragraphs(text: &str, format: Format) -> Vec<Paragraph> {
    let (outer, current, finished) = Default::default();
    let mut parser = Parser { rest: text, format, outer, current, finished };
    while !parser.rest.is_empty() {
        parser.step();
    }
    parser.end_paragraph();
    parser.finished
}

impl<'t> Parser<'t> {
    fn step(&mut self) {
        if self.skip('\\') {
            self.command();
        } else if self.skip('{') {
            self.outer.push(self.format.clone());
        } else if self.skip('}') {
            if let Some(format) = self.outer.pop() {
                self.format = format;
            }
        } else {
            match codes::next(&mut self.rest) {
                Some(Token::Character('\n')) => self.end_paragraph(),
                Some(Token::Character('\t')) => self.current.push_cell(Content::Tab, &self.format),
                Some(token) => codes::obey(token, &mut self.format, &mut self.current),
                None => {}
            }
        }
    }

    fn command(&mut self) {
        let before = self.rest;
        let Some(letter) = self.character() else { return };
        match letter {
            '\\' | '{' | '}' => self.current.push(letter, &self.format),
            '~' => self.current.push(NO_BREAK_SPACE, &self.format),
            'P' | 'X' | 'N' => {
                self.end_paragraph();
                self.current.starts_column = letter == 'N';
            }
            'L' | 'l' => self.format.rules[Rule::Under as usize] = letter == 'L',
            'K' | 'k' => self.format.rules[Rule::Through as usize] = letter == 'K',
            'O' | 'o' => self.format.rules[Rule::Over as usize] = letter == 'O',
            'A' | 'C' | 'c' | 'H' | 'Q' | 'T' | 'W' => self.numeric_command(letter),
            'F' | 'f' => {
                if let Some(font) = font(self.argument(), letter == 'F') {
                    self.format.font = Rc::new(font);
                }
            }
            'p' => adjust(self.argument(), &mut self.current.ruler),
            'S' => self.stack(),
            // CAD programs show any other as it stands.
            _ => {
                self.current.push('\\', &self.format);
                self.rest = before;
            }
        }
    }

    /// Its semicolon may be missing.
    fn numeric_command(&mut self, letter: char) {
        let (digits, rest) = split_number(self.rest);
        self.rest = rest;
        let is_factor = matches!(letter, 'H' | 'T' | 'W') && (self.skip('x') || self.skip('X'));
        self.skip(';');
        let Some(value) = number(digits) else { return };
        let format = &mut self.format;
        match letter {
            'A' => format.lift = value.clamp(0.0, 2.0) / 2.0,
            'C' => format.colour = Some(entity::indexed_colour(value as i64)),
            'c' => {
                let [red, green, blue, ..] = (value as i64).to_le_bytes();
                format.colour = Some(Property::Own(Colour([red, green, blue])));
            }
            'H' => resize(&mut format.height, value, is_factor),
            'W' => resize(&mut format.width_factor, value, is_factor),
            'Q' => format.slant = slant(value),
            // Tracking is dropped.
            _ => {}
        }
    }

    fn stack(&mut self) {
        let (mut parts, mut divider) = ([String::new(), String::new()], None);
        while !self.rest.is_empty() && !self.skip(';') {
            if divider.is_none() {
                divider = self.divider();
                if divider.is_some() {
                    continue;
                }
            }
            let token = if self.skip('\\') {
                self.character().map(Token::Character)
            } else {
                codes::next(&mut self.rest)
            };
            if let Some(Token::Character(character)) = token
                && !character.is_control()
            {
                parts[usize::from(divider.is_some())].push(character);
            }
        }
        let [upper, lower] = parts;
        match divider {
            Some(divider) => {
                self.current.push_cell(Content::Stack(Stack { upper, lower, divider }), &self.format)
            }
            None => upper.chars().for_each(|character| self.current.push(character, &self.format)),
        }
    }

    fn divider(&mut self) -> Option<Divider> {
        if self.skip('/') {
            Some(Divider::Bar)
        } else if self.skip('#') {
            Some(Divider::Slash)
        } else if self.skip('^') {
            // A caret is written with a space after it.
            self.skip(' ');
            Some(Divider::None)
        } else {
            None
        }
    }

    /// The next one keeps its ruler.
    fn end_paragraph(&mut self) {
        let next = Paragraph { ruler: self.current.ruler.clone(), ..Paragraph::default() };
        self.current.height = self.format.height;
        self.finished.push(std::mem::replace(&mut self.current, next));
    }

    fn argument(&mut self) -> &'t str {
        let (argument, rest) = self.rest.split_once(';').unwrap_or((self.rest, ""));
        self.rest = rest;
        argument
    }

    fn character(&mut self) -> Option<char> {
        self.rest.chars().next().filter(|&character| self.skip(character))
    }

    /// Takes this character, if it comes next.
    fn skip(&mut self, character: char) -> bool {
        let Some(rest) = self.rest.strip_prefix(character) else { return false };
        self.rest = rest;
        true
    }
}

/// The number that the text starts with, which may be empty, and the rest.
fn split_number(text: &str) -> (&str, &str) {
    text.split_at(
        text.bytes().take(LONGEST_NUMBER).take_while(|byte| b"+-.0123456789".contains(byte)).count(),
    )
}

fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

fn resize(size: &mut f64, value: f64, is_factor: bool) {
    let new = value.abs() * if is_factor { *size } else { 1.0 };
    if new.is_normal() {
        *size = new;
    }
}

/// From an argument such as `Arial|b1|i0|c0|p34`, or `romans.shx`.
fn font(argument: &str, names_file: bool) -> Option<FontName> {
    let name = argument.split('|').next().filter(|name| !name.is_empty())?;
    let emphasis = Emphasis { is_bold: argument.contains("|b1"), is_italic: argument.contains("|i1") };
    let (file, family) = if names_file || name.contains('.') { (name, "") } else { ("", name) };
    Some(FontName::new(file, family, emphasis))
}

/// By an argument such as `xi-3,l3,qc,t3,c9`, whose commas may be missing. A star resets a value.
fn adjust(argument: &str, ruler: &mut Ruler) {
    let (settings, stops) =
        argument.split_once('t').map_or((argument, None), |(before, after)| (before, Some(after)));
    let mut characters = settings.chars();
    while let Some(letter) = characters.next() {
        let value = number(split_number(characters.as_str()).0).unwrap_or(0.0);
        match letter {
            'i' => ruler.indent = value,
            'l' => ruler.left = value,
            'r' => ruler.right = value,
            'q' => ruler.alignment = characters.next().and_then(alignment),
            _ => {}
        }
    }
    if let Some(stops) = stops {
        // Text starts at every stop, also at those whose letter says to centre or end it there.
        let stops = stops.split(',').filter_map(|stop| number(stop.trim_start_matches(char::is_alphabetic)));
        ruler.tab_stops = stops.take(MOST_TAB_STOPS).collect();
    }
}

/// Justified and distributed lines keep their own spaces, and start at the left.
fn alignment(letter: char) -> Option<f64> {
    match letter {
        'l' | 'j' | 'd' => Some(0.0),
        'c' => Some(0.5),
        'r' => Some(1.0),
        _ => None,
    }
}
