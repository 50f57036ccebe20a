import numpy as np
import pytest
import shapely
from conftest import POINTS
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from numpy.testing import assert_allclose, assert_array_equal

import fairline
from fairline import Drawing, Layer

MOVE, LINE, CURVE3, CURVE4, CLOSE = Path.MOVETO, Path.LINETO, Path.CURVE3, Path.CURVE4, Path.CLOSEPOLY


def test_the_exact_cubics_go_out_and_come_back():
    drawing = Drawing([POINTS[:3], np.vstack([POINTS[:3], POINTS[:1]]) + 50])
    path = drawing.to_matplotlib()
    assert path.codes.tolist() == [MOVE, *[CURVE4] * 6, MOVE, *[CURVE4] * 9, CLOSE]
    assert_allclose(path.get_extents().extents, drawing.bounds)
    assert Drawing(path).write(to="json") == drawing.write(to="json")


def test_a_filled_patch_shows_a_hole_that_ran_like_its_outline():
    frame = shapely.Polygon(shapely.box(0, 0, 100, 100).exterior, [shapely.box(30, 30, 70, 70).exterior])
    figure = Figure((1, 1), dpi=100)
    figure.add_artist(
        PathPatch(Drawing(frame, curve="linear").to_matplotlib(), color="black", transform=None)
    )
    pixels, _ = FigureCanvasAgg(figure).print_to_buffer()
    assert np.frombuffer(pixels, np.uint8).reshape(100, 100, 4)[50, [15, 50], 0].tolist() == [0, 255]


def test_a_space_curve_is_seen_from_above():
    drawing = Drawing("samples/helix.csv")
    with pytest.warns(fairline.Warning, match="top view"):
        assert_allclose(drawing.to_matplotlib().get_extents().extents, drawing.bounds)


@pytest.mark.parametrize("text", ["Hog 8", "HILL"])
def test_text_keeps_its_curves_and_its_corners(text):
    path = TextPath((5, 20), text, size=30)
    curves = Drawing(Layer("title", path, "red")).paths
    assert {(curve.closed, curve.layer, curve.colour) for curve in curves} == {(True, "title", "#ff0000")}
    pieces = [
        piece for piece, code in path.iter_bezier(simplify=False) if np.ptp(piece.control_points, 0).any()
    ]
    middles = np.array([1, 3, 3, 1]) / 8 @ np.concatenate([curve.cubics for curve in curves])
    assert_allclose(middles, [piece(0.5) for piece in pieces], atol=1e-9)


def test_straight_lines_are_points_and_a_gap_parts_them():
    assert_array_equal(fairline.smooth(Path(POINTS)), fairline.smooth(POINTS))
    parted = Path(np.vstack([POINTS, [(np.nan, 0)], POINTS + 9]))
    assert fairline.convert(parted) == fairline.convert([POINTS, POINTS + 9])


def test_a_polygon_is_closed_whatever_its_last_vertex_and_warns_of_its_corners():
    triangle = Path([(0, 0), (40, 0), (0, 30), (np.nan, 99), (0, -30)], [MOVE, LINE, LINE, CLOSE, LINE])
    assert [curve.length for curve in Drawing(triangle, curve="linear").paths] == pytest.approx([120, 30])
    with pytest.warns(fairline.Warning, match="smoothing moves a straight line"):
        Drawing(triangle)


@pytest.mark.parametrize(
    ("path", "message"),
    [
        (Path(POINTS[:3], [MOVE, CURVE4, CURVE4]), "path 1: vertex 2: the code 4"),
        (Path(POINTS[:2], [MOVE, 9]), "vertex 2: the code 9"),
        (Path([(0, 0), (np.inf, 0), (9, 9)], [MOVE, CURVE3, CURVE3]), "point 2: a coordinate"),
        (Path(np.empty((0, 2))), "no points"),
    ],
)
def test_a_broken_path_is_refused(path, message):
    with pytest.raises(fairline.Error, match=message):
        Drawing(path)
