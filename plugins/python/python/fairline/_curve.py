"""One finished path, and places on paths."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _cubics, _points
from ._points import Floats
from ._remarks import Error, error_at

# As a share of the length. A caller's own sums may pass an end by this much.
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class CurvePoints:
    """Places on a drawing's paths, or on one curve. Each field has one row for each place."""

    points: Floats
    """Of shape (n, 2), or (n, 3) in space."""
    tangents: Floats
    """Unit vectors, shaped like `points`."""
    curvature: Floats
    parameter: Floats
    """The spline's own. That of a `Curve` grows by 1 with each segment."""
    path: NDArray[np.intp]
    """An index of `Drawing.paths`; 0 on a `Curve`."""
    segment: NDArray[np.intp]
    """An index of that path's `cubics`."""
    t: Floats
    """From 0 to 1 along that segment."""
    distance: Floats
    """From the point that `nearest` was asked about; otherwise 0."""

    def __len__(self) -> int:
        return len(self.points)


@dataclass(frozen=True, eq=False)
class Curve:
    """One finished path. As a source it is kept as it is."""

    cubics: Floats
    """Of shape (n, 4, 2), or (n, 4, 3) in space: each segment's start, two handles and end."""
    closed: bool = False
    layer: str | None = None
    colour: str | None = None
    """As `#rrggbb`. A source may use any CSS colour."""
    level: float | None = None
    """The height of a contour line."""

    @property
    def length(self) -> float:
        """The distance along it from end to end, in space for a space curve."""
        return _cubics.Ruler(checked_cubics(self)).length

    def at(self, distances: ArrayLike, /) -> CurvePoints:
        """The place at a distance along it, from 0 to `length`, or at each of several."""
        cubics, wanted = checked_cubics(self), _points.numbers(distances)
        if wanted is None or wanted.dtype.kind == "c" or wanted.ndim > 1:
            raise Error("at takes a distance along the curve, or a list of them")
        if not len(cubics):
            raise Error("the curve has no segments")
        ruler, wanted = _cubics.Ruler(cubics), np.atleast_1d(wanted)
        is_on = np.abs(wanted - ruler.length / 2) <= ruler.length * (0.5 + _ROUNDING)
        if not is_on.all():
            number = np.argmin(is_on)
            fault = f"{wanted[number]:g} is not from 0 to the curve's length of {ruler.length:g}"
            raise error_at(f"distance {number + 1}", fault)
        segment, t = ruler.locate(wanted)
        points, (tangents, curvature) = _cubics.at(cubics[segment], t), _cubics.bends(cubics[segment], t)
        path, distance = np.zeros_like(segment), np.zeros_like(t)
        return CurvePoints(points, tangents, curvature, segment + t, path, segment, t, distance)


def checked_cubics(curve: Curve, place: str | None = None) -> Floats:
    """A caller may have put anything in a `Curve`."""
    cubics = _points.numbers(curve.cubics)
    if cubics is None or cubics.dtype.kind == "c" or cubics.shape[1:] not in ((4, 2), (4, 3)):
        raise error_at(place, "a Curve's cubics are numbers of shape (n, 4, 2) or (n, 4, 3)")
    _points.check_finite(cubics, place, "segment")
    return cubics
