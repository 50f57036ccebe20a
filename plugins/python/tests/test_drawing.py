import csv
import io
import json
import multiprocessing
import subprocess
import sys
import threading
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from conftest import POINTS, command, distances
from numpy.testing import assert_allclose, assert_array_equal

import fairline
from fairline import Curve, Drawing, Layer

WHALE = "samples/whale.svg"


@pytest.mark.filterwarnings("ignore:the drawing is upright")
@pytest.mark.parametrize("to", ["svg", "dxf", "gcode", "hpgl", "json"])
def test_convert_gives_the_commands_bytes(to):
    expected = command(WHALE, "--to", to, "--tolerance", "0.3mm", "--fit", "A4")
    assert fairline.convert(Path(WHALE), to=to, tolerance="0.3mm", fit="A4") == expected
    assert fairline.convert(Path(WHALE).read_bytes(), to=to, tolerance=0.3, fit=(210, 297)) == expected


@pytest.mark.filterwarnings("ignore::fairline.Warning")
@pytest.mark.parametrize("to", ["svg", "dxf", "gcode", "hpgl", "json"])
@pytest.mark.parametrize("preset", ["plot", "cut"])
def test_plot_and_cut_give_the_commands_bytes(preset, to):
    expected = command(preset, WHALE, "--to", to, "--tolerance", "0.3mm", "--fit", "A4")
    assert fairline.convert(WHALE, preset=preset, to=to, tolerance="0.3mm", fit="A4") == expected


@pytest.mark.filterwarnings("ignore::fairline.Warning")
@pytest.mark.parametrize(
    ("arguments", "options"),
    [
        ("plot", {"preset": "plot"}),
        ("cut --kerf 0.2 --no-weld", {"preset": "cut", "kerf": 0.2, "weld": False}),
        ("--machine samples/laser.toml --to gcode", {"machine": Path("samples/laser.toml"), "to": "gcode"}),
        ("--from svg --to dxf --dxf-version 12", {"from_": "svg", "to": "dxf", "dxf_version": 12}),
    ],
)
def test_presets_and_options_are_the_commands(arguments, options):
    expected = command(*arguments.split(), "samples/coaster.svg")
    assert fairline.convert("samples/coaster.svg", **options) == expected


def test_several_files_become_layers():
    with open(WHALE, "rb") as file:
        assert fairline.convert(file) == command(WHALE)
    files = ["samples/leaf.csv", "samples/uneven.csv"]
    assert fairline.convert(files) == command(*files)


def test_edits_are_a_file_or_its_text():
    leaf, edits = "samples/leaf.csv", Path("samples/leaf-edits.json")
    edited = command(leaf, "--edits", edits)
    assert edited != command(leaf)
    for given in (edits, str(edits), edits.read_text()):
        assert fairline.convert(leaf, edits=given) == edited


def test_outputs_take_options_for_one_call():
    drawing = Drawing(WHALE, tolerance=0.5)
    drawing.save("a.gcode", machine="grbl-servo", tolerance=1)
    drawing.save(Path("a.dxf"))
    assert Path("a.gcode").read_bytes() == command(
        WHALE, "--to=gcode", "--machine=grbl-servo", "--tolerance=1"
    )
    assert Path("a.dxf").read_bytes() == command(WHALE, "--to=dxf", "--tolerance=0.5")
    figures = json.loads(
        command(WHALE, "--tolerance=0.5", "-o", "b.gcode", "--stats=json", "--preview=b.svg")
    )
    assert drawing.stats(to="gcode") | {"input": WHALE, "units": "mm"} == figures
    assert drawing.preview(to="gcode") == Path("b.svg").read_bytes()


def test_a_name_with_braces_makes_a_file_for_each_layer():
    Drawing([Layer("a/b", POINTS), Layer("c", POINTS + 5)]).save("pen-{layer}.json")
    layers = {file.name: [path.layer for path in Drawing(file).paths] for file in Path().glob("pen-*")}
    assert sorted(layers.values()) == [["a/b"], ["c"]]
    assert layers["pen-c.json"] == ["c"]


def test_a_drawing_keeps_its_own_copy():
    points, tension = POINTS.copy(), np.full(5, 0.5)
    drawing = Drawing(points, tension=tension)
    before = drawing.write()
    assert b"<path" in before
    points[0], tension[:] = 0, 0
    assert drawing.write(scale=1) == before


def test_layers_keep_their_names_colours_and_exact_curves():
    name, points = 'a "sea" <ö>', POINTS / 3
    tension = [np.linspace(0, 1, 5), [], np.zeros(5)]
    paths = Drawing([Layer(name, [points, []], "navy"), points[::-1]], tension=tension).paths
    assert [(path.layer, path.colour) for path in paths] == [(name, "#000080"), ("drawing", None)]
    assert_array_equal(paths[0].cubics, fairline.smooth(points, tension=tension[0]))
    flat = Drawing(np.stack([points, points[::-1]]), tension=np.concatenate(tension)).paths
    assert_array_equal([path.cubics for path in flat], [path.cubics for path in paths])


def test_finished_curves_are_kept():
    drawing = Drawing(WHALE, tolerance=0.5)
    assert b"segments" in drawing.write(to="json")
    assert Drawing(drawing.paths).write(to="json") == drawing.write(to="json")
    cubics = fairline.smooth(POINTS, tension=0.7)
    assert_array_equal(Drawing(Curve(cubics)).paths[0].cubics, cubics)
    with pytest.warns(fairline.Warning, match=r"Curve\(cubics\)"):
        Drawing(cubics)


def test_geometries_are_in_plane_coordinates():
    ring = shapely.box(0, 0, 30, 20).difference(shapely.box(5, 5, 10, 10))
    shapes = shapely.GeometryCollection([shapely.MultiPolygon([ring]), shapely.Polygon()])
    drawing = Drawing([shapes, shapely.MultiLineString([[(0, 0), (3, 4)]])], curve="linear")
    assert [path.closed for path in drawing.paths] == [True, True, False]
    assert drawing.stats()["drawn_length"] == pytest.approx(125)
    with pytest.warns(fairline.Warning, match="points are left out"):
        assert len(Drawing([ring, shapely.Point(1, 2)], curve="linear").paths) == 2


def test_features_give_layers_and_degrees_are_projected():
    class Frame:
        @property
        def __geo_interface__(self):
            line = {"type": "LineString", "coordinates": [(0, 0), (3, 0)]}
            feature = {"type": "Feature", "geometry": line, "properties": {"layer": 7, "stroke": "red"}}
            return {"type": "FeatureCollection", "features": [feature]}

    class Degrees(Frame):
        crs = type("Crs", (), {"is_geographic": True})

    assert [(path.layer, path.colour) for path in Drawing(Frame()).paths] == [("7", "#ff0000")]
    for source in (Degrees(), Frame().__geo_interface__):
        with pytest.warns(fairline.Warning, match="Mercator"):
            assert Drawing(source).bounds[2] == pytest.approx(3 * 111_195, rel=1e-4)


def test_units_and_axes_apply_to_arrays():
    for source in ([(0, 0), (96, 192)], Layer("a", [0j, 96 + 192j])):
        assert_allclose(Drawing(source, units="px", y_down=True).bounds, (0, -50.8, 25.4, 0), atol=1e-9)


def columns(table, *names):
    rows = csv.DictReader(io.StringIO(table.decode()))
    return [[float(row[name]) for name in names] for row in rows]


@pytest.mark.parametrize(("file", "axes"), [("samples/leaf.csv", "xy"), ("samples/helix.csv", "xyz")])
def test_queries_answer_as_the_commands_do(file, axes):
    def table(at):
        return np.column_stack(
            [at.points, at.tangents, at.curvature, at.parameter, at.path, at.segment, at.t]
        )

    names = [*axes, *(f"t{axis}" for axis in axes), "curvature", "parameter", "path", "segment", "t"]
    drawing = Drawing(file)
    samples = np.vstack([table(at) for at in drawing.sample(step="2cm")])
    assert_array_equal(samples, columns(command("sample", file, "--step=2cm"), *names))
    printed = command("nearest", file, "--point=40,25", "--point=0,90")
    nearest = drawing.nearest([(40, 25), (0, 90)])
    assert_array_equal(
        np.column_stack([table(nearest), nearest.distance]), columns(printed, *names, "distance")
    )
    for one in ((40, 25), 40 + 25j):
        assert_array_equal(table(drawing.nearest(one)), table(nearest)[:1])


def test_lines_are_within_the_accuracy():
    drawing = Drawing(POINTS, closed=True)
    (coarse,), (fine,) = drawing.lines(accuracy=0.2), drawing.lines()
    exact = drawing.sample(count=500)[0].points
    assert distances(exact, fine).max() <= 0.01 < distances(exact, coarse).max() <= 0.2
    assert_array_equal(fine[0], fine[-1])


def test_contours_come_from_files_sites_and_grids():
    expected = command("contour", "samples/island.csv", "--interval=2", "--to=dxf")
    assert fairline.contours("samples/island.csv", interval=2).write(to="dxf") == expected
    x, y = np.linspace(0, 40, 9), np.linspace(0, 30, 7)
    east, north = np.meshgrid(x, y)
    z = (east - 22) ** 2 + (north - 14) ** 2
    for heights in ((x, y, z), (east, north, z), (np.dstack([east, north, z]).reshape(-1, 3),)):
        drawing = fairline.contours(*heights, levels=np.array([100]))
        assert [(path.closed, path.level) for path in drawing.paths] == [(True, 100)]
        assert_allclose(drawing.bounds, (12, 4, 32, 24), atol=0.02)


def test_a_notebook_gets_the_lines_alone():
    line = '<polyline points="5,5 20,30 40,5" stroke="red" fill="none"/>'
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="50" height="50"><script>1</script>{line}</svg>'
    drawing = Drawing(svg.encode(), curve="nu")
    tags = [element.tag.rpartition("}")[2] for element in ElementTree.fromstring(drawing._repr_svg_()).iter()]
    assert "path" in tags
    assert "script" not in tags
    assert repr(drawing).startswith("<fairline.Drawing: 1 path, 9.26 × ")


def test_a_notebook_shows_a_drawing_for_a_knife():
    drawing = Drawing(POINTS, curve="linear", machine="grbl-knife", knife_offset=0.3, overcut=1, frame=True)
    assert "<path" in drawing._repr_svg_()


def test_help_lists_every_flag_of_the_command():
    assert "    knife_offset=LENGTH\n" in Drawing.__doc__
    assert "    from_=" in fairline.convert.__doc__
    assert "    levels=" in fairline.contours.__doc__
    assert "    levels=" not in Drawing.__doc__


def test_the_command_has_its_version_and_exit_codes():
    assert command("--version").split() == [b"fairline", fairline.__version__.encode()]
    for arguments, code in ((["missing.csv"], 1), (["--tenson"], 2)):
        run = subprocess.run([sys.executable, "-m", "fairline", *arguments], capture_output=True)
        assert (run.returncode, run.stderr[:6]) == (code, b"error:")


def test_the_command_installs_a_launcher_for_inkscape():
    command("inkscape", "install", "--dir", "extensions")
    assert subprocess.check_output(["extensions/fairline/fairline", WHALE]) == command(WHALE)


@pytest.mark.parametrize("call", [fairline.smooth, Drawing])
def test_other_threads_run_during_a_fit(call):
    """This thread can see the other inside a call to Rust only if that call let go of the lock."""
    inside = []

    def note(frame, event, function):
        if event.startswith("c_") and function.__name__ in ("smooth", "of_strokes"):
            inside.append(event == "c_call")

    def fit():
        sys.setprofile(note)
        for _ in range(50):
            if not seen.is_set():
                call(walk)

    walk, seen = np.random.default_rng(1).normal(size=(50_000, 2)).cumsum(axis=0), threading.Event()
    thread, interval = threading.Thread(target=fit), sys.getswitchinterval()
    # Python then never takes the lock from a thread.
    sys.setswitchinterval(1000)
    try:
        thread.start()
        while thread.is_alive():
            thread.join(0.001)
            if inside and inside[-1]:
                seen.set()
    finally:
        sys.setswitchinterval(interval)
    assert seen.is_set()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.skipif(sys.platform != "linux", reason="forks")
def test_a_forked_process_can_work():
    expected = fairline.convert(WHALE)
    assert expected == command(WHALE)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(fairline.convert, [WHALE]).get(120) == expected
        with pytest.raises(fairline.Error) as caught:
            pool.apply_async(fairline.convert, [b"x,y\n1,2\n3,four\n5,6\n"]).get(120)
    assert caught.value.line == 3
