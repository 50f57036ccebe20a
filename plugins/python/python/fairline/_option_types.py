"""The options' types. `write_option_types.py` writes this file from the library's table of flags."""

from typing import Literal, TypedDict

from ._options import FileOrText, Length, Number, Numbers, Parts, PerPoint, Several, Switch


class _ForSmoothDrawing(TypedDict, total=False):
    tolerance: Length | None
    """Few curves, this near the points, not through each"""
    tension: Number | PerPoint | None
    """From 0, the smoothest, to 1, a corner"""
    nu: Number | PerPoint | None
    """Nielson's raw ν instead of --tension"""
    corners: Parts | None
    """Keep turns sharper than this, or auto, or off"""
    borders: Switch | None
    """Neighbours keep the borders that they share; on with --tolerance, unless --no-borders"""
    no_borders: Switch | None
    closed: Switch | None
    """Close every path"""
    no_closed: Switch | None
    open: Switch | None
    """Leave every path open"""
    no_open: Switch | None
    curve: Literal["nu", "hobby", "linear", "catmull-rom", "local", "monotone", "hermite", "bspline", "bezier", "polynomial", "catmull_rom"] | None
    """The kind of curve [default: nu]"""
    spacing: Literal["centripetal", "chord", "uniform", "x"] | None
    """How the parameter is spread over the points [default: centripetal]"""
    ends: Literal["natural", "rest", "not-a-knot", "third-derivative", "not_a_knot", "third_derivative"] | None
    """How an open curve ends [default: natural]"""
    start_tangent: Parts | None
    """The derivative by the parameter at the start"""
    end_tangent: Parts | None
    """The derivative by the parameter at the end"""
    drag: Parts | None
    """Move the curve's nearest point to the first point onto the second; repeatable"""


class _ForSmoothDrawingContours(TypedDict, total=False):
    accuracy: Length | None
    """The most that arcs, lines or converted cubics may leave the exact curve [default: 0.01mm]"""


class _ForDrawing(TypedDict, total=False):
    edits: FileOrText | None
    """Delete, reshape, add or smooth single paths, as a file from the studio says"""
    select: Parts | None
    """Smooth only these: #id, .class, a layer's name or a colour; repeatable"""
    join: Switch | Length | None
    """Chain open paths whose ends are this near before smoothing [default: 0.01mm]"""
    no_join: Switch | None
    only: Parts | None
    """Draw only these: #id, .class, a layer's name or a colour; repeatable"""
    skip: Parts | None
    """Do not draw these, though they still hide what is behind them; repeatable"""
    pens: Parts | None
    """Draw with these pens, or with the N that suit the drawing best"""
    assign: Parts | None
    """Draw a colour with this one of the colours of --pens, and not the nearest; repeatable"""
    hide: Switch | None
    """Draw only the strokes and borders that show; on under plot, unless --no-hide"""
    no_hide: Switch | None
    once: Switch | None
    """Draw lines that coincide once; on under plot and cut, unless --no-once"""
    no_once: Switch | None
    weld: Switch | None
    """Merge overlapping fills of one colour; on under cut, unless --no-weld"""
    no_weld: Switch | None
    crop: Switch | None
    """Cut lines off at the page's edge; on under plot, unless --no-crop"""
    no_crop: Switch | None
    trace: Literal["auto", "centre", "outline", "center"] | None
    """What a picture's ink becomes [default: auto]"""
    paper: Parts | None
    """The photo shows a whole sheet of this size: undo the perspective, and give the true size"""
    region: Parts | None
    """Trace only this part of a picture, in pixels or like 10%,0,100%,80%"""
    threshold: Number | None
    """How far from the paper's shade ink starts, from 0 to 1 [default: measured]"""
    invert: Switch | None
    """The ink is lighter than its ground; --no-invert says darker [default: recognised]"""
    no_invert: Switch | None
    speck: Length | None
    """Marks smaller than this are dirt [default: from the pen's width]"""


class _ForDrawingContours(TypedDict, total=False):
    from_: Literal["csv", "airfoil", "json", "svg", "dxf", "picture", "pdf", "points", "txt", "tsv", "wkt", "geojson", "jsonl", "ndjson", "ai", "CSV", "AIRFOIL", "JSON", "SVG", "DXF", "PICTURE", "PDF", "POINTS", "TXT", "TSV", "WKT", "GEOJSON", "JSONL", "NDJSON", "AI"] | None
    """The input's format, if its content does not tell"""
    units: Literal["mm", "cm", "m", "in", "pt", "px"] | None
    """The unit of a point list or a DXF [default: mm]"""
    y_down: Switch | None
    """A point list's Y axis points down"""
    no_y_down: Switch | None
    columns: Parts | None
    """A point list's columns: 2,3 or x=east,y=north or _,x,y,path"""
    decimal: Literal["point", "comma"] | None
    """A point list's decimal mark, if it could be either"""
    encoding: Parts | None
    """A text's code page, such as cp1251, where it cannot be told"""
    page: Number | None
    """One of a PDF's or an Inkscape document's pages, from 1"""
    text: Literal["outline", "centre", "none", "center"] | None
    """What text becomes [default: outline; in a DXF, none]"""
    dpi: Number | None
    """Pixels to the inch [default: 96]"""
    scale: Number | None
    """Multiply the size"""
    fit: Parts | None
    """Scale to a page: A4, A3-landscape, 200x150mm"""
    margin: Length | None
    """Free space around the drawing"""
    origin: Parts | None
    """Put bottom-left, centre or another corner at 0,0"""
    mirror: Literal["x", "y"] | None
    """Flip the drawing, with its page"""
    rotate: Number | None
    """Turn the drawing anticlockwise, with its page"""
    to: Several[Literal["svg", "dxf", "gcode", "hpgl", "json", "SVG", "DXF", "GCODE", "HPGL", "JSON"]] | None
    """The format where no extension says it"""
    segments: Literal["cubic", "arcs", "lines"] | None
    """What curves are written as [default: cubic for SVG, DXF and linuxcnc, lines for HPGL, else arcs]"""
    dxf_version: Literal["2000", "12", 2000, 12] | None
    """The release of DXF [default: 2000]"""
    machine: FileOrText | None
    """One of `fairline machines`, or a TOML file"""
    feed: Number | None
    """Millimetres a minute while drawing, instead of the machine's"""
    power: Parts | None
    """Laser power as an S value, or a share such as 80%, instead of the machine's"""
    bed: Parts | None
    """How far the machine reaches from 0,0, as in 400x300mm; a job that leaves it is refused"""
    passes: Number | None
    """How often each path is drawn, instead of the machine's"""
    step_down: Length | None
    """Each pass after the first goes this much lower"""
    order: Literal["travel", "keep"] | None
    """The order of paths in a layer [default: travel for G-code, HPGL, plot and cut, else keep]"""
    kerf: Length | None
    """The beam's full width: outlines move out by half of it, holes in"""
    sheet: Switch | None
    """The largest outline is the sheet's edge: leave it out, with all that lies outside it"""
    no_sheet: Switch | None
    hatch: Parts | None
    """Fill filled shapes with lines, at 45 degrees unless an angle is given"""
    zigzag: Switch | None
    """Link neighbouring hatch lines inside their fill, so that the pen stays down"""
    no_zigzag: Switch | None
    tabs: Parts | None
    """Leave N bridges in each part's outline, 0.5mm wide unless a width is given"""
    knife_offset: Length | None
    """How far a drag knife's tip trails its holder"""
    overcut: Length | None
    """Go this far past the start of each closed path"""
    frame: Switch | None
    """Instead of the job, go round its bounds with the tool off"""
    no_frame: Switch | None


class _ForContours(TypedDict, total=False):
    levels: Numbers | None
    """The heights of the contours, in the input's numbers"""
    interval: Number | None
    """A contour at every multiple of this height"""
    surface: Literal["grid", "bspline", "thin-plate", "akima", "cardinal", "thin_plate"] | None
    """The surface over the heights [default: the one that suits the data]"""
    criterion: Literal["planes", "variance", "norm"] | None
    """Which cardinal surface [default: planes]"""
    slices: Switch | None
    """Close each contour along the edge of the data, as a piece to cut and stack"""
    no_slices: Switch | None


class _ForContoursSample(TypedDict, total=False):
    count: Number | None
    """This many evenly spaced contours [default: 10]"""


class _ForSample(TypedDict, total=False):
    step: Length | None
    """The step between points"""
    by: Literal["length", "parameter"] | None
    """What the steps are equal in [default: length]"""


class SmoothOptions(_ForSmoothDrawing, _ForSmoothDrawingContours):
    """The options of `smooth`."""


class Options(_ForSmoothDrawing, _ForSmoothDrawingContours, _ForDrawing, _ForDrawingContours):
    """The options of `Drawing` and `convert`, as the type of a dict of them."""


class ContourOptions(_ForSmoothDrawingContours, _ForDrawingContours, _ForContours, _ForContoursSample):
    """The options of `contours`."""


class OutputOptions(_ForSmoothDrawing, _ForSmoothDrawingContours, _ForDrawing, _ForDrawingContours, _ForContours, _ForContoursSample):
    """An output takes the options of what made its drawing."""


class SampleOptions(_ForContoursSample, _ForSample):
    """The options of `Drawing.sample`."""
