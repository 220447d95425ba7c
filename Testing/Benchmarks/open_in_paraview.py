"""Opens a file as a user would, and prints the seconds of each step as JSON.

pvpython open_in_paraview.py PLUGIN FILE MESH_TYPE

The type Sphere stands for ParaView's own source, which shows what any picture costs.
"""

from __future__ import annotations

import json
import sys

from measuring import require, seconds
from paraview import simple


def main(plugin: str, path: str, mesh_type: str) -> None:
    simple.LoadPlugin(plugin)
    # A user's window is open before the file is.
    view = simple.CreateRenderView(ViewSize=[1024, 768])
    simple.Render(view)

    if mesh_type == "Sphere":
        times = {"open": seconds(simple.Sphere)}
    else:
        times = {"open": seconds(lambda: simple.OpenDataFile(path))}
        simple.GetActiveSource().MeshType = mesh_type
    reader = simple.GetActiveSource()
    times["mesh"] = seconds(reader.UpdatePipeline)
    times["show"] = seconds(lambda: simple.Show(reader, view))
    view.ResetCamera()
    times["render"] = seconds(lambda: simple.Render(view))
    times["total"] = sum(times.values())
    require(reader.GetDataInformation().GetNumberOfCells() > 0, "the picture is empty")
    print(json.dumps(times))


if __name__ == "__main__":
    main(*sys.argv[1:])
