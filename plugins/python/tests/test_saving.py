"""Open files and pickles."""

import codecs
import copy
import io
import multiprocessing
import pickle
import shutil
import tempfile
from pathlib import Path

import numpy as np
import pytest
import shapely
import vpype
from conftest import HILL, POINTS
from PIL import Image

import fairline
from fairline import Drawing, Layer

LAYER = Layer("größe", POINTS)


@pytest.mark.parametrize("to", ["svg", "dxf", "gcode", "json"])
@pytest.mark.parametrize(
    "how",
    [{"mode": "wb"}, {"mode": "wb", "buffering": 0}, {"mode": "w", "encoding": "latin-1", "newline": "\r\n"}],
)
def test_an_open_file_gets_the_format_of_its_name_and_stays_open(to, how):
    with open(f"a.{to}", **how) as file:
        Drawing(LAYER).save(file)
        assert not file.closed
    assert Path(f"a.{to}").read_bytes() == fairline.convert(LAYER, to=to)


@pytest.mark.parametrize(
    "opener",
    [
        io.BytesIO,
        io.StringIO,
        tempfile.TemporaryFile,
        lambda: tempfile.NamedTemporaryFile("w+", encoding="utf-8"),  # noqa: SIM115
        lambda: tempfile.SpooledTemporaryFile(mode="w+", encoding="utf-8"),  # noqa: SIM115
        lambda: codecs.getwriter("utf-8")(io.BytesIO()),
    ],
)
@pytest.mark.parametrize(("preset", "to"), [("smooth", None), ("plot", None), ("smooth", "dxf")])
def test_a_file_without_a_name_gets_what_write_gives(opener, preset, to):
    drawing = Drawing(LAYER, preset=preset)
    with opener() as file:
        drawing.save(file, to=to)
        file.seek(0)
        content = file.read()
    assert (content if isinstance(content, bytes) else content.encode()) == drawing.write(to=to)


def test_text_that_was_written_before_stays_before():
    with open("a.gcode", "w") as file:
        file.write("(first)\n")
        Drawing(POINTS).save(file)
        file.write("(last)\n")
    assert Path("a.gcode").read_bytes() == b"(first)\n" + fairline.convert(POINTS, to="gcode") + b"(last)\n"


def test_a_file_that_takes_a_little_at_a_time_gets_all():
    class Port(io.RawIOBase):
        taken = b""

        def write(self, content):
            self.taken += bytes(content[:7])
            return len(content[:7])

    Drawing(POINTS).save(port := Port())
    assert port.taken == fairline.convert(POINTS)


def test_a_wrong_open_file_is_refused_before_anything_is_written():
    drawing = Drawing(POINTS)
    for name, to, message in [("a.png", None, "names no format"), ("a.svg", "dxf", "disagrees")]:
        with open(name, "wb") as file, pytest.raises(fairline.Error, match=message):
            drawing.save(file, to=to)
        assert Path(name).read_bytes() == b""
    with open("a.svg") as unwritable:
        for wrong in (file, unwritable):
            with pytest.raises(fairline.FileError, match=r"a\.svg: cannot write"):
                drawing.save(wrong)
    with pytest.raises(TypeError, match="open file, not int"):
        drawing.save(3)


def test_an_svg_in_another_encoding_is_not_garbled_into_text():
    svg = Path("samples/whale.svg").read_text(encoding="utf-8").encode("utf-16")
    with pytest.raises(fairline.Error, match="give a binary file"):
        Drawing(svg).save(io.StringIO())


SOURCES = {
    "file": lambda: Drawing("samples/whale.svg", tolerance=0.3),
    "files of options": lambda: Drawing(
        "samples/leaf.csv", edits="samples/leaf-edits.json", machine=Path("samples/laser.toml")
    ),
    "a profile of one line": lambda: Drawing(POINTS, machine="line.toml"),
    "generator": lambda: Drawing((POINTS + step for step in (0, 9)), tension=np.linspace(0, 1, 10)),
    "polygon": lambda: Drawing(shapely.box(5, 5, 40, 30), preset="cut", curve="linear", kerf=0.2),
    "image": lambda: Drawing(Image.open("samples/logo.png"), fit="A5"),
    "vpype": lambda: Drawing(vpype.LineCollection([POINTS @ [9, 9j]])),
    "contours": lambda: fairline.contours(*HILL, count=3),
}


@pytest.mark.filterwarnings("ignore::fairline.Warning")
@pytest.mark.parametrize("source", SOURCES)
def test_a_pickle_gives_the_same_bytes_without_any_file(source):
    def outputs(drawing):
        return drawing.write(), drawing.write(to="gcode", feed=900), drawing.to_shapely().wkb, repr(drawing)

    Path("line.toml").write_text('extends = "grbl-servo"')
    drawing = SOURCES[source]()
    expected, pickled = outputs(drawing), pickle.dumps(drawing)
    shutil.rmtree("samples")
    Path("line.toml").unlink()
    assert outputs(pickle.loads(pickled)) == outputs(copy.deepcopy(drawing)) == expected


def test_a_pickle_does_not_repeat_the_warnings():
    with pytest.warns(fairline.Warning, match="mm across"):
        drawing = Drawing(POINTS / 100)
    assert pickle.loads(pickle.dumps(drawing)).bounds == drawing.bounds


def test_a_drawing_goes_to_another_process_and_back():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        drawing = pool.apply_async(Drawing, [LAYER], {"closed": True}).get(120)
        assert pool.apply_async(drawing.write).get(120) == fairline.convert(LAYER, closed=True)
