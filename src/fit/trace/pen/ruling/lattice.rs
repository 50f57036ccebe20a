//! Finds all the rules of a family, each from those before it.
//!
//! A line that is followed alone can be lost under ink, or hardly show in a corner. But a rule lies one gap from its
//! neighbour all along, so it is enough to look there.

use super::axis::Axis;
use super::print::DARKEST_STRETCH;
use super::rule::{Expected, OWN_STRENGTH, Rule, Track, nearest_crest, slack};
use super::survey::{Strip, drift};
use super::{around, steadied};
use crate::base::quantile::median;

/// A rule is within this share of a gap from where it is due.
const ON_PITCH: f64 = 0.2;
/// It is due where most of this many rules before it say, so that one which ink has misled does no harm.
const WITNESSES: usize = 3;
/// A gap, and a rule's distance from where it was due, change little over this many strips each way.
const SMOOTH: usize = 3;
/// A rule with less than this share of it bare has too little to go by.
const LEAST_BARE: f64 = 0.2;
/// The ruling has ended once this many rules in a row are missing.
const MOST_MISSING: usize = 4;

/// Goes on from the rule `last`, away from `before`, and adds what it finds until it meets a rule that is known.
pub(super) fn continue_from(
    axis: &Axis,
    strips: &[Strip],
    [before, last]: [&Rule; 2],
    strength: f64,
    rules: &mut Vec<Rule>,
) {
    let mut rows = vec![before.heights.clone(), last.heights.clone()];
    let mut masses = vec![steadied(&before.masses, SMOOTH), steadied(&last.masses, SMOOTH)];
    let (mut missing, known) = (0, rules.len());
    while missing < MOST_MISSING && rows.len() < axis.breadth {
        let (due, pitch) = due_after(&rows);
        let place = due[axis.strips / 2];
        // Perspective may bring the rules so close that they merge.
        if pitch < axis.reach as f64
            || rules[..known].iter().any(|rule| (rule.place() - place).abs() < pitch / 2.0)
        {
            return;
        }
        // A margin or a fifth line may be so much heavier that it has no crests of the usual strength.
        let usual = near(axis, strips, &due, ON_PITCH * pitch, strength, OWN_STRENGTH.end);
        let heavy = near(axis, strips, &due, ON_PITCH * pitch, strength, f64::INFINITY);
        let track = if 2 * usual.crests.len() < heavy.crests.len() { heavy } else { usual };
        if let Some(mut rule) = Rule::new(axis, strips, track) {
            straighten_under_ink(&mut rule, &due, &masses, 2.0 * axis.reach as f64);
            masses.push(steadied(&rule.masses, SMOOTH));
            rows.push(rule.heights.clone());
            rules.push(rule);
            missing = 0;
        } else {
            rows.push(due);
            missing += 1;
        }
    }
}

/// Ink beside a rule pulls its crests aside. So where it is heavier than the rules before it, it runs as they do
/// between its nearest bare stretches. Ink moves it by no more than `pull`.
fn straighten_under_ink(rule: &mut Rule, due: &[f64], masses: &[Vec<f64>], pull: f64) {
    let recent = &masses[masses.len().saturating_sub(WITNESSES)..];
    let (mut bare, mut inky) = (Vec::new(), Vec::new());
    for strip in rule.run.clone() {
        let usual = median(recent.iter().map(|masses| masses[strip]));
        if rule.masses[strip] > DARKEST_STRETCH * usual {
            inky.push(strip);
        } else {
            bare.push((strip, rule.heights[strip] - due[strip]));
        }
    }
    // A margin is heavy all along, and the rules before this one may be missing.
    if (bare.len() as f64) < LEAST_BARE * rule.run.len() as f64 {
        return;
    }
    for strip in inky {
        let next = bare.partition_point(|&(other, _)| other < strip);
        let offset = median(around(&bare, next, SMOOTH).iter().map(|&(_, offset)| offset));
        if (rule.heights[strip] - due[strip] - offset).abs() <= pull {
            rule.heights[strip] = due[strip] + offset;
        }
    }
}

/// The heights of the next rule, in each strip, and its usual gap from the last.
fn due_after(rows: &[Vec<f64>]) -> (Vec<f64>, f64) {
    let recent = &rows[rows.len().saturating_sub(WITNESSES + 1)..];
    let mut gaps = Vec::new();
    for strip in 0..recent[0].len() {
        gaps.push(median(recent.windows(2).map(|pair| pair[1][strip] - pair[0][strip])));
    }
    let mut due = Vec::new();
    for (strip, gap) in steadied(&gaps, SMOOTH).into_iter().enumerate() {
        let witnesses = recent.iter().rev().take(WITNESSES).zip(1..);
        due.push(median(witnesses.map(|(row, count)| row[strip] + f64::from(count) * gap)));
    }
    (due, median(gaps).abs())
}

/// The line `within` a distance of where it is due, through crests up to `heaviest` times the family's strength.
fn near(axis: &Axis, strips: &[Strip], due: &[f64], within: f64, strength: f64, heaviest: f64) -> Track {
    let strengths = OWN_STRENGTH.start * strength..heaviest * strength;
    let mut offsets = Vec::new();
    for (strip, &y) in strips.iter().zip(due) {
        let found = nearest_crest(strip, &Expected { y, within, strengths: strengths.clone() });
        offsets.push(found.map(|number| strip.crests[number].y - y));
    }
    let overall = median(offsets.iter().flatten().copied());
    let (mut heights, mut found) = (Vec::new(), Vec::new());
    for (index, strip) in strips.iter().enumerate() {
        let nearby: Vec<f64> = around(&offsets, index, SMOOTH).iter().flatten().copied().collect();
        let y = due[index] + if nearby.len() < SMOOTH { overall } else { median(nearby) };
        let number =
            nearest_crest(strip, &Expected { y, within: slack(axis) / 2.0, strengths: strengths.clone() });
        heights.push(number.map_or(y, |number| strip.crests[number].y));
        found.push(number);
    }
    // Where the rules before this one went astray, it is not where it was due, so it is followed into its gaps.
    let forwards = (1..strips.len()).map(|to| (to - 1, to));
    for (from, to) in forwards.clone().chain(forwards.rev().map(|(to, from)| (from, to))) {
        if found[from].is_none() || found[to].is_some() {
            continue;
        }
        let y = heights[from] + drift(axis, strips, from, to, heights[from]);
        let own = OWN_STRENGTH.start * strength..OWN_STRENGTH.end * strength;
        found[to] = nearest_crest(&strips[to], &Expected { y, within: slack(axis), strengths: own });
        if let Some(number) = found[to] {
            heights[to] = strips[to].crests[number].y;
        }
    }
    let mut crests = Vec::new();
    for (strip, number) in found.into_iter().enumerate() {
        crests.extend(number.map(|number| (strip, number)));
    }
    Track { heights, crests }
}
