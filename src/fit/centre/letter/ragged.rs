//! Tidies a dripping or worn letter. Each flaw would make a junction, and a row of junctions hides a stroke.

use kurbo::Vec2;

use super::ink::{Ink, turns};
use crate::fit::centre::{FLATTENING, perimeter};
use crate::fit::skeleton::graph::{End, Graph};
use crate::fit::skeleton::line::{resampled, smoothed, unit};
use crate::geometry::curve::Curve;
use crate::geometry::region::{FillRule, Region};

/// An edge is rough if it has more corners than this in all, and this many for each mean width of its length.
/// A black M with slab serifs has fewer in all, and a Chinese character fewer for its length.
const FEWEST_CORNERS: usize = 36;
const ROUGH: f64 = 1.4;
/// In degrees: the least turn of such a corner.
const CORNER: f64 = 30.0;
/// In mean widths: the size of the cracks and bumps that are smoothed away.
const SMOOTHING: f64 = 0.07;
/// In the glyph's mean widths: the perimeter of the largest speck or pinhole. The eye of a black e has twice that.
const LARGEST_SPECK: f64 = 0.75;
/// A twig's outer third is thinner than this share of a stem, and it stands out by less than this many ems.
const TWIG_RADIUS: f64 = 0.5;
const LONGEST_TWIG: f64 = 0.2;
/// In ems: the largest such radius. The legs of a top-heavy letter are thin beside its head, but thicker than this.
const THICKEST_TWIG: f64 = 0.036;
/// A drip is a twig that hangs from ink of this share of a stem's radius, whereas a beak hangs from a thin arm.
const DRIP_ROOT: f64 = 0.6;
/// The sine of the most that it slants.
const DRIP_SLANT: f64 = 0.5;
/// A letter with this many drips is ragged. One alone may be a cedilla, or the end of a dollar's bar.
const FEWEST_DRIPS: usize = 2;
/// In ems: the least radius of a ragged letter's stems. In lighter ones a beak is as thick at its root as a drip.
const LIGHTEST_STEM: f64 = 0.055;
/// A twig may fork, and is free to go only once its own twigs have.
const ROUNDS: usize = 3;

/// Smooths an edge that is rough all over, and tells whether it was. Each crack in it would give the axis a loop.
pub(super) fn smooth_edge(outlines: &mut Vec<Vec<Vec2>>, width: f64) -> bool {
    let corners = outlines.iter().flat_map(|ring| turns(ring)).filter(|&turn| turn > CORNER).count();
    let widths = outlines.iter().map(|ring| perimeter(ring)).sum::<f64>() / width;
    let is_rough = corners > FEWEST_CORNERS && corners as f64 > ROUGH * widths;
    if is_rough {
        let smooth = |ring: &Vec<Vec2>| {
            let closed: Vec<Vec2> = ring.iter().chain(ring.first()).copied().collect();
            Curve::polyline(&smoothed(&resampled(&closed), SMOOTHING * width, true), true)
        };
        let rings: Vec<Curve> = outlines.iter().map(smooth).collect();
        *outlines = Region::filled(&rings, FillRule::NonZero, FLATTENING).rings().collect();
    }
    is_rough
}

pub(super) fn drop_specks(outlines: &mut Vec<Vec<Vec2>>, width: f64) {
    outlines.retain(|ring| perimeter(ring) > LARGEST_SPECK * width);
}

/// Removes all the twigs of a letter that is rough or has drips. In others they are serifs, which show where strokes end.
pub(super) fn drop_twigs(graph: &mut Graph, ink: &Ink, is_rough: bool) {
    let drips = graph.ends().filter(|&root| is_twig(root, graph, ink) && hangs(root, graph, ink)).count();
    if ink.stem < LIGHTEST_STEM * ink.em || (!is_rough && drips < FEWEST_DRIPS) {
        return;
    }
    for _ in 0..ROUNDS {
        let twigs: Vec<End> = graph.ends().filter(|&root| is_twig(root, graph, ink)).collect();
        for twig in twigs {
            if graph.degree(twig) > 1 {
                graph.remove(twig.branch);
            }
        }
        graph.fuse();
    }
}

fn is_twig(root: End, graph: &Graph, ink: &Ink) -> bool {
    let (start, tip) = (graph.point(root, 0), graph.point(root.other(), 0));
    let count = graph.branches[root.branch].points.len();
    graph.degree(root) > 2
        && graph.degree(root.other()) == 1
        && (tip - start).hypot() + ink.depth(tip) - ink.depth(start) < LONGEST_TWIG * ink.em
        && (count * 2 / 3..count).all(|step| {
            ink.depth(graph.point(root, step)) < (TWIG_RADIUS * ink.stem).min(THICKEST_TWIG * ink.em)
        })
}

fn hangs(root: End, graph: &Graph, ink: &Ink) -> bool {
    let start = graph.point(root, 0);
    let direction = unit(graph.point(root.other(), 0) - start);
    direction.y < 0.0 && direction.x.abs() < DRIP_SLANT && ink.depth(start) > DRIP_ROOT * ink.stem
}
