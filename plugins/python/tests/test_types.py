"""The installed wheel's types, as mypy sees them from a folder outside the checkout."""

import re
import runpy
import subprocess
import sys
import typing
from pathlib import Path

import pytest
from conftest import ROOT

import fairline
from fairline import _native, _option_types

HEAD = """\
import io
from fractions import Fraction
from pathlib import Path
import matplotlib.path, numpy as np, PIL.Image, fairline
from typing import assert_type
points = [(10, 10), (50, 15), (45, 40), (15, 35)]
drawing = fairline.Drawing(points)
x = np.linspace(0, 90, 5)
"""

METHODS = ["write", "preview", "stats", "lines", "sample", "to_shapely", "to_matplotlib", "to_vpype"]
CALLS = [
    *(f"fairline.{name}(points, {{}})" for name in ("smooth", "Drawing", "convert", "contours")),
    "fairline.contours(x, x, x, {})",
    "drawing.save('a.svg', {})",
    *(f"drawing.{name}({{}})" for name in METHODS),
]
REJECTED = [
    *(call.format("tolerence=1") for call in CALLS),
    "fairline.smooth(points, fit='A4')",
    "fairline.Drawing(points, levels=[1])",
    "fairline.Drawing(points, curve='hobbby')",
    "fairline.Drawing(points, closed='yes')",
    "fairline.Drawing(points, tolerance={})",
    "fairline.Drawing(points, machine=3)",
    "drawing.write(to='png')",
    "drawing.sample(tolerance=1)",
    "drawing.save(3)",
    "misspelt: fairline.Options = {'tolerence': 1}",
]
ACCEPTED = """\
fairline.smooth(points, tension=[1, 0, 1, 0], closed=np.True_, tolerance=None)
fairline.smooth(points, nu=np.ones(4), curve="nu", start_tangent=(1, 0))
fairline.smooth(points, curve="catmull_rom", corners=45, accuracy=Fraction(1, 9))
fairline.Drawing([points, points], tension=[np.zeros(4), [0, 1, 0, 0.5]])
fairline.Drawing(points, tolerance=np.float32(1), rotate="2", join=True, no_hide=True, fit=np.array([90, 90]))
fairline.Drawing(points, drag=[((10, 10), (12, 12))], hatch=("2mm", 0, 90), pens=2, text="center")
fairline.convert("samples/leaf.csv", from_="txt", to="DXF", dxf_version=12)
fairline.convert("samples/leaf.csv", edits=Path("samples/leaf-edits.json"))
fairline.convert(points, to=["gcode"], machine=Path("samples/laser.toml"), power="80%", passes=np.int64(2))
fairline.contours(x, x, np.outer(x, x), levels=range(2, 6)).write(levels=np.array([3.5]))
shared: fairline.Options = {"tolerance": 0.5, "fit": "A4"}
fairline.Drawing(points, preset="plot", **shared).save(io.BytesIO(), **shared)
with open("a.svg", "w") as text, open("a.dxf", "wb") as binary:
    drawing.save(text)
    drawing.save(binary)
fairline.Drawing(matplotlib.path.Path.unit_circle(), scale=20)
fairline.Drawing(PIL.Image.open("samples/logo.png"))
assert_type(drawing.to_matplotlib(accuracy=0.1), matplotlib.path.Path)
assert_type(drawing.paths[0].length, float)
assert_type(drawing.paths[0].at([0, 1.5]), fairline.CurvePoints)
"""


def manuals_examples(name):
    page = (ROOT / name).read_text(encoding="utf-8")
    return "".join(re.findall(r"^```python\n(.*?)^```", page, re.DOTALL | re.MULTILINE))


def test_mypy_rejects_wrong_options_and_nothing_that_works():
    programs = {
        "rejected.py": HEAD + "\n".join(REJECTED),
        "accepted.py": HEAD + ACCEPTED,
        "manual.py": manuals_examples("docs/python.md"),
        "readme.py": manuals_examples("README.md"),
    }
    for name, text in programs.items():
        Path(name).write_text(text, encoding="utf-8")
    # Shapely has no types of its own. Those of fairline must be found, or nothing would be rejected.
    mypy = [sys.executable, "-m", "mypy", "--strict", "--ignore-missing-imports", *programs]
    report = subprocess.run(mypy, capture_output=True, text=True).stdout
    faults = {(name, int(line)) for name, line in re.findall(r"^(\S+):(\d+): error", report, re.MULTILINE)}
    first = HEAD.count("\n") + 1
    assert faults == {("rejected.py", first + index) for index in range(len(REJECTED))}, report
    assert 'did you mean "tolerance"' in report


@pytest.mark.filterwarnings("ignore::fairline.Warning")
def test_what_the_types_accept_runs():
    exec(HEAD + ACCEPTED, {})
    assert Path("a.dxf").read_bytes().endswith(b"EOF\n")


def test_every_function_that_takes_options_is_tried():
    public = {**vars(fairline), **vars(fairline.Drawing), **vars(fairline.Curve)}.items()
    takers = {name for name, own in public if "options" in getattr(own, "__annotations__", ())}
    assert {name for name in takers if name[0] != "_"} == {"smooth", "convert", "contours", "save", *METHODS}


def test_the_types_are_those_of_the_table():
    module = runpy.run_path(str(ROOT / "plugins/python/write_option_types.py"))["module"]
    written = Path(_option_types.__file__).read_text(encoding="utf-8")
    assert written == module(), "run plugins/python/write_option_types.py"


@pytest.mark.parametrize(
    ("call", "name"),
    [
        ("smooth", "SmoothOptions"),
        ("Drawing", "Options"),
        ("contours", "ContourOptions"),
        ("sample", "SampleOptions"),
    ],
)
def test_the_library_takes_every_typed_name_and_choice(call, name):
    hints = typing.get_type_hints(getattr(_option_types, name))
    flags = {flag.name for flag in _native.flags(call)}
    assert {key.removeprefix("no_").strip("_").replace("_", "-") for key in hints} == flags
    for key, hint in hints.items():
        literals = [part for part in typing.get_args(hint) if typing.get_origin(part) is typing.Literal]
        for value in [None, *(word for literal in literals for word in typing.get_args(literal))]:
            _native.Settings(call, {key: value})


def test_numpy_is_the_only_package_needed():
    program = """\
import sys
sys.modules.update(dict.fromkeys(["shapely", "matplotlib", "PIL", "vpype", "scipy", "click"]))
import numpy as np, fairline
disc = np.hypot(*np.mgrid[-50:50, -50:50]) < 30
print(round(fairline.Drawing(disc, dpi=25.4).paths[0].length / 60, 1))
"""
    assert subprocess.check_output([sys.executable, "-c", program]).strip() == b"3.1"
