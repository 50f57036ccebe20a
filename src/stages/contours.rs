//! Turns a list of heights into an input of contour lines.

use std::sync::Arc;

use super::remarks::nothing_to_draw;
use super::tool::size;
use crate::base::accuracy::CONTOUR_SHARE;
use crate::base::colour::Colour;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::progress;
use crate::fit::surface::{self, Contouring};
use crate::geometry::vector::Vec3;
use crate::model::{Input, Path, Vertices};
use crate::options::Options;

/// The brown of contour lines on maps. One colour, so that a plotter does not pause between levels.
const SEPIA: Colour = Colour([0x8a, 0x4b, 0x1f]);

pub(crate) fn contours(heights: Input, how: &Contouring, options: &Options) -> Result<Input> {
    progress::begin("fitting a surface", 0);
    trace(&heights, how, options).map_err(|error| error.within(&heights.file.name))
}

fn sites(heights: &Input) -> Result<Vec<Vec3>> {
    let mut sites = Vec::new();
    for item in &heights.scene.items {
        let nodes = match (heights.file.vertices, &item.paths[..]) {
            (Vertices::Samples, [Path::Points(nodes)]) if nodes.iter().all(|node| node.z.is_some()) => nodes,
            _ => {
                return Err(Error::input(
                    "contours need a list of x, y and z; name the height's column with --columns",
                ));
            }
        };
        limits::check_coordinate(nodes.reach() * item.frame.spectral_norm())?;
        sites.extend(nodes.positions().into_iter().map(|Vec3 { x, y, z }| {
            let point = item.frame * kurbo::Point::new(x, y);
            Vec3::new(point.x, point.y, z)
        }));
    }
    Ok(sites)
}

fn trace(heights: &Input, how: &Contouring, options: &Options) -> Result<Input> {
    let sites = sites(heights)?;
    let extent = heights.scene.bounds().ok_or_else(nothing_to_draw)?;
    let (error, scale) = (CONTOUR_SHARE * options.accuracy, size::estimate(extent, options));
    let (levels, warnings) = surface::contours(&sites, how, error / scale)?;
    let mut input = Input::default();
    (input.file, input.report) = (heights.file.clone(), heights.report.clone());
    (input.scene.header.extent, input.scene.header.is_stacked) = (Some(extent), how.slices);
    input.report.warnings.extend(warnings);
    input.report.spend_up_to(error);
    for level in levels {
        for curve in level.curves {
            let style = input.add(Path::Fixed(Arc::new(curve)), Some(&level.height.to_string()));
            (style.colour, style.level) = (Some(SEPIA), Some(level.height));
        }
    }
    Ok(input)
}
