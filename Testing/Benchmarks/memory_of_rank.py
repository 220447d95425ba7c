"""Prints, as JSON from each rank, the memory that a pipeline's steps take.

mpiexec pvbatch --symmetric memory_of_rank.py PLUGIN FILE LEVEL
"""

from __future__ import annotations

import ctypes
import json
import re
import sys
from pathlib import Path

from paraview import simple


def resident_bytes(key: str) -> int:
    """`key` is VmRSS for now, or VmHWM for the peak. What is free does not count for the first."""
    ctypes.CDLL(None).malloc_trim(0)
    return 1024 * int(re.findall(rf"{key}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def main(plugin: str, path: str, level: str) -> None:
    simple.LoadPlugin(plugin, ns=vars(simple))
    start = resident_bytes("VmRSS")
    reader = simple.HierarchicalSplineReader(FileName=path)
    with_model = resident_bytes("VmRSS")
    reader.UpdatePipeline()
    with_mesh = resident_bytes("VmRSS")
    level_set = simple.SplineLevelSet(Input=reader, Values=[float(level)])
    level_set.UpdatePipeline()
    steps = {
        "model": with_model - start,
        "mesh": with_mesh - with_model,
        "level set": resident_bytes("VmRSS") - with_mesh,
        "peak": resident_bytes("VmHWM") - start,
    }
    print(json.dumps(steps))


if __name__ == "__main__":
    main(*sys.argv[1:])
