//! Everything that a conversion can be told.

/// Which points stay corners.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Corners {
    /// Only points with tension 1.
    Off,
    /// Found from the shape; with a tolerance, at its scale.
    Auto,
    /// Points that turn by more than this many degrees.
    Angle(f64),
}
