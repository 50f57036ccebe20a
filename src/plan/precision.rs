//! Which segments an output is written in, with how many digits, and how much of the accuracy they may use.

use kurbo::Rect;

use super::Settings;
use crate::base::accuracy::left_for_moves;
use crate::base::error::{Error, Result, Warning};
use crate::base::number::Decimals;
use crate::geometry::approximation::{Bounds, HALF_CIRCLE_BULGE, MOST_BULGE, OPEN_FIELD};
use crate::options::machine::Dialect;
use crate::options::{DxfVersion, Format, Segments};

pub(crate) const HPGL_UNITS_PER_MILLIMETRE: f64 = 40.0;

/// A coarser accuracy than this saves moves, and no digits.
const COARSEST_DIGITS: f64 = 0.01;
/// Rounding moves a point by up to half the diagonal of a step, √½ rounded up.
const POINT_ROUNDING: f64 = 0.71;
/// In steps. An arc also moves with its rounded centre and the radius that follows from it.
const ARC_ROUNDING: f64 = 3.0;
/// The share of the accuracy by which LinuxCNC may round a corner. With none it would stop at every joint.
const BLENDING_SHARE: f64 = 0.25;
/// In millimetres. A drawing this little beyond the bed's edge was meant to lie on it.
const ON_EDGE: f64 = 1e-6;

#[derive(Clone, Copy)]
pub(crate) struct Precision {
    pub segments: Segments,
    /// Whether exact arcs stay arcs among cubics.
    pub keeps_arcs: bool,
    /// Whether a path that is only lines and exact arcs is written as those, though others are cubics.
    pub keeps_primitives: bool,
    pub decimals: Decimals,
    /// What arcs and lines keep to.
    pub bounds: Bounds,
    /// How far the controller itself may leave the moves.
    pub blending: f64,
}

impl Precision {
    /// For a drawing that covers `drawn` and has `spent` some of the accuracy.
    pub(super) fn new(segments: Segments, drawn: Rect, spent: f64, settings: &Settings) -> Self {
        let (format, accuracy) = (settings.format, settings.options.accuracy);
        // Directions depend on the digits of centres and handles, so those get one more, and CAD programs two.
        let finer = match (format, segments) {
            (Format::Dxf, _) => 1000.0,
            (Format::Svg, _) | (_, Segments::Lines) => 10.0,
            _ => 100.0,
        };
        let decimals = Decimals::for_drawing(accuracy.min(COARSEST_DIGITS) / finer, drawn.size().max_side());
        let (rounding, decimals) = match (format, segments) {
            (Format::Hpgl, _) => (POINT_ROUNDING / HPGL_UNITS_PER_MILLIMETRE, decimals),
            // An SVG arc is given by its radius, whose rounding moves it most when it is nearly a half circle.
            (Format::Svg, Segments::Arcs) => (POINT_ROUNDING * decimals.resolution(), decimals.finer()),
            (_, Segments::Arcs) => (ARC_ROUNDING * decimals.resolution(), decimals),
            _ => (POINT_ROUNDING * decimals.resolution(), decimals),
        };
        let blends = format == Format::Gcode && settings.machine.dialect == Dialect::Linuxcnc;
        let blending = if blends { BLENDING_SHARE * accuracy } else { 0.0 };
        let bounds = Bounds {
            error: left_for_moves(accuracy, spent + blending, rounding),
            resolution: decimals.resolution(),
            single_precision: format == Format::Gcode,
            most_bulge: if format == Format::Svg { MOST_BULGE } else { HALF_CIRCLE_BULGE },
            fence: if settings.drives_machine() { fence(drawn, settings) } else { OPEN_FIELD },
        };
        let keeps_arcs = format == Format::Gcode && settings.options.segments.is_none();
        // What a tolerance has found to be a circle should be one to a CAD program.
        let keeps_primitives = format == Format::Dxf
            && settings.options.segments.is_none()
            && settings.options.tolerance.is_some();
        Self { segments, keeps_arcs, keeps_primitives, decimals, bounds, blending }
    }
}

/// What was asked for, else the best that the format and the machine have.
pub(super) fn segments(
    is_spatial: bool,
    settings: &Settings,
    warnings: &mut Vec<Warning>,
) -> Result<Segments> {
    use Segments::{Arcs, Cubic, Lines};
    let (format, machine) = (settings.format, &settings.machine);
    let old_dxf = format == Format::Dxf && settings.options.dxf_version == DxfVersion::R12;
    let has_knife = machine.knife_offset > 0.0;
    if is_spatial && (has_knife || machine.overcut > 0.0) {
        return Err(Error::usage(
            "a knife offset or an overcut needs flat paths, and these have a z; --columns x,y takes the top view",
        ));
    } else if is_spatial && matches!(format, Format::Svg | Format::Hpgl) {
        let name = format.name();
        warnings.push(Warning::left_out(format!("{name} shows the top view of the space curve, without z")));
    } else if is_spatial && settings.options.segments == Some(Arcs) {
        warnings.push(Warning::assumption("arcs are flat, so the space curve is followed with lines"));
    }
    match (format, settings.options.segments) {
        (Format::Gcode, Some(Cubic)) if !machine.g5 => Err(Error::usage(
            "--segments cubic needs G5, which this machine lacks; use arcs or lines, or --machine linuxcnc",
        )),
        (Format::Gcode, Some(Cubic)) if is_spatial => {
            Err(Error::usage("G5 cannot move Z; write this space curve with --segments lines"))
        }
        (Format::Gcode, Some(Cubic)) if has_knife => Err(Error::usage(
            "a drag knife's holder does not move along cubics; use --segments arcs or lines",
        )),
        (_, Some(Cubic)) if old_dxf => {
            Err(Error::usage("DXF R12 has no splines; use --segments arcs or lines"))
        }
        (Format::Hpgl, Some(Cubic | Arcs)) => {
            warnings.push(Warning::assumption("HPGL is written as lines, whatever --segments says"));
            Ok(Lines)
        }
        (Format::Hpgl, _) => Ok(Lines),
        (_, Some(asked)) => Ok(asked),
        (Format::Gcode, None) if is_spatial || has_knife || !machine.g5 => Ok(Arcs),
        // Much cutter software mangles splines.
        (Format::Dxf, None) if old_dxf || settings.rules.is_for_machine => Ok(Arcs),
        (_, None) => Ok(Cubic),
    }
}

/// The sides of the bed that the exact drawing does not cross.
fn fence(drawn: Rect, settings: &Settings) -> Rect {
    let far = settings.machine.bed.unwrap_or(OPEN_FIELD.size());
    let low = |least: f64| if least > -ON_EDGE { least.min(0.0) } else { f64::MIN };
    let high = |most: f64, side: f64| if most < side + ON_EDGE { most.max(side) } else { f64::MAX };
    Rect::new(low(drawn.x0), low(drawn.y0), high(drawn.x1, far.width), high(drawn.y1, far.height))
}
