"""Errors and warnings. The Rust side makes them by these names."""

import inspect
import logging
import warnings
from collections.abc import Sequence


class _Remark(Exception):
    input: str | None = None
    """The name of the file, if it is about one."""
    place: str | None = None
    """Such as `line 3` or `path 2`, counted from 1."""
    line: int | None = None
    """The line of the file, counted from 1."""


class Error(_Remark, ValueError):
    """Bad input, or an option's bad value. `input`, `place` and `line` say where, if they apply."""

    __module__ = "fairline"


class FileError(Error, OSError):
    """A file could not be read or written."""

    __module__ = "fairline"


class Warning(_Remark, UserWarning):
    """Something was left out or assumed, or may be unmeant. It has the attributes of an `Error`."""

    __module__ = "fairline"

    advice: Sequence[tuple[str, str | None]] = ()
    """The flags that it advises, such as `no-crop`, each with its value if there is one to give."""


def error_at(place: str | None, message: str) -> Error:
    error = Error(f"{place}: {message}" if place else message)
    error.place = place
    return error


def warn(warning: Warning) -> None:
    """Blames the caller's line, however deep in this package the warning arose."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)


def hint(warning: Warning) -> None:
    """The result is right, so this is no warning."""
    logging.getLogger("fairline").info("%s", warning)
