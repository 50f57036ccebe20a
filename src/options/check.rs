//! Refuses values out of range and combinations without a meaning.

use super::named::name_of;
use super::{Closure, Corners, Ends, Family, Hatch, Options, Origin, Pens, Spacing, Tension};
use crate::base::encoding;
use crate::base::error::{Error, Result, quoted};
use crate::base::limits::MAX_COORDINATE;

/// Finer than any machine, and as fine as coordinates of six decimals can keep.
const FINEST_ACCURACY: f64 = 1e-4;

/// Enough to perforate a part, and a bound on the work.
const MOST_TABS: u32 = 1000;
/// More than any box of pens, and a bound on the work.
const MOST_PENS: usize = 100;

impl Options {
    /// Finds values out of range and combinations without a meaning. Every conversion does this first.
    pub fn check(&self) -> Result<()> {
        self.check_ranges()?;
        self.check_reading()?;
        self.check_pens()?;
        self.check_family()?;
        self.check_tolerance()
    }

    #[inline(never)]
    fn check_ranges(&self) -> Result<()> {
        let above_zero = [
            ("dpi", self.dpi),
            ("tolerance", self.tolerance),
            ("scale", self.scale),
            ("fit", self.fit.map(|page| page.width)),
            ("fit", self.fit.map(|page| page.height)),
            ("hatch", self.hatch.map(|hatch| hatch.spacing)),
            ("paper", self.paper.map(|sheet| sheet.width)),
            ("paper", self.paper.map(|sheet| sheet.height)),
            ("bed", self.bed.map(|bed| bed.width)),
            ("bed", self.bed.map(|bed| bed.height)),
            ("feed", self.feed),
            ("accuracy", Some(self.accuracy)),
            ("passes", self.passes.map(f64::from)),
        ];
        let from_zero = [
            ("join", self.join),
            ("margin", self.margin),
            ("kerf", self.kerf),
            ("power", self.power),
            ("speck", self.speck),
            ("step-down", self.step_down),
            ("knife-offset", self.knife_offset),
            ("overcut", self.overcut),
        ];
        for (least, phrase, values) in
            [(1e-12, "above 0", &above_zero[..]), (0.0, "at least 0", &from_zero[..])]
        {
            for &(flag, value) in values {
                if let Some(value) = value.filter(|value| !(least..=MAX_COORDINATE).contains(value)) {
                    return Err(Error::usage(format!(
                        "--{flag} must be {phrase} and at most 1e9, not {value}"
                    )));
                }
            }
        }
        if let Some(fault) = self.tension.and_then(Tension::fault) {
            return Err(Error::usage(fault));
        }
        let mut numbers: Vec<f64> =
            [self.start_tangent, self.end_tangent].into_iter().flatten().flatten().collect();
        numbers.extend(self.drag.iter().flat_map(|drag| [drag.from.x, drag.from.y, drag.to.x, drag.to.y]));
        numbers.extend(self.rotate);
        numbers.extend(self.hatch.iter().flat_map(Hatch::angles));
        if let Some(Origin::At(corner)) = self.origin {
            numbers.extend([corner.x, corner.y]);
        }
        let margins = 2.0 * self.margin.unwrap_or(0.0);
        refuse([
            (
                !numbers.iter().all(|number| number.abs() <= MAX_COORDINATE),
                "tangents, --drag, --origin, --rotate and the angle of --hatch take numbers up to 1e9",
            ),
            (self.feed.is_some_and(|feed| feed < 0.001), "--feed must be at least 0.001 mm a minute"),
            (
                self.tabs.is_some_and(|tabs| tabs.count > MOST_TABS),
                "--tabs leaves at most 1000 bridges in a part",
            ),
            (
                self.tabs.is_some_and(|tabs| !(FINEST_ACCURACY..=MAX_COORDINATE).contains(&tabs.width)),
                "the width of --tabs must be from 0.0001 mm to 1e9 mm",
            ),
            (self.accuracy < FINEST_ACCURACY, "--accuracy must be at least 0.0001 mm"),
            (
                matches!(self.corners, Some(Corners::Angle(angle)) if !(0.0..=180.0).contains(&angle)),
                "--corners takes an angle from 0 to 180 degrees",
            ),
            (self.scale.is_some() && self.fit.is_some(), "--scale and --fit both set the size; give one"),
            (
                self.fit.is_some_and(|page| page.min_side() <= margins),
                "--margin leaves no room on the page of --fit",
            ),
            (
                self.fit.is_some_and(|page| page.min_side() <= margins + self.kerf().unwrap_or(0.0)),
                "--kerf leaves no room on the page of --fit",
            ),
            (
                self.power_share.is_some_and(|share| !(0.0..=1.0).contains(&share)),
                "--power takes a share from 0% to 100%",
            ),
        ])
    }

    fn check_reading(&self) -> Result<()> {
        self.encoding.as_deref().map(encoding::named).transpose()?;
        if let Some(term) = self.only.iter().find(|term| self.skip.contains(term)) {
            return Err(Error::usage(format!("--only and --skip both name {}; drop one", quoted(term))));
        }
        refuse([
            (self.page == Some(0), "--page counts from 1"),
            (
                self.threshold.is_some_and(|shade| !(shade > 0.0 && shade < 1.0)),
                "--threshold must be above 0 and below 1",
            ),
            (
                self.paper.is_some() && self.dpi.is_some(),
                "--paper and --dpi both give a picture's size; give one",
            ),
        ])
    }

    fn check_pens(&self) -> Result<()> {
        let (count, colours) = match &self.pens {
            Some(Pens::Count(count)) => (*count, &[][..]),
            Some(Pens::Colours(colours)) => (colours.len(), &colours[..]),
            None => (1, &[][..]),
        };
        refuse([
            (!(1..=MOST_PENS).contains(&count), "--pens takes from 1 to 100 pens"),
            (
                (1..colours.len().min(MOST_PENS)).any(|at| colours[..at].contains(&colours[at])),
                "--pens names a colour twice",
            ),
            (
                !self.assign.iter().all(|(_, pen)| colours.contains(pen)),
                "--assign gives a colour to a pen that is not among the colours of --pens; add it there",
            ),
            (self.zigzag && self.hatch.is_none(), "--zigzag links the lines of --hatch; give that too"),
        ])
    }

    fn has_end_conditions(&self) -> bool {
        self.ends.is_some() || self.start_tangent.is_some() || self.end_tangent.is_some()
    }

    fn has_tension(&self) -> bool {
        self.tension.is_some_and(|tension| tension.gamma(1.0, 1.0) < 1.0)
    }

    fn check_family(&self) -> Result<()> {
        use Family::{Bezier, Bspline, Hermite, Hobby, Linear, Nu};
        let family = self.curve;
        let closed = self.closure == Some(Closure::Closed);
        let tangents = [self.start_tangent, self.end_tangent].map(|tangent| tangent.is_some());
        let corners = self.corners.is_some_and(|corners| corners != Corners::Off);
        refuse([
            (
                closed && self.has_end_conditions(),
                "a closed curve has no ends; drop --closed or the end conditions",
            ),
            (
                closed && self.spacing == Some(Spacing::X),
                "--spacing x draws a function's graph, which cannot be --closed",
            ),
            (
                self.ends.is_some() && tangents == [true; 2],
                "both tangents are given, so --ends has no end left to set",
            ),
            (
                self.ends == Some(Ends::NotAKnot) && self.has_tension(),
                "--ends not-a-knot makes the end segments one cubic, which leaves no room for tension",
            ),
        ])?;
        refuse([
            (closed && family.is_one_piece(), "is one piece with two ends, so it cannot be --closed"),
            (
                (family.is_one_piece() || family == Linear) && self.has_tension(),
                "has no smooth joints for --tension or --nu to tighten",
            ),
            (family.is_one_piece() && corners, "is one piece, so it has no joints for --corners"),
            (
                matches!(self.tension, Some(Tension::Nu(_))) && !matches!(family, Nu | Bspline),
                "has no ν, which belongs to nu and bspline; use --tension",
            ),
            (
                (family.is_one_piece() || matches!(family, Linear | Hermite)) && self.has_end_conditions(),
                "settles its own ends, so it takes no --ends or end tangents",
            ),
            (
                family == Hobby && self.ends.is_some_and(|ends| ends != Ends::Natural),
                "ends on an arc, or straightens out under --ends natural; it takes no other --ends",
            ),
            (
                family == Hobby && self.spacing.is_some(),
                "goes by angles and lengths, so --spacing has no effect",
            ),
            (
                matches!(self.ends, Some(Ends::NotAKnot | Ends::ThirdDerivative)) && family != Nu,
                "has no system of equations for these --ends; use natural or rest",
            ),
            (family == Bspline && tangents != [false; 2], "takes its end tangents from its control points"),
            (
                family == Bezier && self.spacing.is_some(),
                "has one parameter interval, so --spacing has no effect",
            ),
            (
                matches!(family, Bspline | Bezier) && !self.drag.is_empty(),
                "does not pass through its points, so --drag cannot add one",
            ),
            (
                (family.is_one_piece() || family == Hermite) && self.borders == Some(true),
                "cannot be cut at junctions, as --borders needs",
            ),
            (
                family != Nu && self.tolerance.is_some(),
                "cannot be combined with --tolerance, which fits its own curve",
            ),
        ])
        .map_err(|error| Error::usage(format!("--curve {} {}", name_of(family), error.message())))
    }

    fn check_tolerance(&self) -> Result<()> {
        let conflicts = self.has_tension() || self.has_end_conditions() || self.spacing.is_some();
        let fitted = self.tolerance.is_some();
        refuse([
            (
                self.borders == Some(true) && !self.drag.is_empty(),
                "--drag moves one path alone, which --borders forbids",
            ),
            (fitted && conflicts, "--tolerance chooses tension, spacing and ends itself; drop those options"),
            (
                fitted && !self.drag.is_empty(),
                "--drag edits a spline through its points, which --tolerance does not fit",
            ),
        ])
    }
}

fn refuse<const N: usize>(rules: [(bool, &str); N]) -> Result<()> {
    rules.into_iter().find(|&(broken, _)| broken).map_or(Ok(()), |(_, why)| Err(Error::usage(why)))
}
