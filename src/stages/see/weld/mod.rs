//! `--weld`: fills of one operation that overlap, and have no stroke, give one outline.
//!
//! Fills whose boxes touch make a cluster, and its outline is that of their union. The fills themselves stay where
//! they are in the paint order, to cover and to be hatched.

mod rim;

use std::collections::HashSet;
use std::sync::Arc;

use kurbo::Rect;

use super::fills::{Filled, Fills};
use super::view::{Division, View};
use crate::base::error::{Warning, counted};
use crate::base::sort::Sort;
use crate::base::{parallel, progress};
use crate::geometry::curve::Curve;
use crate::geometry::index::Boxes;
use crate::geometry::region::{FillRule, Region, Sides, Spans};
use crate::geometry::vector::bits;
use crate::model::{FillKind, Ink, Operation, Removal, Report, Shape};
use crate::stages::Settings;

/// A fill that may be welded.
struct Member<'a> {
    depth: usize,
    filled: &'a Filled<'a>,
    operation: Operation,
    /// How often another colour comes between it and the fills of its own under it, as in a bull's eye.
    /// Only fills with the same count are welded.
    partings: usize,
}

struct Weld {
    outline: Vec<Arc<Curve>>,
    /// How many curves of the outline are new.
    made: usize,
    /// For each member, the parts of its edge that are on the outline and those inside it.
    edges: Vec<Division>,
}

#[inline(never)]
pub(super) fn run(view: &mut View, shapes: &[Shape], how: &Settings, report: &mut Report) {
    let fills = &Fills::new(shapes, how.input_error());
    let mut members = Vec::new();
    for (depth, filled) in fills.all() {
        if view.drawn[depth].is_edge && filled.area.kind == FillKind::Plain {
            members.push(Member {
                depth,
                filled,
                operation: view.header.operation(filled.area.style),
                partings: 0,
            });
        }
    }
    drop_copies(&mut members, view);
    count_partings(&mut members, fills);
    let clusters = clusters(&members);
    // Each member is placed in the union, and is then part of its outline or not.
    progress::begin("welding", 2 * members.len());
    let welds = parallel::map(&clusters, |cluster| weld(cluster, how.input_error()));
    let mut swallowed = 0;
    for (cluster, weld) in clusters.iter().zip(welds) {
        let Some(Weld { mut outline, made, edges }) = weld else { continue };
        report.spend_up_to(how.error());
        if cluster[0].filled.area.style.is_chosen() {
            view.record.welds += made.max(1);
            swallowed += edges.iter().flat_map(|edge| &edge.lost).filter(|part| part.is_closed()).count();
        }
        for (member, Division { kept, lost }) in cluster.iter().zip(edges).rev() {
            // Hiding needs each stretch at its own fill's depth. Otherwise the top fill gets the whole outline.
            view.drawn[member.depth].curves =
                if how.options.hide { kept } else { std::mem::take(&mut outline) };
            if let Ink::Area { depth, rule } = &mut view.drawn[member.depth].style.ink {
                // The rings of an outline never cross, but may run either way round.
                (*depth, *rule) = (cluster[cluster.len() - 1].depth as u32, FillRule::EvenOdd);
            }
            view.record.note(Removal::Welded, member.filled.area.style, lost);
        }
    }
    if swallowed > 0 {
        let shapes = counted(swallowed, "shape");
        report.warn(Warning::left_out(format!(
            "welding leaves out what lies wholly inside a fill of its own colour: {shapes}; --no-weld keeps every outline"
        )).advising("no-weld"));
    }
}

/// Of fills that are exact copies, only the top one matters. Welding a stack of them would compare each with each.
fn drop_copies(members: &mut Vec<Member>, view: &mut View) {
    let mut seen = HashSet::new();
    members.reverse();
    members.retain(|&Member { depth, filled: Filled { area, .. }, operation, .. }| {
        let key = |ring: &Arc<Curve>| ring.controls().iter().copied().map(bits).collect();
        let rings: Vec<Vec<[u64; 2]>> = area.rings.iter().map(key).collect();
        let is_top = seen.insert((operation, area.rule == FillRule::EvenOdd, rings));
        if !is_top {
            view.record.note(Removal::Doubled, area.style, std::mem::take(&mut view.drawn[depth].curves));
        }
        is_top
    });
    members.reverse();
}

/// Takes the members in paint order.
#[inline(never)]
fn count_partings(members: &mut [Member], fills: &Fills) {
    let boxes = Boxes::new(members.iter().map(|member| member.filled.region.bounds()).collect());
    for upper in 0..members.len() {
        let Member { depth, filled: Filled { area, region, .. }, operation, .. } = members[upper];
        let is_other = |cover: usize| {
            cover < depth && fills.at(cover).is_some_and(|other| other.area.style.colour != area.style.colour)
        };
        let Some(last_other) = fills.covers_near(region.bounds()).filter(|&cover| is_other(cover)).max()
        else {
            continue;
        };
        let mut partings = 0;
        for lower in boxes.near(region.bounds()).map(|lower| &members[lower]) {
            let may_count =
                lower.depth < last_other && lower.operation == operation && lower.partings >= partings;
            if may_count && area.rings.iter().any(|ring| is_parted(ring, lower, fills, &is_other)) {
                partings = lower.partings + 1;
            }
        }
        members[upper].partings = partings;
    }
}

/// Whether some of a ring lies on a cover of another colour, where that lies on `lower`.
fn is_parted(ring: &Curve, lower: &Member, fills: &Fills, is_other: &dyn Fn(usize) -> bool) -> bool {
    let over = lower.filled.region.sides(ring);
    if !over.any(|sides| sides == Sides::INSIDE) {
        return false;
    }
    let between = fills.sides(ring, &|cover| cover > lower.depth && is_other(cover));
    between.is_some_and(|between| over.zip(&between, Sides::and).any(|sides| sides == Sides::INSIDE))
}

/// The members that may touch, directly or through others, each in paint order.
///
/// A search that ends once all are found is quicker than uniting every pair of a deep pile.
#[inline(never)]
fn clusters<'a>(members: &'a [Member<'a>]) -> Vec<Vec<&'a Member<'a>>> {
    let key = |member: &Member| (member.operation, member.partings);
    let mut sorted: Vec<&Member> = members.iter().collect();
    sorted.order_by_key(|member| key(member));
    let mut clusters = Vec::new();
    for alike in sorted.chunk_by(|a, b| key(a) == key(b)) {
        let bounds: Vec<Rect> = alike.iter().map(|member| member.filled.region.bounds()).collect();
        let (boxes, mut is_taken, mut left) =
            (Boxes::new(bounds.clone()), vec![false; alike.len()], alike.len());
        for first in 0..alike.len() {
            if std::mem::replace(&mut is_taken[first], true) {
                continue;
            }
            let (mut found, mut next) = (vec![first], 0);
            while next < found.len() && found.len() < left {
                let near = boxes.near(bounds[found[next]]);
                found.extend(near.filter(|&other| !std::mem::replace(&mut is_taken[other], true)));
                next += 1;
            }
            left -= found.len();
            found.sort_unstable();
            clusters.push(found.into_iter().map(|index| alike[index]).collect());
        }
    }
    clusters
}

/// `None` if every outline stays as it is.
#[inline(never)]
fn weld(cluster: &[&Member], error: f64) -> Option<Weld> {
    let union = union_of(cluster.iter().copied());
    // For each ring of each member; none for a ring that is known to be whole.
    let sides_of = |is_whole: &(dyn Fn(&Arc<Curve>) -> bool + Sync)| -> Vec<Vec<Spans<Sides>>> {
        let of_ring = |ring: &Arc<Curve>| if is_whole(ring) { Spans::new() } else { union.sides(ring) };
        parallel::map(cluster, |member| {
            progress::advance(1);
            parallel::map(&member.filled.area.rings, of_ring)
        })
    };
    // Few fills of a deep pile reach its outline, and knowing which saves far more than it costs.
    let sides = rim::is_short(cluster, &union).then(|| sides_of(&|_| false));
    let outline = sides.as_ref().and_then(|sides| rim::outline(cluster, sides, &union, error));
    let outline = outline.unwrap_or_else(|| union.outline());
    progress::advance(cluster.len());
    // A ring that is wholly on the outline comes back as the very same curve.
    let addresses: HashSet<usize> = outline.iter().map(|curve| Arc::as_ptr(curve).addr()).collect();
    let is_whole = |ring: &Arc<Curve>| addresses.contains(&Arc::as_ptr(ring).addr());
    let rings = cluster.iter().flat_map(|member| &member.filled.area.rings);
    let unchanged = rings.clone().filter(|ring| is_whole(ring)).count();
    // What is too thin to have an area is still a line that somebody drew.
    if unchanged == rings.count() || outline.is_empty() {
        progress::advance(if sides.is_none() { cluster.len() } else { 0 });
        return None;
    }
    let sides = sides.unwrap_or_else(|| sides_of(&is_whole));
    let mut edges = Vec::with_capacity(cluster.len());
    for (member, sides) in cluster.iter().zip(&sides) {
        let parts =
            member.filled.area.rings.iter().zip(sides).flat_map(|(ring, sides)| match is_whole(ring) {
                true => vec![(ring.clone(), true)],
                false => sides.map(Sides::is_edge).divide(ring, error),
            });
        edges.push(parts.collect());
    }
    Some(Weld { made: outline.len().saturating_sub(unchanged), outline, edges })
}

fn union_of<'a>(members: impl Iterator<Item = &'a Member<'a>>) -> Region {
    Region::union(&members.map(|member| member.filled.region.clone()).collect::<Vec<_>>())
}
