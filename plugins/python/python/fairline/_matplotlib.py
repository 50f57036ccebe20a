"""Matplotlib's paths, in and out."""

import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _points
from ._curve import Curve
from ._points import Floats, Stroke
from ._remarks import error_at
from ._shapes import Shape, area

if TYPE_CHECKING:
    from matplotlib.path import Path

_STOP, _MOVETO, _LINETO, _CURVE3, _CURVE4, _CLOSEPOLY = 0, 1, 2, 3, 4, 79
# How many vertices each kind of segment takes.
_DEGREES = {_LINETO: 1, _CURVE3: 2, _CURVE4: 3}
# For each degree, what makes a cubic's control points out of a segment's.
_RAISING = {
    1: np.array([[3, 0], [2, 1], [1, 2], [0, 3]]) / 3,
    2: np.array([[3, 0, 0], [1, 2, 0], [0, 2, 1], [0, 0, 3]]) / 3,
    3: np.eye(4),
}


def is_path(source: Any) -> bool:
    """Told without importing Matplotlib, which is optional."""
    return isinstance(source, getattr(sys.modules.get("matplotlib.path"), "Path", ()))


def read(path: Any, place: str) -> Iterator[Stroke | Curve]:
    """Text, and a path with any curve in it, is finished. Any other is points."""
    vertices = np.array(path.vertices, np.float64)
    codes = [_LINETO] * len(vertices) if path.codes is None else path.codes.tolist()
    is_text = isinstance(path, getattr(sys.modules.get("matplotlib.textpath"), "TextPath", ()))
    is_finished = is_text or _CURVE3 in codes or _CURVE4 in codes
    for indices, degrees, is_closed in _subpaths(vertices, codes, place):
        points = vertices[indices]
        _points.check_finite(points, place)
        if is_closed and (points[0] != points[-1]).any():
            points, degrees = np.vstack([points, points[0]]), [*degrees, 1]
        if is_finished:
            yield Curve(_cubics(points, degrees), is_closed)
        else:
            yield Stroke(points, is_polygon=is_closed)


def _subpaths(vertices: Floats, codes: list[int], place: str) -> Iterator[tuple[list[int], list[int], bool]]:
    """The vertices of each, its segments' degrees and whether it is closed. A move alone draws nothing."""
    is_gap = ~np.isfinite(vertices[:, 0] + vertices[:, 1])
    indices: list[int] = []
    degrees: list[int] = []
    index = 0
    while index < len(codes) and (code := codes[index]) != _STOP:
        size = _DEGREES.get(code, 1)
        if code not in (_MOVETO, _CLOSEPOLY, *_DEGREES) or codes[index : index + size] != [code] * size:
            raise error_at(place, f"vertex {index + 1}: the code {code} starts no whole segment")
        # As in a plot, a point that is no number breaks the line. The vertex of a CLOSEPOLY means nothing.
        if code in (_CLOSEPOLY, _MOVETO) or is_gap[index + size - 1] or not indices:
            if degrees:
                yield indices, degrees, code == _CLOSEPOLY
            start = indices[:1] if code == _CLOSEPOLY else [index + size - 1]
            indices, degrees = [own for own in start if not is_gap[own]], []
        else:
            indices.extend(range(index, index + size))
            degrees.append(size)
        index += size
    if degrees:
        yield indices, degrees, False


def _cubics(points: Floats, degrees: list[int]) -> Floats:
    cubics, starts = np.empty((len(degrees), 4, 2)), np.cumsum([0, *degrees[:-1]])
    for degree, raising in _RAISING.items():
        is_own = np.equal(degrees, degree)
        cubics[is_own] = raising @ points[starts[is_own, np.newaxis] + np.arange(degree + 1)]
    return cubics


def path(curves: list[Curve], shapes: list[Shape]) -> "Path":
    from matplotlib.path import Path

    # Matplotlib fills a hole unless it runs against its outline.
    backward = {
        hole.number
        for shape in shapes
        for hole in shape.holes
        if area(hole.points) * area(shape.outline.points) > 0
    }
    vertices, codes = [], []
    for index, curve in enumerate(curves):
        cubics = curve.cubics[::-1, ::-1] if index in backward else curve.cubics
        vertices += [cubics[:1, 0], cubics[:, 1:].reshape(-1, 2), cubics[: int(curve.closed), 0]]
        codes += [_MOVETO, *[_CURVE4] * (3 * len(cubics)), *[_CLOSEPOLY] * curve.closed]
    return Path(np.concatenate(vertices), codes)
