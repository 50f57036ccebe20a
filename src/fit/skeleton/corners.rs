//! Gives a stroke back the corners that a round pen and thinning blunt, and smooths it between them.

use kurbo::Vec2;

use super::Depth;
use super::line::{self, angle, rays_meet, unit};

/// The least turn of a corner, in degrees.
const TURN: f64 = 48.0;
/// How much of that its sides may turn beside it. A small round bend turns as much there as in its middle.
const SIDE_TURN: f64 = 0.42;

/// The stroke and the indices of its corners. A closed one repeats its first point, before and after.
pub(crate) fn sharpened(
    points: &[Vec2],
    is_closed: bool,
    width: f64,
    depth: Depth,
) -> (Vec<Vec2>, Vec<usize>) {
    let mut points = line::resampled(points);
    let (blunt, side) = ((0.6 * width + 1.5) as usize, (0.9 * width + 2.0) as usize);
    let sigma = (0.45 * width).max(1.5);
    let mut corners = find(&points, is_closed, blunt, side);
    if is_closed {
        let Some(&first) = corners.first() else { return (line::faired(&points, sigma, true), Vec::new()) };
        points.pop();
        points.rotate_left(first);
        points.push(points[0]);
        corners.iter_mut().for_each(|corner| *corner -= first);
    }
    let last = points.len() - 1;
    let at = |i: usize, by: isize| {
        points[if is_closed {
            (i as isize + by).rem_euclid(last as isize) as usize
        } else {
            i.saturating_add_signed(by).min(last)
        }]
    };
    let tip = |i: usize| {
        let ray = |sign: isize| {
            let near = at(i, sign * blunt as isize);
            (near, unit(near - at(i, sign * (blunt + side) as isize)))
        };
        let (before, after) = (ray(-1), ray(1));
        let wanted = rays_meet(before, after).map_or(points[i], |(s, _)| before.0 + before.1 * s);
        // As far towards it as the pen can have gone.
        let room = 0.75 * depth(points[i]).min(width / 2.0);
        let steps = (1..=8).map(|k| points[i].lerp(wanted, f64::from(k) / 8.0));
        steps
            .take_while(|&point| depth(point) >= room && (point - points[i]).hypot() < 1.5 * width)
            .last()
            .unwrap_or(points[i])
    };
    // Each stop is an index, its place, and how many points on either side give way to it.
    let mut stops: Vec<(usize, Vec2, usize)> = corners.iter().map(|&i| (i, tip(i), blunt)).collect();
    if is_closed {
        stops.push((last, stops[0].1, blunt));
    } else {
        stops.insert(0, (0, points[0], 1));
        stops.push((last, points[last], 1));
    }
    let (mut out, mut marks) = (vec![stops[0].1], if is_closed { vec![0] } else { Vec::new() });
    for pair in stops.windows(2) {
        let between =
            points.get(pair[0].0 + pair[0].2..(pair[1].0 + 1).saturating_sub(pair[1].2)).unwrap_or_default();
        let run = line::resampled(&[&[pair[0].1], between, &[pair[1].1]].concat());
        out.extend(&line::faired(&run, sigma, false)[1..]);
        marks.push(out.len() - 1);
    }
    marks.pop();
    // Smoothing keeps the ends only up to rounding.
    let end = out.len() - 1;
    out[end] = stops[stops.len() - 1].1;
    (out, marks)
}

fn find(points: &[Vec2], is_closed: bool, blunt: usize, side: usize) -> Vec<usize> {
    let (last, blunt, side) = (points.len() as isize - 1, blunt as isize, side as isize);
    if last < if is_closed { 4 * (blunt + side) } else { 2 * blunt + side } {
        return Vec::new();
    }
    let index = |i: isize| (if is_closed { i.rem_euclid(last) } else { i.clamp(0, last) }) as usize;
    let chord = |from: isize, to: isize| points[index(to)] - points[index(from)];
    let turns: Vec<f64> =
        (0..=last).map(|i| angle(chord(i - blunt - 1, i), chord(i, i + blunt + 1))).collect();
    let is_corner = |&i: &isize| {
        let (before, after) = (chord(i - blunt - side, i - blunt), chord(i + blunt, i + blunt + side));
        let turn = angle(before, after);
        // Only a side that goes on turning the same way makes a round bend.
        let sense = chord(i - blunt, i).cross(chord(i, i + blunt)).signum();
        let onward = |a: Vec2, b: Vec2| (sense * a.cross(b)).atan2(a.dot(b)).to_degrees();
        let beside = onward(chord(i - blunt - 2 * side, i - blunt - side), before)
            + onward(after, chord(i + blunt + side, i + blunt + 2 * side));
        let own = (turns[index(i)], i);
        turn > TURN
            && own.0 > 0.6 * turn.min(130.0)
            && (beside < SIDE_TURN * turn || own.0 > 95.0)
            && (i - 2 * blunt..=i + 2 * blunt)
                .all(|other| (turns[index(other)], index(other) as isize) <= own)
    };
    let margin = if is_closed { 0 } else { blunt + 2 };
    (margin..last - margin).filter(is_corner).map(|i| i as usize).collect()
}
