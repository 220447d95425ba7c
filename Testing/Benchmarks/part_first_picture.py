"""The time from opening paper3 in ParaView to its first picture."""

from __future__ import annotations

import json
import shutil
from pathlib import Path

from measuring import PAPER3, Setting, milliseconds, output_of, table

MESH_TYPES = ("Conforming", "Boundary", "Sphere")
STEPS = {
    "open": "`OpenDataFile`: choose the reader, and read",
    "mesh": "`UpdatePipeline`: make the mesh",
    "show": "`Show`: ranges of arrays, the outer surface, the display",
    "render": "`Render`",
    "total": "In all",
}


def _open_once(plugin: str, mesh_type: str) -> dict[str, float]:
    output = output_of(
        *("env", "--unset=OMP_NUM_THREADS", "xvfb-run", "--auto-servernum"),
        "--server-args=-screen 0 1400x1000x24 -noreset",
        *("pvpython", "--no-mpi", "--disable-registry"),
        *(Path(__file__).with_name("open_in_paraview.py"), plugin, PAPER3, mesh_type),
    )
    times: dict[str, float] = json.loads(output.splitlines()[-1])
    return times


def report(setting: Setting) -> str:
    plugin = setting.plugin
    if not (plugin and shutil.which("pvpython") and shutil.which("xvfb-run")):
        return "Not measured: ParaView, its SDK or Xvfb is not installed."
    rounds = [[_open_once(plugin, mesh) for mesh in MESH_TYPES] for _ in range(setting.few_runs)]
    best = [min(runs, key=lambda times: times["total"]) for runs in zip(*rounds)]
    return table(
        ("Step", *(f"`{mesh}`" for mesh in MESH_TYPES)),
        ([name, *(milliseconds(times[step]) for times in best)] for step, name in STEPS.items()),
    )
