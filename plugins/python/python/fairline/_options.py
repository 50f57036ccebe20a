"""The types of options' values, and their help. The list of options is the library's."""

import keyword
import os
import textwrap
from collections.abc import Callable, Sequence
from typing import Any, Literal, Protocol, SupportsFloat, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _native

Option: TypeAlias = ArrayLike | str | os.PathLike[str] | None
"""A bool, a number, text as on the command line, or a list of them. `None` leaves the default."""

Preset: TypeAlias = Literal["smooth", "plot", "cut"]
"""The defaults of the bare command, of `fairline plot` or of `fairline cut`."""

_Documented = TypeVar("_Documented")
_Choice = TypeVar("_Choice")


class _Array(Protocol):
    def tolist(self) -> Any: ...


Switch: TypeAlias = bool | np.bool_
Number: TypeAlias = SupportsFloat | str
Length: TypeAlias = SupportsFloat | str
"""Millimetres, or text with a unit, such as "0.1in"."""
Numbers: TypeAlias = Number | Sequence[Number] | _Array
Parts: TypeAlias = Number | Sequence["Parts"] | _Array
"""As it would follow the flag, or its parts as a list: "200x150mm" or (200, 150)."""
PerPoint: TypeAlias = Sequence[Numbers] | _Array
"""A value for each point, in one list or in one for each path."""
Several: TypeAlias = _Choice | list[_Choice] | tuple[_Choice, ...]
FileOrText: TypeAlias = str | os.PathLike[str]


def spelled(flag: _native.Flag) -> str:
    return flag.name.replace("-", "_") + "_" * keyword.iskeyword(flag.name)


def lists_options(call: str) -> Callable[[_Documented], _Documented]:
    """Ends a docstring with the options that `call` takes."""

    def line(flag: _native.Flag) -> str:
        value = "|".join(flag.choices) or flag.value_name or "True|False"
        return f"    {spelled(flag)}={value}\n        {flag.help.splitlines()[0]}"

    def append(target: _Documented) -> _Documented:
        summary, _, rest = (target.__doc__ or "").partition("\n")
        options = "\n".join(map(line, _native.flags(call)))
        target.__doc__ = f"{summary}\n{textwrap.dedent(rest)}".rstrip() + f"\n\nOptions:\n{options}\n"
        return target

    return append
