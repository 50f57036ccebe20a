import numpy as np
import pytest
from conftest import POINTS
from numpy.testing import assert_allclose, assert_array_equal

import fairline
from fairline import Curve, Drawing


@pytest.mark.parametrize(
    ("source", "options"),
    [
        ("samples/leaf.csv", {}),
        ("samples/helix.csv", {}),
        (POINTS, {"closed": True, "tension": [1, 0, 1, 1, 0.5]}),
        (POINTS, {"ends": "rest"}),
    ],
)
def test_lengths_and_places_are_the_librarys(source, options):
    drawing = Drawing(source, **options)
    assert sum(curve.length for curve in drawing.paths) == pytest.approx(drawing.stats()["drawn_length"])
    for curve, expected in zip(drawing.paths, drawing.sample(count=41), strict=True):
        found = curve.at(np.linspace(0, curve.length, 41))
        assert_array_equal(found.segment, expected.segment)
        for field in ("points", "tangents", "curvature", "t"):
            assert_allclose(getattr(found, field), getattr(expected, field), atol=1e-6)


def test_a_cusp_has_its_exact_length():
    # The speed of (t², t³) is |t|√(4 + 9t²). Here t runs from -1 to 2.
    curve = Curve([[(1, -1), (-1, 2), (0, -4), (4, 8)]])
    before, after = (13**1.5 - 8) / 27, (40**1.5 - 8) / 27
    assert curve.length == pytest.approx(before + after, rel=1e-9)
    assert_allclose(curve.at([before, 2 * before]).points, [(0, 0), (1, 1)], atol=1e-8)
    assert len(curve.at(1)) == 1
    assert len(curve.at([])) == 0


def test_a_dot_has_no_length_and_no_direction():
    dot = Curve(np.full((1, 4, 2), 7.0))
    assert dot.length == Curve(np.empty((0, 4, 2))).length == 0
    assert_array_equal([dot.at(0).points, dot.at(0).tangents], [[(7, 7)], [(0, 0)]])


@pytest.mark.parametrize(
    ("distances", "message"),
    [
        (-1, "distance 1: -1 is not"),
        ([0, 51], "distance 2: .* length of 50"),
        (np.nan, "nan"),
        ("a", "takes"),
    ],
)
def test_a_distance_off_the_curve_is_refused(distances, message):
    with pytest.raises(fairline.Error, match=message):
        Curve(fairline.smooth([(0, 0), (30, 40)])).at(distances)
