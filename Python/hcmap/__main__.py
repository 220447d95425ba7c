"""The command line: `python -m hcmap` with info, level-set or plugin."""

from __future__ import annotations

import argparse
import io
import os
import shutil
import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Callable

from . import Error, Model, SplineWarning, __version__, _c
from ._call import Progress
from .paraview import _layout

_BAR_WIDTH = 40


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m hcmap", description="Tools of hcmap.")
    parser.add_argument("--version", action="version", version=f"hcmap {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, run: Callable[[Any], None], summary: str) -> argparse.ArgumentParser:
        own = commands.add_parser(name, help=summary, description=summary)
        own.set_defaults(run=run)
        return own

    info = command("info", _info, "say what a model holds")
    level_set = command("level-set", _level_set, "write a level set, or the solid that it bounds")
    for reading in info, level_set:
        add = reading.add_argument
        add("files", metavar="FILE", nargs="+", help="G+Smo's .xml or .xml.gz; all make one model")
        add("--geometry", metavar="NAME", help="the object that is the shape")
        add("--seam-tolerance", type=float, default=0.0, help="the widest gap to glue")

    add = level_set.add_argument
    add("--field", default="", help="a field's name (default: the first)")
    add("--component", type=_component, help="a number, x, y or z (default: the magnitude)")
    add("--value", type=float, action="append", required=True, help="may be repeated")
    add("--cap", choices=_c.CAPS[1:], help="the solid to close with the model's boundary")
    add("--method", choices=_c.METHODS, default="exact")
    add("--tolerance", type=float, default=1e-3, help="a share of the model's diagonal")
    add("--remesh", action="store_true", help="give triangles that are fit for a mesher")
    add("-o", "--output", required=True, help=".stl, or with PyVista also .vtp, .ply and others")

    summary = "lay out the ParaView plugin, with its library, in a folder"
    add = command("plugin", _plugin, summary).add_argument
    add("folder", metavar="DIR", type=Path, help="made if it is missing")
    add(
        "--pvpython",
        metavar="PROGRAM",
        default=shutil.which("pvpython"),
        help="that of the ParaView to check for the fault that keeps 5.11 from loading Python "
        "plugins on Python 3.11 (default: the one on PATH)",
    )
    add(
        "--no-repair",
        dest="pvpython",
        action="store_const",
        const=None,
        help="do not check for that fault, and write nothing outside DIR",
    )
    return parser.parse_args()


def _component(text: str) -> int | str:
    return int(text) if text.isdecimal() else text


@contextmanager
def _bar(task: str) -> Iterator[Progress | None]:
    """Shows progress on a terminal, and leaves no trace."""

    def draw(fraction: float) -> None:
        filled = "#" * round(fraction * _BAR_WIDTH)
        print(
            f"\r{task} [{filled:{_BAR_WIDTH}}] {fraction:4.0%}", end="", file=sys.stderr, flush=True
        )

    if not sys.stderr.isatty():
        yield None
        return
    try:
        yield draw
    finally:
        print("\r\033[K", end="", file=sys.stderr, flush=True)


def _say(line: str, file: Any = None) -> None:
    """Names come from the user's files, and must not steer the terminal."""
    print("".join(c if c.isprintable() else ascii(c)[1:-1] for c in line), file=file)


def _read(arguments: argparse.Namespace) -> Model:
    with _bar("Reading") as progress:
        return Model(
            arguments.files,
            geometry=arguments.geometry,
            seam_tolerance=arguments.seam_tolerance,
            progress=progress,
        )


def _describe(model: Model) -> Iterator[str]:
    def span(low: float, high: float) -> str:
        return f"{low:.6g} to {high:.6g}"

    bounds, per_level = model.bounds, model.elements_per_level
    yield f"Geometry: {model.geometry_name}, of dimension {model.dimension}"
    yield "Bounds: " + ", ".join(f"{x} {span(*bounds[2 * k :][:2])}" for k, x in enumerate("xyz"))
    yield f"Patches: {model.patch_count}"
    yield f"Levels: {len(per_level)}"
    yield f"Elements: {sum(per_level)}, by level {', '.join(map(str, per_level))}"
    yield f"Fields: {len(model.field_names)}"
    for name in model.field_names:
        count = model.component_count(name)
        kind = "" if count == 1 else f"{count} components, magnitude "
        yield f"  {name}: {kind}{span(*model.field_range(name))}"
    if model.boundary_names:
        yield f"Boundaries: {', '.join(model.boundary_names)}"
    seams = Counter((seam.kind.replace("_", " "), seam.reason) for seam in model.seams)
    yield f"Seams: {sum(seams.values())}"
    for (kind, reason), count in seams.items():
        yield f"  {count} {kind}, " + (f"not glued: {reason}" if reason else "glued")
    yield f"Warnings: {len(model.warnings)}"
    yield from (f"  {warning}" for warning in model.warnings)


def _info(arguments: argparse.Namespace) -> None:
    for line in _describe(_read(arguments)):
        _say(line)


def _level_set(arguments: argparse.Namespace) -> None:
    model = _read(arguments)
    for warning in model.warnings:
        _say(f"Warning: {warning}", sys.stderr)
    names = "component", "cap", "method", "tolerance", "remesh"
    options = {name: getattr(arguments, name) for name in names}
    with _bar("Tracing") as progress, warnings.catch_warnings():
        warnings.simplefilter("ignore", SplineWarning)
        result = model.level_set(arguments.field, arguments.value, progress=progress, **options)
    for warning in result.warnings:
        _say(f"Warning: {warning}", sys.stderr)
    if not len(result.cell_types):
        low, high = model.field_range(arguments.field, arguments.component)
        _say(f"Warning: it is empty, as the field lies from {low:g} to {high:g}", sys.stderr)
    result.save(arguments.output)
    _say(f"{arguments.output}: {len(result.points)} points, {len(result.cell_types)} cells")


def _plugin(arguments: argparse.Namespace) -> None:
    try:
        plugin = _layout.write_plugin(arguments.folder)
    except OSError as error:
        sys.exit(f"The plugin could not be written: {error}")
    print(f"Load {plugin} in Tools > Manage Plugins, or with LoadPlugin in pvpython.")

    if arguments.pvpython:
        try:
            written = _layout.repair_paraview(arguments.pvpython)
        except OSError as error:
            sys.exit(f"ParaView could not be checked or repaired (see --no-repair): {error}")
        if written:
            print(f"{arguments.pvpython} could load no Python plugin. These files repair that:")
            print(*(f"  {path}" for path in written), sep="\n")


def main() -> None:
    # On Windows, a pipe's encoding lacks most letters.
    if isinstance(sys.stdout, io.TextIOWrapper) and os.name == "nt":
        sys.stdout.reconfigure(errors="backslashreplace")
    arguments = _parse_arguments()
    try:
        arguments.run(arguments)
    except (Error, ImportError, OSError, ValueError) as error:
        _say(f"Error: {error}", sys.stderr)
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
