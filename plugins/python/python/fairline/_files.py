"""Writing to a file that the caller has opened."""

import io
import os
from typing import Any, Protocol

from ._remarks import Error, FileError

NAMELESS = "-"
"""The library's name for an output whose format only `to` or the preset can tell."""


class BinaryFile(Protocol):
    def write(self, content: bytes, /) -> object: ...


class TextFile(Protocol):
    def write(self, content: str, /) -> object: ...


def name_of(file: Any) -> str:
    """Only a name with an extension counts. A temporary file's has none, nor has `<stdout>`."""
    name = getattr(file, "name", None)
    name = os.fsdecode(name) if isinstance(name, str | bytes | os.PathLike) else ""
    return name if os.path.splitext(name)[1] else NAMELESS


def write(file: Any, content: bytes) -> None:
    """Leaves the file open."""
    try:
        if _takes_bytes(file):
            _write_bytes(file, content)
        elif hasattr(file, "buffer"):
            # The file's own encoding and line ends could contradict what the content declares.
            file.flush()
            _write_bytes(file.buffer, content)
        else:
            file.write(content.decode())
    except UnicodeDecodeError as error:
        raise Error("this SVG keeps its source's encoding, which is not UTF-8; give a binary file") from error
    except (OSError, ValueError) as error:
        raise FileError(f"{getattr(file, 'name', 'the file')}: cannot write it: {error}") from error


def _takes_bytes(file: Any) -> bool:
    """Wrappers such as those of `tempfile` and `codecs` have no common class, so the file itself is asked."""
    if isinstance(file, io.TextIOBase):
        return False
    try:
        file.write(b"")
    except TypeError:
        return False
    return True


def _write_bytes(file: Any, content: bytes) -> None:
    if not isinstance(file, io.RawIOBase):
        file.write(content)
        return
    # An unbuffered file, such as a serial port, may take only a part.
    rest = memoryview(content)
    while rest:
        if not (count := file.write(rest)):
            raise OSError(f"it took only {len(content) - len(rest)} of {len(content)} bytes")
        rest = rest[count:]
