import io

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image, ImageDraw
from PIL.TiffImagePlugin import IFDRational

import fairline
from fairline import Drawing

ORIENTATION = 0x112


def picture():
    """A black block near the top left, which is from 20,50 to 60,90 at a pixel to the millimetre."""
    image = Image.new("RGB", (160, 100), "white")
    ImageDraw.Draw(image).rectangle((20, 10, 59, 49), "black")
    return image


def assert_is_the_block(source, **options):
    drawing = Drawing(source, dpi=25.4, **options)
    assert len(drawing.paths) == 1
    assert_allclose([drawing.bounds, drawing.page], [(20, 50, 60, 90), (0, 0, 160, 100)], atol=0.2)


def saved(image, kind, **how):
    file = io.BytesIO()
    image.save(file, kind, **how)
    return file.getvalue()


@pytest.mark.parametrize("mode", ["1", "L", "LA", "P", "RGB", "RGBA", "CMYK", "YCbCr", "HSV", "I", "F"])
def test_an_image_of_any_mode_is_traced(mode):
    assert_is_the_block(picture().convert(mode))


@pytest.mark.filterwarnings("ignore::fairline.Warning")
def test_an_image_gives_the_bytes_of_its_file():
    with Image.open("samples/logo.png") as logo:
        assert fairline.convert(logo, to="dxf") == fairline.convert("samples/logo.png", to="dxf")


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF"])
@pytest.mark.parametrize("orientation", [1, 2, 6])
def test_an_image_keeps_its_dpi_and_orientation(kind, orientation):
    exif = Image.Exif()
    exif[ORIENTATION] = orientation
    content = saved(picture(), kind, dpi=(127, 127), exif=exif)
    own, of_file = Drawing(Image.open(io.BytesIO(content))), Drawing(content)
    assert_allclose(own.page, (0, 0, 20, 32) if orientation == 6 else (0, 0, 32, 20))
    assert_allclose(own.bounds, of_file.bounds, atol=0.05)


def test_a_cameras_dpi_is_doubted_and_so_is_a_missing_one():
    exif = Image.Exif()
    exif[0x8769] = {0x829A: IFDRational(1, 100)}
    with pytest.warns(fairline.Warning, match="300 dpi is only nominal"):
        Drawing(Image.open(io.BytesIO(saved(picture(), "JPEG", dpi=(300, 300), exif=exif))))
    for source in (picture(), np.asarray(picture())):
        with pytest.warns(fairline.Warning, match="states no size"):
            Drawing(source)


ARRAYS = {
    "rgb": lambda rgb: rgb,
    "bgr": lambda rgb: rgb[..., ::-1],
    "fortran": np.asfortranarray,
    "floats": lambda rgb: np.maximum(rgb, 9).astype("f4") / 255,
    "alpha": lambda rgb: np.dstack([0 * rgb, 255 - rgb[..., 0]]),
    "float alpha": lambda rgb: np.dstack([0 * rgb, 1 - rgb[..., 0] / 255]),
    "grey": lambda rgb: rgb[..., 0],
    "one channel": lambda rgb: rgb[..., :1],
    "float grey": lambda rgb: rgb[..., 0] / 300 + 0.01,
    "16 bits": lambda rgb: rgb[..., 0].astype("u2") * 257,
    "integers": lambda rgb: rgb[..., 0].astype(int),
    "mask": lambda rgb: rgb[..., 0] < 128,
    "mask of bytes": lambda rgb: (rgb[..., 0] < 128).astype("u1"),
    "mask of the paper": lambda rgb: rgb[..., 0] > 128,
}


@pytest.mark.filterwarnings("ignore:.* is taken for the ground")
@pytest.mark.parametrize("form", ARRAYS)
def test_an_array_of_pixels_is_traced(form):
    assert_is_the_block(ARRAYS[form](np.asarray(picture())), preset="cut")


def helices():
    turn, number = np.meshgrid(np.linspace(0, 12, 40), np.arange(20))
    return np.dstack([20 * np.cos(turn + number), 20 * np.sin(turn + number), turn + number])


@pytest.mark.parametrize("form", [lambda own: own, lambda own: own + 50, lambda own: own.astype(int)])
def test_space_curves_stay_space_curves(form):
    curves = form(helices())
    assert_array_equal([path.cubics[0, 0] for path in Drawing(curves).paths], curves[:, 0])


@pytest.mark.parametrize(
    "form", [lambda rgb: rgb / 300, lambda rgb: rgb.astype(float), lambda rgb: rgb.astype("u2") * 257]
)
def test_what_could_be_either_is_paths_with_a_warning_until_it_is_settled(form):
    array = form(np.asarray(picture()))
    with pytest.warns(fairline.Warning, match="read as 100 space curves, but may be a picture"):
        doubted = fairline.convert(array, to="json", fit="A4")
    assert fairline.convert(list(array), to="json", fit="A4") == doubted
    assert_is_the_block(array, from_="picture")


def test_a_photo_in_any_range_is_not_paths_in_silence():
    with Image.open("samples/photo.jpg") as photo:
        pixels = np.asarray(photo.resize((40, 30))) + np.random.default_rng(1).normal(size=(30, 40, 3))
    with pytest.warns(fairline.Warning, match="may be a picture"):
        Drawing(pixels - 300)


def test_a_mesh_of_heights_is_never_a_picture():
    east, north = np.meshgrid(np.arange(20), np.arange(20))
    mesh = np.dstack([east, north, east + north]).astype("u1")
    assert [path.level for path in fairline.contours(mesh, levels=[19.5]).paths] == [19.5]


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (helices()[..., 0], {}, "contours draws heights"),
        (helices(), {"from_": "picture"}, "scale or clip"),
        (np.full((20, 20), np.nan), {"from_": "picture"}, "not from nan"),
        (np.zeros((3, 20, 20)), {"from_": "picture"}, r"shape \(3, 20, 20\)"),
        (np.zeros((3, 20, 20), "u1"), {}, "path 1: points are"),
        (Image.new("L", (0, 0)), {}, "no pixels"),
        (Image.open(io.BytesIO(saved(picture(), "BMP")[:999])), {}, "truncated"),
    ],
)
def test_what_is_no_picture_is_refused(source, options, message):
    with pytest.raises(fairline.Error, match=message):
        Drawing(source, **options)
