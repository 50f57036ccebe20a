"""Pillow's images and arrays of pixels, as the PNG files that the library traces."""

import struct
import sys
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._remarks import Error, Warning, warn

# An array with a shorter side is a table or a few paths. So few pixels would hold nothing to trace.
_LEAST_SIDE = 16
# Enough rows and columns to tell pixels from points.
_SAMPLED = 256
# A picture's channels change with this correlation, or this share of its pixels repeat their neighbours.
_LEAST_LIKENESS, _LEAST_FLAT = 0.6, 0.25
# In shades of 255. Arithmetic in float32 leaves a whole shade this far off.
_ROUNDING = 1e-3
# PNG's colour type for each number of channels.
_COLOUR_TYPES = {1: 0, 2: 4, 3: 2, 4: 6}
# Exif's tags for the orientation and the resolution, and for the exposure time, which tells a camera's photo.
_KEPT_TAGS = (0x112, 0x11A, 0x11B, 0x128)
_EXIF_DIRECTORY, _EXPOSURE_TIME = 0x8769, 0x829A


def is_image(source: Any) -> bool:
    """Told without importing Pillow, which is optional."""
    return isinstance(source, getattr(sys.modules.get("PIL.Image"), "Image", ()))


def of_image(image: Any) -> bytes:
    """Keeps what the library would read in the image's file: its resolution and its orientation."""
    try:
        # Pillow turns a TIFF upright as it loads it, and drops that tag.
        image.load()
        if image.mode.startswith(("I", "F")):
            pixels = np.asarray(image)
        else:
            has_alpha = "transparency" in image.info or image.mode.endswith(("A", "a"))
            pixels = np.asarray(image.convert("RGBA" if has_alpha else "RGB"))
        exif = _exif(image)
    except (OSError, ValueError) as error:
        raise Error(f"Pillow cannot give this image's pixels: {error}") from error
    return _png(_samples(pixels), _resolution(image.info.get("dpi")) + exif)


def of_array(array: NDArray[Any], is_stated: bool) -> bytes | None:
    """`None` unless the array is surely a picture, or `from_` has stated that it is one."""
    channels = array.shape[2] if array.ndim == 3 else 1
    is_shaped = array.ndim in (2, 3) and channels in _COLOUR_TYPES and array.dtype.kind in "biuf"
    if is_stated and not is_shaped:
        raise Error(
            f"a picture is numbers of shape (rows, columns), perhaps with up to 4 channels, "
            f"not {array.dtype} of shape {array.shape}"
        )
    if is_stated or (is_shaped and _is_picture(array, channels)):
        return _png(_samples(array), b"")
    if _may_be_picture(array):
        warn(
            Warning(
                f"this array of shape {array.shape} is read as {array[..., 0, 0].size} space curves, but may "
                'be a picture; from_="picture" traces it, and list(array) is paths without this warning'
            )
        )
    return None


def _is_picture(array: NDArray[Any], channels: int) -> bool:
    if array.dtype.kind == "b":
        return True
    if min(array.shape[:2]) < _LEAST_SIDE or channels == 2:
        return False
    if channels == 3:
        # Paths in space have this shape too, but not these values.
        return array.dtype == np.uint8 or (array.dtype.kind == "f" and _are_shades(255.0 * array))
    if array.dtype in (np.uint8, np.uint16) or _are_shades(array) or _is_within(array, 1):
        return True
    raise Error(
        f"an array of shape {array.shape} is no path, and its values are not those of a picture; "
        'from_="picture" traces it, and contours draws heights'
    )


def _may_be_picture(array: NDArray[Any]) -> bool:
    """Whether what could be paths in space has the range of pixels, their flat areas or their shading."""
    if array.ndim < 3 or array.shape[-1] != 3 or array.dtype.kind not in "iuf" or not array.size:
        return False
    rows, columns = array.shape[-3:-1]
    if array.dtype == np.uint8 or min(rows, columns) < _LEAST_SIDE:
        return bool(array.dtype == np.uint8)
    first = array.reshape(-1, rows, columns, 3)[0]
    part = first[:: 1 + rows // _SAMPLED, :: 1 + columns // _SAMPLED].astype(np.float64)
    if _is_within(part, 1) or _are_shades(part):
        return True
    with np.errstate(all="ignore"):
        steps = np.diff(part, axis=1).reshape(-1, 3)
        # Light and shade change all of a picture's channels together.
        return bool(
            np.corrcoef(steps.T).min() > _LEAST_LIKENESS or (steps == 0).all(axis=1).mean() > _LEAST_FLAT
        )


def _is_within(values: NDArray[Any], white: int) -> bool:
    slack = _ROUNDING * white / 255
    return bool(-slack <= values.min() and values.max() <= white + slack)


def _are_shades(values: NDArray[Any]) -> bool:
    return _is_within(values, 255) and bool((np.abs(values - np.round(values)) <= _ROUNDING).all())


def _samples(pixels: NDArray[Any]) -> NDArray[np.uint8]:
    """White is the first of 1, 255 and 65535 that no value exceeds. A mask's True is ink."""
    if not pixels.size:
        raise Error("the picture has no pixels")
    if pixels.dtype.kind == "b":
        return np.where(pixels, np.uint8(0), np.uint8(255)) if pixels.ndim == 2 else pixels * np.uint8(255)
    white = next((white for white in (1, 255, 65535) if _is_within(pixels, white)), None)
    if white is None:
        span = f"{pixels.min():g} to {pixels.max():g}"
        raise Error(f"a picture's values run from 0 to 1, 255 or 65535, not from {span}; scale or clip them")
    if white == 255 and pixels.dtype == np.uint8:
        return pixels
    return np.asarray(np.round(pixels * np.float32(255 / white)), np.uint8)


def _resolution(dpi: Any) -> bytes:
    try:
        across, down = (round(float(side) / 0.0254) for side in np.broadcast_to(dpi, 2))
        return _chunk(b"pHYs", struct.pack(">IIB", across, down, 1))
    except (ArithmeticError, TypeError, ValueError, struct.error):
        # The library then says that the picture states no size.
        return b""


def _exif(image: Any) -> bytes:
    tags = image.getexif()
    kept = type(tags)()
    kept.update({tag: tags[tag] for tag in _KEPT_TAGS if tag in tags})
    if (exposure := tags.get_ifd(_EXIF_DIRECTORY).get(_EXPOSURE_TIME)) is not None:
        kept[_EXIF_DIRECTORY] = {_EXPOSURE_TIME: exposure}
    return _chunk(b"eXIf", kept.tobytes().removeprefix(b"Exif\0\0")) if kept else b""


def _png(samples: NDArray[np.uint8], metadata: bytes) -> bytes:
    height, width, channels = np.atleast_3d(samples).shape
    header = struct.pack(">IIBBBBB", width, height, 8, _COLOUR_TYPES[channels], 0, 0, 0)
    # Each row starts with its filter, which is none.
    rows = np.pad(samples.reshape(height, -1), ((0, 0), (1, 0)))
    pixels = _chunk(b"IDAT", zlib.compress(rows.tobytes(), 1))
    return b"\x89PNG\r\n\x1a\n" + _chunk(b"IHDR", header) + metadata + pixels + _chunk(b"IEND", b"")


def _chunk(name: bytes, content: bytes) -> bytes:
    return struct.pack(">I", len(content)) + name + content + struct.pack(">I", zlib.crc32(name + content))
