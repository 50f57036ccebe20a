//! `--zigzag`: links each hatch line to one in the next row, by a short line that stays in the same paint.

use kurbo::{Affine, Point, Vec2};

use super::rows::Dash;
use super::shade::{Likeness, Shader};
use crate::base::parallel;
use crate::geometry::curve::Curve;
use crate::model::Style;
use crate::stages::see::map::Finding;

/// In spacings. A longer link would show as a line of its own.
const LONGEST_LINK: f64 = 4.0;
/// In spacings: how far the two ends are drawn back, in turn, until their link clears a hollow edge.
const RETREATS: [f64; 4] = [0.0, 0.1, 0.4, 1.0];

/// Even rows run forward, and so end on the right.
fn last_end(row: i64) -> usize {
    usize::from(row % 2 == 0)
}

/// Each dash by itself, in the direction in which a pen would take it.
pub(super) fn apart(dashes: &[Dash], grid: Affine) -> Vec<(Curve, Style)> {
    dashes.iter().map(|dash| (Curve::polyline(&points(dash, grid), false), dash.style)).collect()
}

fn points(&Dash { row, ends, .. }: &Dash, grid: Affine) -> [Vec2; 2] {
    [1 - last_end(row), last_end(row)].map(|end| place(ends[end], row, grid))
}

fn place(x: f64, row: i64, grid: Affine) -> Vec2 {
    (grid * Point::new(x, row as f64)).to_vec2()
}

/// Takes dashes of one shade, by row and then from the left.
pub(super) fn linked(
    mut dashes: Vec<Dash>,
    likeness: Likeness,
    shader: &Shader,
    grid: Affine,
) -> Vec<(Curve, Style)> {
    let is_inside = |ends: [(f64, i64); 2]| {
        let link = Curve::polyline(&ends.map(|(x, row)| place(x, row, grid)), false);
        let holds = shader.map.along(&link, &|_| true, &|piles, point, _| {
            let mut shades = piles.into_iter().flat_map(|pile| shader.shades(pile, point));
            Finding { value: shades.any(|shade| shader.likeness(shade) == likeness), is_local: false }
        });
        holds.without_grazes(&link, shader.map.slack / 4.0, |holds| !holds).all(true)
    };
    let links = parallel::each(dashes.len(), &|index| link(&dashes, index, &is_inside));
    let (mut next, mut is_entered) = (vec![None; dashes.len()], vec![false; dashes.len()]);
    for (index, (other, retreat)) in
        links.into_iter().enumerate().filter_map(|(index, link)| Some((index, link?)))
    {
        if !std::mem::replace(&mut is_entered[other], true) {
            let end = last_end(dashes[index].row);
            next[index] = Some(other);
            dashes[index].ends[end] += retreat;
            dashes[other].ends[end] += retreat;
        }
    }
    let chain = |first: usize| {
        let links = std::iter::successors(Some(first), |&index| next[index]);
        let points: Vec<Vec2> = links.flat_map(|index| points(&dashes[index], grid)).collect();
        (Curve::polyline(&points, false), dashes[first].style)
    };
    (0..dashes.len()).filter(|&first| !is_entered[first]).map(chain).collect()
}

/// The dash of the next row that this one can go on to, and how far both ends move for that.
fn link(dashes: &[Dash], index: usize, is_inside: &dyn Fn([(f64, i64); 2]) -> bool) -> Option<(usize, f64)> {
    let own = &dashes[index];
    let (end, row) = (last_end(own.row), own.row + 1);
    let (x, inward) = (own.ends[end], if end == 0 { 1.0 } else { -1.0 });
    let after = dashes.partition_point(|dash| (dash.row, dash.ends[end]) < (row, x));
    let gap = |other: &usize| (dashes[*other].ends[end] - x).abs();
    let beside =
        (after.saturating_sub(1)..dashes.len().min(after + 1)).filter(|&other| dashes[other].row == row);
    let other = beside.min_by(|a, b| gap(a).total_cmp(&gap(b))).filter(|other| gap(other) <= LONGEST_LINK)?;
    // Links would draw an edge where a gradient has none.
    if own.is_soft[end] || dashes[other].is_soft[end] {
        return None;
    }
    // The other end of each may be drawn back as well.
    let room = [own, &dashes[other]].map(|dash| (dash.ends[1] - dash.ends[0]) / 2.0);
    let mut retreats = RETREATS
        .into_iter()
        .filter(|&retreat| retreat < room[0].min(room[1]))
        .map(|retreat| inward * retreat);
    let retreat = retreats
        .find(|retreat| is_inside([(x + retreat, own.row), (dashes[other].ends[end] + retreat, row)]))?;
    Some((other, retreat))
}
