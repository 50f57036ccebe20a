"""Hands a source and its options to the library."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from . import _native, _points
from ._curve import Curve
from ._points import Stroke
from ._remarks import Error
from ._sources import Contents, File


def drawing(
    contents: Contents, per_point: tuple[str, Any] | None, settings: _native.Settings
) -> _native.Drawing:
    """Its warnings wait until its `warn` is called."""
    if contents.files:
        if per_point:
            raise Error(f"a file's points take their own {per_point[0]} from a column, not from an array")
        return _native.Drawing.of_files(contents.files, settings)
    paths = contents.paths
    if per_point:
        paths = [replace(path) for path in paths]
        _points.spread(*per_point, [path for path in paths if isinstance(path, Stroke)])
    paths = [path for path in paths if isinstance(path, Curve) or len(path.points)]
    if not paths:
        raise Error("there are no points to draw")
    plain = [path for path in paths if isinstance(path, Stroke) and path.layer is path.colour is None]
    if len(plain) == len(paths) and not (settings.is_for_contours or any(path.is_polygon for path in plain)):
        return _native.Drawing.of_strokes(plain, settings)
    return _native.Drawing.of_files([File("", _json(paths, contents.page))], settings)


def fitting(contents: Contents, options: Mapping[str, Any]) -> Mapping[str, Any]:
    """Points may travel as JSON, which options that say how to read a file must not reach."""
    if contents.files:
        return options
    return {
        name: value for name, value in options.items() if name not in ("from", "from_", "encoding", "page")
    }


def check_reading(contents: Contents, options: Mapping[str, Any]) -> None:
    """Refuses what would be ignored, or done twice."""
    if not contents.files and options.get("columns") is not None:
        raise Error("columns chooses among a file's columns; slice an array, as in points[:, :2]")
    if contents.layout and any(options.get(name) for name in ("units", "y_down", "y-down")):
        raise Error("vpype's lines have their own unit and axes; drop units and y_down")


def _json(paths: list[Stroke | Curve], page: tuple[float, float] | None) -> bytes:
    """The library's form for paths that have layers, colours or a page, or are polygons."""
    head = f'"page": {json.dumps([0, 0, *page])}, ' if page else ""
    return f'{{{head}"paths": [{",".join(map(_json_path, paths))}]}}'.encode()


def _json_path(path: Stroke | Curve) -> str:
    style = {"layer": path.layer, "colour": path.colour}
    if isinstance(path, Curve):
        level = None if path.level is None else float(path.level)
        return json.dumps(
            {**style, "closed": bool(path.closed), "level": level, "segments": path.cubics.tolist()}
        )
    columns = [*zip("xyz", path.points.T, strict=False), ("tension", path.tension), ("nu", path.nu)]
    # Python prints numbers many times slower, and under its lock.
    lists = (
        f'"{name}": {_native.json_list(np.ascontiguousarray(values))}'
        for name, values in columns
        if values is not None
    )
    head = json.dumps({**style, "polygon": path.is_polygon})
    return f"{head[:-1]}, {', '.join(lists)}}}"
