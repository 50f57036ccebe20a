//! SVG path data, for new documents and edited ones.

use std::ops::Range;

use kurbo::{Affine, Vec2};

use crate::base::number::Decimals;
use crate::plan::{Moves, Step};

#[derive(Clone, Copy)]
pub(crate) struct PathText {
    /// To the document's coordinates. Arcs take it to flip Y and keep angles.
    pub transform: Affine,
    pub decimals: Decimals,
}

impl PathText {
    #[inline(always)]
    fn point(self, mark: u8, point: Vec2, out: &mut Vec<u8>) {
        let point = self.transform * point.to_point();
        out.push(mark);
        self.decimals.short(point.x, out);
        out.push(b',');
        self.decimals.short(point.y, out);
    }

    /// Writes some of a shape's steps, with the move before its first and the close after its last.
    pub fn write(self, moves: &Moves, steps: Range<usize>, out: &mut Vec<u8>) {
        if steps.start == 0 {
            self.point(b'M', moves.start(), out);
        }
        let closes = steps.end == moves.len() && moves.is_closed();
        for index in steps {
            match moves.step(index) {
                Step::Line(_) if closes && index + 1 == moves.len() => {}
                Step::Line(to) => self.point(b'L', to, out),
                Step::Cubic(cubic) => {
                    self.point(b'C', cubic.0[1], out);
                    self.point(b' ', cubic.0[2], out);
                    self.point(b' ', cubic.0[3], out);
                }
                Step::Arc(arc) => {
                    for mark in [b'A', b','] {
                        out.push(mark);
                        self.decimals.short(arc.radius() * self.transform.as_coeffs()[0], out);
                    }
                    out.extend_from_slice(if arc.bulge > 0.0 { b" 0 0 0" } else { b" 0 0 1" });
                    self.point(b' ', arc.to, out);
                }
            }
        }
        if closes {
            out.push(b'Z');
        }
    }
}
