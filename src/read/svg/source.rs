//! Where the geometry behind the resolved tree comes from, and how finely its arcs become cubics.

use roxmltree::Node;

use super::lengths::UserUnits;
use super::line_runs::LineRun;
use super::path_data::Geometry;
use super::proxy::Proxy;
use super::{place, shapes};
use crate::base::accuracy::ARC_SHARE;
use crate::base::error::Result;
use crate::options::Options;
use crate::read::subpath::Fidelity;

#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub proxy: &'a Proxy<'a>,
    pub fidelity: Fidelity,
    pub units: UserUnits<'a>,
    runs: &'a [LineRun],
    pub keeps_names: bool,
    options: &'a Options,
}

impl<'a> Source<'a> {
    pub fn new(
        proxy: &'a Proxy<'a>,
        units: UserUnits<'a>,
        runs: &'a [LineRun],
        options: &'a Options,
    ) -> Self {
        // The finished size is not known yet under --fit, nor the largest size of a reused shape.
        let share_of_radius = match (options.fit, proxy.reuses) {
            (Some(_), _) => 1e-6,
            (None, true) => 5e-6,
            (None, false) => 3e-4,
        };
        let millimetres = ARC_SHARE * options.accuracy / options.scale.unwrap_or(1.0);
        let fidelity = Fidelity { millimetres, share_of_radius };
        let keeps_names = options.needs_names();
        Self { proxy, fidelity, units, runs, keeps_names, options }
    }

    /// Whether a layer holds notes, as AxiDraw's software marks them, and no option says what to do with it.
    pub fn leaves_out(&self, layer: &str) -> bool {
        let Options { only, skip, .. } = self.options;
        layer.trim_start().starts_with('%')
            && self.options.rules().leaves_out_notes
            && !only.iter().chain(skip).any(|term| term == layer)
    }

    /// For geometry in shares of a bounding box, whose size is not known yet.
    pub fn for_shares(self) -> Self {
        Self { fidelity: Fidelity { millimetres: 1e-6, share_of_radius: 1e-6 }, ..self }
    }

    /// The run of lines that starts with this element.
    pub fn run_from(&self, node: Node) -> Option<&'a LineRun> {
        let index = self.runs.binary_search_by_key(&node.range().start, |run| run.first).ok()?;
        Some(&self.runs[index])
    }

    pub fn geometry(&self, index: usize) -> Result<Geometry> {
        let node = self.proxy.shapes[index];
        shapes::geometry(node, self.units).map_err(|error| error.at(place(node)))
    }
}
