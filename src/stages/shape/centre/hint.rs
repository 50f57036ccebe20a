//! Names `--trace centre` if most of a drawing is long, thin fills of many short segments, and most of those tried are strokes.

use super::parts::centred;
use crate::base::error::Warning;
use crate::base::parallel;
use crate::base::quantile::median;
use crate::fit::centre::SHORTEST_STROKE;
use crate::model::{Item, Path, Report, Scene};

/// A sketch's outlines have this many segments or more, which are shorter than this many widths on average,
const FEWEST_SEGMENTS: usize = 8;
const LONGEST_SEGMENT: f64 = 5.0;
/// and the sketch is this many of their widths across. A pictogram's limbs are thicker.
const LEAST_SIZE: f64 = 25.0;
/// They are this share of all that is filled, or more.
const LEAST_AREA: f64 = 0.3;
/// Only this many of a drawing's outlines are tried for a hint, and none with more segments than this.
const HINT_TRIES: usize = 5;
const MOST_HINT_SEGMENTS: usize = 1000;

#[inline(never)]
pub(super) fn give(scene: &Scene, originals: &[usize], report: &mut Report) {
    let fills: Vec<Measured> = originals.iter().map(|&index| Measured::new(&scene.items[index])).collect();
    let outlines: Vec<&Measured> = fills.iter().filter(|fill| fill.is_thin()).collect();
    if !is_sketch(scene, &fills, &outlines) {
        return;
    }
    let small: Vec<&Item> =
        outlines.iter().filter(|fill| fill.segments <= MOST_HINT_SEGMENTS).map(|fill| fill.item).collect();
    let tried: Vec<&Item> = small.iter().copied().step_by(small.len().div_ceil(HINT_TRIES).max(1)).collect();
    let are_strokes = parallel::map(&tried, |item| centred(item).iter().any(|part| !part.is_short()));
    if 2 * are_strokes.iter().filter(|&&is_stroke| is_stroke).count() > tried.len() {
        let message = "these fills look like the outlines of strokes, which a pen draws as double lines; --trace centre gives their centre lines";
        let hint = Warning::hint(message).advising_value("trace", "centre");
        report.warn(scene.header.point_out(outlines[0].item.source, hint));
    }
}

/// Whether the thin `outlines` among the fills are most of the drawing, and fine for its size.
fn is_sketch(scene: &Scene, fills: &[Measured], outlines: &[&Measured]) -> bool {
    let own: usize = outlines.iter().map(|fill| fill.segments).sum();
    let area = |fill: &Measured| {
        let is_ink = fill.item.fill.as_ref().is_some_and(|own| own.colour != Some(scene.header.paper()));
        if is_ink && fill.length > 0.0 {
            fill.length * fill.width * fill.item.frame.determinant().abs()
        } else {
            0.0
        }
    };
    let widths = outlines.iter().map(|fill| fill.width * fill.item.frame.spectral_norm());
    own > 0
        && 2 * own >= scene.items.iter().map(segments).sum()
        && outlines.iter().copied().map(area).sum::<f64>() > LEAST_AREA * fills.iter().map(area).sum::<f64>()
        && scene.bounds().is_some_and(|bounds| bounds.size().max_side() >= LEAST_SIZE * median(widths))
}

fn segments(item: &Item) -> usize {
    item.paths.iter().map(|path| path.vertices().len()).sum()
}

/// A fill, by the polygon of its control points.
struct Measured<'a> {
    item: &'a Item,
    segments: usize,
    /// Of its edge.
    length: f64,
    /// Twice its area over that.
    width: f64,
}

impl<'a> Measured<'a> {
    fn new(item: &'a Item) -> Self {
        let (mut length, mut twice_area) = (0.0, 0.0);
        for points in item.paths.iter().map(Path::points) {
            for (&from, &to) in points.iter().zip(points.iter().cycle().skip(1)) {
                length += (to - from).hypot();
                twice_area += (from - points[0]).cross(to - points[0]);
            }
        }
        Self { item, segments: segments(item), length, width: twice_area.abs() / length }
    }

    fn is_thin(&self) -> bool {
        self.segments >= FEWEST_SEGMENTS
            && self.length < LONGEST_SEGMENT * self.width * self.segments as f64
            && self.length > 2.0 * SHORTEST_STROKE * self.width
    }
}
