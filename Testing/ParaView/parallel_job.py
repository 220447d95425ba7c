"""Saves each rank's share of several results: parallel_job.py PLUGIN FOLDER [PORT]

Runs in pvbatch, or in pvpython as the client of a pvserver on this machine's PORT.
"""

import sys
from pathlib import Path

from paraview import simple
from pipeline import read, save

MESHES = ["Conforming", "Elements", "Bezier", "Boundary"]
LEVEL_SETS = {
    "exact": ("multipatch3d", {"Field": "f"}),
    "linear": ("multipatch3d", {"Field": "f", "Method": "Linear"}),
    "balanced": ("sphere-thb", {"Field": "f", "Balance": True}),
    "seed": ("sphere-thb", {"Field": "f", "Search": "Seed", "SeedPoint": [1, 0, 0]}),
    "above": ("jumps3d", {"Field": "g", "Cap": "Above", "Tolerance": 5e-3}),
    "below": ("annulus-nurbs", {"Field": "f", "Cap": "Below"}),
    "derived": ("multipatch3d", {"Field": "Result", "Cap": "Below", "Tolerance": 5e-3}),
    "curve": ("multipatch2d", {"Field": "f"}),
}


def mesh(mesh_type):
    return read("multipatch3d", MeshType=mesh_type, Subdivisions=1)


def level_set(case):
    name, properties = LEVEL_SETS[case]
    source = read(name)
    if case == "derived":
        source = simple.SplineCalculator(Input=source, Function="f + 0.1 * grad(f).iHat")
        source = simple.SplineWarp(Input=source, Vectors="coordsX^2 * kHat", ScaleFactor=0.2)
    return simple.SplineLevelSet(Input=source, Values=0, **properties)


def wireframe():
    return simple.SplineWireframe(Input=mesh("Elements"))


def measures():
    reader = read("sphere-thb")
    return {
        "probe": simple.SplineProbe(Input=reader, Source=simple.Sphere(Radius=0.9)),
        "line": simple.SplinePlotOverLine(Input=reader, Point1=[-1] * 3, Point2=[1] * 3),
        "slice": simple.SplineSlice(Input=reader, Origin=[0.1, 0, 0], Normal=[1, 2, 3]),
        "integrals": simple.SplineIntegrate(Input=reader),
        "extrema": simple.SplineExtrema(Input=reader, Field="g"),
    }


def main(plugin, folder, port=None):
    if port:
        simple.Connect("localhost", int(port))
        simple.LoadPlugin(plugin, remote=False, ns=vars(simple))
    simple.LoadPlugin(plugin, remote=True, ns=vars(simple))

    for mesh_type in MESHES:
        save(Path(folder, f"{mesh_type}.pvtu"), mesh(mesh_type), GhostLevel=1)
    for case in LEVEL_SETS:
        save(Path(folder, f"{case}.pvtp"), level_set(case))
    save(Path(folder, "wireframe.pvtp"), wireframe())
    for name, source in measures().items():
        save(Path(folder, f"{name}.pvtp"), source)
    fetched = simple.servermanager.Fetch(level_set("exact"))
    Path(folder, "fetched.txt").write_text(str(fetched.GetNumberOfCells()))


if __name__ == "__main__":
    main(*sys.argv[1:])
