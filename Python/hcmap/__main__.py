"""The command line: `python -m hcmap plugin DIR`."""

from __future__ import annotations

import argparse
import shutil
import sys
from pathlib import Path

from . import __version__
from .paraview import _layout


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m hcmap", description="Tools of hcmap.")
    parser.add_argument("--version", action="version", version=f"hcmap {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    summary = "lay out the ParaView plugin, with its library, in a folder"
    plugin = commands.add_parser("plugin", help=summary, description=summary)
    plugin.add_argument("folder", metavar="DIR", type=Path, help="made if it is missing")
    plugin.add_argument(
        "--pvpython",
        metavar="PROGRAM",
        default=shutil.which("pvpython"),
        help="that of the ParaView to check for the fault that keeps 5.11 from loading Python "
        "plugins on Python 3.11 (default: the one on PATH)",
    )
    plugin.add_argument(
        "--no-repair",
        dest="pvpython",
        action="store_const",
        const=None,
        help="do not check for that fault, and write nothing outside DIR",
    )
    return parser.parse_args()


def main() -> None:
    arguments = _parse_arguments()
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


if __name__ == "__main__":
    main()
