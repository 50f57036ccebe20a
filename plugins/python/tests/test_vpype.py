import subprocess
from pathlib import Path

import click
import numpy as np
import pytest
import vpype
from conftest import distances
from numpy.testing import assert_allclose, assert_array_equal
from vpype_cli import execute

import fairline
from fairline import Drawing

MM = 96 / 25.4
PAGE = (
    "rect 10mm 20mm 50mm 30mm name -l1 frame color -l1 red "
    "circle -l2 100mm 100mm 20mm color -l2 blue pagesize a4"
)


def in_millimetres(line):
    return np.column_stack([line.real, line.imag]) / MM


def test_fair_smooths_the_chosen_layers_and_keeps_the_rest():
    before = execute("read samples/whale.svg")
    after = execute("read samples/whale.svg fair -l1 --tolerance 0.3mm")
    assert after.metadata == before.metadata
    assert after.layers[1].metadata == before.layers[1].metadata
    assert_array_equal(np.concatenate(after.layers[2].lines), np.concatenate(before.layers[2].lines))
    strayed = []
    for rough, smooth in zip(before.layers[1], after.layers[1], strict=True):
        strayed.append(distances(in_millimetres(rough), in_millimetres(smooth)).max())
        assert rough[0] != rough[-1] or smooth[0] == smooth[-1]
    assert 0.1 < max(strayed) <= 0.31


def test_fair_passes_through_the_points_and_takes_expressions():
    corners = execute("rect 0 0 30mm 30mm").layers[1][0]
    (loose,) = execute("rect 0 0 30mm 30mm fair").layers[1]
    (tight,) = execute("rect 0 0 30mm 30mm fair --tension %1/2%").layers[1]
    assert distances(in_millimetres(corners), in_millimetres(loose)).max() <= 0.01
    assert loose.real.min() < tight.real.min() < -MM


def test_fair_takes_empty_and_tiny_layers_quietly(caplog):
    document = execute("name -l1 empty line -l2 0 0 1 1 line -l2 1 1 1 1 fair")
    assert_allclose(document.layers[2].lines, [[0, 1 + 1j], [1 + 1j, 1 + 1j]], atol=0.01)
    assert not caplog.records


@pytest.mark.parametrize("extension", ["svg", "json"])
def test_fairwrite_keeps_layers_colours_place_and_corners(extension):
    execute(f"{PAGE} fairwrite a.{extension}")
    frame, circle = Drawing(f"a.{extension}", curve="linear").paths
    assert [(path.layer, path.colour, path.closed) for path in (frame, circle)] == [
        ("frame", "#ff0000", True),
        ("2", "#0000ff", True),
    ]
    assert_allclose(Drawing(frame).bounds, (10, 247, 60, 277), atol=0.01)
    assert_allclose(Drawing(circle).bounds, (80, 177, 120, 217), atol=0.06)
    assert len(frame.cubics) == 4
    assert len(circle.cubics) <= 8


def test_vpype_reads_back_what_fairwrite_wrote():
    before, after = execute(f"{PAGE} fairwrite a.svg"), execute("read a.svg")
    assert_allclose(after.page_size, before.page_size, atol=0.01)
    assert_allclose(after.bounds(), before.bounds(), atol=0.06 * MM)


def test_fairwrite_writes_arcs_for_a_machine():
    execute(f"{PAGE} fairwrite --tolerance 0.1mm --machine grbl-servo --only 2 --no-join a.gcode")
    words = [line.split()[0] for line in Path("a.gcode").read_text().splitlines() if line]
    assert 1 <= words.count("G2") + words.count("G3") <= 24
    assert "M3" in words


def test_fairwrite_takes_another_curve_and_a_preset(capfdbinary):
    document = execute(f"{PAGE} fairwrite --curve linear --preset cut -")
    printed = capfdbinary.readouterr().out
    assert b"G1 X" in printed
    assert printed == fairline.convert(document, curve="linear", preset="cut")
    execute(f"{PAGE} fairwrite --spacing uniform --to json a.txt")
    assert b"segments" in Path("a.txt").read_bytes()
    assert Path("a.txt").read_bytes() == fairline.convert(document, spacing="uniform", to="json")


def test_lines_without_a_page_lie_against_the_axes_the_right_way_up():
    lines = vpype.LineCollection([[-96 + 96j, 96 + 192j]])
    for source in (lines, vpype.Document(lines)):
        assert_allclose(Drawing(source).paths[0].cubics[0, [0, 3]], [(0, 25.4), (50.8, 0)])
    with pytest.raises(fairline.Error, match="own unit"):
        Drawing(lines, y_down=True)
    with pytest.raises(fairline.Error, match="one Document"):
        Drawing([lines])


def test_layers_of_one_name_stay_apart():
    drawing = Drawing(execute(f"{PAGE} name -l2 frame"))
    assert [path.layer for path in drawing.paths] == ["frame", "frame 2"]


@pytest.mark.parametrize("pipeline", [f"{PAGE} lmove 2 5 name -l5 sun", "rect -l3 -- -5mm 20mm 50mm 30mm"])
def test_a_document_comes_back_as_it_went_in(pipeline):
    before = execute(pipeline)
    after = Drawing(before, curve="linear").to_vpype()
    assert after.page_size == pytest.approx(before.page_size)
    assert after.layers.keys() == before.layers.keys()
    for number, lines in before.layers.items():
        assert after.layers[number].metadata == lines.metadata
        assert_allclose(after.layers[number].lines, lines.lines, atol=1e-9)


def test_a_drawing_lies_where_vpype_reads_its_svg():
    drawing = Drawing("samples/whale.svg", tolerance=0.3, fit="A4", margin=10, origin="centre")
    drawing.save("a.svg")
    own, read = drawing.to_vpype(), execute("read a.svg")
    assert_allclose(own.page_size, read.page_size, atol=0.01)
    assert_allclose(own.bounds(), read.bounds(), atol=0.02 * MM)
    assert_allclose(own.layers[1][0][0], read.layers[1][0][0], atol=0.01)
    assert own.length() == pytest.approx(read.length(), rel=1e-3)


def test_each_colour_of_a_layer_gets_its_own_and_no_page_is_made_up():
    lines = [fairline.Layer("a", [(5, y), (30.4, y)], colour) for y, colour in ((0, "red"), (25.4, "blue"))]
    document = Drawing(lines).to_vpype()
    assert document.page_size is None
    assert [layer.property("vp_color").as_rgb_hex() for layer in document.layers.values()] == [
        "#ff0000",
        "#0000ff",
    ]
    assert_allclose([layer[0] for layer in document.layers.values()], [[96j, 96 + 96j], [0, 96]], atol=1e-9)


def test_warnings_are_logged(caplog):
    execute("line 0 0 1 1 fairwrite a.dxf")
    assert [record.levelname for record in caplog.records if "mm across" in record.message] == ["WARNING"]


@pytest.mark.parametrize(
    ("pipeline", "message"),
    [
        (f"{PAGE} fair --tolerance 0.3", "write 0.3mm or 0.3px"),
        (f"{PAGE} fairwrite --tension 3 a.svg", "from 0 to 1"),
        (f"{PAGE} fairwrite a.png", "names no format"),
        ("fairwrite a.svg", "no points"),
    ],
)
def test_a_fault_stops_the_pipeline_with_a_message(pipeline, message):
    with pytest.raises(click.ClickException, match=message):
        execute(pipeline)
    assert not list(Path().glob("a.*"))


def test_the_help_shows_the_flags():
    assert b"--knife-offset LENGTH" in subprocess.check_output(["vpype", "fairwrite", "--help"])
