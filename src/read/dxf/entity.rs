//! What one record of a block or of the model draws.

use super::frame::Frame;
use super::groups::{Position, Record};
use super::outline::Outline;
use super::shapes::{self, CLOSED};
use super::text::{self, Text};
use super::{hatch, spline};
use crate::base::colour::Colour;
use crate::base::error::Result;
use crate::geometry::vector::{Vec3, Vector};
use crate::options::TextMode;

/// The index of the colour that is the opposite of the background's.
const BLACK_OR_WHITE: i64 = 7;

pub(super) struct Entity<'a> {
    /// The number of its layer's name among the document's.
    pub layer: usize,
    pub colour: Property<Colour>,
    pub line_type: Property<&'a [u8]>,
    pub body: Body<'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Property<T> {
    ByLayer,
    ByBlock,
    Own(T),
}

impl<T> Property<T> {
    pub fn resolve(self, of_layer: T, of_block: T) -> T {
        match self {
            Self::ByLayer => of_layer,
            Self::ByBlock => of_block,
            Self::Own(value) => value,
        }
    }
}

pub(super) enum Body<'a> {
    Stroke(Outline, Kind),
    Hatch {
        loops: Vec<Outline>,
        is_opaque: bool,
    },
    Insert(Box<Insert<'a>>),
    Text(Box<Text<'a>>),
    /// Text that is not to be drawn is not read, so that a fault in it does no harm.
    UnreadText,
    /// With the noun for it.
    LeftOut(String),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// A line or a plane polyline.
    Plain,
    /// A polyline with a width.
    Wide,
    /// A circle, an ellipse or an arc of one, which no curve option could improve.
    Round,
    /// A spline or a 3D polyline, which may be a space curve.
    Free,
    /// A spline that is marked closed, though its ends are apart.
    Unclosed,
}

pub(super) struct Insert<'a> {
    pub block: &'a [u8],
    pub position: Position,
    /// From the axes of the array to those of the block that holds it.
    pub frame: Frame,
    pub scale: Frame,
    /// Columns and rows, each with their spacing.
    pub array: [(u32, f64); 2],
    /// The handle of its extension dictionary, which may lead to a clip.
    pub dictionary: Option<&'a [u8]>,
    /// The ATTRIBs that follow it. They are placed already, in the block that holds the insert.
    pub attributes: Vec<Entity<'a>>,
}

impl<'a> Entity<'a> {
    pub fn new(record: Record<'_, 'a>, layer: usize, body: Body<'a>) -> Result<Self> {
        let line_type = match record.text(6) {
            Some(name) if name.eq_ignore_ascii_case(b"BYBLOCK") => Property::ByBlock,
            Some(name) if !name.eq_ignore_ascii_case(b"BYLAYER") => Property::Own(name),
            _ => Property::ByLayer,
        };
        Ok(Self { layer, colour: colour(record)?, line_type, body })
    }
}

/// A true colour wins over the index, whose sign only says whether a layer is on.
pub(super) fn colour(record: Record) -> Result<Property<Colour>> {
    let index = record.number(62)?.map(|index| index.abs() as i64);
    let true_colour = record.number(420)?.map(|number| {
        let [.., red, green, blue] = (number as i64).to_be_bytes();
        Colour([red, green, blue])
    });
    Ok(match (index, true_colour) {
        (Some(BLACK_OR_WHITE), Some(Colour::WHITE)) => Property::Own(Colour::BLACK),
        (_, Some(colour)) => Property::Own(colour),
        (Some(index), None) => indexed_colour(index),
        (None, None) => Property::ByLayer,
    })
}

pub(super) fn indexed_colour(index: i64) -> Property<Colour> {
    match index {
        0 => Property::ByBlock,
        BLACK_OR_WHITE => Property::Own(Colour::BLACK),
        _ => u8::try_from(index).map_or(Property::ByLayer, |index| Property::Own(Colour::indexed(index))),
    }
}

impl<'a> Body<'a> {
    /// `None` for what no program shows.
    pub fn read(record: Record<'_, 'a>, text: Option<TextMode>) -> Result<Option<Self>> {
        // The flags of an attribute.
        const INVISIBLE: i64 = 1;
        const CONSTANT: i64 = 2;
        Ok(Some(match record.kind {
            b"LINE" => {
                Self::stroke(Some(Outline::line(shapes::sole_point(record)?, record.point(11)?)), Kind::Plain)
            }
            b"POINT" => Self::Stroke(Outline::new(shapes::sole_point(record)?), Kind::Plain),
            b"ARC" | b"CIRCLE" => Self::stroke(Some(shapes::arc(record)?), Kind::Round),
            b"ELLIPSE" => Self::stroke(Some(shapes::ellipse(record)?), Kind::Round),
            b"LWPOLYLINE" => {
                let kind = if has_width(record)? { Kind::Wide } else { Kind::Plain };
                Self::stroke(shapes::light_polyline(record)?, kind)
            }
            b"SPLINE" => {
                // Closed, or periodic.
                let closed = record.integer(70)? & (CLOSED | 2) != 0;
                let outline = spline::read(record, &spline::ENTITY, closed)?;
                let has_gap = closed && outline.as_ref().is_some_and(|outline| !outline.is_closed());
                Self::stroke(outline, if has_gap { Kind::Unclosed } else { Kind::Free })
            }
            b"HATCH" => match hatch::boundary(record)? {
                loops if loops.is_empty() => Self::stroke(None, Kind::Plain),
                loops => {
                    Self::Hatch { loops, is_opaque: record.integer(70)? == 1 && !is_see_through(record)? }
                }
            },
            b"INSERT" => Self::Insert(Box::new(Insert::read(record)?)),
            b"ATTRIB" if record.integer(70)? & INVISIBLE != 0 => return Ok(None),
            b"ATTDEF" if record.integer(70)? & (INVISIBLE | CONSTANT) != CONSTANT => return Ok(None),
            b"TEXT" | b"MTEXT" | b"ATTRIB" | b"ATTDEF" => match text {
                _ if text::is_blank(record) => return Ok(None),
                None | Some(TextMode::None) => Self::UnreadText,
                Some(_) => Self::Text(Box::new(Text::read(record)?)),
            },
            b"RTEXT" | b"ARCALIGNEDTEXT" if text == Some(TextMode::None) => Self::UnreadText,
            b"SEQEND" | b"VIEWPORT" => return Ok(None),
            b"VERTEX" => return Err(record.malformed("belongs to no POLYLINE")),
            kind => Self::LeftOut(noun(kind)),
        }))
    }

    pub fn stroke(outline: Option<Outline>, kind: Kind) -> Self {
        match outline.filter(|outline| !outline.is_dot()) {
            Some(outline) => Self::Stroke(outline, kind),
            None => Self::LeftOut("zero-length curve".to_owned()),
        }
    }
}

pub(super) fn noun(kind: &[u8]) -> String {
    match kind {
        b"RTEXT" => "remote text",
        b"ARCALIGNEDTEXT" => "arc-aligned text",
        b"DIMENSION" | b"ARC_DIMENSION" | b"LARGE_RADIAL_DIMENSION" | b"TOLERANCE" => "dimension",
        b"LEADER" | b"MLEADER" | b"MULTILEADER" => "leader",
        b"SOLID" | b"TRACE" => "solid",
        b"3DSOLID" | b"BODY" => "3D solid",
        b"3DFACE" => "3D face",
        b"MESH" => "mesh object",
        b"REGION" => "region",
        b"IMAGE" => "image",
        b"XLINE" | b"RAY" => "construction line",
        b"ACAD_TABLE" => "table",
        _ => {
            return format!("{} object", String::from_utf8_lossy(&kind[..kind.len().min(40)]).escape_debug());
        }
    }
    .to_owned()
}

pub(super) fn has_width(record: Record) -> Result<bool> {
    let mut widths = record.groups.iter().filter(|group| matches!(group.code, 40 | 41 | 43));
    widths.try_fold(false, |is_wide, width| Ok(is_wide || width.number()? > 0.0))
}

/// A transparency of its own has 2 in the highest byte, and the opacity in the lowest.
fn is_see_through(record: Record) -> Result<bool> {
    let [.., kind, _, _, opacity] = record.integer(440)?.to_be_bytes();
    Ok(kind == 2 && opacity < u8::MAX)
}

impl<'a> Insert<'a> {
    fn read(record: Record<'_, 'a>) -> Result<Self> {
        let factor =
            |code| record.number(code).map(|factor| factor.filter(|&factor| factor != 0.0).unwrap_or(1.0));
        let copies = |count_code, spacing_code| -> Result<(u32, f64)> {
            let spacing = record.number(spacing_code)?.unwrap_or(0.0);
            let count =
                if spacing == 0.0 { 1 } else { record.integer(count_code)?.clamp(1, u32::MAX.into()) };
            Ok((count as u32, spacing))
        };
        let turn = Frame::turn(record.number(50)?.unwrap_or(0.0));
        Ok(Self {
            block: record.text(2).ok_or_else(|| record.malformed("names no block"))?,
            position: record.position,
            frame: Frame::of_object(record)? * Frame::shift(record.point_or(10, Vec3::ZERO)?) * turn,
            scale: Frame::scale(factor(41)?, factor(42)?, factor(43)?),
            array: [copies(70, 44)?, copies(71, 45)?],
            dictionary: record.text(360),
            attributes: Vec::new(),
        })
    }
}
