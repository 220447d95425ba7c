"""Prints, as JSON from each rank, the time of a pipeline's steps and the memory after each.

mpiexec pvbatch --symmetric memory_of_rank.py PLUGIN FILE LEVEL
"""

from __future__ import annotations

import json
import sys
import time
from pathlib import Path
from typing import Any

from paraview import servermanager, simple

sys.path.append(str(Path(__file__).parent))
from measuring import resident_bytes


def main(plugin: str, path: str, level: str) -> None:
    simple.LoadPlugin(plugin, ns=vars(simple))
    idle = resident_bytes("VmRSS")
    report: dict[str, Any] = {
        "rank": servermanager.vtkProcessModule.GetProcessModule().GetPartitionId()
    }
    start = time.perf_counter()

    def note(step: str) -> None:
        nonlocal start
        report[step] = [time.perf_counter() - start, resident_bytes("VmRSS") - idle]
        start = time.perf_counter()

    reader = simple.HierarchicalSplineReader(FileName=path, MeshType="Boundary", Subdivisions=1)
    note("read")
    reader.UpdatePipeline()
    note("mesh")
    level_set = simple.SplineLevelSet(Input=reader, Values=[float(level)], Balance=True)
    level_set.UpdatePipeline()
    note("level set")
    report["triangles"] = level_set.GetClientSideObject().GetOutput().GetNumberOfCells()
    report["peak"] = resident_bytes("VmHWM") - idle
    print(json.dumps(report))


if __name__ == "__main__":
    main(*sys.argv[1:])
