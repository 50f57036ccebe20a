//! Finds the lines that are evenly spaced over the sheet, as printed rules are.

use std::ops::Range;

use kurbo::Vec2;

use super::axis::Axis;
use super::rule::Rule;
use super::survey::Strip;
use super::{around, lattice};
use crate::base::quantile::median;
use crate::base::sort::Sort;
use crate::fit::trace::raster::Grey;

/// A line helps to find the spacing if it shows over this share of its way across the sheet.
const LEAST_SHOWING: f64 = 0.4;
/// Rows of dense writing show as much, so the search is made again with the lines that show over this share.
const UNBROKEN: f64 = 0.88;
/// A fainter line, of 255, would never be traced, and may be no more than the paper's grain.
const FAINTEST: f64 = 7.0;
/// Two gaps are even if they differ by less than this share, which allows for perspective.
const UNEVENNESS: f64 = 0.12;
/// Grain and the ruling of the sheet's back lie between the rules, so the search is made with ever stronger lines.
/// Each time they must be this many times as strong.
const STRONGER: f64 = 1.5;
/// At least this share of the lines is in an even row, which random ones are not.
const LEAST_EVEN: f64 = 0.6;
/// A gap is compared with this many on each side.
const NEAR_GAPS: usize = 4;
/// Ruling covers at least this share of the sheet's breadth. A head and a foot may be blank.
const LEAST_COVER: f64 = 0.5;
/// A rule that is this many times as dark as the others is not so by chance.
const HEAVY: f64 = 1.2;
/// A rule is less than this many reaches wide.
const WIDEST_RULE: f64 = 1.5;
/// A line within this share of the breadth from the sheet's edge may be that edge, or its shadow.
const RIM: f64 = 0.04;
/// Ruling has gaps of less than this share of the breadth, even in a close view of one line of writing.
const WIDEST_GAP: f64 = 0.6;

pub(super) struct Family {
    /// In their order across the sheet.
    pub rules: Vec<Rule>,
    /// How many of them are in an even row.
    pub even: usize,
    pub strength: f64,
    /// The usual gap.
    pub pitch: f64,
    /// The share of their way across the sheet that they usually run.
    pub extent: f64,
    /// Whether they are as thin as rules, and no stripes.
    pub is_thin: bool,
    /// The darkness of what they usually end on at both ends, as hatching does on its outline.
    pub fence: f64,
}

impl Family {
    /// Whether a rule that is heavier than the others has such a strength.
    pub fn has_heavy_rule(&self, strengths: &Range<f64>) -> bool {
        self.rules
            .iter()
            .any(|rule| rule.strength > HEAVY * self.strength && strengths.contains(&rule.strength))
    }
}

/// A line with an even neighbour, and the gap to that.
#[derive(Clone, Copy)]
struct Sure {
    place: f64,
    pitch: f64,
}

#[inline(never)]
pub(super) fn find(axis: &Axis, darkness: &Grey, strips: &[Strip], rules: &[Rule]) -> Option<Family> {
    let (mut core, mut pitch) = (Vec::new(), 0.0);
    for showing in [LEAST_SHOWING, UNBROKEN] {
        let mut lines: Vec<&Rule> = rules
            .iter()
            .filter(|rule| rule.extent * rule.solidity > showing && !is_at_rim(axis, rule))
            .collect();
        let mut least = FAINTEST;
        while !lines.is_empty() {
            lines.retain(|rule| rule.strength > least);
            least *= STRONGER;
            let sure = spacing(axis, &lines);
            let mut even = lines.clone();
            even.retain(|rule| sure.iter().any(|sure| sure.place == rule.place()));
            if weight(&even) > weight(&core) {
                (core, pitch) = (even, median(sure.iter().map(|sure| sure.pitch)));
            }
        }
    }
    let strength = median(core.iter().map(|rule| rule.strength));
    let rules = members(axis, strips, &core, strength, pitch);
    let extent = median(rules.iter().map(|rule| rule.extent));
    let mass = median(rules.iter().flat_map(|rule| &rule.masses[rule.run.clone()]).copied());
    let is_thin = mass < WIDEST_RULE * axis.reach as f64 * strength;
    let fence = median(rules.iter().map(|rule| {
        darkest_near(axis, darkness, rule, rule.run.start).min(darkest_near(
            axis,
            darkness,
            rule,
            rule.run.end,
        ))
    }));
    (!rules.is_empty()).then_some(Family { rules, even: core.len(), strength, pitch, extent, is_thin, fence })
}

/// The darkest pixel on a line, within a strip each way from where one strip starts.
fn darkest_near(axis: &Axis, darkness: &Grey, rule: &Rule, strip: usize) -> f64 {
    let mut darkest = 0;
    for x in ((strip as f64 - 1.0) * axis.step) as usize..((strip + 1) as f64 * axis.step) as usize {
        darkest =
            darkest.max(axis.shade(darkness, Vec2::new(x as f64, axis.between_strips(&rule.heights, x))));
    }
    darkest.into()
}

fn is_at_rim(axis: &Axis, rule: &Rule) -> bool {
    let strip = rule.run.start.midpoint(rule.run.end);
    let (point, rim) =
        (Vec2::new(axis.middle(strip), rule.heights[strip]), Vec2::new(0.0, RIM * axis.breadth as f64));
    !axis.is_on_sheet(point - rim) || !axis.is_on_sheet(point + rim)
}

/// The strength counts by its root, so that two lines of ink do not outweigh many faint rules.
fn weight(rules: &[&Rule]) -> f64 {
    rules.len() as f64 * median(rules.iter().map(|rule| rule.strength)).sqrt()
}

/// The even places of these lines, if most are even and they cover the sheet. Else none.
fn spacing(axis: &Axis, lines: &[&Rule]) -> Vec<Sure> {
    let mut places: Vec<f64> = lines.iter().map(|rule| rule.place()).collect();
    // A rule and the ink along it are one place.
    places.dedup_by(|a, b| *a - *b < axis.reach as f64);
    let sure = evenly_spaced(&places);
    let (middle, mut breadth) = (axis.middle(axis.strips / 2), 0.0);
    for y in 0..axis.breadth {
        breadth += f64::from(axis.is_on_sheet(Vec2::new(middle, y as f64)));
    }
    let covered: f64 = sure.iter().map(|sure| sure.pitch).filter(|&pitch| pitch < WIDEST_GAP * breadth).sum();
    let is_even = sure.len() as f64 >= LEAST_EVEN * places.len() as f64;
    if is_even && covered > LEAST_COVER * breadth { sure } else { Vec::new() }
}

/// The places that are in a row of three with even gaps. Two places alone count as even.
fn evenly_spaced(places: &[f64]) -> Vec<Sure> {
    if let [first, second] = *places {
        return [first, second].map(|place| Sure { place, pitch: second - first }).to_vec();
    }
    let mut sure: Vec<Sure> = Vec::new();
    for three in places.windows(3) {
        if ((three[2] - three[1]) / (three[1] - three[0]) - 1.0).abs() < UNEVENNESS {
            for &place in three {
                if sure.last().is_none_or(|last| last.place < place) {
                    sure.push(Sure { place, pitch: (three[2] - three[0]) / 2.0 });
                }
            }
        }
    }
    // Missing rules make even gaps of twice the pitch, and strays even gaps of half of it.
    let pitches: Vec<f64> = sure.iter().map(|sure| sure.pitch).collect();
    let mut agreeing = Vec::new();
    for (index, own) in sure.into_iter().enumerate() {
        let pitch = median(around(&pitches, index, NEAR_GAPS).iter().copied());
        if (own.pitch / pitch - 1.0).abs() < 2.0 * UNEVENNESS {
            agreeing.push(own);
        }
    }
    agreeing
}

/// All the rules, found outwards from the clearest pair of neighbours. A facing page takes a pair of its own.
fn members(axis: &Axis, strips: &[Strip], core: &[&Rule], strength: f64, pitch: f64) -> Vec<Rule> {
    let mut pairs: Vec<&[&Rule]> = core.windows(2).collect();
    pairs.retain(|pair| ((pair[1].place() - pair[0].place()) / pitch - 1.0).abs() < 2.0 * UNEVENNESS);
    pairs.order_by(|a, b| clearness(b, strength).total_cmp(&clearness(a, strength)));
    let mut rules: Vec<Rule> = Vec::new();
    for pair in pairs {
        let between = pair[0].place().midpoint(pair[1].place());
        if rules.iter().all(|rule| (rule.place() - between).abs() > pitch) {
            rules.extend([pair[0].clone(), pair[1].clone()]);
            lattice::continue_from(axis, strips, [pair[0], pair[1]], strength, &mut rules);
            lattice::continue_from(axis, strips, [pair[1], pair[0]], strength, &mut rules);
        }
    }
    rules.order_by(|a, b| a.place().total_cmp(&b.place()));
    rules
}

/// In how many strips two rules both have about the usual strength and keep their distance, as bare ones do.
fn clearness(pair: &[&Rule], strength: f64) -> f64 {
    let gaps: Vec<f64> = pair[0].heights.iter().zip(&pair[1].heights).map(|(a, b)| b - a).collect();
    let mut sum = 0.0;
    for strip in 1..gaps.len() {
        let [first, second] = [0, 1].map(|index| pair[index].strengths[strip] / strength);
        sum +=
            first.min(second).min(1.0 / first.max(second)) / (1.0 + (gaps[strip] - gaps[strip - 1]).powi(2));
    }
    sum
}
