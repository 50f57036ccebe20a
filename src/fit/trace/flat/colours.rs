//! Which paint is the ground, and which of the others are kept.

use super::Settings;
use super::pixels::{Paints, Pixel};
use crate::base::colour::{Colour, Rgba};
use crate::fit::trace::raster::brightness;

/// Paint with less opacity than this, of 255, is none.
const CLEAR: u8 = 32;
/// A paint with at least this much of each primary is white, and with the second it may be paper.
const WHITE: u8 = 247;
const PALE: u8 = 220;
/// Paper is greyer than this difference between its primaries.
const TINTED: u8 = 24;
/// A paint is all round the picture if it has this share of the frame.
pub(super) const ALL_ROUND: f64 = 0.97;
/// The most of a picture that a stray strip of transparency takes.
const STRIP: f64 = 0.1;
/// Colours that differ by less than this in each primary get one pen, even if there are more.
const ONE_PEN: u8 = 16;

/// The colours that the artwork may have.
#[derive(Clone, Debug)]
pub(crate) enum Limit {
    Count(usize),
    Colours(Vec<Colour>),
}

/// A colour that is all round the picture, and is not like paper.
#[derive(Clone, Copy)]
pub(crate) struct Surround {
    pub colour: Colour,
    /// Whether it is darker than what lies on it.
    pub is_dark: bool,
    /// If not, it is the ground, and has no shape.
    pub is_kept: bool,
}

pub(super) fn colour([red, green, blue, _]: Pixel) -> Colour {
    Colour([red, green, blue])
}

pub(super) fn is_clear(pixel: Pixel) -> bool {
    pixel[3] < CLEAR
}

fn is_white(pixel: Pixel) -> bool {
    pixel[..3].iter().all(|&primary| primary >= WHITE)
}

pub(super) fn is_pale([red, green, blue, _]: Pixel) -> bool {
    let (least, most) = (red.min(green).min(blue), red.max(green).max(blue));
    least >= PALE && most - least < TINTED
}

/// The paint that has the most of the frame, and its share.
pub(super) fn at_frame(paints: &Paints) -> (usize, f64) {
    let mut counts = vec![0_u32; paints.colours.len()];
    paints.of_pixel.frame().for_each(|index| counts[usize::from(paints.of_pixel.pixels[index])] += 1);
    let most = (0..counts.len()).max_by_key(|&paint| counts[paint]).unwrap_or(0);
    (most, f64::from(counts[most]) / f64::from(counts.iter().sum::<u32>()))
}

pub(super) fn lightness(paints: &Paints, paint: usize) -> u8 {
    brightness(colour(paints.colours[paint]).0)
}

/// The paint that is no part of the artwork, if one is not.
pub(super) fn ground(paints: &Paints, how: &Settings) -> (Option<usize>, Option<Surround>) {
    let find = |is_wanted: fn(Pixel) -> bool| paints.colours.iter().position(|&own| is_wanted(own));
    let (outer, share) = at_frame(paints);
    if let Some(clear) = find(is_clear) {
        let is_paper = is_white(paints.colours[outer]) && share > 0.5 && is_strip(paints, clear, outer);
        return (Some(if is_paper { outer } else { clear }), None);
    }
    let others = (0..paints.colours.len()).filter(|&other| other != outer);
    let is_dark = others
        .max_by_key(|&other| paints.areas[other])
        .is_some_and(|other| lightness(paints, other) > lightness(paints, outer));
    let paper = find(is_white).or((share > 0.5 && is_pale(paints.colours[outer])).then_some(outer));
    let ground = match how.is_ink_light {
        Some(is_ink_light) if share >= ALL_ROUND && is_ink_light == is_dark => Some(outer),
        Some(true) => (0..paints.colours.len()).min_by_key(|&paint| lightness(paints, paint)),
        Some(false) => (0..paints.colours.len()).max_by_key(|&paint| lightness(paints, paint)),
        None if share < ALL_ROUND || paper == Some(outer) => paper,
        // A square of colour is a tile, as many icons and logos are. On a screen, what is white on it stays so.
        None if paints.of_pixel.width == paints.of_pixel.height => paper.filter(|_| !how.is_stacked),
        None => Some(outer),
    };
    let surround =
        Surround { colour: colour(paints.colours[outer]), is_dark, is_kept: ground != Some(outer) };
    (ground, (share >= ALL_ROUND && paper != Some(outer)).then_some(surround))
}

/// Whether a paint lies only along one edge of the other, as a careless export or screenshot leaves transparency.
fn is_strip(paints: &Paints, strip: usize, other: usize) -> bool {
    let (pixels, width) = (&paints.of_pixel.pixels, paints.of_pixel.width);
    let corners =
        [0, width - 1, pixels.len() - width, pixels.len() - 1].map(|index| usize::from(pixels[index]));
    let count = |paint: usize| corners.iter().filter(|&&corner| corner == paint).count();
    count(strip) == 2 && count(other) == 2 && (paints.areas[strip] as f64) < STRIP * pixels.len() as f64
}

/// Gives the ground all that is as clear, or as near it as the threshold says, and obeys the limit. Returns its number.
pub(super) fn reduce(paints: &mut Paints, ground: Option<usize>, how: &Settings) -> Option<usize> {
    let (ground, mut new) = (ground.map(|paint| paints.colours[paint]), paints.colours.clone());
    if let Some(ground) = ground {
        let least = how.threshold.unwrap_or(0.0) * 255.0;
        for own in new
            .iter_mut()
            .filter(|own| is_clear(**own) || f64::from(super::pixels::step(**own, ground)) < least)
        {
            *own = ground;
        }
    }
    match &how.limit {
        Some(Limit::Count(count)) => {
            let mut kept = new.clone();
            merge(&mut kept, &paints.areas, ground, *count);
            // A colour may have followed another that was given up later.
            for (own, &merged) in new.iter_mut().zip(&kept).filter(|(own, _)| Some(**own) != ground) {
                let choices =
                    kept.iter().copied().filter(|&choice| Some(choice) != ground || choice == merged);
                *own = nearest(choices, *own);
            }
        }
        Some(Limit::Colours(pens)) => {
            let pens = pens.iter().map(|&Colour([red, green, blue])| [red, green, blue, u8::MAX]);
            let choices: Vec<Pixel> = pens.chain(ground).collect();
            for own in new.iter_mut().filter(|own| Some(**own) != ground) {
                // What stands out from the ground takes a pen, however unlike they are.
                let is_lost = |choice: Pixel| {
                    Some(choice) == ground && !colour(*own).looks_like(colour(choice)) && !is_pale(*own)
                };
                *own = nearest(choices.iter().copied().filter(|&choice| !is_lost(choice)), *own);
            }
        }
        None => {}
    }
    paints.repaint(&new);
    paints.colours.iter().position(|&own| Some(own) == ground)
}

fn nearest(choices: impl Iterator<Item = Pixel>, own: Pixel) -> Pixel {
    choices.min_by(|&a, &b| difference(a, own).total_cmp(&difference(b, own))).unwrap_or(own)
}

/// In Oklab, squared.
fn difference(one: Pixel, other: Pixel) -> f64 {
    let [one, other] = [one, other].map(|pixel| Rgba::from(colour(pixel)).oklab());
    (0..3).map(|axis| f64::from(one[axis] - other[axis]).powi(2)).sum()
}

/// Gives up the colour that is missed least, until few enough are left. The root of the area lets small dark eyes
/// count against a large sky.
fn merge(colours: &mut [Pixel], areas: &[usize], ground: Option<Pixel>, count: usize) {
    loop {
        let mut kept: Vec<Pixel> = colours.iter().copied().filter(|&own| Some(own) != ground).collect();
        kept.sort_unstable();
        kept.dedup();
        let mut best = (f64::INFINITY, [[0; 4]; 2]);
        for &lost in &kept {
            let area: usize =
                colours.iter().zip(areas).filter(|(own, _)| **own == lost).map(|(_, area)| area).sum();
            for into in
                kept.iter().copied().chain(ground.filter(|_| kept.len() > count)).filter(|&into| into != lost)
            {
                let cost = (area as f64).sqrt() * difference(lost, into);
                if cost < best.0
                    && (kept.len() > count
                        || (0..3).all(|primary| lost[primary].abs_diff(into[primary]) < ONE_PEN))
                {
                    best = (cost, [lost, into]);
                }
            }
        }
        let (cost, [lost, into]) = best;
        if cost.is_infinite() {
            return;
        }
        colours.iter_mut().filter(|own| **own == lost).for_each(|own| *own = into);
    }
}
