//! Adds what the strokes of a small mark leave out: a stub that thinning missed, or the other side of a loop that has
//! filled with ink.
//!
//! Where a stretch of the ink's edge has no stroke to explain it, its witnesses show the way that the pen went.

use kurbo::Vec2;

use super::thinning::Depth;
use super::witnesses::{Match, Witnesses};
use crate::base::sort::Sort;
use crate::fit::skeleton::{Line, Stroke, line};
use crate::geometry::index::Points;

/// A witness is unexplained if it is this many widths from the strokes, and a stretch is mended if one in it is
/// this far. Less is the swelling of a pen that slows down.
const UNEXPLAINED: f64 = 0.2;
const MISSED: f64 = 0.34;
/// The edge itself is uncertain by this many pixels.
const EDGE_ERROR: f64 = 0.3;
/// An edge that is unexplained for more widths than this belongs to a line that broadens.
const LONGEST: f64 = 7.0;
/// The ink must be at least this many widths deep where the pen is said to have been. A hair is no stroke's.
const LEAST_DEPTH: f64 = 0.25;
/// The two sides of a filled loop are both unexplained, and one new stroke serves both. So in one round no two are
/// added within this many widths.
const APART: f64 = 1.6;

/// The pen's way along an unexplained stretch, from a point of a stroke to a point of a stroke.
struct Detour {
    points: Vec<Vec2>,
    /// The index of the point that is farthest from the strokes, and how far that is.
    apex: usize,
    height: f64,
    from: Match,
    width: f64,
}

/// Mends the small patches. Says whether there was anything to mend.
#[inline(never)]
pub(super) fn run(strokes: &mut Vec<Stroke>, witnesses: &Witnesses, depth: &Depth) -> bool {
    let matches = witnesses.matches(strokes);
    let mut detours = Vec::new();
    for ring in witnesses.rings.iter().filter(|ring| ring.is_small) {
        for stretch in stretches(ring.points.clone().collect(), &matches, strokes) {
            detours.extend(detour(&stretch, witnesses, &matches, strokes, depth));
        }
    }
    detours.order_by(|a, b| b.height.total_cmp(&a.height));
    let apexes: Vec<Vec2> = detours.iter().map(|detour| detour.points[detour.apex]).collect();
    let (index, mut is_added) = (Points::new(&apexes), vec![false; detours.len()]);
    for (number, detour) in detours.into_iter().enumerate() {
        let reach = APART * detour.width;
        let mut near = index.by_distance(apexes[number]).take_while(|&(_, gap)| gap < reach);
        if !near.any(|(other, _)| is_added[other]) {
            is_added[number] = true;
            add(detour, strokes);
        }
    }
    !apexes.is_empty()
}

/// The runs of unexplained witnesses round a ring, each with the explained one before and after it.
fn stretches(mut ring: Vec<usize>, matches: &[Option<Match>], strokes: &[Stroke]) -> Vec<Vec<usize>> {
    let Some(start) = ring.iter().position(|&witness| is_explained(matches[witness], strokes)) else {
        return Vec::new();
    };
    ring.rotate_left(start);
    ring.push(ring[0]);
    let (mut stretches, mut from) = (Vec::new(), 0);
    for to in (1..ring.len()).filter(|&to| is_explained(matches[ring[to]], strokes)) {
        if to > from + 1 {
            stretches.push(ring[from..=to].to_vec());
        }
        from = to;
    }
    stretches
}

fn is_explained(found: Option<Match>, strokes: &[Stroke]) -> bool {
    found.is_some_and(|found| found.gap < UNEXPLAINED * strokes[found.stroke].width + EDGE_ERROR)
}

fn detour(
    stretch: &[usize],
    witnesses: &Witnesses,
    matches: &[Option<Match>],
    strokes: &[Stroke],
    depth: &Depth,
) -> Option<Detour> {
    let (from, to) = (matches[stretch[0]]?, matches[stretch[stretch.len() - 1]]?);
    let width = strokes[from.stroke].width;
    if stretch.len() as f64 * witnesses.spacing > LONGEST * width {
        return None;
    }
    let [first, last] = [from, to].map(|end| strokes[end.stroke].line.points[end.step]);
    let mut detour = Detour { points: vec![first], apex: 0, height: 0.0, from, width };
    for &witness in &stretch[1..stretch.len() - 1] {
        let place = witnesses.points[witness].pen(width);
        let beyond_reach = (place - first).hypot().min((place - last).hypot());
        let height = matches[witness].map_or(beyond_reach, |found| found.gap);
        if depth.at(place) > LEAST_DEPTH * width {
            if height > detour.height {
                (detour.apex, detour.height) = (detour.points.len(), height);
            }
            detour.points.push(place);
        }
    }
    detour.points.push(last);
    (detour.height > MISSED * width + EDGE_ERROR).then_some(detour)
}

/// A detour that comes back the way that it went is a stub, and any other is a stroke from one place to another.
fn add(Detour { mut points, apex, height, from, width }: Detour, strokes: &mut Vec<Stroke>) {
    let (first, last) = (points[0], points[points.len() - 1]);
    let is_stub = (last - first).hypot() < width.max(height / 2.0);
    if is_stub {
        points = vec![first.lerp(last, 0.5), points[apex]];
        if lengthen(&mut strokes[from.stroke], &points) {
            return;
        }
    }
    let line = Line { points: line::resampled(&points), corners: Vec::new(), is_closed: false };
    strokes.push(Stroke { line, width, meets: [true, !is_stub] });
}

/// Makes a stub part of a stroke if it starts at one of its free ends. The stroke has no corners yet.
fn lengthen(Stroke { line, width, meets }: &mut Stroke, stub: &[Vec2]) -> bool {
    if line.is_closed {
        return false;
    }
    let ends = [line.points[0], line.points[line.points.len() - 1]];
    let Some(side) = (0..2).find(|&side| !meets[side] && (ends[side] - stub[0]).hypot() < *width / 2.0)
    else {
        return false;
    };
    line.points.insert(side * line.points.len(), stub[1]);
    line.points = line::resampled(&line.points);
    true
}
