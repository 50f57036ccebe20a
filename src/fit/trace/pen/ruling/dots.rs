//! Takes the dots of dotted paper out of the darkness.
//!
//! A dot belongs to the lattice if its four nearest neighbours stand in two opposite pairs. That is a local test,
//! so it holds in perspective and on a bent page. From such dots the lattice is continued to those beside ink.

use kurbo::{Rect, Vec2};

use super::{FAINTER, MOST_OF_THE_WAY, ink_left};
use crate::base::quantile::{median, quantile};
use crate::base::sort::Sort;
use crate::fit::trace::raster::{Grey, Mask};

/// A dot's radius, with its blur, is at most these pixels and this share of the picture's longer side.
const BLUR: usize = 3;
const SIDE_PER_RADIUS: usize = 400;
/// The least darkness of a dot, of 255. Fainter ones would not be traced anyway.
const FAINTEST: u8 = 14;
/// All round a dot, the paper has less than this share of its darkness.
const CLEAR: f64 = 0.5;
/// Specks with less than this share of a clear dot's darkness are the paper's grain. A clear dot is darker than
/// this share of all specks.
const GRAIN: f64 = 0.45;
const CLEAR_DOT: f64 = 0.75;
/// A dot is within this share of the pitch from where its neighbours put it.
const UNEVENNESS: f64 = 0.15;
/// Neighbours are looked for within this many usual gaps, which allows for perspective and a narrow picture.
const SEARCHED_GAPS: f64 = 3.0;
/// At least this share of all dots has four neighbours in the lattice. The others lie at its edge or beside ink.
const LEAST_INNER: f64 = 0.25;
/// A lattice has at least this many dots, and at most so many as the finest paper has.
const FEWEST: usize = 60;
const MOST: usize = 30_000;
/// Where a dot is due, a mark this many times as dark as the others is the pen's.
const DARKEST: f64 = 1.6;

#[derive(Clone, Copy)]
struct Dot {
    at: Vec2,
    strength: f64,
}

/// Gives the darkness of the dots, if there was a lattice of them.
#[inline(never)]
pub(super) fn remove(darkness: &mut Grey, off: Option<&Mask>) -> Option<f64> {
    let radius = BLUR + darkness.longer_side() / SIDE_PER_RADIUS;
    let dots = find(darkness, radius);
    if !(FEWEST..MOST).contains(&dots.len()) {
        return None;
    }
    let mut inner: Vec<(Dot, [Vec2; 2])> = Vec::new();
    for index in 0..dots.len() {
        inner.extend(lattice_steps(&dots, index).map(|steps| (dots[index], steps)));
    }
    if inner.len() < FEWEST.max((LEAST_INNER * dots.len() as f64) as usize)
        || !covers_the_sheet(&inner, darkness, off)
    {
        return None;
    }
    let strength = median(inner.iter().map(|(dot, _)| dot.strength));
    let (mut rest, mut is_done) = (darkness.clone(), darkness.map(|_| false));
    // Each dot that is found leads on to its own neighbours.
    let mut due: Vec<(Vec2, [Vec2; 2])> = inner.iter().map(|&(dot, steps)| (dot.at, steps)).collect();
    let mut next = 0;
    while let Some(&(expected, steps)) = due.get(next) {
        next += 1;
        if !darkness.holds(expected) || is_done.nearest(expected) {
            continue;
        }
        is_done.paint_disc(expected, (steps[0].hypot() / 2.0).max(1.0));
        let found =
            nearest(&dots, expected, 1, UNEVENNESS * steps[0].hypot()).first().map(|&index| dots[index].at);
        erase(&mut rest, found.unwrap_or(expected), radius, DARKEST * strength);
        if let Some(at) = found {
            for step in [steps[0], steps[1], steps[0] + steps[1], steps[0] - steps[1]] {
                due.extend([(at + step, steps), (at - step, steps)]);
            }
        }
    }
    ink_left(darkness, &rest, off, strength).filter(|levels| strength < FAINTER * levels.ink)?;
    *darkness = rest;
    Some(strength)
}

/// The small marks that stand alone, by rising y.
fn find(darkness: &Grey, radius: usize) -> Vec<Dot> {
    let mut dots = Vec::new();
    let peaks = darkness.dilated(radius);
    for (index, (&shade, &peak)) in darkness.pixels.iter().zip(&peaks.pixels).enumerate() {
        if shade >= FAINTEST && shade == peak {
            dots.extend(dot_at(darkness, index % darkness.width, index / darkness.width, radius));
        }
    }
    let least = GRAIN * quantile(dots.iter().map(|dot| dot.strength), CLEAR_DOT);
    dots.retain(|dot| dot.strength > least);
    dots.order_by(|a, b| a.at.y.total_cmp(&b.at.y));
    dots
}

/// The dot of which this is the first darkest pixel, if there is paper all round it.
fn dot_at(darkness: &Grey, x: usize, y: usize, radius: usize) -> Option<Dot> {
    let (peak, mut moment, mut mass) = (darkness.at(x, y), Vec2::ZERO, 0.0);
    for row in y.checked_sub(radius)?..=y + radius {
        for column in x.checked_sub(radius)?..=x + radius {
            let shade = darkness.at(column, row);
            if f64::from(shade) < CLEAR * f64::from(peak) {
                continue;
            }
            if row.abs_diff(y).max(column.abs_diff(x)) == radius || shade == peak && (row, column) < (y, x) {
                return None;
            }
            (moment, mass) = (moment + Vec2::new(column as f64, row as f64), mass + 1.0);
        }
    }
    // A single pixel is noise.
    (mass > 1.0).then(|| Dot { at: moment / mass, strength: peak.into() })
}

/// The numbers of up to `count` dots within a distance of a point, nearest first.
fn nearest(dots: &[Dot], point: Vec2, count: usize, within: f64) -> Vec<usize> {
    let first = dots.partition_point(|dot| dot.at.y < point.y - within);
    let last = dots.partition_point(|dot| dot.at.y < point.y + within);
    let mut near: Vec<usize> =
        (first..last).filter(|&index| (dots[index].at - point).hypot2() < within * within).collect();
    near.order_by(|&a, &b| (dots[a].at - point).hypot2().total_cmp(&(dots[b].at - point).hypot2()));
    near.truncate(count);
    near
}

/// The two steps of the lattice at a dot, the shorter first, if it has a neighbour each way along both.
fn lattice_steps(dots: &[Dot], index: usize) -> Option<[Vec2; 2]> {
    // A square lattice has the root of its number in a column.
    let within = SEARCHED_GAPS * (dots[dots.len() - 1].at.y - dots[0].at.y) / (dots.len() as f64).sqrt();
    // The nearest is the dot itself.
    let near = nearest(dots, dots[index].at, 1 + 4, within);
    let mut steps: Vec<Vec2> = near.iter().skip(1).map(|&other| dots[other].at - dots[index].at).collect();
    let (first, second) = (take_pair(&mut steps)?, take_pair(&mut steps)?);
    // A dotted line has two pairs too, but in one direction.
    (first.cross(second).abs() > first.dot(second).abs()).then_some([first, second])
}

/// Takes out the first step and its opposite, and gives their mean.
fn take_pair(steps: &mut Vec<Vec2>) -> Option<Vec2> {
    let step = *steps.first()?;
    let opposite = steps.iter().position(|&other| (step + other).hypot() < UNEVENNESS * step.hypot())?;
    let mean = (step - steps.remove(opposite)) / 2.0;
    steps.remove(0);
    Some(mean)
}

fn covers_the_sheet(inner: &[(Dot, [Vec2; 2])], darkness: &Grey, off: Option<&Mask>) -> bool {
    let mut bounds = Rect::from_origin_size(inner[0].0.at.to_point(), (0.0, 0.0));
    for (dot, _) in inner {
        bounds = bounds.union_pt(dot.at.to_point());
    }
    let sheet = off.map_or(darkness.pixels.len(), |off| off.pixels.iter().filter(|&&is_off| !is_off).count());
    bounds.area() > MOST_OF_THE_WAY * MOST_OF_THE_WAY * sheet as f64
}

/// Clears a square, unless it holds anything darker than `darkest` or a stroke leads out of it.
fn erase(darkness: &mut Grey, centre: Vec2, radius: usize, darkest: f64) {
    let (x, y) = (centre.x.round() as usize, centre.y.round() as usize);
    let (mut inside, mut peak, mut rim) = (Vec::new(), 0, 0);
    for row in y.saturating_sub(radius)..(y + radius + 1).min(darkness.height) {
        for column in x.saturating_sub(radius)..(x + radius + 1).min(darkness.width) {
            inside.push(row * darkness.width + column);
            peak = peak.max(darkness.at(column, row));
            if row.abs_diff(y).max(column.abs_diff(x)) == radius {
                rim = rim.max(darkness.at(column, row));
            }
        }
    }
    if f64::from(peak) < darkest && f64::from(rim) < CLEAR * f64::from(peak) {
        for index in inside {
            darkness.pixels[index] = 0;
        }
    }
}
