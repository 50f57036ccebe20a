//! `--join`: chains open outlines whose ends meet, the straightest way on first.

use std::collections::HashMap;
use std::sync::Arc;

use kurbo::Vec2;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::sheet::Sheet;
use crate::input::Outline;
use crate::spline::{Node, Nodes};
use crate::vector::Vector;

/// Where more ends than this meet, the rest are not compared, which keeps a starburst linear.
const MOST_RIVALS: usize = 16;

pub(super) fn chain(sheet: &mut Sheet, distance: f64) {
    let input = &sheet.input;
    let mut uses = vec![0_usize; input.outlines.len()];
    input
        .placements
        .iter()
        .flat_map(|placement| placement.outlines.clone())
        .for_each(|index| uses[index] += 1);
    let mut alike: HashMap<_, Vec<(usize, Arc<Nodes>)>> = HashMap::new();
    for placement in input.placements.iter().filter(|placement| placement.dashes.is_none()) {
        let look = (placement.style.layer, placement.style.colour, placement.clip.as_ref().map(Arc::as_ptr));
        for index in placement.outlines.clone().filter(|&index| uses[index] == 1) {
            if let Outline::Points(nodes) | Outline::Line(nodes) = &input.outlines[index]
                && !nodes.closed
                && nodes.points.first() != nodes.points.last()
                && !nodes.has_tangents()
            {
                alike.entry(look).or_default().push((index, nodes.clone()));
            }
        }
    }
    for members in alike.into_values() {
        let reach = distance / sheet.stretch[members[0].0];
        let pieces: Vec<&Nodes> = members.iter().map(|(_, nodes)| &**nodes).collect();
        for (chain, closed) in
            chains(&pair_ends(&pieces, reach)).into_iter().filter(|(chain, _)| chain.len() > 1)
        {
            let mut joined = Nodes::default();
            for &entry in &chain {
                let piece = pieces[entry / 2];
                let nodes: Vec<Node> =
                    if entry % 2 == 0 { piece.iter().collect() } else { piece.iter().rev().collect() };
                nodes.into_iter().skip(usize::from(!joined.is_empty())).for_each(|node| joined.push(node));
                sheet.input.outlines[members[entry / 2].0] = Outline::Joined;
            }
            if closed {
                joined.set(joined.len() - 1, joined.get(0));
            }
            let first = chain.iter().map(|entry| members[entry / 2].0).min().unwrap_or_default();
            sheet.input.outlines[first] = Outline::Points(Arc::new(joined));
            sheet.altered[first] = true;
        }
    }
}

/// For each end, 2i at the start of piece i and 2i + 1 at its end, the end that it is joined to.
fn pair_ends(pieces: &[&Nodes], reach: f64) -> Vec<Option<usize>> {
    let end = |end: usize| {
        let (piece, last) = (pieces[end / 2], pieces[end / 2].len() - 1);
        let (at, inner) = if end.is_multiple_of(2) { (0, 1) } else { (last, last - 1) };
        (piece.position(at), (piece.points[at] - piece.points[inner]).unit().unwrap_or(Vec2::ZERO))
    };
    let key = |index| {
        let point = end(index).0;
        [point.x, point.y, point.z]
    };
    let tree =
        RTree::bulk_load((0..2 * pieces.len()).map(|index| GeomWithData::new(key(index), index)).collect());
    let mut offers = Vec::new();
    for index in 0..2 * pieces.len() {
        let (point, outward) = end(index);
        let near = tree.locate_within_distance(key(index), (reach + 1e-12 * point.norm()).powi(2));
        for other in near.map(|found| found.data).take(MOST_RIVALS).filter(|&other| other / 2 > index / 2) {
            offers.push(((end(other).0 - point).norm(), outward.dot(end(other).1), index, other));
        }
    }
    // Gaps that differ only by rounding count as equal, so that direction decides.
    let rank = |gap: f64| (gap / (reach / 8.0 + 1e-9)).floor();
    offers.sort_by(|a, b| {
        rank(a.0).total_cmp(&rank(b.0)).then(a.1.total_cmp(&b.1)).then((a.2, a.3).cmp(&(b.2, b.3)))
    });
    let mut partners = vec![None; 2 * pieces.len()];
    for (.., one, other) in offers {
        if partners[one].is_none() && partners[other].is_none() {
            (partners[one], partners[other]) = (Some(other), Some(one));
        }
    }
    partners
}

/// Each chain as the ends by which its pieces are entered, and whether it is a loop.
fn chains(partners: &[Option<usize>]) -> Vec<(Vec<usize>, bool)> {
    let mut seen = vec![false; partners.len() / 2];
    let mut chains = Vec::new();
    for piece in 0..seen.len() {
        if seen[piece] {
            continue;
        }
        let mut first = 2 * piece;
        while let Some(before) = partners[first] {
            first = before ^ 1;
            if first == 2 * piece {
                break;
            }
        }
        let chain: Vec<usize> =
            std::iter::successors(Some(first), |&entry| partners[entry ^ 1].filter(|&next| next != first))
                .collect();
        chain.iter().for_each(|entry| seen[entry / 2] = true);
        chains.push((chain, partners[first].is_some()));
    }
    chains
}
