"""vpype's documents, in and out. They count pixels down from the top left."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ._curve import Curve
from ._points import Floats

if TYPE_CHECKING:
    import vpype

PIXEL = 25.4 / 96
"""vpype's unit, in millimetres."""


@dataclass
class Layout:
    """How a source was laid out, so that it can be again."""

    origin: complex
    """Where the drawing's 0,0 is, in vpype's coordinates."""
    numbers: dict[str, int]
    """Of the layers, by name. They choose a plotter's pens."""


def is_vpype(source: Any) -> bool:
    """Told without importing vpype, which is optional and slow to load."""
    return hasattr(source, "pen_up_length")


def read(source: Any) -> tuple[Layout, list[tuple[list[Any], str, str | None]]]:
    """Each layer's lines, name and colour. Without a page, the drawing is put against the axes."""
    layout, layers = Layout(0j, {}), []
    if size := getattr(source, "page_size", None):
        layout.origin = complex(0, size[1])
    elif bounds := source.bounds():
        layout.origin = complex(bounds[0], bounds[3])
    for number, lines in sorted(getattr(source, "layers", {1: source}).items()):
        name, colour = str(lines.property("vp_name") or number), lines.property("vp_color")
        while name in layout.numbers:
            name = f"{name} {number}"
        layout.numbers[name] = number
        if placed := [(line - layout.origin).conjugate() * PIXEL for line in lines]:
            layers.append((placed, name, colour and colour.as_rgb_hex()))
    return layout, layers


def document(
    curves: list[Curve],
    polylines: list[Floats],
    page: tuple[float, float, float, float] | None,
    bounds: tuple[float, float, float, float],
    layout: Layout | None,
) -> "vpype.Document":
    """A layer of vpype's has one colour, so each colour of a layer gets its own."""
    import vpype

    left, bottom, right, top = page or bounds
    origin = layout.origin if layout and not page else complex(-left, top) / PIXEL
    groups: dict[tuple[str | None, str | None], list[Any]] = {}
    for curve, points in zip(curves, polylines, strict=True):
        line = origin + (points[:, 0] - 1j * points[:, 1]) / PIXEL
        groups.setdefault((curve.layer, curve.colour), []).append(line)

    result = vpype.Document(page_size=page and ((right - left) / PIXEL, (top - bottom) / PIXEL))
    unused = dict(layout.numbers) if layout else {}
    last = max(unused.values(), default=0)
    for (name, colour), lines in groups.items():
        number = unused.pop(name or "", last + 1)
        last = max(last, number)
        result.add(vpype.LineCollection(lines), number)
        if name != str(number):
            result.layers[number].set_property("vp_name", name)
        if colour:
            result.layers[number].set_property("vp_color", vpype.Color(colour))
    return result
