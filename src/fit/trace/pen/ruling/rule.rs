//! Follows each long line across the whole sheet. Whether it was printed or drawn is decided later.

use std::cmp::Reverse;
use std::ops::Range;

use kurbo::Vec2;

use super::axis::Axis;
use super::interpolated;
use super::survey::{Crest, Strip, drift};
use crate::base::quantile::median;
use crate::base::sort::Sort;

/// A crest is the line's own if their strengths are in such a ratio. Fainter is grain, and darker is ink on it.
pub(super) const OWN_STRENGTH: Range<f64> = 0.35..1.8;
/// The light changes along a line, so each of its crests moves the expected strength this share of the way.
const ADAPTATION: f64 = 0.2;
/// A line has crests of its own in at least this many strips, and this share of them.
const FEWEST_CRESTS: usize = 4;
const LEAST_SHARE: f64 = 0.12;
/// A line starts where it shows in this many strips in a row, and so not at a stray mark.
const STEADY: usize = 3;
/// The way across the sheet is at least this share of the picture.
const SHORTEST_WAY: f64 = 1.0 / 3.0;
/// A line's own course is taken over this many strips, and holds for as many more.
const COURSE: usize = 6;
/// A crest that this many tries have passed through is not worth starting from.
const TRIES: u8 = 2;

#[derive(Clone)]
pub(super) struct Rule {
    /// In each strip, also where it does not show.
    pub heights: Vec<f64>,
    pub strengths: Vec<f64>,
    /// Its darkness summed across it, which ink on a dark rule raises more surely than it does the strength.
    pub masses: Vec<f64>,
    /// The median strength of its own crests.
    pub strength: f64,
    /// The strips from where it first shows to where it last does.
    pub run: Range<usize>,
    /// The share of its way across the sheet that those make up, and the share of them in which it shows.
    pub extent: f64,
    pub solidity: f64,
}

/// One try at following a line.
pub(super) struct Track {
    pub heights: Vec<f64>,
    /// Each as its strip and its number there.
    pub crests: Vec<(usize, usize)>,
}

/// What a line's crest in some strip should be like.
pub(super) struct Expected {
    pub y: f64,
    pub within: f64,
    pub strengths: Range<f64>,
}

/// The lines, by their place in the middle strip.
pub(super) fn find(axis: &Axis, strips: &[Strip]) -> Vec<Rule> {
    let fewest = FEWEST_CRESTS.max((LEAST_SHARE * axis.strips as f64) as usize);
    let mut tries: Vec<Vec<u8>> = strips.iter().map(|strip| vec![0; strip.crests.len()]).collect();
    let mut tracks = Vec::new();
    for strip in 0..strips.len() {
        for number in 0..strips[strip].crests.len() {
            if tries[strip][number] >= TRIES {
                continue;
            }
            let track = follow(axis, strips, strip, number);
            if track.crests.len() >= fewest {
                for &(strip, number) in &track.crests {
                    tries[strip][number] = tries[strip][number].saturating_add(1);
                }
                tracks.push(track);
            }
        }
    }
    // Of the tries at one line, the best takes its crests and leaves the others too few.
    tracks.order_by_key(|track| Reverse(track.crests.len()));
    let mut is_taken: Vec<Vec<bool>> = strips.iter().map(|strip| vec![false; strip.crests.len()]).collect();
    let mut rules = Vec::new();
    for track in tracks {
        let free = track.crests.iter().filter(|&&(strip, number)| !is_taken[strip][number]).count();
        if free >= fewest && 2 * free > track.crests.len() {
            for &(strip, number) in &track.crests {
                is_taken[strip][number] = true;
            }
            rules.extend(Rule::new(axis, strips, track));
        }
    }
    rules.order_by(|a, b| a.place().total_cmp(&b.place()));
    rules
}

/// Goes both ways from a crest. Where the line has no crest of its own, it runs as its neighbours do. Those may be
/// ink, so it is also looked for straight on.
fn follow(axis: &Axis, strips: &[Strip], start: usize, number: usize) -> Track {
    let seed = strips[start].crests[number];
    let mut track = Track { heights: vec![seed.y; strips.len()], crests: vec![(start, number)] };
    for way in [1, -1] {
        let (mut from, mut expected, mut found) = (start, seed, vec![start]);
        while let Some(to) = from.checked_add_signed(way).filter(|&to| to < strips.len()) {
            expected.y += drift(axis, strips, from, to, expected.y);
            let strengths = OWN_STRENGTH.start * expected.strength..OWN_STRENGTH.end * expected.strength;
            let look = |y: f64| {
                nearest_crest(&strips[to], &Expected { y, within: slack(axis), strengths: strengths.clone() })
            };
            let mut number = look(expected.y);
            if number.is_none() {
                number = straight_on(&track.heights, &found, to).and_then(look);
                let last = found[found.len() - 1];
                for strip in (last.min(to) + 1..last.max(to)).filter(|_| number.is_some()) {
                    track.heights[strip] = straight_on(&track.heights, &found, strip).unwrap_or(expected.y);
                }
            }
            if let Some(number) = number {
                let Crest { y, strength } = strips[to].crests[number];
                expected =
                    Crest { y, strength: expected.strength + ADAPTATION * (strength - expected.strength) };
                track.crests.push((to, number));
                found.push(to);
            }
            track.heights[to] = expected.y;
            from = to;
        }
    }
    track
}

/// The height in a strip of a line that goes on as it did in the last strips where it was `found`, if those are near.
fn straight_on(heights: &[f64], found: &[usize], strip: usize) -> Option<f64> {
    let (first, last) = (*found.iter().rev().nth(COURSE)?, *found.last()?);
    let slope = (heights[last] - heights[first]) / (last as f64 - first as f64);
    (last.abs_diff(strip) <= COURSE).then_some(heights[last] + slope * (strip as f64 - last as f64))
}

/// How far a line may be from where it was expected.
pub(super) fn slack(axis: &Axis) -> f64 {
    axis.reach as f64 / 2.0 + 1.0
}

pub(super) fn nearest_crest(strip: &Strip, expected: &Expected) -> Option<usize> {
    let (mut nearest, mut least) = (None, expected.within);
    let first = strip.crests.partition_point(|crest| crest.y < expected.y - expected.within);
    for (number, crest) in strip.crests.iter().enumerate().skip(first) {
        if crest.y > expected.y + least {
            break;
        }
        if expected.strengths.contains(&crest.strength) {
            (nearest, least) = (Some(number), (crest.y - expected.y).abs());
        }
    }
    nearest
}

impl Rule {
    /// None if too little of the line shows.
    pub fn new(axis: &Axis, strips: &[Strip], Track { heights, crests }: Track) -> Option<Self> {
        if crests.len() < STEADY {
            return None;
        }
        let strength = median(crests.iter().map(|&(strip, number)| strips[strip].crests[number].strength));
        let (mut strengths, mut masses, mut on_sheet) = (Vec::new(), Vec::new(), 0);
        for (index, (strip, &y)) in strips.iter().zip(&heights).enumerate() {
            strengths.push(interpolated(&strip.relief, y.floor()).max(interpolated(&strip.relief, y.ceil())));
            let top = y - axis.reach as f64;
            masses.push((0..=2 * axis.reach).map(|row| interpolated(&strip.relief, top + row as f64)).sum());
            on_sheet += usize::from(axis.is_on_sheet(Vec2::new(axis.middle(index), y)));
        }
        let shows: Vec<bool> = strengths.iter().map(|&own| own > OWN_STRENGTH.start * strength).collect();
        let mut start = shows.windows(STEADY).position(|row| row == [true; STEADY])?;
        let mut end = shows.windows(STEADY).rposition(|row| row == [true; STEADY])? + STEADY;
        // Writing may hide the line in one strip before its end.
        while shows[start.saturating_sub(2)..start].contains(&true) {
            start -= 1;
        }
        while shows[end..shows.len().min(end + 2)].contains(&true) {
            end += 1;
        }
        // A line that only cuts a corner does not cross the sheet. One strip may be lost at the sheet's edge.
        let way = on_sheet.max((SHORTEST_WAY * axis.strips as f64) as usize);
        let extent = if end - start + 1 >= way { 1.0 } else { (end - start) as f64 / way as f64 };
        let solidity = shows[start..end].iter().filter(|&&shows| shows).count() as f64 / (end - start) as f64;
        Some(Self { heights, strengths, masses, strength, run: start..end, extent, solidity })
    }

    /// Its height in the middle strip, which it need not reach.
    pub fn place(&self) -> f64 {
        self.heights[self.heights.len() / 2]
    }
}
