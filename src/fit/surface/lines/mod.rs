//! From a sampled surface to the curves of each level.

mod cut;
mod fit;
mod march;
mod slice;
mod trace;

use kurbo::Vec2;

use super::levels::Target;
use super::terrain::Terrain;
use crate::base::error::Result;
use crate::base::parallel;
use crate::geometry::curve::{Cubic, Curve};
use cut::{Cut, Ripples};
use march::Chain;
use slice::Outline;

/// A chain of crossed edges and the cubics that follow it.
struct Line {
    chain: Chain,
    cubics: Vec<Cubic<Vec2>>,
}

/// The lines of each of the ascending `targets`.
pub(super) fn draw(terrain: &mut Terrain, targets: &[Target], slices: bool) -> Result<Vec<Vec<Curve>>> {
    let cuts = Cut::plan(terrain, targets);
    terrain.resolve(&cuts.iter().map(|cut| cut.height).collect::<Vec<_>>());
    let entries = march::entries(terrain, &cuts)?;
    let outline = slices.then(|| Outline::new(&terrain.mesh));
    Ok(parallel::each(cuts.len(), &|level| {
        draw_level(terrain, &cuts[level], &entries[level], outline.as_ref())
    }))
}

#[inline(never)]
fn draw_level(terrain: &Terrain, cut: &Cut, entries: &[u32], outline: Option<&Outline>) -> Vec<Curve> {
    let mut chains = march::chains(terrain, cut.height, entries);
    let mut ripples = Ripples::new(terrain, cut);
    chains.retain(|chain| !ripples.reach(chain.edges[0] / 3));

    let fitted = parallel::stage("fitting contours", &chains, |chain| {
        fit::cubics(&trace::follow(terrain, cut.height, chain), terrain.accuracy)
    });
    let lines = fitted.into_iter().zip(chains).map(|(cubics, chain)| Line { cubics, chain });
    let (loops, open): (Vec<Line>, Vec<Line>) = lines.partition(|line| line.chain.closed);
    let curve = |line: Line| Curve::from_cubics(line.cubics, line.chain.closed);
    let mut curves = match outline {
        None => open.into_iter().map(curve).collect(),
        Some(outline) if open.is_empty() => {
            let edge = outline.rim[0];
            let covered = terrain.height(terrain.mesh.start(edge)) >= cut.height || ripples.reach(edge / 3);
            Vec::from_iter(covered.then(|| outline.whole()))
        }
        Some(outline) => outline.close(&open),
    };
    curves.extend(loops.into_iter().map(curve));
    curves.retain(|curve| is_visible(curve, terrain.accuracy));
    curves
}

/// A level that only touches a peak or a corner leaves a speck, and one along an edge a slice of no width.
fn is_visible(curve: &Curve, accuracy: f64) -> bool {
    let size = curve.bounds().size().max_side();
    let area = || {
        let points = curve.flatten(accuracy.max(size / 100.0));
        points.windows(2).map(|pair| (pair[0] - points[0]).cross(pair[1] - points[0])).sum::<f64>() / 2.0
    };
    size > accuracy && (!curve.is_closed() || area().abs() > 0.01 * accuracy * size)
}
