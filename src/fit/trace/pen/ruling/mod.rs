//! Takes the print of ruled, squared and dotted paper out of the darkness.
//!
//! Lines that run across the picture and lines that run down it are treated alike, each along an [`axis`]:
//!
//! 1. [`survey`] finds where lines cross each strip of the picture, and [`slopes`] how they lean and bend.
//! 2. [`rule`] follows each line over the whole sheet.
//! 3. [`family`] picks those that are evenly spaced, and [`lattice`] finds the others from them.
//! 4. [`mod@print`] says what each looks like without ink, [`erase`] takes that out, and [`crumbs`] sweeps up.
//!
//! Where there are no lines, [`dots`] looks for a lattice of dots.
//!
//! A table, hatching and stripes are evenly spaced too. So the result is kept only if what went was paper: it ran
//! from edge to edge or was far fainter than the ink, and there is a drawing left.

mod axis;
mod crumbs;
mod dots;
mod erase;
mod family;
mod lattice;
mod print;
mod rule;
mod slopes;
mod survey;

use super::levels::Levels;
use crate::base::parallel;
use crate::base::quantile::median;
use crate::fit::trace::raster::{Grey, Mask};
use axis::Axis;
use family::Family;
use rule::Rule;

/// Fewer strips than this say too little of a line.
const FEWEST_STRIPS: usize = 6;
/// A mark with less than this share of the ink's darkness is never traced by itself.
const TRACEABLE: f64 = 0.15;
/// A line that runs this share of its way goes from edge to edge, which a drawn one seldom does.
const ACROSS: f64 = 0.92;
/// One that runs this share may fall short only by the binding beside it, so fewer of them will do.
const NEARLY_ACROSS: f64 = 0.85;
/// One that runs this share has not even a narrow border, as a table that fills its page has.
const OFF_BOTH_EDGES: f64 = 0.97;
/// The sides of a square are in such a ratio when it is seen at a slant.
const SQUARE: std::ops::Range<f64> = 0.8..1.25;
/// So many even lines are hardly chance, and so many more are hardly a drawn table.
const SEVERAL: usize = 6;
const MANY: usize = 16;
/// Ruling with a blank border, or on a sheet whose edges were not found, still runs this share of the way.
const MOST_OF_THE_WAY: f64 = 0.6;
/// As shares of the ink's darkness: print that is clearly fainter, and print that is far fainter.
const FAINTER: f64 = 0.75;
const FAR_FAINTER: f64 = 0.5;
/// Lines up to this darkness, of 255, are pale enough for print even beside a pencil that is as pale.
const PALE: f64 = 110.0;
/// The same for a margin, which is printed more heavily.
const PALE_MARGIN: f64 = 165.0;
/// A margin shows in at least this share of its strips. A row of words does not.
const SOLID: f64 = 0.7;
/// The two ways of a grid are printed alike. Lines this many times as dark as the others were drawn.
const UNLIKE: f64 = 3.0;
/// The tracer ignores what is much fainter than the ruling. Beside a pale pencil that would cost light strokes, so
/// the ruling is said to have at most this share of the ink's darkness.
const MOST_GRAIN: f64 = 0.4;
/// A drawing has at least this share of the pixels of the ruling under it. Less is what erasing missed.
const LEAST_DRAWING: f64 = 0.004;

/// The lines along one axis.
struct Lines<'a> {
    axis: Axis<'a>,
    rules: Vec<Rule>,
    family: Option<Family>,
}

/// Gives the darkness of the ruling, if there was one.
pub(super) fn remove(darkness: &mut Grey, off: Option<&Mask>) -> Option<f64> {
    remove_lines(darkness, off).or_else(|| dots::remove(darkness, off))
}

#[inline(never)]
fn remove_lines(darkness: &mut Grey, off: Option<&Mask>) -> Option<f64> {
    let mut both = parallel::map(&[false, true], |&is_upright| Lines::of(darkness, off, is_upright));
    let faintest = families(&both).map(|family| family.strength).reduce(f64::min)?;
    for lines in &mut both {
        lines.family.take_if(|family| family.extent < ACROSS && family.strength > UNLIKE * faintest);
    }
    // How dark the ink is shows only once the ruling is gone. If that speaks against a family or a heavy rule,
    // it is put back.
    let mut heaviest = PALE_MARGIN;
    loop {
        let strength = families(&both).map(|family| family.strength).reduce(f64::min)?;
        let mut rest = darkness.clone();
        for lines in &both {
            lines.erase_family(&mut rest, heaviest);
        }
        let levels = ink_left(darkness, &rest, off, strength)?;
        let ink = levels.ink;
        let doubtful = FAINTER * ink..heaviest;
        if heaviest == PALE_MARGIN && families(&both).any(|family| family.has_heavy_rule(&doubtful)) {
            heaviest = doubtful.start;
            continue;
        }
        // One way of a grid vouches for the other.
        let is_paper = families(&both).all(|family| is_print(family, ink))
            || is_grid(&both) && families(&both).any(|family| is_print(family, ink));
        if is_paper {
            for lines in &both {
                lines.erase_margins(&mut rest, ink);
            }
            let pen = levels.pen(&rest, 1);
            crumbs::sweep(&mut rest, darkness, ink, pen);
            *darkness = rest;
            return Some(strength.min(MOST_GRAIN * ink));
        }
        for lines in &mut both {
            lines.family.take_if(|family| !is_print(family, ink));
        }
    }
}

fn families<'a>(both: &'a [Lines]) -> impl Iterator<Item = &'a Family> {
    both.iter().filter_map(|lines| lines.family.as_ref())
}

/// Whether there are many lines both ways, and they make squares.
fn is_grid(both: &[Lines]) -> bool {
    let (Some(across), Some(down)) = (&both[0].family, &both[1].family) else { return false };
    across.even.min(down.even) >= MANY && SQUARE.contains(&(across.pitch / down.pitch))
}

/// Whether a family is the paper's, beside ink of this darkness. The less it is like ruling, the fainter it must be.
fn is_print(family: &Family, ink: f64) -> bool {
    let Family { even, strength, extent, is_thin, fence, .. } = *family;
    if extent <= ACROSS {
        let fewest = if extent > NEARLY_ACROSS { SEVERAL.midpoint(MANY) } else { MANY };
        extent > MOST_OF_THE_WAY && even >= fewest && strength < FAR_FAINTER * ink && fence < FAINTER * ink
    } else if even < SEVERAL {
        // Two or three trails of grain are even by chance.
        (TRACEABLE * ink..FAR_FAINTER * ink).contains(&strength)
    } else {
        strength < FAINTER * ink || extent > OFF_BOTH_EDGES && is_thin && strength < PALE
    }
}

/// The levels of the ink, if a drawing is left once print of this strength is gone.
fn ink_left(before: &Grey, rest: &Grey, off: Option<&Mask>, strength: f64) -> Option<Levels> {
    let levels = Levels::of(rest, off).filter(|levels| levels.stands_out())?;
    let ink = levels.ink;
    let is_drawing = strength < FAR_FAINTER * ink
        || count_above(rest, ink / 2.0) > LEAST_DRAWING * count_above(before, strength / 2.0);
    is_drawing.then_some(levels)
}

fn count_above(darkness: &Grey, level: f64) -> f64 {
    darkness.pixels.iter().filter(|&&shade| shade > level as u8).count() as f64
}

impl<'a> Lines<'a> {
    fn of(darkness: &Grey, off: Option<&'a Mask>, is_upright: bool) -> Self {
        let axis = Axis::new(darkness, off, is_upright);
        if axis.strips < FEWEST_STRIPS {
            return Self { axis, rules: Vec::new(), family: None };
        }
        let strips = survey::strips(&axis, darkness);
        let rules = rule::find(&axis, &strips);
        let family =
            family::find(&axis, darkness, &strips, &rules).filter(|family| family.extent > MOST_OF_THE_WAY);
        Self { axis, rules, family }
    }

    fn erase_family(&self, darkness: &mut Grey, heaviest: f64) {
        if let Some(family) = &self.family {
            for print in print::of_family(&self.axis, darkness, family, heaviest) {
                erase::rule(&self.axis, &print, darkness);
            }
        }
    }

    /// On ruled paper, any other faint line from edge to edge is printed too.
    fn erase_margins(&self, darkness: &mut Grey, ink: f64) {
        let gone = self.family.as_ref().map_or(&[][..], |family| &family.rules);
        for rule in &self.rules {
            let is_gone =
                gone.iter().any(|other| (other.place() - rule.place()).abs() < self.axis.reach as f64);
            let is_print = rule.extent > ACROSS && rule.strength < FAINTER * ink
                || rule.extent > OFF_BOTH_EDGES && rule.strength < PALE_MARGIN;
            if is_print && !is_gone && rule.solidity > SOLID && rule.strength > TRACEABLE * ink {
                erase::rule(&self.axis, &print::of_margin(&self.axis, darkness, rule), darkness);
            }
        }
    }
}

/// The items up to `reach` before and after one.
fn around<T>(items: &[T], index: usize, reach: usize) -> &[T] {
    &items[index.saturating_sub(reach)..(index + reach + 1).min(items.len())]
}

/// Each value as the median of those around it.
fn steadied(values: &[f64], reach: usize) -> Vec<f64> {
    (0..values.len()).map(|index| median(around(values, index, reach).iter().copied())).collect()
}

/// The value between two neighbours. Nothing lies beyond the ends.
fn interpolated(values: &[f64], place: f64) -> f64 {
    match values.get(place as usize..) {
        Some([before, after, ..]) if place >= 0.0 => {
            before + (after - before) * (place - (place as usize) as f64)
        }
        _ => 0.0,
    }
}
