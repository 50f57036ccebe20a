"""One list of points to one curve."""

from typing import Unpack

import numpy as np

from . import _handover, _native, _points
from ._option_types import SmoothOptions
from ._options import lists_options
from ._points import Floats, Stroke
from ._remarks import Error
from ._sources import Contents, Source


@lists_options("smooth")
def smooth(points: Source, /, **options: Unpack[SmoothOptions]) -> Floats:
    """Fit one curve, in the points' own coordinates.

    `points` has the shape (n, 2) or (n, 3), is complex, or is any other source of one path. The result has
    the shape (segments, 4, 2), or (segments, 4, 3): each cubic's start, two handles and end. `tension` and
    `nu` also take an array, with a value for each point.
    """
    keywords = dict(options)
    per_point = _points.take_per_point(keywords)
    settings = _native.Settings("smooth", keywords)
    array = _points.numbers(points) if isinstance(points, np.ndarray) else None
    # An array with more columns may be a picture.
    if array is not None and _points.is_one_path(array) and array.shape[1:] <= (3,):
        stroke = Stroke(_points.points(array))
    else:
        contents = Contents.of(points)
        if contents.layout:
            raise Error("smooth fits one line, such as lines[0]; for all of vpype's lines, make a Drawing")
        if len(contents.paths) != 1 or not isinstance(contents.paths[0], Stroke):
            drawing = _handover.drawing(contents, per_point, settings)
            drawing.warn()
            paths = drawing.paths()
            if len(paths) != 1:
                raise Error(f"smooth fits one path, and here are {len(paths)}; use Drawing(source).paths")
            return paths[0][0]
        stroke = contents.paths[0]
    if per_point:
        _points.spread(*per_point, [stroke])
    return _native.smooth(stroke, settings)
