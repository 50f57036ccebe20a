//! The shades of the picture's calm pixels: those that are like their neighbours, and so are no mix of two paints.

use std::collections::HashMap;

use super::canvas::Canvas;
use super::shade::{Pixel, Shade};
use crate::base::sort::Sort;
use crate::fit::trace::raster::Mask;

/// A set of shades is a `u64`, and some of its bits are left for the shades of thin lines.
const MOST_SHADES: usize = 48;
/// Nearer than this, two shades look the same even side by side.
const ALIKE: f32 = 2.5;
/// In a JPEG, blocks of one colour differ by this share of the noise beside edges.
const BLOCKINESS: f32 = 0.2;
/// How much wider the shades are made when there are too many.
const WIDENING: f32 = 1.5;
/// A clean picture's shade needs this many calm pixels, and a noisy one's that many more for each level of noise.
const LEAST_PIXELS: f32 = 2.0;
/// Only so many of the commonest colours can start a shade, which bounds the time.
const MOST_COLOURS: usize = 20_000;

pub(crate) struct Palette {
    pub shades: Vec<Shade>,
    /// The same as pixels.
    pub colours: Vec<Pixel>,
    /// How far from its shade a pixel may be, away from edges.
    pub radius: f32,
}

/// Colours near one common colour.
struct Cluster {
    centre: Shade,
    sum: [usize; 4],
    count: usize,
}

impl Palette {
    /// `None` if no pixel is calm. `quiet` has the pixels that show their paint best, and so start shades first.
    pub fn of(canvas: &Canvas, quiet: &Mask) -> Option<Self> {
        let calm = canvas.calm();
        let best = counted(canvas, quiet);
        let others = counted(canvas, &quiet.zip(&canvas.steps, |is_quiet, step| !is_quiet && step <= calm));
        let least = (LEAST_PIXELS * (1.0 + canvas.noise)) as usize;
        let mut radius = ALIKE + canvas.grain + BLOCKINESS * (canvas.noise - canvas.grain);
        loop {
            let clusters = gather(Vec::new(), &best, radius, least)
                .and_then(|known| gather(known, &others, radius + canvas.noise - canvas.grain, least));
            if let Some(clusters) = clusters {
                let colours: Vec<Pixel> = clusters.iter().map(Cluster::mean).collect();
                let shades = colours.iter().copied().map(Shade::from).collect();
                return (!colours.is_empty()).then_some(Self { shades, colours, radius });
            }
            radius *= WIDENING;
        }
    }

    pub fn add(&mut self, colour: Pixel) {
        self.colours.push(colour);
        self.shades.push(colour.into());
    }

    /// The number of the nearest shade, and its distance.
    pub fn nearest(&self, shade: Shade) -> (u8, f32) {
        let distances = (0..).zip(&self.shades).map(|(number, own)| (number, own.distance(shade)));
        distances.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }
}

impl Cluster {
    fn mean(&self) -> Pixel {
        self.sum.map(|sum| ((sum + self.count / 2) / self.count) as u8)
    }
}

/// The colours of some pixels, each with its count, the commonest first.
fn counted(canvas: &Canvas, chosen: &Mask) -> Vec<(Pixel, usize)> {
    let (mut counts, mut run) = (HashMap::<Pixel, usize>::new(), ([0; 4], 0));
    for (&pixel, _) in canvas.pixels.pixels.iter().zip(&chosen.pixels).filter(|(_, is_chosen)| **is_chosen) {
        if pixel != run.0 {
            *counts.entry(run.0).or_default() += run.1;
            run = (pixel, 0);
        }
        run.1 += 1;
    }
    *counts.entry(run.0).or_default() += run.1;
    let mut counted: Vec<(Pixel, usize)> = counts.into_iter().filter(|&(_, count)| count > 0).collect();
    counted.order_by_key(|&(colour, count)| (std::cmp::Reverse(count), colour));
    counted.truncate(MOST_COLOURS);
    counted
}

/// Each colour joins the first cluster that is near it, or starts one. Those that are given stay as they are.
/// `None` if that makes too many.
fn gather(
    mut clusters: Vec<Cluster>,
    counted: &[(Pixel, usize)],
    radius: f32,
    least: usize,
) -> Option<Vec<Cluster>> {
    /// Most clusters turn out too small to count, but this many would be slow to search.
    const MOST_STARTED: usize = 8 * MOST_SHADES;
    let known = clusters.len();
    for &(colour, count) in counted {
        let shade = Shade::from(colour);
        let index = clusters.iter().position(|cluster| cluster.centre.distance(shade) <= radius);
        let index = index.unwrap_or(clusters.len());
        if index == MOST_STARTED {
            return None;
        }
        if index < known {
            continue;
        }
        if index == clusters.len() {
            clusters.push(Cluster { centre: shade, sum: [0; 4], count: 0 });
        }
        let cluster = &mut clusters[index];
        cluster.count += count;
        cluster.sum.iter_mut().zip(colour).for_each(|(sum, own)| *sum += count * usize::from(own));
    }
    clusters.retain(|cluster| cluster.count >= least);
    (clusters.len() <= MOST_SHADES).then_some(clusters)
}
