//! What smoothing makes of a path.

use std::sync::Arc;

use crate::fit::spline::Nodes;
use crate::model::svg::Change;

/// What became of one path.
#[derive(Clone)]
pub(super) struct Fit {
    pub change: Change,
    /// The points that were smoothed, if any were.
    pub points: Option<Arc<Nodes>>,
}

/// For each item, a fit for each of its paths.
pub(super) type Fits = Vec<Vec<Fit>>;
