//! Every flag. A new option is a field of [`Options`](crate::Options) and a row here.

use super::choices::{Choice, Words, choose};
use super::flag::FlagKind::{Length, Number, Switch, SwitchOrLength, Text};
use super::flag::Setter;
use super::values::*;
use super::{Flag, FlagGroup, FlagKind, Settings};
use crate::fit::surface::{Criterion, Levels, Surface};
use crate::geometry::curve::Measure;
use crate::options::*;

pub(super) static FLAGS: [&[Flag]; 9] =
    [CURVE, INPUT, DRAWN, PICTURES, PLACE, OUTPUT, MACHINE, LEVELS, QUERIES];

#[rustfmt::skip]
const CURVE: &[Flag] = &group(FlagGroup::Curve, [
    one("tolerance", "LENGTH", Length, |s, text| put(&mut s.options.tolerance, Some(length(text)?)))
        .about("Few curves, this near the points, not through each"),
    one("tension", "T", Number, |s, text| put(&mut s.options.tension, Some(Tension::Fraction(number(text)?))))
        .about("From 0, the smoothest, to 1, a corner").against(&["nu"]),
    one("nu", "NU", Number, |s, text| put(&mut s.options.tension, Some(Tension::Nu(number(text)?))))
        .about("Nielson's raw ν instead of --tension").against(&["tension"]),
    one("corners", "ANGLE", Text, |s, text| put(&mut s.options.corners, Some(corners(text)?)))
        .about("Keep turns sharper than this, or auto, or off"),
    switch("borders", |s, on| s.options.borders = Some(on))
        .about("Neighbours keep the borders that they share; on with --tolerance, unless --no-borders"),
    switch("closed", |s, on| set_closure(s, Closure::Closed, on))
        .about("Close every path").against(&["open"]),
    switch("open", |s, on| set_closure(s, Closure::Open, on))
        .about("Leave every path open").against(&["closed"]),
    choice("curve", "FAMILY", Family::WORDS, set_curve)
        .about("The kind of curve [default: nu]"),
    choice("spacing", "SPACING", Spacing::WORDS, |s, text| put(&mut s.options.spacing, Some(choose(text)?)))
        .about("How the parameter is spread over the points [default: centripetal]"),
    choice("ends", "ENDS", Ends::WORDS, |s, text| put(&mut s.options.ends, Some(choose(text)?)))
        .about("How an open curve ends [default: natural]"),
    one("start-tangent", "X,Y[,Z]", Text, |s, text| put(&mut s.options.start_tangent, Some(vector(text)?)))
        .about("The derivative by the parameter at the start"),
    one("end-tangent", "X,Y[,Z]", Text, |s, text| put(&mut s.options.end_tangent, Some(vector(text)?)))
        .about("The derivative by the parameter at the end"),
    many("drag", "X,Y:X,Y", Text, |s, texts| put(&mut s.options.drag, each(texts, drag)?))
        .about("Move the curve's nearest point to the first point onto the second; repeatable"),
    one("edits", "FILE", Text, |s, text| put(&mut s.options.edits, edits(text)?))
        .about("Delete, reshape, add or smooth single paths, as a file from the studio says"),
    many("select", "WHAT", Text, |s, texts| put(&mut s.options.select, selectors(texts)))
        .about("Smooth only these: #id, .class, a layer's name or a colour; repeatable"),
    flag("join", "LENGTH", SwitchOrLength, Setter::Optional(set_join))
        .about("Chain open paths whose ends are this near before smoothing [default: 0.01mm]\n\n\
            On under plot and cut, unless --no-join."),
]);

#[rustfmt::skip]
const INPUT: &[Flag] = &group(FlagGroup::Input, [
    choice("from", "FORMAT", InputFormat::WORDS, |s, text| put(&mut s.options.from, Some(choose(text)?)))
        .about("The input's format, if its content does not tell"),
    choice("units", "UNIT", Unit::WORDS, |s, text| put(&mut s.options.units, Some(choose(text)?)))
        .about("The unit of a point list or a DXF [default: mm]"),
    switch("y-down", |s, on| s.options.y_down = on)
        .about("A point list's Y axis points down"),
    one("columns", "COLUMNS", Text, |s, text| put(&mut s.options.columns, Some(columns(text)?)))
        .about("A point list's columns: 2,3 or x=east,y=north or _,x,y,path\n\n\
            x,y also flattens a DXF."),
    choice("decimal", "MARK", Decimal::WORDS, |s, text| put(&mut s.options.decimal, Some(choose(text)?)))
        .about("A point list's decimal mark, if it could be either"),
    one("encoding", "NAME", Text, |s, text| put(&mut s.options.encoding, Some(text.to_owned())))
        .about("A text's code page, such as cp1251, where it cannot be told"),
    one("page", "N", Number, |s, text| put(&mut s.options.page, Some(whole(text)?)))
        .about("One of a PDF's or an Inkscape document's pages, from 1"),
    choice("text", "HOW", TextMode::WORDS, |s, text| put(&mut s.options.text, Some(choose(text)?)))
        .about("What text becomes [default: outline; in a DXF, none]"),
]);

#[rustfmt::skip]
const DRAWN: &[Flag] = &group(FlagGroup::Drawn, [
    many("only", "WHAT", Text, |s, texts| put(&mut s.options.only, selectors(texts)))
        .about("Draw only these: #id, .class, a layer's name or a colour; repeatable"),
    many("skip", "WHAT", Text, |s, texts| put(&mut s.options.skip, selectors(texts)))
        .about("Do not draw these, though they still hide what is behind them; repeatable"),
    many("pens", "COLOUR,…|N", Text, |s, texts| put(&mut s.options.pens, pens(texts)?))
        .about("Draw with these pens, or with the N that suit the drawing best\n\n\
            Each colour takes the pen that looks nearest, and --hatch spaces a lighter fill more widely."),
    many("assign", "COLOUR=PEN", Text, |s, texts| put(&mut s.options.assign, each(texts, assignment)?))
        .about("Draw a colour with this one of the colours of --pens, and not the nearest; repeatable"),
    switch("hide", |s, on| s.options.hide = on)
        .about("Draw only the strokes and borders that show; on under plot, unless --no-hide"),
    switch("once", |s, on| s.options.once = on)
        .about("Draw lines that coincide once; on under plot and cut, unless --no-once"),
    switch("weld", |s, on| s.options.weld = on)
        .about("Merge overlapping fills of one colour; on under cut, unless --no-weld"),
    switch("crop", |s, on| s.options.crop = on)
        .about("Cut lines off at the page's edge; on under plot, unless --no-crop"),
]);

#[rustfmt::skip]
const PICTURES: &[Flag] = &group(FlagGroup::Pictures, [
    choice("trace", "HOW", Trace::WORDS, |s, text| put(&mut s.options.trace, choose(text)?))
        .about("What a picture's ink becomes [default: auto]\n\n\
            centre also turns a filled shape that is a stroke's outline into its centre line."),
    one("paper", "SIZE", Text, |s, text| put(&mut s.options.paper, Some(page(text)?)))
        .about("The photo shows a whole sheet of this size: undo the perspective, and give the true size"),
    one("region", "LEFT,TOP,RIGHT,BOTTOM", Text, |s, text| put(&mut s.options.region, Some(region(text)?)))
        .about("Trace only this part of a picture, in pixels or like 10%,0,100%,80%"),
    one("threshold", "SHADE", Number, |s, text| put(&mut s.options.threshold, Some(number(text)?)))
        .about("How far from the paper's shade ink starts, from 0 to 1 [default: measured]"),
    switch("invert", |s, on| s.options.invert = Some(on))
        .about("The ink is lighter than its ground; --no-invert says darker [default: recognised]"),
    one("speck", "LENGTH", Length, |s, text| put(&mut s.options.speck, Some(length(text)?)))
        .about("Marks smaller than this are dirt [default: from the pen's width]"),
]);

#[rustfmt::skip]
const PLACE: &[Flag] = &group(FlagGroup::Place, [
    one("dpi", "DPI", Number, |s, text| put(&mut s.options.dpi, Some(number(text)?)))
        .about("Pixels to the inch [default: 96]"),
    one("scale", "FACTOR", Number, |s, text| put(&mut s.options.scale, Some(number(text)?)))
        .about("Multiply the size").against(&["fit"]),
    one("fit", "PAGE", Text, |s, text| put(&mut s.options.fit, Some(page(text)?)))
        .about("Scale to a page: A4, A3-landscape, 200x150mm").against(&["scale"]),
    one("margin", "LENGTH", Length, |s, text| put(&mut s.options.margin, Some(length(text)?)))
        .about("Free space around the drawing"),
    one("origin", "PLACE", Text, |s, text| put(&mut s.options.origin, Some(origin(text)?)))
        .about("Put bottom-left, centre or another corner at 0,0\n\n\
            One of bottom-left, bottom-right, top-left, top-right and centre; \
            or X,Y for where the bottom left goes."),
    choice("mirror", "AXIS", Axis::WORDS, |s, text| put(&mut s.options.mirror, Some(choose(text)?)))
        .about("Flip the drawing, with its page"),
    one("rotate", "DEGREES", Number, |s, text| put(&mut s.options.rotate, Some(degrees(text)?)))
        .about("Turn the drawing anticlockwise, with its page"),
    one("accuracy", "LENGTH", Length, |s, text| put(&mut s.options.accuracy, length(text)?))
        .about("The most that arcs, lines or converted cubics may leave the exact curve [default: 0.01mm]"),
]);

#[rustfmt::skip]
const OUTPUT: &[Flag] = &group(FlagGroup::Output, [
    many("to", "FORMAT", FlagKind::Choice, |s, texts| put(&mut s.formats, listed(texts, choose)?))
        .among(Format::WORDS)
        .about("The format where no extension says it\n\nBy default svg, and gcode under plot and cut."),
    choice("segments", "SEGMENTS", Segments::WORDS, |s, text| put(&mut s.options.segments, Some(choose(text)?)))
        .about("What curves are written as [default: cubic for SVG, DXF and linuxcnc, lines for HPGL, else arcs]\n\n\
            Under plot and cut, DXF gets arcs. On linuxcnc, circles and arcs stay G2 and G3."),
    choice("dxf-version", "RELEASE", DxfVersion::WORDS, |s, text| put(&mut s.options.dxf_version, choose(text)?))
        .about("The release of DXF [default: 2000]"),
]);

#[rustfmt::skip]
const MACHINE: &[Flag] = &group(FlagGroup::Machine, [
    one("machine", "NAME", Text, |s, text| put(&mut s.options.machine, machine(text)?))
        .about("One of `fairline machines`, or a TOML file\n\nBy default grbl-pen, and grbl-laser under cut."),
    one("feed", "FEED", Number, |s, text| put(&mut s.options.feed, Some(number(text)?)))
        .about("Millimetres a minute while drawing, instead of the machine's"),
    one("power", "POWER", Text, set_power)
        .about("Laser power as an S value, or a share such as 80%, instead of the machine's"),
    one("bed", "WxH", Text, |s, text| put(&mut s.options.bed, Some(page(text)?)))
        .about("How far the machine reaches from 0,0, as in 400x300mm; a job that leaves it is refused"),
    one("passes", "N", Number, |s, text| put(&mut s.options.passes, Some(whole(text)?)))
        .about("How often each path is drawn, instead of the machine's"),
    one("step-down", "LENGTH", Length, |s, text| put(&mut s.options.step_down, Some(length(text)?)))
        .about("Each pass after the first goes this much lower"),
    choice("order", "ORDER", Order::WORDS, |s, text| put(&mut s.options.order, Some(choose(text)?)))
        .about("The order of paths in a layer [default: travel for G-code, HPGL, plot and cut, else keep]"),
    one("kerf", "LENGTH", Length, |s, text| put(&mut s.options.kerf, Some(length(text)?)))
        .about("The beam's full width: outlines move out by half of it, holes in"),
    switch("sheet", |s, on| s.options.sheet = on)
        .about("The largest outline is the sheet's edge: leave it out, with all that lies outside it"),
    one("hatch", "SPACING[,ANGLE…]", Text, |s, text| put(&mut s.options.hatch, Some(hatch(text)?)))
        .about("Fill filled shapes with lines, at 45 degrees unless an angle is given\n\n\
            Further angles cross-hatch."),
    switch("zigzag", |s, on| s.options.zigzag = on)
        .about("Link neighbouring hatch lines inside their fill, so that the pen stays down"),
    one("tabs", "N[,WIDTH]", Text, |s, text| put(&mut s.options.tabs, Some(tabs(text)?)))
        .about("Leave N bridges in each part's outline, 0.5mm wide unless a width is given"),
    one("knife-offset", "LENGTH", Length, |s, text| put(&mut s.options.knife_offset, Some(length(text)?)))
        .about("How far a drag knife's tip trails its holder"),
    one("overcut", "LENGTH", Length, |s, text| put(&mut s.options.overcut, Some(length(text)?)))
        .about("Go this far past the start of each closed path"),
    switch("frame", |s, on| s.options.frame = on)
        .about("Instead of the job, go round its bounds with the tool off"),
]);

#[rustfmt::skip]
const LEVELS: &[Flag] = &group(FlagGroup::Levels, [
    many("levels", "A,B,C", Number, |s, texts| put(&mut s.contouring.levels, Levels::At(listed(texts, number)?)))
        .about("The heights of the contours, in the input's numbers").against(&["interval", "count"]),
    one("interval", "D", Number, |s, text| put(&mut s.contouring.levels, Levels::Interval(number(text)?)))
        .about("A contour at every multiple of this height").against(&["levels", "count"]),
    one("count", "N", Number, |s, text| put(&mut s.count, Some(whole(text)?)))
        .about("This many evenly spaced contours [default: 10]").against(&["levels", "interval", "step"]),
    choice("surface", "SURFACE", Surface::WORDS, |s, text| put(&mut s.contouring.surface, Some(choose(text)?)))
        .about("The surface over the heights [default: the one that suits the data]"),
    choice("criterion", "CRITERION", Criterion::WORDS, |s, text| put(&mut s.contouring.criterion, Some(choose(text)?)))
        .about("Which cardinal surface [default: planes]"),
    switch("slices", |s, on| s.contouring.slices = on)
        .about("Close each contour along the edge of the data, as a piece to cut and stack"),
]);

#[rustfmt::skip]
const QUERIES: &[Flag] = &group(FlagGroup::Queries, [
    many("point", "X,Y[,Z]", Text, |s, texts| put(&mut s.points, each(texts, node)?))
        .about("The point; repeat for more"),
    one("step", "LENGTH", Length, |s, text| put(&mut s.step, Some(length(text)?)))
        .about("The step between points").against(&["count"]),
    choice("by", "BY", Measure::WORDS, |s, text| put(&mut s.measure, choose(text)?))
        .about("What the steps are equal in [default: length]"),
]);

fn put<T>(place: &mut T, value: T) -> Parsed<()> {
    *place = value;
    Ok(())
}

/// Not to close is not to open.
fn set_closure(settings: &mut Settings, closure: Closure, on: bool) {
    let other = settings.options.closure.filter(|&other| other != closure);
    settings.options.closure = if on { Some(closure) } else { other };
}

fn set_curve(settings: &mut Settings, text: &str) -> Parsed<()> {
    settings.options.curve = choose(text)?;
    put(&mut settings.options.smooth, settings.options.curve == Family::Nu)
}

fn set_power(settings: &mut Settings, text: &str) -> Parsed<()> {
    let options = &mut settings.options;
    (options.power, options.power_share) = match text.trim().strip_suffix('%') {
        Some(percent) => (None, Some(number(percent)? / 100.0)),
        None => (Some(number(text)?), None),
    };
    Ok(())
}

fn set_join(settings: &mut Settings, on: bool, text: Option<&str>) -> Parsed<()> {
    put(&mut settings.options.join, on.then_some(text.map_or(Ok(USUAL_JOIN), length)?))
}

type Name = &'static str;
type SetOne = fn(&mut Settings, &str) -> Parsed<()>;
type SetMany = fn(&mut Settings, &[String]) -> Parsed<()>;

const fn flag(name: Name, value_name: Name, kind: FlagKind, setter: Setter) -> Flag {
    Flag { name, value_name, help: "", group: FlagGroup::Curve, kind, choices: &[], rivals: &[], setter }
}

const fn switch(name: Name, set: fn(&mut Settings, bool)) -> Flag {
    flag(name, "", Switch, Setter::Switch(set))
}

const fn one(name: Name, value_name: Name, kind: FlagKind, set: SetOne) -> Flag {
    flag(name, value_name, kind, Setter::One(set))
}

const fn choice(name: Name, value_name: Name, choices: &'static [Words], set: SetOne) -> Flag {
    one(name, value_name, FlagKind::Choice, set).among(choices)
}

const fn many(name: Name, value_name: Name, kind: FlagKind, set: SetMany) -> Flag {
    flag(name, value_name, kind, Setter::Many(set))
}

const fn group<const N: usize>(group: FlagGroup, mut flags: [Flag; N]) -> [Flag; N] {
    let mut index = 0;
    while index < N {
        flags[index].group = group;
        index += 1;
    }
    flags
}

impl Flag {
    const fn about(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    const fn among(self, choices: &'static [Words]) -> Self {
        Self { choices, ..self }
    }

    const fn against(self, rivals: &'static [Name]) -> Self {
        Self { rivals, ..self }
    }
}
