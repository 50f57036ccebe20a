import re
import subprocess
from pathlib import Path

from conftest import ROOT

import fairline


def run_examples(language, run, name="docs/python.md"):
    page = (ROOT / name).read_text(encoding="utf-8")
    run("".join(re.findall(rf"^```{language}\n(.*?)^```", page, re.DOTALL | re.MULTILINE)))
    return {file.name for file in Path().glob("*.*") if file.stat().st_size > 100}


def test_the_python_examples_run():
    written = run_examples("python", lambda code: exec(code, {}))
    pens = {"pen-sea.gcode", "pen-sun.gcode"}
    assert written == {"whale.gcode", "waves.dxf", "waves.gcode", *pens, "map.svg", "sign.dxf", "logo.svg"}
    assert len(fairline.Drawing("map.svg").paths) >= 8


def test_the_readmes_example_runs():
    assert run_examples("python", lambda code: exec(code, {}), "README.md") == {"pebble.gcode"}


def test_the_vpype_examples_run():
    written = run_examples("sh", lambda code: subprocess.run(["sh", "-ec", code], check=True))
    assert written == {"whale.gcode", "pen-1.hpgl", "pen-2.hpgl"}
