//! Fair splines through points and SVG polylines.

mod curve;
mod error;
mod options;
mod vector;

pub use curve::Curve;
pub use error::{Error, ErrorKind, Place, Result, Warning, WarningKind};
pub use kurbo;
pub use options::Corners;
