//! What a rule looks like without the ink on it, judged from its bare stretches and from its neighbours.

use kurbo::Vec2;

use super::axis::Axis;
use super::family::Family;
use super::rule::Rule;
use super::{ACROSS, around, steadied};
use crate::base::quantile::{median, quantile};
use crate::fit::trace::raster::Grey;

/// A rule is compared with this many on each side, and over this many strips each way.
const NEIGHBOURS: usize = 3;
const NEAR_STRIPS: usize = 2;
/// A rule with less than this share of the usual darkness is missing there, and says nothing.
const MISSING: f64 = 0.4;
/// A bare stretch of a rule may be this many times as dark as its neighbours. More is ink that runs along it.
pub(super) const DARKEST_STRETCH: f64 = 1.35;
/// A rule that is heavier than its neighbours is so up to this many strips at each end, where a drawn line stops short.
const END: usize = 3;
/// A margin's usual darkness is taken over this share of the picture each way, so that ink on it stands out.
const MARGIN_STRETCH: f64 = 0.3;
/// However much ink lies on a rule, this share of it stands for the bare rule.
const LEAST_BARE: f64 = 0.1;
/// So many cuts across a rule are measured in each bare strip.
const CUTS: usize = 3;
/// This share of the cuts is taken to be crossed by nothing.
const CLEAN_CUTS: f64 = 0.8;
/// A rule flickers to at most this many times its strength. More comes of the writing that crosses it.
const MOST_FLICKER: f64 = 2.0;
/// The light differs from end to end, so a heavy rule's end may fall short of its middle by this factor.
const DIMMER_END: f64 = 1.25;
/// A rule ends at the side where it has less than this share of its strength.
const SKIRT: f64 = 0.08;

/// A rule as it was printed and photographed.
pub(super) struct Print<'a> {
    pub rule: &'a Rule,
    /// In each strip: its strength without ink, the strength that its neighbours suggest, and whether ink runs on it.
    pub strengths: Vec<f64>,
    pub expected: Vec<f64>,
    pub is_inky: Vec<bool>,
    /// Its darkness from one side to the other, as a share of that in its middle.
    pub section: Vec<f64>,
    /// The darkness of the paper beside it.
    pub paper: f64,
    /// How many times its strength the darkest pixel of a bare cut often has.
    pub flicker: f64,
}

/// A rule that is heavier than the others is taken for print only if it is fainter than `heaviest`.
#[inline(never)]
pub(super) fn of_family<'a>(
    axis: &Axis,
    darkness: &Grey,
    family: &'a Family,
    heaviest: f64,
) -> Vec<Print<'a>> {
    let strengths: Vec<Vec<f64>> =
        family.rules.iter().map(|rule| steadied(&rule.strengths, NEAR_STRIPS)).collect();
    let masses: Vec<Vec<f64>> = family.rules.iter().map(|rule| steadied(&rule.masses, NEAR_STRIPS)).collect();
    let usual_mass = median(family.rules.iter().flat_map(|rule| &rule.masses[rule.run.clone()]).copied());
    let mut prints = Vec::new();
    for (index, rule) in family.rules.iter().enumerate() {
        let mut strength = usual(around(&strengths, index, NEIGHBOURS), family.strength);
        let mut mass = usual(around(&masses, index, NEIGHBOURS), usual_mass);
        let usual_run =
            median(around(&family.rules, index, NEIGHBOURS).iter().map(|rule| rule.run.len() as f64));
        if rule.run.len() as f64 > ACROSS * usual_run && rule.strength < heaviest.max(family.strength) {
            weigh(&mut strength, &rule.strengths, rule);
            weigh(&mut mass, &rule.masses, rule);
        }
        prints.push(Print::new(axis, darkness, rule, strength, &mass));
    }
    // A rule with much writing on it cannot tell how much it flickers, so all go by their neighbours.
    let flickers: Vec<f64> = prints.iter().map(|print| print.flicker).collect();
    for (print, flicker) in prints.iter_mut().zip(steadied(&flickers, NEIGHBOURS)) {
        print.flicker = flicker;
    }
    prints
}

/// A margin has no neighbours, so it is compared with itself.
pub(super) fn of_margin<'a>(axis: &Axis, darkness: &Grey, rule: &'a Rule) -> Print<'a> {
    let reach = (MARGIN_STRETCH * axis.strips as f64) as usize;
    let [strength, mass] =
        [&rule.strengths, &rule.masses].map(|own| usual(&[steadied(own, reach)], median(own.clone())));
    Print::new(axis, darkness, rule, strength, &mass)
}

/// In each strip, the median of some measure of those rules that show there.
fn usual(rules: &[Vec<f64>], overall: f64) -> Vec<f64> {
    let least = (MISSING * overall).max(1.0);
    let mut usual = Vec::new();
    for strip in 0..rules[0].len() {
        usual.push(median(rules.iter().map(|rule| rule[strip]).filter(|&own| own > least)).max(least));
    }
    usual
}

/// Raises what is usual if a rule exceeds it all along, as a margin or every fifth line may.
fn weigh(usual: &mut [f64], own: &[f64], rule: &Rule) {
    let ratios: Vec<f64> = rule.run.clone().map(|strip| own[strip] / usual[strip]).collect();
    let end = END.min(ratios.len());
    let mut weight = median(ratios.iter().copied());
    for part in [&ratios[..end], &ratios[ratios.len() - end..]] {
        weight = weight.min(DIMMER_END * median(part.iter().copied()));
    }
    for usual in usual {
        *usual *= weight.max(1.0);
    }
}

impl<'a> Print<'a> {
    fn new(axis: &Axis, darkness: &Grey, rule: &'a Rule, expected: Vec<f64>, usual_masses: &[f64]) -> Self {
        let excess: Vec<f64> = rule.masses.iter().zip(usual_masses).map(|(own, usual)| own / usual).collect();
        let is_inky: Vec<bool> = excess.iter().map(|&excess| excess > DARKEST_STRETCH).collect();
        let mut strengths = steadied(&rule.strengths, NEAR_STRIPS);
        for (strip, own) in strengths.iter_mut().enumerate() {
            *own = own.min(expected[strip] * if is_inky[strip] { 1.0 } else { DARKEST_STRETCH });
        }

        let barest = quantile(excess.iter().copied().filter(|&excess| excess > MISSING), LEAST_BARE)
            .max(DARKEST_STRETCH);
        let mut cuts = Vec::new();
        for strip in rule.run.clone().filter(|&strip| (MISSING..=barest).contains(&excess[strip])) {
            for cut in 0..CUTS {
                let x = (strip as f64 + (cut as f64 + 0.5) / CUTS as f64) * axis.step;
                cuts.push((
                    strengths[strip].max(expected[strip]),
                    cut_across(axis, darkness, rule, x as usize),
                ));
            }
        }
        let middle = 2 * axis.reach;
        let shades: Vec<f64> =
            (0..=2 * middle).map(|row| median(cuts.iter().map(|(_, cut)| cut[row]))).collect();
        let paper = shades.iter().copied().fold(f64::INFINITY, f64::min);
        let peaks = cuts
            .iter()
            .map(|(strength, cut)| (darkest(around(cut, middle, axis.reach / 2)) - paper) / strength);
        let flicker = quantile(peaks, CLEAN_CUTS).clamp(1.0, MOST_FLICKER);
        Self { rule, strengths, expected, is_inky, section: section(shades, paper), paper, flicker }
    }
}

pub(super) fn darkest(shades: &[f64]) -> f64 {
    shades.iter().copied().fold(0.0, f64::max)
}

/// The pixels from twice the reach above a rule to as far below it.
fn cut_across(axis: &Axis, darkness: &Grey, rule: &Rule, x: usize) -> Vec<f64> {
    let top = axis.between_strips(&rule.heights, x) - 2.0 * axis.reach as f64;
    (0..=4 * axis.reach)
        .map(|row| axis.shade(darkness, Vec2::new(x as f64, top + row as f64)).into())
        .collect()
}

/// Scales a rule's darkness across it to 1 in the middle, and cuts it off where it has faded into the paper's.
fn section(shades: Vec<f64>, paper: f64) -> Vec<f64> {
    let middle = shades.len() / 2;
    let strength = (darkest(around(&shades, middle, 1)) - paper).max(1.0);
    let mut shares: Vec<f64> = shades.iter().map(|shade| ((shade - paper) / strength).min(1.0)).collect();
    // It only falls outwards. What rises again is another line.
    for distance in 2..=middle {
        shares[middle - distance] = shares[middle - distance].min(shares[middle - distance + 1]);
        shares[middle + distance] = shares[middle + distance].min(shares[middle + distance - 1]);
    }
    shares.into_iter().map(|share| if share < SKIRT { 0.0 } else { share }).collect()
}
