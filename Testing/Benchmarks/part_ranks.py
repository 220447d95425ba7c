"""The memory of each rank, as ranks are added."""

from __future__ import annotations

import json
import re
import shutil
from pathlib import Path

from measuring import PAPER3, PAPER3_LEVEL, Setting, figure, output_of, require, table

RANKS = (1, 2, 4, 8)
STEPS = {
    "model": "Model",
    "mesh": "`Conforming` mesh",
    "level set": "`Exact` level set",
    "peak": "Peak",
}


def _row(plugin: str, ranks: int) -> list[str]:
    output = output_of(
        *("env", "OMPI_ALLOW_RUN_AS_ROOT=1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1"),
        *("mpiexec", "--oversubscribe", "-n", ranks),
        *("pvbatch", "--symmetric", "--disable-registry"),
        *(Path(__file__).with_name("memory_of_rank.py"), plugin, PAPER3, PAPER3_LEVEL),
    )
    reports = [json.loads(text) for text in re.findall(r"\{.*?\}", output)]
    require(len(reports) == ranks, f"not every rank has reported:\n{output}")
    most = (max(report[step] for report in reports) for step in STEPS)
    return [str(ranks), *(f"{figure(size / 1e6)} MB" for size in most)]


def report(setting: Setting) -> str:
    if not (setting.plugin and shutil.which("pvbatch") and shutil.which("mpiexec")):
        return "Not measured: ParaView, its SDK or MPI is not installed."
    return table(("Ranks", *STEPS.values()), (_row(setting.plugin, ranks) for ranks in RANKS))
