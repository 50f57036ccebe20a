"""Which of a drawing's paths are lines, which are outlines, and which are their holes."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _cubics
from ._curve import Curve
from ._points import Floats

Role: TypeAlias = Literal["line", "outline", "hole"]
"""What a geometry says of a path. A hole belongs to the last outline before it."""

# So many places along a loop have to be inside another.
_PROBES = 16
# The share by which the areas of two copies of a loop may differ.
_TWINS = 1e-3


class Line(NamedTuple):
    number: int
    """Its index among the drawing's paths."""
    points: Floats


@dataclass
class Shape:
    outline: Line
    is_area: bool
    holes: list[Line] = field(default_factory=list)


def polylines(curves: list[Curve], accuracy: float) -> list[Floats]:
    # The other half of the accuracy is for the cubics, which may stand for arcs.
    return [_cubics.polyline(curve.cubics, accuracy / 2) for curve in curves]


def find(curves: list[Curve], roles: list[Role | None], accuracy: float) -> list[Shape]:
    """`roles` are those of the source's paths, which hold while the drawing still has just those paths."""
    lines = [Line(*numbered) for numbered in enumerate(polylines(curves, accuracy))]
    is_loop = [curve.closed and len(line.points) > 3 for curve, line in zip(curves, lines, strict=True)]
    if set(roles) == {"line"}:
        roles = ["line"] * len(lines)
    elif not _still_hold(roles, lines, is_loop):
        roles = [None] * len(lines)
    shapes: list[Shape] = []
    loops: dict[object, list[Line]] = {}
    for curve, line, role in zip(curves, lines, roles, strict=True):
        if role == "hole":
            shapes[-1].holes.append(line)
        elif role is None and is_loop[line.number]:
            loops.setdefault((curve.layer, curve.colour, curve.level), []).append(line)
        else:
            shapes.append(Shape(line, is_area=role == "outline"))
    shapes += [shape for group in loops.values() for shape in _nested(group, accuracy)]
    return sorted(shapes, key=lambda shape: shape.outline.number)


def area(ring: Floats) -> float:
    """Positive if it runs anticlockwise."""
    x, y = (ring - ring[0]).T[:2]
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


def _still_hold(roles: list[Role | None], lines: list[Line], is_loop: list[bool]) -> bool:
    if len(roles) != len(lines):
        return False
    outline = None
    for role, line in zip(roles, lines, strict=True):
        if role in ("outline", "hole") and not is_loop[line.number]:
            return False
        if role != "hole":
            outline = line if role == "outline" else None
        elif outline is None or not _are_inside(line.points, outline.points).any():
            return False
    return True


def _nested(loops: list[Line], accuracy: float) -> list[Shape]:
    """A loop is a hole if the smallest one around it is an outline."""
    sizes = np.abs([area(loop.points) for loop in loops])
    order = np.argsort(-sizes, kind="stable")
    loops, sizes = [loops[index] for index in order], sizes[order]
    # The right and top are negated, so that every side of an outer box is the lesser.
    boxes = np.array([[*loop.points.min(axis=0)[:2], *-loop.points.max(axis=0)[:2]] for loop in loops])
    outlines: dict[int, Shape] = {}
    for index, loop in enumerate(loops):
        larger = np.flatnonzero((boxes[:index] <= boxes[index] + accuracy).all(axis=1))
        # A hole's twin fills it, as an enclave does on a map.
        is_as_wide = (boxes[index] - boxes[larger] <= accuracy).all(axis=1)
        is_twin = (is_as_wide & np.isclose(sizes[larger], sizes[index], rtol=_TWINS, atol=0)).any()
        around = (outer for outer in larger[::-1] if _are_inside(loop.points, loops[outer].points).all())
        if not is_twin and (parent := next(around, None)) in outlines:
            outlines[parent].holes.append(loop)
        else:
            outlines[index] = Shape(loop, is_area=True)
    for shape in outlines.values():
        shape.holes.sort(key=lambda hole: hole.number)
    return list(outlines.values())


def _are_inside(inner: Floats, outer: Floats) -> NDArray[np.bool_]:
    """Whether one ring holds each of some places on another, which avoid the corners where rings touch."""
    stride = 1 + len(inner) // _PROBES
    probes = 0.63 * inner[:-1:stride] + 0.37 * inner[1::stride]
    is_above = outer[:, 1] > probes[:, 1:2]
    probe, edge = np.nonzero(is_above[:, :-1] != is_above[:, 1:])
    (x, y), (x0, y0), (x1, y1) = probes[probe].T[:2], outer[edge].T[:2], outer[edge + 1].T[:2]
    is_crossed = x < x0 + (y - y0) / (y1 - y0) * (x1 - x0)
    return (np.bincount(probe[is_crossed], minlength=len(probes)) % 2).astype(bool)
