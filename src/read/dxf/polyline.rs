//! The POLYLINE of older releases, whose vertices are records of their own.

use super::entity::{Body, Kind, has_width, noun};
use super::frame::{Frame, Z};
use super::groups::Record;
use super::shapes::{self, CLOSED, Vertex};
use crate::base::error::Result;
use crate::geometry::vector::{Vec3, Vector};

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
