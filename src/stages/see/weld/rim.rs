//! The outline of a deep pile of fills, most of whose edges lie inside it.
//!
//! The stretches that are not inside make the rim. Only near that are the fills followed closely. The shortcuts
//! elsewhere leave false rings, but those lie wholly inside the union, and so are told from the true ones.

use std::sync::Arc;

use kurbo::{Rect, Vec2};

use super::{Member, union_of};
use crate::base::parallel;
use crate::geometry::curve::Curve;
use crate::geometry::index::Boxes;
use crate::geometry::region::{Region, Sides, Spans};

/// In errors allowed. An edge that only grazes the outline counts as inside it, and lies this near one that does not.
const RIM: f64 = 32.0;

/// So many members stand for all, and a cluster of no more is too small to matter.
const SAMPLE: usize = 16;

/// Whether most of the members' edges lie inside their union.
pub(super) fn is_short(cluster: &[&Member], union: &Region) -> bool {
    if cluster.len() <= SAMPLE {
        return false;
    }
    let sample = cluster.iter().step_by(cluster.len() / SAMPLE);
    let (mut inside, mut all) = (0.0, 0.0);
    for ring in sample.filter_map(|member| member.filled.area.rings.first()) {
        for (from, to, sides) in union.sides(ring).iter() {
            inside += if sides == Sides::INSIDE { to - from } else { 0.0 };
            all += to - from;
        }
    }
    inside > all / 2.0
}

/// `sides` are those of each member's rings. `None` if a true ring strays among the false ones.
#[inline(never)]
pub(super) fn outline(
    cluster: &[&Member],
    sides: &[Vec<Spans<Sides>>],
    union: &Region,
    error: f64,
) -> Option<Vec<Arc<Curve>>> {
    let mut rim = Vec::new();
    let rings = cluster.iter().flat_map(|member| &member.filled.area.rings);
    for (ring, sides) in rings.zip(sides.iter().flatten()) {
        let outer = sides.iter().filter(|span| span.2 != Sides::INSIDE);
        for (index, from, to) in outer.flat_map(|(from, to, _)| ring.stretches(from, to)) {
            rim.push(ring.cubic::<Vec2>(index).part(from, to).hull().inflate(RIM * error, RIM * error));
        }
    }
    let rim = Boxes::new(rim);
    let is_near = |area: Rect| rim.near(area).next().is_some();
    let near = cluster.iter().copied().filter(|member| is_near(member.filled.region.bounds()));
    let rings = union_of(near).outline_where(&is_near);
    let verdicts = parallel::map(&rings, |ring| match union.sides(ring).all(Sides::INSIDE) {
        true => Some(false),
        false => ring.cubics::<Vec2>().all(|cubic| is_near(cubic.hull())).then_some(true),
    });
    let verdicts: Vec<bool> = verdicts.into_iter().collect::<Option<_>>()?;
    Some(rings.into_iter().zip(verdicts).filter_map(|(ring, is_true)| is_true.then_some(ring)).collect())
}
