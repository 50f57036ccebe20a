"""The vpype commands `fair` and `fairwrite`, whose options are made from the library's flags."""

import contextlib
import logging
import warnings
from collections.abc import Callable, Iterator
from typing import Any, get_args

import click
import vpype
import vpype_cli

from . import _native
from ._documents import PIXEL
from ._drawing import Drawing
from ._options import Preset, spelled
from ._remarks import Error, Warning

# Well under a pen's width. A spline through every point would round the corners of a rectangle.
USUAL_TOLERANCE = "0.05mm"

_FAIR_FLAGS = _native.flags("smooth")
_WRITE_FLAGS = [flag for flag in _native.flags("Drawing") if flag.group not in ("Input", "Pictures")]


def _options(flags: list[_native.Flag]) -> Callable[[Any], Any]:
    def add(command: Any) -> Any:
        for flag in reversed(flags):
            name, text = flag.name, flag.help.splitlines()[0]
            if flag.kind == "Switch":
                command = click.option(f"--{name}/--no-{name}", spelled(flag), default=None, help=text)(
                    command
                )
                continue
            if flag.kind == "SwitchOrLength":
                # An optional value would swallow the next command.
                command = click.option(f"--no-{name}", is_flag=True, help=f"Turn --{name} off")(command)
            command = click.option(
                f"--{name}",
                spelled(flag),
                type=vpype_cli.TextType(),
                multiple=flag.is_repeatable,
                metavar="|".join(flag.choices) or flag.value_name,
                help=text,
            )(command)
        return command

    return add


def _stated(flags: list[_native.Flag], values: dict[str, Any]) -> dict[str, Any]:
    stated = {name: value for name, value in values.items() if value is not None and value != ()}
    for flag in flags:
        value = stated.get(spelled(flag))
        if (
            flag.kind in ("Length", "SwitchOrLength")
            and value
            and value[-1] in ".0123456789"
            and value.strip("0.")
        ):
            raise click.UsageError(
                f"--{flag.name} {value} is pixels to vpype and millimetres to fairline; "
                f"write {value}mm or {value}px"
            )
    return stated


@contextlib.contextmanager
def _as_vpype_reports() -> Iterator[None]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", Warning)
        try:
            yield
        except Error as error:
            raise click.ClickException(str(error)) from error
        finally:
            for text in dict.fromkeys(str(warning.message) for warning in caught):
                logging.warning("fairline: %s", text)


@click.command()
@_options(_FAIR_FLAGS)
@vpype_cli.layer_processor  # type: ignore[untyped-decorator]
def fair(lines: vpype.LineCollection, **values: Any) -> vpype.LineCollection:
    """Smooth lines with fair splines.

    The curves pass through every point, or with --tolerance near them, keeping corners. They come back as
    lines within --accuracy. Lengths need a unit, as in 0.3mm.
    """
    options = _stated(_FAIR_FLAGS, values)
    if lines.is_empty():
        return lines
    with _as_vpype_reports():
        # A small layer is no sign of a wrong unit here.
        warnings.filterwarnings("ignore", "the result is only", Warning)
        smoothed = Drawing(list(lines), units="px", **options).lines()
    return lines.clone([(points[:, 0] + 1j * points[:, 1]) / PIXEL for points in smoothed])


@click.command(epilog=f"Without an option that chooses the curve, --tolerance is {USUAL_TOLERANCE}.")
@click.argument("output", type=vpype_cli.PathType(dir_okay=False, allow_dash=True))
@click.option(
    "--preset",
    type=click.Choice(get_args(Preset)),
    default="smooth",
    help="The defaults of fairline plot or fairline cut",
)
@_options(_WRITE_FLAGS)
@vpype_cli.global_processor  # type: ignore[untyped-decorator]
def fairwrite(document: vpype.Document, output: str, preset: Preset, **values: Any) -> vpype.Document:
    """Write real curves and arcs as SVG, DXF, G-code or HPGL.

    The extension of OUTPUT names the format. Layers, colours, the page and the true size are kept, and the
    pipeline's lines stay as they are. Lengths need a unit, as in 0.3mm.
    """
    options = _stated(_WRITE_FLAGS, values)
    with _as_vpype_reports():
        if "tolerance" not in options and _takes_tolerance(options):
            options["tolerance"] = USUAL_TOLERANCE
        drawing = Drawing(document, preset=preset, **options)
        drawing.save(output, to=options.get("to"))
    return document


def _takes_tolerance(options: dict[str, Any]) -> bool:
    """The library refuses a tolerance beside options that choose another curve, but for their defaults."""
    if options.keys() & {"curve", "tension", "nu"}:
        return False
    try:
        _native.Settings("Drawing", {**options, "tolerance": USUAL_TOLERANCE})
    except Error:
        return False
    return True


for _command in (fair, fairwrite):
    _command.help_group = "fairline"  # type: ignore[attr-defined]
