//! The records of text: TEXT, ATTRIB, ATTDEF and MTEXT.

use super::frame::{Frame, X, Z, cross};
use super::groups::{Group, Record};
use crate::base::error::Result;
use crate::base::portable::{Portable, angle_of};
use crate::geometry::vector::{Vec3, Vector};

/// The group that starts an embedded object, whose codes have meanings of their own.
const EMBEDDED: i32 = 101;
/// The tangent of 85°, the most that CAD programs let letters lean.
const MOST_SLANT: f64 = 11.43;
// The flags by which a TEXT is mirrored.
const BACKWARD: i64 = 2;
const UPSIDE_DOWN: i64 = 4;

pub(super) struct Text<'a> {
    /// With its codes, and in the file's code page.
    pub content: Vec<u8>,
    pub style: &'a [u8],
    /// Of its capitals.
    pub height: Option<f64>,
    /// From its own axes, with X along the baseline and the origin at its anchor, to those of its block.
    pub frame: Frame,
    pub layout: Layout,
}

pub(super) enum Layout {
    Single(SingleLine),
    Multi(MultiLine),
}

pub(super) struct SingleLine {
    pub width_factor: f64,
    pub slant: f64,
    /// How far along the line its anchor is, from 0 to 1.
    pub across: f64,
    pub level: Level,
    pub stretch: Stretch,
}

/// The height in a line at which its anchor is.
#[derive(Clone, Copy)]
pub(super) enum Level {
    Baseline,
    Descenders,
    HalfCapitals,
    Capitals,
    /// Halfway between the highest and the lowest point of its letters.
    HalfInk,
}

/// How a line is brought to a given length.
#[derive(Clone, Copy)]
pub(super) enum Stretch {
    None,
    /// By scaling it.
    Aligned(f64),
    /// By widening it.
    Fit(f64),
}

pub(super) struct MultiLine {
    /// At which its lines wrap.
    pub width: Option<f64>,
    /// Where its anchor is, from 0 at the left or top to 1 at the right or bottom.
    pub across: f64,
    pub down: f64,
    /// A factor on the usual distance between lines.
    pub spacing: f64,
    /// Whether that distance ignores the height of each line's letters.
    pub is_spacing_exact: bool,
    pub columns: Option<Columns>,
}

pub(super) struct Columns {
    /// Of each one. The reference width is that of all together.
    pub width: Option<f64>,
    pub gutter: f64,
    /// Of each column but the last, which takes the rest.
    pub heights: Vec<f64>,
    /// Of every column, if they have none of their own.
    pub common_height: Option<f64>,
}

/// How far a letter with this oblique angle leans for each unit of its height.
pub(super) fn slant(degrees: f64) -> f64 {
    degrees.to_radians().tangent().clamp(-MOST_SLANT, MOST_SLANT)
}

/// Whether it has no characters, as many attributes have.
pub(super) fn is_blank(record: Record) -> bool {
    let is_chunk = |group: &Group| group.code == 1 || (group.code == 3 && record.kind != b"ATTDEF");
    record.groups.iter().all(|group| !is_chunk(group) || group.prose().trim_ascii().is_empty())
}

impl<'a> Text<'a> {
    pub fn read(record: Record<'_, 'a>) -> Result<Self> {
        let (own, embedded) = record.split_at(EMBEDDED);
        match record.kind {
            b"MTEXT" => Self::multi_line(own, columns(embedded)?),
            b"TEXT" => Self::single_line(own, 73),
            _ if embedded.text(1).is_some() => Self::multi_line(embedded, None),
            _ => Self::single_line(own, 74),
        }
    }

    /// An attribute has its vertical alignment in another group than a TEXT.
    fn single_line(record: Record<'_, 'a>, vertical_code: i32) -> Result<Self> {
        // The horizontal alignments, after 0 for left.
        const CENTRE: i64 = 1;
        const RIGHT: i64 = 2;
        const ALIGNED: i64 = 3;
        const MIDDLE: i64 = 4;
        const FIT: i64 = 5;
        let (horizontal, vertical) = (record.integer(72)?, record.integer(vertical_code)?);
        let first = record.point_or(10, Z * record.number(38)?.unwrap_or(0.0))?;
        let second = record.point_or(11, first)?;
        let (mut anchor, mut degrees) = (second, record.number(50)?.unwrap_or(0.0));
        let mut line = SingleLine {
            width_factor: size(record, 41)?.unwrap_or(1.0),
            slant: record.number(51)?.map_or(0.0, slant),
            across: 0.0,
            level: match vertical {
                1 => Level::Descenders,
                2 => Level::HalfCapitals,
                3 => Level::Capitals,
                _ if horizontal == MIDDLE => Level::HalfInk,
                _ => Level::Baseline,
            },
            stretch: Stretch::None,
        };
        let chord = (second - first).xy();
        match horizontal {
            CENTRE | MIDDLE => line.across = 0.5,
            RIGHT => line.across = 1.0,
            ALIGNED | FIT if chord.hypot() > 0.0 => {
                let length = chord.hypot();
                line.stretch =
                    if horizontal == FIT { Stretch::Fit(length) } else { Stretch::Aligned(length) };
                // Backward text that runs from the first point to the second is turned against their chord.
                let is_turned = record.integer(71)? & BACKWARD != 0
                    && (degrees.to_radians() - angle_of(chord)).cosine() < 0.0;
                degrees = angle_of(if is_turned { -chord } else { chord }).to_degrees();
                (line.across, anchor) = (0.5, (first + second) * 0.5);
            }
            _ if vertical == 0 => anchor = first,
            _ => {}
        }
        Ok(Self {
            content: record.all(1).next().map(Group::prose).unwrap_or_default().to_vec(),
            style: record.text(7).unwrap_or_default(),
            height: size(record, 40)?,
            frame: Frame::of_object(record)? * Frame::shift(anchor) * Frame::turn(degrees) * mirror(record)?,
            layout: Layout::Single(line),
        })
    }

    fn multi_line(record: Record<'_, 'a>, columns: Option<Columns>) -> Result<Self> {
        const EXACT_SPACING: i64 = 2;
        // The nine attachment points are numbered from 1, row by row from the top left.
        let attachment = record.integer(71)?.clamp(1, 9) - 1;
        let lines = MultiLine {
            width: columns.as_ref().and_then(|columns| columns.width).or(size(record, 41)?),
            across: (attachment % 3) as f64 / 2.0,
            down: (attachment / 3) as f64 / 2.0,
            spacing: size(record, 44)?.unwrap_or(1.0),
            is_spacing_exact: record.integer(73)? == EXACT_SPACING,
            columns,
        };
        Ok(Self {
            // A chunk may end within a code or a character, so they are joined before anything is decoded.
            content: record.all(3).chain(record.all(1)).flat_map(Group::prose).copied().collect(),
            style: record.text(7).unwrap_or_default(),
            height: size(record, 40)?,
            frame: multi_line_frame(record)?,
            layout: Layout::Multi(lines),
        })
    }
}

/// A length or a factor, for which 0 means that there is none.
pub(super) fn size(record: Record, code: i32) -> Result<Option<f64>> {
    Ok(record.number(code)?.map(f64::abs).filter(|&size| size > 0.0))
}

fn mirror(record: Record) -> Result<Frame> {
    let flags = record.integer(71)?;
    let [x, y] = [BACKWARD, UPSIDE_DOWN].map(|flag| if flags & flag == 0 { 1.0 } else { -1.0 });
    Ok(Frame::scale(x, y, 1.0))
}

/// Unlike a TEXT's, an MTEXT's point and direction are in the block's coordinates. Its rotation is in degrees, though
/// the reference says radians.
fn multi_line_frame(record: Record) -> Result<Frame> {
    let object = Frame::of_object(record)?;
    let turned = record.number(50)?.map_or(X, |degrees| (object * Frame::turn(degrees)).vector(X));
    let (direction, normal) = (record.point_or(11, Vec3::ZERO)?.unit().unwrap_or(turned), object.vector(Z));
    let axes = match cross(normal, direction).unit() {
        Some(up) => [cross(up, normal), up, normal],
        None => object.axes,
    };
    Ok(Frame { axes, origin: record.point_or(10, Vec3::ZERO)? })
}

/// Release 2018 keeps all columns in one MTEXT. In earlier ones each is an entity.
fn columns(embedded: Record) -> Result<Option<Columns>> {
    if embedded.integer(71)? == 0 {
        return Ok(None);
    }
    let mut heights = embedded.numbers(46)?;
    let common_height = if heights.pop().is_some() { None } else { size(embedded, 41)? };
    Ok(Some(Columns {
        width: size(embedded, 44)?,
        gutter: size(embedded, 45)?.unwrap_or(0.0),
        heights,
        common_height,
    }))
}
