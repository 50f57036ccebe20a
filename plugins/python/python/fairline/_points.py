"""Whatever holds numbers, as the arrays of float64 that the Rust side takes."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._remarks import Error, error_at

Floats: TypeAlias = NDArray[np.float64]

PER_POINT = ("tension", "nu")
"""The options that a point can have of its own, which are fields of a `Stroke`."""


@dataclass(slots=True)
class Stroke:
    """One list of points, of shape (n, 2) or (n, 3)."""

    points: Floats
    layer: str | None = None
    colour: str | None = None
    tension: Floats | None = None
    nu: Floats | None = None
    is_polygon: bool = False
    """Whether its points are corners, which are not rounded without a warning."""


def numbers(value: Any) -> NDArray[Any] | None:
    """An aligned float64 or complex128 array in C order, unless `value` is ragged or not numbers."""
    try:
        array = np.asarray(value)
        if array.dtype.kind not in "fiucO":
            return None
        array = array.astype(np.complex128 if array.dtype.kind == "c" else np.float64, "C", copy=False)
    except (ValueError, TypeError, OverflowError):
        return None
    if type(value) is not np.ndarray and hasattr(value, "filled"):
        # What lies under a mask is no data.
        array = np.where(np.ma.getmaskarray(value), np.nan, array)
    return array if array.flags.aligned else array.copy()


def is_one_path(array: NDArray[Any]) -> bool:
    return array.ndim <= (1 if array.dtype.kind == "c" else 2)


def points(array: NDArray[Any], place: str | None = None) -> Floats:
    """Takes what `numbers` gave for one path."""
    if array.dtype.kind == "c" and array.ndim == 1:
        return array.view(np.float64).reshape(-1, 2)
    if array.size == 0:
        return np.empty((0, 2))
    if array.dtype.kind != "c" and array.ndim == 2 and array.shape[1] in (2, 3):
        return array
    advice = "; for rows of x and y, use np.column_stack" if array.ndim == 2 and len(array) in (2, 3) else ""
    raise error_at(place, f"points are complex, or of shape (n, 2) or (n, 3), not {array.shape}{advice}")


def check_finite(array: Floats, place: str | None, part: str = "point") -> None:
    is_finite = np.isfinite(array)
    if not is_finite.all():
        number = np.argwhere(~is_finite)[0, 0] + 1
        raise error_at(place, f"{part} {number}: a coordinate is not a finite number")


def take_per_point(options: dict[str, Any]) -> tuple[str, Any] | None:
    """Removes an option that has a value for each point, and returns it with its name."""
    for name in PER_POINT:
        value = options.get(name)
        if hasattr(value, "__len__") and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0:
            if all(options.get(rival) is not None for rival in PER_POINT):
                raise Error("tension and nu cannot both be given; choose one")
            return name, options.pop(name)
    return None


def spread(name: str, values: Any, strokes: list[Stroke]) -> None:
    """Gives each point its value, from one array for all the strokes or from one for each."""
    counts = [len(stroke.points) for stroke in strokes]
    whole = numbers(values)
    if whole is not None and whole.ndim == 1:
        if len(whole) != sum(counts):
            raise Error(f"{name} has {len(whole)} values for {sum(counts)} points; give one for each")
        values = np.split(whole, np.cumsum(counts)[:-1]) if len(strokes) > 1 else [whole]
    if len(values) != len(strokes):
        raise Error(f"{name} has {len(values)} rows for {len(strokes)} paths; give one for each")
    for number, (stroke, row) in enumerate(zip(strokes, values, strict=True), 1):
        own = numbers(row)
        if own is None or own.dtype.kind == "c" or own.shape != (len(stroke.points),):
            raise error_at(f"path {number}", f"{name} takes {len(stroke.points)} numbers, one for each point")
        if not np.isfinite(own).all():
            raise error_at(f"path {number}", f"point {np.argmin(np.isfinite(own)) + 1}: {name} is not finite")
        setattr(stroke, name, own.copy())
