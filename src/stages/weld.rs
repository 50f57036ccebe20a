//! `--weld`: fills of one colour and layer that overlap, and have no stroke, give one outline.
//!
//! The fills themselves stay where they are in the paint order, to cover and to be hatched.

use std::collections::HashSet;
use std::sync::Arc;

use kurbo::Rect;

use super::covers::Covers;
use super::parts::Parts;
use crate::base::error::{Result, Warning, counted};
use crate::base::parallel::each;
use crate::geometry::curve::Curve;
use crate::geometry::index::Boxes;
use crate::geometry::region::{Region, Sides};
use crate::scene::{Item, Kind, Operation, Removal, Report, Scene};

#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub error: f64,
    /// Whether each stretch of an outline stays with its own fill, so that `--hide` knows what lies over it.
    pub keeps_depth: bool,
}

/// A fill that may be welded.
struct Member {
    item: usize,
    area: Region,
    operation: Operation,
    /// How often another colour comes between it and its like, as in a bull's eye. Only equals are welded.
    tier: usize,
}

struct Weld {
    outline: Vec<Arc<Curve>>,
    /// How many curves of the outline are new.
    made: usize,
    /// Of each member, the parts that are on the outline and those inside it.
    parts: Vec<(usize, Parts)>,
}

pub(super) fn run(scene: &mut Scene, how: Settings, report: &mut Report) -> Result<()> {
    let members = members(scene, how.error);
    let clusters = clusters(&members);
    let welds = each(clusters.len(), &|index| weld(&clusters[index], &scene.items, how.error));
    let mut changes: Vec<Option<Parts>> = scene.items.iter().map(|_| None).collect();
    let mut swallowed = 0;
    for Weld { mut outline, made, parts } in welds.into_iter().flatten() {
        scene.welds += made.max(1);
        report.spend_up_to(how.error);
        let is_cropped = parts.iter().any(|&(item, _)| scene.items[item].is_cropped);
        for (item, mut parts) in parts.into_iter().rev() {
            swallowed += parts.lost.iter().filter(|part| part.is_closed()).count();
            if !how.keeps_depth {
                parts.kept = std::mem::take(&mut outline);
                scene.items[item].is_cropped = is_cropped;
            }
            changes[item] = Some(parts);
        }
    }
    Parts::put_all(changes, Some(Removal::Welded), scene);
    if swallowed > 0 {
        let shapes = counted(swallowed, "shape");
        report.warn(Warning::left_out(format!(
            "welding leaves out what lies wholly inside a fill of its own colour: {shapes}; --no-weld keeps every outline"
        )));
    }
    Ok(())
}

/// In paint order.
fn members(scene: &Scene, error: f64) -> Vec<Member> {
    let member = |(index, item): (usize, &Item)| {
        // A pattern in a CAD drawing marks a face, and its neighbour is another.
        let is_pattern = matches!(scene.origin(item).kind, Kind::Dxf) && !item.fill?.is_opaque;
        let area = (item.is_drawn && item.pen.is_none() && !is_pattern).then(|| item.area(error))??;
        Some(Member { item: index, area, operation: scene.operation(item.style), tier: 0 })
    };
    let mut members: Vec<Member> = scene.items.iter().enumerate().filter_map(member).collect();
    if members.len() < 2 {
        return members;
    }
    let covers = Covers::new(scene, error);
    let boxes = Boxes::new(members.iter().map(|member| member.area.bounds()).collect());
    for upper in 0..members.len() {
        let Member { item, ref area, operation, .. } = members[upper];
        let is_other = |cover: usize| {
            cover < item
                && scene.items[cover].fill.map(|fill| fill.colour) != Some(scene.items[item].style.colour)
        };
        let near = covers.near(area.bounds()).map(|(cover, _)| cover);
        let Some(last_other) = near.filter(|&cover| is_other(cover)).max() else { continue };
        let is_parted_from = |lower: &Member| {
            scene.items[item].curves().any(|curve| {
                let over = lower.area.sides(curve);
                let between = || covers.sides(curve, &|cover| cover > lower.item && is_other(cover));
                over.any(|sides| sides == Sides::INSIDE)
                    && between()
                        .is_some_and(|between| over.zip(&between, Sides::and).any(|s| s == Sides::INSIDE))
            })
        };
        let mut tier = 0;
        for lower in boxes.near(area.bounds()).map(|lower| &members[lower]) {
            if lower.item < last_other
                && lower.operation == operation
                && lower.tier >= tier
                && is_parted_from(lower)
            {
                tier = lower.tier + 1;
            }
        }
        members[upper].tier = tier;
    }
    members
}

/// The members that may touch, directly or through others, each in paint order.
fn clusters(members: &[Member]) -> Vec<Vec<&Member>> {
    let key = |member: &Member| (member.operation, member.tier);
    let mut sorted: Vec<&Member> = members.iter().collect();
    sorted.sort_by_key(|member| key(member));
    let mut clusters = Vec::new();
    for alike in sorted.chunk_by(|a, b| key(a) == key(b)) {
        let bounds: Vec<Rect> = alike.iter().map(|member| member.area.bounds()).collect();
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
fn weld(cluster: &[&Member], items: &[Item], error: f64) -> Option<Weld> {
    let union = Region::union(&cluster.iter().map(|member| member.area.clone()).collect::<Vec<_>>());
    let outline = union.outline();
    let curves = || cluster.iter().flat_map(|member| items[member.item].curves());
    let address = |curve: &Arc<Curve>| Arc::as_ptr(curve).addr();
    let whole: HashSet<_> = outline.iter().map(address).collect();
    let unchanged = curves().filter(|curve| whole.contains(&address(curve))).count();
    // What is too thin to have an area is still a line that somebody drew.
    if unchanged == curves().count() || outline.is_empty() {
        return None;
    }
    let divide = |curve: &Arc<Curve>| match whole.contains(&address(curve)) {
        true => vec![(curve.clone(), true)],
        false => union.sides(curve).map(Sides::is_edge).divide(curve, error),
    };
    let parts = each(cluster.len(), &|index| {
        let item = cluster[index].item;
        (item, Parts::of(&items[item], divide))
    });
    Some(Weld { made: outline.len().saturating_sub(unchanged), outline, parts })
}
