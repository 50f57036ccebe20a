import warnings
from pathlib import Path

import numpy as np
import pytest
from conftest import POINTS

import fairline
from fairline import Curve, Drawing, Layer, contours, smooth

ENDLESS = []
ENDLESS.append(ENDLESS)


def test_an_error_is_a_value_error_with_its_place():
    Path("bad.csv").write_text("x,y\n1,2\n3,four\n5,6\n")
    with pytest.raises(ValueError, match=r"^bad.csv, line 3: ") as caught:
        fairline.convert("bad.csv")
    assert type(caught.value) is fairline.Error
    assert (caught.value.input, caught.value.place, caught.value.line) == ("bad.csv", "line 3", 3)


BAD_INPUT = {
    "point 2: a coordinate is not a finite": lambda: smooth(np.array([(0, 0), (np.nan, 1)])),
    "path 3: point 2: a coordinate": lambda: Drawing([POINTS, [], [(0, 0), (np.inf, 1)]]),
    "point 3: a coordinate": lambda: smooth(np.ma.masked_equal(POINTS, 45)),
    r"point 2: \(1,\) is not like": lambda: smooth([(0, 0), (1,), (2, 2)]),
    "point 2: .*'a'": lambda: smooth([(0, 0), (1, "a")]),
    "column_stack": lambda: Drawing(POINTS.T),
    r"not \(4,\)": lambda: smooth([1, 2, 3, 4]),
    "numbers, not <U1": lambda: smooth(np.array([["1", "2"]])),
    "no points to draw": lambda: Drawing([]),
    "no points to fit": lambda: smooth(np.empty((0, 2))),
    "1e9": lambda: smooth(POINTS * 1e300),
    "nested": lambda: Drawing(ENDLESS),
    "here are 2": lambda: smooth([POINTS, POINTS]),
    "cannot be mixed": lambda: Drawing(["samples/leaf.csv", POINTS]),
    "text.encode": lambda: Drawing("<svg/>"),
    "empty": lambda: Drawing(b""),
    "a file has its own layers": lambda: Drawing(Layer("a", "samples/leaf.csv")),
    "blurple": lambda: Drawing(Layer("a", POINTS, "blurple")),
    r"shape \(n, 4, 2\)": lambda: Drawing(Curve(POINTS)),
    "from 0 to 1": lambda: smooth(POINTS, tension=2),
    "point 4: tension runs": lambda: smooth(POINTS, tension=[0, 0, 0, 2, 0]),
    "point 2: tension is not finite": lambda: Drawing(Layer("a", POINTS), tension=[0, np.nan, 0, 0, 0]),
    "2 values for 5 points": lambda: smooth(POINTS, tension=[0, 1]),
    "path 2: tension takes 5": lambda: Drawing([POINTS, POINTS], tension=[[0] * 5, [0]]),
    "cannot both be given": lambda: smooth(POINTS, tension=[0] * 5, nu=1),
    "from a column": lambda: Drawing("samples/leaf.csv", tension=[0, 1]),
    "slice an array": lambda: Drawing(POINTS, columns="2,1"),
    "is not a length": lambda: Drawing(POINTS, tolerance="fine"),
    "plot": lambda: Drawing(POINTS, preset="plt"),
    "grbl-pen": lambda: Drawing(POINTS, machine="grbl-pne"),
    "one format": lambda: fairline.convert(POINTS, to=["svg", "dxf"]),
    "names no format": lambda: Drawing(POINTS).save("a.txt"),
    "disagrees": lambda: Drawing(POINTS).save("a.svg", to="dxf"),
    "takes a point": lambda: Drawing(POINTS).nearest("here"),
    r"\(len\(y\), len\(x\)\)": lambda: contours(range(3), range(4), np.zeros((3, 4))),
}


@pytest.mark.parametrize("message", BAD_INPUT)
def test_bad_input_is_named(message):
    with pytest.raises(fairline.Error, match=message):
        BAD_INPUT[message]()
    assert [path.name for path in Path().iterdir()] == ["samples"]


BAD_CALLS = {
    r"did you mean tension\?": lambda: smooth(POINTS, tenson=0.3),
    r"did you mean knife_offset\?": lambda: Drawing(POINTS).write(knife_ofset=1),
    r"fit is not an option of smooth\(\)": lambda: smooth(POINTS, fit="A4"),
    r"tolerance is not an option of sample\(\)": lambda: Drawing(POINTS).sample(tolerance=1),
    "fit takes .* not dict": lambda: Drawing(POINTS, fit={}),
    "only takes": lambda: Drawing(POINTS, only=ENDLESS),
    "not NoneType": lambda: Drawing(None),
    "not int": lambda: Drawing(3),
    "Layer": lambda: Drawing({"sea": POINTS}),
    "not 2 arguments": lambda: contours(POINTS, POINTS),
}


@pytest.mark.parametrize("message", BAD_CALLS)
def test_a_bad_call_is_a_type_error(message):
    with pytest.raises(TypeError, match=message):
        BAD_CALLS[message]()


def test_a_file_that_fails_is_also_an_os_error():
    for call in (lambda: Drawing("missing/a.svg"), lambda: Drawing(POINTS).save("missing/a.svg")):
        with pytest.raises(OSError, match=r"missing/a\.svg: cannot") as caught:
            call()
        assert isinstance(caught.value, fairline.Error)


def test_a_warning_blames_the_callers_line_and_may_be_made_an_error():
    with pytest.warns(fairline.Warning, match="mm across") as caught:
        fairline.convert(POINTS / 100)
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings(action="error"), pytest.raises(fairline.Warning):
        fairline.convert(POINTS / 100)


def test_a_warning_has_its_advice_as_data():
    with pytest.warns(fairline.Warning, match="negative") as caught:
        fairline.convert(POINTS - 500, to="gcode")
    assert caught[0].message.advice == [("origin", "bottom-left")]


def test_pens_are_a_count_or_colours():
    layers = [Layer("sea", [POINTS], colour="navy"), Layer("sun", [POINTS + 5], colour="orange")]
    for pens, labels in [(1, ['"1 ']), (["red", "blue"], ['"1 red"', '"2 blue"'])]:
        svg = str(fairline.convert(layers, pens=pens, hatch=(2, 0, 90), zigzag=True, closed=True))
        assert svg.count("label=") == len(labels) and all(label in svg for label in labels)


def test_there_are_options_to_try():
    """Without any, pytest would skip the test below."""
    assert len(fairline._native.flags("Drawing")) > 30


@pytest.mark.filterwarnings("ignore::fairline.Warning")
@pytest.mark.parametrize("preset", ["smooth", "plot", "cut"])
@pytest.mark.parametrize("flag", fairline._native.flags("Drawing"), ids=lambda flag: flag.name)
def test_every_option_gives_a_file_or_an_error_for_extreme_values(flag, preset):
    # An error passes below, so it has to be the value that causes it.
    assert fairline.convert(POINTS, preset=preset, to="dxf")
    for value in (True, -1, 0, 1e300, np.nan, "", "é", [], [[0, 0], [np.inf]]):
        try:
            assert fairline.convert(POINTS, preset=preset, **{"to": "dxf", flag.name: value})
        except fairline.Error as error:
            assert str(error)
        except TypeError as error:
            assert flag.name in ("machine", "edits") and "a path" in str(error)
