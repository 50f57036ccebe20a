//! What one record of a block or of the model draws.

use super::frame::{Frame, Z};
use super::groups::{Position, Record};
use super::outline::Outline;
use super::shapes::{self, CLOSED, Vertex};
use super::{hatch, spline};
use crate::base::colour::Colour;
use crate::base::error::Result;
use crate::geometry::vector::{Vec3, Vector};

pub(super) struct Entity<'a> {
    /// The number of its layer's name among the document's.
    pub layer: usize,
    pub colour: Property<Colour>,
    pub line_type: Property<&'a [u8]>,
    pub body: Body<'a>,
}

#[derive(Clone, Copy)]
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
    const BLACK_OR_WHITE: u8 = 7;
    let index = record.number(62)?.and_then(|index| u8::try_from(index.abs() as i64).ok());
    let true_colour = record.number(420)?.map(|number| {
        let [.., red, green, blue] = (number as i64).to_be_bytes();
        Colour([red, green, blue])
    });
    Ok(match (index, true_colour) {
        (Some(BLACK_OR_WHITE), None | Some(Colour::WHITE)) => Property::Own(Colour::BLACK),
        (_, Some(colour)) => Property::Own(colour),
        (Some(0), None) => Property::ByBlock,
        (Some(index), None) => Property::Own(Colour::indexed(index)),
        (None, None) => Property::ByLayer,
    })
}

impl<'a> Body<'a> {
    /// `None` for what no program shows.
    pub fn read(record: Record<'_, 'a>) -> Result<Option<Self>> {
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
            b"SEQEND" | b"VIEWPORT" => return Ok(None),
            b"VERTEX" => return Err(record.malformed("belongs to no POLYLINE")),
            kind => Self::LeftOut(noun(kind)),
        }))
    }

    fn stroke(outline: Option<Outline>, kind: Kind) -> Self {
        match outline.filter(|outline| !outline.is_dot()) {
            Some(outline) => Self::Stroke(outline, kind),
            None => Self::LeftOut("zero-length curve".to_owned()),
        }
    }
}

fn noun(kind: &[u8]) -> String {
    match kind {
        b"TEXT" | b"MTEXT" | b"ATTRIB" | b"ATTDEF" | b"RTEXT" | b"ARCALIGNEDTEXT" => "text",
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

fn has_width(record: Record) -> Result<bool> {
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
        })
    }
}

/// A POLYLINE while its VERTEX records come.
pub(super) struct Polyline {
    flags: i64,
    frame: Frame,
    is_wide: bool,
    vertices: Vec<Vertex>,
    /// The control points of a spline-fit polyline, whose other vertices are the curve.
    controls: Vec<Vertex>,
}

impl Polyline {
    const SPATIAL: i64 = 8;
    /// A polygon mesh or a polyface mesh.
    const MESH: i64 = 16 | 64;
    /// Of a vertex's flags.
    const CONTROL_POINT: i64 = 16;

    pub fn new(record: Record) -> Result<Self> {
        let flags = record.integer(70)?;
        let frame = match flags & Self::SPATIAL {
            0 => Frame::of_object(record)? * Frame::shift(Z * record.number(30)?.unwrap_or(0.0)),
            _ => Frame::WORLD,
        };
        Ok(Self { flags, frame, is_wide: has_width(record)?, vertices: Vec::new(), controls: Vec::new() })
    }

    pub fn push(&mut self, record: Record) -> Result<()> {
        if self.flags & Self::MESH == 0 {
            let mut vertex = Vertex { point: shapes::sole_point(record)?, ..Vertex::read(record)? };
            // A plane polyline lies at its own elevation, which some programs repeat in each vertex.
            if self.flags & Self::SPATIAL == 0 && self.frame.origin != Vec3::ZERO {
                vertex.point.z = 0.0;
            }
            self.is_wide |= has_width(record)?;
            let is_control = record.integer(70)? & Self::CONTROL_POINT != 0;
            if is_control { &mut self.controls } else { &mut self.vertices }.push(vertex);
        }
        Ok(())
    }

    pub fn finish<'a>(self) -> Body<'a> {
        if self.flags & Self::MESH != 0 {
            return Body::LeftOut(noun(b"MESH"));
        }
        let kind = match self.flags & Self::SPATIAL {
            0 if self.is_wide => Kind::Wide,
            0 => Kind::Plain,
            _ => Kind::Free,
        };
        let vertices = if self.vertices.is_empty() { &self.controls } else { &self.vertices };
        let outline = shapes::polyline(vertices, self.flags & CLOSED != 0);
        Body::stroke(outline.map(|outline| outline.placed(&self.frame)), kind)
    }
}
