"""The time and memory of each rank, on a model that nearly fills a machine of 24 GiB."""

from __future__ import annotations

import json
import re
import shutil
from pathlib import Path
from typing import Any

from generated import model_file
from measuring import Setting, figure, output_of, require, table
from sphere_model import LEVEL

RANKS = 4
STEPS = {"read": "Read", "mesh": "`Boundary` mesh", "level set": "`Exact` level set"}


def _row(report: dict[str, Any]) -> list[str]:
    steps = (f"{figure(report[step][0])} s, {report[step][1] / 1e9:.2f} GB" for step in STEPS)
    return [
        str(report["rank"]),
        *steps,
        f"{report['triangles']:,}",
        f"{report['peak'] / 1e9:.2f} GB",
    ]


def report(setting: Setting) -> str:
    if not (setting.plugin and shutil.which("pvbatch") and shutil.which("mpiexec")):
        return "Not measured: ParaView, its SDK or MPI is not installed."
    output = output_of(
        *("env", "OMPI_ALLOW_RUN_AS_ROOT=1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1"),
        *("mpiexec", "--oversubscribe", "-n", RANKS),
        *("pvbatch", "--symmetric", "--disable-registry"),
        Path(__file__).with_name("memory_of_rank.py"),
        *(setting.plugin, model_file("vast", setting.build), LEVEL),
    )
    rows = sorted(_row(json.loads(text)) for text in re.findall(r"\{.*?\}", output))
    require(len(rows) == RANKS, f"not every rank has reported:\n{output}")
    return table(("Rank", *STEPS.values(), "Triangles", "Peak"), rows)
