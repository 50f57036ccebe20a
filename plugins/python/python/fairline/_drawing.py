"""A drawing, and the two short ways to one."""

import copy
import json
import os
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _documents, _files, _geometries, _handover, _matplotlib, _native, _points, _shapes
from ._curve import Curve, CurvePoints
from ._files import BinaryFile, TextFile
from ._option_types import ContourOptions, Options, OutputOptions, SampleOptions
from ._options import Preset, lists_options
from ._points import Floats, Stroke
from ._remarks import Error, Warning, warn
from ._sources import Arrays, Contents, Source

if TYPE_CHECKING:
    import matplotlib.path
    import vpype
    from shapely.geometry.base import BaseGeometry

Sides: TypeAlias = tuple[float, float, float, float]


def _curve_points(table: Floats) -> CurvePoints:
    """Takes apart the rows of `row` in drawing.rs."""
    size = 2 if np.isnan(table[:, 2]).all() else 3
    curvature, parameter, path, segment, t, distance = table[:, 6:].T
    points, tangents = np.nan_to_num(table[:, :size]), table[:, 3 : 3 + size]
    return CurvePoints(
        points, tangents, curvature, parameter, path.astype(np.intp), segment.astype(np.intp), t, distance
    )


def _arrays(call: str, options: Mapping[str, Any]) -> Arrays:
    if call == "contours":
        return "points"
    return "pictures" if str(options.get("from_") or options.get("from")).lower() == "picture" else "either"


def _curves(drawing: _native.Drawing) -> list[Curve]:
    return [Curve(*fields) for fields in drawing.paths()]


def _from_above(curves: list[Curve], taker: str) -> list[Curve]:
    if any(curve.cubics.shape[2] == 3 for curve in curves):
        warn(Warning(f"{taker} gets the top view of the space curve, without z"))
    return [replace(curve, cubics=curve.cubics[..., :2]) for curve in curves]


@lists_options("Drawing")
class Drawing:
    """Smoothed, sized and placed paths, in millimetres with Y up. A notebook shows them.

    `source` is a file's path or bytes, points, a picture, a geometry, a Matplotlib path, a vpype document,
    or a list of them. `preset` gives the defaults of `fairline plot` or `fairline cut`. `tension` and `nu`
    also take a value for each point, in one array or in one for each path.

    `write`, `save`, `preview`, `stats`, `lines` and the `to_` methods take the same options, which count for
    that call only.
    """

    __module__ = "fairline"

    def __init__(self, source: Source, /, *, preset: Preset = "smooth", **options: Unpack[Options]) -> None:
        self._start("Drawing", source, preset, options)

    def _start(self, call: str, source: Source, preset: Preset, options: Mapping[str, Any]) -> None:
        self._call, self._preset = call, preset
        # A wrong option is reported before a generator is used up or a large file read.
        options = {**options, **self._settle(options)[1].loaded}
        self._contents = Contents.of(source, _arrays(call, options))
        options = _handover.fitting(self._contents, options)
        self._made = self._make(options, *self._settle(options))
        self._made.warn()
        self._options = copy.deepcopy(options)

    def _settle(self, options: Mapping[str, Any]) -> tuple[tuple[str, Any] | None, _native.Settings]:
        options = dict(options)
        per_point = _points.take_per_point(options) if self._call == "Drawing" else None
        return per_point, _native.Settings(self._call, options, self._preset)

    def _make(
        self, options: Mapping[str, Any], per_point: tuple[str, Any] | None, settings: _native.Settings
    ) -> _native.Drawing:
        _handover.check_reading(self._contents, options)
        return _handover.drawing(self._contents, per_point, settings)

    def _with(
        self, more: Mapping[str, Any], file: str | None = None
    ) -> tuple[_native.Drawing, _native.Settings]:
        """Any option may shape the drawing, a machine's too, so all but `to` make it anew."""
        options = _handover.fitting(self._contents, {**self._options, **more})
        per_point, settings = self._settle(options)
        is_split = file is not None and settings.split_for(file)
        if more.keys() <= {"to"} and not is_split:
            return self._made, settings
        drawing = self._make(options, per_point, settings)
        drawing.warn()
        return drawing, settings

    def __getstate__(self) -> dict[str, Any]:
        """The source's copy and the options, from which the same curves follow."""
        return {name: value for name, value in vars(self).items() if name != "_made"}

    @cached_property
    def _made(self) -> _native.Drawing:
        """Made here only after unpickling, when its warnings have been given already."""
        return self._make(self._options, *self._settle(self._options))

    @cached_property
    def paths(self) -> list[Curve]:
        """The curves, in input order."""
        return _curves(self._made)

    @property
    def bounds(self) -> Sides:
        """The left, bottom, right and top of the paths."""
        return self._made.bounds()

    @property
    def page(self) -> Sides | None:
        """The left, bottom, right and top of the page, if the source or `fit` gave one."""
        return self._made.page()

    def write(self, **options: Unpack[OutputOptions]) -> bytes:
        """The file's bytes, in the format `to`: by default SVG, and G-code for `plot` and `cut`."""
        drawing, settings = self._with(options)
        return drawing.write(_files.NAMELESS, settings, False)

    def save(
        self, file: str | os.PathLike[str] | BinaryFile | TextFile, /, **options: Unpack[OutputOptions]
    ) -> None:
        """Write a file, whole or not at all, in the format that its extension names.

        `{layer}` or `{colour}` in the name makes one file for each. An open file, binary or text, is left
        open; if its name has no extension, it gets what `write` gives.
        """
        is_format_stated = options.get("to") is not None
        if isinstance(file, str | bytes | os.PathLike):
            name = os.fsdecode(file)
            drawing, settings = self._with(options, name)
            drawing.save(name, settings, is_format_stated)
        elif hasattr(file, "write"):
            drawing, settings = self._with(options)
            _files.write(file, drawing.write(_files.name_of(file), settings, is_format_stated))
        else:
            raise TypeError(f"save takes a path or an open file, not {type(file).__name__}")

    def preview(self, **options: Unpack[OutputOptions]) -> bytes:
        """An SVG picture of what `write` makes: a machine's moves, or else points, handles and curvature."""
        drawing, settings = self._with(options)
        return drawing.preview(settings)

    def stats(self, **options: Unpack[OutputOptions]) -> dict[str, float]:
        """The counts, lengths and time of what `write` makes, named as in `--stats=json`."""
        drawing, settings = self._with(options)
        figures: dict[str, float] = json.loads(drawing.stats(settings))
        return figures

    def lines(self, **options: Unpack[OutputOptions]) -> list[Floats]:
        """Each path as few points, whose polyline is within `accuracy` of it. A loop repeats its start."""
        drawing, settings = self._with(options)
        return [np.concatenate([cubics[:1, 0], cubics[:, 3]]) for cubics in drawing.lines(settings)]

    def to_shapely(self, **options: Unpack[OutputOptions]) -> "BaseGeometry":
        """One geometry within `accuracy` of the paths: polygons with their holes, and lines.

        A geometry's own lines and polygons stay what they were. Other closed paths are polygons, whose holes
        are the loops of the same layer and colour inside them.
        """
        drawing, settings = self._with(options)
        return _geometries.geometry(_shapes.find(_curves(drawing), self._roles(options), settings.accuracy))

    def to_matplotlib(self, **options: Unpack[OutputOptions]) -> "matplotlib.path.Path":
        """One path of the exact cubics. Holes run against their outlines, so that a patch shows them."""
        drawing, settings = self._with(options)
        curves = _from_above(_curves(drawing), "Matplotlib")
        return _matplotlib.path(curves, _shapes.find(curves, self._roles(options), settings.accuracy))

    def to_vpype(self, **options: Unpack[OutputOptions]) -> "vpype.Document":
        """Lines within `accuracy` of the paths, with their layers, colours, page and true size."""
        drawing, settings = self._with(options)
        curves = _from_above(_curves(drawing), "vpype")
        lines = _shapes.polylines(curves, settings.accuracy)
        return _documents.document(curves, lines, drawing.page(), drawing.bounds(), self._contents.layout)

    def _roles(self, more: Mapping[str, Any]) -> list[_shapes.Role | None]:
        """Contours are lines, but for slices."""
        if self._call == "contours":
            return [] if {**self._options, **more}.get("slices") else ["line"]
        return self._contents.roles

    @lists_options("sample")
    def sample(self, **options: Unpack[SampleOptions]) -> list[CurvePoints]:
        """For each path, its points at equal steps, both ends included: 100 of them by default."""
        settings = _native.Settings("sample", dict(options))
        return [_curve_points(table) for table in self._made.sample(settings)]

    def nearest(self, points: ArrayLike, /) -> CurvePoints:
        """The drawing's nearest place to one point, or to each of several."""
        array = _points.numbers(points)
        if array is None:
            raise Error("nearest takes a point, or an array of points")
        is_one = array.ndim == (0 if array.dtype.kind == "c" else 1)
        targets = _points.points(array[np.newaxis] if is_one else array)
        _points.check_finite(targets, None)
        return _curve_points(self._made.nearest(Stroke(targets)))

    def __repr__(self) -> str:
        (left, bottom, right, top), count = self.bounds, len(self._made)
        size = f"{right - left:.2f} × {top - bottom:.2f} mm"
        return f"<fairline.Drawing: {count} path{'s' * (count != 1)}, {size}>"

    def _repr_svg_(self) -> str:
        # On paper, so that a dark notebook shows black lines.
        style = '<svg style="background: white; max-width: 100%; height: auto" '
        return style + self._made.picture(self._settle(self._options)[1]).decode().partition("<svg ")[2]


@lists_options("Drawing")
def convert(source: Source, /, *, preset: Preset = "smooth", **options: Unpack[Options]) -> bytes:
    """The bytes that the command writes for this source, in the format `to`.

    Short for `Drawing(source, preset=preset, **options).write()`.
    """
    return Drawing(source, preset=preset, **options).write()


@overload
def contours(heights: Source, /, **options: Unpack[ContourOptions]) -> Drawing: ...
@overload
def contours(x: ArrayLike, y: ArrayLike, z: ArrayLike, /, **options: Unpack[ContourOptions]) -> Drawing: ...
@lists_options("contours")
def contours(*heights: Any, **options: Unpack[ContourOptions]) -> Drawing:
    """Draw contour lines, with a layer for each level.

    The heights are a file, an array of shape (n, 3), or x, y and z. As in Matplotlib, x and y are shaped like
    z, or give the places of its columns and rows.
    """
    if len(heights) not in (1, 3):
        raise TypeError(f"contours() takes one source, or x, y and z, not {len(heights)} arguments")
    drawing = Drawing.__new__(Drawing)
    drawing._start("contours", heights[0] if len(heights) == 1 else _sites(*heights), "smooth", options)
    return drawing


def _sites(*axes: ArrayLike) -> Floats:
    x, y, z = map(_points.numbers, axes)
    if x is None or y is None or z is None:
        raise Error("x, y and z are arrays of numbers")
    shapes = f"{x.shape}, {y.shape} and {z.shape}"
    if x.ndim == y.ndim == 1 and z.ndim == 2:
        x, y = np.meshgrid(x, y)
    if not x.shape == y.shape == z.shape:
        raise Error(f"x, y and z have the shapes {shapes}; z needs theirs, or (len(y), len(x))")
    return np.column_stack([x.ravel(), y.ravel(), z.ravel()])
