import os
import shutil
import subprocess
import sysconfig
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[3]
POINTS = np.array([(10.0, 10), (50, 15), (45, 40), (15, 35), (20, 22)])
HILL = ([0, 20, 40], [0, 20, 40], [[0, 1, 0], [1, 9, 1], [0, 1, 0]])


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """An empty working folder but for the samples, with this environment's commands at hand."""
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)
    monkeypatch.setenv("MPLBACKEND", "Agg")
    return tmp_path


def command(*arguments):
    """What the command prints. That has to be something, or it would agree with any empty result."""
    printed = subprocess.run(["fairline", *arguments], capture_output=True, check=True).stdout
    assert printed
    return printed


def distances(points, polyline):
    """From each point to the polyline."""
    starts, edges = polyline[:-1], np.diff(polyline, axis=0)
    offsets = points[:, None] - starts
    along = np.clip((offsets * edges).sum(-1) / (edges * edges).sum(-1), 0, 1)
    return np.linalg.norm(offsets - along[..., None] * edges, axis=-1).min(axis=1)
