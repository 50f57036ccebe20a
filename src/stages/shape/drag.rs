//! `--drag` on a whole drawing: finds the spline that is meant, and moves or adds one of its points.

use std::sync::Arc;

use kurbo::Affine;

use super::Copies;
use crate::base::error::{Error, Result};
use crate::fit::Drag;
use crate::fit::spline::{self, Nodes};
use crate::geometry::curve::Curve;
use crate::model::{Path, Scene};
use crate::stages::Settings;

/// `placing` takes the scene to the finished piece, in which the drags are given.
#[inline(never)]
pub(super) fn run(scene: &mut Scene, copies: &Copies, placing: Affine, how: &Settings) -> Result<()> {
    // For each original, the transform of each of its copies into that piece.
    let mut placings = vec![Vec::new(); scene.items.len()];
    for (index, item) in scene.items.iter().enumerate() {
        placings[copies.original(index)].push(placing * item.frame);
    }
    // Each spline through points, after its item's index and its path's.
    let mut splines: Vec<(usize, usize, Nodes, Curve)> = Vec::new();
    for item in copies.originals() {
        for (path, points) in scene.items[item].paths.iter().enumerate() {
            if let Path::Points(nodes) | Path::Edited(nodes) = points {
                let nodes = spline::settle(nodes, &how.spline).into_owned();
                let curve = spline::fit(&nodes, &how.spline, how.scale * copies.stretch(item))?;
                splines.push((item, path, nodes, curve));
            }
        }
    }
    for drag in &how.options.drag {
        let mut grips = Vec::new();
        for (index, (item, .., curve)) in splines.iter().enumerate() {
            for &placed in &placings[*item] {
                let grip = placed * curve.nearest(placed.inverse() * drag.from).at.point;
                grips.push((grip.distance(drag.from), index, placed));
            }
        }
        let Some((_, index, placed)) = grips.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return Err(Error::input("--drag edits a spline through points, and this drawing has none"));
        };
        let ((item, path, nodes, curve), back) = (&mut splines[index], placed.inverse());
        let drag = Drag { from: back * drag.from, to: back * drag.to };
        *nodes =
            spline::drag(nodes, curve, drag, &how.spline, how.options.accuracy / placed.spectral_norm())?;
        *curve = spline::fit(nodes, &how.spline, how.scale * copies.stretch(*item))?;
        scene.items[*item].paths[*path] = Path::Edited(Arc::new(nodes.clone()));
    }
    Ok(())
}
