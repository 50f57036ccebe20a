"""Fair splines through points, written as SVG, DXF, G-code or HPGL.

`smooth` fits one list of points, `convert` makes one file's bytes, and a `Drawing` holds the result in
between. Their options are the flags of the `fairline` command, with `_` for `-`. Lengths are millimetres,
or text with a unit, and Y points up.
"""

from . import _native
from ._curve import Curve, CurvePoints
from ._drawing import Drawing, contours, convert
from ._option_types import Options
from ._options import Option, Preset
from ._remarks import Error, FileError, Warning
from ._smooth import smooth
from ._sources import Layer, Source

__version__ = _native.VERSION
__all__ = [
    "Curve",
    "CurvePoints",
    "Drawing",
    "Error",
    "FileError",
    "Layer",
    "Option",
    "Options",
    "Preset",
    "Source",
    "Warning",
    "contours",
    "convert",
    "smooth",
]
