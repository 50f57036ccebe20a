//! Clip paths as regions in millimetres.

use std::collections::HashSet;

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
        let (proxy, transform) = (self.source.proxy, transform * affine(group.transform()));
        let mut parts = Vec::new();
        for child in group.children() {
            match child {
                usvg::Node::Group(inner) => parts.push(self.covered(inner, transform)?),
                usvg::Node::Text(text) => parts.push(self.covered(text.flattened(), transform)?),
                usvg::Node::Path(path) if path.is_visible() => {
                    let rule = path.fill().map_or(FillRule::NonZero, fill_rule);
                    let Some(run) = proxy.run_of(path) else {
                        parts.push(self.filled(&shapes::resolved(path.data()), transform, rule)?);
                        continue;
                    };
                    for index in run {
                        self.used.insert(index);
                        parts.push(self.filled(&self.source.geometry(index)?, transform, rule)?);
                    }
                }
                _ => {}
            }
        }
        let mut whole = Region::union(&parts);
        for clip in std::iter::successors(group.clip_path(), |clip| clip.clip_path()) {
            let to_box = Affine::map_unit_square(transform.inverse().transform_rect_bbox(whole.bounds()));
            let own = if proxy.box_clips.contains(clip.id()) { transform * to_box } else { transform };
            whole = whole.intersection(&self.own_region(clip, own)?);
        }
        Ok(whole)
    }

    fn filled(&self, geometry: &Geometry, transform: Affine, rule: FillRule) -> Result<Region> {
        let fidelity = self.source.fidelity;
        let curves: Vec<Curve> =
            geometry.subpaths.iter().map(|subpath| subpath.curve(transform, fidelity)).collect();
        let reach = curves.iter().map(Curve::reach).fold(0.0, f64::max);
        limits::check_coordinate(reach)?;
        Ok(Region::filled(&curves, rule, fidelity.millimetres.min(fidelity.share_of_radius * reach)))
    }
}
