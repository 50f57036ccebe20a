//! Enlarges and blurs the darkness to suit the pen: enough to close its grain, and no more.

use super::Settings;
use super::levels::Levels;
use crate::fit::trace::raster::{Grey, Mask, Patch};

/// Thinning keeps the shape of a small letter if the pen is about this wide, so a finer one is enlarged. That is done
/// up to this many pixels, which bounds time and memory.
const WORKING_PEN: f64 = 5.0;
const MOST_ENLARGED: usize = 12_500_000;
/// More than this brings out no further detail. Merged passes of a pencil have less.
const MOST_ZOOM: usize = 3;
const MOST_PENCIL_ZOOM: usize = 2;
/// The widest blur, in pixels, which bounds its cost.
pub(super) const MOST_BLUR: f64 = 6.0;
/// The blur against grain, in pens: for clean ink, more for each share of grain in the ink's darkness, and the most
/// that leaves a line its width.
const CLEAN_BLUR: f64 = 0.1;
const GRAINY_BLUR: f64 = 1.2;
const MOST_GRAINY_BLUR: f64 = 0.4;
/// Its bound in pixels, in the same way, so that a broad marker does not wipe out the fine pen beside it.
const CLEAN_PIXELS: f64 = 0.8;
const GRAINY_PIXELS: f64 = 8.0;
/// The blur, in pens, that makes one line of several passes. Grain may break those into runs of a single pixel, so
/// the pen counts as at least this wide.
const MERGING_BLUR: f64 = 0.55;
const FINEST_PASS: f64 = 2.0;
/// Pencil is no darker than this, of 255.
const PENCIL: f64 = 150.0;
/// A blur leaves a single line's width times its darkness as it was. It grows by this factor where passes of a pencil
/// merge, and by this where a crayon's grains do, which are at most this many pixels across.
const PASSES_GAIN: f64 = 1.3;
const CRAYON_GAIN: f64 = 3.0;
const CRAYON_GRAIN: f64 = 4.0;
/// Letters merge too. So it is writing if this share of the ink is in patches at most this many pens across.
const WRITING_SHARE: f64 = 0.7;
const WORD_PENS: f64 = 12.0;
/// A pencil's first light tries, up to this share of the ink's darkness, count as grain.
const TRIES: f64 = 0.2;
/// So does what is left of the ruling, which is up to this share of its darkness.
const RULING_LEFT: f64 = 0.35;
/// The passes of a pencil spread this many times as far as their merged line is wide.
const PASSES_SPREAD: f64 = 1.5;

pub(super) struct Focused {
    pub darkness: Grey,
    /// What is not paper.
    pub off: Option<Mask>,
    /// How many times both are enlarged.
    pub zoom: f64,
    pub levels: Levels,
    pub pen: f64,
    /// Whether a line is a crayon's grains or a pencil's passes, so that its edge is not the work of a round pen.
    pub is_rough: bool,
}

/// Nothing, if no ink stands out. `ruling` is the darkness of the ruling that was taken out.
pub(super) fn run(darkness: Grey, off: Option<&Mask>, ruling: Option<f64>, how: Settings) -> Option<Focused> {
    // A threshold is a stroke's edge, at half its darkness.
    let given = how.threshold.map(|share| Levels { grain: 0.0, ink: 2.0 * (255.0 * share) });
    let first = Levels::of(&darkness, off).or(given)?;
    let (medium, pen) = medium(&darkness, off, first);
    let (is_pencil, is_rough) = (matches!(medium, Medium::Pencil(_)), !matches!(medium, Medium::Pen));
    let room = (MOST_ENLARGED / darkness.pixels.len()).isqrt();
    let most = if is_pencil { MOST_PENCIL_ZOOM } else { MOST_ZOOM };
    let zoom = ((WORKING_PEN / pen).ceil() as usize).min(room).clamp(1, most);
    let blur = (blur(&medium, pen, first) * zoom as f64).min(MOST_BLUR);
    let darkness = match medium {
        _ if zoom > 1 => darkness.enlarged(zoom).blurred(blur),
        Medium::Pencil(merged) => merged,
        Medium::Pen | Medium::Crayon => darkness.blurred(blur),
    };
    let off = off.map(|off| enlarged(off, zoom));
    let mut levels = Levels::of(&darkness, off.as_ref()).filter(|levels| levels.stands_out()).or(given)?;
    let mut pen = levels.pen(&darkness, 1);
    levels.grain = levels.grain.max(RULING_LEFT * ruling.unwrap_or(0.0));
    if is_pencil {
        levels.grain = levels.grain.max(TRIES * levels.ink);
        pen *= PASSES_SPREAD;
    }
    Some(Focused { darkness, off, zoom: zoom as f64, levels, pen, is_rough })
}

/// What most lines are drawn with.
enum Medium {
    Pen,
    /// Dark grains with paper between them.
    Crayon,
    /// Several pale passes side by side; with the darkness in which they are merged.
    Pencil(Grey),
}

/// The medium and its width, judged by what a blur does to the lines.
fn medium(darkness: &Grey, off: Option<&Mask>, levels: Levels) -> (Medium, f64) {
    let (pen, is_pale) = (levels.pen(darkness, 1), levels.ink < PENCIL);
    if !is_pale && pen > CRAYON_GRAIN {
        return (Medium::Pen, pen);
    }
    let soft = darkness.clone().blurred(merging_blur(pen).min(MOST_BLUR));
    let Some(merged) = Levels::of(&soft, off) else { return (Medium::Pen, pen) };
    let width = merged.pen(&soft, 1);
    let gain = width * merged.ink / (pen * levels.ink);
    if is_pale && gain > PASSES_GAIN && !is_writing(&soft, merged, width) {
        (Medium::Pencil(soft), pen)
    } else if !is_pale && gain > CRAYON_GAIN {
        (Medium::Crayon, width)
    } else {
        (Medium::Pen, pen)
    }
}

fn is_writing(darkness: &Grey, levels: Levels, pen: f64) -> bool {
    let mask = darkness.map(|shade| f64::from(shade) > levels.ink / 2.0);
    let mut words = mask.patches(true);
    words.retain(|patch| patch.breadth(&mask) as f64 <= WORD_PENS * pen);
    words.iter().map(Patch::area).sum::<usize>() as f64 > WRITING_SHARE * mask.count() as f64
}

fn merging_blur(pen: f64) -> f64 {
    MERGING_BLUR * pen.max(FINEST_PASS)
}

/// In pixels of the picture as it is given.
fn blur(medium: &Medium, pen: f64, Levels { grain, ink }: Levels) -> f64 {
    let against_grain = pen * (CLEAN_BLUR + GRAINY_BLUR * grain / ink).min(MOST_GRAINY_BLUR);
    match medium {
        Medium::Pen => against_grain.min(CLEAN_PIXELS + GRAINY_PIXELS * grain / ink),
        Medium::Crayon => against_grain,
        Medium::Pencil(_) => merging_blur(pen),
    }
}

fn enlarged(mask: &Mask, zoom: usize) -> Mask {
    if zoom == 1 {
        return mask.clone();
    }
    Mask::from_fn(mask.width * zoom, mask.height * zoom, |x, y| mask.at(x / zoom, y / zoom))
}
