//! Clip paths as regions in millimetres.

use std::collections::HashSet;
use std::sync::Arc;

use kurbo::Affine;

use super::paint::{affine, fill_rule};
use super::path_data::Geometry;
use super::shapes;
use super::source::Source;
use crate::base::error::Result;
use crate::base::limits;
use crate::geometry::curve::Curve;
use crate::geometry::region::{FillRule, Region};

pub(super) struct Clipper<'a> {
    pub source: Source<'a>,
    /// Gains the shapes that the clips are made of.
    pub used: &'a mut HashSet<usize>,
}

impl Clipper<'_> {
    /// What `clip` lets through, without the clip on itself.
    pub fn own_region(&mut self, clip: &usvg::ClipPath, transform: Affine) -> Result<Region> {
        self.covered(clip.root(), transform * affine(clip.transform()))
    }

    fn covered(&mut self, group: &usvg::Group, transform: Affine) -> Result<Region> {
        let transform = transform * affine(group.transform());
        let mut parts = Vec::new();
        for child in group.children() {
            match child {
                usvg::Node::Group(inner) => parts.push(self.covered(inner, transform)?),
                usvg::Node::Text(text) => parts.push(self.covered(text.flattened(), transform)?),
                usvg::Node::Path(path) if path.is_visible() => {
                    let rule = path.fill().map_or(FillRule::NonZero, fill_rule);
                    for curves in self.curves(path, transform)? {
                        parts.push(Region::within(&curves, rule, self.slack(&curves)));
                    }
                }
                _ => {}
            }
        }
        self.clipped(Region::union(&parts), group, transform)
    }

    /// What the group's own clips leave of a region. `transform` has the group's already.
    pub fn clipped(&mut self, mut whole: Region, group: &usvg::Group, transform: Affine) -> Result<Region> {
        for clip in std::iter::successors(group.clip_path(), |clip| clip.clip_path()) {
            let to_box = Affine::map_unit_square(transform.inverse().transform_rect_bbox(whole.bounds()));
            let own =
                if self.source.proxy.box_clips.contains(clip.id()) { transform * to_box } else { transform };
            whole = whole.intersection(&self.own_region(clip, own)?);
        }
        Ok(whole)
    }

    /// The curves of each shape that a path stands for.
    pub fn curves(&mut self, path: &usvg::Path, transform: Affine) -> Result<Vec<Vec<Arc<Curve>>>> {
        let geometries = match self.source.proxy.run_of(path) {
            Some(run) => {
                self.used.extend(run.clone());
                run.map(|index| self.source.geometry(index)).collect::<Result<_>>()?
            }
            None => vec![shapes::resolved(path.data())],
        };
        let mut shapes = Vec::new();
        for Geometry { subpaths, .. } in geometries {
            let curves: Vec<_> = subpaths
                .iter()
                .map(|subpath| Arc::new(subpath.curve(transform, self.source.fidelity)))
                .collect();
            limits::check_coordinate(reach(&curves))?;
            shapes.push(curves);
        }
        Ok(shapes)
    }

    /// How near these curves a point is on them.
    pub fn slack(&self, curves: &[Arc<Curve>]) -> f64 {
        let fidelity = self.source.fidelity;
        fidelity.millimetres.min(fidelity.share_of_radius * reach(curves))
    }
}

fn reach(curves: &[Arc<Curve>]) -> f64 {
    curves.iter().map(|curve| curve.reach()).fold(0.0, f64::max)
}
