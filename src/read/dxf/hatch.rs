//! The boundary of a HATCH.

use super::frame::{Frame, X, Z, cross, direction};
use super::groups::Record;
use super::outline::{Outline, sweep};
use super::shapes::{self, Vertex};
use super::spline;
use crate::base::error::Result;
use crate::base::portable::Portable;
use crate::geometry::vector::{Vec3, Vector};

// The flags of a boundary path.
const EXTERNAL: i64 = 1;
const POLYLINE: i64 = 2;
const OUTERMOST: i64 = 16;

/// The closed loops, to be filled even-odd.
pub(super) fn boundary(hatch: Record) -> Result<Vec<Outline>> {
    // Groups before the count of paths and from the island style on use the same codes for other things.
    let (head, body) = hatch.split_at(91);
    let (paths, tail) = body.split_at(75);
    let (paths, _seeds) = paths.split_at(98);
    paths.check_count(91, paths.parts(92).count(), "boundary paths")?;
    let wanted = match tail.integer(75)? {
        1 => EXTERNAL | OUTERMOST,
        2 => EXTERNAL,
        _ => 0,
    };
    let flags: Vec<i64> = paths.parts(92).map(|path| path.integer(92)).collect::<Result<_>>()?;
    // The styles that leave islands out can only go by the flags if the outer path has one.
    let takes_all = flags.iter().all(|flags| flags & wanted == 0);
    let mut loops = Vec::new();
    for (path, flags) in paths.parts(92).zip(flags).filter(|(_, flags)| takes_all || flags & wanted != 0) {
        if flags & POLYLINE != 0 {
            let vertices: Vec<Vertex> = path.parts(10).map(Vertex::read).collect::<Result<_>>()?;
            path.check_count(93, vertices.len(), "vertices")?;
            loops.extend(shapes::polyline(&vertices, true));
        } else {
            let edges: Vec<Option<Outline>> = path.parts(72).map(edge).collect::<Result<_>>()?;
            path.check_count(93, edges.len(), "edges")?;
            loops.extend(chained(edges.into_iter().flatten().filter(|edge| !edge.is_dot()).collect()));
        }
    }
    let frame = Frame::of_object(head)? * Frame::shift(Z * head.number(30)?.unwrap_or(0.0));
    Ok(loops.into_iter().filter(|ring| !ring.is_dot()).map(|ring| ring.placed(&frame)).collect())
}

fn edge(record: Record) -> Result<Option<Outline>> {
    Ok(match record.integer(72)? {
        1 => Some(Outline::line(record.point(10)?, record.point(11)?)),
        2 => Some(round_edge(record, X * record.required(40)?, 1.0)?),
        3 => Some(round_edge(record, record.point(11)?, record.required(40)?)?),
        4 => spline::read(record, &spline::EDGE, record.integer(74)? != 0)?,
        _ => return Err(record.malformed("has an edge that is no line, arc, ellipse or spline")),
    })
}

/// A clockwise edge counts its angles clockwise too. They are true angles, not the parameter of an ELLIPSE.
fn round_edge(record: Record, major: Vec3, ratio: f64) -> Result<Outline> {
    let way = if record.number(73)? == Some(0.0) { -1.0 } else { 1.0 };
    let (start, end) = (record.required(50)?, record.required(51)?);
    let parameter = |angle: f64| {
        let (cos, sin) = direction(angle);
        sin.arctangent(cos * ratio.abs()).to_degrees()
    };
    let sweep = match sweep(start, end) {
        sweep @ (0.0 | 360.0) => sweep,
        _ => (parameter(end) - parameter(start)).rem_euclid(360.0),
    };
    let minor = cross(Z, major) * (way * ratio);
    Ok(Outline::arc(record.point(10)?, [major, minor], parameter(start), sweep))
}

/// Joins edges into loops. They come in order, but may run either way and leave gaps.
fn chained(edges: Vec<Outline>) -> Vec<Outline> {
    let slack = edges.iter().map(Outline::slack).fold(0.0, f64::max);
    let gap = |point: Vec3, edge: &Outline| (edge.start() - point).norm().min((edge.end() - point).norm());
    let mut loops: Vec<Outline> = Vec::new();
    for mut edge in edges {
        match loops.last_mut().filter(|ring| (ring.end() - ring.start()).norm() > slack) {
            Some(ring) => {
                if gap(ring.end(), &edge) > gap(ring.start(), &edge) + slack
                    && gap(ring.start(), &edge) <= slack
                {
                    ring.reverse();
                }
                if (edge.end() - ring.end()).norm() < (edge.start() - ring.end()).norm() - slack {
                    edge.reverse();
                }
                ring.append(edge, slack);
            }
            None => loops.push(edge),
        }
    }
    loops.iter_mut().for_each(|ring| ring.close(slack));
    loops
}
