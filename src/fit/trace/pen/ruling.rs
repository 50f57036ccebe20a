//! Takes the printed lines of ruled and squared paper out of the darkness.
//!
//! A rule is followed across the sheet in short steps, so it may lean and bend. In each step the median along it
//! is the rule alone, whatever crosses it, and that is subtracted. Pencil as faint as the rules survives so.

use kurbo::Vec2;

use crate::base::parallel;
use crate::base::quantile::{median, quantile};
use crate::fit::trace::raster::{Grey, Mask};

/// A step is this share of the picture's longer side.
const STEPS: usize = 50;
/// The least darkness of a rule over its sides, and the most of one in a family, of 255.
const FAINTEST: f64 = 4.0;
const DARKEST: f64 = 110.0;
/// The darkest that a margin's line may be.
const DARKEST_MARGIN: f64 = 165.0;
/// The share of its way across the sheet over which a rule shows, and a margin.
const SPAN: f64 = 0.65;
const MARGIN_SPAN: f64 = 0.85;
/// The fewest evenly spaced lines that make a ruling.
const FAMILY: usize = 6;

/// The darkness, seen so that the rules in question run along x.
struct Axis<'a> {
    darkness: &'a Grey,
    off: Option<&'a Mask>,
    is_upright: bool,
    length: usize,
    breadth: usize,
    step: usize,
    /// More than half a rule's width.
    reach: usize,
}

struct Rule {
    /// The middle of each step, and the slope there.
    steps: Vec<(Vec2, f64)>,
    strength: f64,
    span: f64,
}

fn turned(point: Vec2, is_upright: bool) -> Vec2 {
    if is_upright { Vec2::new(point.y, point.x) } else { point }
}

/// Gives the darkness of the ruling, if there was one.
pub(super) fn remove(darkness: &mut Grey, off: Option<&Mask>) -> Option<f64> {
    let find = |&is_upright: &bool| {
        let rules = Axis::new(darkness, off, is_upright).rules();
        (family_strength(&rules), rules)
    };
    let found = parallel::map(&[false, true], find);
    let strength = found.iter().filter_map(|(family, _)| *family).reduce(f64::max)?;
    for (is_upright, (family, rules)) in [false, true].into_iter().zip(found) {
        let is_printed = |rule: &&Rule| {
            family.is_some_and(|usual| rule.strength < 2.0 * usual)
                || rule.span > MARGIN_SPAN && rule.strength < DARKEST_MARGIN
        };
        for rule in rules.iter().filter(is_printed) {
            for (index, left) in Axis::new(darkness, off, is_upright).without(rule) {
                darkness.pixels[index] = left;
            }
        }
    }
    Some(strength)
}

/// How dark the rules are, if enough of them are faint and evenly spaced.
fn family_strength(rules: &[Rule]) -> Option<f64> {
    let faint = || rules.iter().filter(|rule| rule.strength < DARKEST);
    let middle = median(faint().map(|rule| rule.steps[rule.steps.len() / 2].0.x));
    let of_those_above = |least: f64| {
        let members = || faint().filter(move |rule| rule.strength > least);
        let mut places: Vec<f64> = members().map(|rule| rule.height(middle)).collect();
        places.sort_by(f64::total_cmp);
        // One rule may have been followed from two places.
        places.dedup_by(|a, b| *a - *b < 4.0);
        let is_even = |three: &&[f64]| ((three[2] - three[1]) / (three[1] - three[0]) - 1.0).abs() < 0.12;
        let even = places.windows(3).filter(is_even).count() + 2;
        (even >= FAMILY && 3 * even > places.len()).then(|| median(members().map(|rule| rule.strength)))
    };
    // The ruling of the sheet's back may show through between them.
    of_those_above(quantile(faint().map(|rule| rule.strength), 0.8) / 2.0).or_else(|| of_those_above(0.0))
}

impl Rule {
    fn height(&self, x: f64) -> f64 {
        let after = self.steps.partition_point(|step| step.0.x < x).clamp(1, self.steps.len() - 1);
        let (a, b) = (self.steps[after - 1].0, self.steps[after].0);
        a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x)
    }
}

impl<'a> Axis<'a> {
    fn new(darkness: &'a Grey, off: Option<&'a Mask>, is_upright: bool) -> Self {
        let (width, height, side) = (darkness.width, darkness.height, darkness.longer_side());
        let (length, breadth) = if is_upright { (height, width) } else { (width, height) };
        Self {
            darkness,
            off,
            is_upright,
            length,
            breadth,
            step: (side / STEPS).max(24),
            reach: 3 + side / 800,
        }
    }

    fn is_on_sheet(&self, point: Vec2) -> bool {
        let point = turned(point, self.is_upright);
        self.darkness.holds(point) && !self.off.is_some_and(|off| off.nearest(point))
    }

    /// The median over a step.
    fn along(&self, middle: Vec2, slope: f64) -> f64 {
        let mut shades: [f64; 11] = std::array::from_fn(|i| {
            let x = (i as f64 - 5.0) / 11.0 * self.step as f64;
            self.darkness.sample(turned(middle + Vec2::new(x, x * slope), self.is_upright))
        });
        *shades.select_nth_unstable_by(5, f64::total_cmp).1
    }

    /// The medians from `reach` above a step to as far below it.
    fn profile(&self, middle: Vec2, slope: f64, reach: usize) -> Vec<f64> {
        (0..=2 * reach).map(|i| self.along(middle + Vec2::new(0.0, i as f64 - reach as f64), slope)).collect()
    }

    /// The slope, up to 45°, along which the lines of a tile add up best.
    fn slope(&self, middle: Vec2, half: usize) -> f64 {
        let energy = |slope: f64| {
            let sum = |y: usize| -> i32 {
                let xs =
                    [-0.5, -0.37, -0.2, -0.09, 0.05, 0.23, 0.34, 0.5].map(|x| 2.0 * x * self.step as f64);
                let point = |x: f64| middle + Vec2::new(x, x * slope + y as f64 - half as f64);
                // Ink must not outvote the rules.
                xs.iter()
                    .map(|&x| i32::from(self.darkness.nearest(turned(point(x), self.is_upright)).min(40)))
                    .sum()
            };
            let sums: Vec<i32> = (0..2 * half).map(sum).collect();
            sums.iter().zip(sums.iter().skip(self.reach)).map(|(a, b)| i64::from((a - b).pow(2))).sum::<i64>()
        };
        let slopes = (-50..=50).map(|i| f64::from(i) / 50.0);
        slopes.map(|slope| (energy(slope), slope)).max_by_key(|found| found.0).map_or(0.0, |found| found.1)
    }

    fn rules(&self) -> Vec<Rule> {
        let mut rules: Vec<Rule> = Vec::new();
        let half = (self.breadth / 12).max(self.step);
        for x in [0.5, 0.27, 0.73, 0.1, 0.9].map(|share| share * self.length as f64) {
            for middle in (half..self.breadth + half).step_by(2 * half).map(|y| Vec2::new(x, y as f64)) {
                let slope = self.slope(middle, half);
                let profile = self.profile(middle, slope, half + self.reach);
                for (i, near) in profile.windows(2 * self.reach + 1).enumerate() {
                    let (own, seed) = (near[self.reach], middle + Vec2::new(0.0, i as f64 - half as f64));
                    if own - near[0].max(near[2 * self.reach]) > FAINTEST
                        && near.iter().all(|&other| other <= own)
                        && rules.iter().all(|rule| {
                            rule.span < 0.97 || (rule.height(x) - seed.y).abs() > self.reach as f64
                        })
                    {
                        rules.extend(self.follow(seed, slope));
                    }
                }
            }
        }
        // Of two tries at one rule, the better must be taken out first.
        rules.sort_by(|a, b| b.span.total_cmp(&a.span));
        rules
    }

    fn follow(&self, seed: Vec2, first_slope: f64) -> Option<Rule> {
        let (mut steps, mut strengths) = (vec![(seed, first_slope)], Vec::new());
        let mut slope = first_slope;
        for stride in [self.step as f64, -(self.step as f64)] {
            let (mut here, mut misses) = (seed, 0);
            steps.reverse();
            slope = if steps.len() > 4 { steps[steps.len() - 4].1 } else { slope };
            loop {
                here += Vec2::new(stride, stride * slope);
                if !self.is_on_sheet(here) {
                    break;
                }
                misses += 1;
                // A line that has been lost for long is not taken up again.
                if misses < 8
                    && let Some((shift, strength)) = self.crest(here, slope)
                {
                    // Ink that runs along it must not lead it astray.
                    if strengths.len() < 3 || strength < 2.0 * median(strengths.iter().copied()) + 10.0 {
                        here.y += shift;
                        slope += shift / stride / f64::from(misses) * (1.0 / steps.len() as f64).max(0.25);
                    }
                    strengths.push(strength);
                    misses = 0;
                }
                steps.push((here, slope));
            }
        }
        steps.reverse();
        let span = (strengths.len() + 1) as f64 / steps.len() as f64;
        let is_straight = steps.iter().all(|step| (step.1 - first_slope).abs() < 0.15);
        (span > SPAN && is_straight && steps.len() >= 6.max(self.length / self.step / 4)).then(|| Rule {
            steps,
            strength: median(strengths),
            span,
        })
    }

    /// How far the line is from where it was expected, and how dark it is.
    fn crest(&self, middle: Vec2, slope: f64) -> Option<(f64, f64)> {
        let slack = self.reach / 2 + 1;
        let profile = self.profile(middle, slope, self.reach + slack);
        let peak =
            (self.reach..=self.reach + 2 * slack).max_by(|&a, &b| profile[a].total_cmp(&profile[b]))?;
        let near = &profile[peak - self.reach..=peak + self.reach];
        let strength = profile[peak] - near[0].max(near[2 * self.reach]);
        let weights = || near.iter().map(|shade| (shade - profile[peak] + strength / 2.0).max(0.0));
        let centre = weights().enumerate().map(|(i, w)| i as f64 * w).sum::<f64>() / weights().sum::<f64>();
        (strength > FAINTEST).then(|| (centre + peak as f64 - (2 * self.reach + slack) as f64, strength))
    }

    /// The pixels of a rule, with the darkness that is not the rule's.
    fn without(&self, rule: &Rule) -> Vec<(usize, u8)> {
        let reach = self.reach + 1;
        let profiles: Vec<_> =
            rule.steps.iter().map(|&(middle, slope)| self.profile(middle, slope, reach)).collect();
        let over = |profiles: &[Vec<f64>], k: usize| median(profiles.iter().map(|profile| profile[k]));
        let most: Vec<f64> = (0..=2 * reach).map(|k| 1.4 * over(&profiles, k) + FAINTEST).collect();
        let mut changes = Vec::new();
        for (i, (middle, _)) in rule.steps.iter().enumerate() {
            // Ink may lie along the rule for some way.
            let near = &profiles[i.saturating_sub(5)..(i + 6).min(profiles.len())];
            let usual: Vec<f64> = (0..=2 * reach).map(|k| over(near, k).min(most[k])).collect();
            let half = |is_last: bool| self.step as f64 * if is_last { 1.5 } else { 0.5 };
            let (from, to) = (middle.x - half(i == 0), middle.x + half(i + 1 == profiles.len()));
            for x in from as usize..(to as usize).min(self.length) {
                let top = rule.height(x as f64) - reach as f64;
                for y in top.ceil() as usize..((top + 2.0 * reach as f64) as usize).min(self.breadth) {
                    let (k, t) = ((y as f64 - top) as usize, (y as f64 - top).fract());
                    let printed = (usual[k] * (1.0 - t) + usual[k + 1] * t).min(DARKEST_MARGIN);
                    let index = if self.is_upright { x * self.breadth + y } else { y * self.length + x };
                    // Inks multiply the light that they let through.
                    let left = (f64::from(self.darkness.pixels[index]) - printed) / (1.0 - printed / 255.0);
                    changes.push((index, left as u8));
                }
            }
        }
        changes
    }
}
