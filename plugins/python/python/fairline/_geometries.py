"""Anything with `__geo_interface__` in, and Shapely's geometries out."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _native
from ._remarks import Error, Warning, warn
from ._shapes import Role, Shape

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry


class Part(NamedTuple):
    """A line, or a ring, which repeats its start."""

    coordinates: Any
    role: Role
    layer: str | None
    colour: str | None


def parts(geometry: Any, layer: str | None, colour: str | None) -> Iterator[Part]:
    if not isinstance(geometry, Mapping):
        raise Error("__geo_interface__ holds something that is no feature or geometry")
    kind, coordinates = geometry.get("type"), geometry.get("coordinates", ())
    if kind in ("FeatureCollection", "GeometryCollection"):
        for member in geometry.get("features", geometry.get("geometries", ())):
            yield from parts(getattr(member, "__geo_interface__", member), layer, colour)
    elif kind == "Feature":
        properties = geometry.get("properties") or {}
        name, stroke = properties.get("layer"), properties.get("stroke")
        if not colour and isinstance(stroke, str) and stroke != "none":
            colour = _native.colour(stroke)
        if geometry.get("geometry") is not None:
            yield from parts(geometry["geometry"], layer or (None if name is None else str(name)), colour)
    elif kind in ("Point", "MultiPoint"):
        warn(Warning("a geometry's points are left out; only lines and polygons are drawn"))
    elif kind in ("LineString", "LinearRing", "MultiLineString"):
        lines = coordinates if kind == "MultiLineString" else [coordinates]
        yield from (Part(line, "line", layer, colour) for line in lines if len(line))
    elif kind in ("Polygon", "MultiPolygon"):
        for rings in coordinates if kind == "MultiPolygon" else [coordinates]:
            for number, ring in enumerate(rings):
                yield Part(ring, "hole" if number else "outline", layer, colour)
    else:
        raise Error(f"__geo_interface__ has the unknown type {kind!r:.40}")


def geometry(shapes: list[Shape]) -> "BaseGeometry":
    """The simplest type that holds the shapes, as Shapely's own operations give."""
    import shapely

    def member(shape: Shape) -> Any:
        points = shape.outline.points
        if shape.is_area:
            return shapely.Polygon(points, [hole.points for hole in shape.holes])
        return shapely.Point(points[0]) if (points == points[0]).all() else shapely.LineString(points)

    members = [member(shape) for shape in shapes]
    if invalid := [index for index, own in enumerate(members) if not own.is_valid]:
        others = f", nor are {len(invalid) - 1} more" if len(invalid) > 1 else ""
        fault = f"its polygon is not valid ({shapely.is_valid_reason(members[invalid[0]])}){others}"
        place = f"path {shapes[invalid[0]].outline.number + 1}"
        warning = Warning(f"{place}: {fault}; shapely.make_valid mends that")
        warning.place = place
        warn(warning)
    if len(members) == 1:
        return members[0]
    if len(kinds := {own.geom_type for own in members}) == 1:
        alike = getattr(shapely, f"Multi{kinds.pop()}")(members)
        # The members of a MultiPolygon must not overlap, or share an edge.
        if alike.is_valid:
            return alike
    return shapely.GeometryCollection(members)
