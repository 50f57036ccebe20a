//! What editing by hand knows of a path: its name, and what it has become.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Style;
use crate::fit::anchors::Anchors;
use crate::geometry::curve::Curve;
use crate::geometry::region::FillRule;

/// A path by where it lies as it was read, which holds under any smoothing, size and preset.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PathName {
    /// Left, bottom, right and top.
    #[serde(rename = "box")]
    pub bounds: [f64; 4],
    /// The x and y of both ends, if it is open.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ends: Option<[f64; 4]>,
    /// How many paths before it lie just so.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub after: usize,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

/// One path of a painting, before dashes and clips, in the inputs' millimetres.
#[derive(Clone, Debug)]
pub(crate) struct Editable {
    /// Its number among the paths that were read or added, whatever has become of the others.
    pub number: usize,
    /// The index of its item. The paths of one item are filled together.
    pub item: usize,
    /// Those of the paths that it was made of, first that whose paint it has. An added path has none.
    pub names: Vec<PathName>,
    /// The index of the edit that has shaped it.
    pub edit: Option<usize>,
    pub curve: Curve,
    /// The points that it is the spline through, or the anchors that an edit gave it.
    pub anchors: Option<Anchors>,
    pub is_spline: bool,
    /// As it was read, unless it was traced or is still so.
    pub original: Option<Arc<Curve>>,
    /// How often its element is drawn. An edit changes every drawing.
    pub copies: usize,
    pub style: Style,
    pub fill: Option<FillRule>,
    /// Of its stroke.
    pub width: Option<f64>,
}
