//! A DXF file as a stream of groups, each a code and a value, gathered into records.

use crate::base::error::{Error, Place, Result, quoted};
use crate::base::number::sole_number;
use crate::geometry::vector::Vec3;

pub(super) const BINARY_SENTINEL: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
const COMMENT: i32 = 999;
/// The groups that hold the words of a text or of a leader.
const PROSE: [i32; 3] = [1, 3, 304];

#[derive(Clone, Copy, Debug)]
pub(super) enum Position {
    Line(usize),
    Byte(usize),
}

impl Position {
    pub fn error(self, message: impl Into<String>) -> Error {
        match self {
            Self::Line(line) => Error::input(message).at(Place::Line(line)),
            Self::Byte(offset) => Error::input(format!("at byte {offset}: {}", message.into())),
        }
    }
}

#[derive(Clone, Copy)]
enum Value<'a> {
    /// In a text file a number is parsed only if it is needed.
    Text(&'a [u8]),
    /// With the spaces at its ends, and any line breaks.
    Prose(&'a [u8]),
    Number(f64),
}

#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    pub code: i32,
    value: Value<'a>,
    pub position: Position,
}

impl<'a> Group<'a> {
    pub fn text(&self) -> &'a [u8] {
        match self.value {
            Value::Text(text) => text,
            Value::Prose(text) => text.split(|&byte| byte == b'\n').next().unwrap_or(text).trim_ascii(),
            Value::Number(_) => b"",
        }
    }

    /// The words of a text, in which every space counts.
    pub fn prose(&self) -> &'a [u8] {
        let Value::Prose(mut text) = self.value else { return self.text() };
        while let [rest @ .., b'\r' | b'\n'] = text {
            text = rest;
        }
        text
    }

    pub fn number(&self) -> Result<f64> {
        let number = match self.value {
            Value::Number(number) => Some(number).filter(|number| number.is_finite()),
            // Some exporters write the decimal comma of their locale.
            Value::Text(text) | Value::Prose(text) => sole_number(text)
                .or_else(|| sole_number(String::from_utf8_lossy(text).replace(',', ".").as_bytes())),
        };
        number.ok_or_else(|| {
            let (code, text) = (self.code, quoted(&String::from_utf8_lossy(self.text())));
            self.position
                .error(format!("group {code} holds {text}, which is not a number; export the file again"))
        })
    }
}

/// An entity, an object, an entry of a table or a part of one of these.
#[derive(Clone, Copy)]
pub(super) struct Record<'r, 'a> {
    pub kind: &'a [u8],
    pub position: Position,
    pub groups: &'r [Group<'a>],
}

impl<'r, 'a> Record<'r, 'a> {
    pub fn all(self, code: i32) -> impl Iterator<Item = &'r Group<'a>> {
        self.groups.iter().filter(move |group| group.code == code)
    }

    pub fn text(self, code: i32) -> Option<&'a [u8]> {
        self.all(code).next().map(Group::text)
    }

    pub fn number(self, code: i32) -> Result<Option<f64>> {
        self.all(code).next().map(Group::number).transpose()
    }

    pub fn numbers(self, code: i32) -> Result<Vec<f64>> {
        self.all(code).map(Group::number).collect()
    }

    /// A count, a choice or a set of flags, which is 0 where the group is absent.
    pub fn integer(self, code: i32) -> Result<i64> {
        Ok(self.number(code)?.unwrap_or(0.0) as i64)
    }

    pub fn required(self, code: i32) -> Result<f64> {
        self.number(code)?.ok_or_else(|| self.malformed(&format!("lacks its group {code}")))
    }

    /// The point whose x has this code. Its y has 10 more, and its z 20 more.
    pub fn point(self, code: i32) -> Result<Vec3> {
        Ok(Vec3::new(self.required(code)?, self.required(code + 10)?, self.number(code + 20)?.unwrap_or(0.0)))
    }

    pub fn point_or(self, code: i32, usual: Vec3) -> Result<Vec3> {
        let axis = |offset: i32, usual: f64| self.number(code + offset).map(|number| number.unwrap_or(usual));
        Ok(Vec3::new(axis(0, usual.x)?, axis(10, usual.y)?, axis(20, usual.z)?))
    }

    pub fn points(self, code: i32) -> Result<Vec<Vec3>> {
        self.parts(code).map(|part| part.point(code)).collect()
    }

    /// Each stretch from a group with this code up to the next.
    pub fn parts(self, code: i32) -> impl Iterator<Item = Self> {
        let chunks = self.groups.chunk_by(move |_, next| next.code != code);
        let parts = chunks.filter(move |groups| groups[0].code == code);
        parts.map(move |groups| Self { position: groups[0].position, groups, ..self })
    }

    /// The groups before the first that has this code, and the rest.
    pub fn split_at(self, code: i32) -> (Self, Self) {
        let index = self.groups.iter().position(|group| group.code == code).unwrap_or(self.groups.len());
        let (before, rest) = self.groups.split_at(index);
        (Self { groups: before, ..self }, Self { groups: rest, ..self })
    }

    /// Refuses fewer things than the group with this code promises.
    pub fn check_count(self, code: i32, found: usize, things: &str) -> Result<()> {
        match self.integer(code)? {
            stated if stated > found as i64 => {
                Err(self.malformed(&format!("has {found} of its {stated} {things}")))
            }
            _ => Ok(()),
        }
    }

    pub fn malformed(self, fault: &str) -> Error {
        let kind: String = String::from_utf8_lossy(self.kind).escape_debug().take(40).collect();
        self.position.error(format!("this {kind} {fault}; export the file again"))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Text,
    /// Up to R12 a code takes one byte, and later two.
    Binary {
        code_bytes: usize,
    },
}

pub(super) struct Stream<'a> {
    bytes: &'a [u8],
    form: Form,
    offset: usize,
    /// How many have been read.
    lines: usize,
    /// The group 0 that ended the last record.
    ahead: Option<Group<'a>>,
    groups: Vec<Group<'a>>,
    /// Whether the file ends within a record.
    pub is_cut_off: bool,
}

impl<'a> Stream<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let (form, offset) = match bytes.strip_prefix(BINARY_SENTINEL) {
            // The first code is 0, or the 999 of a comment.
            Some([0, 0, ..] | [0xe7, 0x03, ..]) => (Form::Binary { code_bytes: 2 }, BINARY_SENTINEL.len()),
            Some(_) => (Form::Binary { code_bytes: 1 }, BINARY_SENTINEL.len()),
            None => (Form::Text, 0),
        };
        Self { bytes, form, offset, lines: 0, ahead: None, groups: Vec::new(), is_cut_off: false }
    }

    pub fn position(&self) -> Position {
        if self.form == Form::Text { Position::Line(self.lines.max(1)) } else { Position::Byte(self.offset) }
    }

    /// The next record. One that the end of the file cuts off is not given, unless it only marks an end.
    pub fn record(&mut self) -> Result<Option<Record<'_, 'a>>> {
        let first = match self.ahead.take() {
            None => self.group()?,
            ahead => ahead,
        };
        let Some(first) = first else { return Ok(None) };
        if first.code != 0 {
            return Err(first.position.error("this is not DXF, which starts with a group 0"));
        }
        let kind = first.text();
        self.groups.clear();
        while kind != b"EOF" && self.ahead.is_none() {
            match self.group()? {
                Some(group) if group.code == 0 => self.ahead = Some(group),
                Some(group) => self.groups.push(group),
                None if kind == b"ENDSEC" => break,
                None => {
                    self.is_cut_off = true;
                    return Ok(None);
                }
            }
        }
        Ok(Some(Record { kind, position: first.position, groups: &self.groups }))
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.offset..]
    }

    /// The next group that is not a comment.
    #[inline]
    pub fn group(&mut self) -> Result<Option<Group<'a>>> {
        loop {
            let group = match self.form {
                Form::Text => self.text_group()?,
                Form::Binary { code_bytes } => self.binary_group(code_bytes),
            };
            if group.is_none_or(|group| group.code != COMMENT) {
                return Ok(group);
            }
        }
    }

    #[inline]
    fn line(&mut self) -> Option<&'a [u8]> {
        let rest = Some(self.rest()).filter(|rest| !rest.is_empty())?;
        let length = rest.iter().position(|&byte| byte == b'\n').map_or(rest.len(), |end| end + 1);
        self.offset += length;
        self.lines += 1;
        Some(rest[..length].trim_ascii())
    }

    #[inline]
    fn text_group(&mut self) -> Result<Option<Group<'a>>> {
        let Some(digits) = std::iter::from_fn(|| self.line()).find(|line| !line.is_empty()) else {
            return Ok(None);
        };
        // The highest code is 1071.
        if digits.len() > 4 || !digits.iter().all(u8::is_ascii_digit) {
            let text = quoted(&String::from_utf8_lossy(digits));
            let message = format!("{text} stands where a DXF group code should; a line is missing or extra");
            return Err(self.position().error(message));
        }
        let code = digits.iter().fold(0, |code, digit| 10 * code + i32::from(digit - b'0'));
        let start = self.offset;
        let Some(text) = self.line() else { return Ok(None) };
        let mut group = Group { code, value: Value::Text(text), position: self.position() };
        if PROSE.contains(&code) {
            self.skip_rest_of_prose();
            group.value = Value::Prose(&self.bytes[start..self.offset]);
        }
        Ok(Some(group))
    }

    /// Some programs let a note's line breaks into the file. A word in capitals may be an entity that lost its code.
    fn skip_rest_of_prose(&mut self) {
        let is_prose =
            |line: &[u8]| !line.iter().all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_'));
        loop {
            let before = (self.offset, self.lines);
            if !self.line().is_some_and(|line| line.is_empty() || is_prose(line)) {
                return (self.offset, self.lines) = before;
            }
        }
    }

    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        let bytes = self.rest().get(..count)?;
        self.offset += count;
        Some(bytes)
    }

    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.take(N)?.try_into().ok()
    }

    /// The ranges are those of the DXF reference, "Group code value types".
    fn binary_group(&mut self, code_bytes: usize) -> Option<Group<'a>> {
        let position = self.position();
        let short = if code_bytes == 1 { self.array::<1>()?[0] } else { u8::MAX };
        let code = if short == u8::MAX { i16::from_le_bytes(self.array()?).into() } else { short.into() };
        let value = match code {
            10..60 | 110..150 | 210..240 | 460..470 | 1010..1060 => {
                Value::Number(f64::from_le_bytes(self.array()?))
            }
            60..80 | 170..180 | 270..290 | 370..390 | 400..410 | 1060..1071 => {
                Value::Number(i16::from_le_bytes(self.array()?).into())
            }
            90..100 | 420..430 | 440..460 | 1071 => Value::Number(i32::from_le_bytes(self.array()?).into()),
            160..170 => Value::Number(i64::from_le_bytes(self.array()?) as f64),
            290..300 => Value::Number(self.array::<1>()?[0].into()),
            310..320 | 1004 => {
                let [length] = self.array()?;
                Value::Text(self.take(length.into())?)
            }
            _ => {
                let length = memchr::memchr(0, self.rest())?;
                Value::Text(&self.take(length + 1)?[..length])
            }
        };
        Some(Group { code, value, position })
    }
}
