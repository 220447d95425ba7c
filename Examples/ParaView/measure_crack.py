"""Charts a crack's damage along a line, and measures its surface, beside ParaView's own filters.

PV_PLUGIN_PATH=... pvpython measure_crack.py geometry.xml damage.xml picture.png
"""

import sys
from typing import Any

from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

FIELD, VALUE = "damage", 0.9
LINE = {"Point1": [1, -0.6, 1.4], "Point2": [1, 1.4, -0.6], "Resolution": 400}


def area(integrals: Any) -> float:
    return float(simple.servermanager.Fetch(integrals).GetCellData().GetArray("Area").GetValue(0))


def damage(line: Any) -> Any:
    return vtk_to_numpy(simple.servermanager.Fetch(line).GetPointData().GetArray(FIELD))


geometry, field, picture = sys.argv[1:]
reader = simple.HierarchicalSplineReader(FileName=geometry, ExtraFiles=[field])
exact_line = simple.SplinePlotOverLine(Input=reader, **LINE)
exact_area = area(simple.SplineIntegrate(Input=reader, Region="LevelSet", Field=FIELD, Value=VALUE))
print(f"Spline filters: area {exact_area:.5f}")

view = simple.CreateView("XYChartView", ViewSize=[800, 400])
view.BottomAxisTitle, view.LeftAxisTitle = "distance", FIELD


def chart(line: Any, label: str, colour: str, thickness: int) -> None:
    display = simple.Show(line, view, UseIndexForXAxis=0, XArrayName="arc_length")
    display.SeriesVisibility = [FIELD]
    display.SeriesLabel = [FIELD, label]
    display.SeriesColor = [FIELD, *colour.split()]
    display.SeriesLineThickness = [FIELD, str(thickness)]


for mesh_type in "Conforming", "Elements":
    mesh = simple.HierarchicalSplineReader(
        FileName=geometry, ExtraFiles=[field], MeshType=mesh_type
    )
    line = simple.PlotOverLine(Input=mesh, **LINE)
    contour = simple.Contour(Input=mesh, ContourBy=FIELD, Isosurfaces=[VALUE])
    print(
        f"Stock filters on {mesh_type}: area {area(simple.IntegrateVariables(Input=contour)):.5f},",
        f"damage off by up to {abs(damage(line) - damage(exact_line)).max():.1g}",
    )
chart(line, "Plot Over Line, on the elements", "1 0.7 0.4", 6)
chart(exact_line, "Spline Plot Over Line", "0 0 0", 2)
simple.SaveScreenshot(picture, view)
