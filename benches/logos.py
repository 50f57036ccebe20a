"""How near fairline and potrace come to vector icons from their renderings: benches/logos.py FOLDER [SIDE...]

The icons are black SVG paths. Needs NumPy, Pillow, svgelements, rsvg-convert, potrace, and fairline on the PATH.
"""

import io
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import svgelements
from numpy.typing import NDArray
from PIL import Image

ZOOM = 4


def render(svg: bytes, side: int) -> bytes:
    command = ["rsvg-convert", "-b", "white", "-w", str(side), "-h", str(side)]
    return subprocess.run(command, input=svg, capture_output=True, check=True).stdout


def ink(svg: bytes, side: int) -> NDArray[np.float64]:
    return 1 - np.asarray(Image.open(io.BytesIO(render(svg, ZOOM * side))).convert("L"), np.float64) / 255


def segments(svg: bytes) -> int:
    paths = [path for path in svgelements.SVG.parse(io.BytesIO(svg)).elements() if isinstance(path, svgelements.Path)]
    drawn = [part for path in paths for part in path if not isinstance(part, svgelements.Move)]
    return sum(abs(part.end - part.start) > 1e-6 for part in drawn)


def measure(original: bytes, traced: bytes, side: int) -> tuple[float, float]:
    """The area between the outlines over their length, in pixels, and the segments for each of the designer's."""
    wanted = ink(original, side)
    length = np.hypot(*np.gradient(wanted)).sum()
    error = np.abs(ink(traced, side) - wanted).sum() / length / ZOOM
    return float(error), segments(traced) / segments(original)


def main() -> None:
    icons = [file.read_bytes() for file in sorted(Path(sys.argv[1]).glob("*.svg"))]
    with tempfile.TemporaryDirectory() as folder:
        picture = str(Path(folder) / "icon.pgm")
        tools = {
            "fairline": ["fairline", picture, "--trace", "outline", "--no-invert"],
            "potrace": ["potrace", picture, "--svg", "-o", "-"],
        }
        for side in map(int, sys.argv[2:] or [100, 300, 1000]):
            rows: dict[str, list[tuple[float, float]]] = {name: [] for name in tools}
            for icon in icons:
                Image.open(io.BytesIO(render(icon, side))).convert("L").save(picture)
                for name, command in tools.items():
                    traced = subprocess.run(command, capture_output=True, check=True).stdout
                    rows[name].append(measure(icon, traced, side))
            for name, found in rows.items():
                error, nodes = map(statistics.median, zip(*found, strict=True))
                print(f"{side} px, {name}: {error:.3f} px off, {nodes:.2f} times the segments")


if __name__ == "__main__":
    main()
