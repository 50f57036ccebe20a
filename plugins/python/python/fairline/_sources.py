"""Whatever a caller draws from, as files or as paths."""

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _documents, _geometries, _matplotlib, _native, _pictures, _points
from ._curve import Curve, checked_cubics
from ._points import Floats, Stroke
from ._remarks import Error, Warning, error_at, warn
from ._shapes import Role

# Far more than any drawing needs, and an end to a list that holds itself.
_DEEPEST = 32

_REAL = (float, int, np.floating, np.integer, Fraction, Decimal)


@dataclass(frozen=True, eq=False)
class Layer:
    """A source that gives points a layer, and perhaps a CSS colour."""

    name: str
    source: "Source"
    colour: str | None = None


class _Geometry(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...


class _Document(Protocol):
    @property
    def page_size(self) -> Any: ...


class _MatplotlibPath(Protocol):
    @property
    def codes(self) -> Any: ...


class _Image(Protocol):
    def getexif(self) -> Any: ...


_Foreign: TypeAlias = _Geometry | _Document | _MatplotlibPath | _Image

Source: TypeAlias = str | os.PathLike[str] | bytes | ArrayLike | Curve | Layer | _Foreign | Iterable[Any]
"""A file's path or bytes, points, a picture, a geometry, a Matplotlib path, a vpype document, or a list."""

Arrays: TypeAlias = Literal["points", "pictures", "either"]
"""What a source's arrays are known to hold."""


class File(NamedTuple):
    name: str
    content: bytes


@dataclass
class Contents:
    """A copy of a source, which later changes to the caller's arrays and files do not reach."""

    files: list[File] = field(default_factory=list)
    paths: list[Stroke | Curve] = field(default_factory=list)
    page: tuple[float, float] | None = None
    roles: list[Role | None] = field(default_factory=list)
    """One for each of the paths that is not empty."""
    layout: _documents.Layout | None = None
    """Of vpype's lines, which have their own unit and axes."""
    arrays: Arrays = "either"

    @classmethod
    def of(cls, source: Any, arrays: Arrays = "either") -> "Contents":
        contents = cls(arrays=arrays)
        if _documents.is_vpype(source):
            contents._add_document(source)
        else:
            contents._add(source, None, None, 0)
        if contents.files and contents.paths:
            raise Error("files and points cannot be mixed; give Drawing(file).paths in the file's place")
        return contents

    def _add(self, source: Any, layer: str | None, colour: str | None, depth: int) -> None:
        place = f"path {len(self.paths) + 1}"
        if depth > _DEEPEST:
            raise error_at(place, f"the lists are nested more than {_DEEPEST} deep")
        if (file := _file(source) or self._picture(source)) is not None:
            if layer is not None:
                raise Error("a Layer holds points; a file has its own layers")
            self.files.append(file)
        elif isinstance(source, Layer):
            self._add(source.source, str(source.name), _colour(source.colour) or colour, depth + 1)
        elif isinstance(source, Curve):
            cubics = checked_cubics(source, place)
            layer, colour = layer or source.layer, colour or _colour(source.colour)
            self._keep(replace(source, cubics=cubics.copy(), layer=layer, colour=colour))
        elif _matplotlib.is_path(source):
            for path in _matplotlib.read(source, place):
                self._keep(replace(path, layer=layer, colour=colour))
        elif (geometry := getattr(source, "__geo_interface__", None)) is not None:
            for part in _geometries.parts(geometry, layer, colour):
                self._add_part(part, depth + 1)
        elif _documents.is_vpype(source):
            raise Error("vpype's lines have their own unit and axes; give one Document that holds them all")
        elif isinstance(source, Mapping):
            raise TypeError("a dict is a source only as GeoJSON; for layers, give [Layer(name, paths), …]")
        elif not isinstance(source, Iterable) and not hasattr(source, "__array__"):
            raise TypeError(f"a source is a path, bytes or points, not {type(source).__name__}")
        else:
            self._add_many(source, layer, colour, depth, place)

    def _add_many(self, source: Any, layer: str | None, colour: str | None, depth: int, place: str) -> None:
        source = np.asarray(source) if isinstance(source, memoryview) else source
        is_array = hasattr(source, "__array__") and getattr(source, "dtype", None) != np.dtype(object)
        items = source if is_array else list(source)
        array = _points.numbers(items) if is_array or not items or _is_point(items[0]) else None
        if array is None and is_array:
            raise error_at(place, f"points are numbers, not {np.asarray(source).dtype}")
        if array is None and _is_point(items[0]):
            raise error_at(place, _odd_point(items))
        if array is not None and _points.is_one_path(array):
            points = _points.points(array, place)
            _points.check_finite(points, place)
            self._keep(Stroke(points.copy(), layer, colour))
            return
        if array is not None and _is_chain_of_cubics(array):
            warn(Warning("each cubic is smoothed as a path of four points; Curve(cubics) keeps them"))
        if array is None:
            for item in items:
                self._add(item, layer, colour, depth + 1)
        else:
            # The parts of an array that is no picture are none either.
            for part in array:
                self._add_many(part, layer, colour, depth + 1, f"path {len(self.paths) + 1}")

    def _keep(self, path: Stroke | Curve) -> None:
        self.paths.append(path)
        if isinstance(path, Curve) or len(path.points):
            self.roles.append(None)

    def _add_part(self, part: _geometries.Part, depth: int) -> None:
        first = len(self.roles)
        self._add(part.coordinates, part.layer, part.colour, depth)
        if len(self.roles) == first + 1 and isinstance(stroke := self.paths[-1], Stroke):
            self.roles[first], stroke.is_polygon = part.role, part.role != "line"

    def _add_document(self, source: Any) -> None:
        self.layout, layers = _documents.read(source)
        if size := getattr(source, "page_size", None):
            self.page = (size[0] * _documents.PIXEL, size[1] * _documents.PIXEL)
        for lines, name, colour in layers:
            self._add(lines, name, colour, 0)

    def _picture(self, source: Any) -> File | None:
        if _pictures.is_image(source):
            name = os.fsdecode(getattr(source, "filename", None) or "")
            return File(name, _pictures.of_image(source))
        if (
            self.arrays == "points"
            or not hasattr(source, "__array__")
            or hasattr(source, "__geo_interface__")
        ):
            return None
        content = _pictures.of_array(np.asarray(source), is_stated=self.arrays == "pictures")
        return None if content is None else File("", content)


def _file(source: Any) -> File | None:
    if isinstance(source, str) and ("\n" in source or source.startswith("<")):
        raise Error("a str is a file's name; for a file's text, give text.encode()")
    if isinstance(source, str | os.PathLike):
        return File(*_native.read(os.fsdecode(source)))
    if isinstance(source, bytes | bytearray) or (isinstance(source, memoryview) and source.itemsize == 1):
        return File("", bytes(source))
    if hasattr(source, "read"):
        content = source.read()
        return File("", content.encode() if isinstance(content, str) else content)
    if getattr(getattr(source, "crs", None), "is_geographic", False):
        # GeoPandas says that these are degrees, which the library projects.
        source = source.__geo_interface__
    elif hasattr(source, "__geo_interface__"):
        return None
    if isinstance(source, Mapping) and "type" in source:
        return File("", json.dumps(source, default=_plain).encode())
    return None


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _colour(text: str | None) -> str | None:
    return None if text is None else _native.colour(text)


def _is_point(item: Any) -> bool:
    """A number or a row of real ones, as against a path."""
    if isinstance(item, list | tuple | np.ndarray) and getattr(item, "ndim", 1) > 0:
        return len(item) > 0 and isinstance(item[0], _REAL)
    array = None if hasattr(item, "__geo_interface__") or item is None else _points.numbers(item)
    return array is not None and array.ndim <= (0 if array.dtype.kind == "c" else 1) and array.size > 0


def _odd_point(items: list[Any]) -> str:
    first = _points.numbers(items[0])
    for number, item in enumerate(items, 1):
        own = _points.numbers(item)
        if own is None or first is None or own.shape != first.shape:
            return (
                f"point {number}: {item!r:.40} is not {'a point' if number == 1 else 'like the first point'}"
            )
    return "these are not points"


def _is_chain_of_cubics(array: Floats) -> bool:
    is_shaped = array.ndim == 3 and array.shape[1] == 4 and len(array) > 1
    return is_shaped and np.array_equal(array[:-1, 3], array[1:, 0])
