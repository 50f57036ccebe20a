"""Writes `_option_types.py` from the library's table of flags. Run it with a fresh build installed."""

import json
from pathlib import Path

from fairline import _native
from fairline._options import spelled
from fairline._points import PER_POINT

TARGET = Path(__file__).parent / "python/fairline/_option_types.py"

HEAD = '''\
"""The options' types. `write_option_types.py` writes this file from the library's table of flags."""

from typing import Literal, TypedDict

from ._options import FileOrText, Length, Number, Numbers, Parts, PerPoint, Several, Switch
'''

# Each type's name, the calls whose options it holds, and its docstring.
TYPES = [
    ("SmoothOptions", {"smooth"}, "The options of `smooth`."),
    ("Options", {"Drawing"}, "The options of `Drawing` and `convert`, as the type of a dict of them."),
    ("ContourOptions", {"contours"}, "The options of `contours`."),
    ("OutputOptions", {"Drawing", "contours"}, "An output takes the options of what made its drawing."),
    ("SampleOptions", {"sample"}, "The options of `Drawing.sample`."),
]
CALLS = ["smooth", "Drawing", "contours", "sample"]

KINDS = {
    "Switch": "Switch",
    "SwitchOrLength": "Switch | Length",
    "Number": "Number",
    "Length": "Length",
    "Text": "Parts",
}


def choices(flag: _native.Flag) -> str:
    words = [*flag.choices, *flag.aliases]
    words += [word.replace("-", "_") for word in words]
    if flag.value_name == "FORMAT":
        words += [word.upper() for word in words]
    numbers = [int(word) for word in words if word.isdigit()]
    return f"Literal{json.dumps(list(dict.fromkeys([*words, *numbers])))}"


def value_type(flag: _native.Flag) -> str:
    if flag.name in PER_POINT:
        return "Number | PerPoint"
    if flag.name in ("machine", "edits"):
        return "FileOrText"
    if flag.kind == "Choice":
        return f"Several[{choices(flag)}]" if flag.is_repeatable else choices(flag)
    return "Numbers" if flag.kind == "Number" and flag.is_repeatable else KINDS[flag.kind]


def fields(flag: _native.Flag) -> str:
    summary = flag.help.splitlines()[0].replace("\\", "\\\\").replace('"', '\\"')
    text = f'    {spelled(flag)}: {value_type(flag)} | None\n    """{summary}"""\n'
    return text + f"    no_{spelled(flag)}: Switch | None\n" * flag.kind.startswith("Switch")


def base_name(calls: tuple[str, ...]) -> str:
    return "_For" + "".join(call.title() for call in calls)


def module() -> str:
    """Each flag stands once, in a base that all the calls which take it share."""
    taken = {call: {flag.name: flag for flag in _native.flags(call)} for call in CALLS}
    flags = {name: flag for own in taken.values() for name, flag in own.items()}
    bases: dict[tuple[str, ...], str] = {}
    for name, flag in flags.items():
        takers = tuple(call for call in CALLS if name in taken[call])
        bases[takers] = bases.get(takers, "") + fields(flag)
    parts = [f"class {base_name(takers)}(TypedDict, total=False):\n{body}" for takers, body in bases.items()]
    for name, calls, summary in TYPES:
        own = ", ".join(base_name(takers) for takers in bases if calls.intersection(takers))
        parts.append(f'class {name}({own}):\n    """{summary}"""\n')
    return "\n\n".join([HEAD, *parts])


if __name__ == "__main__":
    TARGET.write_text(module(), encoding="utf-8")
