//! `--pens`: which pen draws each colour, and which pens suit a drawing.
//!
//! Wider hatching makes a pen look lighter, so a pen stands for all its tints on the paper. A colour takes the pen
//! with the nearest tint in Oklab, where pink is near red although it is nearer to grey.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use crate::base::colour::{Colour, Rgba};
use crate::base::sort::Sort;
use crate::model::{Choice, Ink, Layer, Line, Lines, Palette};
use crate::options::Pens;
use crate::stages::Settings;

/// How many tints of each pen are tried.
const TINTS: usize = 16;
/// Oklab's axes of hue count this much more than its lightness, since a wrong hue is the worse fault in a drawing.
const HUE: f32 = 3.0;
/// For a tone they count less, so that yellow is light in a black drawing, and yet not blank.
const HUE_IN_TONE: f32 = 0.5;
/// Oklab's lightness of black ink. Darker colours look no different on paper.
const DARKEST: f32 = 0.25;
/// What the palest tint adds to a distance, so that of two pens of one hue the more alike is taken.
const THINNING: f32 = 0.12;
/// What a colour adds to a distance by being further from the paper than its pen, which loses contrast.
const WEAKNESS: f32 = 0.5;
/// A line weighs this many hatch lines of its length, since it carries the drawing.
const LINE_WEIGHT: f64 = 4.0;
/// Where there are more colours than pens, none is chosen that is nearer than this to another, or to the paper.
const DISTINCT: f32 = 0.15;
/// Of a drawing's colours, only so many of the most used are weighed.
const MOST_COLOURS: usize = 256;

type Lab = [f32; 3];

pub(super) struct PenSet {
    pens: Vec<Pen>,
    /// Colours, each with the pen that `--assign` gives it.
    assigned: Vec<(Colour, Colour)>,
}

struct Pen {
    colour: Colour,
    /// From the full colour to nearly the paper.
    tints: [Lab; TINTS],
    /// The paper's lightness.
    paper: f32,
}

fn weighted(colour: Rgba, hue: f32) -> Lab {
    let [lightness, a, b] = colour.oklab();
    [lightness.max(DARKEST), hue * a, hue * b]
}

fn lab(colour: Rgba) -> Lab {
    weighted(colour, HUE)
}

fn distance(one: Lab, other: Lab) -> f32 {
    (0..3).map(|axis| (one[axis] - other[axis]).powi(2)).sum::<f32>().sqrt()
}

/// How much of a pen's full hatching looks as far from the paper as a colour does, from 0 to 1.
pub(super) fn tone(colour: Rgba, pen: Rgba, paper: Rgba) -> f64 {
    if colour.looks_like(pen) {
        return 1.0;
    }
    let strength =
        |colour: Rgba| f64::from(distance(weighted(colour, HUE_IN_TONE), weighted(paper, HUE_IN_TONE)));
    (strength(colour) / strength(pen)).min(1.0)
}

impl Pen {
    fn new(colour: Colour, paper: Colour) -> Self {
        let tint = |step: usize| lab(Rgba::from(colour).mix(paper.into(), step as f64 / TINTS as f64));
        Self { colour, tints: std::array::from_fn(tint), paper: lab(paper.into())[0] }
    }

    fn misfit(&self, colour: Lab) -> f32 {
        let misfit = |step: usize| distance(self.tints[step], colour) + THINNING * step as f32 / TINTS as f32;
        let weakness = (colour[0] - self.paper).abs() - (self.tints[0][0] - self.paper).abs();
        (0..TINTS).map(misfit).fold(f32::MAX, f32::min) + WEAKNESS * weakness.max(0.0)
    }
}

impl PenSet {
    /// `used` gives the drawing's [`used_colours`].
    pub fn new(pens: &Pens, used: &dyn Fn() -> Vec<(Colour, f32)>, paper: Colour, how: &Settings) -> Self {
        let colours = match pens {
            Pens::Colours(colours) => colours.clone(),
            Pens::Count(count) => best(*count, &used(), paper),
        };
        let pens = colours.into_iter().map(|colour| Pen::new(colour, paper)).collect();
        Self { pens, assigned: how.options.assign.clone() }
    }

    /// The pen that the colour is assigned to, or else the one that looks nearest.
    pub fn nearest(&self, colour: Colour) -> Colour {
        let alike = self.assigned.iter().filter(|&&(assigned, _)| shade(assigned) == shade(colour));
        if let Some(&(_, pen)) = alike.min_by_key(|&&(assigned, _)| assigned != colour) {
            return pen;
        }
        let wanted = lab(colour.into());
        let misfits = self.pens.iter().map(|pen| (pen.misfit(wanted), pen.colour));
        misfits.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(colour, |(_, pen)| pen)
    }

    /// Gives each line its pen's colour. Each pen also becomes a layer, except on a cutter, whose layers have settings,
    /// and in a stack of paints, which must keep its order. Returns the pens, in the order of their numbers.
    pub fn assign(mut self, lines: &mut Lines, how: &Settings) -> Vec<Colour> {
        let is_stack = how.options.stacks_paints() && lines.header.layers.iter().any(|layer| layer.is_paint);
        let (mut known, makes_layers) = (HashMap::new(), how.cutter.is_none() && !is_stack);
        // Hatch lines have their pens already.
        for line in lines.lines.iter_mut().filter(|line| line.style.ink != Ink::Hatch) {
            let own = line.style.colour.unwrap_or_default();
            line.style.colour = Some(*known.entry(own).or_insert_with(|| self.nearest(own)));
        }
        // Pens that were chosen here are numbered without gaps, unless another run may draw with the rest.
        if matches!(how.options.pens, Some(Pens::Count(_))) && how.options.only.is_empty() {
            self.pens.retain(|pen| {
                lines.lines.iter().any(|line| line.style.is_chosen() && line.style.colour == Some(pen.colour))
            });
        }
        if makes_layers && !self.pens.is_empty() {
            for Line { style, .. } in &mut lines.lines {
                style.layer = self.pens.iter().position(|pen| Some(pen.colour) == style.colour).unwrap_or(0);
            }
            let layer = |(index, pen): (usize, &Pen)| Layer {
                pen: Some(index),
                ..Layer::new(format!("{} {}", index + 1, pen.colour.name()), index)
            };
            Arc::make_mut(&mut lines.header).layers = self.pens.iter().enumerate().map(layer).collect();
        }
        self.pens.iter().map(|pen| pen.colour).collect()
    }
}

/// The colours of the lines, and of the `areas` that are hatched, which come with about the length of their lines.
///
/// What `--only` leaves out counts, so that separate runs agree on the pens.
pub(super) fn used_colours(lines: &Lines, areas: Vec<(Colour, f64)>) -> Vec<(Colour, f32)> {
    let drawn = lines.lines.iter().filter(|line| line.style.choice != Choice::Skipped);
    let drawn = drawn.map(|line| (line.style.colour.unwrap_or_default(), LINE_WEIGHT * line.curve.length()));
    most_used(drawn.chain(areas))
}

pub(super) fn palette(used: &[(Colour, f32)], pens: Option<&PenSet>, lines: &Lines) -> Palette {
    let colours = used.iter().map(|&(colour, _)| (colour, pens.map_or(colour, |pens| pens.nearest(colour))));
    let layers: BTreeSet<usize> = lines.lines.iter().map(|line| line.style.layer).collect();
    let layers = layers.into_iter().map(|layer| lines.header.layers[layer].name.clone());
    Palette { colours: colours.collect(), pens: Vec::new(), layers: layers.collect() }
}

/// Colours of one shade count as one, as the many of a blend do.
fn shade(colour: Colour) -> [u8; 3] {
    colour.0.map(|channel| channel / 16)
}

/// Each with its weight, the heaviest first. The root of the length lets small dark eyes count against a large sky.
#[inline(never)]
fn most_used(uses: impl Iterator<Item = (Colour, f64)>) -> Vec<(Colour, f32)> {
    let mut lengths: BTreeMap<Colour, f64> = BTreeMap::new();
    for (colour, length) in uses {
        *lengths.entry(colour).or_default() += length;
    }
    let mut colours = Vec::from_iter(lengths);
    colours.order_by(|a, b| b.1.total_cmp(&a.1));
    // The most used colour of a shade stands for it.
    let (mut merged, mut cells) = (Vec::<(Colour, f64)>::new(), HashMap::new());
    for (colour, length) in colours {
        let index = *cells.entry(shade(colour)).or_insert(merged.len());
        match merged.get_mut(index) {
            Some(known) => known.1 += length,
            None => merged.push((colour, length)),
        }
    }
    merged.order_by(|a, b| b.1.total_cmp(&a.1));
    // A dot has no length, and still needs a pen.
    merged
        .into_iter()
        .take(MOST_COLOURS)
        .map(|(colour, length)| (colour, length.sqrt() as f32 + f32::EPSILON))
        .collect()
}

/// The colours among these that stand best for all, by Kaufman and Rousseeuw's "partitioning around medoids".
///
/// They come from the one that is most like the paper, so that no light pen is dragged through dark ink.
#[inline(never)]
fn best(count: usize, colours: &[(Colour, f32)], paper: Colour) -> Vec<Colour> {
    let labs: Vec<Lab> = colours.iter().map(|&(colour, _)| lab(colour.into())).collect();
    let costs_of = |&(candidate, _): &(Colour, f32)| {
        let pen = Pen::new(candidate, paper);
        labs.iter().zip(colours).map(|(&lab, (_, weight))| weight * pen.misfit(lab).powi(2)).collect()
    };
    let costs: Vec<Vec<f32>> = colours.iter().map(costs_of).collect();
    let paper = lab(paper.into());
    let are_apart = |one: Lab, other: Lab| colours.len() <= count || distance(one, other) >= DISTINCT;
    let are_all_pale = labs.iter().all(|&own| !are_apart(own, paper));
    // The candidate that adds most to the others.
    let best_beside = |others: &[usize]| {
        let least: Vec<f32> = (0..colours.len())
            .map(|at| others.iter().map(|&pen| costs[pen][at]).fold(f32::MAX, f32::min))
            .collect();
        let total =
            |pen: usize| costs[pen].iter().zip(&least).map(|(own, least)| own.min(*least)).sum::<f32>();
        let is_candidate = |&pen: &usize| {
            (are_all_pale || are_apart(labs[pen], paper))
                && others.iter().all(|&other| are_apart(labs[pen], labs[other]))
        };
        let totals = (0..colours.len())
            .filter(|pen| !others.contains(pen))
            .filter(is_candidate)
            .map(|pen| (total(pen), pen));
        totals.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, pen)| pen)
    };
    /// Each round tries every pen against every candidate, and a third seldom changes any.
    const ROUNDS: usize = 3;
    let mut chosen = Vec::new();
    for _ in 0..count.min(colours.len()) {
        chosen.extend(best_beside(&chosen));
    }
    for _ in 0..ROUNDS * chosen.len() {
        // The pen that is taken out is a candidate again, so one is always found.
        chosen.remove(0);
        chosen.extend(best_beside(&chosen));
    }
    chosen.order_by(|&a, &b| {
        (labs[a][0] - paper[0]).abs().total_cmp(&(labs[b][0] - paper[0]).abs()).then(a.cmp(&b))
    });
    let pens: Vec<Colour> = chosen.into_iter().map(|pen| colours[pen].0).collect();
    if pens.is_empty() { vec![Colour::BLACK] } else { pens }
}
