//! Vectors, curves and regions, and what can be asked of them.

pub(crate) mod alongside;
pub(crate) mod approximation;
pub(crate) mod arc;
pub(crate) mod borders;
pub(crate) mod chains;
pub(crate) mod crossings;
pub(crate) mod curve;
pub(crate) mod index;
pub(crate) mod network;
pub(crate) mod node;
pub(crate) mod offset;
pub(crate) mod overlap;
pub(crate) mod region;
pub(crate) mod track;
pub(crate) mod vector;
