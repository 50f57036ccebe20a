//! Where the geometry behind the resolved tree comes from, and how finely its arcs become cubics.

use roxmltree::Node;

use super::lengths::UserUnits;
use super::line_runs::LineRun;
use super::path_data::{Fidelity, Geometry};
use super::proxy::Proxy;
use super::settings::Settings;
use super::{place, shapes};
use crate::base::error::Result;

#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub proxy: &'a Proxy<'a>,
    pub fidelity: Fidelity,
    pub units: UserUnits<'a>,
    runs: &'a [LineRun],
    pub keeps_names: bool,
}

impl<'a> Source<'a> {
    pub fn new(proxy: &'a Proxy<'a>, units: UserUnits<'a>, runs: &'a [LineRun], how: &Settings) -> Self {
        // The finished size is not known yet under --fit, nor the largest size of a reused shape.
        let share_of_radius = match (how.scale, proxy.reuses) {
            (None, _) => 1e-6,
            (Some(_), true) => 5e-6,
            (Some(_), false) => 3e-4,
        };
        let millimetres = how.arc_error / how.scale.unwrap_or(1.0);
        let fidelity = Fidelity { millimetres, share_of_radius };
        Self { proxy, fidelity, units, runs, keeps_names: how.keeps_names }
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
