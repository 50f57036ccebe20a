import re
import warnings

import numpy as np
import pytest
import shapely
from conftest import HILL, POINTS
from shapely import GeometryCollection, LineString, MultiLineString, MultiPolygon, Point, Polygon, box

import fairline
from fairline import Drawing, Layer

FRAME = Polygon(box(10, 10, 90, 60).exterior, [box(20, 20, 40, 50).exterior, box(50, 20, 60, 30).exterior])
ISLAND = box(25, 25, 35, 35)
LOOP = LineString(box(70, 20, 80, 30).exterior)

GEOMETRIES = {
    "holes": FRAME,
    "an island in a hole": MultiPolygon([FRAME, ISLAND]),
    "one on another": GeometryCollection([box(0, 0, 50, 50), ISLAND]),
    "neighbours": GeometryCollection([box(0, 0, 50, 50), box(50, 0, 90, 50)]),
    "a line": LineString(POINTS),
    "a closed line": LOOP,
    "lines": MultiLineString([POINTS, LOOP]),
    "a closed line on a polygon": GeometryCollection([FRAME, LOOP]),
    "space": LineString([(0, 0, 1), (30, 5, 9), (9, 40, 2)]),
}


@pytest.mark.parametrize("name", GEOMETRIES)
def test_a_geometry_comes_back_as_it_went_in(name):
    assert Drawing(GEOMETRIES[name], curve="linear").to_shapely().wkt == GEOMETRIES[name].wkt


def test_curves_come_back_within_the_accuracy():
    drawing = Drawing(POINTS[:4], closed=True)
    exact = shapely.points(drawing.sample(count=2000)[0].points)
    fine, coarse = (drawing.to_shapely(accuracy=accuracy).exterior for accuracy in (0.01, 0.5))
    assert fine.distance(exact).max() <= 0.01 < coarse.distance(exact).max() <= 0.5


def test_loops_are_holes_within_their_own_layer():
    rings = [np.array(ring.coords) for ring in (ISLAND.exterior, *FRAME.interiors, FRAME.exterior)]
    assert Drawing(rings, curve="linear").to_shapely().wkt == MultiPolygon([ISLAND, FRAME]).wkt
    apart = Drawing([Layer("a", rings[2]), Layer("b", rings[3])], curve="linear").to_shapely()
    assert [part.area for part in apart.geoms] == [100, 4000]


def test_an_enclave_in_a_file_fills_its_hole():
    lands = GeometryCollection([FRAME, Polygon(FRAME.interiors[0])])
    assert Drawing(lands.wkt.encode(), curve="linear").to_shapely().wkt == lands.wkt


def test_a_loop_in_a_notch_is_no_hole():
    notched = box(0, 0, 60, 60).difference(box(20, 20, 40, 60))
    rings = [np.array(own.exterior.coords) for own in (notched, ISLAND)]
    assert Drawing(rings, curve="linear").to_shapely().equals(notched.union(ISLAND))


def test_a_kerf_and_hatching_keep_the_holes():
    cut = Drawing(FRAME, preset="cut", curve="linear", kerf=2).to_shapely()
    assert cut.hausdorff_distance(FRAME.buffer(1, quad_segs=64)) <= 0.01
    parts = Drawing(FRAME, curve="linear", hatch=5).to_shapely().geoms
    (polygon,) = (part for part in parts if part.geom_type == "Polygon")
    assert polygon.equals(FRAME)
    assert len(parts) > 10


def test_contours_are_lines_and_slices_are_polygons():
    drawing = fairline.contours(*HILL, levels=[6, 8])
    assert drawing.to_shapely().geom_type == "MultiLineString"
    assert {part.geom_type for part in drawing.to_shapely(slices=True).geoms} == {"Polygon"}


def test_a_dot_is_a_point():
    assert Drawing([[(5, 5)], [(50, 5)]]).to_shapely().equals(Point(5, 5).union(Point(50, 5)))


def test_a_polygon_that_crosses_itself_is_announced():
    with pytest.warns(fairline.Warning, match=r"path 2: .* not valid \(.*Self-intersection"):
        Drawing([POINTS, [(0, 0), (40, 30), (40, 0), (0, 30), (0, 0)]]).to_shapely()


def said(source, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        Drawing(source, **options)
    return [warning.message for warning in caught]


@pytest.mark.parametrize("preset", ["smooth", "plot", "cut"])
def test_rounding_corners_unasked_gets_an_svgs_warning(preset):
    root = "xmlns='http://www.w3.org/2000/svg' width='100mm' height='100mm' viewBox='0 0 100 100'"
    (of_svg,) = said(f"<svg {root}><polygon points='80,60 80,40 20,40 20,60'/></svg>".encode())
    (own,) = said([POINTS[:2], Layer("lid", box(20, 40, 80, 60))], preset=preset)
    assert re.search("smoothing moves a straight line by .* mm", str(of_svg))[0] in str(own)
    assert (own.place, own.advice) == ("path 2", [("corners", "45"), ("curve", "linear")])


def test_asking_for_a_curve_ends_the_warning_and_changes_nothing():
    asked = [
        {"curve": "nu"},
        {"curve": "linear"},
        {"corners": 45},
        {"tolerance": 0.1},
        {"tension": [0.5] * 5},
    ]
    assert [said(ISLAND, **options) for options in asked] == [[]] * len(asked)
    assert said(Point(50, 50).buffer(40)) == said(LineString(POINTS)) == []
    with pytest.warns(fairline.Warning, match="smoothing moves"):
        assert fairline.convert(ISLAND) == fairline.convert(np.array(ISLAND.exterior.coords))


@pytest.mark.filterwarnings("ignore::fairline.Warning")
@pytest.mark.parametrize(
    "options",
    [
        {"units": "px", "y_down": True, "to": "dxf"},
        {"preset": "cut", "kerf": 0.2, "tolerance": 0.1},
        {"tension": np.linspace(0, 1, 15), "to": "json"},
        {"from_": "wkt", "encoding": "utf-16", "page": 2},
    ],
)
def test_a_polygon_gives_the_bytes_of_its_rings(options):
    rings = [np.array(ring.coords) for ring in shapely.get_rings(FRAME)]
    assert fairline.convert(FRAME, **options) == fairline.convert(rings, **options)
